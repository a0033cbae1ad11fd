//! A Krivine machine. It delays substitutions and keeps its place in the term, but each of its
//! transitions is exactly one of the paper's, and [`Machine::term`] reads the paper's term back.

use std::fmt;

use lockstep_base::diagnostic::Span;
use lockstep_base::integer::{Int, Undefined};

use super::Store;
use crate::meta::delta::{self, Blocked, Part};
use crate::meta::{Cause, Constant, Cursor, Label, Node, Omega, Side, Term, Variable};

#[derive(Clone)]
pub(crate) struct Machine {
    head: Term,
    environment: Option<Term>,
    /// The evaluation context, innermost last.
    frames: Vec<Frame>,
    /// Why there will be no more transitions, once `stop` or `error` has made the last.
    ended: Option<Halt>,
    /// The transitions made, the integers read and the locations allocated.
    pub time: usize,
    pub read: usize,
    pub allocated: usize,
    /// What long integers and long lists have cost, beyond the transitions themselves.
    pub work: u64,
    /// The place in the program that the head last came from.
    pub site: Option<Span>,
}

#[derive(Clone)]
enum Frame {
    /// `□ M`
    Argument(Term),
    /// `M □`, in an operand that a constant needs. The flag is on the frame of the operand itself.
    Operand(Term, bool),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Read(Int),
    Write(Int),
    Stop,
    Error(Cause),
}

/// Why a state has no transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped,
    Failed(Cause),
    Diverges(Omega),
    Waiting,
    Undefined(Undefined),
    /// No well-typed term comes to this.
    Stuck,
}

#[derive(Clone)]
pub(crate) enum Rule {
    /// The variable, the argument, and the phrase if the function was one's translation.
    Beta(Variable, Term, Option<usize>),
    Delta(Constant),
    New(usize, Term, Option<Variable>),
    Deref(usize),
    Update(usize, Term),
    Io(Event),
}

/// The transition that a state makes next.
pub(crate) struct Transition {
    pub rule: Rule,
    /// How many arguments the redex has.
    arity: usize,
    reduct: Term,
    environment: Option<Term>,
}

impl Machine {
    pub fn new(term: Term, read: usize, allocated: usize) -> Self {
        let (time, work) = (0, 0);
        Self {
            head: term,
            environment: None,
            frames: Vec::new(),
            ended: None,
            time,
            read,
            allocated,
            work,
            site: None,
        }
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// A copy with only the frames nearest to the redex, for showing it.
    pub fn innermost(&self) -> Self {
        let frames = self.frames[self.frames.len().saturating_sub(6)..].to_vec();
        Self { head: self.head.clone(), environment: self.environment.clone(), frames, ..*self }
    }

    pub fn has_ended(&self) -> bool {
        self.ended.is_some()
    }

    /// Moves to the next redex, which changes nothing in the state, and says what it contracts to.
    pub fn next(&mut self, store: &Store, input: &[Int]) -> Result<Transition, Halt> {
        if let Some(halt) = self.ended {
            return Err(halt);
        }
        loop {
            let mut cursor =
                Cursor { term: &self.head, environment: self.environment.as_ref(), entered: 0 };
            let mut phrase = None;
            while let Some(inner) = cursor.inner() {
                match cursor.term.node() {
                    Node::Marked(Label::At(span), _) => self.site = Some(*span),
                    Node::Marked(Label::Phrase(entered), _) => {
                        (self.site, phrase) = (Some(entered.span), Some(entered.id))
                    }
                    _ => {}
                }
                cursor = inner;
            }
            match (cursor.term.node(), self.frames.last()) {
                (Node::Apply(function, argument), _) => {
                    self.frames.push(Frame::Argument(cursor.at(argument).to_term()));
                    (self.head, self.environment) = (function.clone(), cursor.environment.cloned());
                }
                (Node::Lambda(variable, body), Some(Frame::Argument(argument))) => {
                    let argument = self.named(argument, Some(variable));
                    let environment =
                        Some(Term::binding(argument.clone(), cursor.environment.cloned()));
                    let rule = Rule::Beta(variable.clone(), argument, phrase);
                    return Ok(Transition { rule, arity: 1, reduct: body.clone(), environment });
                }
                (&Node::Constant(Constant::Omega(origin)), _) => {
                    return Err(Halt::Diverges(origin));
                }
                (&Node::Constant(constant), _) if let Some(arity) = constant.arity() => {
                    let operands = self.operands(arity);
                    if operands.len() != arity {
                        return Err(Halt::Stuck);
                    }
                    match self.contract(constant, &operands, store, input) {
                        Ok(result) => {
                            let (rule, reduct) = result?;
                            return Ok(Transition {
                                rule,
                                arity: operands.len(),
                                reduct,
                                environment: None,
                            });
                        }
                        Err(Blocked::Needs(index, way)) => self.descend(&operands, index, &way)?,
                        Err(Blocked::Undefined(why)) => return Err(Halt::Undefined(why)),
                        Err(Blocked::NoRule) => return Err(Halt::Stuck),
                    }
                }
                _ => self.ascend()?,
            }
        }
    }

    /// Makes the transition. Whoever owns the store records a `New` or an `Update` in it.
    pub fn make(&mut self, transition: Transition) -> Rule {
        self.frames.truncate(self.frames.len() - transition.arity);
        (self.head, self.environment) = (transition.reduct, transition.environment);
        self.time += 1;
        match transition.rule {
            Rule::New(..) => self.allocated += 1,
            Rule::Io(Event::Read(_)) => self.read += 1,
            Rule::Io(Event::Stop) => self.ended = Some(Halt::Stopped),
            Rule::Io(Event::Error(cause)) => self.ended = Some(Halt::Failed(cause)),
            _ => {}
        }
        transition.rule
    }

    /// Figs 2 and 3, and →pcf for the other constants.
    fn contract(
        &mut self,
        constant: Constant,
        operands: &[Term],
        store: &Store,
        input: &[Int],
    ) -> Result<Result<(Rule, Term), Halt>, Blocked> {
        let (first, operand) = (|| Part::of(operands, 0), |i: usize| operands[i].clone());
        Ok(Ok(match constant {
            Constant::New => {
                let variable = match Cursor::new(&operands[1]).node() {
                    Node::Lambda(variable, _) => Some(variable.clone()),
                    _ => None,
                };
                let rule = Rule::New(self.allocated, self.named(&operands[0], None), variable);
                (rule, operand(1).apply(Term::new(Node::Location(self.allocated))))
            }
            Constant::Deref => {
                let location = first().location()?;
                let contents = store.contents(location, self.time).ok_or(Blocked::NoRule)?;
                (Rule::Deref(location), operand(1).apply(contents.clone()))
            }
            Constant::Update => {
                (Rule::Update(first().location()?, self.named(&operands[1], None)), operand(2))
            }
            Constant::Write => (Rule::Io(Event::Write(first().integer()?.clone())), operand(1)),
            Constant::Read => match input.get(self.read) {
                Some(n) => {
                    (Rule::Io(Event::Read(n.clone())), operand(0).apply(Term::integer(n.clone())))
                }
                None => return Ok(Err(Halt::Waiting)),
            },
            Constant::Stop => (Rule::Io(Event::Stop), constant.into()),
            Constant::Error(cause) => (Rule::Io(Event::Error(cause)), constant.into()),
            Constant::Fix if is_identity(&operands[0]) => {
                return Ok(Err(Halt::Diverges(Omega::Written)));
            }
            _ => (Rule::Delta(constant), delta::reduce(constant, operands, &mut self.work)?),
        }))
    }

    /// The first arguments of the head.
    pub fn operands(&self, most: usize) -> Vec<Term> {
        let argument = |frame: &Frame| match frame {
            Frame::Argument(argument) => Some(argument.clone()),
            Frame::Operand(..) => None,
        };
        self.frames.iter().rev().take(most).map_while(argument).collect()
    }

    /// The function or constant of the redex, once [`next`](Self::next) has found it.
    pub fn head(&self) -> Term {
        Cursor { term: &self.head, environment: self.environment.as_ref(), entered: 0 }.to_term()
    }

    /// Moves into the part of an operand that the constant at the head needs.
    fn descend(&mut self, operands: &[Term], index: usize, way: &[Side]) -> Result<(), Halt> {
        let function = operands[..index].iter().cloned().fold(self.head(), Term::apply);
        self.frames.truncate(self.frames.len() - index - 1);
        self.frames.push(Frame::Operand(function, true));
        let mut part = Cursor::new(&operands[index]);
        for side in way {
            let (function, argument) = part.application().ok_or(Halt::Stuck)?;
            let frame;
            (frame, part) = match side {
                Side::Function => (Frame::Argument(argument.to_term()), function),
                _ => (Frame::Operand(function.to_term(), false), argument),
            };
            self.frames.push(frame);
        }
        self.work += way.len() as u64;
        (self.head, self.environment) = (part.to_term(), None);
        Ok(())
    }

    /// The head is a value: puts it back into the operand, and returns to the constant that needed it.
    fn ascend(&mut self) -> Result<(), Halt> {
        let is_operand = |frame: &Frame| matches!(frame, Frame::Operand(_, true));
        let outermost = self.frames.iter().rposition(is_operand).ok_or(Halt::Stuck)?;
        let value = self.head();
        self.head =
            self.frames.drain(outermost..).rev().fold(value, |inside, frame| frame.around(inside));
        self.environment = None;
        Ok(())
    }

    /// Gives a term a short name when it is first passed on or stored.
    fn named(&self, term: &Term, variable: Option<&Variable>) -> Term {
        let domain = variable.and_then(|variable| variable.domain.as_ref());
        let letter = match domain {
            _ if term.size() == 1 => return term.clone(),
            _ if matches!(term.node(), Node::Marked(Label::Short(..) | Label::Defined(_), _)) => {
                return term.clone();
            }
            Some(domain) if domain.is_continuation() => 'κ',
            Some(domain) if domain.is("Val") || domain.is("F") => 'c',
            _ => 'M',
        };
        term.clone().marked(Label::Short(letter, self.time + 1))
    }

    /// What the variable of this index stands for in the phrase at the head.
    pub fn look_up(&self, index: u32) -> Option<&Term> {
        let mut cursor =
            Cursor { term: &self.head, environment: self.environment.as_ref(), entered: 0 };
        while !matches!(cursor.term.node(), Node::Marked(Label::Phrase(_), _)) {
            cursor = cursor.inner()?;
        }
        cursor.environment?.look_up(index)
    }

    /// The same term as [`term`](Self::term), with the head's argument under the name that it is about to get.
    pub fn term_with(&self, named: &Term, most: usize) -> Term {
        let redex = self.head().marked(Label::Redex).apply(named.clone());
        self.frames
            .iter()
            .rev()
            .take(most)
            .skip(1)
            .fold(redex, |inside, frame| frame.clone().around(inside))
    }

    /// The term of the state, as far out as `most` frames, with the head of the redex marked if `marked`.
    pub fn term(&self, most: usize, marked: bool) -> Term {
        let head = if marked { self.head().marked(Label::Redex) } else { self.head() };
        self.frames.iter().rev().take(most).fold(head, |inside, frame| frame.clone().around(inside))
    }
}

impl Frame {
    fn around(self, inside: Term) -> Term {
        match self {
            Self::Argument(argument) => inside.apply(argument),
            Self::Operand(function, _) => function.apply(inside),
        }
    }
}

/// Ω is `Y (λx. x)`, so the machine knows that too when it sees it.
fn is_identity(term: &Term) -> bool {
    matches!(Cursor::new(term).node(), Node::Lambda(_, body) if matches!(Cursor::new(body).node(), Node::Bound(0, _)))
}

/// A rule without its operands: what a run remembers of each transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Beta,
    /// The β-step that gives the phrase of this number its continuation.
    Enter(u32),
    Delta(Constant),
    New,
    Deref,
    Update,
    Read,
    Write,
    Stop,
    Error,
}

impl Rule {
    pub const NAMES: [&str; 9] =
        ["β", "δ", "new", "deref", "update", "read", "write", "stop", "error"];

    pub fn step(&self) -> Step {
        match self {
            Self::Beta(_, _, Some(phrase)) => Step::Enter(*phrase as u32),
            Self::Beta(..) => Step::Beta,
            Self::Delta(constant) => Step::Delta(*constant),
            Self::New(..) => Step::New,
            Self::Deref(_) => Step::Deref,
            Self::Update(..) => Step::Update,
            Self::Io(Event::Read(_)) => Step::Read,
            Self::Io(Event::Write(_)) => Step::Write,
            Self::Io(Event::Stop) => Step::Stop,
            Self::Io(Event::Error(_)) => Step::Error,
        }
    }
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Beta | Self::Enter(_) => "β",
            Self::Delta(_) => "δ",
            Self::New => "new",
            Self::Deref => "deref",
            Self::Update => "update",
            Self::Read => "read",
            Self::Write => "write",
            Self::Stop => "stop",
            Self::Error => "error",
        }
    }

    pub fn is_on_store(self) -> bool {
        matches!(self, Self::New | Self::Deref | Self::Update)
    }

    pub fn is_event(self) -> bool {
        matches!(self, Self::Read | Self::Write | Self::Stop | Self::Error)
    }
}

impl Event {
    /// An observer sees ✗, and not its cause.
    pub fn looks_like(&self, other: &Self) -> bool {
        self == other || matches!((self, other), (Self::Error(_), Self::Error(_)))
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(n) => write!(f, "?{n}"),
            Self::Write(n) => write!(f, "!{n}"),
            Self::Stop => f.write_str("√"),
            Self::Error(_) => f.write_str("✗"),
        }
    }
}
