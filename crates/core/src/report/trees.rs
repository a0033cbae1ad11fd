//! `derive` and `graph`.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::notation::View;
use serde::Serialize;

use crate::{Derive, Graph, MAX_OUTPUT_BYTES, Standing, Tree};

/// Many readers of JSON refuse what nests much deeper.
const MAX_DEPTH: usize = 400;

/// What `lockstep derive --json` prints. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct DeriveReport {
    holds: Option<bool>,
    unknowns: Vec<String>,
    tree: Option<NodeReport>,
    reason: Option<String>,
    /// The deepest premise that failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    failed: Option<String>,
    /// Whether some premises are left out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    truncated: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct NodeReport {
    rule: Option<String>,
    judgment: String,
    premises: Vec<NodeReport>,
    /// Only where it is not derived.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'static str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    truncated: bool,
}

impl NodeReport {
    /// A small tree, with nothing left out of its judgments.
    pub(super) fn whole(tree: &Tree) -> Self {
        let mut view = View::default();
        view.whole = true;
        Reporter { view, bytes: 0, truncated: false }.node(tree, 0)
    }
}

struct Reporter {
    view: View,
    bytes: usize,
    truncated: bool,
}

impl Reporter {
    fn node(&mut self, tree: &Tree, depth: usize) -> NodeReport {
        let judgment = tree.judgment(self.view).to_string();
        self.bytes += super::entries::string_bytes(&judgment) + 200;
        let mut premises = tree.premises();
        let truncated =
            !premises.is_empty() && (depth >= MAX_DEPTH || self.bytes > MAX_OUTPUT_BYTES / 2);
        if truncated {
            (self.truncated, premises) = (true, Vec::new());
        }
        NodeReport {
            rule: tree.rule().map(str::to_owned),
            judgment,
            premises: premises
                .iter()
                .map(|premise| deep(|| self.node(premise, depth + 1)))
                .collect(),
            status: Some(tree.standing())
                .filter(|standing| *standing != Standing::Derived)
                .map(Standing::id),
            truncated,
        }
    }
}

impl DeriveReport {
    /// Reports a search. Only a large tree has parts of its judgments left out, and only if the view allows.
    pub fn new(derive: &Derive, view: View) -> Self {
        let (mut whole, tree) = (view, derive.tree());
        whole.whole = true;
        let is_small = tree.as_ref().is_some_and(|tree| tree.size() <= Limits::WHOLE_TREE);
        let mut reporter =
            Reporter { view: if is_small { whole } else { view }, bytes: 0, truncated: false };
        Self {
            holds: derive.holds(),
            unknowns: derive.unknowns(whole).iter().map(ToString::to_string).collect(),
            failed: tree
                .as_ref()
                .and_then(Tree::failure)
                .map(|failed| failed.judgment(view).to_string()),
            tree: tree.map(|tree| reporter.node(&tree, 0)),
            reason: derive.reason(),
            truncated: reporter.truncated,
        }
    }
}

/// What `lockstep graph --json` prints. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct GraphReport {
    nodes: Vec<ConfigurationReport>,
    edges: Vec<EdgeReport>,
    complete: bool,
    reason: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
struct ConfigurationReport {
    text: String,
    #[serde(rename = "final")]
    is_final: bool,
    stuck: bool,
}

#[derive(Clone, Debug, Serialize)]
struct EdgeReport {
    from: usize,
    to: usize,
    rule: String,
}

impl GraphReport {
    /// Reports a graph.
    pub fn new(graph: &Graph, view: View) -> Self {
        let node = |node: &crate::GraphNode| ConfigurationReport {
            text: node.formula(view).to_string(),
            is_final: node.is_final,
            stuck: node.is_stuck,
        };
        let edge = |edge: &crate::GraphEdge| EdgeReport {
            from: edge.from,
            to: edge.to,
            rule: edge.rule.clone(),
        };
        Self {
            nodes: graph.nodes().iter().map(node).collect(),
            edges: graph.edges().iter().map(edge).collect(),
            complete: graph.reason().is_none(),
            reason: graph.reason(),
        }
    }
}
