//! The denotational exercises. The proof goes on from the student's own last line, so any order of steps will do.

use lockstep_base::Invariant;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::{Formula, View};
use lockstep_meta::metalanguage::Term;

use super::question::sentence;
use super::{Ask, Feedback, Judgement, Part, Question, Row, Task, moves};
use crate::input::Program;
use crate::practice::verify::{Assumptions, Chain, Comments, Finding, law_of};
use crate::practice::{Mark, Status, Summary, Verifier, quoted, reading};
use crate::proof::{Derivation, Law, Step, Theorem, formula, reason};

/// How many lines of a proof are written out as its solution.
const MAX_LINES: usize = 2_000;

pub(super) struct Rewriting {
    ask: Ask,
    view: View,
    chain: Chain,
    /// The last line that has been accepted.
    line: Term,
    rows: Vec<Row>,
    marks: Vec<Mark>,
    ending: Option<String>,
}

impl Rewriting {
    pub fn new(program: &Program, ask: Ask, view: View) -> Self {
        let first = super::meaning(program);

        let rows = vec![Row { sign: "", formula: formula(&first, None, None, view), by: None }];
        let chain = Chain::new(&program.definition, &first, &Assumptions::default());
        Self { ask, view, chain, line: first, rows, marks: Vec::new(), ending: None }
    }

    /// A line as text to edit. A hat on a digit is hard to edit, so it goes before the number as `^`.
    fn typed(&self, term: &Term) -> String {
        let text = formula(term, None, None, self.view.with_whole(true)).to_string();
        let hatted = |part: &str| {
            let Some(before) = part.strip_suffix('\u{302}') else { return part.to_owned() };
            match before.trim_end_matches(|c: char| c.is_ascii_digit()) {
                rest if rest.len() == before.len() => part.to_owned(),
                rest => {
                    let (rest, number) =
                        before.split_at(rest.strip_suffix('-').unwrap_or(rest).len());
                    format!("{rest}^{number}")
                }
            }
        };
        text.split_inclusive('\u{302}').map(hatted).collect()
    }

    fn after(&self, line: &Term) -> Option<(Step, Term)> {
        let step = moves::usual(self.chain.laws(), line)?;
        let next = line.replace(&step.path, step.after.clone())?;
        Some((step, next))
    }

    /// Which of the parts on offer the usual step rewrites, counting from 1.
    fn number_of_part(&self, step: &Step) -> usize {
        let parts = moves::parts(self.chain.laws(), &self.line);
        1 + parts.iter().position(|path| *path == step.path).since("the usual step is on offer")
    }

    fn accept(&mut self, line: Term, by: Formula) -> Feedback {
        let message = format!("It follows ({by}).");
        self.rows.push(Row {
            sign: "=",
            formula: formula(&line, None, None, self.view),
            by: Some(by),
        });
        self.arrive(line);
        Feedback::new(Judgement::Right, message)
    }

    fn arrive(&mut self, line: Term) {
        if self.after(&line).is_none() {
            self.ending = Some(match self.chain.is_answer(&line) {
                true => format!("The program means {}.", quoted(&line)),
                false => "The term has grown too large to go on.".into(),
            });
        }
        self.line = line;
    }

    fn pick(&mut self, reply: &str) -> Feedback {
        let laws = self.chain.laws();
        let (number, cited) = reply.split_once(' ').unwrap_or((reply, ""));
        let parts = moves::parts(laws, &self.line);
        let path = number.parse().ok().and_then(|n: usize| parts.get(n.checked_sub(1)?));
        let Some((path, part)) = path.and_then(|path| Some((path, self.line.at(path)?))) else {
            return Feedback::again("Pick a part, and then a law.");
        };
        if cited.trim().is_empty() {
            return Feedback::again("Pick a law as well.");
        }
        let is_cited = |name: String| plain(&name) == plain(cited);
        let mut steps = moves::steps(laws, part);
        // `9 / 0` in a branch that will not be taken is not yet for rewriting, though it is ⊥.
        let is_usual = || moves::usual(laws, &self.line).is_some_and(|step| step.path == *path);
        steps.retain(|step| step.law != Law::Bottom || part.as_primitive().is_none() || is_usual());
        let Some(step) = steps.iter().find(|step| is_cited(moves::name(&step.law))) else {
            let (part, law_of_part) = (quoted(part), law_of(part).map(|law| moves::name(&law)));
            return match (steps.is_empty(), law_of_part.is_some_and(is_cited)) {
                (true, true) => Feedback::again(format!(
                    "That is the law for {part}, but it has to wait until a part within is simplified."
                )),
                (true, false) => Feedback::wrong(
                    format!("That law does not rewrite {part}, and a part within it comes first."),
                    None,
                ),
                (false, _) => {
                    Feedback::wrong(format!("{part} can be rewritten, but not by that law."), None)
                }
            };
        };
        let mut chain = Derivation::new(self.line.clone());
        match chain
            .push(step.clone().under(path))
            .filter(|()| Theorem::by_rewriting(laws, chain.clone()).is_ok())
        {
            Some(()) => self.accept(chain.end, reason(step)),
            None => Feedback::again("The checker could not replay that step. Try another."),
        }
    }

    fn next_line(&mut self, reply: &str) -> Feedback {
        let text = reply.trim_start_matches('=');
        let line = match reading::term(&self.chain.definition, text, Span::new(0..text.len())) {
            Ok(line) => line,
            Err(error) => return Feedback::again(sentence(&error.to_string())),
        };
        if let Err(error) = reading::check_names(&self.chain.definition, &self.line, &line) {
            return Feedback::again(sentence(&error.to_string()));
        }
        let finding = self.chain.admit(&line).map_or_else(
            |finding| finding,
            |typing| {
                let quick = self.chain.in_order(&self.line, &line);
                quick.unwrap_or_else(|| self.chain.judge(&self.line, &line, &typing, None))
            },
        );
        let Finding { status, reason, misconception, goes_back, .. } = finding;
        match status {
            _ if line == self.line => {
                Feedback::again("That is the last line again: edit it into the next.")
            }
            Status::Follows if goes_back => {
                Feedback::again("That is true, but it goes backwards: simplify some part.")
            }
            Status::Follows => self.accept(line, reason),
            Status::Leap => Feedback::again(sentence(&reason.with_backticks())),
            _ => Feedback::wrong(sentence(&reason.with_backticks()), misconception),
        }
    }

    fn whole_proof(&mut self, reply: &str) -> Feedback {
        let mut verifier =
            match Verifier::read(reply, Some(&self.chain.definition), Comments::AreIgnored) {
                Ok(verifier) => verifier,
                Err(error) => return Feedback::again(sentence(&error.to_string())),
            };
        let (mut marks, mut reached, mut unbroken) = (Vec::new(), None, true);
        while let Some(mark) = verifier.next() {
            let term = verifier.last_term();
            unbroken &= mark.status == Status::Follows
                && (!mark.is_first || marks.is_empty() && term == Some(&self.chain.first));
            reached = term.filter(|_| unbroken).cloned().or(reached);
            marks.push(mark);
        }
        let summary = Summary::of(&marks);
        self.marks = marks;
        let Some(reached) = reached else {
            self.line = self.chain.first.clone();
            return Feedback::again(format!("Start from {}.", quoted(&self.chain.first)));
        };
        match unbroken {
            true => self.arrive(reached),
            false => self.line = reached,
        }
        match summary.status {
            _ if self.ending.is_some() => Feedback::new(Judgement::Right, summary.sentence),
            Status::Follows if unbroken => {
                Feedback::again("Every line so far follows. Go on to the answer.")
            }
            Status::Follows => Feedback::again("Write the proof as one chain of equalities."),
            Status::Leap => Feedback::again(summary.sentence),
            _ => Feedback::wrong(
                summary.sentence,
                self.marks.iter().find_map(|mark| mark.misconception),
            ),
        }
    }
}

/// A law's name as it may be typed: `definition of 𝒬`, `Q` and `q` are the same.
fn plain(name: &str) -> String {
    let name = name.trim().trim_start_matches("definition of ").trim_start_matches("lemma ");
    match name.trim_matches(['[', ']']) {
        "o" => "∘".into(),
        "beta" => "β".into(),
        name => lockstep_meta::metalanguage::script(name),
    }
}

impl Task for Rewriting {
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
        let laws = self.chain.laws();
        let part = |path: Vec<u32>| {
            let alone = formula(self.line.at(&path)?, None, None, self.view);
            let within = formula(&self.line, None, Some(path), self.view);
            Some(Part { alone, within })
        };
        match self.ask {
            Ask::Laws => Question {
                prompt: "Which part can be rewritten, and by which law?",
                parts: moves::parts(laws, &self.line).into_iter().filter_map(part).collect(),
                choices: moves::names(laws),
                ..Question::default()
            },
            Ask::Proof => Question {
                prompt: "Prove what the program means. Start each further line with =.",
                draft: format!("  {}\n= ", self.typed(&self.chain.first)),
                ..Question::default()
            },
            _ => Question {
                prompt: "What is the next line? Any simplification will do, if it is no leap.",
                draft: self.typed(&self.line),
                ..Question::default()
            },
        }
    }

    fn hints(&self) -> [String; 3] {
        let Some((step, next)) = self.after(&self.line) else {
            return [(); 3].map(|()| "The answer is reached: delete the lines after it.".into());
        };
        let law = moves::name(&step.law);
        let answer = match self.ask {
            Ask::Laws => format!("Pick part {}, and {law}.", self.number_of_part(&step)),
            _ => format!("The next line is `{}`.", self.typed(&next)),
        };
        let place = match self.ask {
            Ask::Proof => format!("After {}, look at", quoted(&self.line)),
            _ => "Look at".into(),
        };
        [format!("{place} {}.", quoted(&step.before)), format!("The law is: {law}."), answer]
    }

    fn solution(&self) -> String {
        let Some((step, next)) = self.after(&self.line).filter(|_| self.ask != Ask::Proof) else {
            let after = |line: &Term| Some(self.after(line)?.1);
            let lines = std::iter::successors(Some(self.chain.first.clone()), after);
            let lines: Vec<String> = lines.take(MAX_LINES).map(|line| self.typed(&line)).collect();
            return lines.join("\n= ");
        };
        if self.ask != Ask::Laws {
            return self.typed(&next);
        }
        format!("{} {}", self.number_of_part(&step), moves::name(&step.law))
    }

    fn answer(&mut self, reply: &str) -> Feedback {
        match self.ask {
            Ask::Laws => self.pick(reply.trim()),
            Ask::Proof => self.whole_proof(reply),
            _ => self.next_line(reply.trim()),
        }
    }
}
