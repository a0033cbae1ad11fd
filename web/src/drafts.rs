//! The user's work between visits. A draft is stored as a link, so it opens in every later release.
//!
//! A link or an example does not touch the draft until it is edited, and even then the draft that
//! it displaces is kept.

use crate::glue;
use lockstep_core::Link;

const LATEST: &str = "draft";
const DISPLACED: &str = "earlier-draft";
/// How the extra fields of a link start in which tabs keep what the user typed.
const TEXTS: &[&str] = &["attempt-", "reply-", "proof", "against"];

pub struct Drafts {
    /// Whether the state on screen is the latest draft.
    own: bool,
    /// The draft to offer: the latest, or while that is on screen the one it displaced.
    other: Option<Link>,
}

fn stored(key: &str) -> Option<Link> {
    Link::decode(&glue::load(key)?).ok()
}

pub fn latest() -> Option<Link> {
    stored(LATEST)
}

/// Whether the two have the same texts, whatever the step and the view.
fn same_work(one: &Link, other: &Link) -> bool {
    (&one.program, &one.arguments, &one.options.definition, &one.options.input)
        == (&other.program, &other.arguments, &other.options.definition, &other.options.input)
        && one.extra.iter().chain(&other.extra).all(|(key, _)| {
            !TEXTS.iter().any(|start| key.starts_with(start))
                || typed(one, key) == typed(other, key)
        })
}

/// Compare's second text starts as a copy of the program, and is no one's work until it differs.
fn typed<'a>(link: &'a Link, key: &str) -> Option<&'a str> {
    link.get(key).filter(|text| *text != link.program)
}

impl Drafts {
    /// The drafts as they stand to a state that has just been opened.
    pub fn beside(link: &Link) -> Self {
        let latest = latest();
        let own = latest.as_ref().is_some_and(|draft| same_work(draft, link));
        let other = if own { stored(DISPLACED) } else { latest };
        Self { own, other: other.filter(|draft| !same_work(draft, link)) }
    }

    pub fn own(&self) -> bool {
        self.own
    }

    pub fn other(&self) -> Option<&Link> {
        self.other.as_ref()
    }

    /// Makes the state on screen the draft from now on.
    pub fn adopt(&mut self) {
        if !std::mem::replace(&mut self.own, true)
            && let Some(displaced) = glue::load(LATEST)
        {
            glue::store(DISPLACED, &displaced);
        }
    }

    pub fn save(&self, fragment: &str) {
        if self.own && !fragment.is_empty() {
            glue::store(LATEST, fragment);
        }
    }
}
