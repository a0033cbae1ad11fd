//! The claims of format 2.

use lockstep_core::{ClaimStatus, ClaimVerdict, Definition, Finding, Standing, View};

use crate::{checked, finished, mistakes};

fn claims(text: &str, cases: u64) -> Vec<ClaimStatus> {
    checked(text, cases).1.claims().unwrap()
}

/// The language with just these claims.
fn claiming(language: &str, claims: &str) -> String {
    let text = Definition::named(language).unwrap().whole_text();
    format!("{}\nClaims\n{claims}", text.split("\nClaims\n").next().unwrap())
}

#[test]
fn the_shipped_claims_hold_and_their_cases_use_every_rule() {
    for (language, cases) in [("imp", 300), ("stlc", 200)] {
        let (finding, check) = checked(Definition::named(language).unwrap().text(), cases);
        assert_eq!(finding, Finding::Agree, "{}", check.summary());
        assert!(check.summary().ends_with("This is tested, not proved."));
        for claim in check.claims().unwrap() {
            assert_eq!(claim.verdict, ClaimVerdict::Tested);
            assert!(claim.cases >= 100, "{}", claim.summary());
        }
    }
}

/// The benchmark tries them all.
#[test]
fn a_planted_bug_has_a_small_counterexample() {
    let (bugs, mut report) = (mistakes::bugs(), String::new());
    assert!(bugs.len() >= 30);
    for (what, text) in bugs.iter().filter(|(what, _)| what.starts_with("stlc")).step_by(4) {
        let (finding, check) = checked(text, 300);
        assert!(matches!(finding, Finding::Disagree(_)), "{what}: {}", check.summary());
        report += &format!("{what}\n  {}\n", check.summary());
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_counterexample_comes_with_its_derivations() {
    let false_claim = "  [values]\n    ∅ ⊢ e : int    e → e′\n    ---\n    e′ → e′′";
    let case = claims(&claiming("stlc", false_claim), 100).remove(0).case.unwrap();
    assert_eq!(case.values[0], ("e".into(), "0 + 0".into()));
    let trees = case.derivations.iter();
    let trees: Vec<_> =
        trees.map(|tree| (tree.judgment(View::default()).to_string(), tree.standing())).collect();
    assert_eq!(trees[0], ("∅ ⊢ 0 + 0 : int".into(), Standing::Derived));
    assert_eq!(trees[1], ("0 + 0 → 0".into(), Standing::Derived));
    assert_ne!(trees[2].1, Standing::Derived);
}

#[test]
fn runs_that_disagree_are_caught_on_a_program_that_can_be_run() {
    let text = claiming("imp", "  [agree] small-step = big-step = denotational");
    let text = text.replace("𝒜⟦a₁⟧ σ − 𝒜⟦a₂⟧ σ", "𝒜⟦a₂⟧ σ − 𝒜⟦a₁⟧ σ");
    let Finding::Disagree(witness) = checked(&text, 1_000).0 else { panic!("not refuted") };
    let run = finished(&text, &witness.program, &witness.arguments.join(" "));
    assert_eq!(run.verdict().unwrap().agree, Some(false), "{witness:?}");
}

#[test]
fn a_claim_names_the_rules_that_its_cases_did_not_use() {
    let dead = "Rules\n  [T-Never] Γ ⊢ n : bool  where n ≠ n\n";
    let text = claiming("stlc", "  [typed]\n    ∅ ⊢ e : τ\n    ---\n    ∅ ⊢ e : τ\n") + dead;
    let claim = claims(&text, 200).remove(0);
    assert_eq!((claim.verdict, claim.unused_rules), (ClaimVerdict::Tested, vec!["T-Never".into()]));
}

#[test]
fn a_claim_that_nothing_meets_does_not_pass() {
    let text = claiming("stlc", "  [empty]\n    ∅ ⊢ n : bool\n    ---\n    n → n");
    assert!(matches!(checked(&text, 100).0, Finding::Untested(why) if why.contains("[empty]")));
}

#[test]
fn a_claim_about_several_derivations_is_tested_on_all_of_them() {
    let substitution =
        "  [substitution]\n    Γ, x : τ₁ ⊢ e : τ    ∅ ⊢ v : τ₁\n    ---\n    Γ ⊢ e[x := v] : τ";
    assert_eq!(claims(&claiming("stlc", substitution), 150)[0].verdict, ClaimVerdict::Tested);
    let backward = substitution.replace("v : τ₁", "v : τ");
    assert_eq!(claims(&claiming("stlc", &backward), 300)[0].verdict, ClaimVerdict::Refuted);
    let one_way = "  [deterministic]\n    e →_β e₁    e →_β e₂\n    ---\n    where e₁ = e₂";
    assert_eq!(claims(&claiming("lambda", one_way), 500)[0].verdict, ClaimVerdict::Refuted);
}
