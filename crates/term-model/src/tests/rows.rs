//! What the rows show.

use lockstep_base::notation::{Piece, Tag, View};

use super::Options;
use super::{finished, options, programs};
use crate::{Dialect, Grain, Run, Source};
use lockstep_base::row::{Detail, Picture, Relation};

fn shown(text: &str, options: &Options) -> String {
    let (run, view, mut shown) = (finished(text, options).unwrap(), View::default(), String::new());
    for row in 0..=run.steps() + 1 {
        if let Some(state) = run.configuration(row, view) {
            shown += &format!("{row} [{}] {}\n", state.rule.unwrap_or_default(), state.formula);
        }
        shown += &format!("    {}\n", run.explain(row, view).sentence);
        for line in run.lines(row, Detail::Book, &[], view) {
            shown += &format!(
                "    {} {}  -- {}\n",
                line.relation.symbol(),
                line.term,
                line.by.unwrap_or_default()
            );
        }
    }
    shown
}

#[test]
fn a_scheme_run() {
    insta::assert_snapshot!(shown("((lambda (x) (set! x 2) x) 1)", &options(Dialect::Scheme, "")));
}

#[test]
fn runs_by_expression() {
    let runs = [
        (Dialect::Scheme, "(let ((x 1)) (set! x (+ x 1)) x)"),
        (Dialect::Scheme, "(define (f n) (if (zero? n) 0 (write (read)))) (f 1) (1 2)"),
        (Dialect::Algol, "begin new x; x := 2 * 3; diverge end"),
    ];
    let shown = runs.map(|(dialect, text)| {
        shown(text, &Options { grain: Grain::Expression, ..options(dialect, "5") })
    });
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn every_state_has_lines_beside_it() {
    for (seed, &grain) in (820..828).zip(Grain::ALL.iter().cycle()) {
        let text = programs::program(seed);
        let run = finished(
            &text,
            &Options { grain, max_steps: 500, ..options(Dialect::Scheme, programs::INPUT) },
        )
        .unwrap();
        for row in 0..=run.steps() {
            assert!(
                !run.lines(row, Detail::Book, &[], View::default()).is_empty(),
                "row {row} of {text}"
            );
            assert!(run.configuration(row, View::default()).is_some());
            assert_eq!(run.row_at(row, grain), row);
        }
    }
}

#[test]
fn an_algol_run_by_store_operation() {
    let options = Options { grain: Grain::Store, ..options(Dialect::Algol, "4") };
    insta::assert_snapshot!(shown("begin new x; read(x); write(2 * contents(x)) end", &options));
}

#[test]
fn the_definition() {
    insta::assert_snapshot!(crate::text(Dialect::Scheme));
}

const LOOP: &str = "(let loop ((i 30)) (when (> i 0) (write i) (loop (- i 1))))";

#[test]
fn a_coarser_grain_shows_some_of_the_same_states() {
    let states = |grain| {
        let run = finished(LOOP, &Options { grain, ..options(Dialect::Scheme, "") }).unwrap();
        (0..=run.steps())
            .map(|row| run.configuration(row, View::default()).unwrap())
            .collect::<Vec<_>>()
    };
    let without = |rules: &[&str]| {
        states(Grain::Reduction)
            .into_iter()
            .filter(|state| !rules.contains(&state.rule.as_deref().unwrap_or_default()))
            .collect::<Vec<_>>()
    };
    assert_eq!(states(Grain::Store), without(&["β", "δ"]));
    assert_eq!(states(Grain::Event), without(&["β", "δ", "new", "deref", "update"]));
    assert_eq!(states(Grain::Event).len(), 32);
    let by_event =
        finished(LOOP, &Options { grain: Grain::Event, ..options(Dialect::Scheme, "") }).unwrap();
    assert_eq!(states(Grain::Store)[by_event.row_at(7, Grain::Store)], states(Grain::Event)[7]);
}

#[test]
fn going_back_shows_what_was_shown() {
    let run = finished(LOOP, &options(Dialect::Scheme, "")).unwrap();
    let state = |row| run.configuration(row, View::default());
    let forwards: Vec<_> = (0..=run.steps()).map(state).collect();
    assert!(forwards.len() > 1_500);
    assert!((0..=run.steps()).rev().step_by(37).all(|row| state(row) == forwards[row]));
}

#[test]
fn every_name_can_be_looked_up() {
    let run = finished(
        "(+ 1 (call/cc (lambda (k) (let ((f k)) (f (read))))))",
        &options(Dialect::Scheme, "5"),
    )
    .unwrap();
    let mut names = std::collections::BTreeSet::new();
    for row in 0..=run.steps() + 1 {
        let lines = run
            .lines(row, Detail::Book, &[], View::default())
            .into_iter()
            .flat_map(|line| [line.term, line.by.unwrap_or_default()]);
        for formula in
            lines.chain(run.configuration(row, View::default()).map(|state| state.formula))
        {
            for piece in formula.layout(80) {
                if let Piece::Open(Tag::Name(name)) = piece {
                    names.insert(name.clone());
                }
            }
        }
    }
    assert!(
        ["κ0", "prim_call/cc", "Σ2", "clause let"].iter().all(|name| names.contains(*name)),
        "{names:?}"
    );
    assert!(names.iter().any(|name| name.starts_with('c') && name.ends_with(char::is_numeric)));
    assert_eq!(
        names.iter().find(|name| run
            .look_up(name)
            .or_else(|| crate::look_up(Dialect::Scheme, name))
            .is_none()),
        None
    );
}

#[test]
fn a_line_unfolds_into_lines_that_end_where_it_does() {
    let view = View::default().with_whole(true);
    let options = Options { grain: Grain::Event, ..options(Dialect::Scheme, "") };
    let run = finished("(let ((x 2)) (if (< x 3) (* x x) (+ x (read))))", &options).unwrap();
    let (row, mut open) = (1, Vec::new());
    let terms = |detail, open: &[_]| {
        run.lines(row, detail, open, view)
            .iter()
            .map(|line| line.term.to_string())
            .collect::<Vec<_>>()
    };
    while let Some(line) =
        run.lines(row, Detail::Outline, &open, view).into_iter().find(|line| line.finer > 0)
    {
        open.push(line.id);
        assert_eq!(terms(Detail::Outline, &open).last().unwrap(), "!4 · ⟪stop ; Σ₅⟫");
    }
    assert_eq!(terms(Detail::Outline, &open), terms(Detail::Full, &[]));
}

#[test]
fn the_source_and_the_rows_lead_to_each_other() {
    let text = "(+ (* 2 3) (read))";
    let run = finished(text, &options(Dialect::Scheme, "1")).unwrap();
    let state =
        |run: &Run, row| run.configuration(row, View::default()).unwrap().formula.to_string();
    let row = run.consumer(3, 0).unwrap();
    assert_eq!(&text[run.explain(row, View::default()).redex.unwrap().range()], "(* 2 3)");
    assert!(state(&run, row - 1).starts_with("⟪⟦(* 2 3)⟧"));
    assert!(state(&run, run.step_over(row - 1)).starts_with("⟪κ₁₁ 6̂"));
    let pictures = run.explain(run.next_use("read", 0).unwrap(), View::default()).pictures;
    assert!(
        matches!(&pictures[..], [Picture::Store { allocations: 3, .. }, Picture::Tape(tape)] if tape[0].label == "?1")
    );
}

#[test]
fn every_row_of_random_programs_can_be_shown() {
    for text in (800..806).map(programs::program) {
        let run = finished(
            &text,
            &Options { max_steps: 400, ..options(Dialect::Scheme, programs::INPUT) },
        )
        .unwrap();
        let lines: Vec<_> = (0..=run.steps() + 1)
            .flat_map(|row| run.lines(row, Detail::Book, &[], View::default()))
            .collect();
        assert!(
            lines[0].relation == Relation::Start
                && lines[1..].iter().all(|line| line.relation == Relation::Equal)
        );
        for row in 0..=run.steps() {
            assert!(
                run.configuration(row, View::default()).unwrap().formula.text(60).len() < 2_500,
                "row {row} of {text}"
            );
            assert!(!run.explain(row, View::default()).sentence.is_empty());
        }
    }
}

#[test]
fn no_kind_of_comment_shows_in_a_phrase_or_hides_a_part_of_it() {
    let scheme = options(Dialect::Scheme, "");
    let plain = "((lambda (x) (x) x) 7)";
    for commented in [
        "#!a;b\n((lambda (x) (x) x) 7)",
        "((lambda (x) #| a ; b |# (x) { é; } x) 7)",
        "((lambda (x) #;'(a ; b\n) (x) #; #; 1 2 x) ; c\u{2028} 7)",
    ] {
        assert_eq!(shown(commented, &scheme), shown(plain, &scheme), "{commented}");
        assert_eq!(
            Source::read(commented, Dialect::Scheme, Vec::new()).unwrap().to_string(),
            plain
        );
    }
}

#[test]
fn a_block_comment_does_not_choose_the_language() {
    for text in ["#| not postfix |# (let ((x 1)) x)", "#| a ; b |# (let ((x 1)) x)"] {
        assert_eq!(Dialect::guess(text, &["postfix"]), Some(Dialect::Scheme), "{text}");
    }
}
