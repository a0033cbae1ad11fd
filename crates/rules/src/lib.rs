//! Judgments, their derivations, and traces. It knows nothing of the metalanguage.
//!
//! Rules of both formats are compiled alike. Two searches then use them: a quick one that only matches (`matcher`),
//! and a complete one that unifies (`search`).

mod blame;
mod compile;
mod condition;
mod constraint;
mod context;
mod derivation;
mod engine;
mod machine;
mod matcher;
mod operand;
mod pattern;
mod plan;
mod print;
mod redex;
mod reduction;
mod refocus;
mod relation;
mod rule;
mod search;
mod settle;
mod solver;
mod sos;
mod system;
mod trace;
mod unknowns;
mod work;

pub use condition::{Condition, Operand, Operator};
pub use derivation::{Cause, Derivation, Standing, Unmet};
pub use engine::{Doubt, Engine, Finding, Solution, Solutions, Ways, metavariables_in};
pub use machine::{Fired, Halt, Inferences, Log, Machine, Marked};
pub use print::PrintRule;
pub use redex::{code, part_at, sides};
pub use reduction::{Evaluation, Reduction};
pub use relation::{Offer, Relation, Transition};
pub use rule::{Rule, Rules};
pub use solver::{Instance, Solver};
pub use sos::{Application, Derived, Lines, Sos};
pub use system::{
    Calculated, Calculation, Claim, Inference, Method, Misconception, NamedRun, Premise,
    SideCondition, Statement, System,
};
pub use trace::{End, Trace};
