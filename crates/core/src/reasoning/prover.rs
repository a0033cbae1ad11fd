//! Proves two terms equal case by case. A case is closed only by derivations that the checker has replayed.

use std::collections::VecDeque;

use lockstep_base::Limits;
use lockstep_base::notation::Formula;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Path, Substitution, Term};

use super::written::{Chain, heading, outlined};
use crate::proof::{
    Connection, Cursor, Derivation, Facts, Goal, Law, Laws, Split, Step, Strategy, Theorem,
    Theorems, check, connect,
};

/// A unit of the solver's work takes about as long as this many of the rewriter's moves.
const SOLVER_WEIGHT: u64 = 2;

pub(super) enum Evaluated {
    Value(Derivation),
    /// The value depends on this term.
    Blocked(Term),
    Spent,
}

/// Simplifies a term under a case's facts, and says how much work that was.
pub(super) fn evaluate(laws: Laws<'_>, term: &Term, hints: &[Step], fuel: u64) -> (Evaluated, u64) {
    let solver = || laws.facts.map_or(0, |facts| facts.work.get());
    let (fuel, solved) = (fuel.min(Limits::CASE_SIDE_FUEL), solver());
    let mut strategy = Strategy::new(laws, fuel);
    (strategy.impatient, strategy.hints) = (true, hints);
    let (mut cursor, mut steps) = (Cursor::new(&strategy, term.clone()), Vec::new());
    let mut charged = solved;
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

pub(super) enum Progress {
    /// A case was closed, or split.
    Advanced,
    /// In this case the two sides have these values, which were not shown to be equal.
    Apart(Box<Goal>, [Term; 2]),
    /// A case was given up.
    Undecided,
    /// No case is open.
    Finished,
}

struct Open {
    goal: Goal,
    /// The first side's derivation, where the case that this one came from got that far.
    first: Option<Derivation>,
    hints: [Vec<Step>; 2],
}

impl From<Goal> for Open {
    fn from(goal: Goal) -> Self {
        Self { goal, first: None, hints: Default::default() }
    }
}

pub(super) struct Prover {
    /// The definition of each side. Only answers are compared across two different ones.
    definitions: [Definition; 2],
    shared: bool,
    theorems: [Vec<Theorem>; 2],
    open: VecDeque<Open>,
    closed: Vec<(Vec<u16>, Chain)>,
    /// The proofs that transforms on the stack are equal, and the pairs for which none was found.
    auxiliary: Vec<Chain>,
    unequal: Vec<(Term, Term)>,
    /// What the next of those proofs is called.
    label: String,
    pub given_up: usize,
    pub fuel: u64,
}

impl Prover {
    pub fn new(first: &Definition, second: Option<&Definition>, goal: Goal, fuel: u64) -> Self {
        let definitions = [first.clone(), second.unwrap_or(first).clone()];
        Self {
            theorems: definitions.each_ref().map(|definition| definition.theorems().to_vec()),
            definitions,
            shared: second.is_none(),
            open: [goal.into()].into(),
            closed: Vec::new(),
            auxiliary: Vec::new(),
            unequal: Vec::new(),
            label: String::new(),
            given_up: 0,
            fuel,
        }
    }

    pub fn closed(&self) -> usize {
        self.closed.len()
    }

    pub fn unfinished(&self) -> usize {
        self.open.len() + self.given_up
    }

    /// The proof, if every case is closed.
    pub fn chains(mut self) -> Option<Vec<Chain>> {
        let complete = self.unfinished() == 0;
        self.closed.sort_by(|a, b| a.0.cmp(&b.0));
        complete.then(|| {
            self.closed.into_iter().map(|(_, chain)| chain).chain(self.auxiliary).collect()
        })
    }

    fn laws<'a>(&'a self, side: usize, facts: &'a Facts) -> Laws<'a> {
        let theorems = &self.theorems[if self.shared { 0 } else { side }];
        Laws { definition: &self.definitions[side], theorems, facts: Some(facts) }
    }

    fn spend(&mut self, work: u64) {
        self.fuel = self.fuel.saturating_sub(work);
    }

    /// Works on the next open case: simplifies both sides to values, and compares those.
    pub fn step(&mut self) -> Progress {
        let Some(mut case) = (self.fuel > 0).then(|| self.open.pop_front()).flatten() else {
            return Progress::Finished;
        };
        let mut derivations = Vec::from_iter(case.first.take());
        for side in derivations.len()..2 {
            let (evaluated, work) = evaluate(
                self.laws(side, &case.goal.facts),
                &case.goal.sides[side],
                &case.hints[side],
                self.fuel,
            );
            self.spend(work);
            match evaluated {
                Evaluated::Value(derivation) => derivations.push(derivation),
                Evaluated::Blocked(blocker) => {
                    return self.unblock(Open { first: derivations.pop(), ..case }, side, &blocker);
                }
                Evaluated::Spent => return self.give_up(),
            }
        }
        let Ok([mut left, mut right]) = <[Derivation; 2]>::try_from(derivations) else {
            return self.give_up();
        };
        let (facts, solved) = (&case.goal.facts, case.goal.facts.work.get());
        // A name such as `errorAnswer` means something only in its own definition.
        for (side, derivation) in
            [&mut left, &mut right].into_iter().enumerate().filter(|_| !self.shared)
        {
            if let Op::Helper(name) = derivation.end.op() {
                derivation.apply(self.laws(side, facts), Law::Helper(name.clone()), &[]);
            }
        }
        let values = [left.end.clone(), right.end.clone()];
        let met = self.reconcile(&mut left, &mut Path::new(), &right.end, facts);
        let impossible = !met && facts.are_contradictory();
        self.spend(
            SOLVER_WEIGHT * (facts.work.get() - solved)
                + (left.steps.len() + right.steps.len()) as u64,
        );
        let opaque =
            |value: &Term| value.as_injected().is_none() && value.is_open() && !value.is_literal();
        match values.iter().position(opaque) {
            _ if met => self.close(&case.goal, left, right),
            // Nothing meets the assumptions, so there is nothing to prove.
            _ if impossible => Progress::Advanced,
            Some(side) => self.unblock(case, side, &values[side]),
            None => {
                self.given_up += 1;
                Progress::Apart(case.goal.into(), values)
            }
        }
    }

    /// The same, for sides that have no values: it simplifies them until they meet.
    pub fn step_to_meeting(&mut self) -> Progress {
        let Some(case) = (self.fuel > 0).then(|| self.open.pop_front()).flatten() else {
            return Progress::Finished;
        };
        let strategy = Strategy::new(self.laws(0, &case.goal.facts), Limits::CASE_SIDE_FUEL / 10);
        let connection = connect(&strategy, &case.goal.sides[0], &case.goal.sides[1], 30);
        let (work, blocker) =
            (100 + Limits::CASE_SIDE_FUEL / 10 - strategy.fuel(), strategy.blocker());
        self.spend(work);
        match (connection, blocker) {
            (Connection::Met(derivation), _) => {
                self.close(&case.goal, derivation, Derivation::new(case.goal.sides[1].clone()))
            }
            (Connection::Apart(..), Some(blocker)) => self.unblock(case, 0, &blocker),
            (Connection::Apart(..), None) => self.give_up(),
        }
    }

    /// Works until a case fails or all are closed.
    pub fn prove(mut self, step: fn(&mut Self) -> Progress) -> (Option<Vec<Chain>>, u64) {
        while matches!(step(&mut self), Progress::Advanced) {}
        let fuel = self.fuel;
        (self.chains(), fuel)
    }

    fn give_up(&mut self) -> Progress {
        self.given_up += 1;
        Progress::Undecided
    }

    fn close(&mut self, goal: &Goal, left: Derivation, right: Derivation) -> Progress {
        let [left, right] = [outlined(left), outlined(right)];
        let holds = |side: usize, half: &Derivation| {
            half.start == goal.sides[side] && check(self.laws(side, &goal.facts), half)
        };
        if !(left.end == right.end && holds(0, &left) && holds(1, &right)) {
            return self.give_up();
        }
        let mut whole = left;
        whole.extend(&[], right.reverse());
        self.closed.push((goal.case_path.clone(), Chain::new(heading(goal), whole)));
        Progress::Advanced
    }

    fn unblock(&mut self, mut case: Open, side: usize, blocker: &Term) -> Progress {
        // An unknown transform on an equal stack gives an equal result.
        let facts = case.goal.facts.clone();
        for (known, _) in facts
            .equations
            .iter()
            .filter(|(known, _)| known != blocker && known.spine().0 == blocker.spine().0)
        {
            let mut hint = Derivation::new(blocker.clone());
            if case.hints[side].len() < Limits::PROOF_SPLITS
                && self.reconcile(&mut hint, &mut Path::new(), known, &facts)
            {
                case.hints[side].push(hint.gathered(Law::Several));
                self.open.push_front(case);
                return Progress::Advanced;
            }
        }
        let definition = &self.definitions[side];
        let split = case
            .goal
            .split_for(definition, blocker)
            .filter(|_| case.goal.case_path.len() < Limits::PROOF_SPLITS);
        let Some((split, cases)) =
            split.and_then(|split| case.goal.cases(definition, &split).map(|cases| (split, cases)))
        else {
            return self.give_up();
        };
        let first = case.first.filter(|_| matches!(split, Split::Test(_)));
        self.open.extend(
            cases.into_iter().map(|(_, goal)| Open { first: first.clone(), ..goal.into() }),
        );
        Progress::Advanced
    }

    /// Rewrites the part of a value at `path` into `target`: by algebra, and by proving transforms equal.
    pub fn reconcile(
        &mut self,
        chain: &mut Derivation,
        path: &mut Path,
        target: &Term,
        facts: &Facts,
    ) -> bool {
        let Some(own) = chain.end.at(path).filter(|_| path.len() < 200).cloned() else {
            return false;
        };
        let mut by = |step: Step| chain.push(step.under(path)).is_some();
        let named = |term: &Term| match term.op() {
            Op::Helper(name) => self.definitions[0]
                .helper(name)
                .map(|helper| (Law::Helper(name.clone()), helper.body.clone())),
            _ => None,
        };
        let is_arithmetic = |term: &Term| {
            term.as_integer().is_some()
                || term.as_primitive().is_some_and(|(own, _)| own.is_marked())
        };
        match (own.op(), target.op()) {
            _ if own == *target => true,
            _ if is_arithmetic(&own)
                || is_arithmetic(target)
                || own.children().is_empty() && facts.is_defined(&own) =>
            {
                facts.equal(&own, target) && by(Step::by(Law::Algebra, own, target.clone()))
            }
            _ if let Some((law, _)) = named(&own).filter(|(_, body)| body == target) => {
                by(Step::by(law, own, target.clone()))
            }
            _ if let Some((law, _)) = named(target).filter(|(_, body)| *body == own) => {
                by(Step::by(law, target.clone(), own).reverse())
            }
            (Op::Valuation(f, _), Op::Valuation(g, _))
                if f == g && self.shared && !own.is_open() && !target.is_open() =>
            {
                self.equal_transforms(&own, target)
                    .is_some_and(|law| by(Step::by(law, own, target.clone())))
            }
            (op, other)
                if op.same(other)
                    && own.children().len() == target.children().len()
                    && !own.children().is_empty() =>
            {
                let head_differs =
                    matches!(op, Op::Apply) && own.children()[0] != target.children()[0];
                !head_differs
                    && target.children().iter().enumerate().all(|(index, part)| {
                        path.push(index as u32);
                        let reconciled = self.reconcile(chain, path, part, facts);
                        path.pop();
                        reconciled
                    })
            }
            _ => false,
        }
    }

    /// Proves, as a theorem of its own, that two sequences on the stack have the same meaning.
    fn equal_transforms(&mut self, left: &Term, right: &Term) -> Option<Law> {
        if let Some(known) =
            self.theorems[0].iter().find(|theorem| theorem.left == *left && theorem.right == *right)
        {
            return Some(Law::Theorem(known.name.clone()));
        }
        if self.unequal.iter().any(|(a, b)| a == left && b == right) || self.label.len() > 40 {
            return None;
        }
        let definition = self.definitions[0].clone();
        let label =
            format!("{}{}", self.label, self.theorems[0].len() - definition.theorems().len() + 1);
        let goal = extensional(&definition, [left, right])?;
        let prover = Self {
            label: format!("{label}."),
            ..Self::new(&definition, None, goal, self.fuel / 2)
        };
        let (chains, left_over) = lockstep_base::budget::deep(|| prover.prove(Self::step));
        self.spend(self.fuel / 2 - left_over);
        let Some(chains) = chains else {
            self.unequal.push((left.clone(), right.clone()));
            return None;
        };
        let name = format!("equality {label}");
        self.auxiliary.extend(chains.into_iter().map(|mut chain| {
            if !chain.heading.to_string().starts_with("equality") {
                chain.heading = Formula::build(|heading| {
                    _ = heading
                        .words(&name)
                        .words(if chain.heading.is_empty() { "" } else { ", " })
                        .append(&chain.heading)
                });
            }
            chain
        }));
        self.theorems[0].push(Theorem::proved(&name, left.clone(), right.clone()));
        Some(Law::Theorem(name.into()))
    }
}

/// Two meanings applied to variables: they are equal if they agree on all arguments.
pub(super) fn extensional<const N: usize>(
    definition: &Definition,
    meanings: [&Term; N],
) -> Option<Goal> {
    let signature = definition.signature();
    let Op::Valuation(function, _) = meanings.first()?.op() else { return None };
    let mut arguments: Vec<Term> = Vec::new();
    for domain in signature.uncurry(&signature.valuation(function)?.meaning).0 {
        let (item, star) = match domain {
            lockstep_meta::metalanguage::Type::Sequence(item) => (&**item, "*"),
            _ => (domain, ""),
        };
        let letter = signature.letter(item).unwrap_or(if star.is_empty() { "x" } else { "i" });
        arguments.push(Term::free(&format!("{letter}{}{star}", "'".repeat(arguments.len()))));
    }
    Some(Goal::new(
        meanings.map(|meaning| meaning.clone().apply(arguments.iter().cloned())).into(),
        Facts::new(definition),
    ))
}

impl Theorem {
    /// The caller has proved it.
    pub(super) fn proved(name: &str, left: Term, right: Term) -> Self {
        Self {
            name: name.into(),
            left,
            right,
            fixed: Substitution::default(),
            conditions: Vec::new(),
            cases: Vec::new(),
        }
    }
}
