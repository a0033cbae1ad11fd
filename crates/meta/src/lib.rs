//! The metalanguage's terms, types and evaluator, and whole definitions read from a file. It knows nothing of proofs.

pub mod definition;
pub mod denotational;
pub mod metalanguage;
pub mod observation;
mod print;

pub use print::PrintTerm;
