use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Failure;
use crate::output;
use crate::status::Status;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(lockstep completions bash)
  lockstep completions fish > ~/.config/fish/completions/lockstep.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(&self) -> Result<Status, Failure> {
        // The generator panics if it cannot write, so it gets a buffer and not a pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "lockstep", &mut script);
        output::print(&String::from_utf8_lossy(&script))?;
        Ok(Status::Yes)
    }
}
