//! The usual misconceptions, each as a change to a built-in definition.
//!
//! Reversed operands, floored division and ∘ need no clauses, since they can be tried on any term.

pub const OPERANDS_REVERSED: &str = "That is what you get with the operands reversed.";
pub const FIRST_ARGUMENT_AT_THE_BOTTOM: &str =
    "That is what you get with the first argument at the bottom of the stack. It goes on top.";
pub const FLOORED: &str = "That is what you get if division rounds down. It truncates toward zero, and the remainder has the dividend's sign.";
pub const COMPOSED_BACKWARDS: &str =
    "That is what you get if ∘ is read from left to right. In `f ∘ g`, it is `g` that comes first.";
pub const MISSING_INJECTION: &str =
    "An injection is missing. A value is in a sum domain only once it has been injected.";

/// A semantics as some students believe it to be.
pub struct Misconception {
    pub diagnosis: &'static str,
    /// The built-in definitions that it can change.
    pub bases: &'static [&'static str],
    /// What follows `extends`.
    pub changes: &'static str,
}
