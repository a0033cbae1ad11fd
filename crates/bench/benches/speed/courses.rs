//! The engine of format 2 against PLT Redex, on the same rules.

use anyhow::{Result, bail, ensure};
use lockstep_bench::{Target, Work, row, seconds};
use lockstep_core::Semantics;

/// The counting loop of [`Work::counting`], as the Redex model has it.
const COUNTING: &str = "(while (< 0 x) (:= x (- x 1)))";
const EXPONENT: usize = 7;

pub fn measure() -> Result<()> {
    let theirs =
        rate_of(&["redex/imp.rkt", COUNTING, "3000"], 0.0, &Work::counting("small-step", 3_000))?;
    compare(
        "IMP, small-step, a counting loop",
        &Work::counting("small-step", 200_000),
        1,
        theirs,
        100.0,
    )?;

    let numeral = |n| format!("(lambda f (lambda x {}x{}))", "(f ".repeat(n), ")".repeat(n));
    let (power, work) =
        (format!("({} {})", numeral(EXPONENT), numeral(2)), Work::power_of_two(EXPONENT));
    let theirs = rate_of(&["redex/lambda.rkt", &power], f64::from(1 << EXPONENT), &work)?;
    compare("normal order, 2⁷ in Church numerals", &work, 200, theirs, 1_000.0)
}

/// The program is read once, as Redex's is. Each run starts afresh, and prints its answer.
fn compare(what: &str, work: &Work, runs: usize, theirs: f64, target: f64) -> Result<()> {
    let program = work.read(Semantics::Both)?;
    let transitions = Work::finish(&program)?.transitions() * runs;
    let time = seconds(5, || (0..runs).try_for_each(|_| Work::finish(&program).map(drop)))?;
    let ours = transitions as f64 / time;
    row(what, ours, "transitions/s", Target::None);
    row("  PLT Redex", theirs, "transitions/s", Target::None);
    row("  against Redex", ours / theirs, "times", Target::AtLeast(target));
    Ok(())
}

/// The model must reach this answer, in as many transitions as the engine takes.
fn rate_of(call: &[&str], expected: f64, work: &Work) -> Result<f64> {
    let figures = super::figures_from("racket", &[&["redex/time.rkt"], call].concat())?;
    let [answer, transitions, time] = figures[..] else { bail!("{} printed {figures:?}", call[0]) };
    let ours = work.run(Semantics::Both)?.transitions() as f64;
    ensure!(
        (answer, transitions) == (expected, ours),
        "{} gave {answer} in {transitions} transitions",
        call[0]
    );
    Ok(transitions / time)
}
