//! The worker's side of the Elimination tab.

use super::pictures;
use crate::engine::{Problem, Request, Turn, kept};
use crate::parts::editor::{Mark, Vocabulary};
use crate::parts::formula::Setting;
use crate::parts::{capitalised, grouped};
use crate::settings::Settings;
use lockstep_core::{
    Budget, Definition, Elimination, Language, Link, Moment, Options, Outcome, Pair, Picture,
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;

/// The link's field for the moment on screen.
pub const MOMENT: &str = "moment";
const WORK: u64 = 2_000;
const MOST_MARKS: usize = 2_000;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Eliminate {
    pub link: Rc<Link>,
}

#[derive(Serialize, Deserialize)]
pub struct Eliminated {
    /// Why the text is not a program.
    pub error: Option<Problem>,
    pub vocabulary: Rc<Vocabulary>,
    /// Those of the last text that was one.
    pub runs: Option<Runs>,
}

/// The two runs at the link's moment.
#[derive(Serialize, Deserialize)]
pub struct Runs {
    pub mutated: Vec<Mark>,
    /// The program with cells, as markup.
    pub after: String,
    pub last: usize,
    pub next_event: usize,
    pub sentence: String,
    pub in_step: bool,
    /// The two stores, as markup.
    pub stores: String,
    /// How they end, once both have.
    pub ending: Option<String>,
    pub can_go_on: bool,
    pub needs_input: bool,
}

impl Request for Eliminate {
    type Answer = Eliminated;

    fn continues(&self, earlier: &Self) -> bool {
        self.link.same_run(&earlier.link)
    }

    fn answer(&self, turn: &mut Turn) -> Eliminated {
        let link = &self.link;
        let latest = kept(&(), || RefCell::new(None::<Elimination>));
        let error = kept(&(link.program.clone(), link.options.clone()), || {
            let runs = Elimination::new(&link.program, &link.options);
            runs.map(|runs| latest.replace(Some(runs))).err().as_ref().map(Problem::from)
        });
        let runs = latest.borrow_mut().as_mut().map(|runs| {
            turn.work(|| runs.advance(WORK));
            drawn(runs, link.number(MOMENT).unwrap_or(0))
        });
        let mut vocabulary = super::vocabulary(Some(Language::Scheme));
        for keyword in Definition::builtin(Language::Scheme, &Options::default()).keywords() {
            vocabulary.add(&keyword, "keyword", "", "");
        }
        Eliminated { error: Option::clone(&error), vocabulary: vocabulary.into(), runs }
    }
}

fn drawn(runs: &Elimination, wanted: usize) -> Runs {
    let last = runs.moments() - 1;
    let (at, outcomes) = (wanted.min(last), runs.outcomes());
    let moment = runs.moment(at);
    let limited = |wanted: fn(Budget) -> bool| {
        let mut ended = outcomes.iter().flatten();
        ended.any(|outcome| matches!(outcome, Outcome::Limit(budget) if wanted(*budget)))
    };
    let mutated = runs.mutated().iter().take(MOST_MARKS);
    Runs {
        mutated: mutated.map(|span| Mark::new(*span, "result")).collect(),
        after: Setting::within(28).marked().markup(runs.after(), None),
        last,
        next_event: runs.next_event(at).unwrap_or(last),
        sentence: capitalised(&moment.sentence),
        in_step: moment.in_step,
        stores: stores(&moment),
        ending: match &outcomes {
            [Some(before), Some(after)] => Some(ending(before, after)),
            _ => None,
        },
        can_go_on: limited(Budget::can_go_on),
        needs_input: limited(|budget| budget == Budget::Input),
    }
}

fn ending(before: &Outcome, after: &Outcome) -> String {
    let stated = |outcome: &Outcome| {
        let answer = || format!("the answer is `{:.60}`", outcome.brief());
        capitalised(&outcome.reason().unwrap_or_else(answer))
    };
    match before.brief() == after.brief() {
        true => format!("Both runs end alike. {}", stated(before)),
        false => format!("Before: {} After: {}", stated(before), stated(after)),
    }
}

fn pair(pair: &Pair) -> String {
    let after = match (&pair.after, &pair.value) {
        (Some(cell), _) => pictures::cell(cell),
        (_, Some(value)) => format!(
            r#"<span class="cell substituted"><span class="place">no cell</span> <span class="contents">{}</span></span>"#,
            Setting::default().markup(value, None)
        ),
        _ => String::new(),
    };
    format!(
        r#"<tr><td>{}</td><td class="tie">↔</td><td>{after}</td></tr>"#,
        pictures::cell(&pair.before)
    )
}

fn stores(moment: &Moment) -> String {
    let [before, after] = [(0, "Before"), (1, "After")].map(|(side, name)| {
        let (count, transitions) = (moment.allocations[side], grouped(moment.transitions[side]));
        let tape = if let Picture::Tape(events) = &moment.tapes[side] { pictures::tape(events) } else { String::new() };
        let plural = if count == 1 { "" } else { "s" };
        format!(r#"<th scope="col"><b>{name}: {} allocation{plural}</b> <span>by transition {transitions}</span>{tape}</th>"#, grouped(count))
    });
    let hidden = moment.allocations[0] - moment.pairs.len();
    let earlier = if hidden > 0 {
        format!(r#"<tr><td colspan="3" class="more">and {} more pairs</td></tr>"#, grouped(hidden))
    } else {
        String::new()
    };
    // The newest first, so that what has just happened stays in view.
    let pairs: String = moment.pairs.iter().rev().map(pair).collect();
    format!(
        r#"<table class="pairs"><thead><tr>{before}<td class="tie"></td>{after}</tr></thead><tbody>{pairs}{earlier}</tbody></table>"#
    )
}
