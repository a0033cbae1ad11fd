//! Equational proofs.
