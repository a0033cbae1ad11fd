//! What the fuzz targets share.

use lockstep_core::Diagnostic;

/// A message says something, briefly, and points into the text that it is about.
pub fn check_diagnostic(diagnostic: &Diagnostic, text: &str) {
    assert!((1..2_000).contains(&diagnostic.message.len()), "{diagnostic:?}");
    assert!(diagnostic.span.is_none_or(|span| text.get(span.range()).is_some()), "{diagnostic:?}");
    diagnostic.further.iter().for_each(|fault| check_diagnostic(fault, text));
}
