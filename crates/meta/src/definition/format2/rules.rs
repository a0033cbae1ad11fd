//! Reads Rules: a name, and then an axiom, or premises, a bar and a conclusion.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_rules::{Inference, Premise};
use lockstep_syntax::{Name, Wanted};

use super::{Reader, Stretch, label};
use crate::definition::layout::{Declaration, Layout, Part};

/// The parts of a rule's text.
pub(super) struct Written<'a> {
    pub name: Option<Name>,
    pub above: Option<Stretch<'a>>,
    /// What stands after the bar on its line, other than a name.
    pub beside: Option<Stretch<'a>>,
    pub below: Stretch<'a>,
}

impl<'a> Written<'a> {
    pub fn of(declaration: &'a Declaration) -> Self {
        Self::cut(Stretch::of(declaration))
    }

    /// The name may come first, or after the bar.
    pub fn cut(whole: Stretch<'a>) -> Self {
        let (mut name, body) = match label(whole.text()) {
            Some((name, rest)) => (Some(name.into()), whole.last(rest.len())),
            None => (None, whole),
        };
        let bar = body.lines().find_map(|line| {
            let text = line.text().trim_start();
            let rest = text.trim_start_matches(['─', '-', '—', '–', '━', '_', '―']);
            let is_bar =
                text[..text.len() - rest.len()].chars().count() >= 3 && !rest.starts_with('>');
            is_bar.then(|| (line, line.last(rest.len()).trimmed()))
        });
        let Some((line, mut beside)) = bar else {
            return Self { name, above: None, beside: None, below: body };
        };
        let in_parentheses = || beside.text().strip_prefix('(')?.split_once(')');
        if name.is_none()
            && let Some((given, rest)) = label(beside.text()).or_else(in_parentheses)
        {
            (name, beside) = (Some(given.into()), beside.last(rest.len()));
        }
        let above = body.part(0..(line.span.start - body.span.start) as usize);
        let below = body.last((body.span.end - line.span.end) as usize);
        Self {
            name,
            above: Some(above),
            beside: Some(beside).filter(|text| !text.is_blank()),
            below,
        }
    }

    pub fn name(&self, what: &str) -> Result<Name, Diagnostic> {
        let error = || {
            Diagnostic::new(format!("this {what} has no name"))
                .with_help("start it with one in brackets, such as `[add]`")
        };
        self.name.as_deref().map(|name| excerpt(name).into()).ok_or_else(error)
    }
}

impl Reader<'_> {
    pub(super) fn rules(&mut self, layout: &Layout) -> Vec<Inference> {
        super::latest(layout, Part::Rules).filter_map(|d| self.rule(d, &Written::of(d))).collect()
    }

    /// Notes every error in the rule, and gives it if there is none.
    pub(super) fn rule(
        &mut self,
        declaration: &Declaration,
        written: &Written<'_>,
    ) -> Option<Inference> {
        let name = self.note(declaration, written.name("rule"));
        let premises = self.hypotheses(declaration, written);
        let (conclusion, conditions) = match written.below.cut("where") {
            Some((conclusion, conditions)) => (conclusion, self.conditions(conditions)),
            None => (written.below, Ok(Vec::new())),
        };
        let conclusion = self.pattern(conclusion, Wanted::Judgment).map_err(|error| {
            let lacks_bar = written.above.is_none()
                && conclusion.columns().len() > 1
                && self.pattern(conclusion.columns()[0], Wanted::Judgment).is_ok();
            if lacks_bar {
                error.with_help("put a bar, `───` or `---`, between premises and their conclusion")
            } else {
                error
            }
        });
        let (conclusion, conditions) =
            (self.note(declaration, conclusion), self.note(declaration, conditions));
        Some(Inference {
            name: name?,
            premises: [premises?, conditions?].concat(),
            conclusion: conclusion?,
            note: declaration.note.clone(),
            span: (declaration.generation == 0).then_some(declaration.span),
        })
    }

    /// What stands above and beside the bar.
    pub(super) fn hypotheses(
        &mut self,
        declaration: &Declaration,
        written: &Written<'_>,
    ) -> Option<Vec<Premise>> {
        let columns = written.above.into_iter().flat_map(Stretch::columns).chain(written.beside);
        let read: Vec<_> =
            columns.map(|column| self.note(declaration, self.premise(column))).collect();
        Some(read.into_iter().collect::<Option<Vec<_>>>()?.concat())
    }
}
