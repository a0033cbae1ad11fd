//! Reads the parts of a format 2 file that are in the metalanguage: Domains, Functions, Valuations and Lemmas.

mod calculation;
mod equations;
mod locals;
mod premises;
mod recursion;
mod signatures;

use std::cell::OnceCell;
use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::{Grammar, Phrase};

use super::layout::Layout;
use super::{Clause, Helper, Lemma, Notes, coverage, domains, lemmas};
use crate::denotational::Program;
use crate::metalanguage::{Elaborator, Parser, Scanner, Signature, Term, Variables, script};
use equations::{Defined, Equation};

#[derive(Default)]
pub(super) struct Semantics {
    pub signature: Signature,
    pub helpers: Vec<Helper>,
    pub clauses: Vec<Clause>,
    pub lemmas: Vec<Lemma>,
    /// The functions, compiled for the side conditions that call them.
    compiled: OnceCell<Program>,
}

/// Reads all that can be read, and adds a fault for each declaration that cannot.
pub(super) fn read(
    layout: &Layout,
    grammar: Rc<Grammar>,
    notes: &mut Notes,
    faults: &mut Vec<Diagnostic>,
) -> Semantics {
    let mut semantics = Semantics::default();
    semantics.signature.grammar = grammar;
    if let Err(fault) = domains::read(layout, &mut semantics.signature, notes) {
        semantics.signature.domains.clear();
        faults.push(fault);
        return semantics;
    }
    let earlier = faults.len();
    let places = signatures::declare(layout, &mut semantics.signature, notes, faults);
    if faults.len() > earlier {
        return semantics;
    }
    let equations = equations::read(layout, &semantics.signature, faults);
    let is_whole = faults.len() == earlier;
    semantics.define(equations, faults);
    for (name, place) in places.into_iter().filter(|_| is_whole) {
        if let Some(fault) = semantics.missing_equation(&name) {
            faults.push(place.blame(fault));
        }
    }
    match lemmas::read(layout, &semantics.signature) {
        Ok(lemmas) => semantics.lemmas = lemmas,
        Err(fault) => faults.push(fault),
    }
    semantics
}

impl Semantics {
    fn define(&mut self, equations: Vec<Equation<'_>>, faults: &mut Vec<Diagnostic>) {
        let mut elaborator = Elaborator::new(&self.signature);
        for call in recursion::endless_calls(&self.signature.grammar, &equations) {
            elaborator.may_not_end(call);
        }
        let mut local_functions = Vec::new();
        let mut local_clauses = Vec::new();
        for Equation { defined, domain, body, place } in &equations {
            let (body, locals) = match elaborator.with_strictness(body, Some(domain)) {
                Ok(elaborated) => (elaborated.term, elaborated.locals),
                Err(fault) => {
                    faults.push(place.blame(fault));
                    (body.clone(), Vec::new())
                }
            };
            match defined {
                Defined::Helper(name) => {
                    let arity = self.signature.uncurry(domain).0.len();
                    self.helpers.push(Helper { name: name.clone(), body, arity });
                }
                Defined::Clause(function, pattern) => {
                    let span = (place.generation == 0).then_some(place.span);
                    let mut clause =
                        Clause { function: function.clone(), pattern: pattern.clone(), body, span };
                    local_clauses.extend(locals::name_functions(
                        &self.signature,
                        &mut clause,
                        locals,
                        &mut local_functions,
                    ));
                    self.clauses.push(clause);
                }
            }
        }
        self.signature.valuations.extend(local_functions);
        self.clauses.extend(local_clauses);
    }

    /// What a function still needs. A helper on syntax whose result is lifted may leave forms out.
    fn missing_equation(&self, name: &str) -> Option<Diagnostic> {
        let signature = &self.signature;
        let Some(valuation) = signature.valuation(name) else {
            let is_defined = self.helpers.iter().any(|helper| *helper.name == *name);
            let fault =
                Diagnostic::new(format!("`{}` has a signature but no equation", excerpt(name)));
            return (!is_defined).then(|| fault.with_help(format!("add `{name} … = …`")));
        };
        let is_partial = name.starts_with(char::is_lowercase)
            && signature.is_lifted(signature.uncurry(&valuation.meaning).1);
        if is_partial || valuation.is_on_configurations() {
            return None;
        }
        let form = coverage::uncovered(signature, valuation, &self.clauses)?;
        let (function, form) = (script(name), excerpt(&form.to_string()));
        let fault = Diagnostic::new(format!("the form `{form}` has no clause of {function}"));
        Some(fault.with_help(format!("add `{function}⟦{form}⟧ = …` under Valuations")))
    }

    /// The term of a denotational run, whose metavariables are the inputs.
    pub fn denotation(
        &self,
        text: &str,
        part: Span,
        inputs: &[Phrase],
    ) -> Result<Term, Diagnostic> {
        let mut variables = Vec::new();
        inputs.iter().for_each(|input| input.variables(&mut variables));
        let mut parser =
            Parser::new(Scanner::new(text, part), &self.signature, Variables::Only(variables));
        let term = parser.term_with_locals()?;
        Ok(Elaborator::new(&self.signature).elaborate(&term, None, "a run gives")?.term)
    }

    fn compiled(&self) -> &Program {
        self.compiled.get_or_init(|| Program::new(&self.signature, &self.helpers, &self.clauses))
    }
}
