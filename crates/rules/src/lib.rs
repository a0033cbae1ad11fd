//! Judgments, their derivations, and traces. It knows nothing of the metalanguage.

mod condition;
mod interpreter;
mod machine;
mod print;
mod rule;
mod trace;

pub use condition::{Condition, Operand, Operator};
pub use interpreter::{Derived, Interpreter};
pub use machine::{Fired, Halt, Inferences, Log, Machine, Marked};
pub use print::PrintRule;
pub use rule::{Rule, Rules};
pub use trace::{End, Trace};
