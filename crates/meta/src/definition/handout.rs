//! What a lecturer hands out: a grammar and SOS rules, which an answer must leave as they are.

use lockstep_base::Invariant;
use lockstep_base::diagnostic::{Diagnostic, Origin, excerpt};
use lockstep_rules::{Rule, Rules};
use lockstep_syntax::{Grammar, Sort};

use super::blanks::{self, Blank};
use super::layout::{Layout, Part};
use super::{Definition, Notes, productions, rules};
use crate::metalanguage::Signature;

/// The grammar and the SOS rules of a file whose valuation clauses may still be missing.
pub struct Handout {
    signature: Signature,
    rules: Rules,
    blanks: Vec<Blank>,
}

impl Handout {
    /// Reads the parts Syntax and Rules of a definition file, and notes what the others leave as ⊥.
    pub fn read(text: &str, library: super::Library) -> Result<Self, Diagnostic> {
        let read = || {
            let layout = Layout::read(text.into(), library)?;
            if layout.is_format_2() {
                return Err(Diagnostic::new("a handout must be in format 1"));
            }
            let grammar = productions::read(&layout, &mut Notes::new())?.into();
            let signature = Signature { grammar, ..Signature::default() };
            let rules = rules::read(&layout, &signature)?;
            let rules = rules.ok_or_else(|| Diagnostic::new("the handout has no SOS rules"))?;
            Ok(Self { blanks: blanks::read(&layout), signature, rules })
        };
        read().map_err(|error: Diagnostic| error.within(Origin::Definition))
    }

    /// Whether the answer has the handout's grammar and rules, however it spells them, and fills in each ⊥.
    /// An error points into the answer.
    pub fn admits(&self, answer: &Definition) -> Result<(), Diagnostic> {
        let (given, written) = (&self.signature.grammar, answer.grammar());
        let refusal = |span, what: String| {
            let error = Diagnostic::at(span, format!("{what} is not as in the handout"));
            let help = "leave the parts Syntax and Rules as they were handed out";
            Err(error.with_help(help).within(Origin::Definition))
        };
        let same = |sort: &Sort| production(given, *sort) == production(written, *sort);
        if let Some(sort) = given.sorts().chain(written.sorts()).find(|sort| !same(sort)) {
            let (name, _) = production(given, sort)
                .or(production(written, sort))
                .since("the domain is in one of the grammars");
            let declares = |declaration: &&super::layout::Declaration| declaration.generation == 0;
            let layout = Layout::read(answer.text().into(), answer.0.library)?;
            let span = layout.part(Part::Syntax).find(declares).map(|declaration| declaration.span);
            return refusal(span, format!("the syntactic domain {}", excerpt(name)));
        }
        let given: Vec<&Rule> = self.rules.all().collect();
        let written: Vec<&Rule> = answer.sos().into_iter().flat_map(Rules::all).collect();
        if given.len() == written.len() && given.iter().zip(&written).all(|(a, b)| is_same(a, b)) {
            return blanks::check(&self.blanks, answer)
                .map_err(|error| error.within(Origin::Definition));
        }
        let is_among = |all: &[&Rule], rule: &Rule| all.iter().any(|other| is_same(other, rule));
        let added = written.iter().find(|rule| !is_among(&given, rule));
        let mut missing = given.iter().filter(|rule| !is_among(&written, rule));
        match added.or(missing.find(|rule| !rule.inherited)) {
            Some(rule) => {
                refusal(added.and_then(|rule| rule.span), format!("the rule [{}]", rule.name))
            }
            None => refusal(None, "the list of rules".into()),
        }
    }
}

fn production(grammar: &Grammar, sort: Sort) -> Option<(&str, &[lockstep_syntax::Shape])> {
    let sort = grammar.sorts().find(|known| *known == sort)?;
    Some((&grammar.domain(sort).name, grammar.alternatives(sort)))
}

fn is_same(a: &Rule, b: &Rule) -> bool {
    a.name == b.name && a.from == b.from && a.to == b.to && a.conditions == b.conditions
}
