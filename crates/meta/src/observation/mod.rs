//! What is seen of a run, by either semantics, as a value that can be compared with the other's.

mod answers;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::diagnostic::excerpt;
use lockstep_base::notation::View;
use lockstep_base::outcome::Outcome;
use lockstep_syntax::Phrase;
use lockstep_syntax::print::Printer;

use crate::PrintTerm;
use crate::definition::Definition;
use crate::denotational::{Stop, evaluate};
use crate::metalanguage::{Op, Term, Type};

/// How a run or an evaluation came out.
#[derive(Clone)]
pub enum Observation {
    /// An element of the domain of answers, with its injections. It may be the error answer.
    Value(Term),
    /// A meaning that is, or holds, a function.
    Function,
    /// An answer of the SOS, and the elements of the domain of answers that it may be written for.
    Written(Phrase, Vec<Term>),
    /// The SOS is stuck, or gives the answer `error`.
    Error,
    /// ⊥, and why if the evaluator found it.
    Bottom(Option<&'static str>),
    /// Nothing, within a budget.
    Unfinished(Budget),
}

impl Observation {
    /// What the evaluator gave.
    pub fn of_meaning(result: &Result<Term, Stop>) -> Self {
        match result {
            Ok(value) => Self::Value(value.clone()),
            Err(Stop::Function) => Self::Function,
            Err(Stop::Undefined(reason)) => Self::Bottom(Some(*reason)),
            Err(Stop::Budget(budget)) => Self::Unfinished(*budget),
        }
    }

    /// The answer of a final configuration.
    pub fn of_answer(definition: &Definition, answer: &Phrase) -> Self {
        let mut readings = match answer_domain(definition) {
            Some(domain) => answers::readings(definition.signature(), domain, answer),
            None => Vec::new(),
        };
        if readings.is_empty() && answer.symbol() == Some("error") {
            return Self::Error;
        }
        if readings.len() != 1
            && let Some(meaning) = meaning_as_answer(definition, answer)
        {
            // `(throw 3)` may stand for its own meaning, since no numeral could. `(+ 1 2)` may not.
            let has_no_other_form = is_error(&meaning) || !is_plain(definition, &meaning);
            if readings.contains(&meaning) || readings.is_empty() && has_no_other_form {
                readings = vec![meaning];
            }
        }
        match &readings[..] {
            [only] if is_error(only) => Self::Error,
            _ => Self::Written(answer.clone(), readings),
        }
    }

    /// Whether it is an answer or the error answer.
    pub fn has_ended(&self) -> bool {
        !matches!(self, Self::Bottom(_) | Self::Unfinished(_))
    }

    pub fn is_error(&self) -> bool {
        match self {
            Self::Value(value) => is_error(value),
            other => matches!(other, Self::Error),
        }
    }

    /// Whether the two are the same outcome. None if that cannot be told.
    pub fn agrees(&self, other: &Self, definition: &Definition) -> Option<bool> {
        match (self, other) {
            (Self::Unfinished(_), _) | (_, Self::Unfinished(_)) => None,
            (Self::Bottom(_), Self::Bottom(_)) => Some(true),
            (Self::Bottom(_), _) | (_, Self::Bottom(_)) => Some(false),
            (Self::Error, other) | (other, Self::Error) => Some(other.is_error()),
            (Self::Value(left), Self::Value(right)) => Some(left == right),
            (Self::Written(left, _), Self::Written(right, _)) => Some(left == right),
            (Self::Function, Self::Function) => None,
            (Self::Function, Self::Value(_)) | (Self::Value(_), Self::Function) => Some(false),
            (Self::Written(_, readings), Self::Function)
            | (Self::Function, Self::Written(_, readings)) => {
                let is_data = |value: &Term| !matches!(bare(value).op(), Op::Phrase(_));
                (!readings.is_empty() && readings.iter().all(is_data)).then_some(false)
            }
            (Self::Written(_, readings), Self::Value(value))
            | (Self::Value(value), Self::Written(_, readings)) => match readings.len() {
                // Had the SOS meant an integer or an error, it would have said so.
                0 => (is_error(value) || is_plain_atom(definition, value)).then_some(false),
                1 => Some(readings.contains(value)),
                _ => (!readings.contains(value)).then_some(false),
            },
        }
    }

    /// The outcome as it is shown. A value keeps the injections that tell it from another.
    pub fn outcome(&self, definition: &Definition) -> Outcome {
        match self {
            Self::Value(value) if is_error(value) => {
                Outcome::Error("the program's meaning is the error answer".into())
            }
            Self::Value(value) if is_plain(definition, value) => Outcome::Answer(text(bare(value))),
            Self::Value(value) => Outcome::Answer(text(value)),
            Self::Function => Outcome::Answer("a function".into()),
            Self::Written(answer, _) => Outcome::Answer(match Term::of_integer(answer) {
                Some(integer) => text(&integer),
                None => answer.to_string(),
            }),
            Self::Error => Outcome::Error("the final configuration gives the error answer".into()),
            Self::Bottom(Some(why)) => Outcome::Diverges(format!("the meaning is ⊥, since {why}")),
            Self::Bottom(None) => Outcome::Diverges("the run goes on for ever".into()),
            Self::Unfinished(budget) => Outcome::Limit(*budget),
        }
    }

    /// The same as a part of a sentence: "3", "the error answer", "⊥".
    pub fn in_words(&self, definition: &Definition) -> String {
        match self.outcome(definition) {
            Outcome::Answer(answer) => excerpt(&answer),
            Outcome::Error(_) => "the error answer".into(),
            Outcome::Diverges(_) => "⊥".into(),
            _ => "no result within the budget".into(),
        }
    }
}

/// The domain of what a program gives.
fn answer_domain(definition: &Definition) -> Option<&Type> {
    let valuation = definition.valuation_on(definition.grammar().program())?;
    Some(definition.signature().uncurry(&valuation.meaning).1)
}

/// What the phrase means, if some valuation function makes an answer of it.
fn meaning_as_answer(definition: &Definition, phrase: &Phrase) -> Option<Term> {
    let (signature, wanted) = (definition.signature(), answer_domain(definition)?);
    for valuation in signature.valuations.iter().filter(|valuation| phrase.is_in(valuation.sort)) {
        let (arguments, result) = signature.uncurry(&valuation.meaning);
        if signature.expand(result) != signature.expand(wanted) {
            continue;
        }
        // An answer depends on no argument, so ⊥ will do for each.
        let unused = arguments.iter().map(|_| Term::leaf(Op::Bottom));
        let meaning = Term::valuation(&valuation.name, phrase.clone()).apply(unused);
        return evaluate(definition, &meaning, Limits::ANSWER_EVALUATION).ok();
    }
    None
}

/// The value inside all its injections.
fn bare(mut value: &Term) -> &Term {
    while let Some((_, inner)) = value.as_injected() {
        value = inner;
    }
    value
}

/// The error answer is whatever holds the element `error`.
fn is_error(value: &Term) -> bool {
    matches!(bare(value).op(), Op::Element(name) if &**name == "error")
}

fn is_plain(definition: &Definition, value: &Term) -> bool {
    answers::is_plain(definition.signature(), value)
}

fn is_plain_atom(definition: &Definition, value: &Term) -> bool {
    matches!(bare(value).op(), Op::Integer(_) | Op::Phrase(_)) && is_plain(definition, value)
}

fn text(value: &Term) -> String {
    match value.op() {
        Op::Phrase(phrase) => phrase.to_string(),
        _ if value.is_open() => Printer::print(View::PLAIN, |p| p.arithmetic(value)).to_string(),
        _ => Printer::print(View::PLAIN, |p| p.term(value)).to_string(),
    }
}
