use crate::failure::Failure;
use crate::output;
use crate::request::{Notation, ProgramArgs};
use crate::status::Status;

/// Print a link that opens the program in the page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep link -e '(postfix 1 2 mul)' --args 21 --step 1
  lockstep link lecture.pf --detail outline --base https://example.edu/lockstep/")]
pub struct Link {
    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    notation: Notation,

    /// The row to open on
    #[arg(long, value_name = "N")]
    step: Option<usize>,

    /// Where the page is served
    #[arg(
        long,
        value_name = "URL",
        env = "LOCKSTEP_BASE",
        default_value = "http://127.0.0.1:8080/"
    )]
    base: String,

    /// text or json
    #[arg(long, ignore_case = true, value_parser = ["text", "json"], hide_possible_values = true)]
    format: Option<String>,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl Link {
    pub fn execute(&self) -> Result<Status, Failure> {
        let mut request = self.program.request()?;
        self.notation.apply(&mut request.link);
        request.link.step = self.step.unwrap_or(request.link.step);
        // Better to hear of a typo now than in the lecture.
        self.program.runs(&request, lockstep_core::Columns::Both)?;
        let url = request.link.url(&self.base)?;
        match self.json
            || self.format.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("json"))
        {
            true => output::print_json(&serde_json::json!({ "link": url }))?,
            false => output::print(&format!("{url}\n"))?,
        }
        Ok(Status::Yes)
    }
}
