//! Programs with known results, and what the user reads when there is none.

use serde_json::Value;

use super::{events, finished, options, outcome};
use crate::Dialect::{self, Algol, Meta, Scheme, SchemeCell};
use crate::to_cell;

#[test]
fn known_cases() {
    for line in include_str!("cases/scheme.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let input = case.get("input").map(Value::to_string).unwrap_or_default();
        let run = finished(case["program"].as_str().unwrap(), &options(Scheme, &input));
        assert_eq!(
            run.as_ref().map_or("invalid", |run| outcome(run).brief()),
            case["expect"],
            "{line}"
        );
        if let Some(expected) = case.get("events") {
            assert_eq!(Value::from(run.unwrap().effects().events), *expected);
        }
    }
}

#[test]
fn each_language_makes_its_events() {
    for (dialect, text, expected, allocations) in [
        (Scheme, "(run ((lambda (x) x) 7))", "!7 √", 1),
        (Scheme, "(define x 1)", "√", 1),
        (Scheme, "((lambda (x) 1) (letrec ((y y)) y))", "!1 √", 2),
        (Scheme, "(begin (define x 2) (define (f) (* x x))) (set! * +) (f)", "!4 √", 4),
        (Scheme, "(let loop () (write (read)) (loop))", "?5 !5 ?3 !3", 3),
        (SchemeCell, "((lambda (x) x) 7)", "!7 √", 0),
        (
            SchemeCell,
            "(let ((a (make-cell 1))) (let ((b a)) (cell-set! b 2) (cell-ref a)))",
            "!2 √",
            1,
        ),
        (Algol, "begin new x; read(x); write(2 * contents(x) - (1 + -3) * 2) end", "?5 !14 √", 1),
        (
            Algol,
            "begin new x; procedure P; write(contents(x)); begin new x; x := 1; P end end",
            "!0 √",
            2,
        ),
        (
            Algol,
            "begin procedure Twice(P); begin P; P end; procedure One; write(1); Twice(One); end",
            "!1 !1 √",
            0,
        ),
        (
            Algol,
            "begin new n; procedure Down; if contents(n) = 0 then skip else begin write(contents(n)); n := contents(n) - 1; Down end fi; n := 2; Down end",
            "!2 !1 √",
            1,
        ),
        (
            Algol,
            "begin new κ; new v; new stop; κ := 1; v := contents(κ) + 1; write(contents(v)) end % κ is 1",
            "!2 √",
            3,
        ),
        (
            Meta,
            "read (λn:int. new (* 2 n) (\\r:ref int. deref r (λv. write v stop)))",
            "?5 !10 √",
            1,
        ),
        (Algol, "write(20 - 3 - 2 * (1 + 1) * 3 + ((1)))", "!6 √", 0),
        (Meta, "(λx:int. 1) Ω", "!1 √", 0),
        (Meta, "Y (λf:int -> int. λn. zero? n 1 (* n (f (pred n)))) 5", "!120 √", 0),
        (
            Meta,
            "Y (λsum:int* → int. λl:μt. unit + int × t. case l (λu. 0) (λp. + (fst p) (sum (snd p)))) ⟨1, 2, 3⟩",
            "!6 √",
            0,
        ),
        (
            Meta,
            "(λx:μt. t → pr. x x) (λx:(μt. t → pr) → pr. read (λn. write n (x x)))",
            "?5 !5 ?3 !3",
            0,
        ),
    ] {
        let run = finished(text, &options(dialect, "5 3"))
            .unwrap_or_else(|error| panic!("{error}: {text}"));
        assert_eq!((&*events(&run), run.effects().allocations), (expected, allocations), "{text}");
    }
}

#[test]
fn the_gallery_does_what_it_says() {
    for (file, input, expected) in [
        ("610-store.meta", "21", "?21 !42 √"),
        ("620-identity.scheme", "", "!7 √"),
        ("630-counter.scheme", "", "!1 !11 !2 √"),
        ("640-call-cc.scheme", "", "!6 √"),
        ("650-echo-server.scheme", "3 1", "?3 !3 ?1 !1"),
        ("660-meyer-sieber.algol", "", "!1"),
        ("670-assignment-elimination.scheme", "", "!5 !10 √"),
    ] {
        let text = std::fs::read_to_string(format!(
            "{}/../../examples/{file}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        // The page gets the program without its header, and the command line with it.
        for text in [&*text, text.replace('\r', "").split_once("\n\n").unwrap().1] {
            let run = finished(text, &options(Dialect::guess(text, &[]).unwrap(), input)).unwrap();
            assert_eq!(events(&run), expected, "{file}");
        }
    }
}

#[test]
fn the_text_shows_its_language() {
    for (text, dialect) in [
        ("(define (f x) x) (f 1)", Scheme),
        ("; a comment with := in it\n((λ (x) x) 1)", Scheme),
        ("(let ((x (make-cell 1))) (cell-ref x))", SchemeCell),
        ("% λx. x\nbegin skip end", Algol),
        ("if 0 = 0 then skip fi", Algol),
        ("(λx. x) 1", Meta),
        ("write 1 stop", Meta),
        ("(define (make-cell v) (lambda () v)) ((make-cell 1))", Scheme),
        ("(let ((cell-ref (lambda (c) c))) (cell-ref 1))", Scheme),
        ("(let ((el 1) (postfix 2)) (+ el postfix))", Scheme),
        ("(define x′ 1) (define x'' 2) (+ x' x′′)", Scheme),
        ("(let ((λa.b 1)) λa.b)", Scheme),
        ("(do ((i 0 (+ i 1))) ((= i 2) i))", Scheme),
    ] {
        assert_eq!(Dialect::guess(text, FOREIGN), Some(dialect), "{text}");
    }
    for text in ["(+ 1 2)", "(define p '(postfix 0 1))", "(define p (postfix 0 1))"] {
        assert_eq!(Dialect::guess(text, FOREIGN), None, "{text}");
    }
}

const FOREIGN: &[&str] = &["postfix", "el"];

#[test]
fn scheme_from_course_notes_runs_and_so_does_its_elimination() {
    for (text, expected) in [
        ("(display 1) (newline) (displayln 2) 0", "!1 !2 !0 √"),
        ("(cond (#f => write) ((+ 1 2) => (lambda (t) (* t t))) (else 0))", "!9 √"),
        ("(let ((=> 1)) (cond (#t => 5)))", "!5 √"),
        (
            "(do ((i 0 (+ i 1)) (sum 0 (+ sum i)) (k 7)) ((= i 4) (write k) sum) (write i))",
            "!0 !1 !2 !3 !7 !6 √",
        ),
        (
            "(let ((loop 2)) (do ((i 0 (+ i 1))) ((= i loop)) (do ((j 0 (+ j 1))) ((> j i)) (write j))))",
            "!0 !0 !1 √",
        ),
        ("(define (do x) x) (do 3)", "!3 √"),
        ("(let ((x₁ 1) (x1 2) (x′ 4)) (set! x₁ 9) (- x₁ x1 x'))", "!3 √"),
    ] {
        let cell = to_cell(text, Scheme).unwrap().to_string();
        let meta = crate::to_meta(text, Scheme).unwrap().to_string();
        for (dialect, text) in [(Scheme, text), (SchemeCell, &cell), (Meta, &meta)] {
            assert_eq!(events(&finished(text, &options(dialect, "")).unwrap()), expected, "{text}");
        }
    }
}

#[test]
fn what_the_paper_does_not_have_is_named() {
    for text in [
        "(display \"a ) ; b\")",
        "(f #\\()",
        "'a",
        "`(1 ,x)",
        "(quote (1 2))",
        "'()",
        "#(1 2)",
        "(cons 1 2)",
        "(list)",
        "(string-length s)",
        "(number->string 1)",
        "(case 1 ((1) 2))",
        "(lambda (x . rest) x)",
        "(add1 1)",
    ] {
        let error = finished(text, &options(Scheme, "")).err().unwrap();
        assert!(error.message.contains("outside the paper's language"), "{text}: {error}");
    }
}

#[test]
fn elimination_renames_a_variable_that_would_hide_its_keywords() {
    let text = "((lambda (let cell-ref t) (set! let (or #f t)) (+ let cell-ref)) 1 2 3)";
    let cell = to_cell(text, Dialect::Scheme).unwrap().to_string();
    assert_eq!(events(&finished(&cell, &options(SchemeCell, "")).unwrap()), "!5 √", "{cell}");
}

#[test]
fn messages() {
    let cases: [(Dialect, &[&str]); 4] = [
        (
            Scheme,
            &[
                "#t",
                "(lambda () 1)",
                "(write 1)",
                "(1 2)",
                "((lambda (x) x))",
                "(-)",
                "(zero? 1 2)",
                "(+ 1 #f)",
                "(write #t)",
                "(modulo 1 0)",
                "(call/cc (lambda (k) (k 1 2)))",
                "(let ((x 1)) (set! x 2))",
                "(letrec ((a (+ b 1)) (b 1)) a)",
                "(read)",
                "",
                "()",
                "(+ 1 y)",
                "(define (square x) (* x x)) (sqare 2)",
                "(lamda (x) x)",
                "(let ((x 1) (y x)) y)",
                "(lambda (x x) x)",
                "(lambda x x)",
                "(lambda (x))",
                "(let (x 1) x)",
                "(if 1)",
                "(+ 1 (define x 2))",
                "(let () (define x 1))",
                "(cond (else 1) (2 3))",
                "'a",
                "1.5",
                "(set! if 1)",
                "(cell-ref x)",
                "(/ 4 2)",
            ],
        ),
        (
            SchemeCell,
            &[
                "(let ((x (make-cell 1))) x)",
                "(let ((x 1)) (cell-ref x))",
                "(lambda (x) (set! x 1))",
                "(make-cell 1)",
                "(letrec ((f 1)) f)",
            ],
        ),
        (
            Algol,
            &[
                "diverge",
                "skip",
                "Q",
                "x := 1",
                "begin new x; x := x + 1 end",
                "begin new x; x = 1 end",
                "begin skip; new x end",
                "skip; skip",
                "begin skip skip end",
                "begin new x; new x end",
                "begin new x; x end",
                "begin procedure P; skip; P(P) end",
                "begin procedure A(P); P; A(A) end",
                "if 1 = 1 then skip; skip fi",
                "begin skip",
            ],
        ),
        (
            Meta,
            &[
                "Y (λx:pr. x)",
                "quotient 1 0",
                "< 1 2",
                "write true stop",
                "1 2",
                "λx:int. x",
                "new 1 (λr:ref bool. stop)",
                "wirte 1 stop",
                "λx:itn. x",
                "λx:μt. t. x",
                "(λx:int*. stop) (inl 1)",
                "(write 1",
                "λx",
                "(1, 2)",
                "stop)",
            ],
        ),
    ];
    let mut shown = String::new();
    for (dialect, text) in
        cases.iter().flat_map(|(dialect, texts)| texts.iter().map(move |text| (*dialect, text)))
    {
        let result = match finished(text, &options(dialect, "")) {
            Ok(run) => run.verdict().unwrap().summary(),
            Err(error) => format!(
                "refused at `{}`: {error}",
                error.span.map_or("", |span| &text[span.range()])
            ),
        };
        shown += &format!("{}: {text}\n    {result}\n", dialect.name());
    }
    insta::assert_snapshot!(shown);
}
