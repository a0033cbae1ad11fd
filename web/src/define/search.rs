//! The check of one definition. It is done in slices, and stops when nothing shows it any more.

use super::findings;
use crate::glue;
use lockstep_core::{Check, Definition, Finding};
use std::cell::{OnceCell, Ref, RefCell};
use std::rc::{Rc, Weak};
use yew::{Callback, Html};

/// A search starts once the typing pauses.
const PAUSE_MS: u32 = 200;
const SLICE_MS: f64 = 8.0;
const REPORT_MS: f64 = 200.0;
/// The work between two looks at the clock.
const WORK: u64 = 1_000;

pub struct Search {
    pub definition: Definition,
    check: RefCell<Check>,
    /// The rows of the counterexample.
    pub run: OnceCell<Html>,
}

impl Search {
    pub fn start(definition: Definition, progress: Callback<()>) -> Rc<Self> {
        let check = RefCell::new(Check::new(&definition));
        let search = Rc::new(Self { definition, check, run: OnceCell::new() });
        let weak = Rc::downgrade(&search);
        glue::later(PAUSE_MS, move || work(weak, progress, glue::now()));
        search
    }

    pub fn check(&self) -> Ref<'_, Check> {
        self.check.borrow()
    }
}

fn work(weak: Weak<Search>, progress: Callback<()>, mut reported: f64) {
    let Some(search) = weak.upgrade() else { return };
    let start = glue::now();
    while !search.check.borrow_mut().advance(WORK) {
        let now = glue::now();
        if now - start >= SLICE_MS {
            if now - reported >= REPORT_MS {
                reported = now;
                progress.emit(());
            }
            return glue::later(0, move || work(weak, progress, reported));
        }
    }
    if let Some(witness) = search.check().finding().and_then(Finding::witness) {
        search.run.get_or_init(|| findings::run(&search.definition, witness).unwrap_or_default());
    }
    progress.emit(());
}
