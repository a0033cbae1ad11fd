//! Evaluation contexts: every way to split a phrase into a context and what fills its hole.
//!
//! The domains of contexts are compiled into one automaton that walks down a phrase. It is in a set of states at
//! once, so each position is visited once, however many ways the grammar has to reach it.

use std::collections::HashMap;

use lockstep_base::Limits;
use lockstep_syntax::{Children, Grammar, Phrase, Role, Shape, Sort};

use crate::work::Work;

/// A bit for each state.
pub(crate) type States = u128;

/// The state in which the hole is here.
const HOLE: usize = 0;

/// A way down from a node to one of its children.
struct Move {
    from: States,
    child: usize,
    /// What the other children must be.
    siblings: Vec<(usize, Shape)>,
    to: States,
}

#[derive(Default)]
pub(crate) struct Contexts {
    /// By domain.
    starts: Vec<States>,
    /// By production.
    moves: Vec<Vec<Move>>,
    /// How many levels below a node a move looks, besides the domains that parts are in.
    pub reach: usize,
    /// Whether the grammar needs more states than there are.
    too_large: bool,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    /// For a domain and the state that its hole leads to, its own state.
    known: HashMap<(u8, usize), usize>,
    /// For each state, those that it is in as well.
    implied: Vec<Vec<usize>>,
    /// Each with its production, and the states that it leads from and to. Its own sets are filled in last.
    moves: Vec<(usize, usize, usize, Move)>,
}

impl Builder<'_> {
    fn state(&mut self) -> usize {
        self.implied.push(Vec::new());
        self.implied.len() - 1
    }

    fn domain(&mut self, sort: Sort, after: usize) -> usize {
        if let Some(&state) = self.known.get(&(sort.domain, after)) {
            return state;
        }
        let state = self.state();
        self.known.insert((sort.domain, after), state);
        if state >= States::BITS as usize {
            return state;
        }
        for shape in self.grammar.alternatives(sort) {
            let next = match shape {
                // `E ::= □ | E[F]` is any number of frames, just as `E ::= □ | F[E]` is.
                Shape::Node(id, parts)
                    if self.grammar.production(*id).role == Role::Plug
                        && parts.first() == Some(&Shape::Sort(sort)) =>
                {
                    parts.get(1).and_then(|frame| self.shape(frame, state))
                }
                _ => self.shape(shape, after),
            };
            self.implied[state].extend(next);
        }
        state
    }

    /// None if the shape has no hole.
    fn shape(&mut self, shape: &Shape, after: usize) -> Option<usize> {
        let grammar = self.grammar;
        let (production, parts) = match shape {
            Shape::Sort(sort) if grammar.is_context(*sort) => {
                return Some(self.domain(*sort, after));
            }
            Shape::Node(id, parts) => (grammar.production(*id), parts),
            _ => return None,
        };
        match (production.role, &parts[..]) {
            (Role::Hole, _) => return Some(after),
            (Role::Plug, [outer, inner]) => {
                let inner = self.shape(inner, after)?;
                return self.shape(outer, inner);
            }
            _ => {}
        }
        let mut holders = parts.iter().enumerate();
        let (child, to) =
            holders.find_map(|(child, part)| Some((child, self.shape(part, after)?)))?;
        let asks_more = |(index, part): &(usize, Shape)| {
            *index != child && *part != Shape::Sort(production.slots[*index].sort)
        };
        let siblings = parts.iter().cloned().enumerate().filter(asks_more).collect();
        let from = self.state();
        self.moves.push((
            production.id.index(),
            from,
            to,
            Move { from: 0, child, siblings, to: 0 },
        ));
        Some(from)
    }

    fn closure(&self, state: usize) -> States {
        let (mut states, mut pending) = (0, vec![state]);
        while let Some(state) = pending.pop() {
            if states >> state & 1 == 0 {
                states |= 1 << state;
                pending.extend(&self.implied[state]);
            }
        }
        states
    }
}

fn depth(shape: &Shape) -> usize {
    match shape {
        Shape::Node(_, parts) => 1 + parts.iter().map(depth).max().unwrap_or(0),
        Shape::Sort(_) => 0,
        _ => 1,
    }
}

impl Contexts {
    pub fn new(grammar: &Grammar) -> Self {
        let mut builder = Builder {
            grammar,
            known: HashMap::new(),
            implied: vec![Vec::new()],
            moves: Vec::new(),
        };
        let start = |sort| grammar.is_context(sort).then(|| builder.domain(sort, HOLE));
        let starts: Vec<Option<usize>> = grammar.sorts().map(start).collect();
        if builder.implied.len() > States::BITS as usize {
            return Self { too_large: true, ..Self::default() };
        }
        let mut moves: Vec<Vec<Move>> = grammar.productions().iter().map(|_| Vec::new()).collect();
        for (production, from, to, step) in std::mem::take(&mut builder.moves) {
            moves[production].push(Move { from: 1 << from, to: builder.closure(to), ..step });
        }
        let shapes = grammar.sorts().flat_map(|sort| grammar.alternatives(sort));
        Self {
            starts: starts
                .iter()
                .map(|start| start.map_or(0, |state| builder.closure(state)))
                .collect(),
            moves,
            reach: shapes.map(depth).max().unwrap_or(0),
            too_large: false,
        }
    }

    #[inline]
    pub fn start(&self, sort: Sort) -> States {
        self.starts.get(usize::from(sort.domain)).copied().unwrap_or(0)
    }

    /// The first child from `first` on that the hole may be in, and the states there.
    #[inline]
    fn descend(&self, node: &Phrase, states: States, first: usize) -> Option<(usize, States)> {
        let (production, children) = node.as_node()?;
        let mut best: Option<(usize, States)> = None;
        for step in self.moves.get(production.id.index())? {
            let is_wanted = step.from & states != 0
                && step.child >= first
                && best.is_none_or(|(child, _)| step.child <= child);
            if is_wanted && step.siblings.iter().all(|(index, shape)| shape.fits(&children[*index]))
            {
                let same = best.filter(|(child, _)| *child == step.child);
                best = Some((step.child, step.to | same.map_or(0, |(_, states)| states)));
            }
        }
        best
    }
}

/// A node on the way to the hole.
#[derive(Clone)]
pub(crate) struct Level {
    pub node: Phrase,
    states: States,
    /// Whether the hole has been offered here.
    offered: bool,
    /// The first child that has not been entered. The way down is through the one before.
    next: usize,
}

/// The splits of one phrase: outer before inner, and left before right.
#[derive(Clone, Default)]
pub(crate) struct Splitter {
    pub levels: Vec<Level>,
}

impl Level {
    #[inline]
    pub fn around(&self, filler: Phrase) -> Phrase {
        let mut children: Children = self.node.children().iter().cloned().collect();
        children[self.next - 1] = filler;
        self.node.with_children(children)
    }

    /// Takes in the child that the way down goes through, in case it has changed.
    #[inline]
    pub fn update(&mut self, child: &Phrase) {
        if !self.node.children()[self.next - 1].is(child) {
            self.node = self.around(child.clone());
        }
    }

    /// The same position with another phrase, to be searched afresh.
    #[inline]
    pub fn restart(&mut self, node: Phrase) {
        (self.node, self.offered, self.next) = (node, false, 0);
    }
}

impl Splitter {
    #[inline]
    pub fn start(&mut self, whole: Phrase, states: States) {
        self.levels.clear();
        self.levels.push(Level { node: whole, states, offered: false, next: 0 });
    }

    #[inline]
    pub fn clear(&mut self) {
        self.levels.clear();
    }

    /// Moves to the next split, and gives what is in its hole.
    #[inline]
    pub fn next(&mut self, contexts: &Contexts, work: &Work) -> Option<&Phrase> {
        self.next_leaving(contexts, work, |_| {})
    }

    /// The same. `leave` is called just before each level is left for the one above.
    #[inline]
    pub fn next_leaving(
        &mut self,
        contexts: &Contexts,
        work: &Work,
        mut leave: impl FnMut(&mut [Level]),
    ) -> Option<&Phrase> {
        if contexts.too_large {
            work.stop(lockstep_base::budget::Budget::Search);
        }
        loop {
            let level = self.levels.last_mut()?;
            if !std::mem::replace(&mut level.offered, true) && level.states >> HOLE & 1 == 1 {
                return self.focus();
            }
            match contexts.descend(&level.node, level.states, level.next) {
                Some((child, states)) if work.spend(1) => {
                    level.next = child + 1;
                    let node = level.node.children()[child].clone();
                    self.levels.push(Level { node, states, offered: false, next: 0 });
                }
                _ => {
                    leave(&mut self.levels);
                    self.levels.pop();
                }
            }
        }
    }

    #[inline]
    pub fn focus(&self) -> Option<&Phrase> {
        self.levels.last().map(|level| &level.node)
    }

    #[inline]
    fn around(&self, filler: Phrase) -> Phrase {
        self.levels.iter().rev().skip(1).fold(filler, |inner, level| level.around(inner))
    }

    #[inline]
    pub fn plug(&self, filler: Phrase, work: &Work) -> Option<Phrase> {
        work.spend(self.levels.len() as u64 - 1).then(|| self.around(filler))
    }

    /// The context as a phrase with a hole.
    pub fn context(&self, grammar: &Grammar, work: &Work) -> Phrase {
        work.spend(self.levels.len() as u64);
        self.around(Phrase::node(grammar.hole(), []))
    }
}

pub(crate) fn plug(
    grammar: &Grammar,
    context: &Phrase,
    filler: Phrase,
    work: &Work,
) -> Option<Phrase> {
    (work.allows_size(context) && work.spend(context.size() / 4))
        .then(|| grammar.plug(context, &filler))
}

/// The children that lead to a context's hole.
pub(crate) fn path_to_hole(grammar: &Grammar, context: &Phrase) -> Option<Vec<u32>> {
    let (mut path, mut pending) = (Vec::new(), vec![(context, 0, 0)]);
    for _ in 0..Limits::CONFIGURATION_SIZE {
        let (node, depth, child) = pending.pop()?;
        path.truncate(depth);
        path.push(child);
        let Some((production, children)) = node.as_node() else { continue };
        if production.role == Role::Hole {
            return Some(path.split_off(1));
        }
        for (index, (child, slot)) in children.iter().zip(&production.slots).enumerate() {
            if !grammar.is_context(slot.sort) {
                pending.push((child, depth + 1, index as u32));
            }
        }
    }
    None
}
