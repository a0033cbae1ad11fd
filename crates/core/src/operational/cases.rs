//! The cases that a run splits into when an argument is a name.

use std::cell::RefCell;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::integer::Comparison;
use lockstep_kernel::{Laws, Range, Split, Variable};
use lockstep_languages::Assumptions;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term, Type};
use lockstep_syntax::{Phrase, Sequence};
use lockstep_tactics::{Cursor, Strategy, split_for};

use crate::proof::{Facts, Theory, comparison, negation};

/// What each case assumes. There are none if every argument is a numeral, and one if nothing depends on a name.
pub(crate) fn cases(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Vec<Facts> {
    if arguments.iter().all(|argument| argument.numeral().is_some()) {
        return Vec::new();
    }
    let integers: Vec<Term> = arguments.iter().filter_map(Term::of_integer).collect();
    let follow = |facts: Facts, meaning: &Term| {
        let case = Case::new(facts.clone());
        let Some(mut machine) = super::start_in(definition, program, arguments, Some(case.clone()))
        else {
            return Followed::by_meaning(facts, meaning);
        };
        (0..Limits::CASE_STEPS)
            .take_while(|_| machine.step().is_ok_and(|fired| fired.work < 1_000))
            .for_each(drop);
        Followed { facts, open: case.question.take(), meaning: meaning.clone() }
    };
    let names = integers.iter().filter_map(|integer| match integer.op() {
        Op::Free(name) => {
            Some(Variable { name: name.clone(), domain: Type::Int, range: Range::Proper })
        }
        _ => None,
    });
    let facts = definition.facts().declaring(names);
    let mut all = vec![follow(facts, &definition.meaning(program, Term::sequence(integers, None)))];
    while all.len() < Limits::RUN_CASES {
        // The shallowest first, so that a loop does not use up every case on one path.
        let open = all
            .iter()
            .enumerate()
            .filter_map(|(index, case)| Some((index, case, case.open.as_ref()?)));
        let Some((index, case, test)) = open.min_by_key(|(_, case, _)| case.facts.tests().len())
        else {
            break;
        };
        let halves = [test.clone(), negation(test)]
            .map(|test| follow(case.facts.assuming(test), &case.meaning));
        all.splice(index..=index, halves);
    }
    all.into_iter().map(|case| case.facts).collect()
}

/// A case that has been followed as far as its facts allow.
struct Followed {
    facts: Facts,
    /// The test that they do not settle, if there is one.
    open: Option<Term>,
    /// The program's meaning, as far as it has been simplified.
    meaning: Term,
}

impl Followed {
    fn by_meaning(facts: Facts, meaning: &Term) -> Self {
        let laws = Laws { facts: Some(&facts), ..facts.definition().laws() };
        let mut strategy = Strategy::new(laws, Limits::RULE_INSTANCE_FUEL);
        strategy.impatient = true;
        let meaning = Cursor::new(&strategy, meaning.clone()).finish(usize::MAX).end;
        let open = match strategy.blocker().and_then(|blocker| split_for(&facts, &blocker)) {
            Some(Split::Test(test)) => Some(test),
            _ => None,
        };
        Self { facts, open, meaning }
    }
}

/// One case of a run with named arguments.
pub(crate) struct Case {
    pub facts: Facts,
    /// The test that the facts did not settle, if the run stopped at one.
    pub question: RefCell<Option<Term>>,
}

impl Assumptions for Case {
    fn decide(&self, relation: Comparison, left: Term, right: Term) -> Option<bool> {
        let test = comparison(relation, left, right);
        let answer = self.facts.decide(&test);
        if answer.is_none() {
            self.question.replace(Some(test));
        }
        answer
    }
}

impl Case {
    pub fn new(facts: Facts) -> Rc<Self> {
        Rc::new(Self { facts, question: Default::default() })
    }
}
