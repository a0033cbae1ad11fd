//! Checks that the SOS of a format 1 definition agrees with its valuations: searches its grammar for a counterexample,
//! and tries to prove each rule.

mod blame;
mod conclusion;
mod corpus;
mod explore;
mod generate;
mod idioms;
mod mutate;
mod sample;
mod sequence;
mod shrink;
#[cfg(test)]
mod tests;
mod trial;

use lockstep_base::Limits;
use lockstep_meta::definition::Definition;
use lockstep_rules::Rules;

use super::{Finding, RuleStatus};
use conclusion::{Conclusion, Gap, Line};
use explore::Explorer;
use sample::Sample;
use sequence::first_transition;
use shrink::Shrinker;
use trial::{Effort, Judgement, Trial, magnitude};

/// What it costs to make up a program, and to try to prove a rule, in plain transitions.
const WORK_PER_PROPOSAL: u64 = 100;
const WORK_PER_PROOF: u64 = 20_000;

/// The effort for the first programs, which are small, and for shrinking.
const THOROUGH: Effort = Effort { rows: 24, rounds: 0, is_generous: true };

pub(super) struct Soundness {
    definition: Definition,
    explorer: Explorer,
    stage: Stage,
    wanted: u64,
    tried: u64,
    pub agreed: u64,
    /// The programs on which a semantics did not end, and was not expected to.
    pub unfinished: u64,
    /// The attempts in a row that gave no new program.
    misses: u64,
    /// The worst trial so far, if any went wrong.
    worst: Option<Trial>,
    /// The work that is left for this stage, and how much of it may go on long runs just now.
    allowance: u64,
    patience: i64,
    /// For each transition rule that has been tried, whether the kernel has a theorem that it keeps the meaning.
    proved: Vec<bool>,
    /// The rule that changes the meaning in the counterexample.
    refuted: Option<usize>,
}

enum Stage {
    Searching,
    Shrinking(Shrinker),
    Proving,
}

impl Soundness {
    /// None if the definition has no SOS.
    pub fn new(definition: &Definition, programs: u64, seed: u64) -> Option<Self> {
        Some(Self {
            definition: definition.clone(),
            explorer: Explorer::new(definition, definition.sos()?, seed, programs),
            stage: Stage::Searching,
            wanted: programs,
            tried: 0,
            agreed: 0,
            unfinished: 0,
            misses: 0,
            worst: None,
            allowance: programs.max(1_000).saturating_mul(Limits::CHECK_WORK_PER_PROGRAM),
            patience: 0,
            proved: Vec::new(),
            refuted: None,
        })
    }

    /// Does the next piece of work. Says what it cost, and gives the finding once there is one.
    pub fn step(&mut self) -> (u64, Option<Finding>) {
        let definition = self.definition.clone();
        let Some(rules) = definition.sos() else { return (0, Some(Finding::NoRules)) };
        let cost = match &mut self.stage {
            Stage::Searching => self.search(rules),
            Stage::Shrinking(shrinker) => {
                let edit = shrinker.next(&definition);
                self.shrink(rules, edit)
            }
            Stage::Proving
                if self.proved.len() < rules.transitions.len().min(Limits::CHECK_PROOFS) =>
            {
                let rule = crate::Definition(definition.clone()).rule_proof(self.proved.len());
                self.proved.push(rule.is_some_and(|rule| rule.proof.is_some()));
                WORK_PER_PROOF
            }
            Stage::Proving => {
                let conclusion = self.conclude(rules);
                self.refuted = conclusion.refuted_rule();
                return (1, Some(conclusion.into_finding(&definition, rules)));
            }
        };
        self.allowance = self.allowance.saturating_sub(cost);
        (cost, None)
    }

    fn search(&mut self, rules: &Rules) -> u64 {
        // A few programs that cannot be compared are made up for.
        let has_enough = self.agreed >= self.wanted || self.tried - self.tried / 50 >= self.wanted;
        if has_enough || self.allowance == 0 || self.misses >= Limits::CHECK_MISSES {
            self.start_shrinking();
            return 1;
        }
        let Some(sample) = self.explorer.propose(rules, self.patience >= 0) else {
            self.misses += 1;
            return WORK_PER_PROPOSAL;
        };
        (self.tried, self.misses) = (self.tried + 1, 0);
        // One doubt is enough to withhold a pass. The search goes on, in haste, for a program that settles it.
        let has_doubt =
            self.worst.as_ref().is_some_and(|worst| worst.judgement == Judgement::Doubtful);
        let effort = Effort {
            rows: match self.tried {
                _ if has_doubt => 1,
                ..=300 => THOROUGH.rows,
                _ => 3,
            },
            rounds: if self.patience >= 0 { self.rounds(&sample) } else { 0 },
            is_generous: !has_doubt,
        };
        let trial = Trial::new(&self.definition, rules, sample, effort);
        let work = trial.work() + WORK_PER_PROPOSAL;
        // Long runs may take as much time as all the others together.
        self.patience += if effort.rounds > 0 { -(work as i64) } else { work as i64 };
        self.explorer.record(rules, &trial.sample, &trial.sequence);
        match trial.judgement {
            Judgement::Agree => {
                self.agreed += 1;
                for (passed, uses) in self.explorer.passed.iter_mut().zip(&trial.sequence.uses) {
                    *passed += u64::from(*uses > 0);
                }
            }
            Judgement::Unfinished => self.unfinished += 1,
            judgement => {
                if self.worst.as_ref().is_none_or(|worst| worst.judgement < judgement) {
                    self.worst = Some(trial);
                }
                if judgement == Judgement::Doubtful && !has_doubt {
                    self.allowance /= 3;
                }
                if judgement == Judgement::Disagree {
                    self.start_shrinking();
                }
            }
        }
        work
    }

    /// How many rounds a loop may be meant to make, if the program holds a large number that the definition names.
    fn rounds(&self, sample: &Sample) -> u64 {
        let named = &self.explorer.generator.random.named;
        let is_named = |&n: &u64| named.iter().any(|named| magnitude(named).abs_diff(n) <= 2);
        let counts = sample.integers().map(magnitude).filter(|&n| n <= Limits::TRIAL_ROUNDS);
        counts.filter(is_named).max().unwrap_or(0)
    }

    fn start_shrinking(&mut self) {
        self.allowance = Limits::SHRINKING_WORK;
        self.stage = match &self.worst {
            Some(worst) => Stage::Shrinking(Shrinker::new(&worst.sample)),
            None => Stage::Proving,
        };
    }

    fn shrink(&mut self, rules: &Rules, edit: Option<Sample>) -> u64 {
        let (Some(edit), Some(worst), 1..) = (edit, &self.worst, self.allowance) else {
            self.stage = Stage::Proving;
            return 1;
        };
        let is_generous = worst.judgement == Judgement::Doubtful;
        let effort = Effort { rounds: self.rounds(&edit), is_generous, ..THOROUGH };
        let trial = Trial::new(&self.definition, rules, edit, effort);
        let work = trial.work();
        if trial.judgement >= worst.judgement {
            self.stage = Stage::Shrinking(Shrinker::new(&trial.sample));
            self.worst = Some(trial);
        }
        work
    }

    fn is_proved(&self, transition: usize) -> bool {
        self.proved.get(transition) == Some(&true)
    }

    fn conclude(&mut self, rules: &Rules) -> Conclusion {
        let Some(mut trial) = self.worst.take() else {
            return self.gap(rules).map_or(Conclusion::Agree, Conclusion::Untested);
        };
        let change = (trial.judgement == Judgement::Disagree).then(|| trial.change(200)).flatten();
        let Some(change) = change else { return Conclusion::Doubtful(trial.into()) };
        let suspects = match change.row.checked_sub(1).filter(|&row| row < trial.sequence.steps()) {
            Some(row) => {
                let from = &trial.sequence.configurations[row];
                blame::suspects(&self.definition, from, |rule| self.is_proved(rule))
            }
            None => Vec::new(),
        };
        Conclusion::Disagree { trial: trial.into(), change, suspects }
    }

    /// Why finding no counterexample would not mean much.
    fn gap(&self, rules: &Rules) -> Option<Gap> {
        if self.tried == 0 {
            return Some(Gap::NoPrograms);
        }
        if self.agreed == 0 {
            return Some(Gap::NoResults { programs: self.tried });
        }
        let (finals, transitions) = (rules.inputs.len(), first_transition(rules));
        let mut unused = Vec::new();
        for (index, rule) in rules.all().enumerate() {
            if rule.inherited || self.explorer.passed[index] > 0 {
                continue;
            }
            match index {
                // The last `input` line is often there for what cannot happen.
                _ if index + 1 == finals && rule.conditions.is_empty() => {}
                _ if index < finals => unused.push(Line::Input(index)),
                _ if index < transitions => unused.push(Line::Final(index - finals)),
                _ if self.is_proved(index - transitions) => {}
                _ => unused.push(Line::Transition(index - transitions)),
            }
        }
        (!unused.is_empty()).then_some(Gap::Unused { lines: unused, programs: self.agreed })
    }

    /// One entry for all the rules of a name.
    pub fn rules(&self) -> Vec<RuleStatus> {
        let Some(rules) = self.definition.sos() else { return Vec::new() };
        let passed = &self.explorer.passed[first_transition(rules)..];
        let mut all: Vec<RuleStatus> = Vec::new();
        for (index, rule) in rules.transitions.iter().enumerate() {
            let known = all.iter().position(|status| status.name == *rule.name);
            let position = known.unwrap_or_else(|| {
                all.push(RuleStatus { proved: true, ..RuleStatus::new(&rule.name, 0) });
                all.len() - 1
            });
            let status = &mut all[position];
            status.proved &= self.is_proved(index);
            status.refuted |= self.refuted == Some(index);
            status.programs = status.programs.max(passed[index]);
            status.untried += usize::from(passed[index] == 0 && !self.is_proved(index));
        }
        all
    }
}
