//! Finds the next part of a term to rewrite: left to right, and arguments before the function that takes them.
//!
//! It keeps its place between steps, so a step costs the same however deep in the term it is.

use lockstep_base::Limits;
use lockstep_meta::metalanguage::{Op, Path, Term};

use crate::Strategy;
use crate::strategy::Move;
use lockstep_kernel::{Derivation, Step};

struct Frame {
    parent: Term,
    child: u32,
    /// Whether the parent is only on the way to the part that was asked for.
    passing: bool,
    /// Whether some function further out is waiting for this part.
    awaited: bool,
}

pub struct Cursor<'a> {
    strategy: &'a Strategy<'a>,
    /// How many book steps this derivation is a finer part of.
    nesting: u8,
    frames: Vec<Frame>,
    focus: Term,
    /// The child of the focus that was just left, and whether anything in it changed.
    returned: Option<(usize, bool)>,
    /// The least depth reached since this was last set.
    pub shallowest: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(strategy: &'a Strategy<'a>, term: Term) -> Self {
        Self::nested(strategy, term, 0)
    }

    pub(crate) fn nested(strategy: &'a Strategy<'a>, focus: Term, nesting: u8) -> Self {
        Self { strategy, nesting, frames: Vec::new(), focus, returned: None, shallowest: 0 }
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn path(&self) -> Path {
        self.frames.iter().map(|frame| frame.child).collect()
    }

    /// The whole term as it now stands.
    pub fn term(&self) -> Term {
        self.frames.iter().rev().fold(self.focus.clone(), |part, frame| {
            frame.parent.with_child(frame.child as usize, part)
        })
    }

    /// Moves to the next redex, and gives the step there without making it. Its path starts from the focus.
    /// There is none if the term is simplified or the strategy's fuel is spent.
    pub fn find(&mut self) -> Option<Step> {
        while self.strategy.spend(1) {
            let awaited = self.frames.last().is_some_and(|frame| frame.awaited);
            match self.strategy.examine(&self.focus, self.returned, awaited, self.nesting) {
                Move::Rewrite(step)
                    if self.depth() + step.after.depth() > Limits::TERM_DEPTH
                        || step.after.size() > Limits::TERM_SIZE =>
                {
                    self.strategy.spend(u64::MAX);
                }
                Move::Rewrite(step) => return self.merged_tail(step),
                Move::Enter(path) => self.enter(&path, awaited)?,
                Move::Leave => self.leave()?,
            }
        }
        None
    }

    /// Makes the step that [`find`](Self::find) gave.
    pub fn take(&mut self, step: &Step) {
        if let Some(rewritten) = self.focus.replace(&step.path, step.after.clone()) {
            self.focus = rewritten;
        }
        self.returned = None;
    }

    /// Makes the next step, and gives it with its path from the root.
    pub fn step(&mut self) -> Option<Step> {
        let step = self.find()?;
        self.take(&step);
        Some(step.under(&self.path()))
    }

    /// Makes steps until the term is simplified, or at most `limit` of them.
    pub fn finish(mut self, limit: usize) -> Derivation {
        let start = self.term();
        let steps = std::iter::from_fn(|| self.step()).take(limit).collect();
        Derivation { start, steps, end: self.term() }
    }

    /// A step that turns a sequence's tail into more items is made a step on the whole sequence.
    fn merged_tail(&mut self, step: Step) -> Option<Step> {
        let is_tail = |frame: &Frame| {
            matches!(frame.parent.op(), Op::Sequence { tail: true })
                && frame.child as usize + 1 == frame.parent.children().len()
        };
        if !(step.path.is_empty()
            && matches!(step.after.op(), Op::Sequence { .. })
            && self.frames.last().is_some_and(is_tail))
        {
            return Some(step);
        }
        let frame = self.frames.pop()?;
        self.focus = frame.parent.with_child(frame.child as usize, self.focus.clone());
        self.shallowest = self.shallowest.min(self.frames.len());
        let (mut whole, mut tail) = (Derivation::new(self.focus.clone()), step.before.clone());
        let mut pending = vec![(Path::new(), &step)];
        while let Some((outer, finer)) =
            pending.pop().filter(|_| !matches!(tail.op(), Op::Sequence { .. }))
        {
            let path = [&outer[..], &finer.path].concat();
            pending.extend(finer.finer.iter().rev().map(|part| (path.clone(), part)));
            if finer.finer.is_empty() {
                tail = tail.replace(&path, finer.after.clone())?;
                let place =
                    if path.is_empty() { path } else { [&[frame.child], &path[..]].concat() };
                whole.apply(self.strategy.laws, finer.law.clone(), &place)?;
            }
        }
        Some(whole.into_step(step.law.clone()))
    }

    fn enter(&mut self, path: &[u32], awaited: bool) -> Option<()> {
        let builds = matches!(self.focus.op(), Op::Tuple | Op::Sequence { .. })
            || self.focus.as_injected().is_some();
        for (level, &child) in path.iter().enumerate() {
            let part = self.focus.children().get(child as usize)?.clone();
            let parent = std::mem::replace(&mut self.focus, part);
            self.frames.push(Frame {
                parent,
                child,
                passing: level > 0,
                awaited: awaited || !builds,
            });
        }
        self.returned = None;
        Some(())
    }

    fn leave(&mut self) -> Option<()> {
        loop {
            let frame = self.frames.pop()?;
            self.focus = frame.parent.with_child(frame.child as usize, self.focus.clone());
            self.shallowest = self.shallowest.min(self.frames.len());
            if !frame.passing {
                self.returned = Some((frame.child as usize, !self.focus.is(&frame.parent)));
                return Some(());
            }
        }
    }
}
