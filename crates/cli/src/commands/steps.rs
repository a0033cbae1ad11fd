use lockstep_core::Columns;

use crate::failure::Failure;
use crate::status::Status;
use crate::trace::Trace;

/// Print the configuration sequence, with rule names
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep steps -e '(postfix 2 3 sub swap pop)' --args '7 8'
  lockstep steps countdown.pf --args 1000 --rows 5000.. --json")]
pub struct Steps {
    #[command(flatten)]
    trace: Trace,
}

impl Steps {
    pub fn execute(&self) -> Result<Status, Failure> {
        self.trace.print(Columns::Operational)
    }
}
