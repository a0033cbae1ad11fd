//! The cases that a run splits into when an argument is a name.

use std::cell::RefCell;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::integer::Comparison;
use lockstep_languages::Assumptions;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_syntax::{Phrase, Sequence};

use crate::proof::{Facts, Theory, comparison, negation};

/// What each case assumes. There are none if every argument is a numeral, and one if nothing depends on a name.
pub(crate) fn cases(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Vec<Facts> {
    if arguments.iter().all(|argument| argument.numeral().is_some()) {
        return Vec::new();
    }
    let follow = |facts: Facts| {
        let case = Case::new(facts);
        if let Some(mut machine) =
            super::start_in(definition, program, arguments, Some(case.clone()))
        {
            (0..Limits::CASE_STEPS)
                .take_while(|_| machine.step().is_ok_and(|fired| fired.work < 1_000))
                .for_each(drop);
        }
        (case.facts.clone(), case.question.take())
    };
    let mut all = vec![follow(definition.facts())];
    // The shallowest first, so that a loop does not use up every case on one path.
    while let Some((index, (facts, Some(test)))) = all
        .iter()
        .enumerate()
        .filter(|(_, (_, open))| open.is_some())
        .min_by_key(|(_, (facts, _))| facts.tests().len())
        && all.len() < Limits::RUN_CASES
    {
        let halves = [test.clone(), negation(test)].map(|test| follow(facts.assuming(test)));
        all.splice(index..=index, halves);
    }
    all.into_iter().map(|(facts, _)| facts).collect()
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
