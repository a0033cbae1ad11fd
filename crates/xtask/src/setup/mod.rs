//! Installs what is missing. Every step first looks whether it is needed, so a second run is quick.

pub mod node;
pub mod system;
mod tools;
mod wasm_target;

use crate::shell;
use anyhow::Result;
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::PathBuf;
use std::process::Command;

/// A library's panics name its source file, which would tell every visitor the builder's home folder.
/// Cargo adds this variable to the flags in `.cargo/config.toml`, and splits it at spaces.
fn hide_cargo_home() -> Option<(&'static str, OsString)> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")))?;
    let home = home.to_str().filter(|home| !home.contains(char::is_whitespace))?;
    let flag = format!("--remap-path-prefix={home}=cargo");
    Some(("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", flag.into()))
}

/// The environment in which `cargo`, `trunk`, `wasm-bindgen` and `wasm-opt` build for WebAssembly.
pub struct WasmToolchain {
    variables: Vec<(&'static str, OsString)>,
}

impl WasmToolchain {
    pub fn install() -> Result<Self> {
        let node_tools = node::packages()?;
        // Two checkouts share the cache, and must not install into it at once.
        let lock = File::create(shell::cache()?.join("lock"))?;
        lock.lock()?;
        let mut variables = wasm_target::install()?;
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = [tools::install()?, node_tools].into_iter().chain(env::split_paths(&inherited));
        variables.push(("PATH", env::join_paths(path)?));
        variables.extend(hide_cargo_home());
        Ok(Self { variables })
    }

    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = shell::command(program, arguments);
        command.envs(self.variables.iter().map(|(name, value)| (name, value)));
        command
    }
}
