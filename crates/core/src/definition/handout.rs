//! What a lecturer hands out: a grammar and SOS rules, which an answer must leave as they are.

use super::layout::{Layout, Part};
use super::{Definition, Notes, Rule, Rules, productions, rules};
use crate::diagnostic::{Diagnostic, Origin, excerpt};
use crate::metalanguage::Signature;
use crate::syntax::{Grammar, Sort};

/// The grammar and the SOS rules of a file whose valuation clauses may still be missing.
///
/// A [`Check`](crate::Check) compares a definition with its own rules. To mark an answer, first make sure that those
/// are still the rules that were handed out.
///
/// ```
/// use lockstep_core::{Definition, Handout};
///
/// let task = "extends postfix\nSyntax\n  C ::= ... | nop\nRules\n  [nop] <<nop . Q, S>> => <<Q, S>>\n";
/// let answer = format!("{task}Valuations\n  C[[nop]] = \\s . s");
/// let handout = Handout::read(task)?;
/// assert!(handout.admits(&Definition::read(&answer)?).is_ok());
///
/// let bent = answer.replace("<<Q, S>>", "<<Q, 0 . S>>");
/// assert!(handout.admits(&Definition::read(&bent)?).is_err());
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Handout {
    signature: Signature,
    rules: Rules,
}

impl Handout {
    /// Reads the parts Syntax and Rules of a definition file, and ignores the others.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let read = || {
            let layout = Layout::read(text.into())?;
            let grammar = productions::read(&layout, &mut Notes::new())?.into();
            let signature = Signature { grammar, ..Signature::default() };
            let rules = rules::read(&layout, &signature)?;
            let rules = rules.ok_or_else(|| Diagnostic::new("the handout has no SOS rules"))?;
            Ok(Self { signature, rules })
        };
        read().map_err(|error: Diagnostic| error.within(Origin::Definition))
    }

    /// Whether the answer has the handout's grammar and rules, however it spells them. An error points into the answer.
    pub fn admits(&self, answer: &Definition) -> Result<(), Diagnostic> {
        let (given, own) = (&self.signature.grammar, answer.grammar());
        let refusal = |span, what: String| {
            let error = Diagnostic::at(span, format!("{what} is not as in the handout"));
            let help = "leave the parts Syntax and Rules as they were handed out";
            Err(error.with_help(help).within(Origin::Definition))
        };
        let same = |sort: &Sort| production(given, *sort) == production(own, *sort);
        if let Some(sort) = given.sorts().chain(own.sorts()).find(|sort| !same(sort)) {
            let (name, _) = production(given, sort).or(production(own, sort)).unwrap_or_default();
            let declares = |declaration: &&super::layout::Declaration| declaration.generation == 0;
            let layout = Layout::read(answer.text().into())?;
            let span = layout.part(Part::Syntax).find(declares).map(|own| own.span);
            return refusal(span, format!("the syntactic domain {}", excerpt(name)));
        }
        let given: Vec<&Rule> = self.rules.all().collect();
        let own: Vec<&Rule> = answer.sos().into_iter().flat_map(Rules::all).collect();
        if given.len() == own.len() && given.iter().zip(&own).all(|(a, b)| is_same(a, b)) {
            return Ok(());
        }
        let is_among = |all: &[&Rule], rule: &Rule| all.iter().any(|other| is_same(other, rule));
        let added = own.iter().find(|rule| !is_among(&given, rule));
        let mut missing = given.iter().filter(|rule| !is_among(&own, rule));
        match added.or(missing.find(|rule| !rule.inherited)) {
            Some(rule) => {
                refusal(added.and_then(|own| own.span), format!("the rule [{}]", rule.name))
            }
            None => refusal(None, "the list of rules".into()),
        }
    }
}

fn production(grammar: &Grammar, sort: Sort) -> Option<(&str, &[crate::syntax::Shape])> {
    let sort = grammar.sorts().find(|own| *own == sort)?;
    Some((&grammar.domain(sort).name, grammar.alternatives(sort)))
}

fn is_same(a: &Rule, b: &Rule) -> bool {
    a.name == b.name && a.from == b.from && a.to == b.to && a.conditions == b.conditions
}
