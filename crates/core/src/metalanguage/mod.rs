//! The metalanguage in which meanings are written.
