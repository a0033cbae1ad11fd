//! Solves the assumptions of a case in which a proof failed, for inputs that lie in it.

use lockstep_base::Limits;
use lockstep_base::integer::{Comparison, Int};
use lockstep_kernel::{Facts, comparison};
use lockstep_languages::stacks::Effect;
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_syntax::{Bindings, Grammar, Phrase, Sequence, Sort};
use lockstep_tactics::{Branch, example};

use super::subject::{Subject, metavariables};
use super::trials::{Trial, examples};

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
            let variable = self.grammar().standing_for(&name, sort);
            bindings.bind(name, self.binding(&variable, sort)?);
        }
        Some(Trial { inputs, bindings, context: None })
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
                    .find(|(known, _)| known == term)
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
            (Some((_, transform)), _) => Some(self.grammar().list(self.commands(transform)?)),
            // Nothing looked at this value, so it only has to differ from the others.
            (None, Op::Free(name)) if self.subjects[0].stacks().is_some() => {
                Some(self.grammar().numeral(
                    name.trim_start_matches(char::is_alphabetic).parse::<i32>().unwrap_or(0) + 10,
                ))
            }
            (None, _) => Some(self.grammar().numeral(self.integer(term)?)),
        }
    }

    /// Commands that do what the case assumes of a transform, on the stack that it is given.
    fn commands(&self, transform: &Term) -> Option<Vec<Phrase>> {
        let mut equations = self.branch.goal.facts.equations().iter();
        let Some((call, result)) = equations.find(|(call, _)| call.spine().0 == transform) else {
            let Op::Valuation(_, commands) = transform.op() else { return Some(Vec::new()) };
            let commands = commands.items().into_iter().flat_map(Sequence::iter);
            return Some(commands.filter(|command| !command.is_open()).cloned().collect());
        };
        let (depth, effect) = match (result.op(), result.as_injected()) {
            (Op::Bottom, _) => (0, Effect::Bottom),
            (_, Some((_, values))) if values.is_sequence() || values.is_open() => {
                let given = call.spine().1.first()?.as_injected()?.1.items();
                let tail = given.unknown().map_or(Some(Vec::new()), |tail| self.sequence(tail))?;
                (
                    given.len() + tail.len(),
                    Effect::Stack(self.sequence(values)?.into_iter().collect()),
                )
            }
            _ => (0, Effect::Error),
        };
        Some(self.subjects[0].stacks()?.having(self.grammar(), depth, &effect))
    }

    /// A phrase that means what the case assumes of a metavariable.
    fn binding(&self, variable: &Phrase, sort: Sort) -> Option<Phrase> {
        let is_about = |term: &Term| matches!(term.spine().0.op(), Op::Valuation(_, known) | Op::Phrase(known) if known == variable);
        let mut assumed = self.branch.bindings.iter().chain(self.branch.goal.facts.equations());
        let mut choices = examples(self.subjects, sort);
        let Some((term, value)) = assumed.find(|(term, _)| is_about(term)) else {
            let numeral = self
                .model
                .iter()
                .find(|(term, _)| is_about(term))
                .map(|(_, n)| self.grammar().numeral(n.clone()));
            return numeral.or_else(|| choices.first().cloned());
        };
        if sort.sequence && self.subjects[0].stacks().is_some() {
            return Some(Phrase::sequence(self.commands(term.spine().0)?.into_iter().collect()));
        }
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
