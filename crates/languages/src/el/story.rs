//! An EL transition in words and as a picture.

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::Span;
use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_base::row::{Node, Picture, Role};
use lockstep_rules::{Halt, Machine};
use lockstep_syntax::{Phrase, Sequence};

use super::machine::{Axiom, Configuration, is_value};
use crate::story::{brief, equated, miscount};

/// The largest expression that is drawn whole, in atoms and lists.
const DRAWN: u64 = 48;

/// `redex` is a machine whose focus is the redex.
pub(super) fn sentence(redex: &Configuration) -> String {
    let given = redex.arguments.as_ref().map_or(0, |arguments| arguments.1.len());
    if let Some(wanted) = &redex.miscount {
        return miscount(wanted, given);
    }
    let whole = brief(&redex.focus);
    let [operator, first, second] =
        [0, 1, 2].map(|index| redex.focus.item(index).map(brief).unwrap_or_default());
    let (axiom, result) = match redex.axiom() {
        Ok((axiom, result, _)) => (axiom, brief(&result)),
        Err(Halt::Final) => return "the expression is a numeral".into(),
        Err(Halt::Stuck) if operator == "arg" => {
            return format!(
                "`{whole}` names no argument: they count from 1, and the program has {}",
                counted(given as u64, "argument")
            );
        }
        Err(Halt::Stuck) => return format!("`{whole}` would divide {first} by zero"),
        Err(Halt::Budget(budget)) => return budget.to_string(),
    };
    let sign = Arithmetic::named(&operator)
        .map(Arithmetic::symbol)
        .or(Comparison::named(&operator).map(Comparison::symbol));
    let sign = sign.unwrap_or_default();
    match axiom {
        Axiom::Arithop => format!(
            "Both operands of `{whole}` are numerals, so it becomes {}.",
            equated(&first, sign, &second, &result)
        ),
        Axiom::Input => {
            format!("`{whole}` becomes the program's argument number {first}, which is {result}.")
        }
        Axiom::Relop => format!(
            "Both operands of `{whole}` are numerals, and {first} {sign} {second} is {result}."
        ),
        Axiom::Logop => {
            format!("Both operands of `{whole}` are truth values, so it becomes `{result}`.")
        }
        Axiom::IfTrue => format!(
            "The test is `true`, so the `if` becomes its first branch, `{result}`, and the other is never evaluated."
        ),
        Axiom::IfFalse => format!(
            "The test is `false`, so the `if` becomes its second branch, `{result}`, and the other is never evaluated."
        ),
    }
}

/// The program's expression, or the largest part of it around the redex that can be drawn, with the values so far.
pub(super) fn picture(machine: &Configuration, program: &Phrase, moving: bool) -> Option<Picture> {
    let body = program.items().and_then(Sequence::last)?;
    let redex = machine.at_redex();
    let target =
        redex.focus.span().filter(|_| machine.answer().is_none() && machine.miscount.is_none());
    let around = target.map_or_else(|| vec![body.clone()], |span| body.enclosing(span));
    let root = around.iter().find(|part| part.size() <= DRAWN).or(around.last())?;
    let mut drawing =
        Drawing { reduced: Vec::new(), redex: target.filter(|_| moving), done: false };
    if root.size() <= DRAWN && machine.miscount.is_none() {
        // A subexpression is evaluated the same way on its own as in the whole.
        let mut replay = machine.of_part(root.clone());
        while let Some(span) = replay.at_redex().focus.span().filter(|span| Some(*span) != target) {
            if replay.step().is_err() {
                break;
            }
            drawing.reduced.push((span, replay.focus.clone()));
        }
    } else if target.is_some() {
        let operands =
            root.items().into_iter().flat_map(Sequence::iter).zip(redex.focus.items()?.iter());
        drawing.reduced.extend(operands.filter_map(|(written, now)| {
            Some((written.span()?, now.clone())).filter(|_| is_value(now))
        }));
    } else {
        drawing.reduced.extend(root.span().zip(machine.answer()));
    }
    if let (Some(span), Ok((_, result, _))) = (drawing.redex, redex.axiom()) {
        drawing.reduced.push((span, result));
        drawing.done = true;
    }
    Some(Picture::Tree(drawing.node(root, root.size() <= DRAWN, true)))
}

struct Drawing {
    /// What each expression has been rewritten to.
    reduced: Vec<(Span, Phrase)>,
    redex: Option<Span>,
    /// Whether the redex has a result.
    done: bool,
}

impl Drawing {
    /// An `if` has the value of the branch that it became.
    fn value(&self, expression: &Phrase) -> Option<String> {
        let (_, result) = self.reduced.iter().find(|(span, _)| Some(*span) == expression.span())?;
        if is_value(result) { Some(brief(result)) } else { self.value(result) }
    }

    fn node(&self, expression: &Phrase, whole: bool, open: bool) -> Node {
        let span = expression.span();
        let role = match span == self.redex && span.is_some() {
            true if self.done => Role::Result,
            true => Role::Redex,
            false => Role::Plain,
        };
        let mut node = Node::new(brief(expression), None, role, span, Vec::new());
        let Some((items, operator)) = expression.items().zip(expression.item(0)) else {
            return node;
        };
        node.value = self.value(expression);
        if operator.symbol() == Some("arg") {
            node.label = node.label.trim_matches(['(', ')']).to_owned();
        } else if open {
            node.label = brief(operator);
            node.children =
                items.iter().skip(1).map(|operand| self.node(operand, whole, whole)).collect();
            let consumed = if node.children.len() == 3 { 1 } else { 2 };
            for operand in node.children.iter_mut().take(consumed).filter(|_| role == Role::Result)
            {
                operand.role = Role::Redex;
            }
        } else {
            (node.label, node.role) = (format!("({} …)", brief(operator)), Role::Elision);
        }
        node
    }
}
