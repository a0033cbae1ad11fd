//! Decides a solver's side conditions. Some can be met in several ways, as a phrase can be split in several.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, deep};
use lockstep_syntax::{Form, Grammar, Phrase, Shape, Sort};

use crate::compile::Compiled;
use crate::constraint::{Constraint, Function, Kind, retracted};
use crate::context::{Splitter, plug};
use crate::derivation::Unmet;
use crate::search::Search;
use crate::unknowns::{as_unknown, could_unify, variables_in};
use crate::{Calculated, Solver, Ways};

impl Solver {
    /// Decides every side condition that can be decided. Gives each way in which they hold, or else one that fails.
    pub fn settle(self) -> Result<Vec<Self>, Unmet> {
        let (mut pending, mut settled, mut failure) = (vec![self], Vec::new(), None);
        while let Some(mut solver) = pending.pop() {
            if let Err(unmet) = solver.propagate() {
                failure.get_or_insert(unmet);
                continue;
            }
            match solver.branch() {
                None => settled.push(solver),
                Some((constraint, ways)) if ways.is_empty() => {
                    failure.get_or_insert_with(|| constraint.unmet());
                }
                Some((_, ways)) => pending.extend(ways.into_iter().rev()),
            }
        }
        match failure {
            Some(unmet) if settled.is_empty() => Err(unmet),
            _ => Ok(settled),
        }
    }

    /// Decides the conditions that leave no choice, until none is left.
    fn propagate(&mut self) -> Result<(), Unmet> {
        let mut next = 0;
        while next < self.waiting.len() {
            let mut constraint = self.waiting.remove(next);
            constraint.terms.iter_mut().for_each(|term| *term = self.resolve(term));
            match self.decide(&constraint) {
                Some(true) if self.spend(1) => next = 0,
                None if self.spend(1) => {
                    self.waiting.insert(next, constraint);
                    next += 1;
                }
                _ => return Err(constraint.unmet_given(self)),
            }
        }
        Ok(())
    }

    /// None if it has to wait.
    fn decide(&mut self, constraint: &Constraint) -> Option<bool> {
        let (engine, work) = (self.engine.clone(), self.work.clone());
        let grammar = engine.grammar();
        let calculate = |function: &Function, inputs: &[Phrase]| {
            let is_bare = |input: &Phrase| matches!(input.form(), Form::Variable(..));
            if matches!(function, Function::Written(_)) && inputs.iter().any(is_bare) {
                return Calculated::Waits;
            }
            function.apply(grammar, inputs, &work)
        };
        match (&constraint.kind, &constraint.terms[..]) {
            (Kind::Equal, [a, b]) => Some(self.unify(a, b)),
            (Kind::Member(sort), [phrase]) => self.decide_membership(phrase, *sort),
            (Kind::Plug(_), [whole, context, filler]) => {
                let is_context =
                    |part: &Phrase| as_unknown(part).is_some_and(|(_, s)| grammar.is_context(s));
                if variables_in(context).any(is_context) {
                    return None;
                }
                let plugged = plug(grammar, context, filler.clone(), &work);
                Some(plugged.is_some_and(|plugged| self.unify(whole, &plugged)))
            }
            (Kind::Value(function), [result, inputs @ ..]) => match calculate(function, inputs) {
                Calculated::Value(value) => Some(self.unify(result, &value)),
                Calculated::Waits => None,
                _ => Some(false),
            },
            (Kind::Test(function), inputs) => match calculate(function, inputs) {
                Calculated::Waits => None,
                calculated => Some(matches!(calculated, Calculated::Holds)),
            },
            (Kind::Not(negated), [shared]) if !shared.is_open() => {
                Some(self.refutes(negated, shared))
            }
            _ => None,
        }
    }

    fn decide_membership(&mut self, phrase: &Phrase, sort: Sort) -> Option<bool> {
        if phrase.is_in(sort) || !phrase.is_open() {
            return Some(phrase.is_in(sort));
        }
        let (_, declared) = as_unknown(phrase)?;
        if self.grammar().includes(declared, sort) {
            let narrower = self.fresh(sort);
            return Some(self.unify(phrase, &narrower));
        }
        (!may_meet(self.grammar(), declared, sort)).then_some(false)
    }

    /// Whether the search for a negated premise ends without finding it.
    fn refutes(&self, negated: &Rc<Compiled>, shared: &Phrase) -> bool {
        let negations = &self.work.negations;
        if negations.get() >= Limits::NESTED_NEGATIONS {
            self.work.stop(Budget::Search);
            return false;
        }
        negations.set(negations.get() + 1);
        let given: Vec<Phrase> =
            shared.items().into_iter().flat_map(|items| items.iter().cloned()).collect();
        let found = deep(|| {
            let mut search =
                Search::new(&self.engine, negated, &given, Ways::One, self.work.clone());
            while search.step() && search.answers().iter().all(|answer| !answer.provided.is_empty())
            {
            }
            search.answers().iter().map(|answer| answer.provided.is_empty()).max()
        });
        negations.set(negations.get() - 1);
        if found == Some(false) {
            self.work.stop(Budget::Search);
        }
        found.is_none()
    }

    /// The first condition that can be met in several ways, and a solver for each way.
    fn branch(&self) -> Option<(Constraint, Vec<Self>)> {
        self.waiting.iter().enumerate().find_map(|(index, constraint)| {
            let rest = || {
                let mut rest = self.clone();
                rest.waiting.remove(index);
                rest
            };
            let ways = match (&constraint.kind, &constraint.terms[..]) {
                (Kind::Plug(sort), [whole, context, filler])
                    if !whole.is_open() && as_unknown(context).is_some() =>
                {
                    rest().splits(*sort, whole, context, filler)
                }
                (Kind::Member(sort), [phrase]) if as_unknown(phrase).is_none() => {
                    rest().forms(*sort, phrase)
                }
                (Kind::Value(Function::Extend), [extended, map, key, value])
                    if extended.as_map().is_some() =>
                {
                    rest().retractions(extended, [map, key, value])?
                }
                _ => return None,
            };
            Some((constraint.clone(), ways))
        })
    }

    fn splits(&self, sort: Sort, whole: &Phrase, context: &Phrase, filler: &Phrase) -> Vec<Self> {
        let (contexts, mut splitter, mut ways) =
            (self.engine.contexts(), Splitter::default(), Vec::new());
        splitter.start(whole.clone(), contexts.start(sort));
        while let Some(focus) = splitter.next(contexts, &self.work) {
            if !could_unify(filler, focus) {
                continue;
            }
            let mut way = self.clone();
            if way.unify(filler, focus)
                && way.set(context, splitter.context(self.grammar(), &self.work))
            {
                ways.push(way);
            }
        }
        ways
    }

    /// The ways for a phrase with unknowns to be of one of a domain's forms.
    fn forms(&self, sort: Sort, phrase: &Phrase) -> Vec<Self> {
        let way = |shape: &Shape| {
            let Shape::Node(id, _) = shape else { return None };
            phrase.production().filter(|production| production.id == *id)?;
            let mut way = self.clone();
            let form = way.general(shape)?;
            way.unify(&form, phrase).then_some(way)
        };
        self.grammar().forms(sort).iter().filter_map(way).collect()
    }

    /// A phrase of this shape, with a new unknown in each place.
    pub fn general(&mut self, shape: &Shape) -> Option<Phrase> {
        Some(match shape {
            Shape::Keyword(word) => self.grammar().symbol(word),
            Shape::Numeral(n) => self.grammar().numeral(n.clone()),
            Shape::Sort(sort) => self.fresh(*sort),
            Shape::Node(id, parts) => {
                let parts: Option<Vec<Phrase>> =
                    parts.iter().map(|part| self.general(part)).collect();
                Phrase::node(self.grammar().production(*id), parts?)
            }
            Shape::List(..) => return None,
        })
    }

    /// The ways for a known map to be `map[key ↦ value]`. None if they are too many to list.
    fn retractions(&self, extended: &Phrase, parts: [&Phrase; 3]) -> Option<Vec<Self>> {
        let (whole, key) = (extended.as_map()?, parts[1]);
        let domain = whole.domain();
        let keys = match key.is_open() {
            _ if domain.listed.is_some() => vec![None],
            false => vec![Some(key)],
            true if domain.initially.is_none() => whole.keys().iter().map(Some).collect(),
            true => return None,
        };
        let mut ways = Vec::new();
        for [map, key, value] in
            keys.into_iter().filter_map(|key| retracted(extended, key, &self.work))
        {
            // The key may have had some other value before.
            for had_key in [false, true].into_iter().filter(|&had| !had || domain.listed.is_none())
            {
                let mut way = self.clone();
                let before = if had_key {
                    whole.with(key.clone(), way.fresh(domain.value))
                } else {
                    map.clone()
                };
                if parts
                    .iter()
                    .zip([&before, &key, &value])
                    .all(|(part, found)| way.unify(part, found))
                {
                    ways.push(way);
                }
            }
        }
        Some(ways)
    }
}

/// Whether two domains have a form in common, going by the outermost level.
fn may_meet(grammar: &Grammar, a: Sort, b: Sort) -> bool {
    let meets = |x: &Shape, y: &Shape| match (x, y) {
        (Shape::Node(x, _), Shape::Node(y, _)) => x == y,
        (Shape::Node(..), _) | (_, Shape::Node(..)) => false,
        (Shape::Sort(x), Shape::Sort(y)) => {
            std::mem::discriminant(&grammar.domain(*x).kind)
                == std::mem::discriminant(&grammar.domain(*y).kind)
        }
        _ => true,
    };
    let others = grammar.forms(b);
    grammar.forms(a).iter().any(|x| others.iter().any(|y| meets(x, y)))
}

impl Constraint {
    /// How to report that it fails, with the value that it calculates if it has one.
    fn unmet_given(&self, solver: &Solver) -> Unmet {
        if let (Kind::Value(function), [result, inputs @ ..]) = (&self.kind, &self.terms[..])
            && !matches!(function, Function::Written(_))
            && let Calculated::Value(value) = function.apply(solver.grammar(), inputs, &solver.work)
        {
            return Unmet::Unequal(result.clone(), value);
        }
        self.unmet()
    }

    pub(crate) fn unmet(&self) -> Unmet {
        match (&self.kind, &self.terms[..]) {
            (Kind::Equal, [a, b]) => Unmet::Unequal(a.clone(), b.clone()),
            (Kind::Member(sort), [phrase]) => Unmet::Outside(phrase.clone(), *sort),
            (Kind::Plug(sort), [whole, _, filler]) => {
                Unmet::NoSplit(whole.clone(), *sort, filler.clone())
            }
            (Kind::Value(Function::LookUp), [_, map, key]) => {
                Unmet::Missing(map.clone(), key.clone())
            }
            (
                Kind::Value(Function::Written(condition))
                | Kind::Test(Function::Written(condition)),
                terms,
            ) => {
                let inputs = condition.calculation.inputs();
                let (result, values) = terms.split_at(terms.len() - inputs.len());
                let mut named: Vec<_> = inputs
                    .iter()
                    .map(|(name, _)| name.clone())
                    .zip(values.iter().cloned())
                    .collect();
                if let (Some(Form::Variable(name, _)), [value]) =
                    (condition.result.as_ref().map(Phrase::form), result)
                    && as_unknown(value).is_none()
                {
                    named.insert(0, (name.clone(), value.clone()));
                }
                Unmet::Written(condition.text.as_str().into(), named)
            }
            (Kind::Not(_), _) => Unmet::Negated,
            _ => Unmet::Unknown,
        }
    }
}
