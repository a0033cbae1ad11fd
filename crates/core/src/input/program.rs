//! A program that has been read, with everything that a run of it needs.

use std::fmt;
use std::rc::Rc;
use std::slice::from_ref;

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::{Diagnostic, Origin, Span, excerpt};
use lockstep_base::integer::Int;
use lockstep_base::notation::Formula;
use lockstep_languages::guess;
use lockstep_meta::definition::Definition;
use lockstep_syntax::sexpr::notes::Notes;
use lockstep_syntax::sexpr::reader::{self, Dialect};
use lockstep_syntax::sexpr::wrappers;
use lockstep_syntax::{Phrase, Sequence};
use lockstep_term_model::Source;
use ref_cast::RefCast;

use super::hints::Hints;
use super::mismatch::Mismatch;
use super::phrases::Builder;
use super::{arguments, assembly, concrete, forms};
use crate::definition::BuiltIn;
use crate::run::{Language, Options, Run};
use crate::term_model;

/// A well-formed program, its arguments and its language's definition. It is cheap to clone.
///
/// ```
/// use lockstep_core::{Language, Options, Program};
///
/// let program = Program::read("[3, sub]", "5", &Options::default())?;
/// assert_eq!(program.to_string(), "(postfix 1 3 sub)");
/// assert_eq!(program.language(), Some(Language::PostFix));
///
/// let error = Program::read("(postfix 0 5 2 sbu)", "", &Options::default()).unwrap_err();
/// assert_eq!(error.help.as_deref(), Some("did you mean `sub`?"));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Program {
    pub(crate) definition: Definition,
    /// The whole `(postfix N …)`. A header that was supplied has no spans.
    pub(crate) phrase: Phrase,
    pub(crate) arguments: Sequence,
    pub(crate) options: Options,
    language: Option<Language>,
    text: Rc<str>,
    notes: Rc<[Diagnostic]>,
    /// A program of the term model. Its `phrase` is then only its text, on one line.
    source: Option<Rc<Source>>,
    /// What its case assumes, where that is already known.
    assumed: Option<Formula>,
}

impl Program {
    /// Reads a program and its arguments as they were typed or pasted.
    pub fn read(text: &str, arguments: &str, options: &Options) -> Result<Self, Diagnostic> {
        let program = Self::read_text(text, arguments, options)?;
        crate::named::check_choice(&program.definition, options).map(|()| program)
    }

    pub(crate) fn is_in_term_model(&self) -> bool {
        self.source.is_some()
    }

    fn read_text(text: &str, arguments: &str, options: &Options) -> Result<Self, Diagnostic> {
        if let Some(language) = term_model::language_of(text, options) {
            return Self::in_term_model(text, arguments, language, options);
        }
        let mut notes = Notes::default();
        let supplied = options.definition.as_deref().map(Definition::from_text).transpose();
        let supplied = supplied.map_err(|error| error.within(Origin::Definition))?;
        let chosen = || options.language.map(|language| Definition::builtin(language, options));
        if let Some(definition) = supplied.clone().or_else(chosen).filter(|d| d.system().is_some())
        {
            return Self::in_concrete_syntax(text, arguments, definition, options);
        }
        let is_keyword =
            |word: &str| supplied.as_ref().is_some_and(|d| d.grammar().is_keyword(word));
        let data =
            wrappers::unwrapped(reader::read(text, Dialect::Program)?, &is_keyword, &mut notes);
        if data.is_empty() {
            return Err(Diagnostic::new("there is no program here")
                .with_help("try `(postfix 0 5 2 sub)` or `(elmm (- 5 2))`"));
        }
        let given = arguments::read_arguments(arguments, &mut notes);
        let (definition, language) = match supplied {
            Some(definition) => (definition, None),
            None => {
                let has_arguments = !given.as_ref().is_ok_and(Vec::is_empty);
                let language =
                    match guess::named(&data).and_then(Language::from_id).or(options.language) {
                        Some(language) => language,
                        None => Language::from_id(guess::guessed(&data, has_arguments)?)
                            .ok_or_else(|| {
                                Diagnostic::new("this text does not say which language it is in")
                            })?,
                    };
                (Definition::builtin(language, options), Some(language))
            }
        };

        let grammar = definition.grammar();
        let (data, attached) = assembly::split(grammar, &data)?;
        let mut builder = Builder { grammar, text, metavariables: false, notes: &mut notes };
        let mismatch = Mismatch { grammar, text, hints: Hints::of(&definition) };
        // A fault in the program comes before one in its arguments.
        let count = given.as_ref().map_or(0, Vec::len);
        let phrase = assembly::program(&mut builder, &mismatch, data, count)?;
        let given = arguments::phrases(&definition, given?);
        let given = given.map_err(|error| error.within(Origin::Arguments))?;
        let arguments = match attached {
            None => given,
            Some(list) => {
                let listed =
                    arguments::values(text, from_ref(list), &mut notes, arguments::argument)?;
                let listed = arguments::phrases(&definition, listed)?;
                chosen_arguments(given, listed, list.span, &mut notes)
            }
        };

        let mut program = Self::from_phrase(definition.clone(), phrase, arguments, options);
        notes.all.extend(program.check_argument_count()?);
        notes.all.extend(
            lockstep_languages::of(&definition)
                .and_then(|language| language.remark(&program.phrase)),
        );
        (program.language, program.text, program.notes) = (language, text.into(), notes.all.into());
        Ok(program)
    }

    fn in_concrete_syntax(
        text: &str,
        arguments: &str,
        definition: Definition,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let (phrase, arguments) = concrete::inputs(&definition, text, arguments)?;
        let language = definition.language();
        let program = Self::from_phrase(definition, phrase, arguments, options);
        let notes = program.definition.warnings().into();
        Ok(Self { language, text: text.into(), notes, ..program })
    }

    fn in_term_model(
        text: &str,
        arguments: &str,
        language: Language,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let mut notes = Notes::default();
        let input = arguments::read_integers(&options.input, Origin::Input, &mut notes);
        // A fault in the program comes before one in its input.
        let source = Source::read(
            text,
            term_model::required_dialect(language)?,
            input.clone().unwrap_or_default(),
        )?;
        input?;
        notes.all.extend(source.notes.iter().cloned());
        if !arguments.trim().is_empty() {
            let note = "ignored the arguments: this program takes none, and `read` takes its input";
            notes.add(Diagnostic::new(note).within(Origin::Arguments));
        }
        let definition = Definition::builtin(language, options);
        let phrase = definition.grammar().symbol(&source.to_string());
        let program = Self::from_phrase(definition, phrase, Sequence::default(), options);
        let (text, notes, source) = (source.text.clone(), notes.all.into(), Some(source.into()));
        Ok(Self { language: Some(language), text, notes, source, ..program })
    }

    /// Its run, if it is in the term model.
    pub(crate) fn term_run(&self) -> Option<lockstep_term_model::Run> {
        Some(lockstep_term_model::Run::new(
            self.source.clone()?,
            self.options.grain,
            self.options.max_steps,
        ))
    }

    /// A program that was made rather than typed. The caller vouches that it is of the grammar.
    pub(crate) fn from_phrase(
        definition: Definition,
        phrase: Phrase,
        arguments: Sequence,
        options: &Options,
    ) -> Self {
        let (text, notes) = ("".into(), [].into());
        Self {
            definition,
            phrase,
            arguments,
            options: options.clone(),
            language: None,
            text,
            notes,
            source: None,
            assumed: None,
        }
    }

    /// What had to be assumed about the text, and what is odd about the arguments.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Its language, unless that is a user's own.
    pub fn language(&self) -> Option<Language> {
        self.language
    }

    /// The definition that gives it meaning.
    pub fn definition(&self) -> &crate::Definition {
        crate::Definition::ref_cast(&self.definition)
    }

    /// The text as it was typed, which spans point into. Displaying the program gives it tidied.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The arguments: integers in decimal, and names.
    pub fn arguments(&self) -> Vec<String> {
        self.arguments.iter().map(Phrase::to_string).collect()
    }

    fn each_case(&self) -> Vec<Self> {
        let in_case = |(case, assumed)| Self {
            options: Options { case, ..self.options.clone() },
            assumed: Some(assumed),
            ..self.clone()
        };
        self.cases().into_iter().enumerate().map(in_case).collect()
    }

    /// What the case that it follows assumes, if it has cases.
    pub fn assumption(&self) -> Option<Formula> {
        self.assumed.clone().or_else(|| self.cases().into_iter().nth(self.options.case))
    }

    /// The program in the case numbered `chosen` from 0, or else in each. Without cases it is the program alone.
    pub fn followed(&self, chosen: Option<usize>) -> Result<Vec<Self>, Diagnostic> {
        let mut cases = self.each_case();
        if cases.is_empty() {
            cases.push(self.clone());
        }
        match chosen {
            None => Ok(cases),
            Some(case) if case < cases.len() => Ok(vec![cases.swap_remove(case)]),
            Some(case) => Err(Diagnostic::new(format!(
                "there is no case {}: the run has {}",
                case.saturating_add(1),
                counted(cases.len() as u64, "case")
            ))),
        }
    }

    /// The wrong number is an error at run time, so it is only noted, unless none can be taken at all.
    fn check_argument_count(&self) -> Result<Option<Diagnostic>, Diagnostic> {
        let given = self.arguments.len();
        let keyword = self.phrase.item(0).and_then(Phrase::symbol).unwrap_or_default();
        if !self.definition.takes_arguments() {
            let refusal = lockstep_languages::of(&self.definition)
                .and_then(|language| language.unwanted_arguments(&self.phrase))
                .unwrap_or_else(|| {
                    Diagnostic::new("a program of this language takes no arguments")
                });
            return if given == 0 { Ok(None) } else { Err(refusal.within(Origin::Arguments)) };
        }
        let headers = forms::headers(self.definition.grammar());
        let counts = headers.iter().any(|h| h.counts_arguments && h.keyword == keyword);
        let Some(count) = self.phrase.item(1).filter(|_| counts) else { return Ok(None) };
        match count.numeral() {
            Some(n) if *n < Int::ZERO => {
                Err(Diagnostic::at(count.span(), "the number of arguments cannot be negative"))
            }
            Some(n) if *n != Int::from(given) => {
                let wanted = match u64::try_from(n) {
                    Ok(n) => counted(n, "argument"),
                    Err(_) => format!("{} arguments", excerpt(&n.to_string())),
                };
                let note = format!("the program takes {wanted}, but was given {given}");
                Ok(Some(Diagnostic::new(note).within(Origin::Arguments)))
            }
            _ => Ok(None),
        }
    }
}

/// Arguments that are given apart win over a list after the program.
fn chosen_arguments(
    given: Sequence,
    attached: Sequence,
    list: Span,
    notes: &mut Notes,
) -> Sequence {
    let (chosen, note) = match given.is_empty() || given == attached {
        true => (attached, "read the list after the program as its arguments"),
        false => (given, "ignored the list after the program, as other arguments are given"),
    };
    notes.add(Diagnostic::at(list, note));
    chosen
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.phrase.fmt(f)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {:?}", self.phrase, self.arguments())
    }
}

impl Run {
    /// A run at its initial configuration. Nothing is computed until it is advanced.
    pub fn new(program: &Program) -> Self {
        if let Some(named) = crate::named::Named::new(program) {
            return Self::of(&program.definition, Box::new(named));
        }
        if let Some(run) = program.term_run() {
            return Self::of(&program.definition, Box::new(run));
        }
        let Program { definition, phrase, arguments, options, .. } = program.clone();
        Self::start(definition, phrase, arguments, &options)
    }
}
