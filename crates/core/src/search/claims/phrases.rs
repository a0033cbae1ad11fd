//! Phrases of a format 2 grammar: at random, and all of them in order of size.

use std::collections::HashMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_syntax::{DomainKind, Grammar, Map, Phrase, Production, Role, Shape, Sort};

use crate::search::random::Random;

/// The size of the smallest phrase of a domain that has none worth making.
const TOO_LARGE: usize = 200;

pub(super) struct Phrases {
    grammar: Rc<Grammar>,
    pub random: Random,
    /// For each domain, its forms without sugar, and the size of its smallest phrase.
    forms: Vec<Rc<[Shape]>>,
    least: Vec<usize>,
    identifiers: Vec<Phrase>,
    /// How many of them the present case draws on. With few, a use often meets a binder, and a binder hides another.
    names: usize,
    by_size: HashMap<(Sort, usize), Rc<[Phrase]>>,
}

impl Phrases {
    pub fn new(grammar: &Rc<Grammar>, random: Random) -> Self {
        let is_sugar = |shape: &Shape| matches!(shape, Shape::Node(id, _) if grammar.production(*id).role == Role::Sugar);
        let forms = |sort| grammar.forms(sort).into_iter().filter(|form| !is_sugar(form)).collect();
        let words = ["x", "y", "z", "f", "g", "xx", "yy"].into_iter();
        let words = words.filter(|word| !grammar.is_keyword(word)).take(3);
        let mut phrases = Self {
            grammar: grammar.clone(),
            random,
            forms: grammar.sorts().map(forms).collect(),
            least: grammar.sorts().map(|_| TOO_LARGE).collect(),
            identifiers: words.map(|word| grammar.symbol(word)).collect(),
            names: 2,
            by_size: HashMap::new(),
        };
        // Each round settles at least one more domain.
        for _ in grammar.sorts() {
            for (domain, sort) in grammar.sorts().enumerate() {
                let sizes = phrases.forms[domain].iter().map(|form| phrases.least_of(form));
                phrases.least[domain] = match grammar.domain(sort).kind {
                    DomainKind::Alternatives(_) => sizes.fold(TOO_LARGE, usize::min),
                    _ => 1,
                };
            }
        }
        phrases
    }

    fn least_of(&self, shape: &Shape) -> usize {
        match shape {
            Shape::Sort(sort) => self.least[usize::from(sort.domain)],
            Shape::Node(_, parts) => {
                parts.iter().fold(1, |sum, part| TOO_LARGE.min(sum + self.least_of(part)))
            }
            _ => 1,
        }
    }

    pub fn start_case(&mut self) {
        self.names = [1, 2, 2, 2, 3, 3][self.random.below(6)];
    }

    /// The identifiers of the present case, in a random order.
    pub fn shuffled_identifiers(&mut self) -> Vec<Phrase> {
        let mut names: Vec<Phrase> = self.identifiers.iter().take(self.names).cloned().collect();
        let first = self.random.below(names.len());
        names.rotate_left(first);
        names
    }

    /// A phrase with about `spare` nodes more than the domain's smallest.
    pub fn any(&mut self, sort: Sort, spare: usize) -> Option<Phrase> {
        self.in_scope(sort, spare, &[])
    }

    fn in_scope(&mut self, sort: Sort, spare: usize, scope: &[Phrase]) -> Option<Phrase> {
        let grammar = self.grammar.clone();
        match &grammar.domain(sort).kind {
            DomainKind::Numerals => Some(grammar.numeral(self.random.integer())),
            DomainKind::Booleans => Some(grammar.boolean(self.random.one_in(2))),
            DomainKind::Identifiers => match self.random.pick(scope) {
                Some(bound) if !self.random.one_in(10) => Some(bound.clone()),
                _ => self.shuffled_identifiers().pop(),
            },
            DomainKind::Map(domain) => {
                let mut entries = Vec::new();
                for _ in 0..self.random.below(spare.min(3) + 2) {
                    let size = self.random.below(spare.min(3) + 1);
                    entries.push((self.any(domain.key, 0)?, self.any(domain.value, size)?));
                }
                Some(Map::of(domain, entries))
            }
            DomainKind::Alternatives(_) => {
                let forms = self.forms[usize::from(sort.domain)].clone();
                let size = (self.least[usize::from(sort.domain)] + spare).min(TOO_LARGE - 1);
                let weight = |form: &Shape| match form {
                    _ if self.least_of(form) > size => 0,
                    Shape::Node(_, parts) if !parts.is_empty() => 1 + spare,
                    Shape::Sort(_) => 2 + usize::from(!scope.is_empty()),
                    _ => 1,
                };
                let weights: Vec<usize> = forms.iter().map(weight).collect();
                let form = &forms[self.random.weighted(&weights)?];
                self.of_shape(form, size - self.least_of(form), scope)
            }
        }
    }

    fn of_shape(&mut self, shape: &Shape, spare: usize, scope: &[Phrase]) -> Option<Phrase> {
        let (production, parts) = match shape {
            Shape::Sort(sort) => return self.in_scope(*sort, spare, scope),
            Shape::Node(id, parts) => (self.grammar.production(*id).clone(), parts),
            atom => return self.literal(atom),
        };
        let can_grow = |part: &Shape| match part {
            Shape::Sort(sort) => self.grammar.alternatives(*sort).len() > 1,
            other => matches!(other, Shape::Node(..)),
        };
        let growing: Vec<usize> = (0..parts.len()).filter(|&slot| can_grow(&parts[slot])).collect();
        let shares = self.random.shares(spare, growing.len());
        // The binders come first, so that the other parts can use them.
        let mut children: Vec<Option<Phrase>> = vec![None; parts.len()];
        for slot in (0..parts.len()).filter(|&slot| production.slots[slot].is_binder) {
            children[slot] = self.of_shape(&parts[slot], 0, &[]);
        }
        for slot in (0..parts.len()).filter(|&slot| !production.slots[slot].is_binder) {
            let bound = production.binders_over(slot).filter_map(|binder| children[binder].clone());
            let scope: Vec<Phrase> = scope.iter().cloned().chain(bound).collect();
            let share = growing.iter().position(|&other| other == slot).map_or(0, |at| shares[at]);
            children[slot] = self.of_shape(&parts[slot], share, &scope);
        }
        Some(Phrase::node(&production, children.into_iter().collect::<Option<Vec<_>>>()?))
    }

    /// The phrase with a small change at one place, by preference to a variable that is in scope there.
    pub fn mutated(&mut self, phrase: &Phrase, sort: Sort, scope: &[Phrase]) -> Option<Phrase> {
        let mut children = phrase.children().to_vec();
        let mut weights: Vec<usize> = children.iter().map(|child| child.size() as usize).collect();
        // The further in, the more variables there are to choose from.
        for (slot, weight) in weights.iter_mut().enumerate() {
            *weight *= 1 + phrase.production().map_or(0, |form| form.binders_over(slot).count());
        }
        weights.push(1);
        let slot = self.random.weighted(&weights)?;
        if let (Some(production), true) = (phrase.production(), slot < children.len()) {
            let bound = production.binders_over(slot).map(|binder| children[binder].clone());
            let scope: Vec<Phrase> = scope.iter().cloned().chain(bound).collect();
            children[slot] = self.mutated(&children[slot], production.slots[slot].sort, &scope)?;
            return Some(phrase.with_children(children)).filter(|changed| changed.is_in(sort));
        }
        let variable = self.random.pick(scope).filter(|variable| variable.is_in(sort)).cloned();
        let (choice, spare) = (self.random.below(6), self.random.below(7));
        match variable {
            Some(variable) if choice < 3 && variable != *phrase => Some(variable),
            _ if choice < 5 => self.in_scope(sort, spare.saturating_sub(2), scope),
            _ => {
                // A new form around the old phrase.
                let outer = self.in_scope(sort, 2 + spare, scope)?;
                let (production, inner) = outer.as_node()?;
                let slot = self.random.below(inner.len());
                let mut inner = inner.to_vec();
                *inner.get_mut(slot)? = phrase.clone();
                let fits = phrase.is_in(production.slots[slot].sort);
                fits.then(|| outer.with_children(inner)).filter(|changed| changed.is_in(sort))
            }
        }
    }

    /// The phrase inside a form that binds a variable, which takes the place of one of its leaves.
    pub fn abstracted(&mut self, phrase: &Phrase, sort: Sort) -> Option<Phrase> {
        let forms = self.forms[usize::from(sort.domain)].clone();
        let binds = |form: &&Shape| matches!(form, Shape::Node(id, _) if self.grammar.production(*id).binds());
        let form = *self.random.pick(&forms.iter().filter(binds).collect::<Vec<_>>())?;
        let outer = self.of_shape(form, 0, &[])?;
        let (production, children) = outer.as_node()?;
        let slot =
            (0..children.len()).rfind(|&slot| production.binders_over(slot).next().is_some())?;
        let variable = &children[production.binders_over(slot).last()?];
        let mut children = children.to_vec();
        children[slot] = self.with_leaf(phrase, production.slots[slot].sort, variable)?;
        Some(outer.with_children(children))
    }

    fn with_leaf(&mut self, phrase: &Phrase, sort: Sort, leaf: &Phrase) -> Option<Phrase> {
        let Some((production, children @ [_, ..])) = phrase.as_node() else {
            return leaf.is_in(sort).then(|| leaf.clone());
        };
        let weight = |slot: usize| {
            usize::from(!production.slots[slot].is_binder) * children[slot].size() as usize
        };
        let slot = self.random.weighted(&(0..children.len()).map(weight).collect::<Vec<_>>())?;
        let mut children = children.to_vec();
        children[slot] = self.with_leaf(&children[slot], production.slots[slot].sort, leaf)?;
        Some(phrase.with_children(children)).filter(|changed| changed.is_in(sort))
    }

    fn literal(&self, shape: &Shape) -> Option<Phrase> {
        match shape {
            Shape::Keyword(word) => Some(self.grammar.symbol(word)),
            Shape::Numeral(n) => Some(self.grammar.numeral(n.clone())),
            _ => None,
        }
    }

    /// The first few phrases of a domain.
    pub fn smallest(&mut self, sort: Sort, count: usize) -> Vec<Phrase> {
        let (mut found, least) = (Vec::new(), self.least[usize::from(sort.domain)]);
        for size in (least..least + 4).filter(|_| least < Limits::ENUMERATED_SIZE) {
            found.extend(self.of_size(sort, size).iter().take(count - found.len()).cloned());
        }
        found
    }

    /// Every way to take a phrase of each shape, with this many nodes in all, as far as a limit.
    pub fn rows(&mut self, shapes: &[Shape], size: usize) -> Vec<Vec<Phrase>> {
        let Some((first, others)) = shapes.split_first() else {
            return if size == 0 { vec![Vec::new()] } else { Vec::new() };
        };
        let reserved: usize = others.iter().map(|shape| self.least_of(shape)).sum();
        let mut rows = Vec::new();
        for taken in self.least_of(first)..=size.saturating_sub(reserved) {
            let heads = self.of_shape_and_size(first, taken);
            let tails = if heads.is_empty() { Vec::new() } else { self.rows(others, size - taken) };
            for (head, tail) in tails.iter().flat_map(|tail| heads.iter().map(move |h| (h, tail))) {
                if rows.len() >= Limits::ENUMERATED_PHRASES {
                    return rows;
                }
                rows.push([std::slice::from_ref(head), tail].concat());
            }
        }
        rows
    }

    fn of_shape_and_size(&mut self, shape: &Shape, size: usize) -> Rc<[Phrase]> {
        match shape {
            Shape::Sort(sort) => self.of_size(*sort, size),
            Shape::Node(id, parts) => {
                let production: Rc<Production> = self.grammar.production(*id).clone();
                let rows = self.rows(parts, size - 1).into_iter();
                rows.map(|children| Phrase::node(&production, children)).collect()
            }
            atom => self.literal(atom).filter(|_| size == 1).into_iter().collect(),
        }
    }

    /// The numerals are 0 and 1, the identifiers are two, and a map has at most one entry.
    fn of_size(&mut self, sort: Sort, size: usize) -> Rc<[Phrase]> {
        if let Some(known) = self.by_size.get(&(sort, size)) {
            return known.clone();
        }
        let grammar = self.grammar.clone();
        let mut all = Vec::new();
        match (&grammar.domain(sort).kind, size) {
            (_, 0) => {}
            (DomainKind::Numerals, 1) => all.extend([0, 1].map(|n| grammar.numeral(n))),
            (DomainKind::Booleans, 1) => all.extend([true, false].map(|t| grammar.boolean(t))),
            (DomainKind::Identifiers, 1) => all.extend(self.identifiers.iter().take(2).cloned()),
            (DomainKind::Map(domain), 1) => all.push(Map::empty(domain)),
            (DomainKind::Map(domain), _) => {
                for row in
                    self.rows(&[Shape::Sort(domain.key), Shape::Sort(domain.value)], size - 1)
                {
                    all.push(Map::of(domain, vec![(row[0].clone(), row[1].clone())]));
                }
            }
            (DomainKind::Alternatives(_), _) => {
                for form in self.forms[usize::from(sort.domain)].clone().iter() {
                    if all.len() < Limits::ENUMERATED_PHRASES {
                        all.extend(self.of_shape_and_size(form, size).iter().cloned());
                    }
                }
            }
            _ => {}
        }
        self.by_size.entry((sort, size)).or_insert(all.into()).clone()
    }
}
