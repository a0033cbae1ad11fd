//! Long, deep and ambiguous texts.

use crate::{definition, program};

/// A browser's stack is 1 MB and cannot grow.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_long_chain_is_read_compared_printed_and_freed_in_loops() {
    on_a_small_stack(|| {
        // The parser's budget is linear in the text, so a quadratic reading would be refused.
        let imp = definition("imp");
        for text in
            [vec!["x := 1"; 8_000].join("; "), format!("x := {}", vec!["y"; 8_000].join(" + "))]
        {
            let phrase = program(&imp, &text).unwrap();
            assert!(phrase.to_string() == text && phrase == phrase.without_spans());
        }
        let lambda = definition("lambda");
        let spine = program(&lambda, &"x ".repeat(8_000)).unwrap();
        let [x, y] = ["x", "y"].map(|name| lambda.grammar().symbol(name));
        assert!(!spine.substitute(&x, &y).has_free("x"));
    });
}

#[test]
fn nesting_is_limited() {
    let lambda = definition("lambda");
    let nested = |levels| format!("{}x{}", "(".repeat(levels), ")".repeat(levels));
    assert!(program(&lambda, &nested(1_000)).is_ok());
    for text in [nested(1_001), "λx. ".repeat(1_001) + "x"] {
        assert!(program(&lambda, &text).unwrap_err().message.contains("1,000 levels"));
    }
}

#[test]
fn a_long_body_under_many_binders_is_read_in_linear_time() {
    let text = "f λx. ".repeat(450) + &"x ".repeat(3_000);
    assert_eq!(program(&definition("lambda"), &text).unwrap().to_string(), text.trim_end());
}

#[test]
fn a_very_ambiguous_text_is_refused_with_two_readings() {
    let sums =
        lockstep_languages::read("format 2\nSyntax\n  e ∈ Sum ::= n | e + e\n  n ∈ Int").unwrap();
    assert!(program(&sums, "(1 + 2) + 3").is_ok());
    let error = program(&sums, &vec!["1"; 2_000].join("+")).unwrap_err();
    assert!(
        error.message.contains("`(1 + 1) + 1`") && error.message.contains("`1 + (1 + 1)`"),
        "{error}"
    );
}
