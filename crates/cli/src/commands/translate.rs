use clap::ValueEnum;
use lockstep_core::{Target, translate};
use serde::Serialize;

use crate::failure::Failure;
use crate::output::{self, Output};
use crate::request::ProgramArgs;
use crate::status::Status;

#[derive(Clone, Copy, ValueEnum)]
enum TargetName {
    /// Scheme_cell, by assignment elimination (Fig 9)
    Cell,
    /// The metalanguage term
    Meta,
}

/// Print a Scheme program after assignment elimination, or a program's metalanguage term
#[derive(clap::Args)]
#[command(after_help = "\
What it prints can be run again, with `--lang scheme-cell` or `--lang meta`.

Examples:
  lockstep translate -e '(lambda (x y) (set! x y))' --to cell
  lockstep translate counter.scheme --to meta | lockstep run - --lang meta")]
pub struct Translate {
    #[command(flatten)]
    program: ProgramArgs,

    /// What to translate it to
    #[arg(long, ignore_case = true)]
    to: TargetName,

    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Translation {
    lang: &'static str,
    text: String,
}

impl Translate {
    pub fn execute(&self) -> Result<Status, Failure> {
        let request = self.program.request()?;
        let target = match self.to {
            TargetName::Cell => Target::Cell,
            TargetName::Meta => Target::Meta,
        };
        let link = &request.link;
        let formula = translate(&link.program, target, &link.options)
            .map_err(|error| request.failure(&error))?;
        let export = self.output.export(link);
        match self.output.format() {
            None => output::print_json(&Translation {
                lang: target.language().id(),
                text: formula.to_string(),
            })?,
            Some(lockstep_core::Format::Text) => {
                output::print(&(formula.text(export.width) + "\n"))?
            }
            Some(_) => {
                let message = "a translation is a program, so it is printed as text or JSON";
                return Err(Failure::new(
                    message,
                    Some("`lockstep prove --format latex` typesets its derivation"),
                ));
            }
        }
        Ok(Status::Yes)
    }
}
