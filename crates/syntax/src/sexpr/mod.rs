//! S-expressions as people type and paste them.

pub mod characters;
pub mod notes;
pub mod reader;
pub mod wrappers;
