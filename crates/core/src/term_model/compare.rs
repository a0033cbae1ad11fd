//! Whether two phrases are contextually equivalent (Definition 3.2): a checked proof, a context that
//! tells them apart, or neither.

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Origin, listed};
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};

use super::contexts::Phrases;
use super::counterexample::Search;
use super::meta::Notation;
use super::meta::check::Checker;
use super::proof::{self, Joiner, Move, Replay, Stop};
use super::scheme;
use super::source::{Role, Translation, in_terms_of, is_scheme};
use crate::run::{Language, Options};

const ROOM: usize = 220;

pub(crate) enum Finding {
    Equal(Equality),
    Different(Witness),
    Unknown { reason: String },
}

/// Walks from two phrases to one term, which the checker has replayed.
pub(crate) struct Equality {
    phrases: Rc<Phrases>,
    proofs: [Vec<Move>; 2],
}

/// A context in which both phrases have been run, with different events.
pub(crate) struct Witness {
    /// With `□` for the hole.
    pub context: String,
    /// What each arbitrary expression, such as `e`, was replaced by.
    pub bindings: Vec<(String, String)>,
    pub input: Vec<String>,
    /// The context around each phrase, in that phrase's language.
    pub programs: [String; 2],
    /// Each run's events, to a little past the first that differs. A run that has none there diverges.
    pub events: [Vec<String>; 2],
    /// One sentence on the difference.
    pub reason: String,
}

/// The search for a finding, a step at a time. Its work is bounded, whatever the phrases.
pub(crate) struct Inquiry {
    phrases: Rc<Phrases>,
    /// None once it has found no proof.
    joiner: Option<Joiner>,
    search: Search,
}

impl Inquiry {
    pub fn new(
        texts: [&str; 2],
        languages: [Language; 2],
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let mut checker = Checker::new();
        let phrases = Rc::new(read(texts, languages, &mut checker)?);
        let search = Search::new(&phrases, &checker, crate::input::read_input(&options.input)?);
        Ok(Self { joiner: Some(Joiner::new(phrases.terms())), phrases, search })
    }

    /// Gives the finding if there is one, and the work done, in transitions' worth.
    pub fn step(&mut self) -> (Option<Finding>, u64) {
        let Some(joiner) = &mut self.joiner else {
            let before = self.search.work;
            return (self.search.step(), self.search.work - before);
        };
        let (end, work) = joiner.step();
        let Some(proofs) = end else { return (None, work) };
        self.joiner = None;
        let proofs = proofs.filter(|proofs| Replay::proves(self.phrases.terms(), proofs));
        let equality = |proofs| Equality { phrases: self.phrases.clone(), proofs };
        (proofs.map(equality).map(Finding::Equal), work)
    }
}

/// Translates both phrases, and checks that they have one type.
fn read(
    texts: [&str; 2],
    languages: [Language; 2],
    checker: &mut Checker,
) -> Result<Phrases, Diagnostic> {
    let origins = [Origin::Program, Origin::SecondProgram];
    let mut syntax = Vec::new();
    for side in (0..2).filter(|_| languages == [Language::Scheme; 2]) {
        syntax.push(
            scheme::read(texts[side], Language::Scheme)
                .map_err(|error| error.within(origins[side]))?,
        );
    }
    let is_arbitrary = |name: &str| {
        is_metavariable(name)
            && !syntax.is_empty()
            && syntax.iter().all(|own| own.could_be_expression(name))
    };
    let mut read = |side: usize| {
        if !languages[side].is_in_term_model() {
            let message = format!(
                "{} has no meaning in the term model, so it cannot be compared with {}",
                languages[side].name(),
                languages[1 - side].name()
            );
            return Err(Diagnostic::new(message).within(origins[side]));
        }
        let translation = Translation::read(texts[side], languages[side], &is_arbitrary)
            .map_err(|error| error.within(origins[side]))?;
        let own = checker
            .infer(&translation.term)
            .map_err(|error| in_terms_of(languages[side], error).within(origins[side]))?;
        Ok((translation, own))
    };
    let ((left, left_type), (right, right_type)) = (read(0)?, read(1)?);
    if !checker.unify(left_type, right_type) {
        let (left, right) = (checker.show(left_type), checker.show(right_type));
        let message = format!(
            "the first meaning has type `{left}` and the second `{right}`, so no context takes both"
        );
        return Err(Diagnostic::new(message).within(Origin::SecondProgram));
    }
    Ok(Phrases { texts: texts.map(String::from), languages, translations: [left, right] })
}

fn is_metavariable(name: &str) -> bool {
    name.strip_prefix('e').is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
}

impl Equality {
    /// Down from the first phrase to the term that both come to, and from there back up to the second.
    pub fn lines(&self, detail: Detail, view: View) -> Vec<Line> {
        let Self { phrases, proofs } = self;
        let notation = Notation::new(view, phrases.languages.into_iter().all(is_scheme), ROOM);
        // These lines do not unfold, so even an outline shows each store law.
        let detail = if detail == Detail::Outline { Detail::Book } else { detail };
        let mut lines: Vec<Line> = Vec::new();
        let mut add = |term, by: Option<Formula>| {
            let relation = if by.is_some() { Relation::Equal } else { Relation::Start };
            lines.push(Line::new(LineId(vec![lines.len() as u32]), relation, term, by, 0));
        };
        let backwards = |mut reason: Formula| {
            reason.words(", backwards");
            Some(reason)
        };
        let clauses = || Formula::sentence("the clauses of the translation");
        for (side, moves) in proofs.iter().enumerate() {
            let term = &phrases.translations[side].term;
            let stretches = proof::stretches(moves, 0..moves.len(), detail);
            let stops = proof::stops(term, moves, &stretches);
            let is_translated = phrases.languages[side] != Language::Meta && term.size() > 1;
            // Two long phrases may well begin alike.
            let folded = Notation {
                view: view
                    .with_whole(view.whole || is_translated && phrases.texts[side].len() < 600),
                ..notation
            };
            if side == 0 {
                add(folded.formula(term), None);
                if is_translated {
                    add(stops[0].formula(notation), Some(clauses()));
                }
                stops[1..].iter().zip(&stretches).for_each(|(stop, stretch)| {
                    add(stop.formula(notation), Some(stretch.reason()))
                });
            } else {
                for (Stop { term, result, redex }, stretch) in
                    stops.into_iter().zip(&stretches).rev()
                {
                    add(
                        Stop { term, result: redex, redex: result }.formula(notation),
                        backwards(stretch.reason()),
                    );
                }
                if is_translated {
                    add(folded.formula(term), backwards(clauses()));
                }
            }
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
            role == Role::Variable && is_metavariable(name) && is_scheme(phrases.languages[0])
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
