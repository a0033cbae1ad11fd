//! Standard output, and the choice of format.

use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use clap::{Args, ValueEnum};
use lockstep_core::{Export, Format, Link};
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Latex,
    Html,
}

#[derive(Args)]
pub struct Output {
    /// latex and html are whole documents
    #[arg(long, ignore_case = true, default_value = "text")]
    format: FormatName,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// The width of text [default: the terminal's, or 120]
    #[arg(long, value_name = "N")]
    width: Option<usize>,
}

impl Output {
    /// The kind of document, or None for JSON.
    pub fn format(&self) -> Option<Format> {
        match self.format {
            _ if self.json => None,
            FormatName::Json => None,
            FormatName::Text => Some(Format::Text),
            FormatName::Latex => Some(Format::Latex),
            FormatName::Html => Some(Format::Html),
        }
    }

    /// An export with the link's detail and view, fitted to the terminal if there is one.
    pub fn export(&self, link: &Link) -> Export {
        let mut export = Export::default();
        let terminal = terminal_size::terminal_size_of(io::stdout());
        let width = self.width.or(terminal.map(|(width, _)| width.0.into()));
        export.format = self.format().unwrap_or_default();
        export.width = width.unwrap_or(export.width);
        export.colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        (export.detail, export.view) = (link.detail, link.view);
        export
    }
}

/// Line by line to a terminal, and in large blocks to anything else.
pub fn stdout() -> Box<dyn Write> {
    match io::stdout().is_terminal() {
        true => Box::new(anstream::stdout().lock()),
        false => Box::new(BufWriter::with_capacity(1 << 16, io::stdout().lock())),
    }
}

pub fn print(text: &str) -> io::Result<()> {
    let mut out = stdout();
    out.write_all(text.as_bytes())?;
    out.flush()
}

pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    let mut out = stdout();
    serde_json::to_writer(&mut out, value)?;
    out.write_all(b"\n")?;
    out.flush()
}
