use lockstep_core::{CasesReport, Columns, Effects, Format, Outcome, Program, RunReport, Verdict};

use crate::failure::Failure;
use crate::messages::{self, Severity};
use crate::output::{self, Output};
use crate::progress;
use crate::request::ProgramArgs;
use crate::status::Status;

/// Print the answer alone
#[derive(clap::Args)]
#[command(after_help = "\
Without an answer it prints `error`, `diverges` or `limit`, and the reason on standard error.

Examples:
  lockstep run -e '(postfix 2 sub)' --args '-5 2'
  lockstep run homework.el --args '3 4' --json
  echo '(elmm (/ 7 2))' | lockstep run - --semantics denotational")]
pub struct Run {
    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    output: Output,
}

impl Run {
    pub fn execute(&self) -> Result<Status, Failure> {
        let request = self.program.request()?;
        let mut cases = self.program.runs(&request, Columns::Both)?;
        let ended =
            |(program, run): &mut (Program, _)| (program.clone(), progress::finish(run).clone());
        let verdicts: Vec<(Program, Verdict)> = cases.iter_mut().map(ended).collect();
        match self.output.format() {
            None => {
                let reports = cases.iter_mut().map(|(program, run)| RunReport::new(program, run));
                output::print_json(&CasesReport::new(&reports.collect::<Vec<_>>()))?;
            }
            Some(Format::Text) => {
                for ((program, run), (_, verdict)) in cases.iter().zip(&verdicts) {
                    run.effects()
                        .iter()
                        .for_each(|effects| note_events(effects, verdict.outcome.brief()));
                    for note in run.notes() {
                        messages::print(&messages::plain(Severity::Note, &note, None));
                    }
                    print_answer(program, verdict)?;
                }
            }
            Some(_) => output::print(&self.output.export(&request.link).answers(&verdicts))?,
        }
        Ok(Status::of_all(verdicts.iter().map(|(_, verdict)| Status::of(verdict))))
    }
}

fn print_answer(program: &Program, verdict: &Verdict) -> std::io::Result<()> {
    if let Some(assumption) = program.assumption() {
        output::print(&format!("assuming: {assumption}\n"))?;
    }
    output::print(&format!("{}\n", verdict.outcome.brief()))?;
    let is_new = |reason: &String| program.notes().iter().all(|note| note.message != *reason);
    if let Some(reason) = verdict.outcome.reason().filter(is_new) {
        let more = matches!(verdict.outcome, Outcome::Limit(budget) if budget.can_go_on());
        let help = more.then_some("a larger `--max-steps` lets it go on");
        messages::print(&messages::plain(Severity::Note, &reason, help));
    }
    if let Some(caveat) = verdict.caveat() {
        messages::print(&messages::plain(Severity::Note, &caveat, None));
    }
    if verdict.agree == Some(false) {
        messages::print(&messages::plain(Severity::Error, &verdict.summary(), None));
    }
    Ok(())
}

fn note_events(effects: &Effects, answer: &str) {
    const SHOWN: usize = 200;
    if effects.add_to(answer) {
        let events = &effects.events;
        let note = format!("the events were {}", events[..events.len().min(SHOWN)].join(" "));
        let more = (events.len() > SHOWN).then_some("there are more: `--json` gives them all");
        messages::print(&messages::plain(Severity::Note, &note, more));
    }
}
