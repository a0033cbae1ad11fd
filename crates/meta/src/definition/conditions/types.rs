//! The types of side conditions. Only what can never be right is refused: a `V` may be compared with 0, since it may
//! be a numeral, but a stack may not.

use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_rules::{Operand, Operator};
use lockstep_syntax::{Bindings, Bracket, DomainKind, Form, Grammar, Phrase, Shape, Sort};

/// The kinds of value that an operand may have.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Kinds(u8);

impl Kinds {
    const NONE: Self = Self(0);
    pub const INTEGER: Self = Self(1);
    pub const TRUTH: Self = Self(2);
    const WORD: Self = Self(4);
    const LIST: Self = Self(8);
    const SEQUENCE: Self = Self(16);
    const ITEMS: Self = Self(8 | 16);
    const ANY: Self = Self(31);

    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::INTEGER => "an integer",
            Self::TRUTH => "a truth value",
            Self::WORD => "a word",
            Self::LIST => "a phrase in brackets",
            Self::SEQUENCE | Self::ITEMS => "a sequence",
            _ => "a phrase of another kind",
        }
    }
}

fn of_word(word: &str) -> Kinds {
    if matches!(word, "true" | "false") { Kinds::TRUTH } else { Kinds::WORD }
}

fn of_shape(grammar: &Grammar, shape: &Shape) -> Kinds {
    match shape {
        Shape::Keyword(word) => of_word(word),
        Shape::Numeral(_) => Kinds::INTEGER,
        Shape::Sort(sort) => of_sort(grammar, *sort),
        _ => Kinds::LIST,
    }
}

fn of_sort(grammar: &Grammar, sort: Sort) -> Kinds {
    match grammar.domain(sort).kind {
        _ if sort.sequence => Kinds::SEQUENCE,
        DomainKind::Numerals => Kinds::INTEGER,
        DomainKind::Identifiers if grammar.is_keyword("true") => Kinds::WORD,
        DomainKind::Identifiers => Kinds::WORD.or(Kinds::TRUTH),
        _ => union(grammar.forms(sort).iter().map(|form| of_shape(grammar, form))),
    }
}

fn union(all: impl Iterator<Item = Kinds>) -> Kinds {
    all.fold(Kinds::NONE, Kinds::or)
}

pub(super) fn of_phrase(grammar: &Grammar, phrase: &Phrase) -> Kinds {
    match phrase.form() {
        Form::Numeral(_) => Kinds::INTEGER,
        Form::Symbol(word) => of_word(word),
        Form::Variable(_, sort) => of_sort(grammar, *sort),
        Form::List(Bracket::None, _) => Kinds::SEQUENCE,
        _ => Kinds::LIST,
    }
}

/// The operators that a metavariable may stand for.
pub(super) fn operators_of(grammar: &Grammar, sort: Sort) -> Vec<Operator> {
    let mut operators = Vec::new();
    for form in grammar.forms(sort).iter().filter(|_| !sort.sequence) {
        let Shape::Keyword(word) = form else { continue };
        let operator =
            Operator::Named(grammar.symbol(word)).resolved(grammar, &Bindings::default());
        if !matches!(operator, Operator::Named(_)) || matches!(&**word, "and" | "or") {
            operators.push(operator);
        }
    }
    operators
}

/// What the operand may be, or why it can have no value.
pub(super) fn of_operand(grammar: &Grammar, operand: &Operand) -> Result<Kinds, String> {
    let (operator, operands) = match operand {
        Operand::Phrase(phrase) => return Ok(of_phrase(grammar, phrase)),
        Operand::Operation(operator, operands) => (operator, operands),
    };
    let given: Vec<Kinds> =
        operands.iter().map(|operand| of_operand(grammar, operand)).collect::<Result<_, _>>()?;
    let operators = match operator {
        Operator::Named(name) if let Form::Variable(_, sort) = name.form() => {
            operators_of(grammar, *sort)
        }
        _ => vec![operator.clone()],
    };
    let (mut kinds, mut complaint) = (Kinds::NONE, None);
    for operator in &operators {
        match of_operation(grammar, operator, operands, &given) {
            Ok(result) => kinds = kinds.or(result),
            Err(why) => complaint = complaint.or(Some(why)),
        }
    }
    match complaint {
        Some(why) if kinds == Kinds::NONE => Err(why),
        _ => Ok(kinds),
    }
}

fn of_operation(
    grammar: &Grammar,
    operator: &Operator,
    operands: &[Operand],
    given: &[Kinds],
) -> Result<Kinds, String> {
    let integers: &[Kinds] = &[Kinds::INTEGER; 2];
    let (name, wanted, result): (&str, &[Kinds], Kinds) = match operator {
        Operator::Comparison(Comparison::Equal | Comparison::NotEqual) => {
            return comparable(given[0], given[1]).map(|()| Kinds::TRUTH);
        }
        Operator::Comparison(comparison) => (comparison.symbol(), integers, Kinds::TRUTH),
        Operator::Arithmetic(operation) => {
            (Arithmetic::symbol(*operation), integers, Kinds::INTEGER)
        }
        Operator::Named(word) => (word.symbol().unwrap_or("and"), &[Kinds::TRUTH; 2], Kinds::TRUTH),
        Operator::Length => ("length", &[Kinds::ITEMS], Kinds::INTEGER),
        Operator::Nth => {
            let item = item_sort(&operands[1]).map_or(Kinds::ANY, |sort| of_sort(grammar, sort));
            ("nth", &[Kinds::INTEGER, Kinds::ITEMS], item)
        }
        Operator::Lookup => {
            let (key, value) = entry_kinds(grammar, &operands[1]);
            ("lookup", &[key, Kinds::ITEMS], value)
        }
        Operator::Update => ("update", &[Kinds::ANY, Kinds::ANY, Kinds::ITEMS], Kinds::SEQUENCE),
    };
    for ((operand, given), wanted) in operands.iter().zip(given).zip(wanted) {
        if !given.meets(*wanted) {
            let subject = match operand {
                Operand::Phrase(phrase) => format!("`{phrase}`"),
                Operand::Operation(..) => "its operand".into(),
            };
            let (wanted, given) = (wanted.in_words(), given.in_words());
            return Err(format!("`{name}` needs {wanted}, but {subject} is {given}"));
        }
    }
    Ok(result)
}

pub(super) fn comparable(left: Kinds, right: Kinds) -> Result<(), String> {
    if left.meets(right) {
        return Ok(());
    }
    Err(format!(
        "this compares {} with {}, which are never equal",
        left.in_words(),
        right.in_words()
    ))
}

/// The domain of the items of an operand that is one metavariable for a sequence.
fn item_sort(operand: &Operand) -> Option<Sort> {
    let Operand::Phrase(phrase) = operand else { return None };
    match (phrase.item(0)?.form(), phrase.item(1)) {
        (Form::Variable(_, sort), None) if sort.sequence => Some(sort.item()),
        _ => None,
    }
}

/// What the keys and the values of a sequence of entries may be.
fn entry_kinds(grammar: &Grammar, entries: &Operand) -> (Kinds, Kinds) {
    let (mut keys, mut values) = (Kinds::NONE, Kinds::NONE);
    for form in item_sort(entries).map(|sort| grammar.forms(sort)).iter().flatten() {
        let Shape::List(_, parts) = form else { continue };
        match &parts[..] {
            [key, value, ..] if of_shape(grammar, value) != Kinds::SEQUENCE => {
                keys = keys.or(of_shape(grammar, key));
                values = values.or(of_shape(grammar, value));
            }
            _ => return (Kinds::ANY, Kinds::ANY),
        }
    }
    if keys == Kinds::NONE { (Kinds::ANY, Kinds::ANY) } else { (keys, values) }
}
