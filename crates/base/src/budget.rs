//! The limits on input, and the budgets that end a run.

use std::fmt;

use crate::Limits;

/// The most bytes in a source text, or in a link once unpacked.
pub const MAX_SOURCE_BYTES: usize = 1 << 20;
/// The budget of a run, in transitions, unless the user sets another.
pub const DEFAULT_MAX_STEPS: u64 = 1_000_000;

/// The budget that ended a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// This many transitions were made. A larger budget lets the run go on.
    Steps(u64),
    /// An integer grew too long.
    Digits,
    /// The configuration, or the term that stands for it, grew too large.
    Size,
    /// The configuration grew too deep.
    Nesting,
    /// Work on very long integers and stacks took too long. A larger step budget allows more.
    Arithmetic,
    /// Evaluating the definition took too long. A larger step budget allows more.
    Evaluation,
    /// A run with named arguments has too many cases, or an expression in the names grew too long.
    Cases,
    /// A `read` found no input left.
    Input,
    /// The search for a derivation took too long. A larger step budget allows more.
    Search,
    /// The transitions took too much work, as on a term that keeps growing. A larger step budget allows more.
    Work,
}

impl Budget {
    /// Whether a larger step budget lets the run go on.
    pub fn can_go_on(self) -> bool {
        matches!(
            self,
            Self::Steps(_) | Self::Arithmetic | Self::Evaluation | Self::Search | Self::Work
        )
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(n) => write!(f, "the step budget of {} ran out", counted(*n, "transition")),
            Self::Digits => {
                write!(
                    f,
                    "an integer grew past the budget of {}",
                    counted(Limits::DIGITS as u64, "digit")
                )
            }
            Self::Size => write!(
                f,
                "the configuration grew past the size budget of {}",
                counted(Limits::CONFIGURATION_SIZE, "item")
            ),
            Self::Nesting => write!(
                f,
                "the configuration grew past the nesting budget of {}",
                counted(Limits::NESTING as u64, "level")
            ),
            Self::Arithmetic => {
                f.write_str("the budget for work on very long integers and stacks ran out")
            }
            Self::Evaluation => f.write_str("the budget for evaluating the definition ran out"),
            Self::Cases => write!(
                f,
                "the budget for named arguments ran out: {} cases, with short expressions",
                Limits::RUN_CASES
            ),
            Self::Search => f.write_str("the budget for searching the rules ran out"),
            Self::Work => f.write_str("the budget for work on large configurations ran out"),
            Self::Input => f.write_str("`read` is waiting for more input"),
        }
    }
}

/// "1 level", "1,000 levels".
pub fn counted(n: u64, noun: &str) -> String {
    let digits = n.to_string();
    let mut text = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    format!("{text} {noun}{}", if n == 1 { "" } else { "s" })
}

/// Wraps each level of a recursion over nested input, so that a caller's small stack cannot overflow.
/// WebAssembly cannot grow its stack: there the nesting limits and the linker's stack size do this job.
#[inline]
pub fn deep<T>(recurse: impl FnOnce() -> T) -> T {
    #[cfg(not(target_family = "wasm"))]
    return stacker::maybe_grow(256 << 10, 4 << 20, recurse);
    #[cfg(target_family = "wasm")]
    recurse()
}
