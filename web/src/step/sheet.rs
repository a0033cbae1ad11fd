//! The Step tab's request: all that it shows of a run, at one step.

use super::answer::Ending;
use super::explanation::Explained;
use super::moves::{Extent, Move, Moved, Place};
use super::{rows, source};
use crate::course::Runs;
use crate::engine::{Named, Problem, Request, Session, Shown, Stretch, Turn};
use crate::parts::editor::{Mark, Vocabulary};
use crate::parts::formula::inline;
use crate::parts::grid::{Rows, Window};
use crate::settings::Settings;
use lockstep_core::{Language, Link, RunKind, Span};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub shown: Shown,
    /// To be made first. They are those that the page could not make without the run.
    pub moves: Vec<Move>,
    pub window: Window,
    /// The user has stopped the run, so it is to go no further.
    pub stopped: bool,
    pub can_hover: bool,
    /// Whether the pointer is near, so that each phrase needs an element of its own.
    pub pointing: bool,
}

/// What the worker made of the link.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    /// Why the text is not a program. The run is then out of date.
    pub error: Option<Problem>,
    pub notes: Vec<Problem>,
    pub vocabulary: Option<Rc<Vocabulary>>,
    pub moved: Option<Moved>,
    pub run: Option<Drawn>,
}

#[derive(Serialize, Deserialize)]
pub struct Drawn {
    language: Option<String>,
    pub definition: Named,
    pub runs: Option<Runs>,
    /// While the pointer is near, the place of each bound variable and of its binder.
    pub binders: Vec<(Stretch, Stretch)>,
    pub rules: Vec<String>,
    /// How many cases a run on names has, and what this one assumes, as markup.
    pub cases: Option<(usize, String)>,
    pub extent: Extent,
    pub ending: Option<Ending>,
    pub explained: Explained,
    /// What the step consumes and produces, in the source.
    pub marks: Vec<Mark>,
    pub rows: Rows,
}

impl Drawn {
    pub fn language(&self) -> Option<Language> {
        Language::from_id(self.language.as_ref()?)
    }

    pub fn is_in_term_model(&self) -> bool {
        self.language().is_some_and(Language::is_in_term_model)
    }
}

impl Request for Sheet {
    type Answer = Reading;

    fn continues(&self, earlier: &Self) -> bool {
        self.shown.link.same_run(&earlier.shown.link)
    }

    fn answer(&self, turn: &mut Turn) -> Reading {
        let mut shown = self.shown.clone();
        let mut session = self.advanced(&shown, turn);
        let mut moved = None;
        for movement in &self.moves {
            let moved = moved.get_or_insert_with(|| Moved {
                link: Link::clone(&shown.link),
                focus: None,
                notice: None,
            });
            if let Some(session) = &session {
                moved.make(session, movement);
            }
            // Another grain or another case is another run.
            let earlier = std::mem::replace(&mut shown.link, Rc::new(moved.link.clone()));
            if !earlier.same_run(&shown.link) {
                shown.steps = 0;
                session = self.advanced(&shown, turn);
            }
        }
        let read = Session::of(&shown.link);
        let program = read.as_ref().ok().map(|session| &session.program);
        Reading {
            error: read.as_ref().err().map(Problem::from),
            notes: program.iter().flat_map(|program| program.notes()).map(Problem::from).collect(),
            vocabulary: source::vocabulary(&shown.link, program).map(Rc::new),
            moved,
            run: session.map(|session| self.draw(&shown.link, &session)),
        }
    }
}

impl Sheet {
    fn advanced(&self, shown: &Shown, turn: &mut Turn) -> Option<Rc<Session>> {
        let session = shown.session()?;
        if !self.stopped {
            session.advance(turn);
        }
        Some(session)
    }

    fn draw(&self, link: &Link, session: &Rc<Session>) -> Drawn {
        let (extent, definition) = (Extent::of(session), session.program.definition());
        let place = Place::of(link, extent);
        let explanation = session.explain(place.row, link.view);
        let explained =
            Explained::of(link, session, &explanation, self.can_hover && !self.pointing);
        // The row that ends the run opens with the last transition, and may name a command that is stuck.
        let ends = place.at_end() && extent.has_ending;
        let stuck =
            ends.then(|| session.run().explain(session.rows() - 1, link.view).redex).flatten();
        let stuck = stuck.or_else(|| underivable(session));
        let marks =
            [(explanation.redex, "redex"), (explanation.result, "result"), (stuck, "stuck")];
        let cases = session.cases();
        let case = cases.get(link.options.case).or(cases.last());
        Drawn {
            language: session.program.language().map(|language| language.id().into()),
            definition: Named::of(definition),
            runs: Runs::of(&session.program),
            binders: if self.pointing { binders(session) } else { Vec::new() },
            rules: definition.rules(),
            cases: case.map(|case| (cases.len(), inline(case))),
            extent,
            ending: Ending::of(session),
            marks: marks
                .into_iter()
                .filter_map(|(span, class)| Some(Mark::new(span?, class)))
                .collect(),
            rows: rows::draw(self, link, session, place, &explained.sentence),
            explained,
        }
    }
}

/// The phrase at which the search for a column's derivation failed.
fn underivable(session: &Session) -> Option<Span> {
    let columns = session.program.columns();
    let mut trees =
        (0..columns.len()).filter(|column| columns[*column].kind == RunKind::Derivation);
    trees.find_map(|column| session.run().tree(column, 0)?.failure()?.span())
}

fn binders(session: &Session) -> Vec<(Stretch, Stretch)> {
    /// They are sent with every step.
    const MOST: usize = 2_000;
    let binders = session.program.binders().into_iter().take(MOST);
    binders.map(|(variable, binder)| (variable.into(), binder.into())).collect()
}

/// The smallest phrase at a byte of the source.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct PhraseAt {
    pub link: Rc<Link>,
    pub offset: usize,
}

impl Request for PhraseAt {
    type Answer = Option<Stretch>;

    fn continues(&self, _: &Self) -> bool {
        true
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        Session::of(&self.link).ok()?.run().phrase_at(self.offset).map(Stretch::from)
    }
}
