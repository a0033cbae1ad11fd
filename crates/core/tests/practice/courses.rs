//! Exercises, misconceptions and marking in format 2.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

use lockstep_core::practice::{
    Ask, Assignment, Difficulty, Exercise, Grade, Judgement, Marked, Marking, Series, Topic,
};
use lockstep_core::{Definition, Language, Link, Options, Program};

use crate::exercise;

fn program(language: &str, run: &str, text: &str, arguments: &str) -> Program {
    let mut options = Options::default();
    options.language = Language::from_id(language);
    options.definition = options.language.is_none().then(|| language.into());
    options.runs = vec![run.into()];
    Program::read(text, arguments, &options).unwrap()
}

fn solve(exercise: &mut Exercise) {
    while let Some(solution) = exercise.solution() {
        let feedback = exercise.reply(&solution);
        assert_eq!(
            feedback.judgement,
            Judgement::Right,
            "{:?}: {solution}: {}",
            exercise.program(),
            feedback.message
        );
    }
}

/// Links hold seeds, so this snapshot may gain lines but never change one.
#[test]
fn a_seed_gives_the_same_programs_and_each_can_be_solved() {
    let mut all = String::new();
    for &topic in
        Topic::ALL.iter().filter(|topic| !crate::exercises::chapter_topics().contains(topic))
    {
        for &difficulty in Difficulty::ALL {
            let mut series = Series::default();
            (series.topic, series.difficulty, series.seed) = (topic, difficulty, "week 3".into());
            let program = series.program(1, &Options::default()).unwrap();
            solve(&mut exercise(&program, Ask::Steps));
            if topic != Topic::TypeErrors && difficulty == Difficulty::Easy {
                solve(&mut exercise(&program, Ask::Proof));
            }
            all += &format!("{} {}: {program:?}\n", topic.id(), difficulty.id());
        }
    }
    insta::assert_snapshot!(all);
}

#[test]
fn a_lecturers_own_language_gets_exercises_on_a_rule() {
    let (mut series, mut options) = (Series::default(), Options::default());
    (series.topic, series.rule) = (Topic::Own, "par-2".into());
    options.definition = Some(include_str!("../definitions/engine/parallel.den").into());
    let program = series.program(1, &options).unwrap();
    assert!(program.text().contains("par"), "{program:?}");
    solve(&mut exercise(&program, Ask::Steps));
}

#[test]
fn the_redex_is_picked_first_and_any_that_the_run_may_take_is_right() {
    let term = r"(\x. x x) ((\y. y) z)";
    let mut any = exercise(&program("lambda", "any-order", term, ""), Ask::Steps);
    let parts: Vec<String> =
        any.question().unwrap().parts.iter().map(|part| part.alone.to_string()).collect();
    assert_eq!(parts[1..], ["x x", "(λy. y) z"]);
    let replies = ["2", "3", r"(\w. w w) z", "final", "1", "z z", "final"];
    let said = replies.map(|reply| any.reply(reply).judgement.id());
    assert_eq!(said, ["wrong", "right", "right", "wrong", "right", "right", "right"]);
    let mut normal = exercise(&program("lambda", "normal-order", term, ""), Ask::Steps);
    assert!(normal.reply("3").message.contains("reduces the argument first"));
}

#[test]
fn each_well_known_misconception_is_named() {
    const SCOPE: &str = "let y = 1 in let f = fun x -> y in let y = 2 in f 0";
    for (language, run, text, right_replies, reply, named) in [
        ("lambda", "normal-order", r"(\x y -> x) y", 1, r"\y. y", "captured"),
        ("lambda", "normal-order", r"(\x. \z. x) a b", 0, r"\z. a b", "grouped to the right"),
        ("lambda", "call-by-value", r"\x. (\y. y) x", 0, r"\x. x", "under a λ"),
        (
            "lambda",
            "call-by-value",
            r"(\x. x x) ((\y. y) (\z. z))",
            0,
            r"((\y. y) (\z. z)) ((\y. y) (\z. z))",
            "wrong strategy",
        ),
        ("imp", "small-step", "x := 1; skip", 0, "[assign] <skip; skip, {}>", "stale"),
        ("imp", "big-step", "while false do x := 1", 1, "[While-False] {x = 1}", "once too often"),
        ("imp", "denotational", "while x < 2 do x := x + 1", 0, "{x = 3}", "once too often"),
        ("imp", "denotational", "x := 1; y := x", 0, "{y = 0}", "stale"),
        ("stlc", "typing", r"\x: int. true", 1, "[T-Abs] bool", "type of the body"),
        ("ml", "big-step", SCOPE, 6, "[E-App] 2", "dynamic scope"),
    ] {
        let mut exercise = exercise(&program(language, run, text, ""), Ask::Steps);
        for _ in 0..right_replies {
            exercise.reply(&exercise.solution().unwrap());
        }
        let feedback = exercise.reply(reply);
        assert!(
            feedback.judgement == Judgement::Wrong && feedback.message.contains(named),
            "{text}: {feedback:?}"
        );
    }
}

#[test]
fn a_definition_names_misconceptions_of_its_own() {
    let with = |variant: &str| {
        format!("extends imp\nMisconceptions\n  [sum] \"Plus is not times.\"\n    {variant}")
    };
    let lecturers = with("[add] ⟨n₁ + n₂, σ⟩ → n  where n = n₁ × n₂");
    let mut adding = exercise(&program(&lecturers, "small-step", "x := 2 + 3", ""), Ask::Steps);
    assert!(adding.reply("[add] <x := 6, {}>").message.ends_with("Plus is not times."));
    for (variant, cause) in
        [("without [ad]", "no rule `ad`"), ("𝒜⟦n⟧ σ = σ", "Int"), ("", "changes nothing")]
    {
        let error = Definition::read(&with(variant)).unwrap_err();
        assert!(error.to_string().contains(cause) && error.span.is_some(), "{variant}: {error}");
    }
}

#[test]
fn an_attempt_counts_only_for_the_exercises_that_were_set() {
    let attempted = |seed: &str| {
        let mut link = Link::decode(&format!(
            "#view=practice&topic=stlc-typing&difficulty=medium&count=2&seed={seed}"
        ))
        .unwrap();
        let mut first = Assignment::of(&link).unwrap().open(&link).unwrap();
        solve(&mut first);
        Assignment::save(&first, &mut link);
        link
    };
    let marking = Marking::of(&attempted("set")).unwrap();
    let score = |link: Link| marking.mark("ada", &link.url("").unwrap(), &mut || true).score;
    let mut easier = Link::decode("#view=practice&lang=stlc&runs=typing&program=1").unwrap();
    let mut trivial = Assignment::default().open(&easier).unwrap();
    solve(&mut trivial);
    Assignment::save(&trivial, &mut easier);
    assert_eq!([score(attempted("set")), score(easier)], [0.5, 0.0]);
    assert_eq!(
        marking.mark("ada", &attempted("set").url("").unwrap(), &mut || false).grade,
        Grade::Limit
    );
}

#[test]
fn no_cell_of_the_table_is_a_formula() {
    let row = Marked::refused("=HYPERLINK(\"x\")", Grade::Unreadable, " @SUM(1);+2\n-3");
    let line = Marked::csv(&[row], 1.0).lines().nth(1).unwrap().to_owned();
    assert_eq!(line, r#""'=HYPERLINK(""x"")",unreadable,0,0,0,0,"","","' @SUM(1);'+2 -3""#);
}
