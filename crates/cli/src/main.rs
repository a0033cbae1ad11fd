//! The `lockstep` command. It reads files and writes streams, and knows no rule of any language.

mod commands;
mod failure;
mod messages;
mod output;
mod progress;
mod request;
mod source;
mod status;
mod trace;

use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  lockstep show -e '(postfix 2 3 sub swap pop)' --args '7 8'
  lockstep run homework.pf --args '-5 2' --json
  lockstep prove -e '(elmm (* (+ 1 2) (- 9 5)))' --format latex > proof.tex
  lockstep link homework.pf --step 3 --base https://example.edu/lockstep/

Exit status:
  0  an answer; equal; the check passes
  1  the outcome is an error; different; the check fails; the two semantics disagree
  2  not a program, past a size limit, or a wrong call
  3  no result: it diverges, a budget ran out, or something is not established";

/// A program's operational and denotational semantics, side by side.
#[derive(Parser)]
#[command(name = "lockstep", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.execute().unwrap_or_else(failure::Failure::report).into()
}
