//! The programs that new ones are grown from: for each behaviour seen so far, the smallest that shows it.
//!
//! A behaviour is a rule used on some kinds of value, under some progress rule, after some other rule, or some number of
//! times. So the corpus fills with idioms such as `x 1 def x get`, which few random programs have.

use std::collections::HashMap;

use lockstep_meta::definition::Definition;
use lockstep_meta::observation::Observation;
use lockstep_rules::{Rule, Rules};
use lockstep_syntax::{Bindings, Bracket, Form, Grammar, Phrase};

use super::sample::{Sample, identifiers, mix};
use super::sequence::{ConfigurationSequence, first_transition};
use crate::search::random::Random;

/// In a definition with hundreds of rules, there is no time to build on more.
const MAX_ENTRIES: usize = 20_000;

struct Entry {
    sample: Sample,
    /// How often it has been built on.
    picks: u32,
}

pub(super) struct Corpus {
    entries: Vec<Entry>,
    by_behaviour: HashMap<u64, usize>,
    /// For each transition rule, the entries for its behaviours.
    by_rule: Vec<Vec<usize>>,
    /// The entries that go round a loop to an answer.
    loops: Vec<usize>,
}

impl Corpus {
    pub fn new(rules: &Rules) -> Self {
        let by_rule = vec![Vec::new(); rules.transitions.len()];
        Self { entries: Vec::new(), by_behaviour: HashMap::new(), by_rule, loops: Vec::new() }
    }

    pub fn has_program_for(&self, rule: usize) -> bool {
        !self.by_rule[rule].is_empty()
    }

    pub fn program_for(&mut self, rule: usize, random: &mut Random) -> Option<Sample> {
        let drawn = [*random.pick(&self.by_rule[rule])?, *random.pick(&self.by_rule[rule])?];
        Some(self.least_picked(drawn))
    }

    pub fn program_with_loop(&mut self, random: &mut Random) -> Option<Sample> {
        let drawn = [*random.pick(&self.loops)?, *random.pick(&self.loops)?];
        Some(self.least_picked(drawn))
    }

    fn least_picked(&mut self, [first, second]: [usize; 2]) -> Sample {
        let is_first = self.entries[first].picks <= self.entries[second].picks;
        let entry = &mut self.entries[if is_first { first } else { second }];
        entry.picks += 1;
        entry.sample.clone()
    }

    /// Says whether the program comes to an answer by a new use of one of the file's own rules.
    pub fn record(
        &mut self,
        definition: &Definition,
        rules: &Rules,
        sample: &Sample,
        sequence: &ConfigurationSequence,
        is_loop: bool,
    ) -> bool {
        let uses = &sequence.uses[first_transition(rules)..];
        let used = || (0..uses.len()).filter(|&rule| uses[rule] > 0);
        let answer = match &sequence.outcome {
            Observation::Written(answer, _) => Some(answer),
            _ if sequence.has_run_out() => None,
            _ => {
                // A program that goes wrong is kept only for want of a better.
                used().for_each(|rule| _ = self.keep(rule, [0], sample));
                return false;
            }
        };
        let (grammar, ending) = (definition.grammar(), u64::from(answer.is_some()));
        let mut counts = vec![0; uses.len()];
        for derivation in &sequence.derivations {
            let axiom = derivation[0].rule;
            if counts[axiom] < 4 {
                let kinds = kinds(grammar, &rules.transitions[axiom], &derivation[0].from);
                self.keep(axiom, [1, ending, kinds], sample);
                for (earlier, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0)
                {
                    self.keep(axiom, [2, ending, earlier as u64, u64::min(count, 2)], sample);
                }
            }
            for pair in derivation.windows(2) {
                self.keep(pair[1].rule, [3, ending, pair[0].rule as u64], sample);
            }
            counts[axiom] += 1;
        }
        let Some(answer) = answer.and_then(Phrase::numeral) else { return false };
        // An answer that is written in the program may owe nothing to the run.
        let is_computed = u64::from(sample.integers().all(|n| n != answer));
        let names = identifiers(grammar, &sample.program).len().min(4) as u64;
        let mut is_new = false;
        for rule in used() {
            let count = uses[rule].ilog2().min(4).into();
            let new = self.keep(rule, [4, is_computed, names, count, is_loop.into()], sample);
            self.loops.extend(new.filter(|_| is_loop && uses[rule] > 1));
            is_new |= new.is_some() && !rules.transitions[rule].inherited;
        }
        is_new
    }

    /// Gives the entry, if the behaviour is new.
    fn keep<const N: usize>(
        &mut self,
        rule: usize,
        behaviour: [u64; N],
        sample: &Sample,
    ) -> Option<usize> {
        let cost = |sample: &Sample| sample.program.size() + 2 * sample.arguments.len() as u64;
        let key = behaviour.into_iter().fold(rule as u64 + 1, |hash, word| mix(hash, word + 1));
        if let Some(&index) = self.by_behaviour.get(&key) {
            // Among equals the latest wins, so that the numbers in an idiom vary.
            if cost(sample) <= cost(&self.entries[index].sample) {
                self.entries[index].sample = sample.clone();
            }
            return None;
        }
        let index = self.entries.len();
        if index >= MAX_ENTRIES {
            return None;
        }
        self.entries.push(Entry { sample: sample.clone(), picks: 0 });
        self.by_behaviour.insert(key, index);
        self.by_rule[rule].push(index);
        Some(index)
    }
}

/// A summary of the values that an axiom's metavariables stand for: signs, keywords and outermost forms.
fn kinds(grammar: &Grammar, axiom: &Rule, redex: &Phrase) -> u64 {
    let mut bindings = Bindings::default();
    grammar.fit(&axiom.from, redex, &mut bindings);
    let keyword = |phrase: &Phrase| phrase.symbol().is_some_and(|word| grammar.is_keyword(word));
    let kind = |phrase: &Phrase| match phrase.form() {
        Form::Numeral(n) => 2 + (n.cmp(&0.into()) as i64 + 1) as u64,
        Form::List(Bracket::None, _) => 0,
        Form::List(bracket, items) => 8 + 2 * *bracket as u64 + u64::from(items.is_empty()),
        _ if keyword(phrase) => phrase.hash() >> 1,
        _ => 1,
    };
    bindings.iter().fold(0, |hash, (_, phrase)| mix(hash, kind(phrase))) >> 1
}
