//! Proofs at book detail are short, go forwards, and define each name once, in any definition.

use lockstep_core::practice::{Status, Summary, Verifier};
use lockstep_core::{
    Columns, Detail, Export, Line, Options, Piece, Program, Relation, Run, Tag, View,
};

use crate::file;

const FACTORIAL: &str =
    "(imp n (seq (:= result 1) (while n (seq (:= result (* result n)) (:= n (- n 1))))))";
const CONDITIONAL: &str =
    "(el 2 (if (and (< (arg 1) 0) (> (arg 2) 3)) (* (arg 1) (arg 2)) (+ (arg 1) 1)))";

fn program(definition: Option<&str>, text: &str, arguments: &str) -> Program {
    let mut options = Options::default();
    options.definition = definition.map(|name| file(&format!("examples/definitions/{name}.den")));
    Program::read(text, arguments, &options).unwrap()
}

fn finished(program: &Program) -> Run {
    let mut run = Run::new(program);
    run.finish();
    run
}

fn lines(run: &Run, detail: Detail) -> Vec<Line> {
    (0..=run.steps() + 1).flat_map(|row| run.lines(row, detail, &[], View::default())).collect()
}

#[test]
fn a_transition_takes_about_two_short_lines() {
    let gcd = "(imp n (seq (:= result 0) (while n (if (- n 2) (seq (:= result (+ (* 2 result) (- n 1))) (:= n (- n 1))) (:= n 0)))))";
    for (definition, text, arguments, most_lines, most_characters) in [
        (None, "(elm 2 (+ (arg 2) (* (arg 1) 3)))", "4 5", 12, 950),
        (None, "(elmm (* (+ 1 2) (- 9 5)))", "", 12, 1_200),
        (None, CONDITIONAL, "-2 5", 22, 2_800),
        (None, "(elmm (- (* (+ 1 (- 8 2)) (% 9 5)) (/ (* 6 7) (+ 1 2))))", "", 20, 2_000),
        (Some("while"), FACTORIAL, "3", 85, 10_000),
        (Some("while"), gcd, "4", 90, 11_000),
    ] {
        let lines = lines(&finished(&program(definition, text, arguments)), Detail::Book);
        let definitions = lines.iter().flat_map(|line| &line.names).filter(|name| name.is_new);
        let formulas =
            lines.iter().map(|line| &line.term).chain(definitions.map(|name| &name.text));
        let characters: usize = formulas.map(|formula| formula.to_string().chars().count()).sum();
        assert!(
            lines.len() <= most_lines && characters <= most_characters,
            "{text}: {} and {characters}",
            lines.len()
        );
        assert!(lines[1..].iter().all(|line| line.relation == Relation::Equal));
    }
}

#[test]
fn a_loop_and_its_stores_have_names() {
    let program = program(Some("while"), FACTORIAL, "1");
    let mut export = Export::default();
    export.columns = Columns::Denotational;
    insta::assert_snapshot!(export.document(&program, &mut Run::new(&program)));
}

#[test]
fn each_name_is_defined_once_where_it_is_first_used_and_can_be_looked_up() {
    for program in [program(Some("while"), FACTORIAL, "2"), program(None, CONDITIONAL, "-2 5")] {
        for &detail in Detail::ALL {
            let (run, mut defined) = (finished(&program), Vec::new());
            for line in lines(&run, detail) {
                for name in &line.names {
                    assert_eq!(name.is_new, !defined.contains(&name.key), "{}", name.key);
                    defined.push(name.key.clone());
                }
                let tag = line.names.first().map(|name| Tag::Name(name.key.clone()));
                assert!(tag.is_none_or(|tag| line.term.layout(80).contains(&Piece::Open(&tag))));
            }
            assert!(!defined.is_empty() && defined.iter().all(|name| run.look_up(name).is_some()));
        }
    }
}

#[test]
fn a_row_reads_the_same_whichever_rows_were_seen_before() {
    let program = program(Some("while"), FACTORIAL, "2");
    let (forwards, backwards) = (finished(&program), finished(&program));
    let rows = (0..=backwards.steps() + 1).rev();
    let mut rows: Vec<_> =
        rows.map(|row| backwards.lines(row, Detail::Book, &[], View::default())).collect();
    rows.reverse();
    assert_eq!(rows.concat(), lines(&forwards, Detail::Book));
}

#[test]
fn no_line_undoes_the_one_before() {
    for (definition, text, arguments) in [
        ("while", FACTORIAL, "2"),
        ("names", "(postfix 1 x swap def x get x get mul)", "7"),
        ("loops", "(postfix 1 1 swap (mul) for)", "2"),
    ] {
        let mut terms: Vec<String> =
            lines(&finished(&program(Some(definition), text, arguments)), Detail::Book)
                .iter()
                .map(|line| line.term.to_string())
                .collect();
        terms.dedup();
        for (index, term) in terms.iter().enumerate() {
            assert!(!terms[..index].contains(term), "{definition}: {term}");
        }
    }
}

#[test]
fn a_proof_with_names_verifies_and_so_does_a_part_far_into_it() {
    for (arguments, rows) in [("2", 0..=usize::MAX), ("2", 7..=12), ("40", 405..=412)] {
        let program = program(Some("while"), FACTORIAL, arguments);
        let mut export = Export::default();
        (export.columns, export.rows, export.view.whole) = (Columns::Denotational, rows, true);
        let proof = export.document(&program, &mut Run::new(&program));
        let marks: Vec<_> = Verifier::new(&proof, Some(program.definition())).unwrap().collect();
        assert!(
            proof.contains("where s") && Summary::of(&marks).status == Status::Follows,
            "{proof}\n{}",
            Summary::of(&marks).sentence
        );
    }
}

#[test]
fn a_configuration_breaks_between_its_phrases() {
    let run = finished(&program(None, CONDITIONAL, "-2 5"));
    assert_eq!(
        run.configuration(0, View::default()).unwrap().formula.text(42),
        "⟨(if (and (< (arg 1) 0) (> (arg 2) 3))\n  (* (arg 1) (arg 2)) (+ (arg 1) 1)),\n [-2, 5]⟩"
    );
}
