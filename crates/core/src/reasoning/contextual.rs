//! Hands a comparison in the term model's languages to the term model, and words its finding as any other.

use lockstep_base::diagnostic::Diagnostic;

use super::{Counterexample, Equivalence, Exhibit, Proof};
use crate::run::{Language, Options};
use crate::term_model::{self, Finding};

pub(super) struct Contextual {
    inquiry: term_model::Inquiry,
    languages: [Language; 2],
}

impl Contextual {
    /// Nothing, if neither text is in one of those languages.
    pub fn new(texts: &[(&str, Options); 2]) -> Option<Result<Self, Diagnostic>> {
        let guesses =
            texts.each_ref().map(|(text, options)| term_model::language_of(text, options));
        let either = guesses[0].or(guesses[1])?;
        let languages =
            [0, 1].map(|side| guesses[side].or(texts[side].1.language).unwrap_or(either));
        let inquiry = term_model::Inquiry::new([texts[0].0, texts[1].0], languages, &texts[0].1);
        Some(inquiry.map(|inquiry| Self { inquiry, languages }))
    }

    /// Gives the verdict if there is one, and the work done, in transitions' worth.
    pub fn step(&mut self) -> (Option<Equivalence>, u64) {
        let (finding, work) = self.inquiry.step();
        (finding.map(|finding| verdict(finding, self.languages)), work)
    }
}

fn verdict(finding: Finding, languages: [Language; 2]) -> Equivalence {
    match finding {
        Finding::Equal(equality) => {
            let remark = equality.remark();
            let lines = move |detail, view| equality.lines(detail, view);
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
    }
}
