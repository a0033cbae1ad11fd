//! The comparison that follows a link. It waits for a pause in the typing, and then works in slices.

use super::AGAINST;
use crate::glue;
use lockstep_core::{
    Comparison, Definition, Diagnostic, Equivalence, Language, Link, Meaning, Options,
};
use std::rc::Rc;
use yew::Callback;

/// The link's field for the second text's language, where it is not that of the first.
const AGAINST_LANGUAGE: &str = "against-lang";
const PAUSE_MS: u32 = 150;
const SLICE_MS: f64 = 8.0;
/// The work between two looks at the clock.
const WORK: u64 = 2_000;

#[derive(Clone, Default, PartialEq)]
struct Question {
    texts: [String; 2],
    options: Options,
    second: Option<Language>,
}

enum Stage {
    Waiting,
    Comparing(Comparison),
    /// There is a verdict, and the closed forms are still to be worked out.
    Explaining,
    Done,
}

pub struct Search {
    question: Option<Question>,
    stage: Stage,
    /// Counts the questions, so that an earlier one's timer is ignored.
    round: u32,
    slice: Callback<u32>,
    /// The last verdict, which may be on earlier texts.
    pub verdict: Option<Rc<Equivalence>>,
    pub meanings: Vec<Meaning>,
    /// Those that the names in the verdict and the meanings come from.
    pub definitions: Vec<Definition>,
    pub error: Option<Diagnostic>,
}

impl Search {
    pub fn new(slice: Callback<u32>) -> Self {
        Self {
            question: None,
            stage: Stage::Done,
            round: 0,
            slice,
            verdict: None,
            meanings: Vec::new(),
            definitions: Vec::new(),
            error: None,
        }
    }

    pub fn lacks_text(link: &Link) -> bool {
        link.program.trim().is_empty() || link.get(AGAINST).unwrap_or_default().trim().is_empty()
    }

    pub fn is_running(&self) -> bool {
        matches!(self.stage, Stage::Waiting | Stage::Comparing(_))
    }

    /// Whether the verdict is on the texts as they stand.
    pub fn is_current(&self) -> bool {
        !self.is_running() && self.error.is_none()
    }

    pub fn follow(&mut self, link: &Link) {
        let texts = [link.program.clone(), link.get(AGAINST).unwrap_or_default().to_owned()];
        let question = Some(Question {
            texts,
            options: link.options.clone(),
            second: link.get(AGAINST_LANGUAGE).and_then(Language::from_id),
        });
        if self.question != question {
            let pause = if self.question.is_none() { 0 } else { PAUSE_MS };
            (self.question, self.error, self.round) = (question, None, self.round + 1);
            self.stage = if Self::lacks_text(link) { Stage::Done } else { Stage::Waiting };
            self.book(pause);
        }
    }

    fn used(&self, options: &Options) -> Vec<Definition> {
        if let Some(own) = &options.definition {
            return Definition::read(own).into_iter().collect();
        }
        let mut names: Vec<String> = match self.verdict.as_deref() {
            Some(Equivalence::Equal(proof, _)) => {
                proof.definition().split(" and ").map(String::from).collect()
            }
            _ => self.meanings.iter().map(Meaning::definition).collect(),
        };
        names.dedup();
        let of_language = |language| Definition::builtin(language, options);
        let named =
            |name: &String| Definition::named(name).or(Language::from_id(name).map(of_language));
        names.iter().filter_map(named).collect()
    }

    fn book(&self, delay: u32) {
        let (slice, round) = (self.slice.clone(), self.round);
        glue::later(delay, move || slice.emit(round));
    }

    /// Does a slice, and says whether there is something new to show.
    pub fn work(&mut self, round: u32) -> bool {
        let Some(Question { texts, options, second }) =
            self.question.as_ref().filter(|_| round == self.round)
        else {
            return false;
        };
        match &mut self.stage {
            Stage::Waiting => match Comparison::new(&texts[0], &texts[1], options, *second) {
                Ok(comparison) => self.stage = Stage::Comparing(comparison),
                Err(error) => (self.stage, self.error) = (Stage::Done, Some(error)),
            },
            Stage::Comparing(comparison) => {
                let start = glue::now();
                while comparison.advance(WORK).is_none() && glue::now() - start < SLICE_MS {}
                if let Some(verdict) = comparison.verdict() {
                    (self.verdict, self.meanings) = (Some(verdict.clone().into()), Vec::new());
                    self.stage = Stage::Explaining;
                }
            }
            Stage::Explaining => {
                self.meanings = Meaning::of_both(&texts[0], &texts[1], options, *second);
                self.definitions = self.used(options);
                self.stage = Stage::Done;
            }
            Stage::Done => return false,
        }
        self.book(0);
        !self.is_running()
    }
}
