//! The test of one claim, a case at a time.

use lockstep_base::Limits;
use lockstep_meta::definition::Definition;
use lockstep_rules::{Claim, Engine, Method, Premise, Statement, metavariables_in};
use lockstep_syntax::{Bindings, Name, Phrase, Sort};

use super::agreement::Agreement;
use super::cases::Cases;
use super::implication::Implication;
use super::phrases::Phrases;
use super::{Judgement, Trial, shrink};
use crate::named::Rulebook;

pub(super) enum Property {
    Agreement(Agreement),
    Implication(Implication),
}

pub(super) struct Tester {
    definition: Definition,
    pub engine: Engine,
    pub name: Name,
    pub property: Property,
    cases: Cases,
    stage: Stage,
    /// How many more cases, and how much work in all, the search may take.
    wanted: u64,
    allowance: u64,
    pub spent: u64,
    /// The attempts in a row that put the claim to no test.
    misses: u64,
    pub held: u64,
    pub not_compared: u64,
    /// The rules that the claim is about and that no case has used.
    pub unused: Vec<usize>,
    /// The smallest case that fails or, failing that, is undecided.
    pub worst: Option<Trial>,
}

enum Stage {
    Searching,
    /// The edits of the failing case that are still to be tried.
    Shrinking(Vec<Vec<Phrase>>),
    Done,
}

impl Tester {
    pub fn new(
        definition: &Definition,
        claim: &Claim,
        wanted: u64,
        allowance: u64,
    ) -> Option<Self> {
        let (system, rulebook) = (definition.system()?, Rulebook::of(definition)?);
        let mut judgments = Vec::new();
        let (property, cases) = match &claim.statement {
            Statement::Agree(names) => {
                let position = |name: &Name| system.runs.iter().position(|run| run.name == *name);
                let runs: Vec<usize> = names.iter().filter_map(position).collect();
                for &run in &runs {
                    match &system.runs[run].method {
                        Method::Transitions { step: judgment, .. }
                        | Method::Derivation { judgment, .. } => {
                            judgments.push(Premise::Judgment(judgment.clone()));
                        }
                        Method::Valuation => {}
                    }
                }
                let cases =
                    Cases::new(metavariables_in(&[], &system.inputs), Agreement::recipes(system));
                (Property::Agreement(Agreement { runs }), cases)
            }
            Statement::Implies { premises, alternatives } => {
                judgments.extend(premises.iter().chain(alternatives.iter().flatten()).cloned());
                let (premises, alternatives) = (premises.clone(), alternatives.clone());
                let implication = Implication { premises, alternatives };
                let cases = Cases::new(implication.inputs(), implication.recipes());
                (Property::Implication(implication), cases)
            }
        };
        Some(Self {
            definition: definition.clone(),
            engine: rulebook.engine.clone(),
            name: claim.name.clone(),
            property,
            cases,
            stage: Stage::Searching,
            wanted,
            allowance,
            spent: 0,
            misses: 0,
            held: 0,
            not_compared: 0,
            unused: reachable(&rulebook.engine, judgments),
            worst: None,
        })
    }

    pub fn is_done(&self) -> bool {
        matches!(self.stage, Stage::Done)
    }

    /// The values that a trial's case gives.
    pub fn inputs_of(&self, trial: &Trial) -> Vec<Phrase> {
        self.cases.inputs.iter().filter_map(|(name, _)| trial.values.get(name)).cloned().collect()
    }

    /// Says what the step cost.
    pub fn step(&mut self, phrases: &mut Phrases) -> u64 {
        let work = match &mut self.stage {
            _ if self.spent >= self.allowance => self.finish(),
            Stage::Searching => self.search(phrases),
            Stage::Shrinking(edits) => match edits.pop() {
                Some(edit) => self.shrink(phrases, edit),
                None => self.finish(),
            },
            Stage::Done => 0,
        };
        self.spent += work;
        work
    }

    fn finish(&mut self) -> u64 {
        self.stage = Stage::Done;
        1
    }

    fn search(&mut self, phrases: &mut Phrases) -> u64 {
        if self.held >= self.wanted || self.misses >= Limits::CHECK_MISSES {
            return self.finish();
        }
        self.misses += 1;
        let (case, mut work) = self.cases.next(&self.engine, phrases);
        let Some(case) = case else { return work };
        let mut trial = self.test(phrases, &case, 1);
        // One doubt is enough to withhold a pass. The search goes on, in haste, for a case that settles it.
        if trial.judgement == Judgement::Undecided && self.worst.is_none() {
            work += trial.work;
            trial = self.test(phrases, &case, Limits::CLAIM_GENEROSITY);
        }
        self.cases.record(&case, &mut trial);
        work += trial.work;
        match trial.judgement {
            Judgement::Vacuous => {}
            Judgement::NotCompared => self.not_compared += 1,
            Judgement::Holds => {
                (self.held, self.misses) = (self.held + 1, 0);
                self.unused.retain(|rule| !trial.rules.contains(rule));
            }
            Judgement::Undecided => _ = self.worst.get_or_insert(trial),
            Judgement::Fails => {
                self.allowance = self.spent + work + Limits::CLAIM_SHRINKING;
                self.start_shrinking(phrases, trial);
            }
        }
        work
    }

    /// `generosity` multiplies the budgets.
    fn test(&self, phrases: &mut Phrases, case: &Bindings, generosity: u64) -> Trial {
        match &self.property {
            Property::Agreement(agreement) => {
                let steps = generosity * Limits::CLAIM_STEPS;
                agreement.test(&self.definition, case, steps, !self.unused.is_empty())
            }
            Property::Implication(implication) => {
                implication.test(&self.engine, phrases, case, generosity * Limits::CLAIM_SEARCH)
            }
        }
    }

    fn start_shrinking(&mut self, phrases: &mut Phrases, trial: Trial) {
        let sorts: Vec<Sort> = self.cases.inputs.iter().map(|(_, sort)| *sort).collect();
        let edits =
            shrink::simpler(self.engine.grammar(), phrases, &sorts, &self.inputs_of(&trial));
        self.spent += edits.len() as u64;
        (self.stage, self.worst) = (Stage::Shrinking(edits), Some(trial));
    }

    fn shrink(&mut self, phrases: &mut Phrases, edit: Vec<Phrase>) -> u64 {
        let mut case = Bindings::default();
        for ((name, _), value) in self.cases.inputs.iter().zip(edit) {
            case.bind(name.clone(), value);
        }
        let trial = self.test(phrases, &case, 1);
        let work = 1 + trial.work;
        if trial.judgement == Judgement::Fails {
            self.start_shrinking(phrases, trial);
        }
        work
    }
}

/// The rules that a derivation of these premises could use.
fn reachable(engine: &Engine, mut pending: Vec<Premise>) -> Vec<usize> {
    let mut found = Vec::new();
    while let Some(premise) = pending.pop() {
        let Premise::Judgment(judgment) = premise else { continue };
        let form = |phrase: &Phrase| phrase.production().map(|production| production.id);
        for (index, rule) in engine.rules().iter().enumerate() {
            if form(&rule.conclusion) == form(&judgment) && !found.contains(&index) {
                found.push(index);
                pending.extend(rule.premises.iter().cloned());
            }
        }
    }
    found.sort_unstable();
    found
}
