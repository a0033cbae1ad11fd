//! One notation for terms, phrases and sentences, from which text, the page and LaTeX are all set.

mod formula;
mod layout;
mod phrase;
mod printer;
mod rule;
mod term;
mod text;

pub use formula::{Formula, Piece, Style, Tag};
pub(crate) use printer::{Printer, Region};

/// How formulas are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    /// Write n̂ for (Int ↦ Value n), as the chapter does. On by default.
    pub hats: bool,
    /// Leave nothing out of long stacks, command lists, numbers and terms.
    pub whole: bool,
    /// Give a run's proof as the soundness argument of section 4.4.4.1: 𝒞ℱ of each configuration, by lemmas 1 to 3.
    pub soundness: bool,
}

impl View {
    /// Everything written out.
    pub(crate) const PLAIN: Self = Self { hats: false, whole: true, soundness: false };
}

impl Default for View {
    fn default() -> Self {
        Self { hats: true, whole: false, soundness: false }
    }
}
