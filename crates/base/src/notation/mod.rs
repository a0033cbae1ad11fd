//! One notation for terms, phrases and sentences, from which text, the page and LaTeX are all set.

mod formula;
mod layout;
mod text;

pub use formula::{Formula, Piece, Style, Tag};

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
    #[doc(hidden)]
    pub const PLAIN: Self = Self { hats: false, whole: true, soundness: false };

    #[doc(hidden)]
    pub fn with_whole(self, whole: bool) -> Self {
        Self { whole, ..self }
    }
}

impl Default for View {
    fn default() -> Self {
        Self { hats: true, whole: false, soundness: false }
    }
}
