use std::io::{self, BufRead, Read};
use std::path::PathBuf;

use lockstep_core::practice::{
    self, Ask, Assignment, Difficulty, ExerciseReport, Feedback, Judgement, MAX_EXERCISES, Topic,
};
use lockstep_core::{Format, Language, Link, MAX_FILE_BYTES};

use crate::failure::Failure;
use crate::output::{self, Output};
use crate::request::{Notation, Request, Settings, one_of};
use crate::source::Text;
use crate::status::Status;

/// Set exercises as a link or a worksheet, work them, or read a student's attempt
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep exercise --topic exec --difficulty medium --seed week3
  lockstep exercise -e '(postfix 2 3 sub swap pop)' --args '7 8' --ask lines --no-hints
  lockstep exercise --topic conditions --count 3 --format latex > worksheet.tex
  lockstep exercise --topic sel --work")]
pub struct Exercise {
    /// A file, `-` for standard input, or a link to a run, an exercise or an attempt
    #[arg(value_name = "PROGRAM", required_unless_present_any = ["text", "topic"])]
    path: Option<PathBuf>,

    /// The program itself, in place of PROGRAM
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "path", allow_hyphen_values = true)]
    text: Option<String>,

    /// The program's arguments, such as '3 -4'
    #[arg(long, value_name = "INTEGERS", allow_hyphen_values = true, conflicts_with = "topic")]
    args: Option<String>,

    /// The language, where the text does not say
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id))]
    lang: Option<Language>,

    /// In format 2, the run to ask about [default: the first]
    #[arg(long, value_name = "NAME")]
    semantics: Option<String>,

    /// In format 2, a rule that each generated program must use
    #[arg(long, value_name = "NAME", requires = "topic")]
    rule: Option<String>,

    /// Generate programs on this topic, in place of PROGRAM
    #[arg(long, ignore_case = true, value_parser = one_of(Topic::ALL, Topic::id), conflicts_with_all = ["path", "text"])]
    topic: Option<Topic>,

    /// How long the generated programs are [default: easy]
    #[arg(long, ignore_case = true, value_parser = one_of(Difficulty::ALL, Difficulty::id), requires = "topic")]
    difficulty: Option<Difficulty>,

    /// Any text: the same seed always gives the same programs
    #[arg(long, value_name = "TEXT", requires = "topic", allow_hyphen_values = true)]
    seed: Option<String>,

    /// How many programs to generate [default: 5]
    #[arg(long, value_name = "N", requires = "topic", value_parser = clap::value_parser!(u8).range(1..=MAX_EXERCISES as i64))]
    count: Option<u8>,

    /// What the student must give [default: steps]
    #[arg(long, ignore_case = true, value_parser = one_of(Ask::ALL, Ask::id))]
    ask: Option<Ask>,

    /// Allow no hints
    #[arg(long)]
    no_hints: bool,

    /// Work the exercises here: one reply to a line of standard input, and `?` for a hint
    #[arg(long)]
    work: bool,

    /// Print a worksheet with blanks and a key, as text; `--format latex` gives it as LaTeX
    #[arg(long, conflicts_with_all = ["work", "json"])]
    worksheet: bool,

    /// Where the page is served
    #[arg(
        long,
        value_name = "URL",
        env = "LOCKSTEP_BASE",
        default_value = "http://127.0.0.1:8080/"
    )]
    base: String,

    #[command(flatten)]
    settings: Settings,

    #[command(flatten)]
    notation: Notation,

    #[command(flatten)]
    output: Output,
}

impl Exercise {
    pub fn execute(&self) -> Result<Status, Failure> {
        let (request, assignment) = self.request()?;
        let (mut link, failure) = (request.link.clone(), |error| request.failure(&error));
        let mut exercises = assignment.open_all(&link).map_err(failure)?;
        match self.output.format() {
            Some(Format::Text) if !self.worksheet => {}
            Some(Format::Html) => {
                return Err(Failure::new(
                    "a worksheet is LaTeX or text",
                    Some("use `--format latex`"),
                ));
            }
            Some(_) => {
                let sheet = assignment.worksheet(&link, &self.output.export(&link));
                output::print(&sheet.map_err(failure)?)?;
                return Ok(Status::Yes);
            }
            None => {}
        }
        let is_text = self.output.format().is_some();
        let say = |text: &str| if is_text { output::print(text) } else { Ok(()) };
        for (index, exercise) in exercises.iter_mut().enumerate() {
            say(&account(index + 1, exercise))?;
            if self.work {
                work(exercise, &say)?;
                Assignment::save(exercise, &mut link);
            }
        }
        match is_text {
            true => output::print(&format!("{}\n", link.url(&self.base)?))?,
            false => output::print_json(&ExerciseReport::new(&assignment, &link, &self.base)?)?,
        }
        let unfinished = self.work && exercises.iter().any(|exercise| exercise.ending().is_none());
        Ok(if unfinished { Status::NoResult } else { Status::Yes })
    }

    /// The link's assignment, with what the options override.
    fn request(&self) -> Result<(Request, Assignment), Failure> {
        let text = match &self.path {
            Some(path) => Text::named(path)?,
            None => Text::new("program", self.text.as_deref().unwrap_or_default()),
        };
        let mut request = self.settings.request(text)?;
        let link: &mut Link = &mut request.link;
        self.notation.apply(link);
        if let Some(arguments) = &self.args {
            link.arguments.clone_from(arguments);
        }
        link.options.language = self.lang.or(link.options.language);
        link.options.choose_semantics(self.semantics.as_slice());
        let mut assignment = Assignment::of(link)?;
        if let Some(topic) = self.topic {
            let series = assignment.series.get_or_insert_default();
            (series.topic, series.difficulty) = (topic, self.difficulty.unwrap_or_default());
            series.seed = self.seed.clone().unwrap_or_default();
            series.rule = self.rule.clone().unwrap_or_default();
        }
        assignment.count = self.count.map_or(assignment.count, usize::from);
        assignment.ask = self.ask.unwrap_or(assignment.ask);
        assignment.hints &= !self.no_hints;
        assignment.write(link);
        Ok((request, assignment))
    }
}

/// The program, and the attempt so far.
fn account(number: usize, exercise: &practice::Exercise) -> String {
    let program = exercise.program();
    let mut text = format!("{number}. {program}");
    if !program.arguments().is_empty() {
        text += &format!(" on [{}]", program.arguments().join(", "));
    }
    for feedback in exercise.history() {
        text +=
            &format!("\n   > {}\n   {}", feedback.reply.replace('\n', "\n     "), said(feedback));
    }
    if !exercise.history().is_empty() {
        let state = if exercise.ending().is_some() { "done" } else { "not done" };
        text += &format!("\n   {state}: {}", exercise.score());
    }
    text.replace(|c: char| c.is_control() && c != '\n', " ") + "\n"
}

fn said(feedback: &Feedback) -> String {
    let diagnosis = feedback.misconception.map(|sentence| format!(" {sentence}"));
    format!("{}: {}{}", feedback.judgement.id(), feedback.message, diagnosis.unwrap_or_default())
}

/// Asks and judges until the exercise or the input ends.
fn work(exercise: &mut practice::Exercise, say: &dyn Fn(&str) -> io::Result<()>) -> io::Result<()> {
    let mut is_new = true;
    while let Some(question) = exercise.question() {
        if is_new {
            let is_derivation = exercise
                .program()
                .columns()
                .first()
                .is_some_and(|run| run.kind == lockstep_core::RunKind::Derivation);
            let last =
                exercise.rows().last().filter(|_| !is_derivation).map(|row| row.formula.text(100));
            let parts =
                question.parts.iter().zip(1..).map(|(part, n)| format!("  {n}  {}\n", part.alone));
            let (last, parts) = (last.unwrap_or(question.draft), parts.collect::<String>());
            let form = match exercise.ask() {
                Ask::Steps if !parts.is_empty() => " Type its number, `stuck` or `final`.",
                Ask::Steps if is_derivation => " Type `[rule] judgment`, or `stuck`.",
                Ask::Steps if !question.choices.is_empty() => {
                    " Type `[rule] configuration`, `stuck` or `final`."
                }
                Ask::Laws => " Type its number and the law, such as `2 push`.",
                Ask::Proof => " End with an empty line.",
                _ => "",
            };
            say(&format!("\n{last}\n{parts}{}{form}\n", question.prompt))?;
        }
        let Some(reply) = read_reply(exercise.ask() == Ask::Proof)? else { return Ok(()) };
        let feedback = exercise.reply(&reply);
        if feedback.judgement != Judgement::Hint {
            say(&super::verify::marked(exercise.marks()))?;
        }
        say(&format!("{}\n", said(&feedback)))?;
        is_new = feedback.judgement == Judgement::Right;
    }
    say(&format!("{} ({})\n\n", exercise.ending().unwrap_or_default(), exercise.score()))
}

/// A line or, for a whole proof, the lines up to an empty one. There is none at the end of the input.
fn read_reply(paragraph: bool) -> io::Result<Option<String>> {
    let mut reply = String::new();
    loop {
        let mut line = Vec::new();
        let room = (MAX_FILE_BYTES - reply.len().min(MAX_FILE_BYTES)) as u64;
        let ended = io::stdin().lock().take(room).read_until(b'\n', &mut line)? == 0;
        let line = String::from_utf8_lossy(&line);
        reply += &line;
        let is_whole = !paragraph || line.trim().is_empty() || reply.trim() == "?";
        if ended || is_whole && !reply.trim().is_empty() {
            return Ok(Some(reply.trim_end().to_owned()).filter(|reply| !reply.is_empty()));
        }
    }
}
