//! Where a transition happens. Some rules do the work, and others only say where it may be done.

use lockstep_syntax::{Bindings, Form, Name, Phrase, Renaming, Role};

use crate::context::path_to_hole;
use crate::unknowns::{is_tuple, variables_in};
use crate::{Derivation, Engine, Premise};

/// Marks a rule that only passes on the transition of one premise, from a part of its configuration to the whole.
pub(crate) struct Congruence {
    /// Its position among the rule's judgments.
    pub premise: usize,
    /// The metavariable for that part, and where it is in the premise's configuration.
    part: Option<(Name, Vec<u32>)>,
}

/// The two sides of a judgment that has an arrow.
pub fn sides(judgment: &Phrase) -> Option<(&Phrase, &Phrase)> {
    judgment.production()?.arrow()?;
    match judgment.children() {
        [.., from, to] => Some((from, to)),
        _ => None,
    }
}

/// A configuration's parts, each with its path. Any other phrase is its own only part.
pub(crate) fn components(configuration: &Phrase) -> Vec<(Vec<u32>, &Phrase)> {
    match is_tuple(configuration) {
        true => {
            (0..).zip(configuration.children()).map(|(index, part)| (vec![index], part)).collect()
        }
        false => vec![(Vec::new(), configuration)],
    }
}

/// The part of a configuration that is the program, and its path.
pub fn code(configuration: &Phrase) -> (Vec<u32>, &Phrase) {
    let mut parts = components(configuration).into_iter();
    parts.find(|(_, part)| part.as_map().is_none()).unwrap_or((Vec::new(), configuration))
}

pub fn part_at<'a>(phrase: &'a Phrase, path: &[u32]) -> Option<&'a Phrase> {
    path.iter().try_fold(phrase, |phrase, &child| phrase.children().get(child as usize))
}

/// The way to a metavariable through the forms and contexts of a pattern: each node on it, and the child taken.
fn way_to<'a>(pattern: &'a Phrase, name: &Name) -> Option<Vec<(&'a Phrase, usize)>> {
    let (mut way, mut node) = (Vec::new(), pattern);
    let is_it = |part: &Phrase| matches!(part.form(), Form::Variable(other, _) if other == name);
    while !is_it(node) {
        matches!(node.role()?, Role::Form | Role::Plug).then_some(())?;
        let child = node.children().iter().position(|child| variables_in(child).any(is_it))?;
        way.push((node, child));
        node = &node.children()[child];
    }
    Some(way)
}

impl Congruence {
    pub fn through(premise: usize) -> Self {
        Self { premise, part: None }
    }

    pub fn of(premises: &[Premise], conclusion: &Phrase) -> Option<Self> {
        let (from, to) = sides(conclusion)?;
        // A metavariable that stands within a phrase of the conclusion, and is not just one of its components.
        let inside = |premise_side: &Phrase, side| {
            components(premise_side).into_iter().find_map(|(path, part)| {
                let Form::Variable(name, _) = part.form() else { return None };
                let way =
                    way_to(side, name).filter(|way| way.iter().any(|(node, _)| !is_tuple(node)))?;
                let is_plugged = way.iter().any(|(node, _)| node.role() == Some(Role::Plug));
                Some((name.clone(), path, is_plugged))
            })
        };
        let judgments = premises.iter().filter_map(|premise| match premise {
            Premise::Judgment(judgment) => Some(judgment),
            _ => None,
        });
        judgments.enumerate().find_map(|(premise, judgment)| {
            let (before, after) = sides(judgment)?;
            let (name, path, is_plugged) = inside(before, from)?;
            let same_arrow = judgment.production()?.arrow() == conclusion.production()?.arrow();
            (inside(after, to).is_some() && (same_arrow || is_plugged))
                .then_some(Self { premise, part: Some((name, path)) })
        })
    }
}

impl Engine {
    /// The node of a transition's tree whose rule does the work, and the path to its redex in the configuration.
    pub fn redex<'a>(&self, transition: &'a Derivation) -> (&'a Derivation, Vec<u32>) {
        let (mut node, mut outer) = (transition, Vec::new());
        while let Some(congruence) =
            node.rule().and_then(|rule| self.compiled(rule).congruence.as_ref())
            && let Some(premise) = node.premises().get(congruence.premise)
        {
            outer.push((node, congruence));
            node = premise;
        }
        // The path is put together from its far end.
        let mut reversed = self.own_redex(node).unwrap_or_default();
        reversed.reverse();
        for (conclusion, congruence) in outer.into_iter().rev() {
            let Some((name, within)) = &congruence.part else { continue };
            match within.first() {
                Some(component) if reversed.pop() != Some(*component) => reversed.clear(),
                _ => {}
            }
            reversed.extend(self.path_of(conclusion, name).into_iter().flatten().rev());
        }
        reversed.reverse();
        (node, reversed)
    }

    /// The left side of a node's rule, as written.
    fn written_start(&self, node: &Derivation) -> Option<&Phrase> {
        Some(sides(&self.rules()[node.rule()?].conclusion)?.0)
    }

    fn hole_of(&self, plug: &Phrase, values: &Bindings) -> Option<Vec<u32>> {
        path_to_hole(self.grammar(), &self.grammar().instantiate(plug.children().first()?, values))
    }

    fn own_redex(&self, node: &Derivation) -> Option<Vec<u32>> {
        let mut parts = components(self.written_start(node)?).into_iter();
        let Some((mut path, mut plug)) = parts.find(|(_, part)| part.role() == Some(Role::Plug))
        else {
            return Some(code(sides(node.judgment())?.0).0);
        };
        let values = self.bindings(node);
        while plug.role() == Some(Role::Plug) {
            path.extend(self.hole_of(plug, &values)?);
            plug = plug.children().last()?;
        }
        Some(path)
    }

    fn path_of(&self, node: &Derivation, name: &Name) -> Option<Vec<u32>> {
        let (mut path, values) = (Vec::new(), self.bindings(node));
        for (part, child) in way_to(self.written_start(node)?, name)? {
            match part.role() {
                Some(Role::Plug) => path.extend(self.hole_of(part, &values)?),
                _ => path.push(child as u32),
            }
        }
        Some(path)
    }

    /// The bound variables that the substitutions in a derivation had to rename.
    pub fn renamings(&self, tree: &Derivation) -> Vec<Renaming> {
        use crate::constraint::{Function, Kind};
        let mut renamings = Vec::new();
        for node in tree.nodes() {
            let constraints =
                node.rule().into_iter().flat_map(|rule| &self.compiled(rule).constraints);
            for constraint in
                constraints.filter(|c| matches!(c.kind, Kind::Value(Function::Substitute)))
            {
                let filled = |term| crate::unknowns::fill(self.grammar(), term, node.values());
                let operands: Vec<Phrase> = constraint.terms[1..].iter().map(filled).collect();
                if let [body, variable, replacement] = &operands[..]
                    && !operands.iter().any(Phrase::is_open)
                {
                    body.substitute_noting(variable, replacement, &mut renamings);
                }
            }
        }
        renamings.dedup();
        renamings
    }
}
