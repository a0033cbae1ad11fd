use lockstep_core::Columns;

use crate::failure::Failure;
use crate::status::Status;
use crate::trace::Trace;

/// Print the equational proof, with justifications
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep prove -e '(postfix 2 3 sub swap pop)' --args '7 8' --detail outline
  lockstep prove -e '(elmm (* (+ 1 2) (- 9 5)))' --with-int --format latex > proof.tex")]
pub struct Prove {
    #[command(flatten)]
    trace: Trace,
}

impl Prove {
    pub fn execute(&self) -> Result<Status, Failure> {
        self.trace.print(Columns::Denotational)
    }
}
