use clap::{Args, ValueEnum};
use lockstep_core::Columns;

use crate::failure::Failure;
use crate::status::Status;
use crate::trace::Trace;

/// Print both semantics side by side, then the answer
#[derive(Args)]
#[command(after_help = "\
Examples:
  lockstep show -e '(postfix 2 3 sub swap pop)' --args '7 8'
  lockstep show countdown.pf --args 50 --detail outline --rows 10..20
  lockstep show lecture.el --format html > handout.html")]
pub struct Show {
    #[command(flatten)]
    trace: Trace,

    /// Which semantics to show
    #[arg(long, ignore_case = true, default_value = "both")]
    columns: Shown,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shown {
    Operational,
    Denotational,
    Both,
}

impl Show {
    pub fn execute(&self) -> Result<Status, Failure> {
        self.trace.print(match self.columns {
            Shown::Operational => Columns::Operational,
            Shown::Denotational => Columns::Denotational,
            Shown::Both => Columns::Both,
        })
    }
}
