use std::fmt::Write;
use std::path::PathBuf;

use indicatif::HumanCount;
use lockstep_core::{
    CheckReport, ClaimStatus, Definition, Detail, Diagnostic, Finding, Format, Handout, Link,
    MAX_SOURCE_BYTES, Options, Program, Run, Witness,
};

use crate::failure::Failure;
use crate::messages::{self, Severity};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::source::Text;
use crate::status::Status;

/// Some tens of milliseconds of the search.
const SLICE: u64 = 100_000;
/// How many rows of a counterexample's run are shown before the one that goes wrong.
const ROWS_BEFORE: usize = 8;

/// Check that a definition is well typed, and test its SOS or its claims
#[derive(clap::Args)]
#[command(after_help = "\
It searches the grammar for a program on which the two semantics disagree, and tries to prove each rule.
In format 2, it searches for a counterexample to each claim.

Examples:
  lockstep check mine.den
  lockstep check answer.den --handout task.den --json
  lockstep definition el | lockstep check - --programs 100000 --seed 7")]
pub struct Check {
    /// A definition file, `-` for standard input, or a link
    #[arg(value_name = "FILE")]
    path: PathBuf,

    /// Fail unless FILE has the grammar and the SOS rules of this file
    #[arg(long, value_name = "FILE")]
    handout: Option<PathBuf>,

    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = lockstep_core::Check::PROGRAMS,
        value_parser = clap::value_parser!(u64).range(1..))]
    programs: u64,

    /// Another seed gives other programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    output: Output,
}

impl Check {
    pub fn execute(&self) -> Result<Status, Failure> {
        if !matches!(self.output.format(), None | Some(Format::Text)) {
            return Err(Failure::new("`check` prints text or JSON", None));
        }
        let (handout, text) = (self.handout()?, self.text()?);
        let read = Definition::read(&text.contents).and_then(|definition| {
            handout.map_or(Ok(()), |handout| handout.admits(&definition)).map(|()| definition)
        });
        let definition = match read {
            Ok(definition) => definition,
            Err(error) => return self.refuse(&error, &text),
        };
        let mut check = lockstep_core::Check::with_effort(&definition, self.programs, self.seed);
        let mut progress = Progress::new();
        while !check.advance(SLICE) {
            progress.show(|| format!("{} programs", HumanCount(check.programs())));
        }
        drop(progress);
        for warning in definition.warnings() {
            messages::print(&messages::placed(Severity::Error, warning, &text));
        }
        match self.output.format() {
            None => output::print_json(&CheckReport::new(&mut check))?,
            Some(_) => output::print(&self.written(&check, &text)?)?,
        }
        Ok(match check.finish() {
            finding if finding.is_ok() => Status::Yes,
            Finding::Disagree(_) | Finding::Warned(_) => Status::No,
            _ => Status::NoResult,
        })
    }

    fn text(&self) -> Result<Text, Failure> {
        let text = Text::named(&self.path)?;
        if !Link::is_link(&text.contents) {
            return Ok(text);
        }
        match Link::decode(&text.contents)?.options.definition {
            Some(definition) => Ok(Text::new("definition", &definition)),
            None => Err(Failure::new("this link carries no definition of its own", None)),
        }
    }

    fn handout(&self) -> Result<Option<Handout>, Failure> {
        let Some(path) = &self.handout else { return Ok(None) };
        let text = Text::read(path)?;
        Handout::read(&text.contents).map(Some).map_err(|error| Failure::about(&error, &text))
    }

    /// An ill-typed definition is what this command is for, so it fails the check and is no wrong call.
    fn refuse(&self, error: &Diagnostic, text: &Text) -> Result<Status, Failure> {
        if text.contents.len() > MAX_SOURCE_BYTES {
            return Err(Failure::about(error, text));
        }
        if self.output.format().is_none() {
            output::print_json(&CheckReport::refusal(error, &text.contents))?;
        }
        messages::print(&messages::placed(Severity::Error, error, text));
        Ok(Status::No)
    }

    fn written(&self, check: &lockstep_core::Check, text: &Text) -> Result<String, Failure> {
        let mut report = format!("The definition is well typed.\n{}\n", check.summary());
        if let Some(witness) = check.finding().and_then(Finding::witness) {
            report.push_str(&self.run_of(witness, text)?);
        }
        let rules = check.rules();
        let width = rules.iter().map(|rule| rule.name.chars().count() + 2).max().unwrap_or(0);
        report.extend((!rules.is_empty()).then_some('\n'));
        for rule in rules {
            let name = format!("[{}]", rule.name).replace(char::is_control, " ");
            _ = writeln!(report, "  {name:width$}  {}", rule.summary());
        }
        report.push_str(&self.claims(&check.claims().unwrap_or_default()));
        for note in check.notes() {
            _ = writeln!(report, "\n{note}");
        }
        Ok(report)
    }

    /// The derivations of each counterexample, and then how each claim stands.
    fn claims(&self, claims: &[ClaimStatus]) -> String {
        let (mut report, export) = (String::new(), self.output.export(&Link::default()));
        let name = |claim: &ClaimStatus| format!("[{}]", claim.name).replace(char::is_control, " ");
        for claim in claims {
            let Some(case) = claim.case.as_ref().filter(|case| !case.derivations.is_empty()) else {
                continue;
            };
            _ = write!(report, "\nThe derivations for {}:\n", name(claim));
            for tree in &case.derivations {
                report.push('\n');
                // The first line names the definition.
                for line in export.tree("", tree, None).lines().skip(1) {
                    _ = writeln!(report, "  {line}");
                }
            }
        }
        let width = claims.iter().map(|claim| name(claim).chars().count()).max().unwrap_or(0);
        report.extend((!claims.is_empty()).then_some('\n'));
        for claim in claims {
            _ = writeln!(report, "  {:width$}  {}", name(claim), claim.summary());
        }
        report
    }

    /// The counterexample's run, as far as the row whose meaning changes.
    fn run_of(&self, witness: &Witness, text: &Text) -> Result<String, Failure> {
        let Some(row) = witness.row else { return Ok(String::new()) };
        let mut options = Options::default();
        options.definition = Some(text.contents.clone());
        let program = Program::read(&witness.program, &witness.arguments.join(" "), &options)?;
        let mut export = self.output.export(&Link::default());
        export.detail = Detail::Outline;
        export.rows = row.saturating_sub(ROWS_BEFORE)..=row;
        Ok(format!("\n{}", export.document(&program, &mut Run::new(&program))))
    }
}
