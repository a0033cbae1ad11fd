use std::path::PathBuf;

use lockstep_core::practice::{self, Mark, Summary, Verifier, VerifyReport};
use lockstep_core::{Definition, Link};

use crate::failure::Failure;
use crate::output;
use crate::source::Text;
use crate::status::Status;

/// Check whether each line of a written proof follows from the one before
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep verify homework.txt
  lockstep prove -e '(postfix 2 3 sub swap pop)' --args '7 8' | lockstep verify -
  lockstep verify -e 'P[[(elmm (- 9 5))]] = NE[[(- 9 5)]] = 9 - 5 = 4'")]
pub struct Verify {
    /// A file, `-` for standard input, or a link to a proof in the page
    #[arg(value_name = "FILE", required_unless_present = "text")]
    path: Option<PathBuf>,

    /// The proof itself, in place of FILE
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "path", allow_hyphen_values = true)]
    text: Option<String>,

    /// The definition file that the proof is about, if it is not built in
    #[arg(long, value_name = "FILE")]
    definition: Option<PathBuf>,

    /// Fail if a line is a leap, though it is true
    #[arg(long)]
    no_leaps: bool,

    /// text or json
    #[arg(long, ignore_case = true, value_parser = ["text", "json"], hide_possible_values = true)]
    format: Option<String>,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl Verify {
    pub fn execute(&self) -> Result<Status, Failure> {
        let mut proof = match &self.path {
            Some(path) => Text::named(path)?,
            None => Text::new("proof", self.text.as_deref().unwrap_or_default()),
        };
        let mut definition = self.definition.as_deref().map(Text::read).transpose()?;
        if Link::is_link(&proof.contents) {
            let link = Link::decode(&proof.contents)?;
            proof = Text::new("proof", link.get(practice::PROOF_FIELD).unwrap_or_default());
            definition =
                definition.or(link.options.definition.map(|text| Text::new("definition", &text)));
        }
        let read =
            |file: Text| Definition::read(&file.contents).map_err(|e| Failure::about(&e, &file));
        let definition = definition.map(read).transpose()?;
        let mut verifier = Verifier::new(&proof.contents, definition.as_ref())
            .map_err(|error| Failure::about(&error, &proof))?;
        let marks: Vec<Mark> = verifier.by_ref().collect();
        let summary = Summary::of(&marks);
        if self.json || self.format.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("json")) {
            output::print_json(&VerifyReport::new(verifier.definition(), &marks))?;
        } else {
            let (name, lines) = (verifier.definition().name(), marked(&marks));
            output::print(&format!("definition: {name}\n{lines}{}\n", summary.sentence))?;
        }
        Ok(match summary.status {
            practice::Status::Follows => Status::Yes,
            practice::Status::Leap if !self.no_leaps => Status::Yes,
            practice::Status::Leap | practice::Status::Wrong => Status::No,
            practice::Status::Unknown => Status::NoResult,
        })
    }
}

/// Each line of the proof after its number, and under it what became of it.
pub fn marked(marks: &[Mark]) -> String {
    let one = |mark: &Mark| {
        let sign = if mark.is_first { ' ' } else { '=' };
        let term = mark.term.text(100).trim_end().replace('\n', "\n       ");
        let verdict = format!("{}: {}", mark.status.name(), mark.reason);
        let said = mark.misconception.map(|diagnosis| format!("         {diagnosis}\n"));
        let verdict = match mark.is_first && mark.status == practice::Status::Follows {
            true => String::new(),
            false => format!("         {verdict}\n"),
        };
        format!("{:>4} {sign} {term}\n{verdict}{}", mark.line, said.unwrap_or_default())
    };
    // A line that cannot be read is shown as it was typed, and must not drive the terminal.
    marks.iter().map(one).collect::<String>().replace(|c: char| c.is_control() && c != '\n', " ")
}
