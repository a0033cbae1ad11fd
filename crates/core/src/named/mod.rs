//! The named runs of format 2, their derivation trees and their reduction graphs.

mod columns;
mod derive;
mod ending;
mod explain;
mod graph;
mod layout;
mod mistakes;
mod proof;
mod rows;
mod steps;
mod strand;
mod tree;
mod views;
pub(crate) mod wording;

use std::rc::Rc;

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_rules::{Engine, Evaluation, Method, NamedRun, Relation, System};
use lockstep_syntax::{Bindings, Form, Grammar, Phrase};

pub use columns::{RunKind, RunName};
pub(crate) use columns::{check_choice, chosen, left_run};
pub use derive::Derive;
pub(crate) use ending::{Ending, whole};
pub use graph::{Graph, GraphEdge, GraphNode};
pub use layout::{Layout, Placed, Route};
pub(crate) use mistakes::Mistaken;
pub(crate) use rows::Named;
pub(crate) use strand::{Allowance, Progress, Strand};
pub use tree::{Standing, Tree};
pub(crate) use tree::{premise_formula, rule_formula};
pub(crate) use views::marked;
pub use views::{Binding, Offer, Table};

/// A definition's rules of format 2, compiled once.
pub(crate) struct Rulebook {
    pub engine: Engine,
    /// For each named run that goes by transitions.
    evaluations: Vec<Option<Rc<Evaluation>>>,
}

impl Rulebook {
    /// None for a definition of format 1.
    pub fn of(definition: &Definition) -> Option<&Self> {
        let system = definition.system()?;
        let grammar = definition.signature().grammar.clone();
        Some(definition.memo(|| Self::new(Engine::new(grammar, system.rules.clone()), system)))
    }

    pub fn new(engine: Engine, system: &System) -> Self {
        let evaluation = |run: &NamedRun| match &run.method {
            Method::Transitions { step, last, gives, .. } => {
                let relation = Relation::new(&engine, step);
                Some(Rc::new(Evaluation { relation, last: last.clone(), gives: gives.clone() }))
            }
            _ => None,
        };
        Self { evaluations: system.runs.iter().map(evaluation).collect(), engine }
    }

    /// The transitions of the named run at this position.
    pub fn evaluation(&self, run: usize) -> Option<&Rc<Evaluation>> {
        self.evaluations.get(run)?.as_ref()
    }

    /// A run's phrase with the program and its arguments in place of the `input` metavariables.
    pub fn with_inputs(&self, system: &System, pattern: &Phrase, inputs: &[Phrase]) -> Phrase {
        self.engine.grammar().instantiate(pattern, &bound(system, inputs))
    }
}

/// What the `input` metavariables stand for.
pub(crate) fn bound(system: &System, inputs: &[Phrase]) -> Bindings {
    let mut bindings = Bindings::default();
    for (metavariable, input) in system.inputs.iter().zip(inputs) {
        if let Form::Variable(name, _) = metavariable.form() {
            bindings.bind(name.clone(), input.clone());
        }
    }
    bindings
}

/// A program and its arguments as they were typed, and then without sugar.
pub(crate) fn inputs_of(program: &crate::Program) -> [Vec<Phrase>; 2] {
    let typed: Vec<Phrase> =
        [&program.phrase].into_iter().chain(program.arguments.iter()).cloned().collect();
    let plain = typed.iter().map(|input| program.definition.grammar().desugar(input)).collect();
    [typed, plain]
}

/// A judgment as a question: its last part, and each metavariable, is a `?`. One with a single part keeps it.
pub(crate) fn blanked(grammar: &Grammar, judgment: &Phrase) -> Phrase {
    let Some((form, [given @ .., _])) = judgment.as_node().filter(|(_, parts)| parts.len() > 1)
    else {
        return judgment.clone();
    };
    let mut gaps = Bindings::default();
    for (name, sort) in lockstep_rules::metavariables_in(&[], given) {
        gaps.bind(
            name.clone(),
            grammar.variable(
                &if name.starts_with('?') { name.to_string() } else { format!("?_{name}") },
                sort,
            ),
        );
    }
    let last = form.slots.last().map(|slot| grammar.variable("?_", slot.sort));
    judgment.with_children(given.iter().map(|part| grammar.instantiate(part, &gaps)).chain(last))
}

/// The term of the valuation that a program's columns show.
pub(crate) fn meaning(program: &crate::Program) -> Option<Term> {
    let valuation = program.columns().into_iter().find(|run| run.kind == RunKind::Valuation)?;
    let [_, inputs] = inputs_of(program);
    program.definition.run_term(&valuation.name, &bound(program.definition.system()?, &inputs))
}
