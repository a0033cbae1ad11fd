//! Questions about a grammar's forms, for completing a program and for wording messages.

use lockstep_syntax::{Bracket, Grammar, Shape, Sort};

/// The parts of each parenthesised form of a sort.
pub(super) fn lists(grammar: &Grammar, sort: Sort) -> Vec<Vec<Shape>> {
    let parts = |shape| match shape {
        Shape::List(Bracket::Round, parts) => Some(parts),
        _ => None,
    };
    grammar.forms(sort).into_iter().filter_map(parts).collect()
}

/// The keywords that can stand alone where the shape is expected.
pub(super) fn words<'a>(grammar: &'a Grammar, shape: &'a Shape) -> Vec<&'a str> {
    let keyword = |shape: &'a Shape| match shape {
        Shape::Keyword(word) => Some(&**word),
        _ => None,
    };
    match shape {
        Shape::Sort(sort) => alternatives(grammar, *sort).filter_map(keyword).collect(),
        _ => keyword(shape).into_iter().collect(),
    }
}

/// The keywords that can follow the opening parenthesis of a phrase of the sort.
pub(super) fn heads_of(grammar: &Grammar, sort: Sort) -> Vec<&str> {
    let heads = alternatives(grammar, sort).filter_map(|shape| match shape {
        Shape::List(Bracket::Round, parts) => Shape::split(Bracket::Round, parts).0.first(),
        _ => None,
    });
    heads.flat_map(|head| words(grammar, head)).collect()
}

/// The keywords that can follow an opening parenthesis anywhere.
pub(super) fn heads(grammar: &Grammar) -> Vec<&str> {
    grammar.sorts().flat_map(|sort| heads_of(grammar, sort)).collect()
}

fn alternatives(grammar: &Grammar, sort: Sort) -> impl Iterator<Item = &Shape> {
    let parts = grammar.sorts().filter(move |&part| grammar.includes(sort, part));
    parts.flat_map(|part| grammar.alternatives(part))
}

/// The sorts that can occur in a program, as opposed to those of configurations alone.
pub(super) fn of_programs(grammar: &Grammar) -> Vec<Sort> {
    let mut found = vec![grammar.program()];
    let mut pending: Vec<&Shape> = grammar.alternatives(grammar.program()).iter().collect();
    while let Some(shape) = pending.pop() {
        match shape {
            Shape::Sort(sort) if !found.contains(&sort.item()) => {
                found.push(sort.item());
                pending.extend(grammar.alternatives(sort.item()));
            }
            Shape::List(_, parts) => pending.extend(parts),
            _ => {}
        }
    }
    found
}

/// A shape as the grammar writes it: `(if BE NE NE)`.
pub(super) fn written(grammar: &Grammar, shape: &Shape) -> String {
    match shape {
        Shape::Keyword(word) => word.to_string(),
        Shape::Numeral(n) => n.to_string(),
        Shape::Sort(sort) if sort.sequence => format!("{} …", grammar.metavariable(sort.item())),
        Shape::Sort(sort) => grammar.metavariable(*sort),
        Shape::List(_, parts) => written_list(grammar, parts),
        Shape::Node(id, _) => grammar.production(*id).to_string(),
    }
}

pub(super) fn written_list(grammar: &Grammar, parts: &[Shape]) -> String {
    let parts: Vec<String> = parts.iter().map(|part| written(grammar, part)).collect();
    format!("({})", parts.join(" "))
}

/// A form of programs that is a keyword, perhaps a count of arguments, and a body.
pub(super) struct Header {
    pub keyword: String,
    pub counts_arguments: bool,
    pub body: Sort,
}

pub(super) fn headers(grammar: &Grammar) -> Vec<Header> {
    let header = |parts: Vec<Shape>| {
        let (keyword, counts_arguments, body) = match &parts[..] {
            [Shape::Keyword(keyword), Shape::Sort(body)] => (keyword, false, body),
            [Shape::Keyword(keyword), Shape::Sort(count), Shape::Sort(body)]
                if Some(*count) == grammar.numerals() =>
            {
                (keyword, true, body)
            }
            _ => return None,
        };
        Some(Header { keyword: keyword.to_string(), counts_arguments, body: *body })
    };
    lists(grammar, grammar.program()).into_iter().filter_map(header).collect()
}
