//! Section 4.4: symbolic runs, meanings, the chapter's equalities and inequalities, and the lemmas of soundness.

#![cfg(test)]

use lockstep_core::{
    Comparison, Counterexample, Definition, Detail, Equivalence, Language, Line, Meaning, Options,
    Program, Proof, Relation, Run, View,
};

fn compare(left: &str, right: &str) -> Equivalence {
    Comparison::new(left, right, &Options::default(), None).expect("two phrases").finish().clone()
}

fn counterexample(left: &str, right: &str) -> Counterexample {
    match compare(left, right) {
        Equivalence::Different(counterexample) => *counterexample,
        other => panic!("{left} against {right}: {other:?}"),
    }
}

fn written(lines: &[Line]) -> String {
    let line = |line: &Line| {
        let term = line.term.text(110).replace('\n', "\n  ");
        format!(
            "{:1} {term}   -- {}\n",
            line.relation.symbol(),
            line.by.clone().unwrap_or_default()
        )
    };
    lines.iter().map(line).collect()
}

fn outline(proof: &Proof) -> String {
    (0..proof.cases())
        .map(|case| written(&proof.lines(case, Detail::Outline, &[], View::default())))
        .collect()
}

fn run_lines(text: &str, arguments: &str, options: &Options, view: View) -> (Run, Vec<Line>) {
    let mut run = Run::new(&Program::read(text, arguments, options).expect("a program"));
    run.finish();
    let lines =
        (0..=run.steps() + 1).flat_map(|row| run.lines(row, Detail::Outline, &[], view)).collect();
    (run, lines)
}

#[test]
fn the_symbolic_outlines_are_figs_4_16_and_4_19() {
    let terms = |text| -> Vec<String> {
        run_lines(text, "i1 i2", &Options::default(), View::default())
            .1
            .iter()
            .map(|line| line.term.to_string())
            .collect()
    };
    assert_eq!(
        terms("(postfix 2 3 sub swap pop)"),
        [
            "𝒫⟦(postfix 2 3 sub swap pop)⟧ [i₁, i₂]",
            "resToAns (top (𝒬⟦3 sub swap pop⟧ (Value* ↦ Stack [i\u{302}₁, i\u{302}₂])))",
            "resToAns (top (𝒬⟦sub swap pop⟧ (Value* ↦ Stack [3̂, i\u{302}₁, i\u{302}₂])))",
            "resToAns (top (𝒬⟦swap pop⟧ (Value* ↦ Stack [^(i₁ −Int 3), i\u{302}₂])))",
            "resToAns (top (𝒬⟦pop⟧ (Value* ↦ Stack [i\u{302}₂, ^(i₁ −Int 3)])))",
            "resToAns (top (𝒬⟦⟧ (Value* ↦ Stack [^(i₁ −Int 3)])))",
            "resToAns (top (Value* ↦ Stack [^(i₁ −Int 3)]))",
            "resToAns (Value ↦ Result ^(i₁ −Int 3))",
            "(Int ↦ Answer (i₁ −Int 3))",
        ]
    );
    assert_eq!(
        terms("(postfix 2 3 sub)")[3..],
        [
            "resToAns (top (𝒬⟦⟧ (Value* ↦ Stack [^(i₁ −Int 3), i\u{302}₂])))",
            "resToAns (top (Value* ↦ Stack [^(i₁ −Int 3), i\u{302}₂]))",
            "resToAns (Value ↦ Result ^(i₁ −Int 3))",
            "(Int ↦ Answer (i₁ −Int 3))",
        ]
    );
}

#[test]
fn a_run_that_depends_on_a_name_splits_into_cases() {
    let programs = [
        ("(el 2 (if (< (arg 1) (arg 2)) (/ 6 (arg 1)) (arg 2)))", "x y"),
        ("(el 1 (if (and (< (arg 1) 3) (> (arg 1) 2)) 1 0))", "x"),
        ("(postfix 3 nget)", "n a 5"),
        ("(postfix 1 10 20 sel)", "x"),
    ];
    let mut report = String::new();
    for (text, arguments) in programs {
        report += &format!("{text} on {arguments}\n");
        let mut options = Options::default();
        for (case, assumption) in
            Program::read(text, arguments, &options).expect("a program").cases().iter().enumerate()
        {
            options.case = case;
            let (run, lines) = run_lines(text, arguments, &options, View::default());
            let verdict = run.verdict().expect("a verdict");
            assert!(
                lines[1..].iter().all(|line| line.relation == Relation::Equal),
                "{}",
                written(&lines)
            );
            assert_eq!(verdict.agree, Some(true), "{verdict:?}");
            report += &format!("    {assumption}: {}\n", verdict.outcome.brief());
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn meanings_in_closed_form() {
    let texts = [
        "(postfix 2 3 sub swap pop)",
        "(elm 2 (+ (arg 2) (* (arg 1) 3)))",
        "(elm 2 (/ (arg 1) (- (arg 1) (arg 2))))",
        "(elm 1 (* (/ (arg 1) 2) (- 3 3)))",
        "(el 1 (if (< (arg 1) 0) (- 0 (arg 1)) (arg 1)))",
        "(elmm (* 6 7))",
        "(postfix 1 pop)",
        "3 add",
        "1 add 2 add",
        "swap",
        "sel",
        "exec 1 0 div",
        "(+ NE NE)",
        "(postfix 1 (swap 1 sub dup (swap dup exec) (swap pop) sel exec) dup exec)",
    ];
    let meaning = |text| {
        let meaning = Meaning::read(text, &Options::default()).expect("a phrase");
        let form =
            meaning.closed_form(View::default()).map_or("none".into(), |form| form.text(100));
        let graph: Vec<_> =
            meaning.graph().iter().map(|(from, to)| format!("{from} ↦ {to}")).collect();
        format!("{}\n= {form}\n{}\n", meaning.phrase(View::default()), graph.join("; "))
    };
    insta::assert_snapshot!(texts.map(meaning).concat());
}

#[test]
fn proofs_of_equality() {
    let pairs = [
        ("fig_4_20", "1 add 2 add", "3 add"),
        ("fig_4_21", "(+ NE NE)", "(* 2 NE)"),
        ("across_languages", "(postfix 2 3 sub)", "(el 2 (- (arg 1) 3))"),
        ("by_cases_on_the_stack", "swap add", "add"),
        ("sequences_by_meaning", "(1 pop)", "()"),
    ];
    for (name, left, right) in pairs {
        let Equivalence::Equal(proof, remark) = compare(left, right) else { panic!("{name}") };
        assert!(remark.contains("adequacy"));
        insta::assert_snapshot!(name, outline(&proof), left);
    }
}

#[test]
fn equal_pairs() {
    let pairs = [
        ("(postfix 2 3 sub swap pop)", "(postfix 2 3 sub)"),
        (
            "(el 1 (if (< (arg 1) 0) (- 0 (arg 1)) (arg 1)))",
            "(postfix 1 1 nget 0 lt (0 swap sub) () sel exec)",
        ),
        ("(el 1 (* (/ (arg 1) 2) (- 3 3)))", "(el 1 0)"),
        (
            "(el 2 (* (+ (arg 1) (arg 2)) (- (arg 1) (arg 2))))",
            "(el 2 (- (* (arg 1) (arg 1)) (* (arg 2) (arg 2))))",
        ),
        ("(el 1 (if (and (< (arg 1) 3) (> (arg 1) 2)) 1 0))", "(el 1 0)"),
        ("(el 1 (if (< (* (arg 1) (arg 1)) 0) 1 0))", "(el 1 0)"),
        ("(el 1 (if (= (* (arg 1) (arg 1)) 2) 1 0))", "(el 1 0)"),
        ("(el 1 (if (< (% (arg 1) 5) 5) 1 0))", "(el 1 1)"),
        ("(el 1 (/ (/ (arg 1) 2) 3))", "(el 1 (/ (arg 1) 6))"),
        ("(el 1 (% (* 2 (arg 1)) 2))", "(el 1 0)"),
        (
            "(el 2 (+ (* (/ (arg 1) (arg 2)) (arg 2)) (% (arg 1) (arg 2))))",
            "(el 2 (if (= (arg 2) 0) (/ 1 0) (arg 1)))",
        ),
        (
            "(el 2 (if (= (arg 1) (arg 2)) (* (arg 1) (arg 1)) 0))",
            "(el 2 (if (= (arg 2) (arg 1)) (* (arg 1) (arg 2)) 0))",
        ),
        ("(elmm (* 6 7))", "(postfix 0 42)"),
        ("(postfix 1 pop)", "(postfix 2 pop pop)"),
        ("swap pop 3 sub", "3 sub swap pop"),
        ("3 2 nget swap sub swap pop swap pop", "3 sub swap pop"),
        ("(1 add 2 add)", "(3 add)"),
        ("(1 add 2 add) swap exec pop", "(3 add) swap exec pop"),
        ("(2 mul) exec", "2 mul"),
        ("nget", "0 add nget"),
        ("(+ NE1 NE2)", "(+ NE2 NE1)"),
        ("(if true NE1 NE2)", "NE1"),
        ("(+ NE 0)", "NE"),
        ("(and BE1 BE2)", "(and BE2 BE1)"),
        ("(< NE (arg 1))", "(> (arg 1) NE)"),
        ("(A N 1)", "(A N (- 2 1))"),
    ];
    for (left, right) in pairs {
        let verdict = compare(left, right);
        assert!(matches!(verdict, Equivalence::Equal(..)), "{left} against {right}: {verdict:?}");
    }
}

#[test]
fn different_pairs() {
    let pairs = [
        ("(postfix 2 3 sub)", "(postfix 1 3 sub)"),
        ("(el 1 (if (= (arg 1) 90210) 1 0))", "(el 1 0)"),
        ("(el 1 (if (= (* (arg 1) (arg 1)) 8137844100) 1 0))", "(el 1 0)"),
        (
            "(el 2 (if (and (= (* (arg 1) (arg 2)) 221) (and (> (arg 1) 1) (> (arg 2) 1))) 1 0))",
            "(el 2 0)",
        ),
        ("(el 1 (if (and (= (% (arg 1) 1000) 777) (> (arg 1) 5000)) 1 0))", "(el 1 0)"),
        ("(el 1 (* 0 (/ 1 (arg 1))))", "(el 1 0)"),
        ("(postfix 0 (dup exec) dup exec)", "(postfix 0 pop)"),
        ("3 sub swap pop", "3 sub"),
        ("(3 sub) swap pop exec", "3 sub swap pop"),
        ("swap sub", "sub"),
        ("swap swap", "1 pop"),
        ("90210 eq", "0 mul"),
        ("(90210 eq)", "(0 mul)"),
        ("1 0 div", "exec 1 0 div"),
        ("(- NE NE)", "0"),
        ("(if BE NE NE)", "NE"),
        ("(= NE 90210)", "(< NE NE)"),
        ("(if (= (arg 2) 90210) 1 0)", "(* 0 (arg 2))"),
    ];
    let explained = |(left, right)| {
        let example = counterexample(left, right);
        for witness in &example.runs {
            let program = Program::read(&witness.program, &witness.arguments, &Options::default())
                .expect("a program");
            assert_eq!(Run::new(&program).finish().outcome.brief(), witness.result);
        }
        assert_ne!(example.runs[0].result, example.runs[1].result);
        format!(
            "{left} against {right}\n    {}\n    {}\n",
            example.explanation,
            example.context.unwrap_or_default()
        )
    };
    insta::assert_snapshot!(pairs.map(explained).concat());
}

#[test]
fn agreement_on_samples_is_never_equal() {
    let cubes = "(= (+ (* (arg 1) (* (arg 1) (arg 1))) (* (arg 2) (* (arg 2) (arg 2)))) (* (arg 3) (* (arg 3) (arg 3))))";
    let fermat = format!("(el 3 (if (and (and (> (arg 1) 0) (> (arg 2) 0)) {cubes}) 1 0))");
    let Equivalence::Unknown(reason) = compare(&fermat, "(el 3 0)") else { panic!("decided") };
    assert!(reason.contains("inputs tried") && reason.contains("undecidable"), "{reason}");
}

#[test]
fn what_cannot_be_compared_is_refused() {
    let message = |(left, right)| {
        let error =
            Comparison::new(left, right, &Options::default(), None).err().expect("an error");
        format!("{left} against {right}\n    {:?}: {error}\n", error.origin)
    };
    let pairs = [
        ("1 add", "(postfix 1 1 add)"),
        ("1 add", "1 ad"),
        ("(+ NE 1)", "(+ NE)"),
        ("(postfix 1 sbu)", "(postfix 1)"),
        ("(+ NE 1)", "true"),
    ];
    insta::assert_snapshot!(pairs.map(message).concat());
}

#[test]
fn a_law_of_the_chapter_is_not_used_for_another_definition() {
    let mut options = Options::default();
    options.definition = Some("extends postfix\nValuations\n  A[[add]] = A[[sub]]".into());
    let verdict = |left, right| {
        Comparison::new(left, right, &options, None).expect("two phrases").finish().clone()
    };
    assert!(matches!(verdict("swap add", "add"), Equivalence::Different(_)));
    assert!(matches!(verdict("1 add", "1 sub"), Equivalence::Equal(..)));
}

#[test]
fn every_lemma_of_every_built_in_definition_is_proved() {
    for name in Definition::names() {
        let definition = Definition::named(name).expect("a definition");
        for claim in
            [definition.rule_proofs(), definition.stuck_proofs(), definition.equality_proofs()]
                .concat()
        {
            assert!(
                claim.proof.is_some_and(|proof| proof.cases() > 0),
                "{name}: {}",
                claim.statement
            );
        }
    }
    let postfix = Definition::builtin(Language::PostFix, &Options::default());
    let equalities: Vec<_> = postfix
        .equality_proofs()
        .iter()
        .map(|own| format!("{}: {}\n", own.name, own.statement))
        .collect();
    let execute = postfix
        .rule_proofs()
        .into_iter()
        .find(|rule| rule.name == "execute")
        .and_then(|rule| rule.proof)
        .expect("a proof");
    insta::assert_snapshot!(
        equalities.concat() + &written(&execute.lines(0, Detail::Book, &[], View::default()))
    );
}

#[test]
fn lemma_2_fails_for_an_unsound_rule() {
    let rules = [
        "[swap] ⟨swap . Q, V₁ . V₂ . S⟩ ⇒ ⟨Q, V₁ . V₂ . S⟩",
        "[arithop] ⟨A . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = N₁ A N₂",
        "[sel-true] ⟨sel . Q, V₁ . V₂ . N . S⟩ ⇒ ⟨Q, V₂ . S⟩",
        "[execute] ⟨exec . Q, (Q′) . S⟩ ⇒ ⟨Q @ Q′, S⟩",
        "[nget] ⟨nget . Q, N . S⟩ ⇒ ⟨Q, V . S⟩ where V = nth N S",
    ];
    for rule in rules {
        let definition =
            Definition::read(&format!("extends postfix\nRules\n  {rule}")).expect("a definition");
        assert!(definition.rule_proof(0).is_some_and(|own| own.proof.is_none()), "{rule}");
    }
}

#[test]
fn the_soundness_argument_for_a_run() {
    let mut view = View::default();
    view.soundness = true;
    let runs = [
        ("(postfix 2 (3 sub) exec)", "7 8"),
        ("(postfix 1 swap)", "1"),
        ("(postfix 1 3)", ""),
        ("(el 1 (if (< (arg 1) 2) (+ 1 2) 0))", "1"),
        ("(elmm (/ (+ 1 2) 0))", ""),
    ];
    insta::assert_snapshot!(
        runs.map(|(text, arguments)| written(
            &run_lines(text, arguments, &Options::default(), view).1
        ))
        .concat()
    );
}
