//! Sets formulas as spans. They are written as markup, which is many times quicker than building
//! each element from WebAssembly, so all text must pass through [`escape`].

use lockstep_core::{Formula, Piece, Span, Style, Tag};
use yew::prelude::*;

/// Past this many pieces, drawing a formula would hold up the page.
const MOST_PIECES: usize = 40_000;

/// How to set a formula.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// In characters. With none, the browser breaks the lines.
    pub width: Option<usize>,
    /// Mark the part that is rewritten next.
    pub redex: bool,
    /// Mark the part that was just produced.
    pub result: bool,
    /// Make each ellipsis a button, of class `elision`.
    pub opens: bool,
}

impl Setting {
    pub fn within(width: usize) -> Self {
        Self { width: Some(width), ..Self::default() }
    }

    pub fn marked(self) -> Self {
        Self { redex: true, result: true, ..self }
    }

    pub fn set(self, formula: &Formula) -> Html {
        self.set_with_stops(formula, None)
    }

    /// Also lets Tab stop at each name that is not yet in `stops`, to show its definition.
    pub fn set_with_stops(self, formula: &Formula, stops: Option<&mut Vec<String>>) -> Html {
        Html::from_html_unchecked(self.markup(formula, stops).into())
    }

    pub fn markup(self, formula: &Formula, mut stops: Option<&mut Vec<String>>) -> String {
        let pieces = formula.layout(self.width.unwrap_or(usize::MAX));
        let mut out = Markup { text: r#"<span class="formula">"#.to_owned(), face: None };
        let mut closers = Vec::new();
        for piece in pieces.iter().take(MOST_PIECES) {
            match *piece {
                Piece::Text(Style::Number, text) => {
                    out.write(Style::Number, &text.replace('-', "−"))
                }
                Piece::Text(style, text) => out.write(style, text),
                Piece::Newline(indent) => {
                    // A real space keeps the words apart when the formula is copied or read aloud.
                    out.tag(&format!(r#" <br><span class="indent" style="--by:{indent}"></span>"#));
                }
                Piece::Open(tag) => {
                    let (opener, closer) = self.element(tag, stops.as_deref_mut());
                    out.tag(&opener);
                    closers.push(closer);
                }
                Piece::Close => out.tag(closers.pop().unwrap_or_default()),
            }
        }
        closers.iter().rev().for_each(|closer| out.tag(closer));
        if pieces.len() > MOST_PIECES {
            out.write(Style::Prose, " … (too long to draw in full)");
        }
        out.tag("</span>");
        out.text
    }

    fn element(self, tag: &Tag, stops: Option<&mut Vec<String>>) -> (String, &'static str) {
        match tag {
            Tag::Redex if self.redex => (r#"<mark class="redex">"#.into(), "</mark>"),
            Tag::Result if self.result => (r#"<mark class="result">"#.into(), "</mark>"),
            Tag::Source(span) => {
                (format!(r#"<span data-source="{}">"#, span_key(*span)), "</span>")
            }
            Tag::Name(name) => {
                let stop = stops
                    .filter(|stops| !stops.contains(name))
                    .map(|stops| stops.push(name.clone()));
                let index = if stop.is_some() { 0 } else { -1 };
                (format!(r#"<span data-name="{}" tabindex="{index}">"#, escape(name)), "</span>")
            }
            Tag::Hat => (r#"<span class="hat">"#.into(), "</span>"),
            Tag::Elision if self.opens => (
                r#"<button type="button" class="elision" aria-label="Show what is left out">"#
                    .into(),
                "</button>",
            ),
            _ => (String::new(), ""),
        }
    }
}

/// Markup in which neighbouring texts of one style share an element.
struct Markup {
    text: String,
    face: Option<&'static str>,
}

impl Markup {
    fn write(&mut self, style: Style, text: &str) {
        let face = match style {
            Style::Code => Some("code"),
            Style::Name => Some("i"),
            Style::Keyword => Some("b"),
            Style::Subscript => Some("sub"),
            _ => None,
        };
        if face != self.face {
            self.close_face();
            self.text.extend(face.into_iter().flat_map(|face| ["<", face, ">"]));
            self.face = face;
        }
        push_escaped(&mut self.text, text);
    }

    fn tag(&mut self, markup: &str) {
        if !markup.is_empty() {
            self.close_face();
            self.text.push_str(markup);
        }
    }

    fn close_face(&mut self) {
        self.text.extend(self.face.take().into_iter().flat_map(|face| ["</", face, ">"]));
    }
}

fn push_escaped(markup: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '<' => markup.push_str("&lt;"),
            '>' => markup.push_str("&gt;"),
            '&' => markup.push_str("&amp;"),
            '"' => markup.push_str("&quot;"),
            _ => markup.push(character),
        }
    }
}

pub fn escape(text: &str) -> String {
    let mut markup = String::new();
    push_escaped(&mut markup, text);
    markup
}

/// A formula that the browser may break wherever it must.
pub fn inline(formula: &Formula) -> Html {
    Setting::default().set(formula)
}

/// Prose with `backticks` around code.
pub fn sentence(text: &str) -> Html {
    Html::from_html_unchecked(sentence_markup(text).into())
}

pub fn sentence_markup(text: &str) -> String {
    let mut out = Markup { text: String::new(), face: None };
    for (run, style) in text.split('`').zip([Style::Prose, Style::Code].into_iter().cycle()) {
        out.write(style, run);
    }
    out.close_face();
    out.text
}

/// The value of `data-source`.
pub fn span_key(span: Span) -> String {
    format!("{}-{}", span.start, span.end)
}

/// The source phrase that an event happened on.
pub fn phrase_under(event: &Event) -> Option<Span> {
    let key = crate::glue::closest(event, "[data-source]")?.get_attribute("data-source")?;
    let (start, end) = key.split_once('-')?;
    Some(Span { start: start.parse().ok()?, end: end.parse().ok()? })
}
