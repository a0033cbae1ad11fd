//! Reads the forms under Judgments. Each side of an arrow becomes one child, so that a configuration is a phrase.

use lockstep_base::diagnostic::Diagnostic;

use super::Line;
use super::draft::{Draft, DraftDomain};
use super::row::{self, Piece, PieceKind};
use crate::{DomainKind, Name, Role, Shape, Slot, Sort};

pub(super) fn read(line: &Line<'_>, draft: &mut Draft) -> Result<(), Diagnostic> {
    let pieces = row::pieces(line, draft)?;
    if pieces.iter().all(|piece| piece.terminal().is_none()) {
        return Err(Diagnostic::new("a judgment needs a word or a symbol of its own")
            .with_help("write `e → e′`, `e value` or the like"));
    }
    let outside = outside_brackets(&pieces);
    let mut arrows =
        outside.iter().copied().filter(|&at| pieces[at].terminal().is_some_and(|t| t.is_arrow()));
    // `e →* e′` is a judgment of its own, and no step of `→`.
    let is_starred = |at: usize| {
        pieces
            .get(at + 1)
            .is_some_and(|next| !next.is_spaced && ["*", "+", "^*", "⁺"].iter().any(|s| next.is(s)))
    };
    let arrow = arrows.next().filter(|&at| arrows.next().is_none() && !is_starred(at));
    let start =
        outside.iter().rfind(|&&at| Some(at) < arrow && pieces[at].is("⊢")).map_or(0, |at| at + 1);
    let Some(arrow) = arrow.filter(|&arrow| start < arrow && arrow + 1 < pieces.len()) else {
        if find(&pieces, draft, |slot, sort| slot.sort == sort).is_none() {
            draft.add_form(&pieces, Role::Judgment, None, line.is_inherited)?;
        }
        return Ok(());
    };
    let from = side(&pieces[start..arrow], line, draft)?;
    let to = side(&pieces[arrow + 1..], line, draft)?;
    let row = [&pieces[..start], &[from, pieces[arrow].clone(), to.clone()]].concat();
    // Judgments that differ only in where they lead are one relation, as with `⟨S, s⟩ ⇒ s′` and `⟨S, s⟩ ⇒ ⟨S′, s′⟩`.
    let is_last = |slot: &Slot, form: usize| {
        draft.forms[form].production.slots.last().is_some_and(|last| std::ptr::eq(last, slot))
    };
    let same = (0..draft.forms.len()).find(|&index| {
        let form = &draft.forms[index].production;
        let accepts =
            |slot: &Slot, sort| is_last(slot, index) || draft.base(slot.sort) == draft.base(sort);
        form.arrow.is_some() && Draft::has_form(&row, form, accepts)
    });
    let Some(index) = same else {
        let id = draft.add_form(&row, Role::Judgment, None, line.is_inherited)?;
        draft.forms[id.index()].production.arrow = Some(start + 1);
        return Ok(());
    };
    let sorts: Vec<Sort> =
        row.iter().filter_map(Piece::metavariable).map(|(_, sort)| sort).collect();
    for (slot, sort) in sorts.into_iter().enumerate() {
        let known = draft.forms[index].production.slots[slot].sort;
        draft.forms[index].production.slots[slot].sort = either(known, sort, draft)?;
    }
    Ok(())
}

fn find(
    row: &[Piece],
    draft: &Draft,
    accepts: impl Fn(&Slot, Sort) -> bool + Copy,
) -> Option<usize> {
    let is_same = |form: &crate::Production| {
        form.role == Role::Judgment && Draft::has_form(row, form, accepts)
    };
    draft.forms.iter().position(|form| is_same(&form.production))
}

/// The positions of the pieces that no bracket encloses.
fn outside_brackets(pieces: &[Piece]) -> Vec<usize> {
    let mut depth = 0;
    let mut outside = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        if ["(", "[", "{", "⟨", "⟦"].iter().any(|open| piece.is(open)) {
            depth += 1;
        } else if depth > 0 && [")", "]", "}", "⟩", "⟧"].iter().any(|close| piece.is(close)) {
            depth -= 1;
        } else if depth == 0 {
            outside.push(at);
        }
    }
    outside
}

/// One side of an arrow as a single metavariable. A side of several parts is a form, which is added if it is new.
fn side(row: &[Piece], line: &Line<'_>, draft: &mut Draft) -> Result<Piece, Diagnostic> {
    if let [only] = row
        && only.metavariable().is_some()
    {
        return Ok(only.clone());
    }
    let accepts = |slot: &Slot, sort| draft.readable_as(sort).contains(draft.base(slot.sort));
    let mut forms =
        draft.forms.iter().map(|form| &form.production).filter(|form| form.role == Role::Form);
    let sort =
        match forms.find(|form| Draft::has_form(row, form, accepts)).and_then(|form| form.sort) {
            Some(sort) => sort,
            None => configuration(row, line, draft)?,
        };
    let is_primed =
        row.iter().filter_map(Piece::metavariable).any(|(name, _)| name.ends_with('\''));
    let name = format!("{}{}", draft.domain(sort).metavariable, if is_primed { "'" } else { "" });
    let span = row::span(row).unwrap_or(line.span);
    Ok(Piece {
        kind: PieceKind::Metavariable(name.into(), sort),
        span,
        is_spaced: row[0].is_spaced,
    })
}

fn configuration(row: &[Piece], line: &Line<'_>, draft: &mut Draft) -> Result<Sort, Diagnostic> {
    let sort = unnamed_domain("".into(), draft)?;
    let id = draft.add_form(row, Role::Form, Some(sort), line.is_inherited)?;
    let production = &mut draft.forms[id.index()].production;
    production.is_notation = true;
    for slot in &mut production.slots {
        slot.metavariable = slot.metavariable.trim_end_matches('\'').into();
    }
    let (name, slots) = (
        production.to_string(),
        production.slots.iter().map(|slot| Shape::Sort(slot.sort)).collect(),
    );
    draft.domain_mut(sort).name = name.into();
    draft.add_alternative(sort, Shape::Node(id, slots));
    Ok(sort)
}

fn unnamed_domain(name: Name, draft: &mut Draft) -> Result<Sort, Diagnostic> {
    let kind = DomainKind::Alternatives(Vec::new());
    draft.add_domain(DraftDomain {
        name,
        metavariable: "γ".into(),
        kind,
        parent: None,
        place: None,
    })
}

/// A domain that holds the phrases of both.
fn either(a: Sort, b: Sort, draft: &mut Draft) -> Result<Sort, Diagnostic> {
    if a == b {
        return Ok(a);
    }
    for (wide, narrow) in [(a, b), (b, a)] {
        if draft.readable_as(narrow).contains(draft.base(wide)) {
            return Ok(draft.base(wide));
        }
    }
    let written = |sort: Sort| match draft.metavariables.iter().any(|(_, of)| *of == sort) {
        true => draft.domain(sort).metavariable.clone(),
        false => draft.domain(sort).name.clone(),
    };
    let sort = unnamed_domain(format!("{}` or `{}", written(a), written(b)).into(), draft)?;
    draft.add_alternative(sort, Shape::Sort(a));
    draft.add_alternative(sort, Shape::Sort(b));
    Ok(sort)
}
