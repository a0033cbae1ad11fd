//! Makes a new program from one that got somewhere, and from parts of others.

use lockstep_rules::Rules;
use std::ops::Range;

use lockstep_meta::definition::Definition;
use lockstep_syntax::{Bracket, Grammar, Phrase, Shape, Sort, Sorts};

use super::generate::Generator;
use super::sample::{self, Path, Sample, identifiers, is_identifier, map_atoms};
use super::trial::magnitude;

const MAX_ARGUMENTS: usize = 4;
/// The most copies of a stretch that are put in a row.
const MAX_COPIES: u64 = 40;

/// Neighbouring items of a list. There are several only in a sequence.
pub(super) struct Stretch {
    list: Path,
    /// All the items of that list.
    items: Vec<Phrase>,
    range: Range<usize>,
}

impl Stretch {
    pub fn phrases(&self) -> &[Phrase] {
        &self.items[self.range.clone()]
    }
}

pub(super) struct Mutation<'a> {
    pub definition: &'a Definition,
    pub rules: &'a Rules,
    /// The transition rule to aim at.
    pub rule: usize,
    pub generator: &'a mut Generator,
    pub parent: &'a Sample,
    /// Another program, to borrow from.
    pub donor: &'a Sample,
}

impl<'a> Mutation<'a> {
    pub fn grammar(&self) -> &'a Grammar {
        self.definition.grammar()
    }

    pub fn any(&mut self) -> Option<Sample> {
        match self.generator.random.below(32) {
            0..=15 => self.grow(),
            16..=19 => {
                let stretch = self.stretch(self.parent)?;
                let new = self.fragment(stretch.phrases().last()?)?;
                self.put(self.parent, &stretch, new)
            }
            20..=22 => {
                let stretch = self.stretch(self.parent)?;
                let inner = sample::items(stretch.phrases().first()?);
                let kept = self.generator.random.pick(&inner).cloned();
                self.put(self.parent, &stretch, Vec::new())
                    .or_else(|| self.put(self.parent, &stretch, vec![kept?]))
            }
            23 | 24 => {
                // A redex with nothing else around it.
                let bare = self.parent.with_arguments(self.definition, Vec::new());
                let redex = self.redex(self.rule, true)?;
                self.put(&bare, &self.body(&bare)?, redex)
            }
            25..=29 => self.change_atom(),
            30 => self.change_arguments(),
            _ => self.repeat(),
        }
    }

    /// A longer program that still does all that the parent does.
    pub fn grow(&mut self) -> Option<Sample> {
        let choice = self.generator.random.below(8);
        if choice >= 6 {
            return self.nest();
        }
        // What comes at the end finds the state that the rest has built.
        let stretch = if choice < 4 { self.body(self.parent)? } else { self.stretch(self.parent)? };
        let old = stretch.phrases();
        let new = self.fragment(old.last().or(stretch.items.last())?)?;
        if let [empty] = old
            && empty.items().is_some_and(|items| items.is_empty())
            && choice >= 4
        {
            return self.put(self.parent, &stretch, vec![self.grammar().list(new)]);
        }
        let both = if choice == 3 || choice == 4 { [&new, old] } else { [old, &new] };
        self.put(self.parent, &stretch, both.concat())
    }

    /// The program with a stretch of it inside another form.
    pub fn nest(&mut self) -> Option<Sample> {
        let stretch = self.stretch(self.parent)?;
        let wrapped = self.wrap(stretch.phrases())?;
        self.put(self.parent, &stretch, wrapped)
    }

    /// The program with one number changed to one that the definition names.
    pub fn scale(&mut self) -> Option<Sample> {
        let n = self.grammar().numeral(self.generator.random.named_integer()?);
        let mut numerals = self.places(self.parent);
        numerals.retain(|(_, part)| part.numeral().is_some());
        let all = numerals.iter().map(|(_, numeral)| numeral).chain(&self.parent.arguments);
        // The count of a loop is seldom 0 or 1.
        let weight =
            |phrase: &Phrase| 1 + 3 * usize::from(phrase.numeral().map(magnitude) > Some(1));
        let index = self.generator.random.weighted(&all.map(weight).collect::<Vec<_>>())?;
        if let Some((path, _)) = numerals.get(index) {
            return Some(self.parent.replace(self.grammar(), path, vec![n]));
        }
        let mut scaled = self.parent.clone();
        scaled.arguments[index - numerals.len()] = n;
        Some(scaled)
    }

    /// Every part that is in some domain, other than the declared number of arguments.
    pub fn places(&self, sample: &Sample) -> Vec<(Path, Phrase)> {
        let has_count = sample.declared_count(self.definition).is_some();
        let mut all = sample::parts(&sample.program);
        all.retain(|(path, part)| {
            !path.is_empty() && part.sorts() != Sorts::NONE && !(has_count && *path == [1])
        });
        all
    }

    /// Where the sequence at the end of a list starts, if its form has one.
    pub fn sequence_start(&self, list: &Phrase) -> Option<usize> {
        let forms = self.grammar().sorts().flat_map(|sort| self.grammar().alternatives(sort));
        for form in forms {
            if let Shape::List(bracket, parts) = form
                && let (fixed, Some(_)) = Shape::split(*bracket, parts)
                && form.fits(list)
            {
                return Some(fixed.len());
            }
        }
        None
    }

    /// The commands of a program, or else its last part.
    pub fn body(&self, sample: &Sample) -> Option<Stretch> {
        let items = sample::items(&sample.program);
        let start = self.sequence_start(&sample.program).or(items.len().checked_sub(1))?;
        Some(Stretch { list: Path::new(), range: start..items.len(), items })
    }

    fn stretch(&mut self, sample: &Sample) -> Option<Stretch> {
        let places = self.places(sample);
        let (&index, path) = self.generator.random.pick(&places)?.0.split_last()?;
        let list = path.iter().try_fold(&sample.program, |list, &step| list.item(step))?;
        let items = sample::items(list);
        let is_in_sequence = self.sequence_start(list).is_some_and(|start| start <= index);
        let longest = if is_in_sequence { items.len() - index } else { 1 };
        let length = longest.min([1, 1, 1, 2, 2, 3, 3, 5][self.generator.random.below(8)]);
        Some(Stretch { list: path.into(), items, range: index..index + length })
    }

    /// The sample with other phrases in the place of a stretch: side by side if they can be, and else joined in one.
    pub fn put(&mut self, sample: &Sample, stretch: &Stretch, new: Vec<Phrase>) -> Option<Sample> {
        let (grammar, definition) = (self.grammar(), self.definition);
        let with = |new: Vec<Phrase>| {
            let mut items = stretch.items.clone();
            items.splice(stretch.range.clone(), new);
            Some(sample.with_items(grammar, &stretch.list, items))
                .filter(|changed| changed.is_valid(definition))
        };
        with(new.clone()).or_else(|| with(vec![self.joined(new)?]))
    }

    /// The phrases in forms such as `(seq C C)` or `(A E E)`.
    pub fn joined(&mut self, mut phrases: Vec<Phrase>) -> Option<Phrase> {
        let grammar = self.grammar();
        let mut whole = phrases.pop()?;
        while let Some(first) = phrases.pop() {
            let mut heads = Vec::new();
            for form in grammar.sorts().flat_map(|sort| grammar.alternatives(sort)) {
                if let Shape::List(Bracket::Round, parts) = form
                    && let [head, left, right] = &parts[..]
                    && left == right
                    && left.fits(&first)
                    && right.fits(&whole)
                {
                    heads.push(head);
                }
            }
            let head = *self.generator.random.pick(&heads)?;
            whole = grammar.list([self.generator.of_shape(head, 0)?, first, whole]);
        }
        Some(whole)
    }

    /// Phrases to put beside or in the place of `model`: new ones, or ones that have worked elsewhere.
    fn fragment(&mut self, model: &Phrase) -> Option<Vec<Phrase>> {
        let borrowed = match self.generator.random.below(12) {
            0..=2 => self.body(self.donor),
            3 => self.stretch(self.donor),
            4 | 5 => self.stretch(self.parent),
            6..=8
                if let Some(redex) = self.part_of_redex(self.rule, true)
                    && redex.iter().all(|phrase| self.share_a_domain(phrase, model)) =>
            {
                return Some(redex);
            }
            _ => None,
        };
        let is_alike = |stretch: &Stretch| {
            stretch.phrases().first().is_some_and(|first| self.share_a_domain(first, model))
        };
        if let Some(stretch) = borrowed.filter(is_alike) {
            let is_varied = self.generator.random.one_in(2);
            let renamed = if is_varied { self.generator.identifier() } else { None };
            let phrases = self.renamed(stretch.phrases(), renamed);
            return Some(if is_varied { self.renumbered(&phrases) } else { phrases });
        }
        let count = [1, 1, 1, 1, 2, 2, 3][self.generator.random.below(7)];
        (0..count).map(|_| self.alike(model, 7 / count)).collect()
    }

    pub fn share_a_domain(&self, left: &Phrase, right: &Phrase) -> bool {
        self.grammar().sorts().any(|sort| left.is_in(sort) && right.is_in(sort))
    }

    /// A new phrase of some domain that `model` is in.
    fn alike(&mut self, model: &Phrase, spare: usize) -> Option<Phrase> {
        let grammar = self.grammar();
        let sorts: Vec<Sort> = grammar.sorts().filter(|&sort| model.is_in(sort)).collect();
        // A command has more to offer than a numeral.
        let weights: Vec<usize> =
            sorts.iter().map(|&sort| 1 + grammar.alternatives(sort).len().pow(2)).collect();
        let sort = sorts[self.generator.random.weighted(&weights)?];
        let spare = self.generator.random.below(spare + 1) as u32;
        self.generator.phrase(sort, spare)
    }

    /// The phrases inside something that a rule or another program does with a part of it, such as `(…) exec`.
    fn wrap(&mut self, inner: &[Phrase]) -> Option<Vec<Phrase>> {
        for _ in 0..24 {
            let rule = self.generator.random.below(self.rules.transitions.len());
            let outer = match self.generator.random.below(24) {
                0 => self.alike(inner.first()?, 9).map(|phrase| vec![phrase]),
                1 => self.body(self.donor).map(|body| body.phrases().to_vec()),
                _ => self.redex(rule, false),
            };
            // Brackets alone would only put the phrases aside.
            let outer = outer.filter(
                |outer| !matches!(&outer[..], [only] if self.sequence_start(only) == Some(0)),
            );
            if let Some(wrapped) = outer.and_then(|outer| self.fill_hole(outer, inner)) {
                return Some(wrapped);
            }
        }
        None
    }

    fn fill_hole(&mut self, outer: Vec<Phrase>, inner: &[Phrase]) -> Option<Vec<Phrase>> {
        let (grammar, first) = (self.grammar(), inner.first()?);
        let outer = Phrase::sequence(outer.into_iter().collect());
        let mut holes = Vec::new();
        for (path, part) in sample::parts(&outer).into_iter().skip(1) {
            if let Some(start) = self.sequence_start(&part) {
                let items = sample::items(&part).into_iter().take(start);
                holes.push((path, grammar.list(items.chain(inner.iter().cloned()))));
            } else if inner.len() == 1 && path.len() > 1 && self.share_a_domain(&part, first) {
                holes.push((path, first.clone()));
            }
        }
        let (path, filled) = self.generator.random.pick(&holes)?;
        Some(sample::items(&sample::replace(grammar, &outer, path, vec![filled.clone()])))
    }

    /// The phrases with one of their identifiers exchanged for another.
    pub fn renamed(&mut self, phrases: &[Phrase], new: Option<Phrase>) -> Vec<Phrase> {
        let whole = Phrase::sequence(phrases.iter().cloned().collect());
        let names = identifiers(self.grammar(), &whole);
        let (Some(old), Some(new)) = (self.generator.random.pick(&names), new) else {
            return phrases.into();
        };
        let mut exchange = |atom: &Phrase| match atom {
            _ if atom == old => new.clone(),
            _ if *atom == new => old.clone(),
            _ => atom.clone(),
        };
        sample::items(&map_atoms(self.grammar(), &whole, &mut exchange))
    }

    fn renumbered(&mut self, phrases: &[Phrase]) -> Vec<Phrase> {
        let grammar = self.grammar();
        let mut change = |atom: &Phrase| match atom.numeral() {
            Some(_) if self.generator.random.one_in(2) => self.generator.numeral(),
            _ => atom.clone(),
        };
        phrases.iter().map(|phrase| map_atoms(grammar, phrase, &mut change)).collect()
    }

    /// Another numeral, identifier or operator in one place, or another identifier everywhere.
    fn change_atom(&mut self) -> Option<Sample> {
        let grammar = self.grammar();
        let mut atoms = self.places(self.parent);
        atoms.retain(|(_, part)| part.items().is_none());
        let (path, atom) = self.generator.random.pick(&atoms)?;
        if is_identifier(grammar, atom) && self.generator.random.one_in(2) {
            let new = self.generator.identifier();
            let program = self.renamed(std::slice::from_ref(&self.parent.program), new).pop()?;
            return Some(self.parent.with_program(program));
        }
        let narrowest = grammar.sorts().filter(|&sort| atom.is_in(sort));
        let narrowest = narrowest.min_by_key(|&sort| grammar.forms(sort).len())?;
        Some(self.parent.replace(grammar, path, vec![self.generator.phrase(narrowest, 0)?]))
    }

    fn change_arguments(&mut self) -> Option<Sample> {
        let mut arguments = self.parent.arguments.clone();
        let index = self.generator.random.below(arguments.len() + 1);
        match arguments.get_mut(index) {
            Some(_) if self.generator.random.one_in(2) => _ = arguments.pop(),
            Some(argument) => *argument = self.generator.numeral(),
            None => arguments.push(self.generator.numeral()),
        }
        if !self.definition.takes_arguments() || arguments.len() > MAX_ARGUMENTS {
            return None;
        }
        Some(match self.generator.random.one_in(8) {
            true => Sample { arguments, ..self.parent.clone() },
            false => self.parent.with_arguments(self.definition, arguments),
        })
    }

    /// A stretch many times over, each time on a new identifier: a deep stack, or a full dictionary.
    pub fn repeat(&mut self) -> Option<Sample> {
        let named = self.generator.random.named_integer().map(|n| magnitude(&n));
        let named = named.filter(|&count| count <= MAX_COPIES);
        let copies = named.map_or_else(|| 2 + self.generator.random.below(4), |n| n as usize);
        let stretch = self.stretch(self.parent)?;
        let mut all = stretch.phrases().to_vec();
        let taken = identifiers(self.grammar(), &self.parent.program);
        let mut unused = self.generator.identifiers.clone();
        unused.retain(|name| !taken.contains(name));
        for copy in 0..copies {
            let renamed = self.renamed(stretch.phrases(), unused.get(copy).cloned());
            all.extend(self.renumbered(&renamed));
        }
        self.put(self.parent, &stretch, all)
    }
}
