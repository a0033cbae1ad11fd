//! Productions: the concrete forms of a format 2 grammar, such as `if b then c else c`.
//!
//! A production says all that is needed to build, compare and print its phrases, so those jobs need no grammar.

use std::fmt;

use crate::{Name, Shape, Sort, Sorts};

/// A production's place in its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionId(pub u16);

impl ProductionId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A form of the language, or a configuration.
    Form,
    /// A form that stands for another phrase.
    Sugar,
    Judgment,
    /// `□`.
    Hole,
    /// `E[e]`.
    Plug,
    /// `e[x := e′]`.
    Substitution,
    /// `Γ[x ↦ τ]` or `Γ, x : τ`.
    Extension,
    /// `Γ(x)`.
    Lookup,
}

impl Role {
    /// Whether the phrase stands for the result of a calculation on its children.
    pub fn is_operation(self) -> bool {
        matches!(self, Self::Plug | Self::Substitution | Self::Extension | Self::Lookup)
    }
}

/// A word or symbol of a language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    pub text: Name,
    /// The `cbv` of `→_cbv`.
    pub subscript: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Terminal(Terminal),
    /// The child with this index.
    Slot(usize),
}

/// What stands before a part when it is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// A space, or a line break if the phrase is too long for one line.
    Break,
}

/// The place of one child in a form.
#[derive(Clone, Debug)]
pub struct Slot {
    pub sort: Sort,
    /// As the form writes it.
    pub metavariable: Name,
    /// Whether the identifier here is being bound.
    pub is_binder: bool,
    /// A bit for each slot whose identifier is bound in this one.
    pub(crate) bound_by: u32,
    /// Whether the identifier here is a name, such as a field's, and no variable.
    pub(crate) is_label: bool,
    /// The domain that `sort` is a subset of, or else `sort`.
    pub(crate) base: Sort,
    /// What Precedence rules out here.
    pub(crate) barred: Edges,
    /// What is printed in parentheses here: the above, and whatever would have two readings.
    pub(crate) parenthesised: Edges,
}

/// Forms that may not stand at the left edge of a phrase, and at its right edge, without parentheses.
///
/// The forms at an edge are those that reach it with an operand: `a + λx. b` has `+` at its left edge, and both at its right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edges {
    pub left: Bits,
    pub right: Bits,
}

/// A set of productions, or of kinds of token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bits([u64; 4]);

impl Bits {
    pub const NONE: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);
    /// Larger members share this bit. Among productions, those are the operations.
    pub const OTHERS: usize = 254;
    /// Among productions, a negative numeral, which after an operand would be read as a subtraction.
    const NEGATIVE: u64 = 1 << 63;

    pub fn of(member: usize) -> Self {
        let mut bits = Self::NONE;
        bits.insert(member);
        bits
    }

    pub fn insert(&mut self, member: usize) {
        let bit = member.min(Self::OTHERS);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub fn contains(&self, member: usize) -> bool {
        let bit = member.min(Self::OTHERS);
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    pub fn insert_negative(&mut self) {
        self.0[3] |= Self::NEGATIVE;
    }

    pub fn contains_negative(&self) -> bool {
        self.0[3] & Self::NEGATIVE != 0
    }

    pub fn union(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }

    pub fn without(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        Self([a[0] & !b[0], a[1] & !b[1], a[2] & !b[2], a[3] & !b[3]])
    }

    pub fn meets(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        a[0] & b[0] | a[1] & b[1] | a[2] & b[2] | a[3] & b[3] != 0
    }
}

#[derive(Clone, Debug)]
pub struct Production {
    pub id: ProductionId,
    pub role: Role,
    /// The domain of its phrases. A judgment and the hole have none.
    pub sort: Option<Sort>,
    pub parts: Vec<(Gap, Part)>,
    pub slots: Vec<Slot>,
    /// The domains that all its phrases are in.
    pub(crate) sorts: Sorts,
    /// Further domains, each with the children that a phrase must have to be in them.
    pub(crate) subsets: Vec<(Sorts, Vec<Shape>)>,
    pub(crate) has_binders: bool,
    /// Whether it is set as mathematics, as judgments and configurations are, and not as program text.
    pub(crate) is_notation: bool,
    /// For a judgment that leads from its last child but one to its last, the part between them.
    pub(crate) arrow: Option<usize>,
    /// For sugar, a slot that may be filled several times.
    pub(crate) repeated: Option<usize>,
}

impl Production {
    /// The arrow of a judgment whose children end with where it leads from, and where to.
    pub fn arrow(&self) -> Option<&Terminal> {
        match &self.parts.get(self.arrow?)?.1 {
            Part::Terminal(terminal) => Some(terminal),
            Part::Slot(_) => None,
        }
    }

    pub fn terminals(&self) -> impl Iterator<Item = &Terminal> {
        self.parts.iter().filter_map(|(_, part)| match part {
            Part::Terminal(terminal) => Some(terminal),
            Part::Slot(_) => None,
        })
    }

    /// Whether it is a judgment or a configuration, and no part of the language itself.
    pub fn is_notation(&self) -> bool {
        self.is_notation
    }

    /// Whether it is a side of a judgment's arrow, such as `⟨c, σ⟩`, and no form of a declared domain.
    pub fn is_configuration(&self) -> bool {
        self.is_notation && self.role == Role::Form
    }

    /// Whether any of its slots is a binder.
    pub fn binds(&self) -> bool {
        self.has_binders
    }

    /// The slots whose identifiers are bound in the slot `child`.
    pub fn binders_over(&self, child: usize) -> impl Iterator<Item = usize> + use<> {
        let bound_by = self.slots.get(child).map_or(0, |slot| slot.bound_by);
        (0..32 - bound_by.leading_zeros() as usize).filter(move |slot| bound_by >> slot & 1 == 1)
    }

    pub(crate) fn starts_with_slot(&self) -> bool {
        matches!(self.parts.first(), Some((_, Part::Slot(_))))
    }

    pub(crate) fn ends_with_slot(&self) -> bool {
        matches!(self.parts.last(), Some((_, Part::Slot(_))))
    }

    /// Whether the two have the same terminals, and slots in the same places.
    pub(crate) fn has_parts_of(&self, other: &Self) -> bool {
        self.parts.iter().map(|(_, part)| part).eq(other.parts.iter().map(|(_, part)| part))
    }

    /// Some of its parts, as written.
    pub(crate) fn text(&self, parts: std::ops::Range<usize>) -> String {
        let mut text = String::new();
        for (gap, part) in &self.parts[parts] {
            if *gap != Gap::None {
                text.push(' ');
            }
            match part {
                Part::Terminal(terminal) => text.push_str(&terminal.to_string()),
                Part::Slot(slot) => text.push_str(&shown(&self.slots[*slot].metavariable)),
            }
        }
        text
    }
}

/// A metavariable as it is printed: `e1'` is `e₁′`.
pub fn shown(metavariable: &str) -> String {
    lockstep_base::notation::Formula::build(|formula| _ = formula.variable(metavariable))
        .to_string()
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.subscript.iter().try_for_each(|subscript| write!(f, "_{subscript}"))
    }
}

/// The form as it was declared.
impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(0..self.parts.len()))
    }
}
