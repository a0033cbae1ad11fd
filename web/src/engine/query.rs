//! The page's side of a request.

use super::{Request, Worker};
use crate::glue;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

/// How the latest request stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    /// It has had no answer, so any answer at hand is to an earlier one.
    Waiting,
    /// It has had an answer, and a better one is on its way.
    Partial,
    Done,
    /// The user stopped it, or it met a bug.
    Stopped,
}

type Listener = Box<dyn Fn(Status, Option<&[u8]>)>;

/// A request on its way. Dropping it cancels it.
struct Job {
    job: glue::Job,
    _listener: glue::JobListener,
}

impl Job {
    fn start<R: Request>(request: &R, delay: u32, listener: Listener) -> Self {
        let bytes = postcard::to_allocvec(request).ok().expect_throw("a request was unwritable");
        Self::send(request.worker(), R::NAME, &bytes, delay, listener)
    }

    fn send(worker: Worker, name: &str, request: &[u8], delay: u32, listener: Listener) -> Self {
        let listener = Closure::new(move |status: String, answer: Option<Vec<u8>>| {
            let status = match status.as_str() {
                "waiting" => Status::Waiting,
                "partial" => Status::Partial,
                "done" => Status::Done,
                _ => Status::Stopped,
            };
            listener(status, answer.as_deref());
        });
        let worker = match worker {
            Worker::Rows => "rows",
            Worker::Search => "search",
        };
        Self { job: glue::Job::new(worker, name, request, delay, &listener), _listener: listener }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.job.cancel(false);
    }
}

fn read<R: Request>(answer: &[u8]) -> R::Answer {
    postcard::from_bytes(answer).ok().expect_throw("an answer was unreadable")
}

/// Asks once, as a click does, and calls `then` with the final answer.
pub fn once<R: Request>(request: R, then: impl FnOnce(R::Answer) + 'static) {
    // The listener holds its own job until the job ends.
    let held = Rc::new(Cell::new(None::<Job>));
    let (job, then) = (held.clone(), Cell::new(Some(then)));
    let listener = move |status, answer: Option<&[u8]>| {
        if matches!(status, Status::Done | Status::Stopped) {
            job.take();
            if let (Some(answer), Some(then)) = (answer, then.take()) {
                then(read::<R>(answer));
            }
        }
    };
    held.set(Some(Job::start(&request, 0, Box::new(listener))));
}

/// An answer, and the request that it is to.
type Answered<R> = (Rc<R>, Rc<<R as Request>::Answer>);

struct State<R: Request> {
    asked: Option<(Rc<R>, Job)>,
    answered: Option<Answered<R>>,
    status: Status,
}

/// A request that follows a view's state. Asking anew cancels the request before, whose answer is
/// never seen. The last answer stays at hand until there is a new one.
pub struct Query<R: Request> {
    state: Rc<RefCell<State<R>>>,
    changed: Callback<()>,
}

impl<R: Request> Clone for Query<R> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), changed: self.changed.clone() }
    }
}

impl<R: Request> Query<R> {
    /// `changed` is called at each answer, and at each other change of status.
    pub fn new(changed: Callback<()>) -> Self {
        let state = State { asked: None, answered: None, status: Status::Done };
        Self { state: Rc::new(RefCell::new(state)), changed }
    }

    /// Does nothing if this is what was asked last.
    pub fn ask(&self, request: R) {
        let mut state = self.state.borrow_mut();
        let mut delay = 0;
        if let Some((earlier, job)) = &state.asked {
            if **earlier == request {
                return;
            }
            let continues = request.continues(earlier);
            job.job.cancel(continues);
            delay = if continues { 0 } else { R::PAUSE_MS };
        }
        let request = Rc::new(request);
        let listener = listener(Rc::downgrade(&self.state), request.clone(), self.changed.clone());
        let job = Job::start(&*request, delay, listener);
        (state.asked, state.status) = (Some((request, job)), Status::Waiting);
    }

    pub fn status(&self) -> Status {
        self.state.borrow().status
    }

    /// The last answer, which may be to an earlier request.
    pub fn answer(&self) -> Option<Rc<R::Answer>> {
        self.answer_if(|_| true)
    }

    /// The last answer, if `holds` of the request that it is to.
    pub fn answer_if(&self, holds: impl FnOnce(&R) -> bool) -> Option<Rc<R::Answer>> {
        let (request, answer) = self.answered()?;
        holds(&request).then_some(answer)
    }

    /// The answer to the latest request.
    pub fn current(&self) -> Option<Rc<R::Answer>> {
        let asked = self.state.borrow().asked.as_ref()?.0.clone();
        self.answer_if(|request| std::ptr::eq(request, &*asked))
    }

    pub fn answered(&self) -> Option<Answered<R>> {
        self.state.borrow().answered.clone()
    }
}

fn listener<R: Request>(
    state: Weak<RefCell<State<R>>>,
    request: Rc<R>,
    changed: Callback<()>,
) -> Listener {
    Box::new(move |status, answer| {
        let Some(state) = state.upgrade() else { return };
        state.borrow_mut().status = status;
        if let Some(answer) = answer {
            state.borrow_mut().answered = Some((request.clone(), Rc::new(read::<R>(answer))));
        }
        changed.emit(());
    })
}

/// Keeps `request` asked, and draws the component again at each answer.
#[hook]
pub fn use_answer<R: Request>(request: R) -> Query<R> {
    let redraw = use_force_update();
    let query = use_memo((), |()| Query::new(Callback::from(move |()| redraw.force_update())));
    query.ask(request);
    Query::clone(&query)
}
