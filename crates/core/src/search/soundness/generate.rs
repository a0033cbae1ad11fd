//! Random phrases of any grammar, within a size.
//!
//! A mistake often needs a few forms together, and programs drawn from all forms alike seldom have them. So each batch
//! of programs favours some forms and neglects others (swarm testing), and keeps to a few identifiers.

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Op;
use lockstep_syntax::{Bracket, DomainKind, Form, Grammar, Name, Phrase, Shape, Sort};

use super::sample::identifiers;
use crate::search::random::Random;

/// The size of the smallest phrase of a domain that has none worth making.
const TOO_LARGE: u32 = 500;
/// How much a batch favours a form.
const EMPHASES: [usize; 6] = [1, 1, 6, 6, 6, 24];

struct Alternative {
    shape: Shape,
    least: u32,
    emphasis: usize,
}

pub(super) struct Generator {
    definition: Definition,
    pub random: Random,
    /// For each domain, its forms and the size of its smallest phrase.
    forms: Vec<Vec<Alternative>>,
    least: Vec<u32>,
    /// Those that the definition mentions come first.
    pub identifiers: Vec<Phrase>,
    /// The identifiers of this batch. The last is the one last used.
    in_use: Vec<Phrase>,
}

impl Generator {
    pub fn new(definition: &Definition, seed: u64) -> Self {
        let grammar = definition.grammar();
        let alternative = |shape| Alternative { shape, least: TOO_LARGE, emphasis: 1 };
        let forms = |sort| grammar.forms(sort).into_iter().map(alternative).collect();
        let identifiers = all_identifiers(definition);
        let mut generator = Self {
            definition: definition.clone(),
            random: Random::new(definition, seed),
            forms: grammar.sorts().map(forms).collect(),
            least: grammar.sorts().map(|_| TOO_LARGE).collect(),
            in_use: identifiers.iter().take(2).cloned().collect(),
            identifiers,
        };
        // Each round settles at least one more domain.
        for _ in 0..=generator.least.len() {
            for (domain, sort) in grammar.sorts().enumerate() {
                for index in 0..generator.forms[domain].len() {
                    let least = generator.least_of(&generator.forms[domain][index].shape);
                    generator.forms[domain][index].least = least;
                }
                let sizes = generator.forms[domain].iter().map(|form| form.least);
                generator.least[domain] = match grammar.domain(sort).kind {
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

    /// Starts a batch that favours the forms with one of these keywords, and uses these identifiers above all.
    pub fn start_batch(&mut self, keywords: &[Name], defined: Vec<Phrase>) {
        for form in self.forms.iter_mut().flatten() {
            form.emphasis = match &form.shape {
                shape if mentions(shape, keywords) => 40,
                // Without numerals and identifiers no program gets far.
                Shape::Sort(_) => 6 << self.random.below(2),
                _ => EMPHASES[self.random.below(EMPHASES.len())],
            };
        }
        let more = if defined.is_empty() { 1 + self.random.below(3) } else { self.random.below(2) };
        let unused = self.identifiers.iter().filter(|name| !defined.contains(name));
        self.in_use = unused.take(more).chain(&defined).cloned().collect();
    }

    pub fn numeral(&mut self) -> Phrase {
        let n = self.random.integer();
        self.grammar().numeral(n)
    }

    /// Half of the time the last one again, so that a use often meets its definition.
    pub fn identifier(&mut self) -> Option<Phrase> {
        let last = self.in_use.len().checked_sub(1)?;
        if self.random.one_in(2) {
            let other = self.random.below(self.in_use.len());
            self.in_use.swap(other, last);
        }
        Some(self.in_use[last].clone())
    }

    /// A phrase of the domain with about `spare` nodes more than its smallest, if it has any phrase.
    pub fn phrase(&mut self, sort: Sort, spare: u32) -> Option<Phrase> {
        match self.grammar().domain(sort).kind {
            DomainKind::Numerals => return Some(self.numeral()),
            DomainKind::Identifiers => return self.identifier(),
            _ => {}
        }
        let domain = usize::from(sort.domain);
        let size = (self.least[domain] + spare).min(TOO_LARGE - 1);
        let weight = |form: &Alternative| match form.shape {
            _ if form.least > size => 0,
            Shape::List(..) if spare > 0 => form.emphasis * (3 + spare.min(16) as usize),
            Shape::Sort(_) => form.emphasis * 5,
            _ => form.emphasis,
        };
        let weights: Vec<usize> = self.forms[domain].iter().map(weight).collect();
        let form = &self.forms[domain][self.random.weighted(&weights)?];
        let (shape, spare) = (form.shape.clone(), size - form.least);
        self.of_shape(&shape, spare)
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
                sort.sequence || forms.iter().any(|form| matches!(form.shape, Shape::List(..)))
            }
            Shape::List(_, parts) => parts.iter().any(|part| self.can_grow(part)),
            _ => false,
        }
    }

    pub fn of_shape(&mut self, shape: &Shape, spare: u32) -> Option<Phrase> {
        match shape {
            Shape::Keyword(word) => Some(self.grammar().symbol(word)),
            Shape::Numeral(n) => Some(self.grammar().numeral(n.clone())),
            Shape::Sort(sort) => self.phrase(*sort, spare),
            Shape::List(bracket, parts) => self.list(*bracket, parts, spare),
            // Only format 2 has these.
            Shape::Node(..) => None,
        }
    }

    fn list(&mut self, bracket: Bracket, parts: &[Shape], spare: u32) -> Option<Phrase> {
        let growing = parts.iter().filter(|part| self.can_grow(part)).count();
        let mut shares = self.random.shares(spare as usize, growing).into_iter();
        let mut items = Vec::new();
        for part in parts {
            let share = if self.can_grow(part) { shares.next()? as u32 } else { 0 };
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

    pub fn sequence(&mut self, sort: Sort, mut size: u32) -> Vec<Phrase> {
        let mut items = Vec::new();
        while let Some(spare) = size.checked_sub(self.least[usize::from(sort.domain)]) {
            let spare = self.random.below(spare.min(6) as usize + 1) as u32;
            let Some(item) = self.phrase(sort.item(), spare) else { break };
            size = size.saturating_sub(item.size() as u32);
            items.push(item);
        }
        items
    }
}

fn mentions(shape: &Shape, keywords: &[Name]) -> bool {
    match shape {
        Shape::Keyword(word) => keywords.contains(word),
        Shape::List(_, parts) => parts.iter().any(|part| mentions(part, keywords)),
        _ => false,
    }
}

/// The identifiers that the definition spells out, such as `result`, and enough others.
fn all_identifiers(definition: &Definition) -> Vec<Phrase> {
    let grammar = definition.grammar();
    let rules = definition.sos().into_iter().flat_map(|rules| rules.all());
    let mut phrases: Vec<Phrase> = rules.flat_map(|rule| rule.phrases()).cloned().collect();
    phrases.extend(definition.clauses().iter().map(|clause| clause.pattern.clone()));
    let helpers = definition.helpers().iter().map(|helper| &helper.body);
    for body in helpers.chain(definition.clauses().iter().map(|clause| &clause.body)) {
        phrases.extend(body.parts().filter_map(|part| match part.op() {
            Op::Valuation(_, phrase) | Op::Phrase(phrase) => Some(phrase.clone()),
            _ => None,
        }));
    }
    let mut all = identifiers(grammar, &Phrase::sequence(phrases.into_iter().collect()));
    all.retain(|name| !matches!(name.symbol(), Some("and" | "true" | "false")));
    all.truncate(3);
    let letters = ["x", "y", "z", "u", "w"].map(String::from).into_iter();
    for word in letters.chain((1..=40).map(|index| format!("x{index}"))) {
        let name = grammar.symbol(&word);
        if !grammar.is_keyword(&word) && !all.contains(&name) {
            all.push(name);
        }
    }
    all
}
