use lockstep_core::{Iterates, MeaningReport, Program};

use crate::failure::Failure;
use crate::output::{self, Output};
use crate::request::ProgramArgs;
use crate::status::Status;

/// Print a program's meaning for all arguments, or a command sequence's for all stacks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep meaning -e '(elm 2 (/ (arg 1) (- (arg 1) (arg 2))))'
  lockstep meaning -e '3 add'
  lockstep meaning --lang imp -e 'while 0 < x do x := x - 1' --iterates 3")]
pub struct Meaning {
    #[command(flatten)]
    program: ProgramArgs,

    /// Show the approximations of each loop, from ⊥ to the Nth
    #[arg(long, value_name = "N")]
    iterates: Option<usize>,

    /// Write out each (Int ↦ Value n), in place of n with a hat
    #[arg(long)]
    no_hats: bool,

    #[command(flatten)]
    output: Output,
}

impl Meaning {
    pub fn execute(&self) -> Result<Status, Failure> {
        let mut request = self.program.request()?;
        request.link.view.hats &= !self.no_hats;
        let link = &request.link;
        if let Some(count) = self.iterates {
            let program = Program::read(&link.program, &link.arguments, &link.options);
            let iterates = program.and_then(|program| Iterates::new(&program, count, link.view));
            let iterates = iterates.map_err(|error| request.failure(&error))?;
            match self.output.format() {
                Some(_) => output::print(&iterates.document(&self.output.export(link)))?,
                None => output::print_json(&iterates)?,
            }
            return Ok(if iterates.loops.is_empty() { Status::NoResult } else { Status::Yes });
        }
        let meaning = lockstep_core::Meaning::read(&link.program, &link.options)
            .map_err(|error| request.failure(&error))?;
        match self.output.format() {
            Some(_) => output::print(&meaning.document(&self.output.export(link)))?,
            None => output::print_json(&MeaningReport::new(&meaning, link.view))?,
        }
        Ok(if meaning.closed_form(link.view).is_some() { Status::Yes } else { Status::NoResult })
    }
}
