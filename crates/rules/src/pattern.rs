//! A rule's phrases, compiled for matching and building with nothing unknown.

use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_syntax::{Bracket, Form, Grammar, Phrase, Production, Sequence, Sort};

use crate::compile::Compiled;
use crate::unknowns::{as_unknown, equal, head};
use crate::work::Work;

pub(crate) enum Pattern {
    /// The first occurrence of a metavariable, which fills its slot.
    Bind(usize, Sort),
    /// A later one.
    Same(usize),
    Constant(Phrase),
    Node(Rc<Production>, Vec<Pattern>),
    /// The keys of this map, with these values.
    Map(Phrase, Vec<Pattern>),
    /// An s-expression. Each item says whether it stands for a sequence.
    List(Bracket, Vec<(Pattern, bool)>),
}

impl Pattern {
    /// `known` says which slots are filled by now, and is kept up to date.
    pub fn new(phrase: &Phrase, known: &mut [bool]) -> Self {
        if let Some((slot, sort)) = as_unknown(phrase) {
            let is_known = std::mem::replace(&mut known[slot], true);
            return if is_known { Self::Same(slot) } else { Self::Bind(slot, sort) };
        }
        let mut part = |part: &Phrase| deep(|| Self::new(part, known));
        match phrase.form() {
            _ if !phrase.is_open() => Self::Constant(phrase.clone()),
            Form::Node(production, children) => {
                Self::Node(production.clone(), children.iter().map(part).collect())
            }
            Form::Map(map) => Self::Map(phrase.clone(), map.values().iter().map(part).collect()),
            Form::List(bracket, items) => Self::List(
                *bracket,
                items.iter().map(|item| (part(item), item.is_splice())).collect(),
            ),
            _ => Self::Constant(phrase.clone()),
        }
    }

    /// The position of the production that whatever matches it must have.
    pub fn form(&self) -> Option<usize> {
        match self {
            Self::Node(production, _) => Some(production.id.index()),
            Self::Constant(phrase) => Some(phrase.production()?.id.index()),
            _ => None,
        }
    }

    /// How many levels of a phrase it looks at, besides the domains that parts are in. None if it compares two parts.
    pub fn reach(&self) -> Option<usize> {
        match self {
            Self::Bind(..) => Some(0),
            Self::Constant(phrase) => Some(phrase.depth() + 1),
            Self::Node(_, parts) => {
                parts.iter().try_fold(1, |most, part| Some(most.max(deep(|| part.reach())? + 1)))
            }
            _ => None,
        }
    }

    #[inline]
    pub fn matches(&self, phrase: &Phrase, slots: &mut [Option<Phrase>], work: &Work) -> bool {
        match self {
            Self::Bind(slot, sort) => {
                let fits = phrase.is_in(*sort);
                if fits {
                    slots[*slot] = Some(phrase.clone());
                }
                fits
            }
            _ => self.matches_whole(phrase, slots, work),
        }
    }

    fn matches_whole(&self, phrase: &Phrase, slots: &mut [Option<Phrase>], work: &Work) -> bool {
        let mut all_match = |patterns: &[Self], parts: &[Phrase]| {
            patterns.iter().zip(parts).all(|(pattern, part)| pattern.matches(part, slots, work))
        };
        match (self, phrase.form()) {
            (Self::Node(production, patterns), Form::Node(other, children)) => {
                production.id == other.id && all_match(patterns, children)
            }
            (Self::Constant(constant), _) => equal(constant, phrase, work),
            (Self::Map(keyed, patterns), Form::Map(map)) => {
                keyed.as_map().is_some_and(|keyed| keyed.keys() == map.keys())
                    && all_match(patterns, map.values())
            }
            (Self::Same(slot), _) => {
                slots[*slot].as_ref().is_some_and(|value| equal(value, phrase, work))
            }
            (Self::List(expected, patterns), Form::List(bracket, items)) if expected == bracket => {
                deep(|| matches_items(patterns, items, slots, work))
            }
            _ => false,
        }
    }

    /// None if a budget does not allow it.
    #[inline]
    pub fn build(
        &self,
        grammar: &Grammar,
        slots: &[Option<Phrase>],
        work: &Work,
    ) -> Option<Phrase> {
        match self {
            Self::Bind(slot, _) | Self::Same(slot) => slots[*slot].clone(),
            _ => self.build_whole(grammar, slots, work),
        }
    }

    fn build_whole(
        &self,
        grammar: &Grammar,
        slots: &[Option<Phrase>],
        work: &Work,
    ) -> Option<Phrase> {
        let all = |patterns: &[Self]| {
            let mut parts = lockstep_syntax::Children::new();
            for pattern in patterns {
                parts.push(pattern.build(grammar, slots, work)?);
            }
            Some(parts)
        };
        match self {
            Self::Bind(slot, _) | Self::Same(slot) => slots[*slot].clone(),
            Self::Constant(phrase) => Some(phrase.clone()),
            Self::Node(production, patterns) => {
                Some(Phrase::node_at(production.clone(), all(patterns)?, None))
            }
            Self::Map(keyed, patterns) => Some(keyed.with_children(all(patterns)?)),
            Self::List(bracket, patterns) => {
                deep(|| build_list(*bracket, patterns, grammar, slots, work))
            }
        }
    }
}

/// A sequence can only be matched last: where one in the middle ends is anyone's guess.
fn matches_items(
    patterns: &[(Pattern, bool)],
    items: &Sequence,
    slots: &mut [Option<Phrase>],
    work: &Work,
) -> bool {
    let mut remaining = items.iter();
    for (index, (pattern, is_splice)) in patterns.iter().enumerate() {
        if *is_splice {
            return index + 1 == patterns.len()
                && pattern.matches(&Phrase::sequence(items.after(index)), slots, work);
        }
        if !remaining
            .next()
            .is_some_and(|item| !item.is_splice() && pattern.matches(item, slots, work))
        {
            return false;
        }
    }
    remaining.next().is_none()
}

fn build_list(
    bracket: Bracket,
    patterns: &[(Pattern, bool)],
    grammar: &Grammar,
    slots: &[Option<Phrase>],
    work: &Work,
) -> Option<Phrase> {
    let mut items = Sequence::default();
    for (pattern, is_splice) in patterns.iter().rev() {
        let part = pattern.build(grammar, slots, work)?;
        match part.items().filter(|_| *is_splice) {
            Some(spliced) => {
                // A sequence that something follows has to be copied.
                let copied = if items.is_empty() { 0 } else { spliced.len() as u64 };
                work.spend(copied / 8).then_some(())?;
                items = spliced.append(items);
            }
            None => items.push(part),
        }
    }
    let list = match bracket {
        Bracket::None => Phrase::sequence(items),
        _ => grammar.phrase(Form::List(bracket, items), None),
    };
    (work.allows_size(&list) && work.allows_depth(&list)).then_some(list)
}

/// How a judgment is taken apart, so that the quick search need never build one, nor its configurations.
pub(crate) enum Layout {
    Part,
    Node(Rc<Production>, Vec<Layout>),
    /// Format 1's judgment, which is a pair of phrases.
    Pair,
}

impl Layout {
    /// One bit of a mode is needed for each.
    const MOST_PARTS: usize = 30;

    /// What all the conclusions of these rules, and these premises, have in common down to their configurations.
    pub fn of_rules(rules: &[Rc<Compiled>], premises: &[&Phrase]) -> Self {
        let all: Vec<&Phrase> =
            rules.iter().map(|rule| &rule.conclusion).chain(premises.iter().copied()).collect();
        let Some(production) = all.first().and_then(|first| first.production()) else {
            return Self::Pair;
        };
        let child = |index: usize| {
            let first = &all[0].children()[index];
            let is_common = all.iter().all(|other| head(&other.children()[index]) == head(first));
            match first.production().filter(|_| is_common && crate::unknowns::is_tuple(first)) {
                Some(tuple) => {
                    Self::Node(tuple.clone(), tuple.slots.iter().map(|_| Self::Part).collect())
                }
                None => Self::Part,
            }
        };
        let layout =
            Self::Node(production.clone(), (0..production.slots.len()).map(child).collect());
        if layout.count() > Self::MOST_PARTS { Self::Part } else { layout }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Part => 1,
            Self::Node(_, parts) => parts.iter().map(Self::count).sum(),
            Self::Pair => 2,
        }
    }

    /// The layouts of a judgment's children.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Node(_, children) => children,
            _ => &[],
        }
    }

    pub fn parts(&self, phrase: &Phrase) -> Option<Vec<Phrase>> {
        let mut parts = Vec::new();
        self.take_apart(phrase, &mut parts).then_some(parts)
    }

    /// Adds the phrase's parts, and says whether it has this layout.
    pub fn take_apart(&self, phrase: &Phrase, parts: &mut Vec<Phrase>) -> bool {
        match (self, phrase.form()) {
            (Self::Part, _) => parts.push(phrase.clone()),
            (Self::Pair, Form::List(_, items)) => parts.extend(items.iter().cloned()),
            (Self::Node(production, layouts), Form::Node(other, children))
                if production.id == other.id =>
            {
                return layouts
                    .iter()
                    .zip(children)
                    .all(|(layout, child)| layout.take_apart(child, parts));
            }
            _ => return false,
        }
        true
    }

    pub fn put_together(&self, parts: &mut dyn Iterator<Item = Phrase>) -> Option<Phrase> {
        match self {
            Self::Node(production, layouts) => {
                let children = layouts.iter().map(|layout| layout.put_together(parts));
                Some(Phrase::node_at(production.clone(), children.collect::<Option<_>>()?, None))
            }
            _ => parts.next(),
        }
    }
}
