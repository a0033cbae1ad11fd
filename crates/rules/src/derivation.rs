//! Derivation trees, whole or as far as a search got.

use std::collections::HashSet;
use std::rc::Rc;

use lockstep_syntax::Phrase;

/// A judgment, and the rule and premises that it follows from. A premise that is used twice is shared.
#[derive(Clone)]
pub struct Derivation(Rc<Node>);

struct Node {
    judgment: Phrase,
    rule: Option<usize>,
    values: Vec<Phrase>,
    premises: Vec<Derivation>,
    standing: Standing,
    size: u64,
    height: u32,
    /// Whether there is an unknown anywhere in the tree.
    open: bool,
}

/// How a judgment stands in its tree.
#[derive(Clone)]
pub enum Standing {
    Derived,
    /// Its rule fits, but one of its premises has no derivation.
    Unfinished,
    /// The search did not get as far as this premise.
    Untried,
    /// This is where the search failed.
    Failed(Cause),
}

/// Why a judgment has no derivation.
#[derive(Clone)]
pub enum Cause {
    /// No rule's conclusion fits it.
    NoRule,
    /// Its rule fits, but for this.
    Condition(Unmet),
    /// It stands lower in the tree too, so it could only be derived from itself.
    Circular,
}

/// A side condition, or a calculation within a rule, that does not hold or cannot be decided.
#[derive(Clone)]
pub enum Unmet {
    /// A condition as it was written, and the name and value of each metavariable in it.
    Written(Rc<str>, Vec<(lockstep_syntax::Name, Phrase)>),
    /// The two are not equal.
    Unequal(Phrase, Phrase),
    Outside(Phrase, lockstep_syntax::Sort),
    /// The phrase cannot be split into a context of this domain and the second phrase.
    NoSplit(Phrase, lockstep_syntax::Sort, Phrase),
    /// The map has nothing for the key.
    Missing(Phrase, Phrase),
    /// A premise that must not hold.
    Negated,
    /// A substitution or an update whose parts are not known.
    Unknown,
}

impl Derivation {
    /// `values` are those of the rule's metavariables.
    pub(crate) fn new(
        judgment: Phrase,
        rule: Option<usize>,
        values: Vec<Phrase>,
        premises: Vec<Self>,
        standing: Standing,
    ) -> Self {
        let mut open = judgment.is_open() || values.iter().any(Phrase::is_open);
        let (mut size, mut height) = (1u64, 1);
        for premise in &premises {
            size = size.saturating_add(premise.size());
            height = height.max(premise.0.height + 1);
            open |= premise.0.open;
        }
        Self(Rc::new(Node { judgment, rule, values, premises, standing, size, height, open }))
    }

    /// A tree as someone wrote it, to be shown. Nothing has checked it.
    pub fn written(
        judgment: Phrase,
        rule: Option<usize>,
        premises: Vec<Self>,
        standing: Standing,
    ) -> Self {
        Self::new(judgment, rule, Vec::new(), premises, standing)
    }

    pub(crate) fn leaf(judgment: Phrase, standing: Standing) -> Self {
        Self::new(judgment, None, Vec::new(), Vec::new(), standing)
    }

    pub fn judgment(&self) -> &Phrase {
        &self.0.judgment
    }

    /// The position of its rule among the engine's.
    pub fn rule(&self) -> Option<usize> {
        self.0.rule
    }

    /// What its rule's metavariables stand for, in the order of [`Engine::metavariables`](crate::Engine::metavariables).
    pub fn values(&self) -> &[Phrase] {
        &self.0.values
    }

    /// One for each judgment above the rule's bar, in the order written.
    pub fn premises(&self) -> &[Self] {
        &self.0.premises
    }

    pub fn standing(&self) -> &Standing {
        &self.0.standing
    }

    /// The number of judgments, with a shared premise counted each time.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn height(&self) -> usize {
        self.0.height as usize
    }

    pub(crate) fn is_open(&self) -> bool {
        self.0.open
    }

    /// Each node once, a conclusion before its premises.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let (mut pending, mut seen) = (vec![self], HashSet::new());
        std::iter::from_fn(move || {
            loop {
                let node = pending.pop()?;
                if seen.insert(Rc::as_ptr(&node.0)) {
                    pending.extend(node.premises().iter().rev());
                    return Some(node);
                }
            }
        })
    }

    /// The positions of the rules that it uses, in order and once each.
    pub fn rules_used(&self) -> Vec<usize> {
        let mut rules: Vec<usize> = self.nodes().filter_map(Self::rule).collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    /// The judgments from this one up to where the search failed, if it did.
    pub fn path_to_failure(&self) -> Vec<&Self> {
        let is_at_fault =
            |node: &&Self| matches!(node.standing(), Standing::Unfinished | Standing::Failed(_));
        let first = Some(self).filter(is_at_fault);
        std::iter::successors(first, |node| node.premises().iter().find(is_at_fault)).collect()
    }
}

impl Drop for Node {
    /// Frees the premises in a loop: the tree of a long loop is too tall for a recursion.
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.premises);
        while let Some(mut premise) = pending.pop() {
            if let Some(node) = Rc::get_mut(&mut premise.0) {
                pending.append(&mut node.premises);
            }
        }
    }
}
