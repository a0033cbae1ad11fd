//! Algol's expressions. Each means a term of type `(int → pr) → pr`.

use lockstep_base::diagnostic::{Span, excerpt};
use lockstep_base::integer::Arithmetic;

use super::{Read, Translator, generated};
use crate::clauses;
use crate::meta::{Constant, Label, Term};
use crate::source::numeral;

impl Translator<'_> {
    /// By operator precedence, with a stack of what is still open in place of recursion.
    pub(super) fn expression(&mut self) -> Read {
        let (mut open, mut depth) = (Vec::new(), self.depth);
        loop {
            while self.next.text == "(" {
                depth += 1;
                self.check_depth(depth)?;
                open.push((self.advance().span, None));
            }
            let (mut start, mut term) = (self.next.span, self.factor()?);
            loop {
                let next = Arithmetic::named(self.next.text)
                    .filter(|_| matches!(self.next.text, "+" | "-" | "*"));
                let is_due =
                    |waiting| waiting == Arithmetic::Multiply || next != Some(Arithmetic::Multiply);
                match (open.pop(), next) {
                    (Some((at, Some((left, operation)))), _) if is_due(operation) => {
                        (start, term) = (at, self.operation(left, operation, term, at));
                    }
                    (outer, Some(operation)) => {
                        self.advance();
                        open.extend(outer.into_iter().chain([(start, Some((term, operation)))]));
                        break;
                    }
                    (Some((at, _)), None) => {
                        self.expect(")")?;
                        (start, depth) = (at, depth - 1);
                    }
                    (None, None) => return Ok(term),
                }
            }
        }
    }

    fn operation(&mut self, left: Term, operation: Arithmetic, right: Term, start: Span) -> Term {
        let (kappa, place) = (generated("κ", &self.continuation), Label::At(start.to(self.last)));
        let compute = |result| Constant::Compute.of([result, Term::free(&kappa)]).marked(place);
        let body = self.both(left, right, Constant::Arithmetic(operation), Box::new(compute));
        self.phrase(&clauses::OPERATION, start, &kappa, body)
    }

    fn factor(&mut self) -> Read {
        let (first, kappa) = (self.next, generated("κ", &self.continuation));
        if self.take("contents") {
            let body =
                Constant::Deref.of([self.parenthesised(Self::variable)?, Term::free(&kappa)]);
            return Ok(self.phrase(&clauses::CONTENTS, first.span, &kappa, body));
        }
        let is_negative = self.take("-");
        let Some(n) = numeral(self.next.text, self.next.span)? else {
            let error = self.missing("an expression");
            return Err(match self.next.is_name() {
                true => error
                    .with_help(format!(
                        "a variable's value is `contents({})`",
                        excerpt(self.next.text)
                    ))
                    .suggesting(self.next.text, ["contents"]),
                false => error,
            });
        };
        self.advance();
        let body = Term::free(&kappa).apply(Term::integer(if is_negative { -n } else { n }));
        Ok(self.phrase(&clauses::INTEGER, first.span, &kappa, body))
    }
}
