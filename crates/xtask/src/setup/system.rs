//! Programs that come from the operating system's packages.

use crate::shell::{self, on_path};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// Installs Debian packages when run as root there. Anywhere else the error is `advice`.
pub fn apt_install(packages: &[&str], advice: &str) -> Result<()> {
    let is_root = shell::output(&mut shell::command("id", &["-u"])).as_deref() == Some("0");
    ensure!(is_root && on_path("apt-get").is_some(), "{advice}");
    shell::say(&format!("Installing {} with apt-get (a minute or two)", packages.join(", ")));
    let apt_get = |arguments: &[&str]| {
        let mut command = shell::command("apt-get", &["-qq", "-o", "DPkg::Lock::Timeout=600"]);
        shell::run(command.args(arguments).env("DEBIAN_FRONTEND", "noninteractive"))
    };
    // One unreachable source fails the update, though the others may have all that is needed.
    if let Err(error) = apt_get(&["update"]) {
        eprintln!("warning: {error}");
    }
    apt_get(&[&["install", "-y", "--no-install-recommends"], packages].concat())
}

/// The programs that tests and benchmarks compare Lockstep with, or feed its output to.
pub fn oracles() -> Result<()> {
    let needs: [(&str, &[&str]); 3] = [
        ("pdflatex", &["texlive-latex-base", "texlive-latex-recommended"]),
        ("racket", &["racket"]),
        ("z3", &["z3"]),
    ];
    let (programs, packages): (Vec<&str>, Vec<&[&str]>) =
        needs.into_iter().filter(|(program, _)| on_path(program).is_none()).unzip();
    if programs.is_empty() {
        return Ok(());
    }
    apt_install(
        &packages.concat(),
        &format!("the tests need these on PATH, so install them: {}", programs.join(", ")),
    )
}

/// Chromium or Chrome, for Playwright to drive.
pub fn browser() -> Result<PathBuf> {
    const ADVICE: &str = "install Chromium or Chrome, or set LOCKSTEP_BROWSER to its path";
    if let Some(found) = find_browser() {
        return Ok(found);
    }
    apt_install(&["chromium"], ADVICE)?;
    find_browser().context(ADVICE)
}

fn find_browser() -> Option<PathBuf> {
    let installed = [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ];
    std::env::var_os("LOCKSTEP_BROWSER")
        .map(PathBuf::from)
        .or_else(|| {
            ["chromium", "chromium-browser", "google-chrome", "chrome"]
                .into_iter()
                .find_map(on_path)
        })
        .or_else(|| {
            installed.into_iter().map(Path::new).find(|path| path.is_file()).map(Path::to_owned)
        })
}
