//! The engine for a definition with an SOS: the trace, the evaluator, and the proof that ties them row by row.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::{Tag, View};
use lockstep_base::outcome::{Outcome, Verdict};
use lockstep_base::row::{Component, Configuration, Detail, Entry, Explanation, Line, LineId};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_meta::observation::Observation;
use lockstep_rules::{End, Halt, Machine, Trace};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bracket, Form, Phrase, Sequence};

use super::answer::{self, Answer};
use super::proofs::{Proofs, RowSource};
use super::row_proof::RowProof;
use super::{Engine, Options, Semantics};
use crate::operational::{self, Case};
use crate::proof::Grouping;

pub(super) struct Paired {
    pub definition: Definition,
    pub program: Phrase,
    pub trace: Trace,
    semantics: Semantics,
    max_steps: u64,
    /// The size of the program and its arguments.
    size: u64,
    start: Term,
    answer: Answer,
    verdict: Option<Verdict>,
    proofs: Proofs,
}

impl Paired {
    pub fn new(
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        machine: Box<dyn Machine>,
        options: &Options,
    ) -> Self {
        let start = answer::meaning(definition, program, arguments);
        let facts = operational::cases(definition, program, arguments)
            .into_iter()
            .take(options.case.saturating_add(1))
            .next_back();
        let in_case = facts.clone().and_then(|facts| {
            operational::start_in(definition, program, arguments, Some(Case::new(facts)))
        });
        let machine = in_case.unwrap_or(machine);
        let mut proofs = Proofs::new(definition).assuming(facts);
        proofs.group(Some(if machine.rewrites_in_place() {
            Grouping::ByRedex
        } else {
            Grouping::ByClause
        }));
        Self {
            definition: definition.clone(),
            program: program.clone(),
            trace: Trace::new(machine, options.max_steps),
            semantics: options.semantics,
            max_steps: options.max_steps,
            size: program.size() + arguments.size(),
            answer: Answer::new(definition, &start),
            start,
            verdict: None,
            proofs,
        }
    }

    /// How the configuration sequence came out, once it has.
    fn observed(&self) -> Option<Observation> {
        Some(match self.trace.end()? {
            End::Halted(Halt::Final) => {
                Observation::of_answer(&self.definition, &self.trace.last().answer()?)
            }
            End::Halted(Halt::Stuck) => Observation::Error,
            End::Halted(Halt::Budget(budget)) => Observation::Unfinished(*budget),
            End::Repeats(_) => Observation::Bottom(None),
        })
    }

    fn operational(&self) -> Option<Outcome> {
        Some(match self.trace.end()? {
            End::Halted(Halt::Stuck) => Outcome::Error(self.trace.last().sentence()),
            End::Repeats(earlier) => Outcome::Diverges(self.repetition(*earlier)),
            End::Halted(_) => self.observed()?.outcome(&self.definition),
        })
    }

    fn compared_with(&self, meaning: Option<Observation>) -> Verdict {
        let both = self.observed().zip(meaning.as_ref());
        let agree = both.and_then(|(run, meaning)| run.agrees(meaning, &self.definition));
        let operational = self.operational();
        let denotational = meaning.map(|meaning| meaning.outcome(&self.definition));
        let outcome = operational.as_ref().or(denotational.as_ref());
        let outcome = outcome.cloned().unwrap_or(Outcome::Limit(Budget::Evaluation));
        Verdict::new(outcome, operational, denotational, agree)
    }

    fn repetition(&self, earlier: usize) -> String {
        format!(
            "configuration {} is configuration {earlier} again, so the run goes on for ever and means ⊥",
            self.trace.steps()
        )
    }

    fn fuel(&self) -> u64 {
        let (steps, each) = match self.trace.end() {
            None => (self.max_steps, Limits::EVALUATION_PER_UNSEEN_STEP),
            Some(End::Halted(Halt::Final | Halt::Stuck)) => {
                (self.trace.steps() as u64, Limits::EVALUATION_PER_STEP)
            }
            Some(_) => (self.trace.steps() as u64, Limits::EVALUATION_PER_ENDLESS_STEP),
        };
        (steps.saturating_mul(each))
            .saturating_add(4 * self.trace.work() + (self.size + 20) * 1_000)
    }

    fn denotational(&mut self, work: u64) -> Option<Observation> {
        let (fuel, laws) = (self.fuel(), self.proofs.facts().map(|_| self.proofs.laws()));
        match laws {
            Some(laws) => self.answer.simplify(laws, work, fuel),
            None => self.answer.advance(work, fuel),
        }
    }

    /// A row of the soundness argument: from the meaning of the configuration before to that of its own.
    fn argue(&self, row: usize) -> Option<RowProof> {
        let meaning =
            |row| self.definition.configuration_meaning(&self.trace.at(row).configuration());
        let from = row.checked_sub(1).map_or(Some(self.start.clone()), meaning)?;
        if row <= self.trace.steps() {
            let lemma = self
                .trace
                .rule(row)
                .map_or("lemma 1".into(), |rule| format!("lemma 2, for [{rule}]"));
            return Some(self.proofs.titled(self.proofs.between(&from, &meaning(row)?, 0), &lemma));
        }
        let title = match self.trace.end().filter(|_| row == self.trace.steps() + 1)? {
            End::Halted(Halt::Final) => "the configuration is final",
            End::Halted(Halt::Stuck) => "lemma 3",
            _ => return None,
        };
        let proof =
            self.proofs.conclusion_against(&from, self.trace.last().answer(), &self.observed()?);
        Some(self.proofs.titled(proof, title))
    }

    /// The term that a row's lines must arrive at.
    fn anchor(&self, row: usize) -> Option<Term> {
        self.proofs.anchor(row, || self.trace.at(row))
    }

    fn prove(&self, row: usize) -> Option<RowProof> {
        let steps = self.trace.steps();
        let from = row
            .checked_sub(1)
            .and_then(|earlier| self.anchor(earlier))
            .unwrap_or_else(|| self.start.clone());
        let ended = matches!(self.trace.end(), Some(End::Halted(Halt::Final | Halt::Stuck)));
        if row > steps {
            let outcome = self.observed().filter(|_| row == steps + 1 && ended)?;
            return Some(self.proofs.conclusion_against(
                &from,
                self.trace.last().answer(),
                &outcome,
            ));
        }
        let patience = 60 + 8 * self.trace.at(row.saturating_sub(1)).configuration().depth();
        Some(match self.anchor(row) {
            Some(to) => self.proofs.between(&from, &to, patience),
            None => RowProof::empty(from),
        })
    }

    /// With the wrong number of arguments, the proof reaches the error answer without passing through 𝒞ℱ.
    fn short_proof(&self) -> Option<RowProof> {
        let stuck_at_once =
            self.trace.steps() == 0 && self.trace.end() == Some(&End::Halted(Halt::Stuck));
        let first = stuck_at_once.then(|| self.prove(0))??;
        first.turns_back().then(|| self.proofs.conclusion(&self.start))
    }
}

impl Engine for Paired {
    fn advance(&mut self, work: u64) -> bool {
        if self.verdict.is_some() {
            return true;
        }
        if self.semantics != Semantics::Denotational && self.trace.end().is_none() {
            self.trace.advance(work);
            // A short run gets its verdict in one slice.
            if self.trace.end().is_none() || self.trace.steps() as u64 > work / 16 {
                return false;
            }
        }
        let denotational = match self.semantics {
            Semantics::Operational => None,
            _ => match self.denotational(work) {
                None => return false,
                outcome => outcome,
            },
        };
        self.verdict = Some(self.compared_with(denotational));
        true
    }

    fn go_on(&mut self, more_steps: u64) {
        self.max_steps = self.max_steps.saturating_add(more_steps);
        self.trace.go_on(more_steps);
        self.proofs.forget();
        self.verdict = None;
    }

    fn steps(&self) -> usize {
        self.trace.steps()
    }

    fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    fn ending(&self) -> Option<String> {
        Some(match self.trace.end()? {
            End::Halted(Halt::Final) => format!("final: {}", self.trace.last().sentence()),
            End::Halted(Halt::Stuck) => format!("stuck: {}", self.trace.last().sentence()),
            End::Halted(Halt::Budget(budget)) => format!("stopped: {budget}"),
            End::Repeats(earlier) => format!("diverges: {}", self.repetition(*earlier)),
        })
    }

    fn configuration(&self, row: usize, view: View) -> Option<Configuration> {
        let machine = (row <= self.steps()).then(|| self.trace.at(row))?;
        let marks = [(Tag::Result, machine.result()), (Tag::Redex, machine.redex())];
        let marks = marks.into_iter().flat_map(|(tag, marked)| {
            marked.regions.into_iter().map(move |region| (tag.clone(), region))
        });
        let formula =
            Printer::marked(view, marks.collect(), |p| p.phrase(&machine.configuration()));
        Some(Configuration::new(self.trace.rule(row).map(|name| name.to_string()), formula))
    }

    fn components(&self, row: usize) -> Vec<(&'static str, Component)> {
        let configuration = self.trace.at(row).configuration();
        let text = |phrase: &Phrase| Component::Text(phrase.to_string());
        let parts: Vec<&Phrase> = match configuration.form() {
            Form::List(Bracket::Angle, parts) => parts.iter().collect(),
            _ => vec![&configuration],
        };
        match (&parts[..], parts.first().map(|first| first.form())) {
            ([commands, stack, ..], Some(Form::List(Bracket::None, _)))
                if let Some(values) = stack.items() =>
            {
                vec![
                    ("commands", text(commands)),
                    ("stack", Component::List(values.iter().map(Phrase::to_string).collect())),
                ]
            }
            _ => parts.first().map(|first| ("expression", text(first))).into_iter().collect(),
        }
    }

    fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        if view.soundness {
            // The argument has one line to a row, however detailed the proofs of its lemmas are.
            let detail = if detail == Detail::Book { Detail::Outline } else { detail };
            let proof = self.proofs.remembered(usize::MAX - row, || self.argue(row));
            return proof
                .map_or_else(Vec::new, |proof| proof.lines(row == 0, detail, unfolded, view));
        }
        let prove = |row| match self.short_proof() {
            Some(whole) => (row == 0).then_some(whole),
            None => self.prove(row),
        };
        let known = self.trace.end().is_none().then(|| self.trace.steps() + 1);
        self.proofs.lines(
            &RowSource { start: &self.start, known, prove: &prove },
            row,
            detail,
            unfolded,
            view,
        )
    }

    fn look_up(&self, name: &str) -> Option<Entry> {
        self.proofs.look_up(name)
    }

    fn print_as_released(&mut self) {
        self.proofs.group(None);
    }

    fn explain(&self, row: usize, view: View) -> Explanation {
        super::explain::explain(self, row, view)
    }

    fn next_use(&self, rule: &str, after: usize) -> Option<usize> {
        self.trace.next_use(rule, after)
    }

    fn step_over(&self, row: usize) -> usize {
        if row < self.steps() {
            self.trace.step_over(row)
        } else {
            self.steps() + usize::from(self.trace.end().is_some())
        }
    }

    fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        let stuck_at = self
            .trace
            .last()
            .redex()
            .phrase
            .filter(|_| self.trace.end() == Some(&End::Halted(Halt::Stuck)));
        let around = self.program.enclosing(Span::new(offset..offset + 1));
        around.iter().skip(1).rev().filter_map(Phrase::span).find_map(|span| {
            let stuck_here = stuck_at.as_ref().and_then(Phrase::span) == Some(span);
            self.trace.consumer(span.start, after).or(stuck_here.then(|| self.steps() + 1))
        })
    }

    fn phrase_at(&self, offset: usize) -> Option<Span> {
        self.program.enclosing(Span::new(offset..offset + 1)).iter().skip(1).next_back()?.span()
    }
}
