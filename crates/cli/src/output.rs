//! Standard output, and the choice of format.

use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use clap::{Args, ValueEnum};
use lockstep_core::{Export, Format, Link, Paper};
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
    #[arg(
        long,
        ignore_case = true,
        default_value = "text",
        default_value_if("fragment", "true", "latex")
    )]
    format: FormatName,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// For text, characters [default: the terminal's, or 120]. For latex: article, beamer, or a length such as 12cm
    #[arg(long, value_name = "WIDTH", value_parser = width)]
    width: Option<Width>,

    /// LaTeX without the preamble, to paste into a document
    #[arg(long, conflicts_with = "json")]
    fragment: bool,
}

#[derive(Clone, Copy)]
enum Width {
    Characters(usize),
    Paper(Paper),
}

fn width(text: &str) -> Result<Width, String> {
    match text.parse() {
        Ok(characters) => Ok(Width::Characters(characters)),
        Err(_) => text.parse().map(Width::Paper).map_err(|error| format!("{error}")),
    }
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
        export.format = self.format().unwrap_or_default();
        export.width = terminal.map_or(export.width, |(width, _)| width.0.into());
        export.fragment = self.fragment;
        match self.width {
            Some(Width::Characters(count)) => export.set_characters(count),
            Some(Width::Paper(paper)) => export.paper = paper,
            None => {}
        }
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
