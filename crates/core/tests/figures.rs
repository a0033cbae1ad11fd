//! The chapter's figures, line for line or at their grain.

#![cfg(test)]

use lockstep_core::{Definition, Detail, Language, Options, Outcome, Program, Relation, Run, View};

fn run(text: &str, arguments: &str, options: &Options) -> Run {
    let mut run = Run::new(&Program::read(text, arguments, options).expect("a program"));
    run.finish();
    run
}

/// Each row's configuration, and under it the row's lines with their reasons.
fn rows(run: &Run, detail: Detail) -> String {
    let mut text = String::new();
    for row in 0..=run.steps() + 1 {
        text += &match run.configuration(row, View::default()) {
            Some(own) => format!("{} [{}]\n", own.formula, own.rule.unwrap_or_default()),
            None => format!("{}\n", run.ending().unwrap_or_default()),
        };
        for line in run.lines(row, detail, &[], View::default()) {
            let term = line.term.text(100).replace('\n', "\n      ");
            text += &format!(
                "    {:1} {term}   -- {}\n",
                line.relation.symbol(),
                line.by.unwrap_or_default()
            );
            for name in line.names.iter().filter(|name| name.is_new) {
                text += &format!("        {}\n", name.definition());
            }
        }
    }
    text
}

fn terms(run: &Run, detail: Detail) -> Vec<String> {
    let lines = (0..=run.steps() + 1).flat_map(|row| run.lines(row, detail, &[], View::default()));
    lines.map(|line| line.term.to_string()).collect()
}

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

const FIG_4_14: &str = "(postfix 2 3 sub swap pop)";
const ELMM: &str = "(elmm (* (+ 1 2) (- 9 5)))";

#[test]
fn the_outline_is_fig_4_15_in_both_styles() {
    for with_stack in [false, true] {
        assert_eq!(
            terms(&run(FIG_4_14, "7 8", &with(|o| o.with_stack = with_stack)), Detail::Outline),
            [
                "𝒫⟦(postfix 2 3 sub swap pop)⟧ [7, 8]",
                "resToAns (top (𝒬⟦3 sub swap pop⟧ (Value* ↦ Stack [7̂, 8̂])))",
                "resToAns (top (𝒬⟦sub swap pop⟧ (Value* ↦ Stack [3̂, 7̂, 8̂])))",
                "resToAns (top (𝒬⟦swap pop⟧ (Value* ↦ Stack [4̂, 8̂])))",
                "resToAns (top (𝒬⟦pop⟧ (Value* ↦ Stack [8̂, 4̂])))",
                "resToAns (top (𝒬⟦⟧ (Value* ↦ Stack [4̂])))",
                "resToAns (top (Value* ↦ Stack [4̂]))",
                "resToAns (Value ↦ Result 4̂)",
                "(Int ↦ Answer 4)",
            ]
        );
    }
}

#[test]
fn book_detail() {
    let plain = Options::default();
    let figures = [
        ("fig_4_3", ELMM, "", with(|o| o.restricted = true)),
        ("fig_4_5", ELMM, "", plain.clone()),
        ("fig_4_6", ELMM, "", with(|o| o.with_int = true)),
        ("fig_4_8", "(elm 2 (+ (arg 2) (* (arg 1) 3)))", "4 5", plain.clone()),
        ("fig_4_14", FIG_4_14, "7 8", plain.clone()),
        ("fig_4_18", FIG_4_14, "7 8", with(|o| o.with_stack = true)),
        ("division_by_zero", "(elmm (* (+ 1 2) (/ 9 0)))", "", with(|o| o.with_int = true)),
        ("if", "(el 1 (if (< (arg 1) 0) 1 2))", "5", plain.clone()),
        ("exec_then_stuck", "(postfix 0 (3) exec swap 1)", "", plain.clone()),
        ("wrong_number_of_arguments", "(postfix 1 3)", "", plain),
    ];
    for (name, text, arguments, options) in figures {
        insta::assert_snapshot!(name, rows(&run(text, arguments, &options), Detail::Book), text);
    }
}

#[test]
fn full_detail() {
    insta::assert_snapshot!(rows(&run("(postfix 0 3)", "", &Options::default()), Detail::Full));
}

#[test]
fn unfolding_every_line_by_hand_gives_full_detail() {
    let run = run(FIG_4_14, "7 8", &Options::default());
    let mut unfolded = Vec::new();
    loop {
        let lines = run.lines(3, Detail::Outline, &unfolded, View::default());
        let Some(line) = lines.iter().find(|line| line.finer > 0) else {
            assert_eq!(lines, run.lines(3, Detail::Full, &[], View::default()));
            break;
        };
        unfolded.push(line.id.clone());
        assert_eq!(
            run.lines(3, Detail::Outline, &unfolded, View::default()).len(),
            lines.len() - 1 + line.finer
        );
    }
}

#[test]
fn changing_a_clause_changes_the_proof_and_the_answer() {
    let original = Definition::builtin(Language::PostFix, &Options::default());
    let changed = original.text().replace("(i₁ −Int i₂)", "(i₂ −Int i₁)");
    let run = run(FIG_4_14, "7 8", &with(|o| o.definition = Some(changed)));
    let verdict = run.verdict().expect("a verdict");
    assert_eq!(verdict.denotational, Some(Outcome::Answer("-4".into())));
    assert_eq!(verdict.operational, Some(Outcome::Answer("4".into())));
    assert_eq!(verdict.agree, Some(false));
    let lines = run.lines(2, Detail::Book, &[], View::default());
    assert!(lines.iter().any(|line| line.term.to_string().contains("3 −Int 7")));
    assert_eq!(lines.last().map(|line| line.relation), Some(Relation::Different));
}

#[test]
fn a_false_lemma_is_never_cited() {
    let file = "extends postfix\nLemmas\n  [error] Q[[Q]] s = errorStack by induction on Q";
    let run = run("(postfix 0 1 pop pop 2)", "", &with(|o| o.definition = Some(file.into())));
    let proof = rows(&run, Detail::Book);
    assert!(!proof.contains("[error]") && proof.contains("= errorAnswer"), "{proof}");
}

#[test]
fn the_landmarks_of_the_sos() {
    let run = run("(postfix 2 (2 (3 mul add) exec) 1 swap exec sub)", "4 5", &Options::default());
    assert_eq!(run.steps(), 11);
    assert_eq!(
        run.configuration(11, View::default()).expect("a row").formula.to_string(),
        "⟨[], [-3, 5]⟩"
    );
    assert_eq!(run.next_use("execute", 0), Some(4));
    assert_eq!(run.step_over(3), 10);
}

#[test]
fn a_stuck_configuration_says_why() {
    let programs = [
        "(postfix 0 3 sub)",
        "(postfix 0 pop)",
        "(postfix 0 1 swap)",
        "(postfix 0 1 (2) add)",
        "(postfix 0 1 0 rem)",
        "(postfix 0 3 exec)",
        "(postfix 0 (1) 2 3 sel)",
        "(postfix 0 1 2 nget)",
        "(postfix 0 (1) 1 nget)",
        "(postfix 0 (1) nget)",
        "(postfix 0)",
        "(postfix 0 (1))",
        "(postfix 2 add)",
        "(elmm (% 1 0))",
        "(elm 0 (arg 1))",
        "(el 1 5)",
    ];
    let ending = |text: &str| run(text, "", &Options::default()).ending().unwrap_or_default();
    insta::assert_snapshot!(
        programs.map(|text| format!("{text}\n    {}\n", ending(text))).concat()
    );
}

#[test]
fn the_first_repetition_ends_a_run_whatever_the_budget() {
    let text = "(postfix 0 1 pop 2 pop (0 pop 0 pop 0 pop dup exec) dup exec)";
    for max_steps in [12, 13, 14, 20, 1000] {
        let run = run(text, "", &with(|o| o.max_steps = max_steps));
        let diverges =
            matches!(run.verdict().map(|verdict| &verdict.outcome), Some(Outcome::Diverges(_)));
        assert_eq!(
            (diverges, run.steps()),
            (max_steps >= 13, max_steps.min(13) as usize),
            "{max_steps}"
        );
    }
}

#[test]
fn a_program_that_needs_exactly_the_budget_finishes_and_one_that_needs_more_goes_on() {
    assert_eq!(run(FIG_4_14, "7 8", &with(|o| o.max_steps = 4)).finish().agree, Some(true));
    let mut short = run(FIG_4_14, "7 8", &with(|o| o.max_steps = 3));
    assert!(matches!(short.finish().outcome, Outcome::Limit(_)));
    short.go_on(1);
    assert_eq!(short.finish().outcome, Outcome::Answer("4".into()));
}

#[test]
fn a_long_cycle_that_starts_late_is_cut_at_its_first_repetition() {
    let text = format!(
        "(postfix 0 {} ({} 1 dup pop pop dup exec) dup exec)",
        "1 pop ".repeat(400),
        "0 pop ".repeat(500)
    );
    for max_steps in [1_806, 1_807, 2_500, 1_000_000] {
        let run = run(&text, "", &with(|o| o.max_steps = max_steps));
        let diverges =
            matches!(run.verdict().map(|verdict| &verdict.outcome), Some(Outcome::Diverges(_)));
        assert_eq!(
            (diverges, run.steps()),
            (max_steps > 1_806, max_steps.min(1_807) as usize),
            "{max_steps}"
        );
    }
}
