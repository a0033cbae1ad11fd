//! The SOS of ELMM, ELM and EL, one match arm for each axiom.
//!
//! The progress rules are a stack of the expressions around the redex. It is kept from one transition to the next,
//! so that a transition costs the same at any depth.

use std::rc::Rc;

use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_base::row::Picture;
use lockstep_meta::definition::Definition;
use lockstep_rules::{Fired, Halt, Inferences, Machine, Marked};
use lockstep_syntax::print::Region;
use lockstep_syntax::{Form, Name, Phrase, Sequence};

use super::story;
use crate::Numbers;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axiom {
    Arithop,
    Input,
    Relop,
    Logop,
    IfTrue,
    IfFalse,
}

const AXIOM_NAMES: [&str; 6] = ["arithop", "input", "relop", "logop", "if-true", "if-false"];
/// The most progress rules drawn above an axiom.
const DRAWN: usize = 12;

/// An expression around the focus, and which of its items the focus is.
struct Context {
    expression: Phrase,
    operand: usize,
    depth: usize,
    outer: Option<Rc<Context>>,
}

#[derive(Clone)]
pub(super) struct Configuration {
    context: Option<Rc<Context>>,
    /// What the last transition produced, or at first the whole expression.
    pub focus: Phrase,
    /// ELMM has none.
    pub arguments: Option<Rc<(Sequence, Vec<Phrase>)>>,
    /// The number of arguments wanted, if another was given.
    pub miscount: Option<Phrase>,
    transitions: u64,
    numbers: Numbers,
    definition: Definition,
}

pub(super) fn is_value(expression: &Phrase) -> bool {
    expression.items().is_none()
}

impl Configuration {
    pub fn new(
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        numbers: Numbers,
    ) -> Self {
        let focus = program.items().and_then(Sequence::last).unwrap_or(program).clone();
        let wanted = program.item(1).filter(|_| definition.takes_arguments());
        Self {
            context: None,
            focus,
            arguments: wanted
                .map(|_| (arguments.clone(), arguments.iter().cloned().collect()).into()),
            miscount: wanted
                .filter(|count| count.numeral() != Some(&arguments.len().into()))
                .cloned(),
            transitions: 0,
            numbers,
            definition: definition.clone(),
        }
    }

    /// A machine for a part of the expression on its own.
    pub fn of_part(&self, focus: Phrase) -> Self {
        Self { context: None, focus, transitions: 0, ..self.clone() }
    }

    /// [prog-left], [prog-right] and [prog-test]: moves to the leftmost expression whose operands are all values.
    pub fn at_redex(&self) -> Self {
        let mut machine = self.clone();
        if is_value(&machine.focus) {
            machine.leave();
        }
        while let Some(items) = machine.focus.items() {
            let evaluated =
                if items.first().and_then(Phrase::symbol) == Some("if") { 1 } else { 2 };
            let mut operands = items.iter().enumerate().skip(1).take(evaluated);
            let Some((operand, part)) =
                operands.find(|(_, part)| !is_value(part)).map(|(i, part)| (i, part.clone()))
            else {
                break;
            };

            let (depth, outer) = (machine.depth() + 1, machine.context.take());
            let expression = std::mem::replace(&mut machine.focus, part);
            machine.context = Some(Rc::new(Context { expression, operand, depth, outer }));
        }
        machine
    }

    /// Moves out to the expression around the focus, and says by which progress rule that follows its operand.
    fn leave(&mut self) -> Option<&'static str> {
        let context = self.context.take()?;
        self.focus = context.expression.with_item(context.operand, self.focus.clone());
        self.context = context.outer.clone();
        Some(match (context.expression.item(0).and_then(Phrase::symbol), context.operand) {
            (Some("if"), _) => "prog-test",
            (_, 1) => "prog-left",
            _ => "prog-right",
        })
    }

    /// The axiom for the expression in focus, what it gives, and its extra cost.
    pub fn axiom(&self) -> Result<(Axiom, Phrase, u64), Halt> {
        let Some(items) = self.focus.items().filter(|_| self.miscount.is_none()) else {
            return Err(if self.miscount.is_none() { Halt::Final } else { Halt::Stuck });
        };
        let mut parts = items.iter();
        let (Some(operator), Some(first)) = (parts.next().and_then(Phrase::symbol), parts.next())
        else {
            return Err(Halt::Stuck);
        };
        let (second, third) = (parts.next(), parts.next());
        // A value keeps the place of the expression that it is the value of.
        let value = |form| self.definition.grammar().phrase(form, self.focus.span());
        let truth = |holds: bool| value(Form::Symbol(if holds { "true" } else { "false" }.into()));
        let is_true = |operand: &Phrase| operand.symbol() == Some("true");
        let mut work = 0;
        let (axiom, result) = match (operator, second, third) {
            ("if", Some(then), _) if is_true(first) => (Axiom::IfTrue, then.clone()),
            ("if", _, Some(otherwise)) => (Axiom::IfFalse, otherwise.clone()),
            ("and", Some(second), _) => (Axiom::Logop, truth(is_true(first) && is_true(second))),
            ("or", Some(second), _) => (Axiom::Logop, truth(is_true(first) || is_true(second))),
            ("arg", ..) if let Some((_, arguments)) = self.arguments.as_deref() => (
                Axiom::Input,
                value(arguments[self.numbers.position(first, arguments.len())? - 1].form().clone()),
            ),
            (_, Some(second), _) if let Some(operation) = Arithmetic::named(operator) => {
                let result;
                (result, work) =
                    self.numbers.calculate(operation, first, second, self.focus.span())?;
                (Axiom::Arithop, result)
            }
            (_, Some(second), _) if let Some(relation) = Comparison::named(operator) => {
                (Axiom::Relop, truth(self.numbers.compare(relation, first, second)?))
            }
            _ => return Err(Halt::Stuck),
        };
        Ok((axiom, result, work))
    }

    fn depth(&self) -> usize {
        self.context.as_ref().map_or(0, |context| context.depth)
    }

    fn with_arguments(&self, expression: Phrase) -> Phrase {
        match &self.arguments {
            Some(arguments) => {
                self.definition.grammar().tuple([expression, Phrase::sequence(arguments.0.clone())])
            }
            None => expression,
        }
    }

    fn marked(&self) -> Marked {
        let contexts =
            std::iter::successors(self.context.as_deref(), |context| context.outer.as_deref());
        let mut path: Vec<u32> = contexts.map(|context| context.operand as u32).collect();
        path.extend(self.arguments.as_ref().map(|_| 0));
        path.reverse();
        Marked { regions: vec![Region::at(path)], phrase: Some(self.focus.clone()) }
    }
}

impl Machine for Configuration {
    fn step(&mut self) -> Result<Fired, Halt> {
        let redex = self.at_redex();
        let (axiom, focus, work) = redex.axiom()?;
        let place = redex.focus.span().map_or(u32::MAX, |span| span.start);
        *self = Self { focus, transitions: redex.transitions + 1, ..redex };

        Ok(Fired { rule: axiom as u16, place, work: work as u32 })
    }

    fn rule_name(&self, rule: u16) -> Name {
        AXIOM_NAMES[usize::from(rule)].into()
    }

    fn copy(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn configuration(&self) -> Phrase {
        if self.miscount.is_some() {
            return self.definition.grammar().symbol("stuck");
        }
        let mut whole = self.clone();
        while whole.leave().is_some() {}
        self.with_arguments(whole.focus)
    }

    fn answer(&self) -> Option<Phrase> {
        (self.context.is_none() && is_value(&self.focus) && self.miscount.is_none())
            .then(|| self.focus.clone())
    }

    fn redex(&self) -> Marked {
        if self.answer().is_some() || self.miscount.is_some() {
            Marked::default()
        } else {
            self.at_redex().marked()
        }
    }

    fn result(&self) -> Marked {
        if self.transitions == 0 { Marked::default() } else { self.marked() }
    }

    fn rewrites_in_place(&self) -> bool {
        true
    }

    fn sentence(&self) -> String {
        story::sentence(&self.at_redex())
    }

    fn inferences(&self) -> Inferences {
        let mut before = self.at_redex();
        let Ok((axiom, focus, _)) = before.axiom() else { return Vec::new() };
        let mut after = Self { focus, ..before.clone() };
        let mut name = Some(AXIOM_NAMES[axiom as usize]);
        let mut inferences = Vec::new();
        while let Some(rule) = name.filter(|_| inferences.len() <= DRAWN) {
            inferences.push((
                rule.into(),
                self.with_arguments(before.focus.clone()),
                self.with_arguments(after.focus.clone()),
            ));
            name = before.leave().and(after.leave());
        }
        inferences
    }

    fn picture(&self, program: &Phrase, moving: bool) -> Option<Picture> {
        story::picture(self, program, moving)
    }

    fn pending(&self) -> usize {
        2 * self.depth() + usize::from(!is_value(&self.focus))
    }

    fn horizon(&self) -> usize {
        2 * self.depth().max(1)
    }
}
