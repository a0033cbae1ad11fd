//! Terms compiled for the machine: names become positions, and metavariables become ordinary variables.

use lockstep_base::budget::deep;
use lockstep_base::integer::Int;
use lockstep_syntax::{Bracket, Form, Name, Phrase};

use crate::definition::Definition;
use crate::metalanguage::{Injection, Op, Pattern, Primitive, Term};

pub(super) type CodeId = u32;

pub(super) enum Code {
    Local(u32),
    Global(u32),
    Small(i64),
    Large(Int),
    Truth(bool),
    Element(u32),
    Nil,
    Lambda(CodeId),
    Apply(CodeId, Box<[CodeId]>),
    Inject(u32, CodeId),
    /// Items and a tail. A tuple is a sequence that ends in `Unit`.
    Cons(Box<[CodeId]>, CodeId),
    Unit,
    If(CodeId, CodeId, CodeId),
    Matching(CodeId, Box<[(Shape, CodeId)]>),
    /// A primitive with all its arguments. One that takes a single argument has it twice.
    Primitive(Primitive, CodeId, CodeId),
    /// A valuation function, and the code that gives its phrase.
    Meaning(Name, CodeId),
    /// A phrase, with the local variable that each metavariable is.
    Phrase(Phrase, Box<[(Name, u32)]>),
    /// The items of a sequence phrase, as a sequence.
    Items(CodeId),
    Bottom,
}

/// A compiled pattern.
pub(super) enum Shape {
    Variable,
    Anything,
    Integer(Int),
    Truth(bool),
    Element(u32),
    Injected(u32, Box<Shape>),
    Nil,
    Cons(Box<[Shape]>, Box<Shape>),
}

/// Everything that a machine runs. The globals are the definition's helpers and then the prelude.
#[derive(Default)]
pub(super) struct Program {
    pub code: Vec<Code>,
    pub globals: Vec<CodeId>,
    /// The body of each clause of the definition.
    pub clauses: Vec<CodeId>,
    pub injections: Vec<Injection>,
    pub elements: Vec<Name>,
    pub main: CodeId,
    /// `f x`, where `x` is the innermost variable and `f` the next.
    pub knot: CodeId,
}

const PRELUDE: [&str; 3] = ["∘", "map", "@"];

struct Compiler<'a> {
    definition: &'a Definition,
    program: Program,
    metavariables: Vec<Name>,
}

pub(super) fn compile(definition: &Definition, main: &Term) -> Program {
    let mut compiler =
        Compiler { definition, program: Program::default(), metavariables: Vec::new() };
    for body in definition.helpers().iter().map(|helper| helper.body.clone()).chain(prelude()) {
        let code = compiler.term(&body, 0);
        compiler.program.globals.push(code);
    }
    compiler.program.main = compiler.term(main, 0);
    compiler.program.knot = compiler.term(&bound(1).apply([bound(0)]), 2);
    for clause in definition.clauses() {
        let mut variables = Vec::new();
        clause.pattern.variables(&mut variables);
        compiler.metavariables = variables.into_iter().map(|(name, _)| name).collect();
        let code = compiler.term(&clause.body, 0);
        compiler.program.clauses.push(code);
    }
    compiler.program
}

fn bound(index: u32) -> Term {
    Term::leaf(Op::Bound(index))
}

fn lambdas(count: usize, body: Term) -> Term {
    (0..count).fold(body, |body, _| Term::new(Op::Lambda("x".into()), vec![body]))
}

/// `∘`, `map` and `@`, written in the metalanguage.
fn prelude() -> [Term; 3] {
    let variable = || Pattern::Variable("x".into());
    let by_cases = |subject, cons, nil| {
        let patterns =
            [Pattern::Sequence(vec![variable()], Some(variable().into())), Pattern::Anything];
        lambdas(2, Term::new(Op::Matching(patterns.into()), vec![subject, cons, nil]))
    };
    let cons = |head, primitive, arguments: [Term; 2]| {
        Term::sequence(vec![head], Some(Term::primitive(primitive, arguments)))
    };
    [
        lambdas(3, bound(2).apply([bound(1).apply([bound(0)])])),
        by_cases(
            bound(0),
            cons(bound(3).apply([bound(1)]), Primitive::Map, [bound(3), bound(0)]),
            Term::sequence(Vec::new(), None),
        ),
        by_cases(bound(1), cons(bound(1), Primitive::Append, [bound(0), bound(2)]), bound(0)),
    ]
}

fn position<T: PartialEq + Clone>(table: &mut Vec<T>, item: &T) -> u32 {
    let index = table.iter().position(|known| known == item).unwrap_or_else(|| {
        table.push(item.clone());
        table.len() - 1
    });
    index as u32
}

impl Compiler<'_> {
    fn add(&mut self, code: Code) -> CodeId {
        self.program.code.push(code);
        (self.program.code.len() - 1) as CodeId
    }

    fn global(&self, name: &str) -> Code {
        let mut names = self.definition.helpers().iter().map(|helper| &*helper.name).chain(PRELUDE);
        names
            .position(|known| known == name)
            .map_or(Code::Bottom, |index| Code::Global(index as u32))
    }

    fn all(&mut self, terms: &[Term], depth: u32) -> Box<[CodeId]> {
        terms.iter().map(|term| self.term(term, depth)).collect()
    }

    /// `depth` counts the variables bound inside the clause's metavariables.
    fn term(&mut self, term: &Term, depth: u32) -> CodeId {
        let code = deep(|| self.code(term, depth));
        self.add(code)
    }

    fn code(&mut self, term: &Term, depth: u32) -> Code {
        let (head, arguments) = term.spine();
        let needed = match head.op() {
            Op::Injection(_) | Op::Valuator(_) => 1,
            Op::Primitive(Primitive::Map | Primitive::Append) => 0,
            Op::Primitive(primitive) => primitive.arity(),
            _ => 0,
        };
        if arguments.len() < needed {
            let expanded = lambdas(needed, head.clone().apply((0..needed as u32).rev().map(bound)));
            return self.code(&expanded.apply(arguments.iter().cloned()), depth);
        }
        let (operands, more) = arguments.split_at(needed);
        let operands = self.all(operands, depth);
        let function = match head.op() {
            Op::Injection(injection) => {
                Code::Inject(position(&mut self.program.injections, injection), operands[0])
            }
            Op::Valuator(name) => Code::Meaning(name.clone(), operands[0]),
            Op::Primitive(primitive) if needed == 0 => self.global(primitive.spelling()),
            Op::Primitive(primitive) => {
                Code::Primitive(*primitive, operands[0], operands[needed - 1])
            }
            _ => self.form(head, depth),
        };
        if more.is_empty() {
            function
        } else {
            Code::Apply(self.add(function), self.all(more, depth))
        }
    }

    fn form(&mut self, term: &Term, depth: u32) -> Code {
        match (term.op(), term.children()) {
            (Op::Bound(index), _) => Code::Local(*index),
            (Op::Helper(name), _) => self.global(name),
            (Op::Integer(n), _) => {
                i64::try_from(n).map_or_else(|_| Code::Large(n.clone()), Code::Small)
            }
            (Op::Boolean(truth), _) => Code::Truth(*truth),
            (Op::Element(name), _) => Code::Element(position(&mut self.program.elements, name)),
            (Op::Valuation(name, phrase), _) => {
                Code::Meaning(name.clone(), self.phrase(phrase, depth))
            }
            (Op::Phrase(phrase), _) => match phrase.form() {
                Form::List(Bracket::None, _) => Code::Items(self.phrase(phrase, depth)),
                _ => self.template(phrase, depth),
            },
            (Op::Image(None, phrases), _) => {
                Code::Items(self.phrase(&Phrase::sequence(phrases.clone()), depth))
            }
            (Op::Image(Some(embedding), phrases), _) => {
                let parts =
                    [Op::Valuator(embedding.function.clone()), Op::Image(None, phrases.clone())];
                self.code(&Term::primitive(Primitive::Map, parts.map(Term::leaf)), depth)
            }
            (Op::Lambda(_), [body]) => Code::Lambda(self.term(body, depth + 1)),
            (Op::Compose, parts) => Code::Apply(self.add(self.global("∘")), self.all(parts, depth)),
            (Op::If, [test, yes, no]) => {
                Code::If(self.term(test, depth), self.term(yes, depth), self.term(no, depth))
            }
            (Op::Matching(patterns), [subject, bodies @ ..]) => {
                let subject = self.term(subject, depth);
                let arm = |(pattern, body): (&Pattern, _)| {
                    (self.shape(pattern), self.term(body, depth + pattern.binders()))
                };
                Code::Matching(subject, patterns.iter().zip(bodies).map(arm).collect())
            }
            (Op::Tuple, parts) => Code::Cons(self.all(parts, depth), self.add(Code::Unit)),
            (Op::Sequence { tail: true }, [items @ .., tail]) => {
                Code::Cons(self.all(items, depth), self.term(tail, depth))
            }
            (Op::Sequence { .. }, []) => Code::Nil,
            (Op::Sequence { .. }, items) => Code::Cons(self.all(items, depth), self.add(Code::Nil)),
            _ => Code::Bottom,
        }
    }

    fn phrase(&mut self, phrase: &Phrase, depth: u32) -> CodeId {
        let code = self.template(phrase, depth);
        self.add(code)
    }

    fn template(&self, phrase: &Phrase, depth: u32) -> Code {
        let local = |name: &Name| {
            self.metavariables
                .iter()
                .rev()
                .position(|known| known == name)
                .map(|i| depth + i as u32)
        };
        let alone = match phrase.form() {
            Form::List(Bracket::None, items) if items.len() == 1 => {
                items.first().filter(|item| item.is_splice())
            }
            _ => Some(phrase),
        };
        if let Some(Form::Variable(name, _)) = alone.map(Phrase::form) {
            return local(name).map_or(Code::Bottom, Code::Local);
        }
        let mut variables = Vec::new();
        phrase.variables(&mut variables);
        let locals = variables.into_iter().map(|(name, _)| local(&name).map(|index| (name, index)));
        locals
            .collect::<Option<_>>()
            .map_or(Code::Bottom, |locals| Code::Phrase(phrase.clone(), locals))
    }

    fn shape(&mut self, pattern: &Pattern) -> Shape {
        match pattern {
            Pattern::Variable(_) => Shape::Variable,
            Pattern::Anything => Shape::Anything,
            Pattern::Integer(n) => Shape::Integer(n.clone()),
            Pattern::Boolean(truth) => Shape::Truth(*truth),
            Pattern::Element(name) => Shape::Element(position(&mut self.program.elements, name)),
            Pattern::Injected(injection, inner) => Shape::Injected(
                position(&mut self.program.injections, injection),
                self.shape(inner).into(),
            ),
            Pattern::Tuple(parts) => Shape::Cons(
                parts.iter().map(|part| self.shape(part)).collect(),
                Shape::Anything.into(),
            ),
            Pattern::Sequence(items, rest) => {
                let items = items.iter().map(|item| self.shape(item)).collect();
                Shape::Cons(items, rest.as_ref().map_or(Shape::Nil, |rest| self.shape(rest)).into())
            }
        }
    }
}
