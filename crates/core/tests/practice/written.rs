//! Proofs as the chapter and students write them.
#![cfg(test)]

use lockstep_core::practice::{Status, Summary, Verifier};

use crate::{letters, marks};

pub const FIGURES: [(&str, &str); 8] = [
    ("4.3", include_str!("figures/4-3.txt")),
    ("4.5", include_str!("figures/4-5.txt")),
    ("4.6", include_str!("figures/4-6.txt")),
    ("4.8", include_str!("figures/4-8.txt")),
    ("4.14", include_str!("figures/4-14.txt")),
    ("4.15", include_str!("figures/4-15.txt")),
    ("4.16", include_str!("figures/4-16.txt")),
    ("4.19", include_str!("figures/4-19.txt")),
];

#[track_caller]
pub fn check(proof: &str, expected: &str) -> String {
    let marks = marks(proof);
    let reasons: Vec<String> = marks.iter().map(|mark| mark.reason.to_string()).collect();
    assert_eq!(letters(&marks), expected, "{proof}\n{reasons:#?}");
    reasons.join("\n")
}

#[test]
fn the_figures_verify_with_or_without_naming_their_definition() {
    let mut reasons = String::new();
    for (name, proof) in FIGURES {
        let follows = ".".repeat(1 + proof.matches("\n=").count());
        reasons += &format!("Fig {name}\n{}\n\n", check(proof, &follows));
        check(proof.split_once('\n').unwrap().1, &follows);
        assert!(marks(proof).last().unwrap().is_answer);
    }
    insta::assert_snapshot!(reasons);
}

#[test]
fn the_misprints_are_caught_at_their_lines() {
    let reasons = check(&FIGURES[1].1.replace("9 −Int 5", "9 +Int 5"), "......WU...");
    assert!(
        reasons.contains("is (Int ↦ Answer 42), but that of the line above is (Int ↦ Answer 12)")
    );
    let hatted = FIGURES[6].1.replace("Answer (i₁ −Int 3)", "Answer ^(i₁ −Int 3)");
    assert!(check(&hatted, "........W").contains("ill typed"));
}

#[test]
fn a_figure_read_from_the_bottom_up_verifies() {
    for (_, proof) in FIGURES {
        let (header, body) = proof.split_once('\n').unwrap();
        let lines: Vec<&str> = body.trim().split("\n= ").collect();
        let upwards = lines.iter().rev().copied().collect::<Vec<_>>().join("\n= ");
        check(&format!("{header}\n{upwards}"), &".".repeat(lines.len()));
    }
}

#[test]
fn any_two_lines_of_a_figure_are_equal() {
    for (_, proof) in FIGURES {
        let (header, body) = proof.split_once('\n').unwrap();
        let lines: Vec<&str> = body.split("\n= ").collect();
        for (index, above) in lines.iter().enumerate() {
            for line in &lines[index..] {
                let marks = marks(&format!("{header}\n{above}\n= {line}"));
                assert!(
                    Summary::of(&marks).status <= Status::Leap,
                    "{above}\n= {line}\n{}",
                    marks[1].reason
                );
            }
        }
    }
}

#[test]
fn ascii_spacing_parentheses_and_bound_names_do_not_matter() {
    let proof = r"definition: elmm
        P[[(elmm (/ 1 0))]] = ((NE[[ (/ 1 0) ]]))  -- two on one line
        # A comment.
          = with-int NE[[1]] (\x . with-int NE[[0]]
                (\y . A[[/]] x y))
          = if 0 = 0 then errorAnswer else Int |-> Answer (1 / 0) fi
          = errorAnswer";
    check(proof, ".....");
}

#[test]
fn steps_may_come_in_any_order() {
    let proof = "definition: postfix
          Q[[1 swap]] (Value* |-> Stack [^2])
        = (Q[[swap]] o C[[1]]) (Value* |-> Stack [^2])
        = (((\\s . s) o C[[swap]]) o push (Value |-> Result ^1)) (Value* |-> Stack [^2])
        = C[[swap]] (Value* |-> Stack [^1, ^2])
        = Value* |-> Stack [^2, ^1]";
    check(proof, ".....");
    check("definition: elmm-restricted\n(1 + 2) * 4 = 3 * (2 + 2) = 12 = NE[[12]]", "..L.");
}

#[test]
fn a_true_line_that_skips_the_proof_is_a_leap() {
    check("P[[(postfix 2 3 sub swap pop)]] [7, 8] = Int |-> Answer 4", ".L");
    check("P[[(postfix 0 1)]] [] = Int |-> Answer 1", ".L");
    check("P[[(elmm (* (+ 1 2) (- 9 5)))]] = NE[[(* (+ 1 2) (- 9 5))]] = 12", "..L");
    check("P[[(postfix 1 3 sub)]] [x] = Int |-> Answer (x - 3)", ".L");
    let long = format!("P[[(postfix 0 0 {})]] [] = Int |-> Answer 500", "1 add ".repeat(500));
    check(&long, ".L");
    check(&long.replace("Answer 500", "Answer 501"), ".W");
}

#[test]
fn an_equal_value_alone_is_not_accepted() {
    let above = "definition: postfix\n Q[[swap pop]] (Value* |-> Stack [^4, ^8])";
    check(&format!("{above} = Q[[pop]] (Value* |-> Stack [^9, ^4])"), ".U");
    let reasons = check(&format!("{above} = Q[[swap pop]] (Value* |-> Stack [^4, ^9])"), ".U");
    assert!(reasons.contains("no law turns 8 into 9"));
}

#[test]
fn a_line_about_unknowns_is_refuted_by_an_instance() {
    let reasons = check("definition: elmm\n A[[-]] x y = Int |-> Answer (y - x)", ".W");
    assert!(reasons.contains("where x is"));
    check("definition: elmm\n A[[/]] x y = Int |-> Answer (x / y)", ".W");
    check("definition: postfix\n Q[[swap swap]] = \\s . s", ".W");
    check("definition: postfix\n Q[[3 add]] = C[[add]] o C[[3]]", "..");
    check("definition: postfix\n Q[[Q]] errorStack = errorStack", "..");
    check("definition: postfix\n Q[[Q1]] o Q[[Q2]] = Q[[Q1 @ Q2]]", ".W");
}

#[test]
fn algebra_is_checked_under_the_assumptions() {
    let stack = |top| format!("(Value* |-> Stack [^({top})])");
    let reasons = check(
        &format!("definition: postfix\n C[[add]] {} = {}", stack("2), ^(x + 1"), stack("3 + x")),
        "..",
    );
    assert!(reasons.contains("algebra"));
    let division = "A[[/]] (2 * x) x = Int |-> Answer ((2 * x) / x) = Int |-> Answer 2";
    check(&format!("definition: elmm\nassuming: 0 < x and x < 9\n{division}"), "...");
    check(&format!("definition: elmm\n{division}"), ".WW");
    check(
        "definition: elmm\nassuming: x = 0\nA[[/]] 1 x = errorAnswer\nassuming: x > 0\nA[[/]] 1 x = errorAnswer",
        "...W",
    );
    check("definition: elmm\nassuming: x < 0 and x > 0\nx = 1", "U.");
    // No sample is large enough to tell these apart, and still it is not accepted.
    check("definition: elmm\nx / 1000 = 0", ".U");
}

#[test]
fn a_line_that_cannot_be_read_spoils_no_other() {
    let proof = "definition: elmm-restricted\n NE[[(+ 1 2)]]\n= (1 + 2\n= 1 + 2\n= 3\n= tree";
    let reasons = check(proof, ".WU.W");
    assert!(
        reasons.contains("equal to line 2, so mend line 3")
            && reasons.contains("tree is not defined")
    );
    check("definition: elmm-restricted\n 1 + 2 = 1 + … = 3", ".UU");
}

#[test]
fn a_sign_is_never_passed_over() {
    check("definition: el\n1 + 1\n≠ 2", ".W");
    check("definition: el\n1 + 1\nassuming: 1 < 2\n= 3", ".U");
    check("definition: el\n= 1 + 1\n= 2\n= ", "..");
}

#[test]
fn a_loop_is_not_taken_for_an_answer() {
    check("P[[(postfix 0 (dup exec) dup exec)]] [] = Int |-> Answer 1", ".U");
}

#[test]
fn what_is_no_proof_is_refused() {
    let refusal = |text: &str| Verifier::new(text, None).err().unwrap().to_string();
    assert!(refusal("-- nothing").contains("no proof"));
    assert!(refusal("definition: el\n1\ndefinition: elm\n1").contains("one definition"));
    assert!(refusal("1 = 1").contains("which definition"));
    assert!(refusal("definition: pustfix\n1 = 1").contains("postfix-with-stack"));
    assert!(refusal("definition: Mine (own)\n1 = 1").contains("--definition"));
    assert!(refusal("definition: el\nassuming: 3\n1 = 1").contains("truth value"));
    assert!(refusal(&"=".repeat(2_000_000)).contains("1 MB"));
}
