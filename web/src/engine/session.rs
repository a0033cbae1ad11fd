//! The run that a worker keeps from one request to the next.

use super::Turn;
use crate::settings::Settings;
use lockstep_core::{Diagnostic, Explanation, Formula, Link, Program, Run, View};
use serde::{Deserialize, Serialize};
use std::cell::{Cell, OnceCell, Ref, RefCell, RefMut};
use std::rc::Rc;

/// The work between two looks at the clock.
const WORK: u64 = 2_000;

pub struct Session {
    pub program: Program,
    run: RefCell<Run>,
    has_begun: Cell<bool>,
    /// The row last explained. Scrolling and pointing ask for the same one again.
    explained: RefCell<Option<(usize, View, Rc<Explanation>)>>,
    cases: OnceCell<Vec<Formula>>,
    events: OnceCell<Vec<String>>,
}

/// Two runs are the same only if they are one.
impl PartialEq for Session {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

thread_local! {
    static LATEST: RefCell<Option<(Link, Rc<Session>)>> = RefCell::default();
    /// The last text that was not a program. It does not displace the run, which stays on screen.
    static REFUSED: RefCell<Option<(Link, Diagnostic)>> = RefCell::default();
}

impl Session {
    /// The run of the link's program, as far as it has got.
    pub fn of(link: &Link) -> Result<Rc<Self>, Diagnostic> {
        if let Some(session) = LATEST.with_borrow_mut(|latest| resumed(latest.as_mut()?, link)) {
            return Ok(session);
        }
        let refusal = REFUSED.with_borrow(|refused| {
            Some(refused.as_ref().filter(|(read, _)| read.same_run(link))?.1.clone())
        });
        if let Some(error) = refusal {
            return Err(error);
        }
        let program = Program::read(&link.program, &link.arguments, &link.options)
            .inspect_err(|error| REFUSED.set(Some((link.clone(), error.clone()))))?;
        let session = Rc::new(Self {
            run: RefCell::new(Run::new(&program)),
            program,
            has_begun: Cell::new(false),
            explained: RefCell::default(),
            cases: OnceCell::new(),
            events: OnceCell::new(),
        });
        LATEST.set(Some((link.clone(), session.clone())));
        Ok(session)
    }

    pub fn run(&self) -> Ref<'_, Run> {
        self.run.borrow()
    }

    pub fn run_mut(&self) -> RefMut<'_, Run> {
        self.explained.take();
        self.run.borrow_mut()
    }

    pub fn explain(&self, row: usize, view: View) -> Rc<Explanation> {
        let known = self.explained.take().filter(|known| (known.0, known.1) == (row, view));
        let known = known.unwrap_or_else(|| (row, view, Rc::new(self.run().explain(row, view))));
        self.explained.borrow_mut().insert(known).2.clone()
    }

    /// Takes the run further. One that is under way waits for a second turn, so that a step shows at once.
    pub fn advance(&self, turn: &mut Turn) {
        let is_under_way = self.has_begun.replace(true);
        if self.run().verdict().is_some() {
            return;
        }
        if is_under_way && turn.is_first {
            return turn.again();
        }
        turn.work(|| self.run_mut().advance(WORK));
    }

    /// What each case assumes, where an argument is a name and the run depends on it.
    pub fn cases(&self) -> &[Formula] {
        let has_name = || {
            self.program.arguments().iter().any(|argument| argument.contains(char::is_alphabetic))
        };
        self.cases.get_or_init(|| if has_name() { self.program.cases() } else { Vec::new() })
    }

    /// The events of a run that has ended in `answer`, unless they say no more than it does.
    pub fn events(&self, answer: &str) -> &[String] {
        self.events.get_or_init(|| {
            let effects = self.run().effects().filter(|effects| effects.add_to(answer));
            effects.map(|effects| effects.events).unwrap_or_default()
        })
    }

    /// The rows so far, with the one that ends the run once there is one.
    pub fn rows(&self) -> usize {
        let run = self.run();
        run.steps() + 1 + usize::from(run.has_ending())
    }
}

/// The session, if it is the link's run. A finished run goes on if all that changed is a larger budget.
fn resumed((read, session): &mut (Link, Rc<Session>), link: &Link) -> Option<Rc<Session>> {
    let more_steps = link.options.max_steps.saturating_sub(read.options.max_steps);
    if more_steps > 0 && session.run().verdict().is_some() {
        let mut raised = read.clone();
        raised.options.max_steps = link.options.max_steps;
        if raised.same_run(link) {
            session.run_mut().go_on(more_steps);
            session.has_begun.set(false);
            *read = raised;
        }
    }
    read.same_run(link).then(|| session.clone())
}

/// Says to a worker which run is on screen.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub link: Rc<Link>,
    /// An earlier state, whose run stays on screen while the link's text is not a program.
    pub last_good: Option<Rc<Link>>,
    /// How many transitions the page knows of. A new worker must first catch up.
    pub steps: usize,
}

impl Shown {
    pub fn session(&self) -> Option<Rc<Session>> {
        let last_good = || Session::of(self.last_good.as_ref()?).ok();
        let session = Session::of(&self.link).ok().or_else(last_good)?;
        while session.run().steps() < self.steps && !session.run_mut().advance(WORK) {}
        Some(session)
    }
}
