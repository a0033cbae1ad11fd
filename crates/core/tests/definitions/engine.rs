//! The engine of format 2: derivations, transitions, graphs and their budgets.

use lockstep_core::{
    Budget, Derive, Graph, Language, Link, Options, Outcome, Program, Role, Run, Standing, Verdict,
    View,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const NATURALS: &str = include_str!("engine/naturals.den");
const SUBTYPES: &str = include_str!("engine/subtypes.den");
const PARALLEL: &str = include_str!("engine/parallel.den");
const POLYMORPHIC: &str = include_str!("engine/polymorphic.den");

/// `language` is a built-in one's name, or a definition.
fn options(language: &str, runs: &[&str]) -> Options {
    let mut options = Options::default();
    options.language = Language::from_id(language);
    options.definition = options.language.is_none().then(|| language.into());
    (options.runs, options.max_steps) = (runs.iter().map(|&run| run.into()).collect(), 4_000);
    options
}

fn derive(language: &str, judgment: &str) -> Derive {
    Derive::new(judgment, &options(language, &[])).unwrap()
}

fn unknowns(language: &str, judgment: &str) -> Vec<String> {
    derive(language, judgment).unknowns(View::default()).iter().map(ToString::to_string).collect()
}

fn run(program: &str, arguments: &str, options: &Options) -> (Verdict, Run) {
    let mut run = Run::new(&Program::read(program, arguments, options).unwrap());
    (run.finish().clone(), run)
}

fn graph(language: &str, run: &str, program: &str, most: usize) -> Graph {
    Graph::new(&Program::read(program, "", &options(language, &[run])).unwrap(), most).unwrap()
}

#[test]
fn the_same_rules_run_check_and_infer() {
    assert_eq!(unknowns(NATURALS, "S(Z) plus S(Z) is ?"), ["S(S(Z))"]);
    assert_eq!(unknowns(NATURALS, "? plus S(Z) is S(S(S(Z)))"), ["S(S(Z))"]);
    assert_eq!(derive(NATURALS, "? plus S(S(Z)) is S(Z)").holds(), Some(false));
    assert_eq!(unknowns("ml", "|- fun f -> fun x -> f (f x) : ?"), ["(?₁ → ?₁) → ?₁ → ?₁"]);
    assert_eq!(derive("ml", "|- fun x -> x x : ?").holds(), Some(false));
    assert_eq!(derive(POLYMORPHIC, r"|- Λa. \x: a. x : ∀b. b -> b").holds(), Some(true));
    assert_eq!(derive(POLYMORPHIC, r"|- Λa. \x: a. x : ∀b. b -> a").holds(), Some(false));
    assert_eq!(unknowns(SUBTYPES, "x : nat, y : top |- y : ?"), ["top"]);
}

#[test]
fn a_rule_that_can_be_tried_for_ever_hides_no_derivation() {
    assert_eq!(derive(NATURALS, "Z below S(S(S(S(Z))))").tree().unwrap().size(), 7);
    assert_eq!(derive(NATURALS, "S(Z) + Z + (Z + S(Z)) ⟹ S(S(Z))").holds(), Some(true));
    assert_eq!(
        derive(SUBTYPES, r"|- (\f: nat -> real. f 1) (\x: int. x) : top").holds(),
        Some(true)
    );
}

#[test]
fn no_derivation_is_said_only_when_the_search_is_exhausted() {
    assert_eq!(derive(SUBTYPES, "real <: nat").holds(), Some(false));
    assert!(derive("ml", "|- true + 1 evalto ?").reason().unwrap().ends_with("in Int"));
    assert_eq!(derive(NATURALS, "Z waits").holds(), Some(false));
    for endless in ["S(Z) below Z", "Z grows"] {
        assert_eq!(derive(NATURALS, endless).budget(), Some(Budget::Search), "{endless}");
    }
    let waiting = derive("ml", "? plus 1 is 3");
    assert_eq!((waiting.holds(), waiting.budget()), (None, None));
}

#[test]
fn a_partial_tree_points_at_the_phrase_that_failed() {
    let text = "(λx: int. x + true) 2";
    let tree = run(text, "", &options("stlc", &["typing"])).1.tree(0, 0).unwrap();
    let standings: Vec<Standing> = tree.walk().map(|(_, node)| node.standing()).collect();
    use Standing::{Derived, Failed, Unfinished, Untried};
    assert_eq!(standings, [Unfinished, Unfinished, Unfinished, Derived, Failed, Untried]);
    assert_eq!(&text[tree.failure().unwrap().span().unwrap().range()], "true");
    assert_eq!(tree.nth(4).map(|(depth, node)| (depth, node.standing())), Some((3, Failed)));
}

/// Each `if` has two rules with one first premise. Deriving it twice would take 2⁴⁰ steps.
#[test]
fn a_shared_premise_is_derived_once() {
    let nested =
        |core: &str| format!("{}{core}{}", "if ".repeat(40), " then true else false".repeat(40));
    let big_step = options("ml", &["big-step"]);
    assert_eq!(run(&nested("1 < 0"), "", &big_step).0.outcome, Outcome::Answer("false".into()));
    assert!(matches!(run(&nested("1 < true"), "", &big_step).0.outcome, Outcome::Error(_)));
}

#[test]
fn a_tall_derivation_needs_no_stack() {
    let tall = || {
        let mut options = options("imp", &["big-step"]);
        options.max_steps = 100_000;
        let (verdict, run) = run("while 0 < x do x := x - 1", "x = 10000", &options);
        assert_eq!(
            (verdict.outcome.brief(), run.tree(0, 0).unwrap().height()),
            ("{x ↦ 0}", 10_003)
        );
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(tall).unwrap().join().unwrap();
}

#[test]
fn what_does_not_end_says_why() {
    for name in ["small-step", "big-step"] {
        let (verdict, _) = run("while true do x := 1 - x", "", &options("imp", &[name]));
        assert!(matches!(verdict.outcome, Outcome::Diverges(_)), "{name}: {verdict:?}");
    }
    assert_eq!(
        run("twice x", "", &options(POLYMORPHIC, &[])).0.outcome,
        Outcome::Limit(Budget::Size)
    );
    let endless = graph("lambda", "any-order", r"(\x. x x x) (\x. x x x)", 20);
    assert_eq!((endless.nodes().len(), endless.reason().is_some()), (20, true));
}

#[test]
fn a_graph_has_an_edge_for_each_way_to_make_a_transition() {
    let twice = graph("lambda", "any-order", r"(\x. x) ((\y. y) z)", 100);
    let ends: Vec<_> = twice.edges().iter().map(|edge| (edge.from, edge.to)).collect();
    assert_eq!(ends, [(0, 1), (0, 1), (1, 2)]);
    let race = graph(PARALLEL, "structural", "x := 1 par (x := 2; x := x + 2)", 100);
    let finals = race
        .nodes()
        .iter()
        .filter(|node| node.is_final)
        .map(|node| node.formula(View::default()).to_string());
    assert_eq!(finals.collect::<Vec<_>>(), ["{x ↦ 4}", "{x ↦ 3}", "{x ↦ 1}"]);
    let layout = race.layout(&vec![(80.0, 20.0); race.nodes().len()]);
    assert!(race.edges().iter().all(|edge| layout.nodes[edge.from].y < layout.nodes[edge.to].y));
}

#[test]
fn a_link_keeps_the_redexes_that_were_chosen() {
    let mut link = Link::default();
    (link.program, link.options) =
        (r"let i = \y. y in (\x. x x) (i z)".into(), options("lambda", &["any-order"]));
    let (verdict, first) = run(&link.program, "", &link.options);
    assert_eq!((verdict.outcome.brief(), first.transitions(), first.steps()), ("z z", 4, 5));
    let offers = first.offers(2, View::default());
    assert_eq!(offers[1].redex.to_string(), "(λy. y) z");
    link.options.choices.clone_from(&offers[1].choices);
    let opened = Link::decode(&link.url("").unwrap()).unwrap();
    let (_, chosen) = run(&opened.program, "", &opened.options);
    assert_eq!(
        chosen.configuration(3, View::default()).unwrap().formula.to_string(),
        "(λx. x x) z"
    );
    assert_eq!(chosen.transitions(), 3);
}

#[test]
fn a_row_says_what_was_renamed_and_what_changed() {
    let (_, renaming) = run(r"(\x y -> x) y", "", &options("lambda", &[]));
    assert!(
        renaming.configuration(1, View::default()).unwrap().remark.unwrap().contains("renames `y`")
    );
    let (_, assigning) = run("y := 1; skip", "x = 2", &options("imp", &[]));
    let roles: Vec<Role> =
        assigning.tables(0, 1, View::default())[0].bindings.iter().map(|it| it.role).collect();
    assert_eq!(roles, [Role::Plain, Role::Result]);
    assert_eq!(assigning.tree(0, 1).unwrap().rule(), Some("in-seq"));
}

#[test]
fn runs_that_are_claimed_to_agree_are_compared() {
    let wrong = "extends imp\nRules\n  [Skip] ⟨skip, σ⟩ ⇓ ∅";
    assert_eq!(run("skip", "x = 1", &options(wrong, &[])).0.agree, Some(false));
    assert_eq!(run("1 + 1", "", &options("stlc", &["small-step", "typing"])).0.agree, None);
    assert_eq!(run("fun x -> x", "", &options("ml", &[])).0.agree, None);
}

/// Texts made by putting smaller ones for each `@` of a form.
fn texts(leaves: &'static [&str], forms: &'static [&str]) -> impl Strategy<Value = String> {
    prop::sample::select(leaves).prop_map(String::from).prop_recursive(4, 24, 3, move |inner| {
        (prop::sample::select(forms), prop::collection::vec(inner, 3)).prop_map(|(form, parts)| {
            parts
                .iter()
                .fold(form.to_owned(), |text, part| text.replacen('@', &format!("({part})"), 1))
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_runs_of_imp_agree(text in texts(
        &["skip", "x := x + 1", "y := x * y - 1", "x := y", "z := 2 - z"],
        &["@; @", "if x < y then @ else @", "if ¬(z = 0) ∧ y ≤ 2 then @ else @", "while i < 3 do (i := i + 1; @)"],
    )) {
        let (verdict, _) = run(&text, "x = 1, y = 3", &options("imp", &[]));
        prop_assert_eq!((verdict.runs.len(), verdict.agree), (3, Some(true)), "{:?}", verdict);
    }

    #[test]
    fn the_runs_of_ml_agree(text in texts(
        &["1", "2", "x", "y"],
        &["@ + @", "@ * @", "if @ < 2 then @ else @", "let x = @ in @", "(fun y -> @) @",
          "let f = fun x -> x + y in let y = @ in f @", "match @ :: [] with [] -> 0 | y :: t -> @", "@ + true",
          "let rec f = fun n -> if n < 1 then @ else x + f (n - 1) in f 2"],
    )) {
        let (verdict, _) = run(&format!("let x = 3 in let y = 4 in {text}"), "", &options("ml", &[]));
        prop_assert_eq!(verdict.agree, Some(true), "{:?}", verdict);
    }

    #[test]
    fn a_typed_term_gives_a_value_of_its_type(text in texts(
        &["1", "true", "x"],
        &["@ + @", "if true then @ else @", "(λx: int. @) @", "(λf: int → int. f @) (λx: int. @)"],
    )) {
        let text = format!("(λx: int. {text}) 2");
        let (verdict, _) = run(&text, "", &options("stlc", &["typing", "small-step"]));
        if let [(_, Outcome::Answer(its_type)), (_, value)] = &verdict.runs[..] {
            prop_assert_eq!(derive("stlc", &format!("|- {} : {its_type}", value.brief())).holds(), Some(true));
        }
    }

    /// A run refocuses and only matches, while the transitions on offer come from the complete search.
    #[test]
    fn each_strategy_takes_what_the_search_finds_and_keeps_the_normal_form(text in texts(
        &["x", "y", "λx. x", "λx. λy. x"],
        &["@ @", "λx. @", "λy. @", "(λx. @) @", "(λy. y y) @"],
    )) {
        let mut forms = Vec::new();
        for strategy in ["normal-order", "call-by-name", "call-by-value", "any-order"] {
            let mut options = options("lambda", &[strategy]);
            options.max_steps = 12;
            let (verdict, made) = run(&text, "", &options);
            let at = |row| made.configuration(row, View::default()).unwrap().formula.to_string();
            for row in 0..made.steps() {
                prop_assert_eq!(made.offers(row, View::default())[0].result.to_string(), at(row + 1));
            }
            (options.runs, options.max_steps) = (Vec::new(), 200);
            if let (Outcome::Answer(_) | Outcome::Error(_), Outcome::Answer(form)) = (verdict.outcome, run(&at(made.steps()), "", &options).0.outcome) {
                forms.push(form);
            }
        }
        for form in &forms {
            // The judgment holds just if the two are equal up to bound names.
            prop_assert_eq!(derive("lambda", &format!("(λz. z) ({form}) →_cbn {}", forms[0])).holds(), Some(true));
        }
    }
}
