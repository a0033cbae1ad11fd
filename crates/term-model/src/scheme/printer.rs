//! Writes syntax out as Scheme again.

use lockstep_base::notation::{Formula, Style, Tag};

use super::syntax::{ExpressionId, Form, Syntax, VariableId};
use crate::phrases::one_line;

enum Job {
    Expression(ExpressionId),
    Variable(VariableId),
    Word(&'static str),
    Group(u8),
    End,
    Line,
    Fill,
}

impl Syntax {
    /// The whole program, with each variable that some `set!` assigns tagged as a result.
    pub fn formula(&self) -> Formula {
        self.written(self.expressions.len() - 1, None)
    }

    /// An expression on one short line, as it was typed wherever it was.
    pub(super) fn brief(&self, id: ExpressionId) -> String {
        let expression = &self.expressions[id];
        match expression.as_typed {
            true => one_line(&self.text[expression.span.range()]),
            false => one_line(&self.written(id, Some(50)).to_string()),
        }
    }

    /// With `most`, it stops after that many pieces, and keeps the sugar of the parts.
    fn written(&self, whole: ExpressionId, most: Option<usize>) -> Formula {
        let (mut formula, mut jobs, mut pieces) =
            (Formula::default(), vec![Job::Expression(whole)], 0);
        while let Some(job) = jobs.pop().filter(|_| most.is_none_or(|most| pieces < most)) {
            pieces +=
                usize::from(matches!(job, Job::Word(_) | Job::Variable(_) | Job::Line | Job::Fill));
            match job {
                Job::Expression(id) => match &self.expressions[id].form {
                    _ if most.is_some() && self.expressions[id].as_typed => {
                        formula.put(Style::Code, self.brief(id))
                    }
                    Form::Integer(n) => formula.put(Style::Code, n.to_string()),
                    form => {
                        jobs.extend(self.parts(form, most.unwrap_or(usize::MAX)).into_iter().rev());
                        continue;
                    }
                },
                Job::Variable(id) if self.variables[id].is_assigned => formula
                    .open(Tag::Result)
                    .put(Style::Code, self.variables[id].name.clone())
                    .close(),
                Job::Variable(id) => formula.put(Style::Code, self.variables[id].name.clone()),
                Job::Word(word) => formula.put(Style::Code, word),
                Job::Group(indent) => formula.group(indent),
                Job::End => formula.end(),
                Job::Line => formula.line(),
                Job::Fill => formula.fill(Style::Code),
            };
        }
        formula
    }

    fn parts(&self, form: &Form, most: usize) -> Vec<Job> {
        use Job::{End, Expression, Fill, Group, Line, Variable, Word};
        let lines = |all: &[ExpressionId]| {
            all.iter().take(most).flat_map(|e| [Line, Expression(*e)]).collect()
        };
        let (keyword, inside): (_, Vec<Job>) = match form {
            Form::Integer(_) => return Vec::new(),
            Form::Boolean(truth) => return vec![Word(if *truth { "#t" } else { "#f" })],
            Form::Variable(x) => return vec![Variable(*x)],
            Form::Sugar(_, expansion) => return vec![Expression(*expansion)],
            Form::Application(parts) => (
                "(",
                std::iter::once(Expression(parts[0])).chain::<Vec<_>>(lines(&parts[1..])).collect(),
            ),
            Form::Lambda(parameters, body) => {
                let names = parameters.iter().take(most).flat_map(|x| [Fill, Variable(*x)]).skip(1);
                ("(lambda (", names.chain([Word(")"), Line, Expression(*body)]).collect())
            }
            Form::Letrec(bindings, body) | Form::Let(bindings, body) => {
                let binding = |(x, e): &(VariableId, ExpressionId)| {
                    [Line, Group(2), Word("("), Variable(*x), Line, Expression(*e), Word(")"), End]
                };
                let all = bindings.iter().take(most).flat_map(binding).skip(1);
                let keyword = if matches!(form, Form::Let(..)) { "(let (" } else { "(letrec (" };
                (
                    keyword,
                    std::iter::once(Group(2))
                        .chain(all)
                        .chain([Word(")"), End, Line, Expression(*body)])
                        .collect(),
                )
            }
            Form::Set(x, e) => (
                if self.has_cells { "(cell-set! " } else { "(set! " },
                vec![Variable(*x), Line, Expression(*e)],
            ),
            Form::If(test, then, otherwise) => {
                let otherwise = otherwise.iter().flat_map(|e| [Line, Expression(*e)]);
                (
                    "(if ",
                    [Expression(*test), Line, Expression(*then)]
                        .into_iter()
                        .chain(otherwise)
                        .collect(),
                )
            }
            Form::Begin(statements) => ("(begin", lines(statements)),
            Form::MakeCell(e) => ("(make-cell ", vec![Expression(*e)]),
            Form::CellRef(x) => ("(cell-ref ", vec![Variable(*x)]),
        };
        [Group(2), Word(keyword)].into_iter().chain(inside).chain([Word(")"), End]).collect()
    }
}
