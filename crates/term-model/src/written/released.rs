//! The proofs that release 0.1 printed. They leave too much out to be read back, so they are made again here,
//! letter for letter, for comparing with a stored one. Nothing in this file may change what it sets.
//!
//! ⟦run e⟧ unfolds clause by clause, in the order in which the run comes to its phrases. Then the other
//! phrases unfold, and the laws simplify the term.

use std::ops::Range;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::Detail;

use crate::kernel::{Move, Theorem};
use crate::meta::{Label, Node, Notation, Phrase, Side, Term};
use crate::operational::Step;
use crate::proof::{self, Citation, cite, highlighted, most_lines};
use crate::{Grain, Run};

/// The parts that a line has room for, while it unfolds and while it simplifies.
const UNFOLDING_ROOM: usize = 32;
const SIMPLIFYING_ROOM: usize = 140;

/// A line's text, with single spaces, and the theorem that leads to it.
pub(super) struct Printed {
    pub text: String,
    pub step: Option<(Theorem<Term>, Formula)>,
}

pub(super) struct Released {
    clauses: Theorem<Term>,
    is_scheme: bool,
    /// The parent of each node of the term, and the way from there.
    nodes: Vec<(usize, Side)>,
    /// By the phrase's number.
    places: Vec<Option<Place>>,
    /// The phrases in the order of their unfolding, with the row of each, and how many the run comes to.
    order: Vec<(usize, Place)>,
    reached: usize,
    ending_row: usize,
    simplification: Vec<Move>,
    /// The proof in each detail and view that has been needed.
    forms: Vec<Vec<Printed>>,
}

#[derive(Clone)]
struct Place {
    phrase: Rc<Phrase>,
    node: usize,
    parent: Option<usize>,
    /// Its position in the order.
    rank: Option<usize>,
}

pub(super) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Released {
    /// The run must have ended. None if the release did not have its grain.
    pub fn new(run: &Run) -> Option<Self> {
        if run.rows.grain == Grain::Expression {
            return None;
        }
        let term = &run.source.term;
        let (nodes, places) = places_of(term);
        let mut released = Self {
            clauses: Theorem::by_clauses(term),
            is_scheme: run.source.dialect.is_scheme(),
            nodes,
            places,
            order: Vec::new(),
            reached: 0,
            ending_row: run.steps() + 1,
            simplification: proof::simplify(term),
            forms: Vec::new(),
        };
        if let Node::Marked(Label::Phrase(program), _) = term.node() {
            released.reach(program.id, 0);
        }
        for (before, step) in run.log.iter().enumerate() {
            if let Step::Enter(phrase) = step {
                released.reach(*phrase as usize, run.rows.row(before + 1));
            }
        }
        released.reached = released.order.len();
        let mut rest: Vec<_> =
            released.places.iter().flatten().map(|place| (place.node, place.phrase.id)).collect();
        rest.sort_unstable();
        for (_, phrase) in rest {
            released.reach(phrase, released.ending_row);
        }
        Some(released)
    }

    /// The printed line that reads `line`, and comes after one that reads `above`.
    pub fn find(&mut self, above: Option<&str>, line: &str) -> Option<&Printed> {
        let (above, line) = (above.map(squeezed), squeezed(line));
        let views = [(true, false), (false, false), (true, true), (false, true)];
        for (index, (hats, whole)) in views.into_iter().flat_map(|view| [view; 3]).enumerate() {
            if index == self.forms.len() {
                let detail = [Detail::Book, Detail::Outline, Detail::Full][index % 3];
                let mut view = View::default();
                (view.hats, view.whole) = (hats, whole);
                self.forms.push(self.form(detail, view));
            }
            let form = &self.forms[index];
            let follows = |at: usize| {
                above.as_ref().is_none_or(|above| at > 0 && form[at - 1].text == *above)
            };
            if let Some(at) = (0..form.len()).find(|at| form[*at].text == line && follows(*at)) {
                return Some(&self.forms[index][at]);
            }
        }
        None
    }

    /// Puts a phrase next in the order, after any phrase around it that is still folded.
    fn reach(&mut self, phrase: usize, row: usize) {
        let (mut folded, mut next) = (Vec::new(), Some(phrase));
        while let Some(place) =
            next.and_then(|id| self.places[id].as_ref()).filter(|place| place.rank.is_none())
        {
            folded.push(place.clone());
            next = place.parent;
        }
        for place in folded.into_iter().rev() {
            self.places[place.phrase.id] =
                Some(Place { rank: Some(self.order.len()), ..place.clone() });
            self.order.push((row, place));
        }
    }

    /// The lines, as far as a written proof could have them.
    fn form(&self, detail: Detail, view: View) -> Vec<Printed> {
        let notation = Notation::new(view, self.is_scheme, SIMPLIFYING_ROOM);
        let mut ranges = Vec::new();
        for row in self.order.chunk_by(|one, other| one.0 == other.0) {
            let start = ranges.last().map_or(0, |last: &Range<usize>| last.end);
            let (end, length) = (start + row.len(), row.len().div_ceil(most_lines(detail)));
            ranges.extend((start..end).step_by(length).map(|first| first..end.min(first + length)));
        }
        let unfolding = ranges.into_iter().map(|range| {
            let by = cite(
                self.order[range.clone()]
                    .iter()
                    .map(|(_, place)| Citation::Clause(place.phrase.clause)),
            );
            (self.unfolding(range, notation), Some((self.clauses.clone(), by)))
        });
        let moves = &self.simplification;
        let links = proof::links(self.clauses.right(), moves, &proof::stretches(moves, detail))
            .unwrap_or_default();
        let simplifying = links.iter().enumerate().map(|(index, link)| {
            let next = links.get(index + 1).and_then(|next| next.place.as_deref());
            let term = highlighted(link.theorem.right(), link.place.as_deref(), next, notation);
            (term, Some((link.theorem.clone(), cite(link.citations.iter().copied()))))
        });
        let lines = std::iter::once((self.unfolding(0..0, notation), None))
            .chain(unfolding)
            .chain(simplifying);
        let mut length = 0;
        let printed = lines.map(|(term, step)| Printed { text: squeezed(&term.to_string()), step });
        printed
            .take_while(|line| {
                length += line.text.len();
                length <= Limits::RELEASED_PROOF_BYTES
            })
            .collect()
    }

    /// The term once the phrases up to the end of `range` have unfolded.
    fn unfolding(&self, range: Range<usize>, notation: Notation) -> Formula {
        let is_ending = !range.is_empty() && self.order[range.start].0 == self.ending_row;
        let known = if is_ending { &self.order[..] } else { &self.order[..self.reached] };
        let path = |rank: usize| {
            let (mut node, mut path) = (known.get(rank)?.1.node, Vec::new());
            while node > 0 {
                path.push(self.nodes[node].1);
                node = self.nodes[node].0;
            }
            path.reverse();
            Some(path)
        };
        // Several clauses on one line are marked by the smallest part that holds them all.
        let shared = |mut common: Vec<Side>, path: Vec<Side>| {
            common
                .truncate(common.iter().zip(&path).take_while(|(one, other)| one == other).count());
            common
        };
        let result = range.clone().filter(|_| range.len() <= 50).filter_map(path).reduce(shared);
        let unfolded = |phrase: &Phrase| {
            self.places[phrase.id]
                .as_ref()
                .and_then(|place| place.rank)
                .is_some_and(|rank| rank < range.end)
        };
        let notation = Notation { unfolded: &unfolded, room: UNFOLDING_ROOM, ..notation };
        highlighted(self.clauses.left(), result.as_deref(), path(range.end).as_deref(), notation)
    }
}

fn places_of(term: &Term) -> (Vec<(usize, Side)>, Vec<Option<Place>>) {
    let (mut nodes, mut places) = (Vec::new(), Vec::new());
    let mut pending = vec![(term, (0, Side::Body), None)];
    while let Some((term, link, mut parent)) = pending.pop() {
        let node = nodes.len();
        nodes.push(link);
        if let Node::Marked(Label::Phrase(phrase), _) = term.node() {
            places.resize(places.len().max(phrase.id + 1), None);
            places[phrase.id] = Some(Place {
                phrase: phrase.clone(),
                node,
                parent: parent.replace(phrase.id),
                rank: None,
            });
        }
        for side in [Side::Argument, Side::Function, Side::Body] {
            if let Some(child) = term.child(side).filter(|child| child.size() > 1) {
                pending.push((child, (node, side), parent));
            }
        }
    }
    (nodes, places)
}
