//! What a format 2 grammar has beyond its domains: productions, subsets, sugar and the parsers for them.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::node::Visit;
use crate::parser::Table;
use crate::{
    Bindings, DomainKind, Form, Grammar, MapDomain, Name, Phrase, Production, ProductionId, Role,
    Shape, Sort, Sorts,
};

#[derive(Debug, Default)]
pub(crate) struct Notation {
    /// The hole comes first.
    pub productions: Vec<Rc<Production>>,
    /// The domain of programs, if that is not the first.
    pub program: Option<Sort>,
    pub metavariables: Vec<(Name, Sort)>,
    /// For each domain, the one that it was declared a subset of.
    pub parents: Vec<Option<Sort>>,
    /// For each domain, those that its phrases are read as where one of theirs is wanted.
    pub readable_as: Vec<Sorts>,
    /// For each domain of contexts, the domains that can fill its hole.
    pub holes: Vec<Sorts>,
    pub sugar: Vec<Sugar>,
    /// What starts a comment in a program.
    pub comments: Vec<Name>,
    /// `false` and `true`.
    pub booleans: OnceCell<[Phrase; 2]>,
    /// The domains of every numeral, if the grammar names no numeral in particular.
    pub numerals: Option<Sorts>,
    /// One for each [`Mode`](crate::Mode).
    pub tables: [OnceCell<Table>; 3],
}

/// `form ≝ phrase`.
#[derive(Clone, Debug)]
pub struct Sugar {
    pub production: ProductionId,
    pub expansion: Phrase,
    /// Whether it only changes a spelling, and so is expanded as it is read.
    pub is_spelling: bool,
}

impl Grammar {
    /// Whether its phrases have concrete syntax, as in format 2, and are not s-expressions.
    pub fn is_concrete(&self) -> bool {
        !self.notation.productions.is_empty()
    }

    pub fn productions(&self) -> &[Rc<Production>] {
        &self.notation.productions
    }

    pub fn production(&self, id: ProductionId) -> &Rc<Production> {
        &self.notation.productions[id.index()]
    }

    pub fn judgments(&self) -> impl Iterator<Item = &Rc<Production>> {
        self.productions().iter().filter(|production| production.role == Role::Judgment)
    }

    pub fn sugar(&self) -> &[Sugar] {
        &self.notation.sugar
    }

    /// What starts a comment in a program.
    pub fn comments(&self) -> &[Name] {
        &self.notation.comments
    }

    /// The production of `□`, which every concrete grammar has.
    pub fn hole(&self) -> &Rc<Production> {
        self.production(ProductionId(0))
    }

    pub fn is_hole(&self, shape: &Shape) -> bool {
        matches!(shape, Shape::Node(ProductionId(0), _))
    }

    pub fn is_context(&self, sort: Sort) -> bool {
        self.hole_sorts(sort) != Sorts::NONE
    }

    /// The domains of the phrases that can fill the hole of such a context.
    pub fn hole_sorts(&self, sort: Sort) -> Sorts {
        self.notation.holes.get(usize::from(sort.domain)).copied().unwrap_or(Sorts::NONE)
    }

    /// The domain that this one picks some phrases of.
    pub fn parent(&self, sort: Sort) -> Option<Sort> {
        self.notation.parents.get(usize::from(sort.domain)).copied().flatten()
    }

    /// The widest domain that this is a subset of, or else itself.
    pub fn base(&self, mut sort: Sort) -> Sort {
        while let Some(parent) = self.parent(sort) {
            sort = parent;
        }
        sort
    }

    /// The domains that can occur in a phrase of the sort, sugar included.
    pub fn sorts_within(&self, sort: Sort) -> Sorts {
        let mut within = Sorts::NONE;
        let mut pending = vec![sort];
        while let Some(next) = pending.pop() {
            if within.contains(next) {
                continue;
            }
            within = within.union(Sorts::of(next));
            pending.extend(self.parent(next));
            pending.extend(self.map_domain(next).into_iter().flat_map(|map| [map.key, map.value]));
            for shape in self.alternatives(next) {
                if let Shape::Sort(included) = shape {
                    pending.push(*included);
                }
            }
            let forms = self.productions().iter().filter(|form| !form.role.is_operation());
            for form in forms.filter(|form| form.sort == Some(next)) {
                pending.extend(form.slots.iter().map(|slot| slot.sort));
            }
        }
        within
    }

    /// The metavariables declared for a domain. A configuration's has none.
    pub fn metavariables_of(&self, sort: Sort) -> impl Iterator<Item = &Name> {
        let declared = self.notation.metavariables.iter().filter(move |(_, of)| *of == sort);
        declared.map(|(name, _)| name)
    }

    pub fn map_domain(&self, sort: Sort) -> Option<&Rc<MapDomain>> {
        match &self.domain(sort).kind {
            DomainKind::Map(domain) => Some(domain),
            _ => None,
        }
    }

    /// The form `∅` of a domain of lists, such as `Γ ::= ∅ | Γ, x : τ`.
    pub(crate) fn empty_form(&self, sort: Sort) -> Option<&Rc<Production>> {
        let is_empty = |form: &&Rc<Production>| {
            ["∅", "·", "•", "ε", "{}", "empty"].contains(&&*form.to_string())
        };
        self.productions()
            .iter()
            .filter(|form| form.sort == Some(sort) && form.slots.is_empty())
            .find(is_empty)
    }

    pub fn boolean(&self, value: bool) -> Phrase {
        let both = self.notation.booleans.get_or_init(|| ["false", "true"].map(|w| self.symbol(w)));
        both[usize::from(value)].clone()
    }

    /// The narrowest declared domain that a phrase is in by its outermost form.
    pub fn sort_of(&self, phrase: &Phrase) -> Option<Sort> {
        match phrase.form() {
            Form::Node(production, _) => production.sort,
            Form::Map(map) => Some(map.domain().sort),
            Form::Variable(_, sort) => Some(*sort),
            _ => self.sorts().find(|&sort| {
                phrase.is_in(sort) && !matches!(self.domain(sort).kind, DomainKind::Alternatives(_))
            }),
        }
    }

    /// A form with a metavariable in each slot, as it was declared.
    pub fn general_instance(&self, production: &Rc<Production>) -> Phrase {
        let variables = production.slots.iter().map(|slot| {
            let configuration = self.metavariables_of(slot.sort).next().is_none();
            match self.alternatives(slot.sort) {
                [Shape::Node(only, _)] if configuration => {
                    let form = self.production(*only);
                    let primes = slot.metavariable.trim_start_matches(|c| c != '\'');
                    let variable = |slot: &crate::Slot| {
                        self.variable(&format!("{}{primes}", slot.metavariable), slot.sort)
                    };
                    Phrase::node(form, form.slots.iter().map(variable))
                }
                _ => self.variable(&slot.metavariable, slot.sort),
            }
        });
        Phrase::node(production, variables)
    }

    /// The context with its hole filled. Nothing is renamed: a context may capture.
    pub fn plug(&self, context: &Phrase, filling: &Phrase) -> Phrase {
        let enter = |part: &Phrase, slot: Option<&crate::Slot>| match part.role() {
            // A context that is stored in the phrase, such as a captured continuation, keeps its own hole.
            _ if slot.is_some_and(|slot| self.is_context(slot.sort)) => Visit::Keep,
            Some(Role::Hole) => Visit::Replace(filling.clone()),
            Some(_) => Visit::Enter(part.clone(), 0),
            None => Visit::Keep,
        };
        context.rewrite(enter, |rebuilt| rebuilt)
    }

    /// What an operation gives, if enough is known of its operands. Any other phrase gives nothing.
    pub fn calculate(&self, operation: &Phrase) -> Option<Phrase> {
        match (operation.role()?, operation.children()) {
            (Role::Plug, [context, filling]) if context.role().is_some() => {
                let is_unknown = |part: &Phrase| matches!(part.form(), Form::Variable(_, sort) if self.is_context(*sort));
                let known = !context.is_open() || !context.descendants().any(is_unknown);
                known.then(|| self.plug(context, filling))
            }
            (Role::Substitution, [body, variable, replacement]) => {
                let known = !body.is_open() && !variable.is_open() && !replacement.is_open();
                known.then(|| body.substitute(variable, replacement))
            }
            (Role::Extension, [map, key, value]) if !key.is_open() => {
                Some(map.as_map()?.with(key.clone(), value.clone()))
            }
            (Role::Lookup, [map, key]) if !key.is_open() => map.as_map()?.get(key).cloned(),
            _ => None,
        }
    }

    /// A node or map with its bound metavariables replaced, and each operation made whose operands are then known.
    pub(crate) fn instantiate_node(&self, pattern: &Phrase, bindings: &Bindings) -> Phrase {
        let enter = |part: &Phrase, _: Option<&crate::Slot>| match part.form() {
            _ if !part.is_open() => Visit::Keep,
            Form::Variable(name, _) => {
                bindings.get(name).cloned().map_or(Visit::Keep, Visit::Replace)
            }
            _ => Visit::Enter(part.clone(), 0),
        };
        pattern.rewrite(enter, |rebuilt| self.calculate(&rebuilt).unwrap_or(rebuilt))
    }

    /// The phrase without sugar. One that has none is given back as the very same.
    pub fn desugar(&self, phrase: &Phrase) -> Phrase {
        if self.notation.sugar.iter().all(|sugar| sugar.is_spelling) {
            return phrase.clone();
        }
        let enter = |part: &Phrase, _: Option<&crate::Slot>| match part.children() {
            [] if part.role() != Some(Role::Sugar) => Visit::Keep,
            _ => Visit::Enter(part.clone(), 0),
        };
        phrase.rewrite(enter, |rebuilt| self.expand(rebuilt))
    }

    pub(crate) fn sugar_of(&self, production: ProductionId) -> Option<&Sugar> {
        self.notation.sugar.iter().find(|sugar| sugar.production == production)
    }

    /// Expands the sugar at the root of a phrase. A variable that the expansion itself binds captures nothing.
    pub(crate) fn expand(&self, phrase: Phrase) -> Phrase {
        let Some((production, children)) = phrase.as_node() else { return phrase };
        let Some(sugar) = self.sugar_of(production.id) else { return phrase };
        let mut bindings = Bindings::default();
        for (slot, child) in production.slots.iter().zip(children) {
            bindings.bind(slot.metavariable.clone(), child.clone());
        }
        let expanded = self.instantiate(&hygienic(&sugar.expansion, children), &bindings);
        match sugar.expansion.form() {
            Form::Variable(..) => expanded,
            _ => expanded.at(phrase.span()),
        }
    }
}

/// An expansion whose own bound variables differ from every identifier of the operands.
fn hygienic(expansion: &Phrase, operands: &[Phrase]) -> Phrase {
    let enter = |part: &Phrase, _: Option<&crate::Slot>| {
        let Some(production) = part.production().filter(|_| part.is_open()) else {
            return Visit::Keep;
        };
        let mut node = part.clone();
        for (binder, slot) in production.slots.iter().enumerate() {
            let Some(name) = part.children()[binder].symbol().filter(|_| slot.is_binder) else {
                continue;
            };
            let in_operands = |name: &str| operands.iter().any(|operand| operand.has_free(name));
            let mut fresh = name.to_owned();
            while in_operands(&fresh)
                || fresh != name && node.descendants().any(|part| part.symbol() == Some(&fresh))
            {
                fresh.push('\'');
            }
            if fresh != name {
                node = node.renaming_binder(binder, fresh.into());
            }
        }
        Visit::Enter(node, 0)
    };
    expansion.rewrite(enter, |rebuilt| rebuilt)
}
