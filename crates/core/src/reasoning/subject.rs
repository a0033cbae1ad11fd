//! What is reasoned about: a whole program, or a phrase of any syntactic domain, perhaps with metavariables.

use lockstep_kernel::Range;
use lockstep_languages::LANGUAGES;
use lockstep_languages::stacks::Stacks;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term, Valuation};
use lockstep_syntax::{Bindings, Fresh, Name, Phrase, Sort};
use lockstep_tactics::Theory;

use crate::input::Program;

#[derive(Clone)]
pub(super) struct Subject {
    pub definition: Definition,
    pub phrase: Phrase,
    pub sort: Sort,
}

impl Subject {
    pub fn of_program(program: &Program) -> Self {
        let (definition, phrase) = (program.definition.clone(), program.phrase.clone());
        Self { sort: definition.grammar().program(), definition, phrase }
    }

    /// Another phrase of the same domain.
    pub fn with(&self, phrase: Phrase) -> Self {
        Self { phrase, ..self.clone() }
    }

    pub fn instance(&self, bindings: &Bindings) -> Self {
        self.with(self.definition.grammar().instantiate(&self.phrase, bindings))
    }

    pub fn is_program(&self) -> bool {
        self.sort == self.definition.grammar().program()
    }

    /// How to work with its stacks, if it is a sequence of commands on one.
    pub fn stacks(&self) -> Option<&'static dyn Stacks> {
        LANGUAGES.iter().find_map(|language| language.stacks(self.definition.grammar(), self.sort))
    }

    /// `𝒫⟦P⟧`, `𝒬⟦Q⟧` or `𝒩ℰ⟦NE⟧`: one term for each function that gives it a meaning.
    pub fn meanings(&self) -> Vec<Term> {
        let functions = functions_on(&self.definition, self.sort);
        functions
            .iter()
            .map(|function| Term::valuation(&function.name, self.phrase.clone()))
            .collect()
    }

    /// What its meaning is given: a program's arguments are integers, and never ⊥.
    pub fn arguments(&self) -> Range {
        if self.is_program() { Range::Proper } else { Range::Denotable }
    }

    /// Whether a program depends on a phrase of this domain only through its meanings. It need not
    /// if a clause looks into its parts, or if a sequence is not made of the meanings of two halves.
    pub fn is_opaque_to_programs(&self) -> bool {
        let (definition, grammar) = (&self.definition, self.definition.grammar());
        let is_ours =
            |sort: Sort| grammar.includes(sort, self.sort) || grammar.includes(self.sort, sort);
        let is_shallow = |function: &Valuation| {
            let mut pending = grammar.cases(function.sort, &mut Fresh::new(grammar, Vec::new()));
            while let Some(form) = pending.pop() {
                if function.numerals || definition.clause_for(&function.name, &form).is_some() {
                    continue;
                }
                let mut parts = Vec::new();
                form.variables(&mut parts);
                match parts
                    .iter()
                    .find(|(_, sort)| grammar.is_enumeration(*sort) && !is_ours(*sort))
                {
                    Some(operator) if pending.len() < 1_000 => {
                        pending.extend(grammar.split(&form, operator))
                    }
                    _ => return false,
                }
            }
            true
        };
        let mut parts = definition.clauses().iter().flat_map(|clause| clause.body.parts());
        let is_kept_as_value = parts.any(|part| {
            let is_phrase = matches!(part.op(), Op::Phrase(_));
            let has_forms = |sort: Sort| !grammar.alternatives(sort).is_empty();
            is_phrase
                && part
                    .metavariables()
                    .iter()
                    .any(|(_, sort)| grammar.includes(*sort, self.sort) && has_forms(*sort))
        });
        let joins = |function: &Valuation| {
            definition
                .proved_lemmas()
                .iter()
                .any(|lemma| lockstep_tactics::joins_sequences(lemma, &function.name))
        };
        used_functions(definition).into_iter().all(is_shallow)
            && !is_kept_as_value
            && (!self.sort.sequence || functions_on(definition, self.sort).into_iter().all(joins))
    }
}

/// The metavariables of both, once each.
pub(super) fn metavariables(subjects: &[Subject; 2]) -> Vec<(Name, Sort)> {
    let mut variables = Vec::new();
    subjects.iter().for_each(|subject| subject.phrase.variables(&mut variables));
    variables
}

/// The valuation functions that give a meaning to every phrase of a domain. Where programs use
/// some of them, the others do not count.
pub(super) fn functions_on(definition: &Definition, sort: Sort) -> Vec<&Valuation> {
    let grammar = definition.grammar();
    if sort == grammar.program() {
        return definition.valuation_on(sort).into_iter().collect();
    }
    let applies = |function: &&Valuation| {
        function.sort.sequence == sort.sequence && grammar.includes(function.sort, sort)
    };
    let used: Vec<_> = used_functions(definition).into_iter().filter(applies).collect();
    if !used.is_empty() {
        return used;
    }
    definition.signature().valuations.iter().filter(|function| function.sort == sort).collect()
}

fn used_functions(definition: &Definition) -> Vec<&Valuation> {
    called_from(definition, definition.grammar().program())
}

/// The valuation functions that the meaning of a program or a configuration may call, in the order of the file.
pub(super) fn called_from(definition: &Definition, whole: Sort) -> Vec<&Valuation> {
    let mut used = Vec::from_iter(
        definition.valuation_on(whole).map(|function| Op::Valuator(function.name.clone())),
    );
    let mut next = 0;
    while let Some(name) = used.get(next).cloned() {
        next += 1;
        let helpers = definition
            .helpers()
            .iter()
            .filter(|helper| name.same(&Op::Helper(helper.name.clone())));
        let clauses = definition
            .clauses()
            .iter()
            .filter(|clause| name.same(&Op::Valuator(clause.function.clone())));
        let bodies = helpers.map(|helper| &helper.body).chain(clauses.map(|clause| &clause.body));
        for part in bodies.flat_map(Term::parts) {
            let called = match part.op() {
                Op::Valuation(function, _) | Op::Valuator(function) => {
                    Op::Valuator(function.clone())
                }
                Op::Helper(_) => part.op().clone(),
                _ => continue,
            };
            if !used.iter().any(|known| known.same(&called)) {
                used.push(called);
            }
        }
    }
    let is_used = |function: &&Valuation| {
        used.iter().any(|name| name.same(&Op::Valuator(function.name.clone())))
    };
    definition.signature().valuations.iter().filter(is_used).collect()
}
