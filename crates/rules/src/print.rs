//! Prints SOS rules, as they stand or with their metavariables filled in.

use lockstep_base::notation::Style;
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, Bracket, Form, Grammar, Phrase};

use crate::{Condition, Operand, Operator, Rule};

/// Lets the printer of phrases print rules too.
pub trait PrintRule {
    fn rule(&mut self, grammar: &Grammar, rule: &Rule, bindings: &Bindings);
    fn transition(&mut self, from: &Phrase, to: &Phrase);
    fn condition(&mut self, condition: &Condition, fill: &dyn Fn(&Phrase) -> Phrase);
}

impl PrintRule for Printer {
    fn rule(&mut self, grammar: &Grammar, rule: &Rule, bindings: &Bindings) {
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

    fn transition(&mut self, from: &Phrase, to: &Phrase) {
        self.group(2);
        self.phrase(from);
        self.line().symbol("⇒ ");
        self.phrase(to);
        self.end();
    }

    fn condition(&mut self, condition: &Condition, fill: &dyn Fn(&Phrase) -> Phrase) {
        match condition {
            Condition::Transition(from, to) => self.transition(&fill(from), &fill(to)),
            Condition::Is(pattern, value) => {
                self.phrase(&fill(pattern));
                self.symbol(" = ");
                print_operand(self, value, fill, false);
            }
            Condition::Holds(test) => print_operand(self, test, fill, false),
            Condition::Not(inner) => {
                self.words("not").symbol(" (");
                self.condition(inner, fill);
                self.symbol(")");
            }
        }
    }
}

fn print_operand(
    printer: &mut Printer,
    operand: &Operand,
    fill: &dyn Fn(&Phrase) -> Phrase,
    nested: bool,
) {
    let (operator, operands) = match operand {
        Operand::Operation(operator, operands) => (operator, operands),
        Operand::Phrase(phrase) => {
            let phrase = fill(phrase);
            let listed = matches!(phrase.form(), Form::List(Bracket::None, _)) && !phrase.is_open();
            printer.symbol(if listed { "[" } else { "" });
            printer.phrase(&phrase);
            printer.symbol(if listed { "]" } else { "" });
            return;
        }
    };
    printer.symbol(if nested { "(" } else { "" });
    let prefix =
        matches!(operator, Operator::Length | Operator::Nth | Operator::Lookup | Operator::Update);
    for (i, operand) in operands.iter().enumerate() {
        if i == usize::from(!prefix) {
            printer.symbol(if prefix { "" } else { " " });
            match operator {
                Operator::Arithmetic(operation) => _ = printer.symbol(operation.symbol()),
                Operator::Comparison(comparison) => _ = printer.symbol(comparison.symbol()),
                Operator::Named(phrase) => printer.phrase(&fill(phrase)),
                Operator::Length => _ = printer.put(Style::Name, "length"),
                Operator::Nth => _ = printer.put(Style::Name, "nth"),
                Operator::Lookup => _ = printer.put(Style::Name, "lookup"),
                Operator::Update => _ = printer.put(Style::Name, "update"),
            }
        }
        printer.symbol(if prefix || i > 0 { " " } else { "" });
        print_operand(printer, operand, fill, true);
    }
    printer.symbol(if nested { ")" } else { "" });
}
