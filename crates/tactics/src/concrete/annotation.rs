//! Puts an assertion before each command, working back from the last.
//!
//! Which phrases are sequences, choices and loops is read off their meanings, not their spelling.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{Derivation, Facts, Laws, negation};
use lockstep_meta::metalanguage::{Op, Primitive, Substitution, Term};
use lockstep_syntax::{Name, Phrase, Slot};

use super::cases::{leaves, loop_of};
use super::meanings::replaced;
use super::{Meanings, Next, Rewriter};

/// Assertions and commands, from top to bottom. Each assertion must imply one that follows it at once.
pub type Annotated = Vec<Item>;

#[derive(Clone)]
pub enum Item {
    Assertion(Term),
    /// A command, with each child that is annotated in turn, and the sequence that it is the first part of.
    Command {
        phrase: Phrase,
        blocks: Vec<(usize, Annotated)>,
        sequence: Option<Phrase>,
    },
}

enum Kind {
    Sequence,
    /// The test, and the child for each of its outcomes.
    Choice(Term, [usize; 2]),
    /// `fix F` and, if it tests first, its test and its body.
    Loop(Term, Option<(Term, usize)>),
    Other,
}

/// The loops of a program, in the order that they start.
pub fn loops_of(meanings: &Meanings, program: &Phrase) -> Vec<Phrase> {
    let (mut found, mut pending, facts) = (Vec::new(), vec![program], meanings.facts());
    while let Some(phrase) = pending.pop() {
        if phrase.is_in(meanings.sort) && loop_term(meanings, &facts, phrase).is_some() {
            found.push(phrase.clone());
        }
        pending.extend(phrase.children().iter().rev());
    }
    found
}

fn rewriter(facts: &Facts) -> Rewriter<'_> {
    let laws = Laws { definition: facts.definition(), proved: &[], facts: Some(facts) };
    Rewriter { unrolls: false, ..Rewriter::new(laws, Limits::CASE_SIDE_FUEL) }
}

/// The `fix F` that the phrase means, if its own clause makes it a loop.
pub(super) fn loop_term(meanings: &Meanings, facts: &Facts, phrase: &Phrase) -> Option<Term> {
    let (rewriter, mut meaning) = (rewriter(facts), meanings.general(phrase));
    if !rewriter.is_defined_by_itself(meaning.spine().0) {
        meaning = rewriter.unfold(&meaning)?.after;
        if !matches!(meaning.spine().0.op(), Op::Primitive(Primitive::Fix)) {
            return None;
        }
    }
    Some(loop_of(&meaning).0)
}

pub(super) struct Annotator<'a> {
    pub meanings: &'a Meanings,
    pub facts: Facts,
    pub store: Name,
    pub invariants: &'a [(Phrase, Term)],
    /// Each loop with its invariant and what must hold after it, inner ones first.
    pub loops: Vec<(Term, [Term; 2])>,
    /// Each command without parts, with the assertions around it.
    pub steps: Vec<(Phrase, [Term; 2])>,
}

pub(super) fn and(a: &Term, b: &Term) -> Term {
    match (a.as_boolean(), b.as_boolean()) {
        (Some(true), _) => b.clone(),
        (_, Some(true)) => a.clone(),
        _ => Term::primitive(Primitive::And, [a.clone(), b.clone()]),
    }
}

fn not(test: &Term) -> Term {
    match test.as_primitive() {
        Some((Primitive::Not, [inner])) => inner.clone(),
        _ => negation(test),
    }
}

fn implies(a: &Term, b: &Term) -> Term {
    if a.as_boolean() == Some(true) || b.as_boolean() == Some(true) {
        return b.clone();
    }
    Term::primitive(Primitive::Or, [Term::primitive(Primitive::Not, [a.clone()]), b.clone()])
}

impl Annotator<'_> {
    /// The command with its assertions, the first of which is its precondition. `after` itself is left out.
    pub fn annotate(&mut self, phrase: &Phrase, after: &Term, depth: usize) -> Option<Annotated> {
        if depth > Limits::REWRITING_DEPTH || after.size() > Limits::ARITHMETIC_SIZE {
            return None;
        }
        let command = |blocks| Item::Command { phrase: phrase.clone(), blocks, sequence: None };
        let block = |annotator: &mut Self, child: usize, after: &Term| {
            deep(|| annotator.annotate(&phrase.children()[child], after, depth + 1))
        };
        Some(match self.kind(phrase) {
            Kind::Sequence => {
                let second = block(self, 1, after)?;
                let mut first = block(self, 0, precondition(&second)?)?;
                if let Some(Item::Command { sequence, .. }) =
                    first.iter_mut().rfind(|item| matches!(item, Item::Command { .. }))
                {
                    *sequence = Some(phrase.clone());
                }
                [first, second].concat()
            }
            Kind::Choice(test, children) => {
                let (mut before, mut blocks) = (Term::boolean(true), Vec::new());
                for (child, holds) in children.into_iter().zip([test.clone(), not(&test)]) {
                    let mut branch = block(self, child, after)?;
                    before = and(&before, &implies(&holds, precondition(&branch)?));
                    branch.push(Item::Assertion(after.clone()));
                    blocks.push((child, branch));
                }
                vec![Item::Assertion(before), command(blocks)]
            }
            Kind::Loop(looped, shape) => {
                let (_, invariant) = self.invariants.iter().find(|(of, _)| of.is(phrase))?;
                let mut items = vec![Item::Assertion(invariant.clone())];
                if let Some((test, child)) = shape {
                    let ends = [and(invariant, &test), invariant.clone()]
                        .map(|end| vec![Item::Assertion(end)]);
                    let [start, end] = ends;
                    items.push(command(vec![(
                        child,
                        [start, block(self, child, invariant)?, end].concat(),
                    )]));
                    items.push(Item::Assertion(and(invariant, &not(&test))));
                } else {
                    items.push(command(Vec::new()));
                }
                self.loops.push((looped, [invariant.clone(), after.clone()]));
                items
            }
            Kind::Other => {
                let before = self.weakest(phrase, after)?;
                self.steps.push((phrase.clone(), [before.clone(), after.clone()]));
                vec![Item::Assertion(before), command(Vec::new())]
            }
        })
    }

    /// The weakest precondition of a command without loops: `after` in the store that each of its cases gives.
    fn weakest(&self, phrase: &Phrase, after: &Term) -> Option<Term> {
        let mut before = Term::boolean(true);
        for leaf in leaves(&self.facts, Derivation::new(self.meanings.general(phrase)), &[], &[])? {
            if leaf.call.is_some() || !leaf.facts.equations().is_empty() {
                return None;
            }
            if !matches!(leaf.chain.end.op(), Op::Bottom) {
                let case = leaf
                    .facts
                    .tests()
                    .iter()
                    .fold(Term::boolean(true), |all, test| and(&all, test));
                let there = replaced(&self.facts, after, &self.store, &leaf.chain.end);
                before = and(&before, &implies(&case, &looked_up(&rewriter(&leaf.facts), &there)));
            }
        }
        Some(before)
    }

    fn kind(&self, phrase: &Phrase) -> Kind {
        let Some(form) = phrase.production() else { return Kind::Other };
        let grammar = self.meanings.definition.grammar();
        let part =
            |(index, slot): (usize, &Slot)| grammar.variable(&format!("part{index}"), slot.sort);
        let general = Phrase::node(form, form.slots.iter().enumerate().map(part));
        let shape = self.shape(&general, phrase);
        match (loop_term(self.meanings, &self.facts, phrase), shape) {
            (Some(looped), Some(Kind::Loop(_, shape))) => Kind::Loop(looped, shape),
            (Some(looped), _) => Kind::Loop(looped, None),
            (None, shape) => shape.unwrap_or(Kind::Other),
        }
    }

    /// What the form does with the meanings of its parts, whatever those are.
    fn shape(&self, general: &Phrase, phrase: &Phrase) -> Option<Kind> {
        let rewriter = rewriter(&self.facts);
        let simplified = |term: &Term| {
            let mut chain = Derivation::new(term.clone());
            Some((rewriter.simplify(&mut chain)?, chain.end))
        };
        let child_run = |term: &Term, store: &Term| {
            general.children().iter().position(|child| {
                child.is_in(self.meanings.sort)
                    && self.meanings.applied(child, std::slice::from_ref(store)) == *term
            })
        };
        let test_of = |test: &Term| {
            let mut parts = Substitution::default();
            self.meanings.definition.grammar().fit(general, phrase, &mut parts.phrases);
            Some(simplified(&parts.apply(self.meanings.definition.grammar(), test))?.1)
        };
        let (store, later) = (Term::free(&self.store), Term::leaf(Op::Bound(0)));
        let (stop, mut meaning) = simplified(&self.meanings.general(general))?;
        let is_loop = matches!(stop, Next::Loop(_));
        if is_loop {
            meaning = simplified(&rewriter.unfold(&meaning)?.after)?.1;
        }
        match (meaning.op(), meaning.children()) {
            (Op::Let { .. }, [first, second]) if !is_loop => (child_run(first, &store)? == 0
                && child_run(second, &later)? == 1)
                .then_some(Kind::Sequence),
            (Op::If, [test, again, done]) if is_loop && *done == store => {
                let body = child_run(simplified(again)?.1.children().first()?, &store)?;
                Some(Kind::Loop(meaning.clone(), Some((test_of(test)?, body))))
            }
            (Op::If, [test, yes, no]) if !is_loop => {
                let [yes, no] = [yes, no].map(|branch| child_run(&simplified(branch)?.1, &store));
                Some(Kind::Choice(test_of(test)?, [yes?, no?]))
            }
            _ => None,
        }
    }
}

pub(super) fn precondition(annotated: &[Item]) -> Option<&Term> {
    if let Item::Assertion(first) = annotated.first()? { Some(first) } else { None }
}

/// The assertion with each lookup in an updated store carried out, and nothing else simplified.
fn looked_up(rewriter: &Rewriter<'_>, assertion: &Term) -> Term {
    if matches!(assertion.as_primitive(), Some((Primitive::Lookup, _))) {
        let mut chain = Derivation::new(assertion.clone());
        rewriter.simplify(&mut chain);
        return chain.end;
    }
    assertion.map_children(0, &mut |child, _| looked_up(rewriter, child))
}
