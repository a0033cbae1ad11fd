//! Programs with known results, one JSON object a line.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

use regex_lite::RegexBuilder;
use serde_json::Value;

use crate::support::lockstep;

fn check(cases: &str) {
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let text = |key| case[key].as_str().map_or_else(|| case[key].to_string(), str::to_owned);
        let done = lockstep(&["run", "-e", &text("program"), "--args", &text("args"), "--json"]);
        let expected = text("expect");
        let status = match expected.as_str() {
            "error" => 1,
            "invalid" => 2,
            "diverges" | "limit" => 3,
            _ => 0,
        };
        assert_eq!(done.status, status, "{line}\n{done:?}");
        if expected == "invalid" {
            let cause =
                RegexBuilder::new(&text("mentions")).case_insensitive(true).build().unwrap();
            // The echo of the source does not count as naming the cause.
            let mut said = done.stderr.lines().filter(|line| !line.contains(" |"));
            assert!(said.any(|line| cause.is_match(line)), "{line}\n{}", done.stderr);
        } else {
            let result = done.json();
            assert_eq!(
                result["answer"].as_str().or(result["outcome"].as_str()),
                Some(&*expected),
                "{line}"
            );
            assert!(status == 3 || result["agree"] == true, "{line}");
        }
    }
}

#[test]
fn edges() {
    check(include_str!("../cases/edges.jsonl"));
}

#[test]
fn as_typed() {
    check(include_str!("../cases/as-typed.jsonl"));
}

#[test]
fn others_of_the_same_kinds() {
    check(include_str!("../cases/as-pasted.jsonl"));
}
