//! Applies the SOS rules of a definition file.

use std::cell::Cell;

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, deep};
use lockstep_base::integer::{Arithmetic, Comparison, Undefined};
use lockstep_syntax::{Bindings, Grammar, Match, Phrase, Sequence};

use super::Inferences;
use crate::{Condition, Operand, Operator, Rule, Rules};

/// How many items are compared for one unit of work.
const COMPARED: u64 = 64;

pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    /// What has been done so far, in units of about one plain transition.
    pub work: Cell<u64>,
}

/// A transition, with its axiom's position among the rules.
pub struct Derived {
    pub axiom: usize,
    pub to: Phrase,
    pub inferences: Inferences,
}

type Attempt<T> = Result<Option<T>, Budget>;

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, rules: &'a Rules) -> Self {
        Self { grammar, rules, work: Cell::new(0) }
    }

    /// What the first of these rules that applies makes of the phrase.
    pub fn first(&self, rules: &[Rule], from: &Phrase) -> Attempt<Phrase> {
        Ok(self.derive(rules, from, 0)?.map(|derived| derived.to))
    }

    pub fn transition(&self, from: &Phrase) -> Attempt<Derived> {
        self.derive(&self.rules.transitions, from, 0)
    }

    fn derive(&self, rules: &[Rule], from: &Phrase, depth: usize) -> Attempt<Derived> {
        if depth > Limits::NESTING {
            return Err(Budget::Nesting);
        }
        'rules: for (index, rule) in rules.iter().enumerate() {
            self.spend(1 + if rule.compares { from.size() / COMPARED } else { 0 })?;
            let (mut bindings, mut premise) = (Bindings::default(), None);
            if self.grammar.fit(&rule.from, from, &mut bindings) != Match::Yes {
                continue;
            }
            for condition in &rule.conditions {
                if !self.holds(condition, &mut bindings, &mut premise, depth)? {
                    continue 'rules;
                }
            }
            let to = self.instantiate(&rule.to, &bindings)?;
            let mut derived =
                premise.unwrap_or(Derived { axiom: index, to: to.clone(), inferences: Vec::new() });
            derived.inferences.push((rule.name.clone(), from.clone(), to.clone()));
            return Ok(Some(Derived { to, ..derived }));
        }
        Ok(None)
    }

    fn spend(&self, work: u64) -> Result<(), Budget> {
        self.work.set(self.work.get() + work);
        if self.work.get() > Limits::TRANSITION_ATTEMPTS { Err(Budget::Evaluation) } else { Ok(()) }
    }

    /// Copying a sequence that is spliced in front of another is work too.
    fn instantiate(&self, pattern: &Phrase, bindings: &Bindings) -> Result<Phrase, Budget> {
        self.spend(self.grammar.copying(pattern, bindings) as u64 / 8)?;
        match self.grammar.instantiate(pattern, bindings) {
            phrase if phrase.size() > Limits::CONFIGURATION_SIZE => Err(Budget::Size),
            phrase if phrase.depth() > Limits::NESTING => Err(Budget::Nesting),
            phrase => Ok(phrase),
        }
    }

    fn holds(
        &self,
        condition: &Condition,
        bindings: &mut Bindings,
        premise: &mut Option<Derived>,
        depth: usize,
    ) -> Result<bool, Budget> {
        let (pattern, value) = match condition {
            Condition::Not(inner) => {
                return Ok(!self.holds(inner, &mut bindings.clone(), &mut None, depth)?);
            }
            Condition::Holds(test) => {
                return Ok(self
                    .value(test, bindings)?
                    .is_some_and(|value| value.symbol() == Some("true")));
            }
            Condition::Is(pattern, operand) => (pattern, self.value(operand, bindings)?),
            Condition::Transition(from, to) => {
                let from = self.instantiate(from, bindings)?;
                *premise = deep(|| self.derive(&self.rules.transitions, &from, depth + 1))?;
                (to, premise.as_ref().map(|derived| derived.to.clone()))
            }
        };
        let Some(value) = value else { return Ok(false) };
        self.spend(1 + value.size() / COMPARED)?;
        Ok(self.grammar.fit(pattern, &value, bindings) == Match::Yes)
    }

    fn value(&self, operand: &Operand, bindings: &Bindings) -> Attempt<Phrase> {
        let (operator, operands) = match operand {
            Operand::Phrase(phrase) => return self.instantiate(phrase, bindings).map(Some),
            Operand::Operation(operator, operands) => (operator, operands),
        };
        let values = operands.iter().map(|operand| deep(|| self.value(operand, bindings)));
        match values.collect::<Attempt<Vec<_>>>()? {
            Some(values) => self.operate(&operator.resolved(self.grammar, bindings), &values),
            None => Ok(None),
        }
    }

    pub fn operate(&self, operator: &Operator, values: &[Phrase]) -> Attempt<Phrase> {
        let truth = |holds: bool| self.grammar.symbol(if holds { "true" } else { "false" });
        Ok(match (operator, values) {
            (Operator::Arithmetic(operation), [a, b])
                if let Some((a, b)) = a.numeral().zip(b.numeral()) =>
            {
                self.spend(operation.work(a, b) / 8)?;
                match operation.apply(a, b) {
                    Err(Undefined::TooLarge) => return Err(Budget::Digits),
                    result => result.ok().map(|n| self.grammar.numeral(n)),
                }
            }
            (Operator::Comparison(sign @ (Comparison::Equal | Comparison::NotEqual)), [a, b]) => {
                self.spend(a.size().min(b.size()) / COMPARED)?;
                Some(truth((a == b) == (*sign == Comparison::Equal)))
            }
            (Operator::Comparison(comparison), [a, b]) => {
                a.numeral().zip(b.numeral()).map(|(a, b)| truth(comparison.holds(a.cmp(b))))
            }
            (Operator::Named(word), [a, b]) => match (word.symbol(), a.symbol(), b.symbol()) {
                (Some("and"), Some(a), Some(b)) => Some(truth(a == "true" && b == "true")),
                (Some("or"), Some(a), Some(b)) => Some(truth(a == "true" || b == "true")),
                _ => None,
            },
            (Operator::Length, [list]) => {
                list.items().map(|items| self.grammar.numeral(items.len()))
            }
            (Operator::Nth, [position, list]) => {
                let index =
                    position.numeral().and_then(|n| usize::try_from(n).ok()?.checked_sub(1));
                self.spend(
                    index
                        .zip(list.items())
                        .map_or(0, |(index, items)| index.min(items.len()) as u64 / 64),
                )?;
                index.and_then(|index| list.item(index)).cloned()
            }
            (Operator::Lookup, [key, list]) if let Some(entries) = list.items() => {
                self.position(key, entries)?.and_then(|index| list.item(index)?.item(1)).cloned()
            }
            (Operator::Update, [key, value, list]) if let Some(entries) = list.items() => {
                let index = self.position(key, entries)?.unwrap_or(entries.len());
                self.spend(index as u64 / 8)?;
                let entry = self.grammar.list([key.clone(), value.clone()]);
                Some(Phrase::sequence(entries.with(index, entry)))
            }
            _ => None,
        })
    }

    /// Where the first entry that starts with `key` is.
    fn position(&self, key: &Phrase, entries: &Sequence) -> Attempt<usize> {
        let index = entries.iter().position(|entry| entry.item(0) == Some(key));
        self.spend(index.unwrap_or(entries.len()) as u64 / 16 + key.size() / COMPARED)?;
        Ok(index)
    }
}

impl Operator {
    /// The operator itself, where this is a metavariable that stands for its keyword.
    pub fn resolved(&self, grammar: &Grammar, bindings: &Bindings) -> Self {
        let Self::Named(variable) = self else { return self.clone() };
        let word = grammar.instantiate(variable, bindings);
        let known = word.symbol().and_then(|word| {
            Arithmetic::named(word).map(Self::Arithmetic).or(Comparison::named(word)
                .or_else(|| loose_comparison(word))
                .map(Self::Comparison))
        });
        known.unwrap_or(Self::Named(word))
    }
}

/// The comparisons that the chapter's languages lack.
fn loose_comparison(word: &str) -> Option<Comparison> {
    match word {
        "le" | "<=" | "≤" => Some(Comparison::LessOrEqual),
        "ge" | ">=" | "≥" => Some(Comparison::GreaterOrEqual),
        "ne" | "!=" | "≠" => Some(Comparison::NotEqual),
        _ => None,
    }
}
