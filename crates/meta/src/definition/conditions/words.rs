//! A word of a phrase goes on to the next space, so that `my-name` is one. In a condition, `0<N` is three.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::{Form, Grammar, Phrase};

use crate::metalanguage::metavariable_name;

const COMPARISONS: &str = "<>=≤≥≠!";
const OPERATIONS: &str = "+-−–*∗×/%";

pub(super) fn is_operator(c: char) -> bool {
    COMPARISONS.contains(c) || OPERATIONS.contains(c)
}

/// `Q_rest-of` is one metavariable, but `N₁-N₂` is two.
fn is_metavariable(grammar: &Grammar, text: &str) -> bool {
    let Some(name) = metavariable_name(text) else { return false };
    let mut later =
        name.split('-').skip(1).map(|piece| grammar.sort_of_metavariable(piece).is_some());
    grammar.sort_of_metavariable(&name).is_some() && !later.any(|known| known)
}

fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '−']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the word is a metavariable run together with an operator.
fn hides_a_metavariable(grammar: &Grammar, word: &str) -> bool {
    word.contains(is_operator)
        && !grammar.is_keyword(word)
        && !is_metavariable(grammar, word)
        && word.split(is_operator).any(|piece| is_metavariable(grammar, piece))
}

/// The length of the first operand in a word such as `0<N` or `2*3`. None if the word is one whole operand.
pub(super) fn first_operand(grammar: &Grammar, word: &str) -> Option<usize> {
    if grammar.is_keyword(word) || is_metavariable(grammar, word) {
        return None;
    }
    let (index, operator) = word.char_indices().skip(1).find(|(_, c)| is_operator(*c))?;
    let (front, rest) = (&word[..index], &word[index + operator.len_utf8()..]);
    // The star of `N*=S` belongs to its metavariable, and that of `N*2` does not.
    if matches!(operator, '*' | '∗') && rest.starts_with(|c| COMPARISONS.contains(c)) {
        return Some(word.len() - rest.len());
    }
    let compares_a_word = COMPARISONS.contains(operator) && hides_a_metavariable(grammar, word);
    (is_numeral(front) || is_metavariable(grammar, front) || compares_a_word).then_some(index)
}

/// Whether the word is `-N` or a `-` before a bracket.
pub(super) fn is_negation(grammar: &Grammar, word: &str, after: &str) -> bool {
    let Some(rest) = word.strip_prefix(['-', '−']) else { return false };
    match rest.split(is_operator).next() {
        Some("") => rest.is_empty() && after.starts_with('('),
        Some(first) => is_metavariable(grammar, first),
        None => false,
    }
}

/// Where any word is an Identifier, `1+N` in a phrase would quietly be one too.
pub(super) fn refuse_calculations(
    grammar: &Grammar,
    phrase: &Phrase,
    span: Span,
) -> Result<(), Diagnostic> {
    match phrase.form() {
        Form::Symbol(word) if hides_a_metavariable(grammar, word) => {
            let message = format!("a phrase cannot hold the calculation `{}`", excerpt(word));
            Err(Diagnostic::at(span, message).with_help("name it in a condition: `where N′ = …`"))
        }
        Form::List(_, items) => {
            items.iter().try_for_each(|item| refuse_calculations(grammar, item, span))
        }
        _ => Ok(()),
    }
}
