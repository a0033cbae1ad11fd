//! Text that could be read in two ways is read as a person means it, or refused.

use lockstep_core::{Definition, Outcome};

use super::finished;

fn without_rules(parts: &str) -> String {
    format!("extends postfix\n{parts}\nRules\n  none")
}

fn answer(definition: &str, program: &str) -> String {
    match &finished(definition, program, "").verdict().unwrap().outcome {
        Outcome::Answer(answer) => answer.clone(),
        other => format!("{other:?}"),
    }
}

fn refusal(definition: &str) -> String {
    Definition::read(definition).unwrap_err().to_string()
}

/// A definition in which `lt` is this function.
fn less_than(function: &str) -> String {
    without_rules(&format!("Valuations\n  R[[lt]] = {function}"))
}

#[test]
fn arithmetic_needs_no_spaces() {
    for function in
        [r"\x y . x-y = 3", r"\x y . x* y = 10", r"\x' y . x'-2 = 3", r"\a-b c . a-b-c = 3"]
    {
        assert_eq!(answer(&less_than(function), "(postfix 0 5 2 lt)"), "1", "{function}");
    }
}

#[test]
fn a_chain_of_comparisons_holds_as_in_mathematics() {
    let between = less_than(r"\x y . 0 < x <= y < 9");
    for (operands, expected) in [("3 3", "1"), ("0 3", "0"), ("4 3", "0"), ("3 9", "0")] {
        assert_eq!(answer(&between, &format!("(postfix 0 {operands} lt)")), expected);
    }
    assert_eq!(answer(&less_than(r"\x y . x < y = false"), "(postfix 0 2 1 lt)"), "1");
    for function in [r"\x y . x = y = x", r"\x y . false = false = true"] {
        assert!(refusal(&less_than(function)).contains("two ways"), "{function}");
    }
}

#[test]
fn a_constant_in_a_pattern_stands_for_its_value() {
    let recover = without_rules(
        r"Valuations
  C[[dup]] = \s . matching s |> errorStack || (Value* |-> Stack [^0]) |> else s endmatching",
    );
    assert_eq!(answer(&recover, "(postfix 0 7 dup)"), "7");
    assert_eq!(answer(&recover, "(postfix 0 pop dup)"), "0");
}

#[test]
fn a_pattern_that_looks_like_a_test_is_refused() {
    for (arm, says) in [
        ("<<x, y>> |> <<i, i>> || true", "stands twice"),
        ("y |> x || true", "never used"),
        ("x < y |> ture || true", "never used"),
        ("<<pop, x>> |> <<errorTransform, 0>> || true", "cannot test"),
    ] {
        let function = format!(r"\x y . matching {arm} |> else false endmatching");
        assert!(refusal(&less_than(&function)).contains(says), "{arm}");
    }
    // A variable may still have the name of a helper of another domain.
    let first =
        less_than(r"\x y . matching [x, y] |> top . rest || true |> else false endmatching");
    assert_eq!(answer(&first, "(postfix 0 1 2 lt)"), "1");
}

#[test]
fn an_operation_in_a_rule_is_not_one_identifier() {
    let with =
        |rule: &str| format!("extends postfix\nSyntax\n  I in Identifier\nRules\n  [new] {rule}");
    let operational = |rule: &str, program: &str| {
        format!("{:?}", finished(&with(rule), program, "").verdict().unwrap().operational)
    };
    for condition in ["0<N", "N>0", "N!=0", "N-1>=0", "(N*2)> 0"] {
        let rule = format!("<<dup.Q, N.S>> => <<Q, 99 . S>> where {condition}");
        assert!(operational(&rule, "(postfix 0 1 dup)").contains("99"), "{condition}");
        assert!(!operational(&rule, "(postfix 0 0 dup)").contains("99"), "{condition}");
    }
    assert!(refusal(&with("<<dup . Q, N . S>> => <<Q, N+1 . S>>")).contains("a calculation"));
}
