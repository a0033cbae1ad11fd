//! What the editors highlight and complete.

use crate::parts::editor::Vocabulary;
use lockstep_core::Definition;

const HEADINGS: &str = "Syntax Domains Functions Valuations Lemmas Rules language extends";
const KEYWORDS: &str = "matching endmatching if then else fi where and or not input final fix map length nth lookup update by induction cases on";

/// What is typed, what it becomes, and what it is for. No line ends in one of these, so Enter is never taken by mistake.
const SYMBOLS: &[[&str; 3]] = &[
    ["\\lambda", "λ", "function"],
    ["\\mapsto", "↦", "injection"],
    ["\\to", "→", "function domain"],
    ["\\Rightarrow", "⇒", "transition"],
    ["\\llbracket", "⟦", "opens a phrase"],
    ["\\rrbracket", "⟧", "closes a phrase"],
    ["\\langle", "⟨", "opens a tuple"],
    ["\\rangle", "⟩", "closes a tuple"],
    ["\\case", "▷", "starts a case"],
    ["\\parallel", "‖", "ends a pattern"],
    ["\\circ", "∘", "composition"],
    ["\\in", "∈", "ranges over"],
    ["\\times", "×", "product"],
    ["\\bot", "⊥", "undefined"],
    ["\\dots", "…", "what is inherited"],
    ["\\leq", "≤", ""],
    ["\\geq", "≥", ""],
    ["\\neq", "≠", ""],
    ["|->", "↦", "injection"],
    ["->", "→", "function domain"],
    ["=>", "⇒", "transition"],
    ["|>", "▷", "starts a case"],
    ["[[", "⟦", "opens a phrase"],
];

pub fn of_definitions(definition: Option<&Definition>) -> Vocabulary {
    let mut words = Vocabulary::new("# ");
    HEADINGS.split(' ').for_each(|word| words.add(word, "heading", "", ""));
    KEYWORDS.split(' ').for_each(|word| words.add(word, "keyword", "", ""));
    // A finished word opens no menu, which would take the Enter after a line that ends in a variable.
    for alone in ('a'..='z').chain('A'..='Z').chain(['=', '|', '-']) {
        words.add(&alone.to_string(), "sign", "", "");
    }
    for [typed, symbol, purpose] in SYMBOLS {
        words.add(typed, "sign", &format!("{symbol}  {purpose}"), symbol);
    }
    Definition::names()
        .into_iter()
        .for_each(|name| words.add(name, "sign", "built-in definition", ""));
    for section in definition.map(Definition::sections).unwrap_or_default() {
        for entry in &section.entries {
            let first = entry.formulas.first().map(ToString::to_string).unwrap_or_default();
            let detail: String =
                first.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
            let signature = detail.split_once(" : ").map_or(&*detail, |(_, domain)| domain);
            match section.title.split(' ').next() {
                Some("Helper") => words.add(&entry.name, "name", signature, ""),
                Some("Syntax" | "Semantic") => words.add(&entry.name, "domain", "", ""),
                Some("Valuation") => {
                    let typed: String = entry.name.chars().map(plain).collect();
                    words.add(&format!("\\{typed}"), "sign", &detail, &entry.name);
                }
                _ => {}
            }
        }
    }
    words
}

fn plain(letter: char) -> char {
    let mut pairs = super::typeset::SCRIPT.chars().zip('A'..='Z');
    pairs.find(|(script, _)| *script == letter).map_or(letter, |(_, plain)| plain)
}

pub fn of_programs(definition: &Definition) -> Vocabulary {
    // No text holds this character, so it stands for having no comments.
    let mut words = Vocabulary::new(definition.comment_sign().unwrap_or("\0"));
    definition.keywords().iter().for_each(|keyword| words.add(keyword, "keyword", "", ""));
    words
}
