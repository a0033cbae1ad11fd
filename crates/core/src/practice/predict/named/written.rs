//! Write a run's whole derivation, or its whole chain of transitions, for `verify` to mark.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::View;
use lockstep_syntax::Phrase;

use super::super::question::sentence;
use super::super::{Feedback, Judgement, Question, Row, Task};
use super::{BUDGET, row, too_long, wrong};
use crate::named::{blanked, whole};
use crate::practice::{self, Mark, Status, Summary, Verifier};
use crate::{Definition, Outcome, Program, Run, RunKind};

const MAX_LINES: usize = 200;

pub(super) struct Written {
    definition: Definition,
    task: practice::Task,
    is_derivation: bool,
    /// The lines of a right answer.
    key: Vec<String>,
    rows: Vec<Row>,
    marks: Vec<Mark>,
    ending: Option<String>,
}

impl Written {
    pub fn new(
        program: &Program,
        run: usize,
        start: &Phrase,
        view: View,
    ) -> Result<Self, Diagnostic> {
        let definition = program.definition().clone();
        let named = definition.runs().swap_remove(run);
        let is_derivation = named.kind == RunKind::Derivation;
        let start = if is_derivation {
            blanked(program.definition.grammar(), start)
        } else {
            start.clone()
        };
        let mut alone = program.clone();
        (alone.options.runs, alone.options.max_steps) = (vec![named.name.clone()], BUDGET);
        let mut made = Run::new(&alone);
        match &made.finish().outcome {
            Outcome::Error(why) if is_derivation => {
                return Err(Diagnostic::new(format!("there is no derivation to write: {why}")));
            }
            Outcome::Answer(_) | Outcome::Error(_) => {}
            _ => return Err(too_long()),
        }
        if made.steps() > MAX_LINES {
            return Err(too_long());
        }
        let plain = View::default().with_whole(true);
        let key = match made.tree(0, 0).filter(|_| is_derivation) {
            Some(tree) => {
                let line = |(depth, node): (usize, crate::Tree)| {
                    format!(
                        "{}{}   by {}",
                        "  ".repeat(depth),
                        node.judgment(plain),
                        node.rule().unwrap_or("?")
                    )
                };
                tree.walk().map(line).collect()
            }
            None => {
                let later = (made.steps() - made.transitions() + 1..=made.steps())
                    .filter_map(|row| made.configuration(row, plain));
                [whole(&start)]
                    .into_iter()
                    .chain(later.map(|next| format!("-> {}", next.formula)))
                    .collect()
            }
        };
        let task = practice::Task {
            goal: Some(whole(&start)),
            run: (!is_derivation).then_some(named.name),
        };
        let rows = vec![row("", &start, None, view)];
        Ok(Self { definition, task, is_derivation, key, rows, marks: Vec::new(), ending: None })
    }
}

impl Task for Written {
    fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn marks(&self) -> &[Mark] {
        &self.marks
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_deref()
    }

    fn question(&self) -> Question {
        let prompt = match self.is_derivation {
            true => {
                "Write the derivation: a judgment to a line, with its premises indented below it."
            }
            false => "Write every configuration to the end, each after `->` on a line of its own.",
        };
        Question { prompt, draft: format!("{}\n", self.rows[0].formula), ..Question::default() }
    }

    fn hints(&self) -> [String; 3] {
        let right = self.marks.iter().take_while(|mark| mark.status == Status::Follows).count();
        let next = right.max(usize::from(!self.is_derivation)).min(self.key.len() - 1);
        [
            format!("Look at line {}.", next + 1),
            format!("One answer has {} lines.", self.key.len()),
            format!("Its line {} is `{}`.", next + 1, self.key[next].trim()),
        ]
    }

    fn solution(&self) -> String {
        self.key.join("\n")
    }

    fn answer(&mut self, reply: &str) -> Feedback {
        let verifier = match Verifier::with(reply, Some(&self.definition), &self.task) {
            Ok(verifier) => verifier,
            Err(error) => return Feedback::again(sentence(&error.to_string())),
        };
        self.marks = verifier.collect();
        let Summary { status, sentence } = Summary::of(&self.marks);
        match status {
            Status::Follows => {
                self.ending = Some(sentence.clone());
                Feedback::new(Judgement::Right, sentence)
            }
            Status::Wrong => wrong(sentence, None),
            _ => Feedback::again(sentence),
        }
    }
}
