//! Fresh programs from a seed. Candidates are drawn until one runs as its topic needs.

mod courses;
mod named;
mod patterns;
mod random;

pub(super) use random::{Random, random_phrase};

use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_base::outcome::Outcome;
use lockstep_languages::exercises::Recipe;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::evaluate;
use lockstep_rules::Halt;
use lockstep_syntax::{Form, Phrase, Sequence};

use super::reading;
use crate::definition::BuiltIn;
use crate::input::Program;
use crate::operational::{self};
use crate::run::{Options, outcome_of};

const MAX_CANDIDATES: usize = 400;
const MAX_TRANSITIONS: usize = 40;
/// The arithmetic should be no obstacle.
const MAX_MAGNITUDE: i32 = 200;

/// What the programs of a series are about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// PostFix's `pop` and `swap`.
    #[default]
    Stack,
    /// PostFix's arithmetic and comparisons.
    Arithmetic,
    /// PostFix's `nget`.
    Nget,
    /// PostFix's `sel`.
    Sel,
    /// PostFix's command sequences and `exec`.
    Exec,
    /// PostFix programs that get stuck.
    Stuck,
    /// ELMM's arithmetic.
    Expressions,
    /// ELM's `arg`.
    Arguments,
    /// EL's `if`, `and` and `or`.
    Conditions,
    /// EL programs that end in an error.
    Errors,
    /// The grammar of the user's own definition.
    Own,
    /// IMP's small steps, without loops.
    ImpCommands,
    /// IMP's small steps through a loop.
    ImpLoops,
    /// IMP's big-step derivations.
    ImpBigStep,
    /// β-reduction in normal order.
    NormalOrder,
    /// β-reduction by value.
    CallByValue,
    /// β-reductions that must rename a bound variable.
    Capture,
    /// The small steps of the simply typed lambda calculus.
    StlcSteps,
    /// Its typing derivations.
    StlcTyping,
    /// Its terms that have no type.
    TypeErrors,
    /// ML's big-step derivations with functions.
    MlClosures,
    /// ML's big-step derivations with `match`.
    MlLists,
    /// ML's typing derivations.
    MlTyping,
}

const TOPICS: [(Topic, &str, &str); 23] = [
    (Topic::Stack, "stack", "PostFix: pop and swap"),
    (Topic::Arithmetic, "arithmetic", "PostFix: arithmetic"),
    (Topic::Nget, "nget", "PostFix: nget"),
    (Topic::Sel, "sel", "PostFix: sel"),
    (Topic::Exec, "exec", "PostFix: sequences and exec"),
    (Topic::Stuck, "stuck", "PostFix: getting stuck"),
    (Topic::Expressions, "expressions", "ELMM: arithmetic"),
    (Topic::Arguments, "arguments", "ELM: arguments"),
    (Topic::Conditions, "conditions", "EL: conditions"),
    (Topic::Errors, "errors", "EL: errors"),
    (Topic::Own, "own", "Your own definition"),
    (Topic::ImpCommands, "imp-commands", "IMP: assignments and tests"),
    (Topic::ImpLoops, "imp-loops", "IMP: loops"),
    (Topic::ImpBigStep, "imp-big-step", "IMP: big steps"),
    (Topic::NormalOrder, "normal-order", "Lambda calculus: normal order"),
    (Topic::CallByValue, "call-by-value", "Lambda calculus: call by value"),
    (Topic::Capture, "capture", "Lambda calculus: avoiding capture"),
    (Topic::StlcSteps, "stlc-steps", "Typed lambda calculus: small steps"),
    (Topic::StlcTyping, "stlc-typing", "Typed lambda calculus: typing"),
    (Topic::TypeErrors, "type-errors", "Typed lambda calculus: type errors"),
    (Topic::MlClosures, "ml-closures", "ML: environments and closures"),
    (Topic::MlLists, "ml-lists", "ML: lists"),
    (Topic::MlTyping, "ml-typing", "ML: typing"),
];

impl Topic {
    /// Every topic.
    pub const ALL: &[Self] = &[
        Self::Stack,
        Self::Arithmetic,
        Self::Nget,
        Self::Sel,
        Self::Exec,
        Self::Stuck,
        Self::Expressions,
        Self::Arguments,
        Self::Conditions,
        Self::Errors,
        Self::ImpCommands,
        Self::ImpLoops,
        Self::ImpBigStep,
        Self::NormalOrder,
        Self::CallByValue,
        Self::Capture,
        Self::StlcSteps,
        Self::StlcTyping,
        Self::TypeErrors,
        Self::MlClosures,
        Self::MlLists,
        Self::MlTyping,
        Self::Own,
    ];

    /// The word for it in `--topic` and in links.
    pub fn id(self) -> &'static str {
        TOPICS[self as usize].1
    }

    /// Its name in a menu.
    pub fn name(self) -> &'static str {
        TOPICS[self as usize].2
    }
}

/// How long the programs of a series are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Difficulty {
    /// A few transitions.
    #[default]
    Easy,
    /// The topic among other things.
    Medium,
    /// The topic more than once, or nested.
    Hard,
}

impl Difficulty {
    /// Every level, easiest first.
    pub const ALL: &[Self] = &[Self::Easy, Self::Medium, Self::Hard];

    /// The word for it in `--difficulty` and in links.
    pub fn id(self) -> &'static str {
        ["easy", "medium", "hard"][self as usize]
    }
}

/// An endless series of programs, the same on every platform and in every release. Start from [`Series::default`].
///
/// ```
/// use lockstep_core::Options;
/// use lockstep_core::practice::{Series, Topic};
///
/// let mut series = Series::default();
/// (series.topic, series.seed) = (Topic::Exec, "week 3".into());
/// assert!(series.program(1, &Options::default())?.text().contains("exec"));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Series {
    /// What the programs are about.
    pub topic: Topic,
    /// How long they are.
    pub difficulty: Difficulty,
    /// Any text.
    pub seed: String,
    /// In format 2, a rule that each run must use, or nothing.
    pub rule: String,
}

impl Series {
    /// The program with this number, counting from 1. The options choose the style of its definition, or give the
    /// user's own for [`Topic::Own`].
    pub fn program(&self, number: usize, options: &Options) -> Result<Program, Diagnostic> {
        let (topic, level) = (self.topic.id(), self.difficulty as usize);
        let mut random = Random::of_text(&format!("{topic} {level} {number} {}", self.seed.trim()));
        let mut options = Options { restricted: false, ..options.clone() };
        if let Some(program) = courses::program(self, &options, &mut random)? {
            return Ok(program);
        }
        let found = match Recipe::of(topic) {
            Some(recipe) => {
                options.definition = None;
                from_recipe(recipe, level, &mut random)
            }
            None => {
                let text = options.definition.as_deref().ok_or_else(|| {
                    Diagnostic::new("the topic `own` needs a definition of your own")
                })?;
                from_grammar(&Definition::from_text(text)?, level, &mut random)
            }
        };
        let (program, arguments) = found.ok_or_else(|| {
            Diagnostic::new("no short program of this definition was found that runs to an end")
                .with_help("write one, and set it as the exercise")
                .within(Origin::Definition)
        })?;
        Program::read(&program.to_string(), &Phrase::sequence(arguments).to_string(), &options)
    }
}

/// Distinct, so that their order shows.
fn arguments(definition: &Definition, count: usize, random: &mut Random) -> Sequence {
    let mut digits: Vec<usize> = (1..=9).collect();
    (0..count)
        .map(|_| definition.grammar().numeral(digits.remove(random.below(digits.len()))))
        .collect()
}

fn from_recipe(recipe: &Recipe, level: usize, random: &mut Random) -> Option<(Phrase, Sequence)> {
    let definition = Definition::named(recipe.definition)?;
    let count = if recipe.arguments == 0 { String::new() } else { recipe.arguments.to_string() };
    (0..MAX_CANDIDATES).find_map(|_| {
        let body = recipe.body(level, &mut |count| random.below(count));
        let program =
            reading::phrase(&definition, &format!("({} {count} {body})", recipe.definition))
                .ok()?;
        let arguments = arguments(&definition, recipe.arguments, random);
        let (_, stuck) = trial(&definition, &program, &arguments)?;
        (stuck == recipe.ends_stuck).then_some((program, arguments))
    })
}

/// The first candidate of about the right length that gives an answer, or else the nearest to that.
fn from_grammar(
    definition: &Definition,
    level: usize,
    random: &mut Random,
) -> Option<(Phrase, Sequence)> {
    let (grammar, wanted) = (definition.grammar(), [3, 6, 10][level]);
    let mut best: Option<(usize, Phrase, Sequence)> = None;
    for _ in 0..MAX_CANDIDATES {
        let depth = (2 + level + random.below(2)) as i32;
        let Some(mut program) = random_phrase(grammar, grammar.program(), depth, random) else {
            continue;
        };
        let count = if definition.takes_arguments() { 1 + random.below(3) } else { 0 };
        // By the chapter's convention, a numeral after the program's keyword counts its arguments.
        if count > 0 && program.item(1).is_some_and(|n| n.numeral().is_some()) {
            let counted =
                grammar.phrase(program.with_item(1, grammar.numeral(count)).form().clone(), None);
            program = if counted.is_in(grammar.program()) { counted } else { program };
        }
        let arguments = arguments(definition, count, random);
        let Some((steps, stuck)) = trial(definition, &program, &arguments) else { continue };
        let distance = steps.abs_diff(wanted) + usize::from(stuck) * wanted;
        if best.as_ref().is_none_or(|(least, ..)| distance < *least) {
            best = Some((distance, program, arguments));
        }
        if distance <= 1 {
            break;
        }
    }
    best.map(|(_, program, arguments)| (program, arguments))
}

/// How many transitions a program makes and whether it ends in an error, unless it is unfit for working by hand.
/// Without SOS rules, its size stands in for the transitions.
fn trial(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Option<(usize, bool)> {
    let Some(mut machine) = operational::start(definition, program, arguments) else {
        let (phrase, arguments, options) = (program.clone(), arguments.clone(), Options::default());
        let whole = Program::from_phrase(definition.clone(), phrase, arguments, &options);
        let size = program.size() as usize / 3;
        return match outcome_of(
            definition,
            &evaluate(definition, &super::predict::meaning(&whole), 20_000),
        ) {
            Outcome::Answer(answer) if answer.len() < 40 => Some((size, false)),
            Outcome::Error(_) => Some((size, true)),
            _ => None,
        };
    };
    for steps in 0..MAX_TRANSITIONS {
        match machine.step() {
            Ok(_) if is_small(&machine.configuration()) => {}
            Err(Halt::Final) => return Some((steps, false)),
            Err(Halt::Stuck) => return Some((steps, true)),
            _ => break,
        }
    }
    None
}

fn is_small(phrase: &Phrase) -> bool {
    match phrase.form() {
        Form::Numeral(n) => {
            i32::try_from(n).is_ok_and(|n| (-MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&n))
        }
        Form::List(_, items) => phrase.size() < 200 && items.iter().all(is_small),
        _ => true,
    }
}
