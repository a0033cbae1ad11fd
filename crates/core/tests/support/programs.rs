//! Random programs of each language, for property tests.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Seeded, so that a failure can be repeated.
pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

pub fn numeral() -> impl Strategy<Value = String> {
    prop_oneof![12 => (-2..5).prop_map(|n: i32| n.to_string()), 1 => Just("9223372036854775807".to_owned())]
}

fn word(words: &'static str) -> impl Strategy<Value = String> {
    prop::sample::select(words.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned)
}

/// Commands, with enough numerals among them that most runs get some way.
pub fn commands(words: &'static str, most: usize) -> impl Strategy<Value = String> {
    let command = prop_oneof![numeral(), word(words)].prop_recursive(2, 8, 3, |inner| {
        let sequence = (prop::collection::vec(inner.clone(), 0..4), prop_oneof![Just(""), Just(" exec")]);
        prop_oneof![4 => inner, 1 => sequence.prop_map(|(body, after)| format!("({}){after}", body.join(" ")))]
    });
    prop::collection::vec(command, 0..=most).prop_map(|all| all.join(" "))
}

pub const POSTFIX: &str = "add sub mul div rem lt eq gt pop swap nget sel exec dup";

/// A numerical expression over these leaves and operators, with `if` where `conditionals`.
pub fn expression(
    leaves: &'static [&'static str],
    operators: &'static str,
    conditionals: bool,
) -> BoxedStrategy<String> {
    let leaf = match leaves {
        [] => numeral().boxed(),
        _ => prop_oneof![numeral(), prop::sample::select(leaves).prop_map(str::to_owned)].boxed(),
    };
    let form = |(operator, left, right)| format!("({operator} {left} {right})");
    let grow = move |inner: BoxedStrategy<String>| {
        let arithmetic = (word(operators), inner.clone(), inner.clone()).prop_map(form);
        let simple = prop_oneof![1 => word("true false"), 4 => (word("< = >"), inner.clone(), inner.clone()).prop_map(form)].boxed();
        let test = prop_oneof![3 => simple.clone(), 1 => (word("and or"), simple.clone(), simple).prop_map(form)];
        let conditional = (test, inner.clone(), inner)
            .prop_map(|(test, yes, no)| format!("(if {test} {yes} {no})"));
        if conditionals {
            prop_oneof![3 => arithmetic, 1 => conditional].boxed()
        } else {
            arithmetic.boxed()
        }
    };
    leaf.prop_recursive(4, 16, 2, grow).boxed()
}
