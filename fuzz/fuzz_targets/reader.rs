//! A file's bytes, with the arguments after a `|` and a line break.
#![no_main]

use lockstep_core::{Options, Origin, Program, decode_text};
use lockstep_fuzz::check_diagnostic;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode_text(bytes) else { return };
    let (text, arguments) = text.split_once("|\n").unwrap_or((&text, ""));
    let about = |origin| if origin == Origin::Arguments { arguments } else { text };
    let mut options = Options::default();
    match Program::read(text, arguments, &options) {
        Err(error) => check_diagnostic(&error, about(error.origin)),
        Ok(program) => {
            program.notes().iter().for_each(|note| check_diagnostic(note, about(note.origin)));
            // Supplying a header adds a level, which may be one too many.
            if text.len() < 2_000 {
                let tidied = program.to_string();
                // The term model's programs have no header to name their language.
                options.language = program.language().filter(|own| own.is_in_term_model());
                let again =
                    Program::read(&tidied, &program.arguments().join(" "), &options).unwrap();
                assert_eq!((again.to_string(), again.arguments()), (tidied, program.arguments()));
            }
        }
    }
});
