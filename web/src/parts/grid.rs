//! A table of any number of rows, of which only those in view are drawn.
//!
//! A tab owns a [`Grid`], sends its [`Window`] to the worker, and hands it the [`Rows`] that come back.

use super::patched::use_patched;
use super::truth;
use crate::glue;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

/// Narrower than this many ems, the cells of a row stack.
pub const SIDE_BY_SIDE: usize = 34;
/// The rows drawn on each side of one that is jumped to, before the view has been measured.
const AROUND: usize = 4;
/// A printed handout has at most this many rows.
const PRINTED_ROWS: usize = 300;
/// The width of a printed page's text, in ems.
const PAPER: usize = 52;
/// What is out of sight after a move is drawn this much later: longer than a held key takes to repeat.
const SETTLE_MS: u32 = 100;

/// Which rows are wanted, and where they will be set.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Window {
    wanted: Range<usize>,
    /// The current row as it was last brought into view.
    revealed: Option<usize>,
    /// The width. It is 0 until it has been measured, and no row is drawn, or each would be set twice.
    pub ems: usize,
    pub printing: bool,
    /// Just after a move, the height of the view in ems. No more of the current row need be drawn yet.
    pub in_sight: Option<usize>,
}

impl Window {
    pub fn paper() -> Self {
        Self { ems: PAPER, printing: true, ..Self::default() }
    }

    /// The rows to draw, which take in the current one if that is about to be brought into view.
    pub fn rows(&self, current: usize, total: usize) -> Range<usize> {
        if self.printing {
            let first = if total <= PRINTED_ROWS { 0 } else { current.saturating_sub(1) };
            return first..total.min(first + PRINTED_ROWS);
        }
        if self.ems == 0 {
            return 0..0;
        }
        let (wanted, needed) = (&self.wanted, current.saturating_sub(1)..current + 2);
        let is_near = needed.start <= wanted.end && wanted.start <= needed.end;
        let rows = match self.revealed {
            Some(row) if row == current => wanted.clone(),
            _ if is_near => wanted.start.min(needed.start)..wanted.end.max(needed.end),
            _ => current.saturating_sub(AROUND)..current + AROUND,
        };
        let end = rows.end.min(total);
        rows.start.min(end.saturating_sub(AROUND))..end
    }
}

#[derive(Serialize, Deserialize)]
pub struct Rows {
    pub drawn: Vec<DrawnRow>,
    pub total: usize,
    /// The row to keep in view.
    pub current: usize,
    /// Declarations for the table's `style`.
    pub style: String,
}

#[derive(Clone, PartialEq, Properties, Serialize, Deserialize)]
pub struct DrawnRow {
    pub index: usize,
    pub classes: Rc<str>,
    pub is_current: bool,
    /// Markup.
    pub cells: Rc<str>,
}

#[component]
fn Row(row: &DrawnRow) -> Html {
    let host = use_patched(row.cells.clone().into());
    html! {
        <div
            role="row" class={row.classes.to_string()} data-row={row.index.to_string()} ref={host}
            aria-rowindex={(row.index + 2).to_string()} aria-current={row.is_current.then_some("step")}
        />
    }
}

pub enum Message {
    Range(usize, usize),
    Width(usize),
    /// This drawing may have been the last move's for now.
    Settle(usize),
}

pub struct Grid {
    table: NodeRef,
    body: NodeRef,
    /// With the element that it watches, which is a new one after a spell with no rows.
    viewport: Option<(web_sys::HtmlElement, glue::Viewport)>,
    window: Window,
    style: String,
    /// Counts the drawings, so that an earlier one's timer is ignored.
    drawings: usize,
    send: Callback<Message>,
    on_range: Closure<dyn Fn(usize, usize)>,
    on_width: Closure<dyn Fn(usize)>,
}

impl Grid {
    pub fn new(send: Callback<Message>) -> Self {
        let (ranges, widths) = (send.clone(), send.clone());
        Self {
            table: NodeRef::default(),
            body: NodeRef::default(),
            viewport: None,
            // On a phone, a first visit should show the program and not scroll past it.
            window: Window { wanted: 0..AROUND, revealed: Some(0), ..Window::default() },
            style: String::new(),
            drawings: 0,
            send,
            on_range: Closure::new(move |first, end| ranges.emit(Message::Range(first, end))),
            on_width: Closure::new(move |ems| widths.emit(Message::Width(ems))),
        }
    }

    pub fn window(&self) -> Window {
        self.window.clone()
    }

    /// Has the current row brought into view again.
    pub fn cue(&mut self) {
        self.window.revealed = None;
    }

    /// While the user moves from row to row, only what is in sight is drawn.
    pub fn set_moving(&mut self, moving: bool) {
        let viewport = self.viewport.as_ref().filter(|_| moving);
        self.window.in_sight = viewport.map(|(_, viewport)| viewport.height());
        self.drawings += 1;
    }

    /// Says whether to ask for the rows again. While `waiting` for rows it is better not to: they
    /// would be cancelled, and a long scroll would show none. The view is measured again when they come.
    pub fn update(&mut self, message: Message, waiting: bool) -> bool {
        let before = self.window.clone();
        match message {
            Message::Range(first, end) if !waiting => self.window.wanted = first..end,
            Message::Width(ems) if self.window.ems == 0 => self.window.ems = ems,
            Message::Width(ems) if ems != self.window.ems => {
                self.window.ems = ems;
                self.cue();
            }
            Message::Settle(drawing) if drawing == self.drawings => self.window.in_sight = None,
            _ => {}
        }
        self.window != before
    }

    pub fn view(&self, label: &'static str, header: Html, rows: &Rows) -> Html {
        let row = |row: &DrawnRow| html! { <Row key={row.index} ..row.clone() /> };
        html! {
            <>
                <div class="grid" role="table" aria-label={label} aria-rowcount={(rows.total + 1).to_string()} ref={&self.table}>
                    <div class={classes!("heads", (1..SIDE_BY_SIDE).contains(&self.window.ems).then_some("stacked"))} role="row" aria-rowindex="1">{ header }</div>
                    <div class="rows" role="rowgroup" aria-busy={truth(self.window.in_sight.is_some())} ref={&self.body}>
                        { for rows.drawn.iter().map(row) }
                    </div>
                </div>
                if rows.drawn.len() == PRINTED_ROWS && rows.total > PRINTED_ROWS {
                    <p class="cut">{ format!("Only {PRINTED_ROWS} rows are printed, from the current one on.") }</p>
                }
            </>
        }
    }

    pub fn set_style(&mut self, rows: &Rows) {
        if let Some(table) = self.table.cast().filter(|_| self.style != rows.style) {
            glue::set_style(&table, &rows.style);
            self.style.clone_from(&rows.style);
        }
    }

    /// Whether these rows, though they are on screen already, must be scrolled to.
    pub fn is_cued(&self, rows: &Rows) -> bool {
        self.window.revealed != Some(rows.current)
    }

    /// Call once new rows are on screen.
    pub fn rendered(&mut self, rows: &Rows) {
        let Some(body) = self.body.cast() else { return };
        if self.viewport.as_ref().is_none_or(|(watched, _)| *watched != body) {
            self.stop_watching();
            let viewport = glue::Viewport::new(&body, &self.on_range, &self.on_width);
            (self.viewport, self.style) = (Some((body, viewport)), String::new());
        }
        self.set_style(rows);
        let (Some(first), Some((_, viewport))) = (rows.drawn.first(), &self.viewport) else {
            return;
        };
        let drawn = first.index..first.index + rows.drawn.len();
        let reveal = self.is_cued(rows).then_some(rows.current);
        let moving = self.window.in_sight.is_some();
        viewport.drawn(drawn.start, drawn.end, rows.total, reveal, moving);
        (self.window.wanted, self.window.revealed) = (drawn, Some(rows.current));
        if moving {
            let (send, drawing) = (self.send.clone(), self.drawings);
            glue::later(SETTLE_MS, move || send.emit(Message::Settle(drawing)));
        }
    }

    fn stop_watching(&mut self) {
        if let Some((_, viewport)) = self.viewport.take() {
            viewport.destroy();
        }
    }
}

impl Drop for Grid {
    fn drop(&mut self) {
        self.stop_watching();
    }
}
