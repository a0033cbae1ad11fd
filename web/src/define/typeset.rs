//! Rewrites a definition's ASCII spellings as the chapter's symbols.

use crate::engine::{Named, Request, Turn};
use lockstep_core::Definition;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Typeset(pub Rc<str>);

impl Request for Typeset {
    /// None if the text is not a definition.
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        Named::read(&self.0).ok().as_ref().map(typeset)
    }
}

/// A spelling that is a part of another comes after it.
const SPELLINGS: &[(&str, &str)] = &[
    ("|->", "↦"),
    ("->", "→"),
    ("=>", "⇒"),
    ("[[", "⟦"),
    ("]]", "⟧"),
    ("<<", "⟨"),
    (">>", "⟩"),
    ("|>", "▷"),
    ("||", "‖"),
    ("\\", "λ"),
    ("...", "…"),
    ("'", "′"),
    (" o ", " ∘ "),
    (" in ", " ∈ "),
    ("<=", "≤"),
    (">=", "≥"),
    ("!=", "≠"),
    ("bottom", "⊥"),
];
pub const SCRIPT: &str = "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵";

/// A spelling may also be a keyword of the user's language, so a change is kept only if the definition stays the same.
fn typeset(definition: &Definition) -> String {
    let (mut text, sections) = (definition.text().to_owned(), definition.sections());
    let mut attempt = |change: &dyn Fn(&str) -> String| {
        let line = |line: &str| {
            let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
            change(code) + comment
        };
        let new: String = text.split_inclusive('\n').map(line).collect();
        if new != text && Definition::read(&new).is_ok_and(|changed| changed.sections() == sections)
        {
            text = new;
        }
    };
    for (ascii, symbol) in SPELLINGS {
        attempt(&|code| code.replace(ascii, symbol));
    }
    attempt(&in_script);
    attempt(&with_subscripts);
    text
}

/// The capitals before each `⟦`, and those that a line declares with ` :`.
fn in_script(code: &str) -> String {
    let letter = |c: char| SCRIPT.chars().nth(c as usize - 'A' as usize).unwrap_or(c);
    let is_edge = |c: char| !c.is_alphanumeric() && c != '_';
    let mut set = String::new();
    for word in code.split_inclusive(is_edge) {
        let name = word.trim_end_matches(is_edge);
        let declared =
            set.trim().is_empty() && code.trim_start().starts_with(&format!("{name} : "));
        match name.chars().all(|c| c.is_ascii_uppercase()) && (word.ends_with('⟦') || declared) {
            true => set.extend(name.chars().map(letter).chain(word[name.len()..].chars())),
            false => set.push_str(word),
        }
    }
    set
}

/// The digits that end a variable of one or two letters.
fn with_subscripts(code: &str) -> String {
    let word = |word: &str| -> String {
        let letters = word.chars().take_while(char::is_ascii_alphabetic).count();
        let lowered = |c: char| c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit));
        let is_variable = (1..=2).contains(&letters);
        word.chars().map(|c| lowered(c).filter(|_| is_variable).unwrap_or(c)).collect()
    };
    code.split_inclusive(|c: char| !c.is_ascii_alphanumeric()).map(word).collect()
}
