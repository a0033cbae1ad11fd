//! The proof checker. It knows nothing of how a proof was found: it only replays each law where the proof says.

use lockstep_meta::metalanguage::Term;

use super::{Derivation, Law, Laws, Step};

/// Whether the steps lead from the derivation's start to its end, each by the law that it cites.
pub(crate) fn check(laws: Laws<'_>, derivation: &Derivation) -> bool {
    replay(laws, &derivation.start, &derivation.steps).is_some_and(|end| end == derivation.end)
}

fn replay(laws: Laws<'_>, start: &Term, steps: &[Step]) -> Option<Term> {
    steps.iter().try_fold(start.clone(), |term, step| {
        (*term.at(&step.path)? == step.before && holds(laws, step))
            .then(|| term.replace(&step.path, step.after.clone()))?
    })
}

fn holds(laws: Laws<'_>, step: &Step) -> bool {
    if !step.finer.is_empty() {
        return replay(laws, &step.before, &step.finer).is_some_and(|end| end == step.after);
    }
    if step.law == Law::Algebra {
        return laws.facts.is_some_and(|facts| facts.equal(&step.before, &step.after));
    }
    let (from, to) =
        if step.reversed { (&step.after, &step.before) } else { (&step.before, &step.after) };
    laws.apply(&step.law, from).is_some_and(|result| result == *to)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::strategy::Strategy as _;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::proof::{Cursor, Strategy};
    use crate::{Options, Program};
    use lockstep_meta::metalanguage::Op;

    fn single_laws<'a>(steps: &'a mut [Step], found: &mut Vec<&'a mut Step>) {
        for step in steps {
            if step.finer.is_empty() {
                found.push(step)
            } else {
                single_laws(&mut step.finer, found)
            }
        }
    }

    /// The term with its first integer raised by one, or else ⊥.
    fn altered(term: &Term) -> Term {
        match (
            term.as_integer(),
            term.children()
                .iter()
                .position(|child| child.parts().any(|part| part.as_integer().is_some())),
        ) {
            (Some(n), _) => Term::integer(n + 1),
            (None, Some(index)) => term.with_child(index, altered(&term.children()[index])),
            (None, None) => Term::leaf(Op::Bottom),
        }
    }

    fn program() -> impl proptest::strategy::Strategy<Value = String> {
        let word = prop::sample::select(vec![
            "1",
            "0",
            "2",
            "add",
            "div",
            "lt",
            "swap",
            "pop",
            "nget",
            "sel",
            "(1 sub) exec",
        ]);
        let operator = || prop::sample::select(vec!["+", "-", "*", "/", "%"]);
        prop_oneof![
            prop::collection::vec(word, 0..6)
                .prop_map(|words| format!("(postfix 0 3 4 5 {})", words.join(" "))),
            (operator(), operator(), 0..3)
                .prop_map(|(a, b, n)| format!("(elmm ({a} 7 ({b} 5 {n})))")),
            (operator(), 0..3).prop_map(|(a, n)| format!(
                "(el 0 (if (or false (< {n} 1)) ({a} 7 {n}) (arg {n})))"
            )),
        ]
    }

    proptest! {
        #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_corrupted_line_is_refused(text in program(), which: prop::sample::Index, damage in 0..4) {
            let program = Program::read(&text, "", &Options::default())?;
            let laws = Laws::of(&program.definition);
            let start = program.definition.meaning(&program.phrase, Term::sequence(Vec::new(), None));
            let mut derivation = Cursor::new(&Strategy::new(laws, 100_000), start).finish(1_000);
            prop_assert!(check(laws, &derivation));

            let mut steps = Vec::new();
            single_laws(&mut derivation.steps, &mut steps);
            let step = steps.swap_remove(which.index(steps.len()));
            match damage {
                0 => step.after = altered(&step.after),
                1 => step.law = if step.law == Law::Beta { Law::Matching } else { Law::Beta },
                2 => step.reversed = true,
                _ => step.path.push(0),
            }
            // On its own too, so that it is the law that is refused and not just the next line.
            prop_assert!(damage == 3 || !holds(laws, step));
            prop_assert!(!check(laws, &derivation));
        }
    }
}
