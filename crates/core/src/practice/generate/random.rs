//! The random choices behind a seed. Links hold seeds, so nothing here may ever change.

use lockstep_base::budget::deep;
use lockstep_syntax::{Bracket, DomainKind, Form, Grammar, Phrase, Shape, Sort};

/// SplitMix64, which is the same on every platform.
pub(in crate::practice) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn of_text(text: &str) -> Self {
        text.bytes().fold(Self(0), |mut random, byte| Self(random.next() ^ u64::from(byte)))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound.max(1) as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        choices.get(self.below(choices.len()))
    }
}

/// A phrase of the sort that mostly nests `depth` levels. There is none if the choices made lead to no small one.
pub(in crate::practice) fn random_phrase(
    grammar: &Grammar,
    sort: Sort,
    depth: i32,
    random: &mut Random,
) -> Option<Phrase> {
    Grower { grammar, random, room: 150 }.shape(&Shape::Sort(sort), depth)
}

struct Grower<'a> {
    grammar: &'a Grammar,
    random: &'a mut Random,
    room: u32,
}

impl Grower<'_> {
    fn shape(&mut self, shape: &Shape, depth: i32) -> Option<Phrase> {
        let grammar = self.grammar;
        self.room = self.room.checked_sub(1)?;
        Some(match shape {
            Shape::Keyword(word) => grammar.symbol(word),
            Shape::Numeral(n) => grammar.numeral(n.clone()),
            Shape::Sort(sort) if sort.sequence => {
                let count = 1 + self.random.below(2 * depth.max(0) as usize + 1);
                let items = (0..count).map(|_| self.shape(&Shape::Sort(sort.item()), depth - 1));
                Phrase::sequence(items.collect::<Option<_>>()?)
            }
            Shape::Sort(sort) => match &grammar.domain(*sort).kind {
                DomainKind::Numerals => grammar.numeral(1 + self.random.below(9)),
                DomainKind::Identifiers => {
                    let names = ["x", "y"];
                    grammar
                        .symbol(self.random.pick(&names).filter(|name| !grammar.is_keyword(name))?)
                }
                DomainKind::Booleans => grammar.boolean(self.random.below(2) == 0),
                DomainKind::Map(domain) => lockstep_syntax::Map::empty(domain),
                DomainKind::Alternatives(all) => {
                    let is_flat = |shape: &&Shape| !matches!(shape, Shape::List(..));
                    let flat: Vec<&Shape> = all.iter().filter(is_flat).collect();
                    let chosen = self.random.pick(&flat).copied().filter(|_| depth <= 0);
                    let chosen = chosen.or_else(|| self.random.pick(all))?;
                    deep(|| self.shape(chosen, depth))?
                }
            },
            Shape::Node(id, parts) => {
                let children = parts.iter().map(|part| self.shape(part, depth - 1));
                Phrase::node(grammar.production(*id), children.collect::<Option<Vec<_>>>()?)
            }
            Shape::List(bracket, parts) => {
                let mut items = Vec::new();
                for part in parts {
                    let phrase = self.shape(part, depth - 1)?;
                    match (bracket, phrase.form()) {
                        (Bracket::Round, Form::List(Bracket::None, spliced)) => {
                            items.extend(spliced.iter().cloned());
                        }
                        _ => items.push(phrase),
                    }
                }
                grammar.phrase(Form::List(*bracket, items.into_iter().collect()), None)
            }
        })
    }
}
