//! How the peak of the heap grows with the work. Counting slows allocation, so this is apart from the timings.

use anyhow::Result;
use lockstep_bench::{GROWTHS, Target, Work, row};
use lockstep_core::Semantics;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn peak_megabytes(work: &Work) -> Result<f64> {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    work.run(Semantics::Both)?;
    Ok((HEAP.peak_usage() - before) as f64 / 1e6)
}

fn main() -> Result<()> {
    for (what, work, size) in GROWTHS {
        let (small, large) = (peak_megabytes(&work(size))?, peak_megabytes(&work(10 * size))?);
        row(&format!("peak memory, {} {what}", 10 * size), large, "MB", Target::None);
        row("  against a tenth as many", large / small, "times", Target::AtMost(10.0));
    }
    Ok(())
}
