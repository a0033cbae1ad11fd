//! The functions that every definition may use.

use lockstep_base::integer::{Arithmetic, Comparison};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Arithmetic(Arithmetic),
    /// `<Int`. Without the mark, `=` and `≠` also compare truth values, elements and phrases.
    Compare {
        comparison: Comparison,
        marked: bool,
    },
    And,
    Or,
    Not,
    Length,
    Nth,
    Map,
    Append,
    Fix,
    /// `m(k)`, of a finite map.
    Lookup,
    /// `m[k ↦ v]`, of a finite map. It needs the values of all three.
    Update,
    /// `f[k ↦ v]`, of a function: `λk′. if k′ = k then v else f k′`.
    Override,
    /// `∅` as a function: `λk. ⊥`.
    Empty,
    /// `k ∈ dom(m)`.
    InDomain,
    /// `e[x := e′]`.
    Substitute,
    /// `x ∈ FV(e)`.
    IsFree,
}

impl Primitive {
    /// Those that are written before their arguments, each with its signature and what it does.
    pub const NAMED: &[(Self, &str, &str)] = &[
        (Self::Not, "Bool → Bool", "The opposite truth value."),
        (Self::Length, "D* → Int", "The number of items in a sequence."),
        (Self::Nth, "Int → D* → D", "The item at a position, counting from 1."),
        (Self::Map, "(D → E) → D* → E*", "Applies a function to each item of a sequence."),
        (Self::Fix, "(D → D) → D", "The least fixed point: fix f = f (fix f)."),
    ];

    pub fn compare(comparison: Comparison) -> Self {
        Self::Compare { comparison, marked: true }
    }

    pub fn named(word: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .map(|(primitive, ..)| *primitive)
            .find(|primitive| primitive.spelling() == word)
    }

    /// The chapter writes both `=` and `=Int`, and means the same.
    pub fn plain(self) -> Self {
        match self {
            Self::Compare { comparison, .. } => Self::Compare { comparison, marked: false },
            _ => self,
        }
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Not | Self::Length | Self::Fix | Self::Empty => 1,
            Self::Update | Self::Substitute => 3,
            Self::Override => 4,
            _ => 2,
        }
    }

    pub fn is_infix(self) -> bool {
        matches!(
            self,
            Self::Arithmetic(_) | Self::Compare { .. } | Self::And | Self::Or | Self::Append
        )
    }

    /// Whether it takes phrases, and needs the value of each.
    pub fn is_on_phrases(self) -> bool {
        matches!(
            self,
            Self::Lookup | Self::Update | Self::InDomain | Self::Substitute | Self::IsFree
        )
    }

    /// Whether it is written with the subscript Int.
    pub fn is_marked(self) -> bool {
        matches!(self, Self::Arithmetic(_) | Self::Compare { marked: true, .. })
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Arithmetic(operation) => operation.symbol(),
            Self::Compare { comparison, .. } => comparison.symbol(),
            Self::And => "and",
            Self::Or => "or",
            Self::Not => "not",
            Self::Length => "length",
            Self::Nth => "nth",
            Self::Map => "map",
            Self::Append => "@",
            Self::Fix => "fix",
            Self::Lookup => "lookup",
            Self::Update | Self::Override => "update",
            Self::Empty => "∅",
            Self::InDomain => "dom",
            Self::Substitute => "substitution",
            Self::IsFree => "FV",
        }
    }
}
