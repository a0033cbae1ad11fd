//! A table of any number of rows, of which only those in view are drawn.

use super::truth;
use crate::glue::{self, Listener};
use std::ops::Range;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

/// The rows drawn on each side of one that is jumped to, before the view has been measured.
const AROUND: usize = 4;
/// A printed handout has at most this many rows.
const PRINTED_ROWS: usize = 300;
/// The width of a printed page's text, in ems.
const PAPER: usize = 52;
/// What is out of sight after a move is drawn this much later: longer than a held key takes to repeat.
const SETTLE_MS: u32 = 100;

/// Where the rows are being set.
#[derive(Clone, Copy, PartialEq)]
pub struct Measure {
    /// The width, in ems.
    pub ems: usize,
    pub printing: bool,
    /// Just after a move, the height of the view in ems. No more of the current row need be drawn yet.
    pub in_sight: Option<usize>,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: &'static str,
    pub total: usize,
    /// The row to keep in view.
    pub current: usize,
    /// Changes whenever the current row should be brought into view again.
    pub cue: usize,
    /// The `style` of the table, and the cells of its header.
    pub header: Callback<Measure, (String, Html)>,
    /// A keyed element with `role="row"` and `data-row`.
    pub row: Callback<(usize, Measure), Html>,
}

pub enum Message {
    Range(usize, usize),
    Width(usize),
    Print(bool),
    /// This move may have been the last for now.
    Settle(usize),
}

pub struct Grid {
    body: NodeRef,
    viewport: Option<glue::Viewport>,
    wanted: Range<usize>,
    /// Nothing is drawn until this is known, or every row would be set twice.
    ems: Option<usize>,
    printing: bool,
    reveal: bool,
    /// The cue of the move that has yet to settle.
    moving: Option<usize>,
    on_range: Closure<dyn Fn(usize, usize)>,
    on_width: Closure<dyn Fn(usize)>,
    _print: [Listener; 2],
}

impl Grid {
    fn drawn(&self, props: &Props) -> Range<usize> {
        if self.printing {
            let first =
                if props.total <= PRINTED_ROWS { 0 } else { props.current.saturating_sub(1) };
            return first..props.total.min(first + PRINTED_ROWS);
        }
        let end = self.wanted.end.min(props.total);
        self.wanted.start.min(end.saturating_sub(AROUND))..end
    }

    fn take_in(&mut self, row: usize) {
        let needed = row.saturating_sub(1)..row + 2;
        let near = needed.start <= self.wanted.end && self.wanted.start <= needed.end;
        self.wanted = match near {
            true => self.wanted.start.min(needed.start)..self.wanted.end.max(needed.end),
            false => row.saturating_sub(AROUND)..row + AROUND,
        };
        self.reveal = true;
    }
}

impl Component for Grid {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let (ranges, widths) = (context.link().clone(), context.link().clone());
        let print =
            |kind, on| Listener::new(kind, context.link().callback(move |_| Message::Print(on)));
        let mut grid = Self {
            body: NodeRef::default(),
            viewport: None,
            wanted: 0..AROUND,
            ems: None,
            printing: false,
            reveal: false,
            moving: None,
            on_range: Closure::new(move |first, end| {
                ranges.send_message(Message::Range(first, end))
            }),
            on_width: Closure::new(move |ems| widths.send_message(Message::Width(ems))),
            _print: [print("beforeprint", true), print("afterprint", false)],
        };
        grid.take_in(context.props().current);
        // On a phone, a first visit should show the program and not scroll past it.
        grid.reveal = context.props().current > 0;
        grid
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let new = context.props();
        if (old.current, old.cue) != (new.current, new.cue) {
            self.take_in(new.current);
        }
        // Any other change may concern a part that was left out, so it settles the move.
        self.moving = (old.current != new.current && old.cue != new.cue).then_some(new.cue);
        if let Some(cue) = self.moving {
            let link = context.link().clone();
            glue::later(SETTLE_MS, move || link.send_message(Message::Settle(cue)));
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Range(first, end) => {
                std::mem::replace(&mut self.wanted, first..end) != self.wanted
            }
            Message::Width(ems) if self.printing || self.ems == Some(ems) => false,
            Message::Width(ems) => {
                if self.ems.replace(ems).is_some() {
                    self.take_in(context.props().current);
                }
                true
            }
            Message::Print(on) => {
                self.printing = on;
                self.take_in(context.props().current);
                true
            }
            Message::Settle(cue) => self.moving.take_if(|latest| *latest == cue).is_some(),
        }
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let ems = if self.printing { Some(PAPER) } else { self.ems };
        let in_sight = self.moving.and(self.viewport.as_ref()).map(glue::Viewport::height);
        let measure = Measure { ems: ems.unwrap_or(PAPER), printing: self.printing, in_sight };
        let drawn = if ems.is_some() { self.drawn(props) } else { 0..0 };
        let cut = (self.printing && drawn.len() < props.total).then(|| {
            html! { <p class="cut">{ format!("Only {PRINTED_ROWS} rows are printed, from the current one on.") }</p> }
        });
        let (style, header) = props.header.emit(measure);
        html! {
            <>
                <div class="grid" role="table" aria-label={props.label} aria-rowcount={(props.total + 1).to_string()} {style}>
                    <div class="heads" role="row" aria-rowindex="1">{ header }</div>
                    <div class="rows" role="rowgroup" aria-busy={truth(self.moving.is_some())} ref={&self.body}>
                        { for drawn.map(|index| props.row.emit((index, measure))) }
                    </div>
                </div>
                { cut.unwrap_or_default() }
            </>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let props = context.props();
        let Some(body) = self.body.cast() else { return };
        let drawn = self.drawn(props);
        let viewport = self
            .viewport
            .get_or_insert_with(|| glue::Viewport::new(&body, &self.on_range, &self.on_width));
        if self.ems.is_some() && !self.printing {
            let reveal = std::mem::take(&mut self.reveal).then_some(props.current);
            viewport.drawn(drawn.start, drawn.end, props.total, reveal, self.moving.is_some());
        }
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.viewport.iter().for_each(glue::Viewport::destroy);
    }
}
