//! The languages, their semantics, proofs and links. No I/O, clock, DOM or global state.
