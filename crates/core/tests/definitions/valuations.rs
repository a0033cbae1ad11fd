//! The valuations of format 2, as different lecturers write them.

use lockstep_core::{Definition, Detail, Language, Options, Outcome, Program, Relation, Run, View};

use super::{file, finished};

fn notes(name: &str) -> String {
    file(&format!("crates/core/tests/definitions/format-2/{name}.den"))
}

/// The answer, after checking that all the runs agree on it and that every line of every row is proved.
fn agreed(run: &Run) -> String {
    let verdict = run.verdict().unwrap();
    assert_eq!(verdict.agree, Some(true), "{verdict:?}");
    for row in 0..=run.steps() + 1 {
        for line in run.lines(row, Detail::Book, &[], View::default()) {
            assert!(
                matches!(line.relation, Relation::Start | Relation::Equal),
                "row {row}: {}",
                line.term
            );
        }
    }
    verdict.outcome.brief().to_owned()
}

fn run_with(options: &Options, program: &str) -> Run {
    let mut run = Run::new(&Program::read(program, "", options).unwrap());
    run.finish();
    run
}

#[test]
fn direct_style_and_continuations_agree_with_their_rules() {
    for name in ["nielson", "continuations"] {
        let run =
            finished(&notes(name), "y := 1; while 1 ≤ x do (y := y + y; x := x - 1)", "x = 2");
        assert_eq!(agreed(&run), "{x ↦ 0, y ↦ 4}", "{name}");
    }
}

#[test]
fn composition_is_strict_after_a_lifted_result() {
    let run = finished(&notes("nielson"), "x := 1 / 0; x := 2", "");
    assert!(matches!(run.verdict().unwrap().denotational, Some(Outcome::Diverges(_))));
}

#[test]
fn a_function_may_give_a_phrase() {
    let program = "let x = 1 + 2 in let y = 5 in twice x";
    assert_eq!(agreed(&finished(&notes("translation"), program, "")), "6");
    let mut options = Options::default();
    (options.definition, options.runs) = (Some(notes("translation")), vec!["translation".into()]);
    assert_eq!(run_with(&options, program).verdict().unwrap().outcome.brief(), "3 + 3");
}

#[test]
fn the_three_semantics_of_ml_agree() {
    let mut options = Options::default();
    options.language = Some(Language::Ml);
    for (program, answer) in [
        ("let rec f = fun n -> if n < 1 then [] else n :: f (n - 1) in f 1", "1 :: []"),
        ("let x = 1 in let f = fun y -> x + y in let x = 5 in f x", "6"),
        ("match 1 :: [] with [] -> true | h :: t -> h < 0", "false"),
        ("1 + true", "error"),
    ] {
        assert_eq!(agreed(&run_with(&options, program)), answer, "{program}");
    }
}

#[test]
fn bottom_is_refused_where_a_domain_is_not_lifted() {
    let with = |parts: &str| Definition::read(&format!("format 2\nextends imp\n{parts}"));
    for (parts, says) in [
        ("Valuations\n  𝒜⟦a₁ * a₂⟧ σ = 𝒜⟦a₁⟧ σ / 𝒜⟦a₂⟧ σ", "a divisor may be zero"),
        ("Valuations\n  𝒜⟦x⟧ = fix (λw. w)", "it uses `fix`"),
        ("Valuations\n  𝒜⟦x⟧ σ = 𝒜⟦x + 0⟧ σ", "not on a smaller phrase"),
        ("Valuations\n  𝒜⟦n⟧ σ = matching n ▷ 0 ‖ 1 endmatching", "no arm"),
        ("Valuations\n  𝒞⟦c₁; c₂⟧ σ = 𝒞⟦c₂⟧ (𝒞⟦c₁⟧ σ)", "with `let"),
        ("Functions\n  f : Int → Int\n  f m = f m", "recursion"),
        ("Domains\n  D = Int + F\n  F = D → D", "applied to itself"),
    ] {
        let refusal = with(parts).unwrap_err().to_string();
        assert!(refusal.contains(says), "{parts}: {refusal}");
    }
    with("Valuations\n  𝒜⟦a₁ * a₂⟧ σ = if 𝒜⟦a₂⟧ σ = 0 then 0 else 𝒜⟦a₁⟧ σ / 𝒜⟦a₂⟧ σ").unwrap();
}
