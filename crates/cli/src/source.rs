//! Where a text comes from: a file, standard input, the command line or a link.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use lockstep_core::{Language, Link, MAX_FILE_BYTES, decode_text};

use crate::failure::Failure;

/// A text, and what to call it in messages.
#[derive(Clone)]
pub struct Text {
    pub name: String,
    pub contents: String,
}

impl Text {
    pub fn new(name: &str, contents: &str) -> Self {
        Self { name: name.to_owned(), contents: contents.to_owned() }
    }

    /// A file in any of the usual encodings, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let from_input = path == Path::new("-");
        let name = if from_input { "standard input".into() } else { path.to_string_lossy() };
        let bytes =
            if from_input { bounded(io::stdin()) } else { File::open(path).and_then(bounded) };
        let bytes = bytes.map_err(|error| unreadable(&name, &error))?;
        let contents = decode_text(&bytes).map_err(|error| {
            Failure::new(&format!("{name}: {}", error.message), error.help.as_deref())
        })?;
        Ok(Self { name: name.into_owned(), contents })
    }

    /// The language that the file's extension names, unless a header in the text names one.
    pub fn language(&self) -> Option<Language> {
        let extension = Path::new(&self.name).extension()?.to_str()?.to_lowercase();
        let named = Language::from_id(if extension == "scm" { "scheme" } else { &extension })?;
        // A course's Scheme file may hold nothing but a quoted PostFix program.
        let text = self.contents.to_lowercase();
        let is_header = |language: &Language| text.contains(&format!("({} ", language.id()));
        (!Language::ALL.iter().any(is_header)).then_some(named)
    }

    /// What a PROGRAM on the command line names: a file, `-`, or a link.
    pub fn named(path: &Path) -> Result<Self, Failure> {
        match path.to_str() {
            Some(link) if Link::is_link(link) && !path.exists() => Ok(Self::new("link", link)),
            _ => Self::read(path),
        }
    }
}

/// Enough to tell that the input is past the limit, however long it goes on.
fn bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    let shown: String = name.chars().take(100).collect();
    let help =
        name.contains(['(', ' ']).then_some("if this is the program itself, put `-e` before it");
    match error.kind() {
        io::ErrorKind::NotFound => Failure::new(&format!("there is no file `{shown}`"), help),
        _ => Failure::new(&format!("cannot read `{shown}`: {error}"), help),
    }
}

/// The PROGRAM of a command that takes one.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Source {
    /// A file, `-` for standard input, or a link
    #[arg(value_name = "PROGRAM")]
    path: Option<PathBuf>,

    /// The program itself, in place of PROGRAM
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl Source {
    pub fn text(&self) -> Result<Text, Failure> {
        match &self.path {
            Some(path) => Text::named(path),
            None => Ok(Text::new("program", self.text.as_deref().unwrap_or_default())),
        }
    }
}
