//! The page never computes: it sends a [`Request`] to a worker, and draws the answer.
//!
//! A worker is another instance of this same WebAssembly module, so the code is downloaded once.
//! A request's `answer` runs there. It calls the core, and gives plain data and markup. It has no
//! DOM, and must not count on what an earlier request left behind, since a worker that is busy with
//! an unwanted request is replaced.
//!
//! To add a request, implement [`Request`] beside its view and list it below. A view asks with
//! [`use_answer`] or a [`Query`], and a click with [`once`]. Long work then shows in a bar that can
//! stop it (`web/glue/jobs.ts`).

mod plain;
mod query;
mod session;

pub use plain::{Named, Problem, Stretch};
pub use query::{Query, Status, once, use_answer};
pub use session::{Session, Shown};

use crate::{compare, course, define, glue, parts, practice, step, terms};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// Lists every request, so that a worker can tell which one it has been sent.
macro_rules! requests {
    ($($request:ty,)*) => {
        $(impl Listed for $request {
            const NAME: &str = stringify!($request);
        })*

        fn dispatch(name: &str, request: &[u8], turn: &mut Turn) -> Option<Vec<u8>> {
            match name {
                $(stringify!($request) => reply::<$request>(request, turn),)*
                _ => None,
            }
        }
    };
}

requests! {
    compare::Compare,
    compare::Triple,
    compare::TripleFile,
    course::Figure,
    course::FigureFile,
    define::Reading,
    define::Search,
    define::Typeset,
    define::WholeText,
    parts::definitions::LookUp,
    parts::definitions::ProofOf,
    parts::definitions::Sections,
    parts::export::Document,
    practice::Attempt,
    practice::Build,
    practice::CheckProof,
    practice::FirstLine,
    practice::HandIn,
    practice::Opens,
    practice::Worksheet,
    step::ClosedForm,
    step::PhraseAt,
    step::Sheet,
    terms::Eliminate,
}

#[diagnostic::on_unimplemented(note = "add it to `requests!` in web/src/engine/mod.rs")]
pub trait Listed {
    const NAME: &str;
}

/// There are two workers, so that no search holds up a step.
#[derive(Clone, Copy)]
pub enum Worker {
    /// It has the run that is on screen.
    Rows,
    Search,
}

pub trait Request: Listed + PartialEq + Serialize + DeserializeOwned + 'static {
    type Answer: Serialize + DeserializeOwned;

    /// How long the typing must pause before a changed request is sent.
    const PAUSE_MS: u32 = 0;

    fn worker(&self) -> Worker {
        Worker::Rows
    }

    /// Whether this only shows the work of `earlier` in another way. It is then sent without a
    /// pause, and the worker that has that work is given longer before it is replaced.
    fn continues(&self, _earlier: &Self) -> bool {
        false
    }

    /// Runs in the worker. It may take as long as it needs.
    fn answer(&self, turn: &mut Turn) -> Self::Answer;
}

/// One call of [`Request::answer`]. Work that can be done in slices shows its progress by giving
/// what it has so far, and is then called again.
pub struct Turn {
    pub is_first: bool,
    /// In milliseconds.
    length: f64,
    is_last: bool,
}

impl Turn {
    /// Calls `slice` until that says that the work is done, or the turn is over. Says whether it is done.
    pub fn work(&mut self, mut slice: impl FnMut() -> bool) -> bool {
        /// So that a small job ends in one turn, however busy the machine.
        const FEWEST_SLICES: usize = 3;
        let end = glue::now() + self.length;
        let mut slices = 0;
        while !slice() {
            slices += 1;
            if slices >= FEWEST_SLICES && glue::now() >= end {
                self.again();
                return false;
            }
        }
        true
    }

    /// Asks for another turn, once this one's answer has been sent.
    pub fn again(&mut self) {
        self.is_last = false;
    }
}

// Or every request would be one huge function, which a browser must compile whole before the first row.
#[inline(never)]
fn reply<R: Request>(request: &[u8], turn: &mut Turn) -> Option<Vec<u8>> {
    postcard::to_allocvec(&postcard::from_bytes::<R>(request).ok()?.answer(turn)).ok()
}

/// A worker's way in. It gives the answer, and then a byte that says whether that is final.
#[wasm_bindgen]
pub fn serve(name: &str, request: &[u8], is_first: bool) -> Vec<u8> {
    let mut turn = Turn { is_first, length: if is_first { 20.0 } else { 80.0 }, is_last: true };
    let mut answer = dispatch(name, request, &mut turn).expect_throw("a request was unreadable");
    answer.push(turn.is_last.into());
    answer
}

/// Answers in the page itself. This is only for printing, where the browser will not wait.
pub fn answer_here<R: Request>(request: &R) -> R::Answer {
    request.answer(&mut Turn { is_first: false, length: 1_000.0, is_last: true })
}

/// What `make` gave for this key, so that a worker need not do it again at the next turn or request.
/// Only the latest is kept of each pair of types.
pub fn kept<K: Clone + PartialEq + 'static, T: 'static>(
    key: &K,
    make: impl FnOnce() -> T,
) -> Rc<T> {
    thread_local!(static KEPT: RefCell<Vec<Box<dyn Any>>> = RefCell::default());
    let earlier = KEPT.with_borrow_mut(|all| {
        let at = all.iter().position(|entry| entry.is::<(K, Rc<T>)>())?;
        all.swap_remove(at).downcast::<(K, Rc<T>)>().ok()
    });
    let entry = match earlier.filter(|entry| entry.0 == *key) {
        Some(entry) => entry,
        None => Box::new((key.clone(), Rc::new(make()))),
    };
    let value = entry.1.clone();
    KEPT.with_borrow_mut(|all| all.push(entry));
    value
}
