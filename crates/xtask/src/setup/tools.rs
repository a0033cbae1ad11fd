//! Trunk and wasm-bindgen, built from crates.io since Trunk's own downloads need more than a registry.

use crate::shell::{self, root};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

const TRUNK: &str = "0.21.14";

/// Installs both, and gives the folder they are in.
pub fn install() -> Result<PathBuf> {
    let tools = shell::cache()?.join("tools");
    cargo_install(&tools, "trunk", TRUNK, &["trunk", "--locked"])?;
    cargo_install(
        &tools,
        "wasm-bindgen",
        &locked_wasm_bindgen()?,
        &["wasm-bindgen-cli", "--bin", "wasm-bindgen"],
    )?;
    Ok(tools.join("bin"))
}

fn cargo_install(tools: &Path, program: &str, version: &str, arguments: &[&str]) -> Result<()> {
    let present =
        shell::output(&mut shell::command(tools.join("bin").join(program), &["--version"]));
    if present.is_some_and(|line| line.split_whitespace().any(|word| word == version)) {
        return Ok(());
    }
    shell::say(&format!(
        "Building {program} {version} into {} (once; a few minutes)",
        tools.display()
    ));
    // Unoptimised and without debug information: the wait for the build is far longer than any use of it.
    let mut install =
        shell::command("cargo", &["install", "--force", "--debug", "--version", version]);
    shell::run(
        install
            .args(arguments)
            .arg("--root")
            .arg(tools)
            .current_dir(shell::cache()?)
            .env("CARGO_PROFILE_DEV_DEBUG", "0"),
    )
}

/// The tool must have exactly the version of the library.
fn locked_wasm_bindgen() -> Result<String> {
    let lock = std::fs::read_to_string(root().join("Cargo.lock"))?;
    let line = lock.lines().skip_while(|line| *line != r#"name = "wasm-bindgen""#).nth(1);
    line.and_then(|line| line.split('"').nth(1))
        .map(str::to_owned)
        .context("Cargo.lock has no wasm-bindgen")
}
