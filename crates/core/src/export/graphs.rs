//! A reduction graph as text, for Graphviz, and as SVG.

use std::fmt::Write;

use lockstep_base::budget::counted;
use lockstep_base::notation::View;

use super::html::escaped;
use crate::{Graph, GraphNode};

/// The characters in a line of a node's label, and the lines in it.
const LABEL_WIDTH: usize = 48;
const LABEL_LINES: usize = 6;
/// Of a character of the SVG's monospaced font, in pixels.
const CHARACTER: f32 = 8.0;
const LINE: f32 = 17.0;
const PADDING: f32 = 8.0;

impl GraphNode {
    fn standing(&self) -> Option<&'static str> {
        match self {
            Self { is_final: true, .. } => Some("final"),
            Self { is_stuck: true, .. } => Some("stuck"),
            Self { is_explored: false, .. } => Some("unexplored"),
            _ => None,
        }
    }

    fn label(&self, view: View) -> Vec<String> {
        let text = self.formula(view).text(LABEL_WIDTH);
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        if lines.len() > LABEL_LINES && !view.whole {
            lines.truncate(LABEL_LINES - 1);
            lines.push("…".into());
        }
        lines
    }
}

impl Graph {
    /// "6 configurations and 7 transitions", and why that is not all if it is not.
    pub fn summary(&self) -> String {
        let [nodes, edges] =
            [(self.nodes().len(), "configuration"), (self.edges().len(), "transition")]
                .map(|(count, noun)| counted(count as u64, noun));
        match self.reason() {
            Some(reason) => format!("{nodes} and {edges}, and there may be more: {reason}"),
            None => format!("{nodes} and {edges}"),
        }
    }

    /// Each configuration after its number, and below it where it leads.
    pub fn text(&self, view: View, width: usize) -> String {
        let (mut out, mut edges) = (String::new(), self.edges().iter().peekable());
        for (number, node) in self.nodes().iter().enumerate() {
            let text = node.formula(view).text(width.max(40) - 6).replace('\n', "\n      ");
            let standing =
                node.standing().map_or_else(String::new, |standing| format!("  ({standing})"));
            let _ = writeln!(out, "{number:>4}  {text}{standing}");
            while let Some(edge) = edges.next_if(|edge| edge.from == number) {
                let _ = writeln!(out, "        → {}  [{}]", edge.to, edge.rule);
            }
        }
        out + &self.summary() + "\n"
    }

    /// The graph in Graphviz's language.
    pub fn dot(&self, view: View) -> String {
        let quoted =
            |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut out = format!("// {}\n", self.summary());
        out += "digraph reductions {\n  node [shape=box, style=rounded, fontname=monospace];\n";
        for (number, node) in self.nodes().iter().enumerate() {
            let label: String = node.label(view).iter().map(|line| quoted(line) + r"\l").collect();
            let look = match node {
                GraphNode { is_final: true, .. } => ", peripheries=2",
                GraphNode { is_stuck: true, .. } => ", color=red",
                GraphNode { is_explored: false, .. } => ", style=\"rounded,dashed\"",
                _ => "",
            };
            let _ = writeln!(out, "  {number} [label=\"{label}\"{look}];");
        }
        for edge in self.edges() {
            let _ = writeln!(
                out,
                "  {} -> {} [label=\" {}\"];",
                edge.from,
                edge.to,
                quoted(&edge.rule)
            );
        }
        out + "}\n"
    }

    /// A picture that loads nothing.
    pub fn svg(&self, view: View) -> String {
        let labels: Vec<Vec<String>> = self.nodes().iter().map(|node| node.label(view)).collect();
        let size = |lines: &Vec<String>| {
            let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
            (longest as f32 * CHARACTER + 2.0 * PADDING, lines.len() as f32 * LINE + PADDING)
        };
        let layout = self.layout(&labels.iter().map(size).collect::<Vec<_>>());
        let (width, height) = (layout.width.ceil(), layout.height.ceil());
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             role=\"img\" font-family=\"monospace\" font-size=\"13\">\n<title>{}</title>\n\
             <marker id=\"head\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
             <path d=\"M0 0L10 5L0 10z\" fill=\"#444\"/></marker>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
            escaped(&self.summary())
        );
        for (edge, route) in self.edges().iter().zip(&layout.edges) {
            let (path, (x, y), rule) = (&route.path, route.label, escaped(&edge.rule));
            let _ = writeln!(
                out,
                "<path d=\"{path}\" fill=\"none\" stroke=\"#444\" marker-end=\"url(#head)\"/>"
            );
            let _ = writeln!(
                out,
                "<text x=\"{x:.0}\" y=\"{y:.0}\" font-size=\"11\" fill=\"#05607a\">{rule}</text>"
            );
        }
        for ((node, lines), placed) in self.nodes().iter().zip(&labels).zip(&layout.nodes) {
            let look = match node {
                GraphNode { is_final: true, .. } => "stroke=\"#1a6b2f\" stroke-width=\"3\"",
                GraphNode { is_stuck: true, .. } => {
                    "stroke=\"#b3261e\" stroke-width=\"3\" stroke-dasharray=\"2 2\""
                }
                GraphNode { is_explored: false, .. } => "stroke=\"#444\" stroke-dasharray=\"6 4\"",
                _ => "stroke=\"#444\"",
            };
            let _ = writeln!(
                out,
                "<g><title>{}</title><rect x=\"{:.0}\" y=\"{:.0}\" width=\"{:.0}\" height=\"{:.0}\" rx=\"6\" fill=\"#fff\" {look}/>",
                node.standing().unwrap_or("configuration"),
                placed.x,
                placed.y,
                placed.width,
                placed.height
            );
            for (line, number) in lines.iter().zip(1u16..) {
                let (x, y) = (placed.x + PADDING, placed.y + f32::from(number) * LINE);
                let _ = writeln!(
                    out,
                    "<text x=\"{x:.0}\" y=\"{y:.0}\" xml:space=\"preserve\">{}</text>",
                    escaped(line)
                );
            }
            out += "</g>\n";
        }
        out + "</svg>\n"
    }
}
