//! The parts of a line that a person would give a name, and the line with those names in it.

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Path, Term};
use lockstep_syntax::{Bracket, Form, Name, Phrase, Sort};

/// A longer stack is printed with its middle left out, so nothing in it is named.
const MAX_ITEMS: usize = 12;

#[derive(Clone, PartialEq)]
pub(super) enum Part {
    /// A loop, a branch, or a sequence of commands.
    Phrase(Phrase),
    /// A store, other data, or a closure.
    Value(Term),
    /// A continuation.
    Function(Term),
    /// A `matching` that is waiting for its subject, as the function of that subject.
    Frame(Term),
}

impl Part {
    /// About how many characters it takes to write.
    pub fn length(&self) -> usize {
        match self {
            Self::Phrase(phrase) => phrase_length(phrase),
            Self::Value(term) | Self::Function(term) | Self::Frame(term) => term_length(term),
        }
    }

    /// Anything shorter is easier to read than to look up.
    pub fn least_length(&self) -> usize {
        match self {
            Self::Value(_) => 14,
            Self::Phrase(_) => 26,
            Self::Function(_) | Self::Frame(_) => 48,
        }
    }
}

fn phrase_length(phrase: &Phrase) -> usize {
    let within = |parts: &mut dyn Iterator<Item = &Phrase>| {
        parts.map(|part| 1 + phrase_length(part)).sum::<usize>()
    };
    match phrase.form() {
        Form::Symbol(word) => word.len(),
        Form::List(_, items) => 1 + within(&mut items.iter()),
        Form::Node(_, children) => 3 + within(&mut children.iter()),
        Form::Map(map) => 3 * map.keys().len() + within(&mut map.keys().iter().chain(map.values())),
        _ => 1,
    }
}

fn term_length(term: &Term) -> usize {
    let length = |part: &Term| match part.op() {
        Op::Helper(name) | Op::Element(name) => 1 + name.len(),
        Op::Injection(injection) => 4 + injection.summand.len() + injection.sum.len(),
        Op::Valuation(_, phrase) => 5 + phrase_length(phrase),
        Op::Phrase(phrase) => 2 + phrase_length(phrase),
        Op::Image(_, phrases) => phrases.iter().map(|phrase| 2 + phrase_length(phrase)).sum(),
        Op::Matching(patterns) => 20 * (1 + patterns.len()),
        Op::If => 16,
        Op::Lambda(_) => 6,
        _ => 2,
    };
    term.parts().map(length).sum()
}

/// Goes through a line from the outside in, and offers each part that could have a name.
pub(super) struct Walk<'a> {
    pub definition: &'a Definition,
    /// Gives the part's name, if it is to be written by one.
    pub offer: &'a mut dyn FnMut(&Part) -> Option<Name>,
    /// Paths into the line. Each is changed to lead to the same place, or to the name that stands around it.
    pub marks: &'a mut [Option<Path>],
}

impl Walk<'_> {
    /// A whole line never has a name.
    pub fn line(&mut self, term: &Term) -> Term {
        self.within(term, 0, u32::MAX)
    }

    /// The definition of a name, which may use others.
    pub fn definition_of(&mut self, part: &Part) -> Part {
        match part {
            Part::Phrase(phrase) => Part::Phrase(self.within_phrase(phrase)),
            Part::Frame(frame) => {
                Part::Frame(frame.with_child(0, self.children(&frame.children()[0], 0, 0)))
            }
            Part::Value(term) | Part::Function(term) => Part::Value(self.children(term, 0, 0)),
        }
    }

    /// `marked` has a bit for each mark whose path comes through this part, which is `depth` steps along it.
    fn term(&mut self, term: &Term, depth: usize, marked: u32) -> Term {
        let part = match term.op() {
            _ if term.loose() > 0 => None,
            Op::Lambda(_) => Some(Part::Function(term.clone())),
            _ => (is_collection(term) || is_closure(term)).then(|| Part::Value(term.clone())),
        };
        let Some(name) = part.and_then(|part| (self.offer)(&part)) else {
            return self.within(term, depth, marked);
        };
        self.marks_in(marked).for_each(|path| path.truncate(depth));
        Term::free(&name)
    }

    fn within(&mut self, term: &Term, depth: usize, marked: u32) -> Term {
        let Some(name) = frame(term).and_then(|frame| (self.offer)(&frame)) else {
            return self.children(term, depth, marked);
        };
        let subject = self.term(&term.children()[0], depth + 1, self.through(marked, depth, 0));
        for path in self.marks_in(marked) {
            match path.get_mut(depth) {
                Some(child @ 0) => *child = 1,
                _ => path.truncate(depth),
            }
        }
        Term::free(&name).apply([subject])
    }

    fn children(&mut self, term: &Term, depth: usize, marked: u32) -> Term {
        match term.op() {
            Op::Valuation(function, phrase) => {
                return Term::valuation(function, self.phrase(phrase));
            }
            // The values of a stack are worked out only when they are looked at.
            Op::Image(_, phrases)
                if phrases.len() <= MAX_ITEMS && phrases.iter().any(is_compound) =>
            {
                let items = term.items().map(|item| self.term(&item, 0, 0));
                return Term::sequence(items.collect(), None);
            }
            _ => {}
        }
        let mut children = Vec::with_capacity(term.children().len());
        for (index, child) in term.children().iter().enumerate() {
            let marked = self.through(marked, depth, index);
            // The head of an application and the tail of a sequence are not things of their own.
            let is_joined = match term.op() {
                Op::Apply => index == 0,
                Op::Lambda(_) => matches!(child.op(), Op::Lambda(_)),
                op => {
                    matches!(op, Op::Sequence { tail: true }) && index + 1 == term.children().len()
                }
            };
            children.push(match is_joined || term.as_injected().is_some() && !is_closure(child) {
                true => self.children(child, depth + 1, marked),
                false => self.term(child, depth + 1, marked),
            });
        }
        if children.iter().zip(term.children()).all(|(new, old)| new.is(old)) {
            return term.clone();
        }
        Term::new(term.op().clone(), children)
    }

    fn through(&self, marked: u32, depth: usize, child: usize) -> u32 {
        let passes = |index: &usize| {
            self.marks[*index].as_ref().is_some_and(|path| path.get(depth) == Some(&(child as u32)))
        };
        marked & (0..self.marks.len()).filter(passes).fold(0, |bits, index| bits | 1 << index)
    }

    fn marks_in(&mut self, marked: u32) -> impl Iterator<Item = &mut Path> {
        self.marks
            .iter_mut()
            .enumerate()
            .filter(move |(index, _)| marked >> index & 1 == 1)
            .filter_map(|(_, path)| path.as_mut())
    }

    fn phrase(&mut self, phrase: &Phrase) -> Phrase {
        if !is_compound(phrase) || phrase.is_open() {
            return phrase.clone();
        }
        // `(Q)` and the `Q` in it get one name.
        let inside = match phrase.form() {
            Form::List(Bracket::Round, items) => Some(Phrase::sequence(items.clone())),
            _ => None,
        };
        let inside = inside.filter(|inside| sort_of(self.definition, inside).is_some());
        let named = inside.as_ref().unwrap_or(phrase);
        let name = sort_of(self.definition, named)
            .and_then(|sort| Some(((self.offer)(&Part::Phrase(named.clone()))?, sort)));
        let Some((name, sort)) = name else { return self.within_phrase(phrase) };
        let variable =
            Phrase::new(Form::Variable(name, sort.item()), phrase.sorts(), phrase.span());
        if inside.is_some() { self.definition.grammar().list([variable]) } else { variable }
    }

    fn within_phrase(&mut self, phrase: &Phrase) -> Phrase {
        let mut changed = phrase.clone();
        let items: Vec<&Phrase> = phrase
            .items()
            .map_or_else(|| phrase.children().iter().collect(), |items| items.iter().collect());
        for (index, item) in items.into_iter().enumerate() {
            let named = self.phrase(item);
            if !named.is(item) {
                changed = changed.with_item(index, named);
            }
        }
        changed
    }
}

/// The syntactic domain of the first valuation function that takes the phrase, programs apart.
pub(super) fn sort_of(definition: &Definition, phrase: &Phrase) -> Option<Sort> {
    let is_sequence = matches!(phrase.form(), Form::List(Bracket::None, _));
    let mut sorts = definition.signature().valuations.iter().map(|valuation| valuation.sort);
    sorts.find(|sort| sort.sequence == is_sequence && phrase.is_in(*sort))
}

/// Whether it is data with a sequence or a map in it.
fn is_collection(term: &Term) -> bool {
    let holds_many = |part: &Term| match part.op() {
        Op::Phrase(phrase) => phrase.as_map().is_some(),
        _ => part.is_sequence(),
    };
    term.is_literal() && term.parts().any(holds_many)
}

/// Whether it is the meaning of a phrase, kept as a value.
fn is_closure(term: &Term) -> bool {
    term.as_injected().is_some_and(
        |(_, value)| matches!(value.op(), Op::Valuation(_, phrase) if is_compound(phrase)),
    )
}

fn frame(term: &Term) -> Option<Part> {
    let Op::Matching(_) = term.op() else { return None };
    let has_closed_arms = term.with_child(0, Term::leaf(Op::Bottom)).loose() == 0;
    let body = has_closed_arms.then(|| term.with_child(0, Term::leaf(Op::Bound(0))))?;
    Some(Part::Frame(Term::new(Op::Lambda("x".into()), vec![body])))
}

fn is_compound(phrase: &Phrase) -> bool {
    phrase.items().is_some() || !phrase.children().is_empty()
}
