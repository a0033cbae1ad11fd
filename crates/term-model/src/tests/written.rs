//! Written proofs, and an attack on everything that is called equal.

use lockstep_base::notation::View;
use lockstep_base::row::Detail;

use super::{Options, compare, events, finished, options, programs};
use crate::Dialect::{self, Algol, Meta, Scheme, SchemeCell};
use crate::contexts::Dice;
use crate::{Finding, Grain, Judge, Judgment, Run};

/// A letter for each line: `.` follows, Leap, Wrong, `?` unreadable or Unknown.
fn letters(judge: &mut Judge, lines: &[impl AsRef<str>]) -> String {
    let letter = |at: usize| match judge
        .line(at.checked_sub(1).map(|above| lines[above].as_ref()), lines[at].as_ref())
    {
        Judgment::Start | Judgment::Follows(_) => '.',
        Judgment::Leap(_) => 'L',
        Judgment::Different(_) => 'W',
        Judgment::Unreadable(..) | Judgment::AboveUnreadable => '?',
        Judgment::Unknown => 'U',
    };
    (0..lines.len()).map(letter).collect()
}

fn by_expression(text: &str, dialect: Dialect, input: &str) -> Run {
    finished(text, &Options { grain: Grain::Expression, ..options(dialect, input) }).unwrap()
}

fn printed(run: &Run, detail: Detail) -> Vec<String> {
    let lines = (0..=run.steps() + 1).flat_map(|row| run.lines(row, detail, &[], View::default()));
    lines.map(|line| line.term.to_string()).collect()
}

#[test]
fn terms_are_judged_by_the_laws() {
    for (dialect, lines, expected) in [
        (Meta, &["Y f", "f (Y f)", "f (f (Y f))", "Y f"][..], "...."),
        (
            Meta,
            &[
                "new 1 (λx. deref x (λn. write n stop))",
                "(\\n. write n stop) 1",
                "write 1 stop",
                "write 2 stop",
            ],
            "...W",
        ),
        (Meta, &["update r 1 (update s 2 (deref r k))", "update r 1 (update s 2 (k 1))"], ".W"),
        (Meta, &["write 1 stop", "write stop 1", "write 1 stop"], ".??"),
        (Meta, &["λx₁. λx1. + x₁ 0", "λa. λb. + a 0"], ".."),
        (
            Meta,
            &[
                "⟪new 1 (λx. deref x k) ; ∅⟫",
                "⟪deref l₁ k ; l₁ ↦ 1⟫",
                "⟪k 1 ; l₁ ↦ 1⟫",
                "⟪k 1 ; l₁ ↦ 2⟫",
            ],
            "...U",
        ),
        (Meta, &["⟪new 1 (λx. deref l₁ k) ; ∅⟫"], "?"),
        (
            Scheme,
            &[
                "⟦((lambda (x) x) e)⟧",
                "λκ. ⟦e⟧ (λv. new v (λx. ⟦x⟧ κ))",
                "λκ. ⟦e⟧ (λv. κ v)",
                "⟦e⟧",
            ],
            "....",
        ),
        (Scheme, &["⟦7⟧ κ₀", "κ₀ 7̂", "write 7 stop", "⟦8⟧ κ₀"], "...W"),
        (Scheme, &["⟦(begin e e)⟧", "⟦e⟧"], ".W"),
        (Algol, &["⟦x := 1⟧ κ", "⟦1⟧ (λv. update x v κ)", "update x 1 κ"], "..."),
    ] {
        assert_eq!(letters(&mut Judge::new(dialect, None), lines), expected, "{lines:?}");
    }
    assert_ne!(letters(&mut Judge::new(Scheme, None), &["⟦x₁⟧", "⟦x1⟧"]), "..");
}

#[test]
fn a_printed_proof_is_read_back_and_may_be_edited() {
    for (dialect, text) in [
        (Scheme, "(let ((x 1)) (set! x (+ x 1)) x)"),
        (Scheme, "(define (f n) (if (< n 1) 0 (f (- n 1)))) (write (read)) (f 1)"),
        (SchemeCell, "(let ((c (make-cell 1)) (y 2)) (cell-set! c y) (cell-ref c))"),
        (Algol, "begin new x; read(x); write(2 * contents(x)) end"),
    ] {
        let run = by_expression(text, dialect, "4");
        let (book, full) = (printed(&run, Detail::Book), printed(&run, Detail::Full));
        let mut judge = Judge::new(dialect, Some(run));
        let thinned: Vec<_> = full.iter().step_by(3).collect();
        assert_eq!(letters(&mut judge, &book), ".".repeat(book.len()), "{book:#?}");
        assert_eq!(letters(&mut judge, &thinned), ".".repeat(thinned.len()), "{thinned:#?}");
        assert_eq!(letters(&mut judge, &[&book[1], "write 99 stop"]), ".W");
    }
    let run = by_expression("(let ((x 1)) (set! x (+ x 1)) x)", Scheme, "");
    let start = printed(&run, Detail::Book).swap_remove(1);
    assert_eq!(letters(&mut Judge::new(Scheme, Some(run)), &[&start, "write 2 stop"]), ".L");
}

#[test]
fn what_a_comparison_prints_follows() {
    for texts in [
        ["((lambda (x) x) e)", "e"],
        ["(let ((x 1)) (set! x 2) x)", "2"],
        ["(if #t (+ a 1) 0)", "(+ a 1)"],
    ] {
        let Ok(Finding::Equal(equality)) = compare(texts, [Scheme; 2]) else { panic!("{texts:?}") };
        for detail in [Detail::Book, Detail::Full] {
            let lines: Vec<_> = equality
                .lines(detail, View::default())
                .iter()
                .map(|line| line.term.to_string())
                .collect();
            assert_eq!(
                letters(&mut Judge::new(Scheme, None), &lines),
                ".".repeat(lines.len()),
                "{lines:#?}"
            );
        }
    }
}

/// The text with one of its words changed into another of its words, or a small integer.
fn mutant(text: &str, dice: &mut Dice) -> String {
    let words: Vec<&str> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let old = words[dice.below(words.len())];
    let new = if dice.below(3) == 0 { dice.below(4).to_string() } else { dice.pick(&words) };
    let start = old.as_ptr() as usize - text.as_ptr() as usize;
    format!("{}{new}{}", &text[..start], &text[start + old.len()..])
}

#[test]
fn no_mutant_that_is_called_equal_runs_differently() {
    let (mut dice, mut equal) = (Dice(7), 0);
    let behaviour = |text: &str, input| {
        let run = finished(text, &Options { max_steps: 20_000, ..options(Scheme, input) }).ok()?;
        run.execution.is_over().then(|| events(&run))
    };
    for text in (2_000..2_200).map(programs::program).filter(|text| text.len() < 160).take(6) {
        for other in [(); 6].map(|()| mutant(&text, &mut dice)) {
            if other == text || behaviour(&other, programs::INPUT).is_none() {
                continue;
            }
            let mut judge = Judge::new(Scheme, None);
            let phrases = [&text, &other].map(|text| format!("⟦run (let () {text})⟧"));
            let judged = letters(&mut judge, &phrases);
            if judged.ends_with(['.', 'L'])
                || matches!(compare([&text, &other], [Scheme; 2]), Ok(Finding::Equal(_)))
            {
                equal += 1;
                for input in [programs::INPUT, "0 0 1 1 0 0 1 1 0 0 1 1"] {
                    assert_eq!(
                        behaviour(&text, input),
                        behaviour(&other, input),
                        "{text}\n{other}"
                    );
                }
            }
        }
    }
    assert!(equal >= 3, "only {equal} mutants were called equal");
}

#[test]
fn no_mutated_line_that_follows_runs_differently() {
    let (mut dice, mut followed, mut refused) = (Dice(11), 0, 0);
    let behaviour = |text: &str| finished(text, &options(Meta, "5 6")).ok().map(|run| events(&run));
    for text in [
        "new 1 (λa. new 2 (λb. update a 3 (update b 4 (deref a (λm. deref b (λn. write m (write n stop)))))))",
        "new 0 (λa. (λb. update b 1 (deref a (λm. update a 2 (deref b (λn. write (- m n) stop))))) a)",
        "read (λn. new n (λa. new 1 (λb. deref a (λm. update b m (deref b (λn. write n stop))))))",
    ] {
        for other in [(); 60].map(|()| mutant(text, &mut dice)) {
            let Some(made) = behaviour(&other).filter(|_| other != text) else { continue };
            for form in ["□", "⟪□ ; ∅⟫"] {
                match letters(
                    &mut Judge::new(Meta, None),
                    &[form.replace('□', text), form.replace('□', &other)],
                )
                .as_str()
                {
                    ".." | ".L" => {
                        followed += 1;
                        assert_eq!(Some(&made), behaviour(text).as_ref(), "{text}\n{other}");
                    }
                    _ => refused += 1,
                }
            }
        }
    }
    assert!(followed > 3 && refused > 3, "{followed} followed, and {refused} were refused");
}
