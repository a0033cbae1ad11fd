//! Proves a goal case by case: it simplifies both sides, and splits wherever one is stuck.

use std::collections::VecDeque;

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{
    Derivation, Facts, Goal, Inference, Law, Laws, Lemma, Range, Split, Step, Theorem,
};
use lockstep_meta::metalanguage::{Op, Path, Term};

use crate::reconcile::{Equalities, undecided_part};
use crate::{
    Branch, Connection, Cursor, Strategy, Theory, argument_names, connect, outlined, split_for,
};

/// A unit of the solver's work takes about as long as this many of the rewriter's moves.
const SOLVER_WEIGHT: u64 = 2;

/// A theorem, and the lemmas that were proved for it on the way.
#[derive(Clone)]
pub struct Proved {
    pub theorem: Theorem,
    pub lemmas: Vec<Lemma>,
}

impl From<Theorem> for Proved {
    fn from(theorem: Theorem) -> Self {
        Self { theorem, lemmas: Vec::new() }
    }
}

/// Proves a goal by simplifying both sides to values. Functions are compared on denotable arguments.
pub fn prove(laws: Laws<'_>, goal: &Goal, fuel: u64) -> Option<Proved> {
    Prover::new(laws, goal, Range::Denotable, fuel).finish(Prover::step).0
}

/// The same, for sides that have no values: it simplifies them until they meet.
pub fn prove_by_meeting(
    laws: Laws<'_>,
    goal: &Goal,
    arguments: Range,
    fuel: u64,
) -> Option<Proved> {
    Prover::new(laws, goal, arguments, fuel).finish(Prover::step_to_meeting).0
}

pub enum Evaluated {
    Value(Derivation),
    /// The value depends on this term.
    Blocked(Term),
    Spent,
}

/// Simplifies a term under a case's facts, and says how much work that was.
pub fn evaluate(laws: Laws<'_>, term: &Term, hints: &[Step], fuel: u64) -> (Evaluated, u64) {
    let solver = || laws.facts.map_or(0, Facts::work);
    let (fuel, mut charged) = (fuel.min(Limits::CASE_SIDE_FUEL), solver());
    let mut strategy = Strategy::new(laws, fuel);
    (strategy.impatient, strategy.hints) = (true, hints);
    let (mut cursor, mut steps) = (Cursor::new(&strategy, term.clone()), Vec::new());
    while let Some(step) = cursor.step() {
        strategy.spend(step.path.len() as u64 / 8 + SOLVER_WEIGHT * (solver() - charged));
        charged = solver();
        steps.push(step);
    }
    let evaluated = match strategy.blocker() {
        Some(blocker) => Evaluated::Blocked(blocker),
        None if strategy.is_spent() => Evaluated::Spent,
        None => Evaluated::Value(Derivation { start: term.clone(), steps, end: cursor.term() }),
    };
    (evaluated, 10 + fuel - strategy.fuel() + SOLVER_WEIGHT * (solver() - charged))
}

pub enum Progress {
    /// A case was closed, or split.
    Advanced,
    /// In this case the two sides have these values, which were not shown to be equal.
    Apart(Box<Branch>, [Term; 2]),
    /// A case was given up.
    Undecided,
    /// No case is open.
    Finished,
}

/// A case that is still to be worked on.
struct Open {
    /// Its place among the prover's nodes.
    node: usize,
    branch: Branch,
    /// The first side's derivation, where the case that this one came from got that far.
    first: Option<Derivation>,
    hints: [Vec<Step>; 2],
}

enum Node {
    Open,
    Proved(Theorem),
    /// With the place of its first premise. The others follow that.
    Inferred(Inference, usize),
}

pub struct Prover {
    pub(crate) equalities: Equalities,
    nodes: Vec<Node>,
    open: VecDeque<Open>,
    closed: usize,
    given_up: usize,
    pub fuel: u64,
}

impl Prover {
    /// If the goal's sides are functions, they are compared on arguments in this range.
    pub fn new(laws: Laws<'_>, goal: &Goal, arguments: Range, fuel: u64) -> Self {
        let root =
            Open { node: 0, branch: Branch::root(goal), first: None, hints: Default::default() };
        let (equalities, nodes) = (Equalities::new(laws), vec![Node::Open]);
        let mut prover =
            Self { equalities, nodes, open: VecDeque::new(), closed: 0, given_up: 0, fuel };
        let names = argument_names(goal).filter(|names| !names.is_empty());
        match names.and_then(|names| Inference::extensionality(goal, &names, arguments).ok()) {
            Some(inference) => prover.infer(root, inference),
            None => prover.open.push_back(root),
        }
        prover
    }

    pub fn closed(&self) -> usize {
        self.closed
    }

    pub fn unfinished(&self) -> usize {
        self.open.len() + self.given_up
    }

    /// The theorem, if every case is closed.
    pub fn proved(mut self) -> Option<Proved> {
        Some(Proved { theorem: self.theorem(0)?, lemmas: self.equalities.into_found() })
    }

    fn theorem(&mut self, node: usize) -> Option<Theorem> {
        match std::mem::replace(&mut self.nodes[node], Node::Open) {
            Node::Open => None,
            Node::Proved(theorem) => Some(theorem),
            Node::Inferred(inference, first) => {
                let premises = (first..first + inference.premises().len())
                    .map(|node| deep(|| self.theorem(node)));
                inference.conclude(premises.collect::<Option<_>>()?).ok()
            }
        }
    }

    /// Works until a case fails or all are closed. Also says how much fuel is left.
    pub(crate) fn finish(mut self, step: fn(&mut Self) -> Progress) -> (Option<Proved>, u64) {
        while matches!(step(&mut self), Progress::Advanced) {}
        let fuel = self.fuel;
        (self.proved(), fuel)
    }

    fn laws<'a>(&'a self, facts: &'a Facts) -> Laws<'a> {
        let definition = facts.definition();
        let is_first = definition.is(&self.equalities.definition);
        let proved = if is_first { &self.equalities.lemmas } else { definition.proved_lemmas() };
        Laws { definition, proved, facts: Some(facts) }
    }

    pub fn spend(&mut self, work: u64) {
        self.fuel = self.fuel.saturating_sub(work);
    }

    fn next(&mut self) -> Option<Open> {
        if self.fuel > 0 { self.open.pop_front() } else { None }
    }

    /// Works on the next open case: simplifies both sides to values, and compares those.
    pub fn step(&mut self) -> Progress {
        let Some(mut case) = self.next() else { return Progress::Finished };
        let goal = case.branch.goal.clone();
        let second =
            goal.second.as_ref().map_or(goal.facts.clone(), |second| goal.facts.within(second));
        let sides = [(&goal.facts, &goal.left), (&second, &goal.right)];
        let mut derivations = Vec::from_iter(case.first.take());
        for (side, (facts, term)) in sides.into_iter().enumerate().skip(derivations.len()) {
            let (evaluated, work) = evaluate(self.laws(facts), term, &case.hints[side], self.fuel);
            self.spend(work);
            match evaluated {
                Evaluated::Value(mut derivation) => {
                    // A name such as `errorAnswer` means something only in its own definition.
                    if let (Op::Helper(name), Some(_)) = (derivation.end.op(), &goal.second) {
                        derivation.apply(self.laws(facts), Law::Helper(name.clone()), &[]);
                    }
                    derivations.push(derivation);
                }
                Evaluated::Blocked(blocker) => {
                    return self.unblock(Open { first: derivations.pop(), ..case }, side, &blocker);
                }
                Evaluated::Spent => return self.give_up(),
            }
        }
        match <[Derivation; 2]>::try_from(derivations) {
            Ok(derivations) => self.compare(case, derivations, &second),
            Err(_) => self.give_up(),
        }
    }

    fn compare(
        &mut self,
        case: Open,
        [mut left, right]: [Derivation; 2],
        second: &Facts,
    ) -> Progress {
        let goal = &case.branch.goal;
        let (values, solved) = ([left.end.clone(), right.end.clone()], goal.facts.work());
        let met = self.equalities.reconcile(
            &mut left,
            &mut Path::new(),
            &right.end,
            &goal.facts,
            &mut self.fuel,
        );
        let impossible = if met { None } else { Theorem::by_arithmetic_contradiction(goal).ok() };
        self.spend(
            SOLVER_WEIGHT * (goal.facts.work() - solved)
                + (left.steps.len() + right.steps.len()) as u64,
        );
        if met || impossible.is_some() {
            let theorem = impossible.or_else(|| self.joined(goal, left, right, second));
            return self.close(case.node, theorem);
        }
        let is_stuck =
            |value: &Term| value.as_injected().is_none() && value.is_open() && !value.is_literal();
        if let Some(side) = values.iter().position(is_stuck) {
            return self.unblock(case, side, &values[side]);
        }
        if let Some(split) = undecided_part(&goal.facts, &values[0], &values[1]) {
            return self.split(case, split);
        }
        self.given_up += 1;
        Progress::Apart(case.branch.into(), values)
    }

    fn joined(
        &self,
        goal: &Goal,
        left: Derivation,
        right: Derivation,
        second: &Facts,
    ) -> Option<Theorem> {
        let (laws, mut left, right) = (self.laws(&goal.facts), outlined(left), outlined(right));
        if goal.second.is_some() {
            let right = Theorem::by_rewriting(self.laws(second), right).ok()?;
            return Theorem::across(&Theorem::by_rewriting(laws, left).ok()?, &right).ok();
        }
        left.extend(&[], right.reverse())?;
        Theorem::by_rewriting(laws, left).ok()
    }

    fn step_to_meeting(&mut self) -> Progress {
        let Some(case) = self.next() else { return Progress::Finished };
        let (goal, fuel) = (&case.branch.goal, Limits::CASE_SIDE_FUEL / 10);
        let strategy = Strategy::new(self.laws(&goal.facts), fuel);
        let theorem = match connect(&strategy, &goal.left, &goal.right, 30) {
            Connection::Met(derivation) => {
                Theorem::by_rewriting(strategy.laws, outlined(derivation)).ok()
            }
            Connection::Apart(..) => None,
        };
        let (work, blocker) = (100 + fuel - strategy.fuel(), strategy.blocker());
        self.spend(work);
        match blocker {
            Some(blocker) if theorem.is_none() => self.unblock(case, 0, &blocker),
            _ => self.close(case.node, theorem),
        }
    }

    fn give_up(&mut self) -> Progress {
        self.given_up += 1;
        Progress::Undecided
    }

    fn close(&mut self, node: usize, theorem: Option<Theorem>) -> Progress {
        let Some(theorem) = theorem else { return self.give_up() };
        self.closed += usize::from(theorem.derivation().is_some());
        self.nodes[node] = Node::Proved(theorem);
        Progress::Advanced
    }

    fn unblock(&mut self, mut case: Open, side: usize, blocker: &Term) -> Progress {
        // An unknown function gives equal results on equal arguments.
        let facts = case.branch.goal.facts.clone();
        for (known, _) in facts.equations() {
            let mut hint = Derivation::new(blocker.clone());
            if known != blocker
                && known.spine().0 == blocker.spine().0
                && case.hints[side].len() < Limits::PROOF_SPLITS
                && self.equalities.reconcile(
                    &mut hint,
                    &mut Path::new(),
                    known,
                    &facts,
                    &mut self.fuel,
                )
            {
                case.hints[side].push(hint.gathered(Law::Several));
                self.open.push_front(case);
                return Progress::Advanced;
            }
        }
        match split_for(&facts, blocker) {
            Some(split) => self.split(case, split),
            None => self.give_up(),
        }
    }

    fn split(&mut self, mut case: Open, split: Split) -> Progress {
        case.first.take_if(|_| !matches!(split, Split::Test(_)));
        match Inference::cases(&case.branch.goal, split) {
            Ok(inference) if case.branch.depth < Limits::PROOF_SPLITS => {
                self.infer(case, inference)
            }
            _ => return self.give_up(),
        }
        Progress::Advanced
    }

    fn infer(&mut self, case: Open, inference: Inference) {
        let first_premise = self.nodes.len();
        for branch in case.branch.after(inference.rule(), inference.premises()) {
            let (node, first) = (self.nodes.len(), case.first.clone());
            self.open.push_back(Open { node, branch, first, hints: Default::default() });
            self.nodes.push(Node::Open);
        }
        self.nodes[case.node] = Node::Inferred(inference, first_premise);
    }
}
