//! Random programs against real Racket, and against their own translations.

use std::io::Write;
use std::process::{Command, Stdio};

use super::programs::{INPUT, program};
use super::{compare, events, finished, options};
use crate::Finding;
use crate::{Dialect, Elimination, to_cell, to_meta};

/// Evaluates each program of standard input with Racket's own `eval`, and prints its events on a line.
const DRIVER: &str = r#"
(define namespace (make-base-namespace))
(define input (read))
(define left '())
(define (emit n) (printf "!~a " n))
(namespace-set-variable-value! 'write emit #t namespace)
(namespace-set-variable-value! 'display emit #t namespace)
(namespace-set-variable-value! 'read
  (lambda () (when (null? left) (raise 'waiting)) (begin0 (car left) (printf "?~a " (car left)) (set! left (cdr left))))
  #t namespace)
(for ([program (in-port)])
  (set! left input)
  (with-handlers ([symbol? void] [exn:fail:contract:divide-by-zero? (lambda (_) (display "✗"))])
    (emit (eval program namespace))
    (display "√"))
  (newline))
"#;

#[test]
fn random_programs_make_the_same_events_with_racket() {
    let programs: Vec<String> = (0..300).map(program).collect();
    let mut racket = Command::new("racket");
    racket.args(["-I", "racket/base", "-e", DRIVER]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut racket =
        racket.spawn().expect("this test needs `racket`, which `cargo xtask test` installs");
    let forms: String = programs.iter().map(|text| format!("(let () {text})\n")).collect();
    let mut pipe = racket.stdin.take().unwrap();
    let feeder = std::thread::spawn(move || write!(pipe, "({INPUT})\n{forms}"));
    let expected = String::from_utf8(racket.wait_with_output().unwrap().stdout).unwrap();
    feeder.join().unwrap().unwrap();
    assert_eq!(expected.lines().count(), programs.len());
    for (text, expected) in programs.iter().zip(expected.lines()) {
        let run = finished(text, &options(Dialect::Scheme, INPUT))
            .unwrap_or_else(|error| panic!("{error}: {text}"));
        assert_eq!(events(&run), expected.trim_end(), "{text}");
    }
    let count = |sign| expected.lines().filter(|line| line.contains(sign)).count();
    assert!(
        count('√') > 200 && count('?') > 100 && count('✗') > 0,
        "the programs are not varied enough"
    );
}

#[test]
fn translations_make_the_same_events() {
    for text in (300..380).map(program) {
        let original = finished(&text, &options(Dialect::Scheme, INPUT)).unwrap();
        for (target, translated) in [
            (Dialect::SchemeCell, to_cell(&text, Dialect::Scheme)),
            (Dialect::Meta, to_meta(&text, Dialect::Scheme)),
        ] {
            let translated = translated.unwrap().text(80);
            let run = finished(&translated, &options(target, INPUT))
                .unwrap_or_else(|error| panic!("{error}: {translated}"));
            assert_eq!(events(&run), events(&original), "{text}\n{translated}");
            let [before, after] = [&original, &run].map(|run| run.effects().allocations);
            assert!(
                if target == Dialect::SchemeCell {
                    after <= before
                } else {
                    after == before && run.steps() == original.steps()
                },
                "{text}"
            );
        }
    }
}

#[test]
fn a_program_and_its_elimination_stay_in_step() {
    for text in (450..510).map(program) {
        let mut both = Elimination::new(
            &text,
            Dialect::Scheme,
            options(Dialect::Scheme, INPUT).input.into(),
            1_000_000,
        )
        .unwrap();
        while !both.advance(10_000) {}
        for moment in (0..both.moments()).map(|index| both.moment(index)) {
            assert!(moment.in_step && moment.tapes[0] == moment.tapes[1], "{text}");
            for pair in moment.pairs {
                let after =
                    pair.after.map(|cell| cell.contents).or(pair.value).unwrap().to_string();
                let before = pair.before.contents.to_string();
                // Closures differ as ℒ and ℛ of Fig 10 do.
                assert!(
                    before == after || before.starts_with("proc") && after.starts_with("proc"),
                    "{before} {after} {text}"
                );
            }
        }
    }
}

#[test]
fn every_program_is_proved_equal_to_its_elimination() {
    for text in (510..570).map(program) {
        let cell = to_cell(&text, Dialect::Scheme).unwrap().to_string();
        let dialects = [Dialect::Scheme, Dialect::SchemeCell];
        let finding = compare([&text, &cell], dialects);
        assert!(matches!(finding, Ok(Finding::Equal(_))), "{text}");
    }
}
