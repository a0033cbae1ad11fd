//! Runs a trial. It refutes an equality only if two whole programs then end differently.

use lockstep_base::outcome::Outcome;
use lockstep_languages::stacks::{ByMeaning, Effect};
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::evaluate;
use lockstep_meta::metalanguage::Term;
use lockstep_rules::{End, Halt, Trace};
use lockstep_syntax::{Bindings, Phrase, Sequence};

use super::generate::{Generator, HOLE};
use super::subject::Subject;
use super::trials::{Trial, declaring};
use crate::run::{Options, Run, Semantics, outcome_of};

/// Two whole programs that were run on the same arguments and ended differently.
pub(super) struct Refutation {
    pub trial: Trial,
    /// The program with a hole that both were made from.
    pub context: Phrase,
    /// For commands, the stack that they start from and the commands that follow them, if those are known.
    pub stack: Option<Vec<Phrase>>,
    pub observer: Option<Vec<Phrase>>,
    pub programs: [Phrase; 2],
    pub arguments: Vec<Phrase>,
    pub outcomes: [Outcome; 2],
    /// Whether the two are equal in every case but those where a transform on the stack gives ⊥.
    pub only_by_bottom: bool,
}

pub(super) fn refute(
    subjects: &[Subject; 2],
    generator: &mut Generator,
    trial: &Trial,
    max_steps: u64,
    by_meaning: ByMeaning<'_>,
) -> Option<Refutation> {
    let subjects = subjects.each_ref().map(|subject| subject.instance(&trial.bindings));
    let (subject, grammar) = (&subjects[0], subjects[0].definition.grammar());
    let hole = grammar.variable(HOLE, subject.sort);
    let run = |context: Phrase, arguments: &[Phrase], max_steps: u64| {
        let programs = subjects.each_ref().map(|subject| {
            let mut filling = Bindings::default();
            filling.bind(HOLE.into(), subject.phrase.clone());
            subject.definition.grammar().instantiate(&context, &filling)
        });
        let run = |side: usize| {
            outcome(&subjects[side].definition, &programs[side], arguments, max_steps)
        };
        let outcomes = [run(0)?, run(1)?];
        (outcomes[0].brief() != outcomes[1].brief()).then(|| Refutation {
            trial: trial.clone(),
            stack: subject.stacks().and_then(|stacks| stacks.stack_before(&context, &hole)),
            context,
            observer: None,
            programs,
            arguments: arguments.to_vec(),
            outcomes,
            only_by_bottom: false,
        })
    };
    let stacks = match (&trial.context, subject.stacks()) {
        (Some(context), _) => return run(context.clone(), &trial.inputs, max_steps),
        (None, None) => {
            let context = declaring(subject, generator.context(0)?, trial.inputs.len());
            return run(context, &trial.inputs, 2 * max_steps);
        }
        (None, Some(stacks)) => stacks,
    };
    let [first, second] =
        subjects.each_ref().map(|subject| effect(subject, &trial.inputs, max_steps));
    let mut observers = Vec::from_iter(
        first.zip(second).and_then(|(a, b)| stacks.observer(grammar, [&a, &b], by_meaning)),
    );
    // A user's SOS may be missing or unsound, so there the usual observers are tried as well.
    if subject.definition.builtin_name().is_none() {
        observers.extend(stacks.usual_observers(grammar));
    }
    observers.into_iter().find_map(|after| {
        let context =
            stacks.program(grammar, &trial.inputs, &[std::slice::from_ref(&hole), &after].concat());
        let refutation = run(context, &[], 2 * max_steps + after.len() as u64)?;
        Some(Refutation { observer: Some(after), ..refutation })
    })
}

/// Runs commands on a stack by the SOS. There is no effect to give if the budget runs out.
pub(super) fn effect(subject: &Subject, stack: &[Phrase], max_steps: u64) -> Option<Effect> {
    let (stacks, grammar) = (subject.stacks()?, subject.definition.grammar());
    let commands: Vec<Phrase> = subject.phrase.items()?.iter().cloned().collect();
    let program =
        Some(stacks.program(grammar, stack, &commands)).filter(|program| !program.is_open())?;
    let machine = crate::operational::start(&subject.definition, &program, &Sequence::default())?;
    let mut trace = Trace::new(machine, max_steps + stack.len() as u64);
    trace.advance(20 * max_steps + stack.len() as u64);
    match trace.end()? {
        End::Repeats(_) => Some(Effect::Bottom),
        End::Halted(Halt::Budget(_)) => None,
        End::Halted(_) => stacks.effect(&trace.last().configuration()),
    }
}

/// How a program ends, unless a budget ends it. A user's SOS may be unsound, so there the meaning is what counts.
fn outcome(
    definition: &Definition,
    program: &Phrase,
    arguments: &[Phrase],
    max_steps: u64,
) -> Option<Outcome> {
    let grammar = definition.grammar();
    if program.is_open() || !program.is_in(grammar.program()) {
        return None;
    }
    let by_the_sos = || {
        // The arguments may have been made in the other program's grammar.
        let arguments = arguments
            .iter()
            .filter_map(|argument| Some(grammar.numeral(argument.numeral()?.clone())));
        let options =
            Options { semantics: Semantics::Operational, max_steps, ..Options::default() };
        definition.sos()?;
        let mut run =
            Run::start(definition.clone(), program.clone(), arguments.collect(), &options);
        (0..4).any(|_| run.advance(20 * max_steps)).then(|| run.finish().outcome.clone())
    };
    if definition.builtin_name().is_some() {
        return by_the_sos().filter(|outcome| !matches!(outcome, Outcome::Limit(_)));
    }
    let integers = arguments.iter().filter_map(Term::of_integer).collect();
    let meaning = definition.meaning(program, Term::sequence(integers, None));
    match outcome_of(definition, &evaluate(definition, &meaning, 50 * max_steps)) {
        // The evaluator cannot tell a loop from a long computation, but a configuration that repeats can.
        Outcome::Limit(_) => by_the_sos().filter(|outcome| matches!(outcome, Outcome::Diverges(_))),
        outcome => Some(outcome),
    }
}
