//! Each command's output, JSON and exit status.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{lockstep, on_figure, transcript};

#[test]
fn run_prints_the_answer_alone() {
    let done = on_figure("run", &[]);
    assert_eq!((done.status, &*done.stdout, &*done.stderr), (0, "4\n", ""));
    let expected = json!({"outcome": "answer", "answer": "4", "reason": null,
        "operational": "4", "denotational": "4", "agree": true, "steps": 4});
    assert_eq!(on_figure("run", &["--json"]).json(), expected);
    assert_eq!(on_figure("run", &["--format", "json"]).json(), expected);
}

#[test]
fn run_takes_one_semantics() {
    for (chosen, other) in [("operational", "denotational"), ("denotational", "operational")] {
        let result = on_figure("run", &["--semantics", chosen, "--json"]).json();
        assert_eq!(
            json!([result[chosen], result[other], result["agree"]]),
            json!(["4", null, null])
        );
    }
}

#[test]
fn a_program_that_needs_exactly_its_budget_finishes() {
    assert_eq!(on_figure("run", &["--max-steps", "4", "--json"]).json()["agree"], true);
    let short = on_figure("run", &["--max-steps", "3"]);
    assert_eq!((short.status, &*short.stdout), (3, "limit\n"));
    assert!(short.stderr.contains("3 transitions") && short.stderr.contains("--max-steps"));
}

#[test]
fn every_command_exits_as_the_run_ends() {
    for (program, status) in [("1", 0), ("1 0 div", 1), ("nope", 2), ("(dup exec) dup exec", 3)] {
        for command in ["run", "show", "steps", "prove"] {
            for format in ["text", "json", "latex", "html"] {
                let done = lockstep(&[command, "-e", program, "--format", format]);
                assert_eq!(
                    (done.status, done.stdout.is_empty()),
                    (status, status == 2),
                    "{command} {program}"
                );
            }
        }
    }
}

#[test]
fn steps_as_json() {
    let steps = &lockstep(&["steps", "-e", "3 sub", "--args", "7 8", "--json"]).json()["steps"];
    let first =
        json!({"rule": null, "text": "⟨3 sub, [7, 8]⟩", "commands": "3 sub", "stack": ["7", "8"]});
    assert_eq!((&steps[0], &steps[2]["rule"], steps.get(3)), (&first, &json!("arithop"), None));
    let steps = &lockstep(&["steps", "-e", "(elmm (* (+ 1 2) 4))", "--json"]).json()["steps"];
    assert_eq!(steps[1]["expression"], "(* 3 4)");
}

#[test]
fn a_proof_as_json_has_a_reason_on_every_line_but_the_first() {
    for rows in ["0..", "2..3"] {
        let proof = on_figure("prove", &["--json", "--rows", rows]).json();
        let lines = proof["lines"].as_array().unwrap();
        assert!(lines.len() > 4 && lines.is_sorted_by_key(|line| line["step"].as_u64()));
        for (i, line) in lines.iter().enumerate() {
            assert_eq!(line["by"].is_null(), i == 0);
            assert!(!line["text"].as_str().unwrap().contains('\n'));
        }
    }
}

#[test]
fn a_proof_as_text_can_be_read_back() {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let proof = on_figure("prove", &["--json"]).json();
    let terms =
        proof["lines"].as_array().unwrap().iter().map(|line| line["text"].as_str().unwrap());
    let expected: Vec<String> = terms.map(squeezed).collect();
    for width in ["40", "120"] {
        let text = on_figure("prove", &["--width", width]).stdout;
        let body = text.strip_prefix("definition: postfix\n").unwrap();
        let bare: Vec<&str> = body.lines().filter_map(|line| line.split("--").next()).collect();
        assert_eq!(bare.join("\n").split("\n=").map(squeezed).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn the_layout_of_text() {
    let program = ["-e", "(postfix 1 2 mul)", "--args", "21", "--detail", "outline"];
    let options: [&[&str]; 6] = [
        &["show"],
        &["show", "--width", "60"],
        &["steps"],
        &["prove", "--no-hats"],
        &["prove", "--rows", "2"],
        &["steps", "--rows", "9.."],
    ];
    assert_snapshot!(options.map(|words| transcript(&[words, &program].concat())).concat());
}

#[test]
fn the_switches_choose_the_definition() {
    for (program, switch, name) in [
        ("(elmm 1)", "--restricted", "elmm-restricted"),
        ("(elmm 1)", "--with-int", "elmm-with-int"),
        ("(postfix 0 1)", "--with-stack", "postfix-with-stack"),
    ] {
        assert_eq!(
            lockstep(&["prove", "-e", program, switch, "--json"]).json()["definition"],
            name
        );
    }
}

#[test]
fn a_link_carries_the_options_and_flags_override_them() {
    let options = ["--detail", "outline", "--with-stack", "--no-hats"];
    let made = on_figure(
        "link",
        &[&options[..], &["--base", "https://example.edu/", "--step", "2"]].concat(),
    );
    let link = made.stdout.trim();
    assert!(link.starts_with("https://example.edu/#1-"));
    assert_eq!(lockstep(&["prove", link]), on_figure("prove", &options));
    assert_eq!(lockstep(&["run", link, "--args", "-1 0"]).stdout, "-4\n");
    assert_eq!(
        lockstep(&["link", link, "--base", "https://example.edu/", "--json"]).json()["link"],
        link
    );
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    for words in [&["--help"][..], &["run", "--help"], &["show", "-h"], &["link", "--help"]] {
        assert!(lockstep(words).stdout.contains("Examples:\n  lockstep "), "{words:?}");
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(lockstep(&["completions", shell]).stdout.contains("max-steps"), "{shell}");
    }
}

#[test]
fn run_notes_the_events_if_there_is_more_to_them_than_the_answer() {
    let run = |text| lockstep(&["run", "-e", text, "--lang", "scheme", "--input", "3"]);
    assert!(run("(+ (read) 1)").stderr.contains("the events were ?3 !4 √"));
    assert!(run("(write 5)").stderr.contains("the events were !5 √"));
    assert!(!run("(+ 3 1)").stderr.contains("events"));
}

#[test]
fn names_split_a_run_into_cases() {
    let call = |words: &[&str]| {
        lockstep(&[words, &["-e", "(postfix 1 6 swap div)", "--args", "x"]].concat())
    };
    for command in ["run", "steps", "prove", "show"] {
        let (all, text) = (call(&[command, "--json"]).json(), call(&[command]));
        assert_eq!(all["assuming"], all["cases"][0]["assuming"]);
        assert_eq!(call(&[command, "--json", "--case", "2"]).json(), all["cases"][1]);
        assert_eq!((text.status, text.stdout.matches("assuming: ").count()), (1, 2), "{command}");
    }
    let second = call(&["link", "--case", "2"]).stdout;
    assert_eq!(lockstep(&["prove", second.trim()]), call(&["prove", "--case", "2"]));
    assert!(call(&["prove"]).stdout.starts_with("definition: postfix\nassuming: "));
    assert_eq!(call(&["run", "--case", "3"]).status, 2);
}

#[test]
fn soundness_is_argued_on_the_meanings_of_configurations() {
    let argument = on_figure("prove", &["--soundness"]);
    assert!(argument.stdout.contains("𝒞ℱ⟦") && !on_figure("prove", &[]).stdout.contains("𝒞ℱ⟦"));
    assert_eq!(lockstep(&["prove", on_figure("link", &["--soundness"]).stdout.trim()]), argument);
}
