use std::path::PathBuf;

use clap::{ArgMatches, Args, FromArgMatches};
use lockstep_core::{
    Comparison, Definition, Detail, Equivalence, EquivalenceReport, Language, Origin,
};

use crate::failure::Failure;
use crate::output::{self, Output};
use crate::request::{Notation, Request, Settings, one_of};
use crate::source::Text;
use crate::status::Status;

/// Say whether two programs, command sequences or expressions are equal, with a proof or a counterexample
#[derive(Args)]
#[command(mut_arg("detail", |detail| detail.help("The grain of the proof [default: outline]")), after_help = "\
Examples:
  lockstep equiv -e '1 add 2 add' -e '3 add'
  lockstep equiv -e '(+ NE NE)' -e '(* 2 NE)' --format latex > proof.tex
  lockstep equiv homework.pf -e '(el 2 (- (arg 1) 3))' --json")]
pub struct Equiv {
    #[command(flatten)]
    programs: InOrder,

    /// The language, where the text does not say: once for both, or once for each
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id))]
    lang: Vec<Language>,

    /// Words that stand for any phrase, although they could be identifiers, such as 'x y'
    #[arg(long, value_name = "WORDS")]
    for_all: Option<String>,

    /// A lemma such as 'c; skip === c' or an invariant such as '0 <= x', which is proved before it is used
    #[arg(long, value_name = "HINT", allow_hyphen_values = true)]
    hint: Vec<String>,

    #[command(flatten)]
    settings: Settings,

    #[command(flatten)]
    notation: Notation,

    #[command(flatten)]
    output: Output,
}

impl Equiv {
    pub fn execute(&self) -> Result<Status, Failure> {
        let [mut left, mut right] = self.requests()?;
        left.link.detail = Detail::Outline;
        self.notation.apply(&mut left.link);
        if let Some(words) = &self.for_all {
            left.link.options.for_all =
                words.replace(',', " ").split_whitespace().map(String::from).collect();
        }
        left.link.options.hints.extend(self.hint.iter().map(|hint| hint.replace('\n', " ")));
        // A text that is no link has no definition of its own, so it takes the other's.
        let [first_is_link, second_is_link] = [&left, &right].map(|request| request.is_link);
        if !second_is_link {
            right.link.options.definition.clone_from(&left.link.options.definition);
        }
        let compare = |left: &Request| {
            Comparison::between(
                &left.link.program,
                &right.link.program,
                &left.link.options,
                &right.link.options,
            )
        };
        let mut comparison = compare(&left);
        // The first does so only if it must, since a built-in language is what it would mean alone.
        if comparison.is_err() && !first_is_link {
            left.link.options.definition.clone_from(&right.link.options.definition);
            comparison = compare(&left);
        }
        let link = &left.link;
        let mut comparison = comparison.map_err(|error| {
            let first_definition_reads = link
                .options
                .definition
                .as_deref()
                .is_none_or(|text| Definition::read(text).is_ok());
            let is_second = error.origin == Origin::SecondProgram
                || error.origin == Origin::Definition && first_definition_reads;
            if is_second { &right } else { &left }.failure(&error)
        })?;
        let verdict = comparison.finish();
        match self.output.format() {
            Some(_) => output::print(&verdict.document(&self.output.export(link)))?,
            None => output::print_json(&EquivalenceReport::new(verdict, link.detail, link.view))?,
        }
        Ok(match verdict {
            Equivalence::Equal(..) => Status::Yes,
            Equivalence::Different(_) => Status::No,
            _ => Status::NoResult,
        })
    }

    fn requests(&self) -> Result<[Request; 2], Failure> {
        let wrong_count = |what: &str| {
            Failure::new(what, Some("as in `lockstep equiv -e '1 add 2 add' -e '3 add'`"))
        };
        if self.lang.len() > 2 {
            return Err(wrong_count("--lang is given once for both programs, or once for each"));
        }
        let request = |side: usize, source: &Source| {
            let text = match source {
                Source::Named(path) => Text::named(path)?,
                Source::Typed(text) => Text::new(["first program", "second program"][side], text),
            };
            let language =
                self.lang.get(side).or(self.lang.first()).copied().or_else(|| text.language());
            let mut request = self.settings.request(text)?;
            request.link.options.language = language.or(request.link.options.language);
            Ok::<_, Failure>(request)
        };
        match &self.programs.0[..] {
            [left, right] => Ok([request(0, left)?, request(1, right)?]),
            // A link to the Compare tab holds both.
            [link] => {
                let (left, mut right) = (request(0, link)?, request(1, link)?);
                let text = left
                    .link
                    .get("against")
                    .ok_or_else(|| wrong_count("`equiv` takes two programs, but one is given"))?;
                text.clone_into(&mut right.link.program);
                let language = left.link.get("against-lang").and_then(Language::from_id);
                right.link.options.language = language.or(right.link.options.language);
                Ok([left, right])
            }
            others => Err(wrong_count(&format!(
                "`equiv` takes two programs, but {} are given",
                others.len()
            ))),
        }
    }
}

enum Source {
    Named(PathBuf),
    Typed(String),
}

#[derive(Args)]
struct Sources {
    /// A file, `-` for standard input, or a link
    #[arg(value_name = "PROGRAM")]
    paths: Vec<PathBuf>,

    /// A program itself, in place of a PROGRAM
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<String>,
}

/// Files and texts in the order that they were given, which clap's derived parser forgets.
struct InOrder(Vec<Source>);

impl FromArgMatches for InOrder {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Sources { paths, texts } = Sources::from_arg_matches(matches)?;
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut all: Vec<_> = places("paths").zip(paths.into_iter().map(Source::Named)).collect();
        all.extend(places("texts").zip(texts.into_iter().map(Source::Typed)));
        all.sort_by_key(|(place, _)| *place);
        Ok(Self(all.into_iter().map(|(_, source)| source).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Args for InOrder {
    fn augment_args(command: clap::Command) -> clap::Command {
        Sources::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Sources::augment_args_for_update(command)
    }
}
