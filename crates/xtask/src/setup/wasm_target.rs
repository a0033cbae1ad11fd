//! A standard library for wasm32: rustup's where it can be had, or else one built from Debian's sources.

use super::system;
use crate::shell::{self, command, output};
use anyhow::{Context, Result};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

const TARGET: &str = "wasm32-unknown-unknown";
const ADVICE: &str =
    "install Rust's WebAssembly target with `rustup target add wasm32-unknown-unknown`";

/// Makes the target available, and gives the variables that make Cargo use it.
pub fn install() -> Result<Vec<(&'static str, OsString)>> {
    if has_target("rustc") {
        return Ok(Vec::new());
    }
    // A library built earlier is the record that rustup did not work here.
    if !debian_program("rustc").is_some_and(has_target) {
        shell::say("Adding the WebAssembly target with rustup");
        let mut rustup = command("rustup", &["target", "add", TARGET]);
        if shell::run(&mut rustup).is_ok() && has_target("rustc") {
            return Ok(Vec::new());
        }
        shell::say("rustup could not fetch it");
        build_from_debian_sources()?;
    }
    Ok(vec![
        ("RUSTC", debian_program("rustc").context(ADVICE)?.into()),
        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", rust_lld().context(ADVICE)?.into()),
    ])
}

fn library_folder(rustc: impl AsRef<OsStr>) -> Option<PathBuf> {
    output(&mut command(rustc, &["--print", "target-libdir", "--target", TARGET]))
        .map(PathBuf::from)
}

fn has_target(rustc: impl AsRef<OsStr>) -> bool {
    let entries = library_folder(rustc).and_then(|folder| fs::read_dir(folder).ok());
    entries
        .into_iter()
        .flatten()
        .flatten()
        .any(|entry| entry.file_name().to_string_lossy().starts_with("libstd-"))
}

fn debian_program(name: &str) -> Option<PathBuf> {
    let files = output(&mut command("dpkg", &["-L", &format!("{name}-web")]))?;
    files.lines().find(|file| file.ends_with(&format!("bin/{name}"))).map(PathBuf::from)
}

/// Debian's compiler has no linker for wasm, so it borrows rustup's.
fn rust_lld() -> Option<PathBuf> {
    let host_libraries = output(&mut command("rustc", &["--print", "target-libdir"]))?;
    Some(Path::new(&host_libraries).parent()?.join("bin/rust-lld"))
        .filter(|linker| linker.is_file())
}

fn build_from_debian_sources() -> Result<()> {
    system::apt_install(&["rustc-web", "cargo-web", "rust-web-src"], ADVICE)?;
    let rustc = debian_program("rustc").context(ADVICE)?;
    let cargo = debian_program("cargo").context(ADVICE)?;

    shell::say("Building the standard library for WebAssembly (once; about two minutes)");
    let scratch = shell::cache()?.join("empty");
    fs::create_dir_all(scratch.join("src"))?;
    fs::write(scratch.join("src/lib.rs"), "")?;
    fs::write(
        scratch.join("Cargo.toml"),
        "[package]\nname = \"empty\"\nedition = \"2021\"\n[workspace]\n",
    )?;
    shell::run(
        command(cargo, &["build", "--release", "-Zbuild-std=std,panic_abort", "--target", TARGET])
            .current_dir(&scratch)
            .env("CARGO_TARGET_DIR", scratch.join("target"))
            .env("RUSTC", &rustc)
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTFLAGS", "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked"),
    )?;

    let library = library_folder(&rustc).context(ADVICE)?;
    fs::create_dir_all(&library)?;
    for entry in fs::read_dir(scratch.join("target").join(TARGET).join("release/deps"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libempty") {
            fs::copy(entry.path(), library.join(name))?;
        }
    }
    Ok(fs::remove_dir_all(scratch)?)
}
