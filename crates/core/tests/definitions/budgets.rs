//! Definitions that loop or explode end at a budget, in a run, in its rows and in the check.

use lockstep_core::{Definition, Detail, Finding, Relation, View};

use crate::{checked, finished};

/// What to add to PostFix so that `nop` goes wrong, and how its run then ends operationally and denotationally.
const RUNAWAYS: &[[&str; 4]] = &[
    [
        "Functions\n  f : Int → StackTransform = λi . f (i + 1)\nValuations\n  𝒞⟦nop⟧ = f 0",
        NOP,
        "1",
        "limit",
    ],
    ["Valuations\n  𝒞⟦nop⟧ = fix (λt . t)", NOP, "1", "diverges"],
    ["Valuations\n  𝒞⟦nop⟧ = fix (λt . pop ∘ t ∘ t)", NOP, "1", "limit"],
    [
        "Functions\n  f : Int → StackTransform = λi . if i = 0 then pop else f (i × i) fi\nValuations\n  𝒞⟦nop⟧ = f 2",
        NOP,
        "1",
        "limit",
    ],
    [
        "Functions\n  f : Value* → StackTransform = λv* . if length v* = 0 then pop else f (v* @ v*) fi\nValuations\n  𝒞⟦nop⟧ = f [(Int ↦ Value 1)]",
        NOP,
        "1",
        "limit",
    ],
    [IDENTITY, "⟨nop . Q, S⟩ ⇒ ⟨nop . Q, S⟩", "diverges", "1"],
    [IDENTITY, "⟨nop . Q, S⟩ ⇒ ⟨nop . nop . Q, S⟩", "limit", "1"],
    [IDENTITY, "⟨nop . Q, S⟩ ⇒ ⟨nop . Q, S @ S⟩", "limit", "1"],
    [IDENTITY, "⟨nop . Q, V . S⟩ ⇒ ⟨nop . Q, (V V) . S⟩", "limit", "1"],
    [IDENTITY, "⟨nop . Q, V . S⟩ ⇒ ⟨nop . Q, (V) . S⟩", "limit", "1"],
    [IDENTITY, "⟨nop . Q, N . S⟩ ⇒ ⟨nop . Q, N′ . S⟩ where N′ = N × N + 1", "limit", "1"],
    [IDENTITY, "⟨nop . Q, S⟩ ⇒ CF if ⟨nop . Q, S⟩ ⇒ CF", "limit", "1"],
    [IDENTITY, "⟨nop . Q, V . S⟩ ⇒ CF if ⟨nop . Q, (V V) . S⟩ ⇒ CF", "limit", "1"],
];
const NOP: &str = "⟨nop . Q, S⟩ ⇒ ⟨Q, S⟩";
const IDENTITY: &str = "Valuations\n  𝒞⟦nop⟧ = λs . s";

fn runaway(meaning: &str, rule: &str) -> String {
    format!("extends postfix\nSyntax\n  C ::= … | nop\n{meaning}\nRules\n  [nop] {rule}")
}

#[test]
fn a_run_ends_and_its_rows_can_be_read() {
    for [meaning, rule, operational, denotational] in RUNAWAYS {
        let run = finished(&runaway(meaning, rule), "(postfix 0 1 nop)", "");
        let verdict = run.verdict().unwrap();
        let outcomes =
            [&verdict.operational, &verdict.denotational].map(|own| own.as_ref().unwrap().brief());
        assert_eq!(outcomes, [*operational, *denotational], "{meaning} {rule}");
        for row in [run.steps().min(2), run.steps(), run.steps() + 1] {
            let lines = run.lines(row, Detail::Book, &[], View::default());
            assert!(lines.iter().all(|line| line.term.to_string().len() < 100_000));
            assert!(!run.explain(row, View::default()).sentence.is_empty());
        }
    }
}

#[test]
fn none_of_them_passes_the_check() {
    for [meaning, rule, ..] in RUNAWAYS {
        let (finding, check) = checked(&runaway(meaning, rule), 150);
        assert!(!finding.is_ok(), "{meaning} {rule}: {}", check.summary());
    }
}

#[test]
fn an_input_function_that_loops_is_a_limit_and_not_an_error() {
    let text =
        "extends elmm\nRules\n  input (elmm NE) ⇒ NE′ if NE ⇒ NE′\n  [again] NE ⇒ NE′ if NE ⇒ NE′";
    assert_eq!(finished(text, "(elmm 1)", "").verdict().unwrap().outcome.id(), "limit");
}

#[test]
fn a_meaning_that_loops_without_rules_ends_too() {
    let text = "extends elmm-restricted\nFunctions\n  f : Int → Int = λi . 1 + f i\nValuations\n  𝒩ℰ⟦N⟧ = f 0\nRules\n  none";
    let run = finished(text, "(elmm 1)", "");
    assert_eq!(run.verdict().unwrap().outcome.id(), "limit");
    let last = run.lines(run.steps() + 1, Detail::Book, &[], View::default());
    assert!(last.iter().all(|line| line.relation != Relation::Different));
}

#[test]
fn a_grammar_without_small_programs_is_not_said_to_agree() {
    let rest = "Valuations\n  𝒫 : Program → Int\n  𝒫⟦P⟧ = 0\nRules\n  input P ⇒ P\n  final P ⇒ 0";
    let letters: Vec<char> = ('A'..='O').collect();
    let doubling =
        letters.windows(2).map(|pair| format!("  {0} ∈ D{0} ::= ({1} {1})\n", pair[0], pair[1]));
    let doubling =
        format!("  P ∈ Program ::= A\n{}  O ∈ Leaf ::= leaf", doubling.collect::<String>());
    for grammar in ["  P ∈ Program ::= (more P)", "  P ∈ Program ::= P", &doubling] {
        let (finding, _) = checked(&format!("Syntax\n{grammar}\n{rest}"), 100);
        assert!(matches!(finding, Finding::Untested(_)), "{grammar}");
    }
    let (finding, check) = checked(&format!("Syntax\n  P ∈ Program ::= yes | no\n{rest}"), 100);
    assert_eq!((finding, check.programs()), (Finding::Agree, 2));
}

#[test]
fn a_text_that_is_too_much_to_read_is_refused() {
    let clause = |body: String| format!("extends postfix\nValuations\n  𝒞⟦pop⟧ = {body}");
    let rule = |rest: String| format!("extends postfix\nRules\n  [pop] ⟨pop . Q, N . S⟩ ⇒ {rest}");
    let pairs = (0..40).fold("x".to_owned(), |inner, _| format!("(λx . ⟨x, x⟩) ({inner})"));
    for text in [
        clause(format!("{}pop{}", "(".repeat(100_000), ")".repeat(100_000))),
        clause("pop ∘ ".repeat(100_000) + "pop"),
        clause(format!("λx . (λy . x) ({pairs})")),
        rule(format!("⟨{}, S⟩", "(".repeat(100_000))),
        rule(format!("⟨Q, S⟩ where {}", "not (".repeat(100_000))),
        rule(format!("⟨Q, S⟩ where N = {}", "(".repeat(100_000))),
        rule(format!("⟨Q, S⟩ where N = N{}", " + N".repeat(100_000))),
        rule(format!("⟨Q, S⟩ where N = N{}", " and N = N".repeat(50_000))),
        format!("extends postfix\nDomains\n{}", "  A = Int\n".repeat(5_000)),
        format!("extends postfix\n{}", "# long\n".repeat(200_000)),
    ] {
        assert!(Definition::read(&text).is_err(), "{}", text.chars().take(120).collect::<String>());
    }
}
