//! Exercises, worked rightly and wrongly.
#![cfg(test)]

use lockstep_core::practice::{Ask, Difficulty, Exercise, Judgement, Series, Topic};
use lockstep_core::{Options, Outcome, Program, Run, View};
use proptest::prelude::*;

use crate::programs::config;
use crate::{exercise, letters, program};

const TALLY: &str = "language Tally
Syntax
  P ∈ Program ::= (tally E)
  E ∈ Expression ::= N | (twice E) | (plus E E)
  N ∈ Intlit
Valuations
  P : Program -> Int
  P[[(tally E)]] = E[[E]]
  E : Expression -> Int
  E[[N]] = N[[N]]
  E[[(twice E)]] = 2 * E[[E]]
  E[[(plus E1 E2)]] = E[[E1]] + E[[E2]]
  N : Intlit -> Int";

/// The topics of format 1.
pub fn chapter_topics() -> Vec<Topic> {
    Topic::ALL.iter().copied().filter(|&topic| topic as usize <= Topic::Own as usize).collect()
}

fn generated(topic: Topic, difficulty: Difficulty, seed: &str, own: &str) -> Program {
    let (mut series, mut options) = (Series::default(), Options::default());
    (series.topic, series.difficulty, series.seed) = (topic, difficulty, seed.into());
    options.definition = Some(own.into());
    series.program(1, &options).unwrap_or_else(|error| panic!("{series:?}: {error}"))
}

/// Gives each solution in turn, and compares the end with the run's.
fn solve(program: &Program, ask: Ask) {
    let mut exercise = exercise(program, ask);
    while let Some(solution) = exercise.solution() {
        let question = exercise.question().unwrap();
        if ask == Ask::Laws {
            let law = solution.split_once(' ').unwrap().1;
            assert!(question.choices.iter().any(|choice| choice == law), "{law} is not on offer");
        }
        let feedback = exercise.reply(&solution);
        assert_eq!(
            feedback.judgement,
            Judgement::Right,
            "{program:?}: {solution}: {}",
            feedback.message
        );
    }
    let expected = match Run::new(program).finish().outcome.clone() {
        Outcome::Answer(answer) => answer,
        _ => "error".into(),
    };
    let ending = exercise.ending().unwrap().replace('−', "-");
    assert!(ending.contains(&expected.replace('−', "-")), "{program:?}: {ending}");
}

proptest! {
    #![proptest_config(config(2))]

    #[test]
    fn every_generated_exercise_can_be_solved(seed in "[a-z0-9]{0,6}") {
        for (index, &topic) in chapter_topics().iter().enumerate() {
            for (level, &difficulty) in Difficulty::ALL.iter().enumerate() {
                let program = generated(topic, difficulty, &seed, "extends el");
                solve(&program, Ask::Steps);
                solve(&program, Ask::ALL[1 + (index + level + seed.len()) % 3]);
            }
        }
    }

    #[test]
    fn laws_picked_in_any_order_make_a_proof_that_verifies(seed in "[a-z]{3}", picks in prop::collection::vec(0..60usize, 14)) {
        for topic in [Topic::Stack, Topic::Exec, Topic::Expressions, Topic::Conditions] {
            let program = generated(topic, Difficulty::Easy, &seed, "");
            let mut exercise = exercise(&program, Ask::Laws);
            for pick in &picks {
                let Some(question) = exercise.question() else { break };
                let part = 1 + pick % question.parts.len();
                question.choices.iter().find(|law| exercise.reply(&format!("{part} {law}")).judgement == Judgement::Right);
            }
            for stride in [1, 3] {
                let lines: Vec<String> = exercise.rows().iter().step_by(stride).map(|row| row.formula.to_string()).collect();
                let proof = format!("definition: {}\n{}", program.definition().name(), lines.join("\n= "));
                prop_assert_eq!(letters(&crate::marks(&proof)), ".".repeat(lines.len()), "{}", proof);
            }
        }
    }

    #[test]
    fn those_of_a_definition_without_rules_can_be_solved(seed in "[a-z]{3}") {
        let program = generated(Topic::Own, Difficulty::Medium, &seed, TALLY);
        Ask::ALL[1..].iter().for_each(|&ask| solve(&program, ask));
        prop_assert!(Exercise::new(&program, Ask::Steps, true, View::default()).is_err());
    }
}

/// Links hold seeds, so this snapshot may gain lines but never change one.
#[test]
fn a_seed_gives_the_same_programs_for_ever() {
    let mut all = String::new();
    for topic in chapter_topics() {
        for &difficulty in Difficulty::ALL {
            for (seed, own) in [("", TALLY), ("week 3", "extends postfix")] {
                let program = generated(topic, difficulty, seed, own);
                all += &format!("{} {} {seed:?}: {program:?}\n", topic.id(), difficulty.id());
            }
        }
    }
    insta::assert_snapshot!(all);
}

fn dialogue(exercise: &mut Exercise, replies: &[&str]) -> String {
    let said = |reply: &&str| {
        let feedback = exercise.reply(reply);
        format!("> {reply}\n{}: {}\n", feedback.judgement.id(), feedback.message)
    };
    let transcript: String = replies.iter().map(said).collect();
    format!("{transcript}{:?}: {}", exercise.ending(), exercise.score())
}

#[test]
fn predicting_transitions() {
    let mut exercise = exercise(&program("(postfix 2 3 sub swap pop)", "7 8"), Ask::Steps);
    assert_eq!(exercise.question().unwrap().draft, "⟨3 sub swap pop, []⟩");
    insta::assert_snapshot!(dialogue(
        &mut exercise,
        &[
            "3 sub swap pop, [7 8]",
            "<sub swap pop, [3, 7, 8]>",
            "[num] <3 sub swap pop, [7, 8]>",
            "[num] <sub swop pop, [3, 7, 8]>",
            "[num] <sub swap pop, [3, add]>",
            "[pop] <sub swap pop, [3, 7, 8]>",
            "[num] <swap pop, [4, 8]>",
            "[num] <sub swap pop, [7, 8, 3]>",
            "final",
            "[num] <<[sub,swap,pop],[3,7,8]>>",
            "?",
            "?",
            "?",
            "[ArithOp] (swap pop, [4, 8])",
            "[swap] ⟨pop, [8, 4]⟩",
            "[pop] ⟨[], [4]⟩",
            "stuck",
            "final",
            "final",
        ]
    ));
}

#[test]
fn an_expression_may_have_spare_parentheses_and_leave_out_its_arguments() {
    let mut exercise = exercise(&program("(el 1 (if (< (arg 1) 2) 3 (/ 1 0)))", "5"), Ask::Steps);
    let replies = [
        "[input] <(if (< 5 2) 3 (/ 1 0)), [5]>",
        "[relop] ((if (false) 3 (/ 1 0)))",
        "[if-false] (/ 1 0)",
        "stuck",
    ];
    assert!(dialogue(&mut exercise, &replies).ends_with("4 right, 0 wrong, 0 hints"));
}

#[test]
fn picking_laws() {
    let mut exercise = exercise(&program("(postfix 0 1)", ""), Ask::Laws);
    insta::assert_snapshot!(dialogue(
        &mut exercise,
        &[
            "9 P",
            "1 push",
            "1 P",
            "1 if",
            "1 resToAns",
            "1 pop",
            "?",
            "?",
            "?",
            "3 Q",
            "3 o",
            "3 Q",
            "3 C",
            "3 push",
            "2 top",
            "1 resToAns",
        ]
    ));
}

#[test]
fn typing_lines() {
    let mut exercise = exercise(&program("(elmm (- 9 (+ 2 3)))", ""), Ask::Lines);
    insta::assert_snapshot!(dialogue(
        &mut exercise,
        &[
            "P[[(elmm (- 9 (+ 2 3)))]]",
            "Int |-> Answer 4",
            "= NE[[(- 9 (+ 2 3))]]",
            "P[[(elmm (- 9 (+ 2 3)))]]",
            "A[[-]] 9 (2 +",
            "A[[-]] 5 9",
            "?",
            "?",
            "A[[-]] 9 (2 + 3)",
            "9 - 5",
            "Int |-> Answer (9 - 5)",
            "Int |-> Answer 4",
        ]
    ));
}

#[test]
fn writing_a_whole_proof() {
    let mut exercise = exercise(&program("(elmm (- 9 5))", ""), Ask::Proof);
    let start = "P[[(elmm (- 9 5))]] = NE[[(- 9 5)]]";
    let judged = |exercise: &mut Exercise, proof: &str| exercise.reply(proof).judgement;
    assert_eq!(judged(&mut exercise, "Int |-> Answer 4"), Judgement::Again);
    assert_eq!(judged(&mut exercise, "P[[(elmm (- 9 5))]] = Int |-> Answer 4"), Judgement::Again);
    assert_eq!(
        judged(&mut exercise, &format!("{start}\nrow: 1\nInt |-> Answer 4")),
        Judgement::Again
    );
    assert_eq!(judged(&mut exercise, &format!("{start} = A[[-]] 5 9")), Judgement::Wrong);
    assert_eq!(letters(exercise.marks()), "..W");
    assert!(exercise.reply("?").message.contains("𝒩ℰ⟦(- 9 5)⟧"));
    assert_eq!(judged(&mut exercise, &format!("{start} = Int |-> Answer 4")), Judgement::Right);
}

#[test]
fn a_loop_ends_the_exercise_and_hints_can_be_withheld() {
    let looping = program("(postfix 0 (dup exec) dup exec)", "");
    let mut exercise = Exercise::new(&looping, Ask::Steps, false, View::default()).unwrap();
    assert_eq!(exercise.reply("?").judgement, Judgement::Again);
    assert!(!exercise.question().unwrap().can_hint);
    while let Some(solution) = exercise.solution() {
        exercise.reply(&solution);
    }
    assert!(exercise.ending().unwrap().contains("for ever"));
}
