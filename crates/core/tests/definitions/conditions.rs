//! A rule's conditions are read as a person means them, or refused.

use lockstep_core::Definition;

use crate::finished;

/// PostFix where every word is a command, with a `pop` that gives 99 if the condition holds.
fn with_condition(condition: &str) -> String {
    format!(
        "extends postfix\nSyntax\n  I ∈ Identifier\n  C ::= … | I\n  B ∈ Truth ::= true | false\n\
         Valuations\n  𝒞⟦I⟧ = pop\nRules\n  [test] ⟨pop . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, 99 . S⟩ where {condition}"
    )
}

#[test]
fn a_condition_holds_as_in_mathematics_however_it_is_spaced() {
    // N₁ is 3 and N₂ is 7.
    let true_and_false = [
        ["0<N1", "5<N1"],
        ["N1<=N2", "N1>=N2"],
        ["N₁≠N₂", "N1!=3"],
        ["N2=N1+4", "N2=N1*2"],
        ["N2-N1=4", "N1-N2=4"],
        ["2*N1<N2", "3*N1<N2"],
        ["(N1+1)*2 > N2", "(N1+1)*2 < N2"],
        ["-N1 < 0", "-N1 > 0"],
        ["-(N1 - N2) = 4", "N1>-1 and N1<-1"],
        ["(N1 + N2 + 1) = 11", "(N1 + N2 + 1) = 12"],
        ["(length S) = 0", "(length S) ≠ 0"],
        ["0 < N1 < 5", "0 < N2 < 5"],
        ["0<N1<N2<=7", "0 < N2 < N1 < 9"],
        ["3 = N1 < N2", "N1 = 3 = N2"],
        ["not (0 < N2 < 5)", "not (0 < N1 < 5)"],
        ["N1 < N2 = true", "N1 < N2 = false"],
        ["B = N1 < N2 and B", "B = N1 > N2 and B"],
        ["N1 > 0\n      N1 < 5", "N1 > 0\n      N1 > 5"],
    ];
    for conditions in true_and_false {
        let answers = conditions.map(|condition| {
            let run = finished(&with_condition(condition), "(postfix 0 7 3 pop)", "");
            run.verdict().unwrap().outcome.brief().to_owned()
        });
        assert_eq!(answers, ["99", "7"], "{conditions:?}");
    }
}

#[test]
fn a_condition_that_can_never_make_sense_is_refused() {
    let mut report = String::new();
    for condition in [
        "not (S < 1)",
        "S ≠ 0",
        "S = N1",
        "N = S + 1",
        "N = length N1",
        "N = nth S N1",
        "N = N1 < N2",
        "N1",
        "nth N1 S",
        "positive",
        "N1 < limit",
        "(N1 < N2) + 1 > 0",
    ] {
        let error = Definition::read(&with_condition(condition)).unwrap_err();
        report += &format!("{condition}\n  {}\n", error.message);
    }
    let in_a_phrase = with_condition("N1 > 0").replace("99", "1+N1");
    report += &Definition::read(&in_a_phrase).unwrap_err().message;
    insta::assert_snapshot!(report);
}
