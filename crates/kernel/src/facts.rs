//! What a theorem assumes: its definition, the ranges of its variables, and its hypotheses.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Checker, Op, Substitution, Term, Type};
use lockstep_syntax::Name;

use crate::Lemma;
use crate::integers::Solver;

/// The elements of its domain that a variable stands for. Each range includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Range {
    /// Denotable, and with ⊥ in no part of its data: a program's arguments.
    Proper,
    /// With ⊥ only in lifted domains. A function must take denotable arguments to such results.
    Denotable,
    Anything,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: Name,
    pub domain: Type,
    pub range: Range,
}

/// Copies share what has been worked out from them.
#[derive(Clone)]
pub struct Facts(pub(crate) Rc<Contents>);

#[derive(Clone)]
pub(crate) struct Contents {
    definition: Definition,
    pub solver: Solver,
    variables: Vec<Variable>,
    tests: Vec<Term>,
    equations: Vec<(Term, Term)>,
    hypotheses: Vec<Lemma>,
    /// Comparisons that have been looked at, and what was found.
    pub decided: RefCell<Vec<(Term, Option<bool>)>>,
    pub work: Rc<Cell<u64>>,
}

impl Facts {
    /// No assumptions. The solver is asked about integers, and its answers are checked.
    pub fn new(definition: &Definition, solver: Solver) -> Self {
        let (variables, tests, equations, hypotheses, decided, work) = Default::default();
        let definition = definition.clone();
        let contents =
            Contents { definition, solver, variables, tests, equations, hypotheses, decided, work };
        Self(contents.into())
    }

    pub(crate) fn without_solver(definition: &Definition) -> Self {
        Self::new(definition, |_, _, _| (None, 0))
    }

    fn changed(&self, change: impl FnOnce(&mut Contents)) -> Self {
        let mut contents = Contents::clone(&self.0);
        contents.decided.get_mut().retain(|(_, verdict)| verdict.is_some());
        change(&mut contents);
        Self(contents.into())
    }

    /// With one more comparison that is true.
    pub fn assuming(&self, test: Term) -> Self {
        self.changed(|facts| facts.tests.push(test))
    }

    /// With one more equation, which rewrites from left to right.
    pub fn assuming_equal(&self, term: Term, value: Term) -> Self {
        self.changed(|facts| facts.equations.push((term, value)))
    }

    pub(crate) fn assuming_lemmas(&self, lemmas: impl IntoIterator<Item = Lemma>) -> Self {
        self.changed(|facts| facts.hypotheses.extend(lemmas))
    }

    /// With these variables, in place of any of the same names. Undeclared ones are denotable.
    pub fn declaring(&self, variables: impl IntoIterator<Item = Variable>) -> Self {
        self.changed(|facts| {
            facts.decided.get_mut().clear();
            for variable in variables {
                facts.variables.retain(|known| known.name != variable.name);
                facts.variables.push(variable);
            }
        })
    }

    /// The same assumptions, about another definition.
    pub fn within(&self, definition: &Definition) -> Self {
        self.changed(|facts| {
            facts.decided.get_mut().clear();
            facts.definition = definition.clone();
        })
    }

    pub(crate) fn substituted(&self, substitution: &Substitution) -> Self {
        let grammar = self.definition().grammar();
        let change = |term: &Term| substitution.apply(grammar, term);
        self.changed(|facts| {
            facts.decided.get_mut().clear();
            facts.tests = self.tests().iter().map(change).collect();
            facts.equations =
                self.equations().iter().map(|(a, b)| (change(a), change(b))).collect();
            for lemma in &mut facts.hypotheses {
                let outer = lemma.restricted(substitution, false);
                *lemma = lemma.mapped(&|term| outer.apply(grammar, term));
            }
        })
    }

    pub fn definition(&self) -> &Definition {
        &self.0.definition
    }

    pub fn variables(&self) -> &[Variable] {
        &self.0.variables
    }

    pub fn tests(&self) -> &[Term] {
        &self.0.tests
    }

    pub fn equations(&self) -> &[(Term, Term)] {
        &self.0.equations
    }

    /// The hypotheses of the inductions that are under way.
    pub fn hypotheses(&self) -> &[Lemma] {
        &self.0.hypotheses
    }

    /// The solver's work so far, for these facts and all that come from the same start.
    pub fn work(&self) -> u64 {
        self.0.work.get()
    }

    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables().iter().find(|variable| *variable.name == *name)
    }

    pub(crate) fn range(&self, name: &str) -> Range {
        self.variable(name).map_or(Range::Denotable, |variable| variable.range)
    }

    pub(crate) fn is_in(&self, term: &Term, range: Range) -> bool {
        match (term.op(), range) {
            (Op::Free(name), _) if self.range(name) <= range => true,
            (_, Range::Proper) => self.is_defined(term),
            (_, Range::Denotable) => self.is_denotable(term),
            (_, Range::Anything) => true,
        }
    }

    pub(crate) fn checker(&self) -> Checker<'_> {
        let mut checker = Checker::new(self.definition().signature());
        for variable in self.variables() {
            checker.assume(&variable.name, variable.domain.clone());
        }
        checker
    }

    /// The domain of a term without loose variables.
    pub fn domain_of(&self, term: &Term) -> Option<Type> {
        let mut checker = self.checker();
        let domain = checker.unknown();
        checker.check(term, &domain, "").ok().filter(|()| term.loose() == 0)?;
        Some(checker.resolved(&domain))
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        let equations = self.equations().iter().flat_map(|(a, b)| [a, b]);
        self.tests().iter().chain(equations).chain(self.hypotheses().iter().flat_map(Lemma::terms))
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether the two make the same assumptions, in words that mean the same in any definition.
    pub(crate) fn say_the_same_as(&self, other: &Self) -> bool {
        let is_integers = |variable: &Variable| {
            let domain = self.definition().signature().expand(&variable.domain);
            variable.range == Range::Proper
                && [Type::Int, Type::sequence(Type::Int)].contains(domain)
        };
        (self.variables(), self.tests(), self.equations())
            == (other.variables(), other.tests(), other.equations())
            && self.hypotheses().len() + other.hypotheses().len() == 0
            && self.variables().iter().all(is_integers)
            && self.terms().all(is_portable)
    }
}

/// Whether the term uses no function of a definition.
pub(crate) fn is_portable(term: &Term) -> bool {
    !term.parts().any(|part| {
        matches!(part.op(), Op::Helper(_) | Op::Valuation(..) | Op::Valuator(_) | Op::Image(..))
    })
}

/// The free variables of some terms, once each.
pub(crate) fn free_names<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Name> {
    let mut names = Vec::new();
    for part in terms.into_iter().filter(|term| term.is_open()).flat_map(Term::parts) {
        if let Op::Free(name) = part.op()
            && !names.contains(name)
        {
            names.push(name.clone());
        }
    }
    names
}
