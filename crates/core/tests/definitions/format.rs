//! Files that users have saved must open in every later release. Never edit those in `format-1`: add others.

use lockstep_core::{Definition, Detail, Finding, Relation, View};

use crate::{checked, finished, read};

const SAVED: &[[&str; 4]] = &[
    [
        include_str!("format-1/ascii.den"),
        "(postfix 1 flag (twice over) (when ge add) sub)",
        "5",
        "-5",
    ],
    [include_str!("format-1/names.den"), "(postfix 1 x swap def x get x get mul)", "7", "49"],
    [
        include_str!("format-1/while.den"),
        "(imp n (seq (:= result n) (while n (:= n (- n 1)))))",
        "2",
        "2",
    ],
    [include_str!("format-1/postfix.den"), "(postfix 2 3 sub swap pop)", "7 8", "4"],
    [include_str!("format-1/el.den"), "(el 1 (if (< (arg 1) 0) 1 2))", "-1", "1"],
    [include_str!("format-1/no-rules.den"), "(el 1 (if (not (< (arg 1) 0)) 1 2))", "-1", "2"],
];

#[test]
fn files_of_format_1_keep_their_meaning() {
    for [text, program, arguments, answer] in SAVED {
        let windows = format!("\u{feff}{}", text.replace('\r', "").replace('\n', "\r\n"));
        for text in [*text, &windows] {
            let verdict = finished(text, program, arguments).verdict().cloned().unwrap();
            assert_eq!(verdict.outcome.brief(), *answer, "{program}");
            assert_ne!(verdict.agree, Some(false), "{program}");
        }
        assert!(!matches!(checked(text, 300).0, Finding::Disagree(_)), "{program}");
    }
}

/// A file that extends a built-in definition may use any of its names.
#[test]
fn the_built_in_definitions_keep_their_names() {
    for line in include_str!("format-1/names.txt").lines() {
        let (name, promised) = line.split_once(": ").unwrap();
        let sections = Definition::named(name).unwrap().sections();
        let names: Vec<_> = sections.into_iter().flat_map(|s| s.entries).map(|e| e.name).collect();
        for word in promised.split(' ') {
            assert!(names.iter().any(|own| own == word), "{name} has lost `{word}`");
        }
    }
}

#[test]
fn without_rules_the_proof_stands_alone() {
    let [text, program, arguments, _] = SAVED[5];
    let run = finished(text, program, arguments);
    assert_eq!(run.ending().as_deref(), Some("none: this definition has no SOS rules"));
    assert_eq!(run.configuration(0, View::default()), None);
    let rows =
        (1..=run.steps() + 1).flat_map(|row| run.lines(row, Detail::Book, &[], View::default()));
    let lines: Vec<_> = rows.collect();
    assert!(lines.iter().all(|line| line.relation == Relation::Equal));
    assert_eq!(lines.last().unwrap().term.to_string(), "(Int ↦ Answer 2)");
    assert_eq!((read(text).rules().len(), checked(text, 10).0), (0, Finding::NoRules));
}
