//! The term model: a Scheme loop, and runaway programs.

use anyhow::{Result, ensure};
use lockstep_bench::{Target, row, seconds};
use lockstep_core::{DEFAULT_MAX_STEPS, Language, Options, Outcome, Program, Run, translate};

fn run(text: &str, language: Language, max_steps: u64) -> Result<(Outcome, usize)> {
    let mut options = Options::default();
    (options.language, options.max_steps) = (Some(language), max_steps);
    let mut run = Run::new(&Program::read(text, "", &options)?);
    Ok((run.finish().outcome.clone(), run.steps()))
}

/// The time to add up the integers from 1 to `turns`.
fn time_loop(turns: u64, language: Language) -> Result<f64> {
    let mut text =
        format!("(let loop ((i 1) (sum 0)) (if (> i {turns}) sum (loop (+ i 1) (+ sum i))))");
    if language == Language::SchemeCell {
        text = translate(&text, lockstep_core::Target::Cell, &Options::default())?.to_string();
    }
    seconds(7, || {
        let (outcome, _) = run(&text, language, 100_000_000)?;
        ensure!(
            outcome.brief() == (turns * (turns + 1) / 2).to_string(),
            "the loop gave {outcome:?}"
        );
        Ok(())
    })
}

pub fn measure() -> Result<()> {
    for language in [Language::Scheme, Language::SchemeCell] {
        let (small, large) = (time_loop(10_000, language)?, time_loop(100_000, language)?);
        row(
            &format!("{}, a loop of 10,000 turns", language.name()),
            small * 1e3,
            "ms",
            Target::AtMost(1_000.0),
        );
        row("  ten times the turns", large / small, "times", Target::AtMost(13.0));
    }
    for (what, text) in [
        ("self-application", "((lambda (x) (x x)) (lambda (x) (x x)))"),
        ("endless recursion", "(define (deep n) (+ 1 (deep n))) (deep 0)"),
    ] {
        let time = seconds(5, || {
            let (outcome, steps) = run(text, Language::Scheme, DEFAULT_MAX_STEPS)?;
            ensure!(steps as u64 == DEFAULT_MAX_STEPS, "{what} ended early, with {outcome:?}");
            Ok(())
        })?;
        row(&format!("Scheme, {what} to the default budget"), time * 1e3, "ms", Target::None);
    }
    Ok(())
}
