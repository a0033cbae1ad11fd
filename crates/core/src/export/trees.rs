//! A derivation tree as a document. The text is what `verify` reads.

use std::fmt::Write;

use lockstep_base::notation::{Formula, View};

use super::{Export, Format, html::escaped, latex};
use crate::{Derive, Standing, Tree};

/// A page with more is past reading.
const MAX_HTML_NODES: u64 = 20_000;

impl Export {
    /// The derivation that a search found, or else how far it got and why it failed.
    pub fn derivation(&self, derive: &Derive) -> String {
        let (name, remark) = (derive.definition().name(), derive.summary());
        match derive.tree() {
            Some(tree) => self.tree(&name, &tree, remark.as_deref()),
            None => self.proof(
                &name,
                &format!("`{}`", derive.judgment(View::default())),
                &[],
                remark.as_deref().as_slice(),
            ),
        }
    }

    /// A tree of the definition with this name. The remark is a sentence with `backticks` around code.
    pub fn tree(&self, definition: &str, tree: &Tree, remark: Option<&str>) -> String {
        match self.format {
            Format::Text => self.tree_text(definition, tree, remark),
            Format::Latex => latex::tree(self, tree, remark),
            Format::Html => self.tree_html(tree, remark),
        }
    }

    /// One judgment to a line, with its premises indented below it.
    fn tree_text(&self, definition: &str, tree: &Tree, remark: Option<&str>) -> String {
        let mut out = format!("definition: {definition}\n");
        // What is left out could not be read back.
        let mut view = self.view;
        view.whole |= tree.size() <= lockstep_base::Limits::WHOLE_TREE;
        for (depth, node) in tree.walk() {
            let before = out.len();
            let _ = write!(out, "{}{}", "  ".repeat(depth), node.judgment(view));
            let _ = node.rule().map(|rule| write!(out, "   by {rule}"));
            let _ = writeln!(
                out,
                "{}",
                aside(&node).map_or_else(String::new, |aside| format!("   -- {aside}"))
            );
            if out.len() + Self::CLOSING_BYTES > self.max_bytes {
                out.truncate(before);
                let _ = writeln!(out, "-- {}", Self::TREE_NOTICE);
                break;
            }
        }
        out + &remark.map_or_else(String::new, |remark| format!("-- {remark}\n"))
    }

    /// The last line of a tree that the output limit cut short.
    pub const TREE_NOTICE: &str = "stopped at the output limit: the rest of the tree is left out";

    fn tree_html(&self, tree: &Tree, remark: Option<&str>) -> String {
        let judgment = |node: &Tree| escaped(&node.judgment(self.view).to_string());
        let mut out = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{}</title>\n<style>\n{}</style>\n<main>\n",
            judgment(tree),
            include_str!("tree.css")
        );
        // A premise comes before its conclusion on the page, so each node is closed when the walk has left it.
        let mut open: Vec<String> = Vec::new();
        let mut cut = false;
        for (count, (depth, node)) in (0..).zip(tree.walk()) {
            // A browser flattens elements that nest much deeper.
            cut = count >= MAX_HTML_NODES || depth >= 200;
            if cut {
                break;
            }
            out.extend(open.drain(depth..).rev());
            let label =
                [node.rule(), aside(&node)].into_iter().flatten().collect::<Vec<_>>().join(": ");
            let _ = write!(out, "<div class=\"{}\"><div class=\"premises\">", node.standing().id());
            open.push(format!(
                "</div><small>{}</small><code>{}</code></div>\n",
                escaped(&label),
                judgment(&node)
            ));
        }
        out.extend(open.into_iter().rev());
        for sentence in cut.then_some(Self::TREE_NOTICE).into_iter().chain(remark) {
            let _ = writeln!(out, "<p>{}</p>", escaped(&Formula::sentence(sentence).to_string()));
        }
        out + "</main>\n</html>\n"
    }
}

pub(super) fn aside(node: &Tree) -> Option<&'static str> {
    match node.standing() {
        Standing::Failed => Some("fails"),
        Standing::Untried => Some("not reached"),
        _ => None,
    }
}
