//! Format 1's rules on the engine: one judgment, whose first applicable rule wins.

use std::collections::HashMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::{Grammar, Name, Phrase};

use crate::compile::Compiler;
use crate::matcher::{Abandoned, Found, Request};
use crate::pattern::Layout;
use crate::plan::{Judgment, Procedures};
use crate::unknowns::Head;
use crate::work::Work;
use crate::{Engine, Fired, Inferences, Rule, Rules};

/// An SOS of format 1, compiled.
pub struct Sos {
    engine: Engine,
    names: Vec<Name>,
    inputs: Procedures,
    finals: Procedures,
    transitions: Procedures,
}

/// A transition.
pub struct Derived {
    pub fired: Fired,
    pub to: Phrase,
}

/// The three kinds of declaration that an SOS has.
#[derive(Clone, Copy)]
pub enum Lines {
    Inputs,
    Finals,
    Transitions,
}

/// The use of one rule: its position among those of its kind, and what it makes of what.
pub struct Application {
    pub rule: usize,
    pub from: Phrase,
    pub to: Phrase,
}

impl Sos {
    pub fn new(grammar: Rc<Grammar>, rules: &Rules) -> Self {
        let judgment = |rules: &[Rule]| {
            let compile = |(index, rule)| Rc::new(Compiler::ordered(&grammar, index, rule));
            Rc::new(Judgment {
                layout: Layout::Pair,
                rules: rules.iter().enumerate().map(compile).collect(),
            })
        };
        // Every premise is a transition, and the left side is always what is given.
        let transitions = judgment(&rules.transitions);
        let judgments = HashMap::from([(Head::Other, transitions.clone())]);
        let planned = |judgment: &Rc<Judgment>| Procedures::new(&judgments, true, judgment, 1);
        Self {
            names: rules.transitions.iter().map(|rule| rule.name.clone()).collect(),
            inputs: planned(&judgment(&rules.inputs)),
            finals: planned(&judgment(&rules.finals)),
            transitions: planned(&transitions),
            engine: Engine::ordered(grammar),
        }
    }

    /// The initial configuration for `⟨program, arguments⟩`.
    pub fn initial(&self, call: &Phrase) -> Result<Option<Phrase>, Budget> {
        Ok(self.first(&self.inputs, call, false)?.map(|(_, derived)| derived.to))
    }

    /// The answer, if the configuration is final.
    pub fn answer(&self, configuration: &Phrase) -> Result<Option<Phrase>, Budget> {
        Ok(self.first(&self.finals, configuration, false)?.map(|(_, derived)| derived.to))
    }

    pub fn transition(&self, from: &Phrase) -> Result<Option<Derived>, Budget> {
        Ok(self.first(&self.transitions, from, false)?.map(|(_, derived)| derived))
    }

    /// The rules that derive a configuration's transition, from the axiom down.
    pub fn inferences(&self, from: &Phrase) -> Inferences {
        let Ok(Some((_, applications))) = self.derive(Lines::Transitions, from, true) else {
            return Vec::new();
        };
        let named = |step: Application| (self.names[step.rule].clone(), step.from, step.to);
        applications.into_iter().map(named).collect()
    }

    /// What the first line that applies makes of the phrase and, if wanted, the rules used, from the axiom down.
    pub fn derive(
        &self,
        lines: Lines,
        from: &Phrase,
        wants_rules: bool,
    ) -> Result<Option<(Derived, Vec<Application>)>, Budget> {
        let procedures = match lines {
            Lines::Inputs => &self.inputs,
            Lines::Finals => &self.finals,
            Lines::Transitions => &self.transitions,
        };
        let Some((Found { tree, .. }, derived)) = self.first(procedures, from, wants_rules)? else {
            return Ok(None);
        };
        let mut applications = Vec::new();
        for node in std::iter::successors(tree.as_ref(), |node| node.premises().last()) {
            let judgment = node.judgment();
            if let (Some(rule), Some(from), Some(to)) =
                (node.rule(), judgment.item(0), judgment.item(1))
            {
                applications.push(Application { rule, from: from.clone(), to: to.clone() });
            }
        }
        applications.reverse();
        Ok(Some((derived, applications)))
    }

    fn first(
        &self,
        procedures: &Procedures,
        from: &Phrase,
        wants_tree: bool,
    ) -> Result<Option<(Found, Derived)>, Budget> {
        let work = &Work::new(Limits::TRANSITION_ATTEMPTS, Budget::Evaluation);
        let request = Request {
            engine: &self.engine,
            procedures,
            work,
            max_height: Limits::NESTING,
            wants_tree,
        };
        let mut parts = vec![from.clone()];
        match self.engine.matching(&request, &mut parts) {
            Ok(found) => Ok(found.zip(parts.pop()).map(|(found, to)| {
                let fired = found.fired(work);
                (found, Derived { fired, to })
            })),
            Err(Abandoned::Budget(budget)) => Err(budget),
            Err(Abandoned::TooTall | Abandoned::Circular) => Err(Budget::Nesting),
        }
    }
}
