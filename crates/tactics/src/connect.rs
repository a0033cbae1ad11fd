//! Proves two terms equal by simplifying the first until it is the second or, failing that, both until they meet.

use lockstep_meta::metalanguage::{Op, Path, Term};

use crate::{Cursor, Strategy};
use lockstep_kernel::{Derivation, Law, Step};

/// How many steps each side takes towards a meeting.
const MAX_APPROACH: usize = 300;
/// How far into a term a lemma is tried.
const MAX_REACH: usize = 8;

pub enum Connection {
    Met(Derivation),
    /// How far the first side got.
    Apart(Derivation),
}

/// One side's steps, and the terms that it has been seen to equal.
struct Side<'a> {
    cursor: Cursor<'a>,
    steps: Vec<Step>,
    candidates: Vec<Candidate>,
    simplified: bool,
}

/// A term that is reached by this many steps and then a detour through a lemma.
struct Candidate {
    steps: usize,
    detour: Derivation,
}

/// `patience` is how many steps the first term takes alone.
pub fn connect(strategy: &Strategy<'_>, from: &Term, to: &Term, patience: usize) -> Connection {
    if strategy.laws.definition.grammar().is_concrete() {
        let derivation = crate::concrete::join(strategy.laws, from, to, strategy.fuel());
        return derivation
            .map_or_else(|| Connection::Apart(Derivation::new(from.clone())), Connection::Met);
    }
    let mut sides = [from, to].map(|term| Side::new(strategy, term));
    let (mut turn, mut fresh) = (0, sides[0].candidates.len());
    loop {
        let [mover, other] = [&sides[turn], &sides[1 - turn]];
        for candidate in &mover.candidates[mover.candidates.len() - fresh..] {
            if let Some(met) =
                other.candidates.iter().find(|seen| seen.detour.end == candidate.detour.end)
            {
                let [left, right] = if turn == 0 { [candidate, met] } else { [met, candidate] };
                let mut derivation = sides[0].derivation(from, left);
                derivation.extend(&[], sides[1].derivation(to, right).reverse());
                return Connection::Met(Derivation { end: to.clone(), ..derivation });
            }
        }
        let [left, right] = [sides[0].steps.len().saturating_sub(patience), sides[1].steps.len()];
        let able = [
            !sides[0].simplified && left < MAX_APPROACH,
            !sides[1].simplified && right < MAX_APPROACH,
        ];
        turn = match able {
            [true, true] => usize::from(left > right),
            [true, false] => 0,
            [false, true] => 1,
            [false, false] => {
                let [left, _] = sides;
                return Connection::Apart(left.into_derivation(from));
            }
        };
        fresh = sides[turn].advance(strategy);
    }
}

impl<'a> Side<'a> {
    fn new(strategy: &'a Strategy<'a>, term: &Term) -> Self {
        let cursor = Cursor::new(strategy, term.clone());
        let mut side =
            Self { cursor, steps: Vec::new(), candidates: Vec::new(), simplified: false };
        side.look(strategy);
        side
    }

    /// Takes a step, and says how many candidates it added.
    fn advance(&mut self, strategy: &Strategy<'_>) -> usize {
        let Some(step) = self.cursor.step() else {
            self.simplified = true;
            return 0;
        };
        self.steps.push(step);
        // A long descent into a deep expression is not where two sides meet, and its terms are large.
        self.candidates.truncate(2 * MAX_APPROACH);
        let before = self.candidates.len();
        self.look(strategy);
        self.candidates.len() - before
    }

    fn look(&mut self, strategy: &Strategy<'_>) {
        let term = self.cursor.term();
        let mut found = vec![Derivation::new(term.clone())];
        if strategy.laws.lemmas().any(|lemma| !strategy.is_shortcut(lemma)) {
            detours(strategy, &term, &mut Path::new(), &mut found);
        }
        self.candidates
            .extend(found.into_iter().map(|detour| Candidate { steps: self.steps.len(), detour }));
    }

    fn derivation(&self, start: &Term, candidate: &Candidate) -> Derivation {
        let steps =
            self.steps[..candidate.steps].iter().chain(&candidate.detour.steps).cloned().collect();
        Derivation { start: start.clone(), steps, end: candidate.detour.end.clone() }
    }

    fn into_derivation(self, start: &Term) -> Derivation {
        Derivation { start: start.clone(), end: self.cursor.term(), steps: self.steps }
    }
}

/// Each way to use one lemma in the term. `f (g x)` is first written as `(f ∘ g) x` if that lets one apply.
fn detours(strategy: &Strategy<'_>, whole: &Term, path: &mut Path, found: &mut Vec<Derivation>) {
    let Some(term) =
        whole.at(path).filter(|term| !term.is_literal() && term.as_injected().is_none())
    else {
        return;
    };
    for lemma in strategy.laws.lemmas().filter(|lemma| !strategy.is_shortcut(lemma)) {
        let law = Law::Theorem(lemma.name().clone());
        let mut local = Derivation::new(term.clone());
        if matches!(lemma.left().op(), Op::Compose)
            && let Some(after) = composed(term)
        {
            local.push(Step::by(Law::Compose, after, term.clone()).reverse());
        }
        if local.apply(strategy.laws, law, &[]).is_some() {
            let mut detour = Derivation::new(whole.clone());
            detour.extend(path, local);
            found.push(detour);
        }
    }
    if path.len() < MAX_REACH && strategy.spend(1) {
        for index in 1..=term.spine().1.len() {
            path.push(index as u32);
            detours(strategy, whole, path, found);
            path.pop();
        }
    }
}

fn composed(term: &Term) -> Option<Term> {
    let split = |term: &Term| {
        let (head, arguments) = term.spine();
        let (last, earlier) =
            arguments.split_last().filter(|_| !matches!(head.op(), Op::Compose))?;
        Some((head.clone().apply(earlier.iter().cloned()), last.clone()))
    };
    let (outer, middle) = split(term)?;
    let (inner, argument) = split(&middle)?;
    Some(Term::new(Op::Compose, vec![outer, inner]).apply([argument]))
}
