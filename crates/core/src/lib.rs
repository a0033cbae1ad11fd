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

mod definition;
mod export;
mod input;
mod link;
mod named;
mod operational;
pub mod practice;
mod proof;
mod reasoning;
#[cfg(feature = "serde")]
mod report;
mod run;
mod search;
mod term_model;

pub use definition::{Definition, Handout};
pub use export::{Columns, Export, Exporter, Format, MAX_OUTPUT_BYTES, Paper};
pub use input::{MAX_FILE_BYTES, Program, decode_text};
pub use link::Link;
pub use lockstep_base::budget::{Budget, DEFAULT_MAX_STEPS, MAX_SOURCE_BYTES};
pub use lockstep_base::diagnostic::{Diagnostic, Origin, Span};
pub use lockstep_base::notation::{Formula, Piece, Style, Tag, View};
pub use lockstep_base::outcome::{Outcome, Verdict};
pub use lockstep_base::row::{
    Abbreviation, Cell, Component, Configuration, Detail, Effects, Entry, Explanation, Instance,
    Line, LineId, Node, Picture, Relation, Role, Section,
};
pub use named::{
    Binding, Derive, Graph, GraphEdge, GraphNode, Layout, Offer, Placed, Route, RunKind, RunName,
    Standing, Table, Tree,
};
pub use reasoning::*;
#[cfg(feature = "serde")]
pub use report::{
    CasesReport, CheckReport, DeriveReport, GraphReport, LineReport, RunReport, TraceReport,
};
pub use run::*;
pub use search::{Check, ClaimStatus, ClaimVerdict, Finding, Refutation, RuleStatus, Witness};
pub use term_model::{Elimination, Moment, Pair, Target, translate};
