//! Phrases that chance seldom makes: the redex of a rule, and counters in loops.

use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Bindings, Bracket, DomainKind, Form, Phrase, Shape};

use super::mutate::Mutation;
use super::sample::{self, Sample, identifiers, map_atoms};
use super::trial::magnitude;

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
                true => Phrase::sequence(self.generator.sequence(sort, spare).into_iter().collect()),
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

    /// Makes the answer tell how often some command runs. The first identifier is the one that the definition reads.
    pub fn count_in_answer(&mut self) -> Option<Sample> {
        let (grammar, counter) = (self.grammar(), self.generator.identifiers.first()?.clone());
        let start = self.assignment(&counter, grammar.numeral(0))?;
        let taken = identifiers(grammar, &self.parent.program);
        let unused = self.generator.identifiers.iter().skip(1).find(|name| !taken.contains(name))?;
        let mut free = |atom: &Phrase| if *atom == counter { unused } else { atom }.clone();
        let freed = self.parent.with_program(map_atoms(grammar, &self.parent.program, &mut free));
        let counted = self.with_step(&freed, &counter, false)?;
        let body = self.body(&counted)?;
        self.put(&counted, &body, [&[start], body.phrases()].concat())
    }
}

/// The loop with `count` in the place of each number that may be its count.
pub(super) fn with_count(definition: &Definition, sample: &Sample, count: Int) -> Vec<Sample> {
    let grammar = definition.grammar();
    let longer = |phrase: &Phrase| {
        let old = phrase.numeral().filter(|n| magnitude(n) > 1)?;
        Some(grammar.numeral(old.signum() * &count))
    };
    let mut all = Vec::new();
    for (path, part) in sample::parts(&sample.program) {
        all.extend(longer(&part).map(|n| sample.replace(grammar, &path, vec![n])));
    }
    for (index, argument) in sample.arguments.iter().enumerate() {
        if let Some(n) = longer(argument) {
            let mut changed = sample.clone();
            changed.arguments[index] = n;
            all.push(changed);
        }
    }
    all
}
