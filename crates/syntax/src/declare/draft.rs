//! A grammar that is still being declared.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};

use super::precedence::{self, Level};
use super::row::{self, Piece};
use crate::notation::Notation;
use crate::production::{Bits, Edges};
use crate::spelling::stem;
use crate::{
    Domain, DomainKind, Gap, Grammar, MapDomain, Name, Part, Production, ProductionId, Role, Shape,
    Slot, Sort, Sorts, Terminal,
};

pub(super) struct DraftDomain {
    pub name: Name,
    pub metavariable: Name,
    pub kind: DomainKind,
    pub parent: Option<Sort>,
    pub place: Option<Span>,
}

pub(super) struct DraftForm {
    /// Without what depends on the rest of the grammar: its domains, and what Precedence bars.
    pub production: Production,
    pub place: Option<Span>,
    /// For sugar that only changes the spelling of another form, that form.
    pub spelling_of: Option<ProductionId>,
}

pub(super) struct Draft {
    pub domains: Vec<DraftDomain>,
    pub metavariables: Vec<(Name, Sort)>,
    pub program: Option<Sort>,
    pub forms: Vec<DraftForm>,
    /// Loosest first.
    pub levels: Vec<Level>,
    /// For each domain, what can fill the hole of its contexts.
    pub holes: Vec<Sorts>,
    comments: Vec<Name>,
}

impl Draft {
    pub fn new(comments: Vec<Name>) -> Self {
        let hole = production(
            0,
            Role::Hole,
            None,
            vec![(Gap::None, Part::Terminal(Terminal::plain("□")))],
            Vec::new(),
        );
        let forms = vec![DraftForm { production: hole, place: None, spelling_of: None }];
        let (domains, metavariables, levels, holes) = Default::default();
        Self { domains, metavariables, program: None, forms, levels, holes, comments }
    }

    pub fn sorts(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.domains.len()).map(|domain| Sort { domain: domain as u8, sequence: false })
    }

    pub fn domain(&self, sort: Sort) -> &DraftDomain {
        &self.domains[usize::from(sort.domain)]
    }

    pub fn domain_mut(&mut self, sort: Sort) -> &mut DraftDomain {
        &mut self.domains[usize::from(sort.domain)]
    }

    pub fn sort_named(&self, name: &str) -> Option<Sort> {
        self.sorts().find(|&sort| *self.domain(sort).name == *name)
    }

    pub fn sort_of_metavariable(&self, word: &str) -> Option<Sort> {
        self.metavariables.iter().find(|(name, _)| **name == *stem(word)).map(|(_, sort)| *sort)
    }

    pub fn base(&self, mut sort: Sort) -> Sort {
        while let Some(parent) = self.domain(sort).parent {
            sort = parent;
        }
        sort
    }

    pub fn alternatives(&self, sort: Sort) -> &[Shape] {
        match &self.domain(sort).kind {
            DomainKind::Alternatives(shapes) => shapes,
            _ => &[],
        }
    }

    pub fn add_alternative(&mut self, sort: Sort, shape: Shape) {
        if let DomainKind::Alternatives(shapes) = &mut self.domain_mut(sort).kind
            && !shapes.contains(&shape)
        {
            shapes.push(shape);
        }
    }

    pub fn add_domain(&mut self, domain: DraftDomain) -> Result<Sort, Diagnostic> {
        // The parser keeps one bit for judgments.
        if self.domains.len() + 1 >= Grammar::MAX_DOMAINS {
            return Err(Diagnostic::new(
                "a grammar may have at most 63 domains, counting its configurations",
            ));
        }
        self.domains.push(domain);
        self.holes.push(Sorts::NONE);
        Ok(Sort { domain: self.domains.len() as u8 - 1, sequence: false })
    }

    /// What a phrase of the domain can be read as: its base, and each domain that lists one of those among its forms.
    pub fn readable_as(&self, sort: Sort) -> Sorts {
        let mut found = Sorts::of(self.base(sort));
        loop {
            let is_found =
                |shape: &Shape| matches!(shape, Shape::Sort(s) if found.contains(self.base(*s)));
            let mut others = self.sorts().filter(|&other| !found.contains(self.base(other)));
            match others.find(|&other| self.alternatives(other).iter().any(is_found)) {
                Some(wider) => found = found.union(Sorts::of(self.base(wider))),
                None => return found,
            }
        }
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.forms[id.index()].production
    }

    /// Adds the production for a row of metavariables and terminals.
    pub fn add_form(
        &mut self,
        row: &[Piece],
        role: Role,
        sort: Option<Sort>,
        is_inherited: bool,
    ) -> Result<ProductionId, Diagnostic> {
        if self.forms.len() >= Bits::OTHERS {
            return Err(Diagnostic::at(
                row::span(row),
                "a grammar may have at most 250 forms and judgments",
            ));
        }
        if row.len() > Limits::FORM_PARTS {
            return Err(Diagnostic::at(row::span(row), "a form may have at most 30 parts"));
        }
        let (mut parts, mut slots) = (Vec::new(), Vec::new());
        for piece in row {
            let gap = if piece.is_spaced && !parts.is_empty() { Gap::Space } else { Gap::None };
            parts.push((
                gap,
                piece.terminal().cloned().map_or(Part::Slot(slots.len()), Part::Terminal),
            ));
            slots.extend(piece.metavariable().map(|(name, sort)| slot(name, sort)));
        }
        let mut production = production(self.forms.len(), role, sort, parts, slots);
        self.choose_breaks(&mut production);
        let (id, place) = (production.id, row::span(row).filter(|_| !is_inherited));
        self.forms.push(DraftForm { production, place, spelling_of: None });
        Ok(id)
    }

    /// A long phrase breaks before its operators or its `then` and `else`, after a `;`, or else before its body.
    fn choose_breaks(&self, form: &mut Production) {
        let is_large = |part: &Part| {
            let kind = |slot: &usize| &self.domain(form.slots[*slot].sort).kind;
            matches!(part, Part::Slot(slot) if matches!(kind(slot), DomainKind::Alternatives(_) | DomainKind::Map(_)))
        };
        let parts = &form.parts;
        let spaced = (1..parts.len()).filter(|&at| parts[at].0 == Gap::Space);
        let mut breaks: Vec<usize> =
            spaced.clone().filter(|&at| is_large(&parts[at - 1].1)).collect();
        if breaks.len() < 2 && !form.starts_with_slot() {
            breaks.clear();
        }
        breaks.extend(
            spaced
                .clone()
                .filter(|&at| at > 1 && parts[at - 1].0 == Gap::None && is_large(&parts[at - 2].1)),
        );
        if breaks.is_empty() {
            breaks.extend(
                spaced.filter(|&at| at > 1 && at + 1 == parts.len() && is_large(&parts[at].1)),
            );
        }
        breaks.into_iter().for_each(|at| form.parts[at].0 = Gap::Break);
    }

    /// Whether a row has a production's terminals, and metavariables where that has slots which `accept` them.
    pub fn has_form(
        row: &[Piece],
        form: &Production,
        accepts: impl Fn(&Slot, Sort) -> bool,
    ) -> bool {
        row.len() == form.parts.len()
            && row.iter().zip(&form.parts).all(|(piece, (_, part))| match part {
                Part::Terminal(terminal) => {
                    piece.terminal().is_some_and(|written| written.is_spelling_of(terminal))
                }
                Part::Slot(slot) => {
                    piece.metavariable().is_some_and(|(_, sort)| accepts(&form.slots[*slot], sort))
                }
            })
    }

    /// The forms that a row under Precedence or Binding names: those spelt just as it is, if there are any.
    pub fn forms_named(&self, row: &[Piece]) -> Vec<ProductionId> {
        let row: Vec<Piece> = row.iter().filter(|piece| !piece.is("…")).cloned().collect();
        let same_base = |slot: &Slot, sort| self.base(slot.sort) == self.base(sort);
        let forms = self
            .forms
            .iter()
            .map(|form| &form.production)
            .filter(|form| form.role != Role::Judgment);
        let named = forms.filter(|form| Self::has_form(&row, form, same_base));
        let (exact, respelt): (Vec<&Production>, Vec<_>) =
            named.partition(|form| form.terminals().eq(row.iter().filter_map(Piece::terminal)));
        if exact.is_empty() { respelt } else { exact }.into_iter().map(|form| form.id).collect()
    }

    /// The grammar of what has been declared so far.
    pub fn grammar(&self) -> Grammar {
        let domain = |draft: &DraftDomain| Domain {
            name: draft.name.clone(),
            metavariable: draft.metavariable.clone(),
            kind: draft.kind.clone(),
        };
        let notation = Notation {
            program: self.program,
            metavariables: self.metavariables.clone(),
            parents: self.domains.iter().map(|domain| domain.parent).collect(),
            readable_as: self.sorts().map(|sort| self.readable_as(sort)).collect(),
            holes: self.holes.clone(),
            comments: self.comments.clone(),
            ..Notation::default()
        };
        let mut grammar = Grammar::concrete(self.domains.iter().map(domain).collect(), notation);
        let mut productions: Vec<Production> =
            self.forms.iter().map(|form| form.production.clone()).collect();
        self.add_operations(&mut productions);
        let variables = self.variable_domains();
        for production in &mut productions {
            production.sorts = production.sort.map_or(Sorts::NONE, |sort| grammar.supersorts(sort));
            for slot in &mut production.slots {
                slot.base = self.base(slot.sort);
                let is_identifier = matches!(self.domain(slot.base).kind, DomainKind::Identifiers);
                slot.is_label = is_identifier && !variables.contains(slot.base);
            }
        }
        precedence::bar(self, &grammar, &mut productions);
        for sort in self.sorts() {
            for shape in self.alternatives(sort) {
                if let Shape::Node(id, parts) = shape
                    && productions[id.index()].sort != Some(sort)
                {
                    productions[id.index()].subsets.push((grammar.supersorts(sort), parts.clone()));
                }
            }
            if let DomainKind::Map(map) = &self.domain(sort).kind {
                let (initially, listed, sorts) =
                    (None, map.listed.clone(), grammar.supersorts(sort));
                grammar.set_kind(
                    sort,
                    DomainKind::Map(Rc::new(MapDomain { initially, listed, sorts, ..**map })),
                );
            }
        }
        grammar.notation.productions = productions.into_iter().map(Rc::new).collect();
        let names_a_numeral =
            |sort| self.alternatives(sort).iter().any(|shape| matches!(shape, Shape::Numeral(_)));
        if !self.sorts().any(names_a_numeral) {
            grammar.notation.numerals = Some(grammar.numeral(0).sorts());
        }
        grammar
    }

    /// The domains whose phrases can be bound, or can stand alone as a phrase of another. Other identifiers are labels.
    fn variable_domains(&self) -> Sorts {
        let slots = self.forms.iter().flat_map(|form| &form.production.slots);
        let bound = slots.filter(|slot| slot.is_binder).map(|slot| self.base(slot.sort));
        let included = self.sorts().filter(|&sort| self.readable_as(sort) != Sorts::of(sort));
        bound.chain(included).fold(Sorts::NONE, |all, sort| all.union(Sorts::of(sort)))
    }

    /// Adds `E[e]`, `e[x := e]`, `σ[x ↦ n]`, `Γ, x : τ` and `Γ(x)` for each domain that has them.
    fn add_operations(&self, productions: &mut Vec<Production>) {
        let mut add = |role, sort, layout: &str, operands: &[Sort]| {
            let (mut parts, mut gap) = (Vec::new(), Gap::None);
            for item in layout.split('~') {
                let part = match item {
                    " " => {
                        gap = Gap::Space;
                        continue;
                    }
                    _ => item
                        .parse()
                        .map_or_else(|_| Part::Terminal(Terminal::plain(item)), Part::Slot),
                };
                parts.push((std::mem::replace(&mut gap, Gap::None), part));
            }
            let slots =
                operands.iter().map(|&sort| slot(&self.domain(sort).metavariable, sort)).collect();
            let mut operation = production(productions.len(), role, Some(sort), parts, slots);
            operation.is_notation = true;
            if !operation.ends_with_slot() {
                operation.slots[0].parenthesised.right = Bits::ALL;
            }
            productions.push(operation);
        };
        let identifiers =
            self.sorts().find(|&sort| matches!(self.domain(sort).kind, DomainKind::Identifiers));
        for sort in self.sorts() {
            if let Some(filling) =
                self.sorts().find(|&filling| self.holes[usize::from(sort.domain)].contains(filling))
            {
                add(Role::Plug, self.base(sort), "0~[~1~]", &[sort, filling]);
            }
            if let Some(variable) = identifiers.filter(|_| self.domain(sort).parent.is_none()) {
                add(Role::Substitution, sort, "0~[~1~ ~:=~ ~2~]", &[sort, variable, sort]);
            }
            if let DomainKind::Map(map) = &self.domain(sort).kind {
                let between = map.listed.as_deref().unwrap_or(":");
                add(Role::Extension, sort, "0~[~1~ ~↦~ ~2~]", &[sort, map.key, map.value]);
                add(
                    Role::Extension,
                    sort,
                    &format!("0~,~ ~1~ ~{between}~ ~2"),
                    &[sort, map.key, map.value],
                );
                add(Role::Lookup, map.value, "0~(~1~)", &[sort, map.key]);
            }
        }
    }
}

fn production(
    id: usize,
    role: Role,
    sort: Option<Sort>,
    parts: Vec<(Gap, Part)>,
    slots: Vec<Slot>,
) -> Production {
    Production {
        id: ProductionId(id as u16),
        role,
        sort,
        parts,
        slots,
        sorts: Sorts::NONE,
        subsets: Vec::new(),
        has_binders: false,
        is_notation: role == Role::Judgment,
        arrow: None,
        repeated: None,
    }
}

fn slot(metavariable: &Name, sort: Sort) -> Slot {
    Slot {
        sort,
        metavariable: metavariable.clone(),
        is_binder: false,
        bound_by: 0,
        is_label: false,
        base: sort,
        barred: Edges::default(),
        parenthesised: Edges::default(),
    }
}
