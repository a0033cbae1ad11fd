//! What a row shows: plain data, the same for every language.

use std::fmt;
use std::str::FromStr;

use crate::diagnostic::Span;
use crate::notation::{Formula, Style};

/// What a run of the term model has done so far.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effects {
    /// Its events: `?3`, `!4`, and at the end `√` or `✗`.
    pub events: Vec<String>,
    /// How many locations it has allocated.
    pub allocations: usize,
}

impl Effects {
    #[doc(hidden)]
    pub const fn new(events: Vec<String>, allocations: usize) -> Self {
        Self { events, allocations }
    }
}

impl Effects {
    /// Whether the program read or wrote anything, other than writing `answer` and stopping.
    pub fn add_to(&self, answer: &str) -> bool {
        match &self.events[..] {
            [write, stop] if write.strip_prefix('!') == Some(answer) && stop == "√" => false,
            events => events.iter().any(|event| event.starts_with(['?', '!'])),
        }
    }
}

/// The grain of a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detail {
    /// One line for each transition.
    Outline,
    /// The grain of the chapter's figures.
    #[default]
    Book,
    /// Every unfolding, β-step, `matching` and arithmetic fact.
    Full,
}

impl Detail {
    /// Every level, coarsest first.
    pub const ALL: &[Self] = &[Self::Outline, Self::Book, Self::Full];

    /// The word for it in `--detail` and in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::Outline => "outline",
            Self::Book => "book",
            Self::Full => "full",
        }
    }
}

/// The operational half of a row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Configuration {
    /// The rule of the transition that led here. The initial configuration has none.
    pub rule: Option<String>,
    /// The configuration, with what the transition produced and what the next consumes tagged.
    pub formula: Formula,
    /// What goes before it: the transition's arrow, `≝` after sugar, or nothing.
    pub sign: String,
    /// What else there is to say of the transition, such as that it renames a variable, with `backticks` around code.
    pub remark: Option<String>,
}

impl Configuration {
    #[doc(hidden)]
    pub fn new(rule: Option<String>, formula: Formula) -> Self {
        let sign = if rule.is_some() { "⇒" } else { "" }.into();
        Self { rule, formula, sign, remark: None }
    }

    /// The rule in brackets, and then any remark.
    pub fn reason(&self) -> Option<String> {
        match (&self.rule, &self.remark) {
            (Some(rule), Some(remark)) => Some(format!("[{rule}] {remark}")),
            (Some(rule), None) => Some(format!("[{rule}]")),
            (None, remark) => remark.clone(),
        }
    }
}

/// A component of a configuration, in full.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Component {
    /// Commands, or an expression.
    Text(String),
    /// A stack, top first.
    List(Vec<String>),
}

/// How a proof line stands to the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// It is the first line.
    Start,
    /// Equal, and the checker has replayed why.
    Equal,
    /// Different: the definition is not sound for this transition.
    Different,
    /// Neither was established within the budget.
    Unknown,
}

impl Relation {
    /// The sign that goes before the line.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Start => "",
            Self::Equal => "=",
            Self::Different => "≠",
            Self::Unknown => "≟",
        }
    }
}

/// Names a line within its row, at any detail. It is written, and parsed, as `0.2.1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineId(#[doc(hidden)] pub Vec<u32>);

impl LineId {
    /// The coarser line that this one is a part of.
    pub fn parent(&self) -> Option<Self> {
        self.0
            .split_last()
            .filter(|(_, rest)| !rest.is_empty())
            .map(|(_, rest)| Self(rest.to_vec()))
    }
}

impl fmt::Display for LineId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(u32::to_string).collect::<Vec<_>>().join("."))
    }
}

impl FromStr for LineId {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split('.').map(str::parse).collect::<Result<_, _>>().map(Self)
    }
}

/// A line of an equational proof.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Pass it among the `unfolded` lines to get the finer lines in this one's place.
    pub id: LineId,
    /// How it stands to the line before.
    pub relation: Relation,
    /// The term, with what this line produced and what the next rewrites tagged.
    pub term: Formula,
    /// The reason. Only the first line of a proof has none.
    pub by: Option<Formula>,
    /// How many lines it unfolds into: none if it is a single law.
    pub finer: usize,
    /// The short names that the term uses, and those that their definitions use.
    pub names: Vec<Abbreviation>,
}

/// A short name for a part that repeats in a proof.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Abbreviation {
    /// The name as a `Tag::Name` has it: `s1` for s₁.
    pub key: String,
    /// The name as it is set.
    pub name: Formula,
    /// What it stands for.
    pub text: Formula,
    /// Whether this is the first line of the proof to use it, which is where it is defined.
    pub is_new: bool,
}

impl Abbreviation {
    #[doc(hidden)]
    pub const fn new(key: String, name: Formula, text: Formula, is_new: bool) -> Self {
        Self { key, name, text, is_new }
    }

    /// "where s₁ = …".
    pub fn definition(&self) -> Formula {
        Formula::build(|formula| {
            formula.group(4).put(Style::Prose, "where ").append(&self.name).symbol(" = ");
            formula.append(&self.text).end();
        })
    }
}

impl Line {
    #[doc(hidden)]
    pub const fn new(
        id: LineId,
        relation: Relation,
        term: Formula,
        by: Option<Formula>,
        finer: usize,
    ) -> Self {
        Self { id, relation, term, by, finer, names: Vec::new() }
    }
}

/// A rule or a valuation clause as one step uses it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The rule's name, or the valuation function's.
    pub name: String,
    /// As the definition has it.
    pub general: Formula,
    /// With its metavariables filled in.
    pub filled: Formula,
    /// Each metavariable, and what it stands for.
    pub bindings: Vec<(Formula, Formula)>,
}

impl Instance {
    #[doc(hidden)]
    pub const fn new(
        name: String,
        general: Formula,
        filled: Formula,
        bindings: Vec<(Formula, Formula)>,
    ) -> Self {
        Self { name, general, filled, bindings }
    }
}

/// The part that something in a picture plays in the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// None.
    Plain,
    /// The step consumes it.
    Redex,
    /// The step produces it.
    Result,
    /// It stands for several things left out.
    Elision,
}

/// A value on a stack, or a node of a tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The value, or the operator.
    pub label: String,
    /// For an operator whose subexpression has been evaluated, its value.
    pub value: Option<String>,
    /// Its part in the step.
    pub role: Role,
    /// Its place in the program's text.
    pub span: Option<Span>,
    /// The operands.
    pub children: Vec<Node>,
}

impl Node {
    #[doc(hidden)]
    pub const fn new(
        label: String,
        value: Option<String>,
        role: Role,
        span: Option<Span>,
        children: Vec<Node>,
    ) -> Self {
        Self { label, value, role, span, children }
    }
}

/// A location of a store.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// Its number: locations count from 1, in the order of their allocation.
    pub location: usize,
    /// The variable that it was allocated for.
    pub variable: Option<String>,
    /// The term that it holds.
    pub contents: Formula,
    /// Whether the step reads it, as a redex, or writes it, as a result.
    pub role: Role,
}

impl Cell {
    #[doc(hidden)]
    pub const fn new(
        location: usize,
        variable: Option<String>,
        contents: Formula,
        role: Role,
    ) -> Self {
        Self { location, variable, contents, role }
    }
}

/// A drawing of a step. Each is cut to a size that can be drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Picture {
    /// A PostFix stack, top first.
    Stacks {
        /// The stack before the command, or the only one where there is no transition.
        before: Vec<Node>,
        /// The command and the stack after it.
        after: Option<(String, Vec<Node>)>,
    },
    /// An EL expression, with the values found so far.
    Tree(Node),
    /// A transition's derivation: the axiom, then each progress rule that rests on it, with their names.
    Derivation(Vec<(String, Formula)>),
    /// A store.
    Store {
        /// The cells that the state uses and the newest, in order.
        cells: Vec<Cell>,
        /// How many there are in all.
        allocations: usize,
    },
    /// The latest events, in order.
    Tape(Vec<Node>),
}

/// What happened in a row, for someone who is lost.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// One plain sentence, with `backticks` around code.
    pub sentence: String,
    /// The SOS axiom in use.
    pub rule: Option<Instance>,
    /// The valuation clause in use.
    pub clause: Option<Instance>,
    /// Drawings of the step.
    pub pictures: Vec<Picture>,
    /// The phrase of the program that the transition consumed, or that is stuck.
    pub redex: Option<Span>,
    /// The phrase of the program that the transition produced, if it is one: a pushed value, a chosen branch.
    pub result: Option<Span>,
}

impl Explanation {
    #[doc(hidden)]
    pub fn saying(sentence: impl Into<String>) -> Self {
        Self { sentence: sentence.into(), ..Self::default() }
    }

    #[doc(hidden)]
    pub fn new(
        sentence: String,
        rule: Option<Instance>,
        clause: Option<Instance>,
        pictures: Vec<Picture>,
        redex: Option<Span>,
        result: Option<Span>,
    ) -> Self {
        Self { sentence, rule, clause, pictures, redex, result }
    }
}

/// One declaration of a definition, set for reading.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The name that `Tag::Name` looks up, or a rule's or a lemma's name.
    pub name: String,
    /// The signature first, if there is one, then each equation.
    pub formulas: Vec<Formula>,
    /// The comment above it in the definition file.
    pub note: Option<String>,
}

impl Entry {
    #[doc(hidden)]
    pub const fn new(name: String, formulas: Vec<Formula>, note: Option<String>) -> Self {
        Self { name, formulas, note }
    }
}

/// A part of a definition: its grammar, rules, domains, functions, clauses or lemmas.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// The heading.
    pub title: String,
    /// The declarations, in the order of the file.
    pub entries: Vec<Entry>,
}

impl Section {
    #[doc(hidden)]
    pub const fn new(title: String, entries: Vec<Entry>) -> Self {
        Self { title, entries }
    }
}
