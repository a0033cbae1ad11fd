//! The next step in simplifying a term of format 2: arguments first, and never inside a function or a branch.

use std::cell::Cell;

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_kernel::integers::Unknowns;
use lockstep_kernel::{
    Derivation, Facts, Law, Laws, Lemma, Range, SideProofs, Step, changes, comparison,
};
use lockstep_meta::metalanguage::{Op, Path, Pattern, Primitive, Selection, Term};

use crate::Theory;

pub(crate) enum Next {
    Rewrite(Step),
    /// What comes next depends on this term, about which nothing is known.
    Blocked(Term),
    /// The call at this place is of a loop, which is not unrolled unasked.
    Loop(Path),
    Done,
}

pub(crate) struct Rewriter<'a> {
    pub laws: Laws<'a>,
    pub facts: Facts,
    pub fuel: Cell<u64>,
    /// Whether loops are run.
    pub unrolls: bool,
    /// Whether arithmetic on unknowns and series of updates are put in a standard form.
    pub tidies: bool,
    /// The lemmas that are used from left to right wherever they fit.
    pub shortcuts: &'a [Lemma],
}

impl Next {
    fn under(self, path: &[u32]) -> Self {
        match self {
            Self::Rewrite(step) => Self::Rewrite(step.under(path)),
            Self::Loop(inner) => Self::Loop([path, &inner].concat()),
            other => other,
        }
    }

    fn or(self, otherwise: impl FnOnce() -> Self) -> Self {
        if matches!(self, Self::Done) { otherwise() } else { self }
    }
}

impl From<Option<Step>> for Next {
    fn from(step: Option<Step>) -> Self {
        step.map_or(Self::Done, Self::Rewrite)
    }
}

impl<'a> Rewriter<'a> {
    pub fn new(laws: Laws<'a>, fuel: u64) -> Self {
        let facts = laws.facts.cloned().unwrap_or_else(|| laws.definition.facts());
        Self { laws, facts, fuel: fuel.into(), unrolls: true, tidies: false, shortcuts: &[] }
    }

    pub fn spend(&self, work: u64) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(work));
        self.fuel.get() > 0
    }

    /// Goes on as far as it can, and says what stopped it. That is nothing if the fuel ran out.
    pub fn simplify(&self, chain: &mut Derivation) -> Option<Next> {
        loop {
            match self.next(&chain.end) {
                _ if !self.spend(4) => return None,
                Next::Rewrite(step) => chain.push(step)?,
                other => return Some(other),
            }
        }
    }

    pub fn next(&self, term: &Term) -> Next {
        if term.depth() > Limits::REWRITING_DEPTH || term.size() > Limits::TERM_SIZE {
            self.spend(u64::MAX);
        }
        self.inside(term)
    }

    fn inside(&self, term: &Term) -> Next {
        if !self.spend(1) || term.children().is_empty() && term.is_literal() {
            return Next::Done;
        }
        deep(|| Next::from(self.shortcut(term)).or(|| self.examine(term)))
    }

    fn examine(&self, term: &Term) -> Next {
        let (head, arguments) = term.spine();
        let within = |child: u32| if arguments.is_empty() { vec![child] } else { vec![0, child] };
        match (head.op(), head.children()) {
            (Op::Let { strict: false, .. }, [value, _]) => {
                self.argument(value).under(&within(0)).or(|| self.by(Law::Let, term).into())
            }
            (Op::Let { .. }, [value, _]) => {
                self.inside(value).under(&within(0)).or(|| self.branch(Law::Let, term, value))
            }
            (Op::If, [test, ..]) => {
                self.inside(test).under(&within(0)).or(|| self.branch(Law::If, term, test))
            }
            (Op::Matching(patterns), [subject, ..]) => {
                self.matching(term, patterns, subject, &within(0))
            }
            (Op::Template(_), parts) => self
                .first_of(parts, 0, Self::inside)
                .or(|| self.by(Law::Let, term).or_else(|| self.by(Law::Bottom, term)).into()),
            (Op::Tuple | Op::Sequence { .. }, parts) => self.first_of(parts, 0, Self::argument),
            (Op::Bottom, _) => self.by(Law::Bottom, term).into(),
            (Op::Primitive(Primitive::Fix), _) if arguments.len() < 2 && self.is_function(term) => {
                Next::Done
            }
            (Op::Primitive(Primitive::Fix), _) => {
                self.first_of(arguments, 1, Self::argument).or(|| self.call_of_loop(term))
            }
            // In an induction, this stands for an approximation of the loop.
            (Op::Free(name), _)
                if !self.unrolls
                    && self.facts.variable(name).is_some_and(|v| v.range == Range::Anything) =>
            {
                self.first_of(arguments, 1, Self::argument).or(|| self.call_of_loop(term))
            }
            (Op::Primitive(primitive), _) => self.primitive(*primitive, term),
            (Op::Valuator(_), _) => self
                .first_of(&arguments[..arguments.len().min(1)], 1, Self::inside)
                .or(|| self.unfold(term).into()),
            _ => self.first_of(arguments, 1, Self::argument).or(|| match self.is_waiting(term) {
                true => Next::Done,
                false if self.is_defined_by_itself(head) => self.call_of_loop(term),
                false => self.unfold(term).or_else(|| self.assumed(term)).into(),
            }),
        }
    }

    fn first_of(&self, parts: &[Term], first: u32, next: fn(&Self, &Term) -> Next) -> Next {
        for (child, part) in (first..).zip(parts) {
            match next(self, part) {
                Next::Done => {}
                found => return found.under(&[child]),
            }
        }
        Next::Done
    }

    /// An argument that may be ⊥ is passed as it is, since it may not be needed.
    fn argument(&self, term: &Term) -> Next {
        if self.facts.has_value(term) || term.loose() > 0 && term.size() < 40 {
            self.inside(term)
        } else {
            Next::Done
        }
    }

    fn branch(&self, law: Law, term: &Term, needed: &Term) -> Next {
        match self.by(law, term).or_else(|| self.by(Law::Bottom, term)) {
            Some(step) => Next::Rewrite(step),
            None => Next::Blocked(needed.clone()),
        }
    }

    fn matching(&self, term: &Term, patterns: &[Pattern], subject: &Term, place: &[u32]) -> Next {
        let Selection::Needs(part, Some(path)) = Pattern::select(patterns, subject) else {
            return self
                .argument(subject)
                .under(place)
                .or(|| self.branch(Law::Matching, term, subject));
        };
        let step = self
            .inside(&part)
            .or(|| matches!(part.op(), Op::Helper(_)).then(|| self.unfold(&part)).flatten().into());
        step.under(&[place, &path].concat()).or(|| self.branch(Law::Matching, term, &part))
    }

    fn primitive(&self, primitive: Primitive, term: &Term) -> Next {
        let operands = term.spine().1;
        let is_lazy = matches!(primitive, Primitive::Override | Primitive::Empty)
            || operands.len() < primitive.arity();
        self.first_of(operands, 1, if is_lazy { Self::argument } else { Self::inside }).or(|| {
            let step =
                self.by(Law::Primitive(primitive), term).or_else(|| self.by(Law::Bottom, term));
            let keys = match (primitive, operands) {
                (Primitive::Lookup, [map, asked]) => {
                    changes(map).1.first().map(|(key, _)| (*key, asked))
                }
                (Primitive::Override, [_, key, _, asked, ..]) => Some((key, asked)),
                _ => None,
            };
            match (step.or_else(|| self.assumed(term)).or_else(|| self.tidied(term)), keys) {
                (None, Some((key, asked))) if self.facts.are_same_key(key, asked).is_none() => {
                    Next::Blocked(comparison(Comparison::Equal, key.clone(), asked.clone()))
                }
                (step, _) => step.into(),
            }
        })
    }

    fn call_of_loop(&self, term: &Term) -> Next {
        match self.assumed(term) {
            Some(step) => Next::Rewrite(step),
            None if self.unrolls => self.unfold(term).into(),
            None => Next::Loop(Path::new()),
        }
    }

    fn is_function(&self, term: &Term) -> bool {
        let signature = self.laws.definition.signature();
        self.facts.domain_of(term).is_none_or(|domain| !signature.uncurry(&domain).0.is_empty())
    }

    /// Whether it is a function that lacks arguments, or the name of a constant.
    fn is_waiting(&self, term: &Term) -> bool {
        let (definition, (head, arguments)) = (self.laws.definition, term.spine());
        match head.op() {
            Op::Valuation(name, _) => {
                definition.signature().valuation(name).is_some_and(|of| arguments.len() < of.arity)
            }
            Op::Helper(name) => definition.helper(name).is_some_and(|helper| {
                arguments.len() < helper.arity
                    || helper.body.is_literal() && helper.body.as_injected().is_some()
            }),
            _ => false,
        }
    }

    /// Whether it is a valuation whose clause mentions that very valuation, as that of a loop may.
    pub fn is_defined_by_itself(&self, head: &Term) -> bool {
        let (definition, Op::Valuation(function, phrase)) = (self.laws.definition, head.op())
        else {
            return false;
        };
        if self.unrolls {
            return false;
        }
        definition.clause_for(function, phrase).is_some_and(|(index, _)| {
            let clause = &definition.clauses()[index];
            let itself = Term::valuation(function, clause.pattern.clone());
            clause.body.parts().any(|part| *part == itself)
        })
    }

    /// One law, if it changes the term.
    pub fn by(&self, law: Law, term: &Term) -> Option<Step> {
        let after = self.laws.apply(&law, term)?;
        let is_same = matches!(law, Law::Bottom) && matches!(term.op(), Op::Bottom);
        (!is_same).then(|| Step::by(law, term.clone(), after))
    }

    /// Writes out the function at the head, and hands it its arguments.
    pub fn unfold(&self, term: &Term) -> Option<Step> {
        let law = match term.spine().0.op() {
            Op::Valuation(function, _) | Op::Valuator(function) => Law::Clause(function.clone()),
            Op::Helper(name) => Law::Helper(name.clone()),
            Op::Primitive(Primitive::Fix) => Law::Primitive(Primitive::Fix),
            Op::Lambda(_) => Law::Beta,
            Op::Compose | Op::StrictCompose => Law::Compose,
            _ => return None,
        };
        let mut chain = Derivation::new(term.clone());
        chain.apply(self.laws, law.clone(), &[])?;
        for _ in 0..=term.spine().1.len() {
            let takes_apart = matches!(chain.end.spine().0.op(), Op::Matching(patterns) if matches!(&patterns[..], [Pattern::Tuple(_)]));
            if takes_apart {
                chain.apply(self.laws, Law::Matching, &[]);
            }
            if !self.spend(chain.end.spine().0.size() as u64 / 16)
                || chain.apply(self.laws, Law::Beta, &[]).is_none()
            {
                break;
            }
        }
        Some(chain.into_step(law))
    }

    /// What the case says of the term, or of one that differs from it only by algebra.
    fn assumed(&self, term: &Term) -> Option<Step> {
        self.laws.facts?;
        self.by(Law::Assumed, term).or_else(|| {
            let alike = self
                .facts
                .equations()
                .iter()
                .filter(|(known, _)| known.spine().0 == term.spine().0);
            let mut chain = alike.filter_map(|(known, _)| self.by_algebra(term, known)).next()?;
            chain.apply(self.laws, Law::Assumed, &[])?;
            Some(chain.into_step(Law::Assumed))
        })
    }

    /// Turns one term into another that differs from it only in its arithmetic and its updates.
    pub fn by_algebra(&self, from: &Term, to: &Term) -> Option<Derivation> {
        let mut chain = Derivation::new(from.clone());
        if from == to {
            return Some(chain);
        }
        let is_algebra = |term: &Term| match term.spine().0.op() {
            Op::Primitive(primitive) => {
                primitive.is_infix()
                    || matches!(primitive, Primitive::Not | Primitive::Update | Primitive::Override)
            }
            op => matches!(op, Op::Integer(_) | Op::Boolean(_)),
        };
        let are_tests = [from, to]
            .iter()
            .all(|term| matches!(term.as_primitive(), Some((Primitive::Compare { .. }, _))));
        let is_lookup = matches!(from.as_primitive(), Some((Primitive::Lookup, _)));
        if (is_algebra(from) || is_algebra(to) || is_lookup)
            && !are_tests
            && self.spend(20)
            && self.facts.equal(from, to)
        {
            chain.push(Step::by(Law::Algebra, from.clone(), to.clone()))?;
            return Some(chain);
        }
        if !from.op().same(to.op())
            || from.children().len() != to.children().len()
            || from.children().is_empty()
        {
            return None;
        }
        for (index, (part, other)) in from.children().iter().zip(to.children()).enumerate() {
            chain.extend(&[index as u32], deep(|| self.by_algebra(part, other))?)?;
        }
        Some(chain)
    }

    /// Arithmetic collected, or updates without those that a later one hides.
    fn tidied(&self, term: &Term) -> Option<Step> {
        if !self.tidies {
            return None;
        }
        let (head, _) = term.spine();
        let tidy = match head.op() {
            Op::Primitive(Primitive::Arithmetic(_)) => {
                collected(term).filter(|tidy| tidy.size() < term.size())?
            }
            Op::Primitive(Primitive::Update | Primitive::Override) => {
                let (base, all) = changes(term);
                let ((latest, _), earlier) = all.split_first()?;
                let hidden = 1 + earlier.iter().position(|(key, _)| key == latest)?;
                let kept = all.iter().enumerate().rev().filter(|(index, _)| *index != hidden);
                kept.fold(base.clone(), |map, (_, (key, value))| {
                    head.clone().apply([map, (*key).clone(), (*value).clone()])
                })
            }
            _ => return None,
        };
        self.facts.equal(term, &tidy).then(|| Step::by(Law::Algebra, term.clone(), tidy))
    }

    fn shortcut(&self, term: &Term) -> Option<Step> {
        self.shortcuts.iter().find_map(|lemma| self.cite(lemma, term))
    }

    /// Uses a lemma on the term, if each of its conditions simplifies to what it should.
    pub fn cite(&self, lemma: &Lemma, term: &Term) -> Option<Step> {
        if !lemma.left().spine().0.op().same(term.spine().0.op()) {
            return None;
        }
        let (after, conditions) = self.laws.instance(lemma, term)?;
        let plain = Rewriter {
            facts: self.facts.clone(),
            fuel: self.fuel.clone(),
            shortcuts: &[],
            ..*self
        };
        let mut proofs = Vec::new();
        for (condition, value) in conditions {
            let mut proof = Derivation::new(condition);
            plain.simplify(&mut proof).filter(|_| proof.end == value)?;
            proofs.push(proof);
        }
        let law = match proofs.is_empty() {
            true => Law::Theorem(lemma.name().clone()),
            false => Law::Conditional(lemma.name().clone(), SideProofs(proofs.into())),
        };
        Some(Step::by(law, term.clone(), after))
    }
}

/// Arithmetic multiplied out and collected. Nothing has checked it.
pub(super) fn collected(arithmetic: &Term) -> Option<Term> {
    let mut unknowns = Unknowns::default();
    let polynomial = unknowns.polynomial(arithmetic)?;
    Some(crate::integers::term(&unknowns, &polynomial))
}
