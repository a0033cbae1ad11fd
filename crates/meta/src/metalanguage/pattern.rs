//! The patterns of `matching`. They are tried in order, and each from left to right.

use lockstep_base::integer::Int;
use lockstep_syntax::Name;

use super::{Injection, Op, Path, Term};

#[derive(Clone, Debug)]
pub enum Pattern {
    /// Binds the value. The name is a hint for printing.
    Variable(Name),
    /// `_`, or `else` when it is the whole pattern.
    Anything,
    Integer(Int),
    Boolean(bool),
    Element(Name),
    Injected(Injection, Box<Pattern>),
    Tuple(Vec<Pattern>),
    /// `[p, q]`, or `p . q . rest`.
    Sequence(Vec<Pattern>, Option<Box<Pattern>>),
}

/// What `matching` makes of a subject that may not be evaluated yet.
pub enum Selection {
    /// This arm is taken, with these values for its variables.
    Arm(usize, Vec<Term>),
    /// It depends on this part of the subject, which is not a value. The path is missing inside an image.
    Needs(Term, Option<Path>),
    NoArm,
}

enum Failure {
    Mismatch,
    Needs(Term, Option<Path>),
}

impl Pattern {
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (parts, last): (&[Self], _) = match self {
            Self::Injected(_, inner) => (&[], Some(&**inner)),
            Self::Tuple(parts) => (parts, None),
            Self::Sequence(items, rest) => (items, rest.as_deref()),
            _ => (&[], None),
        };
        parts.iter().chain(last)
    }

    pub(super) fn depth(&self) -> usize {
        1 + self.parts().map(Self::depth).max().unwrap_or(0)
    }

    pub(super) fn size(&self) -> usize {
        1 + self.parts().map(Self::size).sum::<usize>()
    }

    pub fn binders(&self) -> u32 {
        match self {
            Self::Variable(_) => 1,
            _ => self.parts().map(Self::binders).sum(),
        }
    }

    /// Its variables, in the order that they are bound.
    pub fn names(&self, names: &mut Vec<Name>) {
        match self {
            Self::Variable(name) => names.push(name.clone()),
            _ => self.parts().for_each(|part| part.names(names)),
        }
    }

    /// The first arm that fits. An arm is passed over only if it certainly does not fit.
    pub fn select(patterns: &[Self], subject: &Term) -> Selection {
        for (arm, pattern) in patterns.iter().enumerate() {
            let mut values = Vec::new();
            match pattern.fit(subject, &mut values) {
                Ok(()) => return Selection::Arm(arm, values),
                Err(Failure::Needs(part, path)) => return Selection::Needs(part, path),
                Err(Failure::Mismatch) => {}
            }
        }
        Selection::NoArm
    }

    fn fit(&self, term: &Term, values: &mut Vec<Term>) -> Result<(), Failure> {
        let require = |holds: bool| if holds { Ok(()) } else { Err(Failure::Mismatch) };
        match (self, term.op()) {
            (Self::Variable(_), _) => {
                values.push(term.clone());
                Ok(())
            }
            (Self::Anything, _) => Ok(()),
            (Self::Integer(a), Op::Integer(b)) => require(a == b),
            (Self::Boolean(a), Op::Boolean(b)) => require(a == b),
            (Self::Element(a), Op::Element(b)) => require(a == b),
            (Self::Tuple(parts), Op::Tuple) => {
                let mut pairs = parts.iter().zip(term.children()).enumerate();
                pairs.try_for_each(|(i, (part, child))| {
                    part.fit(child, values).map_err(|f| f.inside(Some(i)))
                })
            }
            (Self::Sequence(parts, rest), Op::Sequence { .. } | Op::Image(..)) => {
                Self::fit_items(parts, rest.as_deref(), term, values)
            }
            _ => match (self, term.as_injected()) {
                (Self::Injected(expected, inner), Some((injection, value))) => {
                    require(expected == injection)?;
                    inner.fit(value, values).map_err(|failure| failure.inside(Some(1)))
                }
                _ => Err(Failure::Needs(term.clone(), Some(Vec::new()))),
            },
        }
    }

    fn fit_items(
        parts: &[Self],
        rest: Option<&Self>,
        term: &Term,
        values: &mut Vec<Term>,
    ) -> Result<(), Failure> {
        let mut items = term.items();
        let written =
            term.children().len() - usize::from(matches!(term.op(), Op::Sequence { tail: true }));
        let unknown = items.unknown();
        let at_end = |verdict| match unknown {
            Some(tail) => Err(Failure::Needs(tail.clone(), Some(vec![written as u32]))),
            None => verdict,
        };
        for (i, part) in parts.iter().enumerate() {
            let Some(item) = items.next() else { return at_end(Err(Failure::Mismatch)) };
            part.fit(&item, values)
                .map_err(|failure| failure.inside((i < written).then_some(i)))?;
        }
        match rest {
            Some(rest) => rest.fit(&items.rest(), values).map_err(|failure| failure.inside(None)),
            None if items.len() > 0 => Err(Failure::Mismatch),
            None => at_end(Ok(())),
        }
    }
}

impl Failure {
    fn inside(self, child: Option<usize>) -> Self {
        match self {
            Self::Needs(part, path) => Self::Needs(
                part,
                child
                    .zip(path)
                    .map(|(child, path)| [child as u32].into_iter().chain(path).collect()),
            ),
            Self::Mismatch => self,
        }
    }
}

/// Equality up to the names of variables.
impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variable(_), Self::Variable(_)) | (Self::Anything, Self::Anything) => true,
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Element(a), Self::Element(b)) => a == b,
            (Self::Injected(f, a), Self::Injected(g, b)) => f == g && a == b,
            (Self::Tuple(a), Self::Tuple(b)) => a == b,
            (Self::Sequence(a, s), Self::Sequence(b, t)) => a == b && s == t,
            _ => false,
        }
    }
}
