//! The commands on the course languages: named runs, `derive`, `graph` and `mark`.

use std::fs;

use serde_json::{Value, json};

use crate::documents::compiles_within_the_margins;
use crate::support::{lockstep, piped, transcript};

const TERM: &str = r"(\x. x x) ((\y. y) z)";

#[test]
fn what_they_print() {
    let calls: [&[&str]; 10] = [
        &["run", "--lang", "imp", "-e", "while 0 < x do x := x - 1", "--args", "x = 2", "--json"],
        &[
            "show",
            "--lang",
            "imp",
            "-e",
            "x := x + 1",
            "--semantics",
            "small-step",
            "--semantics",
            "big-step",
        ],
        &[
            "show",
            "--lang",
            "lambda",
            "-e",
            r"let k = \x y. x in k y",
            "--semantics",
            "call-by-name",
            "--semantics",
            "call-by-value",
        ],
        &["steps", "--lang", "lambda", "-e", TERM, "--semantics", "any-order", "--choose", "2"],
        &["run", "--lang", "lambda", "-e", TERM, "--semantics", "lazy"],
        &["prove", "--lang", "lambda", "-e", TERM],
        &["derive", "--lang", "stlc", "-e", "|- 1 + true + 2 : ?"],
        &["derive", "--lang", "stlc", "-e", r"|- \x: int. x : ?", "--json"],
        &["graph", "--lang", "lambda", "-e", TERM, "--semantics", "any-order"],
        &["graph", "--lang", "lambda", "-e", TERM, "--format", "dot", "--max-nodes", "2"],
    ];
    insta::assert_snapshot!(calls.map(transcript).concat());
}

#[test]
fn trees_fit_the_page_with_pdflatex() {
    let sum =
        "|- let rec f = fun l -> match l with [] -> 0 | h :: t -> h + f t in f (3 :: []) evalto ?";
    compiles_within_the_margins(&["derive", "--lang", "ml", "-e", sum]);
    compiles_within_the_margins(&[
        "derive",
        "--lang",
        "ml",
        "-e",
        "|- fun x_1 -> x_1 x_1 : ?",
        "--width",
        "article",
    ]);
    compiles_within_the_margins(&[
        "show",
        "--lang",
        "imp",
        "-e",
        "x := x + 1",
        "--semantics",
        "small-step",
        "--semantics",
        "big-step",
    ]);
    compiles_within_the_margins(&[
        "exercise",
        "--topic",
        "stlc-typing",
        "--difficulty",
        "hard",
        "--count",
        "2",
    ]);
}

#[test]
fn every_hand_in_gets_a_row() {
    let folder = tempfile::tempdir().unwrap();
    let right = lockstep(&["derive", "--lang", "stlc", "-e", "|- 1 + 2 : ?"]).stdout;
    let hand_ins: [(&str, Vec<u8>); 6] = [
        ("a-right.txt", right.clone().into()),
        ("b-easier.txt", "|- 1 : int".into()),
        ("c-binary.txt", vec![0, 159, 146, 150, 0, 0, 1]),
        ("d-huge.txt", right.repeat(60_000).into()),
        ("e-begun.txt", "|- 1 + 2 : int  by T-Add\n  |- 1 : int\n  ?".into()),
        ("f-right.txt", right.into()),
    ];
    fs::create_dir(folder.path().join("in")).unwrap();
    hand_ins
        .iter()
        .for_each(|(name, bytes)| fs::write(folder.path().join("in").join(name), bytes).unwrap());
    let [inside, results] =
        ["in", "results.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let set = ["mark", "--lang", "stlc", "--goal", "|- 1 + 2 : ?", "--points", "5"];
    let table = lockstep(&[&set[..], &[&inside, "--gradescope", &results]].concat()).stdout;
    let grades: Vec<&str> =
        table.lines().skip(1).filter_map(|line| line.split(',').nth(1)).collect();
    assert_eq!(
        grades,
        ["correct", "wrong", "unreadable", "limit", "incomplete", "correct"],
        "{table}"
    );
    let results: Value = serde_json::from_slice(&fs::read(results).unwrap()).unwrap();
    assert_eq!(
        (&results["score"], &results["tests"][1]["status"]),
        (&json!(5.0), &json!("failed"))
    );

    let links = "Ada L,https://example.edu/#proof=|- 1 + 2 : int%0A  |- 1 : int%0A  |- 2 : int\n\nnothing here\n";
    let rows =
        piped(&[&set[..], &["--links", "-", "--json"]].concat(), links).json()["rows"].take();
    assert_eq!(
        [&rows[0]["name"], &rows[0]["grade"], &rows[1]["grade"]],
        ["Ada L", "correct", "unreadable"],
        "{rows}"
    );
    assert_eq!(lockstep(&["mark", &inside, "--lang", "stlc", "--goal", "|- 1 +"]).status, 2);
}
