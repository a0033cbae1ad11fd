//! Reads Sugar: `let x = e₁ in e₂ ≝ (λx. e₂) e₁`.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;

use super::draft::Draft;
use super::row::{self, Piece};
use super::{Line, Problems, precedence};
use crate::{
    Bindings, DomainKind, Form, Grammar, Mode, Phrase, ProductionId, Role, Sort, Sugar, Wanted,
    shown,
};

/// Sugar whose form is in the draft.
pub(super) struct Declared<'a> {
    production: ProductionId,
    /// What its expansion was read as.
    sort: Sort,
    expansion: Line<'a>,
}

/// Adds the forms. Each joins the domain of its expansion, which may use sugar that has been added before.
pub(super) fn declare<'a>(
    lines: &[Line<'a>],
    levels: &[Line<'_>],
    draft: &mut Draft,
    problems: &mut Problems,
) -> Vec<Declared<'a>> {
    let mut waiting: Vec<_> =
        lines.iter().filter_map(|line| problems.note(line, sides(line, draft))).collect();
    let mut declared = Vec::new();
    for round in 1.. {
        if waiting.is_empty() {
            break;
        }
        precedence::read(levels, draft, &mut Problems::default());
        let grammar = draft.grammar();
        let (count, mut errors) = (waiting.len(), Vec::new());
        for (form, expansion) in std::mem::take(&mut waiting) {
            match read_anywhere(&grammar, &expansion) {
                Ok((sort, phrase)) => {
                    let added = add_form(&form, &expansion, sort, &phrase, &grammar, draft);
                    declared.extend(problems.note(&expansion, added).map(|production| Declared {
                        production,
                        sort,
                        expansion,
                    }));
                }
                Err(error) => {
                    errors.push(expansion.blame(error));
                    waiting.push((form, expansion));
                }
            }
        }
        if waiting.len() == count || round == Limits::SUGAR_LAYERS {
            problems.errors.extend(errors);
            break;
        }
    }
    declared
}

fn sides<'a>(line: &Line<'a>, draft: &Draft) -> Result<(Vec<Piece>, Line<'a>), Diagnostic> {
    let mut pieces = row::pieces(line, draft)?;
    let sign = pieces.iter().position(|piece| piece.is("≝")).filter(|&at| at > 0);
    let Some((at, span)) = sign.and_then(|at| Some((at, row::span(&pieces[at + 1..])?))) else {
        return Err(Diagnostic::new(
            "expected a form, `≝` (in ASCII, `===`), and the phrase that it stands for",
        ));
    };
    pieces.truncate(at);
    Ok((pieces, line.part(span)))
}

/// The phrase as one of the first domain that has it.
fn read_anywhere(grammar: &Grammar, line: &Line<'_>) -> Result<(Sort, Phrase), Diagnostic> {
    let read = |wanted| grammar.read(line.file, line.span, wanted, Mode::Pattern);
    let mut sorts = grammar.sorts().filter(|&sort| grammar.parent(sort).is_none());
    let found = sorts.find_map(|sort| Some((sort, read(Wanted::Sort(sort)).ok()?)));
    found.map_or_else(|| Ok((grammar.program(), read(Wanted::Any)?)), Ok)
}

fn add_form(
    form: &[Piece],
    line: &Line<'_>,
    sort: Sort,
    expansion: &Phrase,
    grammar: &Grammar,
    draft: &mut Draft,
) -> Result<ProductionId, Diagnostic> {
    let row: Vec<Piece> = form.iter().filter(|piece| !piece.is("…")).cloned().collect();
    let names: Vec<_> =
        row.iter().filter_map(|piece| Some((piece.metavariable()?.0, piece.span))).collect();
    if row.len() < 2 && names.len() == row.len() {
        return Err(Diagnostic::at(row::span(form), "a metavariable alone cannot be sugar")
            .with_help("add a word or symbol to the form"));
    }
    if let Some((name, span)) = names.iter().enumerate().find_map(|(at, named)| {
        names[..at].iter().any(|(name, _)| *name == named.0).then_some(named)
    }) {
        let error = Diagnostic::at(*span, format!("the form has more than one `{}`", shown(name)));
        return Err(error.with_help(format!("number them, as `{0}₁` and `{0}₂`", shown(name))));
    }
    let repeated = form.iter().position(|piece| piece.is("…")).map(|at| {
        let slots = form[..at].iter().filter(|piece| piece.metavariable().is_some()).count();
        let is_placed = at > 1 && form[at - 1].metavariable().is_some() && slots < names.len();
        is_placed.then(|| slots - 1).ok_or_else(|| {
            let error =
                Diagnostic::at(form[at].span, "`…` repeats a metavariable in the middle of a form");
            error.with_help("write `λx … . e ≝ λx. e`")
        })
    });
    let repeated = repeated.transpose()?;
    let is_word = |of: &Sort| {
        !matches!(grammar.domain(*of).kind, DomainKind::Alternatives(_) | DomainKind::Map(_))
    };
    let domain = grammar
        .sort_of(expansion)
        .map(|of| grammar.base(of))
        .filter(|of| !is_word(of))
        .unwrap_or(sort);
    let id = draft.add_form(&row, Role::Sugar, Some(domain), line.is_inherited)?;
    let added = &mut draft.forms[id.index()];
    added.production.repeated = repeated;
    added.spelling_of = expansion
        .production()
        .filter(|_| is_spelling(&added.production, expansion))
        .map(|form| form.id);
    Ok(id)
}

/// Whether the expansion is one of the operands, or one form with the same operands in the same order.
fn is_spelling(form: &crate::Production, expansion: &Phrase) -> bool {
    let is_slot = |(slot, child): (&crate::Slot, &Phrase)| matches!(child.form(), Form::Variable(name, _) if *name == slot.metavariable);
    match expansion.form() {
        Form::Variable(..) => form.slots.len() == 1,
        Form::Node(inner, _) if inner.role.is_operation() => false,
        _ => {
            expansion.children().len() == form.slots.len()
                && form.slots.iter().zip(expansion.children()).all(is_slot)
        }
    }
}

/// Reads the expansions by the finished grammar.
pub(super) fn define(declared: &[Declared<'_>], grammar: &mut Grammar, problems: &mut Problems) {
    for sugar in declared {
        let defined = problems.note(&sugar.expansion, definition(sugar, grammar));
        grammar.notation.sugar.extend(defined);
    }
}

fn definition(sugar: &Declared<'_>, grammar: &Grammar) -> Result<Sugar, Diagnostic> {
    let Declared { production, sort, expansion: line } = *sugar;
    let form = grammar.production(production);
    let written = grammar.read(line.file, line.span, Wanted::Sort(sort), Mode::Pattern)?;
    let mut variables = Vec::new();
    written.variables(&mut variables);
    // An identifier that only the expansion has is a variable of its own.
    let mut locals = Bindings::default();
    for (name, of) in variables
        .iter()
        .filter(|(name, _)| form.slots.iter().all(|slot| slot.metavariable != *name))
    {
        if !matches!(grammar.domain(*of).kind, DomainKind::Identifiers) {
            let error =
                Diagnostic::new(format!("`{}` is not a part of the form `{form}`", shown(name)));
            return Err(error.with_help("use the same metavariables on both sides of `≝`"));
        }
        locals.bind(name.clone(), grammar.symbol(name));
    }
    let expansion = grammar.instantiate(&written, &locals);
    if let Some((name, _)) = locals.iter().find(|(name, _)| expansion.has_free(name)) {
        let error = Diagnostic::new(format!(
            "`{}` is neither a part of the form `{form}` nor bound here",
            shown(name)
        ));
        return Err(error.with_help("use the same metavariables on both sides of `≝`, and say under Binding which forms bind"));
    }
    Ok(Sugar { production, is_spelling: is_spelling(form, &expansion), expansion })
}
