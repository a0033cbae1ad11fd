//! Links: everything on screen, in the fragment of a URL.

mod bases;
mod fields;
mod packed;
mod written;

pub(crate) use packed::crc_32;

use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_base::notation::View;
use lockstep_base::row::Detail;

use crate::run::Options;

/// A program at the size limit still needs room for its field names and settings.
const MAX_UNPACKED_BYTES: usize = MAX_SOURCE_BYTES + 1024;

/// What a link carries. Start from [`Link::default`] and set fields.
///
/// ```
/// use lockstep_core::Link;
///
/// let link = Link::decode("#program=(postfix 1 2 mul)&args=21&step=1")?;
/// assert_eq!((link.arguments.as_str(), link.step), ("21", 1));
///
/// let url = link.url("https://example.edu/lockstep/")?;
/// assert_eq!(Link::decode(&url)?, link);
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The program, exactly as typed.
    pub program: String,
    /// The arguments, exactly as typed.
    pub arguments: String,
    /// How to read and run the program.
    pub options: Options,
    /// The grain of the proof.
    pub detail: Detail,
    /// How formulas are written.
    pub view: View,
    /// The current row.
    pub step: usize,
    /// The tab or mode of the page, such as `lecture`. It is empty for the main one.
    pub tab: String,
    /// Every other field, in order: what a tab stores for itself, and what a later release added.
    pub extra: Vec<(String, String)>,
}

impl Default for Link {
    /// A person who opens a Scheme or Algol program follows it by expression.
    fn default() -> Self {
        let (program, arguments, detail, view, step, tab, extra) = Default::default();
        let options = Options { grain: crate::Grain::Expression, ..Options::default() };
        Self { program, arguments, options, detail, view, step, tab, extra }
    }
}

impl Link {
    /// The fragment, without its `#`. It fails only past the size limit, where it could not be opened.
    pub fn encode(&self) -> Result<String, Diagnostic> {
        packed::pack(&self.fields())
    }

    /// The address of the page at `base` with this link as its fragment.
    pub fn url(&self, base: &str) -> Result<String, Diagnostic> {
        let page = base.split('#').next().unwrap_or(base);
        Ok(format!("{page}#{}", self.encode()?))
    }

    /// Opens a whole URL or only its fragment, made by [`encode`](Self::encode) or written by hand.
    pub fn decode(text: &str) -> Result<Self, Diagnostic> {
        // Percent-encoding at most triples the size.
        if text.len() > 4 * MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        let fragment = fragment_of(text.trim());
        let fields = match written::starts_with_field(fragment) {
            true => written::parse(fragment)?,
            false => packed::unpack(fragment)?,
        };
        Self::from_fields(fields)
    }

    /// Whether the text is meant as a link, intact or not, and not as a program or a file's name.
    pub fn is_link(text: &str) -> bool {
        let text = text.trim().trim_start_matches(['<', '(']);
        let is_fragment =
            |rest| written::starts_with_field(rest) || packed::version(rest).is_some();
        ["http://", "https://", "file://"].iter().any(|scheme| text.starts_with(scheme))
            || text.split_once('#').is_some_and(|(page, rest)| {
                !page.contains([' ', '\n', '\r', ';', '(', '{']) && is_fragment(rest)
            })
    }

    /// The value of an [`extra`](Self::extra) field.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.extra.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }

    /// Sets an [`extra`](Self::extra) field. An empty value removes it.
    pub fn set(&mut self, key: &str, value: &str) {
        match self.extra.iter_mut().find(|(name, _)| name == key) {
            _ if value.is_empty() => self.extra.retain(|(name, _)| name != key),
            Some((_, old)) => value.clone_into(old),
            None => self.extra.push((key.to_owned(), value.to_owned())),
        }
    }
}

fn fragment_of(text: &str) -> &str {
    // A program written into a bare fragment may have a `#` of its own.
    match text.split_once('#') {
        Some((_, fragment)) if !written::starts_with_field(text) => fragment,
        _ => text,
    }
}

fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).within(Origin::Link)
}

fn too_large() -> Diagnostic {
    refusal("this link holds more than the limit of 1 MB")
}
