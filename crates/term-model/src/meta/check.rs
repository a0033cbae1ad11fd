//! The type checker. Types are graphs and unification has no occurs check, so a recursive type equals its unfoldings.

use std::collections::BTreeMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};

use super::{Constant, Label, Node, Term, Type, Variable};

pub(crate) type TypeId = usize;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Unknown,
    Same(TypeId),
    Base(&'static str),
    Reference(TypeId),
    Binary(char, TypeId, TypeId),
}

const BASES: [&str; 4] = ["unit", "bool", "int", "pr"];
const INT: TypeId = 2;
const PROCESS: TypeId = 3;
const VAL: TypeId = 4;
const PROCEDURE: TypeId = 5;

/// Free variables keep their types from one term to the next.
#[derive(Clone)]
pub(crate) struct Checker {
    cells: Vec<Cell>,
    /// What the latest unification overwrote, so that a failed one can be undone for its message.
    trail: Vec<(TypeId, Cell)>,
    free: BTreeMap<String, TypeId>,
    signatures: Vec<(Constant, Rc<Type>)>,
}

impl Checker {
    pub fn new() -> Self {
        let cells = BASES.map(Cell::Base).into_iter().chain([Cell::Unknown; 2]).collect();
        let mut checker =
            Self { cells, trail: Vec::new(), free: BTreeMap::new(), signatures: Vec::new() };
        for (id, text) in [(VAL, "int + F + bool + unit"), (PROCEDURE, "Val* → (Val → pr) → pr")]
        {
            let meaning = checker.written(&Type::of(text), &mut Vec::new());
            checker.cells[id] = checker.cells[meaning];
        }
        checker
    }

    pub fn infer(&mut self, term: &Term) -> Result<TypeId, Diagnostic> {
        enum Task<'a> {
            Infer(&'a Term, Option<Span>),
            Abstract,
            Apply([Option<Span>; 2]),
        }
        let (mut tasks, mut scope, mut found) =
            (vec![Task::Infer(term, None)], Vec::new(), Vec::new());
        while let Some(task) = tasks.pop() {
            if self.cells.len() > Limits::TERM_TYPE_CELLS {
                return Err(Diagnostic::new("this program's types are past the size limit"));
            }
            let inferred = match task {
                Task::Infer(term, around) => match term.node() {
                    Node::Marked(_, inner) => {
                        tasks.push(Task::Infer(inner, place(term).or(around)));
                        continue;
                    }
                    Node::Lambda(variable, body) => {
                        scope.push(self.declared(variable));
                        tasks.extend([Task::Abstract, Task::Infer(body, around)]);
                        continue;
                    }
                    Node::Apply(function, argument) => {
                        tasks.push(Task::Apply(
                            [function, argument].map(|part| place(part).or(around)),
                        ));
                        tasks
                            .extend([Task::Infer(argument, around), Task::Infer(function, around)]);
                        continue;
                    }
                    Node::Bound(index, _) => scope[scope.len() - 1 - *index as usize],
                    Node::Free(variable) => self.of_free(variable, around)?,
                    Node::Integer(_) => INT,
                    Node::Constant(constant) => self.of_constant(*constant),
                    _ => self.add(Cell::Unknown),
                },
                Task::Abstract => {
                    let (from, to) = (popped(&mut scope)?, popped(&mut found)?);
                    self.add(Cell::Binary('→', from, to))
                }
                Task::Apply(places) => {
                    let argument = popped(&mut found)?;
                    self.applied(popped(&mut found)?, argument, places)?
                }
            };
            found.push(inferred);
        }
        popped(&mut found)
    }

    /// Whether `inferred` can be the type that is written as `text`. If so, from now on it is.
    pub fn fits(&mut self, inferred: TypeId, text: &str) -> bool {
        let wanted = self.written(&Type::of(text), &mut Vec::new());
        self.unify(inferred, wanted)
    }

    fn applied(
        &mut self,
        function: TypeId,
        argument: TypeId,
        places: [Option<Span>; 2],
    ) -> Result<TypeId, Diagnostic> {
        let function = self.find(function);
        let cell = self.cells[function];
        match cell {
            Cell::Binary('→', from, to) if self.unify(from, argument) => Ok(to),
            Cell::Binary('→', from, _) => {
                let (given, wanted) = (self.show(argument), self.show(from));
                Err(Diagnostic::at(
                    places[1],
                    format!("this has type `{given}`, but `{wanted}` is needed here"),
                ))
            }
            Cell::Unknown => {
                let result = self.add(Cell::Unknown);
                self.cells[function] = Cell::Binary('→', argument, result);
                Ok(result)
            }
            _ => {
                let message =
                    format!("this has type `{}`, so it takes no argument", self.show(function));
                Err(Diagnostic::at(places[0], message))
            }
        }
    }

    fn declared(&mut self, variable: &Variable) -> TypeId {
        match &variable.domain {
            Some(domain) => self.written(domain, &mut Vec::new()),
            None => self.add(Cell::Unknown),
        }
    }

    fn of_free(&mut self, variable: &Variable, place: Option<Span>) -> Result<TypeId, Diagnostic> {
        let declared = self.declared(variable);
        let earlier = *self.free.entry(variable.name.clone()).or_insert(declared);
        match self.unify(declared, earlier) {
            true => Ok(declared),
            false => Err(Diagnostic::at(
                place,
                format!("`{}` is used at two different types", variable.name),
            )),
        }
    }

    fn of_constant(&mut self, constant: Constant) -> TypeId {
        if let Constant::Spread(count) = constant {
            let receiver =
                (0..count).fold(PROCESS, |rest, _| self.add(Cell::Binary('→', VAL, rest)));
            let (list, rest) = (self.list_of(VAL), self.add(Cell::Binary('→', receiver, PROCESS)));
            return self.add(Cell::Binary('→', list, rest));
        }
        let index =
            self.signatures.iter().position(|(known, _)| *known == constant).unwrap_or_else(|| {
                self.signatures.push((constant, Type::of(constant.declaration().domain)));
                self.signatures.len() - 1
            });
        self.written(&self.signatures[index].1.clone(), &mut Vec::new())
    }

    /// A variable that no `μ` binds becomes an unknown.
    fn written<'a>(&mut self, domain: &'a Type, variables: &mut Vec<(&'a str, TypeId)>) -> TypeId {
        let cell = match domain {
            Type::Named(name) => {
                let bound =
                    variables.iter().rev().find(|(known, _)| known == name).map(|(_, id)| *id);
                let fixed = || BASES.iter().chain(&["Val", "F"]).position(|known| known == name);
                return bound.or_else(fixed).unwrap_or_else(|| {
                    variables.push((name, self.cells.len()));
                    self.add(Cell::Unknown)
                });
            }
            Type::Reference(inside) => Cell::Reference(self.written(inside, variables)),
            Type::List(item) => {
                let item = self.written(item, variables);
                return self.list_of(item);
            }
            Type::Binary(operator, left, right) => Cell::Binary(
                *operator,
                self.written(left, variables),
                self.written(right, variables),
            ),
            Type::Recursive(name, body) => {
                let (whole, outer) = (self.add(Cell::Unknown), variables.len());
                variables.push((name, whole));
                let body = self.written(body, variables);
                variables.truncate(outer);
                self.unify(whole, body);
                return whole;
            }
        };
        self.add(cell)
    }

    fn list_of(&mut self, item: TypeId) -> TypeId {
        let link = self.add(Cell::Binary('×', item, self.cells.len() + 1));
        self.add(Cell::Binary('+', 0, link))
    }

    fn add(&mut self, cell: Cell) -> TypeId {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn set(&mut self, id: TypeId, cell: Cell) {
        self.trail.push((id, std::mem::replace(&mut self.cells[id], cell)));
    }

    fn find(&mut self, mut id: TypeId) -> TypeId {
        while let Cell::Same(next) = self.cells[id] {
            if let shortcut @ Cell::Same(_) = self.cells[next] {
                self.set(id, shortcut);
            }
            id = next;
        }
        id
    }

    pub fn unify(&mut self, left: TypeId, right: TypeId) -> bool {
        self.trail.clear();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            // The older cell stays, so that `Val` keeps its name.
            let (mut kept, mut merged) = (left.min(right), left.max(right));
            match (self.cells[kept], self.cells[merged]) {
                _ if kept == merged => continue,
                (_, Cell::Unknown) => {}
                (Cell::Unknown, _) => (kept, merged) = (merged, kept),
                (Cell::Reference(a), Cell::Reference(b)) => pending.push((a, b)),
                (Cell::Binary(p, a, b), Cell::Binary(q, c, d)) if p == q => {
                    pending.extend([(a, c), (b, d)])
                }
                _ => {
                    while let Some((id, cell)) = self.trail.pop() {
                        self.cells[id] = cell;
                    }
                    return false;
                }
            }
            self.set(merged, Cell::Same(kept));
        }
        true
    }

    pub fn show(&mut self, id: TypeId) -> String {
        self.shown(id, &mut Vec::new()).to_string()
    }

    /// `around` has the cells being shown, and whether each has been met again.
    fn shown(&mut self, id: TypeId, around: &mut Vec<(TypeId, bool)>) -> Rc<Type> {
        let named = |name: &str| Rc::new(Type::Named(name.into()));
        let variable = |depth: usize| if depth == 0 { "t".to_owned() } else { format!("t{depth}") };
        let id = self.find(id);
        if let Some(depth) = around.iter().position(|(outer, _)| *outer == id) {
            around[depth].1 = true;
            return named(&variable(depth));
        }
        around.push((id, false));
        let shown = match self.cells[id] {
            _ if id == VAL => named("Val"),
            _ if id == PROCEDURE => named("F"),
            Cell::Base(name) => named(name),
            _ if around.len() > 6 => named("…"),
            Cell::Reference(inside) => Rc::new(Type::Reference(self.shown(inside, around))),
            Cell::Binary(operator, left, right) => {
                Rc::new(Type::Binary(operator, self.shown(left, around), self.shown(right, around)))
            }
            _ => named("τ"),
        };
        match around.pop() {
            Some((_, true)) => Rc::new(Type::Recursive(variable(around.len()), shown)),
            _ => shown,
        }
    }
}

fn place(term: &Term) -> Option<Span> {
    match term.node() {
        Node::Marked(Label::At(span), _) => Some(*span),
        Node::Marked(Label::Phrase(phrase), _) => Some(phrase.span),
        _ => None,
    }
}

/// Every task leaves the types that the next one takes.
fn popped(types: &mut Vec<TypeId>) -> Result<TypeId, Diagnostic> {
    types.pop().ok_or_else(|| Diagnostic::new("the type checker lost its place, which is a bug"))
}
