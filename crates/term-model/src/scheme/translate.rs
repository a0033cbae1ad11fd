//! Figs 6 and 8: the translations into continuation-passing style, one match arm for each clause.
//!
//! A variable is an identity here and not a name, so none can be captured.

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use super::context::{PRIMITIVES, initial_continuation, value_of};
use super::outside;
use super::syntax::{ExpressionId, Form, Syntax, VariableId};
use crate::clauses::{self, Clause};
use crate::meta::{Binder, Constant, Label, Omega, Term, Type, Variable};
use crate::phrases::Phrases;
use crate::source::{EXPRESSION, Role, Translation, Unknown};

struct Translator<'a> {
    syntax: &'a Syntax,
    variables: Vec<Variable>,
    /// Which variables stand for an arbitrary expression.
    arbitrary: Vec<bool>,
    /// The translation of each expression so far.
    terms: Vec<Term>,
    phrases: Phrases,
    value: Rc<Type>,
    values: Rc<Type>,
    procedure: Rc<Type>,
    continuation: Rc<Type>,
    cell_continuation: Rc<Type>,
}

impl Syntax {
    /// ⟦e⟧, with the primitives free like any other variable.
    pub fn expression(&self, arbitrary: &dyn Fn(&str) -> bool) -> Translation {
        let (translator, term) = Translator::translate(self, arbitrary);
        let unknown = |id: usize| {
            let role = if translator.arbitrary[id] { Role::Expression } else { Role::Variable };
            Unknown {
                variable: translator.variables[id].clone(),
                role,
                spans: self.variables[id].spans.clone(),
            }
        };
        let unknowns = (0..self.variables.len())
            .filter(|&id| self.variables[id].is_free)
            .map(unknown)
            .collect();
        Translation {
            term: term.bind(),
            unknowns,
            span: self.span(),
            is_body: self.is_body,
            notes: self.notes.clone(),
        }
    }

    /// C₀[⟦e⟧], with only the primitives that the program uses.
    pub fn program(&self) -> Result<Term, Diagnostic> {
        let mut used = Vec::new();
        for (id, variable) in
            self.variables.iter().enumerate().filter(|(_, variable)| variable.is_free)
        {
            let position = PRIMITIVES.iter().position(|name| *name == variable.name);
            used.push((position.ok_or_else(|| self.unbound(id))?, id));
        }
        used.sort_unstable();
        let (mut translator, expression) = Translator::translate(self, &|_| false);
        let mut term = expression.apply(initial_continuation());
        for (position, id) in used.into_iter().rev() {
            let value = value_of(PRIMITIVES[position]).ok_or_else(|| self.unbound(id))?;
            term = Constant::New.of([value, Term::lambda(&translator.variables[id], term)]);
        }
        let text = format!("run {}", self.brief(self.expressions.len() - 1));
        Ok(translator.phrases.mark(term, &clauses::RUN, self.span(), Some(text)).bind())
    }

    fn span(&self) -> Span {
        self.expressions.last().map(|whole| whole.span).unwrap_or_default()
    }

    fn unbound(&self, id: VariableId) -> Diagnostic {
        let variable = &self.variables[id];
        let is_bound_elsewhere =
            self.variables.iter().any(|x| !x.is_free && x.name == variable.name);
        if !is_bound_elsewhere
            && let Some(refusal) =
                outside::procedure(&variable.name, variable.spans.first().copied())
        {
            return refusal;
        }
        let message = format!("the variable `{}` is unbound", excerpt(&variable.name));
        let refusal = Diagnostic::at(variable.spans.first().copied(), message);
        let bound = self
            .variables
            .iter()
            .filter(|x| !x.is_free && x.name != variable.name)
            .map(|x| &*x.name);
        let keywords = super::KEYWORDS.iter().map(|(keyword, _)| *keyword);
        match &*variable.name {
            "true" | "false" => refusal.with_help("the booleans are `#t` and `#f`"),
            "%" => refusal.with_help("integers divide with `quotient`, `remainder` and `modulo`"),
            _ if is_bound_elsewhere => {
                refusal.with_help("it is bound elsewhere, but not around this place")
            }
            name => {
                refusal.suggesting(name, bound.chain(PRIMITIVES.iter().copied()).chain(keywords))
            }
        }
    }
}

impl<'a> Translator<'a> {
    fn translate(syntax: &'a Syntax, is_arbitrary: &dyn Fn(&str) -> bool) -> (Self, Term) {
        let [value, cell, expression] = ["Val", "ref Val", EXPRESSION].map(Type::of);
        let arbitrary: Vec<bool> =
            syntax.variables.iter().map(|x| x.is_free && is_arbitrary(&x.name)).collect();
        let mut binders: Vec<Binder> = (syntax.variables.iter().zip(&arbitrary))
            .map(|(x, &arbitrary)| match arbitrary {
                true => Binder::new(format!("⟦{}⟧", x.name), Some(&expression)),
                false => Binder {
                    in_source: true,
                    primitive: x.is_free,
                    assigned: x.is_assigned,
                    ..Binder::new(x.name.clone(), Some(if x.is_cell { &cell } else { &value }))
                },
            })
            .collect();
        for expression in &syntax.expressions {
            if let Form::Let(bindings, _) = &expression.form {
                bindings.iter().for_each(|(id, _)| binders[*id].administrative = true);
            }
        }
        let [values, procedure, continuation, cell_continuation] =
            ["Val*", "F", "Val → pr", "ref Val → pr"].map(Type::of);
        let variables = binders.into_iter().map(Rc::new).collect();
        let (terms, phrases) = (Vec::new(), Phrases::new(syntax.text.clone()));
        let mut translator = Self {
            syntax,
            variables,
            arbitrary,
            terms,
            phrases,
            value,
            values,
            procedure,
            continuation,
            cell_continuation,
        };
        for id in 0..syntax.expressions.len() {
            let term = translator.phrase(id);
            translator.terms.push(term);
        }
        let whole = translator.terms.pop().unwrap_or(Constant::Stop.into());
        (translator, whole)
    }

    fn phrase(&mut self, id: ExpressionId) -> Term {
        let expression = &self.syntax.expressions[id];
        let (clause, term) = match &expression.form {
            Form::Variable(x) if self.arbitrary[*x] => return self.variable(*x),
            Form::Sugar(clause, expansion) => (*clause, self.terms[*expansion].clone()),
            form => {
                let gives_cell = match form {
                    Form::Variable(x) => self.syntax.has_cells && self.syntax.variables[*x].is_cell,
                    _ => matches!(form, Form::MakeCell(_)),
                };
                let mut kappa = Binder::new(
                    "κ",
                    Some(if gives_cell { &self.cell_continuation } else { &self.continuation }),
                );
                kappa.administrative = matches!(form, Form::Let(..) | Form::MakeCell(_));
                let kappa = Rc::new(kappa);
                let (clause, body) = self.clause(form, expression.span, Term::free(&kappa));
                (clause, Term::lambda(&kappa, body))
            }
        };
        self.phrases.mark(
            term,
            clause,
            expression.span,
            (!expression.as_typed).then(|| self.syntax.brief(id)),
        )
    }

    /// The clause for a form, and its right-hand side after the `λκ.`
    fn clause(&self, form: &Form, span: Span, kappa: Term) -> (&'static Clause, Term) {
        let has_cells = self.syntax.has_cells;
        let omega = |origin, span| Term::from(Constant::Omega(origin)).marked(Label::At(span));
        match form {
            Form::Integer(n) => {
                (&clauses::NUMERAL, Constant::InN.of([Term::integer(n.clone()), kappa]))
            }
            Form::Boolean(b) => {
                (&clauses::BOOLEAN, Constant::InB.of([Constant::Boolean(*b).into(), kappa]))
            }
            Form::Variable(x) if has_cells => (&clauses::VALUE, kappa.apply(self.variable(*x))),
            Form::Variable(x) => {
                (&clauses::VARIABLE, Constant::Deref.of([self.variable(*x), kappa]))
            }
            Form::CellRef(x) => {
                (&clauses::CELL_REF, Constant::Deref.of([self.variable(*x), kappa]))
            }
            Form::Lambda(parameters, body) => {
                let clause = if has_cells { &clauses::CELL_LAMBDA } else { &clauses::LAMBDA };
                (clause, Constant::InF.of([self.closure(parameters, *body), kappa]))
            }
            Form::Application(parts) => {
                (&clauses::APPLICATION, self.application(parts, span, kappa))
            }
            Form::Set(x, value) => {
                let (v, rest) = (self.value("v"), kappa.apply(omega(Omega::Assignment, span)));
                let update = Constant::Update
                    .of([self.variable(*x), Term::free(&v), rest])
                    .marked(Label::At(span));
                (
                    if has_cells { &clauses::CELL_SET } else { &clauses::SET },
                    self.then(*value, &v, update),
                )
            }
            Form::Letrec(bindings, body) => {
                let mut term = self.with(*body, kappa);
                for (i, (x, value)) in bindings.iter().enumerate().rev() {
                    let v = self.value(format!("v{}", i + 1));
                    let update = Constant::Update.of([self.variable(*x), Term::free(&v), term]);
                    term = self.then(
                        *value,
                        &v,
                        update.marked(Label::At(self.binding_place(*x, span))),
                    );
                }
                for (x, _) in bindings.iter().rev() {
                    let unset = omega(Omega::Uninitialised, self.binding_place(*x, span));
                    term = Constant::New.of([unset, Term::lambda(&self.variables[*x], term)]);
                }
                (&clauses::LETREC, term)
            }
            Form::If(test, then, otherwise) => {
                let (clause, otherwise) = match otherwise {
                    Some(otherwise) => (&clauses::IF, self.with(*otherwise, kappa.clone())),
                    None => (
                        &clauses::ONE_ARMED_IF,
                        Constant::InU.of([Constant::Unit.into(), kappa.clone()]),
                    ),
                };
                let v = self.value("v");
                let choice =
                    Constant::Test.of([Term::free(&v), self.with(*then, kappa), otherwise]);
                (clause, self.then(*test, &v, choice.marked(Label::At(span))))
            }
            Form::Begin(statements) => {
                let mut backwards = statements.iter().rev();
                let last = backwards.next().map_or(kappa.clone(), |last| self.with(*last, kappa));
                (
                    &clauses::BEGIN,
                    backwards.fold(last, |rest, statement| {
                        self.then(*statement, &self.value("v"), rest)
                    }),
                )
            }
            Form::Let(bindings, body) => {
                let bind = |rest, (x, value): &(usize, usize)| {
                    self.then(*value, &self.variables[*x], rest)
                };
                (&clauses::CELL_LET, bindings.iter().rev().fold(self.with(*body, kappa), bind))
            }
            Form::MakeCell(contents) => {
                let v =
                    Rc::new(Binder { administrative: true, ..Binder::new("v", Some(&self.value)) });
                (
                    &clauses::MAKE_CELL,
                    self.then(*contents, &v, Constant::New.of([Term::free(&v), kappa])),
                )
            }
            Form::Sugar(clause, expansion) => (clause, self.with(*expansion, kappa)),
        }
    }

    fn closure(&self, parameters: &[VariableId], body: ExpressionId) -> Term {
        let list = Rc::new(Binder::new("v*", Some(&self.values)));
        let kappa = Rc::new(Binder::new("κ'", Some(&self.continuation)));
        let mut term = self.with(body, Term::free(&kappa));
        let mut arguments: Vec<Variable> =
            parameters.iter().map(|x| self.variables[*x].clone()).collect();
        if !self.syntax.has_cells {
            // Scheme gives every parameter a location of its own.
            for (i, argument) in arguments.iter_mut().enumerate().rev() {
                let x = std::mem::replace(argument, self.value(format!("v{}", i + 1)));
                term = Constant::New.of([Term::free(argument), Term::lambda(&x, term)]);
            }
        }
        let receiver =
            arguments.iter().rev().fold(term, |rest, argument| Term::lambda(argument, rest));
        let spread = Constant::Spread(parameters.len() as u32).of([Term::free(&list), receiver]);
        Term::lambda(&list, Term::lambda(&kappa, spread))
    }

    fn application(&self, parts: &[ExpressionId], span: Span, kappa: Term) -> Term {
        let name = |i| if i == 0 { "f".to_owned() } else { format!("v{i}") };
        let values: Vec<Variable> = (0..parts.len()).map(|i| self.value(name(i))).collect();
        let procedure = Rc::new(Binder::new("f'", Some(&self.procedure)));
        let call = Term::free(&procedure)
            .apply(Term::list(values[1..].iter().map(Term::free).collect()))
            .apply(kappa);
        let extraction =
            Constant::OutF.of([Term::free(&values[0]), Term::lambda(&procedure, call)]);
        let evaluate = |rest, (part, value): (&usize, &Variable)| self.then(*part, value, rest);
        parts.iter().zip(&values).rev().fold(extraction.marked(Label::At(span)), evaluate)
    }

    /// `⟦e⟧ K`
    fn with(&self, expression: ExpressionId, continuation: Term) -> Term {
        self.terms[expression].clone().apply(continuation)
    }

    /// `⟦e⟧ (λv. rest)`
    fn then(&self, expression: ExpressionId, value: &Variable, rest: Term) -> Term {
        self.with(expression, Term::lambda(value, rest))
    }

    fn value(&self, name: impl Into<String>) -> Variable {
        Rc::new(Binder::new(name, Some(&self.value)))
    }

    fn variable(&self, id: VariableId) -> Term {
        Term::free(&self.variables[id])
    }

    fn binding_place(&self, id: VariableId, otherwise: Span) -> Span {
        self.syntax.variables[id].spans.first().copied().unwrap_or(otherwise)
    }
}
