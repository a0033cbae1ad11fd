//! Whatever `prove` prints verifies, and no change of meaning to it does.
#![cfg(test)]

use lockstep_core::practice::{Status, Summary};
use lockstep_core::{Columns, Comparison, Detail, Export, Grain, Meaning, Options, Program, Run};
use proptest::prelude::*;

use crate::programs::{POSTFIX, commands, config, expression, numeral};
use crate::{letters, marks, program};

fn printed(program: &Program, change: impl FnOnce(&mut Export)) -> String {
    let mut export = Export::default();
    export.columns = Columns::Denotational;
    change(&mut export);
    export.document(program, &mut Run::new(program))
}

fn any_program() -> impl Strategy<Value = Program> {
    let with_arguments = prop_oneof![
        commands(POSTFIX, 6).prop_map(|body| format!("(postfix 2 {body})")),
        expression(&["(arg 1)", "(arg 2)"], "+ - * / %", true)
            .prop_map(|body| format!("(el 2 {body})")),
    ];
    let texts = prop_oneof![
        3 => (with_arguments, numeral(), numeral()).prop_map(|(text, a, b)| (text, format!("{a} {b}"))),
        1 => expression(&[], "+ - * /", false).prop_map(|body| (format!("(elmm {body})"), String::new())),
    ];
    (texts, any::<bool>()).prop_map(|((text, arguments), styled)| {
        let mut options = Options::default();
        (options.with_int, options.with_stack) = (styled, styled);
        Program::read(&text, &arguments, &options).unwrap()
    })
}

#[track_caller]
fn assert_follows(proof: &str) {
    let marks = marks(proof);
    let bad = marks.iter().find(|mark| mark.status != Status::Follows);
    assert!(
        bad.is_none(),
        "{}\n{proof}\n{:?}",
        letters(&marks),
        bad.map(|mark| (mark.line, mark.reason.to_string()))
    );
}

/// The meaning of a configuration, by the operational semantics alone.
fn outcome(commands: &[String], stack: &[i32]) -> Option<String> {
    let arguments: Vec<String> = stack.iter().map(i32::to_string).collect();
    let text = format!("(postfix {} {})", stack.len(), commands.join(" "));
    match Run::new(&program(&text, &arguments.join(" "))).finish().operational.clone() {
        Some(lockstep_core::Outcome::Answer(answer)) => Some(answer),
        _ => None,
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn every_printed_proof_verifies(
        program in any_program(),
        detail in prop::sample::select(Detail::ALL),
        width in 40..140usize,
        hats: bool,
    ) {
        assert_follows(&printed(&program, |export| {
            (export.detail, export.width, export.view.hats) = (detail, width, hats);
        }));
    }

    #[test]
    fn a_line_of_one_proof_is_wrong_in_a_proof_with_another_answer(
        program in any_program(),
        picks: [prop::sample::Index; 2],
        digit: prop::sample::Index,
    ) {
        let text = program.to_string();
        let body = text.len().min("(postfix 2".len());
        let digits: Vec<usize> = text.match_indices(char::is_numeric).map(|(i, _)| i).filter(|&i| i > body).collect();
        prop_assume!(!digits.is_empty());
        let at = *digit.get(&digits);
        let changed = crate::program(&format!("{}7{}", &text[..at], &text[at + 1..]), &program.arguments().join(" "));
        let original = crate::program(&text, &program.arguments().join(" "));
        let [a, b] = [&original, &changed].map(|own| Run::new(own).finish().operational.clone().unwrap());
        prop_assume!(a.brief() != b.brief());
        let [above, line] = [(&original, picks[0]), (&changed, picks[1])].map(|(own, pick)| {
            let lines = marks(&printed(own, |export| export.view.whole = true));
            pick.get(&lines).term.to_string()
        });
        let name = original.definition().name();
        prop_assert_eq!(letters(&marks(&format!("definition: {name}\n{above}\n={line}"))), ".W");
    }

    #[test]
    fn a_changed_stack_is_refused_whenever_it_changes_the_answer(
        words in prop::collection::vec(prop::sample::select(vec!["add", "sub", "mul", "swap", "pop", "lt", "sel", "1", "nget"]), 1..4),
        stack in prop::collection::vec(0..4, 4),
        place in 0..4usize,
    ) {
        let words: Vec<String> = words.into_iter().map(str::to_owned).collect();
        let mut changed = stack.clone();
        changed[place] += 1;
        let line = |stack: &[i32]| {
            let values: Vec<String> = stack.iter().map(|n| format!("^{n}")).collect();
            format!("resToAns (top (Q[[{}]] (Value* |-> Stack [{}])))", words.join(" "), values.join(", "))
        };
        let marks = marks(&format!("definition: postfix\n{}\n= {}", line(&stack), line(&changed)));
        let differs = outcome(&words, &stack) != outcome(&words, &changed);
        prop_assert_eq!(Summary::of(&marks).status, if differs { Status::Wrong } else { Status::Unknown });
    }
}

#[test]
fn a_proof_with_parts_left_out_verifies_but_only_as_printed() {
    let long = program(&format!("(postfix 0 {}add)", "1 2 3 4 5 ".repeat(5)), "");
    let proof = printed(&long, |export| export.detail = Detail::Outline);
    assert!(proof.contains('…') && proof.contains("\nprogram: (postfix"));
    assert_follows(&proof);
    let tampered = proof.replacen("[3̂, 2̂, 1̂]", "[3̂, 2̂, 7̂]", 1);
    assert!(letters(&marks(&tampered)).starts_with("....UU."));
    assert_follows(&printed(&long, |export| export.rows = 20..=22));
}

#[test]
fn proofs_by_cases_and_soundness_arguments_verify() {
    for (text, arguments) in [
        ("(postfix 2 1 add 2 add swap div)", "x y"),
        ("(postfix 3 0 lt (nget) (pop) sel exec)", "i1 i2 7"),
        ("(postfix 3 nget)", "a s v"),
        ("(postfix 1 (2 mul) exec)", "4"),
        ("(el 2 (if (< (arg 1) 0) (/ 1 (arg 2)) (* 2 (+ 1 (arg 1)))))", "x y"),
        ("(elm 1 (+ 1 (/ 2 (- (arg 1) 3))))", "3"),
    ] {
        for case in program(text, arguments).followed(None).unwrap() {
            for (detail, soundness) in [(Detail::Book, false), (Detail::Outline, true)] {
                assert_follows(&printed(&case, |export| {
                    (export.detail, export.view.soundness) = (detail, soundness)
                }));
            }
        }
    }
}

#[test]
fn proofs_of_unusual_runs_verify() {
    let deep = format!("(elmm {}1{})", "(+ 1 ".repeat(40), ")".repeat(40));
    for (text, arguments) in [
        ("(postfix 2 add)", "1"),
        ("(el 1 3)", ""),
        ("(postfix 0)", ""),
        ("(postfix 0 (dup exec) dup exec)", ""),
        ("(postfix 0 pop 1 2 3 4 5 6)", ""),
        ("(postfix 0 ((1) exec) exec)", ""),
        (&deep, ""),
    ] {
        assert_follows(&printed(&program(text, arguments), |export| {
            export.detail = Detail::Outline
        }));
    }
}

#[test]
fn proofs_in_the_term_model_verify_as_printed() {
    let counter =
        "(let ((n (read))) ; starts from the input\n (set! n (+ n 1)) (if (= n 4) (write n) 0))";
    for (text, max_steps) in [
        (counter, 1_000),
        (counter, 12),
        ("((lambda (x) (x x)) (lambda (x) (x x)))", 300),
        ("begin new x; x := 3; write(contents(x)) end", 1_000),
        ("new 1 (λr. deref r (λn. write (succ n) stop))", 1_000),
    ] {
        for (&grain, &detail) in Grain::ALL.iter().zip(Detail::ALL.iter().cycle().skip(1)) {
            let mut options = Options::default();
            (options.input, options.grain, options.max_steps) = ("3".into(), grain, max_steps);
            let program = Program::read(text, "", &options).unwrap();
            let proof = printed(&program, |export| (export.detail, export.width) = (detail, 60));
            assert_follows(&proof);
            assert_follows(&printed(&program, |export| export.rows = 1..=usize::MAX));
            let (before, last) = proof.rsplit_once("\n= ").unwrap();
            let spoilt = letters(&marks(&format!("{before}\n= 7 {last}")));
            assert!(spoilt.ends_with(".U") || spoilt.ends_with(".W"), "{proof}");
        }
    }
}

#[test]
fn no_bound_variable_captures_a_named_argument() {
    for text in ["(el 3 (/ (arg 1) (- (arg 2) (arg 3))))", "(postfix 3 swap 1 nget div sel)"] {
        for arguments in ["a i f", "i1 i2 s", "r t v"] {
            for case in program(text, arguments).followed(None).unwrap() {
                assert_follows(&printed(&case, |export| export.detail = Detail::Full));
            }
        }
    }
}

#[test]
fn proofs_that_the_first_release_printed_in_the_term_model_verify() {
    for proof in [
        include_str!("released/scheme.txt"),
        include_str!("released/scheme-outline.txt"),
        include_str!("released/algol.txt"),
        include_str!("released/meta.txt"),
    ] {
        assert_follows(proof);
    }
}

#[test]
fn a_proof_in_the_term_model_may_be_written_by_hand() {
    let proof = "definition: scheme\n⟦((lambda (x) x) 7)⟧ κ₀\n= new 7̂ (λx. ⟦x⟧ κ₀)\n= κ₀ 7̂\n= write 8 stop\n= write 7 stop";
    assert_eq!(letters(&marks(proof)), "...WU");
}

#[test]
fn what_equiv_prints_verifies_case_by_case() {
    for (left, right) in [
        ("swap add", "add"),
        ("2 mul 3 mul 1 sub", "6 mul 1 sub"),
        ("(+ NE NE)", "(* 2 NE)"),
        ("(or BE1 BE2)", "(or BE2 BE1)"),
        ("(postfix 2 div)", "(el 2 (/ (arg 2) (arg 1)))"),
    ] {
        let mut comparison = Comparison::new(left, right, &Options::default(), None).unwrap();
        assert_follows(&comparison.finish().document(&Export::default()));
    }
}

#[test]
fn what_meaning_prints_verifies_and_a_changed_form_does_not() {
    for text in ["3 add", "(postfix 2 3 add div)", "(el 1 (if (< (arg 1) 3) 1 (arg 1)))"] {
        let proof = Meaning::read(text, &Options::default()).unwrap().document(&Export::default());
        assert_follows(&proof);
        let (phrase, form) = proof.split_once("\n=").unwrap();
        assert_eq!(
            letters(&marks(&format!("{phrase}\n={}", form.replace("Int 3", "Int 5")))),
            ".W"
        );
    }
}

#[test]
fn proofs_that_release_231152a_printed_verify() {
    assert_follows(include_str!("released/elided.txt"));
    assert_follows(include_str!("released/cases.txt"));
}

#[test]
fn a_name_in_a_line_with_parts_left_out_must_be_as_printed() {
    let text = format!("(postfix 0 (2 mul 3 add) {}pop)", "1 2 3 4 5 ".repeat(4));
    let proof = printed(&program(&text, ""), |export| export.rows = 0..=2);
    assert!(
        proof.contains('…') && proof.contains("where v₁ = (StackTransform ↦ Value 𝒬⟦2 mul 3 add⟧)")
    );
    assert_follows(&proof);
    let tampered =
        proof.replace("v₁ = (StackTransform ↦ Value 𝒬⟦2", "v₁ = (StackTransform ↦ Value 𝒬⟦7");
    assert_eq!(Summary::of(&marks(&tampered)).status, Status::Unknown);
}

#[test]
fn a_proof_in_imp_verifies_with_its_names_and_a_changed_store_does_not() {
    let mut options = Options::default();
    options.language = Some(lockstep_core::Language::Imp);
    let text = "y := 1; while 0 < n do (y := y * 2; b := 0 - y; n := n - 1)";
    let proof =
        printed(&Program::read(text, "n = 1", &options).unwrap(), |export| export.width = 50);
    assert!(proof.contains("where σ₁ = {n ↦ 1, y ↦ 1}"), "{proof}");
    assert_follows(&proof);
    let changed = proof.replace("σ₁ = {n ↦ 1, y ↦ 1}", "σ₁ = {n ↦ 1, y ↦ 3}");
    assert!(letters(&marks(&changed)).starts_with(".W."));
}
