//! The laws that a written reason names, and whether the step uses any of them.
//!
//! A reason with a word in it that names no law is a remark, and is not checked.

use lockstep_base::diagnostic::{Span, excerpt};
use lockstep_base::notation::Formula;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Primitive, Scanner, Term};
use lockstep_syntax::Name;

use super::{Chain, Finding, Status};
use crate::proof::Law;

/// Words that name no law and change none.
const FILLERS: &[&str] = &[
    "by",
    "the",
    "of",
    "and",
    "def",
    "defn",
    "defs",
    "definition",
    "definitions",
    "using",
    "via",
    "unfold",
    "unfolding",
    "expand",
    "expanding",
    "apply",
    "applying",
    "clause",
    "clauses",
    "for",
    "rule",
    "law",
    "lemma",
    "equality",
    "equation",
    "eq",
    "then",
    "twice",
    "again",
    "reduction",
    "step",
    "more",
    "backwards",
    "&",
    "",
];

#[derive(PartialEq)]
enum Cited {
    Law(Law),
    /// Arithmetic, algebra, a comparison or logic, which people do not tell apart.
    Calculation,
    Lemma(Name),
    /// An equation of the chapter, by its number.
    Numbered(Name),
    Cases,
}

pub(in crate::practice) struct Citation {
    text: String,
    cited: Vec<Cited>,
}

impl Citation {
    pub fn read(definition: &Definition, text: &str) -> Option<Self> {
        let mut cited = Vec::new();
        let (mut rest, mut previous) = (text, "");
        while !rest.is_empty() {
            let length = rest
                .find(|c: char| c.is_whitespace() || ",;()[]⟦".contains(c))
                .unwrap_or(rest.len());
            let (word, after) = rest.split_at(length);
            let word = word.trim_end_matches(['.', ':']);
            let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
            if previous == "lemma" && !is_number && after.starts_with(']') {
                cited.push(Cited::Lemma(word.into()));
            } else if let Some(law) = law_named(definition, word) {
                cited.push(law);
            } else if !(is_number && previous == "step"
                || FILLERS.contains(&word.to_lowercase().as_str()))
            {
                return None;
            }
            previous = if word.is_empty() { previous } else { word };
            // The phrase in "definition of 𝒞⟦pop⟧" cites nothing.
            rest = match after {
                _ if after.starts_with('⟦') => after.split_once('⟧')?.1,
                _ if after.starts_with("[[") => after.split_once("]]")?.1,
                _ => &after[after.ceil_char_boundary(1).min(after.len())..],
            };
        }
        (!cited.is_empty()).then(|| Self { text: text.trim().to_owned(), cited })
    }

    /// Whether the last part of a line, with which the line is no term, is meant as its reason or its number.
    pub fn may_be_meant(definition: &Definition, text: &str, is_set_off: bool) -> bool {
        let inside = text.trim_matches(['(', ')', '[', ']']);
        let is_enclosed = inside.len() < text.len();
        let is_word = inside.len() > 3
            && inside.chars().all(char::is_alphabetic)
            && definition.signature().function(inside).is_none();
        Self::read(definition, text).is_some()
            || is_set_off && is_enclosed
            || is_word && (is_set_off || is_enclosed)
    }

    pub fn cites_cases(&self) -> bool {
        self.cited.contains(&Cited::Cases)
    }

    /// The finding of a true step, unless none of the laws that are cited has a part in it.
    pub fn held_to(&self, finding: Finding, chain: &Chain, lines: [&Term; 2]) -> Finding {
        let is_fair = |cited: &Cited| is_fair(cited, &finding.laws, chain, lines);
        if finding.status != Status::Follows
            || finding.laws.is_empty()
            || self.cited.iter().any(is_fair)
        {
            return finding;
        }
        let given = excerpt(self.text.trim_start_matches("by ")).replace('`', "'");
        let mut reason = Formula::sentence(&format!(
            "the line is true, but its reason is not `{given}`: it is "
        ));
        reason.append(&finding.reason);
        Finding { status: Status::Wrong, reason, is_true: true, ..finding }
    }
}

fn law_named(definition: &Definition, word: &str) -> Option<Cited> {
    let signature = definition.signature();
    let mut scanner = Scanner::new(word, Span::new(0..word.len()));
    let name =
        scanner.word().filter(|_| scanner.at_end()).map_or(word.to_owned(), |word| word.text);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_operator =
        word.starts_with(['+', '×', '*', '/', '%']) || word.ends_with("Int") && word != "Int";
    Some(match word.to_lowercase().as_str() {
        _ if signature.valuation(&name).is_some() => Cited::Law(Law::Clause(name.into())),
        _ if signature.function(&name).is_some() => Cited::Law(Law::Helper(name.into())),
        _ if definition.lemmas().iter().any(|lemma| *lemma.name == *word) => {
            Cited::Lemma(word.into())
        }
        _ if word
            .split_once('.')
            .is_some_and(|(chapter, number)| is_digits(chapter) && is_digits(number)) =>
        {
            Cited::Numbered(format!("({word})").into())
        }
        "β" | "beta" | "β-reduction" | "beta-reduction" => Cited::Law(Law::Beta),
        "∘" | "o" | "composition" => Cited::Law(Law::Compose),
        "matching" => Cited::Law(Law::Matching),
        "let" => Cited::Law(Law::Let),
        "η" | "eta" => Cited::Law(Law::Eta),
        "if" => Cited::Law(Law::If),
        "@" => Cited::Law(Law::Primitive(Primitive::Append)),
        "cases" => Cited::Cases,
        "arithmetic" | "algebra" | "comparison" | "logic" | "addition" | "subtraction"
        | "multiplication" | "division" | "commutativity" | "associativity" | "distributivity" => {
            Cited::Calculation
        }
        _ if is_operator => Cited::Calculation,
        _ => Cited::Law(Law::Primitive(Primitive::named(word)?)),
    })
}

/// A step may have other proofs than the one that was found, so any doubt goes to the writer.
fn is_fair(cited: &Cited, used: &[Law], chain: &Chain, lines: [&Term; 2]) -> bool {
    let lemma_of = |law: &Law| match law {
        Law::Theorem(name) | Law::Conditional(name, _) => Some(name.clone()),
        _ => None,
    };
    let lemmas: Vec<Name> = used.iter().filter_map(lemma_of).collect();
    let mentions = |law: &Law| {
        lines.iter().any(|line| line.parts().any(|part| super::law_of(part).as_ref() == Some(law)))
    };
    match cited {
        // A lemma is itself proved from the definitions.
        Cited::Law(law) => used.contains(law) || !lemmas.is_empty() && mentions(law),
        Cited::Calculation => used.iter().any(|law| match law {
            Law::Primitive(primitive) => primitive.is_infix() || *primitive == Primitive::Not,
            Law::Theorem(name) => name.contains(' '),
            law => matches!(law, Law::Algebra | Law::Assumed),
        }),
        Cited::Lemma(name) | Cited::Numbered(name) if lemmas.contains(name) => true,
        Cited::Lemma(name) | Cited::Numbered(name) => match chain.lemma_sides(name) {
            Some(left) => {
                let uses_another = lemmas.iter().any(|other| {
                    other.starts_with('(') == name.starts_with('(') && !other.contains(' ')
                });
                !uses_another
                    && left
                        .parts()
                        .filter_map(super::law_of)
                        .any(|law| law != Law::Beta && used.contains(&law))
            }
            // A number may be that of a figure, or of an equation that only abbreviates clauses.
            None => {
                matches!(cited, Cited::Numbered(_))
                    && used.iter().any(|law| matches!(law, Law::Clause(_) | Law::Helper(_)))
            }
        },
        Cited::Cases => true,
    }
}
