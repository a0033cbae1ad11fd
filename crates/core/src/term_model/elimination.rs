//! The Elimination tab's two runs.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::notation::Formula;
use lockstep_base::outcome::Outcome;

use super::{Moment, source_dialect};
use crate::run::Options;

/// A Scheme program and its assignment elimination, running side by side.
///
/// They meet at each binding, assignment and event. Moment 0 is the start.
///
/// ```
/// use lockstep_core::{Elimination, Options};
///
/// let mut both = Elimination::new("((lambda (x y) (set! x y) x) 1 2)", &Options::default())?;
/// while !both.advance(10_000) {}
/// let end = both.moment(both.moments() - 1);
/// assert_eq!((end.allocations, end.in_step), ([2, 1], true));
/// assert_eq!(end.pairs[1].value.as_ref().unwrap().to_string(), "2̂");
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Elimination(lockstep_term_model::Elimination);

impl Elimination {
    /// Reads a Scheme program. Of the options, only the input and the budget matter.
    pub fn new(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        let (dialect, input) =
            (source_dialect(text, options)?, crate::input::read_input(&options.input)?);
        lockstep_term_model::Elimination::new(text, dialect, input.into(), options.max_steps)
            .map(Self)
    }

    /// The places in the text where a variable that some `set!` assigns is bound or used.
    pub fn mutated(&self) -> &[Span] {
        self.0.mutated()
    }

    /// The program after elimination, with the same variables tagged as [`Tag::Result`](crate::Tag::Result).
    pub fn after(&self) -> &Formula {
        self.0.after()
    }

    /// Does about `work` transitions' worth, and says whether both runs have ended.
    pub fn advance(&mut self, work: u64) -> bool {
        self.0.advance(work)
    }

    /// How each run ended, once it has.
    pub fn outcomes(&self) -> [Option<Outcome>; 2] {
        self.0.outcomes()
    }

    /// How many moments both runs have come to.
    pub fn moments(&self) -> usize {
        self.0.moments()
    }

    /// The first moment after `after` that is an event.
    pub fn next_event(&self, after: usize) -> Option<usize> {
        self.0.next_event(after)
    }

    /// The two runs at a moment, or at the last if there are not so many.
    pub fn moment(&self, index: usize) -> Moment {
        self.0.moment(index)
    }
}
