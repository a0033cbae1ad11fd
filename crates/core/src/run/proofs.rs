//! A row's proof: derived from the configuration before it alone, when first looked at, and checked by the kernel.

use lockstep_meta::observation::Observation;
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::notation::View;
use lockstep_base::row::{Detail, Entry, Line, LineId};
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::evaluate;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_rules::Machine;
use lockstep_syntax::Phrase;

use super::anchors::{unfold_to, with_data_simplified};
use super::row_proof::{Ending, RowProof};
use crate::definition::BuiltIn;
use crate::proof::{
    self, Connection, Cursor, Derivation, Facts, Glossary, Grouping, Law, Laws, Names, Outline,
    Redex, Strategy, Theorem, Theory, connect,
};

/// The most book lines that extract an answer.
const MAX_CONCLUSION: usize = 5_000;
/// The lines that extract an answer stand alone even in the outline, as in Fig 4.15.
const EXTRACTING: usize = 3;
/// How many rows are remembered: more than a page shows.
const REMEMBERED: usize = 64;

pub(crate) struct Proofs {
    definition: Definition,
    /// What the case assumes, where an argument is a name.
    facts: Option<Facts>,
    /// None for the lines as release 231152a printed them: one for each step, and no names.
    grouping: Option<Grouping>,
    rows: RefCell<VecDeque<(usize, Rc<RowProof>)>>,
    anchors: RefCell<VecDeque<(usize, Term)>>,
    /// Made when it is first needed. A name means the same at every level of detail.
    glossary: OnceCell<Option<RefCell<Glossary>>>,
}

/// How an engine derives its rows.
pub(crate) struct RowSource<'a> {
    /// The first line of the proof.
    pub start: &'a Term,
    /// How many rows are known, unless the run has ended and all are.
    pub known: Option<usize>,
    pub prove: &'a dyn Fn(usize) -> Option<RowProof>,
}

fn remember<T: Clone>(
    memory: &RefCell<VecDeque<(usize, T)>>,
    row: usize,
    make: impl FnOnce() -> Option<T>,
) -> Option<T> {
    if let Some((_, known)) = memory.borrow().iter().find(|(known, _)| *known == row) {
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
            grouping: Some(Grouping::ByRedex),
            glossary: OnceCell::new(),
            rows: RefCell::default(),
            anchors: RefCell::default(),
        }
    }

    pub fn assuming(self, facts: Option<Facts>) -> Self {
        Self { facts, ..self }
    }

    pub fn group(&mut self, grouping: Option<Grouping>) {
        self.grouping = grouping;
    }

    pub fn facts(&self) -> Option<&Facts> {
        self.facts.as_ref()
    }

    pub fn laws(&self) -> Laws<'_> {
        Laws { facts: self.facts.as_ref(), ..self.definition.laws() }
    }

    pub fn forget(&mut self) {
        self.rows.get_mut().clear();
        self.glossary.take();
    }

    /// A row's lines, with names for what repeats.
    pub fn lines(
        &self,
        source: &RowSource<'_>,
        row: usize,
        detail: Detail,
        unfolded: &[LineId],
        view: View,
    ) -> Vec<Line> {
        let proof_of = |row: usize| self.remembered(row, || (source.prove)(row));
        let Some(proof) = proof_of(row) else { return Vec::new() };
        let terms_of = |row: usize| {
            let is_known = source.known.is_none_or(|known| row < known);
            is_known.then(|| proof_of(row).map_or_else(Vec::new, |proof| proof.terms(Detail::Book)))
        };
        let glossary = self.glossary.get_or_init(|| {
            self.grouping
                .and_then(|_| Glossary::new(&self.definition, source.start))
                .map(RefCell::new)
        });
        let within_a_row = self.grouping == Some(Grouping::ByRedex);
        let mut names = match glossary {
            Some(glossary) => glossary.borrow_mut().names(row, within_a_row, &terms_of),
            None => Names::default(),
        };
        names.is_outline = detail == Detail::Outline;
        proof.named_lines(row == 0, detail, unfolded, view, &mut names)
    }

    /// What a short name stands for.
    pub fn look_up(&self, name: &str) -> Option<Entry> {
        self.glossary.get()?.as_ref()?.borrow().look_up(name)
    }

    /// The proof as a single line, under the name of a lemma. One that falls short is no instance of it.
    pub fn titled(&self, proof: RowProof, title: &str) -> RowProof {
        if matches!(proof.ending, Ending::Different(..) | Ending::Unknown(..)) {
            return proof;
        }
        let derivation = proof.outline.as_ref().and_then(|outline| outline.theorem().derivation());
        let Some(mut whole) = derivation.filter(|it| !it.steps.is_empty()).cloned() else {
            return proof;
        };
        whole.steps = whole.steps.into_iter().flat_map(|step| step.finer).collect();
        whole.steps = vec![whole.clone().gathered(Law::Titled(title.into()))];
        self.checked(whole, proof.ending)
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
            let (configuration, is_as_released) =
                (machine.configuration(), self.grouping.is_none());
            let reach = 60 + 8 * configuration.depth();
            let unfolded = if machine.rewrites_in_place() {
                let result = machine.result().phrase;
                result.and_then(|result| {
                    unfold_to(&strategy, &written, &result, reach, !is_as_released)
                })
            } else {
                let code = configuration.item(0).filter(|_| !is_as_released);
                code.and_then(|code| with_data_simplified(&strategy, &written, code, reach))
            };
            Some(unfolded.unwrap_or(written))
        })
    }

    pub fn between(&self, from: &Term, to: &Term, patience: usize) -> RowProof {
        let strategies = [self.strategy(), Strategy::lazy(self.laws(), Limits::ROW_FUEL / 8)];
        let mut attempt = Derivation::new(from.clone());
        for (index, strategy) in strategies.iter().enumerate() {
            match connect(strategy, from, to, patience) {
                Connection::Met(derivation) => return self.transition(derivation),
                Connection::Apart(forward) if index == 0 => attempt = forward,
                Connection::Apart(..) => {}
            }
        }
        let [before, after] = [from, to].map(|term| {
            Observation::of_meaning(&evaluate(&self.definition, term, Limits::ROW_EVALUATION))
        });
        let Some([old, new]) = self.difference(&before, &after).filter(|_| self.facts.is_none())
        else {
            let ending = Ending::Unknown(to.clone(), "not established within the budget");
            return RowProof { ending, ..RowProof::empty(from.clone()) };
        };
        if attempt.steps.len() > patience {
            attempt = Derivation::new(from.clone());
        }
        let why = format!("the transition changes the meaning from {old} to {new}");
        // Every step is shown, since the fault is in one of them.
        self.checked(proof::outlined(attempt, 0), Ending::Different(to.clone(), why))
    }

    /// The lines of a transition, from their steps.
    pub fn transition(&self, derivation: Derivation) -> RowProof {
        let ending = if derivation.steps.is_empty() { Ending::SameTerm } else { Ending::Nothing };
        let turns_back = derivation.steps.iter().any(|step| step.reversed);
        RowProof {
            turns_back,
            ..self.checked(proof::outlined(self.grouped(derivation, false), 0), ending)
        }
    }

    fn grouped(&self, derivation: Derivation, is_last: bool) -> Derivation {
        match self.grouping {
            Some(grouping) => grouping.apply(derivation, is_last),
            None => derivation,
        }
    }

    /// The lines from a term to its value.
    pub fn conclusion(&self, from: &Term) -> RowProof {
        let strategies = [self.strategy(), Strategy::lazy(self.laws(), Limits::ROW_FUEL / 8)];
        for strategy in &strategies {
            let derivation = Cursor::new(strategy, from.clone()).finish(MAX_CONCLUSION);
            if !strategy.is_spent() && derivation.steps.len() < MAX_CONCLUSION {
                return self.checked(
                    proof::outlined(self.grouped(derivation, true), EXTRACTING),
                    Ending::Nothing,
                );
            }
        }
        let value = evaluate(&self.definition, from, 10 * Limits::ROW_EVALUATION)
            .ok()
            .filter(|_| self.facts.is_none());
        let why = "the evaluator's value; its proof is too long to write out";
        let ending = value.map_or(Ending::Nothing, |value| Ending::Unknown(value, why));
        RowProof { ending, ..RowProof::empty(from.clone()) }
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
                RowProof { ending: Ending::Different(term, why), ..proof }
            }
            _ => proof,
        }
    }

    /// The two outcomes in words, if they are known to differ.
    fn difference(&self, left: &Observation, right: &Observation) -> Option<[String; 2]> {
        let differ = left.agrees(right, &self.definition) == Some(false);
        differ.then(|| [left, right].map(|outcome| outcome.in_words(&self.definition)))
    }

    fn checked(&self, derivation: Derivation, ending: Ending) -> RowProof {
        let (start, end) = (derivation.start.clone(), derivation.end.clone());
        let theorem = Theorem::by_rewriting(self.laws(), derivation);
        let Some(mut outline) = theorem.ok().and_then(Outline::of) else {
            let ending = Ending::Unknown(end, "the kernel refused the proof of this line");
            return RowProof { ending, ..RowProof::empty(start) };
        };
        if matches!(ending, Ending::Nothing | Ending::SameTerm) {
            let strategy = self.strategy();
            let mut cursor = Cursor::new(&strategy, end);
            let next = cursor.find();
            outline.next_redex =
                next.map(|step| [cursor.path(), step.path.clone(), step.redex()].concat());
        }
        RowProof { start, outline: Some(outline), ending, turns_back: false }
    }
}
