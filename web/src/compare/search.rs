//! The Compare tab's request, and the comparison that a worker keeps for it.

use super::AGAINST;
use super::evidence::{self, Evidence};
use crate::engine::{Named, Problem, Request, Turn, Worker, kept};
use crate::parts::editor::Vocabulary;
use lockstep_core::{
    Comparison, Definition, Diagnostic, Equivalence, Export, Language, Link, Meaning, Options,
};
use serde::{Deserialize, Serialize};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The link's field for the second text's language, where it is not that of the first.
const AGAINST_LANGUAGE: &str = "against-lang";
/// The work between two looks at the clock.
const WORK: u64 = 2_000;

#[derive(Clone, PartialEq)]
pub struct Question {
    texts: [String; 2],
    options: Options,
    second: Option<Language>,
}

struct Search {
    comparison: RefCell<Result<Comparison, Diagnostic>>,
    meanings: OnceCell<Vec<Meaning>>,
}

impl Question {
    pub fn of(link: &Link) -> Self {
        let mut options = link.options.clone();
        options.for_all.retain(|word| !word.is_empty());
        options.hints.retain(|hint| !hint.trim().is_empty());
        Self {
            texts: [link.program.clone(), link.get(AGAINST).unwrap_or_default().to_owned()],
            options,
            second: link.get(AGAINST_LANGUAGE).and_then(Language::from_id),
        }
    }

    pub fn lacks_text(&self) -> bool {
        self.texts.iter().any(|text| text.trim().is_empty())
    }

    fn search(&self) -> Rc<Search> {
        let [first, second] = &self.texts;
        kept(self, || Search {
            comparison: RefCell::new(Comparison::new(first, second, &self.options, self.second)),
            meanings: OnceCell::new(),
        })
    }

    /// The definitions that the names in the verdict and the meanings come from.
    fn definitions(&self, verdict: &Equivalence, meanings: &[Meaning]) -> Vec<Named> {
        if let Some(text) = &self.options.definition {
            return vec![Named::Text(text.as_str().into())];
        }
        let mut names: Vec<String> = match verdict {
            Equivalence::Equal(proof, _) => {
                proof.definition().split(" and ").map(String::from).collect()
            }
            _ => meanings.iter().map(Meaning::definition).collect(),
        };
        names.dedup();
        names.into_iter().map(Named::BuiltIn).filter(|named| named.open().is_some()).collect()
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Compare {
    pub link: Rc<Link>,
    /// In pixels.
    pub window_width: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Compared {
    pub vocabulary: Rc<Vocabulary>,
    pub error: Option<Problem>,
    pub found: Option<Rc<Found>>,
}

#[derive(Serialize, Deserialize)]
pub struct Found {
    /// "Equal", "Different" or "Unknown".
    pub word: String,
    pub reason: String,
    pub evidence: Evidence,
    pub definitions: Vec<Named>,
}

impl Request for Compare {
    type Answer = Compared;

    const PAUSE_MS: u32 = 150;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn continues(&self, earlier: &Self) -> bool {
        Question::of(&self.link) == Question::of(&earlier.link)
    }

    fn answer(&self, turn: &mut Turn) -> Compared {
        let (error, found) = match self.find(turn) {
            Ok(found) => (None, found.map(Rc::new)),
            Err(error) => (Some(error), None),
        };
        let in_use = crate::course::definition_of(&self.link);
        Compared { vocabulary: kept(&in_use, || vocabulary(in_use.as_ref())), error, found }
    }
}

impl Compare {
    fn find(&self, turn: &mut Turn) -> Result<Option<Found>, Problem> {
        let question = Question::of(&self.link);
        if question.lacks_text() {
            return Ok(None);
        }
        let search = question.search();
        let mut comparison = search.comparison.borrow_mut();
        let comparison = comparison.as_mut().map_err(|error| Problem::from(&*error))?;
        let had_verdict = comparison.verdict().is_some();
        turn.work(|| comparison.advance(WORK).is_some());
        let Some(verdict) = comparison.verdict() else { return Ok(None) };
        // The verdict is shown first, since the closed forms may take longer than it did.
        let Question { texts: [first, second], options, second: language } = &question;
        let meanings: &[Meaning] = match had_verdict {
            true => {
                search.meanings.get_or_init(|| Meaning::of_both(first, second, options, *language))
            }
            false => {
                turn.again();
                &[]
            }
        };
        let (word, reason) = match verdict {
            Equivalence::Equal(_, consequence) => ("Equal", consequence.clone()),
            Equivalence::Different(example) => ("Different", example.explanation.clone()),
            Equivalence::Unknown(reason) => ("Unknown", reason.clone()),
            _ => ("Unknown", String::new()),
        };
        Ok(Some(Found {
            word: word.into(),
            reason,
            evidence: Evidence::of(self, verdict, meanings),
            definitions: question.definitions(verdict, meanings),
        }))
    }
}

/// Runs in the worker.
pub fn document(link: &Link, mut export: Export) -> Option<String> {
    (export.detail, export.view) = (evidence::detail(link), link.view);
    let search = Question::of(link).search();
    let mut comparison = search.comparison.borrow_mut();
    let comparison = comparison.as_mut().ok()?;
    while comparison.advance(WORK).is_none() {}
    Some(comparison.verdict()?.document(&export))
}

fn vocabulary(in_use: Option<&Named>) -> Vocabulary {
    if let Some(definition) = in_use.and_then(Named::open) {
        return crate::define::words::of_programs(&definition);
    }
    let mut vocabulary = Vocabulary::new(";");
    for language in Language::ALL {
        vocabulary.add(language.id(), "header", language.name(), "");
    }
    let definitions = ["postfix-with-stack", "el"].into_iter().filter_map(Definition::named);
    for keyword in definitions.flat_map(|definition| definition.keywords()) {
        if Language::from_id(&keyword).is_none() {
            vocabulary.add(&keyword, "keyword", "", "");
        }
    }
    vocabulary
}
