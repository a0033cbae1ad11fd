//! What the benchmarks share: the programs, the clock and the table.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use lockstep_core::{Language, Options, Outcome, Program, Run, Semantics};

/// Counts its argument down to zero, in eleven transitions a turn.
pub const COUNTDOWN: &str =
    "(postfix 1 (swap 1 sub dup (swap dup exec) (swap pop) sel exec) dup exec)";

/// The argument that makes [`COUNTDOWN`] take about this many transitions.
pub fn turns(transitions: usize) -> usize {
    transitions / 11
}

/// A program and its arguments and, in format 2, its language and the run to make.
pub struct Work(pub String, pub String, Option<(Language, &'static str)>);

impl Work {
    pub fn countdown(transitions: usize) -> Self {
        Self(COUNTDOWN.to_owned(), turns(transitions).to_string(), None)
    }

    /// PostFix with no loop, in this many commands.
    pub fn straight(commands: usize) -> Self {
        Self(format!("(postfix 1{})", " 1 add".repeat(commands / 2)), "0".to_owned(), None)
    }

    /// EL: a balanced sum of this many arguments.
    pub fn sum(leaves: usize) -> Self {
        fn tree(leaves: usize) -> String {
            match leaves {
                0 | 1 => "(arg 1)".to_owned(),
                _ => format!("(+ {} {})", tree(leaves / 2), tree(leaves - leaves / 2)),
            }
        }
        Self(format!("(el 1 {})", tree(leaves)), "1".to_owned(), None)
    }

    /// IMP: counts x down to zero.
    pub fn counting(run: &'static str, turns: usize) -> Self {
        Self("while 0 < x do x := x - 1".into(), format!("x = {turns}"), Some((Language::Imp, run)))
    }

    /// The lambda calculus: 2 to this power in Church numerals, in normal order.
    pub fn power_of_two(exponent: usize) -> Self {
        let numeral = |n| format!("(λf. λx. {}x{})", "f (".repeat(n), ")".repeat(n));
        Self(
            numeral(exponent) + &numeral(2),
            String::new(),
            Some((Language::Lambda, "normal-order")),
        )
    }

    pub fn read(&self, semantics: Semantics) -> Result<Program> {
        let mut options = Options::default();
        (options.semantics, options.max_steps) = (semantics, 100_000_000);
        if let Some((language, run)) = self.2 {
            (options.language, options.runs) = (Some(language), vec![run.into()]);
        }
        Ok(Program::read(&self.0, &self.1, &options)?)
    }

    pub fn finish(program: &Program) -> Result<Run> {
        let mut run = Run::new(program);
        let verdict = run.finish();
        let has_both = verdict.operational.is_some() && verdict.denotational.is_some();
        let answered = matches!(verdict.outcome, Outcome::Answer(_));
        ensure!(
            answered && (!has_both || verdict.agree == Some(true)),
            "a benchmark ended with {verdict:?}"
        );
        Ok(run)
    }

    /// Reads the program and runs it to its answer.
    pub fn run(&self, semantics: Semantics) -> Result<Run> {
        Self::finish(&self.read(semantics)?)
    }
}

/// A way that work can grow: what is made ten times as large, the work, and its smaller size.
pub type Growth = (&'static str, fn(usize) -> Work, usize);

pub const GROWTHS: [Growth; 4] = [
    ("steps of the loop", Work::countdown, 100_000),
    ("commands", Work::straight, 10_000),
    ("EL operands", Work::sum, 5_000),
    ("turns of a big-step loop", |turns| Work::counting("big-step", turns), 10_000),
];

/// The median of several timings of `work`, in seconds, after one that is not counted.
pub fn seconds<T>(timings: usize, mut work: impl FnMut() -> Result<T>) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..=timings {
        let start = Instant::now();
        black_box(work()?);
        times.push(start.elapsed().as_secs_f64());
    }
    Ok(median(times.split_off(1)))
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub enum Target {
    None,
    AtLeast(f64),
    AtMost(f64),
}

/// Prints a row of the table.
pub fn row(what: &str, figure: f64, unit: &str, target: Target) {
    let judged =
        |bound, limit, met| format!("{bound} {limit}: {}", if met { "met" } else { "MISSED" });
    let judgement = match target {
        Target::None => String::new(),
        Target::AtLeast(limit) => judged("at least", limit, figure >= limit),
        Target::AtMost(limit) => judged("at most", limit, figure <= limit),
    };
    let decimals = if figure < 100.0 { 2 } else { 0 };
    println!("{}", format!("{what:<58} {figure:>10.decimals$} {unit:<14} {judgement}").trim_end());
}
