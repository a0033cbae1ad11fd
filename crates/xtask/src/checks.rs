//! Formatting, lints and tests.

use crate::setup::system::{self, CHROMIUM, FIREFOX, PDFLATEX, Program, RACKET, WEBKIT, Z3};
use crate::setup::{WasmToolchain, node};
use crate::shell::{command, output, run, say};
use crate::site::Build;
use crate::{install, npm, shipping};
use anyhow::{Context, Result, ensure};
use std::path::Path;

/// The programs that Rust tests compare Lockstep with, or feed its output to.
const ORACLES: [&Program; 3] = [&PDFLATEX, &RACKET, &Z3];

/// The checks that this machine cannot run, each with how to make it able to.
struct LeftOut {
    allowed: bool,
    reasons: Vec<String>,
}

impl LeftOut {
    /// Whether the set-up for some checks worked.
    fn ready<T>(&mut self, checks: &str, set_up: Result<T>) -> Result<bool> {
        let Err(error) = set_up else { return Ok(true) };
        ensure!(self.allowed, "{checks} cannot run: {error:#}");
        self.reasons.push(format!("{checks}: {error:#}"));
        Ok(false)
    }

    fn has(&mut self, program: &Program) -> Result<bool> {
        let found = program.path().ok_or_else(|| anyhow::anyhow!(program.advice()));
        self.ready(program.needed_for, found)
    }
}

/// Runs every check that it can. With `everything`, one that cannot run is a failure.
pub fn all(everything: bool) -> Result<()> {
    let mut left_out = LeftOut { allowed: !everything, reasons: Vec::new() };
    system::install_missing(&[&ORACLES[..], &[&CHROMIUM, &FIREFOX, &WEBKIT]].concat());
    let mut tests = command("cargo", &["test", "--workspace"]);
    // These two are tested from JavaScript, so there is no need to build them for the host.
    tests.args(["--exclude", "lockstep-web", "--exclude", "lockstep-wasm", "--"]);
    for oracle in ORACLES {
        if !left_out.has(oracle)? {
            tests.args(["--skip", &format!("with_{}", oracle.name)]);
        }
    }
    let has_chromium = left_out.has(&CHROMIUM)?;
    left_out.has(&FIREFOX)?;
    left_out.has(&WEBKIT)?;
    let has_node =
        left_out.ready("ESLint, tsc, the page and the JavaScript API", node::packages())?;

    if has_node {
        lint_scripts()?;
    }
    lint_rust()?;
    say("Running the Rust tests");
    run(&mut tests)?;
    let checkout = output(&mut command("git", &["rev-parse", "HEAD"]));
    if left_out.ready("installing the command line", checkout.context("work in a git clone"))? {
        install::command_line()?;
    }
    if has_node && left_out.ready("the page and the JavaScript API", WasmToolchain::install())? {
        let site = shipping::build(Build::Optimised)?;
        npm::test()?;
        if has_chromium {
            browser(&site, None, &[])?;
            install::downloads(&site)?;
        }
    }

    if left_out.reasons.is_empty() {
        say("All checks passed");
    } else {
        say("The checks that ran passed. These were left out:");
        left_out.reasons.iter().for_each(|reason| eprintln!("  - {reason}"));
    }
    Ok(())
}

pub fn lint() -> Result<()> {
    lint_scripts()?;
    lint_rust()
}

fn lint_scripts() -> Result<()> {
    say("Running ESLint and tsc");
    run(&mut node::tool("eslint", &["--max-warnings", "0", "."])?)?;
    for project in [".", "web/worker", "crates/wasm/js"] {
        run(&mut node::tool("tsc", &["--project", project])?)?;
    }
    Ok(())
}

fn lint_rust() -> Result<()> {
    say("Checking the formatting");
    run(&mut command("cargo", &["fmt", "--all", "--check"]))?;
    run(&mut command("cargo", &["fmt", "--check", "--manifest-path", "fuzz/Cargo.toml"]))?;
    say("Running Clippy");
    run(&mut command("cargo", &["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))
}

/// Runs Playwright on a built site. Without a port, the tests' server takes any free one.
pub fn browser(site: &Path, port: Option<u16>, arguments: &[&str]) -> Result<()> {
    let browser = system::CHROMIUM.require()?;
    say("Running the browser tests");
    let mut playwright = node::tool("playwright", &["test", "--config", "tests"])?;
    playwright.envs(port.map(|port| ("LOCKSTEP_PORT", port.to_string())));
    playwright.envs(FIREFOX.path().map(|path| ("LOCKSTEP_FIREFOX", path)));
    playwright.envs(WEBKIT.path().map(|path| ("LOCKSTEP_WEBKIT_DRIVER", path)));
    run(playwright.args(arguments).env("LOCKSTEP_SITE", site).env("LOCKSTEP_BROWSER", browser))
}
