//! The book-level proof lines of one row, anywhere in a run of 100,000 transitions.

use std::time::Instant;

use anyhow::{Result, ensure};
use lockstep_bench::{Target, Work, row};
use lockstep_core::{Detail, Relation, Semantics, View};

const SAMPLES: usize = 300;
const PASSES: usize = 3;

pub fn measure() -> Result<()> {
    for (what, work) in [
        ("the loop", Work::countdown(100_000)),
        ("100,000 commands", Work::straight(100_000)),
        ("an EL sum", Work::sum(50_000)),
    ] {
        let run = work.run(Semantics::Both)?;
        // Both ends, then rows far apart and out of order, so that none is helped by the one before.
        let scattered = (1..SAMPLES - 1).map(|i| i * 61_813 % run.steps());
        let rows: Vec<usize> = [0, run.steps() + 1].into_iter().chain(scattered).collect();
        let mut times = vec![Vec::new(); SAMPLES];
        for _ in 0..PASSES {
            for (&number, times) in rows.iter().zip(&mut times) {
                let start = Instant::now();
                let lines = run.lines(number, Detail::Book, &[], View::default());
                times.push(start.elapsed().as_secs_f64() * 1e3);
                let sound = |relation| matches!(relation, Relation::Start | Relation::Equal);
                ensure!(
                    lines.iter().all(|line| sound(line.relation)),
                    "row {number} is not proved"
                );
            }
        }
        let mut medians: Vec<f64> =
            times.iter_mut().map(|times| sorted(times)[PASSES / 2]).collect();
        let medians = sorted(&mut medians);
        row(
            &format!("proof lines of a row of {what}, median"),
            medians[SAMPLES / 2],
            "ms",
            Target::None,
        );
        row(
            &format!("  slowest of {SAMPLES} rows"),
            medians[SAMPLES - 1],
            "ms",
            Target::AtMost(2.0),
        );
    }
    Ok(())
}

fn sorted(times: &mut [f64]) -> &[f64] {
    times.sort_by(f64::total_cmp);
    times
}
