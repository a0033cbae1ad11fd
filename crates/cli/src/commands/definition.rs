use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use lockstep_core::{Format, Language, Link, Options};

use crate::failure::Failure;
use crate::output::{self, Output};
use crate::source::Text;
use crate::status::Status;

/// Print a built-in language's definition file, or set a definition in LaTeX
#[derive(clap::Args)]
#[command(after_help = "\
The file stands alone: edit it, run it with --definition, and test it with `lockstep check`.

Examples:
  lockstep definition postfix > mine.den
  lockstep definition elmm --with-int
  lockstep definition --definition mine.den --format latex
  lockstep run -e '(postfix 0 5 2 sub)' --definition mine.den")]
pub struct Definition {
    /// A language, or one style of its definition
    #[arg(value_name = "LANG", ignore_case = true, value_parser = names(), required_unless_present = "definition")]
    language: Option<String>,

    /// Your own file, in place of LANG
    #[arg(long, value_name = "FILE", conflicts_with = "language")]
    definition: Option<PathBuf>,

    #[command(flatten)]
    output: Output,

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
        let (name, mut options) =
            (self.language.as_deref().unwrap_or("").to_lowercase(), Options::default());
        options.restricted = self.restricted;
        options.with_int = self.with_int;
        options.with_stack = self.with_stack;
        let definition = match Language::from_id(&name) {
            _ if let Some(path) = &self.definition => {
                let file = Text::read(path)?;
                lockstep_core::Definition::read(&file.contents)
                    .map_err(|error| Failure::about(&error, &file))?
            }
            Some(language) => lockstep_core::Definition::builtin(language, &options),
            None => lockstep_core::Definition::named(&name).unwrap_or_default(),
        };
        output::print(&match self.output.format() {
            Some(Format::Text) => definition.whole_text(),
            Some(Format::Latex) => self.output.export(&Link::default()).definition(&definition),
            _ => return Err(Failure::new("a definition is printed as text or as latex", None)),
        })?;
        Ok(Status::Yes)
    }
}
