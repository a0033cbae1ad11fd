//! The npm packages: the editor, the fonts, wasm-opt, the linters and Playwright.

use crate::shell::{self, root};
use anyhow::{Result, ensure};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// Installs the locked packages, and gives the folder of their programs.
pub fn packages() -> Result<PathBuf> {
    ensure!(
        is_recent() && shell::on_path("npm").is_some(),
        "install Node.js 20.19 or later, with npm"
    );
    let wanted = fs::read(root().join("package-lock.json"))?;
    let installed = root().join("node_modules/.installed-from");
    if fs::read(&installed).ok().as_ref() != Some(&wanted) {
        shell::say("Installing the npm packages");
        shell::run(&mut shell::command(
            "npm",
            &["ci", "--ignore-scripts", "--no-audit", "--no-fund"],
        ))?;
        fs::write(installed, wanted)?;
    }
    Ok(root().join("node_modules/.bin"))
}

fn is_recent() -> bool {
    shell::version("node").is_some_and(|version| version >= [20, 19, 0])
}

/// A command for a program from one of the packages.
pub fn tool(name: &str, arguments: &[&str]) -> Result<Command> {
    let ending = if cfg!(windows) { ".cmd" } else { "" };
    Ok(shell::command(packages()?.join(format!("{name}{ending}")), arguments))
}
