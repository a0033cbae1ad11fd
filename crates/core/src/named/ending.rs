//! How a named run ended, as a value that can be compared with another run's.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::notation::View;
use lockstep_base::outcome::Outcome;
use lockstep_meta::definition::Definition;
use lockstep_meta::observation::Observation;
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Grammar, Phrase};

/// The sentences say why.
#[derive(Clone)]
pub(crate) enum Ending {
    Answer(Phrase),
    /// A meaning that is no phrase, such as a function, an error or ⊥.
    Meaning(Observation),
    /// No transition applies, and the configuration is not final.
    Stuck(String),
    /// The search for a derivation was exhausted.
    Underivable(String),
    Diverges(String),
    Limit(Budget),
}

impl Ending {
    /// An answer that shares its parts may be too large to write out.
    pub fn answer(answer: Phrase) -> Self {
        match answer.size() > Limits::CONFIGURATION_SIZE {
            true => Self::Limit(Budget::Size),
            false => Self::Answer(answer),
        }
    }

    pub fn of_meaning(definition: &Definition, meaning: Observation) -> Self {
        match &meaning {
            Observation::Unfinished(budget) => Self::Limit(*budget),
            Observation::Value(value) if !meaning.is_error() => {
                // A phrase is the answer even inside injections, if it is shown without them.
                let inner =
                    std::iter::successors(Some(value), |value| Some(value.as_injected()?.1)).last();
                let is_shown = |phrase: &Phrase| {
                    value.as_injected().is_none()
                        || meaning.outcome(definition).brief() == phrase.to_string()
                };
                let phrase =
                    inner.and_then(|inner| inner.to_phrase(definition.grammar())).filter(is_shown);
                phrase.map_or(Self::Meaning(meaning), Self::answer)
            }
            _ => Self::Meaning(meaning),
        }
    }

    pub fn outcome(&self, definition: &Definition) -> Outcome {
        match self {
            Self::Answer(answer) => Outcome::Answer(whole(answer)),
            Self::Meaning(meaning) => meaning.outcome(definition),
            Self::Stuck(why) | Self::Underivable(why) => Outcome::Error(why.clone()),
            Self::Diverges(why) => Outcome::Diverges(why.clone()),
            Self::Limit(budget) => Outcome::Limit(*budget),
        }
    }

    /// Whether two runs end alike. None if that cannot be told.
    ///
    /// Neither ⊥ nor the lack of a derivation tells being stuck from going on for ever, so each agrees with both.
    pub fn agrees(&self, other: &Self, definition: &Definition) -> Option<bool> {
        use Observation::Bottom;
        match (self, other) {
            (Self::Limit(_), _) | (_, Self::Limit(_)) => None,
            (Self::Answer(a), Self::Answer(b)) => are_alike(definition.grammar(), a, b),
            (Self::Meaning(a), Self::Meaning(b)) => a.agrees(b, definition),
            (Self::Answer(answer), Self::Meaning(meaning))
            | (Self::Meaning(meaning), Self::Answer(answer)) => match meaning {
                Bottom(_) => Some(false),
                _ if meaning.outcome(definition).brief() == whole(answer) => Some(true),
                Observation::Function => answer.children().is_empty().then_some(false),
                _ => answer.numeral().is_some().then_some(false),
            },
            (Self::Answer(_), _) | (_, Self::Answer(_)) => Some(false),
            (Self::Meaning(Bottom(_)), _) | (_, Self::Meaning(Bottom(_))) => Some(true),
            (Self::Meaning(meaning), ending) | (ending, Self::Meaning(meaning)) => {
                Some(meaning.is_error() && !matches!(ending, Self::Diverges(_)))
            }
            (Self::Stuck(_), Self::Diverges(_)) | (Self::Diverges(_), Self::Stuck(_)) => {
                Some(false)
            }
            _ => Some(true),
        }
    }
}

pub(crate) fn whole(phrase: &Phrase) -> String {
    let mut view = View::default();
    view.whole = true;
    Printer::print(view, |p| p.phrase(phrase)).to_string()
}

/// Answers of different domains are compared as they are written. A closure and the function that it stands for
/// are written differently, so two such answers are not known to differ.
fn are_alike(grammar: &Grammar, a: &Phrase, b: &Phrase) -> Option<bool> {
    if a == b || whole(a) == whole(b) {
        return Some(true);
    }
    let holds_code = |answer: &Phrase| {
        let parts = answer.descendants();
        parts.skip_while(|part| part.as_map().is_some() && part.is(answer)).any(|part| {
            part.as_map().is_some() || part.production().is_some_and(|form| form.binds())
        })
    };
    let holds_closure = |answer: &Phrase| {
        answer.descendants().any(|part| {
            part.role().is_some() && part.children().iter().any(|c| c.as_map().is_some())
        })
    };
    let [left, right] = [a, b].map(|answer| grammar.sort_of(answer).map(|sort| grammar.base(sort)));
    let is_one_kind = left == right && holds_closure(a) == holds_closure(b);
    (is_one_kind || !holds_code(a) || !holds_code(b)).then_some(false)
}
