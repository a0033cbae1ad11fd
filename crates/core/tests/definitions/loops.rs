//! Laws, iterates and Hoare triples of IMP, and βη-equality.

use lockstep_core::practice::Verifier;
use lockstep_core::{
    Comparison, Equivalence, Hoare, HoareVerdict, Iterates, Language, Options, Outcome, Program,
    Run, View,
};

fn options(language: Language) -> Options {
    let mut options = Options::default();
    (options.language, options.max_steps) = (Some(language), 600);
    options
}

fn verdict(left: &str, right: &str, options: &Options) -> Equivalence {
    Comparison::new(left, right, options, None).unwrap().finish().clone()
}

/// The store that the big-step rules give, which share nothing with the proofs.
fn last_store(program: &str, store: &str) -> Option<String> {
    let mut options = options(Language::Imp);
    options.runs = vec!["big-step".into()];
    let mut run = Run::new(&Program::read(program, store, &options).unwrap());
    run.finish();
    let Outcome::Answer(last) = &run.verdict().unwrap().outcome else { return None };
    Some(last.clone())
}

fn triple(text: &str) -> Hoare {
    Hoare::new(text, &options(Language::Imp), View::default()).unwrap()
}

#[test]
fn laws_of_loops_are_proved() {
    for (left, right) in [
        ("(if b then c1 else c2); c3", "if b then (c1; c3) else (c2; c3)"),
        ("while b do c", "if b then (c; while b do c) else skip"),
        ("while b do while b do c", "while b do c"),
        ("while b do (c; if b then c else skip)", "while b do c"),
        ("while b do skip", "if b then while true do skip else skip"),
        ("while 0 < x do (x := x - 1; y := y + 1)", "if 0 < x then (y := y + x; x := 0) else skip"),
        ("while x != 0 do x := x - 1", "if 0 <= x then x := 0 else while true do skip"),
        ("while 0 < x do x := x * x - 5; z := 0", "z := 0; while 0 < x do x := x * x - 5"),
    ] {
        assert_eq!(verdict(left, right, &options(Language::Imp)).id(), "equal", "{left}");
    }
}

#[test]
fn a_printed_proof_by_cases_verifies() {
    let unrolled = "if b then (c; while b do c) else skip";
    let printed =
        verdict("while b do c", unrolled, &options(Language::Imp)).document(&Default::default());
    let marks: Vec<_> = Verifier::new(&printed, None).unwrap().collect();
    assert!(marks.len() > 9 && marks.iter().all(|mark| mark.status.id() == "follows"));
}

#[test]
fn a_false_law_gets_its_smallest_instance() {
    for (left, right, programs, store, result) in [
        ("c1; c2", "c2; c1", "x := 1; x := 0", "{x ↦ 0}", "{x ↦ 0}"),
        ("while b do c", "if b then c else skip", "while true do skip", "{}", "diverges"),
        (
            "while x != 0 do x := x - 1",
            "x := 0",
            "while ¬x = 0 do x := x - 1",
            "{x ↦ -1}",
            "diverges",
        ),
    ] {
        let Equivalence::Different(example) = verdict(left, right, &options(Language::Imp)) else {
            panic!("{left}")
        };
        let run = &example.runs[0];
        assert_eq!([&run.program, &run.arguments, &run.result], [programs, store, result]);
    }
}

#[test]
fn a_hint_is_proved_before_it_is_used() {
    let mut options = options(Language::Imp);
    options.hints = vec!["x := 1 ≡ x := 2".into()];
    assert_eq!(
        verdict("if 7 * y = 2457 then x := 1 else x := 2", "x := 2", &options).id(),
        "different"
    );
    let (left, right) = ("x := 2; y := 3; while 1 < x do x := x + y", "while true do skip");
    options.hints = vec!["1 < x and 0 < y".into()];
    assert_eq!(verdict(left, right, &options).id(), "equal");
}

#[test]
fn lambda_terms_are_compared_by_their_normal_forms() {
    for (left, right, expected) in [
        (r"(\n f x. f (n f x)) (\f x. f x)", r"\g y. g (g y)", "equal"),
        (r"\x y. x y", r"\x. x", "equal"),
        (r"(\x y. x) y", r"\y. y", "different"),
        (r"\x. f x x", r"f x", "different"),
    ] {
        assert_eq!(verdict(left, right, &options(Language::Lambda)).id(), expected, "{left}");
    }
}

#[test]
fn the_iterates_grow_by_one_turn_each() {
    let program =
        Program::read("y := 1; while 0 < x do x := x - 1", "x = 40", &options(Language::Imp))
            .unwrap();
    let chain = Iterates::new(&program, 2, View::default()).unwrap().loops.remove(0);
    let lines: Vec<_> = chain.iterates[2].lines().iter().map(ToString::to_string).collect();
    assert_eq!(
        lines,
        [
            "F² ⊥ σ = σ   if 0 ≥ σ(x)",
            "F² ⊥ σ = σ[x ↦ σ(x) − 1]   if σ(x) = 1",
            "F² ⊥ σ = ⊥   otherwise"
        ]
    );
    assert_eq!(
        chain.table.iter().map(|entry| entry.first).collect::<Vec<_>>(),
        [Some(1), Some(1), Some(1), Some(2), None]
    );
    assert_eq!(chain.run.unwrap().first, Some(41));
}

#[test]
fn a_triple_is_proved_refuted_or_has_its_gap_shown() {
    let product = triple(
        "{x = n ∧ 0 ≤ n} z := 0; while 0 < x {invariant z + x * y = n * y ∧ 0 ≤ x} do (z := z + y; x := x - 1) {z = n * y}",
    );
    assert_eq!(product.verdict, HoareVerdict::Proved);
    insta::assert_snapshot!(product.document(&Default::default()));
    let wrong = triple("{true} while 0 < x {invariant true} do x := x - 1 {x = 0}");
    assert_eq!((wrong.verdict, wrong.store.as_deref()), (HoareVerdict::Refuted, Some("{x ↦ -1}")));
    let weak = triple("{0 ≤ x} while 0 < x {invariant true} do x := x - 1 {x = 0}");
    assert_eq!(weak.condition.unwrap().to_string(), "(0 ≥ x) ⇒ (x = 0)");
}

/// Small programs are paired at random, and whatever is proved of them is tried on the big-step rules.
#[test]
fn nothing_that_is_proved_is_refuted_by_a_run() {
    const TESTS: [&str; 4] = ["0 < x", "x < y", "x != 0", "y <= 1"];
    const STEPS: [&str; 6] = ["x := x - 1", "y := y + 1", "x := 0", "y := x", "skip", "x := x - 2"];
    let mut seed = 7_usize;
    let mut pick = |all: &[&'static str]| {
        seed = (seed * 1_103 + 12_345) % 65_521;
        all[seed / 7 % all.len()]
    };
    let stores = ["x = -1, y = 2", "x = 0, y = 0", "x = 1, y = 3", "x = 3, y = 1"];
    let mut proved = 0;
    for _ in 0..10 {
        let (test, first, second, last) = (pick(&TESTS), pick(&STEPS), pick(&STEPS), pick(&STEPS));
        let body = format!("({first}; {second})");
        let looped = format!("while {test} do {body}");
        for other in [
            format!("if {test} then ({second}; {first}; {looped}) else skip"),
            format!("{looped}; {last}"),
        ] {
            if verdict(&looped, &other, &options(Language::Imp)).id() == "equal" {
                proved += 1;
                for store in stores {
                    assert_eq!(
                        last_store(&looped, store),
                        last_store(&other, store),
                        "{looped} and {other}"
                    );
                }
            }
        }
        let after = pick(&TESTS);
        if triple(&format!("{{{after}}} while {test} {{invariant {after}}} do {body} {{{after}}}"))
            .verdict
            == HoareVerdict::Proved
        {
            proved += 1;
            let tested = format!(
                "if {after} then ({looped}; if {after} then skip else fault := 1) else skip"
            );
            assert!(stores.iter().all(|store| {
                !last_store(&tested, store).is_some_and(|last| last.contains("fault"))
            }));
        }
    }
    assert!(proved >= 5, "{proved}");
}
