//! Random phrases of any grammar, within a size.

use fastrand::Rng;
use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Op;
use lockstep_syntax::{Bracket, DomainKind, Form, Grammar, Name, Phrase, Shape, Sort};

/// The size of the smallest phrase of a domain that has none worth making.
const TOO_LARGE: u32 = 500;
/// Small numbers come most often, since they are also counts, indices and truth values.
const NUMERALS: [i8; 16] = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5, 7, -1, -3];
const MAX_CONSTANTS: usize = 48;
/// Few names, so that a use often meets a definition.
const IDENTIFIERS: usize = 2;

pub(super) struct Generator {
    definition: Definition,
    pub random: Rng,
    /// For each domain, its forms and the size of its smallest phrase.
    forms: Vec<Vec<Shape>>,
    least: Vec<u32>,
    /// The integers that the definition mentions, and their neighbours.
    constants: Vec<Int>,
    identifiers: Vec<Name>,
    /// Forms with one of these keywords are chosen more often.
    pub favoured: Vec<Name>,
}

impl Generator {
    pub fn new(definition: &Definition, seed: u64) -> Self {
        let grammar = definition.grammar();
        let letters = ["x", "y", "z", "u", "w", "xx", "yy"].into_iter();
        let mut generator = Self {
            definition: definition.clone(),
            random: Rng::with_seed(seed),
            forms: grammar.sorts().map(|sort| grammar.forms(sort)).collect(),
            least: grammar.sorts().map(|_| TOO_LARGE).collect(),
            constants: constants(definition),
            identifiers: Vec::new(),
            favoured: Vec::new(),
        };
        let free = letters.filter(|word| !grammar.is_keyword(word));
        generator.identifiers.extend(free.take(IDENTIFIERS).map(Name::from));
        generator.identifiers.extend(mentioned_identifiers(definition));
        // Each round settles at least one more domain.
        for _ in grammar.sorts() {
            for (index, sort) in grammar.sorts().enumerate() {
                let sizes = generator.forms[index].iter().map(|form| generator.least_of(form));
                generator.least[index] = match grammar.domain(sort).kind {
                    DomainKind::Alternatives(_) => sizes.fold(TOO_LARGE, u32::min),
                    _ => 1,
                };
            }
        }
        generator
    }

    pub fn grammar(&self) -> &Grammar {
        self.definition.grammar()
    }

    /// A number below `bound`, the same on every platform.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound.max(1) as u32) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        choices.get(self.below(choices.len()))
    }

    pub fn numeral(&mut self) -> Phrase {
        let n = match self.below(12) {
            0 => Int::from(self.random.i32(-20..=40)),
            1 if !self.constants.is_empty() => {
                let index = self.below(self.constants.len());
                self.constants[index].clone()
            }
            _ => Int::from(NUMERALS[self.below(NUMERALS.len())]),
        };
        self.grammar().numeral(n)
    }

    /// A phrase of the domain with about `spare` nodes more than its smallest, if it has any phrase.
    pub fn phrase(&mut self, sort: Sort, spare: u32) -> Option<Phrase> {
        match self.grammar().domain(sort).kind {
            DomainKind::Numerals => return Some(self.numeral()),
            DomainKind::Identifiers => {
                let index = self.below(self.identifiers.len());
                return Some(self.grammar().symbol(self.identifiers.get(index)?));
            }
            // Only format 2 has these, and this generator is for s-expressions.
            DomainKind::Booleans | DomainKind::Map(_) => return None,
            DomainKind::Alternatives(_) => {}
        }
        let domain = usize::from(sort.domain);
        let size = (self.least[domain] + spare).min(TOO_LARGE - 1);
        let weights: Vec<usize> =
            self.forms[domain].iter().map(|form| self.weight(form, size, spare)).collect();
        let mut ticket = self.below(weights.iter().sum());
        let chosen = weights.iter().position(|&weight| match ticket.checked_sub(weight) {
            Some(rest) => {
                ticket = rest;
                false
            }
            None => true,
        })?;
        let form = self.forms[domain][chosen].clone();
        self.of_shape(&form, size - self.least_of(&form))
    }

    fn weight(&self, form: &Shape, size: u32, spare: u32) -> usize {
        let plain = match form {
            _ if self.least_of(form) > size => 0,
            Shape::List(..) if spare > 0 => 3 + spare.min(6) as usize,
            Shape::Sort(_) => 6,
            _ => 1,
        };
        if plain > 0 && self.is_favoured(form) { plain + 12 } else { plain }
    }

    fn is_favoured(&self, form: &Shape) -> bool {
        match form {
            Shape::Keyword(word) => self.favoured.contains(word),
            Shape::List(_, parts) => parts.iter().any(|part| self.is_favoured(part)),
            _ => false,
        }
    }

    fn least_of(&self, shape: &Shape) -> u32 {
        match shape {
            Shape::Sort(sort) if sort.sequence => 0,
            Shape::Sort(sort) => self.least[usize::from(sort.domain)],
            Shape::List(_, parts) => {
                parts.iter().fold(1, |sum, part| TOO_LARGE.min(sum + self.least_of(part)))
            }
            _ => 1,
        }
    }

    /// Whether the shape has phrases of more than one size.
    fn can_grow(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Sort(sort) => {
                let forms = &self.forms[usize::from(sort.domain)];
                sort.sequence || forms.iter().any(|form| matches!(form, Shape::List(..)))
            }
            Shape::List(_, parts) => parts.iter().any(|part| self.can_grow(part)),
            _ => false,
        }
    }

    pub fn of_shape(&mut self, shape: &Shape, mut spare: u32) -> Option<Phrase> {
        let (bracket, parts) = match shape {
            Shape::Keyword(word) => return Some(self.grammar().symbol(word)),
            Shape::Numeral(n) => return Some(self.grammar().numeral(n.clone())),
            Shape::Sort(sort) => return self.phrase(*sort, spare),
            Shape::List(bracket, parts) => (*bracket, parts),
            Shape::Node(..) => return None,
        };
        let mut growing = parts.iter().filter(|part| self.can_grow(part)).count();
        let mut items = Vec::new();
        for part in parts {
            let share = match self.can_grow(part) {
                false => 0,
                true if growing == 1 => spare,
                true => self.random.u32(..=spare),
            };
            growing -= usize::from(self.can_grow(part));
            spare -= share;
            match part {
                Shape::Sort(sort) if sort.sequence && bracket == Bracket::Angle => {
                    items.push(Phrase::sequence(self.sequence(*sort, share).into_iter().collect()));
                }
                Shape::Sort(sort) if sort.sequence => items.extend(self.sequence(*sort, share)),
                _ => items.push(self.of_shape(part, share)?),
            }
        }
        Some(self.grammar().phrase(Form::List(bracket, items.into_iter().collect()), None))
    }

    fn sequence(&mut self, sort: Sort, mut size: u32) -> Vec<Phrase> {
        let mut items = Vec::new();
        while let Some(spare) = size.checked_sub(self.least[usize::from(sort.domain)]) {
            let spare = self.random.u32(..=spare);
            let Some(item) = self.phrase(sort.item(), spare) else { break };
            size = size.saturating_sub(item.size() as u32);
            items.push(item);
        }
        items
    }
}

/// The atoms of a phrase.
pub(super) fn atoms(phrase: &Phrase) -> impl Iterator<Item = &Phrase> {
    let mut pending = vec![phrase];
    std::iter::from_fn(move || {
        loop {
            let phrase = pending.pop()?;
            match phrase.items() {
                Some(items) => pending.extend(items.iter()),
                None => return Some(phrase),
            }
        }
    })
}

/// Every atom that a rule or a clause's pattern spells out.
fn mentioned(definition: &Definition) -> Vec<&Phrase> {
    let rules = definition.sos().into_iter().flat_map(|rules| rules.all());
    let patterns = definition.clauses().iter().map(|clause| &clause.pattern);
    rules.flat_map(|rule| rule.phrases()).chain(patterns).flat_map(atoms).collect()
}

fn mentioned_identifiers(definition: &Definition) -> Vec<Name> {
    let words = mentioned(definition).into_iter().filter_map(Phrase::symbol);
    words.filter(|word| !definition.grammar().is_keyword(word)).take(2).map(Name::from).collect()
}

fn constants(definition: &Definition) -> Vec<Int> {
    let helpers = definition.helpers().iter().map(|helper| &helper.body);
    let bodies = helpers.chain(definition.clauses().iter().map(|clause| &clause.body));
    let mut all: Vec<&Int> =
        mentioned(definition).into_iter().filter_map(Phrase::numeral).collect();
    for part in bodies.flat_map(|body| body.parts()) {
        if let Op::Integer(n) = part.op() {
            all.push(n);
        }
    }
    let mut constants = Vec::new();
    for n in all.into_iter().filter(|n| lockstep_base::integer::words(n) <= 2) {
        for near in [n - Int::ONE, n.clone(), n + Int::ONE] {
            if constants.len() < MAX_CONSTANTS && !constants.contains(&near) {
                constants.push(near);
            }
        }
    }
    constants
}
