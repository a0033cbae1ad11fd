//! Reads the forms of subsets and contexts, which are patterns over the domain that they pick from.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;

use super::draft::Draft;
use super::{Line, Problems, precedence};
use crate::{Form, Grammar, Mode, Phrase, ProductionId, Role, Shape, Sort, Sorts, Wanted};

pub(super) fn read(
    patterns: &[(Sort, Line<'_>)],
    levels: &[Line<'_>],
    draft: &mut Draft,
    problems: &mut Problems,
) {
    if patterns.is_empty() {
        return;
    }
    // Precedence may name sugar, so its errors wait until that has been declared.
    precedence::read(levels, draft, &mut Problems::default());
    let (mut shapes, mut waiting) = (Vec::new(), patterns.to_vec());
    // `F[E]` can only be read once `F` is known to be a domain of contexts.
    for is_last_round in [false, true] {
        if waiting.is_empty() {
            break;
        }
        let grammar = draft.grammar();
        for (sort, line) in std::mem::take(&mut waiting) {
            match pattern(&grammar, sort, &line) {
                Ok(read) => shapes.extend(read.into_iter().map(|shape| (sort, shape, line))),
                Err(error) if is_last_round => problems.errors.push(line.blame(error)),
                Err(_) => waiting.push((sort, line)),
            }
        }
        shapes.iter().for_each(|(sort, shape, _)| draft.add_alternative(*sort, shape.clone()));
        for _ in draft.sorts() {
            for (sort, shape, _) in &shapes {
                let found = holes(shape, draft.base(*sort), draft);
                let known = &mut draft.holes[usize::from(sort.domain)];
                *known = found.into_iter().fold(*known, Sorts::union);
            }
        }
    }
    for (sort, shape, line) in &shapes {
        let count = holes(shape, draft.base(*sort), draft).len();
        if draft.holes[usize::from(sort.domain)] != Sorts::NONE && count != 1 {
            let message = format!(
                "a context has one hole, but this form of {} has {count}",
                draft.domain(*sort).name
            );
            let help =
                format!("write `□` or `{}` in just one place", draft.domain(*sort).metavariable);
            problems.errors.push(line.blame(Diagnostic::new(message).with_help(help)));
        }
    }
}

fn pattern(grammar: &Grammar, sort: Sort, line: &Line<'_>) -> Result<Vec<Shape>, Diagnostic> {
    let phrase = grammar.read(line.file, line.span, Wanted::Sort(sort), Mode::Pattern).map_err(
        |mut error| {
            let (name, base) =
                (&grammar.domain(sort).name, &grammar.domain(grammar.base(sort)).name);
            error.message = format!("each form of {name} must be one of {base}: {}", error.message);
            error
        },
    )?;
    if phrase.depth() > Limits::FORM_PARTS {
        return Err(Diagnostic::new("a form may be at most 30 levels deep"));
    }
    let (Some(Role::Plug), [frame, inner]) = (phrase.role(), phrase.children()) else {
        return Ok(vec![shape(&phrase)?]);
    };
    // `F[E]` stands for each form of `F`, with `E` in its hole.
    let frames = grammar.sort_of(frame).map_or(&[][..], |frames| grammar.alternatives(frames));
    let filled = |frame: &Shape| {
        let frame = grammar.pattern(frame, &mut |sort| grammar.metavariable(sort).into());
        if !frame.descendants().any(|part| part.role() == Some(Role::Hole)) {
            let error = Diagnostic::new(
                "only a context whose forms each show their `□` can be filled in a form",
            );
            return Err(error.with_help("write the forms out"));
        }
        shape(&grammar.plug(&frame, inner))
    };
    frames.iter().map(filled).collect()
}

fn shape(phrase: &Phrase) -> Result<Shape, Diagnostic> {
    match phrase.form() {
        Form::Variable(_, sort) => Ok(Shape::Sort(*sort)),
        Form::Numeral(n) => Ok(Shape::Numeral(n.clone())),
        Form::Symbol(word) => Ok(Shape::Keyword(word.clone())),
        Form::Node(form, children) if matches!(form.role, Role::Form | Role::Hole) => {
            Ok(Shape::Node(form.id, children.iter().map(shape).collect::<Result<_, _>>()?))
        }
        _ => Err(Diagnostic::new(format!("`{phrase}` cannot be part of a form"))
            .with_help("use a metavariable in its place")),
    }
}

/// For each hole of a shape that stands where a `place` is wanted, the domains that can fill it.
fn holes(shape: &Shape, place: Sort, draft: &Draft) -> Vec<Sorts> {
    match shape {
        Shape::Node(ProductionId(0), _) => vec![Sorts::of(draft.base(place))],
        Shape::Node(id, parts) => {
            let slots = draft.production(*id).slots.iter().zip(parts);
            slots.flat_map(|(slot, part)| holes(part, slot.sort, draft)).collect()
        }
        // A form with a slot for a context, such as a captured continuation, is no context itself.
        Shape::Sort(sort) if *sort != place => Some(draft.holes[usize::from(sort.domain)])
            .into_iter()
            .filter(|&holes| holes != Sorts::NONE)
            .collect(),
        _ => Vec::new(),
    }
}
