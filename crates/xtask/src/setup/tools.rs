//! Trunk and wasm-bindgen, built from crates.io since Trunk's own downloads need more than a registry.

use crate::shell::{self, root};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

const TRUNK: &str = "0.21.14";

/// Trunk's locked libdeflate names a processor feature that GCC 16 and clang 22 have dropped. These leave that code out.
const LIBDEFLATE_FLAGS: &str = "-DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_AVX512VNNI -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_VPCLMULQDQ";

/// Installs those that the user does not have, and gives the folder that they go in.
pub fn install() -> Result<PathBuf> {
    let tools = shell::cache()?.join("tools");
    // The user's own is used where ours is absent, since ours comes first on PATH.
    let present = |program| {
        shell::version(tools.join("bin").join(program)).or_else(|| shell::version(program))
    };
    if present("trunk") < shell::parse_version(TRUNK) {
        cargo_install(&tools, "trunk", TRUNK, &["trunk", "--locked"])?;
    }
    let wanted = locked_wasm_bindgen()?;
    if present("wasm-bindgen") != shell::parse_version(&wanted) {
        cargo_install(
            &tools,
            "wasm-bindgen",
            &wanted,
            &["wasm-bindgen-cli", "--bin", "wasm-bindgen"],
        )?;
    }
    Ok(tools.join("bin"))
}

fn cargo_install(tools: &Path, program: &str, version: &str, arguments: &[&str]) -> Result<()> {
    shell::say(&format!(
        "Building {program} {version} into {} (once; a few minutes)",
        tools.display()
    ));
    // Unoptimised and without debug information: the wait for the build is far longer than any use of it.
    let mut install =
        shell::command("cargo", &["install", "--force", "--debug", "--version", version]);
    let users_flags = std::env::var("CFLAGS").unwrap_or_default();
    install.env("CFLAGS", format!("{users_flags} {LIBDEFLATE_FLAGS}"));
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
