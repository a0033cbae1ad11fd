//! Refuses text that would be well typed under a reading that its writer did not mean.

use lockstep_base::diagnostic::Diagnostic;

use super::{Checker, Demand};
use crate::metalanguage::{Pattern, Primitive, Term, Type};

impl Checker<'_> {
    /// `a = b = c` may stand for `(a = b) = c` only where it could not be a chain.
    pub(super) fn refuse_chain(&mut self, term: &Term) -> Result<(), Diagnostic> {
        let Some((Primitive::Compare { .. }, [left, right])) = term.as_primitive() else {
            return Ok(());
        };
        let Some((Primitive::Compare { .. }, [_, middle])) = left.as_primitive() else {
            return Ok(());
        };
        let is_bare =
            matches!((term.span(), left.span()), (Some(a), Some(b)) if a.start == b.start);
        if !is_bare {
            return Ok(());
        }
        let (inner, last) = (self.unknown(), self.unknown());
        self.term(middle, &inner, Demand::Whole("this must be"))?;
        self.term(right, &last, Demand::Whole("this must be"))?;
        if self.head(&last) == Type::Bool && self.head(&inner) != Type::Bool {
            return Ok(());
        }
        Err(Diagnostic::at(term.span(), "this chain of comparisons can be read in two ways")
            .with_help("join two comparisons with `and`, or put one in parentheses"))
    }

    /// A variable that is never used, and has a helper's name and domain, was meant as that helper.
    /// The pattern's variables are those bound from `first` on.
    pub(super) fn refuse_helper_as_pattern(
        &mut self,
        pattern: &Pattern,
        body: &Term,
        first: usize,
    ) -> Result<(), Diagnostic> {
        let mut names = Vec::new();
        pattern.names(&mut names);
        for (position, name) in names.iter().enumerate() {
            let Some(helper) = self.signature.function(name) else { continue };
            let domain = self.bound[first + position].clone();
            let is_used = body.mentions((names.len() - 1 - position) as u32);
            if !is_used && self.alike(&helper.domain, &domain) {
                let message = format!("a pattern cannot test whether a value is `{name}`");
                return Err(Diagnostic::at(self.span, message).with_help(
                    "here it would be a new variable, which fits anything: write `_` for that",
                ));
            }
        }
        Ok(())
    }
}
