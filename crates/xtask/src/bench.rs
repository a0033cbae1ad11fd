//! The benchmarks. Each prints its figures beside their targets.

use crate::npm;
use crate::setup::system;
use crate::shell::{command, run, say};
use crate::site::{self, Build};
use anyhow::Result;

/// Runs the named groups, or all. `page` and `memory` are programs of their own, and the rest are in `speed`.
pub fn run_groups(groups: &[&str]) -> Result<()> {
    let wanted = |group| groups.is_empty() || groups.contains(&group);
    let speed: Vec<&str> =
        groups.iter().copied().filter(|g| !["page", "memory"].contains(g)).collect();
    let cargo_bench = |name| {
        command("cargo", &["bench", "--quiet", "-p", "lockstep-bench", "--bench", name, "--"])
    };
    if wanted("redex") || wanted("courses") {
        system::RACKET.require()?;
    }
    if wanted("wasm") {
        npm::build(Build::Optimised)?;
    }
    if groups.is_empty() || !speed.is_empty() {
        say("Measuring the core's speed");
        run(cargo_bench("speed").args(speed))?;
    }
    if wanted("memory") {
        say("Measuring the core's memory");
        run(&mut cargo_bench("memory"))?;
    }
    if wanted("page") { page() } else { Ok(()) }
}

fn page() -> Result<()> {
    let browser = system::CHROMIUM.require()?;
    let site = site::build(Build::Optimised)?;
    say("Measuring the page in Chromium");
    run(command("node", &["tests/bench.js"])
        .env("LOCKSTEP_SITE", site)
        .env("LOCKSTEP_BROWSER", browser))
}
