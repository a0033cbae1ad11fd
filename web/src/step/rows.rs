//! The grid of a run: how wide its columns are, and what each row is asked to show.

use super::Scene;
use super::moves::Place;
use super::row::{self, Row, Standing, Widths};
use crate::glue;
use crate::parts::capitalised;
use crate::parts::grid::{Grid, Measure};
use crate::session::Session;
use crate::settings::{EXPLAIN, FIRST_LINE, HIDE, LINE, OPEN_ROWS, Settings, WHOLE_ROWS};
use crate::store::Store;
use lockstep_core::Link;
use std::rc::Rc;
use yew::prelude::*;

/// Narrower than this many ems, the two cells of a row stack.
const SIDE_BY_SIDE: usize = 34;
/// Narrower than this, a rule's name or a line's reason gives way to the formula beside it.
const ROOMY: usize = 56;
/// What the number and the arrow take from the left cell, and the `=` from the right, in ems.
const MARGINS: (usize, usize) = (4, 3);
/// What a rule's name and a reason take.
const REMARKS: (usize, usize) = (3, 4);

/// The ems of the left column if there are two, and the room for a formula in each.
fn widths(link: &Link, session: &Session, ems: usize) -> (Option<usize>, Widths) {
    let two = ems >= SIDE_BY_SIDE && link.is(HIDE, "");
    let remarks = if ems >= ROOMY || (!two && ems >= SIDE_BY_SIDE) { REMARKS } else { (0, 0) };
    let taken = (MARGINS.0 + digits(session) * 2 / 3 - 1 + remarks.0, MARGINS.1 + remarks.1);
    // Fixed for the whole run, so that stepping never moves the columns.
    let left = two.then(|| {
        // A state of the term model is a term too, and needs as much room as the proof.
        if session.program.language().is_some_and(lockstep_core::Language::is_in_term_model) {
            return ems / 2;
        }
        let first = session.run().configuration(0, link.view);
        let length = first.map_or(0, |first| first.formula.to_string().chars().count());
        (length / 2 + taken.0 + 1).clamp(ems / 4, ems * 9 / 25)
    });
    let room = (
        left.unwrap_or(ems).saturating_sub(taken.0),
        (ems - left.unwrap_or(0)).saturating_sub(taken.1),
    );
    (left, Widths { configuration: room.0.max(7), proof: room.1.max(12) })
}

/// The width of a row's number, in ems of its own small type.
fn digits(session: &Session) -> usize {
    match session.rows() {
        0..100 => 2,
        100..10_000 => 3,
        _ => 5,
    }
}

pub fn placeholder() -> Html {
    html! {
        <div class="sheet empty" tabindex="-1" data-home="">
            <p>{ "The rows appear here as soon as the text is a program." }</p>
        </div>
    }
}

/// Carries out a click on any button in the rows, so that rows need no handlers of their own.
fn click(store: &Store, session: &Session, event: &Event) -> Option<()> {
    let button = glue::closest(event, "button")?;
    let row = glue::closest(event, "[data-row]")?.get_attribute("data-row")?;
    match button.get_attribute("data-line") {
        Some(id) => row::toggle_line(store, session, row.parse().ok()?, &id.parse().ok()?),
        None if button.has_attribute("data-go") => store.change(move |link| {
            link.step = row.parse().unwrap_or(0);
            link.set(LINE, "");
        }),
        None if button.has_attribute("data-from") => {
            let place = format!("{row}:{}", button.get_attribute("data-from")?);
            store.change(move |link| link.set(FIRST_LINE, &place));
        }
        None => {
            let list =
                if button.matches(".elision, .shorten").ok()? { WHOLE_ROWS } else { OPEN_ROWS };
            store.change(move |link| link.toggle_item(list, &row));
        }
    }
    Some(())
}

struct Rows {
    link: Rc<Link>,
    session: Rc<Session>,
    place: Place,
    sentence: AttrValue,
    light: bool,
    widths: std::cell::Cell<Widths>,
}

impl Rows {
    fn header(&self, measure: Measure, stale: bool) -> (String, Html) {
        let (left, widths) = widths(&self.link, &self.session, measure.ems);
        self.widths.set(widths);
        let head = |column: &'static str, name: &'static str, what: &'static str| {
            (!self.link.is(HIDE, column)).then(|| {
                html! { <div role="columnheader" class={column}><b>{ name }</b><span>{ what }</span></div> }
            })
        };
        let cells = html! {
            <>
                { head("operational", "Operational", " configurations") }
                { head("denotational", "Denotational", " equational proof") }
                if stale { <div role="columnheader" class="badge">{ "Out of date: the last text that ran" }</div> }
            </>
        };
        let left = left.map(|left| format!("--left: {left}em;")).unwrap_or_default();
        (format!("{left}--digits: {}em", digits(&self.session)), cells)
    }

    fn row(&self, index: usize, measure: Measure) -> Html {
        let Self { link, session, place, .. } = self;
        let standing = match index {
            _ if measure.printing => Standing::Past,
            _ if index == place.row => Standing::Current,
            _ if index + 1 == place.row => Standing::Previous,
            _ if index < place.row => Standing::Past,
            _ if index > place.last && place.at_end() => Standing::Closing,
            _ => Standing::Future,
        };
        let name = index.to_string();
        let current = standing == Standing::Current;
        let mut view = link.view;
        view.whole |= link.lists(WHOLE_ROWS, &name);
        html! {
            <Row
                key={index} session={session.clone()} {index} {standing} {view} detail={link.detail}
                open={measure.printing || link.lists(OPEN_ROWS, &name)} unelided={link.lists(WHOLE_ROWS, &name)}
                first_line={link.first_line(index)} open_lines={link.open_lines(index)} revealed={place.lines.filter(|_| current)}
                in_sight={measure.in_sight.filter(|_| current && !link.lecturing())}
                lecturing={current && link.lecturing()} widths={self.widths.get()} stacked={measure.ems < SIDE_BY_SIDE} light={self.light}
                operational={!link.is(HIDE, "operational")} denotational={!link.is(HIDE, "denotational")}
                sentence={(current && !link.is(EXPLAIN, "off")).then(|| self.sentence.clone())}
                ending={(index > session.run().steps()).then(|| session.run().ending()).flatten()}
            />
        }
    }
}

pub fn rows(scene: &Scene<'_>, cue: usize, stale: bool) -> Html {
    let Scene { store, session, place, .. } = *scene;
    let sentence = capitalised(&scene.explanation.sentence).into();
    let rows = Rc::new(Rows {
        link: store.link.clone(),
        session: session.clone(),
        place,
        sentence,
        light: scene.light,
        widths: Default::default(),
    });
    let (heads, owner, clicked) = (rows.clone(), store.clone(), session.clone());
    let onclick = move |event: MouseEvent| {
        click(&owner, &clicked, &event);
    };
    html! {
        <div {onclick}>
            <Grid
                label="Both semantics, step by step" current={place.row} {cue}
                total={if store.link.lecturing() { place.row + 1 } else { session.rows() }}
                header={Callback::from(move |measure| heads.header(measure, stale))}
                row={Callback::from(move |(index, measure)| rows.row(index, measure))}
            />
        </div>
    }
}
