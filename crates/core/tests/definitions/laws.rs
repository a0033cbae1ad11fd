//! Compare on laws with metavariables, on any syntactic domain, and under two definitions.

use lockstep_core::{
    Comparison, Detail, Equivalence, Meaning, Options, Program, Relation, Run, View,
};

use super::file;

const TURTLE: &str = "language Turtle
Syntax
  P in Program ::= (turtle Q)
  Q in Commands = C*
  C in Command ::= up | down
Domains
  i in Int
Valuations
  P : Program -> Int
  P[[(turtle Q)]] = if L[[Q]] > 100 then 0 else H[[Q]] fi
  L : Commands -> Int
  L[[]] = 0
  L[[C . Q]] = 1 + L[[Q]]
  H : Commands -> Int
  H[[]] = 0
  H[[up . Q]] = H[[Q]] + 1
  H[[down . Q]] = H[[Q]] - 1
";

const UNGUARDED: &str = r"extends postfix
Valuations
  A[[div]] = \i1 i2 . (Value |-> Result (Int |-> Value (i1 / i2)))";

fn under(definition: &str) -> Options {
    let mut options = Options::default();
    options.definition = Some(definition.to_owned()).filter(|text| !text.is_empty());
    options
}

fn compare(left: &str, right: &str, options: &Options) -> Equivalence {
    Comparison::new(left, right, options, None).unwrap().finish().clone()
}

fn report(pairs: &[(&str, &str)], options: &Options) -> String {
    let line = |(left, right): &(&str, &str)| {
        let verdict = compare(left, right, options);
        let said = match &verdict {
            Equivalence::Equal(_, remark) => remark,
            Equivalence::Different(example) => &example.explanation,
            _ => "",
        };
        format!("{left} against {right}: {}\n    {said}\n", verdict.id())
    };
    pairs.iter().map(line).collect()
}

#[test]
fn laws_of_the_chapters_languages() {
    let pairs = [
        ("(Q) exec", "Q"),
        ("N1 N2 swap", "N2 N1"),
        ("Q1 0 pop Q2", "Q1 Q2"),
        ("(Q 0 pop)", "(Q)"),
        ("Q1 Q2", "Q2 Q1"),
        ("N A", "N swap A"),
        ("(L BE1 BE2)", "(L BE2 BE1)"),
        ("(+ (arg N) 0)", "(arg N)"),
        ("(A NE1 NE2)", "(A NE2 NE1)"),
        ("(el 1 (+ NE 0))", "(el 1 NE)"),
    ];
    insta::assert_snapshot!(report(&pairs, &Options::default()));
}

#[test]
fn laws_of_a_users_language() {
    let pairs = [
        ("(seq C skip)", "C"),
        ("(while E C)", "(if E (seq C (while E C)) skip)"),
        ("(seq C1 C2)", "(seq C2 C1)"),
        ("(while E C)", "(if E C skip)"),
        ("(- E E)", "0"),
    ];
    let mut options = under(&file("examples/definitions/while.den"));
    let mut text = report(&pairs, &options);
    options.for_all = vec!["x".into(), "y".into()];
    text += &report(&[("(seq (:= x 1) (:= y 2))", "(seq (:= y 2) (:= x 1))")], &options);
    text += &report(&[("1 2 pair", "1 3 pair")], &under(&file("examples/definitions/pairs.den")));
    insta::assert_snapshot!(text);
}

#[test]
fn every_valuation_function_is_compared() {
    let pairs = [("up", "down"), ("up down", "down up")];
    let deep = under("extends el\nValuations\n  NE[[(* 0 NE)]] = NE[[0]]");
    insta::assert_snapshot!(report(&pairs, &under(TURTLE)) + &report(&[("(- 1 1)", "0")], &deep));
}

#[test]
fn an_integer_that_may_be_bottom_is_a_case() {
    let options = under(UNGUARDED);
    assert_eq!(compare("0 mul", "0 add pop 0", &Options::default()).id(), "equal");
    assert_eq!(compare("0 mul", "0 add pop 0", &options).id(), "different");
    assert_eq!(compare("0 mul", "dup sub", &options).id(), "equal");
    let form = Meaning::read("0 mul", &options).unwrap().closed_form(View::default()).unwrap();
    assert!(form.to_string().contains("i₁ ×Int 0"), "{form}");
}

#[test]
fn a_second_definition_counts() {
    let (usual, other) =
        (Options::default(), under("extends postfix\nValuations\n  A[[add]] = A[[sub]]"));
    let verdict = |left, right| {
        Comparison::between(left, right, &usual, &other).map(|mut it| it.finish().id())
    };
    assert_eq!(verdict("(postfix 1 3 add)", "(postfix 1 3 add)").ok(), Some("different"));
    assert_eq!(verdict("(postfix 1 3 sub)", "(postfix 1 3 add)").ok(), Some("equal"));
    assert!(verdict("3 add", "3 add").is_err());
}

#[test]
fn a_users_definition_runs_on_names() {
    let mut options = under(&file("examples/definitions/while.den"));
    let program = "(imp n (if (- n 2) (:= result (* n n)) skip))";
    let cases = Program::read(program, "k", &options).unwrap().cases();
    let mut answers = Vec::new();
    for (case, assumed) in cases.iter().enumerate() {
        options.case = case;
        let mut run = Run::new(&Program::read(program, "k", &options).unwrap());
        answers.push(format!("{assumed}: {}", run.finish().outcome.brief()));
        let lines = (1..=run.steps() + 1)
            .flat_map(|row| run.lines(row, Detail::Book, &[], View::default()));
        assert!(lines.into_iter().all(|line| line.relation == Relation::Equal));
    }
    assert_eq!(answers, ["(k − 2) = 0: error", "(k − 2) ≠ 0: k × k"]);
}

#[test]
fn cases_that_end_alike_are_one() {
    let law = ("(or BE1 (and BE2 BE3))", "(and (or BE1 BE2) (or BE1 BE3))");
    for ((left, right), cases) in [(("swap add", "add"), 3), (law, 2)] {
        let Equivalence::Equal(proof, _) = compare(left, right, &Options::default()) else {
            panic!("{left}")
        };
        let last =
            |detail, unfolded: &[_]| proof.lines(cases - 1, detail, unfolded, View::default());
        let folded = last(Detail::Outline, &[]);
        assert_eq!((proof.cases(), folded.len()), (cases, 3));
        let starts = last(Detail::Outline, &[folded[1].id.clone()])
            .into_iter()
            .filter(|line| line.relation == Relation::Start);
        assert_eq!(starts.count(), 1 + folded[1].finer);
        assert!(last(Detail::Full, &[]).iter().all(|line| line.finer == 0));
    }
}

#[test]
fn the_soundness_argument_cites_no_lemma_that_fails() {
    let mut view = View::default();
    view.soundness = true;
    let rules = [
        "[pop] <<pop . Q, N . S>> => <<Q, S>>",
        "final <<Q, N . S>> => N where N = 7",
        "[seq] <<(Q1) . Q, S>> => <<Q, 1 . 2 . S>>",
    ];
    for (rule, program) in rules.into_iter().zip(["7 (1) pop", "7 1 add", "7 (1) pop"]) {
        let options = under(&format!("extends postfix\nRules\n  {rule}"));
        let mut run =
            Run::new(&Program::read(&format!("(postfix 0 {program})"), "", &options).unwrap());
        run.finish();
        let rows: Vec<_> =
            (0..=run.steps() + 1).map(|row| run.lines(row, Detail::Book, &[], view)).collect();
        let failing = rows
            .iter()
            .find(|row| row.iter().any(|line| line.relation == Relation::Different))
            .unwrap();
        for reason in failing.iter().filter_map(|line| line.by.as_ref()).map(ToString::to_string) {
            assert!(!reason.contains("lemma") && !reason.contains("is final"), "{rule}: {reason}");
        }
    }
}

#[test]
fn a_rule_is_not_proved_by_a_function_that_meanings_do_not_use() {
    let text = "language Tests
Syntax
  P in Program ::= (test NE)
  NE in NumExp ::= N | (if BE NE NE)
  BE in BoolExp ::= true | false | (not BE)
  N in Intlit
  CF in Configuration ::= NE
Domains
  i in Int
Valuations
  T : BoolExp -> Bool
  T[[BE]] = true
  P : Program -> Int
  P[[(test NE)]] = NE[[NE]]
  NE : NumExp -> Int
  NE[[N]] = N[[N]]
  NE[[(if BE NE1 NE2)]] = if BE[[BE]] then NE[[NE1]] else NE[[NE2]] fi
  BE : BoolExp -> Bool
  BE[[true]] = true
  BE[[false]] = false
  BE[[(not BE)]] = not BE[[BE]]
  N : Intlit -> Int
  CF : Configuration -> Int
  CF[[NE]] = NE[[NE]]
Rules
  input (test NE) => NE
  final N => N
  [wrong] (not true) => true
  [right] (not false) => true
  [test] (if BE NE1 NE2) => (if BE' NE1 NE2) if BE => BE'
";
    let proofs = super::read(text).rule_proofs();
    assert_eq!(
        proofs.iter().map(|rule| rule.proof.is_some()).collect::<Vec<_>>(),
        [false, true, true]
    );
}
