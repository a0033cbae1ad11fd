//! `verify` and `exercise`.

use crate::documents::compiles_within_the_margins;
use crate::support::{lockstep, on_figure, piped, transcript};

const START: &str = "P[[(postfix 1 3 sub)]] [7]";

#[test]
fn what_prove_prints_verifies() {
    let done = piped(&["verify", "-", "--json"], on_figure("prove", &[]).stdout);
    let report = done.json();
    assert_eq!((done.status, &report["ok"]), (0, &true.into()));
    assert_eq!(report["lines"][1]["reason"], "definition of 𝒫");
}

#[test]
fn a_definition_of_ones_own_must_be_given() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("own.den");
    std::fs::write(&file, "extends postfix\nValuations\n  C[[dup]] = pop").unwrap();
    let own = ["--definition", file.to_str().unwrap()];
    let proof = on_figure("prove", &own).stdout;
    assert_eq!(piped(&["verify", "-"], proof.clone()).status, 2);
    assert_eq!(piped(&[&["verify", "-"], &own[..]].concat(), proof).status, 0);
}

#[test]
fn each_finding_has_its_words_and_its_exit_status() {
    let leap = format!("{START} = Int |-> Answer 4");
    let reversed = format!(
        "{START}\n= resToAns (top (Q[[sub]] (Value* |-> Stack [^3, ^7])))\n= Int |-> Answer -4"
    );
    let calls: [&[&str]; 5] = [
        &["verify", "-e", &leap],
        &["verify", "-e", &leap, "--no-leaps"],
        &["verify", "-e", &reversed],
        &["verify", "-e", "P[[(postfix 0 (dup exec) dup exec)]] [] = errorAnswer"],
        &["verify", "-e", "definition: forth\n1 = 1"],
    ];
    insta::assert_snapshot!(calls.map(transcript).concat());
}

#[test]
fn an_exercise_is_set_worked_and_handed_in_as_links() {
    let last_line = |text: &str| text.lines().last().unwrap().to_owned();
    let set = lockstep(&["exercise", "-e", "(postfix 1 3 sub)", "--args", "7", "--no-hints"]);
    let replies = "?\n[num] <sub, [3, 7]>\n[arithop] <[], [-4]>\n[arithop] <[], [4]>\nfinal\n";
    let worked = piped(&["exercise", &last_line(&set.stdout), "--work"], replies);
    assert_eq!(worked.status, 0);
    assert!(worked.stdout.contains("no hints") && worked.stdout.contains("operands reversed"));
    let read = lockstep(&["exercise", &last_line(&worked.stdout)]);
    assert!(read.stdout.contains("done: 3 right, 1 wrong, 0 hints"), "{}", read.stdout);
    assert_eq!(piped(&["exercise", &last_line(&set.stdout), "--work"], "stuck\n").status, 3);
}

#[test]
fn a_seed_gives_a_set() {
    let set = |seed| {
        lockstep(&["exercise", "--topic", "sel", "--count", "2", "--seed", seed, "--json"]).json()
    };
    assert_eq!(set("a"), set("a"));
    assert_ne!(set("a")["exercises"], set("b")["exercises"]);
    assert_eq!(set("a")["exercises"].as_array().unwrap().len(), 2);
}

#[test]
fn each_kind_of_worksheet_compiles_with_pdflatex() {
    for (ask, topic) in
        [("steps", "exec"), ("laws", "sel"), ("lines", "conditions"), ("proof", "expressions")]
    {
        compiles_within_the_margins(&["exercise", "--topic", topic, "--ask", ask, "--count", "2"]);
    }
}
