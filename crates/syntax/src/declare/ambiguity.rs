//! Warns of the usual ways that a grammar is ambiguous. The parser refuses whatever text has two readings, warned of or not.

use lockstep_base::diagnostic::Diagnostic;

use super::draft::Draft;
use super::{Problems, precedence};
use crate::{Grammar, Production, Role};

pub(super) fn find(draft: &Draft, grammar: &Grammar, problems: &mut Problems) {
    let mut reported = Vec::new();
    let has_level = |id| precedence::has_level(draft, id);
    for contest in precedence::contests(draft, grammar) {
        let culprit = if has_level(contest.right) { contest.left } else { contest.right };
        if !contest.left_may_win || !contest.right_may_win || reported.contains(&culprit) {
            continue;
        }
        reported.push(culprit);
        let (left, right) = (draft.production(contest.left), draft.production(contest.right));
        let last = left.parts.len() - 1;
        let (start, operand, end) =
            (left.text(0..last), left.text(last..last + 1), right.text(1..right.parts.len()));
        let (space, operand) = operand.split_at(operand.len() - operand.trim_start().len());
        let message = format!(
            "the grammar is ambiguous: `{left}{end}` can be read as `({left}){end}` or as `{start}{space}({operand}{end})`"
        );
        let form = draft.production(culprit);
        let grouping = if form.starts_with_slot() { "left" } else { "right" };
        let help = format!("give `{form}` a level under Precedence, as in `{grouping} {form}`");
        problems
            .warnings
            .push(Diagnostic::at(draft.forms[culprit.index()].place, message).with_help(help));
    }
    for (short, long) in precedence::dangling(draft) {
        let (start, end) =
            (short.text(0..short.parts.len() - 1), long.text(short.parts.len()..long.parts.len()));
        let message = format!(
            "the grammar is ambiguous: `{start} {long}` can be read as `{start} ({long})` or as `{start} ({short}){end}`"
        );
        let help = "end one of the two forms with a word of its own, or let programs use parentheses there";
        problems
            .warnings
            .push(Diagnostic::at(draft.forms[short.id.index()].place, message).with_help(help));
    }
    let forms = || draft.forms.iter().filter(|form| form.production.role == Role::Form);
    for later in forms() {
        let mut earlier = forms().take_while(|form| form.production.id < later.production.id);
        if let Some(twin) =
            earlier.find(|form| are_confused(draft, &form.production, &later.production))
        {
            let message = format!(
                "the grammar is ambiguous: one text can have both the forms `{}` and `{}`",
                twin.production, later.production
            );
            let help = "remove one, or declare its domain a subset of the other with `⊆`";
            problems.warnings.push(Diagnostic::at(later.place, message).with_help(help));
        }
    }
}

/// Whether two forms have the same terminals, and can stand in the same place with the same operands.
fn are_confused(draft: &Draft, a: &Production, b: &Production) -> bool {
    let (Some(first), Some(second)) = (a.sort, b.sort) else { return false };
    let overlap = |a, b| {
        draft.readable_as(a).contains(draft.base(b)) || draft.readable_as(b).contains(draft.base(a))
    };
    a.has_parts_of(b)
        && draft.readable_as(first).meets(draft.readable_as(second))
        && a.slots.iter().zip(&b.slots).all(|(a, b)| overlap(a.sort, b.sort))
}
