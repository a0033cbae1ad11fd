//! Reads the premises and side conditions of SOS rules.

mod types;
mod words;

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_rules::{Condition, Operand, Operator};
use lockstep_syntax::{Form, Grammar, Name, Phrase, Sort};

use crate::metalanguage::{Parser, Symbol, Variables};
use types::Kinds;

/// Operands are walked by recursion, so a chain of operators must not be long.
const MAX_OPERATORS: usize = 12;
/// How tightly a comparison, a sum and a product bind.
const COMPARISON: u8 = 0;
const SUM: u8 = 1;
const PRODUCT: u8 = 2;

const FUNCTIONS: [(&str, Operator, usize); 4] = [
    ("length", Operator::Length, 1),
    ("nth", Operator::Nth, 2),
    ("lookup", Operator::Lookup, 2),
    ("update", Operator::Update, 3),
];

type Bound = [(Name, Sort)];

pub(super) fn spanned(parser: &mut Parser<'_>) -> Result<(Phrase, Span), Diagnostic> {
    let start = parser.scanner.here();
    let grammar = &parser.signature.grammar;
    let phrase = match words::first_operand(grammar, parser.scanner.peek_atom()) {
        Some(length) => {
            parser.scanner.rest();
            let front = parser.scanner.split_off(length);
            Parser::new(front, parser.signature, Variables::Any).phrase()?
        }
        None => parser.phrase()?,
    };
    let span = parser.scanner.since(start);
    words::refuse_calculations(grammar, &phrase, span)?;
    super::clauses::check_words(&phrase, span, parser.signature)?;
    Ok((phrase, span))
}

pub(super) fn require_bound(phrase: &Phrase, span: Span, bound: &Bound) -> Result<(), Diagnostic> {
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

/// One condition as it is written. A chain such as `0 < N < 5` is several.
pub(super) fn condition(
    parser: &mut Parser<'_>,
    bound: &mut Vec<(Name, Sort)>,
) -> Result<Vec<Condition>, Diagnostic> {
    let grammar = &parser.signature.grammar;
    let start = parser.scanner;
    if parser.scanner.eat("not") {
        parser.scanner.expect("(")?;
        let inner = parser.nested(|parser| condition(parser, &mut bound.clone()))?;
        parser.scanner.expect(")")?;
        return Ok(vec![Condition::Not(conjunction(grammar, inner).into())]);
    }
    if let Ok((left, span)) = spanned(parser) {
        if parser.scanner.eat_symbol(Symbol::TRANSITION) {
            require_bound(&left, span, bound)?;
            let right = parser.phrase()?;
            right.variables(bound);
            return Ok(vec![Condition::Transition(left, right)]);
        }
        if !is_calculation(grammar, &left) && parser.scanner.eat("=") {
            let value_start = parser.scanner;
            operand(parser, bound, SUM)?;
            // `N = N₁ < 5` is a chain, but `B = N₁ < 5` names a truth value.
            let is_chain = matches!(operator(parser, bound), Some((_, COMPARISON)))
                && require_bound(&left, span, bound).is_ok()
                && !types::of_phrase(grammar, &left).meets(Kinds::TRUTH);
            if !is_chain {
                parser.scanner = value_start;
                let value = operand(parser, bound, COMPARISON)?;
                let span = parser.scanner.since(start.here());
                let kinds = kinds_of(grammar, &value, span)?;
                types::comparable(types::of_phrase(grammar, &left), kinds)
                    .map_err(|why| Diagnostic::at(span, why))?;
                left.variables(bound);
                return Ok(vec![Condition::Is(left, value)]);
            }
        }
    }
    parser.scanner = start;
    let test = operand(parser, bound, COMPARISON)?;
    let span = parser.scanner.since(start.here());
    if !kinds_of(grammar, &test, span)?.meets(Kinds::TRUTH) {
        let help = "compare it with something, or name it, as in `N = …`";
        return Err(Diagnostic::at(span, "this is no condition").with_help(help));
    }
    Ok(conjuncts(test))
}

fn kinds_of(grammar: &Grammar, operand: &Operand, span: Span) -> Result<Kinds, Diagnostic> {
    types::of_operand(grammar, operand).map_err(|why| Diagnostic::at(span, why))
}

fn both(grammar: &Grammar, left: Operand, right: Operand) -> Operand {
    Operand::Operation(Operator::Named(grammar.symbol("and")), vec![left, right])
}

/// The links of a chain, each as a condition of its own.
fn conjuncts(test: Operand) -> Vec<Condition> {
    match test {
        Operand::Operation(Operator::Named(word), links) if word.symbol() == Some("and") => {
            links.into_iter().flat_map(conjuncts).collect()
        }
        test => vec![Condition::Holds(test)],
    }
}

/// The links of a chain as one condition again. Anything else is one already.
fn conjunction(grammar: &Grammar, mut links: Vec<Condition>) -> Condition {
    let mut whole = links.remove(0);
    for link in links {
        if let (Condition::Holds(left), Condition::Holds(right)) = (&whole, link) {
            whole = Condition::Holds(both(grammar, left.clone(), right));
        }
    }
    whole
}

/// Reads operands with the operators between them that bind at least this tightly.
fn operand(parser: &mut Parser<'_>, bound: &Bound, least: u8) -> Result<Operand, Diagnostic> {
    let grammar = &parser.signature.grammar;
    let mut left = parser.nested(|parser| simple_operand(parser, bound))?;
    // The right operand of the last comparison, which the next link of a chain starts from.
    let mut middle: Option<Operand> = None;
    for _ in 0..MAX_OPERATORS {
        let before = parser.scanner;
        let next = operator(parser, bound).filter(|(_, tightness)| *tightness >= least);
        let Some((operator, tightness)) = next else {
            parser.scanner = before;
            break;
        };
        let right = operand(parser, bound, tightness + 1)?;
        // `N₁ < N₂ = B` compares a truth value, and is no chain.
        let compares_truths =
            matches!(operator, Operator::Comparison(Comparison::Equal | Comparison::NotEqual))
                && types::of_operand(grammar, &right) == Ok(Kinds::TRUTH);
        left = match middle.take().filter(|_| !compares_truths) {
            Some(middle) => {
                both(grammar, left, Operand::Operation(operator, vec![middle, right.clone()]))
            }
            None => Operand::Operation(operator, vec![left, right.clone()]),
        };
        middle = (tightness == COMPARISON).then_some(right);
    }
    Ok(left)
}

fn operator(parser: &mut Parser<'_>, bound: &Bound) -> Option<(Operator, u8)> {
    let tightness = |operator: &Operator| match operator {
        Operator::Comparison(_) => COMPARISON,
        Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => SUM,
        _ => PRODUCT,
    };
    let written = parser.scanner.comparison().map(Operator::Comparison);
    if let Some(operator) =
        written.or_else(|| parser.scanner.arithmetic().map(Operator::Arithmetic))
    {
        let tightness = tightness(&operator);
        return Some((operator, tightness));
    }
    let word = parser.scanner.word()?;
    let (name, sort) = bound.iter().find(|(name, _)| **name == *word.text)?;
    let grammar = &parser.signature.grammar;
    let tightest = types::operators_of(grammar, *sort).iter().map(tightness).max()?;
    Some((Operator::Named(grammar.variable(name, *sort)), tightest.min(SUM)))
}

/// Whether a list is one such as `(N₁ + 1)` or `(length S)`, which a grammar with identifiers would take as a phrase.
fn is_calculation(grammar: &Grammar, phrase: &Phrase) -> bool {
    let word = |index| phrase.item(index)?.symbol().filter(|word| !grammar.is_keyword(word));
    let has_operator = word(1).is_some_and(|word| word.chars().all(words::is_operator));
    has_operator || FUNCTIONS.iter().any(|(name, ..)| word(0) == Some(name))
}

/// Whether it is a list that starts with a keyword, or one that has no operator in its middle and is in some domain.
fn is_of_grammar(grammar: &Grammar, phrase: &Phrase) -> bool {
    let infix = phrase.items().is_some_and(|items| items.len() == 3)
        && phrase.item(0).is_some_and(|first| first.symbol().is_none());
    !infix && !is_calculation(grammar, phrase) && grammar.sorts().any(|sort| phrase.is_in(sort))
}

fn simple_operand(parser: &mut Parser<'_>, bound: &Bound) -> Result<Operand, Diagnostic> {
    let grammar = &parser.signature.grammar;
    let start = parser.scanner;
    // `(pair V₁ V₂)` is a phrase of the grammar, and `(N₁ + 1)` a calculation.
    if start.sees("(") && !spanned(parser).is_ok_and(|(phrase, _)| is_of_grammar(grammar, &phrase))
    {
        parser.scanner = start;
        parser.scanner.take(1);
        let inner = operand(parser, bound, COMPARISON)?;
        return parser.scanner.expect(")").map(|()| inner);
    }
    parser.scanner = start;
    let word = start.peek_atom();
    if words::is_negation(grammar, word, &start.peek()[word.len()..]) {
        parser.scanner.arithmetic();
        let negated = parser.nested(|parser| simple_operand(parser, bound))?;
        let operands = vec![Operand::Phrase(grammar.numeral(0)), negated];
        return Ok(Operand::Operation(Operator::Arithmetic(Arithmetic::Subtract), operands));
    }
    for (name, operator, count) in FUNCTIONS {
        if parser.scanner.eat(name) {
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
