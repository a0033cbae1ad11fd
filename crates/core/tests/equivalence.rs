//! Random pairs, made by rewriting, by mutating and by compiling EL to PostFix. No verdict may be wrong.
//!
//! Z3 is the judge of "equal" for programs, and runs in many contexts are for command sequences.

#![cfg(test)]

#[path = "support/expressions.rs"]
mod expressions;

use std::io::Write;
use std::process::{Command, Stdio};

use expressions::{Expression, Random};
use lockstep_core::{Comparison, Equivalence, Options, Program, Run};

fn outcome(text: &str, arguments: &str) -> String {
    Run::new(&Program::read(text, arguments, &Options::default()).expect("a program"))
        .finish()
        .outcome
        .brief()
        .to_owned()
}

/// The verdict, with any counterexample run again.
fn verdict(left: &str, right: &str) -> &'static str {
    let mut comparison = Comparison::new(left, right, &Options::default(), None).expect("a pair");
    let verdict = comparison.finish();
    if let Equivalence::Different(example) = verdict {
        let [first, second] =
            example.runs.each_ref().map(|run| outcome(&run.program, &run.arguments));
        assert_ne!(first, second, "{left} against {right}");
    }
    verdict.id()
}

/// For each pair, whether Z3 finds arguments that tell them apart: "sat", "unsat" or "unknown".
fn ask_z3(pairs: &[(Expression, Expression)]) -> Vec<String> {
    let mut script = String::from(expressions::SMT_PRELUDE);
    for (left, right) in pairs {
        let [(a, a_fails), (b, b_fails)] = [left.smt(), right.smt()];
        script += &format!(
            "(push)(assert (or (distinct {a_fails} {b_fails}) (and (not {a_fails}) (distinct {a} {b}))))(check-sat)(pop)\n"
        );
    }
    let mut z3 = Command::new("z3")
        .arg("-in")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("z3, which `cargo xtask test` installs");
    z3.stdin.take().expect("its input").write_all(script.as_bytes()).expect("to write to z3");
    let answers =
        String::from_utf8(z3.wait_with_output().expect("its answers").stdout).expect("text");
    answers.lines().map(str::to_owned).collect()
}

#[test]
fn verdicts_on_programs_agree_with_z3() {
    const PAIRS: usize = 240;
    let mut random = Random(1);
    let (mut equal, mut different) = (Vec::new(), 0);
    for index in 0..PAIRS {
        let left = Expression::random(&mut random, 4 + index % 20);
        let right =
            if index % 2 == 0 { left.rewritten(&mut random) } else { left.mutated(&mut random) };
        let second = if index % 3 == 0 { right.postfix() } else { format!("(el 2 {right})") };
        match verdict(&format!("(el 2 {left})"), &second) {
            "equal" => equal.push((left, right)),
            "different" if index % 2 == 0 => panic!("{left} was rewritten to {second}"),
            "different" => different += 1,
            _ => println!("unknown: {left} against {second}"),
        }
    }
    let answers = ask_z3(&equal);
    assert_eq!(answers.len(), equal.len(), "{answers:?}");
    for ((left, right), answer) in equal.iter().zip(&answers) {
        assert_ne!(answer, "sat", "{left} is not equal to {right}");
    }
    let confirmed = answers.iter().filter(|answer| *answer == "unsat").count();
    println!(
        "{} equal ({confirmed} confirmed by Z3), {different} different, of {PAIRS}",
        equal.len()
    );
    assert!(100 * (equal.len() + different) >= 95 * PAIRS);
    assert!(10 * confirmed >= 9 * equal.len() && different >= PAIRS / 5);
}

#[test]
fn a_false_equality_is_noticed_with_z3() {
    let zero = Expression::Numeral(0);
    let quotient = Expression::operation("/", Expression::Numeral(1), Expression::Argument(1));
    assert_eq!(ask_z3(&[(Expression::operation("*", zero.clone(), quotient), zero)]), ["sat"]);
}

#[test]
fn command_sequences() {
    const PAIRS: usize = 120;
    const WORDS: &[&str] = &[
        "0",
        "1",
        "2",
        "add",
        "sub",
        "mul",
        "div",
        "lt",
        "eq",
        "pop",
        "swap",
        "dup",
        "sel",
        "1 nget",
        "(1 add)",
        "(pop) exec",
    ];
    const LAWS: &[(&str, &str)] = &[
        ("add", "swap add"),
        ("lt", "swap gt"),
        ("1", "3 2 sub"),
        ("pop", "(pop) exec"),
        ("swap", "swap swap swap"),
        ("(1 add)", "(-1 sub)"),
        ("dup", "dup swap"),
    ];
    const STACKS: &[&str] =
        &["", "5", "3 0", "2 7 4", "(2 mul) 1", "0 (1) 6 -3", "1 0 2 9 4 3", "4 4 4 1 2 (pop)"];
    let (mut random, mut decided) = (Random(2), 0);
    for index in 0..PAIRS {
        let left: Vec<&str> = (0..2 + index % 5).map(|_| random.pick(WORDS)).collect();
        let mut right: Vec<&str> = left
            .iter()
            .map(|word| LAWS.iter().find(|(from, _)| from == word).map_or(*word, |(_, to)| to))
            .collect();
        if index % 2 == 1 {
            right[random.below(left.len())] = random.pick(WORDS);
        }
        let (left, right) = (left.join(" "), right.join(" "));
        let found = verdict(&left, &right);
        assert!(found != "different" || index % 2 == 1, "{left} was rewritten to {right}");
        for stack in STACKS.iter().filter(|_| found == "equal") {
            for after in ["", "pop", "pop pop", "3 swap exec"] {
                let run =
                    |commands| outcome(&format!("(postfix 0 {stack} {commands} {after})"), "");
                assert_eq!(run(&left), run(&right), "{left} against {right} on {stack}");
            }
        }
        decided += usize::from(found != "unknown");
    }
    println!("{decided} decided, of {PAIRS}");
    assert!(100 * decided >= 95 * PAIRS);
}
