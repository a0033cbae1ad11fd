//! The kernel's rules, tried with the tactics: each accepts what is true and refuses what is not.

#![cfg(test)]

use std::rc::Rc;

use lockstep_base::diagnostic::Span;
use lockstep_base::integer::Int;
use lockstep_kernel::integers::{Branching, Constraint, Evidence, Polynomial, Problem, Refutation};
use lockstep_kernel::{
    Derivation, Facts, Goal, Inference, Law, Laws, Lemma, Range, Rejected, Split, Step, Theorem,
    Variable,
};
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::evaluate;
use lockstep_meta::metalanguage::{Op, Parser, Scanner, Substitution, Term, Type, Variables};
use lockstep_tactics::{Cursor, Strategy, Theory, cite, prove};

fn extending(base: &str, more: &str) -> Definition {
    lockstep_languages::read(&format!("extends {base}\n{more}")).expect("a definition")
}

fn term(definition: &Definition, text: &str) -> Term {
    let scanner = Scanner::new(text, Span::new(0..text.len()));
    Parser::new(scanner, definition.signature(), Variables::Undeclared).term().expect(text)
}

fn under(facts: &Facts) -> Laws<'_> {
    Laws { facts: Some(facts), ..facts.definition().laws() }
}

fn goal(facts: &Facts, left: &str, right: &str) -> Goal {
    Goal::new(facts.clone(), term(facts.definition(), left), term(facts.definition(), right))
}

fn is_proved(goal: &Goal) -> bool {
    prove(under(&goal.facts), goal, 100_000).is_some_and(|proved| proved.theorem.proves(goal))
}

fn single_laws<'a>(steps: &'a mut [Step], found: &mut Vec<&'a mut Step>) {
    for step in steps {
        if step.finer.is_empty() { found.push(step) } else { single_laws(&mut step.finer, found) }
    }
}

#[test]
fn a_corrupted_step_is_refused() {
    let words = ["1", "0", "2", "add", "div", "lt", "swap", "pop", "nget", "sel", "(1 sub) exec"];
    let (definition, mut random) = (extending("postfix", ""), fastrand::Rng::with_seed(4));
    for _ in 0..200 {
        let commands: Vec<_> =
            (0..random.usize(..6)).map(|_| words[random.usize(..words.len())]).collect();
        let start = term(&definition, &format!("P[[(postfix 0 3 4 5 {})]] []", commands.join(" ")));
        let mut derivation =
            Cursor::new(&Strategy::new(definition.laws(), 100_000), start).finish(1_000);
        assert!(Theorem::by_rewriting(definition.laws(), derivation.clone()).is_ok());

        let mut steps = Vec::new();
        single_laws(&mut derivation.steps, &mut steps);
        let step = steps.swap_remove(random.usize(..steps.len()));
        match random.usize(..3) {
            0 => step.after = Term::integer(77),
            1 => step.law = if step.law == Law::Beta { Law::Matching } else { Law::Beta },
            _ => step.reversed = true,
        }
        // On its own too, so that it is the law that is refused and not just the next line.
        let mut alone = Derivation::new(step.before.clone());
        alone.push(Step { path: Vec::new(), ..step.clone() });
        assert_eq!(Theorem::by_rewriting(definition.laws(), alone).err(), Some(Rejected::WrongLaw));
        assert!(Theorem::by_rewriting(definition.laws(), derivation).is_err());
    }
}

#[test]
fn what_is_lifted_follows_from_the_definition() {
    let cases = [
        ("el", "", ""),
        ("postfix", "", "Stack Answer"),
        ("postfix-with-stack", "", "Stack Answer"),
        ("el", r"Valuations\n  A[[/]] = \i1 i2 . (Int |-> Answer (i1 / i2))", "Int Bool Answer"),
        (
            "el",
            r"Valuations\n  A[[/]] = \i1 i2 . (Int |-> Answer (if i2 > 0 then i1 / i2 else 0 fi))",
            "",
        ),
        (
            "el",
            r"Valuations\n  A[[/]] = \i1 i2 . (Int |-> Answer (if i2 >= 0 then i1 / i2 else 0 fi))",
            "Int Bool Answer",
        ),
        (
            "el",
            r"Valuations\n  NE[[(arg N)]] = \i* . (Int |-> Answer (nth N[[N]] i*))",
            "Int Bool Answer",
        ),
        (
            "el",
            r"Valuations\n  L[[or]] = \b1 b2 . matching b1 |> true || true endmatching",
            "Bool Answer",
        ),
        (
            "el",
            r"Valuations\n  L[[or]] = \b1 b2 . matching b1 |> true || true |> false || b2 endmatching",
            "",
        ),
        ("el", r"Valuations\n  A[[+]] = fix (\f . f)", "Answer"),
        ("el", r"Functions\n  spin : Int -> Answer = \i . spin i", "Answer"),
    ];
    for (base, more, expected) in cases {
        let definition = extending(base, &more.replace(r"\n ", "\n "));
        let is_lifted = |name: &&str| {
            let domain = definition.signature().type_named(name);
            domain.is_some_and(|domain| definition.facts().may_be_bottom(&domain, Range::Denotable))
        };
        let lifted: Vec<_> =
            ["Int", "Bool", "Value", "Stack", "Answer"].into_iter().filter(is_lifted).collect();
        assert_eq!(lifted.join(" "), expected, "{base}: {more}");
    }
}

#[test]
fn algebra_does_not_drop_what_may_be_bottom() {
    let by_algebra = |definition: &Definition, from: &str, path: &[u32], to: &str| {
        let (start, end, facts) =
            (term(definition, from), term(definition, to), definition.facts());
        let [before, after] = [&start, &end].map(|side| side.at(path).expect("a part").clone());
        let steps = vec![Step::by(Law::Algebra, before, after).under(path)];
        Theorem::by_rewriting(under(&facts), Derivation { start, steps, end }).is_ok()
    };
    let (total, partial) =
        (extending("el", ""), extending("el", "Functions\n  none : Int = 1 / 0"));
    assert!(by_algebra(&total, "i * 0", &[], "0"));
    assert!(!by_algebra(&partial, "i * 0", &[], "0"));
    assert!(by_algebra(&partial, "i * 0", &[], "i - i"));
    assert!(!by_algebra(&total, "0 * (1 / i)", &[], "0"));
    assert!(by_algebra(&total, "b and false", &[], "false"));
    assert!(!by_algebra(&partial, "(i < 1) and false", &[], "false"));
    assert!(by_algebra(&total, r"(\i . i * 0) 5", &[0, 0], r"(\i . 0) 5"));
    assert!(!by_algebra(&total, r"(\i . i * 0) (1 / x)", &[0, 0], r"(\i . 0) (1 / x)"));
}

#[test]
fn an_equality_on_denotable_arguments_is_not_cited_for_others() {
    let definition = extending("el", "");
    let facts = definition.facts();
    let proved =
        prove(under(&facts), &goal(&facts, r"\i . i * 0", r"\i . 0"), 10_000).expect("a proof");
    let lemmas = [proved.theorem.lemma("zero").expect("a lemma")];
    let laws = Laws { proved: &lemmas, ..under(&facts) };
    for (argument, holds) in [("5", true), ("(1 / 0)", false)] {
        let mut chain = Derivation::new(term(&definition, &format!(r"(\i . i * 0) {argument}")));
        chain.apply(laws, Law::Theorem("zero".into()), &[]).expect("an instance");
        assert_eq!(Theorem::by_rewriting(laws, chain).is_ok(), holds);
    }
    let other = extending("el", "");
    assert_eq!(Laws { definition: &other, proved: &lemmas, facts: None }.lemmas().count(), 0);
}

#[test]
fn every_case_needs_its_own_theorem() {
    let definition = extending("el", "");
    let claim = goal(&definition.facts(), "if x < 0 then 1 else 2 fi", "1");
    let split =
        || Inference::cases(&claim, Split::Test(term(&definition, "x < 0"))).expect("two cases");
    let (inference, other) = (split(), split());
    let first =
        prove(definition.laws(), &inference.premises()[0], 10_000).expect("a proof").theorem;
    assert!(other.conclude(vec![first.clone()]).is_err());
    assert!(inference.conclude(vec![first.clone(), first]).is_err());
    let undefined = Split::Test(term(&definition, "1 / x < 0"));
    assert_eq!(Inference::cases(&claim, undefined).err(), Some(Rejected::MayBeBottom));
}

/// Each test that the facts settle is evaluated on small integers that meet them.
#[test]
fn the_solver_is_right_about_integers() {
    fn expression(random: &mut fastrand::Rng, depth: usize) -> String {
        match random.usize(..if depth == 0 { 2 } else { 5 }) {
            0 => ["x", "y"][random.usize(..2)].into(),
            1 => random.i32(0..4).to_string(),
            _ => {
                let operator = ["+", "-", "*", "/", "%"][random.usize(..5)];
                format!(
                    "({} {operator} {})",
                    expression(random, depth - 1),
                    expression(random, depth - 1)
                )
            }
        }
    }
    let (definition, mut random, mut settled) =
        (extending("el", ""), fastrand::Rng::with_seed(7), 0);
    for _ in 0..250 {
        let [known, asked] = [0, 1].map(|_| {
            let relation = ["<", "=", ">=", "≠"][random.usize(..4)];
            term(
                &definition,
                &format!(
                    "{} {relation} {}",
                    expression(&mut random, 2),
                    expression(&mut random, 1)
                ),
            )
        });
        let Some(verdict) = definition.facts().assuming(known.clone()).decide(&asked) else {
            continue;
        };
        settled += 1;
        for (x, y) in (0..36).map(|index| (index / 6 - 3, index % 6 - 2)) {
            let terms = vec![("x".into(), Term::integer(x)), ("y".into(), Term::integer(y))];
            let values = Substitution { terms, ..Substitution::default() };
            let truth = |test| {
                evaluate(&definition, &values.apply(definition.grammar(), test), 1_000)
                    .ok()?
                    .as_boolean()
            };
            assert!(truth(&known) != Some(true) || truth(&asked) == Some(verdict), "at {x}, {y}");
        }
    }
    assert!(settled > 40, "{settled}");
}

#[test]
fn a_false_certificate_is_refused() {
    let definition = extending("el", "");
    let refutes = |tests: [&str; 2], refutation: Refutation| {
        let problem = Problem::new(&tests.map(|test| term(&definition, test)));
        let unknowns = problem.unknowns.clone();
        problem.is_refuted_by(unknowns, &refutation)
    };
    let sum = |factors: [i32; 2]| {
        let parts =
            (0..).zip(factors).map(|(index, n)| (Int::from(n), Rc::new(Evidence::Assumed(index))));
        Refutation::Absurd(Evidence::Sum(parts.collect()).into())
    };
    assert!(refutes(["x > 5", "x < 3"], sum([1, 1])));
    assert!(!refutes(["x > 3", "x < 5"], sum([1, 1])));
    assert!(!refutes(["x > 5", "x > 3"], sum([1, -1])));
    let too_few = Refutation::Cases(
        Branching::Sign(Polynomial::constant(1)),
        vec![Refutation::Absurd(Evidence::Assumed(2).into())],
    );
    assert!(!refutes(["x > 5", "x > 3"], too_few));

    let lying = |unknowns, _: &[Constraint], _| {
        (Some((unknowns, Refutation::Absurd(Evidence::Assumed(0).into()))), 0)
    };
    assert_eq!(Facts::new(&definition, lying).decide(&term(&definition, "x < 0")), None);
}

#[test]
fn induction_on_a_fixed_point() {
    let definition = extending("el", "Functions\n  never : Answer = ⊥");
    let facts = definition.facts();
    let conclude = |function: &str, value: &str| {
        let fixed_point = term(&definition, &format!("fix ({function})"));
        let claim = goal(&facts, &format!("fix ({function}) x"), value);
        let sides = [term(&definition, "w x"), claim.right.clone()];
        let induction =
            Inference::fixed_point_induction(&claim, &fixed_point, &"w".into(), sides).ok()?;
        let by_hypothesis = |premise: &Goal| {
            let laws = under(&premise.facts);
            let mut chain =
                Cursor::new(&Strategy::new(laws, 1_000), premise.left.clone()).finish(20);
            chain.apply(laws, Law::Theorem(Lemma::HYPOTHESIS.into()), &[]);
            Theorem::by_rewriting(laws, chain).ok()
        };
        let proofs = induction.premises().iter().map(by_hypothesis).collect::<Option<_>>()?;
        induction.conclude(proofs).ok()
    };
    assert!(conclude(r"\f i . f (i + 1)", "⊥").is_some());
    assert!(conclude(r"\f i . f (i + 1)", "(Int |-> Answer 0)").is_none());
    assert!(conclude(r"\f i . (Int |-> Answer i)", "⊥").is_none());
}

#[test]
fn induction_on_an_integer() {
    let more = r"down : Int -> Answer = \i . if i < 1 then (Int |-> Answer 0) else down (i - 1) fi";
    let definition = extending("el", &format!("Functions\n  {more}"));
    let facts = definition.facts().declaring([Variable {
        name: "x".into(),
        domain: Type::Int,
        range: Range::Proper,
    }]);
    let claim = goal(&facts, "down x", "(Int |-> Answer 0)");
    let conclude = |measure: &str| {
        let induction = Inference::integer_induction(&claim, &term(&definition, measure)).ok()?;
        let cases =
            Inference::cases(&induction.premises()[0], Split::Test(term(&definition, "x < 1")))
                .ok()?;
        let one_round = |premise: &Goal| {
            let strategy = Strategy::new(under(&premise.facts), 1_000);
            let mut chain = Cursor::new(&strategy, premise.left.clone()).finish(1);
            if matches!(chain.end.spine().0.op(), Op::Helper(_)) {
                chain.push(cite(&strategy, Lemma::HYPOTHESIS, &chain.end.clone())?);
            }
            Theorem::by_rewriting(strategy.laws, chain).ok()
        };
        let proofs = cases.premises().iter().map(one_round).collect::<Option<_>>()?;
        induction.conclude(vec![cases.conclude(proofs).ok()?]).ok()
    };
    assert!(conclude("x").is_some());
    assert!(conclude("x - 5").is_none() && conclude("0 - x").is_none());
    assert!(!is_proved(&claim));
}
