//! A sign of life from a long run, on standard error and only if that is a terminal.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};
use lockstep_core::{Run, Verdict};

/// A run that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
/// Some tens of milliseconds of a run.
const SLICE: u64 = 200_000;

pub struct Progress {
    started: Instant,
    spinner: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self { started: Instant::now(), spinner: None }
    }

    pub fn show(&mut self, message: impl FnOnce() -> String) {
        if self.started.elapsed() > PATIENCE {
            let spinner = self.spinner.get_or_insert_with(ProgressBar::new_spinner);
            if !spinner.is_hidden() {
                spinner.set_message(message());
                spinner.tick();
            }
        }
    }

    pub fn show_run(&mut self, run: &Run) {
        self.show(|| format!("{} transitions", HumanCount(run.transitions() as u64)));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.spinner.iter().for_each(ProgressBar::finish_and_clear);
    }
}

pub fn finish(run: &mut Run) -> &Verdict {
    let mut progress = Progress::new();
    while !run.advance(SLICE) {
        progress.show_run(run);
    }
    run.finish()
}
