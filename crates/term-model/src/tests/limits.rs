//! Runaway programs end at a budget, and long ones need no deep stack.

use lockstep_base::budget::Budget;
use lockstep_base::notation::View;

use super::Options;
use super::{compare, events, finished, options, outcome};
use crate::Dialect::{Algol, Meta, Scheme, SchemeCell};
use crate::Finding;
use crate::{Dialect, to_cell, to_meta};
use lockstep_base::outcome::Outcome;
use lockstep_base::row::Detail;

/// Far less stack than one frame for each level of the terms would take.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn runaway_programs_end_at_a_budget() {
    on_a_small_stack(|| {
        for (dialect, text, budget) in [
            (Scheme, "((lambda (x) (x x)) (lambda (x) (x x)))", Budget::Steps(40_000)),
            (Scheme, "(define (deep n) (+ 1 (deep n))) (deep 0)", Budget::Steps(40_000)),
            (Scheme, "(let loop ((n 2)) (loop (* n n)))", Budget::Digits),
            (Algol, "begin procedure P; begin P; skip end; P end", Budget::Steps(40_000)),
            (Meta, "Y (λn. + 1 n)", Budget::Steps(40_000)),
            (Meta, "prim_+ (Y (λl. inr (pair (inl 1) l))) (λv. stop)", Budget::Arithmetic),
        ] {
            let run =
                finished(text, &Options { max_steps: 40_000, ..options(dialect, "") }).unwrap();
            assert_eq!(*outcome(&run), Outcome::Limit(budget), "{text}");
            assert!(run.configuration(run.steps(), View::default()).is_some());
            assert!(run.lines(run.steps() + 1, Detail::Book, &[], View::default()).len() < 100);
        }
    });
}

#[test]
fn a_run_that_needs_exactly_the_budget_finishes_and_a_shorter_one_goes_on() {
    let text = "(let loop ((i 9)) (if (zero? i) 5 (loop (- i 1))))";
    let steps = finished(text, &options(Scheme, "")).unwrap().steps() as u64;
    let within = |max_steps| finished(text, &Options { max_steps, ..options(Scheme, "") }).unwrap();
    assert_eq!(outcome(&within(steps)).brief(), "5");
    let mut run = within(steps - 1);
    assert_eq!(*outcome(&run), Outcome::Limit(Budget::Steps(steps - 1)));
    run.go_on(1);
    run.advance(u64::MAX);
    assert_eq!(outcome(&run).brief(), "5");
}

#[test]
fn the_transitions_of_a_loop_are_linear_in_its_turns() {
    // `x` is passed on and `i` recomputed, which call-by-name would otherwise pay for again at every turn.
    let steps = |turns| {
        let text = format!("(let loop ((i {turns}) (x 7)) (if (zero? i) x (loop (- i 1) x)))");
        let cell = to_cell(&text, Dialect::Scheme).unwrap().to_string();
        [(Scheme, text), (SchemeCell, cell)]
            .map(|(dialect, text)| finished(&text, &options(dialect, "")).unwrap().steps())
    };
    let [few, more, most] = [100, 200, 300].map(steps);
    assert!((0..2).all(|side| most[side] - more[side] == more[side] - few[side]));
}

#[test]
fn long_and_deep_programs_run() {
    on_a_small_stack(|| {
        let nested =
            |open: &str, inside: &str, close: &str| open.repeat(990) + inside + &close.repeat(990);
        for (dialect, text, expected) in [
            (Scheme, format!("(+{})", " 1".repeat(2_000)), "!2000 √"),
            (Scheme, format!("(let* ((x 0){}) x)", " (x (+ x 1))".repeat(1_000)), "!1000 √"),
            (Scheme, format!("(or{} 3)", " #f".repeat(1_000)), "!3 √"),
            (Scheme, nested("(let ((x 1)) ", "x", ")"), "!1 √"),
            (
                Algol,
                format!(
                    "begin new x{}; write(contents(x)) end",
                    "; x := contents(x) + 1".repeat(1_000)
                ),
                "!1000 √",
            ),
            (Algol, nested("begin ", "write(1)", " end"), "!1 √"),
            (Meta, nested("(succ ", "0", ")"), "!990 √"),
        ] {
            let run = finished(&text, &options(dialect, "")).unwrap();
            assert_eq!(events(&run), expected);
            assert!(
                !run.components(1).is_empty()
                    && !run.lines(0, Detail::Book, &[], View::default()).is_empty()
            );
            let term = to_meta(&text, dialect).unwrap().to_string();
            assert_eq!(events(&finished(&term, &options(Meta, "")).unwrap()), expected);
        }
        let too_deep = "begin ".repeat(40_000);
        assert!(
            finished(&too_deep, &options(Algol, ""))
                .is_err_and(|error| error.message.contains("nesting"))
        );
    });
}

#[test]
fn a_long_program_is_proved_equal_to_its_elimination() {
    on_a_small_stack(|| {
        let text: String = (0..400)
            .map(|i| format!("(define (f{i} a b) (when (< a b) (set! a (f{} b {i}))) a)", i / 2))
            .collect();
        let cell = to_cell(&text, Dialect::Scheme).unwrap().to_string();
        let finding = compare([&text, &cell], [Scheme, SchemeCell]);
        let Ok(Finding::Equal(equality)) = finding else { panic!("not proved") };
        assert!(equality.lines(Detail::Book, View::default()).len() > 1);
    });
}
