//! Derivations and chains of transitions, as students write them.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

use std::fmt::Write;

use lockstep_core::practice::{Mark, Status, Summary, Task, Verifier, WrittenTree};
use lockstep_core::{Definition, Derive, Export, Language, Options, Program, Run};

fn marks(text: &str, goal: Option<&str>) -> Vec<Mark> {
    let mut task = Task::default();
    task.goal = goal.map(str::to_owned);
    Verifier::with(text, None, &task).unwrap().collect()
}

fn status(text: &str, goal: Option<&str>) -> Status {
    Summary::of(&marks(text, goal)).status
}

fn marked(texts: &[&str]) -> String {
    let mut out = String::new();
    for text in texts {
        let marks = marks(text, None);
        for (number, line) in (1..).zip(text.lines()) {
            writeln!(out, "{}", line.replace('\t', "⇥")).unwrap();
            for mark in marks.iter().filter(|mark| mark.line == number) {
                writeln!(out, "        ▸ {}: {}", mark.status.id(), mark.reason).unwrap();
            }
        }
        writeln!(out, "{}\n", Summary::of(&marks).sentence).unwrap();
    }
    out
}

#[test]
fn a_wrong_line_says_what_its_rule_needed() {
    insta::assert_snapshot!(marked(&[
        "definition: stlc\n|- (\\x: int. x) 2 : int   by T-App\n\t|- 2 : int (T-Bool)\n\t|- \\x: int. x : int -> int\n\t\t|- x : int",
        "definition: stlc\n|- if true then 1 else 2 : int\n  |- true : bool   by T-Bol\n  |- 1 : int\n    |- 1 : int\n|- 1 + : int",
        "definition: stlc\nG = x : int\n|- \\x: int. x + 1 : ?\n  G |- x + 1 : int\n    ?\n    G |- 1 : int   by ?",
        "definition: stlc\n|- \\x: int. x : int -> int   -- the binder is renamed\n  y : int |- y : int",
        "definition: imp\nσ₁ = {x = 1}\n<skip; y := x, σ1> ==> {y = 0}   by seq\n  <skip, σ₁> ==> σ₁\n  <y := x, {}> ==> {y = 0}\n    <x, {}> ==> 0",
        "definition: imp\n<1 + 2, {}> ==> 4\n <2, {}> ==> 2\n <1, {}> ==> 1\n<W, {}> ==> {}   by While-True\n  <false, {}> ==> false\nwhere W = while false do skip",
        "definition: ml\n|- 3 + 5 evalto 8 by E-Plus {\n  |- 3 evalto 3 by E-Int {};\n  |- 5 evalto 5 by E-Int {};\n  3 plus 5 is 8 by B-Plus {}\n}",
        "definition: ml\n|- fun x -> x : ?1 -> ?2\n  x : ?1 |- x : ?2\n|- ?1 : int",
    ]));
}

#[test]
fn a_wrong_step_says_where_the_rules_lead() {
    insta::assert_snapshot!(marked(&[
        "definition: lambda\n(\\x. \\y. x) y z\n-> (\\y. y) z\n-> z   by beta\n-> z",
        "definition: lambda\nlet I = \\x. x\n(\\x y. y) (I I) (I z)\n-> (\\x y. y) I (I z)\n-> I z\n= (\\q. q) z\n->* z",
        "definition: lambda\nsemantics: call-by-value\n(\\x. x) ((\\y. y) \\z. z)\n-> (\\x. x) \\z. z\n->_cbn \\w. w",
        "definition: imp\n<x := 1; y := x, {}>\n-> <skip; y := x, {x = 1}>   [seq]\n-> <y := x,\n    {x = 1}>\n-> <y := 0, {x = 1}>\n-> <skip, ?>",
    ]));
}

#[test]
fn a_chain_may_keep_the_row_numbers_of_steps() {
    let rows = "definition: stlc\n  0   1 + 2 + 3\n  1 → 3 + 3  [add]\n  2 → 6  [add]\n      final: it gives 6\nanswer: 6";
    assert_eq!((status(rows, None), marks(rows, None).len()), (Status::Follows, 3));
    assert_eq!(status(&rows.replace("→ 6", "→ 7"), None), Status::Wrong);
    let rows = "definition: lambda\n  0   let x = y in λy. x\n  1 ≝ (λx. λy. x) y  [sugar]\n  2 → λy'. y  [β-leftmost]  renames y to y' to avoid capture";
    assert_eq!(status(rows, None), Status::Follows);
}

#[test]
fn something_easier_than_the_goal_does_not_pass() {
    let goal = Some("|- 1 + 2 : ?");
    assert_eq!(
        status("definition: stlc\n|- 1 + 2 : int\n |- 1 : int\n |- 2 : int", goal),
        Status::Follows
    );
    assert_eq!(status("definition: stlc\n|- 1 : int", goal), Status::Wrong);
    assert_eq!(status("definition: stlc\n|- ?1 : int", goal), Status::Wrong);
    assert_eq!(status("definition: stlc\n|- ? : int", goal), Status::Unknown);

    let goal = Some("1 + 2 + 3");
    assert_eq!(status("definition: stlc\n1 + 2 + 3\n-> 3 + 3\n-> 6", goal), Status::Follows);
    assert_eq!(status("definition: stlc\n1 + 2 + 3\n-> 3 + 3", goal), Status::Unknown);
    assert_eq!(status("definition: stlc\n1 + 2 + 3\n->* 6", goal), Status::Leap);
    assert_eq!(status("definition: stlc\n3 + 3\n-> 6", goal), Status::Wrong);

    let by_name =
        "definition: lambda\nsemantics: call-by-name\n(\\x y. y) ((\\x. x) \\x. x)\n-> \\y. y";
    assert_eq!(status(by_name, None), Status::Follows);
    assert!(status(by_name, Some("(\\x y. y) ((\\x. x) \\x. x) ->_cbv* ?")) > Status::Follows);
}

#[test]
fn a_tree_is_built_from_its_root_by_picking_rules_and_filling_gaps() {
    let stlc = Definition::named("stlc").unwrap();
    let tree = |text: &str| WrittenTree::read(text, &stlc);
    let goal = "|- (\\x: int. x) 2 : int";
    let mut text = WrittenTree::start(&stlc, goal);
    let fitting = tree(&text).rules(0).into_iter().filter(|rule| rule.fits).map(|rule| rule.name);
    assert_eq!(fitting.collect::<Vec<_>>(), ["T-App"]);
    let hints = [1, 2, 3].map(|stage| tree(&text).hint(0, stage));
    assert!(
        !hints[0].contains("T-App") && hints[1].contains("T-App") && hints[2].contains("int → int")
    );

    text = tree(&text).with_rule(0, "T-App");
    assert_eq!(tree(&text).judgment(1), "∅ ⊢ λx: int. x : ? → int");
    text = tree(&text).with_judgment(1, "|- \\x: int. x : int -> int");
    text = tree(&text).with_rule(1, "T-Abs");
    text = tree(&text).with_rule(2, "T-Var");
    text = tree(&text).with_rule(3, "T-Int");
    assert_eq!(status(&text, Some(goal)), Status::Unknown);
    text = tree(&text).with_judgment(3, "|- 2 : int");
    assert_eq!(status(&text, Some(goal)), Status::Follows, "{text}");
    assert_eq!(tree(&text).tree().unwrap().size(), 4);
    assert_eq!(tree(&text).without_rule(0), WrittenTree::start(&stlc, goal));
}

/// A phrase of a toy grammar: each capital letter is replaced by one of its forms, of which the first three are flat.
fn grown(
    random: &mut fastrand::Rng,
    forms: &[(char, &[&str])],
    form: &str,
    depth: usize,
) -> String {
    let part = |letter: char| match forms.iter().find(|(known, _)| *known == letter) {
        None => letter.to_string(),
        Some((_, all)) => {
            let chosen = all[random.usize(..if depth == 0 { 3 } else { all.len() })];
            format!("({})", grown(random, forms, chosen, depth.saturating_sub(1)))
        }
    };
    form.chars().map(part).collect()
}

const IMP: &[(char, &[&str])] = &[
    ('C', &["skip", "x := A", "y := A", "C; C", "if B then C else C", "while x < 2 do x := x + 1"]),
    ('A', &["1", "x", "y", "A + A", "A * A", "A - A"]),
    ('B', &["true", "false", "A < A", "not B", "B and B", "A = A"]),
];
const STLC: &[(char, &[&str])] = &[
    ('N', &["1", "2", "x", "N + N", "F N", "if true then N else N"]),
    ('F', &["\\x: int. x", "\\y: int. N", "\\x: int. N", "if false then F else F"]),
];
const ML: &[(char, &[&str])] = &[
    (
        'N',
        &[
            "1",
            "-2",
            "x",
            "N * N",
            "F N",
            "let x = N in N",
            "match L with [] -> N | x :: l -> N",
            "if N < N then N else N",
        ],
    ),
    ('F', &["fun x -> x", "fun y -> N", "let rec f = fun x -> N in f"]),
    ('L', &["[]", "1 :: []", "N :: []", "N :: L"]),
];
const LAMBDA: &[(char, &[&str])] = &[('T', &["x", "y", "\\y. x", "\\y. T", "T T", "(\\x. T) T"])];

#[test]
fn what_derive_prints_verifies_and_a_corrupted_line_is_refused_there_or_at_its_parent() {
    let mut random = fastrand::Rng::with_seed(16);
    for (language, forms, judgment) in [
        (Language::Imp, IMP, "<C; C, x = 0> ==> ?"),
        (Language::Imp, IMP, "<C; C, {}> -> ?"),
        (Language::Stlc, STLC, "x : int |- F N : ?"),
        (Language::Ml, ML, "x = 3 |- N :: L evalto ?"),
        (Language::Ml, ML, "x : int |- fun z -> N :: L : ?"),
        (Language::Lambda, LAMBDA, "(\\x. T) T ->_no ?"),
    ] {
        let mut options = Options::default();
        options.language = Some(language);
        for _ in 0..5 {
            let derive = Derive::new(&grown(&mut random, forms, judgment, 2), &options).unwrap();
            let text = Export::default().derivation(&derive);
            let right = marks(&text, None);
            assert_eq!(Summary::of(&right).status, Status::Follows, "{text}");

            // What a line ends in is changed to something that the judgment's form allows.
            let line = random.usize(..right.len());
            let judgment = &text[right[line].span.range()];
            let changes = [
                ("true", "false"),
                ("false", "true"),
                ("int", "bool"),
                ("bool", "int"),
                ("1", "71"),
                ("2", "72"),
                ("x", "w"),
            ];
            // `{w ↦ 0}` is the same store as `{x ↦ 0}`.
            let changes = &changes[..changes.len() - usize::from(language == Language::Imp)];
            let last = changes
                .iter()
                .filter_map(|(old, new)| Some((judgment.rfind(old)?, old, new)))
                .max();
            let Some((at, old, new)) = last.filter(|_| line > 0) else { continue };
            let (at, mut corrupted) = (right[line].span.range().start + at, text.clone());
            corrupted.replace_range(at..at + old.len(), new);
            let parent = (0..line).rfind(|&other| right[other].depth < right[line].depth);
            let refused = marks(&corrupted, None)
                .into_iter()
                .enumerate()
                .filter(|(_, mark)| mark.status != Status::Follows);
            let refused: Vec<usize> = refused.map(|(index, _)| index).collect();
            let is_near = |index: &usize| *index == line || Some(*index) == parent;
            assert!(!refused.is_empty() && refused.iter().all(is_near), "{refused:?}\n{corrupted}");
        }
    }
}

#[test]
fn the_runs_of_each_language_agree_on_random_programs() {
    let mut random = fastrand::Rng::with_seed(14);
    for (language, forms, form) in [
        (Language::Imp, IMP, "x := 0; C; C"),
        (Language::Ml, ML, "let x = 3 in N :: L"),
        (Language::Ml, ML, "let x = 3 in F N < N"),
    ] {
        let mut options = Options::default();
        (options.language, options.max_steps) = (Some(language), 5_000);
        for _ in 0..25 {
            let text = grown(&mut random, forms, form, 2);
            let mut run = Run::new(&Program::read(&text, "", &options).unwrap());
            let verdict = run.finish();
            assert_eq!((verdict.agree, verdict.runs.len()), (Some(true), 3), "{text}");
        }
    }
}
