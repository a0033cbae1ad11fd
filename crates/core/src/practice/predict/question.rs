//! What an exercise asks, and what it says to a reply: plain data.

use lockstep_base::notation::Formula;

/// What the student must give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ask {
    /// Each rule and the next configuration.
    #[default]
    Steps,
    /// Each part of the proof line to rewrite, and the law.
    Laws,
    /// Each next line of the proof.
    Lines,
    /// The whole proof at once.
    Proof,
}

impl Ask {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Steps, Self::Laws, Self::Lines, Self::Proof];

    /// The word for it in `--ask` and in links.
    pub fn id(self) -> &'static str {
        ["steps", "laws", "lines", "proof"][self as usize]
    }

    /// Its name in a menu.
    pub fn name(self) -> &'static str {
        ["Next configuration", "Next law", "Next line", "Whole proof"][self as usize]
    }
}

/// A configuration or a proof line that has been reached.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// `⇒`, `=` or nothing.
    pub sign: &'static str,
    /// The configuration or the term.
    pub formula: Formula,
    /// The rule or the laws that led to it.
    pub by: Option<Formula>,
}

/// A part of the last line that might be rewritten.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The part alone.
    pub alone: Formula,
    /// The whole line, with the part tagged as its redex.
    pub within: Formula,
}

/// What is asked next.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// The question in words.
    pub prompt: &'static str,
    /// The text for the student to edit: the last row, with nothing left out. It is empty where nothing is typed.
    pub draft: String,
    /// The rules or laws to choose from, if any.
    pub choices: Vec<String>,
    /// The parts to choose from, if any.
    pub parts: Vec<Part>,
    /// In format 2, the last row with each of the first 32 parts tagged as a [`Tag::Choice`](crate::Tag::Choice).
    pub choosing: Option<Formula>,
    /// The hints given so far: where to look, which rule, the answer.
    pub hints: Vec<String>,
    /// Whether there is another hint to be had.
    pub can_hint: bool,
}

/// What a reply turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgement {
    /// It is right, and the exercise moves on.
    Right,
    /// It is wrong.
    Wrong,
    /// It is no answer to the question, or cannot be read. It does not count as a mistake.
    Again,
    /// It asked for a hint.
    Hint,
}

impl Judgement {
    /// The word for it in JSON.
    pub fn id(self) -> &'static str {
        ["right", "wrong", "again", "hint"][self as usize]
    }
}

/// What the exercise says to a reply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feedback {
    /// The reply, as it was given.
    pub reply: String,
    /// How many rows had been reached when it was given.
    pub row: usize,
    /// What it turned out to be.
    pub judgement: Judgement,
    /// Why, in sentences with `backticks` around code.
    pub message: String,
    /// The misconception that gives this very answer, as a sentence.
    pub misconception: Option<&'static str>,
}

impl Feedback {
    pub(super) fn new(judgement: Judgement, message: impl Into<String>) -> Self {
        let (reply, message) = (String::new(), message.into());
        Self { reply, row: 0, judgement, message, misconception: None }
    }

    pub(super) fn wrong(message: impl Into<String>, misconception: Option<&'static str>) -> Self {
        Self { misconception, ..Self::new(Judgement::Wrong, message) }
    }

    pub(super) fn again(message: impl Into<String>) -> Self {
        Self::new(Judgement::Again, message)
    }
}

/// How an attempt has gone so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// The right answers.
    pub right: usize,
    /// The wrong ones.
    pub wrong: usize,
    /// The hints taken.
    pub hints: usize,
}

impl std::fmt::Display for Score {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let hints = lockstep_base::budget::counted(self.hints as u64, "hint");
        write!(f, "{} right, {} wrong, {hints}", self.right, self.wrong)
    }
}

/// A message of the checker as a sentence of its own.
pub(super) fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    let first = letters.next().map(|first| first.to_ascii_uppercase());
    let stop = if words.ends_with(['.', '?']) { "" } else { "." };
    format!("{}{}{stop}", String::from_iter(first), letters.as_str())
}
