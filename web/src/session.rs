//! The run that follows a link. It is computed in slices, so no program can freeze the page.

use crate::glue;
use lockstep_core::{Diagnostic, Explanation, Formula, Link, Meaning, Options, Program, Run, View};
use std::cell::{OnceCell, Ref, RefCell, RefMut};
use std::rc::{Rc, Weak};
use yew::Callback;

const SLICE_MS: f64 = 6.0;
/// How often a long run tells of its progress.
const REPORT_MS: f64 = 120.0;
/// The work between two looks at the clock.
const WORK: u64 = 2_000;

pub struct Session {
    pub program: Program,
    run: RefCell<Run>,
    /// The row last explained. Pointing and typing draw the page again, and ask for the same one.
    explained: RefCell<Option<(usize, View, Rc<Explanation>)>>,
    cases: OnceCell<Vec<Formula>>,
    meaning: OnceCell<Meaning>,
    events: OnceCell<Vec<String>>,
}

/// Two runs are the same only if they are one.
impl PartialEq for Session {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Session {
    pub fn run(&self) -> Ref<'_, Run> {
        self.run.borrow()
    }

    pub fn run_mut(&self) -> RefMut<'_, Run> {
        self.explained.take();
        self.run.borrow_mut()
    }

    pub fn explain(&self, row: usize, view: View) -> Rc<Explanation> {
        let known = self.explained.take().filter(|(own, seen, _)| (*own, *seen) == (row, view));
        let known = known.unwrap_or_else(|| (row, view, Rc::new(self.run().explain(row, view))));
        self.explained.borrow_mut().insert(known).2.clone()
    }

    /// What each case assumes, where an argument is a name and the run depends on it.
    pub fn cases(&self) -> &[Formula] {
        let has_name = || {
            self.program.arguments().iter().any(|argument| argument.contains(char::is_alphabetic))
        };
        self.cases.get_or_init(|| if has_name() { self.program.cases() } else { Vec::new() })
    }

    pub fn meaning(&self) -> &Meaning {
        self.meaning.get_or_init(|| Meaning::briefly(&self.program))
    }

    pub fn known_meaning(&self) -> Option<&Meaning> {
        self.meaning.get()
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

/// Works for one slice and books the next. A session that nothing shows any more just stops.
fn work(session: &Weak<Session>, progress: Callback<()>, mut reported: f64) {
    let Some(alive) = session.upgrade() else { return };
    let start = glue::now();
    while !alive.run_mut().advance(WORK) {
        let now = glue::now();
        if now - start >= SLICE_MS {
            if now - reported >= REPORT_MS {
                reported = now;
                progress.emit(());
            }
            let session = session.clone();
            return glue::later(0, move || work(&session, progress, reported));
        }
    }
    progress.emit(());
}

pub struct Runner {
    /// The program, the arguments and the options that were read last.
    read: Option<(String, String, Options)>,
    progress: Callback<()>,
    /// The last run of a text that was a program.
    pub session: Option<Rc<Session>>,
    /// Why the present text is not one. The session is then out of date.
    pub error: Option<Diagnostic>,
}

impl Runner {
    /// `progress` is called as rows are added, and when a run ends.
    pub fn new(progress: Callback<()>) -> Self {
        Self { read: None, progress, session: None, error: None }
    }

    /// The session, unless it is out of date.
    pub fn current(&self) -> Option<&Rc<Session>> {
        self.session.as_ref().filter(|_| self.error.is_none())
    }

    /// Starts again if the link's program, arguments or options have changed.
    pub fn follow(&mut self, link: &Link) {
        let same_text = |(program, arguments, _): &&(String, String, Options)| {
            *program == link.program && *arguments == link.arguments
        };
        let before = self.read.as_ref().filter(same_text).map(|(.., options)| options);
        if before == Some(&link.options) {
            return;
        }
        if !before.is_some_and(|before| self.go_on(before, &link.options)) {
            match Program::read(&link.program, &link.arguments, &link.options) {
                Ok(program) => {
                    let run = RefCell::new(Run::new(&program));
                    (self.session, self.error) = (
                        Some(Rc::new(Session {
                            program,
                            run,
                            explained: RefCell::default(),
                            cases: OnceCell::new(),
                            meaning: OnceCell::new(),
                            events: OnceCell::new(),
                        })),
                        None,
                    );
                }
                Err(error) => self.error = Some(error),
            }
        }
        if let Some(session) = self.current() {
            work(&Rc::downgrade(session), self.progress.clone(), glue::now());
        }
        self.read = Some((link.program.clone(), link.arguments.clone(), link.options.clone()));
    }

    /// Lets a finished run go on, if all that changed is a larger budget.
    fn go_on(&self, before: &Options, after: &Options) -> bool {
        let mut raised = before.clone();
        raised.max_steps = after.max_steps;
        let only_raised = raised == *after && after.max_steps > before.max_steps;
        let session =
            self.current().filter(|session| only_raised && session.run().verdict().is_some());
        session.map(|session| session.run_mut().go_on(after.max_steps - before.max_steps)).is_some()
    }
}
