//! Comparing two programs, command sequences or expressions: the public face of an inquiry.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::Phrase;

use super::contextual::Contextual;
use super::inquiry::{Finding, Inquiry, Refutation, around};
use super::observer;
use super::subject::{self, Kind, Subject};
use super::written::Proof;
use crate::definition::BuiltIn;
use crate::input::Program;
use crate::run::{Language, Options};

/// One of those takes about as long as this many transitions.
const WORK_PER_MOVE: u64 = 30;

/// The verdict on two phrases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Equivalence {
    /// They have the same meaning. The sentence says what follows from that.
    Equal(Proof, String),
    /// They have not.
    Different(Box<Counterexample>),
    /// Neither was established. The sentence says what was tried.
    Unknown(String),
}

/// Where two phrases differ. It has been run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The arguments, for programs and expressions.
    pub arguments: Option<Vec<String>>,
    /// The stack with its top first, for command sequences.
    pub stack: Option<Vec<String>>,
    /// The phrase that stands for each metavariable, for expressions.
    pub bindings: Option<Vec<(String, String)>>,
    /// For parts of programs, a whole program with a hole `□` whose result depends on which of them fills it.
    pub context: Option<String>,
    /// The integers that `read` receives, for the languages that have it.
    pub input: Option<Vec<String>>,
    /// The two runs.
    pub runs: [Exhibit; 2],
    /// The difference in a sentence or two, with `backticks` around code.
    pub explanation: String,
}

/// One of the two runs of a counterexample.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Exhibit {
    /// The whole program.
    pub program: String,
    /// Its arguments, as they would be typed.
    pub arguments: String,
    /// Its language, unless that is a user's own.
    pub language: Option<Language>,
    /// How it ends: the answer, `error` or `diverges`; or, in the term model, its events with spaces between.
    pub result: String,
}

/// The search for a verdict on two phrases, which can be run a slice at a time.
///
/// ```
/// use lockstep_core::{Comparison, Equivalence, Options};
///
/// let options = Options::default();
/// let mut comparison = Comparison::new("1 add 2 add", "3 add", &options, None)?;
/// assert!(matches!(comparison.finish(), Equivalence::Equal(..)));
///
/// let mut comparison = Comparison::new("(el 1 (if (= (arg 1) 90210) 1 0))", "(el 1 0)", &options, None)?;
/// let Equivalence::Different(counterexample) = comparison.finish() else { panic!() };
/// assert_eq!(counterexample.runs[0].arguments, "90210");
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Comparison {
    /// None once there is a verdict.
    search: Option<Search>,
    verdict: Equivalence,
}

enum Search {
    Denotational(Box<Inquiry>),
    Contextual(Box<Contextual>),
}

impl Search {
    /// Gives the verdict if there is one, and the work done, in transitions' worth.
    fn step(&mut self) -> (Option<Equivalence>, u64) {
        match self {
            Self::Contextual(search) => search.step(),
            Self::Denotational(inquiry) => {
                let (finding, moves) = inquiry.step();
                let found = finding.map(|finding| verdict(&inquiry.subjects, finding));
                (found, moves.saturating_mul(WORK_PER_MOVE))
            }
        }
    }
}

impl Comparison {
    /// Reads the two texts. `second` is the language of the right one, where it differs from that in the options.
    pub fn new(
        left: &str,
        right: &str,
        options: &Options,
        second: Option<Language>,
    ) -> Result<Self, Diagnostic> {
        let texts = subject::pair(left, right, options, second);
        let search = match Contextual::new(&texts) {
            Some(contextual) => Search::Contextual(contextual?.into()),
            None => {
                let subjects = <[Subject; 2]>::try_from(subject::read(&texts)?)
                    .map_err(|_| Diagnostic::new("expected two programs"))?;
                Search::Denotational(
                    Inquiry::new(comparable(subjects, options), Limits::COMPARISON_FUEL).into(),
                )
            }
        };
        Ok(Self { search: Some(search), verdict: Equivalence::Unknown(String::new()) })
    }

    /// Does about `work` transitions' worth, and gives the verdict once there is one.
    pub fn advance(&mut self, work: u64) -> Option<&Equivalence> {
        let mut done = 0;
        while let Some(search) = &mut self.search
            && done <= work
        {
            let (verdict, spent) = search.step();
            done += spent.max(WORK_PER_MOVE);
            if let Some(verdict) = verdict {
                (self.verdict, self.search) = (verdict, None);
            }
        }
        self.verdict()
    }

    /// The verdict, if the search has ended.
    pub fn verdict(&self) -> Option<&Equivalence> {
        self.search.is_none().then_some(&self.verdict)
    }

    /// Searches until there is a verdict. The budget makes sure that there will be.
    pub fn finish(&mut self) -> &Equivalence {
        while self.advance(u64::MAX).is_none() {}
        &self.verdict
    }
}

/// An ELMM program beside one that takes arguments is compared as the ELM program of none.
fn comparable(subjects: [Subject; 2], options: &Options) -> [Subject; 2] {
    let mixed =
        subjects[0].definition.takes_arguments() != subjects[1].definition.takes_arguments();
    subjects.map(|subject| {
        let body =
            subject.phrase.item(1).filter(|_| mixed && !subject.definition.takes_arguments());
        let program =
            body.and_then(|body| Program::read(&format!("(elm 0 {body})"), "", options).ok());
        program.map_or(subject, |program| Subject::of_program(&program))
    })
}

fn verdict(subjects: &[Subject; 2], finding: Finding) -> Equivalence {
    let builtin = subjects[0].definition.language().is_some();
    match finding {
        Finding::Equal(proof) => Equivalence::Equal(
            proof,
            match (builtin, subjects[0].kind) {
                (true, Kind::Program) => "They have the same meaning, so by adequacy they are interchangeable: on any arguments, they end alike.",
                (true, Kind::Commands) => "They denote the same stack transform, so by adequacy they are interchangeable in every program.",
                (true, Kind::Expression) => "They have the same meaning, so by adequacy they are interchangeable in every program.",
                (false, _) => "They have the same meaning under this definition. If it is sound, then by adequacy they are interchangeable in every program.",
            }
            .into(),
        ),
        Finding::Different(refutation) => Equivalence::Different(counterexample(subjects, &refutation).into()),
        Finding::Unknown(reason) => Equivalence::Unknown(reason),
    }
}

fn counterexample(subjects: &[Subject; 2], refutation: &Refutation) -> Counterexample {
    let Refutation { trial, programs, outcomes, .. } = refutation;
    let texts = |phrases: &[Phrase]| phrases.iter().map(Phrase::to_string).collect::<Vec<_>>();
    let quoted = |text: &str| format!("`{}`", lockstep_base::diagnostic::excerpt(text));
    let (subject, inputs) = (&subjects[0], texts(&trial.inputs));
    let hole = subject.definition.grammar().symbol("□");
    let runs = [0, 1].map(|side| Exhibit {
        program: programs[side].to_string(),
        arguments: texts(&refutation.arguments).join(" "),
        language: subjects[side].definition.language(),
        result: outcomes[side].brief().to_owned(),
    });
    let [first, second] = runs.each_ref().map(|run| match run.result.as_str() {
        "error" => "ends in an error".to_owned(),
        "diverges" => "runs for ever".to_owned(),
        answer => format!("gives {}", lockstep_base::diagnostic::excerpt(answer)),
    });
    let (ends, listed) = (
        format!("the first {first} and the second {second}"),
        quoted(&format!("[{}]", inputs.join(", "))),
    );
    let mut example = Counterexample { runs, ..Counterexample::default() };
    example.explanation = match subject.kind {
        Kind::Program => format!("On the arguments {listed}, {ends}."),
        Kind::Expression => {
            let bindings: Vec<_> = trial
                .bindings
                .iter()
                .map(|(name, phrase)| (name.to_string(), phrase.to_string()))
                .collect();
            let mut given: Vec<_> = bindings
                .iter()
                .map(|(name, phrase)| format!("{} for {name}", quoted(phrase)))
                .collect();
            given.extend(
                (!inputs.is_empty() || given.is_empty()).then(|| format!("the arguments {listed}")),
            );
            (example.bindings, example.context) =
                (Some(bindings), Some(around(subject, hole, inputs.len()).to_string()));
            format!("With {}, {ends}.", lockstep_base::diagnostic::listed(&given, "and"))
        }
        Kind::Commands => {
            let [a, b] = subjects.each_ref().map(|own| {
                quoted(
                    &observer::effect(own, &trial.inputs, 200_000)
                        .map(|effect| effect.to_string())
                        .unwrap_or_default(),
                )
            });
            let context = observer::program(subject, &trial.inputs, &[hole], &refutation.observer)
                .to_string();
            let builtin = subject.definition.language().is_some();
            let mut text = match builtin {
                true => format!(
                    "On the stack {listed}, the first gives {a} and the second {b}. So in {}, {ends}.",
                    quoted(&context)
                ),
                false => {
                    format!("They differ on the stack {listed}: in {}, {ends}.", quoted(&context))
                }
            };
            if refutation.only_by_bottom
                && builtin
                && !subjects.iter().any(|own| mentions_dup(&own.phrase))
            {
                text += " They differ only where the stack holds a transform that gives ⊥. No program without `dup` can make one, \
                    so none tells them apart: PostFix's semantics is not fully abstract.";
            }
            example.context = Some(context);
            text
        }
    };
    *if subject.kind == Kind::Commands { &mut example.stack } else { &mut example.arguments } =
        Some(inputs);
    example
}

fn mentions_dup(phrase: &Phrase) -> bool {
    phrase.symbol() == Some("dup")
        || phrase
            .items()
            .is_some_and(|items| lockstep_base::budget::deep(|| items.iter().any(mentions_dup)))
}
