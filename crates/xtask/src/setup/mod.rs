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
use std::process::Command;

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
        Ok(Self { variables })
    }

    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = shell::command(program, arguments);
        command.envs(self.variables.iter().map(|(name, value)| (name, value)));
        command
    }
}
