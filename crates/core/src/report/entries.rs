//! The entries of a trace: configurations, proof lines, and rows of both.

use lockstep_base::Invariant;
use lockstep_base::row::{Component, Line, Relation};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::export::Row;
use crate::run::Run;

/// A proof line as JSON has it. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct LineReport {
    text: String,
    by: Option<String>,
    step: usize,
    /// Only on a line that is not established as equal to the one before.
    #[serde(skip_serializing_if = "Option::is_none")]
    relation: Option<&'static str>,
}

impl LineReport {
    /// A line that belongs to the transition numbered `step`.
    pub fn new(line: &Line, step: usize) -> Self {
        let relation = match line.relation {
            Relation::Start | Relation::Equal => None,
            Relation::Different => Some("different"),
            Relation::Unknown => Some("unknown"),
        };
        let by = line.by.as_ref().map(ToString::to_string);
        Self { text: line.term.to_string(), by, step, relation }
    }
}

/// A short name that the lines use.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct NameReport {
    name: String,
    text: String,
}

impl NameReport {
    /// The names that the line is the first to use.
    pub fn of(line: &Line) -> impl Iterator<Item = Self> {
        let new = line.names.iter().filter(|name| name.is_new);
        new.map(|name| Self { name: name.name.to_string(), text: name.text.to_string() })
    }
}

pub(super) struct StepReport {
    rule: Option<String>,
    text: String,
    remark: Option<String>,
    components: Vec<(&'static str, Component)>,
}

impl Serialize for StepReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("rule", &self.rule)?;
        map.serialize_entry("text", &self.text)?;
        if let Some(remark) = &self.remark {
            map.serialize_entry("remark", remark)?;
        }
        for (name, component) in &self.components {
            match component {
                Component::Text(text) => map.serialize_entry(name, text)?,
                Component::List(items) => map.serialize_entry(name, items)?,
                _ => {}
            }
        }
        map.end()
    }
}

#[derive(Serialize)]
pub(super) struct RowReport {
    pub step: usize,
    pub configuration: Option<StepReport>,
    ending: Option<String>,
    pub lines: Vec<LineReport>,
    #[serde(skip)]
    pub names: Vec<NameReport>,
}

impl RowReport {
    pub fn new(row: Row, run: &Run) -> Self {
        let step = row.number.since("a trace has only the rows of a run");
        let configuration = row.configuration.map(|configuration| StepReport {
            rule: configuration.rule,
            remark: configuration.remark,
            text: configuration.formula.to_string(),
            components: run.components(step),
        });
        let lines = row.lines.iter().map(|line| LineReport::new(line, step)).collect();
        let names = row.lines.iter().flat_map(NameReport::of).collect();
        Self { step, configuration, ending: row.ending, lines, names }
    }

    /// At least its size as compact JSON, and not much more.
    pub fn bytes(&self) -> usize {
        // The keys and punctuation of one object, and the digits of its `step`.
        const OBJECT: usize = 64;
        let optional = |text: &Option<String>| text.as_deref().map_or(0, string_bytes);
        let component = |(name, component): &(&str, Component)| {
            string_bytes(name)
                + match component {
                    Component::Text(text) => string_bytes(text),
                    Component::List(items) => {
                        3 + items.iter().map(|i| string_bytes(i)).sum::<usize>()
                    }
                    _ => 0,
                }
        };
        let configuration = self.configuration.as_ref().map_or(0, |step| {
            let components: usize = step.components.iter().map(component).sum();
            OBJECT / 2
                + optional(&step.rule)
                + 2 * optional(&step.remark)
                + string_bytes(&step.text)
                + components
        });
        let lines =
            self.lines.iter().map(|line| OBJECT + string_bytes(&line.text) + optional(&line.by));
        let names = self.names.iter().map(|name| OBJECT + string_bytes(&name.text));
        OBJECT + configuration + optional(&self.ending) + lines.chain(names).sum::<usize>()
    }
}

/// With its quotes, its escapes and the comma after it.
pub(super) fn string_bytes(text: &str) -> usize {
    let escapes = text.bytes().filter(|&byte| byte < b' ' || byte == b'"' || byte == b'\\').count();
    text.len() + 5 * escapes + 3
}
