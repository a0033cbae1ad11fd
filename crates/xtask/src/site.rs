//! Building and serving the page. Trunk does both; `Trunk.toml` has the steps around it.

use crate::setup::WasmToolchain;
use crate::shell::{self, root};
use anyhow::Result;
use std::path::PathBuf;
use std::process::Command;

#[derive(Clone, Copy)]
pub enum Build {
    /// What ships.
    Optimised,
    /// Unoptimised and incremental.
    Quick,
}

impl Build {
    fn folder(self) -> PathBuf {
        root().join(match self {
            Build::Optimised => "dist",
            Build::Quick => "target/site",
        })
    }

    fn trunk(self, task: &str) -> Result<Command> {
        let flags: &[&str] = match self {
            Build::Optimised => &["--release", "--cargo-profile", "page"],
            Build::Quick => &["--cargo-profile", "page-quick"],
        };
        let mut trunk = WasmToolchain::install()?.command("trunk", &[task]);
        // Trunk refuses the usual NO_COLOR=1.
        trunk.args(flags).arg("--dist").arg(self.folder()).env_remove("NO_COLOR");
        Ok(trunk)
    }
}

/// Builds the site, and gives its folder.
pub fn build(build: Build) -> Result<PathBuf> {
    let mut trunk = build.trunk("build")?;
    shell::say(&format!("Building the page in {}", build.folder().display()));
    shell::run(&mut trunk)?;
    Ok(build.folder())
}

/// Serves the site, and builds it again whenever a source changes.
pub fn serve(build: Build, port: u16) -> Result<()> {
    let mut trunk = build.trunk("serve")?;
    shell::say(&format!(
        "Building the page, then serving it at http://127.0.0.1:{port}/ (Ctrl-C stops)"
    ));
    shell::run(trunk.args(["--port", &port.to_string(), "--serve-base", "/"]))
}
