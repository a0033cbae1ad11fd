//! Denotational reasoning (section 4.4): meanings in closed form, equality with proofs, and the lemmas of soundness.

mod comparison;
mod concrete;
mod contextual;
mod document;
mod generate;
mod inquiry;
mod meaning;
mod model;
mod reading;
mod refutation;
#[cfg(feature = "serde")]
mod report;
mod soundness;
mod subject;
mod trials;
mod verdict;
mod written;

pub use comparison::{Comparison, Counterexample, Equivalence, Exhibit};
pub use concrete::{
    AnnotatedLine, Hoare, HoareVerdict, Iterate, Iterates, LoopIterates, StoreEntry,
};
pub use meaning::Meaning;
#[cfg(feature = "serde")]
pub use report::{EquivalenceReport, MeaningReport};
pub use soundness::{Claim, RuleProof};
pub use written::Proof;
