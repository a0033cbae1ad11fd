//! A transition relation: all the judgments with one arrow, read from left to right.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::{Phrase, Production};

use crate::matcher::{Abandoned, Request, place_of};
use crate::plan::{Judgment, Procedures};
use crate::redex::{part_at, sides};
use crate::refocus::Contraction;
use crate::unknowns::{Head, identical};
use crate::work::Work;
use crate::{Derivation, Derived, Doubt, Engine, Finding, Fired, Premise, Ways};

pub struct Relation {
    engine: Engine,
    /// What stands before the left side, as in `Γ ⊢ e → e′`.
    fixed: Vec<Phrase>,
    /// There are several where a last transition leads to another kind of configuration: `⟨c, σ⟩ → σ′`.
    forms: Vec<Form>,
    pub(crate) contraction: Option<Contraction>,
}

struct Form {
    production: Rc<Production>,
    judgment: Rc<Judgment>,
    procedures: Rc<Procedures>,
}

/// One way to make a transition.
#[derive(Clone)]
pub struct Transition {
    pub to: Phrase,
    /// The position of the rule that does the work.
    pub rule: usize,
    /// The path to the redex in the configuration that it starts from.
    pub redex: Vec<u32>,
    pub tree: Derivation,
}

/// The transitions from one configuration.
pub struct Offer {
    /// The one that a run takes comes first, and the others from the outside in and from left to right.
    pub transitions: Vec<Transition>,
    /// Why there may be others.
    pub doubt: Option<Budget>,
    pub work: u64,
}

impl Doubt {
    pub fn budget(&self) -> Budget {
        match self {
            Self::Budget(budget) => *budget,
            Self::Condition(_) => Budget::Search,
        }
    }
}

impl Relation {
    /// The relation of this judgment's arrow. What stands before its left side must be known.
    pub fn new(engine: &Engine, step: &Phrase) -> Self {
        let mut relation = Self::unfocused(engine, step);
        if let [form] = &relation.forms[..] {
            relation.contraction = Contraction::of(engine, step, &form.judgment);
        }
        relation
    }

    pub(crate) fn unfocused(engine: &Engine, step: &Phrase) -> Self {
        let arity = step.children().len();
        let form = |production: &Rc<Production>| {
            let same_arrow =
                production.arrow().is_some() && production.arrow() == step.production()?.arrow();
            let head = Head::Form(production.id.index());
            let judgment =
                engine.judgment(head).filter(|_| same_arrow && production.slots.len() == arity)?;
            let layouts = judgment.layout.children().split_last()?.1;
            let given: usize = layouts.iter().map(|layout| layout.count()).sum();
            let procedures = engine.procedures(head, (1 << given) - 1)?;
            Some(Form { production: production.clone(), judgment: judgment.clone(), procedures })
        };
        Self {
            engine: engine.clone(),
            fixed: step.children()[..arity.saturating_sub(2)].to_vec(),
            forms: engine.grammar().judgments().filter_map(form).collect(),
            contraction: None,
        }
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    pub(crate) fn procedures(&self) -> Option<&Procedures> {
        self.forms.first().map(|form| &*form.procedures)
    }

    /// The positions of the rules that can do the work of a transition, and so name it.
    pub fn working_rules(&self) -> Vec<usize> {
        let mut pending: Vec<_> = self.forms.iter().flat_map(|form| &form.judgment.rules).collect();
        let (mut seen, mut working) = (Vec::new(), Vec::new());
        while let Some(rule) = pending.pop() {
            if seen.contains(&rule.index) {
                continue;
            }
            seen.push(rule.index);
            match &rule.congruence {
                Some(congruence) => {
                    pending.extend(self.engine.rules_for(&rule.premises[congruence.premise]))
                }
                None => working.extend(rule.index),
            }
        }
        working.sort_unstable();
        working
    }

    /// The judgments that would give a configuration a transition, with a metavariable for where it leads.
    fn questions(&self, from: &Phrase) -> impl Iterator<Item = Phrase> {
        self.forms.iter().filter_map(move |Form { production, .. }| {
            let [.., start, end] = &production.slots[..] else { return None };
            let to = self.engine.grammar().variable("?", end.sort);
            let children = self.fixed.iter().cloned().chain([from.clone(), to]);
            from.is_in(start.sort).then(|| Phrase::node(production, children))
        })
    }

    /// The transition that a run takes. None means that there is none.
    #[inline]
    pub fn first(
        &self,
        from: &Phrase,
        scratch: &mut Vec<Phrase>,
    ) -> Result<Option<Derived>, Budget> {
        let work = Work::new(Limits::TRANSITION_SEARCH, Budget::Search);
        if let Some((derived, _)) = self.quickly(from, &work, false, scratch)? {
            return Ok(Some(derived));
        }
        let Offer { transitions, doubt, work } = self.search(from, Ways::One, 1);
        let Some(Transition { to, rule, redex, .. }) = transitions.into_iter().next() else {
            return doubt.map_or(Ok(None), Err);
        };
        let fired = Fired::new(rule, place_of(part_at(from, &redex)), work);
        Ok(Some(Derived { fired, to }))
    }

    /// By the quick search, which may miss a transition.
    #[inline]
    pub(crate) fn quickly(
        &self,
        from: &Phrase,
        work: &Work,
        wants_tree: bool,
        parts: &mut Vec<Phrase>,
    ) -> Result<Option<(Derived, Option<Derivation>)>, Budget> {
        let max_height = 2 * from.size() as usize + Limits::NESTING;
        for Form { judgment, procedures, .. } in &self.forms {
            let Some((result, given)) = judgment.layout.children().split_last() else { continue };
            parts.clear();
            let mut inputs = given.iter().zip(self.fixed.iter().chain([from]));
            if !inputs.all(|(layout, input)| layout.take_apart(input, parts)) {
                continue;
            }
            let request =
                Request { engine: &self.engine, procedures, work, max_height, wants_tree };
            match self.engine.matching(&request, parts) {
                Ok(Some(found)) => {
                    let (fired, to) =
                        (found.fired(work), result.put_together(&mut parts.drain(..)));
                    return Ok(to.map(|to| (Derived { fired, to }, found.tree)));
                }
                Err(Abandoned::Budget(budget)) if !budget.can_go_on() => return Err(budget),
                Ok(None) => {}
                Err(_) => break,
            }
        }
        Ok(None)
    }

    fn search(&self, from: &Phrase, ways: Ways, most: usize) -> Offer {
        let mut offer = Offer { transitions: Vec::new(), doubt: None, work: 0 };
        for question in self.questions(from) {
            let Some(wanted) = most.checked_sub(offer.transitions.len()).filter(|&n| n > 0) else {
                break;
            };
            let premises = [Premise::Judgment(question)];
            let solutions =
                self.engine.solutions(&premises, ways, wanted, Limits::TRANSITION_SEARCH);
            offer.work += solutions.work;
            offer.doubt = offer.doubt.or(solutions.doubt.map(|doubt| doubt.budget()));
            for tree in solutions.found.into_iter().flat_map(|solution| solution.derivations) {
                match self.transition(tree) {
                    // A rule that leaves its result open stands for endlessly many transitions.
                    Some(transition) if transition.to.is_open() => {
                        offer.doubt = Some(Budget::Search)
                    }
                    transition => offer.transitions.extend(transition),
                }
            }
        }
        offer
    }

    fn transition(&self, tree: Derivation) -> Option<Transition> {
        let (axiom, redex) = self.engine.redex(&tree);
        Some(Transition { to: sides(tree.judgment())?.1.clone(), rule: axiom.rule()?, redex, tree })
    }

    /// The transition that a run takes, with its tree.
    pub fn taken(&self, from: &Phrase) -> Option<Transition> {
        if self.contraction.is_some() {
            return self.offer(from).transitions.into_iter().next();
        }
        let work = Work::new(Limits::TRANSITION_SEARCH, Budget::Search);
        match self.quickly(from, &work, true, &mut Vec::new()).ok()? {
            Some((_, tree)) => self.transition(tree?),
            None => self.search(from, Ways::One, 1).transitions.pop(),
        }
    }

    /// Every way to make a transition.
    pub fn offer(&self, from: &Phrase) -> Offer {
        let mut offer = self.search(from, Ways::Every, Limits::OFFERED_TRANSITIONS);
        if offer.transitions.len() >= Limits::OFFERED_TRANSITIONS {
            offer.doubt = Some(Budget::Search);
        }
        offer.transitions.sort_by(|a, b| (&a.redex, a.rule).cmp(&(&b.redex, b.rule)));
        // A run that refocuses goes by position, so its transition is already first.
        let is_in_order =
            self.contraction.is_some() || offer.transitions.len() == 1 && offer.doubt.is_none();
        if !is_in_order && let Some(taken) = self.taken(from) {
            let work = Work::new(Limits::TRANSITION_SEARCH, Budget::Search);
            let is_taken = |other: &Transition| {
                (other.rule, &other.redex) == (taken.rule, &taken.redex)
                    && identical(&other.to, &taken.to, &work)
            };
            if let Some(position) = offer.transitions.iter().position(is_taken) {
                offer.transitions.remove(position);
            }
            offer.transitions.insert(0, taken);
        }
        offer
    }

    /// How far the search for a transition got, where there is none.
    pub fn failure(&self, from: &Phrase) -> Option<Derivation> {
        let refutation = |question| match self.engine.search(&question, Limits::TRANSITION_SEARCH) {
            Finding::Refuted(tree) => Some(tree),
            _ => None,
        };
        self.questions(from).filter_map(refutation).max_by_key(Derivation::height)
    }
}
