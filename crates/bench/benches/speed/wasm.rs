//! The npm package in Node against native code, on the countdown loop.

use anyhow::{Result, bail};
use lockstep_bench::{Target, Work, row, seconds};
use lockstep_core::Semantics;

pub fn measure() -> Result<()> {
    let work = Work::countdown(2_000_000);
    for semantics in [Semantics::Operational, Semantics::Denotational] {
        let native = seconds(5, || work.run(semantics))?;
        let [wasm] =
            super::figures_from("node", &["time-wasm.mjs", &work.0, &work.1, semantics.id()])?[..]
        else {
            bail!("Node did not print its time");
        };
        let what = format!("wasm against native, {}", semantics.id());
        row(&what, wasm / native, "times", Target::AtMost(3.0));
    }
    Ok(())
}
