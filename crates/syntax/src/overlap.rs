//! Whether a phrase with metavariables might have a form. "No" is certain; "yes" only means that it was not ruled out.

use std::mem::discriminant;

use super::{Bracket, DomainKind, Form, Grammar, Phrase, Shape, Sort};

/// How many levels of lists are compared before giving up.
const LOOKAHEAD: u8 = 2;

impl Grammar {
    /// Whether some phrase might be an instance of both.
    pub fn may_overlap(&self, a: &Phrase, b: &Phrase) -> bool {
        self.shapes_overlap(&outline(a, LOOKAHEAD), &outline(b, LOOKAHEAD), LOOKAHEAD)
    }

    fn shapes_overlap(&self, a: &Shape, b: &Shape, depth: u8) -> bool {
        match (a, b) {
            (Shape::Sort(s), _) | (_, Shape::Sort(s)) if s.sequence => true,
            (Shape::Sort(s), Shape::Sort(t)) if s == t => true,
            (Shape::Sort(s), other) | (other, Shape::Sort(s)) if self.has_forms(*s) => {
                self.forms(*s).iter().any(|form| self.shapes_overlap(form, other, depth))
            }
            (Shape::Sort(s), other) | (other, Shape::Sort(s)) => {
                match (&self.domain(*s).kind, other) {
                    (DomainKind::Numerals, Shape::Numeral(_)) => true,
                    (DomainKind::Identifiers, Shape::Keyword(word)) => !self.is_keyword(word),
                    (DomainKind::Booleans, Shape::Keyword(word)) => self.is_keyword(word),
                    // Two domains of identifiers, say, hold the same words.
                    (kind, Shape::Sort(t)) => {
                        self.is_concrete()
                            && discriminant(kind) == discriminant(&self.domain(*t).kind)
                    }
                    _ => false,
                }
            }
            (Shape::List(s, left), Shape::List(t, right)) => {
                s == t && (depth == 0 || self.parts_overlap(*s, left, right, depth - 1))
            }
            (Shape::Node(s, left), Shape::Node(t, right)) => {
                let overlap = |(a, b)| self.shapes_overlap(a, b, depth - 1);
                s == t && (depth == 0 || left.iter().zip(right).all(overlap))
            }
            _ => a == b,
        }
    }

    fn has_forms(&self, sort: Sort) -> bool {
        matches!(self.domain(sort).kind, DomainKind::Alternatives(_))
    }

    fn parts_overlap(&self, bracket: Bracket, left: &[Shape], right: &[Shape], depth: u8) -> bool {
        let splices = |part: Option<&Shape>| {
            bracket != Bracket::Angle && matches!(part, Some(Shape::Sort(sort)) if sort.sequence)
        };
        for i in 0..left.len().max(right.len()) {
            match (left.get(i), right.get(i)) {
                (a, b) if splices(a) || splices(b) => return true,
                (Some(a), Some(b)) if self.shapes_overlap(a, b, depth) => {}
                _ => return false,
            }
        }
        true
    }
}

/// A shape that every instance of the phrase has, as far as `depth` levels are looked at.
fn outline(phrase: &Phrase, depth: u8) -> Shape {
    match phrase.form() {
        Form::Numeral(n) => Shape::Numeral(n.clone()),
        Form::Symbol(word) => Shape::Keyword(word.clone()),
        Form::Variable(_, sort) => Shape::Sort(*sort),
        // A sequence sort overlaps with everything.
        Form::Symbolic(_) => Shape::Sort(Sort { domain: 0, sequence: true }),
        Form::Node(form, _) if form.role.is_operation() => {
            Shape::Sort(Sort { domain: 0, sequence: true })
        }
        Form::Map(map) => Shape::Sort(map.domain().sort),
        Form::Node(form, _) if depth == 0 => Shape::Node(form.id, Vec::new()),
        Form::Node(form, children) => {
            Shape::Node(form.id, children.iter().map(|child| outline(child, depth - 1)).collect())
        }
        Form::List(bracket, _) if depth == 0 => Shape::List(*bracket, Vec::new()),
        Form::List(bracket, items) => {
            Shape::List(*bracket, items.iter().map(|item| outline(item, depth - 1)).collect())
        }
    }
}
