use lockstep_core::{DeriveReport, Export, Language};

use crate::failure::Failure;
use crate::messages::{self, Severity};
use crate::output::{self, Output};
use crate::request::{Settings, one_of};
use crate::source::Source;
use crate::status::Status;

/// Print a derivation of a judgment, with each `?` in it filled in
#[derive(clap::Args)]
#[command(after_help = "\
The PROGRAM is a judgment. If it has no derivation, the tree shows how far the search got.

Examples:
  lockstep derive --lang stlc -e '|- \\f: int -> bool. f 3 : ?'
  lockstep derive --lang imp -e '<x := x + 1, {x -> 1}> ==> ?' --format latex > tree.tex
  lockstep derive --definition types.den judgment.txt --json")]
pub struct Derive {
    #[command(flatten)]
    source: Source,

    /// The language whose rules to use
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id))]
    lang: Option<Language>,

    /// Leave nothing out of the judgments of a large tree
    #[arg(long)]
    whole: bool,

    #[command(flatten)]
    settings: Settings,

    #[command(flatten)]
    output: Output,
}

impl Derive {
    pub fn execute(&self) -> Result<Status, Failure> {
        let mut request = self.settings.request(self.source.text()?)?;
        request.link.options.language = self.lang.or(request.link.options.language);
        request.link.view.whole |= self.whole;
        let link = &request.link;
        let derive = lockstep_core::Derive::new(&link.program, &link.options)
            .map_err(|e| request.failure(&e))?;
        let mut is_cut = false;
        if self.output.format().is_some() {
            let document = self.output.export(link).derivation(&derive);
            is_cut = document.lines().rev().take(2).any(|line| line.ends_with(Export::TREE_NOTICE));
            output::print(&document)?;
        } else {
            output::print_json(&DeriveReport::new(&derive, link.view))?;
        }
        if derive.budget().is_some_and(|budget| budget.can_go_on()) {
            messages::print(&messages::plain(
                Severity::Note,
                "a larger `--max-steps` lets the search go on",
                None,
            ));
        }
        Ok(match derive.holds() {
            Some(true) if !is_cut => Status::Yes,
            Some(false) => Status::No,
            _ => Status::NoResult,
        })
    }
}
