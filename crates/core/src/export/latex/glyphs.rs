//! Each character as LaTeX source, with a bound on its width in Computer Modern.
//!
//! Whatever the character, the source only prints it: a user's text can never become a command.

use super::symbols::math;
use lockstep_base::notation::Style;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Face {
    #[default]
    Math,
    Roman,
    Italic,
    Bold,
    Typewriter,
}

impl Face {
    pub fn opening(self) -> &'static str {
        match self {
            Self::Math => "",
            Self::Roman => r"\textrm{",
            Self::Italic => r"\textit{",
            Self::Bold => r"\textbf{",
            Self::Typewriter => r"\texttt{",
        }
    }
}

pub(super) struct Glyph {
    pub face: Face,
    pub source: String,
    /// In ems.
    pub width: f32,
}

const TYPEWRITER_WIDTH: f32 = 0.53;

pub(super) fn glyph(style: Style, c: char) -> Glyph {
    let face = match style {
        Style::Code => Face::Typewriter,
        Style::Name | Style::Subscript => Face::Italic,
        Style::Keyword => Face::Bold,
        Style::Prose => Face::Roman,
        _ => Face::Math,
    };
    let lettered = if face == Face::Math { Face::Roman } else { face };
    let typewriter = |source, width| Glyph { face: Face::Typewriter, source, width };
    let in_math = |source: String| Glyph { face: Face::Math, source, width: width_of(c) };
    let in_text = |face, source: String| {
        let width = match face {
            Face::Typewriter => TYPEWRITER_WIDTH,
            Face::Bold => width_of(c) * 1.18,
            _ => width_of(c),
        };
        Glyph { face, source, width }
    };
    match c {
        ' ' if face == Face::Math => in_math(r"\ ".into()),
        ' ' => in_text(face, r"\ ".into()),
        '0'..='9' if face == Face::Math || style == Style::Subscript => in_math(c.into()),
        '\'' | '"' | '`' | '#' | '$' | '%' | '&' | '\\' | '^' | '_' | '~' | '{' | '}' => {
            // The typewriter face alone has all of ASCII in its place.
            typewriter(format!(r"\symbol{{{}}}{{}}", u32::from(c)), TYPEWRITER_WIDTH)
        }
        '!'..='~' if face == Face::Typewriter => in_text(face, c.into()),
        '*' if face != Face::Roman => in_math("{}^*".into()),
        '-' if face != Face::Math => in_text(face, c.into()),
        '(' | ')' | '[' | ']' | ',' | '.' | ':' | ';' if face == Face::Roman => {
            in_text(face, c.into())
        }
        _ if c.is_ascii_alphanumeric() || ACCENTED.contains(c) => in_text(lettered, c.into()),
        _ if ROMAN_ONLY.contains(c) => in_text(Face::Roman, c.into()),
        _ if IN_T1.contains(c) => {
            in_text(lettered, format!(r"{{\fontencoding{{T1}}\selectfont {c}}}"))
        }
        _ if let Some(command) = letter_command(c) => {
            Glyph { width: 1.1, ..in_text(lettered, command.into()) }
        }
        _ => match math(c) {
            Some(source) => in_math(source),
            None => typewriter(format!("<U+{:04X}>", u32::from(c)), 10.0 * TYPEWRITER_WIDTH),
        },
    }
}

/// The letters beyond ASCII that every face of Computer Modern has.
const ACCENTED: &str =
    "àáâãäåçèéêëìíîïñòóôõöùúûüýÿÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜÝšžčřňěŠŽČŘŇĚāēīōūĀĒĪŌŪ";
/// Those that its typewriter face lacks.
const ROMAN_ONLY: &str =
    "ĂăĆćĈĉĊċĎďĔĕĖėĜĝĞğĠġĢĤĥĨĩĬĭİĴĵĶķĹĺĻļĽľŁłŃńŅņŎŏŐőŔŕŖŗŚśŜŝŞşŢţŤťŨũŬŭŮůŰűŴŵŶŷŸŹźŻżȘșȚț¡¿";
/// Those that only the T1 encoding has.
const IN_T1: &str = "ÐðÞþĄąĘęĮįŲųĐđŊŋ«»‹›„‚";

/// The letters that are not made with an accent, by their commands.
fn letter_command(c: char) -> Option<&'static str> {
    Some(match c {
        'ß' => r"\ss{}",
        'ø' => r"\o{}",
        'Ø' => r"\O{}",
        'æ' => r"\ae{}",
        'Æ' => r"\AE{}",
        'œ' => r"\oe{}",
        'Œ' => r"\OE{}",
        'ı' => r"\i{}",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        _ => return None,
    })
}

fn width_of(c: char) -> f32 {
    match c {
        ',' | '.' | ':' | ';' | '[' | ']' | '|' | '!' | 'i' | 'j' | 'l' | 'f' => 0.31,
        ' ' => 0.36,
        '(' | ')' | '⟦' | '⟧' | '⟨' | '⟩' | 't' | 'I' => 0.41,
        'c' | 'e' | 'r' | 's' | 'z' => 0.46,
        '0'..='9' | '*' | '/' | '∘' | 'a' | 'g' | 'o' => 0.52,
        'm' | 'w' => 0.84,
        'a'..='z' => 0.57,
        'M' | 'W' => 1.03,
        '!'..='~' | 'α'..='ω' | '−' | '×' => 0.79,
        'ℳ' | '𝒲' | '…' | '⋯' | '⨁' | '⨂' | '⋘' | '⋙' | '≪' | '≫' | '≔' | '↪' | '↩' | '↠' | '↣' => {
            1.4
        }
        '⟵'..='⟿' | '⩴' | '≝' => 2.0,
        _ => 1.01,
    }
}
