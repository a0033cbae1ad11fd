//! What a run compares, and what it says when it cannot.

use lockstep_core::{Options, Program, Verdict};

use crate::finished;

/// ELMM with an answer that is thrown.
pub const THROW: &str = "extends elmm\nSyntax\n  NE ::= … | (throw N)\nDomains\n  Thrown = Int\n  \
    Answer = … + Thrown\nValuations\n  𝒩ℰ⟦(throw N)⟧ = (Thrown ↦ Answer 𝒩⟦N⟧)\nRules\n";

/// ELMM whose SOS has a configuration for the error.
pub const ERROR: &str = "extends elmm\nSyntax\n  CF ::= … | error\nValuations\n  \
    𝒞ℱ⟦error⟧ = (Error ↦ Answer error)\nRules\n  final N ⇒ N\n  final error ⇒ error\n  [zero] (/ N 0) ⇒ error\n";

/// PostFix where a command sequence can be the answer.
pub const ANY_VALUE: &str = "extends postfix\nDomains\n  Answer = Value + Error\nFunctions\n  \
    resToAns : Result → Answer = λr . matching r ▷ (Value ↦ Result v) ‖ (Value ↦ Answer v) ▷ else errorAnswer endmatching\n\
    Rules\n  final ⟨[], V . S⟩ ⇒ V\n";

/// PostFix whose `swap` squares a number for ever.
pub const SQUARING: &str = "extends postfix\nFunctions\n  \
    grow : Int → StackTransform = λi s . if i = 0 then s else grow (i × i) s fi\nValuations\n  𝒞⟦swap⟧ = grow 2\n";

fn verdict(definition: &str, program: &str) -> Verdict {
    finished(definition, program, "").verdict().unwrap().clone()
}

#[test]
fn answers_are_compared_with_their_injections() {
    let with = |rules: &str, program| verdict(&format!("{THROW}  {rules}"), program);
    let caught = with("[throw] (throw N) ⇒ N", "(elmm (throw 3))");
    assert_eq!(caught.agree, Some(false));
    assert_eq!(caught.denotational.unwrap().brief(), "(Thrown ↦ Answer 3)");
    assert_eq!(with("[throw] (throw N) ⇒ N", "(elmm 3)").agree, Some(true));
    assert_eq!(with("final (throw N) ⇒ N", "(elmm (throw 3))").agree, Some(false));
    assert_eq!(with("final (throw N) ⇒ (throw N)", "(elmm (throw 3))").agree, Some(true));
    assert_eq!(with("final (throw N) ⇒ (throw 0)", "(elmm (throw 3))").agree, Some(false));
    assert_eq!(with("final NE ⇒ NE", "(elmm (+ 1 2))").agree, Some(false));
}

#[test]
fn a_final_error_is_the_error_answer() {
    let error = verdict(ERROR, "(elmm (/ 1 0))");
    assert_eq!((error.outcome.id(), error.agree), ("error", Some(true)));
    let too_eager = verdict(&ERROR.replace("(/ N 0)", "(/ N 1)"), "(elmm (/ 1 1))");
    assert_eq!(too_eager.agree, Some(false));
}

#[test]
fn a_run_says_when_its_answer_is_not_confirmed() {
    let endless = verdict(SQUARING, "(postfix 0 1 2 swap)");
    assert_eq!(endless.agree, None);
    assert!(endless.summary().contains("from the SOS alone"), "{}", endless.summary());

    let function = verdict(ANY_VALUE, "(postfix 0 (1 add))");
    assert!(function.caveat().unwrap().contains("cannot be compared"));
    assert_eq!(verdict(ANY_VALUE, "(postfix 0 1)").caveat(), None);
    let number = format!("{ANY_VALUE}  [seq] ⟨(Q′) . Q, S⟩ ⇒ ⟨Q, 0 . S⟩");
    assert_eq!(verdict(&number, "(postfix 0 (1 add))").agree, Some(false));
}

#[test]
fn grouped_digits_are_never_silently_two_arguments() {
    let read = |arguments| Program::read("(postfix 2 add)", arguments, &Options::default());
    for refused in ["+1,000", "~1,000", "−1,000", "1，000", "1234,000", "1'000"] {
        assert!(read(refused).is_err(), "{refused}");
    }
    for noted in ["+1,234", "1 000", "1\u{202f}234", "1'234"] {
        assert!(read(noted).unwrap().notes()[0].message.contains("two integers"), "{noted}");
    }
    for plain in ["1, 234", "1 234", "1,23", "1234,567"] {
        assert_eq!(read(plain).unwrap().notes(), [], "{plain}");
    }
}
