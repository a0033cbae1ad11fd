//! What the languages share in explaining a slip.
//!
//! Most advice applies wherever the grammar has the word that it recommends, so a user's extension keeps it.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::Grammar;

/// The grammar that a text is being read in.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub grammar: &'a Grammar,
    /// The keyword that starts its programs and its language's name, if it is built in.
    pub builtin: Option<(&'a str, &'a str)>,
}

/// Each operation as PostFix and as EL spell it, then as other languages do.
const OPERATIONS: &[(&str, &str, &[&str])] = &[
    ("add", "+", &["plus"]),
    ("sub", "-", &["minus", "subtract"]),
    ("mul", "*", &["times", "mult", "multiply"]),
    ("div", "/", &["quotient", "divide", "//"]),
    ("rem", "%", &["remainder", "mod", "modulo"]),
    ("lt", "<", &["less"]),
    ("eq", "=", &["==", "eq?", "equal", "equal?"]),
    ("gt", ">", &["greater"]),
];

/// The comparisons that neither language has, and how PostFix and EL express each.
pub(crate) const COMPARISONS: &[(&str, [&str; 2], &str, &str)] = &[
    ("le", ["<=", "≤"], "gt 0 eq", "(or (< a b) (= a b))"),
    ("ge", [">=", "≥"], "lt 0 eq", "(or (> a b) (= a b))"),
    ("ne", ["!=", "≠"], "eq 0 eq", "(or (< a b) (> a b))"),
];

/// Words of Forth, Scheme and the like, a keyword that shows that the advice applies, and the advice.
pub(crate) type Borrowed = &'static [(&'static [&'static str], &'static str, &'static str)];

impl Reading<'_> {
    pub(crate) fn has(self, keyword: &str) -> bool {
        self.grammar.is_keyword(keyword)
    }

    pub(crate) fn lacks(self, word: &str) -> Diagnostic {
        let language = self.builtin.map_or("this language", |(_, name)| name);
        Diagnostic::new(format!("{language} has no `{word}`"))
    }

    pub(crate) fn borrowed(self, table: Borrowed, word: &str) -> Option<Diagnostic> {
        let applies = |words: &[&str], keyword| words.contains(&word) && self.has(keyword);
        let (.., help) = table.iter().find(|(words, keyword, _)| applies(words, keyword))?;
        Some(self.lacks(word).with_help(*help))
    }

    /// An operator as another language spells it.
    pub fn operator(self, word: &str) -> Option<Diagnostic> {
        let &(postfix, el, _) = OPERATIONS.iter().find(|(postfix, el, others)| {
            [*postfix, *el].contains(&word) || others.contains(&word)
        })?;
        let meant = [postfix, el].into_iter().find(|spelling| self.has(spelling))?;
        let error = if word == postfix {
            Diagnostic::new(format!("`{word}` is PostFix's spelling"))
        } else if word == el {
            Diagnostic::new(format!("`{word}` is EL's spelling"))
        } else {
            self.lacks(word)
        };
        let place = if meant == postfix { "after" } else { "before" };
        Some(error.with_help(format!("write `{meant}` {place} its two operands")))
    }
}

/// The complaint about `$1`, as other courses write it, or about `arg1`, and the index that is meant.
pub(crate) fn argument_reference(word: &str) -> Option<(Diagnostic, &str)> {
    let index = word.strip_prefix('$').or_else(|| word.strip_prefix("arg"))?;
    if !index.bytes().all(|b| b.is_ascii_digit()) || word == "arg" {
        return None;
    }
    let message = if word.starts_with('$') {
        format!("`{word}` is how other courses refer to an argument")
    } else {
        format!("`{word}` is not the way to refer to an argument")
    };
    Some((Diagnostic::new(message), if index.is_empty() { "N" } else { index }))
}
