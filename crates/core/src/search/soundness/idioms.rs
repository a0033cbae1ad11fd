//! Phrases that chance seldom makes: the redex of a rule, and counters in loops.

use lockstep_base::Limits;
use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_meta::observation::Observation;
use lockstep_rules::Rules;
use lockstep_syntax::{Bindings, Bracket, DomainKind, Form, Phrase, Shape};

use super::mutate::Mutation;
use super::sample::{self, Path, Sample, identifiers, map_atoms};
use super::sequence::ConfigurationSequence;

impl Mutation<'_> {
    /// What the left side of a rule asks for, as code. For `⟨repeat . Q, (Q′) . N . S⟩` it is `N (Q′) repeat`, since
    /// a value is often the command that pushes it. With `nested`, `Q′` may hold another redex.
    pub fn redex(&mut self, rule: usize, nested: bool) -> Option<Vec<Phrase>> {
        let from = &self.rules.transitions.get(rule)?.from;
        let components = match from.form() {
            Form::List(Bracket::Angle, _) => sample::items(from),
            _ => vec![from.clone()],
        };
        let mut patterns = Vec::new();
        for component in components {
            match component.form() {
                Form::List(Bracket::None, items) => {
                    patterns.extend(items.iter().filter(|item| !item.is_splice()).cloned());
                }
                _ => patterns.push(component),
            }
        }
        let pattern = Phrase::sequence(patterns.into_iter().rev().collect());
        let (mut variables, mut bindings) = (Vec::new(), Bindings::default());
        pattern.variables(&mut variables);
        for (name, sort) in variables {
            let other = self.generator.random.below(self.rules.transitions.len());
            let spare = self.generator.random.below(6).saturating_sub(2) as u32;
            let value = match sort.sequence {
                true if nested && spare == 0 => {
                    Phrase::sequence(self.part_of_redex(other, false)?.into_iter().collect())
                }
                true => {
                    Phrase::sequence(self.generator.sequence(sort, spare).into_iter().collect())
                }
                false => self.generator.phrase(sort, spare)?,
            };
            bindings.bind(name, value);
        }
        Some(sample::items(&self.grammar().instantiate(&pattern, &bindings)))
    }

    /// A redex, perhaps without its first operands, which it then takes from what comes before.
    pub fn part_of_redex(&mut self, rule: usize, nested: bool) -> Option<Vec<Phrase>> {
        let mut redex = self.redex(rule, nested)?;
        let dropped = self.generator.random.below(redex.len());
        Some(redex.split_off(dropped)).filter(|rest| !rest.is_empty())
    }

    /// `(:= name value)`, if the grammar has such a form.
    fn assignment(&mut self, name: &Phrase, value: Phrase) -> Option<Phrase> {
        let (grammar, mut keywords) = (self.grammar(), Vec::new());
        for form in grammar.sorts().skip(1).flat_map(|sort| grammar.alternatives(sort)) {
            if let Shape::List(Bracket::Round, parts) = form
                && let [Shape::Keyword(word), Shape::Sort(sort), _] = &parts[..]
                && matches!(grammar.domain(*sort).kind, DomainKind::Identifiers)
            {
                keywords.push(grammar.symbol(word));
            }
        }
        Some(grammar.list([self.generator.random.pick(&keywords)?.clone(), name.clone(), value]))
    }

    /// Puts a step such as `(:= x (- x 1))` after or in the place of some command.
    fn with_step(&mut self, sample: &Sample, name: &Phrase, replaces: bool) -> Option<Sample> {
        let value = self.joined(vec![name.clone(), self.grammar().numeral(1)])?;
        let step = self.assignment(name, value)?;
        let mut places = self.places(sample);
        places.retain(|(_, part)| self.share_a_domain(part, &step));
        let (path, old) = self.generator.random.pick(&places)?;
        let new = if replaces { step } else { self.joined(vec![old.clone(), step])? };
        Some(sample.replace(self.grammar(), path, vec![new]))
    }

    /// Without a counter, a loop ends in its first round or never.
    pub fn count(&mut self) -> Option<Sample> {
        let (name, replaces) = (self.generator.identifier()?, self.generator.random.one_in(2));
        self.with_step(self.parent, &name, replaces)
    }

    /// Adds a loop such as `(seq (:= x 2) (while x (:= x (- x 1))))`, in any form that has a test and a command.
    pub fn counted_loop(&mut self) -> Option<Sample> {
        let (grammar, name) = (self.grammar(), self.generator.identifier()?);
        let rounds = grammar.numeral(1 + self.generator.random.below(3));
        let start = self.assignment(&name, rounds)?;
        let value = match self.generator.random.one_in(3) {
            true => grammar.numeral(0),
            false => self.joined(vec![name.clone(), grammar.numeral(1)])?,
        };
        let mut step = self.assignment(&name, value)?;
        if self.generator.random.one_in(2) {
            let counter = self.generator.identifiers.first()?.clone();
            let value = self.joined(vec![counter.clone(), grammar.numeral(1)])?;
            let count = self.assignment(&counter, value)?;
            step = self.joined(vec![count, step])?;
        }
        let mut forms = Vec::new();
        for form in grammar.sorts().skip(1).flat_map(|sort| grammar.alternatives(sort)) {
            if let Shape::List(Bracket::Round, parts) = form
                && [&name, &step].iter().all(|wanted| parts.iter().any(|part| part.fits(wanted)))
            {
                forms.push(parts);
            }
        }
        let mut items = Vec::new();
        for part in *self.generator.random.pick(&forms)? {
            let fitting = [&step, &name].into_iter().find(|phrase| part.fits(phrase)).cloned();
            items.push(fitting.or_else(|| self.generator.of_shape(part, 0))?);
        }
        let body = self.body(self.parent)?;
        self.put(self.parent, &body, [body.phrases(), &[start, grammar.list(items)]].concat())
    }

    /// Makes the answer tell how often some command runs. The first identifier is the one that the definition reads.
    pub fn count_in_answer(&mut self) -> Option<Sample> {
        let (grammar, counter) = (self.grammar(), self.generator.identifiers.first()?.clone());
        let start = self.assignment(&counter, grammar.numeral(0))?;
        let taken = identifiers(grammar, &self.parent.program);
        let unused =
            self.generator.identifiers.iter().skip(1).find(|name| !taken.contains(name))?;
        let mut free = |atom: &Phrase| if *atom == counter { unused } else { atom }.clone();
        let freed = self.parent.with_program(map_atoms(grammar, &self.parent.program, &mut free));
        let counted = self.with_step(&freed, &counter, false)?;
        let body = self.body(&counted)?;
        self.put(&counted, &body, [&[start], body.phrases()].concat())
    }

    /// The same on a stack: `1 add` becomes the body of a loop, with a number under it to add to.
    pub fn count_on_stack(&mut self) -> Option<Sample> {
        let grammar = self.grammar();
        let mut lists = self.places(self.parent);
        lists.retain(|(_, part)| self.sequence_start(part) == Some(0));
        let (path, _) = self.generator.random.pick(&lists)?;
        let operators =
            ["add", "sub", "+", "-"].into_iter().filter(|word| grammar.is_keyword(word));
        let step = [grammar.numeral(1), grammar.symbol(operators.min()?)];
        let counted = self.parent.with_items(grammar, path, step.into());
        let body = self.body(&counted)?;
        self.put(&counted, &body, [&[grammar.numeral(0)], body.phrases()].concat())
    }
}

/// The place of a number that says how many rounds a loop makes, in a program whose answer shows it.
pub(super) enum Counter {
    Numeral(Path),
    Argument(usize),
}

impl Counter {
    pub fn of(definition: &Definition, rules: &Rules, sample: &Sample) -> Option<Self> {
        let numerals = sample::parts(&sample.program).into_iter();
        let numerals = numerals.filter(|(_, part)| part.numeral().is_some_and(|n| *n > Int::ZERO));
        let arguments = (0..sample.arguments.len()).map(Self::Argument);
        let mut places = arguments.chain(numerals.map(|(path, _)| Self::Numeral(path))).take(5);
        places.find(|place| place.counts(definition, rules, sample) == Some(true))
    }

    /// Whether each further round makes the run longer, and the answer different.
    fn counts(&self, definition: &Definition, rules: &Rules, sample: &Sample) -> Option<bool> {
        let mut seen: Vec<(usize, Phrase)> = Vec::new();
        for rounds in 3..6 {
            let sample = self.set(definition, sample, rounds.into());
            let mut sequence = ConfigurationSequence::start(definition, rules, &sample);
            sequence.extend(definition, rules, Limits::TRIAL_STEPS as usize, 200);
            let Observation::Written(answer, _) = &sequence.outcome else { return None };
            if seen.iter().any(|(steps, earlier)| *steps >= sequence.steps() || earlier == answer) {
                return Some(false);
            }
            seen.push((sequence.steps(), answer.clone()));
        }
        Some(true)
    }

    pub fn set(&self, definition: &Definition, sample: &Sample, rounds: Int) -> Sample {
        let (grammar, mut changed) = (definition.grammar(), sample.clone());
        match self {
            Self::Numeral(path) => {
                changed = sample.replace(grammar, path, vec![grammar.numeral(rounds)])
            }
            Self::Argument(index) => changed.arguments[*index] = grammar.numeral(rounds),
        }
        changed
    }
}
