//! Tells English from the metalanguage: headings, remarks, endings and reasons.

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Primitive, metavariable_name};

use super::text::word_length;

const KEYWORDS: &[&str] = &[
    "if",
    "then",
    "else",
    "fi",
    "matching",
    "endmatching",
    "endif",
    "end",
    "and",
    "or",
    "true",
    "false",
    "bottom",
    "lambda",
    "fun",
    "let",
    "in",
];

/// Words that start a sentence about the proof.
const OPENERS: &[&str] = &[
    "so",
    "hence",
    "thus",
    "therefore",
    "we",
    "now",
    "next",
    "finally",
    "note",
    "qed",
    "proof",
    "claim",
    "theorem",
    "goal",
    "show",
    "prove",
    "solution",
    "exercise",
    "problem",
    "question",
    "part",
    "homework",
    "figure",
    "fig",
    "the",
    "this",
    "which",
    "as",
];

/// Words that start a reason, wherever they stand.
const REASON_WORDS: &[&str] = &[
    "by",
    "using",
    "since",
    "because",
    "via",
    "def",
    "defn",
    "defs",
    "definition",
    "definitions",
    "arithmetic",
    "algebra",
    "beta",
    "β",
    "beta-reduction",
    "β-reduction",
    "lemma",
    "equality",
    "equation",
    "simplify",
    "simplifying",
    "simplification",
    "unfold",
    "unfolding",
    "expand",
    "expanding",
    "applying",
    "substitute",
    "substituting",
    "substitution",
    "evaluate",
    "evaluating",
];

const ENDINGS: &[&str] =
    &["qed", "q.e.d", "∎", "□", "■", "▪", "◻", "✓", "as required", "as desired"];

fn is_listed(list: &[&str], word: &str) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(word))
}

/// Whether a word means something in a term.
pub(super) fn is_known(definition: &Definition, word: &str) -> bool {
    let signature = definition.signature();
    // Only a word in script letters has no plain name, and it is a valuation function.
    let Some(name) = metavariable_name(word) else { return true };
    KEYWORDS.contains(&word)
        || Primitive::named(&name).is_some()
        || signature.function(&name).is_some()
        || signature.valuation(&name).is_some()
        || signature.set_of(&name).is_some()
        || signature.type_named(&name).is_some()
        || signature.domain_of_variable(&name).is_some()
        || signature.grammar.sort_of_metavariable(&name).is_some()
}

fn is_english(definition: &Definition, word: &str) -> bool {
    word.len() > 1
        && word.chars().all(|c| c.is_ascii_alphabetic() || "'’-".contains(c))
        && !is_known(definition, word)
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_at(word_length(text))
}

fn starts_with_two_words(definition: &Definition, text: &str) -> bool {
    let (first, rest) = first_word(text);
    let second = first_word(rest.trim_start_matches([',', ' '])).0;
    (is_english(definition, first) || first == "I")
        && (is_english(definition, second) || second == "a")
}

/// Whether a line is a heading or a remark. Within brackets it takes more to show that.
pub(super) fn is_remark(definition: &Definition, line: &str, within_brackets: bool) -> bool {
    let (word, rest) = first_word(line);
    let is_label = !word.is_empty() && rest.starts_with(':') && !rest.starts_with(":=");
    if is_label
        || without_ending(line).is_empty()
        || is_listed(OPENERS, word) && !is_known(definition, word)
    {
        return true;
    }
    let stands_alone = word.len() > 3 && rest.trim_matches(['.', '!', ' ']).is_empty();
    // "Q1. Show that", "(b) We have", or the heading of a page.
    let after_label =
        line.split_once(' ').filter(|(label, _)| label.len() <= 6 && label.ends_with(['.', ')']));
    let capitals = line
        .split(' ')
        .filter(|word| word.len() > 3 && word.bytes().all(|byte| byte.is_ascii_uppercase()));
    let is_page_heading = capitals.count() > 1 && !line.contains(char::is_lowercase);
    !within_brackets
        && (stands_alone && is_english(definition, word)
            || starts_with_two_words(definition, line)
            || after_label.is_some_and(|(_, rest)| starts_sentence(definition, rest.trim_start()))
            || is_page_heading)
}

/// Whether the text starts with an English word that has a capital.
pub(super) fn starts_sentence(definition: &Definition, text: &str) -> bool {
    let word = first_word(text).0;
    word.starts_with(char::is_uppercase)
        && word.contains(char::is_lowercase)
        && is_english(definition, word)
}

/// Where the first term or sign in a sentence starts.
pub(super) fn term_within(definition: &Definition, sentence: &str) -> Option<usize> {
    let mut offset = 0;
    for token in sentence.split_inclusive([' ', '\t', ':']) {
        let bare = token.trim_start_matches('(');
        let (word, rest) = first_word(bare);
        let is_call = definition.signature().function(word).is_some()
            && sentence[offset + token.len()..].starts_with('(');
        let is_meaning =
            !word.is_empty() && rest.starts_with(['[', '⟦']) && is_known(definition, word);
        if is_call || is_meaning || token.starts_with('=') {
            return Some(offset);
        }
        offset += token.len();
    }
    None
}

pub(super) fn starts_reason(definition: &Definition, text: &str) -> bool {
    let word = first_word(text).0;
    is_listed(REASON_WORDS, word) && !is_known(definition, word)
}

/// Whether what stands in brackets, or after a wide gap, can only be a reason.
pub(super) fn is_reason(definition: &Definition, text: &str) -> bool {
    let text = text.trim();
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let number = text.trim_matches(['(', ')']).split_once('.');
    number.is_some_and(|(chapter, equation)| digits(chapter) && digits(equation))
        || starts_reason(definition, text)
        || starts_with_two_words(definition, text)
}

/// Without a last full stop, comma or QED.
pub(super) fn without_ending(mut text: &str) -> &str {
    loop {
        let trimmed = text.trim_end_matches(|c: char| c.is_whitespace() || ",;`".contains(c));
        // Three stops are an ellipsis.
        text = trimmed
            .strip_suffix('.')
            .filter(|rest| !rest.ends_with(".."))
            .unwrap_or(trimmed)
            .trim_end();
        let shorter = ENDINGS.iter().find_map(|ending| {
            let (rest, last) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
            (last.eq_ignore_ascii_case(ending) && !rest.ends_with(char::is_alphabetic))
                .then_some(rest)
        });
        match shorter {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}
