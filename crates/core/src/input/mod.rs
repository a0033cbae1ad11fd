//! Input as people type, paste and save it: from bytes to a [`Program`], or to a message that names the cause.

mod arguments;
mod assembly;
mod bytes;
mod characters;
mod forms;
mod hints;
mod language;
mod mismatch;
mod notes;
mod phrases;
mod program;
pub(crate) mod reader;
mod wrappers;

pub use bytes::{MAX_FILE_BYTES, decode_text};
pub(crate) use phrases::read_phrase;
pub use program::Program;

use crate::diagnostic::Diagnostic;

/// The integers that `read` receives.
pub(crate) fn read_input(text: &str) -> Result<Vec<crate::integer::Int>, Diagnostic> {
    arguments::read_integers(text, crate::diagnostic::Origin::Input, &mut notes::Notes::default())
}

fn too_long() -> Diagnostic {
    Diagnostic::new("this text is past the limit of 1 MB")
}
