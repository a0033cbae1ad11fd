//! From s-expressions to syntax: the forms of Figs 5 and 7, scopes, and the check of which variables are cells.

use std::collections::BTreeMap;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::sexpr::reader::{self, Datum, Kind};

use super::syntax::{ExpressionId, Form, Syntax, Variable, VariableId};
use super::words::{KEYWORDS, foreign, keep_subscripts, malformed, stray, words};
use super::{PRIMITIVES, outside};
use crate::Dialect;
use crate::phrases::without_comments;

pub(super) type Read<T = ExpressionId> = Result<T, Diagnostic>;

/// A form's parts are not read with it but planned, so that nesting takes no native stack.
pub(super) enum Task<'a> {
    /// Fill this expression in from the text.
    Expression(&'a Datum, ExpressionId),
    /// The same from `(define (f x …) body)`.
    Procedure(&'a Datum, ExpressionId),
    /// The changes of scope between the parts, to be made again when their turn comes.
    Enter(VariableId),
    Leave(usize),
}

#[derive(Default)]
pub(super) struct Reader<'a> {
    /// What the form being read has planned, in order.
    planned: Vec<Task<'a>>,
    pub syntax: Syntax,
    scope: BTreeMap<String, Vec<VariableId>>,
    /// The variables in scope, innermost last.
    pub bound: Vec<VariableId>,
    free: BTreeMap<String, VariableId>,
    /// See [`read_part`].
    is_part: bool,
    /// The names of the variables that expansions bring in, by their stems.
    pub temporaries: BTreeMap<&'static str, String>,
}

pub(crate) fn read(text: &str, dialect: Dialect) -> Result<Syntax, Diagnostic> {
    read_as(text, dialect, false)
}

/// A part of a Scheme_cell program, as a proof quotes it. Its use of a free variable shows whether that is a cell.
pub(crate) fn read_part(text: &str) -> Result<Syntax, Diagnostic> {
    read_as(text, Dialect::SchemeCell, true)
}

fn read_as(text: &str, dialect: Dialect, is_part: bool) -> Result<Syntax, Diagnostic> {
    let code = without_comments(text, dialect);
    outside::check_literals(&code)?;
    // As in a pattern, a name may end in primes.
    let mut data = reader::read(text, reader::Dialect::Pattern)?;
    keep_subscripts(&mut data, text);
    // Fig 5 writes a program as `run e`.
    let forms = match &data[..] {
        [run, _] if run.word() == Some("run") => &data[1..],
        [only] if only.head() == Some("run") => {
            only.items().filter(|items| items.len() == 2).map_or(&data[..], |items| &items[1..])
        }
        _ => &data,
    };
    let (Some(first), Some(last)) = (forms.first(), forms.last()) else {
        return Err(
            Diagnostic::new("there is no program here").with_help("try `((lambda (x) (* x x)) 7)`")
        );
    };
    let mut reader = Reader { is_part, ..Reader::default() };
    let syntax = &mut reader.syntax;
    (syntax.text, syntax.has_cells, syntax.words) =
        (code, dialect == Dialect::SchemeCell, words(forms));
    syntax.is_body = forms.len() > 1 || first.head() == Some("define");
    let whole = reader.body(forms, first.span.to(last.span), true)?;
    reader.carry_out()?;
    reader.syntax.put_in_order(whole);
    Ok(reader.syntax)
}

impl<'a> Reader<'a> {
    /// The keyword that a word is, unless a variable hides it.
    pub fn keyword(&self, word: Option<&str>) -> Option<&'static str> {
        let word = word.filter(|word| self.scope.get(*word).is_none_or(Vec::is_empty))?;
        KEYWORDS.iter().map(|(keyword, _)| *keyword).find(|keyword| *keyword == word)
    }

    fn carry_out(&mut self) -> Read<()> {
        let mut tasks = Vec::new();
        loop {
            tasks.extend(self.planned.drain(..).rev());
            match tasks.pop() {
                Some(Task::Expression(datum, id)) => {
                    self.syntax.expressions[id].form = self.form(datum)?
                }
                Some(Task::Procedure(datum, id)) => {
                    self.syntax.expressions[id].form = self.procedure(datum)?
                }
                Some(Task::Enter(variable)) => self.enter(variable),
                Some(Task::Leave(outer)) => self.leave(outer),
                None => return Ok(()),
            }
        }
    }

    /// An expression that stays empty until the task is carried out.
    pub fn plan(
        &mut self,
        datum: &'a Datum,
        task: fn(&'a Datum, ExpressionId) -> Task<'a>,
    ) -> ExpressionId {
        let id = self.syntax.add(Form::Boolean(false), datum.span);
        self.planned.push(task(datum, id));
        id
    }

    pub fn expression(&mut self, datum: &'a Datum) -> ExpressionId {
        let id = self.plan(datum, Task::Expression);
        self.syntax.expressions[id].as_typed = true;
        id
    }

    fn form(&mut self, datum: &'a Datum) -> Read<Form> {
        Ok(match &datum.kind {
            Kind::Numeral(n) => Form::Integer(n.clone()),
            Kind::Word(word) if matches!(&**word, "#t" | "#true" | "#f" | "#false") => {
                Form::Boolean(word.starts_with("#t"))
            }
            Kind::Word(_) => self.reference(datum)?,
            Kind::List(_, items) => self.compound(items, datum)?,
            Kind::Mark(mark) => return Err(stray(*mark, datum.span)),
        })
    }

    pub fn typed(&mut self, form: Form, span: Span) -> ExpressionId {
        let id = self.syntax.add(form, span);
        self.syntax.expressions[id].as_typed = true;
        id
    }

    pub fn expressions(&mut self, data: &'a [Datum]) -> Vec<ExpressionId> {
        data.iter().map(|datum| self.expression(datum)).collect()
    }

    fn compound(&mut self, items: &'a [Datum], whole: &Datum) -> Read<Form> {
        let span = whole.span;
        let Some(keyword) = self.keyword(whole.head()) else {
            if items.is_empty() {
                return Err(Diagnostic::at(span, "`()` applies nothing")
                    .with_help("put a procedure first: `(f x)`"));
            }
            if let Some(name) =
                whole.head().filter(|name| self.scope.get(*name).is_none_or(Vec::is_empty))
            {
                outside::check_form(name, items[0].span)?;
            }
            return Ok(Form::Application(self.expressions(items)));
        };
        let is_cell_form = keyword.contains("cell");
        if (is_cell_form || keyword == "set!") && is_cell_form != self.syntax.has_cells {
            return Err(foreign(keyword, items[0].span));
        }
        Ok(match (keyword, &items[1..]) {
            ("lambda" | "λ", [parameters, body @ ..]) => {
                let parameters =
                    parameters.items().ok_or_else(|| malformed(keyword, parameters.span))?;
                self.lambda(parameters.iter().collect(), body, span)?
            }
            ("set!" | "cell-set!", [target, value]) => {
                let variable = self.cell(target, keyword)?;
                self.syntax.variables[variable].is_assigned = true;
                Form::Set(variable, self.expression(value))
            }
            ("cell-ref", [target]) => Form::CellRef(self.cell(target, keyword)?),
            ("make-cell", [contents]) if self.is_part => Form::MakeCell(self.expression(contents)),
            ("letrec" | "letrec*", [bindings, body @ ..]) => {
                let (names, values) = split_bindings(bindings, keyword)?;
                let (outer, mut bindings) = (self.bound.len(), Vec::new());
                for (variable, value) in self.bind(&names, &|_| true)?.into_iter().zip(values) {
                    bindings.push((variable, self.expression(value)));
                }
                Form::Letrec(bindings, self.scoped_body(body, span, outer)?)
            }
            ("if", [test, then]) => Form::If(self.expression(test), self.expression(then), None),
            ("if", [test, then, otherwise]) => Form::If(
                self.expression(test),
                self.expression(then),
                Some(self.expression(otherwise)),
            ),
            ("begin", [_, ..]) => Form::Begin(self.expressions(&items[1..])),
            _ => self.sugar(keyword, &items[1..], span)?,
        })
    }

    pub fn lambda(&mut self, parameters: Vec<&Datum>, body: &'a [Datum], span: Span) -> Read<Form> {
        let outer = self.bound.len();
        let parameters = self.bind(&parameters, &|_| false)?;
        Ok(Form::Lambda(parameters, self.scoped_body(body, span, outer)?))
    }

    /// Reads a body, and then ends the scope of all but the `outer` variables.
    pub fn scoped_body(&mut self, body: &'a [Datum], span: Span, outer: usize) -> Read {
        let body = self.body(body, span, false)?;
        self.unbind(outer);
        Ok(body)
    }

    /// Brings names into scope. `is_cell` says of each, by position, whether Scheme_cell binds it to a cell.
    pub fn bind(
        &mut self,
        names: &[&Datum],
        is_cell: &dyn Fn(usize) -> bool,
    ) -> Read<Vec<VariableId>> {
        let first = self.syntax.variables.len();
        for (i, datum) in names.iter().enumerate() {
            let name = self.name(datum)?.to_owned();
            if self.scope.get(&name).and_then(|all| all.last()).is_some_and(|&other| other >= first)
            {
                return Err(Diagnostic::at(
                    datum.span,
                    format!("`{}` is bound twice here", excerpt(&name)),
                )
                .with_help("rename one, or change its value with `set!`"));
            }
            let is_cell = !self.syntax.has_cells || is_cell(i);
            let id = self.syntax.declare(Variable {
                name,
                is_cell,
                spans: vec![datum.span],
                ..Variable::default()
            });
            self.enter(id);
            self.planned.push(Task::Enter(id));
        }
        Ok((first..self.syntax.variables.len()).collect())
    }

    pub fn unbind(&mut self, outer: usize) {
        self.leave(outer);
        self.planned.push(Task::Leave(outer));
    }

    fn enter(&mut self, id: VariableId) {
        self.scope.entry(self.syntax.variables[id].name.clone()).or_default().push(id);
        self.bound.push(id);
    }

    fn leave(&mut self, outer: usize) {
        for id in self.bound.drain(outer..) {
            self.scope.get_mut(&self.syntax.variables[id].name).map(Vec::pop);
        }
    }

    fn name<'d>(&self, datum: &'d Datum) -> Read<&'d str> {
        let typed = excerpt(&self.syntax.text[datum.span.range()]);
        let is_number = |word: &str| {
            let digits = word.trim_start_matches(['+', '-']);
            digits.contains(|c: char| c.is_ascii_digit())
                && digits.chars().all(|c| c.is_ascii_digit() || "./".contains(c))
        };
        match datum.word() {
            Some(".") => Err(outside::refusal("pairs and rest arguments", datum.span)),
            Some(word) if is_number(word) => Err(Diagnostic::at(
                datum.span,
                format!("`{typed}` is not an integer, and this Scheme has no other numbers"),
            )),
            Some(word) if !word.starts_with('#') => Ok(word),
            Some("#") => Err(outside::refusal("vectors", datum.span)),
            _ => Err(Diagnostic::at(datum.span, format!("`{typed}` is not a variable"))),
        }
    }

    pub fn variable(&mut self, datum: &Datum) -> Read<VariableId> {
        let name = self.name(datum)?;
        if let Some(keyword) = self.keyword(Some(name)) {
            let mut refusal = malformed(keyword, datum.span);
            refusal.message = format!("`{keyword}` is a keyword, not a variable");
            return Err(refusal);
        }
        let id = self.scope.get(name).and_then(|all| all.last().copied()).unwrap_or_else(|| {
            let variable = || Variable {
                name: name.to_owned(),
                is_cell: !self.is_part || PRIMITIVES.contains(&name),
                is_free: true,
                ..Variable::default()
            };
            *self.free.entry(name.to_owned()).or_insert_with(|| self.syntax.declare(variable()))
        });
        let variable = &mut self.syntax.variables[id];
        variable.spans.push(datum.span);
        variable.is_under_binder |= !self.bound.is_empty();
        Ok(id)
    }

    /// A variable where a value is needed.
    fn reference(&mut self, datum: &Datum) -> Read<Form> {
        let id = self.variable(datum)?;
        let Variable { name, is_cell, is_free, .. } = &self.syntax.variables[id];
        if !(self.syntax.has_cells && *is_cell) {
            return Ok(Form::Variable(id));
        }
        let (is_primitive, name) = (*is_free && PRIMITIVES.contains(&&**name), excerpt(name));
        if !is_primitive {
            let kind = if *is_free { "is not bound here, so it can only be" } else { "is" };
            return Err(Diagnostic::at(
                datum.span,
                format!("`{name}` {kind} a cell, but a value is needed here"),
            )
            .with_help(format!("write `(cell-ref {name})`")));
        }
        if self.syntax.notes.is_empty() {
            let note =
                format!("read `{name}` as `(cell-ref {name})`, since the primitives are in cells");
            self.syntax.notes.push(Diagnostic::at(datum.span, note));
        }
        Ok(Form::CellRef(id))
    }

    fn cell(&mut self, datum: &Datum, keyword: &str) -> Read<VariableId> {
        let id = self.variable(datum)?;
        let variable = &mut self.syntax.variables[id];
        variable.is_cell |= variable.is_free;
        let name = excerpt(&variable.name);
        match variable.is_cell {
            true => Ok(id),
            false => Err(Diagnostic::at(
                datum.span,
                format!("`{keyword}` needs a cell, but `{name}` is a value"),
            )
            .with_help(format!("make one with `(let (({name} (make-cell {name}))) …)`"))),
        }
    }
}

/// The names and the values of `((x e) …)`.
pub(super) fn split_bindings<'a>(
    bindings: &'a Datum,
    keyword: &str,
) -> Read<(Vec<&'a Datum>, Vec<&'a Datum>)> {
    let split = |binding: &'a Datum| match binding.items() {
        Some([name, value]) => Ok((name, value)),
        _ => Err(malformed(keyword, binding.span)),
    };
    bindings.items().ok_or_else(|| malformed(keyword, bindings.span))?.iter().map(split).collect()
}
