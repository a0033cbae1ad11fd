//! `equiv` and `meaning`.

use serde_json::{Value, json};

use crate::documents::compiles_within_the_margins;
use crate::support::{lockstep, piped, transcript};

#[test]
fn known_pairs_get_their_verdicts() {
    for line in include_str!("../cases/equivalences.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let text = |key| case[key].as_str().unwrap_or_default();
        let mut words = vec!["equiv", "-e", text("left"), "-e", text("right"), "--json"];
        words.extend(case["lang"].as_str().into_iter().flat_map(|language| ["--lang", language]));
        let done = lockstep(&words);
        assert_eq!(done.json()["verdict"], case["verdict"], "{line}");
        assert_eq!(done.status, i32::from(text("verdict") == "different"), "{line}");
    }
}

#[test]
fn only_a_proofs_first_line_has_no_reason() {
    let json = lockstep(&["equiv", "-e", "swap add", "-e", "add", "--json"]).json();
    let unexplained: Vec<_> =
        json["lines"].as_array().unwrap().iter().map(|line| line["by"].is_null()).collect();
    assert!(unexplained[0] && !unexplained[1..].contains(&true));
}

#[test]
fn a_file_and_a_text_keep_their_order() {
    let done = piped(&["equiv", "-e", "3 sub swap pop", "-", "--json"], "3 sub");
    assert_eq!(done.json()["counterexample"]["results"], json!(["error", "4"]));
}

#[test]
fn what_a_terminal_shows() {
    let calls: [&[&str]; 7] = [
        &["equiv", "-e", "(+ NE NE)", "-e", "(* 2 NE)"],
        &["equiv", "-e", "3 sub swap pop", "-e", "3 sub"],
        &["equiv", "-e", "(postfix 0 (1 swap dup exec) dup exec)", "-e", "(postfix 0 1)"],
        &["equiv", "#view=compare&program=1 pop&against=1 pop"],
        &["equiv", "-e", "1 add", "-e", "1 ad"],
        &["equiv", "-e", "1 add"],
        &["meaning", "-e", "3 add"],
    ];
    insta::assert_snapshot!(calls.map(transcript).concat());
}

#[test]
fn their_latex_compiles_with_pdflatex() {
    compiles_within_the_margins(&["equiv", "-e", "1 add 2 add", "-e", "3 add"]);
    compiles_within_the_margins(&["equiv", "-e", "swap add", "-e", "add"]);
    compiles_within_the_margins(&["equiv", "-e", "1 0 div", "-e", "exec 1 0 div"]);
    compiles_within_the_margins(&["meaning", "-e", "sel"]);
}

#[test]
fn each_link_keeps_its_own_definition() {
    let plain = "#program=(postfix 0 5 3 add)";
    let changed =
        format!("{plain}&definition=extends postfix%0AValuations%0A  A[[add]] = A[[sub]]");
    for pair in [[plain, &changed], [&changed, plain]] {
        assert_eq!(lockstep(&["equiv", pair[0], pair[1], "--json"]).json()["verdict"], "different");
    }
    assert_eq!(lockstep(&["equiv", &changed, "-e", "(postfix 0 2)"]).status, 0);
}

#[test]
fn for_all_makes_metavariables_of_identifiers() {
    let definition = "../../examples/definitions/while.den";
    let sides = ["-e", "(seq (:= x 1) (:= y 2))", "-e", "(seq (:= y 2) (:= x 1))"];
    let options = ["--definition", definition, "--for-all", "x y", "--json"];
    let json = lockstep(&[&["equiv"], &sides[..], &options].concat()).json();
    assert_eq!(json["counterexample"]["bindings"], json!({"x": "result", "y": "result"}));
}
