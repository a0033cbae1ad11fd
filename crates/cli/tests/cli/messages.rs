//! Every message about input, beside its source.

use insta::assert_snapshot;

use crate::support::transcript;

fn programs(programs: &[&str]) -> String {
    programs.iter().map(|program| transcript(&["run", "-e", program])).collect()
}

fn calls(calls: &[&[&str]]) -> String {
    calls.iter().map(|words| transcript(words)).collect()
}

#[test]
fn brackets_and_comments() {
    assert_snapshot!(programs(&[
        "",
        "; only a comment",
        "(postfix 0 5 2 sub",
        "(postfix 0 (1 (2",
        "(postfix 0 5 2 sub ; three)",
        "(postfix 0 5 2 sub))",
        "(postfix 0 5 2 sub]",
        "(postfix 0 5 {five 2 sub)",
        "(postfix 0 5 #| five 2 sub)",
        "(postfix 0 5 } 2 sub)",
        "(postfix 0 5, 2 sub)",
        "(postfix 0 '(1) exec)",
        "(postfix 0 \"hello\" prs 1)",
        "(elmm \"1\")",
    ]));
}

#[test]
fn headers() {
    assert_snapshot!(programs(&[
        "(postfi 0 1)",
        "(intex 1 $1)",
        "(postfix2 0 1)",
        "(postfix)",
        "(postfix (1 add) exec)",
        "(postfix -1)",
        "(postfix 1.5 1)",
        "(elm (+ 1 2))",
        "(elmm 0 (+ 1 2))",
        "(el 0)",
        "(el 0 1 2)",
        "(postfix 0 1)\n(postfix 0 2)",
        "Exercise 1: (postfix 0 1)",
        "(postfix 0 1) 2 add",
    ]));
}

#[test]
fn postfix_words() {
    let words = "sbu SWOP frobnicate 2mul - mod <= get put le ge ne prs pri $1 2.5 1/2 0x10 \
                 drop exch over push if true false not arg postfix";
    let each = words.split(' ').map(|word| programs(&[&format!("(postfix 0 1 ({word}))")]));
    assert_snapshot!(each.collect::<String>() + &programs(&["; é🙂\n(postfix 0 {é🙂} ｓｂｕ)"]));
}

#[test]
fn el_phrases() {
    assert_snapshot!(
        programs(&[
            "(elmm (sub 5 2))",
            "(elmm (1 + 2))",
            "(elmm (-5 2))",
            "(elmm (- 5))",
            "(elmm (+ 1 2 3))",
            "(elmm (/ 1))",
            "(elmm (5))",
            "(elmm ())",
            "(elmm +)",
            "(elmm (^ 2 3))",
            "(elmm (arg 1))",
            "(elmm $1)",
            "(elmm (if true 1 2))",
            "(elm 1 (if true 1 2))",
            "(elm 1 (+ $1 1))",
            "(elm 1 (+ arg1 1))",
            "(elm 1 (+ x 1))",
            "(elm 1 (agr 1))",
            "(elm 1 (arg (+ 0 1)))",
            "(el 0 (< 1 2))",
            "(el 0 true)",
            "(el 0 (if 1 2 3))",
            "(el 0 (if ture 2 3))",
            "(el 0 (if true 2))",
            "(el 0 (if (>= 1 2) 3 4))",
            "(el 0 (if (not true) 3 4))",
            "(el 0 (if (&& #t #f) 3 4))",
            "(el 0 (if (|| #t #f) 3 4))",
            "(el 0 (if #t 3 4))",
            "(el 0 (if #f 3 4))",
            "(el 0 stuck)",
        ]) + &calls(&[&["run", "-e", "(elmm (/ 4 2))", "--restricted"]])
    );
}

#[test]
fn arguments() {
    let given = [
        "2.5", "1 two!", "1 add", "top Q", "- 5", "1,000", "[1 2", "(1) (2)", "1,234", "", "1 2 3",
    ];
    let each = given.map(|given| transcript(&["run", "-e", "(postfix 2 add)", "--args", given]));
    assert_snapshot!(each.concat() + &calls(&[&["run", "-e", "(elmm 5)", "--args", "1"]]));
}

#[test]
fn assumptions() {
    assert_snapshot!(
        programs(&[
            "(POSTFIX 0 5 2 Sub)",
            "(elmm (− ~5 –1))",
            "(postfix 0 1\u{200b}2)",
            "(define p '(postfix 0 3))",
            "postfix 0 3",
            "5 2 sub",
            "(- 5 2)",
            "(postfix 2 sub) [2 5]",
            "(postfix 0 3 dup mul)",
        ]) + &calls(&[
            &["run", "-e", "(postfix 1) [2]", "--args", "3"],
            &["run", "-e", "(- 5 2)", "--lang", "el"],
        ])
    );
}

#[test]
fn a_grammar_of_the_users_own() {
    let programs = [
        "(BLOCK (set x (× x 2)) skip)",
        "(set x 1) (set y x)",
        "(block (sett x 1))",
        "(block (set 1 x))",
        "(block (set x))",
        "(block (set x skip))",
        "(block skp)",
        "(block (swap (x)))",
        "(block (swap x))",
        "(block (× 1 2))",
    ];
    let own = ["--definition", "tests/cases/blocks.den"];
    let each = programs.map(|program| transcript(&[&["run", "-e", program], &own[..]].concat()));
    let given =
        ["1", "x"].map(|a| transcript(&[&["run", "-e", "skip", "--args", a], &own[..]].concat()));
    assert_snapshot!(each.concat() + &given.concat());
}

#[test]
fn links() {
    let links = [
        "https://example.edu/lockstep/",
        "https://example.edu/#1-AToAxf83OnByb2dy",
        "https://example.edu/#7-AToAxf83OnByb2dy",
        "#program=1&step=three",
        "#program=1&detail=most",
        "#program=1&hats=maybe",
        "#program=(postfix 0 ad)",
    ];
    assert_snapshot!(links.map(|link| transcript(&["run", link])).concat());
}

#[test]
fn wrong_calls() {
    assert_snapshot!(calls(&[
        &["run", "missing.pf"],
        &["run", "(postfix 0 1)"],
        &["steps", "-e", "1", "--rows", "5..2"],
        &["steps", "-e", "1", "--rows", "first"],
        &["run", "-e", "1", "--max-steps", "many"],
    ]));
}
