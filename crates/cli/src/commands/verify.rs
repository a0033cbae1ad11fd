use std::path::PathBuf;

use lockstep_core::practice::{self, Mark, Summary, Task, Verifier, VerifyReport, Work};
use lockstep_core::{Definition, Language, Link, Options};

use crate::failure::Failure;
use crate::output;
use crate::request::one_of;
use crate::source::Text;
use crate::status::Status;

/// Check each line of a written proof, derivation or chain of transitions
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep verify homework.txt
  lockstep verify tree.txt --lang stlc --goal '|- (\\x: int. x) 2 : ?'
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

    /// The built-in definition that it must be about, whatever it says
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id), conflicts_with = "definition")]
    lang: Option<Language>,

    /// The judgment that must be derived, or the configuration that a chain must run from
    #[arg(long, value_name = "JUDGMENT", allow_hyphen_values = true)]
    goal: Option<String>,

    /// The run whose transitions a chain must take, such as call-by-value
    #[arg(long, value_name = "RUN")]
    semantics: Option<String>,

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
        let (mut task, mut language) = (Task::default(), self.lang);
        (task.goal, task.run) = (self.goal.clone(), self.semantics.clone());
        if Link::is_link(&proof.contents) {
            let link = Link::decode(&proof.contents)?;
            let linked = Task::of(&link);
            (task.goal, task.run) = (task.goal.or(linked.goal), task.run.or(linked.run));
            language = language.or(link.options.language.filter(|_| task.goal.is_some()));
            proof = Text::new("proof", link.get(practice::PROOF_FIELD).unwrap_or_default());
            definition = definition.or(link
                .options
                .definition
                .filter(|_| self.lang.is_none())
                .map(|text| Text::new("definition", &text)));
        }
        let read =
            |file: Text| Definition::read(&file.contents).map_err(|e| Failure::about(&e, &file));
        let definition = definition.map(read).transpose()?;
        let definition = definition
            .or(language.map(|language| Definition::builtin(language, &Options::default())));
        let mut verifier = Verifier::with(&proof.contents, definition.as_ref(), &task)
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
        let sign = match mark.kind {
            Work::Derivation => " ".repeat(1 + 2 * mark.depth.min(20)),
            _ if mark.is_first => " ".into(),
            Work::Transitions => "→".into(),
            _ => "=".into(),
        };
        let margin = " ".repeat(sign.chars().count() + 6);
        let term = mark.term.text(100).trim_end().replace('\n', &format!("\n{margin}"));
        let verdict = format!("{}: {}", mark.status.name(), mark.reason);
        let said = mark.misconception.map(|diagnosis| format!("         {diagnosis}\n"));
        let is_given = mark.is_first && mark.kind != Work::Derivation;
        let verdict = match is_given && mark.status == practice::Status::Follows {
            true => String::new(),
            false => format!("{margin}  {verdict}\n"),
        };
        format!("{:>4} {sign} {term}\n{verdict}{}", mark.line, said.unwrap_or_default())
    };
    // A line that cannot be read is shown as it was typed, and must not drive the terminal.
    marks.iter().map(one).collect::<String>().replace(|c: char| c.is_control() && c != '\n', " ")
}
