//! Comparing two programs, command sequences or expressions: the public face of an inquiry.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;

use super::concrete::Law;
use super::contextual::Contextual;
use super::inquiry::Inquiry;
use super::reading::{self, Text};
use super::subject::Subject;
use super::verdict::verdict;
use super::written::Proof;
use crate::input::Program;
use crate::run::{Language, Options};

/// One of the rewriter's moves takes about as long as this many transitions.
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
    Law(Box<Law>),
}

impl Search {
    /// Gives the verdict if there is one, and the work done, in transitions' worth.
    fn step(&mut self) -> (Option<Equivalence>, u64) {
        match self {
            Self::Contextual(search) => search.step(),
            Self::Law(law) => (Some(law.verdict()), 0),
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
        Self::of(reading::pair(left, right, options, second))
    }

    /// The same, where the right text comes with options of its own, as it does in a link. Its
    /// language and its definition are taken from those. Under two definitions, only whole
    /// programs can be compared.
    pub fn between(
        left: &str,
        right: &str,
        options: &Options,
        second: &Options,
    ) -> Result<Self, Diagnostic> {
        let mut texts = reading::pair(left, right, options, second.language);
        texts[1].1.definition.clone_from(&second.definition);
        Self::of(texts)
    }

    fn of(texts: [Text<'_>; 2]) -> Result<Self, Diagnostic> {
        let search = match Contextual::new(&texts) {
            _ if let Some(law) = Law::read(&texts)? => Search::Law(law.into()),
            Some(contextual) => Search::Contextual(contextual?.into()),
            None => {
                let subjects = <[Subject; 2]>::try_from(reading::read(&texts)?)
                    .map_err(|_| Diagnostic::new("expected two programs"))?;
                Search::Denotational(
                    Inquiry::new(comparable(subjects)?, Limits::COMPARISON_FUEL).into(),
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
fn comparable(mut subjects: [Subject; 2]) -> Result<[Subject; 2], Diagnostic> {
    if subjects[0].definition.takes_arguments() == subjects[1].definition.takes_arguments() {
        return Ok(subjects);
    }
    let side = usize::from(subjects[0].definition.takes_arguments());
    let without = &mut subjects[side];
    let language = lockstep_languages::of(&without.definition);
    let text = language.and_then(|language| language.taking_arguments(&without.phrase));
    let text = text.ok_or_else(|| {
        Diagnostic::new("one of the programs takes arguments, and the other cannot")
    })?;
    *without = Subject::of_program(&Program::read(&text, "", &Options::default())?);
    Ok(subjects)
}
