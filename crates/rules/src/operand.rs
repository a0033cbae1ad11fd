//! Calculates the conditions of format 1's rules.

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, deep};
use lockstep_base::integer::{Arithmetic, Comparison, Undefined};
use lockstep_syntax::{Bindings, Grammar, Name, Phrase, Sequence};

use crate::work::Work;
use crate::{Calculated, Operand, Operator};

const COMPARED: u64 = Work::ITEMS;

struct Calculator<'a> {
    grammar: &'a Grammar,
    work: &'a Work,
}

type Attempt<T> = Result<Option<T>, Budget>;

impl Operand {
    /// The metavariables that it reads, those that stand for operators included.
    pub(crate) fn metavariables(&self) -> Vec<Name> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(operand) = pending.pop() {
            match operand {
                Self::Phrase(phrase) => phrase.variables(&mut found),
                Self::Operation(operator, operands) => {
                    if let Operator::Named(word) = operator {
                        word.variables(&mut found);
                    }
                    pending.extend(operands);
                }
            }
        }
        found.into_iter().map(|(name, _)| name).collect()
    }

    pub(crate) fn calculate(
        &self,
        grammar: &Grammar,
        names: &[Name],
        inputs: &[Phrase],
        work: &Work,
    ) -> Calculated {
        let mut bindings = Bindings::default();
        names
            .iter()
            .zip(inputs)
            .for_each(|(name, input)| bindings.bind(name.clone(), input.clone()));
        match (Calculator { grammar, work }).value(self, &bindings) {
            Ok(Some(value)) if work.spend(1) => Calculated::Value(value),
            _ => Calculated::Fails,
        }
    }
}

impl Calculator<'_> {
    fn spend(&self, units: u64) -> Result<(), Budget> {
        self.work.spend(units);
        self.work.stopped().map_or(Ok(()), Err)
    }

    /// Copying a sequence that is spliced in front of another is work too.
    fn instantiate(&self, pattern: &Phrase, bindings: &Bindings) -> Result<Phrase, Budget> {
        self.spend(self.grammar.copying(pattern, bindings) as u64 / 8)?;
        let phrase = self.grammar.instantiate(pattern, bindings);
        let _ = self.work.allows_size(&phrase) && self.work.allows_depth(&phrase);
        self.spend(0).map(|()| phrase)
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

    fn operate(&self, operator: &Operator, values: &[Phrase]) -> Attempt<Phrase> {
        let truth = |holds: bool| self.grammar.symbol(if holds { "true" } else { "false" });
        Ok(match (operator, values) {
            (Operator::Arithmetic(operation), [a, b])
                if let Some((a, b)) = a.numeral().zip(b.numeral()) =>
            {
                self.spend(operation.work(a, b) / 8)?;
                match operation.apply(a, b) {
                    Err(Undefined::TooLarge) => {
                        self.work.stop(Budget::Digits);
                        return Err(Budget::Digits);
                    }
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
    /// Its value on these operands, if it has one.
    pub fn apply(&self, grammar: &Grammar, operands: &[Phrase]) -> Attempt<Phrase> {
        let work = Work::new(Limits::TRANSITION_ATTEMPTS, Budget::Evaluation);
        Calculator { grammar, work: &work }.operate(self, operands)
    }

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
