//! Input as people type, paste and save it: from bytes to a [`Program`], or to a message that names the cause.

mod arguments;
mod assembly;
mod bytes;
mod concrete;
mod forms;
mod hints;
mod mismatch;
mod phrases;
mod program;

pub use bytes::{MAX_FILE_BYTES, decode_text};
pub(crate) use phrases::read_phrase;
pub use program::Program;

use lockstep_base::diagnostic::Diagnostic;

/// The integers that `read` receives.
pub(crate) fn read_input(text: &str) -> Result<Vec<lockstep_base::integer::Int>, Diagnostic> {
    arguments::read_integers(
        text,
        lockstep_base::diagnostic::Origin::Input,
        &mut lockstep_syntax::sexpr::notes::Notes::default(),
    )
}
