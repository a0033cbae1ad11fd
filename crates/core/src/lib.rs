//! The languages, their semantics, proofs and links. No I/O, clock, DOM or global state.
//!
//! Read a [`Program`], start a [`Run`] of it, and ask that for its verdict or for any of its rows.
//!
//! ```
//! use lockstep_core::{Detail, Options, Outcome, Program, Run, View};
//!
//! let program = Program::read("(postfix 2 3 sub swap pop)", "7 8", &Options::default())?;
//! let mut run = Run::new(&program);
//! assert_eq!(run.finish().outcome, Outcome::Answer("4".into()));
//!
//! let configuration = run.configuration(1, View::default()).unwrap();
//! assert_eq!(configuration.formula.to_string(), "⟨sub swap pop, [3, 7, 8]⟩");
//! for line in run.lines(1, Detail::Book, &[], View::default()) {
//!     println!("{} {}", line.relation.symbol(), line.term);
//! }
//! # Ok::<(), lockstep_core::Diagnostic>(())
//! ```
//!
//! An [`Export`] makes a document of a run, and a [`Link`] carries it to the page.
//! The `serde` feature adds the JSON shapes of the command line.

#![warn(missing_docs)]

mod budget;
mod definition;
mod denotational;
mod diagnostic;
mod export;
mod input;
mod integer;
mod link;
mod metalanguage;
mod notation;
mod operational;
pub mod practice;
mod proof;
mod reasoning;
#[cfg(feature = "serde")]
mod report;
mod run;
mod search;
mod syntax;
mod term_model;

pub use budget::{Budget, DEFAULT_MAX_STEPS, MAX_SOURCE_BYTES};
pub use definition::Handout;
pub use diagnostic::{Diagnostic, Origin, Span};
pub use export::{Columns, Export, Exporter, Format, MAX_OUTPUT_BYTES};
pub use input::{MAX_FILE_BYTES, Program, decode_text};
pub use link::Link;
pub use notation::{Formula, Piece, Style, Tag, View};
pub use reasoning::*;
#[cfg(feature = "serde")]
pub use report::{CasesReport, CheckReport, LineReport, RunReport, TraceReport};
pub use run::*;
pub use search::{Check, Finding, RuleStatus, Witness};
pub use term_model::{Elimination, Moment, Pair, Target, translate};
