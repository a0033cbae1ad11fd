//! The arrows of a written chain, and the relations that they can mean.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_rules::Method;
use lockstep_syntax::spelling::strip_symbol;
use lockstep_syntax::{Grammar, Name, Phrase, Terminal, Wanted};

use super::{Line, Outline};

/// The arrow that a line starts with.
pub(super) struct Arrow {
    /// The definition's arrow that it spells. A plain `->` may be none of them.
    pub terminal: Option<Terminal>,
    pub is_starred: bool,
    pub length: usize,
}

pub(super) fn arrow(text: &str, grammar: &Grammar) -> Option<Arrow> {
    let declared = grammar.judgments().filter_map(|form| form.arrow());
    let spelt = declared.flat_map(|arrow| {
        arrow.spellings().into_iter().map(move |(spelling, _)| (spelling, arrow))
    });
    let named = spelt
        .filter_map(|(spelling, arrow)| Some((text.strip_prefix(&spelling)?, Some(arrow.clone()))));
    let plain =
        ["→", "⇒", "↦"].into_iter().filter_map(|symbol| Some((strip_symbol(text, symbol)?, None)));
    let (rest, terminal) = named.chain(plain).min_by_key(|(rest, _)| rest.len())?;
    let unstarred = ["*", "^*", "∗"].into_iter().find_map(|star| rest.strip_prefix(star));
    Some(Arrow {
        terminal,
        is_starred: unstarred.is_some(),
        length: text.len() - unstarred.unwrap_or(rest).len(),
    })
}

/// A relation that a chain may go by.
pub(super) struct Way {
    /// The name of its run, if it has one.
    pub run: Option<Name>,
    /// A judgment of it. Only its arrow and what stands before its left side matter.
    pub step: Phrase,
}

impl Way {
    /// What stands to the left of its arrow, and to the right.
    pub fn sides(&self) -> [Wanted; 2] {
        match self.step.production().map(|form| &form.slots[..]) {
            Some([.., from, to]) => [Wanted::Sort(from.sort), Wanted::Sort(to.sort)],
            _ => [Wanted::Any; 2],
        }
    }

    pub fn arrow(&self) -> Option<&Terminal> {
        self.step.production()?.arrow()
    }
}

/// The length of the `=` or `=α` before a line that only renames or writes out the one before.
pub(super) fn equals_sign(text: &str) -> Option<usize> {
    ["=_α", "=α", "≡_α", "≡α", "=_alpha", "≡", "≝", "="]
        .iter()
        .find(|sign| text.starts_with(**sign))
        .map(|sign| sign.len())
}

/// The lines, with each that starts with no sign joined to the one before.
pub(super) fn joined(outline: &Outline) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for line in &outline.lines {
        let text = outline.part(line.span);
        let is_new =
            arrow(text, outline.definition.grammar()).is_some() || equals_sign(text).is_some();
        match lines.last_mut().filter(|last| !is_new && last.rule.is_none()) {
            Some(last) => (last.span.end, last.rule) = (line.span.end, line.rule.clone()),
            None => lines.push(line.clone()),
        }
    }
    lines
}

/// The runs by transitions, and then any other judgment that is just two sides and an arrow.
pub(super) fn ways(outline: &Outline) -> Vec<Way> {
    let grammar = outline.definition.grammar();
    let mut ways = Vec::new();
    for run in outline.definition.system().into_iter().flat_map(|system| &system.runs) {
        if let Method::Transitions { step, .. } = &run.method {
            ways.push(Way { run: Some(run.name.clone()), step: step.clone() });
        }
    }
    for form in grammar.judgments().filter(|form| form.arrow().is_some() && form.slots.len() == 2) {
        if ways.iter().all(|way| way.step.production().is_none_or(|known| known.id != form.id)) {
            ways.push(Way { run: None, step: grammar.general_instance(form) });
        }
    }
    ways
}

/// A goal is where to start, or `start →* end`. An arrow such as `→_cbv*` also chooses the relation.
pub(super) fn read_goal(
    goal: &str,
    outline: &Outline,
    ways: &mut [Way],
) -> Result<(Phrase, Option<Phrase>), Diagnostic> {
    let read =
        |span: Span, wanted| super::read_goal(&outline.definition, &goal[span.range()], wanted);
    let arrows = goal
        .char_indices()
        .filter_map(|(at, _)| Some((at, arrow(&goal[at..], outline.definition.grammar())?)));
    let Some((at, arrow)) = arrows.into_iter().find(|(_, arrow)| arrow.is_starred) else {
        return Ok((read(Span::new(0..goal.len()), ways[0].sides()[0])?, None));
    };
    if let Some(named) = ways
        .iter()
        .position(|way| arrow.terminal.is_some() && way.arrow() == arrow.terminal.as_ref())
    {
        ways[..=named].rotate_right(1);
    }
    let [from, to] = ways[0].sides();
    Ok((read(Span::new(0..at), from)?, Some(read(Span::new(at + arrow.length..goal.len()), to)?)))
}
