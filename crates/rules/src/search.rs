//! The complete search: resolution with tables.
//!
//! Each goal, up to the names of its unknowns, has one table of answers. A rule that needs a premise waits at
//! the premise's table, and is resumed with every answer that arrives there. So a premise is derived once
//! however many rules share it, a rule that asks for its own conclusion does not loop, and an empty agenda means
//! that there is nothing more to derive. Every task gets its turn, so a derivation that exists is found.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use lockstep_syntax::Phrase;

use crate::compile::Compiled;
use crate::constraint::Constraint;
use crate::derivation::{Derivation, Standing, Unmet};
use crate::solver::Solver;
use crate::unknowns::{Renaming, could_unify, identical, is_blank};
use crate::work::Work;
use crate::{Engine, Ways};

/// What a table, and an answer, cost in units of work. They take far more memory than a rule that is only tried.
const TABLE_WORK: u64 = 24;
const ATTEMPT_WORK: u64 = 8;

/// A rule on its way to a conclusion. Its metavariables are the solver's first unknowns.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub rule: Rc<Compiled>,
    /// The table of the goal that it is for.
    pub table: usize,
    pub solver: Solver,
    pub derived: Vec<Option<Derivation>>,
}

/// An attempt that needs a premise.
pub(crate) struct Waiting {
    pub attempt: Attempt,
    pub premise: usize,
}

/// An instance of a goal. Its unknowns are numbered from 0.
#[derive(Clone)]
pub(crate) struct Answer {
    pub derivation: Derivation,
    /// The side conditions that still wait for those unknowns.
    pub provided: Vec<Constraint>,
}

pub(crate) struct Table {
    pub goal: Phrase,
    pub answers: Vec<Answer>,
    pub waiting: Vec<Waiting>,
    /// The attempt that got furthest before a side condition failed.
    pub failed: Option<Box<(Attempt, Unmet)>>,
    /// Whether an answer as general as the goal has made all others needless.
    complete: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// Try the rules on a new goal.
    Expand {
        table: usize,
    },
    Resume {
        table: usize,
        waiting: usize,
        answer: usize,
    },
}

pub(crate) struct Search {
    pub engine: Engine,
    pub work: Rc<Work>,
    ways: Ways,
    /// The first is the question's. Its goal is the question's conclusion, and only the question answers it.
    pub tables: Vec<Table>,
    tables_by_hash: HashMap<u64, Vec<usize>>,
    /// The positions of a table's answers that have one hash.
    answers_by_hash: HashMap<(usize, u64), Vec<usize>>,
    /// Each task after the round that it is due in and a serial number.
    agenda: BinaryHeap<Reverse<(u64, u64, Task)>>,
    round: u64,
    serial: u64,
}

impl Attempt {
    pub fn progress(&self) -> usize {
        self.derived.iter().flatten().count()
    }

    pub fn values(&self) -> Vec<Phrase> {
        self.rule.unknowns.iter().map(|unknown| self.solver.resolve(unknown)).collect()
    }

    /// The premise to derive next: the first that is not a shot in the dark, or else the first.
    fn next_premise(&self) -> Option<(usize, Phrase)> {
        let mut first = None;
        for (index, premise) in self.rule.premises.iter().enumerate() {
            if self.derived[index].is_some() {
                continue;
            }
            let goal = self.solver.resolve(premise);
            if !is_blank(&goal) && !self.solver.will_calculate_part_of(&goal) {
                return Some((index, goal));
            }
            first.get_or_insert((index, goal));
        }
        first
    }
}

impl Table {
    fn new(goal: Phrase) -> Self {
        Self { goal, answers: Vec::new(), waiting: Vec::new(), failed: None, complete: false }
    }
}

impl Search {
    /// A search for the instances of `question` in which its first metavariables have the `given` values.
    pub fn new(
        engine: &Engine,
        question: &Rc<Compiled>,
        given: &[Phrase],
        ways: Ways,
        work: Rc<Work>,
    ) -> Self {
        let mut search = Self {
            engine: engine.clone(),
            work,
            ways,
            tables: vec![Table::new(question.conclusion.clone())],
            tables_by_hash: HashMap::new(),
            answers_by_hash: HashMap::new(),
            agenda: BinaryHeap::new(),
            round: 0,
            serial: 0,
        };
        let mut attempt = search.attempt(question, 0);
        let mut pairs = question.unknowns.iter().zip(given);
        if pairs.all(|(unknown, value)| attempt.solver.unify(unknown, value)) {
            search.proceed(attempt);
        }
        search
    }

    /// The answers to the question so far.
    pub fn answers(&self) -> &[Answer] {
        &self.tables[0].answers
    }

    /// Does one task. Says whether there was one, and budget for it.
    pub fn step(&mut self) -> bool {
        if !self.work.spend(1) {
            return false;
        }
        let Some(Reverse((round, _, task))) = self.agenda.pop() else { return false };
        self.round = round;
        match task {
            Task::Expand { table } => self.expand(table),
            Task::Resume { table, waiting, answer } => self.resume(table, waiting, answer),
        }
        true
    }

    fn schedule(&mut self, delay: usize, task: Task) {
        self.serial += 1;
        self.agenda.push(Reverse((self.round + 1 + delay as u64, self.serial, task)));
    }

    /// A table's later answers wait longer, so that one with endless answers cannot crowd out the rest.
    fn schedule_resumption(&mut self, table: usize, waiting: usize, answer: usize) {
        self.schedule(answer, Task::Resume { table, waiting, answer });
    }

    fn attempt(&self, rule: &Rc<Compiled>, table: usize) -> Attempt {
        let solver = Solver::for_rule(&self.engine, rule, self.work.clone());
        Attempt { rule: rule.clone(), table, solver, derived: vec![None; rule.premises.len()] }
    }

    fn expand(&mut self, table: usize) {
        let (engine, goal) = (self.engine.clone(), self.tables[table].goal.clone());
        for rule in engine.rules_for(&goal) {
            if self.tables[table].complete || !could_unify(&rule.conclusion, &goal) {
                continue;
            }
            let mut attempt = self.attempt(rule, table);
            let renamed = attempt.solver.adopt(&goal, &mut Renaming::default());
            if attempt.solver.unify(&rule.conclusion, &renamed) {
                self.proceed(attempt);
            }
        }
    }

    fn resume(&mut self, table: usize, waiting: usize, answer: usize) {
        let Waiting { attempt, premise } = &self.tables[table].waiting[waiting];
        if self.tables[attempt.table].complete {
            return;
        }
        let (mut attempt, answer) = (attempt.clone(), &self.tables[table].answers[answer]);
        let mut renaming = Renaming::default();
        let judgment = attempt.solver.adopt(answer.derivation.judgment(), &mut renaming);
        for constraint in &answer.provided {
            attempt.solver.adopt_constraint(constraint, &mut renaming);
        }
        attempt.derived[*premise] = Some(answer.derivation.clone());
        if attempt.solver.unify(&attempt.rule.premises[*premise], &judgment) {
            self.proceed(attempt);
        }
    }

    /// Settles the side conditions that can be settled, and goes on in each way that they allow.
    fn proceed(&mut self, attempt: Attempt) {
        self.work.spend(ATTEMPT_WORK);
        let solvers = match attempt.solver.clone().settle() {
            Ok(solvers) => solvers,
            Err(unmet) => return self.record_failure(attempt, unmet),
        };
        let Attempt { rule, table, derived, .. } = attempt;
        for solver in solvers {
            let attempt = Attempt { rule: rule.clone(), table, solver, derived: derived.clone() };
            match attempt.next_premise() {
                Some((premise, goal)) => self.wait(Waiting { attempt, premise }, &goal),
                None => self.conclude(attempt),
            }
        }
    }

    fn record_failure(&mut self, attempt: Attempt, unmet: Unmet) {
        let table = &mut self.tables[attempt.table];
        let is_furthest =
            table.failed.as_ref().is_none_or(|failed| failed.0.progress() < attempt.progress());
        if table.answers.is_empty() && is_furthest {
            table.failed = Some(Box::new((attempt, unmet)));
        }
    }

    fn wait(&mut self, waiting: Waiting, goal: &Phrase) {
        let goal = Renaming::default().apply(self.engine.grammar(), goal);
        if self.work.stopped().is_some() {
            return;
        }
        let table = self.table_for(goal);
        let position = self.tables[table].waiting.len();
        self.tables[table].waiting.reserve_exact(usize::from(position == 0));
        self.tables[table].waiting.push(waiting);
        for answer in 0..self.tables[table].answers.len() {
            self.work.spend(1);
            self.schedule_resumption(table, position, answer);
        }
    }

    fn table_for(&mut self, goal: Phrase) -> usize {
        let alike = self.tables_by_hash.entry(goal.hash()).or_default();
        let is_it = |table: &&usize| identical(&self.tables[**table].goal, &goal, &self.work);
        if let Some(&table) = alike.iter().find(is_it) {
            return table;
        }
        let table = self.tables.len();
        alike.push(table);
        self.tables.push(Table::new(goal));
        self.work.spend(TABLE_WORK);
        self.schedule(0, Task::Expand { table });
        table
    }

    fn conclude(&mut self, attempt: Attempt) {
        let (grammar, mut renaming) = (self.engine.grammar(), Renaming::default());
        let judgment = renaming.apply(grammar, &attempt.solver.resolve(&attempt.rule.conclusion));
        let mut provided = attempt.solver.unsettled();
        for term in provided.iter_mut().flat_map(|constraint| &mut constraint.terms) {
            *term = renaming.apply(grammar, term);
        }
        let values = attempt.values().iter().map(|value| renaming.apply(grammar, value)).collect();
        if self.work.stopped().is_some() {
            return;
        }
        let premises = attempt.derived.into_iter().flatten().collect();
        let derivation =
            Derivation::new(judgment, attempt.rule.index, values, premises, Standing::Derived);
        let answer = Answer { derivation, provided };
        if self.is_new(attempt.table, &answer) {
            self.add_answer(attempt.table, answer);
        }
    }

    fn is_new(&self, table: usize, answer: &Answer) -> bool {
        let judgment = answer.derivation.judgment();
        if self.tables[table].complete {
            return false;
        }
        let Some(alike) = self.answers_by_hash.get(&(table, judgment.hash())) else { return true };
        let is_same = |other: &Derivation| identical(other.judgment(), judgment, &self.work);
        if self.ways == Ways::Every {
            // A derivation that passes through its own conclusion is a detour, not another way.
            return table == 0 || !answer.derivation.nodes().skip(1).any(is_same);
        }
        let mut earlier = alike.iter().map(|&index| &self.tables[table].answers[index]);
        !earlier.any(|earlier| {
            let asks_no_more = earlier.provided.iter().all(|constraint| {
                answer.provided.iter().any(|other| constraint.is_same(other, &self.work))
            });
            asks_no_more && is_same(&earlier.derivation)
        })
    }

    fn add_answer(&mut self, index: usize, answer: Answer) {
        let table = &mut self.tables[index];
        let (position, judgment) = (table.answers.len(), answer.derivation.judgment());
        table.complete = self.ways == Ways::One
            && answer.provided.is_empty()
            && identical(judgment, &table.goal, &self.work);
        self.answers_by_hash.entry((index, judgment.hash())).or_default().push(position);
        table.failed = None;
        table.answers.reserve_exact(usize::from(position == 0));
        table.answers.push(answer);
        for waiting in 0..table.waiting.len() {
            self.work.spend(1);
            self.schedule_resumption(index, waiting, position);
        }
    }
}
