//! Fig 9: assignment elimination, from Scheme to Scheme_cell.

use std::collections::BTreeMap;

use super::KEYWORDS;
use super::syntax::{ExpressionId, Form, Syntax, Variable};

impl Syntax {
    /// AE(∅, e), of the program with its sugar expanded.
    pub fn without_assignments(&self) -> Self {
        let mut target =
            Self { has_cells: true, is_body: false, expressions: Vec::new(), ..self.clone() };
        target.rename_keywords();
        // V is the parameters that no `set!` assigns. A `letrec` variable and a free one stay cells.
        for expression in &self.expressions {
            if let Form::Lambda(parameters, _) = &expression.form {
                parameters
                    .iter()
                    .for_each(|&x| target.variables[x].is_cell = self.variables[x].is_assigned);
            }
        }
        let mut moved: Vec<ExpressionId> = Vec::new();
        for expression in &self.expressions {
            let (span, ae) = (expression.span, |e: &ExpressionId| moved[*e]);
            let form = match &expression.form {
                Form::Variable(x) if target.variables[*x].is_cell => Form::CellRef(*x),
                Form::Lambda(parameters, body) => {
                    let (mut arguments, mut bindings) = (Vec::new(), Vec::new());
                    for &x in parameters {
                        let name = target.variables[x].name.clone();
                        let argument = target.declare(Variable { name, ..Variable::default() });
                        let mut rhs = target.add(Form::Variable(argument), span);
                        if target.variables[x].is_cell {
                            rhs = target.add(Form::MakeCell(rhs), span);
                        }
                        arguments.push(argument);
                        bindings.push((x, rhs));
                    }
                    Form::Lambda(arguments, target.add(Form::Let(bindings, ae(body)), span))
                }
                Form::Sugar(_, expansion) => {
                    moved.push(ae(expansion));
                    continue;
                }
                // The rest keep their shape, though `set!` is now written `cell-set!`.
                other => {
                    let mut form = other.clone();
                    form.parts().into_iter().for_each(|part| *part = ae(part));
                    form
                }
            };
            moved.push(target.add(form, span));
        }
        target
    }

    /// A variable called `let` would hide the `let` that Fig 9 puts around it.
    fn rename_keywords(&mut self) {
        let mut renamed = BTreeMap::new();
        for id in 0..self.variables.len() {
            if let Some((keyword, _)) =
                KEYWORDS.iter().find(|(keyword, _)| *keyword == self.variables[id].name)
            {
                self.variables[id].name =
                    renamed.entry(keyword).or_insert_with(|| self.fresh_name(keyword)).clone();
            }
        }
    }
}
