//! A definition set for reading: the very declarations that run.

use super::layout::Part;
use super::{Clause, Definition, Helper, Lemma, Rule};
use crate::metalanguage::{Domain, Equation, Op, Primitive, Term, Type, Valuation};
use crate::notation::{Formula, Printer, Style, View};
use crate::run::{Entry, Section};
use crate::syntax::{DomainKind, Sort};

/// Definitions show their injections, since a hat is explained in terms of them.
const PLAIN: View = View::PLAIN;

impl Definition {
    /// Its grammar, SOS rules, domains, helper functions, valuation clauses and proved lemmas.
    pub fn sections(&self) -> Vec<Section> {
        if let Some(language) = self.language().filter(|own| own.is_in_term_model()) {
            return crate::term_model::sections(language);
        }
        let signature = self.signature();
        let rules = self
            .sos()
            .into_iter()
            .flat_map(|sos| sos.inputs.iter().chain(&sos.finals).chain(&sos.transitions));
        let proved =
            |lemma: &&Lemma| self.theorems().iter().any(|theorem| theorem.name == lemma.name);
        let sections: [(&str, Vec<Entry>); 6] = [
            (
                "Syntax",
                self.grammar()
                    .named_sorts()
                    .into_iter()
                    .map(|sort| self.production(sort))
                    .collect(),
            ),
            ("SOS rules", rules.map(|rule| self.rule_entry(rule)).collect()),
            (
                "Semantic domains",
                signature.domains.iter().map(|domain| self.domain_entry(domain)).collect(),
            ),
            (
                "Helper functions",
                self.helpers().iter().map(|helper| self.helper_entry(helper)).collect(),
            ),
            (
                "Valuation functions",
                signature.valuations.iter().map(|own| self.valuation_entry(own)).collect(),
            ),
            ("Lemmas", self.lemmas().iter().filter(proved).map(lemma_entry).collect()),
        ];
        let filled = sections.into_iter().filter(|(_, entries)| !entries.is_empty());
        filled.map(|(title, entries)| Section { title: title.into(), entries }).collect()
    }

    /// The declaration behind a [`Tag::Name`](crate::Tag::Name).
    pub fn look_up(&self, name: &str) -> Option<Entry> {
        if let Some(language) = self.language().filter(|own| own.is_in_term_model()) {
            return crate::term_model::look_up(language, name);
        }
        let signature = self.signature();
        if let Some(valuation) =
            signature.valuations.iter().find(|own| crate::metalanguage::script(&own.name) == name)
        {
            return Some(self.valuation_entry(valuation));
        }
        if let Some(lemma) = name.strip_prefix("lemma ") {
            return self.lemmas().iter().find(|own| *own.name == *lemma).map(lemma_entry);
        }
        let domain = signature.domain(name).or_else(|| signature.set_of(name));
        (self.helper(name).map(|helper| self.helper_entry(helper)))
            .or_else(|| domain.map(|domain| self.domain_entry(domain)))
            .or_else(|| self.grammar().sort_named(name).map(|sort| self.production(sort)))
            .or_else(|| primitive_entry(name))
    }

    fn entry(&self, part: Part, name: &str, formulas: Vec<Formula>) -> Entry {
        let note = self.0.notes.iter().find(|(own, noted, _)| *own == part && **noted == *name);
        Entry { name: name.into(), formulas, note: note.map(|(.., note)| note.clone()) }
    }

    fn production(&self, sort: Sort) -> Entry {
        let grammar = self.grammar();
        let formula = Printer::print(PLAIN, |p| {
            p.group(4)
                .variable(&grammar.metavariable(sort))
                .symbol(" ∈ ")
                .put(Style::Name, grammar.name(sort));
            match &grammar.domain(sort).kind {
                _ if sort.sequence => {
                    p.symbol(" = ").variable(&grammar.metavariable(sort.item())).symbol("*");
                }
                DomainKind::Alternatives(shapes) => {
                    for (i, shape) in shapes.iter().enumerate() {
                        p.fill(Style::Symbol).symbol(if i == 0 { "::= " } else { "| " });
                        p.phrase(
                            &grammar.pattern(shape, &mut |sort| grammar.metavariable(sort).into()),
                        );
                    }
                }
                _ => {}
            }
            p.end();
        });
        self.entry(Part::Syntax, &grammar.name(sort), vec![formula])
    }

    fn rule_entry(&self, rule: &Rule) -> Entry {
        let formula = Printer::print(PLAIN, |p| p.rule(self.grammar(), rule, &Default::default()));
        Entry { name: rule.name.to_string(), formulas: vec![formula], note: rule.note.clone() }
    }

    fn domain_entry(&self, domain: &Domain) -> Entry {
        let formula = Printer::print(PLAIN, |p| {
            if let Some(variable) = &domain.variable {
                p.variable(variable).symbol(" ∈ ");
            }
            p.put(Style::Name, domain.name.to_string()).symbol(" = ");
            let signature = self.signature();
            match &domain.equation {
                Equation::Primitive if &*domain.name == "Int" => {
                    p.domain("{…, −2, −1, 0, 1, 2, …}")
                }
                Equation::Primitive => p.domain("{true, false}"),
                Equation::Alias(meaning) => p.domain(&signature.show(meaning)),
                Equation::Sum(all) => p.domain(
                    &all.iter().map(|own| signature.show(own)).collect::<Vec<_>>().join(" + "),
                ),
                Equation::Elements(all) => p.domain(&format!("{{{}}}", all.join(", "))),
            }
        });
        self.entry(Part::Domains, &domain.name, vec![formula])
    }

    fn signature_of(&self, name: &Term, domain: &Type) -> Formula {
        Printer::print(PLAIN, |p| {
            p.term(name);
            p.symbol(" : ");
            p.domain(&self.signature().show(domain));
        })
    }

    fn helper_entry(&self, helper: &Helper) -> Entry {
        let name = Term::leaf(Op::Helper(helper.name.clone()));
        let signature = self
            .signature()
            .function(&helper.name)
            .map(|own| self.signature_of(&name, &own.domain));
        let equation = Printer::print(PLAIN, |p| p.equation(&name, &helper.body));
        self.entry(Part::Functions, &helper.name, signature.into_iter().chain([equation]).collect())
    }

    fn valuation_entry(&self, valuation: &Valuation) -> Entry {
        let domain = Type::function(Type::Syntax(valuation.sort), valuation.meaning.clone());
        let signature =
            self.signature_of(&Term::leaf(Op::Valuator(valuation.name.clone())), &domain);
        let clauses = self.clauses().iter().filter(|clause| clause.function == valuation.name);
        let formulas =
            [signature].into_iter().chain(clauses.map(|clause| clause.formula(PLAIN))).collect();
        let entry = self.entry(Part::Valuations, &valuation.name, formulas);
        Entry { name: crate::metalanguage::script(&valuation.name), ..entry }
    }
}

impl Clause {
    pub(crate) fn formula(&self, view: View) -> Formula {
        Printer::print(view, |p| {
            p.equation(&Term::valuation(&self.function, self.pattern.clone()), &self.body)
        })
    }
}

fn lemma_entry(lemma: &Lemma) -> Entry {
    let formula = Printer::print(PLAIN, |p| p.equation(&lemma.left, &lemma.right));
    let method = lemma
        .induction
        .as_ref()
        .map(|(name, _)| format!("Proved for each form of {name}, by induction."));
    let note = [lemma.note.clone(), method].into_iter().flatten().collect::<Vec<_>>().join(" ");
    Entry {
        name: lemma.name.to_string(),
        formulas: vec![formula],
        note: (!note.is_empty()).then_some(note),
    }
}

fn primitive_entry(name: &str) -> Option<Entry> {
    let (formula, note) = match name {
        "∘" => ("(f ∘ g) x = f (g x)".to_owned(), "Composition: first g, then f."),
        _ => {
            let (_, domain, note) =
                Primitive::NAMED.iter().find(|(primitive, ..)| primitive.spelling() == name)?;
            (format!("{name} : {domain}"), *note)
        }
    };
    let formulas = vec![Printer::print(PLAIN, |p| p.domain(&formula))];
    Some(Entry { name: name.into(), formulas, note: Some(note.into()) })
}
