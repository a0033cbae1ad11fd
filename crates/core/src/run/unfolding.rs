//! The engine for a definition without SOS rules, or whose rules cannot take a name as an argument.
//! Each row of its proof starts where a valuation clause is unfolded.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_base::outcome::Verdict;
use lockstep_base::row::{Component, Configuration, Detail, Entry, Explanation, Line, LineId};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::{Phrase, Sequence};

use super::answer::{self, Answer};
use super::proofs::{Proofs, RowSource};
use super::row_proof::RowProof;
use super::{Engine, Options};
use crate::proof::{Cursor, Law, Strategy};

/// A longer proof is cut short, and the evaluator gives the answer.
const MAX_ROWS: usize = 2_000;
/// A row's term shares all but its way down to the redex with the one before.
const MAX_KEPT: usize = 200_000;
const MAX_ROW_LINES: usize = 40;
/// Deriving a row takes about as long as this many transitions.
const WORK_PER_ROW: u64 = 1_000;

pub(super) struct Unfolding {
    definition: Definition,
    program: Phrase,
    /// The first term, and then the one that each row ends in.
    terms: Vec<Term>,
    /// The sum of their depths.
    kept: usize,
    unfolded: bool,
    max_steps: u64,
    answer: Answer,
    verdict: Option<Verdict>,
    proofs: Proofs,
}

impl Unfolding {
    pub fn new(
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        options: &Options,
    ) -> Self {
        let start = answer::meaning(definition, program, arguments);
        let cases = crate::operational::cases(definition, program, arguments);
        let facts = cases.into_iter().take(options.case.saturating_add(1)).next_back();
        Self {
            definition: definition.clone(),
            program: program.clone(),
            answer: Answer::new(definition, &start),
            terms: vec![start],
            kept: 0,
            unfolded: false,
            max_steps: options.max_steps,
            verdict: None,
            proofs: Proofs::new(definition).assuming(facts),
        }
    }

    fn strategy(&self) -> Strategy<'_> {
        let mut strategy = Strategy::new(self.proofs.laws(), 20_000);
        strategy.impatient = self.proofs.facts().is_some();
        strategy
    }

    /// Why there are no configurations.
    fn lack(&self) -> &'static str {
        match self.definition.sos() {
            Some(_) => "definition's SOS rules cannot run on a name",
            None => "definition has no SOS rules",
        }
    }

    /// The term that the row after this one ends in, unless the rest only extracts the answer.
    fn next_row(&self, term: &Term) -> Option<Term> {
        let strategy = self.strategy();
        let mut cursor = Cursor::new(&strategy, term.clone());
        for made in 0..MAX_ROW_LINES {
            let step = cursor.find()?;
            if made > 0 && matches!(step.law, Law::Clause(_)) {
                break;
            }
            cursor.take(&step);
        }
        Some(cursor.term())
    }

    /// The valuation that a row starts by unfolding.
    fn unfolds(&self, row: usize) -> Option<(lockstep_syntax::Name, Phrase)> {
        let strategy = self.strategy();
        match Cursor::new(&strategy, self.terms.get(row.checked_sub(1)?)?.clone())
            .find()?
            .before
            .spine()
            .0
            .op()
        {
            Op::Valuation(function, phrase) => Some((function.clone(), phrase.clone())),
            _ => None,
        }
    }
}

impl Engine for Unfolding {
    fn advance(&mut self, work: u64) -> bool {
        for _ in 0..work.div_ceil(WORK_PER_ROW) {
            let has_room = self.terms.len() <= MAX_ROWS && self.kept <= MAX_KEPT;
            let last = self.terms.last().filter(|_| !self.unfolded && has_room);
            let Some(term) = last.and_then(|term| self.next_row(term)) else {
                self.unfolded = true;
                break;
            };
            self.kept += term.depth();
            self.terms.push(term);
        }
        if self.unfolded && self.verdict.is_none() {
            let fuel = self
                .max_steps
                .saturating_mul(Limits::UNFOLDING_FUEL_PER_STEP)
                .saturating_add(100_000);
            let meaning = match self.proofs.facts() {
                Some(_) => self.answer.simplify(self.proofs.laws(), work, fuel),
                None => self.answer.advance(work, fuel),
            };
            if let Some(meaning) = meaning {
                let outcome = meaning.outcome(&self.definition);
                self.verdict = Some(Verdict::new(outcome.clone(), None, Some(outcome), None));
            }
        }
        self.verdict.is_some()
    }

    fn go_on(&mut self, more_steps: u64) {
        self.max_steps = self.max_steps.saturating_add(more_steps);
        self.verdict = None;
    }

    fn steps(&self) -> usize {
        self.terms.len() - 1
    }

    fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    fn ending(&self) -> Option<String> {
        self.unfolded.then(|| format!("none: this {}", self.lack()))
    }

    fn configuration(&self, _: usize, _: View) -> Option<Configuration> {
        None
    }

    fn components(&self, _: usize) -> Vec<(&'static str, Component)> {
        Vec::new()
    }

    fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        let prove = |row: usize| {
            let from = self.terms.get(row.saturating_sub(1))?;
            match self.terms.get(row) {
                _ if row == 0 => Some(RowProof::empty(from.clone())),
                Some(to) => Some(self.proofs.between(from, to, MAX_ROW_LINES)),
                None => self.unfolded.then(|| self.proofs.conclusion(from)),
            }
        };
        let known = (!self.unfolded).then_some(self.terms.len());
        self.proofs.lines(
            &RowSource { start: &self.terms[0], known, prove: &prove },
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
        let unfolds = self.unfolds(row);
        let mut explanation = Explanation::saying(format!(
            "This {}, so there are no configurations. Each row unfolds one valuation clause.",
            self.lack()
        ));
        if let Some((function, phrase)) = unfolds {
            explanation.clause = super::explain::clause(&self.definition, &function, &phrase, view);
            explanation.redex = phrase.span();
        }
        explanation
    }

    fn next_use(&self, _: &str, _: usize) -> Option<usize> {
        None
    }

    fn step_over(&self, row: usize) -> usize {
        (row + 1).min(self.steps() + usize::from(self.unfolded))
    }

    fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        let span = self.phrase_at(offset)?;
        let mut rows = (after + 1..self.terms.len()).chain(1..=after);
        rows.find(|&row| self.unfolds(row).and_then(|(_, phrase)| phrase.span()) == Some(span))
    }

    fn phrase_at(&self, offset: usize) -> Option<Span> {
        self.program.enclosing(Span::new(offset..offset + 1)).iter().skip(1).next_back()?.span()
    }
}
