//! The denotational side of a run: ⟦e⟧ unfolds clause by clause, each in the row where the run first
//! comes to its phrase. The ending row unfolds what the run never came to, and then simplifies.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use lockstep_base::budget::counted;
use lockstep_base::notation::{Formula, Tag};
use lockstep_base::row::{Detail, Line, LineId, Relation};

use super::meta::{Label, Node, Notation, Phrase, Side, Term};
use super::proof::{self, Move, Stop, Stretch};

/// The parts that a line has room for, while it unfolds and while it simplifies.
const UNFOLDING_ROOM: usize = 32;
const SIMPLIFYING_ROOM: usize = 140;

pub(super) struct Derivation {
    term: Term,
    /// The parent of each node of the term, and the way from there.
    nodes: Vec<(u32, Side)>,
    /// By the phrase's number.
    places: Vec<Option<Place>>,
    order: Order,
    /// The transition at which each phrase of `order` unfolds.
    times: Vec<usize>,
    simplification: OnceCell<Vec<Move>>,
}

#[derive(Clone)]
struct Place {
    phrase: Rc<Phrase>,
    node: u32,
    parent: Option<usize>,
}

/// Phrases in the order of their unfolding, and each phrase's position in that.
#[derive(Clone, Default)]
struct Order {
    phrases: Vec<usize>,
    ranks: Vec<usize>,
}

impl Order {
    fn push(&mut self, phrase: usize) {
        self.ranks[phrase] = self.phrases.len();
        self.phrases.push(phrase);
    }
}

/// What one line stands for.
#[derive(Clone)]
enum Part {
    /// Positions in the order.
    Clauses(Range<usize>),
    Laws(Stretch),
}

/// The transitions that a row spans: those after `since`, up to `until`. The ending row has no `until`.
pub(super) struct Row {
    pub since: Option<usize>,
    pub until: Option<usize>,
}

impl Derivation {
    pub fn new(term: &Term) -> Self {
        let (mut nodes, mut places) = (Vec::new(), Vec::new());
        let mut pending = vec![(term, (0, Side::Body), None)];
        while let Some((term, link, mut parent)) = pending.pop() {
            let node = nodes.len() as u32;
            nodes.push(link);
            if let Node::Marked(Label::Phrase(phrase), _) = term.node() {
                places.resize(places.len().max(phrase.id + 1), None);
                places[phrase.id] =
                    Some(Place { phrase: phrase.clone(), node, parent: parent.replace(phrase.id) });
            }
            for side in [Side::Argument, Side::Function, Side::Body] {
                pending.extend(
                    term.child(side)
                        .filter(|child| child.size() > 1)
                        .map(|child| (child, (node, side), parent)),
                );
            }
        }
        let order = Order { phrases: Vec::new(), ranks: vec![usize::MAX; places.len()] };
        let mut own = Self {
            term: term.clone(),
            nodes,
            places,
            order,
            times: Vec::new(),
            simplification: OnceCell::new(),
        };
        if let Node::Marked(Label::Phrase(program), _) = term.node() {
            own.reach(program.id, 0);
        }
        own
    }

    pub fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.places.iter().flatten().map(|place| &*place.phrase)
    }

    /// Notes that a transition enters a phrase, and with it any sugar around it.
    #[inline]
    pub fn reach(&mut self, phrase: usize, time: usize) {
        if self.order.ranks.get(phrase) != Some(&usize::MAX) {
            return;
        }
        let outward = std::iter::successors(Some(phrase), |id| self.places[*id].as_ref()?.parent);
        let folded: Vec<usize> =
            outward.take_while(|id| self.order.ranks[*id] == usize::MAX).collect();
        for id in folded.into_iter().rev() {
            self.order.push(id);
            self.times.push(time);
        }
    }

    /// The transition at which a phrase unfolds, if the run comes to it.
    pub fn time_of(&self, phrase: usize) -> Option<usize> {
        self.times.get(*self.order.ranks.get(phrase)?).copied()
    }

    pub fn lines(
        &self,
        row: &Row,
        detail: Detail,
        unfolded: &[LineId],
        notation: Notation,
    ) -> Vec<Line> {
        let reached = |time: usize| self.times.partition_point(|own| *own <= time);
        let (mut completed, mut moves) = (None, &[][..]);
        if row.until.is_none() {
            completed = Some(self.completed());
            moves = self.simplification.get_or_init(|| proof::simplify(&self.term));
        }
        let order = completed.as_ref().unwrap_or(&self.order);
        let clauses = row.since.map_or(0, reached)..row.until.map_or(order.phrases.len(), reached);
        let laws = proof::stretches(moves, 0..moves.len(), detail).into_iter().map(Part::Laws);
        let parts = expanded(divided(clauses, detail).chain(laws).collect(), moves, unfolded);

        let stretches = parts.iter().filter_map(|(_, part, _)| match part {
            Part::Laws(stretch) => Some(stretch.clone()),
            Part::Clauses(_) => None,
        });
        let stretches: Vec<Stretch> = stretches.collect();
        let stops = if stretches.is_empty() {
            Vec::new()
        } else {
            proof::stops(&self.term, moves, &stretches)
        };
        let mut stops = stops.iter().skip(1);
        let start = row.since.is_none().then(|| {
            let term = self.unfolding(order, 0..0, notation);
            Line::new(LineId(vec![0]), Relation::Start, term, None, 0)
        });
        let lines = parts.into_iter().map_while(|(id, part, finer)| {
            let (term, by) = match part {
                Part::Clauses(range) => {
                    (self.unfolding(order, range.clone(), notation), self.reason(order, range))
                }
                Part::Laws(stretch) => (
                    stops.next()?.formula(Notation { room: SIMPLIFYING_ROOM, ..notation }),
                    stretch.reason(),
                ),
            };
            Some(Line::new(id, Relation::Equal, term, Some(by), finer))
        });
        start.into_iter().chain(lines).collect()
    }

    /// The order so far, and then every other phrase as it stands in the term.
    fn completed(&self) -> Order {
        let mut order = self.order.clone();
        let mut rest: Vec<&Place> = self
            .places
            .iter()
            .flatten()
            .filter(|place| order.ranks[place.phrase.id] == usize::MAX)
            .collect();
        rest.sort_unstable_by_key(|place| place.node);
        rest.into_iter().for_each(|place| order.push(place.phrase.id));
        order
    }

    /// The term once the phrases up to the end of `range` have unfolded.
    fn unfolding(&self, order: &Order, range: Range<usize>, notation: Notation) -> Formula {
        let path = |rank: usize| {
            let start = self.places[*order.phrases.get(rank)?].as_ref()?.node;
            let upward =
                std::iter::successors(Some(start), |node| Some(self.nodes[*node as usize].0));
            let mut path: Vec<Side> = upward
                .take_while(|node| *node > 0)
                .map(|node| self.nodes[node as usize].1)
                .collect();
            path.reverse();
            Some(path)
        };
        // Several clauses on one line are marked by the smallest part that holds them all.
        let shared = |mut common: Vec<Side>, path: Vec<Side>| {
            common
                .truncate(common.iter().zip(&path).take_while(|(own, other)| own == other).count());
            common
        };
        let result = range.clone().filter(|_| range.len() <= 50).filter_map(path).reduce(shared);
        let stop = Stop { term: self.term.clone(), result, redex: path(range.end) };
        stop.formula(Notation {
            unfolded: &|phrase| order.ranks[phrase.id] < range.end,
            room: UNFOLDING_ROOM,
            ..notation
        })
    }

    fn reason(&self, order: &Order, range: Range<usize>) -> Formula {
        match self.places[order.phrases[range.start]].as_ref().filter(|_| range.len() == 1) {
            Some(Place { phrase, .. }) => Formula::build(|formula| {
                let clause = phrase.clause;
                formula
                    .open(Tag::Name(format!("clause {}", clause.name)))
                    .words(clause.name)
                    .close();
                formula.words(&format!(" ({})", clause.figure.unwrap_or("extension")));
            }),
            None => Formula::sentence(&counted(range.len() as u64, "clause")),
        }
    }
}

fn divided(range: Range<usize>, detail: Detail) -> impl Iterator<Item = Part> {
    let length = range.len().div_ceil(proof::most_lines(detail)).max(1);
    range
        .clone()
        .step_by(length)
        .map(move |start| Part::Clauses(start..range.end.min(start + length)))
}

/// The parts to show, each with its name and the number of its finer lines.
fn expanded(parts: Vec<Part>, moves: &[Move], unfolded: &[LineId]) -> Vec<(LineId, Part, usize)> {
    let named = |parent: &[u32], parts: Vec<Part>| -> Vec<(LineId, Part)> {
        let id = |index: usize| {
            LineId([parent, &[index as u32 + u32::from(parent.is_empty())]].concat())
        };
        parts.into_iter().enumerate().rev().map(|(index, part)| (id(index), part)).collect()
    };
    let (mut pending, mut shown) = (named(&[], parts), Vec::new());
    while let Some((id, part)) = pending.pop() {
        let finer: Vec<Part> = match &part {
            Part::Clauses(range) if range.len() > 1 => {
                divided(range.clone(), Detail::Book).collect()
            }
            Part::Clauses(_) => Vec::new(),
            Part::Laws(stretch) => stretch.finer(moves).into_iter().map(Part::Laws).collect(),
        };
        match !finer.is_empty() && unfolded.contains(&id) {
            true => pending.extend(named(&id.0, finer)),
            false => shown.push((id, part, finer.len())),
        }
    }
    shown
}
