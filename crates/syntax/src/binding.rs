//! Bound and free variables: equality up to bound names, and substitution that avoids capture.

use lockstep_base::diagnostic::Span;
use smallvec::{SmallVec, smallvec};

use crate::node::{Children, Visit};
use crate::{Form, Name, Phrase, Production, Slot};

/// What is known of a phrase's identifiers without walking it.
#[derive(Clone, Copy)]
pub(crate) struct Names {
    /// A hash to which all identifiers look alike. It stands in for the hash under a binder.
    pub blind_hash: u64,
    /// The [`bit`] of each free identifier, and perhaps further shared bits.
    pub free: u64,
}

/// The bits that each belong to one name: a small letter, with or without a prime.
const UNSHARED: u64 = (1 << 52) - 1;

#[inline]
pub(crate) fn bit(name: &str) -> u64 {
    match name.as_bytes() {
        [letter @ b'a'..=b'z'] => 1 << (letter - b'a'),
        [letter @ b'a'..=b'z', b'\''] => 1 << (26 + letter - b'a'),
        bytes => 1 << (52 + bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 12),
    }
}

impl Names {
    /// What one child adds to a node's free identifiers.
    #[inline]
    pub fn free_in_child(production: &Production, children: &[Phrase], child: usize) -> u64 {
        if !production.slots[child].holds_variables() {
            return 0;
        }
        let mut free = children[child].names().free;
        if production.has_binders {
            for binder in production.binders_over(child) {
                free &= !(children[binder].names().free & UNSHARED);
            }
        }
        free
    }
}

impl Slot {
    #[inline]
    fn holds_variables(&self) -> bool {
        !self.is_binder && !self.is_label
    }
}

/// A bound variable whose name had to change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub from: Name,
    pub to: Name,
}

impl Phrase {
    #[inline]
    fn may_have_free(&self, name: &str) -> bool {
        self.names().free & bit(name) != 0
    }

    /// Whether an occurrence of `name` in this child would be free in the whole.
    fn is_free_through(&self, child: usize, name: &str) -> bool {
        let Some((production, children)) = self.as_node() else { return true };
        production.slots[child].holds_variables()
            && production.binders_over(child).all(|binder| children[binder].symbol() != Some(name))
    }

    /// The parts on the way to the free occurrences of `name`, those included, and perhaps some more.
    fn towards_free(&self, name: &str) -> impl Iterator<Item = &Self> {
        let mut pending: SmallVec<[&Self; 16]> = smallvec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            for (index, child) in next.children().iter().enumerate().rev() {
                if child.may_have_free(name) && next.is_free_through(index, name) {
                    pending.push(child);
                }
            }
            Some(next)
        })
    }

    pub fn has_free(&self, name: &str) -> bool {
        if !self.may_have_free(name) {
            return false;
        }
        bit(name) & UNSHARED != 0 || self.towards_free(name).any(|part| part.symbol() == Some(name))
    }

    /// Its free identifiers, once each, from left to right.
    pub fn free_identifiers(&self) -> Vec<Self> {
        let mut seen = std::collections::BTreeSet::new();
        let is_new_and_free = |part: &&Self| {
            part.symbol().is_some_and(|name| seen.insert(name.to_owned()) && self.has_free(name))
        };
        self.descendants().filter(is_new_and_free).cloned().collect()
    }

    /// For each bound occurrence with a place in the source: that place, and its binder's.
    pub fn binding_places(&self) -> Vec<(Span, Span)> {
        let mut places = Vec::new();
        for (production, children) in self.descendants().filter_map(Self::as_node) {
            for (index, scope) in children.iter().enumerate() {
                for binder in production.binders_over(index).map(|slot| &children[slot]) {
                    let (Some(name), Some(place)) = (binder.symbol(), binder.span()) else {
                        continue;
                    };
                    let uses = scope.towards_free(name).filter(|part| part.symbol() == Some(name));
                    places.extend(uses.filter_map(Self::span).map(|used| (used, place)));
                }
            }
        }
        places
    }

    /// `self[variable := replacement]`. Neither phrase may hold a metavariable where a variable could be.
    pub fn substitute(&self, variable: &Self, replacement: &Self) -> Self {
        self.substitute_noting(variable, replacement, &mut Vec::new())
    }

    /// The same, and notes each bound variable that it renames.
    pub fn substitute_noting(
        &self,
        variable: &Self,
        replacement: &Self,
        renamings: &mut Vec<Renaming>,
    ) -> Self {
        self.replace_free(variable, replacement, |node, name| {
            node.avoiding_capture(name, replacement, renamings)
        })
    }

    /// The mistaken substitution that renames nothing.
    pub fn substitute_capturing(&self, variable: &Self, replacement: &Self) -> Self {
        self.replace_free(variable, replacement, |node, _| node.clone())
    }

    /// `prepare` sees each node with binders before the replacement goes under them.
    fn replace_free(
        &self,
        variable: &Self,
        replacement: &Self,
        mut prepare: impl FnMut(&Self, &str) -> Self,
    ) -> Self {
        let Some(name) = variable.symbol() else { return self.clone() };
        let wanted = bit(name);
        let enter = |part: &Self, slot: Option<&Slot>| {
            if part.names().free & wanted == 0 || slot.is_some_and(|slot| !slot.holds_variables()) {
                return Visit::Keep;
            }
            match part.form() {
                // A type does not go where a term variable of the same name stands, nor a term into `x := …`.
                Form::Symbol(word)
                    if **word == *name && slot.is_none_or(|slot| replacement.is_in(slot.base)) =>
                {
                    Visit::Replace(replacement.clone())
                }
                Form::Node(production, children) if production.has_binders => {
                    let hidden = (0..children.len()).filter(|&i| !part.is_free_through(i, name));
                    Visit::Enter(prepare(part, name), hidden.map(|index| 1 << index).sum())
                }
                Form::Node(..) | Form::Map(_) => Visit::Enter(part.clone(), 0),
                _ => Visit::Keep,
            }
        };
        self.rewrite(enter, |rebuilt| rebuilt)
    }

    /// The node with each binder renamed that would capture a variable of `replacement`, once that is put for `name`.
    fn avoiding_capture(&self, name: &str, replacement: &Self, noted: &mut Vec<Renaming>) -> Self {
        let mut node = self.clone();
        let Some((production, children)) = self.as_node() else { return node };
        for (binder, bound) in children.iter().enumerate() {
            let Form::Symbol(from) = bound.form() else { continue };
            if !production.slots[binder].is_binder || !replacement.has_free(from) {
                continue;
            }
            let receives =
                |scope| self.is_free_through(scope, name) && children[scope].has_free(name);
            if scopes(production, binder).any(receives) {
                let to = node.fresh_name(binder, replacement);
                node = node.renaming_binder(binder, to.clone());
                noted.push(Renaming { from: from.clone(), to });
            }
        }
        node
    }

    /// A new name for one of this node's binders, under which nothing else has to be renamed.
    pub(crate) fn fresh_name(&self, binder: usize, avoided: &Self) -> Name {
        let old = self.children()[binder].symbol().unwrap_or("x");
        let is_taken = |name: &str| {
            let is_bound_by =
                |part: &Self| part.binders().any(|other| other.symbol() == Some(name));
            avoided.has_free(name)
                || is_bound_by(self)
                || self
                    .children()
                    .iter()
                    .any(|c| c.has_free(name) || c.towards_free(old).any(is_bound_by))
        };
        let stem = old.trim_end_matches('\'');
        let mut name = format!("{stem}'");
        let mut tried = 1;
        while is_taken(&name) {
            tried += 1;
            name = if tried == 2 { format!("{stem}''") } else { format!("{stem}_{tried}") };
        }
        name.into()
    }

    fn binders(&self) -> impl Iterator<Item = &Self> {
        let slots = self.production().map_or(&[][..], |production| &production.slots);
        slots.iter().zip(self.children()).filter(|(slot, _)| slot.is_binder).map(|(_, child)| child)
    }

    /// The node with a binder, and all that it binds, given a name that is fresh for it.
    pub fn renaming_binder(&self, binder: usize, name: Name) -> Self {
        let Some((production, children)) = self.as_node() else { return self.clone() };
        let old = &children[binder];
        let new = Self::new(Form::Symbol(name), old.sorts(), old.span());
        let mut renamed: Children = children.into();
        for scope in scopes(production, binder) {
            // Of two binders with one name, the later binds.
            let binds = production.binders_over(scope).filter(|&b| children[b] == *old).last();
            if binds == Some(binder) {
                renamed[scope] = children[scope].substitute_capturing(old, &new);
            }
        }
        renamed[binder] = new;
        self.with_children(renamed)
    }
}

fn scopes(production: &Production, binder: usize) -> impl Iterator<Item = usize> {
    (0..production.slots.len())
        .filter(move |&slot| production.slots[slot].bound_by >> binder & 1 == 1)
}

/// The binders that two phrases are under, as a list linked through a vector. 0 is the empty list.
#[derive(Default)]
struct Pairing<'a>(Vec<(&'a Phrase, &'a Phrase, usize)>);

impl Pairing<'_> {
    /// Whether the two are bound by corresponding binders, or are both free and the same.
    fn correspond(&self, mut scope: usize, a: &Phrase, b: &Phrase) -> bool {
        while scope > 0 {
            let (left, right, outer) = self.0[scope - 1];
            if left == a || right == b {
                return left == a && right == b;
            }
            scope = outer;
        }
        a == b
    }
}

/// Whether two nodes or maps are equal up to the names of bound variables.
pub(crate) fn equivalent(a: &Phrase, b: &Phrase) -> bool {
    let mut pairing = Pairing::default();
    let mut pending: SmallVec<[(&Phrase, &Phrase, usize); 16]> = smallvec![(a, b, 0)];
    while let Some((a, b, scope)) = pending.pop() {
        let scope = if a.names().free | b.names().free == 0 { 0 } else { scope };
        if scope == 0 && a.is(b) {
            continue;
        }
        if a.names().blind_hash != b.names().blind_hash {
            return false;
        }
        match (a.form(), b.form()) {
            (Form::Node(production, left), Form::Node(other, right))
                if production.id == other.id =>
            {
                for (index, slot) in production.slots.iter().enumerate() {
                    let (a, b) = (&left[index], &right[index]);
                    if slot.is_binder && a.symbol().is_some() && b.symbol().is_some() {
                        continue;
                    }
                    let mut inner = if slot.holds_variables() { scope } else { 0 };
                    for binder in production.binders_over(index) {
                        let (x, y) = (&left[binder], &right[binder]);
                        // A metavariable may stand for a phrase that mentions either name.
                        if x != y && (a.is_open() || b.is_open()) {
                            return false;
                        }
                        if x != y || inner > 0 {
                            pairing.0.push((x, y, inner));
                            inner = pairing.0.len();
                        }
                    }
                    pending.push((a, b, inner));
                }
            }
            (Form::Map(left), Form::Map(right)) if left.domain().sort == right.domain().sort => {
                let mut others = right.telling_entries();
                for (key, value) in left.telling_entries() {
                    match others.next() {
                        Some((same, other)) if key == same => pending.push((value, other, scope)),
                        _ => return false,
                    }
                }
                if others.next().is_some() {
                    return false;
                }
            }
            (Form::Node(..) | Form::Map(_), _) => return false,
            _ if pairing.correspond(scope, a, b) => {}
            _ => return false,
        }
    }
    true
}
