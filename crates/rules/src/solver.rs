//! Unification, with side conditions that wait until enough is known.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, deep};
use lockstep_syntax::{Form, Grammar, Map, Name, Phrase, Sort};

use crate::compile::{Compiled, Compiler};
use crate::constraint::{Constraint, Kind};
use crate::unknowns::{
    Renaming, as_unknown, equal, fill, map_parts, numbers_in, unknown, variables_in,
};
use crate::work::Work;
use crate::{Engine, Premise};

/// What has been found out about some unknowns. Clone it to try something.
///
/// Once a budget has [stopped](Self::stopped) it, everything fails, and no failure means anything.
#[derive(Clone)]
pub struct Solver {
    pub(crate) engine: Engine,
    pub(crate) work: Rc<Work>,
    values: Vec<Option<Phrase>>,
    pub(crate) waiting: Vec<Constraint>,
}

/// A rule, or some premises, with unknowns for the metavariables and for the results of operations.
pub struct Instance {
    pub conclusion: Phrase,
    /// The judgments. Its side conditions are with the solver.
    pub premises: Vec<Phrase>,
    /// Each metavariable as written, and its unknown.
    pub metavariables: Vec<(Name, Phrase)>,
}

impl Solver {
    /// `budget` is shared with its clones, and counts about one for each rule tried.
    pub fn new(engine: &Engine, budget: u64) -> Self {
        let work = Rc::new(Work::new(budget, Budget::Search));
        Self { engine: engine.clone(), work, values: Vec::new(), waiting: Vec::new() }
    }

    /// A solver whose first unknowns are the rule's, so that its phrases need no renaming.
    pub(crate) fn for_rule(engine: &Engine, rule: &Compiled, work: Rc<Work>) -> Self {
        let (values, waiting) = (vec![None; rule.unknowns.len()], rule.constraints.clone());
        Self { engine: engine.clone(), work, values, waiting }
    }

    /// A copy with a budget of its own.
    pub fn with_budget(&self, budget: u64) -> Self {
        Self { work: Rc::new(Work::new(budget, Budget::Search)), ..self.clone() }
    }

    pub fn stopped(&self) -> Option<Budget> {
        self.work.stopped()
    }

    pub(crate) fn spend(&self, units: u64) -> bool {
        self.work.spend(units)
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.engine.grammar()
    }

    /// A new unknown.
    pub fn fresh(&mut self, sort: Sort) -> Phrase {
        self.values.push(None);
        unknown(self.engine.grammar(), self.values.len() - 1, sort)
    }

    /// The rule at this position among the engine's, with new unknowns.
    pub fn instance(&mut self, rule: usize) -> Instance {
        self.take_in(&self.engine.compiled(rule).clone())
    }

    /// Premises and a phrase with a new unknown for each metavariable. One name is one unknown throughout them.
    pub fn open(&mut self, premises: &[Premise], conclusion: &Phrase) -> Instance {
        self.take_in(&Compiler::inference(self.grammar(), None, premises, conclusion, false))
    }

    fn take_in(&mut self, rule: &Compiled) -> Instance {
        let sorts = rule.unknowns.iter().filter_map(as_unknown);
        let unknowns: Vec<Phrase> = sorts.map(|(_, sort)| self.fresh(sort)).collect();
        let renamed = |phrase: &Phrase| fill(self.engine.grammar(), phrase, &unknowns);
        for Constraint { kind, terms } in &rule.constraints {
            self.waiting.push(Constraint {
                kind: kind.clone(),
                terms: terms.iter().map(renamed).collect(),
            });
        }
        Instance {
            conclusion: renamed(&rule.conclusion),
            premises: rule.premises.iter().map(renamed).collect(),
            metavariables: rule.names.iter().cloned().zip(unknowns.iter().cloned()).collect(),
        }
    }

    /// A phrase from a table, with new unknowns in place of its own.
    pub(crate) fn adopt(&mut self, phrase: &Phrase, renaming: &mut Renaming) -> Phrase {
        let engine = self.engine.clone();
        renaming.apply_with(engine.grammar(), phrase, |sort| self.fresh(sort))
    }

    pub(crate) fn adopt_constraint(&mut self, constraint: &Constraint, renaming: &mut Renaming) {
        let terms = constraint.terms.iter().map(|term| self.adopt(term, renaming)).collect();
        self.waiting.push(Constraint { kind: constraint.kind.clone(), terms });
    }

    /// The phrase, or what it is known to be if it is an unknown.
    fn walk<'a>(&'a self, mut phrase: &'a Phrase) -> &'a Phrase {
        while let Some(value) =
            self.number(phrase).and_then(|(number, _)| self.values[number].as_ref())
        {
            phrase = value;
        }
        phrase
    }

    fn number(&self, phrase: &Phrase) -> Option<(usize, Sort)> {
        as_unknown(phrase).filter(|(number, _)| *number < self.values.len())
    }

    /// The phrase with all that is known filled in.
    pub fn resolve(&self, phrase: &Phrase) -> Phrase {
        self.resolve_below(phrase, 0)
    }

    fn resolve_below(&self, phrase: &Phrase, depth: usize) -> Phrase {
        let phrase = self.walk(phrase);
        if !phrase.is_open()
            || matches!(phrase.form(), Form::Variable(..))
            || !self.may_descend(depth)
        {
            return phrase.clone();
        }
        map_parts(self.grammar(), phrase, |part| self.resolve_below(part, depth + 1))
    }

    /// The parts of a phrase that hold unknowns are walked by recursion.
    fn may_descend(&self, depth: usize) -> bool {
        if depth > Limits::NESTING {
            self.work.stop(Budget::Nesting);
        }
        self.work.spend(1)
    }

    /// Makes two phrases equal up to bound names, if it can. After a failure, go back to a clone.
    pub fn unify(&mut self, a: &Phrase, b: &Phrase) -> bool {
        self.unify_below(a, b, 0)
    }

    fn unify_below(&mut self, a: &Phrase, b: &Phrase, depth: usize) -> bool {
        let (a, b) = (self.walk(a).clone(), self.walk(b).clone());
        if !a.is_open() && !b.is_open() {
            return equal(&a, &b, &self.work);
        }
        match (self.number(&a), self.number(&b)) {
            (Some((left, _)), Some((right, _))) if left == right => return true,
            // Of two that will do, the newer is bound to the older, so that no long chain forms.
            (Some((left, sort)), Some((right, wider)))
                if a.is_in(wider) && (left < right || !b.is_in(sort)) =>
            {
                return self.bind(right, wider, &a);
            }
            (Some((number, sort)), _) => return self.bind(number, sort, &b),
            (_, Some((number, sort))) => return self.bind(number, sort, &a),
            _ => {}
        }
        let pairs: Option<Vec<(Phrase, Phrase)>> = match (a.form(), b.form()) {
            (Form::Node(production, _), Form::Node(other, _)) if production.id == other.id => {
                let aligned = if production.binds() { self.align(&a, &b) } else { Some((a, b)) };
                aligned.map(|(a, b)| {
                    a.children().iter().cloned().zip(b.children().iter().cloned()).collect()
                })
            }
            (Form::Map(left), Form::Map(right)) => paired_values(left, right),
            (Form::List(bracket, left), Form::List(other, right)) => {
                let alike = bracket == other && left.len() == right.len();
                alike.then(|| left.iter().cloned().zip(right.iter().cloned()).collect())
            }
            _ => return a == b,
        };
        self.may_descend(depth)
            && pairs.is_some_and(|pairs| {
                deep(|| pairs.iter().all(|(a, b)| self.unify_below(a, b, depth + 1)))
            })
    }

    /// Two nodes of one binding form, with a closed one's bound variables renamed to the other's.
    fn align(&self, a: &Phrase, b: &Phrase) -> Option<(Phrase, Phrase)> {
        let production = a.production()?;
        let names_differ = |slot: &usize| {
            let [left, right] = [a, b].map(|node| self.walk(&node.children()[*slot]).symbol());
            production.slots[*slot].is_binder && left.zip(right).is_some_and(|(x, y)| x != y)
        };
        let differing: Vec<usize> = (0..production.slots.len()).filter(names_differ).collect();
        if differing.is_empty() {
            return Some((a.clone(), b.clone()));
        }
        let (a, b) = (self.resolve(a), self.resolve(b));
        let (open, closed) = if b.is_open() { (b, a) } else { (a, b) };
        if closed.is_open() {
            // Which names the unknowns may mention cannot be said.
            self.work.stop(Budget::Search);
            return None;
        }
        let mut children = closed.children().to_vec();
        // The names go by way of ones that no program can have, in case two of them change places.
        let detour = |slot: usize| self.grammar().symbol(&format!("?{slot}"));
        for (last, slot) in
            [false, true].into_iter().flat_map(|last| differing.iter().map(move |s| (last, *s)))
        {
            let new = if last { open.children()[slot].clone() } else { detour(slot) };
            let old = std::mem::replace(&mut children[slot], new.clone());
            for scope in
                (0..children.len()).filter(|&s| production.binders_over(s).any(|b| b == slot))
            {
                if !self.work.allows_size(&children[scope])
                    || children[scope].has_free(new.symbol()?)
                {
                    return None;
                }
                children[scope] = children[scope].substitute(&old, &new);
            }
        }
        Some((open, closed.with_children(children)))
    }

    fn bind(&mut self, number: usize, sort: Sort, value: &Phrase) -> bool {
        let value = self.resolve(value);
        let is_it =
            |variable: &Phrase| as_unknown(variable).is_some_and(|(other, _)| other == number);
        // The occurs check: no phrase is a part of itself.
        if value.is_open() && (self.stopped().is_some() || variables_in(&value).any(is_it)) {
            return false;
        }
        if !value.is_in(sort) {
            if !value.is_open() {
                return false;
            }
            self.waiting.push(Constraint { kind: Kind::Member(sort), terms: vec![value.clone()] });
        }
        self.values[number] = Some(value);
        true
    }

    /// Gives an unknown a value that is known to suit it.
    pub(crate) fn set(&mut self, unknown: &Phrase, value: Phrase) -> bool {
        match self.number(self.walk(unknown)) {
            Some((number, _)) => {
                self.values[number] = Some(value);
                true
            }
            None => self.unify(unknown, &value),
        }
    }

    /// The side conditions that wait, with what is known filled in.
    pub(crate) fn unsettled(&self) -> Vec<Constraint> {
        let resolved = |Constraint { kind, terms }: &Constraint| Constraint {
            kind: kind.clone(),
            terms: terms.iter().map(|term| self.resolve(term)).collect(),
        };
        self.waiting.iter().map(resolved).collect()
    }

    /// Whether every side condition has been decided.
    pub fn is_settled(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The unknowns that side conditions are waiting for, once each. Those that a condition would calculate are left out.
    pub fn waiting(&self) -> Vec<Phrase> {
        let (unsettled, calculated) = (self.unsettled(), self.calculated());
        let mut found: Vec<Phrase> = Vec::new();
        for constraint in &unsettled {
            let results = usize::from(matches!(constraint.kind, Kind::Value(_) | Kind::Plug(_)));
            for variable in constraint.terms[results..].iter().flat_map(variables_in) {
                let is_input = as_unknown(variable).is_some_and(|(n, _)| !calculated.contains(&n));
                if is_input && !found.contains(variable) {
                    found.push(variable.clone());
                }
            }
        }
        found
    }

    /// The unknowns that stand for the results of calculations that wait.
    fn calculated(&self) -> Vec<usize> {
        let calculations =
            self.waiting.iter().filter(|c| matches!(c.kind, Kind::Value(_) | Kind::Plug(_)));
        calculations
            .filter_map(|c| self.number(self.walk(&c.terms[0])))
            .map(|(number, _)| number)
            .collect()
    }

    pub(crate) fn will_calculate_part_of(&self, goal: &Phrase) -> bool {
        let calculated = self.calculated();
        !calculated.is_empty() && numbers_in(goal).iter().any(|number| calculated.contains(number))
    }
}

/// The values that two maps must share, unless their keys already tell them apart.
fn paired_values(left: &Map, right: &Map) -> Option<Vec<(Phrase, Phrase)>> {
    if left.domain().sort != right.domain().sort {
        return None;
    }
    if left.keys() == right.keys() {
        return Some(left.values().iter().cloned().zip(right.values().iter().cloned()).collect());
    }
    left.domain().initially.as_ref()?;
    let keys = left.keys().iter().chain(right.keys());
    keys.map(|key| Some((left.get(key)?.clone(), right.get(key)?.clone()))).collect()
}
