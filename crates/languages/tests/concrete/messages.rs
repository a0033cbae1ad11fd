//! What is said of a text that is not a program, and of a faulty definition.

use std::fmt::Write;

use lockstep_base::diagnostic::Diagnostic;

use crate::{definition, judgment, program};

fn report(out: &mut String, text: &str, faults: &[Diagnostic]) {
    writeln!(out, "{}", text.trim_end()).unwrap();
    for fault in faults.iter().flat_map(|fault| [fault].into_iter().chain(&fault.further)) {
        let place = fault.span.map_or("", |span| &text[span.range()]);
        writeln!(
            out,
            "  ▸ at `{place}`: {}\n    {}",
            fault.message,
            fault.help.as_deref().unwrap_or("-")
        )
        .unwrap();
    }
    out.push('\n');
}

#[test]
fn programs_and_judgments() {
    let mut out = String::new();
    for (language, texts) in [
        (
            "imp",
            &[
                "x = 1",
                "if x then skip else skip",
                "x := true",
                "whle x < 3 do skip",
                "x := (1 + 2",
                "x := 1 / 2",
                "x := y < 1",
                "while true do x := 1; if true then skip else skip end",
            ][..],
        ),
        ("lambda", &["\\x.", "\\in. x", "x)"]),
        ("references", &["a := b := c"]),
        ("while", &["if true then if false then skip else skip"]),
    ] {
        let definition = definition(language);
        texts
            .iter()
            .for_each(|text| report(&mut out, text, &[program(&definition, text).unwrap_err()]));
    }
    let stlc = definition("stlc");
    for text in ["1 + 2", "|- 1 : 2", "x : int, |- x : int"] {
        report(&mut out, text, &[judgment(&stlc, text).unwrap_err()]);
    }
    insta::assert_snapshot!(out);
}

#[test]
fn all_the_faults_of_a_definition_at_once() {
    let mut out = String::new();
    for text in [
        "Syntax\n  e ∈ Term ::= n | e + e | e * ee | if e then e | if e then e else e | λx. t\n  n ∈ Int\n  x ∈ Identifier",
        "Syntax\n  e ∈ Term ::= n | e + e\n  n ∈ Int\n  v ∈ Value ⊆ Term ::= n | foo\n  E ∈ Frame ⊆ Term ::= □ | E + E\nPrecedence\n  left e + e | e - e\n  lft e + e",
        "Syntax\n  e ∈ Term ::= x | λx. e | let x = e in e\n  x ∈ Identifier\nSugar\n  id ≝ λx. e\n  loop ≝ loop\nBinding\n  let x = e in e binds x in e\n  λx. e binds e in x",
        "Syntax\n  e ∈ Term ::= n | -e\n  n ∈ Int\nJudgments\n  e → e′\nRules\n  [a] -n → m\n  [b] -e => e\n  [c]\n    e → e′   e ∈ Trem\n    ---\n    -e → -e′\n\n  e → e\nRuns\n  input e\n  [r] e′ →* n\nClaims\n  [agree] r = rr",
        "Syntax\n  a ∈ A ::= b | one\n  b ∈ B ::= a",
        "Syntax\n  e ∈ Term ::= e e",
        "Syntax\n  e Term ::= one\n  e₁ ∈ Other ::= two",
        "Syntax\n  e ∈ Term ::= k\n  k ∈ Key\n  σ ∈ Store = Key ⇀ Trem",
        "Syntax\n  e ∈ Term ::= one\nPrecedance\n  left e",
    ] {
        let text = format!("format 2\n{text}");
        match lockstep_languages::read(&text) {
            Ok(definition) => report(&mut out, &text, definition.warnings()),
            Err(error) => report(&mut out, &text, &[error]),
        }
    }
    insta::assert_snapshot!(out);
}
