//! The integers that a definition names. A mistake that needs an unusual number nearly always spells it out.

use lockstep_base::Limits;
use lockstep_base::integer::{self, Arithmetic, Int};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_rules::{Condition, Operand, Operator};

/// Every program has numbers up to this one anyway.
const COMMON: i8 = 3;
/// How deep a calculation on constants is followed.
const DEPTH: u8 = 16;

/// The numerals of the file, then what it calculates from them, then what two on one line make together.
pub(super) fn named_integers(definition: &Definition) -> Vec<Int> {
    let lines: Vec<Vec<Int>> = definition.text().lines().map(numerals).collect();
    let mut all = lines.concat();

    let helpers = definition.helpers().iter().map(|helper| &helper.body);
    for body in helpers.chain(definition.clauses().iter().map(|clause| &clause.body)) {
        all.extend(body.parts().filter_map(|part| value_of_term(definition, part, DEPTH)));
    }
    for rule in definition.sos().iter().flat_map(|rules| rules.all()) {
        rule.conditions.iter().for_each(|condition| calculated_in(condition, &mut all));
    }
    // `N + 5 = 1000` and `N × 7 = 1001` are about 995 and 143.
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let (small, large) = (pair[0].clone().min(pair[1].clone()), pair.iter().max());
        for operation in [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Divide] {
            let large = large.filter(|large| **large > Int::from(10));
            all.extend(large.and_then(|large| operation.apply(large, &small).ok()));
        }
    }

    let mut named = Vec::new();
    for n in all {
        let magnitude = if n < Int::ZERO { -n } else { n };
        let is_unusual = magnitude > Int::from(COMMON) && integer::words(&magnitude) <= 8;
        if is_unusual && named.len() < Limits::NAMED_INTEGERS && !named.contains(&magnitude) {
            named.push(magnitude);
        }
    }
    named
}

/// The runs of digits in a line that are neither subscripts nor in a comment.
fn numerals(line: &str) -> Vec<Int> {
    let code = line.split("# ").next().unwrap_or(line);
    let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|word| word.len() <= 100).filter_map(|word| word.parse().ok()).collect()
}

fn value_of_term(definition: &Definition, term: &Term, depth: u8) -> Option<Int> {
    match (term.op(), term.as_primitive()) {
        (Op::Integer(n), _) => Some(n.clone()),
        // Halving keeps helpers that each use the last one twice from taking exponential time.
        (Op::Helper(name), _) if depth > 0 => {
            value_of_term(definition, &definition.helper(name)?.body, depth / 2)
        }
        (_, Some((Primitive::Arithmetic(operation), [left, right]))) => {
            let value = |part| value_of_term(definition, part, depth.checked_sub(1)?);
            calculate(operation, &value(left)?, &value(right)?)
        }
        _ => None,
    }
}

fn calculated_in(condition: &Condition, found: &mut Vec<Int>) {
    match condition {
        Condition::Is(_, operand) | Condition::Holds(operand) => {
            _ = value_of_operand(operand, found)
        }
        Condition::Not(inner) => calculated_in(inner, found),
        Condition::Transition(..) => {}
    }
}

fn value_of_operand(operand: &Operand, found: &mut Vec<Int>) -> Option<Int> {
    let (operator, operands) = match operand {
        Operand::Phrase(phrase) => return phrase.numeral().cloned(),
        Operand::Operation(operator, operands) => (operator, operands),
    };
    let values: Vec<_> = operands.iter().map(|part| value_of_operand(part, found)).collect();
    let (Operator::Arithmetic(operation), [Some(left), Some(right)]) = (operator, &values[..])
    else {
        return None;
    };
    let value = calculate(*operation, left, right)?;
    found.push(value.clone());
    Some(value)
}

fn calculate(operation: Arithmetic, left: &Int, right: &Int) -> Option<Int> {
    let is_short = integer::words(left) + integer::words(right) <= 16;
    is_short.then(|| operation.apply(left, right).ok())?
}
