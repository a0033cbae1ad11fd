//! Sets a formula as lines of math-mode source that fit a width.

use lockstep_base::notation::{Formula, Piece, Style, Tag};

use super::glyphs::{self, Face};

/// One line.
#[derive(Default)]
pub(super) struct Set {
    pub source: String,
    /// In ems, and never too little.
    pub width: f32,
}

/// Breaks at the structure of the term where that is enough, and otherwise between characters.
pub(super) fn set(formula: &Formula, width: f32) -> Vec<Set> {
    let attempt = |em_per_character: f32| {
        let mut setter = Setter { limit: width, ..Setter::default() };
        let characters = (width / em_per_character) as usize;
        formula.layout(characters).into_iter().for_each(|piece| setter.put(piece));
        setter.new_line(0);
        setter
    };
    let mut attempts = [0.5, 0.55, 0.6].into_iter().map(attempt);
    attempts.find(|setter| !setter.forced).unwrap_or_else(|| attempt(0.66)).done
}

#[derive(Default)]
struct Setter {
    limit: f32,
    done: Vec<Set>,
    line: Set,
    /// The face whose braces are open.
    face: Face,
    subscript: bool,
    /// For each open tag, whether it is drawn as a hat.
    tags: Vec<bool>,
    in_hat: bool,
    /// Whether some line had to be broken where the term has no place for it.
    forced: bool,
}

impl Setter {
    fn put(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Text(style, text) => text.chars().for_each(|c| self.character(style, c)),
            Piece::Open(tag) => {
                let hat = *tag == Tag::Hat && !self.in_hat;
                self.tags.push(hat);
                if hat {
                    self.switch(Face::Math, false);
                    self.line.source.push_str(r"\widehat{");
                    self.line.width += 0.1;
                    self.in_hat = true;
                }
            }
            Piece::Close => {
                if self.tags.pop() == Some(true) {
                    self.switch(Face::Math, false);
                    self.line.source.push('}');
                    self.in_hat = false;
                }
            }
            Piece::Newline(indent) => self.new_line(indent),
        }
    }

    fn character(&mut self, style: Style, c: char) {
        let glyph = glyphs::glyph(style, c);
        if self.line.width + glyph.width > self.limit {
            self.forced = true;
            self.new_line(2);
        }
        // Each change of face may add an italic correction.
        if self.face == Face::Italic && glyph.face != Face::Italic {
            self.line.width += 0.12;
        }
        self.switch(glyph.face, style == Style::Subscript);
        self.line.source.push_str(&glyph.source);
        self.line.width += glyph.width;
    }

    fn switch(&mut self, face: Face, subscript: bool) {
        if (face, subscript) == (self.face, self.subscript) {
            return;
        }
        let source = &mut self.line.source;
        source.push_str(if self.face == Face::Math { "" } else { "}" });
        source.push_str(match (self.subscript, subscript) {
            (false, true) => "{}_{",
            (true, false) => "}",
            _ => "",
        });
        source.push_str(face.opening());
        (self.face, self.subscript) = (face, subscript);
    }

    fn new_line(&mut self, indent: usize) {
        self.switch(Face::Math, false);
        self.line.source.push_str(if self.in_hat { "}" } else { "" });
        self.done.push(std::mem::take(&mut self.line));
        if indent > 0 {
            self.line.width = indent as f32 / 2.0;
            self.line.source = format!(r"\hspace{{{}.{}em}}", indent / 2, indent % 2 * 5);
        }
        self.line.source.push_str(if self.in_hat { r"\widehat{" } else { "" });
    }
}
