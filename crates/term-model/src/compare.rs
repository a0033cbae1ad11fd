//! Whether two phrases are contextually equivalent (Definition 3.2): a checked proof, a context that
//! tells them apart, or neither.

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Origin, listed};
use lockstep_base::integer::Int;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};

use crate::contexts::Phrases;
use crate::counterexample::Search;
use crate::kernel::Theorem;
use crate::meta::check::Checker;
use crate::meta::{Notation, Term};
use crate::proof::{self, Joiner, Plan, Walks, cite, equal_line, highlighted};
use crate::source::{Role, Translation, in_terms_of, is_metavariable};
use crate::{Dialect, Finding, scheme};

/// The parts that a line has room for.
const ROOM: usize = 220;

/// The theorem that two phrases are equal, and the walks that prove it.
pub struct Equality {
    phrases: Rc<Phrases>,
    theorem: Theorem<Term>,
    walks: Walks,
}

/// The search for a finding, a step at a time. Its work is bounded, whatever the phrases.
pub struct Inquiry {
    phrases: Rc<Phrases>,
    /// None once it has found no proof.
    joiner: Option<Joiner>,
    search: Search,
}

impl Inquiry {
    /// `input` is tried first, if the phrases have to be run.
    pub fn new(
        texts: [&str; 2],
        dialects: [Dialect; 2],
        input: Vec<Int>,
    ) -> Result<Self, Diagnostic> {
        let mut checker = Checker::new();
        let phrases = Rc::new(read(texts, dialects, &mut checker)?);
        let search = Search::new(&phrases, &checker, input);
        Ok(Self { joiner: Some(Joiner::new(phrases.terms(), Plan::COMPARISON)), phrases, search })
    }

    /// The same, but it looks only for a difference.
    pub(crate) fn without_proof(self) -> Self {
        Self { joiner: None, ..self }
    }

    /// Gives the finding if there is one, and the work done, in transitions' worth.
    pub fn step(&mut self) -> (Option<Finding>, u64) {
        let Some(joiner) = &mut self.joiner else {
            let before = self.search.work;
            return (self.search.step(), self.search.work - before);
        };
        let (end, work) = joiner.step();
        let Some(walks) = end else { return (None, work) };
        self.joiner = None;
        (walks.and_then(|walks| self.equality(walks)).map(Finding::Equal), work)
    }

    fn equality(&self, walks: Walks) -> Option<Equality> {
        let theorem = Theorem::by_joining(self.phrases.terms(), &walks)?;
        Some(Equality { phrases: self.phrases.clone(), theorem, walks })
    }
}

/// Translates both phrases, and checks that they have one type.
fn read(
    texts: [&str; 2],
    dialects: [Dialect; 2],
    checker: &mut Checker,
) -> Result<Phrases, Diagnostic> {
    let origins = [Origin::Program, Origin::SecondProgram];
    let mut syntax = Vec::new();
    for side in (0..2).filter(|_| dialects == [Dialect::Scheme; 2]) {
        syntax.push(
            scheme::read(texts[side], Dialect::Scheme)
                .map_err(|error| error.within(origins[side]))?,
        );
    }
    let is_arbitrary = |name: &str| {
        is_metavariable(name)
            && !syntax.is_empty()
            && syntax.iter().all(|side| side.could_be_expression(name))
    };
    let mut read = |side: usize| {
        let translation = Translation::read(texts[side], dialects[side], &is_arbitrary)
            .map_err(|error| error.within(origins[side]))?;
        let inferred = checker
            .infer(&translation.term)
            .map_err(|error| in_terms_of(dialects[side], error).within(origins[side]))?;
        Ok((translation, inferred))
    };
    let ((left, left_type), (right, right_type)) = (read(0)?, read(1)?);
    if !checker.unify(left_type, right_type) {
        let (left, right) = (checker.show(left_type), checker.show(right_type));
        let message = format!(
            "the first meaning has type `{left}` and the second `{right}`, so no context takes both"
        );
        return Err(Diagnostic::new(message).within(Origin::SecondProgram));
    }
    Ok(Phrases { texts: texts.map(String::from), dialects, translations: [left, right] })
}

impl Equality {
    /// Down from the first phrase to the term that both come to, and from there back up to the second.
    pub fn lines(&self, detail: Detail, view: View) -> Vec<Line> {
        let Self { phrases, theorem, walks } = self;
        let notation =
            Notation::new(view, phrases.dialects.into_iter().all(Dialect::is_scheme), ROOM);
        // These lines do not unfold, so even an outline shows each store law.
        let detail = if detail == Detail::Outline { Detail::Book } else { detail };
        let terms = [theorem.left(), theorem.right()];
        let is_translated =
            |side: usize| phrases.dialects[side] != Dialect::Meta && terms[side].size() > 1;
        let folded = |side: usize| {
            // Two long phrases may well begin alike.
            let mut folded = notation;
            folded.view.whole |= is_translated(side) && phrases.texts[side].len() < 600;
            folded
        };
        let mut chain = Vec::new();
        for (side, moves) in walks.iter().enumerate() {
            let mut half = Vec::new();
            if is_translated(side) {
                let by = Formula::sentence("the clauses of the translation");
                half.push((
                    Theorem::by_clauses(terms[side]),
                    by,
                    None,
                    if side == 0 { notation } else { folded(1) },
                ));
            }
            let links = proof::links(terms[side], moves, &proof::stretches(moves, detail));
            debug_assert!(links.is_some(), "the kernel has accepted these moves");
            half.extend(
                links
                    .into_iter()
                    .flatten()
                    .map(|link| (link.theorem, cite(link.citations), link.place, notation)),
            );
            if side == 0 {
                chain = half;
                continue;
            }
            for (theorem, mut by, place, notation) in half.into_iter().rev() {
                by.words(", backwards");
                chain.push((theorem.symmetric(), by, place, notation));
            }
        }
        let mut lines =
            vec![Line::new(LineId(vec![0]), Relation::Start, folded(0).formula(terms[0]), None, 0)];
        for (index, (theorem, by, place, notation)) in chain.iter().enumerate() {
            let next = chain.get(index + 1).and_then(|(_, _, place, _)| place.as_deref());
            let show =
                |term: &Term| (highlighted(term, place.as_deref(), next, *notation), by.clone());
            lines.push(equal_line(theorem, LineId(vec![index as u32 + 1]), 0, show));
        }
        lines
    }

    /// What the equality holds for.
    pub fn remark(&self) -> String {
        let phrases = &self.phrases;
        let mut remark = "no context can tell the two apart by input and output".to_owned();
        let named = |wanted: &dyn Fn(Role, &str) -> bool| {
            let unknowns =
                phrases.unknowns().into_iter().filter(|(name, role)| wanted(*role, name));
            unknowns.map(|(name, _)| format!("`{name}`")).collect::<Vec<_>>()
        };
        let is_variable_e = |role, name: &str| {
            role == Role::Variable && is_metavariable(name) && phrases.dialects[0].is_scheme()
        };
        for (names, phrase) in [
            (named(&|role, _| role == Role::Expression), ", whatever expression is put for "),
            (
                named(&|role, _| matches!(role, Role::Procedure(_))),
                ", whatever procedure is declared as ",
            ),
            (
                named(&is_variable_e),
                "; here a variable, and not an arbitrary expression, is meant by ",
            ),
        ] {
            if !names.is_empty() {
                remark = remark + phrase + &listed(&names, "and");
            }
        }
        remark
    }
}
