//! What a program means for all arguments, or a command sequence on all stacks.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Line, LineId, Relation};
use lockstep_kernel::Theorem;
use lockstep_languages::stacks::Effect;
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::Term;
use lockstep_syntax::print::Printer;
use lockstep_tactics::closed_form;

use super::refutation::effect;
use super::subject::Subject;
use super::{concrete, reading};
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
    definition: String,
    /// None in format 2.
    subject: Option<Subject>,
    /// Its meaning by each valuation function, with any closed form.
    forms: Vec<(Term, Option<Theorem>)>,
}

impl Meaning {
    /// Why a meaning may have no [`closed_form`](Self::closed_form).
    pub const NO_CLOSED_FORM: &str = "No closed form was found within the budget: the meaning has too many cases, or depends on a loop.";

    /// Reads the text and works out its meaning. A text without a header is a command sequence or an expression.
    pub fn read(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        if let Some(definition) = concrete::definition_of(options)? {
            let forms = vec![concrete::closed_form(&definition, text, options)?];
            return Ok(Self { definition: definition.name(), subject: None, forms });
        }
        if let Some(language) = crate::term_model::language_of(text, options) {
            let message = format!(
                "the meaning of a {} program is a term of the paper's metalanguage",
                language.name()
            );
            return Err(Diagnostic::new(message).with_help("`translate --to meta` gives it"));
        }
        let subject = reading::read(&[(text, options.clone())])?.pop();
        Ok(Self::of(
            subject.ok_or_else(|| Diagnostic::new("there is no program here"))?,
            Limits::CLOSED_FORM_FUEL,
        ))
    }

    /// A program's meaning, with a budget of a few milliseconds.
    pub fn briefly(program: &Program) -> Self {
        if program.definition.system().is_some() {
            return Self {
                definition: program.definition.name(),
                subject: None,
                forms: Vec::new(),
            };
        }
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
        let texts = reading::pair(left, right, options, second);
        if !matches!(concrete::definition_of(options), Ok(None)) {
            return texts
                .iter()
                .filter_map(|(text, options)| Self::read(text, options).ok())
                .collect();
        }
        let readable = texts
            .iter()
            .all(|(text, options)| crate::term_model::language_of(text, options).is_none());
        let subjects = readable.then(|| reading::read(&texts).ok()).flatten();
        subjects
            .into_iter()
            .flatten()
            .map(|subject| Self::of(subject, 4 * Limits::BRIEF_CLOSED_FORM_FUEL))
            .collect()
    }

    fn of(subject: Subject, fuel: u64) -> Self {
        let with_form = |meaning: Term| {
            let form = closed_form(&subject.definition, &meaning, subject.arguments(), fuel);
            (meaning, form)
        };
        let forms = subject.meanings().into_iter().map(with_form).collect();
        Self { definition: subject.definition.name(), subject: Some(subject), forms }
    }

    /// The [name](crate::Definition::name) of the definition that gives the meaning.
    pub fn definition(&self) -> String {
        self.definition.clone()
    }

    /// `𝒫⟦program⟧`, or the like. Where several functions give it a meaning, this is the first.
    pub fn phrase(&self, view: View) -> Formula {
        Printer::print(view, |p| self.forms.iter().take(1).for_each(|(meaning, _)| p.term(meaning)))
    }

    /// The meaning as a simplified function, with its error cases.
    pub fn closed_form(&self, view: View) -> Option<Formula> {
        let theorem = self.forms.first()?.1.as_ref()?;
        Some(Printer::print(view.with_whole(true), |p| p.term(theorem.right())))
    }

    /// Each meaning, and `=` its closed form if it has one.
    pub(super) fn lines(&self, view: View) -> Vec<Line> {
        let line = |relation, term: &Term, view, by| {
            Line::new(LineId::default(), relation, Printer::print(view, |p| p.term(term)), by, 0)
        };
        let mut lines = Vec::new();
        for (meaning, form) in &self.forms {
            lines.push(line(
                Relation::Start,
                form.as_ref().map_or(meaning, Theorem::left),
                view,
                None,
            ));
            let by = Some(Formula::sentence("by cases"));
            lines.extend(
                form.as_ref().map(|theorem| {
                    line(Relation::Equal, theorem.right(), view.with_whole(true), by)
                }),
            );
        }
        lines
    }

    /// For a command sequence, a few stacks and what it makes of each.
    pub fn graph(&self) -> Vec<(String, String)> {
        let Some(subject) = &self.subject else { return Vec::new() };
        let is_runnable = subject.definition.builtin_name().is_some() && !subject.phrase.is_open();
        let Some(stacks) = subject.stacks().filter(|_| is_runnable) else { return Vec::new() };
        let run = |stack: &[_]| effect(subject, stack, Limits::GRAPH_ENTRY_STEPS);
        let mut entries = vec![(Effect::Error, Effect::Error)];
        for stack in stacks.samples(subject.definition.grammar(), &|stack| {
            matches!(run(stack), Some(Effect::Stack(_)))
        }) {
            entries.extend(
                run(&stack).map(|result| (Effect::Stack(stack.into_iter().collect()), result)),
            );
        }
        entries.iter().map(|(from, to)| (from.to_string(), to.to_string())).collect()
    }
}
