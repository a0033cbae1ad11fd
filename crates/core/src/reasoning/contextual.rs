//! Hands a comparison in the term model's languages to the term model, and words its finding as any other.

use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_term_model::{Finding, Inquiry};

use super::{Counterexample, Equivalence, Exhibit, Proof};
use crate::run::{Language, Options};
use crate::term_model;

pub(super) struct Contextual {
    inquiry: Inquiry,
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
        Some(inquiry(texts, languages).map(|inquiry| Self { inquiry, languages }))
    }

    /// Gives the verdict if there is one, and the work done, in transitions' worth.
    pub fn step(&mut self) -> (Option<Equivalence>, u64) {
        let (finding, work) = self.inquiry.step();
        (finding.map(|finding| verdict(finding, self.languages)), work)
    }
}

fn inquiry(texts: &[(&str, Options); 2], languages: [Language; 2]) -> Result<Inquiry, Diagnostic> {
    let dialect = |side: usize| {
        term_model::dialect(languages[side]).ok_or_else(|| {
            let (name, other) = (languages[side].name(), languages[1 - side].name());
            let message = format!(
                "{name} has no meaning in the term model, so it cannot be compared with {other}"
            );
            Diagnostic::new(message).within([Origin::Program, Origin::SecondProgram][side])
        })
    };
    let dialects = [dialect(0)?, dialect(1)?];
    Inquiry::new([texts[0].0, texts[1].0], dialects, crate::input::read_input(&texts[0].1.input)?)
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
                result: witness.events(side),
            };
            let example = Counterexample {
                runs: [0, 1].map(run),
                explanation: witness.to_string(),
                bindings: Some(witness.bindings).filter(|bindings| !bindings.is_empty()),
                context: Some(witness.context),
                input: Some(witness.input),

                ..Counterexample::default()
            };
            Equivalence::Different(example.into())
        }
        Finding::Unknown(tested) => Equivalence::Unknown(tested.to_string()),
    }
}
