//! The operational exercise: give the rule and the next configuration, or say that there is none.

use lockstep_base::diagnostic::excerpt;
use lockstep_base::notation::{Formula, View};
use lockstep_meta::definition::Definition;
use lockstep_rules::{Halt, Machine};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Name, Phrase, Sequence};

use super::question::sentence;
use super::{Feedback, Judgement, Question, Row, Task};
use crate::input::Program;
use crate::operational::{self};
use crate::practice::{misconception, reading};

/// How far ahead a configuration is recognised as a later one.
const LOOKAHEAD: usize = 20;

pub(super) struct Transitions {
    definition: Definition,
    view: View,
    machine: Box<dyn Machine>,
    /// The configurations that have been given. There is none while the initial one is asked for.
    seen: Vec<Phrase>,
    rows: Vec<Row>,
    ending: Option<String>,
}

impl Transitions {
    pub fn new(program: &Program, view: View) -> Option<Self> {
        let definition = program.definition.clone();
        let machine = operational::start(&definition, &program.phrase, &program.arguments)?;
        let start = machine.configuration();
        let (seen, rows) = Default::default();
        let mut task = Self { definition, view, machine, seen, rows, ending: None };
        // The initial configuration is worth asking for where the arguments must be put on a stack in some order.
        let stacked = start.item(0).is_some_and(reading::is_sequence)
            && start.item(1).and_then(Phrase::items) == Some(&program.arguments);
        if !stacked || program.arguments.len() < 2 {
            task.show(None);
        }
        Some(task)
    }

    fn show(&mut self, rule: Option<&str>) {
        let configuration = self.machine.configuration();
        if self.seen.contains(&configuration) {
            self.ending =
                Some("This configuration has come before, so the run goes on for ever.".into());
        }
        self.rows.push(Row {
            sign: if rule.is_some() { "⇒" } else { "" },
            formula: Printer::print(self.view, |p| p.phrase(&configuration)),
            by: rule.map(|rule| Formula::sentence(&format!("[{rule}]"))),
        });
        self.seen.push(configuration);
        if let Err(Halt::Budget(budget)) = self.next() {
            self.ending = Some(sentence(&format!("the run stops here: {budget}")));
        }
    }

    fn next(&self) -> Result<(Name, Box<dyn Machine>), Halt> {
        let mut next = self.machine.copy();
        let fired = next.step()?;
        Ok((next.rule_name(fired.rule), next))
    }

    fn with_stack(&self, change: fn(&Sequence) -> Sequence) -> Phrase {
        let start = self.machine.configuration();
        let stack = start.item(1).and_then(Phrase::items).map(change).unwrap_or_default();
        start.with_item(1, Phrase::sequence(stack))
    }

    fn start(&mut self, written: &Phrase) -> Feedback {
        if *written == self.machine.configuration() {
            self.show(None);
            return Feedback::new(Judgement::Right, "The first argument is on top of the stack.");
        }
        let upside_down = self.with_stack(|stack| {
            stack.iter().cloned().collect::<Vec<_>>().into_iter().rev().collect()
        });
        let misconception =
            (*written == upside_down).then_some(misconception::FIRST_ARGUMENT_AT_THE_BOTTOM);
        Feedback::wrong("That is not the initial configuration.", misconception)
    }

    fn halt(&mut self, claimed: Halt) -> Feedback {
        let from = self.machine.configuration();
        match (self.next(), claimed) {
            (Err(halt), _) if halt == claimed => {
                let why = self.machine.sentence();
                self.ending = Some(match self.machine.answer() {
                    Some(answer) => {
                        format!("Final, with the answer {}.", excerpt(&answer.to_string()))
                    }
                    None => format!("Stuck: {why}. The outcome is an error."),
                });
                Feedback::new(Judgement::Right, sentence(&why))
            }
            (Err(_), Halt::Final) => {
                Feedback::wrong("No rule applies, but it is not a final configuration.", None)
            }
            (Err(_), _) => {
                Feedback::wrong("No rule applies, but that alone does not make it stuck.", None)
            }
            (Ok((_, next)), _) => {
                let right = next.configuration();
                let misconception = (claimed == Halt::Stuck).then(|| {
                    misconception::of_transition(&self.definition, &from, Some(&right), None)
                });
                Feedback::wrong(
                    "A rule does apply here.",
                    misconception.flatten().map(|(_, why)| why),
                )
            }
        }
    }

    fn transition(&mut self, cited: &str, written: &Phrase) -> Feedback {
        let from = self.machine.configuration();
        let diagnosis =
            |right| misconception::of_transition(&self.definition, &from, right, Some(written));
        let Ok((rule, next)) = self.next() else {
            return Feedback::wrong(
                "No rule applies to this configuration.",
                diagnosis(None).map(|(_, why)| why),
            );
        };
        let right = next.configuration();
        let rule_is_right = cited.eq_ignore_ascii_case(&rule);
        if *written == right && rule_is_right {
            let why = self.machine.sentence();
            self.machine = next;
            self.show(Some(&rule));
            return Feedback::new(Judgement::Right, why);
        }
        if *written == right {
            let message =
                format!("The configuration is right, but the rule is not [{}].", excerpt(cited));
            return Feedback::wrong(message, None);
        }
        if *written == from {
            return Feedback::again("That is the last configuration again: edit it into the next.");
        }
        let mut later = next.copy();
        let mut ahead = std::iter::from_fn(|| later.step().ok().map(|_| later.configuration()));
        if let Some(extra) = ahead.by_ref().take(LOOKAHEAD).position(|later| later == *written) {
            let message = format!(
                "The run gets there, but in {} transitions. Give only the first.",
                extra + 2
            );
            let at_once = diagnosis(Some(&right)).filter(|(between, _)| *between == 0);
            return Feedback::wrong(message, at_once.map(|(_, why)| why));
        }
        let message = match (rule_is_right, right.item(0) == written.item(0) && self.has_stack()) {
            (true, true) => "The rule and the commands are right, but the stack is not.",
            (true, false) => "The rule is right, but the configuration is not.",
            (false, _) => "Neither the rule nor the configuration is right.",
        };
        Feedback::wrong(message, diagnosis(Some(&right)).map(|(_, why)| why))
    }

    fn has_stack(&self) -> bool {
        self.machine.configuration().item(0).is_some_and(reading::is_sequence)
    }
}

impl Task for Transitions {
    fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_deref()
    }

    fn question(&self) -> Question {
        match self.seen.last() {
            None => Question {
                prompt: "What is the initial configuration? Put the arguments on the stack, top first.",
                draft: reading::whole_text(&self.with_stack(|_| Sequence::default())),
                ..Question::default()
            },
            Some(last) => Question {
                prompt: "Which rule applies, and what is the next configuration? Or is this one stuck, or final?",
                draft: reading::whole_text(last),
                choices: crate::Definition(self.definition.clone()).rules(),
                ..Question::default()
            },
        }
    }

    fn hints(&self) -> [String; 3] {
        let solution = self.solution();
        if self.seen.is_empty() {
            return [
                "Look at the order of the arguments.".into(),
                "The first argument goes on top, and a stack is written with its top first.".into(),
                format!("It is `{solution}`."),
            ];
        }
        let look = match self.machine.redex().phrase {
            Some(redex) => format!("Look at `{}`.", excerpt(&redex.to_string())),
            None => "Look at whether anything is left to do.".into(),
        };
        match self.next() {
            Ok((rule, next)) => {
                let answer = reading::whole_text(&next.configuration());
                [look, format!("The rule is [{rule}]."), format!("It gives `{answer}`.")]
            }
            Err(_) => [
                look,
                "No rule applies.".into(),
                format!("It is {solution}: {}.", self.machine.sentence()),
            ],
        }
    }

    fn solution(&self) -> String {
        match self.next() {
            _ if self.seen.is_empty() => reading::whole_text(&self.machine.configuration()),
            Ok((rule, next)) => format!("[{rule}] {}", reading::whole_text(&next.configuration())),
            Err(Halt::Final) => "final".into(),
            Err(_) => "stuck".into(),
        }
    }

    fn answer(&mut self, reply: &str) -> Feedback {
        let is_first = self.seen.is_empty();
        let (cited, text) = match reply.to_ascii_lowercase().as_str() {
            _ if is_first => ("", reply),
            "final" => return self.halt(Halt::Final),
            "stuck" => return self.halt(Halt::Stuck),
            _ => match reply.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((cited, text)) if !cited.trim().is_empty() => (cited.trim(), text),
                _ => return Feedback::again("Name the rule as well, or say `stuck` or `final`."),
            },
        };
        match reading::configuration(&self.definition, text, &self.machine.configuration()) {
            Err(error) => Feedback::again(sentence(&error.to_string())),
            Ok(written) if is_first => self.start(&written),
            Ok(written) => self.transition(cited, &written),
        }
    }
}
