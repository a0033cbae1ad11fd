//! Each limit, from just below and just past it, and what ends a runaway program.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use lockstep_core::{
    Columns, Export, Format, MAX_SOURCE_BYTES, Options, Program, Run, TraceReport,
};

use crate::support::{BINARY, lockstep, piped};

const GROWING_STACK: &str = "(postfix 0 (1 swap dup exec) dup exec)";

/// For each limit, a program that is `over` it by one or exactly at it.
fn programs(over: usize) -> [(&'static str, String); 4] {
    let depth = 999 + over;
    let mut long = format!("(postfix 0 0{})", " 1000000000000000000000000000 add".repeat(31_000));
    long += &" ".repeat(MAX_SOURCE_BYTES + over - long.len());
    [
        ("1,000 levels", format!("(elmm {}0{})", "(+ 1 ".repeat(depth), ")".repeat(depth))),
        ("1,000 levels", format!("(postfix 0 {}7{})", "(".repeat(depth), ") exec".repeat(depth))),
        ("100,000 digits", format!("(postfix 0 {} 1 sub)", "9".repeat(100_000 + over))),
        ("1 MB", long),
    ]
}

#[test]
fn past_a_limit_input_is_refused_briefly() {
    let far = [("1,000 levels", "(".repeat(1_000_000)), ("1 MB", "1 ".repeat(5_000_000))];
    for (limit, program) in programs(1).into_iter().chain(far) {
        let done = piped(&["run", "-"], program);
        assert!(done.status == 2 && done.stderr.contains(limit), "{done:?}");
        assert!(done.stderr.len() < 1_000, "{}", done.stderr);
    }
}

#[test]
fn at_a_limit_a_program_runs_and_its_rows_are_proved() {
    for (limit, program) in programs(0) {
        let link = piped(&["link", "-"], program.clone()).stdout;
        let result = piped(&["run", "-", "--json"], link).json();
        assert!(result["outcome"] == "answer" && result["agree"] == true, "{limit}");
        for rows in ["0..1".to_owned(), format!("{}..", result["steps"])] {
            let done = piped(&["show", "-", "--rows", &rows], program.clone());
            assert_eq!(done.status, 0, "{limit}, rows {rows}: {}", done.stderr);
        }
    }
}

#[test]
fn growth_ends_at_a_stated_budget() {
    for (program, budget) in [
        (GROWING_STACK, "step budget of 20,000"),
        ("(postfix 0 (dup exec 1) dup exec)", "step budget of 20,000"),
        ("(postfix 0 2 (swap dup mul swap dup exec) dup exec)", "100,000 digits"),
    ] {
        let done = lockstep(&["run", "-e", program, "--max-steps", "20,000"]);
        assert!(done.status == 3 && done.stderr.contains(budget), "{done:?}");
    }
}

#[test]
fn a_trace_stops_at_the_output_limit_and_says_so() {
    let mut options = Options::default();
    options.max_steps = 2_000;
    let program = Program::read(GROWING_STACK, "", &options).unwrap();
    let mut export = Export::default();
    export.max_bytes = 30_000;
    let within = |text: &str| {
        assert!((15_000..=30_000).contains(&text.len()), "{} bytes", text.len());
        assert!(text.replace(r"\ ", " ").contains("output limit"), "{text}");
    };
    for columns in [Columns::Both, Columns::Operational, Columns::Denotational] {
        export.columns = columns;
        for format in [Format::Text, Format::Latex, Format::Html] {
            export.format = format;
            within(&export.document(&program, &mut Run::new(&program)));
        }
        let mut run = Run::new(&program);
        within(&serde_json::to_string(&TraceReport::new(&export, &program, &mut run)).unwrap());
    }
}

#[test]
fn output_streams_and_a_closed_pipe_ends_it_quietly() {
    for command in ["steps", "prove", "show"] {
        let mut child = Command::new(BINARY)
            .args([command, "-e", "(postfix 0 0 (swap 1 add swap dup exec) dup exec)"])
            // No machine would live to the end of this budget.
            .args(["--max-steps", "1000000000000000"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(20).count(), 20);
        let ended = child.wait_with_output().unwrap();
        let stderr = String::from_utf8(ended.stderr).unwrap();
        assert!(
            ended.status.success() && stderr.lines().all(|l| l.starts_with("note:")),
            "{stderr}"
        );
    }
}
