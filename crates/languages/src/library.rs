//! The definition files that ship inside the program.

use std::cell::OnceCell;

use lockstep_base::diagnostic::Diagnostic;
use lockstep_meta::definition::{Definition, Library};

/// Each file, by the name that `extends` and `lockstep definition` take.
pub const LIBRARY: Library = &[
    ("postfix", include_str!("../definitions/postfix.den")),
    ("postfix-with-stack", include_str!("../definitions/postfix-with-stack.den")),
    ("el", include_str!("../definitions/el.den")),
    ("elm", include_str!("../definitions/elm.den")),
    ("elmm", include_str!("../definitions/elmm.den")),
    ("elmm-with-int", include_str!("../definitions/elmm-with-int.den")),
    ("elmm-restricted", include_str!("../definitions/elmm-restricted.den")),
    ("imp", include_str!("../definitions/imp.den")),
    ("lambda", include_str!("../definitions/lambda.den")),
    ("stlc", include_str!("../definitions/stlc.den")),
    ("ml", include_str!("../definitions/ml.den")),
];

/// Reads a user's file, which may extend one of the library's.
pub fn read(text: &str) -> Result<Definition, Diagnostic> {
    Definition::read(text, LIBRARY)
}

/// One of the library's definitions. Each is read once, since the page asks at every keystroke.
pub fn named(name: &str) -> Option<Definition> {
    thread_local!(static READ: [OnceCell<Option<Definition>>; LIBRARY.len()] = Default::default());
    let index = LIBRARY.iter().position(|(known, _)| *known == name)?;
    let (name, text) = LIBRARY[index];
    let read = || Definition::read_builtin(name, text, LIBRARY).ok();
    READ.with(|all| all[index].get_or_init(read).clone())
}
