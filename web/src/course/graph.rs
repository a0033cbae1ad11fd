//! The reduction graph, with the run's way through it marked.

use super::offers::way_to;
use crate::parts::formula::{Setting, escape};
use lockstep_core::{Graph, GraphNode, Link};

/// The drawing's units in an em, as in `course.css`.
const EM: f32 = 16.0;
/// The room for a configuration, in ems.
const NODE_ROOM: usize = 17;
/// A wide graph is drawn no smaller than this, and then scrolls.
const LEAST_SCALE: f32 = 0.7;
/// After a longer walk, a click goes by the shortest way.
const LONGEST_WALK: usize = 200;

/// The run so far, as a way through the graph.
struct Walk {
    /// None once the run has left the part of the graph that is drawn.
    node: Option<usize>,
    choices: Vec<usize>,
    /// For each edge.
    taken: Vec<bool>,
}

fn walk(graph: &Graph, chosen: &[usize], transitions: usize) -> Walk {
    let edges = graph.edges();
    let mut walk = Walk { node: Some(0), choices: Vec::new(), taken: vec![false; edges.len()] };
    for step in 0..transitions {
        let Some(node) = walk.node else { break };
        let choice = chosen.get(step).copied().unwrap_or(0);
        let mut leaving = edges.partition_point(|edge| edge.from < node)
            ..edges.partition_point(|edge| edge.from <= node);
        let edge = leaving.find(|edge| edges[*edge].choice == choice);
        walk.node = edge.map(|edge| edges[edge].to);
        edge.into_iter().for_each(|edge| walk.taken[edge] = true);
        walk.choices.push(choice);
    }
    walk
}

impl Walk {
    /// One more transition if that leads there, and otherwise the shortest way from the start.
    fn choices_to(&self, graph: &Graph, node: usize) -> Vec<usize> {
        let next =
            graph.edges().iter().find(|edge| Some(edge.from) == self.node && edge.to == node);
        match next.filter(|_| self.choices.len() < LONGEST_WALK) {
            Some(edge) => [&self.choices[..], &[edge.choice]].concat(),
            None => graph.choices_to(node),
        }
    }
}

/// Its class, and what a screen reader says of it.
fn standing(node: &GraphNode) -> (&'static str, &'static str) {
    match node {
        GraphNode { is_final: true, .. } => ("final", ", final"),
        GraphNode { is_stuck: true, .. } => ("stuck", ", stuck"),
        GraphNode { is_explored: false, .. } => ("open", ", not explored"),
        _ => ("", ""),
    }
}

/// `first_row` is that of the initial configuration, and `row` the current one.
pub fn markup(graph: &Graph, link: &Link, first_row: usize, row: usize, ems: usize) -> String {
    let setting =
        Setting { choices: true, ..Setting::within(NODE_ROOM.min(ems.saturating_sub(3).max(8))) };
    let formulas: Vec<_> = graph.nodes().iter().map(|node| node.formula(link.view)).collect();
    let size = |formula| {
        let (width, lines) = setting.size(formula);
        ((width as f32 / 100.0 + 2.2) * EM, (lines as f32 * 1.4 + 0.9) * EM)
    };
    let layout = graph.layout(&formulas.iter().map(size).collect::<Vec<_>>());
    let walk = walk(graph, &link.options.choices, row.saturating_sub(first_row));
    let scale = (ems as f32 * EM / layout.width).clamp(LEAST_SCALE, 1.0);
    // Whole numbers, since printing fractions takes much code.
    let whole = |length: f32| length.round() as i64;
    let mut svg = format!(
        r#"<div class="graph-box"><svg class="graph" role="group" aria-label="Reduction graph" width="{}em" viewBox="0 0 {} {}"><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 5L0 10z"/></marker>"#,
        whole(layout.width * scale / EM),
        whole(layout.width),
        whole(layout.height),
    );
    for ((edge, route), taken) in graph.edges().iter().zip(&layout.edges).zip(&walk.taken) {
        svg += &format!(
            r#"<g class="edge{}" aria-hidden="true"><path d="{}" marker-end="url(#head)"/><text x="{}" y="{}">{}</text></g>"#,
            if *taken { " taken" } else { "" },
            route.path,
            whole(route.label.0),
            whole(route.label.1),
            escape(&edge.rule),
        );
    }
    for (index, (node, placed)) in graph.nodes().iter().zip(&layout.nodes).enumerate() {
        let choices = walk.choices_to(graph, index);
        let (class, said) = standing(node);
        let now = if walk.node == Some(index) { r#" now" aria-current="step"# } else { "" };
        svg += &format!(
            r#"<foreignObject x="{}" y="{}" width="{}" height="{}"><button type="button" {} class="{class}{now}">{}<span class="unseen">{said}</span></button></foreignObject>"#,
            whole(placed.x),
            whole(placed.y),
            whole(placed.width),
            whole(placed.height),
            way_to(&choices, first_row + choices.len()),
            setting.markup(&formulas[index], None),
        );
    }
    svg + "</svg></div>"
}
