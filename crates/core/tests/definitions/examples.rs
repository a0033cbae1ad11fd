//! The files in `examples/`, and those that the manual prints.

use lockstep_core::{
    Check, Definition, Detail, Finding, Handout, Link, Program, Relation, Run, View,
};

use crate::{checked, file, finished, read};

const FACTORIAL: &str =
    "(imp n (seq (:= result 1) (while n (seq (:= result (* result n)) (:= n (- n 1))))))";

/// Each definition, with a program, its arguments and its answer.
const SAMPLES: &[[&str; 4]] = &[
    ["numerals", "(- (@ (@ 2 7) 3))", "", "-273"],
    ["with-bool", "(el 1 (if (or true (< (/ 1 (arg 1)) 0)) 1 2))", "0", "error"],
    ["postfix2", "(postfix2 1 (: (seq (: (int 2) (arithop mul))) (: (skip) (exec))))", "21", "42"],
    ["pairs", "(postfix 2 pair dup left swap right sub)", "3 10", "7"],
    ["loops", "(postfix 1 1 swap (mul) for 2 (1 add) repeat)", "3", "8"],
    ["names", "(postfix 1 x 1 def x swap def sq (x get x get mul) def sq get exec)", "7", "49"],
    ["with-trans", "(postfix 1 (2 mul) (3 add) sel 5 swap exec 1 nget add)", "1", "20"],
    ["while", FACTORIAL, "3", "6"],
];

fn solution(name: &str) -> String {
    file(&format!("examples/definitions/{name}.den"))
}

/// All that a definition says, whatever its order and its comments.
fn sorted(definition: &Definition) -> Vec<String> {
    let entries = definition.sections().into_iter().flat_map(|section| section.entries);
    let mut all: Vec<_> = entries.flat_map(|e| e.formulas).map(|f| f.to_string()).collect();
    all.sort();
    all
}

#[test]
fn each_example_passes_the_check() {
    for [name, ..] in SAMPLES {
        let (finding, check) = checked(&solution(name), 2_000);
        assert_eq!(finding, Finding::Agree, "{name}");
        assert_eq!(check.notes(), [""; 0], "{name}");
    }
}

#[test]
fn each_example_gives_its_answer_with_every_line_checked_at_each_detail() {
    for [name, program, arguments, answer] in SAMPLES {
        let run = finished(&solution(name), program, arguments);
        let verdict = run.verdict().unwrap();
        assert_eq!((verdict.outcome.brief(), verdict.agree), (*answer, Some(true)), "{name}");
        for (row, detail) in (1..=run.steps() + 1).zip(Detail::ALL.iter().cycle()) {
            let lines = run.lines(row, *detail, &[], View::default());
            assert!(lines.iter().all(|line| line.relation == Relation::Equal), "{name}, row {row}");
        }
    }
}

#[test]
fn a_loop_of_imp_unrolls_in_one_line_and_an_endless_one_diverges() {
    let run = finished(&solution("while"), FACTORIAL, "1");
    let row = run.next_use("while", 0).unwrap();
    let lines = run.lines(row, Detail::Book, &[], View::default());
    let reasons: Vec<String> =
        lines.iter().flat_map(|line| &line.by).map(|by| by.to_string()).collect();
    assert!(matches!(&reasons[..], [only] if only.contains("unroll")), "{reasons:?}");

    let endless = finished(&solution("while"), "(imp n (while n (:= result 1)))", "1");
    assert_eq!(endless.verdict().unwrap().outcome.id(), "diverges");
}

#[test]
fn each_starter_is_well_typed_fails_the_check_and_is_the_handout_of_its_solution() {
    for [name, ..] in SAMPLES.iter().filter(|[name, ..]| *name != "while") {
        let starter = file(&format!("examples/starters/{name}.den"));
        assert!(matches!(checked(&starter, 2_000).0, Finding::Disagree(_)), "{name}");
        assert_eq!(
            Handout::read(&starter).unwrap().admits(&read(&solution(name))),
            Ok(()),
            "{name}"
        );
    }
}

#[test]
fn a_wrong_answer_to_an_exercise_is_found_out() {
    for [name, right, wrong] in [
        ["numerals", "(10 ×Int", "(9 ×Int"],
        ["pairs", "(Pair ↦ Value ⟨v₁, v₂⟩))))", "(Pair ↦ Value ⟨v₂, v₁⟩))))"],
        ["pairs", "⟨𝒱⟦V₁⟧, 𝒱⟦V₂⟧⟩", "⟨𝒱⟦V₂⟧, 𝒱⟦V₁⟧⟩"],
        ["loops", "(Int ↦ Value i′)", "(Int ↦ Value i)"],
        ["loops", "if i ≤Int 0", "if i <Int 0"],
        ["names", "⟨I, v⟩ . d⟩", "d @ [⟨I, v⟩]⟩"],
        ["names", "if I = I′", "if true"],
        ["postfix2", "𝒞⟦C₂⟧ ∘ 𝒞⟦C₁⟧", "𝒞⟦C₁⟧ ∘ 𝒞⟦C₂⟧"],
        ["while", "(t ∘ 𝒞⟦C⟧)", "𝒞⟦C⟧"],
        ["while", "then ⟨I, i⟩ . e′*", "then [⟨I, i⟩]"],
    ] {
        let text = solution(name);
        assert!(text.contains(right), "{right}");
        let (finding, check) = checked(&text.replace(right, wrong), Check::PROGRAMS);
        assert!(matches!(finding, Finding::Disagree(_)), "{name}, {wrong}: {}", check.summary());
    }
}

#[test]
fn each_built_in_definition_stands_alone_and_passes_the_check() {
    for name in Definition::names() {
        let builtin = Definition::named(name).unwrap();
        let text = builtin.whole_text();
        assert!(!text.contains("extends"), "{name}");
        assert_eq!(sorted(&read(&text)), sorted(&builtin), "{name}");
        // The lambda calculus makes no claims: its runs are meant to differ.
        let expected = if name == "lambda" { Finding::NoRules } else { Finding::Agree };
        assert_eq!(checked(&text, 1_000).0, expected, "{name}");
    }
}

/// The blocks of a page of the manual that are marked `den`.
fn blocks(page: &str) -> Vec<String> {
    let text = file(page).replace('\r', "");
    let blocks = text.split("```den\n").skip(1);
    blocks.map(|block| block.split("```").next().unwrap().to_owned()).collect()
}

#[test]
fn each_step_of_the_tutorial_runs_and_the_last_has_a_link() {
    let [arithmetic, functions, precedence, types] = &blocks("docs/tutorial.md")[..] else {
        panic!("the tutorial has four blocks");
    };
    let answer = |text: &str, program| {
        assert_eq!(read(text).warnings(), []);
        finished(text, program, "").verdict().unwrap().outcome.brief().to_owned()
    };
    assert_eq!(answer(arithmetic, "if 1 < 2 then 3 + 4 else 0"), "7");

    let (before, after) = arithmetic.split_once("Precedence").unwrap();
    let text = [before, precedence, &after[after.find("Judgments").unwrap()..], functions].concat();
    assert_eq!(answer(&text, "let f: int -> int = \\x: int. x + 1 in f (f 0)"), "2");
    assert_eq!(answer(&text, "1 + true"), "error");

    let mut link = Link::default();
    (link.program, link.options.definition) = ("\\x: int. x < 1".into(), Some(text + types));
    link.options.runs = vec!["typing".into()];
    let link = Link::decode(&link.encode().unwrap()).unwrap();
    let mut run = Run::new(&Program::read(&link.program, "", &link.options).unwrap());
    assert_eq!(run.finish().outcome.brief(), "int → bool");
}

#[test]
fn each_course_example_ends_as_its_notice_says() {
    for (name, outcome) in [
        ("010-swap.imp", "{t ↦ 1, x ↦ 2, y ↦ 1}"),
        ("012-factorial.imp", "{x ↦ 0, y ↦ 6}"),
        ("014-gcd.imp", "{a ↦ 2, b ↦ 2}"),
        ("016-forever.imp", "diverges"),
        ("020-capture.lambda", "y"),
        ("022-successor.lambda", "λf. λx. f (f (f x))"),
        ("024-strategies.lambda", "λy. y"),
        ("026-confluence.lambda", "z z"),
        ("030-twice.stlc", "5"),
        ("032-stuck.stlc", "error"),
        ("034-cautious.stlc", "1"),
        ("040-scope.ml", "8"),
        ("042-sum.ml", "7"),
        ("044-inference.ml", "(int → bool) → int list"),
    ] {
        let text = file(&format!("examples/{name}"));
        let field = |key| text.lines().find_map(|line| Some(line.split_once(key)?.1)).unwrap_or("");
        let mut options = Link::decode(field(" link: ")).unwrap().options;
        options.runs.truncate(1);
        let mut run = Run::new(&Program::read(&text, field(" args: "), &options).unwrap());
        assert_eq!(run.finish().outcome.brief(), outcome, "{name}");
    }
}

#[test]
fn the_definitions_in_the_reference_pass_the_check() {
    let all = blocks("docs/definitions.md");
    assert!(!all.is_empty());
    for text in all.into_iter().chain([file("examples/starters/new.den")]) {
        assert!(checked(&text, 500).0.is_ok(), "{text}");
    }
}
