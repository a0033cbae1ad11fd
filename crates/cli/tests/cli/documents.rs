//! LaTeX and HTML.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

use std::fs;
use std::process::Command;

use crate::support::{FIGURE, lockstep};

/// A language whose programs are any words at all.
const WORDS: &str = "language Words
Syntax
  P ∈ Program ::= (say I*)
  I ∈ Identifier
Domains
  i ∈ Int
Valuations
  𝒫 : Program → Int
  𝒫⟦(say I*)⟧ = 0
";
const AWKWARD: &str = r"(say \undefined \input $x$ 100% a_b^c &#~ <script>x</script> &lt é ß 漢字 🙂 λ⊥ -- !? WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW)";

#[track_caller]
pub fn compiles_within_the_margins(words: &[&str]) {
    let done = lockstep(&[words, &["--format", "latex"]].concat());
    assert_ne!(done.status, 2, "{}", done.stderr);
    compiles(&done.stdout, words);
    assert!(
        !done.stdout.contains("U+") || words.contains(&AWKWARD),
        "a symbol has no LaTeX: {words:?}"
    );
}

#[track_caller]
fn compiles(source: &str, words: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("run.tex"), source).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args([
        "-halt-on-error",
        "-interaction=batchmode",
        "-no-shell-escape",
        "-draftmode",
        "run",
    ]);
    let status = pdflatex.current_dir(&folder).output().unwrap().status;
    let log =
        String::from_utf8_lossy(&fs::read(folder.path().join("run.log")).unwrap()).into_owned();
    let faulty = ["Overfull", "Missing character"].iter().any(|fault| log.contains(fault));
    assert!(status.success() && !faulty, "{words:?}\n{log}");
}

#[test]
fn a_fragment_fits_the_document_that_it_is_pasted_into_with_pdflatex() {
    let el =
        ["-e", "(el 2 (if (< (arg 1) 0) (* (arg 1) (arg 2)) (+ (arg 1) 1)))", "--args", "-2 5"];
    // The class of slides needs packages that the tests do without, so its measures stand for it.
    let slide =
        "[11pt]{article}\\setlength{\\textwidth}{307pt}\\renewcommand{\\familydefault}{cmss}";
    for (width, class) in [
        ("article", "{article}"),
        ("article", "[12pt]{article}"),
        ("beamer", slide),
        ("8cm", "[11pt]{article}\\setlength{\\textwidth}{8cm}"),
    ] {
        let fragment = |command, program: &[&str]| {
            lockstep(&[&[command, "--fragment", "--width", width], program].concat()).stdout
        };
        let body = fragment("prove", &el) + &fragment("show", &FIGURE);
        let preamble = "\\usepackage{amsmath,amssymb}\\allowdisplaybreaks\\begin{document}";
        let source = format!("\\documentclass{class}{preamble}\n{body}\\end{{document}}");
        compiles(&source, &[class]);
    }
    compiles_within_the_margins(&[&["show", "--width", "25cm"], &el[..]].concat());
    compiles_within_the_margins(&["exercise", "--topic", "sel", "--width", "article"]);
    assert_eq!(lockstep(&["run", "-e", "1", "--width", "wide"]).status, 2);
}

#[test]
fn latin_letters_and_mathematical_symbols_are_set_with_pdflatex() {
    let folder = tempfile::tempdir().unwrap();
    let definition = folder.path().join("words.den");
    fs::write(&definition, WORDS).unwrap();
    let program = "(say größe søren łódź þýða ⊕ ⊗ ⇓ ⊨ ⟶ ↠ ⊔ ℝ 𝔹 𝔞 Υ ϕ x² ≝ £)";
    compiles_within_the_margins(&[
        "prove",
        "-e",
        program,
        "--definition",
        definition.to_str().unwrap(),
    ]);
}

#[test]
fn latex_compiles_with_every_line_inside_the_margins_with_pdflatex() {
    let long =
        format!("(postfix 0 {} 7 mul {} 0 div)", "1234567890".repeat(30), "1 swap ".repeat(12));
    let el =
        "(el 2 (if (and (> (arg 1) 0) (or false (= (% (arg 1) 2) 1))) (* (arg 2) -3) (/ 1 0)))";
    let programs: [&[&str]; 6] = [
        &FIGURE,
        &[
            "-e",
            "(postfix 1 (3 add) exec 1 nget 2 lt 5 6 sel)",
            "--args",
            "7",
            "--detail",
            "full",
            "--with-stack",
        ],
        &["-e", &long, "--whole", "--no-hats"],
        &["-e", el, "--args", "7 8"],
        &["-e", "(dup exec) dup exec", "--soundness"],
        &["-e", "(postfix 2 div)", "--args", "i1 i2"],
    ];
    for program in programs {
        for command in ["show", "prove"] {
            compiles_within_the_margins(&[&[command], program].concat());
        }
    }
    compiles_within_the_margins(&["steps", "-e", &long, "--whole"]);
    compiles_within_the_margins(&["steps", "-e", &long, "--rows", "900.."]);
    let scheme = "(let ((x (read))) (set! x (+ x 1)) (call/cc (lambda (k) (k x))))";
    compiles_within_the_margins(&["show", "-e", scheme, "--input", "3", "--by", "store"]);
    compiles_within_the_margins(&["run", "-e", &long]);
}

#[test]
fn whatever_was_typed_stays_text_with_pdflatex() {
    let folder = tempfile::tempdir().unwrap();
    let definition = folder.path().join("words.den");
    fs::write(&definition, WORDS).unwrap();
    let words = ["show", "-e", AWKWARD, "--definition", definition.to_str().unwrap()];
    compiles_within_the_margins(&words);
    let html = lockstep(&[&words[..], &["--format", "html"]].concat()).stdout;
    assert!(html.contains("&lt;script&gt;x&lt;/script&gt; &amp;lt ") && !html.contains("<script"));
}

#[test]
fn html_is_a_whole_page_that_loads_nothing() {
    let html = lockstep(&[&["show", "--format", "html"], &FIGURE[..]].concat()).stdout;
    assert!(html.starts_with("<!DOCTYPE html>") && html.ends_with("</html>\n"));
    assert!(["src=", "href=", "url(", "@import"].iter().all(|load| !html.contains(load)));
    assert_eq!(html.matches("<tr><th scope").count(), 6);
    for tag in ["span", "div", "code", "i", "sub", "td"] {
        let opened =
            html.matches(&format!("<{tag}>")).count() + html.matches(&format!("<{tag} ")).count();
        assert_eq!(opened, html.matches(&format!("</{tag}>")).count(), "{tag}");
    }
}

#[test]
fn a_grammar_and_its_rules_compile_with_pdflatex() {
    for language in ["imp", "lambda", "stlc", "ml", "elmm"] {
        compiles_within_the_margins(&["definition", language]);
    }
    compiles_within_the_margins(&["definition", "ml", "--width", "article"]);
}
