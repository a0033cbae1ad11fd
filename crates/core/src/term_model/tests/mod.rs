//! Tests of the term model. The random ones are seeded, and a failure prints its program.

mod equivalence;
mod laws;
mod limits;
mod machine;
mod programs;
mod racket;
mod rows;
mod runs;
mod terms;

use super::{Finding, Inquiry};
use crate::{Diagnostic, Language, Options, Outcome, Program, Run};

fn options(language: Language, input: &str) -> Options {
    Options { language: Some(language), input: input.into(), ..Options::default() }
}

fn finished(text: &str, options: &Options) -> Result<Run, Diagnostic> {
    let mut run = Run::new(&Program::read(text, "", options)?);
    run.finish();
    Ok(run)
}

fn outcome(run: &Run) -> &Outcome {
    &run.verdict().unwrap().outcome
}

fn events(run: &Run) -> String {
    run.effects().unwrap().events.join(" ")
}

fn compare(texts: [&str; 2], languages: [Language; 2]) -> Result<Finding, Diagnostic> {
    let mut inquiry = Inquiry::new(texts, languages, &Options::default())?;
    loop {
        if let (Some(finding), _) = inquiry.step() {
            return Ok(finding);
        }
    }
}
