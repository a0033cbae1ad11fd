//! Practice: a checker for written proofs, exercises that ask for the next step, and programs to set them on.
//!
//! ```
//! use lockstep_core::practice::{Status, Verifier};
//!
//! let proof = "definition: elmm-restricted
//!     P[[(elmm (- 9 5))]] = NE[[(- 9 5)]] = 9 + 5";
//! let marks: Vec<_> = Verifier::new(proof, None)?.collect();
//! assert_eq!((marks[1].status, marks[2].status), (Status::Follows, Status::Wrong));
//! # Ok::<(), lockstep_core::Diagnostic>(())
//! ```

mod assignment;
mod generate;
mod marking;
mod misconception;
mod predict;
mod reading;
#[cfg(feature = "serde")]
mod report;
mod verify;

pub use assignment::{Assignment, MAX_EXERCISES};
pub use generate::{Difficulty, Series, Topic};
pub use marking::{Grade, Marked, Marking};
pub use predict::{Ask, Exercise, Feedback, Judgement, Part, Question, Row, Score};
#[cfg(feature = "serde")]
pub use report::{ExerciseReport, GradescopeReport, MarkingReport, VerifyReport};
pub(crate) use verify::source_lines;
pub use verify::{Mark, RuleChoice, Status, Summary, Task, Verifier, Work, WrittenTree};

use lockstep_base::diagnostic::excerpt;
use lockstep_base::notation::View;
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::Term;
use lockstep_syntax::print::Printer;

/// The field of a [`Link`](crate::Link) that holds a proof to check.
pub const PROOF_FIELD: &str = "proof";
/// The field that holds the [goal](Task::goal) of that proof.
pub const GOAL_FIELD: &str = "goal";

/// A term short enough to quote in a sentence.
fn quoted(term: &Term) -> String {
    let text = Printer::print(View::default(), |p| p.term(term)).to_string();
    format!("`{}`", excerpt(&text).replace('`', "'"))
}
