//! Bodies, definitions and the derived forms. They expand to resolved syntax, so no name is captured.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::sexpr::reader::Datum;

use super::reader::{Read, Reader, Task, split_bindings};
use super::syntax::{ExpressionId, Form, Variable, VariableId};
use super::words::malformed;
use crate::clauses;

/// A body's forms, each with whether it is a definition.
type Forms<'a> = Vec<(&'a Datum, bool)>;
type Bindings = Vec<(VariableId, ExpressionId)>;

/// What a clause of `cond` gives when its test holds.
enum Consequent {
    Test,
    Body(ExpressionId),
    Receiver(ExpressionId),
}

impl<'a> Reader<'a> {
    pub fn sugar(
        &mut self,
        keyword: &'static str,
        operands: &'a [Datum],
        span: Span,
    ) -> Read<Form> {
        let (clause, expansion) = match (keyword, operands) {
            ("let", [name, bindings, body @ ..]) if name.word().is_some() => {
                (&clauses::NAMED_LET, self.named_let(name, bindings, body, span)?)
            }
            ("let", [bindings, body @ ..]) => {
                let (outer, (names, values)) =
                    (self.bound.len(), split_bindings(bindings, keyword)?);
                let bindings = self.let_bindings(&names, &values)?;
                let body = self.scoped_body(body, span, outer)?;
                if self.syntax.has_cells {
                    return Ok(Form::Let(bindings, body));
                }
                (&clauses::LET, self.let_form(bindings, body, span))
            }
            ("let*", [bindings, body @ ..]) => {
                (&clauses::LET_STAR, self.let_star(bindings, body, span)?)
            }
            ("cond", _) => (&clauses::COND, self.cond(operands, span)?),
            ("do", [bindings, exit, commands @ ..]) => {
                (&clauses::DO, self.do_loop(bindings, exit, commands, span)?)
            }
            ("and" | "or", _) => self.connective(keyword == "and", operands, span),
            ("when", [test, body @ ..]) => {
                let form = Form::If(self.expression(test), self.body(body, span, false)?, None);
                (&clauses::WHEN, self.syntax.add(form, span))
            }
            ("unless", [test, body @ ..]) => {
                let form = Form::If(
                    self.expression(test),
                    self.void(span),
                    Some(self.body(body, span, false)?),
                );
                (&clauses::UNLESS, self.syntax.add(form, span))
            }
            ("define", _) => {
                return Err(Diagnostic::at(
                    span,
                    "a definition cannot stand where a value is needed",
                )
                .with_help("move it to the top level, or into a body"));
            }
            _ => return Err(malformed(keyword, span)),
        };
        Ok(Form::Sugar(clause, expansion))
    }

    /// Definitions and expressions in any order. Only a program may end in a definition.
    pub fn body(&mut self, data: &'a [Datum], span: Span, is_program: bool) -> Read {
        let (forms, names) = self.definitions(data)?;
        let (Some((first, _)), Some(&(last, ends_in_definition))) = (forms.first(), forms.last())
        else {
            return Err(Diagnostic::at(span, "this form has no body"));
        };
        if ends_in_definition && !is_program {
            return Err(Diagnostic::at(last.span, "a body cannot end in a definition")
                .with_help("add the expression that gives its value"));
        }
        let (outer, span) = (
            self.bound.len(),
            data.first().unwrap_or(first).span.to(data.last().unwrap_or(last).span),
        );
        let mut variables = self.bind(&names, &|_| true)?.into_iter();
        let (mut bindings, mut statements) = (Vec::new(), Vec::new());
        for (form, is_definition) in forms {
            if is_definition {
                // The expressions before a definition run as part of it.
                statements.push(self.defined_value(form)?);
                let value = self.sequence(std::mem::take(&mut statements), span);
                bindings.extend(variables.next().map(|variable| (variable, value)));
            } else {
                statements.push(self.expression(form));
            }
        }
        self.unbind(outer);
        let result = self.sequence(statements, span);
        if bindings.is_empty() {
            return Ok(result);
        }
        let letrec = self.syntax.add(Form::Letrec(bindings, result), span);
        Ok(self.typed(Form::Sugar(&clauses::DEFINE, letrec), span))
    }

    /// A body's forms, and the names that they define.
    fn definitions(&self, data: &'a [Datum]) -> Read<(Forms<'a>, Vec<&'a Datum>)> {
        let defines = |datum: &Datum| self.keyword(datum.head()) == Some("define");
        let (mut pending, mut forms, mut names): (Vec<&Datum>, _, _) =
            (data.iter().rev().collect(), Vec::new(), Vec::new());
        while let Some(datum) = pending.pop() {
            let items = datum.items().unwrap_or_default();
            if self.keyword(datum.head()) == Some("begin") && items.iter().any(defines) {
                pending.extend(items[1..].iter().rev());
                continue;
            }
            if defines(datum) {
                let name = items
                    .get(1)
                    .and_then(|header| header.items().map_or(Some(header), <[Datum]>::first));
                names.push(name.ok_or_else(|| malformed("define", datum.span))?);
            }
            forms.push((datum, defines(datum)));
        }
        Ok((forms, names))
    }

    fn defined_value(&mut self, definition: &'a Datum) -> Read {
        match definition.items().unwrap_or_default() {
            [_, header, ..] if header.items().is_some() => {
                Ok(self.plan(definition, Task::Procedure))
            }
            [_, _, value] => Ok(self.expression(value)),
            _ => Err(malformed("define", definition.span)),
        }
    }

    pub fn procedure(&mut self, definition: &'a Datum) -> Read<Form> {
        let Some([_, header, body @ ..]) = definition.items() else {
            return Err(malformed("define", definition.span));
        };
        self.lambda(header.items().into_iter().flatten().skip(1).collect(), body, definition.span)
    }

    fn sequence(&mut self, statements: Vec<ExpressionId>, span: Span) -> ExpressionId {
        match statements[..] {
            [] => self.void(span),
            [only] => only,
            [first, .., last] => {
                let span =
                    self.syntax.expressions[first].span.to(self.syntax.expressions[last].span);
                self.syntax.add(Form::Begin(statements), span)
            }
        }
    }

    fn void(&mut self, span: Span) -> ExpressionId {
        let [test, then] = [(); 2].map(|()| self.syntax.add(Form::Boolean(false), span));
        self.syntax.add(Form::If(test, then, None), span)
    }

    /// Reads the values, and then brings the names into scope.
    fn let_bindings(&mut self, names: &[&Datum], values: &[&'a Datum]) -> Read<Bindings> {
        let (mut read, mut cells) = (Vec::new(), Vec::new());
        for value in values {
            let (expression, is_cell) = self.right_hand_side(value)?;
            read.push(expression);
            cells.push(is_cell);
        }
        Ok(self.bind(names, &|i| cells[i])?.into_iter().zip(read).collect())
    }

    /// Fig 7's rhs, or any expression, and whether it gives a cell.
    fn right_hand_side(&mut self, datum: &'a Datum) -> Read<(ExpressionId, bool)> {
        let (form, is_cell) = match datum.items() {
            _ if !self.syntax.has_cells => return Ok((self.expression(datum), false)),
            Some([_, contents]) if self.keyword(datum.head()) == Some("make-cell") => {
                (Form::MakeCell(self.expression(contents)), true)
            }
            None if datum.word().is_some_and(|word| !word.starts_with('#')) => {
                let id = self.variable(datum)?;
                (Form::Variable(id), self.syntax.variables[id].is_cell)
            }
            _ => return Ok((self.expression(datum), false)),
        };
        Ok((self.typed(form, datum.span), is_cell))
    }

    fn let_form(&mut self, bindings: Bindings, body: ExpressionId, span: Span) -> ExpressionId {
        if self.syntax.has_cells {
            return self.syntax.add(Form::Let(bindings, body), span);
        }
        let (variables, mut operands): (_, Vec<_>) = bindings.into_iter().unzip();
        operands.insert(0, self.syntax.add(Form::Lambda(variables, body), span));
        self.syntax.add(Form::Application(operands), span)
    }

    fn let_star(&mut self, bindings: &'a Datum, body: &'a [Datum], span: Span) -> Read {
        let (outer, (names, values)) = (self.bound.len(), split_bindings(bindings, "let*")?);
        let mut bindings = Vec::new();
        for (name, value) in names.into_iter().zip(values) {
            bindings.push(self.let_bindings(&[name], &[value])?);
        }
        let body = self.scoped_body(body, span, outer)?;
        Ok(bindings
            .into_iter()
            .rev()
            .fold(body, |body, binding| self.let_form(binding, body, span)))
    }

    fn named_let(
        &mut self,
        name: &Datum,
        bindings: &'a Datum,
        body: &'a [Datum],
        span: Span,
    ) -> Read {
        let (outer, (names, values)) = (self.bound.len(), split_bindings(bindings, "let")?);
        let operands = values.into_iter().map(|value| self.expression(value)).collect();
        let procedure = self.bind(&[name], &|_| true)?[0];
        let lambda = self.lambda(names, body, span)?;
        self.unbind(outer);
        Ok(self.started(procedure, name.span, lambda, operands, span))
    }

    /// `((letrec ((f lambda)) f) operands …)`
    fn started(
        &mut self,
        f: VariableId,
        name: Span,
        lambda: Form,
        mut operands: Vec<ExpressionId>,
        span: Span,
    ) -> ExpressionId {
        let (lambda, result) = (self.syntax.add(lambda, span), self.contents(f, name));
        operands.insert(0, self.syntax.add(Form::Letrec(vec![(f, lambda)], result), span));
        self.syntax.add(Form::Application(operands), span)
    }

    /// The value of a variable that `letrec` binds.
    fn contents(&mut self, x: VariableId, span: Span) -> ExpressionId {
        self.syntax
            .add(if self.syntax.has_cells { Form::CellRef(x) } else { Form::Variable(x) }, span)
    }

    fn do_loop(
        &mut self,
        bindings: &'a Datum,
        exit: &'a Datum,
        commands: &'a [Datum],
        span: Span,
    ) -> Read {
        let (Some(bindings), Some([test, results @ ..])) = (bindings.items(), exit.items()) else {
            return Err(malformed("do", span));
        };
        let (mut names, mut starts, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for binding in bindings {
            let (name, start, step) = match binding.items() {
                Some([name, start]) => (name, start, name),
                Some([name, start, step]) => (name, start, step),
                _ => return Err(malformed("do", binding.span)),
            };
            names.push(name);
            starts.push(self.expression(start));
            steps.push(step);
        }
        let (outer, f) = (self.bound.len(), self.temporary("loop", true));
        let parameters = self.bind(&names, &|_| false)?;
        let mut call = vec![self.contents(f, span)];
        call.extend(steps.into_iter().map(|step| self.expression(step)));
        let (test, results) = (self.expression(test), self.expressions(results));
        let mut turn = self.expressions(commands);
        self.unbind(outer);
        turn.push(self.syntax.add(Form::Application(call), span));
        let choice = Form::If(test, self.sequence(results, span), Some(self.sequence(turn, span)));
        let lambda = Form::Lambda(parameters, self.syntax.add(choice, span));
        Ok(self.started(f, span, lambda, starts, span))
    }

    /// A variable for an expansion. The program cannot name it.
    fn temporary(&mut self, stem: &'static str, is_cell: bool) -> VariableId {
        let name =
            self.temporaries.entry(stem).or_insert_with(|| self.syntax.fresh_name(stem)).clone();
        self.syntax.declare(Variable { name, is_cell, ..Variable::default() })
    }

    fn cond(&mut self, clauses: &'a [Datum], span: Span) -> Read {
        let (mut branches, mut otherwise) = (Vec::new(), None);
        for clause in clauses {
            match clause.items() {
                _ if otherwise.is_some() => {
                    return Err(Diagnostic::at(clause.span, "no clause can follow `else`"));
                }
                Some([_, body @ ..]) if self.keyword(clause.head()) == Some("else") => {
                    otherwise = Some(self.body(body, clause.span, false)?);
                }
                Some([test]) => {
                    branches.push((self.expression(test), Consequent::Test, clause.span))
                }
                Some([test, arrow, receiver]) if self.keyword(arrow.word()) == Some("=>") => {
                    branches.push((
                        self.expression(test),
                        Consequent::Receiver(self.expression(receiver)),
                        clause.span,
                    ));
                }
                Some([test, body @ ..]) => {
                    let test = self.expression(test);
                    branches.push((
                        test,
                        Consequent::Body(self.body(body, clause.span, false)?),
                        clause.span,
                    ));
                }
                _ => return Err(malformed("cond", clause.span)),
            }
        }
        for (test, then, span) in branches.into_iter().rev() {
            otherwise = Some(match then {
                Consequent::Body(body) => self.syntax.add(Form::If(test, body, otherwise), span),
                Consequent::Test => self.either(test, None, otherwise, span),
                Consequent::Receiver(receiver) => {
                    let expansion = self.either(test, Some(receiver), otherwise, span);
                    self.syntax.add(Form::Sugar(&clauses::ARROW, expansion), span)
                }
            });
        }
        Ok(otherwise.unwrap_or_else(|| self.void(span)))
    }

    fn connective(
        &mut self,
        is_and: bool,
        operands: &'a [Datum],
        span: Span,
    ) -> (&'static clauses::Clause, ExpressionId) {
        let mut operands = self.expressions(operands);
        let mut rest =
            operands.pop().unwrap_or_else(|| self.syntax.add(Form::Boolean(is_and), span));
        for first in operands.into_iter().rev() {
            rest = if is_and {
                let no = self.syntax.add(Form::Boolean(false), span);
                self.syntax.add(Form::If(first, rest, Some(no)), span)
            } else {
                self.either(first, None, Some(rest), span)
            };
        }
        (if is_and { &clauses::AND } else { &clauses::OR }, rest)
    }

    /// `((lambda (t) (if t t rest)) first)`, with `(receiver t)` for the second `t` if there is a receiver.
    fn either(
        &mut self,
        first: ExpressionId,
        receiver: Option<ExpressionId>,
        rest: Option<ExpressionId>,
        span: Span,
    ) -> ExpressionId {
        let t = self.temporary("t", !self.syntax.has_cells);
        let place = self.syntax.expressions[first].span;
        let [test, then] = [(); 2].map(|()| self.syntax.add(Form::Variable(t), place));
        let then = receiver.map_or(then, |receiver| {
            self.syntax.add(Form::Application(vec![receiver, then]), span)
        });
        let choice = self.syntax.add(Form::If(test, then, rest), span);
        let lambda = self.syntax.add(Form::Lambda(vec![t], choice), span);
        self.syntax.add(Form::Application(vec![lambda, first]), span)
    }
}
