//! Refocusing: after a step inside an evaluation context, the next redex is sought from nearby, not from the root.
//!
//! It applies where every rule of a relation is `E[redex] → E[result]` for one domain of contexts. What the search
//! decided above a position depends only on the domains of the phrases there, and on their top few levels. So once
//! rebuilding has gone that far up without changing any domain, the decisions above still stand.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::{Form, Phrase, Role};

use crate::context::{Level, Splitter, States};
use crate::plan::Judgment;
use crate::redex::sides;
use crate::work::Work;
use crate::{Engine, Fired, Inference, Relation};

/// A relation's rules without their context.
pub(crate) struct Contraction {
    relation: Box<Relation>,
    /// The position of each among the definition's rules.
    positions: Vec<usize>,
    start: States,
    /// How many levels a redex pattern or a frame looks at.
    reach: usize,
}

impl Contraction {
    pub fn of(engine: &Engine, step: &Phrase, judgment: &Judgment) -> Option<Self> {
        let (mut rules, mut positions, mut domain) = (Vec::new(), Vec::new(), None);
        for compiled in &judgment.rules {
            let rule = &engine.rules()[compiled.index?];
            let (from, to) = sides(&rule.conclusion).filter(|_| step.children().len() == 2)?;
            let ([context, redex], [same, result]) = (from.children(), to.children()) else {
                return None;
            };
            let Form::Variable(name, sort) = context.form() else { return None };
            let is_plugged = [from, to].iter().all(|side| side.role() == Some(Role::Plug));
            let elsewhere =
                crate::metavariables_in(&rule.premises, &[redex.clone(), result.clone()]);
            let is_plain =
                is_plugged && context == same && elsewhere.iter().all(|(other, _)| other != name);
            if !is_plain || !compiled.premises.is_empty() || *domain.get_or_insert(*sort) != *sort {
                return None;
            }
            let conclusion = rule.conclusion.with_children([redex.clone(), result.clone()]);
            rules.push(Inference { conclusion, ..rule.clone() });
            positions.push(compiled.index?);
        }
        let relation = Relation::unfocused(&engine.with_rules(rules), step);
        let plans = &relation.procedures()?.0.first()?.plans;
        let mut reach = engine.contexts().reach;
        for plan in plans {
            let [redex] = &plan.inputs[..] else { return None };
            reach = reach.max(redex.reach()?);
        }
        let is_planned = plans.len() == positions.len()
            && plans.iter().all(|plan| {
                plan.steps.iter().all(|step| !matches!(step, crate::plan::Step::Split { .. }))
            });
        let start = engine.contexts().start(domain?);
        is_planned.then(|| Self { relation: Box::new(relation), positions, start, reach })
    }

    /// Whether some rule's redex pattern fits, whatever its side conditions say.
    #[inline]
    fn fits(&self, focus: &Phrase, slots: &mut Vec<Option<Phrase>>, work: &Work) -> bool {
        let Some(procedure) = self.relation.procedures().and_then(|all| all.0.first()) else {
            return false;
        };
        slots.resize(procedure.slots, None);
        let mut plans = procedure.candidates(std::slice::from_ref(focus)).iter();
        plans.any(|&plan| procedure.plans[usize::from(plan)].inputs[0].matches(focus, slots, work))
    }
}

/// A configuration, open at the place of the last transition.
pub(crate) struct Focus<'a> {
    contraction: &'a Contraction,
    /// A level's node may still hold the old child, but is in the right domains.
    splitter: Splitter,
    /// The configuration, once the splitter has come back to the root.
    whole: Phrase,
    size: u64,
    slots: Vec<Option<Phrase>>,
    parts: Vec<Phrase>,
}

impl<'a> Focus<'a> {
    pub fn new(contraction: &'a Contraction, whole: &Phrase) -> Self {
        let mut splitter = Splitter::default();
        splitter.start(whole.clone(), contraction.start);
        let (slots, parts) = Default::default();
        Self { contraction, splitter, whole: whole.clone(), size: whole.size(), slots, parts }
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn depth(&self) -> usize {
        self.splitter.levels.len()
    }

    /// Makes the first transition. None means that none was found.
    pub fn step(&mut self) -> Result<Option<Fired>, Budget> {
        let Self { contraction, splitter, whole, .. } = self;
        let contexts = contraction.relation.engine().contexts();
        let work = Work::new(Limits::TRANSITION_SEARCH, Budget::Search);
        let mut leave = |levels: &mut [Level]| match levels {
            [.., parent, child] => parent.update(&child.node),
            [root] => *whole = root.node.clone(),
            [] => {}
        };
        // A side condition may look at any depth, so one that failed on the way must be tried again next time.
        let mut passed_over = false;
        while let Some(focus) = splitter.next_leaving(contexts, &work, &mut leave) {
            if !contraction.fits(focus, &mut self.slots, &work) {
                continue;
            }
            let Some((derived, _)) =
                contraction.relation.quickly(focus, &work, false, &mut self.parts)?
            else {
                passed_over = true;
                continue;
            };
            self.size = (self.size + derived.to.size()).saturating_sub(focus.size());
            let rule = contraction.positions[usize::from(derived.fired.rule)];
            self.replace(derived.to, passed_over, &work);
            return Ok(Some(Fired::new(rule, derived.fired.place, work.spent())));
        }
        work.stopped().map_or(Ok(None), Err)
    }

    /// Puts a result in the place of the redex, and rebuilds as far up as it can matter.
    fn replace(&mut self, mut node: Phrase, to_the_root: bool, work: &Work) {
        let (levels, mut unchanged) = (&mut self.splitter.levels, 0);
        while let [.., parent, level] = &levels[..] {
            unchanged = if level.node.sorts() == node.sorts() { unchanged + 1 } else { 0 };
            if unchanged > self.contraction.reach && !to_the_root {
                break;
            }
            node = parent.around(node);
            levels.pop();
            work.spend(1);
        }
        if let Some(level) = levels.last_mut() {
            level.restart(node);
        }
    }

    pub fn close(self) -> Phrase {
        let mut levels = self.splitter.levels.into_iter().rev();
        match levels.next() {
            Some(focus) => levels.fold(focus.node, |inner, level| level.around(inner)),
            None => self.whole,
        }
    }
}
