//! Programs that come from the operating system's packages.

use crate::shell::{self, on_path};
use anyhow::{Context, Result, ensure};
use std::io::IsTerminal;
use std::path::PathBuf;

/// A program that some tests or benchmarks use.
pub struct Program {
    /// A Rust test that runs it has `with_NAME` in its own name.
    pub name: &'static str,
    /// What is left out without it.
    pub needed_for: &'static str,
    debian: &'static [&'static str],
    /// How to get it on other systems.
    elsewhere: &'static str,
    find: fn() -> Option<PathBuf>,
}

pub const PDFLATEX: Program = Program {
    name: "pdflatex",
    needed_for: "the tests that compile LaTeX",
    debian: &["texlive-latex-base", "texlive-latex-recommended", "texlive-science"],
    elsewhere: "TeX Live, MacTeX or MiKTeX, with beamer and mathpartir",
    find: || {
        let has = |file| shell::output(&mut shell::command("kpsewhich", &[file])).is_some();
        on_path("pdflatex").filter(|_| has("beamer.cls") && has("mathpartir.sty"))
    },
};

pub const RACKET: Program = Program {
    name: "racket",
    needed_for: "the comparisons with Racket",
    debian: &["racket"],
    elsewhere: "Racket, from racket-lang.org",
    find: || on_path("racket"),
};

pub const Z3: Program = Program {
    name: "z3",
    needed_for: "the comparisons with Z3",
    debian: &["z3"],
    elsewhere: "Z3, as by `brew install z3` or `pip install z3-solver`",
    find: || on_path("z3"),
};

pub const CHROMIUM: Program = Program {
    name: "chromium",
    needed_for: "the browser tests",
    debian: &["chromium"],
    elsewhere: "Chromium or Chrome, or set LOCKSTEP_BROWSER to its path",
    find: || {
        find_browser(
            "LOCKSTEP_BROWSER",
            &["chromium", "chromium-browser", "google-chrome", "chrome"],
            &[
                "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
                "/Applications/Chromium.app/Contents/MacOS/Chromium",
                r"C:\Program Files\Google\Chrome\Application\chrome.exe",
            ],
        )
    },
};

pub const FIREFOX: Program = Program {
    name: "firefox",
    needed_for: "the main walks in Firefox",
    debian: &["firefox-esr"],
    elsewhere: "Firefox, or set LOCKSTEP_FIREFOX to its path",
    find: || {
        find_browser(
            "LOCKSTEP_FIREFOX",
            &["firefox-esr", "firefox"],
            &[
                "/Applications/Firefox.app/Contents/MacOS/firefox",
                r"C:\Program Files\Mozilla Firefox\firefox.exe",
            ],
        )
    },
};

pub const WEBKIT: Program = Program {
    name: "webkit",
    needed_for: "the main walks in WebKit",
    debian: &["webkit2gtk-driver", "xvfb"],
    elsewhere: "WebKitGTK's WebKitWebDriver and Xvfb, which are for Linux",
    find: || on_path("WebKitWebDriver").filter(|_| on_path("Xvfb").is_some()),
};

impl Program {
    pub fn path(&self) -> Option<PathBuf> {
        (self.find)()
    }

    pub fn advice(&self) -> String {
        let debian = self.debian.join(" ");
        format!("install {}; on Debian or Ubuntu, `sudo apt-get install {debian}`", self.elsewhere)
    }

    /// Its path, once it has been installed if it can be.
    pub fn require(&self) -> Result<PathBuf> {
        install_missing(&[self]);
        self.path().with_context(|| self.advice())
    }
}

fn find_browser(variable: &str, names: &[&str], places: &[&str]) -> Option<PathBuf> {
    if let Some(chosen) = std::env::var_os(variable) {
        return Some(chosen.into());
    }
    let found = names.iter().find_map(|name| on_path(name));
    found.or_else(|| places.iter().map(PathBuf::from).find(|path| path.is_file()))
}

/// Installs those that are missing, where that can be done. The caller looks afterwards at what is there.
pub fn install_missing(programs: &[&Program]) {
    let missing = programs.iter().filter(|program| program.path().is_none());
    let packages: Vec<&str> = missing.flat_map(|program| program.debian).copied().collect();
    if packages.is_empty() || !can_install() {
        return;
    }
    if let Err(error) = apt_install(&packages, "the packages were not installed") {
        eprintln!("warning: {error:#}");
    }
}

fn can_install() -> bool {
    let user = shell::output(&mut shell::command("id", &["-u"]));
    user.as_deref() == Some("0") && on_path("apt-get").is_some()
}

/// Installs Debian packages when run as root there. It says so first and, at a terminal, asks.
/// Anywhere else, or if the answer is no, the error is `advice`.
pub fn apt_install(packages: &[&str], advice: &str) -> Result<()> {
    ensure!(can_install(), "{advice}");
    shell::say(&format!(
        "About to install these system packages with apt-get: {}",
        packages.join(", ")
    ));
    if std::io::stdin().is_terminal() {
        eprint!("Go on? [Y/n] ");
        let mut answer = String::new();
        std::io::stdin().read_line(&mut answer)?;
        ensure!(matches!(answer.trim().to_lowercase().as_str(), "" | "y" | "yes"), "{advice}");
    }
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
