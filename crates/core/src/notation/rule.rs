//! Prints SOS rules, as they stand or with their metavariables filled in.

use super::{Printer, Style};
use crate::definition::{Condition, Operand, Operator, Rule};
use crate::syntax::{Bindings, Bracket, Form, Grammar, Phrase};

impl Printer {
    pub fn rule(&mut self, grammar: &Grammar, rule: &Rule, bindings: &Bindings) {
        let fill = |phrase: &Phrase| grammar.instantiate(phrase, bindings);
        self.group(2);
        self.transition(&fill(&rule.from), &fill(&rule.to));
        for (i, condition) in rule.conditions.iter().enumerate() {
            let premise = matches!(condition, Condition::Transition(..));
            self.line()
                .words(if i > 0 {
                    "and"
                } else if premise {
                    "if"
                } else {
                    "where"
                })
                .symbol(" ");
            self.condition(condition, &fill);
        }
        self.end();
    }

    pub fn transition(&mut self, from: &Phrase, to: &Phrase) {
        self.group(2);
        self.phrase(from);
        self.line().symbol("⇒ ");
        self.phrase(to);
        self.end();
    }

    pub fn condition(&mut self, condition: &Condition, fill: &dyn Fn(&Phrase) -> Phrase) {
        match condition {
            Condition::Transition(from, to) => self.transition(&fill(from), &fill(to)),
            Condition::Is(pattern, value) => {
                self.phrase(&fill(pattern));
                self.symbol(" = ");
                self.operand(value, fill, false);
            }
            Condition::Holds(test) => self.operand(test, fill, false),
            Condition::Not(inner) => {
                self.words("not").symbol(" (");
                self.condition(inner, fill);
                self.symbol(")");
            }
        }
    }

    fn operand(&mut self, operand: &Operand, fill: &dyn Fn(&Phrase) -> Phrase, nested: bool) {
        let (operator, operands) = match operand {
            Operand::Operation(operator, operands) => (operator, operands),
            Operand::Phrase(phrase) => {
                let phrase = fill(phrase);
                let listed =
                    matches!(phrase.form(), Form::List(Bracket::None, _)) && !phrase.is_open();
                self.symbol(if listed { "[" } else { "" });
                self.phrase(&phrase);
                self.symbol(if listed { "]" } else { "" });
                return;
            }
        };
        self.symbol(if nested { "(" } else { "" });
        let prefix = matches!(
            operator,
            Operator::Length | Operator::Nth | Operator::Lookup | Operator::Update
        );
        for (i, operand) in operands.iter().enumerate() {
            if i == usize::from(!prefix) {
                self.symbol(if prefix { "" } else { " " });
                match operator {
                    Operator::Arithmetic(operation) => _ = self.symbol(operation.symbol()),
                    Operator::Comparison(comparison) => _ = self.symbol(comparison.symbol()),
                    Operator::Named(phrase) => self.phrase(&fill(phrase)),
                    Operator::Length => _ = self.put(Style::Name, "length"),
                    Operator::Nth => _ = self.put(Style::Name, "nth"),
                    Operator::Lookup => _ = self.put(Style::Name, "lookup"),
                    Operator::Update => _ = self.put(Style::Name, "update"),
                }
            }
            self.symbol(if prefix || i > 0 { " " } else { "" });
            self.operand(operand, fill, true);
        }
        self.symbol(if nested { ")" } else { "" });
    }
}
