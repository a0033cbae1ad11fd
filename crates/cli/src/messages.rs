//! Errors and notes as the terminal shows them.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lockstep_core::Diagnostic;

use crate::source::Text;

#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Note,
}

/// Writes to standard error, in colour only on a terminal.
pub fn print(message: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub fn plain(severity: Severity, message: &str, help: Option<&str>) -> String {
    render(titled(severity, message), help)
}

/// Each fault with the line that it points at, and its place underlined.
pub fn placed(severity: Severity, diagnostic: &Diagnostic, text: &Text) -> String {
    let faults = [diagnostic].into_iter().chain(&diagnostic.further);
    faults.map(|fault| underlined(severity, fault, text)).collect::<Vec<_>>().join("\n\n")
}

fn underlined(severity: Severity, diagnostic: &Diagnostic, text: &Text) -> String {
    let mut group = titled(severity, &diagnostic.message);
    let span = diagnostic.span.map(|span| span.range());
    if let Some(span) = span.filter(|span| text.contents.get(span.clone()).is_some()) {
        let (shown, span) = around(&text.contents, span);
        let line = 1 + text.contents[..shown.start].matches('\n').count();
        let snippet = Snippet::source(&text.contents[shown]).path(&text.name).line_start(line);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
    }
    render(group, diagnostic.help.as_deref())
}

/// The lines of the span, and the span within them. Of a long span, only its start is underlined.
fn around(text: &str, span: Range<usize>) -> (Range<usize>, Range<usize>) {
    const MOST: usize = 200;
    let end = text.floor_char_boundary(span.end.min(span.start + MOST));
    let first = text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
    let last = text[end..].find('\n').map_or(text.len(), |newline| end + newline);
    let last = text.floor_char_boundary(last.min(end + MOST));
    (first..last, span.start - first..end - first)
}

fn titled(severity: Severity, message: &str) -> Group<'_> {
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Note => Level::NOTE,
    };
    Group::with_title(level.primary_title(message))
}

fn render(group: Group<'_>, help: Option<&str>) -> String {
    // Unlike a title, a message is passed through as it is, and it may quote the user's text.
    let help = help.map(|help| Level::HELP.message(help.replace(char::is_control, " ")));
    Renderer::styled().render(&[group.elements(help)])
}
