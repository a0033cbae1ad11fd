//! A row's proof: derived from the configuration before it alone, when first looked at, and replayed by the checker.

use lockstep_meta::observation::Observation;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::evaluate;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_rules::Machine;
use lockstep_syntax::Phrase;

use crate::definition::BuiltIn;
use crate::proof::{
    self, Connection, Cursor, Derivation, Facts, Law, Laws, Outline, Redex, Strategy, Theory,
    connect,
};

/// The most book lines that extract an answer.
const MAX_CONCLUSION: usize = 5_000;
/// The lines that extract an answer stand alone even in the outline, as in Fig 4.15.
const EXTRACTING: usize = 3;
/// How many rows are remembered: more than a page shows.
const REMEMBERED: usize = 64;

pub(crate) struct RowProof {
    outline: Outline,
    /// A last line that the steps do not arrive at, how it stands to them, and why.
    gap: Option<(Term, Relation, String)>,
}

impl RowProof {
    pub fn empty(term: Term) -> Self {
        Self { outline: Outline::new(Derivation::new(term), 0), gap: None }
    }

    /// The proof as a single line, under a name.
    pub fn titled(mut self, title: &str) -> Self {
        let (start, end) = (self.outline.start.clone(), self.outline.end().clone());
        let steps: Vec<_> = self.outline.steps.drain(..).flat_map(|step| step.finer).collect();
        self.outline.steps.extend(
            (!steps.is_empty())
                .then(|| Derivation { start, steps, end }.gathered(Law::Titled(title.into()))),
        );
        self
    }

    /// Whether it uses some clause from right to left.
    pub fn turns_back(&self) -> bool {
        self.outline.steps.iter().flat_map(|step| &step.finer).any(|step| step.reversed)
    }

    pub fn lines(
        &self,
        with_start: bool,
        detail: Detail,
        unfolded: &[LineId],
        view: View,
    ) -> Vec<Line> {
        let mut lines = proof::lines(&self.outline, with_start, detail, unfolded, view);
        if let Some((term, relation, why)) = &self.gap {
            let (id, term) = (
                LineId(vec![self.outline.steps.len() as u32 + 1]),
                proof::formula(term, None, None, view),
            );
            lines.push(Line::new(id, *relation, term, Some(Formula::sentence(why)), 0));
        }
        lines
    }
}

pub(crate) struct Proofs {
    definition: Definition,
    /// What the case assumes, where an argument is a name.
    facts: Option<Facts>,
    rows: RefCell<VecDeque<(usize, Rc<RowProof>)>>,
    anchors: RefCell<VecDeque<(usize, Term)>>,
}

fn remember<T: Clone>(
    memory: &RefCell<VecDeque<(usize, T)>>,
    row: usize,
    make: impl FnOnce() -> Option<T>,
) -> Option<T> {
    if let Some((_, known)) = memory.borrow().iter().find(|(own, _)| *own == row) {
        return Some(known.clone());
    }
    let made = make()?;
    let mut memory = memory.borrow_mut();
    memory.truncate(REMEMBERED);
    memory.push_front((row, made.clone()));
    Some(made)
}

impl Proofs {
    pub fn new(definition: &Definition) -> Self {
        Self {
            definition: definition.clone(),
            facts: None,
            rows: RefCell::default(),
            anchors: RefCell::default(),
        }
    }

    pub fn assuming(self, facts: Option<Facts>) -> Self {
        Self { facts, ..self }
    }

    pub fn facts(&self) -> Option<&Facts> {
        self.facts.as_ref()
    }

    pub fn laws(&self) -> Laws<'_> {
        Laws { facts: self.facts.as_ref(), ..self.definition.laws() }
    }

    pub fn forget(&mut self) {
        self.rows.get_mut().clear();
    }

    pub fn remembered(
        &self,
        row: usize,
        prove: impl FnOnce() -> Option<RowProof>,
    ) -> Option<Rc<RowProof>> {
        remember(&self.rows, row, || prove().map(Rc::new))
    }

    fn strategy(&self) -> Strategy<'_> {
        Strategy::new(self.laws(), Limits::ROW_FUEL)
    }

    /// The term with the same meaning as a configuration: 𝒞ℱ⟦cf⟧ written out and, where a transition rewrites a
    /// subexpression, unfolded as far as the one that it produced.
    pub fn anchor(&self, row: usize, machine: impl FnOnce() -> Box<dyn Machine>) -> Option<Term> {
        remember(&self.anchors, row, || {
            let (machine, strategy) = (machine(), self.strategy());
            let meaning = self.definition.configuration_meaning(&machine.configuration())?;
            let written = Cursor::new(&strategy, meaning).find()?.after;
            let result = machine.result().phrase.filter(|_| machine.rewrites_in_place());
            let reach = 60 + 8 * machine.configuration().depth();
            Some(
                result
                    .and_then(|result| unfold_to(&strategy, &written, &result, reach))
                    .unwrap_or(written),
            )
        })
    }

    pub fn between(&self, from: &Term, to: &Term, patience: usize) -> RowProof {
        let strategies = [self.strategy(), Strategy::lazy(self.laws(), Limits::ROW_FUEL / 8)];
        let mut attempt = Derivation::new(from.clone());
        for (index, strategy) in strategies.iter().enumerate() {
            match connect(strategy, from, to, patience) {
                Connection::Met(derivation) => {
                    let same = derivation
                        .steps
                        .is_empty()
                        .then(|| (to.clone(), Relation::Equal, "the same term".into()));
                    return self.checked(derivation, 0, same);
                }
                Connection::Apart(forward) if index == 0 => attempt = forward,
                Connection::Apart(..) => {}
            }
        }
        let [before, after] = [from, to].map(|term| {
            Observation::of_meaning(&evaluate(&self.definition, term, Limits::ROW_EVALUATION))
        });
        let (relation, why) = match self.difference(&before, &after) {
            Some([old, new]) if self.facts.is_none() => (
                Relation::Different,
                format!("the transition changes the meaning from {old} to {new}"),
            ),
            _ => (Relation::Unknown, "not established within the budget".into()),
        };
        if relation == Relation::Unknown || attempt.steps.len() > patience {
            attempt = Derivation::new(from.clone());
        }
        self.checked(attempt, 0, Some((to.clone(), relation, why)))
    }

    /// The lines from a term to its value.
    pub fn conclusion(&self, from: &Term) -> RowProof {
        let strategies = [self.strategy(), Strategy::lazy(self.laws(), Limits::ROW_FUEL / 8)];
        for strategy in &strategies {
            let derivation = Cursor::new(strategy, from.clone()).finish(MAX_CONCLUSION);
            if !strategy.is_spent() && derivation.steps.len() < MAX_CONCLUSION {
                return self.checked(derivation, EXTRACTING, None);
            }
        }
        let value = evaluate(&self.definition, from, 10 * Limits::ROW_EVALUATION)
            .ok()
            .filter(|_| self.facts.is_none());
        let gap = value.map(|value| {
            (
                value,
                Relation::Unknown,
                "the evaluator's value; its proof is too long to write out".into(),
            )
        });
        RowProof { gap, ..RowProof::empty(from.clone()) }
    }

    /// The same for the last configuration, whose meaning must be the SOS's outcome.
    pub fn conclusion_against(
        &self,
        from: &Term,
        answer: Option<Phrase>,
        outcome: &Observation,
    ) -> RowProof {
        let proof = self.conclusion(from);
        let meaning = self.definition.language().is_none().then(|| {
            Observation::of_meaning(&evaluate(&self.definition, from, Limits::ROW_EVALUATION))
        });
        match meaning.and_then(|meaning| self.difference(&meaning, outcome)) {
            Some([meant, given]) => {
                let term = answer.map_or(Term::leaf(Op::Element("error".into())), |answer| {
                    Term::of_integer(&answer).unwrap_or(Term::phrase(answer))
                });
                let why = format!("the configuration means {meant}, but the SOS gives {given}");
                RowProof { gap: Some((term, Relation::Different, why)), ..proof }
            }
            _ => proof,
        }
    }

    /// The two outcomes in words, if they are known to differ.
    fn difference(&self, left: &Observation, right: &Observation) -> Option<[String; 2]> {
        let differ = left.agrees(right, &self.definition) == Some(false);
        differ.then(|| [left, right].map(|outcome| outcome.in_words(&self.definition)))
    }

    /// No line is shown as equal unless the checker has replayed it.
    fn checked(
        &self,
        derivation: Derivation,
        separate: usize,
        gap: Option<(Term, Relation, String)>,
    ) -> RowProof {
        if proof::Theorem::by_rewriting(self.laws(), derivation.clone()).is_err() {
            let gap = Some((
                derivation.end,
                Relation::Unknown,
                "the checker refused the proof of this line".into(),
            ));
            return RowProof { gap, ..RowProof::empty(derivation.start) };
        }
        let mut outline = Outline::new(derivation, separate);
        let strategy = self.strategy();
        let mut cursor = Cursor::new(&strategy, outline.end().clone());
        outline.next_redex = cursor
            .find()
            .filter(|_| gap.is_none())
            .map(|step| [cursor.path(), step.path.clone(), step.redex()].concat());
        RowProof { outline, gap }
    }
}

/// Simplifies a term until it is about to unfold `result` or, if that is a value just computed, has done so.
fn unfold_to(strategy: &Strategy<'_>, term: &Term, result: &Phrase, reach: usize) -> Option<Term> {
    let mut cursor = Cursor::new(strategy, term.clone());
    for _ in 0..reach {
        let step = cursor.find()?;
        if matches!(step.before.spine().0.op(), Op::Valuation(_, phrase) if phrase.is(result)) {
            let depth = cursor.depth();
            cursor.shallowest = depth;
            let mut next = Some(step).filter(|_| result.items().is_none());
            while let Some(step) = next.filter(|_| cursor.shallowest >= depth) {
                cursor.take(&step);
                next = cursor.find();
            }
            return (!strategy.is_spent()).then(|| cursor.term());
        }
        cursor.take(&step);
    }
    None
}
