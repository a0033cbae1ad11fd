//! Compiles a rule of either format. Its metavariables are numbered, and each operation within its phrases becomes
//! a further unknown and a constraint, so that what is left can simply be unified.

use std::rc::Rc;

use lockstep_syntax::{Form, Grammar, Name, Phrase, Role, Sort};

use crate::constraint::{Constraint, Function, Kind};
use crate::redex::Congruence;
use crate::unknowns::{as_unknown, is_blank, map_parts, numbers_in, unknown, variables_in};
use crate::{Condition, Operand, Premise, Rule};

pub(crate) struct Compiled {
    /// Its position among the engine's rules. A question has none.
    pub index: Option<usize>,
    /// The metavariables as written. They are the first unknowns.
    pub names: Vec<Name>,
    pub unknowns: Vec<Phrase>,
    pub conclusion: Phrase,
    pub premises: Vec<Phrase>,
    pub constraints: Vec<Constraint>,
    /// For each constraint, how many premises are written before it.
    pub places: Vec<usize>,
    /// Whether its conclusion fits every judgment of its form, as that of transitivity does.
    pub fits_all: bool,
    pub congruence: Option<Congruence>,
}

impl Compiled {
    /// Whether a context is wanted as a phrase, and not only to be split off and plugged.
    pub fn uses_as_phrase(&self, context: usize) -> bool {
        let operands = self.constraints.iter().flat_map(|constraint| {
            let is_plug = matches!(constraint.kind, Kind::Plug(_));
            let is_operand = move |(index, _): &(usize, &Phrase)| !is_plug || *index != 1;
            constraint.terms.iter().enumerate().filter(is_operand).map(|(_, term)| term)
        });
        let mut phrases = operands.chain(&self.premises).chain([&self.conclusion]);
        phrases.any(|phrase| numbers_in(phrase).contains(&context))
    }

    /// Whether it only asks about the domains of phrases that it is given.
    pub fn is_decided_by_matching(&self) -> bool {
        let given = numbers_in(&self.conclusion);
        self.premises.is_empty()
            && (0..self.unknowns.len()).all(|slot| given.contains(&slot))
            && self
                .constraints
                .iter()
                .all(|c| matches!(c.kind, Kind::Member(_) | Kind::Test(_) | Kind::Equal))
    }
}

pub(crate) struct Compiler<'a> {
    grammar: &'a Grammar,
    names: Vec<Name>,
    unknowns: Vec<Phrase>,
    premises: Vec<Phrase>,
    constraints: Vec<Constraint>,
    places: Vec<usize>,
    /// Whether substitution captures.
    captures: bool,
}

/// Adds the metavariables of a premise, apart from those that only a negation has.
pub(crate) fn variables_of(premise: &Premise, found: &mut Vec<(Name, Sort)>) {
    match premise {
        Premise::Judgment(phrase) | Premise::Member(phrase, _) => add_variables(phrase, found),
        Premise::Equal(left, right) => {
            [left, right].iter().for_each(|side| add_variables(side, found))
        }
        Premise::Condition(condition) => {
            condition.result.iter().for_each(|result| add_variables(result, found));
            for input in condition.calculation.inputs() {
                add_variable(&input.0, input.1, found);
            }
        }
        Premise::Not(_) => {}
    }
}

pub(crate) fn add_variables(phrase: &Phrase, found: &mut Vec<(Name, Sort)>) {
    for variable in variables_in(phrase) {
        if let Form::Variable(name, sort) = variable.form() {
            add_variable(name, *sort, found);
        }
    }
}

fn add_variable(name: &Name, sort: Sort, found: &mut Vec<(Name, Sort)>) {
    if found.iter().all(|(known, _)| known != name) {
        found.push((name.clone(), sort));
    }
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar, variables: &[(Name, Sort)], captures: bool) -> Self {
        let numbered = variables.iter().enumerate();
        Self {
            grammar,
            names: variables.iter().map(|(name, _)| name.clone()).collect(),
            unknowns: numbered.map(|(number, (_, sort))| unknown(grammar, number, *sort)).collect(),
            premises: Vec::new(),
            constraints: Vec::new(),
            places: Vec::new(),
            captures,
        }
    }

    /// A rule of format 2. A question is one whose conclusion lists what is asked for.
    pub fn inference(
        grammar: &Grammar,
        index: Option<usize>,
        premises: &[Premise],
        conclusion: &Phrase,
        captures: bool,
    ) -> Compiled {
        let mut variables = Vec::new();
        add_variables(conclusion, &mut variables);
        premises.iter().for_each(|premise| variables_of(premise, &mut variables));
        let mut compiler = Compiler::new(grammar, &variables, captures);
        premises.iter().for_each(|premise| compiler.premise(premise));
        let mut compiled = compiler.finish(index, conclusion);
        compiled.congruence = Congruence::of(premises, conclusion);
        compiled
    }

    /// A rule of format 1, whose judgment is the pair of its two sides.
    pub fn ordered(grammar: &Grammar, index: usize, rule: &Rule) -> Compiled {
        let mut variables = Vec::new();
        rule.phrases().into_iter().for_each(|phrase| add_variables(phrase, &mut variables));
        let mut compiler = Compiler::new(grammar, &variables, false);
        let mut bound = Vec::new();
        add_variables(&rule.from, &mut bound);
        rule.conditions.iter().for_each(|condition| compiler.condition(condition, &mut bound));
        let mut compiled =
            compiler.finish(Some(index), &grammar.tuple([rule.from.clone(), rule.to.clone()]));
        compiled.congruence = compiled.premises.len().checked_sub(1).map(Congruence::through);
        compiled
    }

    fn finish(mut self, index: Option<usize>, conclusion: &Phrase) -> Compiled {
        let fits_all = index.is_some() && is_blank(conclusion);
        let conclusion = self.phrase(conclusion);
        let Self { names, unknowns, premises, constraints, places, .. } = self;
        Compiled {
            index,
            names,
            unknowns,
            conclusion,
            premises,
            constraints,
            places,
            fits_all,
            congruence: None,
        }
    }

    fn require(&mut self, kind: Kind, terms: Vec<Phrase>) {
        self.constraints.push(Constraint { kind, terms });
        self.places.push(self.premises.len());
    }

    fn fresh(&mut self, sort: Sort) -> Phrase {
        let fresh = unknown(self.grammar, self.unknowns.len(), sort);
        self.unknowns.push(fresh.clone());
        fresh
    }

    fn named(&self, name: &Name) -> Option<Phrase> {
        self.names.iter().position(|known| known == name).map(|slot| self.unknowns[slot].clone())
    }

    fn phrase(&mut self, phrase: &Phrase) -> Phrase {
        let grammar = self.grammar;
        if !phrase.is_open() {
            return phrase.clone();
        }
        if let Form::Variable(name, _) = phrase.form() {
            return self.named(name).unwrap_or_else(|| phrase.clone());
        }
        let operation = phrase.as_node().filter(|(production, _)| production.role.is_operation());
        let Some((production, operands, sort)) = operation
            .and_then(|(production, operands)| Some((production, operands, production.sort?)))
        else {
            return map_parts(grammar, phrase, |part| self.phrase(part));
        };
        let mut terms = vec![self.fresh(grammar.base(sort))];
        terms.extend(operands.iter().map(|operand| self.phrase(operand)));
        let kind = match production.role {
            Role::Plug => Kind::Plug(self.context(&mut terms[1], production.slots[0].sort)),
            Role::Substitution if self.captures => Kind::Value(Function::SubstituteCapturing),
            Role::Substitution => Kind::Value(Function::Substitute),
            Role::Extension => Kind::Value(Function::Extend),
            _ => Kind::Value(Function::LookUp),
        };
        let result = terms[0].clone();
        self.require(kind, terms);
        result
    }

    /// Makes sure that a context is a bare unknown, and gives its domain.
    fn context(&mut self, context: &mut Phrase, sort: Sort) -> Sort {
        if let Some((_, sort)) = as_unknown(context) {
            return sort;
        }
        let written = std::mem::replace(context, self.fresh(sort));
        self.require(Kind::Equal, vec![context.clone(), written]);
        sort
    }

    fn premise(&mut self, premise: &Premise) {
        match premise {
            Premise::Judgment(judgment) => {
                let judgment = self.phrase(judgment);
                self.premises.push(judgment);
            }
            Premise::Member(phrase, sort) => {
                let terms = vec![self.phrase(phrase)];
                self.require(Kind::Member(*sort), terms);
            }
            Premise::Equal(left, right) => {
                let terms = vec![self.phrase(left), self.phrase(right)];
                self.require(Kind::Equal, terms);
            }
            Premise::Condition(condition) => {
                let mut terms =
                    Vec::from_iter(condition.result.iter().map(|result| self.phrase(result)));
                let inputs = condition.calculation.inputs().iter();
                terms.extend(inputs.filter_map(|(name, _)| self.named(name)));
                let function = Function::Written(Rc::new(condition.clone()));
                let kind = if condition.result.is_some() { Kind::Value } else { Kind::Test };
                self.require(kind(function), terms);
            }
            Premise::Not(inner) => {
                let mut shared = Vec::new();
                let mut innermost = &**inner;
                while let Premise::Not(further) = innermost {
                    innermost = further;
                }
                variables_of(innermost, &mut shared);
                shared.retain(|(name, _)| self.names.contains(name));
                let (tuple, inner) = (self.tuple(&shared), std::slice::from_ref(&**inner));
                let negated = Self::inference(self.grammar, None, inner, &tuple, self.captures);
                let terms = vec![self.phrase(&tuple)];
                self.require(Kind::Not(Rc::new(negated)), terms);
            }
        }
    }

    fn tuple(&self, variables: &[(Name, Sort)]) -> Phrase {
        let grammar = self.grammar;
        grammar.tuple(variables.iter().map(|(name, sort)| grammar.standing_for(name, *sort)))
    }

    /// `bound` has the metavariables that have values by now.
    fn condition(&mut self, condition: &Condition, bound: &mut Vec<(Name, Sort)>) {
        let grammar = self.grammar;
        match condition {
            Condition::Transition(from, to) => {
                let judgment = self.phrase(&grammar.tuple([from.clone(), to.clone()]));
                self.premises.push(judgment);
                add_variables(to, bound);
            }
            Condition::Is(pattern, operand) => {
                let (function, mut terms) = self.operand(operand);
                terms.insert(0, self.phrase(pattern));
                self.require(Kind::Value(function), terms);
                add_variables(pattern, bound);
            }
            Condition::Holds(operand) => {
                let (function, mut terms) = self.operand(operand);
                terms.insert(0, grammar.symbol("true"));
                self.require(Kind::Value(function), terms);
            }
            Condition::Not(inner) => {
                let (mut phrases, mut variables) = (Vec::new(), Vec::new());
                inner.phrases(&mut phrases);
                phrases.into_iter().for_each(|phrase| add_variables(phrase, &mut variables));
                let mut shared = variables.clone();
                shared.retain(|variable| bound.contains(variable));
                let tuple = self.tuple(&shared);
                let mut negated = Self::new(grammar, &variables, false);
                negated.condition(inner, &mut shared);
                let terms = vec![self.phrase(&tuple)];
                self.require(Kind::Not(Rc::new(negated.finish(None, &tuple))), terms);
            }
        }
    }

    fn operand(&self, operand: &Operand) -> (Function, Vec<Phrase>) {
        let names = operand.metavariables();
        let inputs = names.iter().filter_map(|name| self.named(name)).collect();
        (Function::Operand(Rc::new((operand.clone(), names))), inputs)
    }
}
