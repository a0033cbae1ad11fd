//! The search for a verdict: small inputs; then a proof, whose failing cases say where to look for a
//! counterexample; and last, whole programs at random.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{Derivation, Goal, Theorem};
use lockstep_languages::stacks::Distinction;
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_syntax::Phrase;
use lockstep_tactics::{Branch, Progress, Proved, Prover, Theory, prove_without_cases};

use super::generate::Generator;
use super::refutation::{Refutation, refute};
use super::subject::{Subject, metavariables};
use super::trials::{self, Trial};

/// How deep sequences within sequences are told apart, and how many pairs of them at each level.
const MAX_NESTING: usize = 8;
const MAX_INNER: usize = 3;

pub(super) enum Finding {
    /// A theorem for each valuation function.
    Equal(Vec<Proved>),
    Different(Box<Refutation>),
    Unknown(Attempt),
}

/// What was tried, where there is no verdict.
#[derive(Clone, Copy, Default)]
pub(super) struct Attempt {
    pub inputs: usize,
    pub settled: usize,
    pub unsettled: usize,
    pub out_of_fuel: bool,
}

enum Stage {
    /// The trials are in reverse order.
    Guessing(Vec<Trial>),
    Proving(Box<Prover>),
    /// With the number of the next random trial.
    Searching(usize),
}

pub(super) struct Inquiry {
    pub subjects: [Subject; 2],
    stage: Stage,
    generator: Generator,
    /// The pairs of meanings that are still to be proved equal, in reverse order.
    claims: Vec<(Term, Term)>,
    proved: Vec<Proved>,
    attempt: Attempt,
    fuel: u64,
    /// A difference that needs a loop, kept in case there is no plainer one, and how many cases had only such.
    by_bottom: Option<Refutation>,
    bottom_cases: usize,
    inner: Inner,
}

/// Tells apart sequences on the stack, which are compared by meaning.
struct Inner {
    nesting: usize,
    fuel: u64,
    known: Vec<(Phrase, Phrase, Option<Distinction>)>,
}

pub(super) fn share_a_definition([a, b]: &[Subject; 2]) -> bool {
    a.definition.text() == b.definition.text()
}

pub(super) fn are_the_same(subjects: &[Subject; 2]) -> bool {
    share_a_definition(subjects) && subjects[0].phrase == subjects[1].phrase
}

impl Inquiry {
    pub fn new(subjects: [Subject; 2], fuel: u64) -> Self {
        let mut guesses =
            if are_the_same(&subjects) { Vec::new() } else { trials::small(&subjects) };
        let mut generator = trials::generator(&subjects);
        // The small inputs suit the built-in languages. Any other gets some at random before a proof is tried.
        if !guesses.is_empty()
            && subjects[0].definition.builtin_name().is_none()
            && !subjects[0].is_program()
        {
            guesses.extend(
                (0..Limits::RANDOM_TRIALS / 20)
                    .filter_map(|index| trials::random(&subjects, &mut generator, index)),
            );
        }
        guesses.reverse();
        Self {
            stage: Stage::Guessing(guesses),
            generator,
            claims: subjects[0].meanings().into_iter().zip(subjects[1].meanings()).rev().collect(),
            subjects,
            proved: Vec::new(),
            attempt: Attempt::default(),
            fuel,
            by_bottom: None,
            bottom_cases: 0,
            inner: Inner { nesting: 0, fuel: fuel / 8, known: Vec::new() },
        }
    }

    /// Does one run or one case. Also says how much work that was.
    pub fn step(&mut self) -> (Option<Finding>, u64) {
        let run = 50 + self.subjects.iter().map(|subject| subject.phrase.size()).sum::<u64>() / 8;
        match std::mem::replace(&mut self.stage, Stage::Searching(0)) {
            Stage::Guessing(mut guesses) => {
                let Some(trial) = guesses.pop() else { return (self.next_claim(), 2_000) };
                self.stage = Stage::Guessing(guesses);
                let steps = if trial.context.is_some() {
                    Limits::RANDOM_TRIAL_STEPS
                } else {
                    Limits::GUESSED_INPUT_STEPS
                };
                let refutation = self.refute(&trial, steps);
                (refutation.map(|refutation| self.different(refutation)), run)
            }
            Stage::Proving(prover) => self.prove(prover),
            Stage::Searching(index) => (self.search(index), run),
        }
    }

    /// Starts on the next valuation function, unless every one has its theorem.
    fn next_claim(&mut self) -> Option<Finding> {
        let [first, second] = &self.subjects;
        let definition = &first.definition;
        while let Some((left, right)) = self.claims.pop() {
            let other = (!share_a_definition(&self.subjects)).then(|| second.definition.clone());
            let goal = Goal { second: other, ..Goal::new(definition.facts(), left, right) };
            if let Some(theorem) = self.without_cases(&goal) {
                self.proved.push(theorem.into());
                continue;
            }
            self.stage = Stage::Proving(
                Prover::new(definition.laws(), &goal, first.arguments(), self.fuel).into(),
            );
            return None;
        }
        (!self.proved.is_empty()).then(|| Finding::Equal(std::mem::take(&mut self.proved)))
    }

    fn without_cases(&self, goal: &Goal) -> Option<Theorem> {
        let ([first, second], definition) = (&self.subjects, goal.facts.definition());
        if are_the_same(&self.subjects) {
            return Theorem::by_rewriting(definition.laws(), Derivation::new(goal.left.clone()))
                .ok();
        }
        if let Some(language) = lockstep_languages::of(definition).filter(|_| !first.is_program()) {
            return language.prove_in_style(
                definition,
                [&first.phrase, &second.phrase],
                [&goal.left, &goal.right],
            );
        }
        // Cases never come to the end of a loop, but a lemma or one unrolling may.
        let mut parts = definition.clauses().iter().flat_map(|clause| clause.body.parts());
        let has_loops = parts.any(|part| matches!(part.op(), Op::Primitive(Primitive::Fix)));
        (has_loops && goal.second.is_none())
            .then(|| prove_without_cases(definition.laws(), goal, Limits::RULE_INSTANCE_FUEL))?
    }

    fn prove(&mut self, mut prover: Box<Prover>) -> (Option<Finding>, u64) {
        let finding = match prover.step() {
            Progress::Finished => return (self.conclude(*prover), 0),
            Progress::Apart(branch, values) => self.look_in(&mut prover, &branch, &values),
            Progress::Advanced | Progress::Undecided => None,
        };
        let work = self.fuel - prover.fuel;
        (self.fuel, self.stage) = (prover.fuel, Stage::Proving(prover));
        (finding, work)
    }

    /// Looks for a counterexample in a case that the proof could not close.
    fn look_in(
        &mut self,
        prover: &mut Prover,
        branch: &Branch,
        values: &[Term; 2],
    ) -> Option<Finding> {
        let (trials, work) = super::model::solved(&self.subjects, branch, values);
        prover.spend(500 + 2 * work);
        let refutation =
            trials.iter().find_map(|trial| self.refute(trial, Limits::SOLVED_INPUT_STEPS));
        if branch.goal.facts.equations().iter().any(|(_, value)| matches!(value.op(), Op::Bottom)) {
            self.bottom_cases += 1;
            self.by_bottom = self.by_bottom.take().or(refutation);
            return None;
        }
        refutation.map(|refutation| self.different(refutation))
    }

    fn conclude(&mut self, prover: Prover) -> Option<Finding> {
        self.attempt.settled += prover.closed();
        (self.attempt.unsettled, self.attempt.out_of_fuel) =
            (prover.unfinished().max(1), prover.fuel == 0);
        if let Some(refutation) = self.by_bottom.take() {
            let only_by_bottom =
                prover.unfinished() == self.bottom_cases && !self.has_metavariables();
            return Some(self.different(Refutation { only_by_bottom, ..refutation }));
        }
        self.proved.push(prover.proved()?);
        self.next_claim()
    }

    fn has_metavariables(&self) -> bool {
        !metavariables(&self.subjects).is_empty()
    }

    fn search(&mut self, index: usize) -> Option<Finding> {
        // Programs have no context to vary, and the proof has been through every stack of a built-in language.
        let subject = &self.subjects[0];
        let is_covered = subject.is_program()
            || subject.stacks().is_some() && subject.definition.builtin_name().is_some();
        if index == Limits::RANDOM_TRIALS
            || self.inner.nesting > 0
            || is_covered && !self.has_metavariables()
        {
            return Some(Finding::Unknown(self.attempt));
        }
        self.stage = Stage::Searching(index + 1);
        let trial = trials::random(&self.subjects, &mut self.generator, index)?;
        let refutation = self.refute(&trial, Limits::RANDOM_TRIAL_STEPS)?;
        Some(self.different(refutation))
    }

    /// Makes the phrases for the metavariables, and any context that was guessed, as small as it can.
    fn different(&mut self, mut refutation: Refutation) -> Finding {
        let mut runs = 0..Limits::SHRINKING_RUNS;
        loop {
            let simpler = trials::simpler(&self.subjects, &self.generator, &refutation.trial);
            let mut affordable = simpler.iter().zip(runs.by_ref());
            match affordable.find_map(|(trial, _)| self.refute(trial, Limits::RANDOM_TRIAL_STEPS)) {
                Some(smaller) => refutation = smaller,
                None => return Finding::Different(refutation.into()),
            }
        }
    }

    fn refute(&mut self, trial: &Trial, max_steps: u64) -> Option<Refutation> {
        self.attempt.inputs += 1;
        let (subject, inner) = (&self.subjects[0], &mut self.inner);
        refute(&self.subjects, &mut self.generator, trial, max_steps, &mut |a, b| {
            inner.tell_apart(subject, a, b)
        })
    }
}

impl Inner {
    fn tell_apart(&mut self, like: &Subject, left: &Phrase, right: &Phrase) -> Option<Distinction> {
        if let Some((.., known)) = self.known.iter().find(|(a, b, _)| a == left && b == right) {
            return known.clone();
        }
        let subject = |sequence: &Phrase| {
            let commands = Phrase::sequence(sequence.items()?.clone());
            commands.is_in(like.sort).then(|| like.with(commands))
        };
        if self.nesting == MAX_NESTING || self.known.len() == MAX_INNER {
            return None;
        }
        let mut inquiry = Inquiry::new([subject(left)?, subject(right)?], self.fuel);
        inquiry.inner.nesting = self.nesting + 1;
        let distinction =
            match deep(|| std::iter::repeat_with(|| inquiry.step().0).flatten().next())? {
                Finding::Different(refutation) => refutation.stack.zip(refutation.observer),
                _ => None,
            };
        self.known.push((left.clone(), right.clone(), distinction.clone()));
        distinction
    }
}
