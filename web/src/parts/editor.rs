//! A text editor. CodeMirror owns the text while it is typed; this side speaks in bytes.

use crate::engine::Stretch;
use crate::glue;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

/// What to highlight and complete.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Vocabulary {
    comment: String,
    table: String,
}

impl Vocabulary {
    /// No words yet, and comments that run from `comment` to the end of the line.
    pub fn new(comment: &str) -> Self {
        Self { comment: comment.into(), table: String::new() }
    }

    /// `kind` picks the style `token-<kind>`. Completion inserts `insert`, or the word if that is empty.
    pub fn add(&mut self, word: &str, kind: &str, detail: &str, insert: &str) {
        self.table.extend([word, "\t", kind, "\t", detail, "\t", insert, "\n"]);
    }
}

/// The class of a mark that makes the editor invalid.
pub const ERROR: &str = "mistake";

/// A stretch of the text, with a class: `redex`, `result`, `stuck`, `pointed`, `doubted` or [`ERROR`].
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    span: Stretch,
    class: String,
}

impl Mark {
    pub fn new(span: impl Into<Stretch>, class: &str) -> Self {
        Self { span: span.into(), class: class.into() }
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    /// The accessible name. `parts::messages` with the same label describes the editor.
    pub label: &'static str,
    pub text: AttrValue,
    /// With none, the editor keeps the words that it has.
    pub vocabulary: Option<Rc<Vocabulary>>,
    /// None while those of this very text are not yet known. The earlier ones then move with the typing.
    pub marks: Option<Vec<Mark>>,
    pub oninput: Callback<String>,
    /// The offset under the pointer, if any, and whether it was clicked.
    #[prop_or_default]
    pub onpoint: Callback<(Option<usize>, bool)>,
}

pub enum Message {
    Input(String),
    Point(Option<u32>, bool),
}

pub struct Editor {
    parent: NodeRef,
    view: Option<glue::Editor>,
    /// The text that CodeMirror has.
    text: String,
    vocabulary: Option<Rc<Vocabulary>>,
    /// The marks that CodeMirror has, unless typing has moved them.
    marks: Option<String>,
    on_input: Closure<dyn Fn(String)>,
    on_point: Closure<dyn Fn(Option<u32>, bool)>,
}

/// A character of four bytes is two UTF-16 units, and any other is one.
fn units_before(text: &str, offset: usize) -> usize {
    let bytes = &text.as_bytes()[..offset.min(text.len())];
    if bytes.is_ascii() {
        return bytes.len();
    }
    bytes.iter().map(|&byte| usize::from(byte & 0xc0 != 0x80) + usize::from(byte >= 0xf0)).sum()
}

fn offset_after(text: &str, units: usize) -> usize {
    let mut seen = 0;
    let passes = |c: char| {
        seen += c.len_utf16();
        seen > units
    };
    text.find(passes).unwrap_or(text.len())
}

/// A place between characters cannot be underlined, so it takes in the last visible one before it.
fn visible(text: &str, span: Stretch) -> std::ops::Range<usize> {
    let before = text.get(..span.start).filter(|_| span.start == span.end);
    let last = before.and_then(|before| before.trim_end().char_indices().next_back());
    last.map_or(span.start..span.end, |(at, c)| at..at + c.len_utf8())
}

impl Component for Editor {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let text = context.props().text.to_string();
        let (typing, pointing) = (context.link().clone(), context.link().clone());
        let on_input = Closure::new(move |text| typing.send_message(Message::Input(text)));
        let on_point =
            Closure::new(move |at, chosen| pointing.send_message(Message::Point(at, chosen)));
        Self {
            parent: NodeRef::default(),
            view: None,
            text,
            vocabulary: None,
            marks: None,
            on_input,
            on_point,
        }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Input(text) => {
                self.text.clone_from(&text);
                self.marks = None;
                context.props().oninput.emit(text);
            }
            Message::Point(units, chosen) => {
                let offset = units.map(|units| offset_after(&self.text, units as usize));
                context.props().onpoint.emit((offset, chosen));
            }
        }
        false
    }

    fn view(&self, _: &Context<Self>) -> Html {
        html! { <div class="editor" ref={&self.parent} /> }
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let Props { label, text, vocabulary, marks, .. } = context.props();
        let Some(parent) = self.parent.cast() else { return };
        let view = self.view.get_or_insert_with(|| {
            glue::Editor::new(&parent, label, text, &self.on_input, &self.on_point)
        });
        if self.text != text.as_str() {
            self.text = text.to_string();
            self.marks = None;
            view.set_text(text);
        }
        if let Some(words) = vocabulary.as_ref().filter(|_| self.vocabulary != *vocabulary) {
            view.set_language(&words.comment, &words.table);
            self.vocabulary = Some(words.clone());
        }
        let Some(marks) = marks else { return };
        let line = |Mark { span, class }: &Mark| {
            let range = visible(text, *span);
            let (start, end) = (units_before(text, range.start), units_before(text, range.end));
            format!("{start}\t{end}\t{class}\n")
        };
        let table: String = marks.iter().map(line).collect();
        if self.marks.as_ref() != Some(&table) {
            let invalid = marks.iter().any(|mark| mark.class == ERROR);
            view.set_marks(&table, &super::messages_id(label), invalid);
            self.marks = Some(table);
        }
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.view.iter().for_each(glue::Editor::destroy);
    }
}
