//! Hands a comparison in the term model's languages to the term model, and words its finding as any other.

use super::{Counterexample, Equivalence, Exhibit, Proof};
use crate::diagnostic::Diagnostic;
use crate::notation::View;
use crate::run::{Detail, Options};
use crate::term_model::{self, Finding};

/// Nothing, if neither text is in one of those languages.
pub(super) fn compare(texts: &[(&str, Options); 2]) -> Option<Result<Equivalence, Diagnostic>> {
    let guesses = texts.each_ref().map(|(text, options)| term_model::language_of(text, options));
    let either = guesses[0].or(guesses[1])?;
    let languages = [0, 1].map(|side| guesses[side].or(texts[side].1.language).unwrap_or(either));
    let (options, texts) =
        (texts[0].1.clone(), texts.each_ref().map(|(text, _)| (*text).to_owned()));
    let find = move |detail, view| {
        term_model::compare([&texts[0], &texts[1]], languages, &options, detail, view)
    };
    let first = (Detail::Outline, View::default());
    Some(find(first.0, first.1).map(|finding| match finding {
        Finding::Equal { lines, remark } => {
            let lines =
                move |detail, view| match ((detail, view) != first).then(|| find(detail, view)) {
                    Some(Ok(Finding::Equal { lines, .. })) => lines,
                    _ => lines.clone(),
                };
            Equivalence::Equal(Proof::of_lines(languages[0].id().into(), lines), remark)
        }
        Finding::Different(witness) => {
            let run = |side: usize| Exhibit {
                program: witness.programs[side].clone(),
                arguments: String::new(),
                language: Some(languages[side]),
                result: witness.events[side].join(" "),
            };
            let example = Counterexample {
                runs: [0, 1].map(run),
                bindings: Some(witness.bindings).filter(|bindings| !bindings.is_empty()),
                context: Some(witness.context),
                input: Some(witness.input),
                explanation: witness.reason,
                ..Counterexample::default()
            };
            Equivalence::Different(example.into())
        }
        Finding::Unknown { reason } => Equivalence::Unknown(reason),
    }))
}
