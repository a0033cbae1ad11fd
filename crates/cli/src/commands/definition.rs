use clap::builder::PossibleValuesParser;
use lockstep_core::{Language, Options};

use crate::failure::Failure;
use crate::output;
use crate::status::Status;

/// Print a built-in language's definition file
#[derive(clap::Args)]
#[command(after_help = "\
The file stands alone: edit it, run it with --definition, and test it with `lockstep check`.

Examples:
  lockstep definition postfix > mine.den
  lockstep definition elmm --with-int
  lockstep run -e '(postfix 0 5 2 sub)' --definition mine.den")]
pub struct Definition {
    /// A language, or one style of its definition
    #[arg(value_name = "LANG", ignore_case = true, value_parser = names())]
    language: String,

    /// ELMM without / and % (Fig 4.2)
    #[arg(long)]
    restricted: bool,

    /// ELMM with `with-int` (Fig 4.6)
    #[arg(long)]
    with_int: bool,

    /// PostFix with the helper functions of Fig 4.18
    #[arg(long)]
    with_stack: bool,
}

fn names() -> PossibleValuesParser {
    let mut names = lockstep_core::Definition::names();
    names.extend(
        Language::ALL
            .iter()
            .filter(|language| language.is_in_term_model())
            .map(|language| language.id()),
    );
    PossibleValuesParser::new(names)
}

impl Definition {
    pub fn execute(&self) -> Result<Status, Failure> {
        let (name, mut options) = (self.language.to_lowercase(), Options::default());
        options.restricted = self.restricted;
        options.with_int = self.with_int;
        options.with_stack = self.with_stack;
        let definition = match Language::from_id(&name) {
            Some(language) => lockstep_core::Definition::builtin(language, &options),
            None => lockstep_core::Definition::named(&name).unwrap_or_default(),
        };
        output::print(&definition.whole_text())?;
        Ok(Status::Yes)
    }
}
