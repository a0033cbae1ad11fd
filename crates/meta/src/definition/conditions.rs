//! Reads the premises and side conditions of SOS rules.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::Arithmetic;
use lockstep_rules::{Condition, Operand, Operator};
use lockstep_syntax::{Form, Name, Phrase, Sort};

use crate::metalanguage::{Parser, Symbol};

pub(super) fn spanned(parser: &mut Parser<'_>) -> Result<(Phrase, Span), Diagnostic> {
    let start = parser.scanner.here();
    let (phrase, span) = (parser.phrase()?, parser.scanner.since(start));
    super::clauses::check_words(&phrase, span, parser.signature).map(|()| (phrase, span))
}

/// Operands are walked by recursion, so a chain of operators must not be long.
const MAX_OPERATORS: usize = 12;

pub(super) fn require_bound(
    phrase: &Phrase,
    span: Span,
    bound: &[(Name, Sort)],
) -> Result<(), Diagnostic> {
    let mut all = bound.to_vec();
    phrase.variables(&mut all);
    match all.get(bound.len()) {
        Some((name, _)) => {
            Err(Diagnostic::at(span, format!("nothing says what `{name}` stands for")).with_help(
                format!("bind it on the left of `⇒`, or in a condition `where {name} = …`"),
            ))
        }
        None => Ok(()),
    }
}

pub(super) fn condition(
    parser: &mut Parser<'_>,
    bound: &mut Vec<(Name, Sort)>,
) -> Result<Condition, Diagnostic> {
    if parser.scanner.eat("not") {
        parser.scanner.expect("(")?;
        let inner = parser.nested(|parser| condition(parser, &mut bound.clone()))?;
        return parser.scanner.expect(")").map(|()| Condition::Not(inner.into()));
    }
    let start = parser.scanner;
    if let Ok((left, span)) = spanned(parser) {
        if parser.scanner.eat_symbol(Symbol::TRANSITION) {
            require_bound(&left, span, bound)?;
            let right = parser.phrase()?;
            right.variables(bound);
            return Ok(Condition::Transition(left, right));
        }
        if parser.scanner.eat("=") {
            let value = operand(parser, bound, 0)?;
            left.variables(bound);
            return Ok(Condition::Is(left, value));
        }
    }
    parser.scanner = start;
    let test = operand(parser, bound, 0)?;
    if matches!(test, Operand::Operation(Operator::Arithmetic(_) | Operator::Length, _)) {
        let error = Diagnostic::at(parser.scanner.since(start.here()), "this is no condition");
        return Err(error.with_help("compare it with something, or name it, as in `N = …`"));
    }
    Ok(Condition::Holds(test))
}

fn operand(
    parser: &mut Parser<'_>,
    bound: &[(Name, Sort)],
    least: u8,
) -> Result<Operand, Diagnostic> {
    let mut left = parser.nested(|parser| simple_operand(parser, bound))?;
    for _ in 0..MAX_OPERATORS {
        let before = parser.scanner;
        let Some((operator, tightness)) =
            operator(parser, bound).filter(|(_, tightness)| *tightness >= least)
        else {
            parser.scanner = before;
            break;
        };
        left = Operand::Operation(operator, vec![left, operand(parser, bound, tightness + 1)?]);
    }
    Ok(left)
}

fn operator(parser: &mut Parser<'_>, bound: &[(Name, Sort)]) -> Option<(Operator, u8)> {
    if let Some(comparison) = parser.scanner.comparison() {
        return Some((Operator::Comparison(comparison), 0));
    }
    if let Some(operation) = parser.scanner.arithmetic() {
        let additive = matches!(operation, Arithmetic::Add | Arithmetic::Subtract);
        return Some((Operator::Arithmetic(operation), if additive { 1 } else { 2 }));
    }
    let word = parser.scanner.word()?;
    let (name, sort) = bound.iter().find(|(name, _)| **name == *word.text)?;
    Some((Operator::Named(parser.signature.grammar.variable(name, *sort)), 1))
}

/// Whether it is a list that starts with a keyword, or one that has no operator in its middle and is in some domain.
fn is_of_grammar(parser: &Parser<'_>, phrase: &Phrase) -> bool {
    let grammar = &parser.signature.grammar;
    let infix = phrase.items().is_some_and(|items| items.len() == 3)
        && phrase.item(0).is_some_and(|first| first.symbol().is_none());
    !infix && grammar.sorts().any(|sort| phrase.is_in(sort))
}

fn simple_operand(parser: &mut Parser<'_>, bound: &[(Name, Sort)]) -> Result<Operand, Diagnostic> {
    let start = parser.scanner;
    // `(pair V₁ V₂)` is a phrase of the grammar, and `(N₁ + 1)` a calculation.
    if start.sees("(") && !spanned(parser).is_ok_and(|(phrase, _)| is_of_grammar(parser, &phrase)) {
        parser.scanner = start;
        parser.scanner.take(1);
        let inner = operand(parser, bound, 0)?;
        return parser.scanner.expect(")").map(|()| inner);
    }
    parser.scanner = start;
    for (word, operator, count) in [
        ("length", Operator::Length, 1),
        ("nth", Operator::Nth, 2),
        ("lookup", Operator::Lookup, 2),
        ("update", Operator::Update, 3),
    ] {
        if parser.scanner.eat(word) {
            let operands =
                (0..count).map(|_| parser.nested(|parser| simple_operand(parser, bound)));
            return Ok(Operand::Operation(operator, operands.collect::<Result<_, _>>()?));
        }
    }
    let (phrase, span) = spanned(parser)?;
    require_bound(&phrase, span, bound)?;
    Ok(Operand::Phrase(match phrase.form() {
        Form::Variable(_, sort) if sort.sequence => {
            Phrase::sequence([phrase].into_iter().collect())
        }
        _ => phrase,
    }))
}
