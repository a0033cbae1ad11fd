//! Sets formulas as spans. They are written as markup, which is many times quicker than building
//! each element from WebAssembly, so all text must pass through [`escape`].

pub use super::markup::escape;
use super::markup::{Element, Face, LINE_BREAK, Markup};
use crate::engine::Stretch;
use lockstep_core::{Formula, Piece, Style, Tag};
use yew::prelude::*;

/// Past this many pieces, drawing a formula would hold up the page.
const MOST_PIECES: usize = 10_000;
/// A row's formula of more lines than this has only those drawn that come into view.
const MANY_LINES: usize = 24;
/// How many lines are drawn at a time then, as `.later` in `formula.css` has it.
const LINES_AT_A_TIME: usize = 8;
/// `web/build/finish.js` writes a style for each indentation up to this.
const DEEPEST_INDENT: usize = 60;
const FEW_PHRASES: usize = 12;
/// The most times that a formula is broken into lines, to find breaks that fit.
const LAYOUTS: usize = 3;
/// The width of a character of indentation in `formula.css`, in hundredths of an em.
const INDENT_WIDTH: u64 = 40;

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
    /// If it has many phrases, set it in few elements, which is quicker but leaves nothing to point at.
    pub light: bool,
    /// It is clicked to choose a transition, so its phrases do not lead to the source.
    pub choices: bool,
}

impl Setting {
    pub fn within(ems: usize) -> Self {
        Self { room: Some(ems), ..Self::default() }
    }

    pub fn marked(self) -> Self {
        Self { redex: true, result: true, ..self }
    }

    /// With `stops`, Tab stops at each name that is not yet among them, to show its definition.
    pub fn markup(mut self, formula: &Formula, mut stops: Option<&mut Vec<String>>) -> String {
        let pieces = self.layout(formula);
        let pieces = pieces.get(..MOST_PIECES).unwrap_or(&pieces);
        let phrases = pieces.iter().filter(|piece| matches!(piece, Piece::Open(Tag::Source(_))));
        self.light &= phrases.count() > FEW_PHRASES;
        let mut out = Markup::default();
        // A light formula's font sets every Latin letter in italics, so its names need no elements.
        let is_upright = |piece: &Piece<'_>| matches!(*piece, Piece::Text(style, text) if face_of(style, text).is_none() && text.contains(|c: char| c.is_ascii_alphabetic()));
        let lettered = self.light && !pieces.iter().any(is_upright);
        let face_of =
            |style, text: &str| face_of(style, text).filter(|face| !lettered || *face != "i");
        out.open(Element::span(if lettered {
            r#"class="formula light""#
        } else {
            r#"class="formula""#
        }));
        // Each line is an element, so that a mark stops short of the next line's indentation.
        let line = |indent: usize| match indent {
            0 => Element::span(r#"class="text""#),
            _ => Element::span(&format!(
                r#"class="text" data-indent="{}""#,
                indent.min(DEEPEST_INDENT)
            )),
        };
        if self.room.is_some() {
            out.open(line(0));
        }
        for (piece, face) in pieces.iter().zip(sole_faces(pieces, &face_of)) {
            match *piece {
                Piece::Text(Style::Number, text) => out.write(None, &text.replace('-', "−")),
                Piece::Text(style, text) => out.write(face_of(style, text), text),
                Piece::Newline(indent) => out.break_line(line(indent)),
                Piece::Open(tag) => out.open_in(face, self.element(tag, stops.as_deref_mut())),
                Piece::Close => out.close(),
            }
        }
        if pieces.len() == MOST_PIECES {
            out.write(None, " … (too long to draw in full)");
        }
        if self.opens { deferred(out.finish()) } else { out.finish() }
    }

    /// About how wide it is set, in hundredths of an em, and in how many lines.
    pub fn size(self, formula: &Formula) -> (u64, usize) {
        let pieces = self.layout(formula);
        let breaks = pieces.iter().filter(|piece| matches!(piece, Piece::Newline(_))).count();
        (widest_line(&pieces).0, breaks + 1)
    }

    /// The core counts characters, and they differ in width. So if a line turns out too wide, it is asked
    /// for shorter ones: the browser would break that line anywhere.
    fn layout(self, formula: &Formula) -> Vec<Piece<'_>> {
        let mut pieces = formula.layout(usize::MAX);
        let Some(room) = self.room.map(|ems| ems as u64 * 100) else { return pieces };
        let mut characters = u64::MAX;
        for _ in 0..LAYOUTS {
            let (width, count) = widest_line(&pieces);
            let fitting = (room * count / width.max(1)).min(characters.saturating_sub(1));
            // A line that is longer than was asked for has nowhere to break.
            if width <= room || count > characters {
                break;
            }
            characters = fitting;
            pieces = formula.layout(characters as usize);
        }
        pieces
    }

    fn element(self, tag: &Tag, stops: Option<&mut Vec<String>>) -> Element {
        match tag {
            Tag::Redex if self.redex => Element::new("mark", r#"class="redex""#),
            Tag::Result if self.result => Element::new("mark", r#"class="result""#),
            Tag::Choice(choice) if self.choices => {
                Element::span(&format!(r#"data-choice="{choice}""#))
            }
            Tag::Source(_) | Tag::Name(_) if self.choices => Element::default(),
            Tag::Source(span) if !self.light => {
                Element::span(&format!(r#"data-source="{}""#, span_key(*span)))
            }
            Tag::Name(name) => {
                let stop = stops
                    .filter(|stops| !stops.contains(name))
                    .map(|stops| stops.push(name.clone()));
                if self.light && stop.is_none() {
                    return Element::default();
                }
                let index = if stop.is_some() { 0 } else { -1 };
                Element::span(&format!(r#"data-name="{}" tabindex="{index}""#, escape(name)))
            }
            Tag::Hat => Element::span(r#"class="hat""#),
            Tag::Elision if self.opens => Element::new(
                "button",
                r#"type="button" class="elision" aria-label="Show what is left out""#,
            ),
            _ => Element::default(),
        }
    }
}

/// Puts the middle of a very long formula into attributes, from which `web/glue/patch.ts` draws it.
fn deferred(markup: String) -> String {
    let lines: Vec<&str> = markup.split(LINE_BREAK).collect();
    if lines.len() <= MANY_LINES {
        return markup;
    }
    // The first line and the last hold the two ends of the formula's own element.
    let end = 1 + (lines.len() - 2) / LINES_AT_A_TIME * LINES_AT_A_TIME;
    let mut shortened = lines[0].to_owned();
    for part in lines[1..end].chunks(LINES_AT_A_TIME) {
        // In single quotes, since its own attributes have double ones.
        let part = part.join(LINE_BREAK).replace('&', "&amp;").replace('\'', "&#39;");
        shortened += &format!("<span class=\"later\" data-later='{part}'></span>");
    }
    shortened + &lines[end..].join(LINE_BREAK)
}

/// About how wide the page's fonts set a character, in hundredths of an em.
fn width_of(style: Style, character: char) -> u64 {
    match (style, character) {
        (Style::Code, _) => 51,
        (Style::Subscript, _) => 34,
        (Style::Valuation, _) => 85,
        (_, ' ' | ',' | '.' | ';' | ':' | '′' | 'i' | 'l' | 'j') => 26,
        (_, '(' | ')' | '[' | ']' | '⟨' | '⟩' | 'f' | 'r' | 's' | 't') => 36,
        (_, '→' | '⇒' | '↦' | '⇓' | '…') => 95,
        (
            _,
            'A'..='Z'
            | 'm'
            | 'w'
            | '='
            | '+'
            | '−'
            | '<'
            | '>'
            | '×'
            | '≠'
            | '≤'
            | '≥'
            | '▷'
            | '⊢'
            | '∈',
        ) => 71,
        _ => 50,
    }
}

/// Its width, and its number of characters.
fn widest_line(pieces: &[Piece<'_>]) -> (u64, u64) {
    let (mut widest, mut line) = ((0, 0), (0, 0));
    for piece in pieces {
        match *piece {
            Piece::Text(style, text) => {
                line.0 += text.chars().map(|character| width_of(style, character)).sum::<u64>();
                line.1 += text.chars().count() as u64;
            }
            Piece::Newline(indent) => line = (indent as u64 * INDENT_WIDTH, indent as u64),
            _ => {}
        }
        widest = widest.max(line);
    }
    widest
}

fn face_of(style: Style, text: &str) -> Face {
    match style {
        Style::Code => Some("code"),
        Style::Name => Some("i"),
        Style::Keyword => Some("b"),
        Style::Subscript => Some("sub"),
        // The font draws this one as tall as a bracket.
        Style::Symbol if text.trim() == "▷" => Some("small"),
        _ => None,
    }
}

/// For each piece that opens a tag, the face of the text in it, if all of that has the same one.
fn sole_faces(pieces: &[Piece<'_>], face_of: &dyn Fn(Style, &str) -> Face) -> Vec<Face> {
    let mut faces = vec![None; pieces.len()];
    let mut open = Vec::new();
    // Where the latest stretch of text in one face starts, and that face.
    let (mut since, mut face) = (0, None);
    let mut after_text = 0;
    for (at, piece) in pieces.iter().enumerate() {
        match *piece {
            Piece::Text(style, text) => {
                if face_of(style, text) != face {
                    (since, face) = (after_text, face_of(style, text));
                }
                after_text = at + 1;
            }
            Piece::Open(_) => open.push(at),
            Piece::Close => {
                if let Some(sole) = open
                    .pop()
                    .filter(|start| *start >= since)
                    .and_then(|start| faces.get_mut(start))
                {
                    *sole = face;
                }
            }
            Piece::Newline(_) => {}
        }
    }
    faces
}

/// Markup that is trusted as it is. Yew parses it outside the HTML namespace, which only elements
/// such as `div`, `span`, `p`, `code` and lists return to: put a `button` or an `svg` inside one.
pub fn raw(markup: impl Into<AttrValue>) -> Html {
    Html::from_html_unchecked(markup.into())
}

/// A formula that the browser may break wherever it must.
pub fn inline(formula: &Formula) -> String {
    Setting::default().markup(formula, None)
}

/// Prose with `backticks` around code.
pub fn sentence(text: &str) -> Html {
    raw(sentence_markup(text))
}

pub fn sentence_markup(text: &str) -> String {
    let mut out = Markup::default();
    for (run, face) in text.split('`').zip([None, Some("code")].into_iter().cycle()) {
        out.write(face, run);
    }
    out.finish()
}

/// The value of `data-source`.
pub fn span_key(span: impl Into<Stretch>) -> String {
    let span = span.into();
    format!("{}-{}", span.start, span.end)
}

/// The source phrase that an event happened on.
pub fn phrase_under(event: &Event) -> Option<Stretch> {
    let key = crate::glue::closest(event, "[data-source]")?.get_attribute("data-source")?;
    let (start, end) = key.split_once('-')?;
    Some(Stretch { start: start.parse().ok()?, end: end.parse().ok()? })
}
