//! Turns a proof into lines: which laws share one, what it cites, and how a large term is shown.

use std::ops::Range;

use lockstep_base::notation::{Formula, Tag};
use lockstep_base::row::{Detail, Line, LineId, Relation};

use crate::clauses::Clause;
use crate::kernel::laws::redex;
use crate::kernel::{Law, Move, Replay, Theorem};
use crate::meta::{Constant, Label, Node, Notation, Printer, Side, Term, Zipper, name_of};

/// The one place that writes `=` before a line. `show` sets the theorem's right side, and gives the reason.
pub(crate) fn equal_line<T>(
    theorem: &Theorem<T>,
    id: LineId,
    finer: usize,
    show: impl FnOnce(&T) -> (Formula, Formula),
) -> Line {
    let (term, by) = show(theorem.right());
    Line::new(id, Relation::Equal, term, Some(by), finer)
}

/// Something that a line's reason names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Citation {
    Clause(&'static Clause),
    Law(Law),
    /// The constant's own rule.
    Constant(Constant),
}

/// "let, application, new": each once, in the order of first use.
pub(crate) fn cite(citations: impl IntoIterator<Item = Citation>) -> Formula {
    let mut distinct = Vec::new();
    for citation in citations {
        if !distinct.contains(&citation) {
            distinct.push(citation);
        }
    }
    let mut formula = Formula::default();
    for (index, citation) in distinct.iter().enumerate() {
        formula.words(if index > 0 { ", " } else { "" });
        let (kind, name) = match citation {
            Citation::Clause(clause) => ("clause", clause.name),
            Citation::Law(law) => ("law", law.name()),
            Citation::Constant(constant) => {
                name_of(&mut formula, &constant.name());
                continue;
            }
        };
        formula.open(Tag::Name(format!("{kind} {name}"))).words(name).close();
    }
    if let [Citation::Clause(clause)] = distinct[..] {
        formula.words(&format!(" ({})", clause.figure.unwrap_or("extension")));
    }
    formula
}

/// The most lines that a part of a proof is divided into. Past that, neighbours share a line.
pub(crate) fn most_lines(detail: Detail) -> usize {
    match detail {
        Detail::Outline => 1,
        Detail::Book => 30,
        Detail::Full => 1_000,
    }
}

/// Divides a walk: into one line, into a line for each store law and one for the steps between two of
/// them, or into single laws. Each stretch ends with a law.
pub(crate) fn stretches(moves: &[Move], detail: Detail) -> Vec<Range<usize>> {
    let (mut ends, mut last_was_pure) = (Vec::new(), false);
    for (index, next) in moves.iter().enumerate() {
        let Move::Apply(law) = next else { continue };
        let is_pure = !law.is_about_store();
        if detail == Detail::Outline || detail == Detail::Book && is_pure && last_was_pure {
            ends.pop();
        }
        ends.push(index + 1);
        last_was_pure = is_pure;
    }
    let mut start = 0;
    let lines = ends.chunks(ends.len().div_ceil(most_lines(detail)).max(1));
    lines.filter_map(<[usize]>::last).map(|&end| std::mem::replace(&mut start, end)..end).collect()
}

/// One equality in a chain.
pub(crate) struct Link {
    pub theorem: Theorem<Term>,
    pub citations: Vec<Citation>,
    /// Where its law applies, if it has just one.
    pub place: Option<Vec<Side>>,
}

/// Replays consecutive stretches from the start of a walk. None if the kernel refuses one.
pub(crate) fn links(term: &Term, moves: &[Move], stretches: &[Range<usize>]) -> Option<Vec<Link>> {
    let (mut replay, mut links) = (Replay::new(term), Vec::new());
    for stretch in stretches {
        let mut citations = Vec::new();
        for &next in &moves[stretch.clone()] {
            match next {
                Move::Apply(Law::Delta) => {
                    citations.push(Citation::Constant(redex(&replay.place().focus)?.0))
                }
                Move::Apply(law) => citations.push(Citation::Law(law)),
                Move::Down(_) | Move::Up => {}
            }
            replay.make(&[next])?;
        }
        let place = (citations.len() == 1).then(|| replay.place().path());
        links.push(Link { theorem: replay.theorem(), citations, place });
    }
    Some(links)
}

/// The term with two places marked. If there is no room for all that precedes the result, it starts further in.
pub(crate) fn highlighted(
    term: &Term,
    result: Option<&[Side]>,
    redex: Option<&[Side]>,
    notation: Notation,
) -> Formula {
    let mut marks = [(result, Label::Result), (redex, Label::Redex)];
    // A mark lengthens the paths through it, so the deeper one goes on first.
    marks.sort_by_key(|(path, _)| std::cmp::Reverse(path.map_or(0, <[Side]>::len)));
    let mut term = term.clone();
    for (path, label) in marks {
        let path = path.filter(|path| !path.is_empty());
        if let Some(mut zipper) = path.and_then(|path| Zipper::at(term.clone(), path)) {
            zipper.focus = zipper.focus.clone().marked(label);
            term = zipper.whole();
        }
    }
    let mut formula = Formula::default();
    let mut printer = Printer::new(&mut formula, notation);
    printer.print(&term);
    match result {
        Some(path) if !printer.showed_result && path.len() > 2 => {
            from_inside(&term, path, notation).unwrap_or(formula)
        }
        _ => formula,
    }
}

fn from_inside(term: &Term, path: &[Side], notation: Notation) -> Option<Formula> {
    let mut zipper = Zipper::new(term.clone());
    for &side in &path[..path.len() - 1] {
        if matches!(zipper.focus.node(), Node::Marked(Label::Redex, _)) {
            zipper.down(Side::Body)?;
        }
        zipper.down(side)?;
    }
    Some(Formula::build(|formula| {
        formula.ellipsis().symbol(" ");
        let mut printer = Printer::new(formula, notation);
        zipper.above.iter().for_each(|(outer, _)| printer.inside(outer));
        printer.print(&zipper.focus);
        formula.symbol(" ").ellipsis();
    }))
}
