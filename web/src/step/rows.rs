//! The grid of a run: how wide its columns are, and what each row is asked to show.

use super::moves::{Move, Place};
use super::row::{Row, Standing, Widths};
use super::sheet::Sheet;
use super::{Message, Scene};
use crate::engine::{Session, kept};
use crate::glue;
use crate::parts::grid::{DrawnRow, Grid, Rows, SIDE_BY_SIDE};
use crate::settings::{EXPLAIN, FIRST_LINE, HIDE, OPEN_ROWS, SHOW, Settings, WHOLE_ROWS};
use crate::store::Store;
use lockstep_core::{Language, Link, RunKind};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// Narrower than this many ems, a rule's name or a line's reason gives way to the formula beside it.
const ROOMY: usize = 56;
/// What the number and the arrow take from the left cell, and the `=` from the right, in ems.
const MARGINS: (usize, usize) = (4, 3);
/// What a rule's name and a reason take.
const REMARKS: (usize, usize) = (3, 4);

/// The ems of the left column if there are two, and the room for a formula in each.
fn widths(link: &Link, session: &Session, ems: usize) -> (Option<usize>, Widths) {
    let columns = session.program.columns();
    let two = ems >= SIDE_BY_SIDE && link.is(HIDE, "") && columns.len() != 1;
    let remarks = if ems >= ROOMY || (!two && ems >= SIDE_BY_SIDE) { REMARKS } else { (0, 0) };
    let taken = (MARGINS.0 + digits(session) * 2 / 3 - 1 + remarks.0, MARGINS.1 + remarks.1);
    // Fixed for the whole run, so that stepping never moves the columns.
    let left = two.then(|| {
        // A state of the term model is a term too, and needs as much room as the proof.
        if session.program.language().is_some_and(Language::is_in_term_model) {
            return ems / 2;
        }
        if columns.last().is_some_and(|run| run.kind != RunKind::Valuation) {
            return ems / 2;
        }
        if !columns.is_empty() {
            return ems * 9 / 20;
        }
        let first = session.run().configuration(0, link.view);
        let length = first.map_or(0, |first| first.formula.to_string().chars().count());
        // A list of commands fills narrow lines well, and nested phrases do not.
        let is_flat = session.program.language() == Some(Language::PostFix);
        (length / 2 + taken.0 + 1).clamp(ems / 4, if is_flat { ems * 9 / 25 } else { ems * 9 / 20 })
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

/// Runs in the worker. `sentence` says what happened in the current row.
pub fn draw(
    sheet: &Sheet,
    link: &Link,
    session: &Rc<Session>,
    place: Place,
    sentence: &str,
) -> Rows {
    let window = &sheet.window;
    let (left, widths) = widths(link, session, window.ems);
    let has = |side: &str| match &session.program.columns()[..] {
        [only] => (only.kind == RunKind::Valuation) == (side == "denotational"),
        _ => !link.is(HIDE, side),
    };
    let (operational, denotational) = (has("operational"), has("denotational"));
    let describe = |index: usize| {
        let standing = match index {
            _ if window.printing => Standing::Past,
            _ if index == place.row => Standing::Current,
            _ if index + 1 == place.row => Standing::Previous,
            _ if index < place.row => Standing::Past,
            _ if index > place.last && place.at_end() => Standing::Closing,
            _ => Standing::Future,
        };
        let (name, current) = (index.to_string(), standing == Standing::Current);
        let unelided = link.lists(WHOLE_ROWS, &name);
        let mut view = link.view;
        view.whole |= unelided;
        Row {
            session: session.clone(),
            index,
            standing,
            view,
            detail: link.detail,
            open: window.printing || link.lists(OPEN_ROWS, &name),
            unelided,
            first_line: link.first_line(index),
            open_lines: link.open_lines(index),
            revealed: place.lines.filter(|_| current),
            in_sight: window.in_sight.filter(|_| current && !link.lecturing()),
            lecturing: current && link.lecturing(),
            widths,
            stacked: window.ems < SIDE_BY_SIDE,
            light: sheet.can_hover && !sheet.pointing,
            can_hover: sheet.can_hover,
            operational,
            denotational,
            sentence: (current && !link.is(EXPLAIN, "off")).then(|| sentence.to_owned()),
            ending: session.run().ending().filter(|_| index > session.run().steps()),
        }
    };
    let total = if link.lecturing() { place.row + 1 } else { session.rows() };
    let left = left.map_or(String::new(), |left| format!("--left: {left}em;"));
    Rows {
        drawn: set(window.rows(place.row, total).map(describe)),
        total,
        current: place.row,
        style: format!("{left}--digits: {}em", digits(session)),
    }
}

/// A step changes only two or three rows, so the others are taken from the time before.
fn set(rows: impl Iterator<Item = Row>) -> Vec<DrawnRow> {
    let latest = kept(&(), RefCell::<Vec<(Row, DrawnRow)>>::default);
    let mut latest = latest.borrow_mut();
    let earlier = std::mem::take(&mut *latest);
    for row in rows {
        let drawn = match earlier.iter().find(|(known, _)| *known == row) {
            Some((_, drawn)) => drawn.clone(),
            None => DrawnRow {
                index: row.index,
                classes: row.classes().into(),
                is_current: row.standing == Standing::Current,
                cells: row.cells().into(),
            },
        };
        latest.push((row, drawn));
    }
    latest.iter().map(|(_, drawn)| drawn.clone()).collect()
}

/// What stands in the grid's place while there is no run.
pub fn placeholder(is_answered: bool) -> Html {
    html! {
        <div class="sheet empty" tabindex="-1" data-home="">
            if is_answered { <p>{ "The rows appear here as soon as the text is a program." }</p> }
        </div>
    }
}

/// Carries out a click on any button in the rows, so that rows need no handlers of their own.
fn click(store: &Store, send: &Callback<Message>, event: &Event) -> Option<()> {
    if crate::course::take(store, event).is_some() {
        return Some(());
    }
    let button = glue::closest(event, "button")?;
    let row: usize = glue::closest(event, "[data-row]")?.get_attribute("data-row")?.parse().ok()?;
    if let Some(line) = button.get_attribute("data-line") {
        send.emit(Message::Move(Move::Toggle(row, line)));
    } else if button.has_attribute("data-tree") {
        store.change(move |link| {
            link.step = row;
            link.set(SHOW, "tree");
        });
    } else if button.has_attribute("data-go") {
        send.emit(Message::Move(Move::To(row)));
    } else if let Some(first) = button.get_attribute("data-from") {
        store.change(move |link| link.set(FIRST_LINE, &format!("{row}:{first}")));
    } else {
        let list = if button.matches(".elision, .shorten").ok()? { WHOLE_ROWS } else { OPEN_ROWS };
        store.change(move |link| link.toggle_item(list, &row.to_string()));
    }
    Some(())
}

pub fn rows(scene: &Scene<'_>, grid: &Grid, rows: &Rows) -> Html {
    let heads: Vec<(&str, &str)> = match &scene.run.runs {
        Some(runs) => runs.columns.iter().map(|run| (&*run.name, &*run.contents)).collect(),
        None => vec![("Operational", "configurations"), ("Denotational", "equational proof")],
    };
    let shown = ["operational", "denotational"].into_iter().zip(&heads);
    let shown = shown.filter(|(side, _)| heads.len() == 1 || !scene.store.link.is(HIDE, side));
    let head = |(side, (name, contents)): (&'static str, &(&str, &str))| {
        html! { <div role="columnheader" class={side}><b>{ *name }</b><span>{ format!(" {contents}") }</span></div> }
    };
    let header = html! {
        <>
            { for shown.map(head) }
            if scene.stale { <div role="columnheader" class="badge">{ "Out of date: the last text that ran" }</div> }
        </>
    };
    let (store, send) = (scene.store.clone(), scene.send.clone());
    let onclick = move |event: MouseEvent| _ = click(&store, &send, &event);
    html! { <div {onclick}>{ grid.view("Both semantics, step by step", header, rows) }</div> }
}
