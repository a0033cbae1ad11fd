//! The programs of the shipped topics, as patterns. Links hold seeds, so nothing here may ever change.
//!
//! In a pattern `#` is a digit from 1 to 5, `$` is an arithmetic operator, and `‹a¦b›` is either a or b.
//! Anything after `@` is the arguments.

use super::{Random, Topic};

/// For each difficulty. The lambda calculus has none, since its random terms make good exercises.
fn patterns(topic: Topic) -> Option<[&'static [&'static str]; 3]> {
    Some(match topic {
        Topic::ImpCommands => [
            &["y := x $ #; x := # @ x = #", "x := #; y := # $ x", "y := x $ y @ x = #, y = #"],
            &[
                "z := x; x := y $ #; y := z @ x = #, y = #",
                "if x ‹<¦≤¦=› # then y := x $ # else y := # $ x @ x = #",
            ],
            &[
                "x := x $ #; if x ‹<¦≤› y then y := y - x else x := x - y @ x = #, y = #",
                "if ¬(x = #) ∧ y ‹<¦≤› # then (z := x $ y; x := z) else (x := #; z := x $ y) @ x = #, y = #",
            ],
        ],
        Topic::ImpLoops => [
            &["while x < # do x := # + 5 @ x = 0", "while ¬(x = 0) do x := 0 @ x = #"],
            &[
                "while 0 < x do (y := y $ #; x := x - 1) @ x = 1, y = #",
                "while x < 5 do x := x ‹+¦*› 3 @ x = ‹2¦3¦4›",
            ],
            &[
                "while 0 < x do (y := y $ x; x := x - 1) @ x = 2, y = #",
                "while x < y do x := x + 2 @ x = ‹1¦2›, y = 5",
            ],
        ],
        Topic::ImpBigStep => [
            &["x := #; y := x $ #", "y := x $ #; x := y @ x = #"],
            &[
                "x := x $ #; if x ‹<¦≤› # then y := x else y := # @ x = #",
                "z := x $ y; (x := y $ #; y := z) @ x = #, y = #",
            ],
            &[
                "while 0 < x do (y := y $ x; x := x - 1) @ x = 1, y = #",
                "x := #; while x < 6 do x := x + 5",
            ],
        ],
        Topic::StlcSteps => [
            &["(λx: int. x + #) #", "(λb: bool. if b then # else #) ‹true¦false›"],
            &[
                "(λx: int. λy: int. ‹x + y¦y + x¦x + x›) (# + #) #",
                "(λf: int → int. f #) λx: int. ‹x + x + #¦# + x›",
            ],
            &[
                "(λf: int → int. f (f #)) λx: int. x + ‹x¦#›",
                "(λf: bool → int. f true + f false) λb: bool. if b then # else #",
                "(λx: int. (λx: int. λy: int. x + y) (x + #) x) (# + #)",
            ],
        ],
        Topic::StlcTyping => [
            &["λx: int. ‹x + #¦# + x›", "(λx: int. x) #", "λb: bool. if b then # else #"],
            &[
                "λf: int → ‹int¦bool›. λx: int. f (x + #)",
                "(λb: bool. λx: int. if b then x else #) ‹true¦false›",
            ],
            &[
                "λf: ‹int¦bool› → int. λg: int → ‹int¦bool›. λx: int. f (g x) + #",
                "(λf: int → bool. λx: int. if f x then x else x + #) λx: int. ‹true¦false›",
            ],
        ],
        Topic::TypeErrors => [
            &[
                "λx: bool. ‹x + #¦# + x›",
                "(λx: int. x) ‹true¦false›",
                "λx: int. if x then # else #",
            ],
            &[
                "λb: bool. λx: int. if b then x + # else b",
                "λf: int → bool. λx: int. f x + #",
                "λx: int. λx: bool. # + # + x",
            ],
            &[
                "(λf: int → int. λx: int. f (f x)) λx: int. if ‹true¦false› then true else false",
                "λf: int → bool. λg: bool → int. λx: int. g (f (x + #)) + g (g (f x))",
            ],
        ],
        Topic::MlClosures => [
            &["(fun x -> x $ #) #", "let f = fun x -> # $ x in f #"],
            &["let y = # in let f = fun x -> x $ y in f #", "(fun x -> fun y -> x $ y) # #"],
            &[
                "let y = # in let f = fun x -> x $ y in let y = # + 5 in f y",
                "let twice = fun f -> fun x -> f (f x) in twice (fun x -> x $ #) #",
            ],
        ],
        Topic::MlLists => [
            &["match # :: [] with [] -> 0 | x :: y -> ‹x¦y›"],
            &[
                "match # :: # :: [] with [] -> [] | x :: y -> x $ # :: y",
                "(fun l -> match l with [] -> 0 | x :: y -> x $ #) (# :: [])",
            ],
            &["let rec f = fun l -> match l with [] -> # | x :: y -> ‹x¦1› $ f y in f (# :: [])"],
        ],
        Topic::MlTyping => [
            &["fun x -> x ‹+¦*¦<› #", "fun x -> x :: # :: []", "(fun x -> x) ‹#¦true›"],
            &["fun f -> if f # then # :: [] else []", "let f = fun x -> x ‹+¦<› # in f (# $ #)"],
            &[
                "fun f -> fun l -> match l with [] -> f # | x :: y -> f (x + #) < #",
                "fun l -> let rec f = fun l -> match l with [] -> # | x :: y -> x $ f y in f l < #",
                "fun f -> fun g -> fun x -> if f (x + #) then g x else g (x * #) + #",
            ],
        ],
        _ => return None,
    })
}

/// A program and its arguments, as text. It may be no good, as when its choices give it no type.
pub(super) fn drawn(topic: Topic, level: usize, random: &mut Random) -> Option<(String, String)> {
    let (mut text, mut rest) = (String::new(), (*random.pick(patterns(topic)?[level])?).to_owned());
    while let Some((before, choice)) = rest.split_once('‹') {
        let (choices, after) = choice.split_once('›')?;
        rest = format!("{before}{}{after}", random.pick(&choices.split('¦').collect::<Vec<_>>())?);
    }
    for letter in rest.chars() {
        text.push(match letter {
            '#' => *random.pick(&['1', '2', '3', '4', '5'])?,
            '$' => *random.pick(&['+', '-', '*'])?,
            _ => letter,
        });
    }
    let (program, arguments) = text.split_once('@').unwrap_or((&text, ""));
    Some((program.trim().into(), arguments.trim().into()))
}
