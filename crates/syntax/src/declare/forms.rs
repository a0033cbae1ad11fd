//! Reads the forms after `::=`. Those of a subset are patterns, and wait until there is a grammar to read them by.

use lockstep_base::diagnostic::{Diagnostic, nearest};

use super::domains::Body;
use super::draft::Draft;
use super::row::{self, Piece, PieceKind};
use super::{Line, Problems};
use crate::spelling::{is_word, is_word_character, spells, stem};
use crate::{DomainKind, Role, Shape, Sort, Sorts};

struct Alternative<'a> {
    sort: Sort,
    line: Line<'a>,
    row: Vec<Piece>,
}

impl Alternative<'_> {
    /// The domain that it includes, if it is just a metavariable.
    fn included(&self) -> Option<Sort> {
        match &self.row[..] {
            [only] => only.metavariable().map(|(_, sort)| sort),
            _ => None,
        }
    }
}

/// Adds the productions, and gives back the forms of subsets.
pub(super) fn read<'a>(
    bodies: &[Body<'a>],
    uses: &[Line<'_>],
    draft: &mut Draft,
    problems: &mut Problems,
) -> Option<Vec<(Sort, Line<'a>)>> {
    let errors = problems.errors.len();
    let mut all: Vec<Alternative<'a>> = Vec::new();
    for body in bodies {
        if let Body::Forms(sort, line) = body {
            problems.note(line, gather(*sort, *line, draft, &mut all));
        }
    }
    let includes = inclusions(&all, draft);
    for sort in draft.sorts().filter(|&sort| includes[usize::from(sort.domain)].contains(sort)) {
        let domain = draft.domain(sort);
        let message = format!(
            "the grammar is cyclic: {} includes itself, so each of its phrases has endless readings",
            domain.name
        );
        problems.errors.push(
            Diagnostic::at(domain.place, message)
                .with_help("remove a form that is just a metavariable"),
        );
    }
    if problems.errors.len() > errors {
        return None;
    }
    infer_subsets(&all, &includes, draft);
    let mut patterns = Vec::new();
    for alternative in &all {
        let Alternative { sort, line, row } = alternative;
        // With `e ::= v | …`, a form of `v` is a new form of `e` unless `e` has it already.
        let is_pattern = draft.domain(*sort).parent.is_some_and(|_| {
            let base = draft.base(*sort);
            let is_known = |other: &Alternative<'_>| {
                other.sort == base && refines(alternative, other, base, &includes, draft)
            };
            !includes[usize::from(base.domain)].contains(*sort) || all.iter().any(is_known)
        });
        match alternative.included() {
            _ if is_pattern => patterns.push((*sort, *line)),
            Some(included) => draft.add_alternative(*sort, Shape::Sort(included)),
            None if is_grouping(row, *sort) => {}
            None => {
                problems.warnings.extend(
                    row.iter()
                        .filter(|_| !line.is_inherited)
                        .filter_map(|piece| suspect(piece, uses, draft)),
                );
                problems.note(line, add_form(alternative, draft));
            }
        }
    }
    report_endless_domains(&patterns, draft, problems);
    (problems.errors.len() == errors).then_some(patterns)
}

/// Adds a declaration's alternatives. They replace the domain's earlier ones, unless `…` stands for those.
fn gather<'a>(
    sort: Sort,
    line: Line<'a>,
    draft: &Draft,
    all: &mut Vec<Alternative<'a>>,
) -> Result<(), Diagnostic> {
    let pieces = row::pieces(&line, draft)?;
    let rows = row::alternatives(&pieces)?;
    let is_ellipsis = |row: &[Piece]| matches!(row, [only] if only.is("…"));
    let name = &draft.domain(sort).name;
    if !matches!(draft.domain(sort).kind, DomainKind::Alternatives(_)) {
        return Err(Diagnostic::new(format!(
            "{name} is built in or a map, so it cannot also have forms"
        ))
        .with_help("give the domain another name"));
    }
    match (
        all.iter().rfind(|earlier| earlier.sort == sort),
        rows.iter().find(|row| is_ellipsis(row)),
    ) {
        (None, Some(ellipsis)) => {
            return Err(Diagnostic::at(
                row::span(ellipsis),
                "there are no earlier forms for `…` to stand for",
            )
            .with_help("write the forms out"));
        }
        (Some(earlier), None) if earlier.line.is_inherited == line.is_inherited => {
            return Err(Diagnostic::new(format!("{name} is declared twice"))
                .with_help("to add forms to it, start with `… |`"));
        }
        (_, None) => all.retain(|earlier| earlier.sort != sort),
        (Some(_), Some(_)) => {}
    }
    for row in rows.into_iter().filter(|row| !is_ellipsis(row)) {
        all.push(Alternative {
            sort,
            line: line.part(row::span(row).unwrap_or(line.span)),
            row: row.to_vec(),
        });
    }
    Ok(())
}

fn add_form(alternative: &Alternative<'_>, draft: &mut Draft) -> Result<(), Diagnostic> {
    let Alternative { sort, line, row } = alternative;
    let repeats = |form: &crate::Production| {
        form.sort == Some(*sort)
            && Draft::has_form(row, form, |slot, s| slot.sort == s)
            && form.terminals().eq(row.iter().filter_map(Piece::terminal))
    };
    if draft.forms.iter().any(|form| repeats(&form.production)) {
        return Ok(());
    }
    let id = draft.add_form(row, Role::Form, Some(*sort), line.is_inherited)?;
    let slots = draft.production(id).slots.iter().map(|slot| Shape::Sort(slot.sort)).collect();
    draft.add_alternative(*sort, Shape::Node(id, slots));
    Ok(())
}

/// `(e)`, which every domain has already.
fn is_grouping(row: &[Piece], sort: Sort) -> bool {
    matches!(row, [open, inner, close]
        if open.is("(") && close.is(")") && inner.metavariable().is_some_and(|(_, of)| of == sort))
}

/// For each domain, those that its alternatives include, directly or through others.
fn inclusions(all: &[Alternative<'_>], draft: &Draft) -> Vec<Sorts> {
    let mut includes = vec![Sorts::NONE; draft.domains.len()];
    for _ in draft.sorts() {
        for alternative in all {
            let Some(included) = alternative.included() else { continue };
            let more = includes[usize::from(included.domain)].union(Sorts::of(included));
            let known = &mut includes[usize::from(alternative.sort.domain)];
            *known = known.union(more);
        }
    }
    includes
}

/// Whether one form is a special case of another, if its domain is taken to be a subset of `parent`.
fn refines(
    special: &Alternative<'_>,
    general: &Alternative<'_>,
    parent: Sort,
    includes: &[Sorts],
    draft: &Draft,
) -> bool {
    let fits = |(piece, other): (&Piece, &Piece)| match (piece.metavariable(), other.metavariable())
    {
        (Some((_, sort)), Some((_, slot))) => {
            let sort = if sort == special.sort { parent } else { draft.base(sort) };
            sort == draft.base(slot) || includes[usize::from(slot.domain)].contains(sort)
        }
        (None, Some(_)) => piece.is("□"),
        (Some(_), None) => false,
        (None, None) => piece.terminal() == other.terminal(),
    };
    general.included().is_none()
        && special.row.len() == general.row.len()
        && special.row.iter().zip(&general.row).all(fits)
}

/// Notes seldom write the `⊆ Term` of values and contexts. A domain gets it if its forms are plainly those of another.
fn infer_subsets(all: &[Alternative<'_>], includes: &[Sorts], draft: &mut Draft) {
    let is_within = |sort: Sort, parent: Sort, draft: &Draft| {
        let within = includes[usize::from(parent.domain)].union(Sorts::of(parent));
        let repeats = |form: &Alternative<'_>| {
            let mut wider =
                all.iter().filter(|other| other.sort != sort && within.contains(other.sort));
            wider.any(|other| refines(form, other, parent, includes, draft))
        };
        let mut forms = all.iter().filter(|form| form.sort == sort).peekable();
        if within.contains(sort) {
            return forms.any(repeats);
        }
        forms.peek().is_some()
            && forms.all(|form| match (form.included(), &form.row[..]) {
                (Some(included), _) => within.contains(draft.base(included)),
                (None, [only]) if only.is("□") => true,
                (None, [open, close]) if open.is("[") && close.is("]") => true,
                _ => repeats(form),
            })
    };
    // Contexts mention values, which may be declared after them.
    for sort in draft.sorts().chain(draft.sorts()) {
        let is_program = draft.program.map_or(sort.domain == 0, |program| program == sort);
        if !is_program && draft.domain(sort).parent.is_none() {
            let mut others = draft
                .sorts()
                .filter(|&other| other != sort && draft.domain(other).parent.is_none());
            draft.domain_mut(sort).parent = others.find(|&other| is_within(sort, other, draft));
        }
    }
}

/// A warning about a terminal that looks like a metavariable.
fn suspect(piece: &Piece, uses: &[Line<'_>], draft: &Draft) -> Option<Diagnostic> {
    let PieceKind::Terminal(terminal) = &piece.kind else { return None };
    let word =
        Some(&*terminal.text).filter(|word| is_word(word) && !spells(word, "∘") && *word != "ε")?;
    let (stem, suffix) = word.split_at(stem(word).len());
    let declared = || draft.metavariables.iter().map(|(name, _)| &**name);
    let doubled = declared().find(|name| stem == name.repeat(2) && !matches!(stem, "tt" | "ff"));
    let misspelt = nearest(stem, declared().filter(|name| name.chars().count() > 2));
    // A letter that rules use just as it stands, as with `z` and `s(n)`, is meant as a terminal.
    let is_used =
        || uses.iter().any(|line| line.text().split(|c| !is_word_character(c)).any(|w| w == word));
    let is_letter = stem.chars().count() == 1
        && (!suffix.is_empty() || stem.starts_with(char::is_lowercase) && !is_used());
    let is_decorated = !stem.is_empty() && suffix.contains(|c: char| c == '\'' || !c.is_ascii());
    let help = match doubled.or(misspelt) {
        Some(meant) => {
            format!("did you mean `{meant}{suffix}`? If it is a terminal, write `\"{word}\"`")
        }
        None if is_letter || is_decorated => format!(
            "declare it, as in `{stem} ∈ Domain ::= …`, or write `\"{word}\"` for a terminal"
        ),
        None => return None,
    };
    let message = format!("`{word}` is not a declared metavariable, so it is read as a terminal");
    Some(Diagnostic::at(piece.span, message).with_help(help))
}

/// `e ::= e + e` has no phrase to start from.
fn report_endless_domains(patterns: &[(Sort, Line<'_>)], draft: &Draft, problems: &mut Problems) {
    let mut inhabited =
        patterns.iter().fold(Sorts::NONE, |all, (sort, _)| all.union(Sorts::of(*sort)));
    loop {
        let is_known =
            |shape: &Shape| matches!(shape, Shape::Sort(sort) if inhabited.contains(*sort));
        let has_phrase = |&sort: &Sort| match &draft.domain(sort).kind {
            DomainKind::Alternatives(shapes) => shapes.iter().any(|shape| match shape {
                Shape::Node(_, parts) => parts.iter().all(is_known),
                _ => is_known(shape),
            }),
            _ => true,
        };
        match draft.sorts().filter(|&sort| !inhabited.contains(sort)).find(has_phrase) {
            Some(sort) => inhabited = inhabited.union(Sorts::of(sort)),
            None => break,
        }
    }
    for domain in
        draft.sorts().filter(|&sort| !inhabited.contains(sort)).map(|sort| draft.domain(sort))
    {
        let message = format!(
            "{} has no phrases, since each of its forms needs one to begin with",
            domain.name
        );
        problems.errors.push(
            Diagnostic::at(domain.place, message).with_help("add a form that is not recursive"),
        );
    }
}
