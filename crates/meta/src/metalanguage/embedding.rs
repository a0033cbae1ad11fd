//! Valuation functions, such as 𝒱 and 𝒩, that only wrap a phrase up as a value.
//!
//! Such a function has nothing to compute, so a proof can show `map 𝒱 S` as the sequence of its values.

use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_syntax::{Bindings, Grammar, Match, Name, Phrase};

use super::{Op, Signature, Substitution, Term};

pub struct Embedding {
    pub function: Name,
    grammar: Rc<Grammar>,
    numerals: Option<Name>,
    clauses: Vec<(Phrase, Term)>,
}

impl Embedding {
    /// The valuation function as an embedding, if its clauses do nothing but build values.
    pub fn of(
        signature: &Signature,
        function: &Name,
        clauses: Vec<(Phrase, Term)>,
    ) -> Option<Self> {
        let numerals = signature
            .valuations
            .iter()
            .find(|valuation| valuation.numerals)
            .map(|v| v.name.clone());
        let embedding = Self {
            function: function.clone(),
            grammar: signature.grammar.clone(),
            numerals,
            clauses,
        };
        embedding
            .clauses
            .iter()
            .all(|(_, body)| embedding.only_builds(signature, body))
            .then_some(embedding)
    }

    fn only_builds(&self, signature: &Signature, body: &Term) -> bool {
        match body.op() {
            Op::Valuation(name, phrase) if *name == self.function => phrase.is_open(),
            Op::Valuation(name, _) => {
                signature.valuation(name).is_some_and(|v| v.numerals || v.arity > 0)
            }
            Op::Apply => {
                body.as_injected().is_some_and(|(_, value)| self.only_builds(signature, value))
            }
            Op::Tuple => body.children().iter().all(|part| self.only_builds(signature, part)),
            Op::Integer(_) | Op::Boolean(_) | Op::Element(_) | Op::Phrase(_) => true,
            _ => false,
        }
    }

    pub(super) fn same(a: &Option<Rc<Self>>, b: &Option<Rc<Self>>) -> bool {
        a.as_ref().map(|a| &a.function) == b.as_ref().map(|b| &b.function)
    }

    /// The value that a phrase without metavariables denotes.
    pub fn meaning(&self, phrase: &Phrase) -> Term {
        self.resolve(&Term::valuation(&self.function, phrase.clone()))
    }

    fn resolve(&self, term: &Term) -> Term {
        match term.op() {
            Op::Valuation(name, phrase) if Some(name) == self.numerals.as_ref() => {
                Term::of_integer(phrase).unwrap_or_else(|| term.clone())
            }
            Op::Valuation(name, phrase) if *name == self.function => {
                let instance = self.clauses.iter().find_map(|(pattern, body)| {
                    let mut phrases = Bindings::default();
                    (self.grammar.fit(pattern, phrase, &mut phrases) == Match::Yes)
                        .then(|| Substitution::of_phrases(phrases).apply(&self.grammar, body))
                });
                instance.map_or_else(|| term.clone(), |body| deep(|| self.resolve(&body)))
            }
            Op::Apply | Op::Tuple => Term::new(
                term.op().clone(),
                term.children().iter().map(|part| self.resolve(part)).collect(),
            ),
            _ => term.clone(),
        }
    }
}
