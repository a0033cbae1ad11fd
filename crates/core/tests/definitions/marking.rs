//! Answers to the exercises with the mistakes that students make.

use lockstep_core::{Check, Definition, Finding, Handout};

use crate::{checked, file, mutants, read};

fn is_found_out(name: &str, right: &str, wrong: &str) {
    let text = file(&format!("examples/definitions/{name}.den"));
    assert!(text.contains(right), "{right}");
    let (finding, check) = checked(&text.replace(right, wrong), Check::PROGRAMS);
    assert!(matches!(finding, Finding::Disagree(_)), "{wrong}: {}", check.summary());
}

#[test]
fn a_dictionary_that_loses_entries() {
    is_found_out("names", "⟨I, v⟩ . d⟩", "[⟨I, v⟩]⟩");
}

#[test]
fn names_that_do_not_enter_an_exec() {
    is_found_out("names", "⟨pop s, d⟩", "⟨pop s, []⟩");
}

#[test]
fn names_that_do_not_leave_an_exec() {
    let right = "transform (top s) ⟨pop s, d⟩";
    is_found_out("names", right, &format!("matching ({right}) ▷ ⟨s′, d′⟩ ‖ ⟨s′, d⟩ endmatching"));
}

#[test]
fn a_loop_body_that_runs_twice() {
    is_found_out("while", "(t ∘ 𝒞⟦C⟧)", "(t ∘ 𝒞⟦C⟧ ∘ 𝒞⟦C⟧)");
}

#[test]
fn a_loop_that_gives_up() {
    is_found_out(
        "loops",
        "countdown i (λi′ . t))",
        "countdown (if i > 100 then 100 else i fi) (λi′ . t))",
    );
}

#[test]
fn a_loop_that_needs_a_value_under_its_count() {
    let needy = "(λi′ . t ∘ with-val&stack (λv . push (Value ↦ Result v))))";
    is_found_out("loops", "(λi′ . t))", needy);
}

#[test]
fn an_and_that_skips_an_error() {
    let lazy = "ℬℰ⟦(and BE₁ BE₂)⟧ = λi* . with-bool_BA (ℬℰ⟦BE₁⟧ i*) \
        (λb . if b then ℬℰ⟦BE₂⟧ i* else (Bool ↦ BoolAnswer false) fi)";
    is_found_out("with-bool", "ℬℰ⟦(L BE₁ BE₂)⟧", &format!("{lazy}\n  ℬℰ⟦(L BE₁ BE₂)⟧"));
}

#[test]
fn a_hand_in_must_fill_in_what_the_handout_leaves_open() {
    let (task, answer) =
        (file("examples/starters/with-bool.den"), file("examples/definitions/with-bool.den"));
    let handout = Handout::read(&task).unwrap();
    let before = |text: &str, end| text.split(end).next().unwrap().to_owned();
    for (hand_in, complaint) in [
        (before(&task, "Valuations"), "`with-bool` is still ⊥"),
        (before(&task, "Functions"), "no clause of its own for `𝒩ℰ⟦(if"),
        (before(&answer, "ℬℰ⟦(L BE₁ BE₂)⟧"), "no clause of its own for `ℬℰ⟦(L"),
    ] {
        let refusal = handout.admits(&read(&hand_in)).unwrap_err();
        assert!(refusal.message.contains(complaint), "{refusal}");
    }
    let handout =
        Handout::read("extends postfix\nFunctions\n  top : Stack → Result = λs . ⊥").unwrap();
    assert!(handout.admits(&read("extends postfix")).is_err());
}

/// The benchmark tries them all.
#[test]
fn mechanical_mutants_of_an_answer_fail() {
    let (_, answer) = mutants::ANSWERS.into_iter().find(|(name, _)| *name == "numerals").unwrap();
    let all = mutants::of(answer).into_iter().filter(|mutant| mutant.line.contains("(@ UN D)"));
    let well_typed: Vec<_> = all.filter(|mutant| Definition::read(&mutant.text).is_ok()).collect();
    assert!(well_typed.len() >= 10);
    for mutant in well_typed {
        assert!(!checked(&mutant.text, 200).0.is_ok(), "{}", mutant.line);
    }
}
