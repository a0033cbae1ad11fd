//! What two subjects are tried on: small inputs first, and at last whole programs at random.

use lockstep_base::Limits;
use lockstep_languages::LANGUAGES;
use lockstep_languages::stacks::{picks, small_numerals, words};
use lockstep_syntax::{Bindings, Bracket, Form, Phrase, Sort};

use super::generate::{Generator, HOLE};
use super::subject::{Subject, metavariables};

/// How many ways to fill the metavariables are tried first, and on how many stacks each.
const BINDINGS: usize = 25;
const STACKS_FOR_EACH: usize = 4;

#[derive(Clone, Default)]
pub(super) struct Trial {
    /// The arguments or, for commands without a context, the stack with its top first.
    pub inputs: Vec<Phrase>,
    pub bindings: Bindings,
    /// The program to put each subject in, where it is not the obvious one.
    pub context: Option<Phrase>,
}

pub(super) fn generator(subjects: &[Subject; 2]) -> Generator {
    Generator::new(
        &subjects[0].definition,
        subjects[0].sort,
        &[&subjects[1].phrase, &subjects[0].phrase],
    )
}

pub(super) fn small(subjects: &[Subject; 2]) -> Vec<Trial> {
    let (subject, grammar) = (&subjects[0], subjects[0].definition.grammar());
    let variables = metavariables(subjects);
    let choices: Vec<_> = variables.iter().map(|(_, sort)| examples(subjects, *sort)).collect();
    let bindings = |index: usize| {
        let mut bindings = Bindings::default();
        for (((name, _), choices), pick) in
            variables.iter().zip(&choices).zip(picks(index, variables.len(), 5))
        {
            choices
                .iter()
                .cycle()
                .nth(pick)
                .into_iter()
                .for_each(|phrase| bindings.bind(name.clone(), phrase.clone()));
        }
        bindings
    };
    let inputs = match subject.stacks() {
        Some(stacks) => stacks.small(grammar),
        None if subject.is_program() => arguments(subjects),
        None => vec![Vec::new()],
    };
    let mut trials = Vec::new();
    for (place, inputs) in inputs.into_iter().enumerate() {
        let ways = if place < STACKS_FOR_EACH && !variables.is_empty() {
            0..BINDINGS
        } else {
            place..place + 1
        };
        trials.extend(ways.map(|index| Trial {
            inputs: inputs.clone(),
            bindings: bindings(index),
            context: None,
        }));
    }
    trials
}

/// Small arguments, as many as the programs say that they take.
fn arguments(programs: &[Subject; 2]) -> Vec<Vec<Phrase>> {
    if !programs[0].definition.takes_arguments() {
        return vec![Vec::new()];
    }
    let declared = programs.iter().map(|program| declared_count(&program.phrase));
    let mut counts = declared.collect::<Option<Vec<_>>>().unwrap_or(vec![0, 1, 2, 3]);
    counts.dedup();
    counts.retain(|&count| count <= Limits::MADE_UP_INPUTS);
    counts
        .into_iter()
        .flat_map(|count| small_numerals(programs[0].definition.grammar(), count))
        .collect()
}

/// A numeral straight after a program's first word is taken for its number of arguments.
fn declared_count(program: &Phrase) -> Option<usize> {
    usize::try_from(program.item(1)?.numeral()?).ok()
}

/// The program with that numeral, if it has one, changed to suit the arguments.
pub(super) fn declaring(subject: &Subject, program: Phrase, arguments: usize) -> Phrase {
    let grammar = subject.definition.grammar();
    let has_count = program.item(1).is_some_and(|count| count.numeral().is_some());
    if !has_count || !subject.definition.takes_arguments() || subject.is_program() {
        return program;
    }
    let mut items: Vec<Phrase> =
        program.items().into_iter().flat_map(|items| items.iter().cloned()).collect();
    items[1] = grammar.numeral(arguments);
    super::generate::with_items(grammar, &program, items)
}

/// Some phrases of a domain. The last is an error, where a language knows of one.
pub(super) fn examples(subjects: &[Subject; 2], sort: Sort) -> Vec<Phrase> {
    let grammar = subjects[0].definition.grammar();
    let mut all = words(grammar, "0 1 2 -1 x y");
    all.extend(grammar.keywords().iter().map(|word| grammar.symbol(word)));
    all.extend(LANGUAGES.iter().flat_map(|language| language.errors(grammar)));
    all.retain(|phrase| phrase.is_in(sort.item()));
    if all.is_empty() {
        all.extend(generator(subjects).phrase(sort.item(), 0));
    }
    if !sort.sequence {
        return all;
    }
    let alone = all.into_iter().map(|item| vec![item]);
    [Vec::new()]
        .into_iter()
        .chain(alone)
        .map(|items| Phrase::sequence(items.into_iter().collect()))
        .collect()
}

/// A trial at random. They grow with `index`.
pub(super) fn random(
    subjects: &[Subject; 2],
    generator: &mut Generator,
    index: usize,
) -> Option<Trial> {
    let (subject, most) = (&subjects[0], 3 + 8 * index / Limits::RANDOM_TRIALS);
    let mut bindings = Bindings::default();
    for (name, sort) in metavariables(subjects) {
        let spare = generator.below(most);
        bindings.bind(name, generator.phrase(sort, spare)?);
    }
    let grammar = subject.definition.grammar();
    // One command before and one after make and take apart the values that numerals cannot be.
    if let Some(stacks) = subject.stacks().filter(|_| index.is_multiple_of(2)) {
        let stack: Vec<_> = (0..4).map(|_| grammar.numeral(generator.below(3))).collect();
        let [before, after] = [3, 2].map(|odds| {
            generator.phrase(subject.sort.item(), 1).filter(|_| generator.below(odds) > 0)
        });
        let commands: Vec<_> =
            before.into_iter().chain([grammar.variable(HOLE, subject.sort)]).chain(after).collect();
        return Some(Trial {
            inputs: Vec::new(),
            bindings,
            context: Some(stacks.program(grammar, &stack, &commands)),
        });
    }
    let takes_inputs = subject.definition.takes_arguments() && subject.stacks().is_none();
    let declared =
        declared_count(&subject.phrase).filter(|count| subject.is_program() && *count < 100);
    let count = if takes_inputs { declared.unwrap_or_else(|| generator.below(3)) } else { 0 };
    let inputs = (0..count).map(|_| grammar.numeral(generator.below(7) as i32 - 2)).collect();
    let spare = if subject.is_program() { 0 } else { generator.below(most + 1) };
    Some(Trial {
        inputs,
        bindings,
        context: Some(declaring(subject, generator.context(spare)?, count)),
    })
}

/// The trials that are simpler in one place.
pub(super) fn simpler(subjects: &[Subject; 2], generator: &Generator, trial: &Trial) -> Vec<Trial> {
    let (grammar, mut found) = (subjects[0].definition.grammar(), Vec::new());
    for (name, sort) in metavariables(subjects) {
        let Some(old) = trial.bindings.get(&name) else { continue };
        let mut candidates = examples(subjects, sort);
        let is_example = candidates.contains(old);
        candidates.retain(|example| example.size() < old.size());
        candidates.extend(generator.simpler(old).into_iter().filter(|_| !is_example));
        let is_sequence = |phrase: &Phrase| matches!(phrase.form(), Form::List(Bracket::None, _));
        for new in candidates
            .into_iter()
            .filter(|new| new.is_in(sort) && is_sequence(new) == sort.sequence)
        {
            let mut bindings = Bindings::default();
            for (other, phrase) in trial.bindings.iter() {
                bindings
                    .bind(other.clone(), if *other == name { new.clone() } else { phrase.clone() });
            }
            found.push(Trial { bindings, ..trial.clone() });
        }
    }
    let Some(context) = &trial.context else { return found };
    for new in generator.simpler(context) {
        let mut variables = Vec::new();
        new.variables(&mut variables);
        if new.is_in(grammar.program()) && variables.iter().any(|(name, _)| **name == *HOLE) {
            found.push(Trial { context: Some(new), ..trial.clone() });
        }
    }
    if let Some((_, fewer)) = trial.inputs.split_last() {
        let context = Some(declaring(&subjects[0], context.clone(), fewer.len()));
        found.push(Trial { inputs: fewer.to_vec(), context, ..trial.clone() });
    }
    for (at, input) in trial.inputs.iter().enumerate() {
        for new in generator.simpler(input).into_iter().filter(Phrase::is_integer) {
            let mut trial = trial.clone();
            trial.inputs[at] = new;
            found.push(trial);
        }
    }
    found
}
