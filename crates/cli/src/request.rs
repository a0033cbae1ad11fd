//! What the user asks about: a program or a link, with the options that override the link's.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lockstep_core::{Columns, Detail, Diagnostic, Grain, Language, Link, Origin, Program, Run};

use crate::failure::Failure;
use crate::messages::{self, Severity};
use crate::source::{Source, Text};

/// One program, with everything needed to run it.
#[derive(Args)]
pub struct ProgramArgs {
    #[command(flatten)]
    source: Source,

    /// The program's arguments, such as '3 -4' or the store 'x = 5'. A name, as in 'x 5', stands for any integer
    #[arg(long, value_name = "INTEGERS", allow_hyphen_values = true)]
    args: Option<String>,

    /// The integers that `read` receives
    #[arg(long, value_name = "INTEGERS", allow_hyphen_values = true)]
    input: Option<String>,

    /// The language, where the text does not say
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id))]
    lang: Option<Language>,

    /// operational, denotational, both, or the name of a run. Given twice, it picks the two columns [default: both]
    #[arg(long, value_name = "NAME")]
    semantics: Vec<String>,

    /// Where several transitions apply, which to take at each step, counting from 1: '2 1 3'
    #[arg(long, value_name = "NUMBERS", value_delimiter = ' ')]
    choose: Vec<NonZeroUsize>,

    /// Where names split the run into cases, follow only this one, counting from 1
    #[arg(long, value_name = "N")]
    case: Option<NonZeroUsize>,

    #[command(flatten)]
    settings: Settings,
}

impl ProgramArgs {
    /// Whether `--semantics` was given, and not only taken from a link.
    pub fn names_semantics(&self) -> bool {
        !self.semantics.is_empty()
    }

    pub fn request(&self) -> Result<Request, Failure> {
        let mut request = self.settings.request(self.source.text()?)?;
        let link = &mut request.link;
        link.options.language = self.lang.or(link.options.language);
        if let Some(arguments) = &self.args {
            link.arguments.clone_from(arguments);
        }
        if let Some(input) = &self.input {
            link.options.input.clone_from(input);
        }
        link.options.choose_semantics(&self.semantics);
        if !self.choose.is_empty() {
            link.options.choices = self.choose.iter().map(|choice| choice.get() - 1).collect();
        }
        link.options.case = self.case.map_or(link.options.case, |case| case.get() - 1);
        Ok(request)
    }

    /// The request's program in each case that is asked for, with its run not yet begun.
    pub fn runs(
        &self,
        request: &Request,
        columns: Columns,
    ) -> Result<Vec<(Program, Run)>, Failure> {
        let case = request.link.options.case;
        let cases = request
            .program()?
            .showing(columns)?
            .followed((self.case.is_some() || case > 0).then_some(case))?;
        Ok(cases.into_iter().map(|program| (program.clone(), Run::new(&program))).collect())
    }
}

/// The choice of definition, and the budget.
#[derive(Args)]
pub struct Settings {
    /// The budget, in transitions [default: 1000000]
    #[arg(long, value_name = "N", value_parser = count)]
    max_steps: Option<u64>,

    /// Use this definition file in place of a built-in one
    #[arg(long, value_name = "FILE")]
    definition: Option<PathBuf>,

    /// Read ELMM as the restricted ELMM of Fig 4.2, without / and %
    #[arg(long)]
    restricted: bool,

    /// Give ELMM its meaning with `with-int` (Fig 4.6), not `matching` (Fig 4.4)
    #[arg(long)]
    with_int: bool,

    /// Give PostFix the helper functions of Fig 4.18, not those of Fig 4.17
    #[arg(long)]
    with_stack: bool,
}

impl Settings {
    /// `text` is a program or a link.
    pub fn request(&self, text: Text) -> Result<Request, Failure> {
        let mut link = Link::default();
        let is_link = Link::is_link(&text.contents);
        match is_link {
            true => link = Link::decode(&text.contents)?,
            false => (link.options.language, link.program) = (text.language(), text.contents),
        }
        let definition = self.definition.as_deref().map(Text::read).transpose()?;
        let definition_name =
            definition.as_ref().map_or("definition", |file| &file.name).to_owned();
        let options = &mut link.options;
        options.definition = definition.map(|file| file.contents).or(options.definition.take());
        options.max_steps = self.max_steps.unwrap_or(options.max_steps);
        options.restricted |= self.restricted;
        options.with_int |= self.with_int;
        options.with_stack |= self.with_stack;
        Ok(Request { link, is_link, program_name: text.name, definition_name })
    }
}

/// How proofs and configurations are written.
#[derive(Args)]
pub struct Notation {
    /// The grain of the proof [default: book]
    #[arg(long, ignore_case = true, value_parser = one_of(Detail::ALL, Detail::id))]
    detail: Option<Detail>,

    /// For Scheme, Algol and meta: what gets a row [default: expression; for `steps`, beta]
    #[arg(long, ignore_case = true, value_parser = one_of(Grain::ALL, Grain::id))]
    by: Option<Grain>,

    /// Write out each (Int ↦ Value n), in place of n with a hat
    #[arg(long)]
    no_hats: bool,

    /// Leave nothing out of long stacks, command lists, numbers and terms
    #[arg(long)]
    whole: bool,

    /// In place of the proof, give the soundness argument: each configuration means what the next does
    #[arg(long)]
    soundness: bool,
}

impl Notation {
    /// Whether `--by` was given.
    pub fn has_grain(&self) -> bool {
        self.by.is_some()
    }

    pub fn apply(&self, link: &mut Link) {
        link.detail = self.detail.unwrap_or(link.detail);
        link.options.grain = self.by.unwrap_or(link.options.grain);
        link.view.hats &= !self.no_hats;
        link.view.soundness |= self.soundness;
        link.view.whole |= self.whole;
    }
}

/// The same state as a link carries, and what to call its texts in messages.
pub struct Request {
    pub link: Link,
    /// Whether it was given as a link.
    pub is_link: bool,
    program_name: String,
    definition_name: String,
}

impl Request {
    /// Reads the program, and tells the user what had to be assumed.
    pub fn program(&self) -> Result<Program, Failure> {
        let Link { program, arguments, options, .. } = &self.link;
        let program = Program::read(program, arguments, options).map_err(|e| self.failure(&e))?;
        for note in program.notes() {
            messages::print(&messages::plain(Severity::Note, &note.to_string(), None));
        }
        Ok(program)
    }

    pub fn failure(&self, diagnostic: &Diagnostic) -> Failure {
        let Link { program, arguments, options, .. } = &self.link;
        let text = match diagnostic.origin {
            Origin::Arguments => Text::new("arguments", arguments),
            Origin::Input => Text::new("input", &options.input),
            Origin::Definition => {
                Text::new(&self.definition_name, options.definition.as_deref().unwrap_or_default())
            }
            _ => Text::new(&self.program_name, program),
        };
        Failure::about(diagnostic, &text)
    }
}

/// A parser for one of the core's choices, by its word.
pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    id: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&choice| id(choice))).try_map(move |word| {
        let found = all.iter().find(|&&choice| id(choice).eq_ignore_ascii_case(&word));
        found.copied().ok_or("not one of the possible values")
    })
}

/// A count as messages write it, or without the commas.
fn count(text: &str) -> Result<u64, &'static str> {
    text.replace([',', '_'], "").parse().map_err(|_| "expected a whole number, such as 5000000")
}
