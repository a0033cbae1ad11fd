//! The infix operators, and how tightly each binds.

use lockstep_base::integer::{Arithmetic, Comparison};

use crate::metalanguage::{Primitive, Scanner, Symbol, Term};

#[derive(Clone, Copy)]
pub(super) enum Infix {
    Primitive(Primitive),
    Cons,
    Compose,
}

/// How tightly a comparison binds. The left side of an equation may hold only what binds more tightly.
pub(super) const COMPARISON: u8 = 3;

/// Takes an infix operator, and says how tightly it binds.
pub(super) fn infix(scanner: &mut Scanner<'_>, concrete: bool) -> Option<(Infix, u8)> {
    if concrete && scanner.sees_symbol(Symbol::IMPLIES) {
        return None;
    }
    let equal = Primitive::Compare { comparison: Comparison::Equal, marked: false };
    let of_format_2 = [
        (Symbol(&["∨", "||"]), Infix::Primitive(Primitive::Or), 1),
        (Symbol(&["∧", "&&"]), Infix::Primitive(Primitive::And), 2),
        (Symbol(&["=="]), Infix::Primitive(equal), COMPARISON),
        (Symbol(&["::"]), Infix::Cons, 4),
        (Symbol(&["·", "⋅"]), Infix::Primitive(Primitive::Arithmetic(Arithmetic::Multiply)), 6),
    ];
    if concrete
        && let Some((_, infix, tightness)) =
            of_format_2.into_iter().find(|(symbol, ..)| scanner.eat_symbol(*symbol))
    {
        return Some((infix, tightness));
    }
    if [Symbol::CLOSE_TUPLE, Symbol::ELLIPSIS].iter().any(|symbol| scanner.sees_symbol(*symbol)) {
        return None;
    }
    if let Some(comparison) = scanner.comparison() {
        let marked = scanner.eat_int_mark();
        return Some((Infix::Primitive(Primitive::Compare { comparison, marked }), COMPARISON));
    }
    if let Some(operation) = scanner.arithmetic() {
        scanner.eat_int_mark();
        let additive = matches!(operation, Arithmetic::Add | Arithmetic::Subtract);
        return Some((
            Infix::Primitive(Primitive::Arithmetic(operation)),
            if additive { 5 } else { 6 },
        ));
    }
    let others = [
        (Symbol(&["or"]), Infix::Primitive(Primitive::Or), 1),
        (Symbol(&["and"]), Infix::Primitive(Primitive::And), 2),
        (Symbol(&["."]), Infix::Cons, 4),
        (Symbol(&["@"]), Infix::Primitive(Primitive::Append), 4),
        (Symbol::COMPOSE, Infix::Compose, 7),
    ];
    others
        .into_iter()
        .find(|(symbol, ..)| scanner.eat_symbol(*symbol))
        .map(|(_, infix, tightness)| (infix, tightness))
}

/// Whether it is plainly a comparison of integers. `i < j = b` may be one of truth values.
pub(super) fn compares_integers(primitive: Primitive, right: &Term) -> bool {
    match primitive {
        Primitive::Compare {
            comparison: Comparison::Equal | Comparison::NotEqual,
            marked: false,
        } => {
            right.as_integer().is_some()
                || matches!(right.as_primitive(), Some((Primitive::Arithmetic(_), _)))
        }
        _ => matches!(primitive, Primitive::Compare { .. }),
    }
}

impl Scanner<'_> {
    pub fn comparison(&mut self) -> Option<Comparison> {
        let all = [
            (Symbol(&["≤", "<="]), Comparison::LessOrEqual),
            (Symbol(&["≥", ">="]), Comparison::GreaterOrEqual),
            (Symbol(&["≠", "!=", "/="]), Comparison::NotEqual),
            (Symbol(&["<"]), Comparison::Less),
            (Symbol(&[">"]), Comparison::Greater),
            (Symbol(&["="]), Comparison::Equal),
        ];
        all.into_iter()
            .find(|(symbol, _)| self.eat_symbol(*symbol))
            .map(|(_, comparison)| comparison)
    }

    pub fn arithmetic(&mut self) -> Option<Arithmetic> {
        let all = [
            (Symbol(&["+"]), Arithmetic::Add),
            (Symbol(&["−", "-", "–"]), Arithmetic::Subtract),
            (Symbol::TIMES, Arithmetic::Multiply),
            (Symbol(&["/"]), Arithmetic::Divide),
            (Symbol(&["%"]), Arithmetic::Remainder),
        ];
        all.into_iter().find(|(symbol, _)| self.eat_symbol(*symbol)).map(|(_, operation)| operation)
    }
}
