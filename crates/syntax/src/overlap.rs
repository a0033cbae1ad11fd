//! Whether a phrase with metavariables might have a form. "No" is certain; "yes" only means that it was not ruled out.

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
                    _ => false,
                }
            }
            (Shape::List(s, left), Shape::List(t, right)) => {
                s == t && (depth == 0 || self.parts_overlap(*s, left, right, depth - 1))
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
        Form::List(bracket, _) if depth == 0 => Shape::List(*bracket, Vec::new()),
        Form::List(bracket, items) => {
            Shape::List(*bracket, items.iter().map(|item| outline(item, depth - 1)).collect())
        }
    }
}
