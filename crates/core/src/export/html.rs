//! A handout in one HTML file, with no script and nothing to load.

use std::fmt::Write;

use lockstep_base::notation::{Formula, Piece, Style, Tag};

use super::{Columns, Row, Writer};

pub(super) struct Html {
    columns: Columns,
    titles: [String; 2],
    in_table: bool,
}

impl Html {
    pub fn new(export: &super::Export) -> Self {
        Self { columns: export.columns, titles: export.titles.clone(), in_table: false }
    }

    /// The width of a cell in characters: `shared` beside the other column, or else the page's.
    fn width(&self, shared: usize) -> usize {
        if self.columns == Columns::Both { shared } else { 120 }
    }

    fn configuration(&self, row: &Row) -> String {
        match (&row.configuration, &row.ending) {
            (Some(configuration), _) => {
                let rule = configuration.rule.as_deref().map(escaped);
                let rule = rule.map(|rule| format!(" <span class=\"rule\">[{rule}]</span>"));
                let remark =
                    configuration.remark.iter().map(|remark| format!(" {}", sentence(remark)));
                let note: String = rule.into_iter().chain(remark).collect();
                line(
                    &escaped(&configuration.sign),
                    &set(&configuration.formula, self.width(38)),
                    &note,
                )
            }
            (None, ending) => sentence(ending.as_deref().unwrap_or_default()),
        }
    }

    fn proof(&self, row: &Row) -> String {
        let mut html = String::new();
        for proof_line in &row.lines {
            let by = proof_line.by.as_ref().map(|by| set(by, usize::MAX));
            let by = by.map_or_else(String::new, |by| format!(" <span class=\"by\">{by}</span>"));
            html +=
                &line(proof_line.relation.symbol(), &set(&proof_line.term, self.width(78)), &by);
            for definition in super::definitions(proof_line) {
                html += &line("", &set(&definition, self.width(78)), "");
            }
        }
        html
    }

    fn close_table(&mut self, out: &mut String) {
        if std::mem::take(&mut self.in_table) {
            out.push_str("</tbody></table>\n");
        }
    }
}

impl Writer for Html {
    fn begin(&mut self, out: &mut String, title: &Formula) {
        let _ = write!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n<h1>{}</h1>\n",
            escaped(&title.to_string()),
            include_str!("handout.css"),
            set(title, usize::MAX),
        );
    }

    fn section(&mut self, out: &mut String, _: &str, assumption: Option<&Formula>) {
        if let Some(assumption) = assumption {
            let _ = writeln!(out, "<h2>{}</h2>", set(&super::assuming(assumption), usize::MAX));
        }
        let [left, right] =
            self.titles.each_ref().map(|title| format!("<th>{}</th>", escaped(title)));
        let titles = match self.columns {
            Columns::Both => left + &right,
            Columns::Operational => left,
            Columns::Denotational => right,
        };
        let _ = writeln!(out, "<table><thead><tr><th>Step</th>{titles}</tr></thead><tbody>");
        self.in_table = true;
    }

    fn row(&mut self, out: &mut String, row: &Row) {
        let number = row.number.map(|number| number.to_string()).unwrap_or_default();
        let _ = write!(out, "<tr><th scope=\"row\">{number}</th>");
        if self.columns != Columns::Denotational {
            let _ = write!(out, "<td>{}</td>", self.configuration(row));
        }
        if self.columns != Columns::Operational {
            let _ = write!(out, "<td>{}</td>", self.proof(row));
        }
        out.push_str("</tr>\n");
    }

    fn remark(&mut self, out: &mut String, text: &str) {
        self.close_table(out);
        let _ = writeln!(out, "<p>{}</p>", sentence(text));
    }

    fn end(&mut self, out: &mut String) {
        self.close_table(out);
        out.push_str("</main>\n</body>\n</html>\n");
    }
}

fn line(sign: &str, formula: &str, note: &str) -> String {
    format!("<div class=\"line\"><span class=\"sign\">{sign}</span>{formula}{note}</div>")
}

fn sentence(text: &str) -> String {
    set(&Formula::sentence(text), usize::MAX)
}

fn set(formula: &Formula, width: usize) -> String {
    let mut html = String::new();
    // For each open tag, whether it is a hat.
    let mut hats = Vec::new();
    for piece in formula.layout(width) {
        match piece {
            Piece::Text(style, text) => put(&mut html, style, text),
            Piece::Open(tag) => {
                hats.push(*tag == Tag::Hat);
                html.push_str(if *tag == Tag::Hat { "<span class=\"hat\">" } else { "" });
            }
            Piece::Close => html.push_str(if hats.pop() == Some(true) { "</span>" } else { "" }),
            Piece::Newline(indent) => {
                html.push('\n');
                // An en space is about as wide as the average letter.
                html.extend(std::iter::repeat_n('\u{2002}', indent));
            }
        }
    }
    html
}

fn put(html: &mut String, style: Style, text: &str) {
    let (open, close) = match style {
        Style::Code => ("<code>", "</code>"),
        Style::Name => ("<i>", "</i>"),
        Style::Keyword => ("<b>", "</b>"),
        Style::Subscript => ("<sub>", "</sub>"),
        _ => ("", ""),
    };
    // Neighbours in one style share an element.
    match html.strip_suffix(close).map(str::len) {
        Some(end) => html.truncate(end),
        None => html.push_str(open),
    }
    html.push_str(&escaped(text));
    html.push_str(close);
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
