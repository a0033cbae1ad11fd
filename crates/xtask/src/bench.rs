//! The benchmarks. Each prints its figures beside their targets.

use crate::setup::system;
use crate::shell::{command, run, say};
use crate::site::{self, Build};
use anyhow::Result;

pub fn all() -> Result<()> {
    page()
}

fn page() -> Result<()> {
    let browser = system::browser()?;
    let site = site::build(Build::Optimised)?;
    say("Measuring the page in Chromium");
    run(command("node", &["tests/bench.js"])
        .env("LOCKSTEP_SITE", site)
        .env("LOCKSTEP_BROWSER", browser))
}
