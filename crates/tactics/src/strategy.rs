//! What to do at each kind of term, at the grain of the chapter's figures.
//!
//! One book step unfolds a clause, applies a helper to simplified arguments, or takes a branch. The single laws that
//! it is made of are its finer steps. Nothing here is trusted: the kernel replays the result.

mod helpers;

use std::cell::{Cell, RefCell};

use lockstep_base::integer::Comparison;
use lockstep_meta::metalanguage::{Op, Path, Pattern, Primitive, Selection, Term};

use crate::Cursor;
use crate::concrete::{Next, Rewriter};
use crate::lemmas::in_two_parts;
use lockstep_kernel::{Derivation, Law, Laws, Lemma, Step};

/// How deep book steps may stand inside each other, as they do for a helper that calls helpers.
const MAX_NESTING: u8 = 12;
/// The most finer steps in applying one helper.
const MAX_FINER: usize = 40;

pub struct Strategy<'a> {
    pub laws: Laws<'a>,
    /// Simplify arguments before they are substituted, as Fig 4.14 does. Without this, terms can grow exponentially;
    /// with it, an unused argument that has no value keeps a proof from ending.
    eager: bool,
    fuel: Cell<u64>,
    /// The first part whose value was needed and is not known. A proof by cases splits on it.
    blocker: RefCell<Option<Term>>,
    /// Whether to go no further once there is one.
    pub impatient: bool,
    /// Steps found elsewhere, for terms that would otherwise be stuck.
    pub hints: &'a [Step],
}

pub(crate) enum Move {
    Rewrite(Step),
    Enter(Path),
    /// The term is a value, or can go no further.
    Leave,
}

impl From<Option<Step>> for Move {
    fn from(step: Option<Step>) -> Self {
        step.map_or(Self::Leave, Self::Rewrite)
    }
}

impl<'a> Strategy<'a> {
    pub fn new(laws: Laws<'a>, fuel: u64) -> Self {
        Self {
            laws,
            eager: true,
            fuel: Cell::new(fuel),
            blocker: RefCell::default(),
            impatient: false,
            hints: &[],
        }
    }

    /// Normal order, which reaches a value whenever there is one.
    pub fn lazy(laws: Laws<'a>, fuel: u64) -> Self {
        Self { eager: false, ..Self::new(laws, fuel) }
    }

    pub fn spend(&self, work: u64) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(work));
        !(self.is_spent() || self.impatient && self.blocker.borrow().is_some())
    }

    pub fn is_spent(&self) -> bool {
        self.fuel.get() == 0
    }

    pub fn fuel(&self) -> u64 {
        self.fuel.get()
    }

    pub fn blocker(&self) -> Option<Term> {
        self.blocker.borrow().clone()
    }

    fn block(&self, part: &Term) {
        if part.loose() == 0 {
            self.blocker.borrow_mut().get_or_insert_with(|| part.clone());
        }
    }

    fn is_in_a_case(&self) -> bool {
        self.impatient || self.laws.facts.is_some_and(|facts| !facts.equations().is_empty())
    }

    /// What the case says of a term that no other law applies to.
    fn assumed(&self, term: &Term) -> Option<Step> {
        self.single(Law::Assumed, term)
            .or_else(|| self.hints.iter().find(|hint| hint.before == *term).cloned())
    }

    fn primitive(&self, primitive: Primitive, term: &Term) -> Option<Step> {
        let step = self
            .single(Law::Primitive(primitive), term)
            .or_else(|| self.assumed(term))
            .or_else(|| self.single(Law::Bottom, term));
        match (term.as_primitive(), self.laws.facts) {
            _ if step.is_some() => return step,
            (Some((Primitive::Compare { .. }, _)), _) => self.block(term),
            // Find which of the known items an unknown position is.
            (Some((Primitive::Nth, [position, sequence])), Some(facts))
                if position.as_integer().is_none() =>
            {
                for known in (1..=sequence.items().len()).map(Term::integer) {
                    let test = lockstep_kernel::comparison(
                        Comparison::Equal,
                        position.clone(),
                        known.clone(),
                    );
                    match facts.decide(&test) {
                        Some(true) => {
                            return Some(
                                Step::by(Law::Algebra, position.clone(), known).under(&[1]),
                            );
                        }
                        Some(false) => {}
                        None => {
                            self.block(&test);
                            break;
                        }
                    }
                }
            }
            _ => {}
        }
        None
    }

    fn in_format_2(&self, term: &Term) -> Move {
        let rewriter = Rewriter::new(self.laws, self.fuel());
        let next = rewriter.next(term);
        self.fuel.set(rewriter.fuel.get());
        match next {
            Next::Rewrite(step) => return Move::Rewrite(step),
            Next::Blocked(part) => self.block(&part),
            Next::Loop(_) | Next::Done => {}
        }
        Move::Leave
    }

    /// `returned` is the child that was just simplified, and whether it changed.
    pub(crate) fn examine(
        &self,
        term: &Term,
        returned: Option<(usize, bool)>,
        awaited: bool,
        nesting: u8,
    ) -> Move {
        if self.laws.definition.grammar().is_concrete() {
            return self.in_format_2(term);
        }
        if term.is_literal() {
            return Move::Leave;
        }
        let (head, arguments) = term.spine();
        let first = returned.map_or(usize::from(!arguments.is_empty()), |(child, _)| child + 1);
        let operand = || {
            let later = term.children().iter().enumerate().skip(first);
            later
                .into_iter()
                .find(|(_, child)| !child.is_literal())
                .map(|(index, _)| Move::Enter(vec![index as u32]))
        };
        let argument = || self.eager.then(operand).flatten();
        match head.op() {
            Op::Tuple | Op::Sequence { .. } | Op::Injection(_) if self.eager || !awaited => {
                operand().unwrap_or(Move::Leave)
            }
            Op::If | Op::Matching(_) => self.branch(term, returned, nesting),
            Op::Lambda(_) => argument().unwrap_or_else(|| self.beta(term).into()),
            Op::Compose => self.single(Law::Compose, term).into(),
            Op::Valuation(..) | Op::Helper(_) | Op::Primitive(_)
                if self.is_waiting(term, awaited) =>
            {
                Move::Leave
            }
            Op::Valuation(function, phrase) => {
                // Fig 4.3 writes the operator between its operands before it looks at them.
                let is_operator = || {
                    let clause = self.laws.definition.clause_for(function, phrase);
                    clause.is_some_and(|(index, _)| {
                        matches!(self.laws.definition.clauses()[index].body.op(), Op::Primitive(_))
                    })
                };
                let argument = argument().filter(|_| arguments.len() < 2 || !is_operator());
                argument.unwrap_or_else(|| {
                    self.shortcut(term)
                        .or_else(|| self.clause(term, function))
                        .or_else(|| self.is_in_a_case().then(|| in_two_parts(self.laws, term))?)
                        .or_else(|| self.assumed(term))
                        .into()
                })
            }
            Op::Helper(_) => {
                match returned.is_none().then(|| self.innermost_calls(term, nesting)).flatten() {
                    Some(step) => Move::Rewrite(step),
                    None => argument().unwrap_or_else(|| self.helper(term, nesting).into()),
                }
            }
            Op::Primitive(Primitive::Fix) => self.fix(term).into(),
            Op::Primitive(primitive) => {
                operand().unwrap_or_else(|| self.primitive(*primitive, term).into())
            }
            Op::Free(_) | Op::Bound(_) => operand().unwrap_or_else(|| self.assumed(term).into()),
            Op::Bottom => self.single(Law::Bottom, term).into(),
            _ => Move::Leave,
        }
    }

    /// Whether it is a function that lacks arguments, or a name for a value such as `errorStack`.
    fn is_waiting(&self, term: &Term, awaited: bool) -> bool {
        let (head, arguments) = term.spine();
        let definition = self.laws.definition;
        match (head.op(), arguments) {
            (Op::Valuation(name, _), _) => definition
                .signature()
                .valuation(name)
                .is_some_and(|function| arguments.len() < function.arity),
            (Op::Helper(name), _) => definition.helper(name).is_some_and(|helper| {
                arguments.len() < helper.arity
                    || helper.body.is_literal() && helper.body.as_injected().is_some()
            }),
            (Op::Primitive(Primitive::Fix), [function]) => {
                !awaited
                    || function
                        .children()
                        .first()
                        .is_none_or(|body| matches!(body.op(), Op::Lambda(_)))
            }
            (Op::Primitive(primitive), _) => arguments.len() < primitive.arity(),
            _ => false,
        }
    }

    pub fn is_value(&self, term: &Term) -> bool {
        let builds =
            matches!(term.op(), Op::Tuple | Op::Sequence { .. }) || term.as_injected().is_some();
        term.is_literal()
            || self.is_waiting(term, false)
            || term.is_open() && self.is_numeral(term)
            || builds && term.depth() < 64 && term.children().iter().all(|part| self.is_value(part))
    }

    fn single(&self, law: Law, term: &Term) -> Option<Step> {
        let mut chain = Derivation::new(term.clone());
        chain.apply(self.laws, law.clone(), &[])?;
        Some(chain.into_step(law))
    }

    fn pass_arguments(&self, chain: &mut Derivation, count: usize) {
        for _ in 0..count {
            if !self.spend(chain.end.spine().0.size() as u64 / 16)
                || chain.apply(self.laws, Law::Beta, &[]).is_none()
            {
                break;
            }
        }
    }

    fn beta(&self, term: &Term) -> Option<Step> {
        let mut chain = Derivation::new(term.clone());
        self.pass_arguments(&mut chain, term.spine().1.len());
        (!chain.steps.is_empty()).then(|| chain.into_step(Law::Beta))
    }

    fn fix(&self, term: &Term) -> Option<Step> {
        let (law, mut chain) = (Law::Primitive(Primitive::Fix), Derivation::new(term.clone()));
        chain.apply(self.laws, law.clone(), &[])?;
        self.pass_arguments(&mut chain, 1);
        Some(chain.into_step(law))
    }

    /// A lemma that gives a value at once, such as `𝒬⟦Q⟧ errorStack = errorStack`.
    fn shortcut(&self, term: &Term) -> Option<Step> {
        let mut shortcuts = self.laws.lemmas().filter(|lemma| self.is_shortcut(lemma));
        shortcuts.find_map(|lemma| self.single(Law::Theorem(lemma.name().clone()), term))
    }

    pub(crate) fn is_shortcut(&self, lemma: &Lemma) -> bool {
        !lemma.left().spine().1.is_empty() && self.is_value(lemma.right())
    }

    /// Unfolds a clause on its arguments, and reads off the numerals and stacks that it mentions.
    pub fn clause(&self, term: &Term, function: &lockstep_syntax::Name) -> Option<Step> {
        let (law, mut chain) = (Law::Clause(function.clone()), Derivation::new(term.clone()));
        let arguments = term.spine().1;
        chain.apply(self.laws, law.clone(), &[])?;
        self.pass_arguments(&mut chain, arguments.len());
        let mut found = Vec::new();
        self.notations(&chain.end, arguments, &mut Path::new(), &mut found);
        for (law, path) in found {
            chain.apply(self.laws, law, &path);
        }
        Some(chain.into_step(law))
    }

    /// The places where a clause only spells a value: `𝒩⟦3⟧`, or `map` of an injection. A test is left as it is written.
    fn notations(
        &self,
        term: &Term,
        arguments: &[Term],
        path: &mut Path,
        found: &mut Vec<(Law, Path)>,
    ) {
        if term.is_literal() || arguments.iter().any(|argument| argument.is(term)) {
            return;
        }
        match (term.op(), term.as_primitive()) {
            (Op::Valuation(name, _), _) if self.is_numeral(term) => {
                found.push((Law::Clause(name.clone()), path.clone()))
            }
            (_, Some((Primitive::Map, [function, _])))
                if matches!(function.op(), Op::Injection(_) | Op::Valuator(_)) =>
            {
                found.push((Law::Primitive(Primitive::Map), path.clone()));
            }
            (op, _) => {
                for (index, child) in
                    term.children().iter().enumerate().skip(usize::from(matches!(op, Op::If)))
                {
                    path.push(index as u32);
                    self.notations(child, arguments, path, found);
                    path.pop();
                }
            }
        }
    }

    fn is_numeral(&self, term: &Term) -> bool {
        let signature = self.laws.definition.signature();
        matches!(term.op(), Op::Valuation(name, _) if signature.valuation(name).is_some_and(|function| function.numerals))
    }

    /// `if` and `matching`: take the branch, or go and simplify the part that decides it.
    fn branch(&self, term: &Term, returned: Option<(usize, bool)>, nesting: u8) -> Move {
        let head = term.spine().0;
        let subject: Path = if head.is(term) { vec![0] } else { vec![0, 0] };
        let mut chain = Derivation::new(term.clone());
        let needed = match head.op() {
            Op::Matching(patterns) => self.expose(&mut chain, patterns, &subject),
            _ => {
                let test = &head.children()[0];
                if nesting < MAX_NESTING && self.is_calculation(test) {
                    chain.extend(
                        &subject,
                        Cursor::nested(self, test.clone(), nesting + 1).finish(MAX_FINER),
                    );
                }
                Some(Path::new())
            }
        };
        let law = if matches!(head.op(), Op::If) { Law::If } else { Law::Matching };
        let taken = chain
            .apply(self.laws, law.clone(), &[])
            .or_else(|| chain.apply(self.laws, Law::Bottom, &[]))
            .or_else(|| chain.apply(self.laws, Law::Assumed, &[]));
        match (taken, needed) {
            (Some(()), _) => Move::Rewrite(chain.into_step(law)),
            (None, Some(part)) if returned.is_none_or(|(_, changed)| changed) => {
                Move::Enter([subject, part].concat())
            }
            (None, Some(part)) => {
                term.at(&[subject, part].concat()).into_iter().for_each(|part| self.block(part));
                Move::Leave
            }
            (None, None) => Move::Leave,
        }
    }

    /// Unfolds the names of values that the patterns look into. Gives the path of a part that is still to be simplified.
    fn expose(
        &self,
        chain: &mut Derivation,
        patterns: &[Pattern],
        subject: &[u32],
    ) -> Option<Path> {
        loop {
            let Selection::Needs(part, Some(path)) =
                Pattern::select(patterns, chain.end.at(subject)?)
            else {
                return None;
            };
            match part.op() {
                Op::Helper(name) if self.is_waiting(&part, true) => {
                    chain.apply(
                        self.laws,
                        Law::Helper(name.clone()),
                        &[subject, &path].concat(),
                    )?;
                }
                _ => return Some(path),
            }
        }
    }

    /// Whether it is nothing but primitives on values.
    fn is_calculation(&self, term: &Term) -> bool {
        match term.as_primitive() {
            Some((_, operands)) => {
                term.depth() < 16 && operands.iter().all(|operand| self.is_calculation(operand))
            }
            None => self.is_numeral(term) || self.is_value(term),
        }
    }
}
