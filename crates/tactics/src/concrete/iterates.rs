//! The chain ⊥, F ⊥, F² ⊥ … whose limit is a loop.

use lockstep_base::Limits;
use lockstep_base::integer::Comparison;
use lockstep_kernel::{Derivation, Facts, Laws, Theorem, comparison};
use lockstep_meta::denotational::{Stop, evaluate};
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::Phrase;

use super::annotation::loop_term;
use super::cases::{leaves, loop_of};
use super::induction::{Loop, bottom};
use super::instances::identifiers;
use super::{Meanings, Next, Rewriter, Search, loops_of};
use crate::{Theory, example};

pub struct Chain<'a> {
    meanings: &'a Meanings,
    pub phrase: Phrase,
    looped: Loop,
    /// It has the closed forms of the inner loops.
    search: Search,
}

/// One case of an iterate. Its theorem says what the iterate is there.
pub struct Piece {
    /// The case's tests, without those that another implies.
    pub tests: Vec<Term>,
    pub theorem: Theorem,
}

impl<'a> Chain<'a> {
    /// One for each loop of the program, in the order that they start.
    pub fn all(meanings: &'a Meanings, program: &Phrase) -> Vec<Self> {
        let facts = meanings.facts();
        let chain = |phrase: Phrase| {
            let looped = Loop::new(&facts, &loop_term(meanings, &facts, &phrase)?)?;
            let (mut search, mut studied) = (Search::new(facts.clone()), Vec::new());
            for inner in loops_of(meanings, &phrase).iter().skip(1) {
                search.study(&loop_term(meanings, &facts, inner)?, &mut studied);
            }
            Some(Self { meanings, phrase, looped, search })
        };
        loops_of(meanings, program)
            .into_iter()
            .take(Limits::ITERATED_LOOPS)
            .filter_map(chain)
            .collect()
    }

    /// `F`, as a function of an approximation.
    pub fn functional(&self) -> Term {
        let unfolded = match self.looped.function.op() {
            Op::Valuation(function, phrase) => self.meanings.definition.unfold(function, phrase),
            _ => None,
        };
        unfolded.unwrap_or_else(|| self.looped.function.clone())
    }

    /// The name of the store in the pieces.
    pub fn store(&self) -> &str {
        &self.looped.store
    }

    fn iterate(&self, count: usize, store: Term) -> Term {
        (0..count)
            .fold(bottom(), |inner, _| self.looped.function.clone().apply([inner]))
            .apply([store])
    }

    /// The cases in which `Fᶜᵒᵘⁿᵗ ⊥` is not plainly ⊥, the shortest runs first. There are none if they are too many.
    pub fn pieces(&self, count: usize) -> Option<Vec<Piece>> {
        let start = Derivation::new(self.iterate(count, Term::free(&self.looped.store)));
        let mut pieces = Vec::new();
        for leaf in leaves(&self.looped.facts, start, &self.search.lemmas, &self.search.shortcuts)?
        {
            let laws = Laws {
                definition: leaf.facts.definition(),
                proved: &self.search.lemmas,
                facts: Some(&leaf.facts),
            };
            let theorem = Theorem::by_rewriting(laws, leaf.chain).ok()?;
            if !matches!(theorem.right().op(), Op::Bottom) {
                pieces.push(Piece { tests: fewest_tests(&leaf.facts), theorem });
            }
        }
        pieces.sort_by_key(|piece| {
            piece.theorem.facts().tests().len() + piece.theorem.facts().equations().len()
        });
        Some(pieces)
    }

    /// The identifiers of the loop, those of its first part first.
    pub fn variables(&self) -> Vec<Phrase> {
        identifiers([&self.phrase])
    }

    /// The first iterate up to `most` that is defined on the store, and what it gives.
    pub fn first_defined(&self, store: &Phrase, most: usize) -> Option<(usize, Term)> {
        let value = |count| {
            evaluate(
                &self.meanings.definition,
                &self.iterate(count, Term::value(store.clone())),
                Limits::LAW_LONG_RUN,
            )
        };
        let result = value(most).ok()?;
        let (mut low, mut high) = (0, most);
        while low + 1 < high {
            let middle = usize::midpoint(low, high);
            match value(middle) {
                Err(Stop::Undefined(_)) => low = middle,
                _ => high = middle,
            }
        }
        Some((high, result))
    }

    /// The store in which a run of the program first comes to this loop, unless that is inside another.
    pub fn entered_with(&self, program: &Phrase, inputs: &[Phrase]) -> Option<Phrase> {
        let (definition, inputs) = (
            &self.meanings.definition,
            inputs.iter().cloned().map(Term::value).collect::<Vec<_>>(),
        );
        let laws = Laws { definition, proved: &[], facts: None };
        let rewriter = Rewriter { unrolls: false, ..Rewriter::new(laws, Limits::ROW_FUEL) };
        let mut term = self.meanings.applied(program, &inputs);
        loop {
            let mut chain = Derivation::new(term);
            let Next::Loop(path) = rewriter.simplify(&mut chain)? else { return None };
            let call = chain.end.at(&path)?;
            if let (looped, [store]) = loop_of(call)
                && looped == self.looped.term
            {
                return store.to_phrase(definition.grammar());
            }
            rewriter.spend(Limits::ROW_FUEL / 16);
            term =
                chain.end.replace(&path, evaluate(definition, call, Limits::LAW_LONG_RUN).ok()?)?;
        }
    }
}

/// The tests of a case, as one equation if they leave a variable only one value.
pub(super) fn fewest_tests(facts: &Facts) -> Vec<Term> {
    let nothing = facts.definition().facts().declaring(facts.variables().iter().cloned());
    let mut tests = facts.tests().to_vec();
    for (unknown, value) in example(facts, None).0.into_iter().flatten() {
        let equation = comparison(Comparison::Equal, unknown, Term::integer(value));
        if facts.decide(&equation) == Some(true) {
            tests.insert(0, equation);
        }
    }
    for index in (0..tests.len()).rev() {
        let others = tests.iter().enumerate().filter(|(other, _)| *other != index);
        if others
            .fold(nothing.clone(), |facts, (_, test)| facts.assuming(test.clone()))
            .decide(&tests[index])
            == Some(true)
        {
            tests.remove(index);
        }
    }
    tests
}
