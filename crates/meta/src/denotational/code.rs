//! Terms compiled for the machine: names become positions, and metavariables become ordinary variables.

use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_base::integer::Int;
use lockstep_syntax::{Bracket, Form, Grammar, Name, Phrase};

use crate::definition::{Clause, Helper};
use crate::metalanguage::{Injection, Op, Pattern, Primitive, Signature, Term, Valuation};

pub(super) type CodeId = u32;

#[derive(Clone)]
pub(super) enum Code {
    Local(u32),
    Global(u32),
    Small(i64),
    Large(Int),
    Truth(bool),
    Element(u32),
    Nil,
    Lambda(CodeId),
    Apply(CodeId, Rc<[CodeId]>),
    Inject(u32, CodeId),
    /// Items and a tail. A tuple is a sequence that ends in `Unit`.
    Cons(Rc<[CodeId]>, CodeId),
    Unit,
    If(CodeId, CodeId, CodeId),
    Matching(CodeId, Rc<[(Shape, CodeId)]>),
    /// A primitive with all its arguments. One that takes a single argument has it twice.
    Primitive(Primitive, CodeId, CodeId),
    /// A valuation function, and the code that gives its phrase.
    Meaning(usize, CodeId),
    /// Evaluates the first, and then the second with that value as its innermost variable.
    Strict(CodeId, CodeId),
    /// A primitive on phrases, whose operands are the innermost variables.
    Calculate(Primitive),
    /// A template, whose parts are this many of the innermost variables.
    Fill(Phrase, u32),
    /// A phrase, with the local variable that each metavariable is.
    Phrase(Phrase, Rc<[(Name, u32)]>),
    /// The items of a sequence phrase, as a sequence.
    Items(CodeId),
    Bottom,
}

/// A compiled pattern.
#[derive(Clone)]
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
#[derive(Clone, Default)]
pub struct Program {
    pub(super) grammar: Rc<Grammar>,
    pub(super) code: Vec<Code>,
    pub(super) globals: Vec<CodeId>,
    helpers: Vec<Name>,
    pub(super) valuations: Rc<[Clauses]>,
    pub(super) injections: Vec<Injection>,
    pub(super) elements: Vec<Name>,
    pub(super) main: CodeId,
    /// `f x`, where `x` is the innermost variable and `f` the next.
    pub(super) knot: CodeId,
}

/// A valuation function.
pub(super) struct Clauses {
    name: Name,
    pub numerals: bool,
    /// Each pattern, with its body.
    pub clauses: Vec<(Phrase, CodeId)>,
}

const PRELUDE: [&str; 6] = ["∘", "map", "@", "strict ∘", "update", "∅"];

struct Compiler {
    program: Program,
    metavariables: Vec<Name>,
}

impl Program {
    /// A definition's functions, with no term to evaluate yet.
    pub fn new(signature: &Signature, helpers: &[Helper], clauses: &[Clause]) -> Self {
        let declared = |valuation: &Valuation| Clauses {
            name: valuation.name.clone(),
            numerals: valuation.numerals,
            clauses: Vec::new(),
        };
        let program = Self {
            grammar: signature.grammar.clone(),
            helpers: helpers.iter().map(|helper| helper.name.clone()).collect(),
            valuations: signature.valuations.iter().map(declared).collect(),
            ..Self::default()
        };
        let mut compiler = Compiler { program, metavariables: Vec::new() };
        for body in helpers.iter().map(|helper| helper.body.clone()).chain(prelude()) {
            let code = compiler.term(&body, 0);
            compiler.program.globals.push(code);
        }
        compiler.program.knot = compiler.term(&bound(1).apply([bound(0)]), 2);
        let mut valuations: Vec<Clauses> = signature.valuations.iter().map(declared).collect();
        for valuation in &mut valuations {
            for clause in clauses.iter().filter(|clause| clause.function == valuation.name) {
                let mut variables = Vec::new();
                clause.pattern.variables(&mut variables);
                compiler.metavariables = variables.into_iter().map(|(name, _)| name).collect();
                valuation.clauses.push((clause.pattern.clone(), compiler.term(&clause.body, 0)));
            }
        }
        Self { valuations: valuations.into(), ..compiler.program }
    }

    /// The program that evaluates this term, given a phrase for each of these metavariables.
    pub fn evaluating(&self, main: &Term, metavariables: Vec<Name>) -> Rc<Self> {
        let mut compiler = Compiler { program: self.clone(), metavariables };
        compiler.program.main = compiler.term(main, 0);
        Rc::new(compiler.program)
    }
}

fn bound(index: u32) -> Term {
    Term::leaf(Op::Bound(index))
}

fn lambdas(count: usize, body: Term) -> Term {
    (0..count).fold(body, |body, _| Term::new(Op::Lambda("x".into()), vec![body]))
}

/// The functions of [`PRELUDE`], written in the metalanguage.
fn prelude() -> [Term; 6] {
    let strict = Op::Let { name: "x".into(), strict: true };
    let same_key = Term::primitive(Primitive::compare(Comparison::Equal), [bound(0), bound(2)]);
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
        lambdas(3, Term::new(strict, vec![bound(1).apply([bound(0)]), bound(3).apply([bound(0)])])),
        lambdas(4, Term::new(Op::If, vec![same_key, bound(1), bound(3).apply([bound(0)])])),
        lambdas(1, Term::leaf(Op::Bottom)),
    ]
}

fn position<T: PartialEq + Clone>(table: &mut Vec<T>, item: &T) -> u32 {
    let index = table.iter().position(|known| known == item).unwrap_or_else(|| {
        table.push(item.clone());
        table.len() - 1
    });
    index as u32
}

impl Compiler {
    fn add(&mut self, code: Code) -> CodeId {
        self.program.code.push(code);
        (self.program.code.len() - 1) as CodeId
    }

    fn helper(&self, name: &Name) -> Code {
        let index = self.program.helpers.iter().position(|helper| helper == name);
        index.map_or(Code::Bottom, |index| Code::Global(index as u32))
    }

    fn in_prelude(&self, name: &str) -> Code {
        let index = PRELUDE.iter().position(|known| *known == name);
        index
            .map_or(Code::Bottom, |index| Code::Global((self.program.helpers.len() + index) as u32))
    }

    fn meaning(&self, function: &Name, phrase: CodeId) -> Code {
        let index = self.program.valuations.iter().position(|known| known.name == *function);
        index.map_or(Code::Bottom, |index| Code::Meaning(index, phrase))
    }

    /// Evaluates each operand in turn, and then runs `last` with them as its innermost variables.
    fn after(&mut self, operands: &[Term], depth: u32, last: Code) -> Code {
        let mut code = last;
        for (earlier, operand) in operands.iter().enumerate().rev() {
            let operand = self.term(&operand.shift(earlier as u32), depth + earlier as u32);
            code = Code::Strict(operand, self.add(code));
        }
        code
    }

    fn all(&mut self, terms: &[Term], depth: u32) -> Rc<[CodeId]> {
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
            Op::Primitive(
                Primitive::Map | Primitive::Append | Primitive::Override | Primitive::Empty,
            ) => 0,
            Op::Primitive(primitive) => primitive.arity(),
            _ => 0,
        };
        if arguments.len() < needed {
            let expanded = lambdas(needed, head.clone().apply((0..needed as u32).rev().map(bound)));
            return self.code(&expanded.apply(arguments.iter().cloned()), depth);
        }
        let (operands, more) = arguments.split_at(needed);
        let function = match head.op() {
            Op::Injection(injection) => {
                let value = self.term(&operands[0], depth);
                Code::Inject(position(&mut self.program.injections, injection), value)
            }
            Op::Valuator(name) => {
                let phrase = self.term(&operands[0], depth);
                self.meaning(name, phrase)
            }
            Op::Primitive(primitive) if needed == 0 => self.in_prelude(primitive.spelling()),
            Op::Primitive(primitive) if primitive.is_on_phrases() => {
                self.after(operands, depth, Code::Calculate(*primitive))
            }
            Op::Primitive(primitive) => {
                let operands = self.all(operands, depth);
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
            (Op::Helper(name), _) => self.helper(name),
            (Op::Integer(n), _) => {
                i64::try_from(n).map_or_else(|_| Code::Large(n.clone()), Code::Small)
            }
            (Op::Boolean(truth), _) => Code::Truth(*truth),
            (Op::Element(name), _) => Code::Element(position(&mut self.program.elements, name)),
            (Op::Valuation(name, phrase), _) => {
                let phrase = self.phrase(phrase, depth);
                self.meaning(name, phrase)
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
            (Op::Compose, parts) => {
                Code::Apply(self.add(self.in_prelude("∘")), self.all(parts, depth))
            }
            (Op::StrictCompose, parts) => {
                Code::Apply(self.add(self.in_prelude("strict ∘")), self.all(parts, depth))
            }
            (Op::Let { strict: true, .. }, [value, body]) => {
                Code::Strict(self.term(value, depth), self.term(body, depth + 1))
            }
            (Op::Let { .. }, [value, body]) => {
                self.code(&lambdas(1, body.clone()).apply([value.clone()]), depth)
            }
            (Op::Template(template), parts) => {
                self.after(parts, depth, Code::Fill(template.clone(), parts.len() as u32))
            }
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
