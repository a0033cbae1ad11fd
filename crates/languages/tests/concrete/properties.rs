//! Printing against reading, and substitution against a nameless implementation.

use fastrand::Rng;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_syntax::print::Printer;
use lockstep_syntax::{DomainKind, Grammar, Map, Mode, Phrase, Role, Shape, Sort, Wanted};

use crate::{NOTES, definition};

const NAMES: [&str; 5] = ["x", "y", "x'", "x''", "long"];

fn of_sort(grammar: &Grammar, sort: Sort, depth: i32, random: &mut Rng) -> Phrase {
    match &grammar.domain(sort).kind {
        DomainKind::Numerals => grammar.numeral(random.i32(-2..3)),
        DomainKind::Booleans => grammar.boolean(random.bool()),
        DomainKind::Identifiers => grammar.symbol(NAMES[random.usize(..NAMES.len())]),
        DomainKind::Map(domain) => {
            let count = random.usize(..=depth.clamp(0, 2) as usize);
            let entry = |_| {
                [domain.key, domain.value]
                    .map(|sort| of_sort(grammar, sort, depth - 2, random))
                    .into()
            };
            Map::of(domain, (0..count).map(entry).collect())
        }
        DomainKind::Alternatives(shapes) => {
            let width =
                |shape: &&Shape| if let Shape::Node(_, parts) = shape { parts.len() } else { 0 };
            // Near the leaves, the narrowest of several forms is taken.
            let tries =
                (0..if depth > 0 { 1 } else { 8 }).map(|_| &shapes[random.usize(..shapes.len())]);
            of_shape(grammar, tries.min_by_key(width).unwrap(), depth, random)
        }
    }
}

fn of_shape(grammar: &Grammar, shape: &Shape, depth: i32, random: &mut Rng) -> Phrase {
    match shape {
        Shape::Sort(sort) => of_sort(grammar, *sort, depth, random),
        Shape::Node(id, parts) => Phrase::node(
            grammar.production(*id),
            parts.iter().map(|part| of_shape(grammar, part, depth - 1, random)),
        ),
        _ => grammar.pattern(shape, &mut |_| "".into()),
    }
}

fn languages() -> impl Iterator<Item = &'static str> {
    ["imp", "lambda", "stlc", "ml"].into_iter().chain(NOTES.map(|(name, _)| name))
}

#[test]
fn reading_undoes_printing_at_any_width() {
    let mut random = Rng::with_seed(14);
    for name in languages() {
        let definition = definition(name);
        let grammar = definition.grammar();
        let judgments: Vec<_> = grammar.judgments().collect();
        for round in 0..150 {
            let form = judgments[round % judgments.len()];
            let parts = form.slots.iter().map(|slot| of_sort(grammar, slot.sort, 4, &mut random));
            let judgment = Phrase::node(form, parts);
            let text = Printer::print(View::PLAIN, |p| p.phrase(&judgment)).text(10 + round);
            let again = crate::judgment(&definition, &text)
                .unwrap_or_else(|error| panic!("{name}: {text}: {error}"));
            assert_eq!((again.to_string(), again.hash()), (judgment.to_string(), judgment.hash()));
            assert_eq!(again, judgment);
        }
    }
}

#[test]
fn every_pair_of_parentheses_that_is_printed_is_needed() {
    let mut random = Rng::with_seed(2);
    for name in ["imp", "lambda", "stlc", "ml", "arith", "system-f"] {
        let definition = definition(name);
        let grammar = definition.grammar();
        for _ in 0..60 {
            let phrase = of_sort(grammar, grammar.program(), 4, &mut random);
            let (text, mut open) = (phrase.to_string(), Vec::new());
            for (at, bracket) in text.match_indices(['(', ')']) {
                if bracket == "(" {
                    open.push(at);
                    continue;
                }
                let start = open.pop().unwrap();
                let fewer = [&text[..start], &text[start + 1..at], &text[at + 1..]].join(" ");
                let read = grammar.read(
                    &fewer,
                    Span::new(0..fewer.len()),
                    Wanted::Sort(grammar.program()),
                    Mode::Program,
                );
                assert_ne!(read.ok(), Some(phrase.clone()), "{name}: {fewer}");
            }
        }
    }
}

/// A term with de Bruijn indices for its bound variables.
#[derive(Clone, Debug, PartialEq)]
enum Nameless {
    Bound(usize),
    Free(String),
    Form(usize, Vec<Nameless>),
    Constant(String),
}

fn nameless(phrase: &Phrase, scope: &[&str]) -> Nameless {
    let Some((form, children)) = phrase.as_node() else {
        return match phrase.symbol().filter(|_| phrase.boolean().is_none()) {
            Some(name) => scope
                .iter()
                .rev()
                .position(|bound| *bound == name)
                .map_or(Nameless::Free(name.into()), Nameless::Bound),
            None => Nameless::Constant(phrase.to_string()),
        };
    };
    assert_eq!(form.role, Role::Form);
    let operands = (0..children.len()).filter(|&child| !form.slots[child].is_binder).map(|child| {
        let bound = form.binders_over(child).map(|binder| children[binder].symbol().unwrap());
        nameless(&children[child], &scope.iter().copied().chain(bound).collect::<Vec<_>>())
    });
    Nameless::Form(form.id.index(), operands.collect())
}

/// Free variables have names and bound ones none, so nothing can be captured.
fn replaced(term: &Nameless, name: &str, replacement: &Nameless) -> Nameless {
    match term {
        Nameless::Free(free) if free == name => replacement.clone(),
        Nameless::Form(form, parts) => Nameless::Form(
            *form,
            parts.iter().map(|part| replaced(part, name, replacement)).collect(),
        ),
        _ => term.clone(),
    }
}

#[test]
fn substitution_and_equality_agree_with_a_nameless_implementation() {
    let (mut random, mut renamed, mut equal) = (Rng::with_seed(3), 0, 0);
    for name in ["lambda", "ml", "references"] {
        let definition = definition(name);
        let grammar = definition.grammar();
        for round in 0..3_000 {
            let depths = if round % 2 == 0 { [6, 3] } else { [2, 2] };
            let [body, replacement] =
                depths.map(|depth| of_sort(grammar, grammar.program(), depth, &mut random));
            let (variable, mut renamings) = (NAMES[round % NAMES.len()], Vec::new());
            let result =
                body.substitute_noting(&grammar.symbol(variable), &replacement, &mut renamings);
            let [a, b] = [&body, &replacement].map(|phrase| nameless(phrase, &[]));
            assert_eq!(
                nameless(&result, &[]),
                replaced(&a, variable, &b),
                "({body})[{variable} := {replacement}]"
            );

            // A name changes only where keeping them all would capture.
            let naive = body.substitute_capturing(&grammar.symbol(variable), &replacement);
            assert_eq!(
                renamings.is_empty(),
                naive == result,
                "({body})[{variable} := {replacement}]"
            );
            assert_eq!(body.has_free(variable), replaced(&a, variable, &Nameless::Bound(99)) != a);
            assert_eq!(body == replacement, a == b, "{body} and {replacement}");
            assert!(a != b || body.hash() == replacement.hash());
            renamed += renamings.len();
            equal += usize::from(a == b && body.to_string() != replacement.to_string());
        }
    }
    assert!(renamed > 100 && equal > 3, "{renamed} renamed, {equal} equal");
}
