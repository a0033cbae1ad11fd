//! What a program means for all arguments, or a command sequence on all stacks.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::{Formula, View};
use lockstep_kernel::Theorem;
use lockstep_meta::PrintTerm;
use lockstep_syntax::print::Printer;
use lockstep_tactics::closed_form;

use super::observer::{Effect, effect};
use super::subject::{self, Kind, Subject};
use super::trials::words;
use crate::definition::BuiltIn;
use crate::input::Program;
use crate::run::{Language, Options};

/// The meaning of a program, a command sequence or an expression.
///
/// ```
/// use lockstep_core::{Meaning, Options, View};
///
/// let meaning = Meaning::read("(postfix 2 3 sub swap pop)", &Options::default())?;
/// assert_eq!(
///     meaning.closed_form(View::default()).unwrap().to_string(),
///     "λi* . matching i* ▷ [i₁, i₂] ‖ (Int ↦ Answer (i₁ −Int 3)) ▷ else errorAnswer endmatching"
/// );
/// assert!(Meaning::read("3 add", &Options::default())?.graph().contains(&("[5, 23]".into(), "[8, 23]".into())));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Meaning {
    subject: Subject,
    closed_form: Option<Theorem>,
}

impl Meaning {
    /// Why a meaning may have no [`closed_form`](Self::closed_form).
    pub const NO_CLOSED_FORM: &str = "No closed form was found within the budget: the meaning has too many cases, or depends on a loop.";

    /// Reads the text and works out its meaning. A text without a header is a command sequence or an expression.
    pub fn read(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        if let Some(language) = crate::term_model::language_of(text, options) {
            let message = format!(
                "the meaning of a {} program is a term of the paper's metalanguage",
                language.name()
            );
            return Err(Diagnostic::new(message).with_help("`translate --to meta` gives it"));
        }
        let subject = subject::read(&[(text, options.clone())])?.pop();
        Ok(Self::of(
            subject.ok_or_else(|| Diagnostic::new("there is no program here"))?,
            Limits::CLOSED_FORM_FUEL,
        ))
    }

    /// A program's meaning, with a budget of a few milliseconds.
    pub fn briefly(program: &Program) -> Self {
        Self::of(Subject::of_program(program), Limits::BRIEF_CLOSED_FORM_FUEL)
    }

    /// The meanings of two texts as a [`Comparison`](crate::Comparison) reads them, with a small budget. There are none
    /// if they cannot be read, or are in the term model's languages.
    pub fn of_both(
        left: &str,
        right: &str,
        options: &Options,
        second: Option<Language>,
    ) -> Vec<Self> {
        let texts = subject::pair(left, right, options, second);
        let readable = texts
            .iter()
            .all(|(text, options)| crate::term_model::language_of(text, options).is_none());
        let subjects = readable.then(|| subject::read(&texts).ok()).flatten();
        subjects
            .into_iter()
            .flatten()
            .map(|subject| Self::of(subject, 4 * Limits::BRIEF_CLOSED_FORM_FUEL))
            .collect()
    }

    fn of(subject: Subject, fuel: u64) -> Self {
        let form = closed_form(&subject.definition, &subject.meaning(), subject.arguments(), fuel);
        Self { closed_form: form, subject }
    }

    /// The [name](crate::Definition::name) of the definition that gives the meaning.
    pub fn definition(&self) -> String {
        self.subject.definition.name()
    }

    /// `𝒫⟦program⟧`, or the like.
    pub fn phrase(&self, view: View) -> Formula {
        Printer::print(view, |p| p.term(&self.subject.meaning()))
    }

    /// The meaning as a simplified function, with its error cases.
    pub fn closed_form(&self, view: View) -> Option<Formula> {
        self.closed_form
            .as_ref()
            .map(|theorem| Printer::print(view.with_whole(true), |p| p.term(theorem.right())))
    }

    /// For a command sequence, a few stacks and what it makes of each.
    pub fn graph(&self) -> Vec<(String, String)> {
        if self.subject.kind != Kind::Commands || self.subject.definition.language().is_none() {
            return Vec::new();
        }
        let grammar = self.subject.definition.grammar();
        let (numerals, transform) =
            (words(grammar, "5 23 17 4 2 9 6 8 3"), grammar.list(words(grammar, "2 mul")));
        let with_top = |top: &lockstep_syntax::Phrase, depth: usize| {
            [std::slice::from_ref(top), &numerals[1..depth.max(1)]].concat()
        };
        let works =
            |stack: &[_]| matches!(effect(&self.subject, stack, 10_000), Some(Effect::Stack(_)));
        let depth = (1..numerals.len())
            .find(|&depth| works(&numerals[..depth]) || works(&with_top(&transform, depth)))
            .unwrap_or(1);
        let tops = words(grammar, "-1 0 1").into_iter().chain([transform]);
        let stacks = [Vec::new()]
            .into_iter()
            .chain(tops.map(|top| with_top(&top, depth)))
            .chain([numerals[..=depth].to_vec()]);
        let entries = stacks.filter_map(|stack| {
            let result = effect(&self.subject, &stack, 10_000)?;
            Some((Effect::Stack(stack.into_iter().collect()), result))
        });
        [(Effect::Error, Effect::Error)]
            .into_iter()
            .chain(entries)
            .map(|(from, to)| (from.to_string(), to.to_string()))
            .collect()
    }
}
