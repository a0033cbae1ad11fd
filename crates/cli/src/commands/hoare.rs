use lockstep_core::{HoareVerdict, Language};

use crate::failure::Failure;
use crate::output::{self, Output};
use crate::request::{Settings, one_of};
use crate::source::Source;
use crate::status::Status;

/// Prove a Hoare triple and print the annotated program, or refute it with a store
#[derive(clap::Args)]
#[command(after_help = "\
The PROGRAM is a triple, with an invariant at each loop.

Examples:
  lockstep hoare -e '{x = a and y = b} t := x; x := y; y := t {x = b and y = a}'
  lockstep hoare -e '{0 <= x} while 0 < x {invariant 0 <= x} do x := x - 1 {x = 0}'")]
pub struct Hoare {
    #[command(flatten)]
    source: Source,

    /// The language [default: imp]
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id))]
    lang: Option<Language>,

    #[command(flatten)]
    settings: Settings,

    #[command(flatten)]
    output: Output,
}

impl Hoare {
    pub fn execute(&self) -> Result<Status, Failure> {
        let mut request = self.settings.request(self.source.text()?)?;
        let options = &mut request.link.options;
        options.language = self.lang.or(options.language).or(Some(Language::Imp));
        let link = &request.link;
        let hoare = lockstep_core::Hoare::new(&link.program, &link.options, link.view)
            .map_err(|error| request.failure(&error))?;
        match self.output.format() {
            Some(_) => output::print(&hoare.document(&self.output.export(link)))?,
            None => output::print_json(&hoare)?,
        }
        Ok(match hoare.verdict {
            HoareVerdict::Proved => Status::Yes,
            HoareVerdict::Refuted => Status::No,
            _ => Status::NoResult,
        })
    }
}
