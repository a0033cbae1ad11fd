//! The grammar and the rules of a definition in format 2, set for reading.

use lockstep_base::notation::{Formula, Style, View};
use lockstep_base::row::{Entry, Section};
use lockstep_meta::definition::{Definition, Part};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, DomainKind, Grammar, Phrase, Sort};

use crate::named::{Rulebook, rule_formula};

/// The domains that the file declares, without those of its configurations.
pub(crate) fn declared(grammar: &Grammar) -> impl Iterator<Item = Sort> {
    grammar.sorts().filter(|&sort| grammar.metavariables_of(sort).next().is_some())
}

/// `v, w ∈ Value ⊆ Term`.
pub(crate) fn head(grammar: &Grammar, sort: Sort) -> Formula {
    Formula::build(|formula| {
        for (index, name) in grammar.metavariables_of(sort).enumerate() {
            formula.symbol(if index == 0 { "" } else { ", " }).variable(name);
        }
        formula.symbol(" ∈ ").put(Style::Name, grammar.name(sort));
        if let Some(parent) = grammar.parent(sort) {
            formula.symbol(" ⊆ ").put(Style::Name, grammar.name(parent));
        }
    })
}

/// What follows the head: `::=` and the forms, or what the domain's maps are.
pub(crate) fn body(grammar: &Grammar, sort: Sort) -> Formula {
    Printer::print(View::PLAIN, |p| match &grammar.domain(sort).kind {
        DomainKind::Alternatives(shapes) => {
            for (index, shape) in shapes.iter().enumerate() {
                if index > 0 {
                    p.fill(Style::Symbol);
                }
                p.symbol(if index == 0 { "::= " } else { "| " });
                p.phrase(&grammar.pattern(shape, &mut |sort| grammar.metavariable(sort).into()));
            }
        }
        DomainKind::Map(map) if let Some(between) = &map.listed => {
            p.symbol("= ").words("list of ").variable(&grammar.metavariable(map.key));
            p.put(Style::Symbol, format!(" {between} ")).variable(&grammar.metavariable(map.value));
        }
        DomainKind::Map(map) => {
            p.symbol("= ").put(Style::Name, grammar.name(map.key));
            p.symbol(if map.initially.is_some() { " → " } else { " ⇀ " })
                .put(Style::Name, grammar.name(map.value));
            if let Some(value) = &map.initially {
                p.words(", initially ");
                p.phrase(value);
            }
        }
        _ => {}
    })
}

pub(super) fn domain_entry(definition: &Definition, sort: Sort) -> Entry {
    let grammar = definition.grammar();
    let (name, body) = (grammar.name(sort), body(grammar, sort));
    let formula = Formula::build(|formula| {
        formula.group(4).append(&head(grammar, sort));
        if !body.is_empty() {
            formula.fill(Style::Symbol).append(&body);
        }
        formula.end();
    });
    let note = definition.note(Part::Syntax, &name).map(str::to_owned);
    Entry::new(name, vec![formula], note)
}

/// `form ≝ phrase`, for the sugar that does more than change a spelling.
pub(crate) fn sugar(grammar: &Grammar) -> Vec<Formula> {
    let equation = |sugar: &lockstep_syntax::Sugar| {
        Printer::print(View::PLAIN, |p| {
            p.group(2);
            p.phrase(&grammar.general_instance(grammar.production(sugar.production)));
            p.line().symbol("≝ ");
            p.phrase(&sugar.expansion);
            p.end();
        })
    };
    grammar.sugar().iter().filter(|sugar| !sugar.is_spelling).map(equation).collect()
}

/// Syntax, Sugar, and a section of rules for each judgment.
pub(crate) fn sections(definition: &Definition) -> Vec<Section> {
    let (grammar, Some(rulebook)) = (definition.grammar(), Rulebook::of(definition)) else {
        return Vec::new();
    };
    let domains = declared(grammar).map(|sort| domain_entry(definition, sort));
    let mut sections = vec![Section::new("Syntax".into(), domains.collect())];
    let sugar = sugar(grammar);
    if !sugar.is_empty() {
        sections.push(Section::new("Sugar".into(), vec![Entry::new("Sugar".into(), sugar, None)]));
    }
    for (judgment, rules) in rules_by_judgment(definition) {
        let entry = |rule: &&lockstep_rules::Inference| {
            let formula = rule_formula(&rulebook.engine, rule, &Bindings::default(), View::PLAIN);
            Entry::new(rule.name.to_string(), vec![formula], rule.note.clone())
        };
        sections
            .push(Section::new(format!("Rules for {judgment}"), rules.iter().map(entry).collect()));
    }
    sections
}

/// Each judgment that has rules, in its general form, and those rules.
pub(crate) fn rules_by_judgment(
    definition: &Definition,
) -> Vec<(Phrase, Vec<&lockstep_rules::Inference>)> {
    let (grammar, mut groups) = (definition.grammar(), Vec::new());
    for form in grammar.judgments() {
        let all = definition.system().into_iter().flat_map(|system| &system.rules);
        let rules: Vec<_> = all
            .filter(|rule| rule.conclusion.production().is_some_and(|of| of.id == form.id))
            .collect();
        groups.extend((!rules.is_empty()).then(|| (grammar.general_instance(form), rules)));
    }
    groups
}
