//! How the time to read a program, run both semantics and free it all grows with the work.
//!
//! Each run has a process to itself. In one process the allocator keeps a small run's memory for
//! the next but hands a large run's back, so only the large one would pay for its pages.

use std::time::Instant;

use anyhow::{Context, Result};
use lockstep_bench::{GROWTHS, Target, median, row};
use lockstep_core::Semantics;

use crate::figures_from;

/// The first argument of a process that times one run. The others are a kind of work and its size.
pub const ONCE: &str = "--time-once";
const PAIRS: usize = 9;

pub fn measure() -> Result<()> {
    let this = std::env::current_exe()?;
    let time = |what: &str, size: usize| {
        let figures = figures_from(&this.to_string_lossy(), &[ONCE, what, &size.to_string()])?;
        figures.first().copied().context("a timed run printed nothing")
    };
    for (what, _, size) in GROWTHS {
        // The two sizes take turns, so that a busy spell of the machine slows both.
        let pair = |_| Ok((time(what, size)?, time(what, 10 * size)?));
        let (small, large): (Vec<f64>, Vec<f64>) = (0..PAIRS).map(pair).collect::<Result<_>>()?;
        let (small, large) = (median(small), median(large));
        row(&format!("a whole run, {} {what}", 10 * size), large * 1e3, "ms", Target::None);
        row("  against a tenth as many", large / small, "times", Target::AtMost(13.0));
    }
    Ok(())
}

/// Prints the seconds that one run takes.
pub fn time_once(what: &str, size: usize) -> Result<()> {
    let (_, work, _) = GROWTHS.iter().find(|(name, ..)| *name == what).context("no such work")?;
    // Reading the definition is a fixed cost, which would flatter the ratio.
    work(20).run(Semantics::Both)?;
    let (work, start) = (work(size), Instant::now());
    drop(work.run(Semantics::Both)?);
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
