//! The rules of an SOS.

use lockstep_base::diagnostic::Span;
use lockstep_syntax::{Name, Phrase};

use crate::Condition;

#[derive(Default)]
pub struct Rules {
    /// From `⟨program, arguments⟩` to the initial configuration. The first that applies is used.
    pub inputs: Vec<Rule>,
    /// From a final configuration to its answer.
    pub finals: Vec<Rule>,
    pub transitions: Vec<Rule>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: Name,
    pub from: Phrase,
    pub to: Phrase,
    pub conditions: Vec<Condition>,
    pub note: Option<String>,
    pub inherited: bool,
    /// Its place in the user's own file.
    pub span: Option<Span>,
    /// Whether it has a metavariable twice on its left, so that applying it compares phrases.
    pub compares: bool,
}

impl Rules {
    pub fn all(&self) -> impl Iterator<Item = &Rule> {
        self.inputs.iter().chain(&self.finals).chain(&self.transitions)
    }
}

impl Rule {
    /// The phrases that it spells out.
    pub fn phrases(&self) -> Vec<&Phrase> {
        let mut found = vec![&self.from, &self.to];
        self.conditions.iter().for_each(|condition| condition.phrases(&mut found));
        found
    }

    pub fn is_axiom(&self) -> bool {
        !self.conditions.iter().any(|condition| matches!(condition, Condition::Transition(..)))
    }
}
