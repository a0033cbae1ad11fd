//! Drawings of a step: stacks, expression trees and derivations.

use super::caption;
use super::formula::{Setting, escape, raw, span_key};
use crate::terms::pictures as terms;
use lockstep_core::{Formula, Node, Picture, Role};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

/// A picture as markup.
#[derive(Serialize, Deserialize)]
pub struct Drawing {
    title: String,
    markup: String,
}

impl Drawing {
    pub fn new(title: &str, markup: String) -> Self {
        Self { title: title.into(), markup }
    }

    /// `width` is the room for formulas, in ems.
    pub fn of(picture: &Picture, width: usize) -> Option<Self> {
        let (title, markup) = match picture {
            Picture::Stacks { before, after } => ("Stack", stacks(before, after.as_ref())),
            Picture::Tree(root) => {
                ("Expression", format!(r#"<ul class="tree">{}</ul>"#, tree(root)))
            }
            Picture::Derivation(steps) => ("Derivation", derivation(steps, width)),
            Picture::Store { cells, allocations } => ("Store", terms::store(cells, *allocations)),
            Picture::Tape(events) => ("Events", terms::tape(events)),
            _ => return None,
        };
        Some(Self::new(title, markup))
    }

    pub fn view(&self) -> Html {
        let title = AttrValue::from(self.title.clone());
        html! {
            <div class="picture" data-picture={&title}>
                { caption(&title, Html::default()) }
                <div class="drawing" role="group" aria-label={&title} tabindex="0">{ raw(self.markup.clone()) }</div>
            </div>
        }
    }
}

fn node(node: &Node) -> String {
    let class = match node.role {
        Role::Redex => "redex",
        Role::Result => "result",
        Role::Elision => "more",
        _ => "",
    };
    let source =
        node.span.map(|span| format!(r#" data-source="{}""#, span_key(span))).unwrap_or_default();
    let value = node
        .value
        .as_ref()
        .map(|value| format!(r#"<span class="value"> = {}</span>"#, escape(value)));
    format!(
        r#"<span class="node {class}"{source}><code>{}</code>{}</span>"#,
        escape(&node.label),
        value.unwrap_or_default()
    )
}

fn stack(label: &str, values: &[Node]) -> String {
    let cells: String = values.iter().map(|value| format!("<li>{}</li>", node(value))).collect();
    let cells = if cells.is_empty() { r#"<li class="empty">empty</li>"# } else { &cells };
    format!(r#"<ol class="stack" aria-label="{label}, top first">{cells}</ol>"#)
}

fn stacks(before: &[Node], after: Option<&(String, Vec<Node>)>) -> String {
    let drawn = match after {
        None => stack("The stack", before),
        Some((command, after)) => format!(
            r#"{}<span class="arrow"><code>{}</code>⟶</span>{}"#,
            stack("Before", before),
            escape(command),
            stack("After", after)
        ),
    };
    format!(r#"<div class="stacks">{drawn}</div>"#)
}

/// The core cuts a tree to a drawable depth, so this recursion is shallow.
fn tree(root: &Node) -> String {
    let children: String = root.children.iter().map(tree).collect();
    match children.is_empty() {
        true => format!("<li>{}</li>", node(root)),
        false => format!("<li>{}<ul>{children}</ul></li>", node(root)),
    }
}

fn derivation(steps: &[(String, Formula)], width: usize) -> String {
    let setting = Setting::within(width).marked();
    let step = |(rule, judgement): &(String, Formula)| {
        format!(
            r#"<li><span class="bar">[{}]</span>{}</li>"#,
            escape(rule),
            setting.markup(judgement, None)
        )
    };
    format!(r#"<ol class="derivation">{}</ol>"#, steps.iter().map(step).collect::<String>())
}
