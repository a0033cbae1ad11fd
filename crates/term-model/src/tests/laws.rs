//! Each law, on random instances, in random extensional contexts and stores.

use lockstep_base::integer::Int;

use super::programs;
use super::terms::{Maker, Scope, Type, function, with};
use crate::Dialect;
use crate::contexts::Dice;
use crate::kernel::{Law, Move, Replay, Theorem};
use crate::meta::{Side, Term, reader};
use crate::operational::{Execution, Halt};
use crate::proof;
use crate::source::{Source, process};

const TRIALS: u64 = 60;

/// The left sides. `V` and `W` are integers, `L` a location, and `M` and `K` a process and a
/// continuation. `X` and `C` are the same with `x` in scope, and `R` a process that may only read it.
const INSTANCES: &[(Law, &str)] = &[
    (Law::Beta, "(λx. X) L"),
    (Law::Delta, "compute 3 K"),
    (Law::Strict, "update Ω V M"),
    (Law::Strict, "compute Ω K"),
    (Law::ReadOnly, "new V (λx. (λget. R) (deref x))"),
    (Law::ReadOnly, "new V (λx. q (λk. deref x (λn. write n k)) (deref x K))"),
    (Law::Initialise, "new V (λx. update x W X)"),
    (Law::Fetch, "new V (λx. deref x C)"),
    (Law::Discard, "new V (λx. update x W M)"),
    (Law::Delay, "new V (λx. update L W X)"),
    (Law::Delay, "new V (λx. write W X)"),
    (Law::Delay, "new V (λx. deref L (λm. write m X))"),
    (Law::Delay, "new V (λx. read (λm. update x m X))"),
    (Law::Reread, "update r V (deref r K)"),
    (Law::Overwrite, "update r V (update r W M)"),
    (Law::Repeat, "deref r (λm. deref r (λn. write (- m (* 2 n)) M))"),
];

/// Near misses, with what the law would make of them. `r` and `s` may or may not be one location.
const NEAR_MISSES: &[(Law, &str, &str)] = &[
    (Law::ReadOnly, "new 1 (λx. update x 2 (deref x (λn. write n κ)))", "write 1 κ"),
    (Law::Reread, "update r 9 (deref s (λn. write n κ))", "update r 9 (write 9 κ)"),
    (Law::Overwrite, "update r 9 (update s 8 κ)", "update s 8 κ"),
    (Law::Repeat, "deref r (λm. deref s (λn. write n κ))", "deref r (λm. write m κ)"),
    (
        Law::Initialise,
        "new 1 (λx. update r 9 (deref x (λn. write n κ)))",
        "new 9 (λx. deref x (λn. write n κ))",
    ),
    (Law::Fetch, "new 9 (λx. deref r (λn. write n κ))", "write 9 κ"),
    (Law::Strict, "if true κ Ω", "Ω"),
];

fn read(text: &str) -> Term {
    reader::read(text).unwrap_or_else(|error| panic!("{error}: {text}")).0
}

fn applied(law: Law, term: &Term, binders: usize) -> Option<Term> {
    let mut replay = Replay::new(term);
    replay.make(&vec![Move::Down(Side::Body); binders])?;
    replay.make(&[Move::Apply(law)]).map(|()| replay.place().whole())
}

/// The events, and whether the run is known to diverge after them.
fn behaviour(term: Term) -> (Vec<String>, bool) {
    let term = process(term, Dialect::Meta).unwrap();
    let input: Vec<Int> = programs::INPUT.split(' ').map(|n| n.parse().unwrap()).collect();
    let mut execution = Execution::new(term, input.into(), u64::MAX);
    assert!(execution.advance(5_000_000, &mut |_, _| {}));
    (
        execution.events.iter().map(|(_, event)| event.to_string()).collect(),
        matches!(execution.end, Some(Ok(Halt::Diverges(_)))),
    )
}

/// Whether the two closed terms behave alike in one random context, with two locations in the store.
fn agree(maker: &mut Maker, terms: [&Term; 2], own: &Type) -> bool {
    let scope = vec![
        ("a".into(), Type::Reference),
        ("b".into(), Type::Reference),
        ("stop".into(), Type::Process),
    ];
    let context = maker.context("hole".into(), own, &scope);
    let show_store = "deref a (λn. write n (deref b (λn. write n stop)))";
    let context = read(&format!(
        "λhole. new {} (λa. new 7 (λb. (λstop. {context}) ({show_store})))",
        maker.0.below(5)
    ));
    behaviour(context.clone().apply(terms[0].clone())) == behaviour(context.apply(terms[1].clone()))
}

/// The variables that are free in an instance. The context closes them.
fn open() -> (Scope, Type) {
    let command = || function(Type::Process, Type::Process);
    let scope: Scope = [
        ("r", Type::Reference),
        ("s", Type::Reference),
        ("q", function(command(), command())),
        ("κ", Type::Process),
    ]
    .map(|(name, own)| (name.to_owned(), own))
    .into();
    let own = scope.iter().rev().fold(Type::Process, |to, (_, from)| function(from.clone(), to));
    (scope, own)
}

#[test]
fn each_law_holds_in_random_extensional_contexts() {
    let (scope, own) = open();
    let receiver = function(Type::Int, Type::Process);
    let (with_x, with_get) = (
        with(&scope, "x", Type::Reference),
        with(&scope, "get", function(receiver.clone(), Type::Process)),
    );
    for (index, (law, template)) in INSTANCES.iter().enumerate() {
        for seed in 0..TRIALS {
            let mut maker = Maker(Dice(seed * 100 + index as u64));
            let part = |c| match c {
                'V' | 'W' => maker.term(&Type::Int, &scope, 2),
                'L' => maker.0.pick(&["r", "s", "(if (< 1 2) r s)"]),
                'M' => maker.term(&Type::Process, &scope, 4),
                'K' => format!("(λn. write n ({} n))", maker.term(&receiver, &scope, 3)),
                'X' => format!(
                    "((λκ. {}) (deref x (λn. write n κ)))",
                    maker.term(&Type::Process, &with_x, 4)
                ),
                'C' => format!("(λn. write n ({} n))", maker.term(&receiver, &with_x, 3)),
                'R' => format!("get (λn. write n {})", maker.term(&Type::Process, &with_get, 4)),
                _ => c.to_string(),
            };
            let text =
                format!("λr. λs. λq. λκ. {}", template.chars().map(part).collect::<String>());
            let left = read(&text);
            let right = applied(*law, &left, 4)
                .unwrap_or_else(|| panic!("{law:?} does not apply to {text}"));
            assert!(agree(&mut maker, [&left, &right], &own), "{law:?} fails on {text}");
        }
    }
    let is_tried = |law| law == Law::Eta || INSTANCES.iter().any(|(own, _)| *own == law);
    assert!(
        Law::ALL
            .iter()
            .enumerate()
            .all(|(index, (law, ..))| is_tried(*law) && *law as usize == index)
    );
}

#[test]
fn beta_and_eta_hold_at_every_type() {
    for seed in 0..3 * TRIALS {
        let mut maker = Maker(Dice(seed));
        let (from, to) = (maker.any_type(1), maker.any_type(2));
        let (body, argument) = (
            maker.term(&to, &with(&Vec::new(), "x", from.clone()), 3),
            maker.term(&from, &Vec::new(), 2),
        );
        let whole = function(from, to.clone());
        let expanded = format!("λx. {} x", maker.term(&whole, &Vec::new(), 3));
        for (law, text, own) in
            [(Law::Beta, format!("(λx. {body}) {argument}"), &to), (Law::Eta, expanded, &whole)]
        {
            let left = read(&text);
            assert!(agree(&mut maker, [&left, &applied(law, &left, 0).unwrap()], own), "{text}");
        }
    }
}

#[test]
fn the_contexts_catch_near_misses_and_the_checker_refuses_them() {
    for (law, left, right) in NEAR_MISSES {
        let [left_term, right_term] =
            [left, right].map(|side| read(&format!("λr. λs. λq. λκ. {side}")));
        assert!(applied(*law, &left_term, 4).is_none(), "{left}");
        let caught = (0..TRIALS)
            .any(|seed| !agree(&mut Maker(Dice(seed)), [&left_term, &right_term], &open().1));
        assert!(caught, "{left}");
    }
}

#[test]
fn the_checker_keeps_a_location_in_its_scope() {
    for (law, text) in [
        (Law::ReadOnly, "new 1 (λx. q x (deref x k))"),
        (Law::Initialise, "new Ω (λx. update x (deref x k) stop)"),
        (Law::Discard, "new 1 (λx. update x 2 (deref x k))"),
        (Law::Delay, "new 1 (λx. update r x stop)"),
        (Law::Delay, "new 1 (λx. deref x (λn. stop))"),
        (Law::Eta, "λx. q x x"),
    ] {
        assert!(applied(law, &read(text), 0).is_none(), "{text}");
    }
    let [one, two] = ["(λx. x) 1", "2"].map(read);
    assert!(
        Theorem::by_joining([&one, &two], &[vec![Move::Apply(Law::Beta)], Vec::new()]).is_none()
    );
    assert!(Theorem::by_joining([&two, &two], &[vec![Move::Up], Vec::new()]).is_none());
}

#[test]
fn simplifying_a_program_keeps_its_events() {
    for text in (600..630).map(programs::program) {
        let term = Source::read(&text, Dialect::Scheme, Vec::new()).unwrap().term;
        let mut replay = Replay::new(&term);
        replay.make(&proof::simplify(&term)).unwrap();
        assert!(replay.place().whole().size() < term.size(), "{text}");
        assert_eq!(behaviour(replay.place().whole()), behaviour(term), "{text}");
    }
}
