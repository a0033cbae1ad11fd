//! Users' definitions, through the public interface.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test's helpers fail as the test does")]

mod budgets;
mod claims;
mod conditions;
mod engine;
mod examples;
mod format;
mod laws;
mod loops;
mod marking;
mod messages;
mod misread;
mod mistakes;
mod mutants;
mod outcomes;
mod readable;
mod search;
mod truth;
mod valuations;

use lockstep_core::{Check, Definition, Finding, Options, Program, Run};

fn read(text: &str) -> Definition {
    Definition::read(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// A file of the repository.
fn file(path: &str) -> String {
    let path = format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn finished(definition: &str, program: &str, arguments: &str) -> Run {
    let mut options = Options::default();
    (options.definition, options.max_steps) = (Some(definition.into()), 2_000);
    let mut run = Run::new(&Program::read(program, arguments, &options).unwrap());
    run.finish();
    run
}

fn checked(text: &str, programs: u64) -> (Finding, Check) {
    let mut check = Check::with_effort(&read(text), programs, 0);
    (check.finish().clone(), check)
}
