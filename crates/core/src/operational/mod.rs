//! The operational semantics.
