//! Proofs with all that people put around their lines, and in the spellings of keyboards and PDFs.
#![cfg(test)]

use lockstep_core::practice::Verifier;
use proptest::prelude::*;

use crate::programs::config;
use crate::written::{FIGURES, check};
use crate::{letters, marks};

const TERMS: [&str; 5] = [
    "Q[[3 sub]] (Value* |-> Stack [^7])",
    "(Q[[sub]] o C[[3]]) (Value* |-> Stack [^7])",
    "Q[[sub]] (push (Value |-> Result ^3) (Value* |-> Stack [^7]))",
    "Q[[sub]] (Value* |-> Stack [^3, ^7])",
    "Value* |-> Stack [^4]",
];
const REASONS: [&str; 5] = ["", "Q", "C", "push", "arithop"];

/// For the first line and for each later one, with the term as T, the function as F and the number as #.
const LAYOUTS: &[(&str, &str)] = &[
    ("T", "= T by definition of F"),
    ("T", "= T, by def. of F."),
    ("T", "= T   { definition of F }"),
    ("T", "= T {F}"),
    ("T", "= T (definition of F)"),
    ("T", "= T (by F)"),
    ("T", "= T  (F)"),
    ("T", "= T    [def F]"),
    ("T", "= T\tF"),
    ("T", "= T     we unfold things here"),
    ("T", "= T  // F"),
    ("T", "= T  ; by F"),
    ("T", "= T — definition of F"),
    ("T", "= T\n      by definition of F"),
    ("T", "=   { definition of F }\n  T"),
    ("T", "={F}= T"),
    ("T", "= ⟨ definition of F ⟩\n  T"),
    ("T", "= by definition of F\n  T"),
    ("T", "   {definition of F}\n= T"),
    ("T =", "T ="),
    ("T", "== T"),
    ("T", "≡ T"),
    ("T", "\n   = T\n"),
    ("T", "Now we simplify:\n= T"),
    ("#. T", "#. = T"),
    ("#. T", "#. T (by F)"),
    ("#) T", "#) = T"),
    ("(#)   T", "(#) = T"),
    ("#   T", "# = T"),
    ("Step #: T", "Step #: = T"),
    ("T    (#)", "= T    (#)"),
    ("- T", "- = T"),
    ("> T", "> = T"),
    ("`T`", "`= T`"),
    ("We have T", "= T"),
    ("Proof. T", "= T"),
];

const SURROUNDINGS: &[(&str, &str)] = &[
    ("", "."),
    ("Exercise 4.2 (b)\nName: A Student\n\nProof:\n", "\nQED"),
    ("## Homework 3\n```text\n", " ∎\n```\nSo the stack ends with 4 on it."),
    (
        "Claim: Q[[3 sub]] (Value* |-> Stack [^7]) = Value* |-> Stack [^4].\n\nProof\n-----\n",
        "\n\nQ.E.D.",
    ),
    ("Language: PostFix\n", "\nwhich is what we wanted. □"),
];

fn laid_out(terms: [&str; 5], (first, later): (&str, &str)) -> String {
    let line = |index: usize| {
        let layout = if index == 0 { first } else { later };
        let layout = layout.replace('#', &(index + 1).to_string()).replace('F', REASONS[index]);
        layout.replace('T', terms[index])
    };
    [0, 1, 2, 3, 4].map(line).join("\n").trim_end_matches(['=', '\n']).to_owned()
}

#[test]
fn reasons_numbers_and_remarks_are_set_aside() {
    for (layout, (before, after)) in LAYOUTS.iter().zip(SURROUNDINGS.iter().cycle()) {
        let proof = format!("{before}{}{after}", laid_out(TERMS, *layout));
        check(&proof, ".....");
    }
    check(&laid_out(TERMS, LAYOUTS[14]).replace('\n', "\r\n"), ".....");
}

#[test]
fn a_slip_is_pinned_to_its_own_line_in_any_layout() {
    let mut terms = TERMS;
    terms[2] = "Q[[sub]] (push (Value |-> Result ^30) (Value* |-> Stack [^7]))";
    for layout in LAYOUTS.iter().step_by(7) {
        let proof = laid_out(terms, *layout);
        check(&proof, "..WU.");
        let slip = &marks(&proof)[2];
        assert_eq!(&proof[slip.span.range()], terms[2]);
        assert!(proof.lines().nth(slip.line - 1).unwrap().contains("^30"));
    }
}

#[test]
fn other_spellings_of_the_figures_verify() {
    let spellings: [&[(&str, &str)]; 5] = [
        &[
            ("↦", "->"),
            ("⟨", "<"),
            ("⟩", ">"),
            (" . ", " -> "),
            ("λ", "\\"),
            ("‖", "=>"),
            ("▷", "|"),
        ],
        &[
            ("↦", "7→"),
            ("𝒩ℰ", "N E"),
            ("fi", "ﬁ"),
            ("⟦", "[["),
            ("⟧", "]]"),
            ("−Int", "− Int"),
            ("* 7", "∗ 7"),
        ],
        &[
            ("⟦", "["),
            ("⟧", "]"),
            (" fi", ""),
            (") = ", ") == "),
            ("𝒬", "Q"),
            ("𝒫", "P"),
            ("i₁", "𝑖1"),
        ],
        &[("⟦", "J"), ("⟧", "K"), ("↦", "7!"), ("with-int", "with−int"), ("endmatching", "end")],
        &[
            ("⟦", "\\llbracket "),
            ("⟧", " \\rrbracket"),
            ("𝒫", "\\mathcal{P}"),
            ("↦", "\\mapsto"),
            ("λ", "\\lambda "),
            ("\n=", " \\\\\n&="),
            ("₁", "_{1}"),
        ],
    ];
    for spelling in spellings {
        for (_, figure) in FIGURES {
            let body = figure.split_once('\n').unwrap().1;
            let proof =
                spelling.iter().fold(body.to_owned(), |text, (from, to)| text.replace(from, to));
            check(&proof, &".".repeat(1 + body.matches("\n=").count()));
        }
    }
}

#[test]
fn names_stand_for_terms_and_for_phrases() {
    let chain = "Q[[R]] S\n= Q[[sub]] s1\n= Value* |-> Stack [^4]";
    let (s, s1) = ("(Value* |-> Stack [^7])", "Value* |-> Stack [^3, ^7]");
    for proof in [
        format!("{chain}\nwhere S = {s}, s₁ = {s1} and R = 3 sub."),
        format!("{chain}\n  where\n    S = {s}\n    s_1 = {s1}\n    R is `3 sub`"),
        format!("Let S be {s}.\nlet s1 = push (Value |-> Result ^3) S\nR := 3 sub\n\n  {chain}"),
        format!(
            "Q[[R]] S where R = 3 sub; S = {s}\n= Q[[sub]] s1 by push, where s1 = {s1}\n= Value* |-> Stack [^4]"
        ),
        "let st v* = Value* |-> Stack v*\nQ[[3 sub]] (st [^7]) = Q[[sub]] (st [^3, ^7]) = st [^4]"
            .into(),
    ] {
        check(&proof, "...");
    }
    check(&format!("{chain}\nwhere S = {s}, s1 = {s} and R = 3 sub"), ".WU");
    assert!(
        check("definition: el\nx + 1 = 2 where x = x + 1", "WU").contains("in terms of itself")
    );
    // A bound variable is not the name.
    check("definition: el\n(\\i . i + 1) 5 = 5 + 1 = i where i = 6", "...");
}

#[test]
fn a_false_reason_is_refused_and_a_remark_is_not() {
    let proof =
        |reason| format!("definition: elmm-restricted\nNE[[(+ 1 2)]]\n= 1 + 2\n= 3 {reason}\n= 3");
    for reason in [
        "by definition of NE",
        "-- definition of 𝒫 (step 2)",
        "{beta}",
        "by lemma [magic]",
        "(4.2)",
    ] {
        assert!(check(&proof(reason), "..W.").contains("it is arithmetic"));
    }
    for reason in
        ["by arithmetic", "by definition of +Int", "-- NE is done with", "since 1 and 2 make 3"]
    {
        check(&proof(reason), "....");
    }
    // Some give each line the reason for the step after it.
    check("NE[[(+ 1 2)]] by definition of NE\n= 1 + 2 by arithmetic\n= 3", "...");
}

#[test]
fn a_false_claim_beside_a_proof_is_marked() {
    check("NE[[(+ 1 2)]]\n= 1 + 2\n= 3\nHence NE[[(+ 1 2)]] = 4.", "...W");
}

#[test]
fn each_case_is_a_chain_of_its_own() {
    let proof = "definition: elmm
        Case 1: y = 0.
          A[[/]] x y = errorAnswer
        Case 2: y != 0
          A[[/]] x y = Int |-> Answer (x / y)";
    check(proof, "....");
    check(&proof.replace("y != 0", "x != 0"), "...W");
    check("definition: elmm\n  1 + 1\n= 2\n\n  2 + 2\n= 4", "....");
    check(
        "definition: postfix\nCase s = errorStack:\n  pop s = errorStack\nCase 2\n  pop s = errorStack",
        "...W",
    );
}

#[test]
fn a_hyphen_between_short_names_is_a_minus() {
    check("definition: elmm\n0 * x-y = 0", ".W");
    check("definition: elmm\nx-x = 0", "..");
}

#[test]
fn a_fault_is_placed_in_the_text_as_it_was_typed() {
    let proof = "1. P[[(postﬁx 0 1)]] []\n2. = resToAns (tpo (Value* -> Stack [^1]))";
    assert_eq!(&proof[marks(proof)[1].fault.unwrap().range()], "tpo");
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn any_text_is_marked_or_refused_at_a_place_within_it(
        pieces in prop::collection::vec(prop::sample::select(vec![
            "=", "\n", "\n=", " ", "  ", "by", "{", "}", "(", ")", "[[", "]]", "⟦", "⟧", "[", "|", "Q", "N E", "J", "K",
            "where ", "let ", "s", "1.", "2.", "<", ">", ",", "λ", "\\", "->", "7→", "ﬁ", "if ", "else ", "matching ",
            "--", "QED", "Case ", "So ", "`", "·", "^", "pop", "\\mathcal{", "_{", "\r", "≡", " is ", ".", "é",
        ]), 0..24),
    ) {
        let text = format!("definition: postfix\n{}", pieces.concat());
        if let Ok(verifier) = Verifier::new(&text, None) {
            let marks: Vec<_> = verifier.collect();
            for span in marks.iter().flat_map(|mark| mark.fault.into_iter().chain([mark.span])) {
                prop_assert!(text.get(span.range()).is_some(), "{}", letters(&marks));
            }
        }
    }
}

#[test]
fn the_chapters_equalities_are_known_with_their_conditions() {
    let push = |n: &str| format!("push (Value |-> Result ^({n}))");
    let add = |n: &str| format!("with-int&stack (\\j . {})", push(&format!("j + {n}")));
    let proof = format!(
        "Q[[1 add]] o Q[[2]]
        = C[[add]] o C[[1]] o C[[2]]   by (4.1)
        = with-int&stack (\\i . {}) o {} o {}
        = {} o {}   by (4.2)
        = {}",
        add("i"),
        push("1"),
        push("2"),
        add("1"),
        push("2"),
        push("3"),
    );
    assert_eq!(check(&proof, ".....").matches("(4.2)").count(), 2);
    check(&proof.replace("by (4.2)", "by (4.3)"), "...W.");
    let moved = |t: &str| {
        format!("({t}) o with-int&stack (\\i . pop) = with-int&stack (\\i . ({t}) o pop)")
    };
    assert!(check(&moved("pop"), "..").contains("(4.3)"));
    // Exercise 4.8b: it does not map the error stack to itself.
    check(&moved("\\s . Value* |-> Stack []"), ".W");
    check("Q[[1 add 2 add]] = Q[[3 add]]", ".L");
}

#[test]
fn otherwise_covers_what_the_cases_before_it_leave() {
    let proof = |first: &str| {
        format!("definition: postfix\n{first}\n  top s = top s\nOtherwise:\n  pop s = errorStack")
    };
    let guarded = |first: &str| {
        format!("definition: elmm\n{first}\n  x = x\nOtherwise:\n  A[[/]] 1 x = errorAnswer")
    };
    check(&guarded("Case x != 0"), "....");
    check(&guarded("Case x > 0"), "...U");
    // A case that assumes nothing, or what cannot be read, excludes nothing.
    check(&proof(""), "...W");
    check(&proof("Case s is not empty"), "...W");
}

#[test]
fn homework_as_it_is_handed_in_verifies() {
    let stack = |values: &str| format!("(Value* |-> Stack [{values}])");
    let (before, after) = (stack("^2, ^5"), stack("^10"));
    for proof in [
        format!("Q1. Show that mul gives 10.\n\nA: Q[[mul]] {before} (start)\n= Q[[]] {after}   (5 * 2 = 10)\n= {after} /* done */"),
        format!("let s0 = {before}\n    s1 = {after}\nin\nQ[[mul]] s0\n= Q[[]] s1\n= s1"),
        format!("Let S = {before} and let E = mul. Then\nQ[[E]] S\n=> Q[[]] {after}\n=> {after}. That is all."),
        "Q[[mul]] (Value∗ 7→ Stack [ˆ2, 5ˆ])\n4.3. DENOTATIONAL SEMANTICS 139\n= Q[[]] (Value∗ 7→ Stack [ˆ(5 x 2)])\n= Value∗ 7→ Stack [ˆ10]".into(),
        "Definition: restricted ELMM\n(i) NE[[(* 3 4)]]\n(ii) = 3 x 4\n(iii) = 12".into(),
        "NE[[(/ 1 0)]]\n= matching <NE[[1]], NE[[0]]>\n  > <(Int -> Answer i), (Int -> Answer j)> [] A[[/]] i j\n  > else -> errorAnswer\n= A[[/]] 1 0".into(),
    ] {
        check(&proof, "...");
    }
}
