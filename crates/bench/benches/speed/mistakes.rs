//! How long the checker takes to catch each planted mistake, and to pass a definition that has none.

#[path = "../../../core/tests/definitions/mistakes.rs"]
mod planted;

use anyhow::{Result, ensure};
use lockstep_bench::{Target, row, seconds};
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
