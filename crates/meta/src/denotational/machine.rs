//! A lazy Krivine machine: it evaluates code in a scope, against an explicit stack of what is to be done with the value.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::{Bindings, Match, Phrase};

use super::code::{Code, CodeId, Program};
use super::heap::{Address, Cell, Heap, TOP};
use crate::definition::Definition;
use crate::metalanguage::{Primitive, Term};

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// Its value is ⊥, for this reason.
    Undefined(&'static str),
    /// It is, or holds, a function.
    Function,
    Budget(Budget),
}

#[derive(Clone, Copy)]
pub(super) enum Frame {
    Argument(Address),
    /// Overwrite this thunk with the value.
    Update(Address),
    /// Go on with the `if` or valuation at this code, in this scope.
    Resume(CodeId, Address),
    /// Try the `matching` at this code again, in this scope, on this subject.
    Rematch(CodeId, Address, Address),
    /// Try the primitive again on these operands.
    Retry(Primitive, Address, Address),
    /// Go on with `length`: the whole sequence, and how far it has been walked.
    Measure(Address, Address),
    /// Go on with `nth`: how many more items to pass, and where.
    Seek(u32, Address),
}

#[derive(Clone, Copy)]
pub(super) enum Control {
    Evaluate(CodeId, Address),
    Force(Address),
    Return(Cell),
}

pub struct Evaluation {
    pub(super) program: Rc<Program>,
    pub(super) heap: Heap,
    pub(super) stack: Vec<Frame>,
    control: Control,
    globals: Vec<Address>,
    /// The whole value, and those of its parts that are still to be evaluated.
    result: Address,
    unevaluated: Vec<Address>,
    parts: usize,
    pub(super) bound: Vec<Address>,
    /// The work done so far, in machine steps.
    pub spent: u64,
}

impl Evaluation {
    pub fn new(definition: &Definition, term: &Term) -> Self {
        let functions = definition.memo(|| {
            Program::new(definition.signature(), definition.helpers(), definition.clauses())
        });
        Self::of_program(functions.evaluating(term, Vec::new()), &[])
    }

    /// `inputs` are the phrases for the metavariables that the program was compiled with.
    pub fn of_program(program: Rc<Program>, inputs: &[Phrase]) -> Self {
        let mut heap = Heap::new();
        let globals =
            program.globals.iter().map(|&code| heap.add(Cell::Thunk(code, TOP))).collect();
        let scope = heap.scope_of(&program.grammar, inputs.iter());
        let result = heap.add(Cell::Thunk(program.main, scope));
        let control = Control::Force(result);
        let (stack, unevaluated, bound) = Default::default();
        Self {
            program,
            heap,
            stack,
            control,
            globals,
            result,
            unevaluated,
            parts: 0,
            bound,
            spent: 0,
        }
    }

    /// Runs for about `fuel` machine steps. Gives the value, fully evaluated, or the reason for having none.
    pub fn advance(&mut self, fuel: u64) -> Option<Result<Term, Stop>> {
        match self.run(self.spent.saturating_add(fuel)) {
            Ok(true) => Some(self.read_back(self.result, 0)),
            Ok(false) => None,
            Err(stop) => Some(Err(stop)),
        }
    }

    fn run(&mut self, until: u64) -> Result<bool, Stop> {
        let program = self.program.clone();
        let mut control = self.control;
        while self.spent < until {
            if self.heap.size() > self.heap.limit || self.stack.len() > Limits::LIVE_CELLS {
                control = self.collect(control)?;
            }
            // Checking the budgets once in a while is enough: a step allocates little.
            for _ in 0..64 {
                control = match control {
                    Control::Evaluate(code, scope) => self.evaluate(&program, code, scope)?,
                    Control::Force(address) => self.force(address)?,
                    Control::Return(value) => match self.stack.pop() {
                        Some(frame) => self.deliver(&program, value, frame)?,
                        None => match self.next_part(value)? {
                            Some(part) => Control::Force(part),
                            None => return Ok(true),
                        },
                    },
                };
            }
            self.spent += 64;
        }
        self.control = control;
        Ok(false)
    }

    fn next_part(&mut self, value: Cell) -> Result<Option<Address>, Stop> {
        match value {
            Cell::Injected(_, inner) => self.unevaluated.push(inner),
            Cell::Cons(head, tail, _) => self.unevaluated.extend([tail, head]),
            _ => {}
        }
        self.parts += 1;
        if self.parts > Limits::VALUE_SIZE {
            Err(Stop::Budget(Budget::Size))
        } else {
            Ok(self.unevaluated.pop())
        }
    }

    #[inline(always)]
    fn evaluate(
        &mut self,
        program: &Program,
        id: CodeId,
        mut scope: Address,
    ) -> Result<Control, Stop> {
        let mut code = &program.code[id as usize];
        if let Code::Apply(function, arguments) = code {
            for &argument in arguments.iter().rev() {
                let argument = self.delay(program, argument, scope);
                self.stack.push(Frame::Argument(argument));
            }
            code = &program.code[*function as usize];
            if !matches!(code, Code::Local(_) | Code::Global(_)) {
                return Ok(Control::Evaluate(*function, scope));
            }
        }
        Ok(match code {
            Code::Local(index) => return self.force(self.heap.local(scope, *index)),
            Code::Global(index) => return self.force(self.globals[*index as usize]),
            Code::Lambda(body) => match self.stack.last() {
                Some(&Frame::Argument(argument)) => {
                    self.stack.pop();
                    scope = self.heap.add(Cell::Scope(argument, scope));
                    Control::Evaluate(*body, scope)
                }
                _ => Control::Return(Cell::Closure(*body, scope)),
            },
            Code::If(first, ..)
            | Code::Meaning(_, first)
            | Code::Items(first)
            | Code::Strict(first, _) => {
                self.stack.push(Frame::Resume(id, scope));
                Control::Evaluate(*first, scope)
            }
            Code::Matching(subject, _) => {
                let subject = self.delay(program, *subject, scope);
                return self.select(program, id, scope, subject);
            }
            Code::Primitive(primitive, first, second) => {
                let left = self.delay(program, *first, scope);
                let right =
                    if first == second { left } else { self.delay(program, *second, scope) };
                return self.primitive(*primitive, left, right);
            }
            Code::Calculate(primitive) => return self.calculate(*primitive, scope),
            Code::Fill(template, count) => return self.fill(template, *count, scope),
            _ => match self.build(program, code, scope) {
                Some(value) => Control::Return(value),
                None => return Err(Stop::Undefined("it needs the value of ⊥")),
            },
        })
    }

    #[inline(always)]
    pub(super) fn force(&mut self, address: Address) -> Result<Control, Stop> {
        match self.heap.get(address) {
            (Cell::Thunk(code, scope), address) => {
                // Two thunks in a row get the same value, so a loop needs only one frame.
                if let Some(&Frame::Update(other)) = self.stack.last() {
                    self.heap.set(address, Cell::Same(other));
                } else {
                    self.heap.set(address, Cell::Running);
                    self.stack.push(Frame::Update(address));
                }
                Ok(Control::Evaluate(code, scope))
            }
            (Cell::Running, _) => Err(Stop::Undefined("a value is defined by itself alone")),
            (value, _) => Ok(Control::Return(value)),
        }
    }

    #[inline(always)]
    fn deliver(&mut self, program: &Program, value: Cell, frame: Frame) -> Result<Control, Stop> {
        match (frame, value) {
            (Frame::Argument(argument), Cell::Closure(body, scope)) => {
                Ok(Control::Evaluate(body, self.heap.add(Cell::Scope(argument, scope))))
            }
            (Frame::Argument(_), _) => Err(ILL_TYPED),
            (Frame::Update(thunk), _) => {
                self.heap.set(thunk, value);
                Ok(Control::Return(value))
            }
            (Frame::Resume(code, scope), _) => match (&program.code[code as usize], value) {
                (Code::If(_, yes, no), Cell::Truth(truth)) => {
                    Ok(Control::Evaluate(if truth { *yes } else { *no }, scope))
                }
                (Code::Meaning(function, _), _) => self.clause(program, *function, value),
                (Code::Strict(_, body), _) => {
                    let value = self.heap.add(value);
                    Ok(Control::Evaluate(*body, self.heap.add(Cell::Scope(value, scope))))
                }
                (Code::Items(_), Cell::Phrase(index)) => Ok(Control::Force(self.items(index))),
                _ => Err(ILL_TYPED),
            },
            (Frame::Rematch(code, scope, subject), _) => self.select(program, code, scope, subject),
            (Frame::Retry(primitive, left, right), _) => self.primitive(primitive, left, right),
            (Frame::Measure(whole, reached), _) => self.length(whole, reached),
            (Frame::Seek(remaining, reached), _) => self.nth(remaining, reached),
        }
    }

    /// A cell for the code's value: the value itself if that takes no computing, and otherwise a thunk.
    #[inline]
    fn delay(&mut self, program: &Program, id: CodeId, scope: Address) -> Address {
        let cell = match &program.code[id as usize] {
            Code::Local(index) => return self.heap.local(scope, *index),
            Code::Global(index) => return self.globals[*index as usize],
            Code::Apply(..) => None,
            code => self.build(program, code, scope),
        };
        self.heap.add(cell.unwrap_or(Cell::Thunk(id, scope)))
    }

    fn build(&mut self, program: &Program, code: &Code, scope: Address) -> Option<Cell> {
        Some(match code {
            Code::Small(n) => Cell::Small(*n),
            Code::Large(n) => self.heap.integer(n.clone()),
            Code::Truth(truth) => Cell::Truth(*truth),
            Code::Element(element) => Cell::Element(*element),
            Code::Nil => Cell::Nil,
            Code::Unit => Cell::Unit,
            Code::Lambda(body) => Cell::Closure(*body, scope),
            Code::Inject(tag, inner) => Cell::Injected(*tag, self.delay(program, *inner, scope)),
            Code::Cons(items, tail) => {
                let (first, later) = items.split_first()?;
                let mut rest = self.delay(program, *tail, scope);
                for &item in later.iter().rev() {
                    let item = self.delay(program, item, scope);
                    rest = self.heap.add(self.heap.cons(item, rest));
                }
                self.spent += later.len() as u64;
                let first = self.delay(program, *first, scope);
                self.heap.cons(first, rest)
            }
            Code::Phrase(template, locals) => {
                let mut bindings = Bindings::default();
                for (name, index) in locals.iter() {
                    let part = self.heap.get(self.heap.local(scope, *index)).0;
                    bindings.bind(name.clone(), self.heap.as_phrase(&program.grammar, part)?);
                }
                let phrase = program.grammar.instantiate(template, &bindings);
                self.heap.quoted(&program.grammar, &phrase)
            }
            // A counter would otherwise build one thunk for every turn of its loop.
            Code::Primitive(Primitive::Arithmetic(operation), left, right) => {
                let small = |id: CodeId| match program.code[id as usize] {
                    Code::Small(n) => Some(n),
                    Code::Local(index)
                        if let Cell::Small(n) = self.heap.get(self.heap.local(scope, index)).0 =>
                    {
                        Some(n)
                    }
                    _ => None,
                };
                Cell::Small(super::primitives::small_arithmetic(
                    *operation,
                    small(*left)?,
                    small(*right)?,
                )?)
            }
            _ => return None,
        })
    }

    /// Enters the valuation clause for a phrase, with its metavariables as the scope.
    fn clause(&mut self, program: &Program, function: usize, value: Cell) -> Result<Control, Stop> {
        let (grammar, valuation) = (&program.grammar, &program.valuations[function]);
        let phrase = self.heap.as_phrase(grammar, value).ok_or(ILL_TYPED)?;
        self.spent += 8;
        if let Some(n) = phrase.numeral().filter(|_| valuation.numerals) {
            return Ok(Control::Return(self.heap.integer(n.clone())));
        }
        for (pattern, body) in &valuation.clauses {
            let mut bindings = Bindings::default();
            match grammar.fit(pattern, &phrase, &mut bindings) {
                Match::Yes => {
                    let parts = bindings.iter().map(|(_, part)| part);
                    return Ok(Control::Evaluate(*body, self.heap.scope_of(grammar, parts)));
                }
                Match::Unknown => break,
                Match::No => {}
            }
        }
        Err(Stop::Undefined("no valuation clause applies"))
    }

    fn items(&mut self, phrase: u32) -> Address {
        let items: Vec<Phrase> = self.heap.phrases[phrase as usize]
            .items()
            .iter()
            .flat_map(|all| all.iter().cloned())
            .collect();
        self.spent += items.len() as u64;
        let nil = self.heap.add(Cell::Nil);
        items.into_iter().rev().fold(nil, |rest, item| {
            let item = self.heap.phrase(item);
            let item = self.heap.add(item);
            self.heap.add(self.heap.cons(item, rest))
        })
    }

    #[cold]
    fn collect(&mut self, control: Control) -> Result<Control, Stop> {
        let mut control = match control {
            Control::Return(value) => Control::Force(self.heap.add(value)),
            other => other,
        };
        self.heap.collect(|keep| {
            if let Control::Evaluate(_, address) | Control::Force(address) = &mut control {
                keep(address);
            }
            self.globals
                .iter_mut()
                .chain(&mut self.unevaluated)
                .chain([&mut self.result])
                .for_each(&mut *keep);
            for frame in &mut self.stack {
                match frame {
                    Frame::Argument(a)
                    | Frame::Update(a)
                    | Frame::Resume(_, a)
                    | Frame::Seek(_, a) => keep(a),
                    Frame::Rematch(_, a, b) | Frame::Retry(_, a, b) | Frame::Measure(a, b) => {
                        keep(a);
                        keep(b);
                    }
                }
            }
            self.stack.len()
        });
        self.heap.limit = self.heap.limit.min(Limits::LIVE_CELLS + Limits::LIVE_CELLS / 4);
        if self.heap.size() + self.stack.len() > Limits::LIVE_CELLS {
            Err(Stop::Budget(Budget::Size))
        } else {
            Ok(control)
        }
    }
}

/// The type checker rules this out.
pub(super) const ILL_TYPED: Stop =
    Stop::Undefined("a value is not in the domain that it is used as");
