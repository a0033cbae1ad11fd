//! The configuration sequence of one program, with the rules that derive each transition.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_meta::definition::Definition;
use lockstep_meta::observation::Observation;
use lockstep_rules::{Application, Lines, Rules, Sos};
use lockstep_syntax::Phrase;

use super::sample::Sample;
use crate::operational::compiled;

/// What a transition costs at least, in those of a built-in machine.
const WORK_PER_STEP: u64 = 30;
/// In a longer run, a transition keeps only its configuration.
const DERIVATIONS_KEPT: usize = 120;

pub(super) struct ConfigurationSequence {
    /// The initial one first.
    pub configurations: Vec<Phrase>,
    /// Those of the first transitions, each from its axiom down.
    pub derivations: Vec<Vec<Application>>,
    /// How often each rule was used, in the order of [`Rules::all`].
    pub uses: Vec<u32>,
    pub outcome: Observation,
    pub is_stuck: bool,
    /// What it has cost, in plain transitions.
    pub work: u64,
    has_halted: bool,
}

impl ConfigurationSequence {
    /// A program to which no `input` line applies is stuck as it stands.
    pub fn start(definition: &Definition, rules: &Rules, sample: &Sample) -> Self {
        let grammar = definition.grammar();
        let arguments = Phrase::sequence(sample.arguments.iter().cloned().collect());
        let call = grammar.tuple([sample.program.clone(), arguments]);
        let mut sequence = Self {
            configurations: vec![call.clone()],
            derivations: Vec::new(),
            uses: vec![0; rules.all().count()],
            outcome: Observation::Unfinished(Budget::Steps(0)),
            is_stuck: false,
            work: 0,
            has_halted: false,
        };
        match compiled(definition).map(|sos| sos.derive(Lines::Inputs, &call, true)) {
            Some(Ok(Some((initial, lines)))) => {
                sequence.count(lines.last(), 0);
                sequence.configurations = vec![initial.to];
            }
            Some(Err(budget)) => sequence.halt(Observation::Unfinished(budget)),
            _ => {}
        }
        sequence
    }

    fn count(&mut self, used: Option<&Application>, offset: usize) {
        if let Some(application) = used {
            self.uses[offset + application.rule] += 1;
        }
    }

    pub fn steps(&self) -> usize {
        self.configurations.len() - 1
    }

    pub fn last(&self) -> &Phrase {
        &self.configurations[self.steps()]
    }

    /// Goes on until it has made this many transitions, or a configuration is larger than `size`.
    pub fn extend(&mut self, definition: &Definition, rules: &Rules, steps: usize, size: u64) {
        let Some(sos) = compiled(definition) else { return };
        // A transition may be costly, but not every one of a long run.
        let most_work = self.work + 20 * WORK_PER_STEP * steps as u64;
        while !self.has_halted {
            if self.steps() >= steps || self.work > most_work {
                self.outcome = Observation::Unfinished(Budget::Steps(self.steps() as u64));
                return;
            }
            if self.last().size() > size {
                self.outcome = Observation::Unfinished(Budget::Size);
                return;
            }
            if let Err(budget) = self.step(definition, rules, sos) {
                self.work += Limits::TRANSITION_ATTEMPTS;
                self.halt(Observation::Unfinished(budget));
            }
        }
    }

    fn step(&mut self, definition: &Definition, rules: &Rules, sos: &Sos) -> Result<(), Budget> {
        self.work += WORK_PER_STEP;
        if let Some((answer, lines)) = sos.derive(Lines::Finals, self.last(), true)? {
            self.count(lines.last(), rules.inputs.len());
            self.halt(Observation::of_answer(definition, &answer.to));
            return Ok(());
        }
        let is_kept = self.derivations.len() < DERIVATIONS_KEPT;
        let Some((derived, used)) = sos.derive(Lines::Transitions, self.last(), is_kept)? else {
            self.is_stuck = true;
            self.halt(Observation::Error);
            return Ok(());
        };
        self.work += u64::from(derived.fired.work) / 2;
        self.uses[first_transition(rules) + usize::from(derived.fired.rule)] += 1;
        for progress in used.iter().skip(1) {
            self.count(Some(progress), first_transition(rules));
        }
        self.configurations.push(derived.to);
        if !used.is_empty() {
            self.derivations.push(used);
        }
        self.close_cycle();
        Ok(())
    }

    /// Brent's algorithm. The sequence is cut at the first configuration that repeats, as a run's is.
    fn close_cycle(&mut self) {
        let landmark = self.steps().next_power_of_two() / 2;
        if self.configurations[landmark] != *self.last() {
            return;
        }
        let period = self.steps() - landmark;
        let repeats = |&row: &usize| self.configurations[row] == self.configurations[row + period];
        let earliest = (0..landmark).find(repeats).unwrap_or(landmark);
        self.configurations.truncate(earliest + period + 1);
        self.derivations.truncate(earliest + period);
        self.halt(Observation::Bottom(None));
    }

    fn halt(&mut self, outcome: Observation) {
        (self.outcome, self.has_halted) = (outcome, true);
    }

    /// Whether it has gone round a loop: it comes back to a compound redex, or has more transitions than code.
    pub fn has_loop(&self, sample: &Sample) -> bool {
        let redexes = self.derivations.iter().take(40).filter_map(|steps| steps[0].from.item(0));
        let redexes: Vec<&Phrase> = redexes.filter(|code| code.size() > 4).collect();
        self.steps() as u64 > sample.program.size()
            || (1..redexes.len()).any(|index| redexes[..index].contains(&redexes[index]))
    }

    /// Whether it is stuck only for want of more to do, so that a longer program could get further.
    pub fn has_run_out(&self) -> bool {
        self.is_stuck && self.last().item(0).is_some_and(|code| code.size() == 1)
    }
}

/// Where the transition rules start in [`Rules::all`].
pub(super) fn first_transition(rules: &Rules) -> usize {
    rules.inputs.len() + rules.finals.len()
}
