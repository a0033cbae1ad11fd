//! Each misconception is recognised where it makes a difference, and only there.
#![cfg(test)]

use lockstep_core::practice::{Ask, Judgement};
use lockstep_core::{Options, Program};
use proptest::prelude::*;

use crate::programs::config;
use crate::{exercise, marks, program};

/// Answers `right` questions rightly, and then gives the reply.
#[track_caller]
fn diagnosis(program: &Program, ask: Ask, right: usize, reply: &str) -> &'static str {
    let mut exercise = exercise(program, ask);
    for _ in 0..right {
        assert_eq!(exercise.reply(&exercise.solution().unwrap()).judgement, Judgement::Right);
    }
    let feedback = exercise.reply(reply);
    assert_eq!(feedback.judgement, Judgement::Wrong, "{program:?}: {reply}: {}", feedback.message);
    feedback.misconception.unwrap_or("none")
}

#[track_caller]
fn transition(text: &str, arguments: &str, right: usize, reply: &str, words: &str) {
    let found = diagnosis(&program(text, arguments), Ask::Steps, right, reply);
    assert!(found.contains(words), "{text}: {reply}: {found}");
}

#[track_caller]
fn line(definition: &str, above: &str, line: &str, words: &str) {
    let mark = marks(&format!("definition: {definition}\n{above}\n= {line}")).remove(1);
    let found = mark.misconception.unwrap_or("none");
    assert!(found.contains(words), "{above} = {line}: {}: {found}", mark.reason);
}

fn stack(values: &[i32]) -> String {
    let hatted: Vec<String> = values.iter().map(|n| format!("^({n})")).collect();
    format!("(Value* |-> Stack [{}])", hatted.join(", "))
}

proptest! {
    #![proptest_config(config(3))]

    // The ranges keep the three apart, so that each misconception shows, and only one gives the reply.
    #[test]
    fn in_a_transition(a in 2..5i32, b in 11..15i32, c in 21..30i32) {
        let (two, three) = (format!("{a} {b}"), format!("{a} {b} {c}"));
        let all = format!("{a}, {b}, {c}");
        transition("(postfix 2 sub)", &two, 1, &format!("[arithop] <, [{}]>", a - b), "operands reversed");
        transition("(postfix 2 lt)", &two, 1, "[relop-true] <[], [1]>", "operands reversed");
        transition("(postfix 2 sub)", &two, 0, &format!("<sub, [{b}, {a}]>"), "first argument at the bottom");
        transition("(postfix 3 1 nget)", &three, 2, &format!("[nget] <[], [{b}, {all}]>"), "counts from 0");
        transition("(postfix 3 3 nget)", &three, 2, "stuck", "counts from 0");
        transition("(postfix 3 1 nget)", &three, 2, &format!("[nget] <[], [{c}, {all}]>"), "from the bottom");
        transition("(postfix 3 sel)", &three, 1, &format!("[sel-true] <[], [{a}]>"), "`sel` reversed");
        transition("(postfix 1 (1 add) pop)", "5", 0, "[seq] <1 add pop, [5]>", "run when it is pushed");
        transition("(postfix 1 (1 add) pop)", &a.to_string(), 0, &format!("[seq] <pop, [{}]>", a + 1), "run when it is pushed");
        transition("(postfix 0 (1) exec 2)", "", 1, "[execute] <2 1, []>", "after the remaining");
        let n = -(a * b + 1);
        transition("(postfix 2 div)", &format!("{a} {n}"), 1, &format!("[arithop] <[], [{}]>", -b - 1), "rounds down");
        transition(&format!("(elmm (% {n} {a}))"), "", 0, &format!("[arithop] {}", a - 1), "rounds down");
        transition(&format!("(elm 0 (- {a} {b}))"), "", 0, &format!("[arithop] {}", b - a), "operands reversed");
        transition(&format!("(el 0 (if (and false (< {a} {b})) 1 2))"), "", 0, "[logop] (if false 1 2)", "short-circuit");
        transition("(el 0 (if (or true (< (/ 1 0) 1)) 1 2))", "", 0, "[logop] (if true 1 2)", "short-circuit");
        transition("(elm 2 (arg 1))", &two, 0, &format!("[input] {b}"), "`arg` counts from 0");
        transition("(elmm (+ (+ 1 2) (+ 3 4)))", "", 0, "[arithop] (+ (+ 1 2) 7)", "right operand");
        transition("(postfix 2 sub)", &two, 1, "[arithop] <[], [99]>", "none");
    }

    #[test]
    fn in_a_proof(a in 2..5i32, b in 11..15i32, c in 21..30i32) {
        let (two, three, indexed) = (stack(&[a, b]), stack(&[a, b, c]), stack(&[1, a, b, c]));
        let postfix = |above: String, next: String, words| line("postfix", &above, &next, words);
        postfix(format!("C[[sub]] {two}"), stack(&[a - b]), "operands reversed");
        postfix(format!("arithop A[[sub]] {two}"), format!("push (A[[sub]] {a} {b}) {}", stack(&[])), "operands reversed");
        postfix(format!("P[[(postfix 2 sub)]] [{a}, {b}]"), format!("resToAns (top (Q[[sub]] {}))", stack(&[b, a])), "first argument at the bottom");
        postfix(format!("C[[nget]] {indexed}"), stack(&[b, a, b, c]), "counts from 0");
        postfix(format!("C[[nget]] {indexed}"), stack(&[c, a, b, c]), "from the bottom");
        postfix(format!("C[[sel]] {three}"), stack(&[a]), "`sel` reversed");
        postfix(format!("top (Q[[(1 add) pop]] {two})"), format!("top (Q[[pop]] {})", stack(&[a + 1, b])), "run when it is pushed");
        postfix(format!("Q[[1 sub]] {two}"), format!("(C[[1]] o Q[[sub]]) {two}"), "left to right");
        postfix(format!("(Q[[sub]] o C[[1]]) {two}"), format!("C[[1]] (Q[[sub]] {two})"), "left to right");
        postfix(format!("C[[1]] {two}"), format!("push ^1 {two}"), "injection is missing");
        postfix(format!("C[[sub]] {two}"), stack(&[99]), "none");
        line("elmm", &format!("A[[/]] ({}) {a}", -(a * b + 1)), &format!("Int |-> Answer ({})", -b - 1), "rounds down");
        line("elmm", &format!("NE[[{a}]]"), &a.to_string(), "injection is missing");
        line("el", "BE[[(or true (< (/ 1 0) 1))]] []", "Bool |-> BoolAnswer true", "short-circuit");
        line("elm", &format!("NE[[(arg 1)]] [{a}, {b}]"), &format!("Int |-> Answer {b}"), "`arg` counts from 0");
    }
}

#[test]
fn a_definition_of_ones_own_gets_the_diagnoses_that_fit_it() {
    let read = |changes: &str| {
        let mut options = Options::default();
        options.definition = Some(format!("extends postfix\nRules\n{changes}"));
        Program::read("(postfix 1 3 sub)", "7", &options).unwrap()
    };
    assert!(
        diagnosis(&read(""), Ask::Steps, 1, "[arithop] <[], [-4]>").contains("operands reversed")
    );
    let different = read("  [arithop] ⟨A . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, 0 . S⟩");
    assert_eq!(diagnosis(&different, Ask::Steps, 1, "[arithop] <[], [-4]>"), "none");
}
