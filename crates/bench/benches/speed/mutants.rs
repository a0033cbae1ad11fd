//! Whether `check` catches every well-typed mutant of the shipped answers that is not equivalent to its answer.

#[path = "../../../core/tests/definitions/mutants.rs"]
mod mechanical;

use std::time::Instant;

use anyhow::Result;
use lockstep_bench::{Target, median, row};
use lockstep_core::{Check, Definition, Finding};

/// The answer, the changed line, and why no program can tell. The reasons are model-labelled.
const EQUIVALENT: &str = include_str!("equivalent-mutants.tsv");

pub fn measure() -> Result<()> {
    let (mut times, mut doubted, mut equivalent, mut missed) = (Vec::new(), 0, 0, 0);
    for (name, answer) in mechanical::ANSWERS {
        for mutant in mechanical::of(answer) {
            let Ok(definition) = Definition::read(&mutant.text) else { continue };
            let label = format!("{name}\t{}\t", mutant.line);
            let is_equivalent = EQUIVALENT.lines().any(|line| line.starts_with(&label));
            let start = Instant::now();
            let mut check = Check::new(&definition);
            let finding = check.finish().clone();
            match (finding.is_ok(), is_equivalent) {
                (true, true) => equivalent += 1,
                (false, false) => {
                    doubted += u32::from(!matches!(finding, Finding::Disagree(_)));
                    times.push(start.elapsed().as_secs_f64());
                }
                (true, false) => {
                    missed += 1;
                    println!("passes: {label}");
                }
                (false, true) => println!("fails, though listed as equivalent: {label}"),
            }
        }
    }
    let slowest = times.iter().copied().fold(0.0, f64::max);
    row("well-typed mutants of the answers that fail", times.len() as f64, "mutants", Target::None);
    row("  of which as unknown, for want of an end", doubted.into(), "mutants", Target::None);
    row("  median time", median(times) * 1e3, "ms", Target::None);
    row("  slowest", slowest * 1e3, "ms", Target::None);
    row("mutants that pass, and are equivalent", f64::from(equivalent), "mutants", Target::None);
    row("mutants that pass, and are not", f64::from(missed), "mutants", Target::AtMost(0.0));
    Ok(())
}
