//! The definitions of the four languages, set for reading.

use lockstep_base::notation::{Formula, Style, View};
use lockstep_base::row::{Entry, Section};

use super::clauses::{self, Clause};
use super::explain::BETA;
use super::kernel::Law;
use super::meta::{Constant, Declaration, Notation, name_of};
use super::operational::Rule;
use super::{algol, scheme};
use crate::Dialect;

const METALANGUAGE: &[&str] = &[
    "M ::= x | n | c | l | λx:τ. M | M M | ⟨M, …⟩",
    "τ ::= unit | bool | int | pr | ref τ | τ → τ | τ + τ | τ × τ | μt. τ",
    "τ* = unit + τ × τ*",
];
const VALUES: &[&str] = &["Val = int + F + bool + unit", "F = Val* → (Val → pr) → pr"];
const SCHEME: &[&str] =
    &["e ::= x | n | `(lambda (x …) e)` | `(e e …)` | `(set! x e)` | `(letrec ((x e) …) e)`"];
const SCHEME_CELL: &[&str] = &[
    "e ::= x | n | `(lambda (x …) e)` | `(e e …)` | `(letrec ((x e) …) e)` | `(let ((x rhs) …) e)` | `(cell-ref x)` | `(cell-set! x e)`",
    "rhs ::= x | `(make-cell e)`",
];
const ALGOL: &[&str] = &[
    "C ::= `skip` | `diverge` | `x := E` | `write(E)` | `read(x)` | P | `P(P)` | `if E = E then C [else C] fi` | `begin D;* C;* end`",
    "D ::= `new x` | `procedure P; C` | `procedure P(P); C`",
    "E ::= N | `contents(x)` | `E + E` | `E - E` | `E * E` | `(E)`",
];

/// Sets a rule or an equation that is written in plain text. ` | ` separates its alternatives.
pub(super) fn equation(text: &str) -> Formula {
    let mut formula = Formula::default();
    let mut rest = text;
    formula.group(2);
    while let Some(first) = rest.chars().next() {
        let in_word = |c: char| c.is_alphanumeric() && c != 'λ' && c != 'μ' || "_'*?".contains(c);
        let until =
            |closer: char| rest[first.len_utf8()..].split(closer).next().unwrap_or_default();
        let length = match first {
            '⟦' => {
                formula.symbol("⟦").words(&format!("`{}`", until('⟧'))).symbol("⟧");
                "⟦⟧".len() + until('⟧').len()
            }
            '`' => {
                formula.put(Style::Code, until('`').to_owned());
                2 + until('`').len()
            }
            ' ' => {
                formula.fill(Style::Symbol);
                1
            }
            _ if first.is_alphabetic() && in_word(first) => {
                let word = rest.split(|c| !in_word(c)).next().unwrap_or(rest);
                match Constant::named(word) {
                    Some(_) => name_of(&mut formula, word),
                    None => drop(formula.variable(word)),
                }
                word.len()
            }
            _ => {
                formula.put(Style::Symbol, first.to_string());
                first.len_utf8()
            }
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    formula.end();
    formula
}

fn entry(name: &str, equations: &[&str], note: &str) -> Entry {
    let note = (!note.is_empty()).then(|| note.to_owned());
    Entry::new(name.into(), equations.iter().map(|text| equation(text)).collect(), note)
}

fn constant_entry(declaration: &Declaration) -> Entry {
    let Declaration { name, domain, rules, constant } = declaration;
    let signature = Formula::build(|formula| {
        name_of(formula, name);
        formula.symbol(" : ").append(&equation(domain));
    });
    let note = match constant {
        Constant::Primitive(_) => Some(format!(
            "Scheme's `{}`: it passes on its result, computed.",
            name.trim_start_matches("prim_")
        )),
        _ => None,
    };
    let rules = rules.split(" | ").filter(|rule| !rule.is_empty()).map(equation);
    Entry::new((*name).into(), std::iter::once(signature).chain(rules).collect(), note)
}

fn clause_entry(clause: &Clause) -> Entry {
    entry(&format!("clause {}", clause.name), &[clause.equation], "")
}

fn defined_entry(name: &str) -> Option<Entry> {
    let (_, term) = scheme::defined(name)?;
    let formula = Formula::build(|formula| {
        name_of(formula.group(2), name);
        formula
            .symbol(" =")
            .line()
            .append(&Notation::new(View::default(), true, usize::MAX).formula(&term))
            .end();
    });
    Some(Entry::new(name.into(), vec![formula], None))
}

/// The grammar, clauses, constants and laws of a language of the term model.
pub fn sections(dialect: Dialect) -> Vec<Section> {
    let section = |title: &str, entries| Section::new(title.into(), entries);
    let clauses = |all: &[&Clause]| all.iter().map(|clause| clause_entry(clause)).collect();
    let constants =
        |all: &[Declaration]| -> Vec<Entry> { all.iter().map(constant_entry).collect() };
    let (grammar, translation) = match dialect {
        Dialect::Scheme => (SCHEME, clauses::SCHEME),
        Dialect::SchemeCell => (SCHEME_CELL, clauses::SCHEME_CELL),
        Dialect::Algol => (ALGOL, clauses::ALGOL),
        _ => (&[][..], &[][..]),
    };
    let mut sections = Vec::new();
    if !grammar.is_empty() {
        sections.push(section("Syntax", vec![entry("syntax", grammar, "")]));
        sections.push(section("Translation", clauses(translation)));
    }
    if dialect.is_scheme() {
        let proc = entry(
            "proc",
            &["proc f = inr (inl f)"],
            "A hat stands for `inl`, and `#t`, `#f` and `#<void>` for the other injections.",
        );
        let context = scheme::DEFINED.iter().filter_map(|(name, _)| defined_entry(name));
        sections
            .push(section("Extensions to the translation", clauses(clauses::SCHEME_EXTENSIONS)));
        sections.push(section(
            "Values",
            [entry("Val", VALUES, "The booleans and void are extensions."), proc].into(),
        ));
        sections.push(section(
            "The initial context (an extension)",
            context.chain(constants(Constant::PRIMITIVES)).collect(),
        ));
    }
    let laws = Law::ALL.iter().map(|(_, name, law, condition)| {
        entry(&format!("law {name}"), &[law], &format!("The law {name}. {condition}"))
    });
    sections.extend([
        section(
            "The metalanguage",
            vec![
                entry("terms", METALANGUAGE, ""),
                entry("β", &[BETA], "Reduction is call-by-name."),
            ],
        ),
        section("The store and I/O (Figs 1 to 3)", constants(Constant::PROCESSES)),
        section("PCF, sums and products", constants(Constant::PCF)),
        section("Injection and extraction", constants(Constant::VALUES)),
        section("Further constants (extensions)", constants(Constant::EXTENSIONS)),
        section("Laws", laws.collect()),
    ]);
    sections
}

/// The entry behind a name in a formula.
pub fn look_up(dialect: Dialect, name: &str) -> Option<Entry> {
    let listed = || {
        [dialect, Dialect::Scheme]
            .into_iter()
            .flat_map(sections)
            .flat_map(|section| section.entries)
            .find(|entry| entry.name == name)
    };
    Constant::named(name).map(|constant| constant_entry(constant.declaration())).or_else(listed)
}

/// The definition as plain text.
pub fn text(dialect: Dialect) -> String {
    let mut text = format!("{}\n", dialect.name());
    for section in sections(dialect) {
        text += &format!("\n{}\n", section.title);
        for entry in section.entries {
            text.extend(entry.note.iter().map(|note| format!("  ; {}\n", note.trim_end())));
            text.extend(
                entry
                    .formulas
                    .iter()
                    .map(|formula| format!("  {}\n", formula.text(96).replace('\n', "\n  "))),
            );
        }
    }
    text
}

/// The words that an editor offers.
pub fn keywords(dialect: Dialect) -> Vec<String> {
    let has_cells = dialect == Dialect::SchemeCell;
    let belongs =
        |word: &&str| if word.contains("cell") { has_cells } else { *word != "set!" || !has_cells };
    let words: Vec<&str> = match dialect {
        Dialect::Algol => algol::KEYWORDS.to_vec(),
        Dialect::Meta => {
            Constant::PCF.iter().chain(Constant::PROCESSES).map(|constant| constant.name).collect()
        }
        _ => scheme::KEYWORDS
            .iter()
            .map(|(word, _)| *word)
            .filter(belongs)
            .chain(scheme::PRIMITIVES.iter().copied())
            .collect(),
    };
    words.into_iter().map(String::from).collect()
}

/// The names of the transition rules.
pub fn rules() -> Vec<String> {
    Rule::NAMES.map(String::from).into()
}
