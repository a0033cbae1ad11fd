//! How long the checker takes to catch each planted mistake, and to pass a definition that has none.

#[path = "../../../core/tests/definitions/mistakes.rs"]
mod planted;

use std::time::Instant;

use anyhow::{Result, ensure};
use lockstep_bench::{Target, median, row, seconds};
use lockstep_core::{Check, Definition, Finding};

/// Reading, searching, shrinking and proving rules. None if the file is ill typed.
fn check(text: &str) -> Option<Finding> {
    Some(Check::new(&Definition::read(text).ok()?).finish().clone())
}

pub fn measure() -> Result<()> {
    let mut times = Vec::new();
    for (what, text) in planted::all() {
        times.push(seconds(3, || {
            ensure!(matches!(check(&text), None | Some(Finding::Disagree(_))), "missed {what}");
            Ok(())
        })?);
    }
    times.sort_by(f64::total_cmp);
    let count = times.len();
    row(
        &format!("catching one of {count} planted mistakes, median"),
        times[count / 2] * 1e3,
        "ms",
        Target::None,
    );
    row("  slowest", times[count - 1] * 1e3, "ms", Target::AtMost(1_000.0));

    let postfix = Definition::named("postfix").unwrap_or_default().whole_text();
    let passing = seconds(3, || {
        ensure!(check(&postfix) == Some(Finding::Agree), "PostFix does not pass");
        Ok(())
    })?;
    row(
        &format!("passing PostFix on {} programs", Check::PROGRAMS),
        passing * 1e3,
        "ms",
        Target::None,
    );
    Ok(())
}

/// The whole check of each, which goes on to test the claims that the bug does not break.
pub fn measure_claims() -> Result<()> {
    let (mut times, mut missed) = (Vec::new(), 0);
    for (what, text) in planted::bugs() {
        let start = Instant::now();
        if matches!(check(&text), Some(Finding::Disagree(_))) {
            times.push(start.elapsed().as_secs_f64());
        } else {
            missed += 1;
            println!("not refuted: {what}");
        }
    }
    let (count, slowest) = (times.len(), times.iter().copied().fold(0.0, f64::max));
    row(
        &format!("refuting one of {count} bugs in stlc and ml, median"),
        median(times),
        "s",
        Target::None,
    );
    row("  slowest", slowest, "s", Target::AtMost(10.0));
    row("bugs that are not refuted", f64::from(missed), "bugs", Target::AtMost(0.0));
    for name in ["imp", "stlc", "ml"] {
        let text = Definition::named(name).unwrap_or_default().whole_text();
        let passing = seconds(1, || {
            ensure!(check(&text) == Some(Finding::Agree), "{name} does not pass");
            Ok(())
        })?;
        row(&format!("testing the claims of {name}"), passing, "s", Target::None);
    }
    Ok(())
}
