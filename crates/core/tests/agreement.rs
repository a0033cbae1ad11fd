//! On random programs of each language, the SOS, the evaluator and the proof all give the same answer.

#[path = "support/programs.rs"]
mod programs;

use lockstep_core::{Detail, Options, Outcome, Piece, Program, Relation, Run, View};
use programs::{POSTFIX, commands, config, expression, numeral};
use proptest::prelude::*;

fn check(
    text: &str,
    arguments: &[String],
    style: impl FnOnce(&mut Options),
) -> Result<(), TestCaseError> {
    let mut options = Options::default();
    options.max_steps = 60;
    style(&mut options);
    let mut run = Run::new(&Program::read(text, &arguments.join(" "), &options)?);
    let verdict = run.finish().clone();
    let mut last = String::new();
    for row in 0..=run.steps() + 1 {
        let [outline, book, full] = [Detail::Outline, Detail::Book, Detail::Full]
            .map(|detail| run.lines(row, detail, &[], View::default()));
        // A line is marked equal only once the checker has replayed it.
        prop_assert!(
            full.iter().skip(usize::from(row == 0)).all(|line| line.relation == Relation::Equal),
            "row {row}"
        );
        prop_assert!(row == 0 || row > run.steps() || outline.len() == 1, "row {row}");
        let [outline_end, book_end, full_end] =
            [&outline, &book, &full].map(|lines| lines.last().map(|line| line.term.to_string()));
        prop_assert!(outline_end == book_end && book_end == full_end);
        last = full_end.unwrap_or(last);
        for formula in book
            .iter()
            .map(|line| &line.term)
            .chain(run.configuration(row, View::default()).as_ref().map(|own| &own.formula))
        {
            let count = |kind: fn(&Piece<'_>) -> bool| {
                formula.layout(40).iter().filter(|piece| kind(piece)).count()
            };
            prop_assert_eq!(
                count(|piece| matches!(piece, Piece::Open(_))),
                count(|piece| matches!(piece, Piece::Close))
            );
        }
        prop_assert_eq!(
            run.explain(row, View::default()).rule.is_some(),
            (1..=run.steps()).contains(&row)
        );
    }
    let expected = match &verdict.outcome {
        Outcome::Answer(n) => [n.clone(), format!("(Int ↦ Answer {n})")],
        Outcome::Error(_) => ["errorAnswer".into(), "(Error ↦ Answer error)".into()],
        _ => return Ok(()),
    };
    prop_assert_eq!(verdict.agree, Some(true));
    prop_assert!(expected.contains(&last) || last.contains('…'), "the proof ends in {last}");
    Ok(())
}

const ARGUMENTS: &[&str] = &["(arg 1)", "(arg 2)", "(arg 1)", "(arg 2)", "(arg 3)"];

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn postfix(body in commands(POSTFIX, 10), arguments in prop::collection::vec(numeral(), 3..5), with_stack: bool) {
        check(&format!("(postfix {} {body})", arguments.len()), &arguments, |o| o.with_stack = with_stack)?;
    }

    #[test]
    fn restricted_elmm(body in expression(&[], "+ - *", false)) {
        check(&format!("(elmm {body})"), &[], |o| o.restricted = true)?;
    }

    #[test]
    fn elmm(body in expression(&[], "+ - * / %", false), with_int: bool) {
        check(&format!("(elmm {body})"), &[], |o| o.with_int = with_int)?;
    }

    #[test]
    fn elm(body in expression(ARGUMENTS, "+ - * / %", false), arguments in prop::collection::vec(numeral(), 2..4)) {
        check(&format!("(elm {} {body})", arguments.len()), &arguments, |_| ())?;
    }

    #[test]
    fn el(body in expression(ARGUMENTS, "+ - * / %", true), arguments in prop::collection::vec(numeral(), 3), count in 3..=4) {
        check(&format!("(el {} {body})", if body.len() % 8 == 0 { count } else { 3 }), &arguments, |_| ())?;
    }
}
