//! Practice, through the public interface. One test program, since each takes long to link.

mod courses;
mod derivations;
mod exercises;
mod links;
mod misconceptions;
mod printed;
mod typed;
mod written;

#[path = "../support/programs.rs"]
mod programs;

use lockstep_core::practice::{Ask, Exercise, Mark, Status, Verifier};
use lockstep_core::{Options, Program, View};

#[cfg(test)]
fn marks(proof: &str) -> Vec<Mark> {
    Verifier::new(proof, None).unwrap().collect()
}

/// A letter for each line: it follows, is a Leap, is Unknown, or is Wrong.
fn letters(marks: &[Mark]) -> String {
    let letter = |mark: &Mark| match mark.status {
        Status::Follows => '.',
        Status::Leap => 'L',
        Status::Unknown => 'U',
        Status::Wrong => 'W',
    };
    marks.iter().map(letter).collect()
}

#[cfg(test)]
fn program(text: &str, arguments: &str) -> Program {
    Program::read(text, arguments, &Options::default()).unwrap()
}

#[cfg(test)]
fn exercise(program: &Program, ask: Ask) -> Exercise {
    Exercise::new(program, ask, true, View::default()).unwrap()
}
