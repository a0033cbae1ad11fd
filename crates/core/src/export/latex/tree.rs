//! A derivation tree for the `ebproof` package. TeX breaks no tree, so a premise that would not fit is named, and set below.

use std::collections::VecDeque;
use std::fmt::Write;

use lockstep_base::notation::{Formula, View};

use super::Latex;
use super::lines::set;
use crate::export::trees::aside;
use crate::{Export, Tree};

/// Nobody reads more in print.
const MAX_NODES: usize = 1_500;
/// The most lines in one display, so that it fits on a page or a slide.
const MAX_LINES: usize = 14;
/// In ems: the room between two premises, and that of a premise's name.
const GAP: f32 = 1.6;
const NAME: f32 = 2.4;
/// The size of a rule's name beside that of the text.
const SMALL: f32 = 0.88;

/// A tree that has been set.
struct Block {
    source: String,
    /// In ems, and never too little.
    width: f32,
    lines: usize,
    /// The premises that it names in place of showing them. Each has a [`NUMBER`] in the source.
    named: Vec<Tree>,
    nodes: usize,
}

/// Stands for the number of a premise until all are known. No glyph's source has one.
const NUMBER: char = '\u{1}';

pub(in crate::export) fn tree(export: &Export, tree: &Tree, remark: Option<&str>) -> String {
    let latex = Latex::new(&Export { columns: crate::Columns::Both, ..export.clone() });
    with_trees(&latex.opening()) + &tree_body(&latex, export.view, tree, remark) + &latex.closing()
}

/// A document's opening, with the package for trees.
pub(in crate::export) fn with_trees(opening: &str) -> String {
    opening.replacen("{amsmath,amssymb}", "{amsmath,amssymb,ebproof}", 1)
}

pub(in crate::export) fn tree_body(
    latex: &Latex,
    view: View,
    tree: &Tree,
    remark: Option<&str>,
) -> String {
    let mut out = String::new();
    let (mut pending, mut named, mut nodes) = (VecDeque::from([(0, tree.clone())]), 0, 0);
    while let Some((number, tree)) = pending.pop_front() {
        if nodes > MAX_NODES {
            latex.paragraph(&mut out, &Formula::sentence(Export::TREE_NOTICE));
            break;
        }
        let name =
            if number == 0 { String::new() } else { format!("\\mathcal{{D}}_{{{number}}}:\\quad") };
        let block = block(&tree, view, latex.width - 2.0 * NAME, MAX_LINES);
        nodes += block.nodes;
        let mut pieces = block.source.split(NUMBER);
        let _ = write!(out, "\\[{name}\n\\begin{{prooftree}}\n{}", pieces.next().unwrap_or(""));
        for (premise, piece) in block.named.into_iter().zip(pieces) {
            named += 1;
            pending.push_back((named, premise));
            let _ = write!(out, "{named}{piece}");
        }
        out.push_str("\\end{prooftree}\n\\]\n");
    }
    remark.into_iter().for_each(|remark| latex.paragraph(&mut out, &Formula::sentence(remark)));
    out
}

/// Sets as much of a tree as fits in a width and a number of lines. Its own judgment is set whatever that takes.
fn block(tree: &Tree, view: View, room: f32, lines: usize) -> Block {
    let label = [tree.rule(), aside(tree)].into_iter().flatten().collect::<Vec<_>>().join(": ");
    let label = set(&Formula::sentence(&label), f32::from(u8::MAX)).swap_remove(0);
    let beside = 1.0 + label.width * SMALL;
    let judgment = set(&tree.judgment(view), (room - beside).max(12.0));
    let width = judgment.iter().map(|line| line.width).fold(0.0, f32::max);
    let rows: Vec<String> = judgment.iter().map(|line| format!("{{}}{}", line.source)).collect();
    let conclusion = match &rows[..] {
        [only] => only.clone(),
        _ => format!("\\begin{{array}}[t]{{@{{}}l@{{}}}}{}\\end{{array}}", rows.join("\\\\")),
    };

    let premises = tree.premises();
    let mut whole =
        Block { source: String::new(), width: 0.0, lines: 0, named: Vec::new(), nodes: 1 };
    for (index, premise) in premises.iter().enumerate() {
        let kept_for_others = (premises.len() - 1 - index) as f32 * (NAME + GAP);
        let (left, above) =
            (room - beside - whole.width - kept_for_others, lines.saturating_sub(rows.len()));
        // A premise is shown here only if it stays on one line, so that the tree keeps its shape.
        let is_short = above > 0
            && set(&premise.judgment(view), f32::from(u8::MAX))
                .iter()
                .map(|l| l.width)
                .sum::<f32>()
                < left;
        match is_short
            .then(|| block(premise, view, left, above))
            .filter(|block| block.width <= left)
        {
            Some(block) => {
                whole.source += &block.source;
                whole.width += block.width + GAP;
                whole.lines = whole.lines.max(block.lines);
                whole.named.extend(block.named);
                whole.nodes += block.nodes;
            }
            None => {
                let _ = writeln!(whole.source, "\\hypo{{\\mathcal{{D}}_{{{NUMBER}}}}}");
                whole.width += NAME + GAP;
                whole.named.push(premise.clone());
            }
        }
    }
    let style = if aside(tree).is_some() { "[rule style=dashed]" } else { "" };
    let label = format!("\\footnotesize${{}}{}$", label.source);
    let _ = writeln!(whole.source, "\\infer{style}{}[{{{label}}}]{{{conclusion}}}", premises.len());
    Block {
        width: (whole.width - GAP).max(width) + beside,
        lines: whole.lines + rows.len(),
        ..whole
    }
}
