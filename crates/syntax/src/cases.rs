//! Case analysis on a metavariable: the forms that it can take.

use lockstep_base::Invariant;

use super::{
    Bindings, Bracket, DomainKind, Form, Grammar, Match, Name, Phrase, Sequence, Shape, Sort,
};

/// A supply of metavariable names that are not yet in use.
pub struct Fresh<'a> {
    grammar: &'a Grammar,
    taken: Vec<Name>,
}

impl<'a> Fresh<'a> {
    pub fn new(grammar: &'a Grammar, taken: Vec<(Name, Sort)>) -> Self {
        Self { grammar, taken: taken.into_iter().map(|(name, _)| name).collect() }
    }

    /// `NE`, then `NE1`, `NE2` and so on.
    pub fn name(&mut self, sort: Sort) -> Name {
        let plain = self.grammar.metavariable(sort);
        let (stem, star) = plain.split_at(plain.trim_end_matches('*').len());
        let mut candidates =
            (0..).map(|n| if n == 0 { plain.clone() } else { format!("{stem}{n}{star}") });
        let name: Name = candidates
            .find(|name| !self.taken.iter().any(|taken| **taken == **name))
            .since("the numbered names never run out")
            .into();
        self.taken.push(name.clone());
        name
    }
}

impl Grammar {
    /// One pattern for each way to build a phrase of the sort.
    pub fn cases(&self, sort: Sort, fresh: &mut Fresh<'_>) -> Vec<Phrase> {
        if sort.sequence {
            let parts = [sort.item(), sort].map(|part| self.variable(&fresh.name(part), part));
            return vec![
                Phrase::sequence(Sequence::default()),
                Phrase::sequence(parts.into_iter().collect()),
            ];
        }
        if matches!(self.domain(sort).kind, DomainKind::Booleans) {
            return vec![self.boolean(true), self.boolean(false)];
        }
        let case = |form: &Shape| {
            let taken = fresh.taken.len();
            let pattern = self.pattern(form, &mut |sort| fresh.name(sort));
            fresh.taken.truncate(taken);
            pattern
        };
        self.forms(sort).iter().map(case).collect()
    }

    /// The most general phrase of a shape.
    pub fn pattern(&self, shape: &Shape, name: &mut dyn FnMut(Sort) -> Name) -> Phrase {
        match shape {
            Shape::Keyword(word) => self.symbol(word),
            Shape::Numeral(n) => self.numeral(n.clone()),
            Shape::Sort(sort) => self.variable(&name(*sort), *sort),
            Shape::Node(id, parts) => Phrase::node(
                self.production(*id),
                parts.iter().map(|part| self.pattern(part, name)),
            ),
            Shape::List(bracket, parts) => {
                let items = parts.iter().map(|part| match self.pattern(part, name) {
                    item if item.is_splice() && *bracket == Bracket::Angle => {
                        Phrase::sequence([item].into_iter().collect())
                    }
                    item => item,
                });
                let items = items.collect();
                self.phrase(Form::List(*bracket, items), None)
            }
        }
    }

    /// The phrase with each form of one of its metavariables in turn.
    pub fn split(&self, phrase: &Phrase, (name, sort): &(Name, Sort)) -> Vec<Phrase> {
        let mut taken = Vec::new();
        phrase.variables(&mut taken);
        let instance = |case| {
            let mut bindings = Bindings::default();
            bindings.bind(name.clone(), case);
            self.instantiate(phrase, &bindings)
        };
        self.cases(*sort, &mut Fresh::new(self, taken)).into_iter().map(instance).collect()
    }

    /// A metavariable of `phrase` whose form would help to decide whether it fits `pattern`.
    pub fn deciding_variable(&self, pattern: &Phrase, phrase: &Phrase) -> Option<(Name, Sort)> {
        if self.fit(pattern, phrase, &mut Bindings::default()) != Match::Unknown {
            return None;
        }
        let splittable = |(_, sort): &(Name, Sort)| {
            sort.sequence
                || matches!(
                    self.domain(*sort).kind,
                    DomainKind::Alternatives(_) | DomainKind::Booleans
                )
        };
        if let (Some((expected, parts)), Some((form, children))) =
            (pattern.as_node(), phrase.as_node())
            && expected.id == form.id
        {
            return parts
                .iter()
                .zip(children)
                .find_map(|(p, child)| self.deciding_variable(p, child));
        }
        let (Some(parts), Some(items)) = (pattern.items(), phrase.items()) else {
            let mut variables = Vec::new();
            phrase.variables(&mut variables);
            return variables.into_iter().find(splittable);
        };
        let mut parts = parts.iter();
        for item in items.iter() {
            match (parts.next(), item.form()) {
                (Some(part), _) if part.is_splice() => return None,
                (_, Form::Variable(name, sort)) if sort.sequence => {
                    return Some((name.clone(), *sort));
                }
                (Some(part), _) if let Some(variable) = self.deciding_variable(part, item) => {
                    return Some(variable);
                }
                _ => {}
            }
        }
        None
    }

    /// The phrase with its metavariables named afresh from left to right, as a reader would name them.
    pub fn renumbered(&self, phrase: &Phrase) -> Phrase {
        let mut variables = Vec::new();
        phrase.variables(&mut variables);
        let repeated =
            |sort: Sort| variables.iter().filter(|(_, other)| *other == sort).count() > 1;
        let plain = variables.iter().filter(|(_, sort)| repeated(*sort));
        let mut fresh = Fresh::new(
            self,
            plain.map(|(_, sort)| (self.metavariable(*sort).into(), *sort)).collect(),
        );
        let mut bindings = Bindings::default();
        for (name, sort) in &variables {
            bindings.bind(name.clone(), self.standing_for(&fresh.name(*sort), *sort));
        }
        self.instantiate(phrase, &bindings)
    }
}
