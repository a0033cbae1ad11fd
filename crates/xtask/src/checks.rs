//! Formatting, lints and tests.

use crate::setup::{node, system};
use crate::shell::{command, run, say};
use crate::site::Build;
use crate::{install, npm, shipping};
use anyhow::Result;
use std::path::Path;

pub fn all() -> Result<()> {
    system::oracles()?;
    lint()?;
    say("Running the Rust tests");
    // These two are tested from JavaScript, so there is no need to build them for the host.
    let excluded = ["--exclude", "lockstep-web", "--exclude", "lockstep-wasm"];
    run(command("cargo", &["test", "--workspace"]).args(excluded))?;
    let site = shipping::build(Build::Optimised)?;
    npm::test()?;
    browser(&site, None, &[])?;
    install::test(&site)?;
    say("All checks passed");
    Ok(())
}

pub fn lint() -> Result<()> {
    say("Checking the formatting");
    run(&mut command("cargo", &["fmt", "--all", "--check"]))?;
    run(&mut command("cargo", &["fmt", "--check", "--manifest-path", "fuzz/Cargo.toml"]))?;
    say("Running ESLint and tsc");
    run(&mut node::tool("eslint", &["--max-warnings", "0", "."])?)?;
    for project in [".", "web/worker", "crates/wasm/js"] {
        run(&mut node::tool("tsc", &["--project", project])?)?;
    }
    say("Running Clippy");
    run(&mut command("cargo", &["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))
}

/// Runs Playwright on a built site. Without a port, the tests' server takes any free one.
pub fn browser(site: &Path, port: Option<u16>, arguments: &[&str]) -> Result<()> {
    let browser = system::browser()?;
    say("Running the browser tests");
    let mut playwright = node::tool("playwright", &["test", "--config", "tests"])?;
    playwright.envs(port.map(|port| ("LOCKSTEP_PORT", port.to_string())));
    run(playwright.args(arguments).env("LOCKSTEP_SITE", site).env("LOCKSTEP_BROWSER", browser))
}
