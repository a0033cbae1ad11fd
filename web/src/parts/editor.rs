//! A text editor. CodeMirror owns the text while it is typed; this side speaks in bytes.

use crate::glue;
use lockstep_core::Span;
use std::rc::Rc;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

/// What to highlight and complete.
#[derive(PartialEq)]
pub struct Vocabulary {
    comment: &'static str,
    table: String,
}

impl Vocabulary {
    /// No words yet, and comments that run from `comment` to the end of the line.
    pub fn new(comment: &'static str) -> Self {
        Self { comment, table: String::new() }
    }

    /// `kind` picks the style `token-<kind>`. Completion inserts `insert`, or the word if that is empty.
    pub fn add(&mut self, word: &str, kind: &str, detail: &str, insert: &str) {
        self.table.extend([word, "\t", kind, "\t", detail, "\t", insert, "\n"]);
    }
}

/// The class of a mark that makes the editor invalid.
pub const ERROR: &str = "mistake";

#[derive(Properties, PartialEq)]
pub struct Props {
    /// The accessible name. `parts::messages` with the same label describes the editor.
    pub label: &'static str,
    pub text: AttrValue,
    pub vocabulary: Rc<Vocabulary>,
    /// Stretches of `text`, each with a class: `redex`, `result`, `pointed`, `assumed` or [`ERROR`].
    #[prop_or_default]
    pub marks: Vec<(Span, &'static str)>,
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

fn units_before(text: &str, offset: usize) -> usize {
    text.char_indices().take_while(|(at, _)| *at < offset).map(|(_, c)| c.len_utf16()).sum()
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
fn visible(text: &str, span: Span) -> std::ops::Range<usize> {
    let before = text.get(..span.start as usize).filter(|_| span.start == span.end);
    let last = before.and_then(|before| before.trim_end().char_indices().next_back());
    last.map_or(span.range(), |(at, c)| at..at + c.len_utf8())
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
        if self.vocabulary.as_ref() != Some(vocabulary) {
            view.set_language(vocabulary.comment, &vocabulary.table);
            self.vocabulary = Some(vocabulary.clone());
        }
        let line = |(span, class): &(Span, &str)| {
            let range = visible(text, *span);
            format!(
                "{}\t{}\t{class}\n",
                units_before(text, range.start),
                units_before(text, range.end)
            )
        };
        let table: String = marks.iter().map(line).collect();
        if self.marks.as_ref() != Some(&table) {
            view.set_marks(
                &table,
                &super::messages_id(label),
                marks.iter().any(|(_, class)| *class == ERROR),
            );
            self.marks = Some(table);
        }
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.view.iter().for_each(glue::Editor::destroy);
    }
}
