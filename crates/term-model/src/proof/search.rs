//! Looks for proofs, by rewriting in passes. Nothing here is trusted.

use lockstep_base::Limits;

use crate::kernel::laws::{allocation, lambda, redex};
use crate::kernel::{Law, Move};
use crate::meta::{Constant, Node, Side, Term, Zipper};

/// How freely a pass rewrites. Each stage is tried until it changes nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Only what tells a program from its assignment elimination. It always ends, and copies nothing.
    Elimination,
    /// The β-steps that copy nothing.
    Administrative,
    /// Every law, but still no β-step that copies.
    Shrinking,
    Copying,
    /// Each `Y` unrolls once, whenever copying has nothing left to do.
    Unrolling,
}

const STORE_LAWS: [Law; 8] = [
    Law::ReadOnly,
    Law::Discard,
    Law::Initialise,
    Law::Fetch,
    Law::Reread,
    Law::Overwrite,
    Law::Repeat,
    Law::Delay,
];

struct Rewriter {
    zipper: Zipper,
    /// Its stages are the present one and those to come.
    plan: Plan,
    moves: Vec<Move>,
    work: u64,
    /// The term after each pass, and how many moves lead to it.
    reached: Vec<(Term, usize)>,
}

/// One attempt at rewriting.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    stages: &'static [Stage],
    uses_store_laws: bool,
    max_work: u64,
}

const EVERY_STAGE: &[Stage] =
    &[Stage::Administrative, Stage::Shrinking, Stage::Copying, Stage::Unrolling];

impl Plan {
    /// For two phrases.
    pub const COMPARISON: &[Self] = &[
        Self {
            stages: &[Stage::Elimination],
            uses_store_laws: true,
            max_work: Limits::ELIMINATION_WORK,
        },
        Self { stages: EVERY_STAGE, uses_store_laws: true, max_work: Limits::TERM_COMPARISON_WORK },
    ];
    /// For two lines of a written proof.
    pub const WRITTEN: &[Self] = &[
        Self { stages: EVERY_STAGE, uses_store_laws: false, max_work: Limits::SIMPLIFICATION_WORK },
        Self { stages: EVERY_STAGE, uses_store_laws: true, max_work: Limits::SIMPLIFICATION_WORK },
    ];
}

/// About how many nodes are visited in the time of one transition.
const NODES_PER_TRANSITION: u64 = 4;

pub(crate) type Walks = [Vec<Move>; 2];

/// Looks for walks that bring two terms to the same one, a pass at a time.
pub(crate) struct Joiner {
    terms: [Term; 2],
    /// The attempts still to come.
    plans: &'static [Plan],
    sides: [Rewriter; 2],
}

impl Joiner {
    pub fn new(terms: [&Term; 2], plans: &'static [Plan]) -> Self {
        let sides = terms.map(|term| Rewriter::new(term, plans[0]));
        Self { terms: terms.map(Term::clone), plans: &plans[1..], sides }
    }

    /// Gives the outcome if the search has ended, and the work done, in transitions' worth.
    pub fn step(&mut self) -> (Option<Option<Walks>>, u64) {
        for side in &mut self.sides {
            let before = side.work;
            if side.step() {
                return (None, (side.work - before) / NODES_PER_TRANSITION);
            }
        }
        match self.meeting() {
            None if !self.plans.is_empty() => {
                *self = Self::new(self.terms.each_ref(), self.plans);
                (None, 0)
            }
            walks => (Some(walks), 0),
        }
    }

    fn meeting(&self) -> Option<Walks> {
        let [left, right] = &self.sides;
        let mut nearest: Option<[usize; 2]> = None;
        for (left_term, down) in &left.reached {
            for (right_term, up) in &right.reached {
                if nearest.is_none_or(|[a, b]| down + up < a + b) && left_term.same(right_term) {
                    nearest = Some([*down, *up]);
                }
            }
        }
        nearest.map(|[down, up]| [left.moves[..down].to_vec(), right.moves[..up].to_vec()])
    }
}

/// A walk to the smallest term that was found.
pub(crate) fn simplify(term: &Term) -> Vec<Move> {
    let stages = &[Stage::Administrative, Stage::Shrinking, Stage::Copying];
    let mut rewriter = Rewriter::new(
        term,
        Plan { stages, uses_store_laws: true, max_work: Limits::SIMPLIFICATION_WORK },
    );
    while rewriter.step() {}
    let best =
        rewriter.reached.iter().min_by_key(|(term, _)| term.size()).map_or(0, |(_, moves)| *moves);
    rewriter.moves.truncate(best);
    rewriter.moves
}

impl Rewriter {
    fn new(term: &Term, plan: Plan) -> Self {
        let term = term.unmarked();
        Self {
            zipper: Zipper::new(term.clone()),
            plan,
            moves: Vec::new(),
            work: 0,
            reached: vec![(term, 0)],
        }
    }

    /// Makes a pass, unless there is none left to make.
    fn step(&mut self) -> bool {
        let has_room = self.work < self.plan.max_work && self.reached.len() < Limits::TERM_PASSES;
        let Some((&stage, later)) = self.plan.stages.split_first().filter(|_| has_room) else {
            return false;
        };
        if stage == Stage::Unrolling && self.pass(Stage::Copying) || self.pass(stage) {
            self.reached.push((self.zipper.focus.clone(), self.moves.len()));
        } else {
            self.plan.stages = later;
        }
        true
    }

    /// Visits each node, outermost first. True if it applied a law.
    fn pass(&mut self, stage: Stage) -> bool {
        let mut changed = false;
        loop {
            self.work += 1;
            let mut has_unrolled = false;
            for _ in 0..Limits::LAWS_AT_ONE_PLACE {
                let Some((law, equal)) = self.rewrite(stage) else { break };
                has_unrolled = matches!(redex(&self.zipper.focus), Some((Constant::Fix, _)));
                (self.zipper.focus, changed) = (equal, true);
                self.moves.push(Move::Apply(law));
                if has_unrolled {
                    break;
                }
            }
            let goes_in = !has_unrolled && self.work < self.plan.max_work;
            if goes_in && (self.down(Side::Function) || self.down(Side::Body)) {
                continue;
            }
            loop {
                let Some(side) = self.zipper.up() else { return changed };
                // A way down that led to no law is no part of the proof.
                if self.moves.pop_if(|last| matches!(last, Move::Down(_))).is_none() {
                    self.moves.push(Move::Up);
                }
                if side == Side::Function && self.down(Side::Argument) {
                    break;
                }
            }
        }
    }

    fn down(&mut self, side: Side) -> bool {
        self.zipper.down(side).map(|()| self.moves.push(Move::Down(side))).is_some()
    }

    fn rewrite(&mut self, stage: Stage) -> Option<(Law, Term)> {
        let term = self.zipper.focus.clone();
        if self.work >= self.plan.max_work {
            return None;
        }
        let laws: &[Law] = match term.node() {
            Node::Apply(function, argument) if lambda(function).is_some() => {
                if self.wants_beta(stage, function, argument) { &[Law::Beta] } else { &[] }
            }
            Node::Apply(..) if stage == Stage::Elimination => match allocation(&term) {
                Some((contents, x, _))
                    if contents.size() == 1 && contents.loose() > 0 && !x.assigned =>
                {
                    &[Law::ReadOnly]
                }
                _ => &[],
            },
            _ if stage < Stage::Shrinking => &[],
            // η would take an operand from a constant that may yet reduce.
            Node::Lambda(_, body) if stage < Stage::Copying && redex(body).is_some() => &[],
            Node::Lambda(_, body) if Law::Delta.apply(body, &mut self.work).is_some() => &[],
            Node::Lambda(..) => &[Law::Eta],
            Node::Apply(..) => match redex(&term) {
                Some((Constant::New | Constant::Update | Constant::Deref, _))
                    if self.plan.uses_store_laws =>
                {
                    &STORE_LAWS
                }
                Some((Constant::Fix, _)) if stage < Stage::Unrolling => &[],
                _ => &[Law::Delta, Law::Strict],
            },
            _ => &[],
        };
        // `read-only` copies the contents to each use, which must be paid for before it is done.
        let copies =
            allocation(&term).filter(|(contents, ..)| !laws.is_empty() && contents.size() > 1);
        let copies = copies.map_or(0, |(contents, _, body)| {
            self.work += body.size() as u64 / 8;
            (body.occurrences(0) * contents.size()) as u64
        });
        laws.iter().find_map(|&law| {
            if law == Law::ReadOnly && self.work + copies > self.plan.max_work {
                return None;
            }
            let equal = law.apply(&term, &mut self.work)?;
            let is_local = matches!(law, Law::Delta | Law::Strict | Law::Reread | Law::Overwrite);
            self.work += if is_local {
                4 + equal.size().saturating_sub(term.size())
            } else {
                equal.size().max(term.size())
            } as u64;
            Some((law, equal))
        })
    }

    fn wants_beta(&mut self, stage: Stage, function: &Term, argument: &Term) -> bool {
        let Some((variable, body)) = lambda(function) else { return false };
        if stage == Stage::Elimination {
            // `⟦x⟧ (λx. …)` in a `let` is administrative too, though a variable's clause is not always.
            let is_binding = lambda(argument).is_some_and(|(x, _)| x.administrative);
            let passes_variable =
                matches!(body.node(), Node::Apply(kappa, x) if kappa.is_index(0) && x.size() == 1);
            if !(variable.administrative || is_binding && passes_variable) {
                return false;
            }
        }
        self.work += body.size() as u64 / 8;
        let uses = body.occurrences(0);
        // An injected integer, boolean or primitive is hardly larger than a variable.
        let is_small = argument.size() == 1
            || stage >= Stage::Shrinking && argument.size() <= 7 && lambda(argument).is_none();
        uses <= 1
            || is_small
            || stage >= Stage::Copying
                && self.work + (uses as u64) * (argument.size() as u64) < self.plan.max_work
    }
}
