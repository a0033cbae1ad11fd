//! Whether some arm of a `matching` fits every value.

use crate::metalanguage::{Equation, Pattern, Signature};

/// How many rows are looked at before the arms are taken not to cover everything.
const MAX_ROWS: usize = 20_000;

pub(super) fn is_exhaustive(signature: &Signature, patterns: &[Pattern]) -> bool {
    let mut pending =
        vec![patterns.iter().map(|pattern| vec![pattern.clone()]).collect::<Vec<_>>()];
    let mut seen = 0;
    // Each row holds the patterns that the parts of a value have yet to fit, the next one last.
    while let Some(rows) = pending.pop() {
        seen += rows.len();
        if rows.is_empty() || seen > MAX_ROWS {
            return false;
        }
        if rows[0].is_empty() {
            continue;
        }
        let mut forms: Vec<(Pattern, usize)> = Vec::new();
        for (form, parts) in rows.iter().filter_map(|row| outer_form(row.last()?)) {
            if forms.iter().all(|(known, _)| *known != form) {
                forms.push((form, parts.len()));
            }
        }
        if forms.first().and_then(|(form, _)| count_of_forms(signature, form)) == Some(forms.len())
        {
            pending.extend(forms.iter().map(|(form, parts)| rows_for(&rows, Some(form), *parts)));
        } else {
            pending.push(rows_for(&rows, None, 0));
        }
    }
    true
}

/// The rows that a value of this form, or of one that no row names, goes on to.
fn rows_for(rows: &[Vec<Pattern>], form: Option<&Pattern>, count: usize) -> Vec<Vec<Pattern>> {
    let narrowed = |row: &Vec<Pattern>| {
        let (next, later) = row.split_last()?;
        let parts = match outer_form(next) {
            Some((found, parts)) => (Some(&found) == form).then_some(parts)?,
            None => vec![Pattern::Anything; count],
        };
        Some([later, &parts].concat())
    };
    rows.iter().filter_map(narrowed).collect()
}

/// The pattern without its parts, and those parts. A variable has no form.
fn outer_form(pattern: &Pattern) -> Option<(Pattern, Vec<Pattern>)> {
    let anything = || Box::new(Pattern::Anything);
    Some(match pattern {
        Pattern::Variable(_) | Pattern::Anything => return None,
        Pattern::Injected(injection, inner) => {
            (Pattern::Injected(injection.clone(), anything()), vec![(**inner).clone()])
        }
        Pattern::Tuple(parts) => (Pattern::Tuple(Vec::new()), parts.clone()),
        Pattern::Sequence(items, rest) => match (&items[..], rest) {
            ([], Some(rest)) => return outer_form(rest),
            ([], None) => (pattern.clone(), Vec::new()),
            ([first, later @ ..], _) => {
                let tail = Pattern::Sequence(later.to_vec(), rest.clone());
                (Pattern::Sequence(Vec::new(), Some(anything())), vec![first.clone(), tail])
            }
        },
        _ => (pattern.clone(), Vec::new()),
    })
}

/// How many forms the values of a pattern's domain have.
fn count_of_forms(signature: &Signature, form: &Pattern) -> Option<usize> {
    let equation = match form {
        Pattern::Tuple(_) => return Some(1),
        Pattern::Boolean(_) | Pattern::Sequence(..) => return Some(2),
        Pattern::Element(name) => &signature.set_of(name)?.equation,
        Pattern::Injected(injection, _) => &signature.domain(&injection.sum)?.equation,
        _ => return None,
    };
    match equation {
        Equation::Elements(elements) => Some(elements.len()),
        Equation::Sum(summands) => Some(summands.len()),
        _ => None,
    }
}
