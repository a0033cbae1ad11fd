use lockstep_core::{
    Check, Definition, Detail, Finding, Options, Program, Relation, Run, View, Witness,
};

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
