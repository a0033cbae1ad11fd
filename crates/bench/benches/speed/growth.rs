//! How the time to read a program, run both semantics and free it all grows with the work.

use anyhow::Result;
use lockstep_bench::{GROWTHS, Target, Work, row, seconds};
use lockstep_core::Semantics;

pub fn measure() -> Result<()> {
    let time = |work: Work| seconds(7, || work.run(Semantics::Both));
    for (what, work, size) in GROWTHS {
        let (small, large) = (time(work(size))?, time(work(10 * size))?);
        row(&format!("both semantics, {} {what}", 10 * size), large * 1e3, "ms", Target::None);
        row("  against a tenth as many", large / small, "times", Target::AtMost(13.0));
    }
    Ok(())
}
