//! Programs and judgments as people type them, and what they are read as.

use lockstep_rules::{Engine, Finding};

use crate::{definition, judgment, program};

fn read_as(language: &str, pairs: &[[&str; 2]]) {
    let definition = definition(language);
    for [typed, meant] in pairs {
        let phrase = program(&definition, typed).unwrap_or_else(|error| panic!("{typed}: {error}"));
        assert_eq!(definition.grammar().desugar(&phrase).to_string(), *meant);
    }
}

/// Each judgment with what its `?` turns out to be.
fn derives(language: &str, pairs: &[[&str; 2]]) {
    let definition = definition(language);
    let engine = Engine::new(
        definition.signature().grammar.clone(),
        definition.system().unwrap().rules.clone(),
    );
    for [typed, found] in pairs {
        let judgment =
            judgment(&definition, typed).unwrap_or_else(|error| panic!("{typed}: {error}"));
        let Finding::Derived(solution) = engine.derive(&judgment, 10_000) else {
            panic!("{typed}")
        };
        assert_eq!(solution.values.iter().next().unwrap().1.to_string(), *found);
    }
}

#[test]
fn the_languages_that_ship_have_no_warnings() {
    for name in ["imp", "lambda", "stlc", "ml"] {
        assert_eq!(definition(name).warnings(), [], "{name}");
    }
}

#[test]
fn imp_reads_the_spellings_of_other_courses() {
    read_as(
        "imp",
        &[
            ["x:=x+1;y:=x-1*2;", "x := x + 1; y := x - 1 * 2"],
            ["x := -1 - -2 -3 - (4-5)", "x := -1 - -2 - 3 - (4 - 5)"],
            ["while x < 3 do { x := x + 1; } // count", "while x < 3 do x := x + 1"],
            ["while true do x := 1; y := 2", "while true do x := 1; y := 2"],
            ["while true do x := 1; y := 2 od; skip", "while true do (x := 1; y := 2); skip"],
            ["while true do while false do skip end", "while true do while false do skip"],
            [
                "if x >= 1 && !(x == 2) then skip; else skip; skip fi",
                "if 1 ≤ x ∧ ¬x = 2 then skip else (skip; skip)",
            ],
            [
                "if x != 1 or not true then skip else skip",
                "if ¬(¬¬x = 1 ∧ ¬¬true) then skip else skip",
            ],
        ],
    );
}

#[test]
fn a_form_that_starts_with_a_terminal_may_be_a_last_operand() {
    read_as(
        "lambda",
        &[
            ["f \\x y -> x y", "f λx. λy. x y"],
            ["(f (λx. x)) (y)", "f (λx. x) y"],
            ["let i = fun x -> x in i i -- twice", "(λi. i i) λx. x"],
        ],
    );
    read_as(
        "ml",
        &[
            ["3 + (if -23 < -2 * 8 then 8 else (2 + 4))", "3 + if -23 < -2 * 8 then 8 else 2 + 4"],
            ["(3 * (if true then 1 else 2)) + 4", "3 * (if true then 1 else 2) + 4"],
            ["f -1 :: f (-1) :: [] (* a subtraction, a call *)", "f - 1 :: f (-1) :: []"],
            ["fun list times -> list", "fun list -> fun times -> list"],
        ],
    );
}

#[test]
fn sugar_captures_nothing() {
    read_as("cek", &[["twice x", "fn x' => x (x x')"], ["twice N", "fn x => N (N x)"]]);
}

#[test]
fn definitions_from_course_notes_derive_their_judgments() {
    derives("arith", &[["pred (succ 0) -> ?", "0"], ["if iszero 0 then succ 0 else 0 : ?", "Nat"]]);
    derives(
        "references",
        &[
            ["|- \\x:Nat. {x, ref 1} : ?", "Nat → Nat × Ref Nat"],
            ["{ref 1, 2}.1 | {} | 0 -> ?", "{loc 0, 2}.1 | {0 ↦ 1} | 1"],
            ["case inl 1 as Nat + Unit of inl a => a | inr b => 0 | {} | 0 -> ?", "1 | {} | 0"],
        ],
    );
    derives(
        "system-f",
        &[
            ["|- (/\\a. /\\b. \\x: a. \\y: b. x) [b] : ?", "∀b'. b → b' → b"],
            ["y : c |- y : ?", "c"],
            ["(/\\a. \\x: a. x) [b -> b] --> ?", "λx: b → b. x"],
        ],
    );
    derives(
        "while",
        &[["<x := -(1); skip, {}> => ?", "<skip, {x ↦ -1}>"], ["<skip, x = 1> => ?", "{x ↦ 1}"]],
    );
    derives(
        "subtyping",
        &[
            ["(\\a: top. \\b: top. {a = a}.a) 1 (2; 3) ->* ?", "1"],
            ["(\\x: top. \\a: top. x.a a) (\\b: top. a) -> ?", "λa': top. (λb: top. a).a a'"],
        ],
    );
    derives("cek", &[["<succ(1), {}, halt> |-> ?", "⟨1, {}, succ(□) :: halt⟩"]]);
    derives("ml", &[["y = 1, y = 2 |- fun x -> y evalto ?", "(y = 1, y = 2)[fun x -> y]"]]);
}

#[test]
fn a_definition_extends_one_that_ships() {
    let text = "extends imp
Syntax
  a ::= … | a / a
Sugar
  repeat c until b ≝ c; while ¬b do c
Precedence
  left a * a | a / a
Rules
  [Skip] ⟨skip, σ⟩ ⇓ σ[\"done\" ↦ 1]
";
    // Only the valuation is missing.
    let error = lockstep_languages::read(text).unwrap_err();
    assert!(error.message.contains("has no clause") && error.further.is_empty(), "{error:?}");
    let extended =
        lockstep_languages::read(&format!("{text}Valuations\n  𝒜⟦a₁ / a₂⟧ σ = 0\n")).unwrap();
    let phrase = program(&extended, "repeat x := (1 + (2 * 3)) / 4 / 5 until true").unwrap();
    assert_eq!(phrase.to_string(), "repeat x := (1 + 2 * 3) / 4 / 5 until true");
    let rules = &extended.system().unwrap().rules;
    assert_eq!(rules.iter().filter(|rule| &*rule.name == "Skip").count(), 1);
}
