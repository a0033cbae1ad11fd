//! Chooses the next program to try: small ones first, then variations on those that reached rarely used rules.
//!
//! Most programs drawn from a grammar get stuck at once. So programs are made in batches. A batch starts from a program
//! of the corpus, and goes on from each variation that does not get stuck.

use std::collections::HashMap;

use lockstep_base::Limits;
use lockstep_meta::definition::Definition;
use lockstep_meta::observation::Observation;
use lockstep_rules::Rules;
use lockstep_syntax::{Name, Phrase};

use super::corpus::Corpus;
use super::generate::Generator;
use super::idioms::Counter;
use super::mutate::Mutation;
use super::sample::{Sample, atoms, identifiers, mix};
use super::sequence::{ConfigurationSequence, first_transition};
use super::trial::magnitude;

/// No variation is built on that is larger than this, and none is made that is four times as large.
const MAX_SIZE: u64 = 60;
/// The first programs come from the grammar alone.
const WARM_UP: u64 = 150;
const BATCH_LENGTHS: [usize; 8] = [1, 1, 2, 2, 3, 4, 8, 20];

pub(super) struct Explorer {
    definition: Definition,
    pub generator: Generator,
    corpus: Corpus,
    /// For each rule, in the order of [`Rules::all`], the number of programs that used it and passed.
    pub passed: Vec<u64>,
    /// The program that the batch has got to, and how many more variations it gets.
    parent: Option<Sample>,
    remaining: usize,
    /// Variations on programs that did something new.
    follow_ups: Vec<Sample>,
    /// Loops that count their rounds, made to go just past a number that the definition names.
    long_loops: Vec<Sample>,
    /// For each kind of loop, how often it has been followed up, and whether it has been made long.
    loops: HashMap<u64, (u32, bool)>,
    proposed: u64,
    /// One bit for each fingerprint. A collision only skips a program.
    seen: Vec<u64>,
}

impl Explorer {
    pub fn new(definition: &Definition, rules: &Rules, seed: u64, programs: u64) -> Self {
        Self {
            definition: definition.clone(),
            generator: Generator::new(definition, seed),
            corpus: Corpus::new(rules),
            passed: vec![0; rules.all().count()],
            parent: None,
            remaining: 0,
            follow_ups: Vec::new(),
            long_loops: Vec::new(),
            loops: HashMap::new(),
            proposed: 0,
            seen: vec![0; programs.clamp(1 << 10, 1 << 22) as usize],
        }
    }

    /// A program that has not been proposed before, or None if this attempt at one failed.
    pub fn propose(&mut self, rules: &Rules, may_take_long: bool) -> Option<Sample> {
        if self.remaining == 0 {
            self.start_batch(rules);
        }
        self.remaining -= 1;
        let sample = match self.parent.clone() {
            _ if may_take_long && let Some(sample) = self.long_loops.pop() => sample,
            _ if !self.follow_ups.is_empty() && self.generator.random.one_in(4) => {
                self.follow_ups.pop()?
            }
            Some(parent) => self.vary(rules, &parent)?,
            None => self.fresh()?,
        };
        if !sample.is_valid(&self.definition) {
            return None;
        }
        let bit = (sample.fingerprint() >> 24) % (64 * self.seen.len() as u64);
        let (word, mask) = (&mut self.seen[(bit / 64) as usize], 1 << (bit % 64));
        if *word & mask != 0 {
            return None;
        }
        *word |= mask;
        self.proposed += 1;
        Some(sample)
    }

    /// Learns from what the SOS did with a program.
    pub fn record(&mut self, rules: &Rules, sample: &Sample, sequence: &ConfigurationSequence) {
        if !sequence.outcome.has_ended() || sample.program.size() > MAX_SIZE {
            return;
        }
        let got_through =
            matches!(sequence.outcome, Observation::Written(..)) || sequence.has_run_out();
        let is_loop = got_through && sequence.has_loop(sample);
        if self.corpus.record(&self.definition, rules, sample, sequence, is_loop) {
            // What works at the top of a program should work inside its other forms too.
            let (definition, generator) = (&self.definition, &mut self.generator);
            let mut mutation =
                Mutation { definition, rules, rule: 0, generator, parent: sample, donor: sample };
            self.follow_ups.extend((0..6).filter_map(|_| mutation.nest()));
        }
        if is_loop && sample.program.size() <= MAX_SIZE / 2 {
            self.follow_up(rules, sample, sequence);
        }
        if got_through && self.parent.is_some() {
            self.parent = Some(sample.clone());
        }
    }

    /// A wrong number of rounds shows only in a loop that counts them.
    fn follow_up(&mut self, rules: &Rules, sample: &Sample, sequence: &ConfigurationSequence) {
        let uses = rules.transitions.iter().zip(&sequence.uses[first_transition(rules)..]);
        let kind =
            uses.fold(1, |hash, (rule, &uses)| mix(hash, (rule.is_axiom() && uses > 1).into()));
        let (visits, is_long) = self.loops.entry(kind).or_default();
        *visits += 1;
        let named = self.generator.random.named.iter();
        let counts: Vec<_> =
            named.filter(|n| magnitude(n) <= Limits::TRIAL_ROUNDS).take(3).collect();
        if !*is_long
            && *visits <= 12
            && !counts.is_empty()
            && let Some(counter) = Counter::of(&self.definition, rules, sample)
        {
            *is_long = true;
            let long = counts.into_iter().map(|n| counter.set(&self.definition, sample, n + 1));
            // The first to be found are the simplest, and go first.
            self.long_loops.splice(..0, long);
        }
        if *visits <= 2 {
            let (definition, generator) = (&self.definition, &mut self.generator);
            let mut mutation =
                Mutation { definition, rules, rule: 0, generator, parent: sample, donor: sample };
            for _ in 0..4 {
                self.follow_ups
                    .extend(mutation.count_in_answer().or_else(|| mutation.count_on_stack()));
            }
        }
    }

    fn start_batch(&mut self, rules: &Rules) {
        let random = &mut self.generator.random;
        self.remaining = BATCH_LENGTHS[random.below(BATCH_LENGTHS.len())];
        self.parent = match random.below(8) {
            _ if self.proposed < WARM_UP => None,
            0 => None,
            1 if let Some(sample) = self.corpus.program_with_loop(random) => Some(sample),
            _ => self.program_of_rare_rule(rules),
        };
        let mut keywords = Vec::new();
        for _ in 0..self.generator.random.below(3) {
            let rule = self.rare_rule(rules, |_, _| true).map(|rule| &rules.transitions[rule]);
            let words = rule.iter().flat_map(|rule| atoms(&rule.from)).filter_map(Phrase::symbol);
            keywords.extend(words.map(Name::from));
        }
        let grammar = self.definition.grammar();
        let defined = self.parent.iter().flat_map(|parent| identifiers(grammar, &parent.program));
        self.generator.start_batch(&keywords, defined.collect());
    }

    /// The least used of a few rules drawn at random. The file's own rules count as less used than they are.
    fn rare_rule(&mut self, rules: &Rules, suits: fn(&Corpus, usize) -> bool) -> Option<usize> {
        let count = rules.transitions.len();
        let drawn = [(); 3].map(|()| self.generator.random.below(count));
        let suitable = drawn.into_iter().filter(|&rule| rule < count && suits(&self.corpus, rule));
        suitable.min_by_key(|&rule| {
            let weight = if rules.transitions[rule].inherited { 8 } else { 1 };
            weight * self.passed[first_transition(rules) + rule]
        })
    }

    fn program_of_rare_rule(&mut self, rules: &Rules) -> Option<Sample> {
        let rule = self.rare_rule(rules, Corpus::has_program_for)?;
        self.corpus.program_for(rule, &mut self.generator.random)
    }

    fn fresh(&mut self) -> Option<Sample> {
        let random = &mut self.generator.random;
        // With nothing new found for a while, as in a grammar of digits, the sizes must still grow.
        let reach = if random.one_in(16) { 16 } else { 3 + (self.proposed / 20).min(25) };
        let spare = random.below(reach as usize) as u32;
        let count = if self.definition.takes_arguments() {
            [0, 0, 0, 1, 1, 2, 3][random.below(7)]
        } else {
            0
        };
        // Now and then the declared number of arguments is left wrong.
        let is_miscounted = random.one_in(16);
        let program = self.generator.phrase(self.definition.grammar().program(), spare)?;
        let arguments: Vec<Phrase> = (0..count).map(|_| self.generator.numeral()).collect();
        let sample = Sample { program, arguments: arguments.clone() };
        Some(if is_miscounted {
            sample
        } else {
            sample.with_arguments(&self.definition, arguments)
        })
    }

    fn vary(&mut self, rules: &Rules, parent: &Sample) -> Option<Sample> {
        let donor = self.program_of_rare_rule(rules).unwrap_or_else(|| parent.clone());
        let rule = self.rare_rule(rules, |_, _| true)?;
        let names_integers = !self.generator.random.named.is_empty();
        let choice = self.generator.random.below(16);
        let (definition, generator) = (&self.definition, &mut self.generator);
        let mut mutation = Mutation { definition, rules, rule, generator, parent, donor: &donor };
        let child = match choice {
            0..=2 if names_integers => mutation.scale(),
            3 if names_integers => mutation.repeat(),
            4 => mutation.count().or_else(|| mutation.any()),
            5 if let Some(child) = mutation.count_in_answer() => Some(child),
            5 if let Some(child) = mutation.count_on_stack() => Some(child),
            6 if let Some(child) = mutation.counted_loop() => Some(child),
            7 => mutation.nest(),
            _ => mutation.any(),
        };
        child.filter(|child| child.program.size() <= 4 * MAX_SIZE)
    }
}
