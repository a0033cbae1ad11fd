//! Formatting, lints and tests.

use crate::setup::{node, system};
use crate::shell::{command, run, say};
use crate::site::{self, Build};
use anyhow::Result;

pub fn all() -> Result<()> {
    system::oracles()?;
    lint()?;
    say("Running the Rust tests");
    // The page is tested in a browser, so there is no need to build it for the host.
    run(&mut command("cargo", &["test", "--workspace", "--exclude", "lockstep-web"]))?;
    browser(Build::Optimised, None, &[])?;
    say("All checks passed");
    Ok(())
}

pub fn lint() -> Result<()> {
    say("Checking the formatting");
    run(&mut command("cargo", &["fmt", "--all", "--check"]))?;
    say("Running ESLint and tsc");
    run(&mut node::tool("eslint", &["--max-warnings", "0", "."])?)?;
    run(&mut node::tool("tsc", &["--project", "."])?)?;
    run(&mut node::tool("tsc", &["--project", "web/worker"])?)?;
    say("Running Clippy");
    run(&mut command("cargo", &["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))
}

/// Runs Playwright on a fresh build. Without a port, the tests' server takes any free one.
pub fn browser(build: Build, port: Option<u16>, arguments: &[&str]) -> Result<()> {
    let browser = system::browser()?;
    let site = site::build(build)?;
    say("Running the browser tests");
    let mut playwright = node::tool("playwright", &["test", "--config", "tests"])?;
    playwright.envs(port.map(|port| ("LOCKSTEP_PORT", port.to_string())));
    run(playwright.args(arguments).env("LOCKSTEP_SITE", site).env("LOCKSTEP_BROWSER", browser))
}
