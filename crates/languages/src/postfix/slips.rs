//! The slips that people make in PostFix, and what to write instead.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::{Phrase, Sequence};

use crate::slips::{Borrowed, COMPARISONS, Reading, argument_reference};

/// Commands of the PostFix that other courses use.
const OTHER_COURSES: &[(&str, &str)] = &[
    ("get", "write `nget`, which copies the numeral at the given depth to the top"),
    (
        "put",
        "no command here overwrites a value in the stack: rearrange it with `swap`, `pop` and `nget`",
    ),
    ("prs", "there are no strings and no printing here: remove it and its string"),
    ("pri", "there is no printing here: leave the integer on top of the stack, as the answer"),
];

const BORROWED: Borrowed = &[
    (&["drop"], "pop", "write `pop`"),
    (&["exch"], "swap", "write `swap`"),
    (&["over"], "nget", "write `2 nget`"),
    (&["push"], "exec", "a numeral pushes itself, so write it alone"),
    (&["if", "ifelse", "select"], "sel", "choose with `sel`: `test (then) (else) sel exec`"),
    (&["true", "#t"], "sel", "write `1`"),
    (&["false", "#f"], "sel", "write `0`"),
    (&["not"], "sel", "write `0 eq`"),
    (&["arg"], "nget", "the arguments start on the stack, with the first on top"),
];

pub(super) fn unknown_word(reading: Reading<'_>, word: &str) -> Option<Diagnostic> {
    if !reading.has("nget") {
        return reading.borrowed(BORROWED, word);
    }
    let of_other_courses =
        Diagnostic::new(format!("`{word}` is a command of other courses' PostFix, not this one"));
    for (name, signs, commands, _) in COMPARISONS {
        let help = format!("write `{commands}`");
        if *name == word {
            return Some(of_other_courses.with_help(help));
        }
        if signs.contains(&word) {
            return Some(reading.lacks(word).with_help(help));
        }
    }
    if let Some((_, help)) = OTHER_COURSES.iter().find(|(name, _)| *name == word) {
        return Some(of_other_courses.with_help(*help));
    }
    if let Some((error, index)) = argument_reference(word).filter(|_| !reading.has("arg")) {
        let help =
            format!("the arguments start on the stack, from where `{index} nget` copies that one");
        return Some(error.with_help(help));
    }
    reading.borrowed(BORROWED, word)
}

pub(super) fn string(reading: Reading<'_>) -> Option<Diagnostic> {
    let help = "strings and `prs` belong to other courses' PostFix: remove them";
    reading
        .has("nget")
        .then(|| Diagnostic::new("there are no strings in this PostFix").with_help(help))
}

/// Marks the first `dup`.
pub(super) fn extension(program: &Phrase) -> Option<Diagnostic> {
    let mut open = vec![program.items()?.iter()];
    while let Some(items) = open.last_mut() {
        match items.next() {
            Some(item) if item.symbol() == Some("dup") => {
                let note = "`dup` is an extension of PostFix: with it, a program can loop";
                return Some(Diagnostic::at(item.span(), note));
            }
            Some(item) => open.extend(item.items().map(Sequence::iter)),
            None => drop(open.pop()),
        }
    }
    None
}
