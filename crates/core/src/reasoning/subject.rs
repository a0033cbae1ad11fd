//! What is reasoned about: whole programs, command sequences, or expressions with metavariables.

use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_kernel::Range;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_syntax::{Phrase, Sort};

use crate::definition::BuiltIn;
use crate::input::{Program, read_phrase};
use crate::run::{Language, Options};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Program,
    Commands,
    Expression,
}

#[derive(Clone)]
pub(super) struct Subject {
    pub kind: Kind,
    pub definition: Definition,
    pub phrase: Phrase,
    sort: Sort,
}

impl Subject {
    pub fn of_program(program: &Program) -> Self {
        let (definition, phrase) = (program.definition.clone(), program.phrase.clone());
        Self { kind: Kind::Program, sort: definition.grammar().program(), definition, phrase }
    }

    /// Another phrase of the same kind.
    pub fn with(&self, phrase: Phrase) -> Self {
        Self { phrase, ..self.clone() }
    }

    /// `𝒫⟦P⟧`, `𝒬⟦Q⟧` or `𝒩ℰ⟦NE⟧`.
    pub fn meaning(&self) -> Term {
        let function =
            self.definition.valuation_on(self.sort).map(|valuation| valuation.name.clone());
        Term::valuation(&function.unwrap_or_default(), self.phrase.clone())
    }

    /// What its meaning is given: a program's arguments are integers, and never ⊥.
    pub fn arguments(&self) -> Range {
        if self.kind == Kind::Program { Range::Proper } else { Range::Denotable }
    }

    pub fn is_boolean(&self) -> bool {
        self.definition.grammar().name(self.sort) == "BoolExp"
    }
}

pub(super) fn pair<'a>(
    left: &'a str,
    right: &'a str,
    options: &Options,
    second: Option<Language>,
) -> [(&'a str, Options); 2] {
    [
        (left, options.clone()),
        (right, Options { language: second.or(options.language), ..options.clone() }),
    ]
}

/// Reads one or two texts as the same kind of thing. Each comes with the options for its own language.
pub(super) fn read(texts: &[(&str, Options)]) -> Result<Vec<Subject>, Diagnostic> {
    let blame = |index: usize, error: Diagnostic| match (index, error.origin) {
        (1, Origin::Program) => error.within(Origin::SecondProgram),
        _ => error,
    };
    let mut programs = Vec::new();
    for (index, (text, options)) in texts.iter().enumerate() {
        programs.push(program(text, options).map_err(|error| blame(index, error))?);
    }
    match programs.iter().position(Option::is_none) {
        None => return Ok(programs.into_iter().flatten().collect()),
        Some(index) if programs.iter().any(Option::is_some) => {
            let error =
                Diagnostic::new("this is a part of a program, but the other is a whole one");
            return Err(blame(
                index,
                error.with_help("give both their headers, such as `(postfix 2 …)`, or neither"),
            ));
        }
        Some(_) => {}
    }
    let mut complaint = None;
    for (definition, sort, kind) in readings(texts)? {
        let subject = |(index, (text, _)): (usize, &(&str, Options))| {
            let phrase = read_phrase(definition.grammar(), text, sort, kind == Kind::Expression)
                .map_err(|e| blame(index, e))?;
            Ok(Subject { kind, definition: definition.clone(), phrase, sort })
        };
        match texts.iter().enumerate().map(subject).collect::<Result<_, Diagnostic>>() {
            Ok(subjects) => return Ok(subjects),
            // The reading that got furthest is the one that was meant.
            Err(error) => {
                let progress = |error: &Diagnostic| {
                    (error.origin == Origin::SecondProgram, error.span.map(|span| span.start))
                };
                complaint = complaint
                    .filter(|earlier| progress(earlier) >= progress(&error))
                    .or(Some(error));
            }
        }
    }
    Err(complaint.unwrap_or_else(|| {
        Diagnostic::new("in this language, only whole programs have a meaning to compare")
    }))
}

/// The text as a whole program, unless it has no header.
fn program(text: &str, options: &Options) -> Result<Option<Subject>, Diagnostic> {
    match Program::read(text, "", options) {
        Ok(program) => {
            // A header that the reader supplied has no place in the text.
            let typed = program.phrase.item(0).unwrap_or(&program.phrase).span().is_some();
            Ok(typed.then(|| Subject::of_program(&program)))
        }
        Err(error) => {
            let mut words = text.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase);
            let whole = error.origin == Origin::Definition
                || words.any(|word| Language::from_id(&word).is_some());
            if whole { Err(error) } else { Ok(None) }
        }
    }
}

/// The ways to read a part of a program, the likeliest first.
fn readings(texts: &[(&str, Options)]) -> Result<Vec<(Definition, Sort, Kind)>, Diagnostic> {
    let Some((_, options)) = texts.first() else { return Ok(Vec::new()) };
    let given: Vec<Language> = texts.iter().filter_map(|(_, options)| options.language).collect();
    // Any expression of ELMM or ELM is one of EL, and means the same there.
    let mut languages: Vec<_> = [Language::PostFix, Language::El].into();
    match given[..] {
        [only] => languages = vec![only],
        [first, second] if first == second => languages = vec![first],
        [first, second] if first == Language::PostFix || second == Language::PostFix => {
            return Err(Diagnostic::new(
                "a command sequence cannot be compared with an expression",
            )
            .with_help("compare whole programs, with their headers"));
        }
        [_, _] => languages = vec![Language::El],
        _ if texts.iter().any(|(text, _)| {
            text.contains(['+', '*', '/', '%', '<', '=', '>']) || text.contains("NE")
        }) =>
        {
            languages.reverse()
        }
        _ => {}
    }
    let style = Options { restricted: false, with_int: true, ..options.clone() };
    let definitions = match &options.definition {
        Some(text) => vec![Definition::from_text(text)?],
        None => {
            languages.into_iter().map(|language| Definition::builtin(language, &style)).collect()
        }
    };
    let kinds =
        [("Commands", Kind::Commands), ("NumExp", Kind::Expression), ("BoolExp", Kind::Expression)];
    let of = |definition: Definition| {
        kinds.into_iter().filter_map(move |(name, kind)| {
            let sort = definition
                .grammar()
                .sort_named(name)
                .filter(|sort| definition.valuation_on(*sort).is_some())?;
            Some((definition.clone(), sort, kind))
        })
    };
    Ok(definitions.into_iter().flat_map(of).collect())
}
