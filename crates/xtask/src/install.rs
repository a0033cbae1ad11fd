//! Installs each thing that ships outside the checkout, as its user would, and runs a program through it.

use crate::setup::{node, system};
use crate::shell::{command, output, root, run, say, target};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// `site` is what `dist` built.
pub fn downloads(site: &Path) -> Result<()> {
    say("Installing the zip, lockstep.html and the npm tarball");
    let mut playwright = node::tool("playwright", &["test", "--config", "tests/shipping"])?;
    run(playwright.env("LOCKSTEP_SITE", site).env("LOCKSTEP_BROWSER", system::CHROMIUM.require()?))
}

pub fn command_line() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    from_git(scratch.path())?;
    from_packages(scratch.path())
}

fn from_git(scratch: &Path) -> Result<()> {
    say("Installing the command line from a git URL");
    // A repository of the files as they are now, committed or not.
    let repository = scratch.join("repository");
    let listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
    let files = output(&mut command("git", &listing)).context("git cannot list the checkout")?;
    for file in files.split('\0').filter(|file| root().join(file).is_file()) {
        let copy = repository.join(file);
        fs::create_dir_all(copy.parent().unwrap_or(&repository))?;
        fs::copy(root().join(file), copy)?;
    }
    let git = |arguments: &[&str]| {
        let settings =
            ["-c", "user.name=test", "-c", "user.email=test@invalid", "-c", "commit.gpgsign=false"];
        run(command("git", &settings).args(arguments).current_dir(&repository))
    };
    git(&["init", "--quiet"])?;
    git(&["add", "."])?;
    git(&["commit", "--quiet", "--no-verify", "--message", "Copy"])?;
    let url = format!("file://{}", repository.display());
    install(scratch, "git", command("cargo", &["install", "--locked", "--git", &url, "lockstep"]))
}

fn from_packages(scratch: &Path) -> Result<()> {
    say("Installing the command line from the output of cargo package");
    let crates = published_crates()?;
    let mut package = command("cargo", &["package", "--quiet", "--no-verify", "--allow-dirty"]);
    run(package.args(crates.iter().flat_map(|name| ["-p", name])))?;
    let mut patches = Vec::new();
    for name in &crates {
        let archive = target().join(format!("package/{name}-{VERSION}.crate"));
        run(command("tar", &["-xzf"]).arg(archive).current_dir(scratch))?;
        // Nothing is published, so the packaged libraries stand in for the registry's.
        if name != "lockstep" {
            let folder = scratch.join(format!("{name}-{VERSION}"));
            patches.push(format!("--config=patch.crates-io.{name}.path='{}'", folder.display()));
        }
    }
    let folder = format!("lockstep-{VERSION}");
    let mut cargo = command("cargo", &["install", "--path", &folder]);
    cargo.args(patches);
    install(scratch, "packaged", cargo)
}

/// The command line, and each crate of ours that it is built from.
fn published_crates() -> Result<BTreeSet<String>> {
    let tree = ["tree", "-p", "lockstep", "-e", "normal", "--prefix", "none"];
    let tree = output(&mut command("cargo", &tree)).context("cargo tree failed")?;
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    Ok(names.filter(|name| name.starts_with("lockstep")).map(str::to_owned).collect())
}

fn install(scratch: &Path, name: &str, mut cargo: Command) -> Result<()> {
    // Unoptimised, and with the dependencies kept from last time, so that it takes seconds.
    cargo
        .args(["--quiet", "--debug", "--root", name, "--target-dir"])
        .arg(target().join("install"));
    run(cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").current_dir(scratch))?;
    let binary = scratch.join(name).join("bin/lockstep");
    let mut lockstep =
        command(binary, &["run", "-e", "(postfix 2 3 sub swap pop)", "--args", "7 8"]);
    let answer = output(lockstep.current_dir(scratch));
    ensure!(answer.as_deref() == Some("4"), "the installed lockstep gave {answer:?}, not 4");
    Ok(())
}
