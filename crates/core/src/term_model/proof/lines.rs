//! Turns a proof into lines: which laws share one, and how a large term is shown.

use std::ops::Range;

use lockstep_base::notation::{Formula, Tag};
use lockstep_base::row::Detail;

use super::{Law, Move, Replay};
use crate::term_model::meta::{Label, Node, Notation, Printer, Side, Term, Zipper};

/// The most lines that a part of a proof is divided into. Past that, neighbours share a line.
pub(crate) fn most_lines(detail: Detail) -> usize {
    match detail {
        Detail::Outline => 1,
        Detail::Book => 30,
        Detail::Full => 1_000,
    }
}

/// The moves that one line stands for. The last applies a law.
#[derive(Clone)]
pub(crate) struct Stretch {
    pub moves: Range<usize>,
    /// Each law, in the order of first use, and how often it is used.
    laws: Vec<(Law, usize)>,
}

/// Divides a part of a proof: into one line, into a line for each store law and one for the steps
/// between two of them, or into single laws.
pub(crate) fn stretches(moves: &[Move], within: Range<usize>, detail: Detail) -> Vec<Stretch> {
    let (mut all, mut start): (Vec<Stretch>, _) = (Vec::new(), within.start);
    for index in within {
        let Move::Apply(law) = moves[index] else { continue };
        let single = Stretch { moves: start..index + 1, laws: vec![(law, 1)] };
        let is_pure = |last: &Stretch| !law.is_about_store() && !last.laws[0].0.is_about_store();
        match all.last_mut() {
            Some(last) if detail == Detail::Outline || detail == Detail::Book && is_pure(last) => {
                last.extend(&single)
            }
            _ => all.push(single),
        }
        start = index + 1;
    }
    if all.len() <= most_lines(detail) {
        return all;
    }
    let joined = |chunk: &[Stretch]| {
        let mut first = chunk[0].clone();
        chunk[1..].iter().for_each(|next| first.extend(next));
        first
    };
    all.chunks(all.len().div_ceil(most_lines(detail))).map(joined).collect()
}

impl Stretch {
    fn extend(&mut self, next: &Self) {
        self.moves.end = next.moves.end;
        for &(law, count) in &next.laws {
            match self.laws.iter_mut().find(|(own, _)| *own == law) {
                Some((_, own)) => *own += count,
                None => self.laws.push((law, count)),
            }
        }
    }

    pub fn is_single(&self) -> bool {
        matches!(self.laws[..], [(_, 1)])
    }

    /// The lines that this one unfolds into: none if it is a single law.
    pub fn finer(&self, moves: &[Move]) -> Vec<Self> {
        let mut divisions = [Detail::Book, Detail::Full]
            .into_iter()
            .map(|detail| stretches(moves, self.moves.clone(), detail));
        divisions.find(|lines| lines.len() > 1).unwrap_or_default()
    }

    /// "β (3 times), read-only"
    pub fn reason(&self) -> Formula {
        Formula::build(|formula| {
            for (i, (law, count)) in self.laws.iter().enumerate() {
                formula.words(if i > 0 { ", " } else { "" });
                formula.open(Tag::Name(format!("law {}", law.name()))).words(law.name()).close();
                match count {
                    1 => {}
                    2 => drop(formula.words(" (twice)")),
                    _ => drop(formula.words(&format!(" ({count} times)"))),
                }
            }
        })
    }
}

/// A term that the checker has come to, and the place of the law that leads to it and of the next.
pub(crate) struct Stop {
    pub term: Term,
    pub result: Option<Vec<Side>>,
    pub redex: Option<Vec<Side>>,
}

/// Replays consecutive stretches from the start of a proof, as far as they hold. The first stop is the term itself.
pub(crate) fn stops(term: &Term, moves: &[Move], stretches: &[Stretch]) -> Vec<Stop> {
    let mut replay = Replay::new(term);
    let mut stops = vec![Stop { term: replay.place().whole(), result: None, redex: None }];
    for stretch in stretches {
        if replay.make(&moves[stretch.moves.clone()]).is_none() {
            break;
        }
        let place = stretch.is_single().then(|| replay.place().path());
        stops.last_mut().into_iter().for_each(|last| last.redex.clone_from(&place));
        stops.push(Stop { term: replay.place().whole(), result: place, redex: None });
    }
    stops
}

impl Stop {
    /// The term with its two places marked. If there is no room for all that precedes the result, it starts further in.
    pub fn formula(&self, notation: Notation) -> Formula {
        let mut marks = [(&self.result, Label::Result), (&self.redex, Label::Redex)];
        // A mark lengthens the paths through it, so the deeper one goes on first.
        marks.sort_by_key(|(path, _)| std::cmp::Reverse(path.as_ref().map_or(0, Vec::len)));
        let mut term = self.term.clone();
        for (path, label) in marks {
            let path = path.as_ref().filter(|path| !path.is_empty());
            if let Some(mut zipper) = path.and_then(|path| Zipper::at(term.clone(), path)) {
                zipper.focus = zipper.focus.clone().marked(label);
                term = zipper.whole();
            }
        }
        let mut formula = Formula::default();
        let mut printer = Printer::new(&mut formula, notation);
        printer.print(&term);
        match &self.result {
            Some(path) if !printer.showed_result && path.len() > 2 => {
                from_inside(&term, path, notation).unwrap_or(formula)
            }
            _ => formula,
        }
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
