//! A definition set for reading: the very declarations that run.

use lockstep_base::notation::{Formula, Style, View};
use lockstep_base::row::{Entry, Section};
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::{Helper, Lemma, Part};
use lockstep_meta::metalanguage::{Domain, Equation, Op, Primitive, Term, Type, Valuation};
use lockstep_rules::{PrintRule, Rule};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{DomainKind, Sort};

use super::{Definition, concrete};
use crate::definition::BuiltIn;
use crate::proof::Theory;

/// Definitions show their injections, since a hat is explained in terms of them.
const PLAIN: View = View::PLAIN;

impl Definition {
    /// Its grammar, SOS rules, domains, helper functions, valuation clauses and proved lemmas.
    pub fn sections(&self) -> Vec<Section> {
        if let Some(dialect) = self.0.dialect() {
            return lockstep_term_model::sections(dialect);
        }
        let signature = self.0.signature();
        let rules = self
            .0
            .sos()
            .into_iter()
            .flat_map(|sos| sos.inputs.iter().chain(&sos.finals).chain(&sos.transitions));
        let proved = |lemma: &&Lemma| {
            self.0.proved_lemmas().iter().any(|theorem| *theorem.name() == lemma.name)
        };
        let sections: [(&str, Vec<Entry>); 6] = [
            (
                "Syntax",
                self.0
                    .grammar()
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
                self.0.helpers().iter().map(|helper| self.helper_entry(helper)).collect(),
            ),
            (
                "Valuation functions",
                signature
                    .valuations
                    .iter()
                    .map(|valuation| self.valuation_entry(valuation))
                    .collect(),
            ),
            ("Lemmas", self.0.lemmas().iter().filter(proved).map(lemma_entry).collect()),
        ];
        let filled = sections.into_iter().filter(|(_, entries)| !entries.is_empty());
        let sections = filled.map(|(title, entries)| Section::new(title.into(), entries));
        match self.0.grammar().is_concrete() {
            true => concrete::sections(&self.0).into_iter().chain(sections.skip(1)).collect(),
            false => sections.collect(),
        }
    }

    /// What starts a comment in its programs, if anything does.
    pub fn comment_sign(&self) -> Option<&str> {
        match self.0.system() {
            Some(_) => self.0.grammar().comments().first().map(|sign| &**sign),
            None => Some(";"),
        }
    }

    /// The declaration behind a [`Tag::Name`](crate::Tag::Name).
    pub fn look_up(&self, name: &str) -> Option<Entry> {
        if let Some(dialect) = self.0.dialect() {
            return lockstep_term_model::look_up(dialect, name);
        }
        let signature = self.0.signature();
        if let Some(valuation) = signature
            .valuations
            .iter()
            .find(|valuation| lockstep_meta::metalanguage::script(&valuation.name) == name)
        {
            return Some(self.valuation_entry(valuation));
        }
        if let Some(lemma) = name.strip_prefix("lemma ") {
            return self.0.lemmas().iter().find(|known| *known.name == *lemma).map(lemma_entry);
        }
        let domain = signature.domain(name).or_else(|| signature.set_of(name));
        (self.0.helper(name).map(|helper| self.helper_entry(helper)))
            .or_else(|| domain.map(|domain| self.domain_entry(domain)))
            .or_else(|| self.0.grammar().sort_named(name).map(|sort| self.production(sort)))
            .or_else(|| primitive_entry(name))
    }

    fn entry(&self, part: Part, name: &str, formulas: Vec<Formula>) -> Entry {
        Entry::new(name.into(), formulas, self.0.note(part, name).map(str::to_owned))
    }

    fn production(&self, sort: Sort) -> Entry {
        let grammar = self.0.grammar();
        if grammar.is_concrete() {
            return concrete::domain_entry(&self.0, sort);
        }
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
        let formula =
            Printer::print(PLAIN, |p| p.rule(self.0.grammar(), rule, &Default::default()));
        Entry::new(rule.name.to_string(), vec![formula], rule.note.clone())
    }

    fn domain_entry(&self, domain: &Domain) -> Entry {
        let formula = Printer::print(PLAIN, |p| {
            if let Some(variable) = &domain.variable {
                p.variable(variable).symbol(" ∈ ");
            }
            p.put(Style::Name, domain.name.to_string()).symbol(" = ");
            let signature = self.0.signature();
            match &domain.equation {
                Equation::Primitive if &*domain.name == "Int" => {
                    p.domain("{…, −2, −1, 0, 1, 2, …}")
                }
                Equation::Primitive => p.domain("{true, false}"),
                Equation::Alias(meaning) => p.domain(&signature.show(meaning)),
                Equation::Sum(all) => p.domain(
                    &all.iter()
                        .map(|summand| signature.show(summand))
                        .collect::<Vec<_>>()
                        .join(" + "),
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
            p.domain(&self.0.signature().show(domain));
        })
    }

    fn helper_entry(&self, helper: &Helper) -> Entry {
        let name = Term::leaf(Op::Helper(helper.name.clone()));
        let signature = self
            .0
            .signature()
            .function(&helper.name)
            .map(|function| self.signature_of(&name, &function.domain));
        let equation = Printer::print(PLAIN, |p| p.equation(&name, &helper.body));
        self.entry(Part::Functions, &helper.name, signature.into_iter().chain([equation]).collect())
    }

    fn valuation_entry(&self, valuation: &Valuation) -> Entry {
        let domain = Type::function(Type::Syntax(valuation.sort), valuation.meaning.clone());
        let signature =
            self.signature_of(&Term::leaf(Op::Valuator(valuation.name.clone())), &domain);
        let clauses = self.0.clauses().iter().filter(|clause| clause.function == valuation.name);
        let formulas =
            [signature].into_iter().chain(clauses.map(|clause| clause.formula(PLAIN))).collect();
        let mut entry = self.entry(Part::Valuations, &valuation.name, formulas);
        entry.name = lockstep_meta::metalanguage::script(&valuation.name);
        entry
    }
}

fn lemma_entry(lemma: &Lemma) -> Entry {
    let formula = Printer::print(PLAIN, |p| p.equation(&lemma.left, &lemma.right));
    let method = lemma
        .induction
        .as_ref()
        .map(|(name, _)| format!("Proved for each form of {name}, by induction."));
    let note = [lemma.note.clone(), method].into_iter().flatten().collect::<Vec<_>>().join(" ");
    Entry::new(lemma.name.to_string(), vec![formula], (!note.is_empty()).then_some(note))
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
    Some(Entry::new(name.into(), formulas, Some(note.into())))
}
