//! The three verdicts.

use lockstep_base::notation::View;
use serde_json::Value;

use super::Options;
use super::{compare, events, finished, options, programs};
use crate::Dialect::{self, Algol, Meta, Scheme, SchemeCell};
use crate::Finding;
use crate::to_cell;
use lockstep_base::row::{Detail, Line};

const BLOCK: &str =
    "begin new x; new y; procedure Twice; begin y := 2 * contents(y) end; x := 0; y := 0; Q(Twice)";

/// The verdict's word and what goes with it. A counterexample is run again, as a user would run it.
fn verdict(texts: [&str; 2], dialects: [Dialect; 2]) -> (&'static str, String) {
    match compare(texts, dialects) {
        Err(error) => ("invalid", error.to_string()),
        Ok(Finding::Unknown(tested)) => ("unknown", tested.to_string()),
        Ok(Finding::Equal(equality)) => {
            let (lines, remark) =
                (equality.lines(Detail::Book, View::default()), equality.remark());
            let line = |line: Line| {
                format!(
                    "{} {}  -- {}\n",
                    line.relation.symbol(),
                    line.term,
                    line.by.unwrap_or_default()
                )
            };
            ("equal", lines.into_iter().map(line).collect::<String>() + &remark)
        }
        Ok(Finding::Different(witness)) => {
            let input = witness.input.join(" ");
            let runs = [0, 1].map(|side| {
                let options = Options { max_steps: 20_000, ..options(dialects[side], &input) };
                events(&finished(&witness.programs[side], &options).unwrap())
            });
            assert!(
                runs[0] != runs[1]
                    && (0..2).all(|side| runs[side].starts_with(&witness.events(side))),
                "{texts:?}"
            );
            (
                "different",
                format!(
                    "{} {:?} on [{input}]: {runs:?}; {}",
                    witness.context, witness.bindings, witness
                ),
            )
        }
    }
}

#[test]
fn known_cases() {
    for line in include_str!("cases/scheme-equivalences.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        assert_eq!(
            verdict(["left", "right"].map(|side| case[side].as_str().unwrap()), [Scheme; 2]).0,
            case["verdict"],
            "{line}"
        );
    }
}

#[test]
fn the_papers_proofs() {
    let [tested, plain] = ["; if contents(x) = 0 then skip else diverge fi end", " end"]
        .map(|end| format!("{BLOCK}{end}"));
    let program = "(lambda (x y) (set! x y))";
    let cell = to_cell(program, Dialect::Scheme).unwrap().to_string();
    let proofs = [
        verdict(["((lambda (x) x) e)", "e"], [Scheme; 2]),
        verdict([&tested, &plain], [Algol; 2]),
        verdict([program, &cell], [Scheme, SchemeCell]),
    ];
    assert!(proofs.iter().all(|(word, _)| *word == "equal"), "{proofs:?}");
    insta::assert_snapshot!(proofs.map(|(_, proof)| proof).join("\n\n"));
}

#[test]
fn verdicts() {
    let diverging = format!("{BLOCK}; if contents(x) = 0 then diverge fi end");
    let mut shown = String::new();
    for (dialect, left, right, expected) in [
        (Algol, &*diverging, "diverge", "different"),
        (Algol, "begin new x; Q end", "Q", "equal"),
        (Algol, "begin new x; x := 1; Q; write(contents(x)) end", "begin Q; write(1) end", "equal"),
        (Algol, "begin x := 1; x := 2 end", "x := 2", "equal"),
        (
            Algol,
            "begin x := 1; Q; write(contents(x)) end",
            "begin x := 1; Q; write(1) end",
            "different",
        ),
        (
            Algol,
            "begin new x; procedure Up; x := contents(x) + 2; Q(Up); if contents(x) = 1 then diverge fi end",
            "begin procedure Up; skip; Q(Up) end",
            "unknown",
        ),
        (Scheme, "(+ 1 2)", "3", "different"),
        (Scheme, "(lambda (x) x)", "(lambda (y) (let ((z y)) z))", "equal"),
        (Scheme, "(lambda (x y) x)", "(lambda (x y) y)", "different"),
        (Scheme, "(let ((x 1)) (set! x 2) x)", "2", "equal"),
        (Scheme, "(if #t e1 e2)", "e1", "equal"),
        (Scheme, "(begin e e)", "e", "different"),
        (Scheme, "(let ((x 1)) e)", "e", "equal"),
        (Scheme, "(lambda (x) (f x))", "f", "different"),
        (Scheme, "(begin (set! x 1) 0)", "0", "different"),
        (Scheme, "(let ((n 0)) (lambda () (set! n (+ n 1)) n))", "(lambda () 1)", "different"),
        (Scheme, "(if (= (read) 90210) 1 0)", "(begin (read) 0)", "different"),
        (Scheme, "(define (f) 1) (f)", "(define x 2) x", "different"),
        (Scheme, "(1)", "((lambda (x) x))", "unknown"),
        (
            Scheme,
            "(let loop () (write (read)) (loop))",
            "(let loop () (write (read)) (write (read)) (loop))",
            "unknown",
        ),
        (Scheme, "((lambda (x) (x x)) (lambda (x) (x x)))", "1", "unknown"),
        (Meta, "λk. new 0 (λx. deref x (λn. write n k))", "write 0", "equal"),
        (Meta, "λx:int. + x 1", "λx. + x 2", "different"),
        (Meta, "pair 1 true", "pair 1 false", "different"),
        (Meta, "update r 1 k", "k", "different"),
        (Meta, "update r 1 (update s 2 (deref r k))", "update r 1 (update s 2 (k 1))", "different"),
        (Meta, "deref r (λv. stop)", "stop", "different"),
        (Meta, "1", "true", "invalid"),
        (Scheme, "x₁", "x1", "different"),
        (Scheme, "(lambda (x₁ x1) x₁)", "(lambda (x x′) x)", "equal"),
        (Scheme, "(if #f e₁ e₂)", "e₂", "equal"),
        (Scheme, "(quote a)", "a", "invalid"),
    ] {
        let (word, detail) = verdict([left, right], [dialect; 2]);
        assert_eq!(word, expected, "{left} against {right}: {detail}");
        shown +=
            &format!("{left}  against  {right}\n    {word}: {}\n", detail.lines().last().unwrap());
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn programs_that_run_differently_are_told_apart() {
    let run = |text: &str| {
        let options = Options { max_steps: 20_000, ..options(Scheme, programs::INPUT) };
        events(&finished(text, &options).unwrap())
    };
    let pairs: Vec<_> = (900..1200)
        .step_by(2)
        .map(programs::program)
        .map(|text| (text.replace(" 1)", " 2)").replacen("(set! x", "(+ x", 1), text))
        // A run that its budget cuts short might yet have made the other's events.
        .filter(|(mutant, text)| {
            let [own, other] = [mutant, text].map(|own| run(own));
            own != other && own.ends_with('√') && other.ends_with('√')
        })
        .take(8)
        .collect();
    assert_eq!(pairs.len(), 8);
    for (mutant, text) in pairs {
        assert_eq!(verdict([&text, &mutant], [Scheme; 2]).0, "different", "{text}");
    }
}

#[test]
fn a_fixed_point_unrolls_in_a_line() {
    for (right, count) in [("f (Y f)", 2), ("f (f (Y f))", 3)] {
        let Ok(Finding::Equal(equality)) = compare(["Y f", right], [Meta; 2]) else {
            panic!("{right}")
        };
        assert_eq!(equality.lines(Detail::Full, View::default()).len(), count);
    }
}
