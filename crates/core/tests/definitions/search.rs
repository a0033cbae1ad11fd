use lockstep_core::{
    Check, Definition, Detail, Finding, Options, Program, Relation, Run, View, Witness,
};

use crate::outcomes::{ANY_VALUE, ERROR, SQUARING, THROW};

/// The commands of a PostFix program, nested ones too, or the nodes of an EL expression.
fn size(witness: &Witness) -> usize {
    let spaced = witness.program.replace('(', " ( ").replace(')', " ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let count = |word: &str| words.iter().filter(|own| **own == word).count();
    match words[1] {
        "postfix" => words.len() - 3,
        language => {
            words.len() - count("(") - count("arg") - if language == "elmm" { 1 } else { 2 }
        }
    }
}

/// The first row with a ≠ line, or else the ending row if the two outcomes differ.
fn first_wrong_row(text: &str, witness: &Witness) -> Option<usize> {
    let mut options = Options::default();
    options.definition = Some(text.into());
    let program = Program::read(&witness.program, &witness.arguments.join(" "), &options).ok()?;
    let mut run = Run::new(&program);
    let disagree = run.finish().agree == Some(false);
    let differs = |row: &usize| {
        let lines = run.lines(*row, Detail::Outline, &[], View::default());
        lines.iter().any(|line| line.relation == Relation::Different)
    };
    (0..=run.steps() + 1).find(differs).or(disagree.then_some(run.steps() + 1))
}

#[test]
fn each_planted_mistake_is_a_type_error_or_has_a_small_counterexample() {
    let (planted, mut report) = (crate::mistakes::all(), String::new());
    assert!(planted.len() >= 30);
    for (what, text) in planted {
        let caught = match Definition::read(&text) {
            Err(error) => error.to_string(),
            Ok(definition) => {
                let mut check = Check::new(&definition);
                let Finding::Disagree(witness) = check.finish().clone() else {
                    panic!("{what}: {}", check.summary());
                };
                assert!(size(&witness) <= 6, "{what}: {}", witness.program);
                assert_eq!(first_wrong_row(&text, &witness), witness.row, "{what}: {witness:?}");
                check.summary()
            }
        };
        report += &format!("{what}\n  {caught}\n");
    }
    insta::assert_snapshot!(report);
}

#[test]
fn slicing_the_work_changes_nothing_and_another_seed_does() {
    let definition = Definition::named("elmm").unwrap();
    let rules = |seed, work| {
        let mut check = Check::with_effort(&definition, 200, seed);
        while !check.advance(work) {}
        check.rules()
    };
    assert_eq!(rules(0, 1), rules(0, u64::MAX));
    assert_ne!(rules(0, 1), rules(1, 1));
}

#[test]
fn a_rule_that_no_program_reaches_is_not_passed() {
    let rule = "[late] ⟨pop . Q, V . S⟩ ⇒ ⟨Q, 1 . S⟩ where length S = 1000";
    let (finding, check) = crate::checked(&format!("extends postfix\nRules\n  {rule}"), 200);
    assert!(matches!(finding, Finding::Untested(why) if why.contains("[late]")));
    assert_eq!(check.rules()[0].summary(), "neither proved nor tested");
}

#[test]
fn a_number_that_the_definition_mentions_is_tried() {
    let clause = "𝒩ℰ⟦N⟧ = if 𝒩⟦N⟧ > 123456 then 0 else 𝒩⟦N⟧ fi";
    let (finding, _) =
        crate::checked(&format!("extends elmm-restricted\nValuations\n  {clause}"), 2_000);
    assert_eq!(finding.witness().unwrap().program, "(elmm 123457)");
}

#[test]
fn a_number_is_tried_below_zero_and_where_it_is_only_calculated() {
    for (test, number) in [("𝒩⟦N⟧ < -128", "-129"), ("𝒩⟦N⟧ = 4321 × 1000 + 7", "432100")]
    {
        let clause = format!("𝒩ℰ⟦N⟧ = if {test} then 0 else 𝒩⟦N⟧ fi");
        let text = format!("extends elmm-restricted\nValuations\n  {clause}");
        assert!(crate::checked(&text, 3_000).0.witness().unwrap().program.contains(number));
    }
}

#[test]
fn each_line_of_the_rules_must_be_used_whatever_its_name() {
    let twice = "[pop] ⟨pop . Q, V . S⟩ ⇒ ⟨Q, S⟩\n  [pop] ⟨pop . Q, V . S⟩ ⇒ ⟨Q, V . S⟩";
    let finals = "final ⟨[], N . S⟩ ⇒ N\n  final ⟨[], N . S⟩ ⇒ 0";
    for (rules, name) in [(twice, "[pop] on line 4"), (finals, "the `final` on line 4")] {
        let (finding, _) = crate::checked(&format!("extends postfix\nRules\n  {rules}"), 200);
        assert!(matches!(&finding, Finding::Untested(why) if why.contains(name)), "{finding:?}");
    }
}

#[test]
fn the_rule_that_is_blamed_is_the_one_at_fault() {
    let imp = crate::file("examples/definitions/while.den");
    for (text, rule) in [
        (
            "extends elmm\nRules\n  [prog-left] (A NE₁ NE₂) ⇒ (A NE₂ NE₁′) if NE₁ ⇒ NE₁′".into(),
            "prog-left",
        ),
        (imp.replace("⟨(seq C₁′ C₂), S′⟩", "⟨(seq C₁′ C₂), S⟩"), "prog-seq"),
        (imp.replace("S′ = update I N S", "S′ = update result N S"), "assign"),
    ] {
        let (finding, check) = crate::checked(&text, 2_000);
        assert_eq!(finding.witness().unwrap().rule.as_deref(), Some(rule), "{}", check.summary());
        let refuted = check.rules().into_iter().filter(|status| status.refuted);
        assert_eq!(refuted.map(|status| status.name).collect::<Vec<_>>(), [rule]);
    }
}

#[test]
fn what_cannot_be_compared_is_not_agreement() {
    let growing =
        "extends postfix\nRules\n  [pop] ⟨pop . Q, N . S⟩ ⇒ ⟨pop . Q, N′ . S⟩ where N′ = N × N + 2";
    for text in [ANY_VALUE, SQUARING, growing] {
        let (finding, check) = crate::checked(text, 60);
        assert!(!finding.is_ok() && finding.witness().is_some(), "{}", check.summary());
    }
    let (finding, check) = crate::checked(ERROR, 200);
    assert_eq!(finding, Finding::Agree);
    assert!(check.summary().ends_with("This is tested, not proved."));
    let caught = format!("{THROW}  [throw] (throw N) ⇒ N");
    assert_eq!(crate::checked(&caught, 200).0.witness().unwrap().program, "(elmm (throw 0))");
}
