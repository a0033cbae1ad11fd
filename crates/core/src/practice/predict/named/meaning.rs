//! Give the value of a denotational run. Its proof is asked for by the other kinds of exercise.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::View;
use lockstep_base::outcome::Outcome;
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Phrase, Wanted};

use super::super::{Feedback, Judgement, Question, Row, Task};
use super::{BUDGET, read, too_long, wrong};
use crate::named::{Ending, Mistaken, Strand};
use crate::{Detail, Program, Run};

pub(super) struct Meaning {
    program: Program,
    run: usize,
    inputs: Vec<Phrase>,
    value: Ending,
    rows: Vec<Row>,
    ending: Option<String>,
}

impl Meaning {
    pub fn new(
        program: &Program,
        run: usize,
        inputs: Vec<Phrase>,
        view: View,
    ) -> Result<Self, Diagnostic> {
        let value = Strand::finished(&program.definition, run, &inputs, BUDGET);
        let value =
            value.filter(|value| !matches!(value, Ending::Limit(_))).ok_or_else(too_long)?;
        let formula = crate::proof::formula(&super::super::meaning(program), None, None, view);
        let rows = vec![Row { sign: "", formula, by: None }];
        Ok(Self { program: program.clone(), run, inputs, value, rows, ending: None })
    }

    fn definition(&self) -> &Definition {
        &self.program.definition
    }
}

impl Task for Meaning {
    fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_deref()
    }

    fn question(&self) -> Question {
        Question {
            prompt: "What is its value? Write `⊥` if it has none.",
            draft: "?".into(),
            ..Question::default()
        }
    }

    fn hints(&self) -> [String; 3] {
        let mut run = Run::new(&self.program);
        run.finish();
        let line = run.lines(1, Detail::Book, &[], View::default()).into_iter().next();
        let first = line.map_or("Work from the inside out.".into(), |line| {
            format!("It is equal to `{}`.", line.term)
        });
        [
            "Look at the clause for the program's outermost form.".into(),
            first,
            format!("It is `{}`.", self.solution()),
        ]
    }

    fn solution(&self) -> String {
        match self.value.outcome(self.definition()) {
            Outcome::Diverges(_) => "⊥".into(),
            outcome => outcome.brief().to_owned(),
        }
    }

    fn answer(&mut self, reply: &str) -> Feedback {
        let reply = if ["bottom", "_|_"].contains(&reply) { "⊥" } else { reply };
        let sort = match &self.value {
            Ending::Answer(answer) => self.definition().grammar().sort_of(answer),
            _ => None,
        };
        let written = match read(self.definition(), reply, sort.map_or(Wanted::Any, Wanted::Sort)) {
            Ok(written) => Some(Ending::Answer(written)),
            Err(_) if sort.is_none() || ["⊥", "error"].contains(&reply) => None,
            Err(again) => return again,
        };
        let is_it = |value: &Ending| {
            written.as_ref().is_some_and(|it| it.agrees(value, self.definition()) == Some(true))
        };
        if reply == self.solution() || is_it(&self.value) {
            self.ending = Some(format!("The program means `{}`.", self.solution()));
            return Feedback::new(Judgement::Right, "That is its value.");
        }
        let gives_it = |mistaken: &Mistaken| {
            let variant = mistaken.definition(self.definition());
            variant
                .and_then(|variant| Strand::finished(variant, self.run, &self.inputs, BUDGET))
                .is_some_and(|value| is_it(&value))
        };
        wrong("That is not its value.", Mistaken::explaining(self.definition(), gives_it))
    }
}
