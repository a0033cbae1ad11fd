//! What had to be assumed about a text.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

/// At most one note for each kind of respelling, so that a pasted page does not bury the rest.
#[derive(Default)]
pub struct Notes {
    pub all: Vec<Diagnostic>,
    told: Vec<Respelling>,
}

#[derive(Clone, Copy, PartialEq)]
enum Respelling {
    Case,
    Tilde,
    Invisible,
    LookAlike,
}

impl Notes {
    pub fn add(&mut self, note: Diagnostic) {
        self.all.push(note);
    }

    /// Notes that a word was read as another, if they differ.
    pub fn respelled(&mut self, typed: &str, read: &str, span: Span) {
        let kind = match typed {
            _ if typed == read => return,
            _ if typed.contains(super::characters::is_invisible) => Respelling::Invisible,
            _ if !typed.is_ascii() => Respelling::LookAlike,
            _ if typed.starts_with('~') => Respelling::Tilde,
            _ => Respelling::Case,
        };
        if !self.told.contains(&kind) {
            self.told.push(kind);
            let (typed, read) = (excerpt(typed), excerpt(read));
            let message = match kind {
                Respelling::Invisible => format!("ignored an invisible character in `{read}`"),
                _ => format!("read `{typed}` as `{read}`"),
            };
            self.add(Diagnostic::at(span, message));
        }
    }

    /// The same for a numeral. A plus sign and leading zeros are nothing to remark on.
    pub fn respelled_numeral(&mut self, typed: &str, span: Span) {
        if !typed.is_ascii() || typed.starts_with('~') {
            self.respelled(typed, &super::characters::plain_word(typed).replace('~', "-"), span);
        }
    }
}
