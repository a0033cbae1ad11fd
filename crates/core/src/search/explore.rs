//! Chooses the next program to try: small ones first, then variations on those that reached rarely used rules.
//!
//! Most programs drawn from a grammar get stuck at once. So each rule keeps a few programs that used it, and new ones
//! are grown from those.

use lockstep_meta::definition::Definition;
use lockstep_syntax::{Bracket, Name, Phrase, Shape, Sort};

use super::case::{self, Case};
use super::generate::{Generator, atoms};

/// How many programs each rule keeps.
const KEPT: usize = 24;
/// No variation is larger than this, unless the smallest programs already are.
const MAX_SIZE: u64 = 32;
/// The first programs come from the grammar alone.
const WARM_UP: u64 = 150;
const MAX_ARGUMENTS: usize = 4;

/// What is known of the rules of one name.
pub(super) struct Coverage {
    pub name: Name,
    /// The number of programs whose run used it.
    pub programs: u64,
    keywords: Vec<Name>,
    kept: Vec<Case>,
}

pub(super) struct Explorer {
    definition: Definition,
    generator: Generator,
    pub rules: Vec<Coverage>,
    proposed: u64,
    /// One bit for each fingerprint. A collision only skips a program.
    seen: Vec<u64>,
}

impl Explorer {
    pub fn new(definition: &Definition, seed: u64, programs: u64) -> Self {
        let mut rules: Vec<Coverage> = Vec::new();
        for rule in definition.sos().iter().flat_map(|rules| &rules.transitions) {
            let keywords = atoms(&rule.from).filter_map(Phrase::symbol).map(Name::from);
            match rules.iter_mut().find(|own| own.name == rule.name) {
                Some(own) => own.keywords.extend(keywords),
                None => rules.push(Coverage {
                    name: rule.name.clone(),
                    programs: 0,
                    keywords: keywords.collect(),
                    kept: Vec::new(),
                }),
            }
        }
        let (generator, seen) =
            (Generator::new(definition, seed), vec![0; programs.clamp(1 << 10, 1 << 22) as usize]);
        Self { definition: definition.clone(), generator, rules, proposed: 0, seen }
    }

    /// A program that has not been proposed before, or None if this attempt at one failed.
    pub fn propose(&mut self) -> Option<Case> {
        let favoured = self.rare_rule(false).filter(|_| self.generator.one_in(2));
        self.generator.favoured =
            favoured.map(|rule| self.rules[rule].keywords.clone()).unwrap_or_default();
        let parent = self.kept().filter(|_| self.proposed > WARM_UP && !self.generator.one_in(6));
        let case = match parent {
            Some(parent) => self
                .vary(&parent)
                .filter(|case| case.program.size() <= MAX_SIZE.max(parent.program.size()))?,
            None => self.fresh()?,
        };
        if !case.is_valid(&self.definition) {
            return None;
        }
        let bit = (case.fingerprint() >> 24) % (64 * self.seen.len() as u64);
        let (word, mask) = (&mut self.seen[(bit / 64) as usize], 1 << (bit % 64));
        let new = *word & mask == 0;
        *word |= mask;
        self.proposed += u64::from(new);
        new.then_some(case)
    }

    /// Records the rules that a run used. `productive` says that it did not get stuck with work left to do.
    pub fn record(&mut self, case: &Case, used: &[Name], productive: bool) {
        for rule in self.rules.iter_mut().filter(|rule| used.contains(&rule.name)) {
            rule.programs += 1;
            if rule.kept.is_empty() || productive && rule.kept.len() < KEPT {
                rule.kept.push(case.clone());
            } else if productive {
                // Small programs are favoured, or all would drift to the largest size.
                let old = self.generator.below(KEPT);
                if case.program.size() <= rule.kept[old].program.size() || self.generator.one_in(4)
                {
                    rule.kept[old] = case.clone();
                }
            }
        }
    }

    /// The least used of a few rules drawn at random.
    fn rare_rule(&mut self, with_programs: bool) -> Option<usize> {
        let count = self.rules.len();
        let drawn = [(); 4].map(|()| self.generator.below(count));
        let suits = |&index: &usize| {
            self.rules.get(index).is_some_and(|rule| !with_programs || !rule.kept.is_empty())
        };
        drawn.into_iter().filter(suits).min_by_key(|&index| self.rules[index].programs)
    }

    fn kept(&mut self) -> Option<Case> {
        let rule = self.rare_rule(true)?;
        self.generator.pick(&self.rules[rule].kept).cloned()
    }

    fn fresh(&mut self) -> Option<Case> {
        // With nothing new found for a while, as in a grammar of digits, the sizes must still grow.
        let reach = if self.generator.one_in(16) { 16 } else { 3 + (self.proposed / 20).min(13) };
        let spare = self.generator.below(reach as usize) as u32;
        let program = self.generator.phrase(self.generator.grammar().program(), spare)?;
        let most = if self.definition.takes_arguments() { MAX_ARGUMENTS } else { 0 };
        let arguments = (0..self.generator.below(most)).map(|_| self.generator.numeral()).collect();
        let case = Case { program, arguments };
        // Now and then the declared number of arguments is left wrong.
        Some(match self.generator.one_in(16) {
            true => case,
            false => case.with_arguments(&self.definition, case.arguments.clone()),
        })
    }

    fn vary(&mut self, parent: &Case) -> Option<Case> {
        let definition = self.definition.clone();
        let grammar = definition.grammar();
        let parts = parent.parts();
        let (place, part) = self.generator.pick(&parts)?;
        let is_count = *place == [1] && parent.declared_count(&definition).is_some();
        let new = match self.generator.below(12) {
            0..=3 => return self.extend(parent),
            4 => return self.vary_arguments(parent),
            _ if is_count => return None,
            5 | 6 => vec![self.akin(part, 4)?],
            7 => vec![self.akin(part, 2)?, part.clone()],
            8 => Vec::new(),
            9 => vec![self.borrowed()?],
            _ => vec![self.around(part)?],
        };
        Some(parent.replace(grammar, place, new))
    }

    /// More to do at the end of the program, where it finds the state that the rest has built.
    fn extend(&mut self, parent: &Case) -> Option<Case> {
        let mut items = case::items(&parent.program);
        let mut more = Vec::new();
        match self.generator.below(8) {
            0 | 1 => {
                let donor = if self.generator.one_in(2) { parent.clone() } else { self.kept()? };
                let offered = case::items(&donor.program);
                let header = 1 + usize::from(donor.declared_count(&self.definition).is_some());
                let skipped = (header + self.generator.below(3)).min(offered.len().checked_sub(1)?);
                more.extend(offered.into_iter().skip(skipped));
            }
            // A name that has been defined is the one to use.
            2 | 3 => {
                let parts = parent.parts();
                more.push(self.generator.pick(parts.get(1..)?)?.1.clone());
                more.push(self.akin(items.last()?, 3)?);
            }
            count => {
                for _ in 0..=count / 7 {
                    more.push(self.akin(items.last()?, 4)?);
                }
            }
        }
        let definition = self.definition.clone();
        let longer = parent.with_items(definition.grammar(), &[], [&items[..], &more].concat());
        if longer.is_valid(&definition) {
            return Some(longer);
        }
        let body = more.into_iter().try_fold(items.pop()?, |body, next| self.joined(body, next))?;
        items.push(body);
        Some(parent.with_items(definition.grammar(), &[], items))
    }

    /// The two in a form such as `(seq C C)` or `(A E E)`.
    fn joined(&mut self, first: Phrase, second: Phrase) -> Option<Phrase> {
        let definition = self.definition.clone();
        let grammar = definition.grammar();
        let forms = grammar.sorts().flat_map(|sort| grammar.alternatives(sort));
        let heads = forms.filter_map(|form| match form {
            Shape::List(Bracket::Round, parts) if let [head, a, b] = &parts[..] => {
                (a.fits(&first) && b.fits(&second) && a == b).then_some(head)
            }
            _ => None,
        });
        let head = *self.generator.pick(&heads.collect::<Vec<_>>())?;
        let head = self.generator.of_shape(head, 0)?;
        let swapped = self.generator.one_in(4);
        Some(grammar.list(if swapped { [head, second, first] } else { [head, first, second] }))
    }

    fn vary_arguments(&mut self, parent: &Case) -> Option<Case> {
        let mut arguments = parent.arguments.clone();
        let (index, numeral) =
            (self.generator.below(arguments.len() + 1), self.generator.numeral());
        match arguments.get_mut(index) {
            Some(argument) => *argument = numeral,
            None => arguments.push(numeral),
        }
        (self.definition.takes_arguments() && arguments.len() <= MAX_ARGUMENTS)
            .then(|| parent.with_arguments(&self.definition, arguments))
    }

    /// A new phrase of some domain that `model` is in.
    fn akin(&mut self, model: &Phrase, spare: usize) -> Option<Phrase> {
        let grammar = self.definition.grammar();
        let sorts: Vec<Sort> = grammar.sorts().filter(|&sort| model.is_in(sort)).collect();
        // Of two drawn, the one with more forms: a command has more to offer than a numeral.
        let drawn = [*self.generator.pick(&sorts)?, *self.generator.pick(&sorts)?];
        let sort = drawn.into_iter().max_by_key(|&sort| grammar.alternatives(sort).len())?;
        let spare = self.generator.below(spare + 1) as u32;
        self.generator.phrase(sort, spare)
    }

    /// A part of another program.
    fn borrowed(&mut self) -> Option<Phrase> {
        let parts = self.kept()?.parts();
        Some(self.generator.pick(&parts)?.1.clone())
    }

    /// A new phrase with `inner` in the place of one of its parts.
    fn around(&mut self, inner: &Phrase) -> Option<Phrase> {
        let outer = self.akin(inner, 9)?;
        let mut places = case::parts(&outer);
        let is_akin = |part: &Phrase| {
            self.definition.grammar().sorts().any(|sort| part.is_in(sort) && inner.is_in(sort))
        };
        places.retain(|(place, part)| !place.is_empty() && is_akin(part));
        let (place, _) = self.generator.pick(&places)?;
        Some(case::replace(self.definition.grammar(), &outer, place, vec![inner.clone()]))
    }
}
