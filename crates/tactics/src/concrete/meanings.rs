//! What a phrase means on unknown inputs.

use lockstep_kernel::{Facts, Range, Variable};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{LOCAL, Op, Substitution, Term, Type};
use lockstep_syntax::{Form, Name, Phrase, Sort};

use crate::Theory;

/// The way in which the phrases of one domain are given a meaning.
#[derive(Clone)]
pub struct Meanings {
    pub definition: Definition,
    pub sort: Sort,
    /// What the meaning takes, such as a store.
    pub inputs: Vec<Variable>,
    /// It has a metavariable for the phrase, and the inputs bound around it.
    body: Term,
    phrase: Name,
}

impl Meanings {
    /// By the first denotational run if that takes this domain, and otherwise by the first valuation function that does.
    pub fn of(definition: &Definition, sort: Sort) -> Option<Self> {
        Self::by_run(definition, sort).or_else(|| Self::by_valuation(definition, sort))
    }

    fn by_run(definition: &Definition, sort: Sort) -> Option<Self> {
        let system = definition.system()?;
        let mut body = system.runs.iter().find_map(|run| definition.denotation(&run.name))?.clone();
        let (program, others) = system.inputs.split_first()?;
        let Form::Variable(phrase, taken) = program.form() else { return None };
        let mut inputs = Vec::new();
        for input in others {
            let Form::Variable(name, of) = input.form() else { return None };
            let domain = definition.signature().type_of_sort(*of);
            inputs.push(Variable { name: name.clone(), domain, range: Range::Denotable });
            body = body.abstracted(&Term::leaf(Op::Phrase(input.clone())));
        }
        // A run that starts from a fixed environment says nothing about open phrases in others.
        let is_general = Self::by_valuation(definition, sort)
            .is_none_or(|other| other.inputs.len() <= inputs.len());
        let meanings = Self {
            definition: definition.clone(),
            sort: *taken,
            inputs,
            body,
            phrase: phrase.clone(),
        };
        (is_general && definition.grammar().includes(*taken, sort)).then_some(meanings)
    }

    fn by_valuation(definition: &Definition, sort: Sort) -> Option<Self> {
        let (signature, grammar) = (definition.signature(), definition.grammar());
        let valuation = signature.valuations.iter().find(|valuation| {
            !valuation.name.starts_with(|c: char| c == LOCAL || c.is_lowercase())
                && grammar.includes(valuation.sort, sort)
        })?;
        let mut inputs: Vec<Variable> = Vec::new();
        for domain in signature.uncurry(&valuation.meaning).0 {
            let mut name = signature.letter(domain).unwrap_or("u").to_owned();
            while inputs.iter().any(|input| *input.name == name) {
                name.push('\'');
            }
            inputs.push(Variable {
                name: name.into(),
                domain: domain.clone(),
                range: Range::Denotable,
            });
        }
        let phrase = Name::from(grammar.metavariable(valuation.sort));
        let function = Term::valuation(&valuation.name, grammar.variable(&phrase, valuation.sort));
        let body = function
            .apply((0..inputs.len() as u32).rev().map(|index| Term::leaf(Op::Bound(index))));
        Some(Self { definition: definition.clone(), sort: valuation.sort, inputs, body, phrase })
    }

    pub fn applied(&self, phrase: &Phrase, inputs: &[Term]) -> Term {
        let mut substitution = Substitution::default();
        substitution.phrases.bind(self.phrase.clone(), phrase.clone());
        substitution.apply(self.definition.grammar(), &self.body).instantiate(inputs)
    }

    /// `𝒞⟦c⟧ σ`, for any σ.
    pub fn general(&self, phrase: &Phrase) -> Term {
        self.applied(
            phrase,
            &self.inputs.iter().map(|input| Term::free(&input.name)).collect::<Vec<_>>(),
        )
    }

    pub fn facts(&self) -> Facts {
        self.definition.facts().declaring(self.inputs.iter().cloned())
    }

    /// The one input, if that is a store of integers in which every name has a value.
    pub fn store(&self) -> Option<&Variable> {
        let (signature, [store]) = (self.definition.signature(), &self.inputs[..]) else {
            return None;
        };
        let map = signature.map_domain(&store.domain)?;
        (map.initially.is_some() && signature.type_of_sort(map.value) == Type::Int).then_some(store)
    }
}

/// The term with `value` for a free variable.
pub(super) fn replaced(facts: &Facts, term: &Term, name: &Name, value: &Term) -> Term {
    let substitution =
        Substitution { terms: vec![(name.clone(), value.clone())], ..Substitution::default() };
    substitution.apply(facts.definition().grammar(), term)
}
