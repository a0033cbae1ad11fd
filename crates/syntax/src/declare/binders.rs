//! Reads Binding: `λx. e binds x in e`, or `let rec f x = e₁ in e₂ binds f, x in e₁ and f in e₂`.

use lockstep_base::diagnostic::Diagnostic;

use super::draft::Draft;
use super::row::{self, Piece};
use super::{Line, precedence};
use crate::{DomainKind, shown};

const EXAMPLE: &str = "write `λx. e binds x in e`";

pub(super) fn read(line: &Line<'_>, draft: &mut Draft) -> Result<(), Diagnostic> {
    let pieces = row::pieces(line, draft)?;
    let Some(at) = pieces.iter().position(|piece| piece.is("binds")) else {
        return Err(Diagnostic::new("expected `binds` after the form").with_help(EXAMPLE));
    };
    let (form, clauses) = (&pieces[..at], &pieces[at + 1..]);
    let named = precedence::named(form, line, draft)?;
    // The pairs of a binder and a slot that it is bound in.
    let mut scopes = Vec::new();
    let (mut binders, mut after_in, mut is_complete) = (Vec::new(), false, false);
    for piece in
        clauses.iter().filter(|piece| !["and", ",", ";", "binds"].iter().any(|word| piece.is(word)))
    {
        if piece.is("in") {
            (after_in, is_complete) = (true, false);
            continue;
        }
        let (slot, sort) = slot_named(piece, form)?;
        let is_identifier = matches!(draft.domain(draft.base(sort)).kind, DomainKind::Identifiers);
        if after_in && !is_identifier {
            scopes.extend(binders.iter().map(|&binder| (binder, slot)));
            is_complete = !binders.is_empty();
            continue;
        }
        if !is_identifier {
            let message = format!(
                "only an identifier can be bound, and this is in {}",
                draft.domain(sort).name
            );
            return Err(Diagnostic::at(piece.span, message).with_help(EXAMPLE));
        }
        if after_in {
            binders.clear();
        }
        binders.push(slot);
        (after_in, is_complete) = (false, false);
    }
    if !is_complete {
        return Err(Diagnostic::new(
            "expected an identifier, `in`, and the part that it is bound in",
        )
        .with_help(EXAMPLE));
    }
    for id in named {
        let production = &mut draft.forms[id.index()].production;
        production.has_binders = true;
        for &(binder, scope) in &scopes {
            production.slots[binder].is_binder = true;
            production.slots[scope].bound_by |= 1 << binder;
        }
    }
    Ok(())
}

/// Which of the form's slots a metavariable after `binds` stands for.
fn slot_named(piece: &Piece, form: &[Piece]) -> Result<(usize, crate::Sort), Diagnostic> {
    let Some((name, sort)) = piece.metavariable() else {
        return Err(
            Diagnostic::at(piece.span, "expected a metavariable of the form").with_help(EXAMPLE)
        );
    };
    let slots = form.iter().filter_map(Piece::metavariable).enumerate();
    match slots.filter(|(_, (other, _))| *other == name).collect::<Vec<_>>()[..] {
        [(slot, _)] => Ok((slot, sort)),
        [] => Err(Diagnostic::at(piece.span, format!("the form has no `{}`", shown(name)))
            .with_help("name its parts as this line writes them")),
        _ => {
            let error =
                Diagnostic::at(piece.span, format!("the form has more than one `{}`", shown(name)));
            Err(error
                .with_help(format!("number them in this line, as `{0}₁` and `{0}₂`", shown(name))))
        }
    }
}
