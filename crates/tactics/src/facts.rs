//! Questions about a case's facts whose answers need no proof, or get one from the kernel.

use lockstep_base::Limits;
use lockstep_base::integer::Int;
use lockstep_kernel::Facts;
use lockstep_kernel::integers::{Problem, Unknowns};
use lockstep_meta::metalanguage::Term;

use crate::Theory;
use crate::integers::{Solution, cancelled, solve, term};

/// Values for the variables that pass the tests, and `also`. It also says how much work that was.
pub fn example(facts: &Facts, also: Option<&Term>) -> (Option<Vec<(Term, Int)>>, u64) {
    let Problem { mut unknowns, given } = Problem::new(facts.tests().iter().chain(also));
    match solve(&mut unknowns, &given, Limits::SOLVER_CASE_FUEL) {
        (Solution::Found(values), work) => (Some(values), work),
        (_, work) => (None, work),
    }
}

/// Arithmetic multiplied out and collected, if that is shorter.
pub fn simplified(facts: &Facts, arithmetic: &Term) -> Option<Term> {
    let mut unknowns = Unknowns::default();
    let polynomial = unknowns.polynomial(arithmetic)?;
    let polynomial = cancelled(&mut unknowns, polynomial)?;
    let simple = term(&unknowns, &polynomial);
    (simple.size() < arithmetic.size() && facts.equal(arithmetic, &simple)).then_some(simple)
}

/// The tests, without those that the last one implies: `n = 1` for `n ≥ 1 and n ≤ 2 and n = 1`.
pub fn tidied(facts: &Facts) -> Vec<Term> {
    let nothing = facts.definition().facts();
    match facts.tests().split_last() {
        // A test that divides makes sense only after the one that guards its divisor.
        Some((last, earlier)) if nothing.is_defined(last) => {
            let alone = nothing.assuming(last.clone());
            let needed = earlier.iter().filter(|test| alone.decide(test) != Some(true));
            needed.chain([last]).cloned().collect()
        }
        _ => facts.tests().to_vec(),
    }
}
