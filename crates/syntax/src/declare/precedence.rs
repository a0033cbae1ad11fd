//! Reads Precedence, and works out which forms it keeps from standing beside which.
//!
//! In `a + b * c` a form that ends in an operand and one that starts with an operand compete for `b`.
//! The loser is barred from that edge of the winner's operand. Only such pairs are barred, so levels
//! of forms that cannot compete, as those of types and of terms, may come in any order.

use lockstep_base::diagnostic::{Diagnostic, excerpt};

use super::draft::{Draft, DraftForm};
use super::row::{self, Piece};
use super::{Line, Problems};
use crate::production::{Bits, Edges};
use crate::spelling::spells;
use crate::{Grammar, Part, Production, ProductionId, Role, Sort, Sorts};

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    None,
}

pub(super) struct Level {
    grouping: Grouping,
    forms: Vec<ProductionId>,
    is_inherited: bool,
}

pub(super) fn read(lines: &[Line<'_>], draft: &mut Draft, problems: &mut Problems) {
    draft.levels.clear();
    // Where the next level goes. A file that extends another starts again at the loosest.
    let mut place = 0;
    for (index, line) in lines.iter().enumerate() {
        if index > 0 && lines[index - 1].is_inherited && !line.is_inherited {
            place = 0;
        }
        let Some(mut level) = level(line, draft, problems) else { continue };
        let shares = |known: &Level| known.forms.iter().any(|form| level.forms.contains(form));
        match draft.levels.iter().position(shares) {
            Some(joined) if draft.levels[joined].is_inherited && !line.is_inherited => {
                draft.levels[joined].forms.append(&mut level.forms);
                place = joined + 1;
            }
            Some(_) => {
                let error = Diagnostic::new("a form of this line already has a level");
                problems.errors.push(line.blame(error.with_help("name each form once")));
            }
            None => {
                draft.levels.insert(place, level);
                place += 1;
            }
        }
    }
}

fn level(line: &Line<'_>, draft: &Draft, problems: &mut Problems) -> Option<Level> {
    let pieces = problems.note(line, row::pieces(line, draft))?;
    let (first, rest) = pieces.split_first()?;
    let grouping = match &line.file[first.span.range()] {
        "left" => Ok(Grouping::Left),
        "right" => Ok(Grouping::Right),
        "none" | "nonassoc" => Ok(Grouping::None),
        word => Err(Diagnostic::at(first.span, "a level starts with `left`, `right` or `none`")
            .with_help("write `left e + e | e - e`")
            .suggesting(word, ["left", "right", "none"])),
    };
    let grouping = problems.note(line, grouping)?;
    let mut forms = Vec::new();
    for row in problems.note(line, row::alternatives(rest))? {
        forms.extend(problems.note(line, named(row, line, draft)).into_iter().flatten());
    }
    Some(Level { grouping, forms, is_inherited: line.is_inherited })
}

/// The forms that a row names, which must be some.
pub(super) fn named(
    row: &[Piece],
    line: &Line<'_>,
    draft: &Draft,
) -> Result<Vec<ProductionId>, Diagnostic> {
    let found = draft.forms_named(row);
    if !found.is_empty() {
        return Ok(found);
    }
    let span = row::span(row).unwrap_or(line.span);
    let message = format!("`{}` is not a form of the grammar", excerpt(&line.file[span.range()]));
    let shared = |form: &&Production| {
        form.terminals().filter(|t| row.iter().any(|piece| piece.terminal() == Some(t))).count()
    };
    let forms =
        draft.forms.iter().map(|form| &form.production).filter(|form| form.role != Role::Judgment);
    let help = match forms.rev().filter(|form| shared(form) > 0).max_by_key(shared) {
        Some(form) => format!("did you mean `{form}`?"),
        None => "write it as it stands under Syntax or Sugar".to_owned(),
    };
    Err(Diagnostic::at(span, message).with_help(help))
}

/// A form's level, counted from the loosest. Another spelling of a form has that form's, unless it has its own.
fn level_of(draft: &Draft, id: ProductionId) -> Option<(usize, Grouping)> {
    let find = |id| draft.levels.iter().position(|level| level.forms.contains(&id));
    let index = find(id).or_else(|| find(draft.forms[id.index()].spelling_of?))?;
    Some((index, draft.levels[index].grouping))
}

pub(super) fn has_level(draft: &Draft, id: ProductionId) -> bool {
    level_of(draft, id).is_some()
}

/// Two forms that can both claim an operand that stands between them.
pub(super) struct Contest {
    pub left: ProductionId,
    pub right: ProductionId,
    /// Whether each may take the operand. Without Precedence, both may.
    pub left_may_win: bool,
    pub right_may_win: bool,
}

pub(super) fn contests(draft: &Draft, grammar: &Grammar) -> Vec<Contest> {
    let forms = draft.forms.iter().map(|form| &form.production);
    let forms: Vec<(&Production, Sorts, _)> = forms
        .filter_map(|form| {
            Some((
                form,
                grammar.notation.readable_as[usize::from(form.sort?.domain)],
                level_of(draft, form.id),
            ))
        })
        .collect();
    // For each domain, those whose phrases can stand at one edge of its phrases.
    let reach = |edge: fn(&Production) -> Option<Sort>| -> Vec<Sorts> {
        let from = |sort: Sort| {
            let mut reach = Sorts::of(draft.base(sort));
            loop {
                let edges = forms
                    .iter()
                    .filter(|(_, is, _)| is.meets(reach))
                    .filter_map(|(form, ..)| edge(form));
                match edges.fold(reach, |all, sort| all.union(Sorts::of(draft.base(sort)))) {
                    same if same == reach => return reach,
                    wider => reach = wider,
                }
            }
        };
        draft.sorts().map(from).collect()
    };
    let (starts, ends) = (reach(first_operand), reach(last_operand));
    let mut contests = Vec::new();
    for &(left, left_is, left_level) in &forms {
        let Some(last) = last_operand(left) else { continue };
        for &(right, right_is, right_level) in &forms {
            let Some(first) = first_operand(right) else { continue };
            if !right_is.meets(starts[usize::from(last.domain)])
                || !left_is.meets(ends[usize::from(first.domain)])
            {
                continue;
            }
            let (left_may_win, right_may_win) = match left_level.zip(right_level) {
                None => (true, true),
                Some(((a, grouping), (b, _))) if a == b => {
                    (grouping == Grouping::Left, grouping == Grouping::Right)
                }
                Some(((a, _), (b, _))) => (a > b, a < b),
            };
            contests.push(Contest { left: left.id, right: right.id, left_may_win, right_may_win });
        }
    }
    contests
}

fn first_operand(form: &Production) -> Option<Sort> {
    form.slots.first().filter(|_| form.starts_with_slot()).map(|slot| slot.sort)
}

fn last_operand(form: &Production) -> Option<Sort> {
    form.slots.last().filter(|_| form.ends_with_slot()).map(|slot| slot.sort)
}

/// The pairs such as `if b then c` and `if b then c else c`, where the longer form's next word may dangle.
pub(super) fn dangling(draft: &Draft) -> Vec<(&Production, &Production)> {
    let is_printed =
        |form: &&DraftForm| form.production.sort.is_some() && form.spelling_of.is_none();
    let forms = || draft.forms.iter().filter(is_printed).map(|form| &form.production);
    let mut pairs = Vec::new();
    for short in forms().filter(|form| !form.starts_with_slot()) {
        let Some(last) = last_operand(short) else { continue };
        let nests = |form: &Production| {
            form.sort.is_some_and(|sort| draft.readable_as(sort).contains(draft.base(last)))
        };
        for long in forms().filter(|long| {
            matches!(long.parts.get(short.parts.len()), Some((_, Part::Terminal(_))))
        }) {
            let same_parts = short.parts.iter().zip(&long.parts).all(|((_, a), (_, b))| a == b);
            let same_slots = short
                .slots
                .iter()
                .zip(&long.slots)
                .all(|(a, b)| draft.base(a.sort) == draft.base(b.sort));
            if same_parts && same_slots && nests(short) && nests(long) {
                pairs.push((short, long));
            }
        }
    }
    pairs
}

/// Fills in what each slot bars, and what is printed in parentheses there.
pub(super) fn bar(draft: &Draft, grammar: &Grammar, productions: &mut [Production]) {
    for Contest { left, right, left_may_win, right_may_win } in contests(draft, grammar) {
        let (left, right) = (left.index(), right.index());
        // `(a + b) * c` needs its parentheses unless it is the only reading.
        let first = &mut productions[right].slots[0];
        if !left_may_win {
            first.barred.right.insert(left);
        }
        if !left_may_win || right_may_win {
            first.parenthesised.right.insert(left);
        }
        let Some(last) = productions[left].slots.last_mut() else { continue };
        if !right_may_win {
            last.barred.left.insert(right);
        }
        if !right_may_win || left_may_win {
            last.parenthesised.left.insert(right);
        }
    }
    for (short, long) in dangling(draft) {
        let slot = short.slots.len() - 1;
        productions[long.id.index()].slots[slot].parenthesised.right.insert(short.id.index());
        productions[short.id.index()].slots[slot].parenthesised.right.insert(long.id.index());
    }
    parenthesise_around_separators(draft, productions);
    let subtracts = |form: &Production| {
        form.starts_with_slot()
            && form.terminals().next().is_some_and(|first| spells(&first.text, "-"))
    };
    let has_subtraction = productions.iter().any(subtracts);
    for form in &draft.forms {
        bar_between_operands(draft, &mut productions[form.production.id.index()], has_subtraction);
    }
}

/// Beside `e as τ`, the `as` of `inl e as τ` could belong to either form. Parentheses keep the two apart.
fn parenthesise_around_separators(draft: &Draft, productions: &mut [Production]) {
    let forms =
        || draft.forms.iter().map(|form| &form.production).filter(|form| form.role == Role::Form);
    for form in forms() {
        for pair in form.parts[1..].windows(2) {
            let [(_, Part::Slot(slot)), (_, separator @ Part::Terminal(_))] = pair else {
                continue;
            };
            let wanted = draft.base(form.slots[*slot].sort);
            let is_operator = |other: &Production| {
                other.starts_with_slot()
                    && other.parts[1].1 == *separator
                    && other.sort.is_some_and(|sort| draft.readable_as(sort).contains(wanted))
            };
            if !forms().any(is_operator) {
                continue;
            }
            productions[form.id.index()].slots[*slot].parenthesised =
                Edges { left: Bits::ALL, right: Bits::ALL };
            for other in forms().filter(|other| other.starts_with_slot() && other.sort == form.sort)
            {
                productions[other.id.index()].slots[0].parenthesised.right.insert(form.id.index());
            }
        }
    }
}

/// In `pair e e` no terminal shows where the first operand ends, so it must bind tighter than the form.
fn bar_between_operands(draft: &Draft, form: &mut Production, has_subtraction: bool) {
    let level = level_of(draft, form.id).map(|(level, _)| level);
    for at in 1..form.parts.len() {
        let (Part::Slot(before), Part::Slot(after)) = (&form.parts[at - 1].1, &form.parts[at].1)
        else {
            continue;
        };
        let (before, after) = (*before, *after);
        let is_operator = |slot: usize| {
            let mut forms = draft
                .forms
                .iter()
                .filter(|other| other.production.sort == Some(form.slots[slot].sort))
                .peekable();
            forms.peek().is_some() && forms.all(|other| other.production.slots.is_empty())
        };
        let is_identifier =
            matches!(draft.domain(form.slots[before].sort).kind, crate::DomainKind::Identifiers);
        if has_subtraction && (!is_operator(before) || is_identifier) {
            form.slots[after].parenthesised.left.insert_negative();
        }
        if at == 1 || form.role == Role::Judgment {
            continue;
        }
        let slot = &mut form.slots[before];
        for other in draft.forms.iter().map(|other| other.production.id) {
            let is_looser =
                level.zip(level_of(draft, other)).map(|(level, (other, _))| other <= level);
            if is_looser == Some(true) {
                slot.barred.left.insert(other.index());
                slot.barred.right.insert(other.index());
            }
            if is_looser != Some(false) {
                slot.parenthesised.left.insert(other.index());
                slot.parenthesised.right.insert(other.index());
            }
        }
    }
}
