//! Plans for running rules by matching alone, once it is known which parts of a judgment are given.
//!
//! A definition marks nothing as input or output. The first time that a judgment is asked for with some parts
//! given, each of its rules gets an order in which every premise and side condition has what it needs.

use std::collections::HashMap;
use std::rc::Rc;

use lockstep_syntax::{Phrase, Sort};

use crate::compile::Compiled;
use crate::constraint::{Constraint, Function, Kind};
use crate::pattern::{Layout, Pattern};
use crate::unknowns::{Head, head, numbers_in};

/// A bit for each part of a judgment that is given.
pub(crate) type Mode = u32;

/// The rules of one judgment, in one mode.
#[derive(Default)]
pub(crate) struct Procedure {
    pub plans: Vec<Plan>,
    /// By the form of one given part, the plans that may apply. `otherwise` is for any other phrase.
    by_form: Vec<Vec<u16>>,
    otherwise: Vec<u16>,
    indexed: usize,
    pub inputs: usize,
    /// The most slots that a plan needs.
    pub slots: usize,
}

pub(crate) struct Plan {
    pub rule: Rc<Compiled>,
    pub inputs: Vec<Pattern>,
    pub steps: Vec<Step>,
    pub outputs: Vec<Pattern>,
}

pub(crate) enum Step {
    Derive {
        premise: usize,
        procedure: usize,
        inputs: Vec<Pattern>,
        outputs: Vec<Pattern>,
    },
    /// The procedure must have no derivation.
    Refute {
        procedure: usize,
        inputs: Vec<Pattern>,
    },
    Match {
        value: Pattern,
        pattern: Pattern,
    },
    Member {
        value: Pattern,
        sort: Sort,
    },
    /// Without a result it is a test.
    Calculate {
        function: Function,
        inputs: Vec<Pattern>,
        result: Option<Pattern>,
    },
    /// `context` is a slot. It is filled only if `is_needed`, since plugging can use the split itself.
    Split {
        whole: Pattern,
        sort: Sort,
        context: usize,
        is_needed: bool,
        filler: Pattern,
    },
    Plug {
        context: usize,
        filler: Pattern,
        result: Pattern,
    },
    /// Takes an entry off a map: the last of a list, or the one with this key. `parts` are the map, key and value.
    Retract {
        whole: Pattern,
        key: Option<Pattern>,
        parts: Vec<Pattern>,
    },
}

impl Procedure {
    #[inline]
    pub fn candidates(&self, inputs: &[Phrase]) -> &[u16] {
        match inputs.get(self.indexed).map(head) {
            Some(Head::Form(form)) => self.by_form.get(form).unwrap_or(&self.otherwise),
            _ => &self.otherwise,
        }
    }

    fn new(plans: Vec<Plan>, inputs: usize) -> Self {
        let told_apart = |part: &usize| {
            let forms = plans.iter().filter(|plan| plan.inputs[*part].form().is_some());
            (forms.count(), std::cmp::Reverse(*part))
        };
        let indexed = (0..inputs).max_by_key(told_apart).unwrap_or(0);
        let form_of = |plan: &Plan| plan.inputs.get(indexed).and_then(Pattern::form);
        let fitting = |form: Option<usize>| {
            let fits = |(_, plan): &(u16, &Plan)| form_of(plan).is_none() || form_of(plan) == form;
            (0..).zip(&plans).filter(fits).map(|(index, _)| index).collect()
        };
        let forms = plans.iter().filter_map(form_of).max().map_or(0, |last| last + 1);
        Self {
            by_form: (0..forms).map(|form| fitting(Some(form))).collect(),
            otherwise: fitting(None),
            indexed,
            inputs,
            slots: plans.iter().map(|plan| plan.rule.unknowns.len()).max().unwrap_or(0),
            plans,
        }
    }
}

/// The rules that have one form of conclusion.
pub(crate) struct Judgment {
    pub layout: Layout,
    pub rules: Vec<Rc<Compiled>>,
}

/// A procedure, first in the list, and all those that it calls.
pub(crate) struct Procedures(pub Vec<Procedure>);

struct Planner<'a> {
    judgments: &'a HashMap<Head, Rc<Judgment>>,
    /// Whether the first rule that applies wins, and its conditions are taken as written.
    ordered: bool,
    wanted: Vec<(Rc<Judgment>, Mode)>,
}

impl Procedures {
    pub fn new(
        judgments: &HashMap<Head, Rc<Judgment>>,
        ordered: bool,
        judgment: &Rc<Judgment>,
        mode: Mode,
    ) -> Self {
        let mut planner = Planner { judgments, ordered, wanted: vec![(judgment.clone(), mode)] };
        let mut procedures = Vec::new();
        while let Some((judgment, mode)) = planner.wanted.get(procedures.len()).cloned() {
            let plan = |rule| planner.plan(rule, &judgment.layout, mode);
            let plans = judgment.rules.iter().filter_map(plan).collect();
            procedures.push(Procedure::new(plans, mode.count_ones() as usize));
        }
        Self(procedures)
    }
}

/// Which of a rule's slots have values, at some point in its plan.
struct Known(Vec<bool>);

impl Known {
    fn covers(&self, phrase: &Phrase) -> bool {
        numbers_in(phrase).into_iter().all(|slot| self.0[slot])
    }

    fn pattern(&mut self, phrase: &Phrase) -> Pattern {
        Pattern::new(phrase, &mut self.0)
    }

    fn patterns<'a>(&mut self, phrases: impl IntoIterator<Item = &'a Phrase>) -> Vec<Pattern> {
        phrases.into_iter().map(|phrase| self.pattern(phrase)).collect()
    }
}

/// The parts that are given in a mode, or else the others.
pub(crate) fn chosen(parts: &[Phrase], mode: Mode, given: bool) -> impl Iterator<Item = &Phrase> {
    let is_chosen = move |(index, _): &(usize, &Phrase)| (mode >> index & 1 == 1) == given;
    parts.iter().enumerate().filter(is_chosen).map(|(_, part)| part)
}

impl Planner<'_> {
    fn procedure(&mut self, judgment: &Rc<Judgment>, mode: Mode) -> usize {
        let is_it =
            |wanted: &(Rc<Judgment>, Mode)| Rc::ptr_eq(&wanted.0, judgment) && wanted.1 == mode;
        self.wanted.iter().position(is_it).unwrap_or_else(|| {
            self.wanted.push((judgment.clone(), mode));
            self.wanted.len() - 1
        })
    }

    /// None if the rule would have to guess something. The complete search has such rules.
    fn plan(&mut self, rule: &Rc<Compiled>, layout: &Layout, mode: Mode) -> Option<Plan> {
        let parts = layout.parts(&rule.conclusion)?;
        let mut known = Known(vec![false; rule.unknowns.len()]);
        let inputs = known.patterns(chosen(&parts, mode, true));
        let mut constraints: Vec<(usize, &Constraint)> =
            rule.places.iter().copied().zip(&rule.constraints).collect();
        let mut steps = Vec::new();
        for premise in 0..=rule.premises.len() {
            let mut next = 0;
            while let Some(&(place, constraint)) = constraints.get(next) {
                let is_due = !self.ordered || place <= premise;
                match is_due.then(|| self.constraint(rule, constraint, &mut known)).flatten() {
                    Some(step) => {
                        steps.push(step);
                        constraints.remove(next);
                        next = 0;
                    }
                    None => next += 1,
                }
            }
            if premise < rule.premises.len() {
                steps.push(self.premise(rule, premise, &mut known)?);
            }
        }
        let is_complete = constraints.is_empty() && known.0.iter().all(|&known| known);
        if !is_complete && !self.ordered {
            return None;
        }
        let outputs = known.patterns(chosen(&parts, mode, false));
        Some(Plan { rule: rule.clone(), inputs, steps, outputs })
    }

    fn premise(&mut self, rule: &Compiled, premise: usize, known: &mut Known) -> Option<Step> {
        let phrase = &rule.premises[premise];
        let judgment = self.judgments.get(&head(phrase))?;
        let parts = judgment.layout.parts(phrase)?;
        let mut mode = 0;
        for (index, part) in parts.iter().enumerate() {
            // `b ⇓ true` and `b ⇓ false` are then one question, which is asked once.
            let is_result =
                index > 0 && index + 1 == parts.len() && (self.ordered || !part.is_open());
            mode |= Mode::from(known.covers(part) && !is_result) << index;
        }
        let inputs = known.patterns(chosen(&parts, mode, true));
        let outputs = known.patterns(chosen(&parts, mode, false));
        Some(Step::Derive { premise, procedure: self.procedure(judgment, mode), inputs, outputs })
    }

    /// The step for a side condition, if enough is known for it.
    fn constraint(
        &mut self,
        rule: &Compiled,
        constraint: &Constraint,
        known: &mut Known,
    ) -> Option<Step> {
        let terms = &constraint.terms[..];
        let all_known = |terms: &[Phrase]| terms.iter().all(|term| known.covers(term));
        Some(match (&constraint.kind, terms) {
            (Kind::Equal, [pattern, value]) | (Kind::Equal, [value, pattern])
                if known.covers(value) =>
            {
                Step::Match { value: known.pattern(value), pattern: known.pattern(pattern) }
            }
            (Kind::Member(sort), [value]) if known.covers(value) => {
                Step::Member { value: known.pattern(value), sort: *sort }
            }
            (Kind::Value(function), [result, inputs @ ..]) if all_known(inputs) => {
                Step::Calculate {
                    function: function.clone(),
                    inputs: known.patterns(inputs),
                    result: Some(known.pattern(result)),
                }
            }
            (Kind::Value(Function::Extend), [whole, _, key, _]) if known.covers(whole) => {
                Step::Retract {
                    whole: known.pattern(whole),
                    key: known.covers(key).then(|| known.pattern(key)),
                    parts: known.patterns(&terms[1..]),
                }
            }
            (Kind::Test(function), inputs) if all_known(inputs) => Step::Calculate {
                function: function.clone(),
                inputs: known.patterns(inputs),
                result: None,
            },
            (Kind::Plug(_), [result, context, filler]) if all_known(&terms[1..]) => Step::Plug {
                context: *numbers_in(context).first()?,
                filler: known.pattern(filler),
                result: known.pattern(result),
            },
            (Kind::Plug(sort), [whole, context, filler])
                if known.covers(whole) && !known.covers(context) =>
            {
                let slot = *numbers_in(context).first()?;
                known.0[slot] = true;
                Step::Split {
                    whole: known.pattern(whole),
                    sort: *sort,
                    context: slot,
                    is_needed: rule.uses_as_phrase(slot),
                    filler: known.pattern(filler),
                }
            }
            // Matching may miss a derivation, so it refutes only what needs no search.
            (Kind::Not(negated), [shared])
                if known.covers(shared) && (self.ordered || negated.is_decided_by_matching()) =>
            {
                let judgment = Judgment { layout: Layout::Part, rules: vec![negated.clone()] };
                let procedure = self.procedure(&Rc::new(judgment), 1);
                Step::Refute { procedure, inputs: vec![known.pattern(shared)] }
            }
            _ => return None,
        })
    }
}
