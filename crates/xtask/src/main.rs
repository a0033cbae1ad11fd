//! All of the project's automation. Each task does its own set-up.

mod bench;
mod checks;
mod install;
mod npm;
mod setup;
mod shell;
mod shipping;
mod site;

use anyhow::{Context, Result, bail};
use site::Build;
use std::process::ExitCode;

const USAGE: &str = "\
cargo xtask TASK

  serve [--quick] [--port N]        Build the page and serve it on loopback (port 8080).
  test [--all]                      Run every check that this machine can, and list the rest. With --all, fail on those.
  dist [--quick]                    Build the site in dist/, with its zip, lockstep.html and the npm tarball.
  bench [GROUP]...                  Run the benchmarks, or some groups of them.
  npm [--quick]                     Build the npm package in target/npm/, and test it.
  install [--quick]                 Install each thing that ships outside the checkout, and try it.
  page [--quick]                    Build the page alone.
  browser [--quick] [--port N] ...  Build the page and run browser tests; the rest goes to Playwright.
  lint                              Run rustfmt, Clippy, ESLint and tsc.

--quick builds the page unoptimised and incrementally, in target/site/.";

fn main() -> ExitCode {
    match run(std::env::args().skip(1).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(mut words: Vec<String>) -> Result<()> {
    let build = if take_flag(&mut words, "--quick") { Build::Quick } else { Build::Optimised };
    let port = take_port(&mut words)?;
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    match words.as_slice() {
        ["serve"] => site::serve(build, port.unwrap_or(8080)),
        ["test"] => checks::all(false),
        ["test", "--all"] => checks::all(true),
        ["dist"] => shipping::build(build).map(drop),
        ["bench", groups @ ..] => bench::run_groups(groups),
        ["npm"] => npm::build(build).and_then(|_| npm::test()),
        ["install"] => {
            install::downloads(&shipping::build(build)?).and_then(|()| install::command_line())
        }
        ["page"] => site::build(build).map(drop),
        ["browser", rest @ ..] => checks::browser(&site::build(build)?, port, rest),
        ["lint"] => checks::lint(),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a task\n\n{USAGE}", words.join(" ")),
    }
}

fn take_flag(words: &mut Vec<String>, flag: &str) -> bool {
    words.iter().position(|word| word == flag).map(|at| words.remove(at)).is_some()
}

fn take_port(words: &mut Vec<String>) -> Result<Option<u16>> {
    let Some(at) = words.iter().position(|word| word == "--port") else { return Ok(None) };
    let port = words
        .get(at + 1)
        .and_then(|word| word.parse().ok())
        .context("--port needs a number, such as 8081")?;
    words.drain(at..at + 2);
    Ok(Some(port))
}
