//! The search for a verdict: small inputs, then a proof in the chapter's style, then a proof by cases, whose failures
//! say where to look for a counterexample.

use lockstep_base::Limits;
use lockstep_base::budget::{counted, deep};
use lockstep_base::outcome::Outcome;
use lockstep_kernel::{Derivation, Goal, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Op;
use lockstep_syntax::{Phrase, Sequence};
use lockstep_tactics::{Progress, Prover, Theory};

use super::observer::{self, Distinction};
use super::subject::{Kind, Subject};
use super::trials::{self, Trial};
use super::written::Proof;
use crate::definition::BuiltIn;
use crate::run::{Options, Run, Semantics};

/// How deep sequences within sequences are told apart.
const MAX_NESTING: usize = 8;

/// Two whole programs that were run on the same arguments and ended differently.
pub(super) struct Refutation {
    pub trial: Trial,
    /// For command sequences, the commands that follow them.
    pub observer: Vec<Phrase>,
    pub programs: [Phrase; 2],
    pub arguments: Vec<Phrase>,
    pub outcomes: [Outcome; 2],
    /// Whether the two are equal in every case but those where a transform on the stack gives ⊥.
    pub only_by_bottom: bool,
}

pub(super) enum Finding {
    Equal(Proof),
    Different(Box<Refutation>),
    Unknown(String),
}

pub(super) struct Inquiry {
    pub subjects: [Subject; 2],
    /// In reverse order.
    guesses: Vec<Trial>,
    tried: usize,
    prover: Option<Prover>,
    fuel: u64,
    nesting: usize,
    /// A difference that needs a loop, kept in case there is no plainer one, and how many cases had only such.
    by_bottom: Option<Refutation>,
    bottom_cases: usize,
    inner: Vec<(Phrase, Phrase, Option<Distinction>)>,
}

impl Inquiry {
    pub fn new(subjects: [Subject; 2], fuel: u64) -> Self {
        let mut guesses = if Self::same(&subjects) { Vec::new() } else { trials::small(&subjects) };
        guesses.reverse();
        Self {
            subjects,
            guesses,
            tried: 0,
            prover: None,
            fuel,
            nesting: 0,
            by_bottom: None,
            bottom_cases: 0,
            inner: Vec::new(),
        }
    }

    fn shares_definition([a, b]: &[Subject; 2]) -> bool {
        a.definition.text() == b.definition.text()
    }

    fn same(subjects: &[Subject; 2]) -> bool {
        Self::shares_definition(subjects) && subjects[0].phrase == subjects[1].phrase
    }

    /// Does one run or one case. Also says how much work that was.
    pub fn step(&mut self) -> (Option<Finding>, u64) {
        if let Some(trial) = self.guesses.pop() {
            let work =
                50 + self.subjects.iter().map(|subject| subject.phrase.size()).sum::<u64>() / 8;
            return (
                self.refute(trial, Limits::GUESSED_INPUT_STEPS)
                    .map(|refutation| Finding::Different(refutation.into())),
                work,
            );
        }
        let Some(mut prover) = self.prover.take() else { return (self.begin(), 2_000) };
        let before = prover.fuel;
        let finding = match prover.step() {
            Progress::Finished => return (Some(self.conclude(prover)), 0),
            Progress::Apart(branch, values) => {
                let (trials, work) = trials::solved(&self.subjects, &branch, &values);
                prover.spend(500 + 2 * work);
                let refutation = trials
                    .into_iter()
                    .find_map(|trial| self.refute(trial, Limits::SOLVED_INPUT_STEPS));
                if branch
                    .goal
                    .facts
                    .equations()
                    .iter()
                    .any(|(_, value)| matches!(value.op(), Op::Bottom))
                {
                    self.bottom_cases += 1;
                    self.by_bottom = self.by_bottom.take().or(refutation);
                    None
                } else {
                    refutation.map(|refutation| Finding::Different(refutation.into()))
                }
            }
            Progress::Advanced | Progress::Undecided => None,
        };
        let work = before - prover.fuel;
        self.prover = Some(prover);
        (finding, work)
    }

    fn begin(&mut self) -> Option<Finding> {
        let [left, right] = &self.subjects;
        let (definition, meanings) = (&left.definition, [left.meaning(), right.meaning()]);
        if Self::same(&self.subjects) {
            let theorem = Theorem::by_rewriting(definition.laws(), Derivation::new(left.meaning()));
            return Some(Finding::Equal(Proof::new(
                "the two are the same phrase",
                &[theorem.ok()?.into()],
            )));
        }
        let language = lockstep_languages::of(definition).filter(|_| left.kind != Kind::Program);
        let in_style = language.and_then(|language| {
            language.prove_in_style(definition, [&left.phrase, &right.phrase], meanings.each_ref())
        });
        if let Some(theorem) = in_style {
            return Some(Finding::Equal(Proof::of(theorem)));
        }
        let second =
            Some(right.definition.clone()).filter(|_| !Self::shares_definition(&self.subjects));
        let goal =
            Goal { second, ..Goal::new(definition.facts(), left.meaning(), right.meaning()) };
        self.prover = Some(Prover::new(definition.laws(), &goal, left.arguments(), self.fuel));
        None
    }

    fn agreement(&self) -> String {
        format!("No difference showed on the {} tried.", counted(self.tried as u64, "input"))
    }

    fn conclude(&mut self, prover: Prover) -> Finding {
        let (closed, unfinished) = (prover.closed(), prover.unfinished());
        if let Some(refutation) = self.by_bottom.take() {
            return Finding::Different(
                Refutation { only_by_bottom: unfinished == self.bottom_cases, ..refutation }.into(),
            );
        }
        let ending = if prover.fuel == 0 {
            "was still open when the budget ran out"
        } else {
            "could be neither proved nor refuted"
        };
        match prover.proved() {
            Some(proved) => Finding::Equal(Proof::new("", &[proved])),
            None => Finding::Unknown(format!(
                "{} A proof by cases settled {}, but {} {}. In general, equality of such programs is undecidable.",
                self.agreement(),
                counted(closed as u64, "case"),
                counted(unfinished as u64, "other"),
                if unfinished == 1 { ending.to_owned() } else { ending.replace("was", "were") },
            )),
        }
    }

    /// Runs the trial, and keeps it only if two whole programs then end differently.
    fn refute(&mut self, trial: Trial, max_steps: u64) -> Option<Refutation> {
        self.tried += 1;
        let subjects = self.subjects.clone();
        let (inputs, mut observers) = (&trial.inputs, vec![Vec::new()]);
        if subjects[0].kind == Kind::Commands {
            let [a, b] =
                subjects.each_ref().map(|subject| observer::effect(subject, inputs, max_steps));
            let shown = a.zip(b).and_then(|(a, b)| {
                observer::observer(&subjects[0], [&a, &b], &mut |a, b| self.tell_apart(a, b))
            });
            // A user's SOS may be missing or unsound, so there the usual observers are tried as well.
            let usual = ["", "0", "pop", "pop pop"]
                .into_iter()
                .filter(|_| subjects[0].definition.language().is_none());
            observers = shown
                .into_iter()
                .chain(usual.map(|text| trials::words(subjects[0].definition.grammar(), text)))
                .collect();
        }
        observers.into_iter().find_map(|after| {
            let programs = subjects.each_ref().map(|subject| match subject.kind {
                Kind::Program => subject.phrase.clone(),
                Kind::Expression => around(
                    subject,
                    subject.definition.grammar().instantiate(&subject.phrase, &trial.bindings),
                    inputs.len(),
                ),
                Kind::Commands => {
                    observer::program(subject, inputs, &observer::commands(subject), &after)
                }
            });
            let arguments =
                if subjects[0].kind == Kind::Commands { Vec::new() } else { inputs.clone() };
            let run = |side: usize| {
                outcome(
                    &subjects[side].definition,
                    &programs[side],
                    &arguments,
                    2 * max_steps + after.len() as u64,
                )
            };
            let outcomes = [run(0)?, run(1)?];
            let differ = outcomes[0].brief() != outcomes[1].brief();
            differ.then(|| Refutation {
                trial: trial.clone(),
                observer: after,
                programs,
                arguments,
                outcomes,
                only_by_bottom: false,
            })
        })
    }

    /// Sequences on the stack are compared by meaning.
    fn tell_apart(&mut self, left: &Phrase, right: &Phrase) -> Option<Distinction> {
        if let Some((.., known)) = self.inner.iter().find(|(a, b, _)| a == left && b == right) {
            return known.clone();
        }
        let subject = |sequence: &Phrase| {
            Some(self.subjects[0].with(Phrase::sequence(sequence.items()?.clone())))
        };
        let subjects = [subject(left)?, subject(right)?];
        let mut inquiry = Self { nesting: self.nesting + 1, ..Self::new(subjects, self.fuel / 8) };
        let finding =
            (self.nesting < MAX_NESTING && self.inner.len() < 3).then(|| deep(|| inquiry.finish()));
        let distinction = match finding {
            Some(Finding::Different(refutation)) => {
                Some((refutation.trial.inputs, refutation.observer))
            }
            _ => None,
        };
        self.inner.push((left.clone(), right.clone(), distinction.clone()));
        distinction
    }

    fn finish(&mut self) -> Finding {
        loop {
            if let (Some(finding), _) = self.step() {
                return finding;
            }
        }
    }
}

/// The whole program that an expression is the body, or the test, of.
pub(super) fn around(subject: &Subject, expression: Phrase, arguments: usize) -> Phrase {
    let grammar = subject.definition.grammar();
    let body = match subject.is_boolean() {
        true => {
            grammar.list([grammar.symbol("if"), expression, grammar.numeral(1), grammar.numeral(0)])
        }
        false => expression,
    };
    let header =
        ["el", "elm", "elmm"].into_iter().find(|word| grammar.is_keyword(word)).unwrap_or("el");
    let count = subject.definition.takes_arguments().then(|| grammar.numeral(arguments));
    grammar.list([grammar.symbol(header)].into_iter().chain(count).chain([body]))
}

/// How a program ends, unless a budget ends it. A user's SOS may be unsound, so there the meaning is what counts.
fn outcome(
    definition: &Definition,
    program: &Phrase,
    arguments: &[Phrase],
    max_steps: u64,
) -> Option<Outcome> {
    let grammar = definition.grammar();
    let arguments: Sequence = arguments
        .iter()
        .filter_map(|argument| Some(grammar.numeral(argument.numeral()?.clone())))
        .collect();
    let outcome = match definition.language() {
        _ if !program.is_in(grammar.program()) => return None,
        Some(_) => {
            let options =
                Options { semantics: Semantics::Operational, max_steps, ..Options::default() };
            let mut run = Run::start(definition.clone(), program.clone(), arguments, &options);
            (0..4).any(|_| run.advance(20 * max_steps)).then(|| run.finish().outcome.clone())?
        }
        None => {
            let integers = arguments
                .iter()
                .filter_map(lockstep_meta::metalanguage::Term::of_integer)
                .collect();
            let meaning = definition
                .meaning(program, lockstep_meta::metalanguage::Term::sequence(integers, None));
            crate::run::outcome_of(
                definition,
                &lockstep_meta::denotational::evaluate(definition, &meaning, 50 * max_steps),
            )
        }
    };
    Some(outcome).filter(|outcome| !matches!(outcome, Outcome::Limit(_)))
}
