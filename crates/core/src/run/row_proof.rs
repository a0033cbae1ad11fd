//! What was proved for one row, and its lines.

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};
use lockstep_meta::metalanguage::Term;

use crate::proof::{self, Names, Outline};

pub(crate) struct RowProof {
    pub(super) start: Term,
    /// None if there is no line with `=`.
    pub(super) outline: Option<Outline>,
    pub(super) ending: Ending,
    /// Whether it uses some clause from right to left.
    pub(super) turns_back: bool,
}

/// What follows a row's steps.
pub(super) enum Ending {
    Nothing,
    /// The term again, since the transition takes no step.
    SameTerm,
    /// A line that the steps do not arrive at, and why.
    Different(Term, String),
    Unknown(Term, &'static str),
}

impl RowProof {
    pub fn empty(start: Term) -> Self {
        Self { start, outline: None, ending: Ending::Nothing, turns_back: false }
    }

    pub fn turns_back(&self) -> bool {
        self.turns_back
    }

    pub(super) fn terms(&self, detail: Detail) -> Vec<Term> {
        match (&self.outline, &self.ending) {
            (Some(_), Ending::SameTerm) => vec![self.start.clone()],
            (Some(outline), _) => outline.terms(detail),
            (None, _) => Vec::new(),
        }
    }

    pub fn lines(
        &self,
        with_start: bool,
        detail: Detail,
        unfolded: &[LineId],
        view: View,
    ) -> Vec<Line> {
        self.named_lines(with_start, detail, unfolded, view, &mut Names::default())
    }

    pub(super) fn named_lines(
        &self,
        with_start: bool,
        detail: Detail,
        unfolded: &[LineId],
        view: View,
        names: &mut Names,
    ) -> Vec<Line> {
        let alone = |id: usize, relation, term: &Term, why: Option<&str>| {
            let term = proof::formula(term, None, None, view);
            Line::new(LineId(vec![id as u32]), relation, term, why.map(Formula::sentence), 0)
        };
        let mut lines = match &self.outline {
            Some(outline) => outline.lines(with_start, detail, unfolded, view, names),
            None => {
                Vec::from_iter(with_start.then(|| alone(0, Relation::Start, &self.start, None)))
            }
        };
        let id = 1 + self.outline.as_ref().map_or(0, |outline| outline.steps().len());
        lines.extend(match &self.ending {
            Ending::Nothing => None,
            Ending::SameTerm => self.outline.as_ref().map(|outline| outline.same_line(view, names)),
            Ending::Different(term, why) => Some(alone(id, Relation::Different, term, Some(why))),
            Ending::Unknown(term, why) => Some(alone(id, Relation::Unknown, term, Some(why))),
        });
        lines
    }
}
