//! Looks for the laws that turn one line into the next. Nothing here is trusted: the checker replays what is found.

use std::cell::Cell;

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_meta::metalanguage::{Op, Path, Pattern, Primitive, Selection, Term};

use crate::proof::{Connection, Cursor, Derivation, Law, Laws, Step, Strategy, connect};

/// How often a line's parts may be tried one by one.
const MAX_PARTS: u32 = 24;
/// The search recurses, and a browser's stack must hold it.
const MAX_DEPTH: usize = 300;
const MAX_SIZE: usize = 200_000;

/// A derivation, and those parts of it in which both lines were simplified until they met.
pub(super) struct Found {
    pub derivation: Derivation,
    pub meetings: Vec<Derivation>,
}

/// Simplifies `from` in the order of the printed proofs, which names the laws as they do.
pub(super) fn in_order(laws: Laws<'_>, from: &Term, to: &Term) -> Option<Derivation> {
    let strategy = Strategy::new(laws, Limits::VERIFY_FUEL);
    // The printed proofs of format 2 go from the meaning of one configuration to that of the next.
    if laws.definition.grammar().is_concrete() {
        let Connection::Met(derivation) = connect(&strategy, from, to, 0) else { return None };
        return Some(derivation);
    }
    let (mut cursor, mut steps) = (Cursor::new(&strategy, from.clone()), Vec::new());
    while cursor.term() != *to {
        steps.push(cursor.step().filter(|_| steps.len() < Limits::VERIFY_BOOK_STEPS)?);
    }
    Some(Derivation { start: from.clone(), steps, end: to.clone() })
}

/// Laws from left to right, at any positions and in any order.
pub(in crate::practice) fn forwards(
    laws: Laws<'_>,
    from: &Term,
    to: &Term,
    fuel: u64,
) -> Option<Derivation> {
    Reduction { laws, fuel: Cell::new(fuel) }.reach(from, to, 0)
}

/// Laws in either direction.
pub(super) fn any_way(laws: Laws<'_>, from: &Term, to: &Term) -> Option<Found> {
    let mut search = Search { laws, parts: MAX_PARTS, meetings: Vec::new() };
    let derivation = search.either(from, to, 0)?;
    Some(Found { derivation, meetings: search.meetings })
}

struct Search<'a> {
    laws: Laws<'a>,
    parts: u32,
    meetings: Vec<Derivation>,
}

impl Search<'_> {
    fn either(&mut self, from: &Term, to: &Term, depth: usize) -> Option<Derivation> {
        let fuel = if depth == 0 { Limits::VERIFY_REACH } else { Limits::VERIFY_REACH / 10 };
        let one_way = forwards(self.laws, from, to, fuel)
            .or_else(|| forwards(self.laws, to, from, fuel).map(Derivation::reverse));
        if one_way.is_some() {
            return one_way;
        }
        let known = self.meetings.len();
        let by_parts = part_by_part(from, to, &mut |from, to| {
            self.parts = self.parts.checked_sub(1)?;
            self.either(from, to, depth + 1)
        });
        if by_parts.is_some() {
            return by_parts;
        }
        self.meetings.truncate(known);
        let meeting = self.one_step_short(from, to, fuel / 10).or_else(|| {
            match connect(&Strategy::new(self.laws, 2 * fuel), from, to, 0) {
                Connection::Met(derivation) => Some(derivation),
                Connection::Apart(..) => None,
            }
        });
        self.meetings.extend(meeting.clone());
        meeting
    }

    /// The nearest of meetings: `from` reduces to what one law makes of `to`.
    fn one_step_short(&self, from: &Term, to: &Term, fuel: u64) -> Option<Derivation> {
        let mut back = Derivation::new(to.clone());
        back.apply(self.laws, law_of(to)?, &[])?;
        let mut chain = forwards(self.laws, from, &back.end, fuel)?;
        chain.extend(&[], back.reverse()).map(|()| chain)
    }
}

/// Joins two terms of the same shape by joining the children that differ.
fn part_by_part(
    from: &Term,
    to: &Term,
    join: &mut dyn FnMut(&Term, &Term) -> Option<Derivation>,
) -> Option<Derivation> {
    let (parts, others) = (from.children(), to.children());
    let alike = from.op().same(to.op()) && parts.len() == others.len();
    // A function that is rewritten to an application changes the shape, so that is a step at the root.
    if !alike || !from.spine().0.op().same(to.spine().0.op()) {
        return None;
    }
    let mut chain = Derivation::new(from.clone());
    for (index, (part, other)) in parts.iter().zip(others).enumerate().filter(|(_, (a, b))| a != b)
    {
        chain.extend(&[index as u32], deep(|| join(part, other))?)?;
    }
    Some(chain)
}

/// By the standardization theorem, whatever a term reduces to is reached by steps at its root and then within its parts.
struct Reduction<'a> {
    laws: Laws<'a>,
    fuel: Cell<u64>,
}

impl Reduction<'_> {
    fn spend(&self, term: &Term, depth: usize) -> Option<()> {
        let affordable =
            depth < MAX_DEPTH && term.depth() < 4 * MAX_DEPTH && term.size() < MAX_SIZE;
        let left = self.fuel.get().checked_sub(1 + term.size() as u64 / 512);
        self.fuel.set(left.unwrap_or(0));
        left.filter(|_| affordable).map(drop)
    }

    fn reach(&self, from: &Term, to: &Term, depth: usize) -> Option<Derivation> {
        // `errorStack` and `𝒩⟦3⟧` only spell a value, and may be written for it at any time.
        let mut spelled = Derivation::new(to.clone());
        if matches!(to.op(), Op::Helper(_) | Op::Valuation(..)) {
            self.root_step(&mut spelled, depth);
        }
        let mut chain = Derivation::new(from.clone());
        loop {
            self.spend(&chain.end, depth)?;
            let here = chain.end.clone();
            let rest = if here == *to {
                Some(Derivation::new(here))
            } else if here == spelled.end && here.is_literal() {
                Some(spelled.clone().reverse())
            } else {
                part_by_part(&here, to, &mut |from, to| self.reach(from, to, depth + 1))
                    .or_else(|| self.by_theorem(&here, to, depth))
                    .or_else(|| self.by_algebra(&here, to))
            };
            match rest {
                Some(rest) => return chain.extend(&[], rest).map(|()| chain),
                None => self.root_step(&mut chain, depth)?,
            }
        }
    }

    /// Closed arithmetic is calculated instead, so that its steps are counted.
    fn by_algebra(&self, from: &Term, to: &Term) -> Option<Derivation> {
        let facts = self.laws.facts.filter(|_| from.is_open() || to.is_open())?;
        let is_arithmetic = |term: &Term| {
            matches!(
                term.spine().0.op(),
                Op::Free(_) | Op::Integer(_) | Op::Primitive(Primitive::Arithmetic(_))
            )
        };
        (is_arithmetic(from) && is_arithmetic(to)).then_some(())?;
        // Operands that were passed unevaluated, such as `𝒩⟦2⟧`, come first.
        let (strategy, solved) =
            (Strategy::new(self.laws, Limits::VERIFY_REACH / 10), facts.work());
        let mut chain = Cursor::new(&strategy, from.clone()).finish(Limits::VERIFY_BOOK_STEPS);
        let equal = facts.equal(&chain.end, to);
        let work = (Limits::VERIFY_REACH / 10 - strategy.fuel() + facts.work() - solved) / 4;
        self.fuel.set(self.fuel.get().saturating_sub(work));
        chain.push(Step::by(Law::Algebra, chain.end.clone(), to.clone())).filter(|()| equal)?;
        Some(chain)
    }

    fn by_theorem(&self, from: &Term, to: &Term, depth: usize) -> Option<Derivation> {
        self.laws.lemmas().find_map(|theorem| {
            let mut chain = Derivation::new(from.clone());
            chain.apply(self.laws, Law::Theorem(theorem.name().clone()), &[])?;
            let rest = deep(|| self.reach(&chain.end, to, depth + 8))?;
            chain.extend(&[], rest).map(|()| chain)
        })
    }

    /// Applies the law of the term's head, after simplifying just those parts that the law must see.
    fn root_step(&self, chain: &mut Derivation, depth: usize) -> Option<()> {
        loop {
            self.spend(&chain.end, depth)?;
            let law = law_of(&chain.end);
            let mut laws = law.iter().flat_map(|law| [law.clone(), Law::Assumed, Law::Bottom]);
            if laws.any(|law| chain.apply(self.laws, law, &[]).is_some()) {
                return Some(());
            }
            let (path, part) = needed(&chain.end).into_iter().find_map(|path| {
                let mut part = Derivation::new(chain.end.at(&path)?.clone());
                deep(|| self.root_step(&mut part, depth + 1))?;
                Some((path, part))
            })?;
            chain.extend(&path, part)?;
            // A sequence has no law of its own: rewriting its tail is all that changes its shape.
            if law.is_none() {
                return Some(());
            }
        }
    }
}

/// The one law, theorems apart, that can rewrite the head of the term.
pub(in crate::practice) fn law_of(term: &Term) -> Option<Law> {
    Some(match term.spine().0.op() {
        Op::Valuation(function, _) => Law::Clause(function.clone()),
        Op::Helper(name) => Law::Helper(name.clone()),
        Op::Primitive(primitive) => Law::Primitive(*primitive),
        Op::Lambda(_) => Law::Beta,
        Op::Compose => Law::Compose,
        Op::If => Law::If,
        Op::Matching(_) => Law::Matching,
        _ => return None,
    })
}

/// The parts that may be keeping the head's law from applying.
fn needed(term: &Term) -> Vec<Path> {
    let (head, arguments) = term.spine();
    let subject = if head.is(term) { vec![0] } else { vec![0, 0] };
    match (head.op(), head.children()) {
        (Op::If, _) => vec![subject],
        (Op::Matching(patterns), [matched, ..]) => match Pattern::select(patterns, matched) {
            Selection::Needs(_, Some(part)) => vec![[subject, part].concat()],
            _ => Vec::new(),
        },
        (Op::Primitive(primitive), _) if arguments.len() >= primitive.arity() => {
            (1..=primitive.arity() as u32).rev().map(|index| vec![index]).collect()
        }
        (Op::Sequence { tail: true }, parts) => vec![vec![parts.len() as u32 - 1]],
        _ => Vec::new(),
    }
}
