//! Compares two phrases of a format 2 language, which may hold metavariables.

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt, listed};
use lockstep_base::notation::View;
use lockstep_kernel::Theorem;
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_meta::observation::Observation;
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Phrase, Sort};
use lockstep_tactics::concrete::{
    Conversion, Ending, LambdaCalculus, Meanings, Refutation, Refuter, Search,
};

use super::{assertion, reading};
use crate::definition::BuiltIn;
use crate::reasoning::reading::Text;
use crate::reasoning::{Counterexample, Equivalence, Exhibit, Proof};
use crate::run::Options;

const MOST_HINTS: usize = 8;

pub(in crate::reasoning) struct Law {
    definition: Definition,
    sides: [Phrase; 2],
    method: Method,
}

enum Method {
    Conversion(LambdaCalculus),
    Meaning(Box<Meanings>, Vec<(String, Hint)>),
}

enum Hint {
    Lemma([Term; 2]),
    Invariant(Term),
}

impl Law {
    /// None unless a text is in a language of format 2.
    pub fn read(
        [(left, options), (right, second)]: &[Text<'_>; 2],
    ) -> Result<Option<Self>, Diagnostic> {
        let definition = match (reading::definition_of(options)?, reading::definition_of(second)?) {
            (None, None) => return Ok(None),
            (Some(first), Some(second)) if first.text() == second.text() => first,
            _ => {
                return Err(Diagnostic::new("the two phrases are not of one language")
                    .with_help("a language of format 2 is compared only with itself"));
            }
        };
        let calculus = LambdaCalculus::of(&definition)
            .filter(|_| definition.signature().valuations.is_empty());
        // A free variable of a λ-term already stands for any term.
        let for_all = if calculus.is_some() { &[] } else { &options.for_all[..] };
        let (sort, phrases) = reading::phrases(&definition, &[left, right], for_all)?;
        let sides = [phrases[0].clone(), phrases[1].clone()];
        let method = match calculus {
            Some(calculus) => Method::Conversion(calculus),
            None => {
                let meanings = reading::meanings(&definition, sort)?;
                let hints = options.hints.iter().take(MOST_HINTS).map(|text| {
                    let hint = hint(&meanings, sort, text, &sides, for_all).map_err(|fault| {
                        Diagnostic::new(format!("in the hint `{}`: {fault}", excerpt(text)))
                    });
                    Ok((text.clone(), hint?))
                });
                let hints = hints.collect::<Result<_, Diagnostic>>()?;
                Method::Meaning(meanings.into(), hints)
            }
        };
        Ok(Some(Self { definition, sides, method }))
    }

    pub fn verdict(&self) -> Equivalence {
        match &self.method {
            Method::Conversion(calculus) => self.by_conversion(calculus),
            Method::Meaning(meanings, hints) => self.by_meaning(meanings, hints),
        }
    }

    fn by_meaning(&self, meanings: &Meanings, hints: &[(String, Hint)]) -> Equivalence {
        let mut refuter = Refuter::new(meanings, self.sides.clone());
        if let Some(refutation) = refuter.search(Limits::LAW_FIRST_SEARCH) {
            return self.different(&refutation);
        }
        let (mut search, mut unproved) = (Search::new(meanings.facts()), String::new());
        for (text, hint) in hints {
            match hint {
                Hint::Invariant(invariant) => search.invariants.push(invariant.clone()),
                Hint::Lemma([left, right]) if search.learn("the hint", left, right) => {}
                Hint::Lemma(_) => {
                    unproved += &format!(
                        " The hint `{}` was not proved, so it was not used.",
                        excerpt(text)
                    )
                }
            }
        }
        let [left, right] = self.sides.each_ref().map(|side| meanings.general(side));
        if let Some(proved) = search.prove(&left, &right) {
            let whatever = if self.sides.iter().any(Phrase::is_open) {
                ", whatever the metavariables stand for"
            } else {
                ""
            };
            return Equivalence::Equal(
                Proof::new("", &[proved]),
                format!("They have the same meaning{whatever}.{unproved}"),
            );
        }
        let refutation = refuter
            .search(Limits::LAW_LAST_SEARCH / 4)
            .or_else(|| refuter.in_cases(&search.apart, Limits::LAW_LAST_SEARCH));
        match refutation.or_else(|| refuter.search(Limits::LAW_LAST_SEARCH)) {
            Some(refutation) => self.different(&refutation),
            None => Equivalence::Unknown(format!(
                "No proof was found, and no difference in the {} tested. A lemma or an invariant may help, as a hint.{unproved}",
                counted(refuter.trials as u64, "instance")
            )),
        }
    }

    fn different(
        &self,
        Refutation { bindings, programs, inputs, endings }: &Refutation,
    ) -> Equivalence {
        let quoted = |text: &str| format!("`{}`", excerpt(text));
        let inputs: Vec<String> = inputs.iter().map(Phrase::to_string).collect();
        let [(first, first_words), (second, second_words)] =
            endings.each_ref().map(|ending| match ending {
                Ending::Value(value) => {
                    let result = Observation::Value(value.clone())
                        .outcome(&self.definition)
                        .brief()
                        .to_owned();
                    (result.clone(), format!("gives {}", quoted(&result)))
                }
                Ending::Bottom(Some(_)) => {
                    ("diverges".to_owned(), "is proved to run for ever".to_owned())
                }
                Ending::Bottom(None) => ("diverges".to_owned(), "means ⊥".to_owned()),
            });
        let bindings: Vec<_> =
            bindings.iter().map(|(name, phrase)| (name.to_string(), phrase.to_string())).collect();
        let mut given: Vec<_> = bindings
            .iter()
            .map(|(name, phrase)| format!("{} for {name}", quoted(phrase)))
            .collect();
        given.extend(inputs.iter().map(|input| format!("the input {}", quoted(input))));
        let ends = format!("he first {first_words} and the second {second_words}.");
        let exhibit = |side: usize, result| Exhibit {
            program: programs[side].to_string(),
            arguments: inputs.join(", "),
            language: self.definition.language(),
            result,
        };
        Equivalence::Different(Box::new(Counterexample {
            explanation: if given.is_empty() {
                format!("T{ends}")
            } else {
                format!("With {}, t{ends}", listed(&given, "and"))
            },
            runs: [exhibit(0, first), exhibit(1, second)],
            bindings: Some(bindings).filter(|bindings| !bindings.is_empty()),
            arguments: Some(inputs),
            ..Counterexample::default()
        }))
    }

    fn by_conversion(&self, calculus: &LambdaCalculus) -> Equivalence {
        match calculus.compare(&self.sides) {
            Conversion::Equal(theorem) => {
                Equivalence::Equal(Proof::of(theorem), "They are βη-equal.".into())
            }
            Conversion::Different(theorems) => {
                let runs = [0, 1].map(|side| Exhibit {
                    program: self.sides[side].to_string(),
                    language: self.definition.language(),
                    result: Printer::print(View::PLAIN, |p| {
                        p.term_of(self.definition.grammar(), theorems[side].right())
                    })
                    .to_string(),
                    ..Exhibit::default()
                });
                let explanation = "Their βη-normal forms differ, so by the Church–Rosser theorem they are not βη-equal.".into();
                Equivalence::Different(
                    Counterexample { runs, explanation, ..Counterexample::default() }.into(),
                )
            }
            Conversion::Unknown(ended) => Equivalence::Unknown(format!(
                "{} within the budget, and no term was found that both reduce to.",
                match ended {
                    [true, _] => "The second reached no normal form",
                    [_, true] => "The first reached no normal form",
                    _ => "Neither reached a normal form",
                }
            )),
        }
    }
}

/// `LEFT ≡ RIGHT` is a lemma, and anything else an invariant.
fn hint(
    meanings: &Meanings,
    sort: Sort,
    text: &str,
    sides: &[Phrase],
    for_all: &[String],
) -> Result<Hint, Diagnostic> {
    let Some((left, right)) = text.split_once('≡').or_else(|| text.split_once("===")) else {
        return assertion::read(meanings, text, Span::new(0..text.len()), sides)
            .map(Hint::Invariant);
    };
    let (found, phrases) = reading::phrases(&meanings.definition, &[left, right], for_all)?;
    if found != sort {
        return Err(Diagnostic::new("a lemma must be about phrases of the same domain as the law"));
    }
    Ok(Hint::Lemma([0, 1].map(|side| meanings.general(&phrases[side]))))
}

/// What a phrase means on an unknown store, and its closed form if one is found.
pub(in crate::reasoning) fn closed_form(
    definition: &Definition,
    text: &str,
    options: &Options,
) -> Result<(Term, Option<Theorem>), Diagnostic> {
    let (sort, phrases) = reading::phrases(definition, &[text], &options.for_all)?;
    let meanings = reading::meanings(definition, sort)?;
    let meaning = meanings.general(&phrases[0]);
    let form = Search::new(meanings.facts()).by_cases(&meaning);
    Ok((meaning, form))
}
