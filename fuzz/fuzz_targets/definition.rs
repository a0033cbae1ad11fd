//! A definition file: parsing, type checking, and setting it for the page.
#![no_main]

use lockstep_core::Definition;
use lockstep_fuzz::check_diagnostic;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Definition::read(text) {
        Err(error) => check_diagnostic(&error, text),
        Ok(definition) => drop(definition.sections()),
    }
});
