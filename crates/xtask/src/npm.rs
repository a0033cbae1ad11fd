//! The JavaScript package.

use crate::setup::{WasmToolchain, node};
use crate::shell::{command, root, run, say, target};
use crate::shipping::{NOTICES, notices};
use crate::site::Build;
use anyhow::Result;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

/// Builds the package, and gives its folder. Unlike the page it is optimised for speed.
pub fn build(build: Build) -> Result<PathBuf> {
    let toolchain = WasmToolchain::install()?;
    let (source, package) = (root().join("crates/wasm/js"), root().join("target/npm"));
    say(&format!("Building the npm package in {}", package.display()));
    let profile = match build {
        Build::Optimised => "release",
        Build::Quick => "page-quick",
    };
    let wasm = "wasm32-unknown-unknown";
    let compile = ["build", "-p", "lockstep-wasm", "--target", wasm, "--profile", profile];
    run(&mut toolchain.command("cargo", &compile))?;

    crate::shell::empty_folder(&package)?;
    let bind =
        ["--target", "web", "--no-typescript", "--remove-name-section", "--out-name", "bindings"];
    let module = target().join(wasm).join(profile).join("lockstep_wasm.wasm");
    run(toolchain.command("wasm-bindgen", &bind).arg("--out-dir").arg(&package).arg(module))?;
    let mut esbuild = node::tool("esbuild", &["--log-level=warning", "--outdir=target/npm"])?;
    run(esbuild.args([source.join("node.ts"), source.join("browser.ts")]))?;

    let mut manifest: Value = serde_json::from_slice(&fs::read(source.join("package.json"))?)?;
    manifest["version"] = env!("CARGO_PKG_VERSION").into();
    fs::write(package.join("package.json"), serde_json::to_string_pretty(&manifest)?)?;
    fs::write(package.join(NOTICES), notices("lockstep-wasm", &[].into())?)?;
    fs::copy(source.join("index.d.ts"), package.join("index.d.ts"))?;
    fs::copy(root().join("docs/javascript.md"), package.join("README.md"))?;
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(root().join(licence), package.join(licence))?;
    }
    Ok(package)
}

/// Puts the package's tarball in `folder`.
pub fn pack(package: &Path, folder: &Path) -> Result<()> {
    let mut npm = command("npm", &["pack", "--silent", "--pack-destination"]);
    run(npm.arg(folder).current_dir(package))
}

/// Tests the package that was last built.
pub fn test() -> Result<()> {
    say("Testing the JavaScript API");
    run(command("node", &["--test"]).current_dir(root().join("crates/wasm/tests")))
}
