//! The short forms: lists, Scheme values, and the substitution beside a phrase.

use std::collections::BTreeMap;

use lockstep_base::notation::{Style, Tag};

use super::{Job, Position, Printer, name_of};
use crate::meta::{Constant, Cursor, Label, Node, Variable};

impl<'a> Printer<'a, '_> {
    /// `[l₃/x]`: what has been put for the variables of a phrase, other than the primitives.
    pub(super) fn substitution(&mut self, cursor: Cursor<'a>) {
        let Some(environment) = cursor.environment else { return };
        let (most, mut left) =
            if self.notation.view.whole { (usize::MAX, usize::MAX) } else { (4, 2_000) };
        let mut found: BTreeMap<u32, &Variable> = BTreeMap::new();
        cursor.term.walk(&mut |term, depth| {
            if let Node::Bound(index, variable) = term.node()
                && let Some(index) = index.checked_sub(depth + cursor.entered)
                && !variable.primitive
            {
                found.insert(index, variable);
            }
            left = left.saturating_sub(1);
            left > 0 && term.loose() > depth + cursor.entered
        });
        let mut closer = if found.len() > most || left == 0 { ", …]" } else { "]" };
        for (index, variable) in found.into_iter().take(most) {
            let Some(value) = environment.look_up(index) else { continue };
            let value = Job::Term(Cursor::new(value), Position::Argument);
            self.then([value, Job::Symbol("/"), Job::Name(variable), Job::Symbol(closer)]);
            closer = ", ";
        }
        if closer == ", " {
            self.formula.symbol("[");
        }
    }

    /// The operand of an injection, unless a short name or a mark stands in the way.
    fn injected(&self, cursor: Cursor<'a>, injection: Constant) -> Option<Cursor<'a>> {
        let cursor = self.visible(cursor);
        matches!(cursor.term.node(), Node::Apply(..))
            .then(|| cursor.call(injection))
            .flatten()
            .map(|[inside]| inside)
    }

    /// Writes a list as ⟨…⟩, and a Scheme value as n̂, `#t`, `void` or `proc f`.
    pub(super) fn abbreviation(&mut self, cursor: Cursor<'a>, position: Position) -> Option<()> {
        let is_empty = |rest| {
            self.injected(rest, Constant::Inl).and_then(Cursor::constant) == Some(Constant::Unit)
        };
        let (mut items, mut rest) = (Vec::new(), cursor);
        while let Some([item, next]) =
            self.injected(rest, Constant::Inr).and_then(|link| link.call(Constant::Pair))
        {
            items.push(item);
            rest = next;
        }
        if is_empty(rest) && (self.notation.scheme || !items.is_empty()) {
            let shown = if self.notation.view.whole { items.len() } else { items.len().min(12) };
            self.formula.group(1).symbol("⟨");
            self.then([Job::Symbol(if shown < items.len() { ", …⟩" } else { "⟩" }), Job::End]);
            for (i, item) in items.into_iter().take(shown).enumerate().rev() {
                self.jobs.push(Job::Term(item, Position::Alone));
                if i > 0 {
                    self.then([Job::Symbol(","), Job::Fill]);
                }
            }
            return Some(());
        }
        if !self.notation.scheme || !self.notation.view.hats || self.notation.explicit {
            return None;
        }
        if let Some(n) = self.injected(cursor, Constant::Inl) {
            matches!(n.node(), Node::Integer(_)).then_some(())?;
            self.formula.open(Tag::Hat);
            self.then([Job::Term(n, Position::Alone), Job::Close]);
            return Some(());
        }
        let other = self.injected(cursor, Constant::Inr)?;
        if let Some(procedure) = self.injected(other, Constant::Inl) {
            if position == Position::Argument {
                self.formula.symbol("(");
                self.jobs.push(Job::Symbol(")"));
            }
            name_of(self.formula, "proc");
            self.then([Job::Symbol(" "), Job::Term(procedure, Position::Argument)]);
            return Some(());
        }
        let (_, simple) = self.injected(other, Constant::Inr)?.application()?;
        let word = match simple.constant()? {
            Constant::Boolean(truth) => ["#f", "#t"][usize::from(truth)],
            Constant::Unit => "#<void>",
            _ => return None,
        };
        self.formula.put(Style::Code, word);
        Some(())
    }
}

/// Whether a term is quicker to read than to look up.
pub(super) fn is_small(cursor: Cursor) -> bool {
    let (mut pending, mut left) = (vec![cursor], 26);
    while let Some(cursor) = pending.pop() {
        match (cursor.term.node(), cursor.inner()) {
            (Node::Marked(Label::Defined(_), _), _) => {}
            (Node::Marked(Label::Short('c', _), _), _) => {}
            (Node::Marked(Label::Phrase(_), _) | Node::Lambda(..), _) => return false,
            (_, Some(inner)) => pending.push(inner),
            (Node::Apply(..), _) if left < 2 => return false,
            (Node::Apply(function, argument), _) => {
                left -= 2;
                pending.extend([cursor.at(function), cursor.at(argument)]);
            }
            _ => {}
        }
    }
    true
}
