//! `definition`, `check` and `--definition`.

use serde_json::json;

use crate::support::{lockstep, piped};

const TASK: &str = "extends postfix\nSyntax\n  C ::= ... | nip\nRules\n  [nip] <<nip . Q, V1 . V2 . S>> => <<Q, V1 . S>>\n";
const QUICK: [&str; 4] = ["check", "-", "--programs", "300"];

fn answer(clause: &str) -> String {
    format!("{TASK}Valuations\n  C[[nip]] = {clause}\n")
}

fn with(options: &[&str], text: &str) -> crate::support::Done {
    piped(&[&QUICK[..], options].concat(), text)
}

#[test]
fn a_printed_definition_runs_and_passes_the_check() {
    for (words, program, helper) in [
        (&["postfix"][..], "(postfix 0 5 2 sub)", "arithop"),
        (&["postfix", "--with-stack"], "(postfix 0 5 2 sub)", "with-int&stack"),
        (&["ELMM-with-int"], "(elmm (- 5 2))", "with-int"),
        (&["el"], "(el 0 (if true 3 4))", "BoolAnswer"),
    ] {
        let text = lockstep(&[&["definition"], words].concat()).stdout;
        assert!(text.contains(helper), "{words:?}");
        assert_eq!(piped(&["run", "-e", program, "--definition", "-"], &*text).stdout, "3\n");
        let checked = with(&["--json"], &text);
        assert_eq!((checked.status, &checked.json()["ok"]), (0, &json!(true)), "{words:?}");
    }
    assert_eq!(lockstep(&["definition", "cobol"]).status, 2);
}

#[test]
fn a_counterexample_is_shown_as_a_run_and_can_be_run() {
    let wrong = answer("pop");
    let shown = with(&["--width", "100"], &wrong);
    assert_eq!(shown.status, 1);
    insta::assert_snapshot!(shown.stdout);

    let report = with(&["--json"], &wrong).json();
    let program = report["counterexample"]["program"].as_str().unwrap();
    assert_eq!((&report["ok"], &report["counterexample"]["args"]), (&json!(false), &json!([])));
    let run = piped(&["run", "-e", program, "--definition", "-", "--json"], wrong);
    assert_eq!((run.status, &run.json()["agree"]), (1, &json!(false)));
}

#[test]
fn an_ill_typed_definition_fails_the_check_at_its_place() {
    let done = with(&["--json"], &answer("push (Int |-> Value 1)"));
    let error = &done.json()["error"];
    assert_eq!((done.status, &error["line"], &error["column"]), (1, &json!(7), &json!(20)));
    assert_eq!(error["help"], "inject it with Value ↦ Result");
    assert!(done.stderr.contains("`push` takes a Result, but this is a Value"));
    assert_eq!(lockstep(&["check", "no-such-file.den"]).status, 2);
}

#[test]
fn an_answer_is_marked_against_the_handout() {
    let folder = tempfile::tempdir().unwrap();
    let task = folder.path().join("task.den");
    std::fs::write(&task, TASK).unwrap();
    let marked = |text: &str| with(&["--handout", task.to_str().unwrap()], text).status;
    let (right, bent) = (answer("\\s . push (top s) (pop (pop s))"), answer("pop"));
    let bent = bent.replace("V1 . V2 . S>> => <<Q, V1 . S>>", "V . S>> => <<Q, S>>");
    assert_eq!((marked(&right), marked(TASK)), (0, 1));
    assert_eq!((with(&[], &bent).status, marked(&bent)), (0, 1));

    let link = piped(&["link", "-e", "(postfix 0 1)", "--definition", "-"], right).stdout;
    assert_eq!(marked(&link), 0);
}

#[test]
fn a_meaning_that_never_comes_is_unknown() {
    let looping = answer("f 0\nFunctions\n  f : Int -> StackTransform = \\i . f (i + 1)");
    let done = with(&["--json"], &looping);
    assert_eq!((done.status, &done.json()["suspect"]["program"]), (3, &json!("(postfix 0 nip)")));
}
