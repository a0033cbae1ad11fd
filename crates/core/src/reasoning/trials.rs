//! Inputs on which two subjects might differ: small ones to try first, and ones solved for from a case of a failed proof.

use lockstep_base::Limits;
use lockstep_base::integer::{Comparison, Int};
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_syntax::{Bindings, Grammar, Phrase, Sequence, Sort};
use lockstep_tactics::{Branch, example};

use super::subject::{Kind, Subject};
use crate::proof::{Facts, comparison};

const SMALL: [i32; 7] = [0, 1, -1, 2, 3, -2, 7];

#[derive(Clone, Default)]
pub(super) struct Trial {
    /// The arguments, or the stack with its top first.
    pub inputs: Vec<Phrase>,
    pub bindings: Bindings,
}

/// A list from words: numerals and keywords.
pub(super) fn words(grammar: &Grammar, text: &str) -> Vec<Phrase> {
    text.split_whitespace()
        .map(|word| {
            word.parse::<i32>().map_or_else(|_| grammar.symbol(word), |n| grammar.numeral(n))
        })
        .collect()
}

/// The `index`th way to pick `count` of `choices` things, in an order that varies them all early.
fn picks(index: usize, count: usize, choices: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |place| match u32::try_from(place) {
        Ok(place) if count <= 2 => index / choices.pow(place) % choices,
        _ => {
            (index * (2 * place + 1) + index * index / 7 * (place / 2) + place * index.min(1))
                % choices
        }
    })
}

pub(super) fn small(subjects: &[Subject; 2]) -> Vec<Trial> {
    let grammar = subjects[0].definition.grammar();
    let integers = |count: usize| {
        let tries = if count <= 2 { SMALL.len().pow(count as u32) } else { 40 };
        (0..tries).map(move |index| {
            picks(index, count, SMALL.len())
                .map(|pick| grammar.numeral(SMALL[pick]))
                .collect::<Vec<_>>()
        })
    };
    let plain = |inputs| Trial { inputs, ..Trial::default() };
    match subjects[0].kind {
        Kind::Program if !subjects[0].definition.takes_arguments() => vec![Trial::default()],
        Kind::Program => {
            let declared = subjects
                .iter()
                .map(|subject| usize::try_from(subject.phrase.item(1)?.numeral()?).ok());
            let mut counts = declared.collect::<Option<Vec<_>>>().unwrap_or(vec![0, 1, 2, 3]);
            counts.dedup();
            counts
                .into_iter()
                .filter(|&count| count <= Limits::MADE_UP_INPUTS)
                .flat_map(integers)
                .map(plain)
                .collect()
        }
        Kind::Commands => {
            let distinct = (0..6).map(|depth| (7..7 + depth).map(|n| grammar.numeral(n)).collect());
            let pool = [
                grammar.list([]),
                grammar.numeral(1),
                grammar.list(words(grammar, "1 add")),
                grammar.numeral(0),
            ];
            let mixed = (1..4).flat_map(|depth| (0..16).map(move |index| (depth, index)));
            let mixed = mixed.map(|(depth, index)| {
                picks(index, depth, pool.len()).map(|pick| pool[pick].clone()).collect()
            });
            distinct
                .chain((1..4).flat_map(|depth| integers(depth).take(20)))
                .chain(mixed)
                .map(plain)
                .collect()
        }
        Kind::Expression => {
            let variables = metavariables(subjects);
            let trial = |index: usize| {
                let mut bindings = Bindings::default();
                for ((name, sort), pick) in variables.iter().zip(picks(index, variables.len(), 5)) {
                    let choices = examples(grammar, *sort);
                    bindings.bind(name.clone(), choices[pick % choices.len()].clone());
                }
                Trial { inputs: Vec::new(), bindings }
            };
            (0..25).map(trial).collect()
        }
    }
}

fn metavariables(subjects: &[Subject; 2]) -> Vec<(lockstep_syntax::Name, Sort)> {
    let mut variables = Vec::new();
    subjects.iter().for_each(|subject| subject.phrase.variables(&mut variables));
    variables
}

/// Some phrases of a sort. The last, for an expression, is an error.
fn examples(grammar: &Grammar, sort: Sort) -> Vec<Phrase> {
    let error = grammar.list(words(grammar, "/ 1 0"));
    let false_test = grammar.list([grammar.symbol("<"), error.clone(), grammar.numeral(1)]);
    let keywords = grammar.keywords().iter().map(|word| grammar.symbol(word));
    let all = words(grammar, "0 1 2 -1").into_iter().chain(keywords).chain([error, false_test]);
    let fitting: Vec<_> = all.filter(|phrase| phrase.is_in(sort)).collect();
    if fitting.is_empty() { vec![grammar.numeral(0)] } else { fitting }
}

/// Inputs that lie in the case, and on which the two values differ if they can.
/// Also says how much of the solver's work that was.
pub(super) fn solved(
    subjects: &[Subject; 2],
    branch: &Branch,
    values: &[Term; 2],
) -> (Vec<Trial>, u64) {
    let (mut differences, mut trials, mut work) = (Vec::new(), Vec::new(), 0);
    differing_integers(&branch.goal.facts, &values[0], &values[1], &mut differences);
    for also in differences.iter().map(Some).chain([None]).take(4) {
        let (model, spent) = example(&branch.goal.facts, also);
        work += spent;
        trials.extend(model.and_then(|model| Model { subjects, branch, model }.trial()));
    }
    (trials, work)
}

fn differing_integers(facts: &Facts, left: &Term, right: &Term, found: &mut Vec<Term>) {
    if left == right {
        return;
    }
    if facts.is_defined(left) && facts.is_defined(right) {
        found.push(comparison(Comparison::NotEqual, left.clone(), right.clone()));
    } else if left.op().same(right.op()) {
        left.children()
            .iter()
            .zip(right.children())
            .for_each(|(a, b)| differing_integers(facts, a, b, found));
    }
}

/// Integers for a case's variables.
struct Model<'a> {
    subjects: &'a [Subject; 2],
    branch: &'a Branch,
    model: Vec<(Term, Int)>,
}

impl Model<'_> {
    fn grammar(&self) -> &Grammar {
        self.subjects[0].definition.grammar()
    }

    fn trial(&self) -> Option<Trial> {
        let input =
            self.branch.bindings.iter().find(|(variable, _)| matches!(variable.op(), Op::Free(_)));
        let inputs = match input {
            Some((_, value)) => {
                self.sequence(value.as_injected().map_or(value, |(_, values)| values))?
            }
            None => Vec::new(),
        };
        let mut bindings = Bindings::default();
        for (name, sort) in metavariables(self.subjects) {
            let variable = self.grammar().variable(&name, sort);
            bindings.bind(name, self.binding(&variable, sort)?);
        }
        Some(Trial { inputs, bindings })
    }

    fn integer(&self, term: &Term) -> Option<Int> {
        match (term.as_integer(), term.as_primitive()) {
            (Some(n), _) => Some(n.clone()),
            (_, Some((Primitive::Arithmetic(operation), [a, b]))) => {
                operation.apply(&self.integer(a)?, &self.integer(b)?).ok()
            }
            _ => Some(
                self.model
                    .iter()
                    .find(|(own, _)| own == term)
                    .map_or(Int::ZERO, |(_, n)| n.clone()),
            ),
        }
    }

    fn sequence(&self, term: &Term) -> Option<Vec<Phrase>> {
        let mut values: Vec<Phrase> =
            term.items().map(|item| self.value(&item)).collect::<Option<_>>()?;
        if let Some(tail) = term.items().unknown() {
            matches!(tail.op(), Op::Free(_)).then_some(())?;
            let length = usize::try_from(
                &self.integer(&Term::primitive(Primitive::Length, [tail.clone()]))?,
            )
            .ok()?;
            values.extend(
                (0..(length <= 50 * Limits::MADE_UP_INPUTS).then_some(length)?)
                    .map(|index| self.grammar().numeral(100 + index)),
            );
        }
        Some(values)
    }

    /// An integer, or a value on a stack.
    fn value(&self, term: &Term) -> Option<Phrase> {
        match (term.as_injected(), term.op()) {
            (Some((injection, inner)), _) if injection.is_hat() => {
                Some(self.grammar().numeral(self.integer(inner)?))
            }
            (Some((_, transform)), _) => self.transform(transform),
            // Nothing looked at this value, so it only has to differ from the others.
            (None, Op::Free(name)) if self.subjects[0].kind == Kind::Commands => {
                Some(self.grammar().numeral(
                    name.trim_start_matches(char::is_alphabetic).parse::<i32>().unwrap_or(0) + 10,
                ))
            }
            (None, _) => Some(self.grammar().numeral(self.integer(term)?)),
        }
    }

    /// A command sequence that does what the case assumes of a transform, on the stack that it is given.
    fn transform(&self, term: &Term) -> Option<Phrase> {
        let grammar = self.grammar();
        if let Op::Valuation(_, commands) = term.op() {
            return Some(
                grammar.list(commands.items().into_iter().flat_map(Sequence::iter).cloned()),
            );
        }
        let Some((call, result)) =
            self.branch.goal.facts.equations().iter().find(|(call, _)| call.spine().0 == term)
        else {
            return Some(grammar.list([]));
        };
        Some(
            grammar.list(match (result.op(), result.as_injected()) {
                (Op::Bottom, _) => [grammar.list(words(grammar, "dup exec"))]
                    .into_iter()
                    .chain(words(grammar, "dup exec"))
                    .collect(),
                (_, Some((_, values))) if values.is_sequence() || values.is_open() => {
                    let given = call.spine().1.first()?.as_injected()?.1;
                    let tail = given
                        .items()
                        .unknown()
                        .map_or(Some(Vec::new()), |tail| self.sequence(tail))?;
                    let pops = (0..given.items().len() + tail.len()).map(|_| grammar.symbol("pop"));
                    pops.chain(self.sequence(values)?.into_iter().rev()).collect()
                }
                _ => words(grammar, "1 0 div"),
            }),
        )
    }

    /// A phrase that means what the case assumes of a metavariable.
    fn binding(&self, variable: &Phrase, sort: Sort) -> Option<Phrase> {
        let is_about = |term: &Term| matches!(term.spine().0.op(), Op::Valuation(_, own) | Op::Phrase(own) if own == variable);
        let mut assumed = self.branch.bindings.iter().chain(self.branch.goal.facts.equations());
        let mut choices = examples(self.grammar(), sort);
        let Some((_, value)) = assumed.find(|(term, _)| is_about(term)) else {
            let numeral = self
                .model
                .iter()
                .find(|(term, _)| is_about(term))
                .map(|(_, n)| self.grammar().numeral(n.clone()));
            return numeral.or_else(|| choices.first().cloned());
        };
        let inner = value.as_injected().map_or(value, |(_, inner)| inner);
        match inner.op() {
            Op::Phrase(phrase) => Some(phrase.clone()),
            Op::Boolean(truth) => {
                Some(self.grammar().symbol(if *truth { "true" } else { "false" }))
            }
            Op::Element(_) => choices.pop(),
            _ => Some(self.grammar().numeral(self.integer(inner)?)),
        }
    }
}
