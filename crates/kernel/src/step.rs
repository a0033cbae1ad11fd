//! Steps and derivations. A step is one law, or is made of finer steps: the levels of detail are levels of this tree.

use lockstep_meta::metalanguage::{Path, Term};

use crate::{Law, Laws};

#[derive(Clone)]
pub struct Step {
    /// The law that is applied or, where there are finer steps, the one that they are named after.
    pub law: Law,
    /// Whether the law is used from right to left.
    pub reversed: bool,
    /// Where it applies, within the term that the enclosing step rewrites.
    pub path: Path,
    pub before: Term,
    pub after: Term,
    pub finer: Vec<Step>,
}

impl Step {
    /// The same equality, read from right to left.
    pub fn reverse(self) -> Self {
        let finer = self.finer.into_iter().rev().map(Self::reverse).collect();
        Self { reversed: !self.reversed, before: self.after, after: self.before, finer, ..self }
    }

    /// One law, not yet checked.
    pub fn by(law: Law, before: Term, after: Term) -> Self {
        Self { law, reversed: false, path: Path::new(), before, after, finer: Vec::new() }
    }

    /// The same step, seen from a term in which its own stands at `path`.
    pub fn under(self, path: &[u32]) -> Self {
        Self { path: [path, &self.path].concat(), ..self }
    }
}

/// A chain of steps from one term to another.
#[derive(Clone)]
pub struct Derivation {
    pub start: Term,
    pub steps: Vec<Step>,
    pub end: Term,
}

impl Derivation {
    pub fn new(start: Term) -> Self {
        Self { start: start.clone(), steps: Vec::new(), end: start }
    }

    pub fn push(&mut self, step: Step) -> Option<()> {
        self.end = self.end.replace(&step.path, step.after.clone())?;
        self.steps.push(step);
        Some(())
    }

    /// Adds the steps of a derivation of the part at `path`.
    pub fn extend(&mut self, path: &[u32], part: Self) -> Option<()> {
        self.end = self.end.replace(path, part.end)?;
        self.steps.extend(part.steps.into_iter().map(|step| step.under(path)));
        Some(())
    }

    /// Applies one law at `path`, if it applies there.
    pub fn apply(&mut self, laws: Laws<'_>, law: Law, path: &[u32]) -> Option<()> {
        let before = self.end.at(path)?.clone();
        let after = laws.apply(&law, &before)?;
        self.push(Step::by(law, before, after).under(path))
    }

    pub fn reverse(self) -> Self {
        Self {
            start: self.end,
            steps: self.steps.into_iter().rev().map(Step::reverse).collect(),
            end: self.start,
        }
    }

    /// The whole chain as one step that is named after `law`, even if it has only one.
    pub fn gathered(self, law: Law) -> Step {
        Step { finer: self.steps, ..Step::by(law, self.start, self.end) }
    }

    /// The same, but a single step stands for itself.
    pub fn into_step(mut self, law: Law) -> Step {
        if self.steps.len() == 1 { self.steps.swap_remove(0) } else { self.gathered(law) }
    }
}
