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
mod written;

use lockstep_base::budget::DEFAULT_MAX_STEPS;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::integer::Int;
use lockstep_base::outcome::Outcome;

use crate::{Dialect, Finding, Grain, Inquiry, Run, Source};

#[derive(Clone)]
struct Options {
    dialect: Dialect,
    input: Vec<Int>,
    grain: Grain,
    max_steps: u64,
}

fn options(dialect: Dialect, input: &str) -> Options {
    let input =
        input.split([' ', ',', '[', ']', '"']).filter_map(|word| word.parse().ok()).collect();
    Options { dialect, input, grain: Grain::Reduction, max_steps: DEFAULT_MAX_STEPS }
}

fn finished(text: &str, options: &Options) -> Result<Run, Diagnostic> {
    let source = Source::read(text, options.dialect, options.input.clone())?;
    let mut run = Run::new(source.into(), options.grain, options.max_steps);
    run.advance(u64::MAX);
    Ok(run)
}

fn outcome(run: &Run) -> &Outcome {
    &run.verdict().unwrap().outcome
}

fn events(run: &Run) -> String {
    run.effects().events.join(" ")
}

fn compare(texts: [&str; 2], dialects: [Dialect; 2]) -> Result<Finding, Diagnostic> {
    let mut inquiry = Inquiry::new(texts, dialects, Vec::new())?;
    loop {
        if let (Some(finding), _) = inquiry.step() {
            return Ok(finding);
        }
    }
}
