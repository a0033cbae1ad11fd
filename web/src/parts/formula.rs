//! Sets formulas as spans. They are written as markup, which is many times quicker than building
//! each element from WebAssembly, so all text must pass through [`escape`].

use lockstep_core::{Formula, Piece, Span, Style, Tag};
use yew::prelude::*;

/// Past this many pieces, drawing a formula would hold up the page.
const MOST_PIECES: usize = 40_000;
const DEEPEST: usize = 8;
/// The width of an average character, in hundredths of an em.
const CODE_WIDTH: u64 = 51;
const TEXT_WIDTH: u64 = 43;

/// How to set a formula.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// In ems. With none, the browser breaks the lines.
    pub room: Option<usize>,
    /// Mark the part that is rewritten next.
    pub redex: bool,
    /// Mark the part that was just produced.
    pub result: bool,
    /// Make each ellipsis a button, of class `elision`.
    pub opens: bool,
}

impl Setting {
    pub fn within(ems: usize) -> Self {
        Self { room: Some(ems), ..Self::default() }
    }

    pub fn marked(self) -> Self {
        Self { redex: true, result: true, ..self }
    }

    pub fn set(self, formula: &Formula) -> Html {
        raw(self.markup(formula, None))
    }

    /// With `stops`, Tab stops at each name that is not yet among them, to show its definition.
    pub fn markup(self, formula: &Formula, mut stops: Option<&mut Vec<String>>) -> String {
        let pieces = self.layout(formula);
        let mut out = Markup { text: r#"<span class="formula">"#.to_owned(), face: None };
        // Each line is an element, so that a mark stops short of the next line's indentation.
        let line = |indent| format!(r#"<span class="text" style="--indent:{indent}">"#);
        let mut open: Vec<(String, &str)> =
            self.room.map(|_| (line(0), "</span>")).into_iter().collect();
        open.iter().for_each(|(opener, _)| out.tag(opener));
        for piece in pieces.iter().take(MOST_PIECES) {
            match *piece {
                Piece::Text(Style::Number, text) => {
                    out.write(Style::Number, &text.replace('-', "−"))
                }
                Piece::Text(style, text) => out.write(style, text),
                Piece::Newline(indent) => {
                    open.iter().rev().for_each(|(_, closer)| out.tag(closer));
                    // A real space keeps the words apart when the formula is copied or read aloud.
                    out.tag(&format!(" <br>{}", line(indent)));
                    // Of deeply nested phrases, only the innermost go on to the next line.
                    let outer = open.len().saturating_sub(DEEPEST);
                    for element in open
                        .iter_mut()
                        .take(outer)
                        .skip(1)
                        .filter(|(_, closer)| *closer == "</span>")
                    {
                        *element = Default::default();
                    }
                    open.iter().skip(1).for_each(|(opener, _)| out.tag(opener));
                }
                Piece::Open(tag) => {
                    let element = self.element(tag, stops.as_deref_mut());
                    out.tag(&element.0);
                    open.push(element);
                }
                Piece::Close => out.tag(open.pop().unwrap_or_default().1),
            }
        }
        open.iter().rev().for_each(|(_, closer)| out.tag(closer));
        if pieces.len() > MOST_PIECES {
            out.write(Style::Prose, " … (too long to draw in full)");
        }
        out.tag("</span>");
        out.text
    }

    /// The core counts characters, and how many fit depends on the share of them that are code.
    fn layout(self, formula: &Formula) -> Vec<Piece<'_>> {
        let unbroken = formula.layout(usize::MAX);
        let (mut characters, mut width) = (0, 0);
        for piece in &unbroken {
            if let Piece::Text(style, text) = piece {
                let count = text.chars().count() as u64;
                characters += count;
                width += count * if *style == Style::Code { CODE_WIDTH } else { TEXT_WIDTH };
            }
        }
        match self.room.map(|ems| ems as u64 * 100) {
            Some(room) if width > room => formula.layout((room * characters / width) as usize),
            _ => unbroken,
        }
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
            // The font draws this one as tall as a bracket.
            Style::Symbol if text.trim() == "▷" => Some("small"),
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

/// Markup that is trusted as it is. Yew parses it outside the HTML namespace, which only elements
/// such as `div`, `span`, `p`, `code` and lists return to: put a `button` or an `svg` inside one.
pub fn raw(markup: impl Into<AttrValue>) -> Html {
    Html::from_html_unchecked(markup.into())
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
    raw(sentence_markup(text))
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
