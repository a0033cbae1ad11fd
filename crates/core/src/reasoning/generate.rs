//! Phrases of any grammar, contexts around a phrase, and smaller versions of both.

use lockstep_base::budget::deep;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Op;
use lockstep_syntax::{Bracket, DomainKind, Form, Grammar, Phrase, Sequence, Shape, Sort};

/// The name of the metavariable that stands for a context's hole.
pub(super) const HOLE: &str = "□";

pub(super) struct Generator {
    definition: Definition,
    /// The domain of the hole.
    target: Sort,
    /// Numerals and identifiers, the plainest first.
    atoms: Vec<Phrase>,
    /// For each domain, the size of its smallest phrase, and of its smallest one with a hole.
    least: [Vec<Option<usize>>; 2],
    random: fastrand::Rng,
    /// How many atoms the smallest phrases have taken, since they take turns.
    taken: usize,
}

impl Generator {
    /// Its atoms include those of the phrases, and those that the definition's clauses name.
    pub fn new(definition: &Definition, target: Sort, phrases: &[&Phrase]) -> Self {
        let grammar = definition.grammar();
        let mut atoms: Vec<Phrase> = [0, 1, 2].map(|n| grammar.numeral(n)).into();
        let bodies = definition.clauses().iter().flat_map(|clause| clause.body.parts());
        let named = bodies.filter_map(|part| match part.op() {
            Op::Valuation(_, phrase) | Op::Phrase(phrase) => Some(phrase),
            _ => None,
        });
        let extra = [grammar.symbol("x"), grammar.symbol("y"), grammar.numeral(-1)];
        let mut pending: Vec<&Phrase> =
            extra.iter().rev().chain(named).chain(phrases.iter().copied()).collect();
        while let Some(phrase) = pending.pop() {
            let is_atom = phrase.numeral().is_some()
                || phrase.symbol().is_some_and(|word| !grammar.is_keyword(word));
            if is_atom && !atoms.contains(phrase) && atoms.len() < 16 {
                atoms.push(phrase.clone());
            }
            pending.extend(phrase.items().into_iter().flat_map(Sequence::iter));
        }
        let least = [0, 1].map(|_| vec![None; grammar.sorts().count()]);
        let random = fastrand::Rng::with_seed(1);
        let mut generator =
            Self { definition: definition.clone(), target, atoms, least, random, taken: 0 };
        for (holed, _) in
            [false, true].into_iter().flat_map(|holed| grammar.sorts().map(move |_| (holed, ())))
        {
            for sort in grammar.sorts() {
                let sizes =
                    grammar.forms(sort).into_iter().filter_map(|form| generator.size(&form, holed));
                let least = match grammar.domain(sort).kind {
                    _ if holed && generator.takes_hole(sort) => Some(1),
                    DomainKind::Alternatives(_) => sizes.min(),
                    _ => (!holed).then_some(1),
                };
                generator.least[usize::from(holed)][usize::from(sort.domain)] = least;
            }
        }
        generator
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound.max(1) as u32) as usize
    }

    fn takes_hole(&self, sort: Sort) -> bool {
        (sort.sequence || !self.target.sequence)
            && self.definition.grammar().includes(sort, self.target)
    }

    fn size(&self, shape: &Shape, holed: bool) -> Option<usize> {
        match shape {
            Shape::Sort(sort) if holed && self.takes_hole(*sort) => Some(1),
            Shape::Sort(sort) if sort.sequence && !holed => Some(0),
            Shape::Sort(sort) => self.least[usize::from(holed)][usize::from(sort.domain)],
            Shape::List(_, parts) => {
                let plain =
                    parts.iter().map(|part| self.size(part, false)).sum::<Option<usize>>()?;
                let extra = |part: &Shape| {
                    Some(self.size(part, true)?.saturating_sub(self.size(part, false)?))
                };
                Some(1 + plain + if holed { parts.iter().filter_map(extra).min()? } else { 0 })
            }
            _ => (!holed).then_some(1),
        }
    }

    /// A phrase with about `spare` more parts than the smallest has. With none to spare, it is the smallest.
    pub fn phrase(&mut self, sort: Sort, spare: usize) -> Option<Phrase> {
        let items = self.items(&Shape::Sort(sort), spare, false)?;
        if sort.sequence {
            Some(Phrase::sequence(items.into_iter().collect()))
        } else {
            items.into_iter().next()
        }
    }

    /// A program with a hole, in the same way.
    pub fn context(&mut self, spare: usize) -> Option<Phrase> {
        self.taken = 0;
        self.items(&Shape::Sort(self.definition.grammar().program()), spare, true)?.pop()
    }

    fn items(&mut self, shape: &Shape, spare: usize, holed: bool) -> Option<Vec<Phrase>> {
        let definition = self.definition.clone();
        let grammar = definition.grammar();
        self.size(shape, holed)?;
        Some(match shape {
            Shape::Keyword(word) => vec![grammar.symbol(word)],
            Shape::Numeral(n) => vec![grammar.numeral(n.clone())],
            Shape::Sort(sort) if sort.sequence => {
                let mut items = Vec::new();
                for _ in 0..spare.min(self.below(2 * spare + 1)) {
                    let spare = if self.below(6) == 0 { spare / 2 } else { 1 };
                    items.extend(self.items(&Shape::Sort(sort.item()), spare, false)?);
                }
                if holed {
                    let hole = match self.takes_hole(*sort) {
                        true => vec![grammar.variable(HOLE, self.target)],
                        false => self.items(&Shape::Sort(sort.item()), spare / 2, true)?,
                    };
                    let place = self.below(items.len() + 1);
                    items.splice(place..place, hole);
                }
                items
            }
            Shape::Sort(sort) if holed && self.takes_hole(*sort) && self.below(spare + 1) < 2 => {
                vec![grammar.variable(HOLE, self.target)]
            }
            Shape::Sort(sort)
                if !matches!(grammar.domain(*sort).kind, DomainKind::Alternatives(_)) && !holed =>
            {
                let fitting: Vec<_> =
                    self.atoms.iter().filter(|atom| atom.is_in(*sort)).cloned().collect();
                self.taken += 1;
                let index =
                    if spare == 0 { (self.taken - 1) % 2 } else { self.below(fitting.len()) };
                vec![fitting.get(index).or(fitting.first())?.clone()]
            }
            Shape::Sort(sort) => {
                let mut forms = grammar.forms(*sort);
                forms.retain(|form| self.size(form, holed).is_some());
                let form = match spare {
                    0 => forms.iter().min_by_key(|form| self.size(form, holed)),
                    _ => forms.get(self.below(forms.len())),
                };
                match form {
                    Some(form) if *form != *shape => deep(|| self.items(form, spare, holed))?,
                    _ => vec![
                        Some(grammar.variable(HOLE, self.target))
                            .filter(|_| holed && self.takes_hole(*sort))?,
                    ],
                }
            }
            Shape::List(bracket, parts) => {
                let mut places: Vec<usize> = (0..parts.len())
                    .filter(|&at| holed && self.size(&parts[at], true).is_some())
                    .collect();
                places.sort_by_key(|&at| self.size(&parts[at], true));
                let place =
                    places.get(if spare == 0 { 0 } else { self.below(places.len()) }).copied();
                let mut items = Vec::new();
                for (at, part) in parts.iter().enumerate() {
                    let share = match part {
                        Shape::Sort(sort)
                            if self.size(part, false) == Some(1)
                                && grammar.forms(*sort).iter().all(is_atom) =>
                        {
                            spare
                        }
                        _ => spare.saturating_sub(1 + self.below(spare / 2 + 1)),
                    };
                    let made = self.items(part, share, place == Some(at))?;
                    match part {
                        Shape::Sort(sort) if sort.sequence && *bracket == Bracket::Angle => {
                            items.push(Phrase::sequence(made.into_iter().collect()));
                        }
                        _ => items.extend(made),
                    }
                }
                vec![grammar.phrase(Form::List(*bracket, items.into_iter().collect()), None)]
            }
            Shape::Node(..) => return None,
        })
    }

    /// Phrases that are simpler in one place: a part for the whole, an item less, or a plainer atom.
    pub fn simpler(&self, phrase: &Phrase) -> Vec<Phrase> {
        let grammar = self.definition.grammar();
        let Some(items) = phrase.items() else {
            let plainer = self.atoms.iter().take_while(|atom| *atom != phrase);
            return plainer.filter(|_| !phrase.is_open()).cloned().collect();
        };
        let items: Vec<Phrase> = items.iter().cloned().collect();
        let with = |at: usize, new: &[Phrase]| {
            with_items(grammar, phrase, [&items[..at], new, &items[at + 1..]].concat())
        };
        let mut found: Vec<Phrase> = self.atoms.iter().take(2).chain(&items).cloned().collect();
        found.extend((0..items.len()).map(|at| with(at, &[])));
        found.extend(
            (1..items.len()).map(|at| {
                with_items(grammar, phrase, [&items[..at - 1], &items[at + 1..]].concat())
            }),
        );
        for (at, item) in items.iter().enumerate() {
            found.extend(deep(|| self.simpler(item)).into_iter().map(|new| with(at, &[new])));
        }
        found
    }
}

fn is_atom(form: &Shape) -> bool {
    !matches!(form, Shape::List(..))
}

/// A list with the same brackets and other items.
pub(super) fn with_items(
    grammar: &Grammar,
    list: &Phrase,
    items: impl IntoIterator<Item = Phrase>,
) -> Phrase {
    match list.form() {
        Form::List(bracket, _) if *bracket != Bracket::None => {
            grammar.phrase(Form::List(*bracket, items.into_iter().collect()), list.span())
        }
        _ => Phrase::sequence(items.into_iter().collect()),
    }
}
