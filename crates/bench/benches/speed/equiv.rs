//! Deciding the chapter's pairs, and giving up on a hard one.

use std::time::Instant;

use anyhow::{Result, ensure};
use lockstep_bench::{Target, row};
use lockstep_core::{Comparison, Options};

const CHAPTER: &[(&str, &str)] = &[
    ("(postfix 2 3 sub swap pop)", "(postfix 2 3 sub)"),
    ("(postfix 2 3 sub)", "(el 2 (- (arg 1) 3))"),
    ("(elm 1 (* (/ (arg 1) 2) (- 3 3)))", "(elm 1 0)"),
    ("1 add 2 add", "3 add"),
    ("(1 add 2 add)", "(3 add)"),
    ("(+ NE NE)", "(* 2 NE)"),
    ("3 sub swap pop", "3 sub"),
    ("swap pop 3 sub", "3 sub swap pop"),
    ("(3 sub) swap pop exec", "3 sub swap pop"),
    ("3 2 nget swap sub swap pop swap pop", "3 sub swap pop"),
    ("1 0 div", "exec 1 0 div"),
];

/// Two countdowns, which are equal only by induction.
const HARD: (&str, &str) = (
    "(postfix 1 dup mul 1 add (swap 1 sub dup (swap dup exec) (swap pop) sel exec) dup exec)",
    "(postfix 1 0)",
);

/// The median time of five in milliseconds, from the two texts to the verdict.
fn decide((left, right): (&str, &str)) -> Result<(f64, &'static str)> {
    let (mut times, mut verdict) = (Vec::new(), "");
    for _ in 0..5 {
        let start = Instant::now();
        verdict = Comparison::new(left, right, &Options::default(), None)?.finish().id();
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    Ok((times[2], verdict))
}

pub fn measure() -> Result<()> {
    let mut slowest: f64 = 0.0;
    for &pair in CHAPTER {
        let (time, verdict) = decide(pair)?;
        ensure!(verdict != "unknown", "{pair:?} is not decided");
        slowest = slowest.max(time);
    }
    row(
        &format!("equiv, slowest of the chapter's {} pairs", CHAPTER.len()),
        slowest,
        "ms",
        Target::AtMost(100.0),
    );
    let (time, verdict) = decide(HARD)?;
    row(&format!("equiv on a loop, until it is {verdict}"), time, "ms", Target::None);
    Ok(())
}
