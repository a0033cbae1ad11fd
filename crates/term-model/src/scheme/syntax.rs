//! Both Schemes' abstract syntax. An expression comes after its parts, so a loop can stand for any recursion.

use std::collections::BTreeSet;
use std::rc::Rc;

use lockstep_base::Invariant;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::Int;

use crate::clauses::Clause;

pub(super) type ExpressionId = usize;
pub(super) type VariableId = usize;

#[derive(Clone, Default)]
pub(crate) struct Syntax {
    /// With its comments blanked out.
    pub(super) text: Rc<str>,
    /// Scheme_cell, and not Scheme.
    pub(super) has_cells: bool,
    /// The last is the whole program.
    pub(super) expressions: Vec<Expression>,
    pub(super) variables: Vec<Variable>,
    pub(super) is_body: bool,
    /// Every word of the text, and every name made since.
    pub(super) words: BTreeSet<String>,
    pub notes: Vec<Diagnostic>,
}

#[derive(Clone)]
pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
    /// Whether the text at `span` is this expression, and not the sugar that it comes from.
    pub as_typed: bool,
}

#[derive(Clone)]
pub(super) enum Form {
    Integer(Int),
    Boolean(bool),
    Variable(VariableId),
    Lambda(Vec<VariableId>, ExpressionId),
    Application(Vec<ExpressionId>),
    /// `set!`, or `cell-set!`.
    Set(VariableId, ExpressionId),
    Letrec(Vec<(VariableId, ExpressionId)>, ExpressionId),
    If(ExpressionId, ExpressionId, Option<ExpressionId>),
    Begin(Vec<ExpressionId>),
    Sugar(&'static Clause, ExpressionId),
    /// The forms of Scheme_cell alone.
    Let(Vec<(VariableId, ExpressionId)>, ExpressionId),
    MakeCell(ExpressionId),
    CellRef(VariableId),
}

/// One binding of a name, with every use resolved to it.
#[derive(Clone, Default)]
pub(super) struct Variable {
    pub name: String,
    /// It denotes a location. In Scheme every variable does.
    pub is_cell: bool,
    pub is_free: bool,
    /// It is the target of a `set!`.
    pub is_assigned: bool,
    /// It is used where some variable is bound.
    pub is_under_binder: bool,
    pub spans: Vec<Span>,
}

impl Form {
    /// Its subexpressions, left to right.
    pub fn parts(&mut self) -> Vec<&mut ExpressionId> {
        match self {
            Self::Integer(_) | Self::Boolean(_) | Self::Variable(_) | Self::CellRef(_) => {
                Vec::new()
            }
            Self::Lambda(_, e) | Self::Set(_, e) | Self::Sugar(_, e) | Self::MakeCell(e) => vec![e],
            Self::Application(parts) | Self::Begin(parts) => parts.iter_mut().collect(),
            Self::Letrec(bindings, body) | Self::Let(bindings, body) => {
                bindings.iter_mut().map(|(_, e)| e).chain([body]).collect()
            }
            Self::If(test, then, otherwise) => [test, then].into_iter().chain(otherwise).collect(),
        }
    }
}

impl Syntax {
    /// Renumbers the expressions of `whole`, so that each comes after its parts.
    pub(super) fn put_in_order(&mut self, whole: ExpressionId) {
        let (mut order, mut pending) = (Vec::new(), vec![whole]);
        while let Some(id) = pending.pop() {
            order.push(id);
            pending.extend(self.expressions[id].form.parts().into_iter().map(|part| *part));
        }
        let (mut moved, read) =
            (vec![0; self.expressions.len()], std::mem::take(&mut self.expressions));
        for id in order.into_iter().rev() {
            let mut expression = read[id].clone();
            expression.form.parts().into_iter().for_each(|part| *part = moved[*part]);
            moved[id] = self.expressions.len();
            self.expressions.push(expression);
        }
    }

    pub(super) fn add(&mut self, form: Form, span: Span) -> ExpressionId {
        self.expressions.push(Expression { form, span, as_typed: false });
        self.expressions.len() - 1
    }

    pub(super) fn declare(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// A name that the program does not have.
    pub(super) fn fresh_name(&mut self, stem: &str) -> String {
        let numbered = (1..).map(|n| format!("{stem}{n}"));
        let mut candidates = std::iter::once(stem.to_owned()).chain(numbered);
        let name = candidates
            .find(|name| !self.words.contains(name))
            .since("the numbered names never run out");
        self.words.insert(name.clone());
        name
    }

    /// Each place in the text where a variable that some `set!` assigns is bound or used.
    pub fn mutated_places(&self) -> Vec<Span> {
        let mutated = self.variables.iter().filter(|variable| variable.is_assigned);
        let mut spans: Vec<Span> = mutated.flat_map(|variable| variable.spans.clone()).collect();
        spans.sort();
        spans
    }

    /// Whether the free variable of this name could as well be any expression: nothing assigns
    /// it, and no variable is bound around it that the expression might use.
    pub fn could_be_expression(&self, name: &str) -> bool {
        let mut named = self.variables.iter().filter(|x| x.is_free && x.name == name);
        named.all(|x| !x.is_assigned && !x.is_under_binder)
    }
}
