//! Grammars. A phrase is sorted into its domains once, from the leaves up, so there is no backtracking.

use lockstep_base::diagnostic::Span;
use lockstep_base::integer::Int;

use std::rc::Rc;

use super::notation::Notation;
use super::{Bracket, Form, MapDomain, Name, Phrase, ProductionId, Sequence};

/// A syntactic domain, or the sequences over one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    pub domain: u8,
    pub sequence: bool,
}

impl Sort {
    pub fn item(self) -> Self {
        Self { sequence: false, ..self }
    }

    pub fn repeated(self) -> Self {
        Self { sequence: true, ..self }
    }
}

/// A set of syntactic domains.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sorts(pub(crate) u64);

impl Sorts {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    #[inline]
    pub fn contains(self, sort: Sort) -> bool {
        self.0 >> sort.domain & 1 == 1
    }

    pub fn of(sort: Sort) -> Self {
        Self(1 << sort.domain)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub fn common(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// One alternative of a production, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Keyword(Name),
    Numeral(Int),
    /// In a round list, a sequence sort comes last and takes the remaining items.
    Sort(Sort),
    List(Bracket, Vec<Shape>),
    /// A concrete form, with a shape for each of its slots.
    Node(ProductionId, Vec<Shape>),
}

#[derive(Clone, Debug)]
pub enum DomainKind {
    /// Intlit.
    Numerals,
    /// Identifier: any word that is not a keyword.
    Identifiers,
    /// `true` and `false`.
    Booleans,
    Map(Rc<MapDomain>),
    Alternatives(Vec<Shape>),
}

#[derive(Clone, Debug)]
pub struct Domain {
    pub name: Name,
    pub metavariable: Name,
    pub kind: DomainKind,
}

#[derive(Debug, Default)]
pub struct Grammar {
    domains: Vec<Domain>,
    /// Sequence sorts with a name and a metavariable of their own: `Q ∈ Commands = C*`.
    sequences: Vec<(Name, Name, Sort)>,
    /// For each domain, those that include it, itself among them.
    supersorts: Vec<Sorts>,
    /// The same, counting only what alternatives include, and not what was declared a subset.
    including: Vec<Sorts>,
    keywords: Vec<Name>,
    pub(crate) notation: Notation,
}

impl Grammar {
    pub const MAX_DOMAINS: usize = 64;

    /// `sequences` gives the name, the metavariable and the sort of each named sequence domain.
    pub fn new(domains: Vec<Domain>, sequences: Vec<(Name, Name, Sort)>) -> Self {
        let mut grammar = Self { domains, sequences, ..Self::default() };
        grammar.find_supersorts();
        grammar.keywords = grammar.keywords_from(grammar.sorts().collect());
        grammar
    }

    /// A grammar of format 2, whose productions are still to be added.
    pub(crate) fn concrete(domains: Vec<Domain>, notation: Notation) -> Self {
        let mut grammar = Self { domains, notation, ..Self::default() };
        grammar.find_supersorts();
        if grammar.domains.iter().any(|domain| matches!(domain.kind, DomainKind::Booleans)) {
            grammar.keywords = vec!["false".into(), "true".into()];
        }
        grammar
    }

    fn find_supersorts(&mut self) {
        self.supersorts = self.sorts().map(|sort| self.wider(sort, true)).collect();
        self.including = self.sorts().map(|sort| self.wider(sort, false)).collect();
    }

    /// The domains that hold every phrase of this one.
    pub fn supersorts(&self, sort: Sort) -> Sorts {
        self.supersorts[usize::from(sort.domain)]
    }

    pub(crate) fn set_kind(&mut self, sort: Sort, kind: DomainKind) {
        self.domains[usize::from(sort.domain)].kind = kind;
    }

    /// The keywords that can occur in a phrase of the sort, in alphabetical order.
    pub fn keywords_of(&self, sort: Sort) -> Vec<Name> {
        if !self.is_concrete() {
            return self.keywords_from(vec![sort]);
        }
        let within = self.sorts_within(sort);
        let forms = self.productions().iter().filter(|form| !form.role.is_operation());
        let forms = forms.filter(|form| form.sort.is_some_and(|of| within.contains(of)));
        let mut words: Vec<Name> =
            forms.flat_map(|form| form.terminals()).map(|word| word.text.clone()).collect();
        words.extend(self.keywords.iter().cloned());
        words.sort();
        words.dedup();
        words
    }

    fn keywords_from(&self, sorts: Vec<Sort>) -> Vec<Name> {
        let roots: Vec<Shape> = sorts.into_iter().map(Shape::Sort).collect();
        let mut pending: Vec<&Shape> = roots.iter().collect();
        let (mut seen, mut keywords) = (Sorts::NONE, Vec::new());
        while let Some(shape) = pending.pop() {
            match shape {
                Shape::Keyword(word) => {
                    if let Err(place) = keywords.binary_search(word) {
                        keywords.insert(place, word.clone());
                    }
                }
                Shape::List(_, parts) => pending.extend(parts),
                Shape::Sort(sort) if !seen.contains(*sort) => {
                    seen.0 |= 1 << sort.domain;
                    pending.extend(self.alternatives(*sort));
                }
                _ => {}
            }
        }
        keywords
    }

    /// Every domain, each followed by its sequences if those have a name.
    pub fn named_sorts(&self) -> Vec<Sort> {
        let named =
            |sort: &Sort| !sort.sequence || self.sequences.iter().any(|(.., named)| named == sort);
        self.sorts().flat_map(|sort| [sort, sort.repeated()]).filter(named).collect()
    }

    fn wider(&self, sort: Sort, by_subsets: bool) -> Sorts {
        let mut found = Sorts(1 << sort.domain);
        loop {
            let includes = |shape: &Shape| matches!(shape, Shape::Sort(s) if found.contains(*s));
            let parents = self.sorts().filter(|&s| by_subsets && found.contains(s));
            let parents = parents.filter_map(|s| self.parent(s));
            let including = self.sorts().filter(|&s| self.alternatives(s).iter().any(includes));
            match including.chain(parents).find(|&s| !found.contains(s)) {
                Some(wider) => found.0 |= 1 << wider.domain,
                None => return found,
            }
        }
    }

    /// Every domain, in the order of the definition. The first is that of programs, unless a run says otherwise.
    pub fn sorts(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.domains.len()).map(|domain| Sort { domain: domain as u8, sequence: false })
    }

    pub fn program(&self) -> Sort {
        self.notation.program.unwrap_or(Sort { domain: 0, sequence: false })
    }

    pub fn domain(&self, sort: Sort) -> &Domain {
        &self.domains[usize::from(sort.domain)]
    }

    pub fn alternatives(&self, sort: Sort) -> &[Shape] {
        match self.domains.get(usize::from(sort.domain)).map(|domain| &domain.kind) {
            Some(DomainKind::Alternatives(shapes)) => shapes,
            _ => &[],
        }
    }

    /// The forms of a domain with inclusions such as `C ::= A` followed through. Intlit and Identifier stay as sorts.
    pub fn forms(&self, sort: Sort) -> Vec<Shape> {
        let mut forms = Vec::new();
        let included = |part: &Sort| self.including[usize::from(part.domain)].contains(sort);
        for part in self.sorts().filter(included) {
            match &self.domain(part).kind {
                DomainKind::Alternatives(shapes) => {
                    forms.extend(
                        shapes.iter().filter(|shape| !matches!(shape, Shape::Sort(_))).cloned(),
                    );
                }
                _ => forms.push(Shape::Sort(part)),
            }
        }
        forms
    }

    /// Whether every phrase of `part`'s domain is one of `whole`'s.
    pub fn includes(&self, whole: Sort, part: Sort) -> bool {
        self.supersorts[usize::from(part.domain)].contains(whole)
    }

    pub fn keywords(&self) -> &[Name] {
        &self.keywords
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords.binary_search_by(|keyword| (**keyword).cmp(word)).is_ok()
    }

    /// Intlit, if the grammar has it.
    pub fn numerals(&self) -> Option<Sort> {
        self.sorts().find(|&sort| matches!(self.domain(sort).kind, DomainKind::Numerals))
    }

    /// "Command", "Commands", "Intlit*".
    pub fn name(&self, sort: Sort) -> String {
        match self.sequences.iter().find(|(.., named)| *named == sort) {
            Some((name, ..)) => name.to_string(),
            None => format!("{}{}", self.domain(sort).name, if sort.sequence { "*" } else { "" }),
        }
    }

    /// "C", "Q", "N*".
    pub fn metavariable(&self, sort: Sort) -> String {
        match self.sequences.iter().find(|(.., named)| *named == sort) {
            Some((_, metavariable, _)) => metavariable.to_string(),
            None => format!(
                "{}{}",
                self.domain(sort).metavariable,
                if sort.sequence { "*" } else { "" }
            ),
        }
    }

    pub fn sort_named(&self, name: &str) -> Option<Sort> {
        let sequence =
            self.sequences.iter().find(|(known, ..)| **known == *name).map(|(.., sort)| *sort);
        sequence.or_else(|| self.sorts().find(|&sort| *self.domain(sort).name == *name))
    }

    /// The sort that a metavariable such as `NE`, `NE1`, `Q_rest`, `NE1'` or `N*` ranges over.
    pub fn sort_of_metavariable(&self, word: &str) -> Option<Sort> {
        if self.is_concrete() {
            let stem = super::spelling::stem(word);
            let mut declared = self.notation.metavariables.iter();
            return declared.find(|(name, _)| **name == *stem).map(|(_, sort)| *sort);
        }
        let stem = word.split(|c: char| c.is_ascii_digit() || "_'*".contains(c)).next()?;
        let sequence =
            self.sequences.iter().find(|(_, letter, _)| **letter == *stem).map(|(.., sort)| *sort);
        let sort = sequence
            .or_else(|| self.sorts().find(|&sort| *self.domain(sort).metavariable == *stem))?;
        match word.ends_with('*') {
            true => (!sort.sequence).then(|| sort.repeated()),
            false => Some(sort),
        }
    }

    /// Makes a phrase, and works out which domains it is in.
    pub fn phrase(&self, form: Form, span: Option<Span>) -> Phrase {
        if let (Form::Numeral(_), Some(sorts)) = (&form, self.notation.numerals) {
            return Phrase::new(form, sorts, span);
        }
        let mut sorts = Sorts::NONE;
        for (sort, supersorts) in self.sorts().zip(&self.supersorts) {
            let belongs = match (&self.domain(sort).kind, &form) {
                (_, Form::Variable(_, declared)) => declared.item() == sort,
                (DomainKind::Numerals, Form::Numeral(_) | Form::Symbolic(_)) => true,
                (DomainKind::Identifiers, Form::Symbol(word)) => !self.is_keyword(word),
                (DomainKind::Booleans, Form::Symbol(word)) => self.is_keyword(word),
                (DomainKind::Alternatives(shapes), _) => {
                    shapes.iter().any(|shape| has_form(shape, &form))
                }
                _ => false,
            };
            if belongs {
                sorts.0 |= supersorts.0;
            }
        }
        let is_constant =
            self.is_concrete() && matches!(&form, Form::Symbol(word) if self.is_keyword(word));
        let phrase = Phrase::new(form, sorts, span);
        if is_constant { phrase.into_constant() } else { phrase }
    }

    pub fn numeral(&self, n: impl Into<Int>) -> Phrase {
        self.phrase(Form::Numeral(n.into()), None)
    }

    /// An argument that is a name.
    pub fn unknown_integer(&self, name: &str) -> Phrase {
        self.phrase(Form::Symbolic(super::Symbolic::Name(name.into()).into()), None)
    }

    /// Whether a domain is just some keywords, as the operators are.
    pub fn is_enumeration(&self, sort: Sort) -> bool {
        !sort.sequence && self.forms(sort).iter().all(|form| matches!(form, Shape::Keyword(_)))
    }

    pub fn symbol(&self, word: &str) -> Phrase {
        self.phrase(Form::Symbol(word.into()), None)
    }

    pub fn variable(&self, name: &str, sort: Sort) -> Phrase {
        self.phrase(Form::Variable(name.into(), sort), None)
    }

    /// A metavariable in the form that a binding or a valuation function takes: a sequence is a list of its own.
    pub fn standing_for(&self, name: &str, sort: Sort) -> Phrase {
        let variable = self.variable(name, sort);
        if sort.sequence { Phrase::sequence([variable].into_iter().collect()) } else { variable }
    }

    pub fn list(&self, items: impl IntoIterator<Item = Phrase>) -> Phrase {
        self.phrase(Form::List(Bracket::Round, items.into_iter().collect()), None)
    }

    /// A configuration, `⟨a, b⟩`.
    pub fn tuple(&self, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        self.phrase(Form::List(Bracket::Angle, parts.into_iter().collect()), None)
    }
}

impl Shape {
    /// Whether the phrase certainly has this shape.
    #[inline]
    pub fn fits(&self, phrase: &Phrase) -> bool {
        match self {
            Self::Sort(sort) => phrase.is_in(*sort),
            _ => has_form(self, phrase.form()),
        }
    }

    /// The parts of a list shape that take one item each, and the sort of the remaining items if it takes any.
    pub fn split(bracket: Bracket, parts: &[Self]) -> (&[Self], Option<Sort>) {
        match parts {
            [fixed @ .., Self::Sort(rest)] if rest.sequence && bracket == Bracket::Round => {
                (fixed, Some(*rest))
            }
            _ => (parts, None),
        }
    }
}

fn has_form(shape: &Shape, form: &Form) -> bool {
    match (shape, form) {
        (Shape::Keyword(keyword), Form::Symbol(word)) => keyword == word,
        (Shape::Numeral(expected), Form::Numeral(n)) => expected == n,
        (Shape::List(expected, parts), Form::List(bracket, items)) => {
            expected == bracket && has_parts(*bracket, parts, items)
        }
        (Shape::Node(expected, parts), Form::Node(production, children)) => {
            *expected == production.id && parts.iter().zip(children).all(|(p, child)| p.fits(child))
        }
        _ => false,
    }
}

fn has_parts(bracket: Bracket, parts: &[Shape], items: &Sequence) -> bool {
    let (fixed, rest) = Shape::split(bracket, parts);
    let enough =
        if rest.is_some() { items.len() >= fixed.len() } else { items.len() == fixed.len() };
    enough
        && fixed.iter().zip(items.iter()).all(|(part, item)| part.fits(item))
        && rest.is_none_or(|sort| items.after(fixed.len()).all_in(sort))
}
