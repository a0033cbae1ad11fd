//! Both semantics against PLT Redex, on the countdown loop.

use anyhow::{Result, bail, ensure};
use lockstep_bench::{Target, Work, row, seconds};
use lockstep_core::Semantics;

pub fn measure() -> Result<()> {
    let (usual, tuned) = (rate_of("redex/postfix.rkt")?, rate_of("redex/tuned.rkt")?);
    row("PLT Redex, on the loop", usual, "transitions/s", Target::None);
    row("  with a model tuned for speed", tuned, "transitions/s", Target::None);

    let work = Work::countdown(2_000_000);
    let transitions = work.run(Semantics::Operational)?.steps() as f64;
    for (what, semantics, target) in [
        ("the SOS, on the loop", Semantics::Operational, 500.0),
        ("the denotational answer, on the loop", Semantics::Denotational, 20.0),
    ] {
        let rate = transitions / seconds(5, || work.run(semantics))?;
        row(what, rate, "transitions/s", Target::None);
        row("  against Redex", rate / usual, "times", Target::AtLeast(target));
        row("  against the tuned model", rate / tuned, "times", Target::None);
    }
    Ok(())
}

/// The model must reach the same answer in the same number of transitions.
fn rate_of(model: &str) -> Result<f64> {
    let work = Work::countdown(50_000);
    let figures = super::figures_from("racket", &["redex/time.rkt", model, &work.0, &work.1])?;
    let [answer, transitions, time] = figures[..] else { bail!("{model} printed {figures:?}") };
    let ours = work.run(Semantics::Operational)?.steps() as f64;
    ensure!(
        (answer, transitions) == (0.0, ours),
        "{model} gave {answer} in {transitions} transitions"
    );
    Ok(transitions / time)
}
