//! What the parser looks up: terminals and their spellings, rules, and what can start each operand.

use super::{Mode, Wanted};
use crate::production::Bits;
use crate::spelling::is_word;
use crate::{DomainKind, Grammar, ProductionId, Sort, Terminal};

/// What a phrase can be read as: a bit for each domain, one for the metavariables of each domain of contexts, and one for judgments.
pub(super) type Categories = u128;

pub(super) const DOMAINS: Categories = u64::MAX as Categories;
pub(super) const JUDGMENT: Categories = 1 << 127;

pub(super) fn context_variable(sort: Sort) -> Categories {
    1 << (64 + sort.domain)
}

/// A kind of token: one of the constants below, or a terminal.
pub(super) type Kind = usize;

pub(super) const END: Kind = 0;
pub(super) const NUMERAL: Kind = 1;
pub(super) const IDENTIFIER: Kind = 2;
pub(super) const BOOLEAN: Kind = 3;
/// A metavariable, a `?`, or an operand that has been read already.
pub(super) const STAND_IN: Kind = 4;
const FIRST_TERMINAL: Kind = 5;

#[derive(Debug)]
pub(crate) struct Table {
    pub(super) mode: Mode,
    terminals: Vec<Terminal>,
    /// Sorted by their text.
    spellings: Vec<Spelling>,
    pub(super) rules: Vec<Rule>,
    /// For each kind of token, the rules that start with it.
    pub(super) starting_with: Vec<Vec<usize>>,
    /// For each kind of token, the rules in which it can follow a first operand.
    pub(super) continued_by: Vec<Bits>,
    /// For each rule, those whose first operand may not end in it.
    pub(super) barring: Vec<Bits>,
    /// The first are for each domain in turn, then for a judgment, then for any phrase.
    pub(super) expectations: Vec<Expectation>,
    domains: usize,
    pub(super) numerals: Categories,
    pub(super) identifiers: Categories,
    pub(super) booleans: Categories,
}

#[derive(Debug)]
pub(super) struct Spelling {
    pub text: String,
    pub kind: Kind,
    /// Whether the definition writes the terminal this way.
    pub is_declared: bool,
    /// Whether the word cannot be an identifier.
    pub is_reserved: bool,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub symbols: Vec<Symbol>,
    /// What its phrases can be read as. Without any, that is whatever its last `Same` or first operand can be.
    pub yields: Option<Categories>,
    /// The bit by which Precedence knows it.
    pub form: Option<usize>,
    pub action: Action,
    pub cost: u32,
    /// A symbol that may come several times.
    pub repeated: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Token(Kind),
    /// An operand, and the forms that may not be at its right edge.
    Operand(usize, Bits),
    /// An operand of whatever domain could start the phrase that is wanted: the inside of parentheses.
    Same,
    /// The same, of a form that binds tighter than any other.
    SameTight,
}

/// How a phrase is made from a rule's operands.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    /// A form, with a bit for each slot that holds an empty map and was left out.
    Node(ProductionId, u32),
    /// Parentheses, or the braces around a map.
    Inner,
    /// Which operands are the phrase, the variable and the replacement.
    Substitute([usize; 3]),
    Empty(Sort),
    /// `x ↦ 1`.
    Entry(Sort),
    /// `σ[x ↦ 1, y ↦ 2]`.
    Override(Sort),
    /// `σ[1/x]`.
    Replace(Sort),
}

/// An operand that is wanted, with all that follows from that.
#[derive(Debug, Default)]
pub(super) struct Expectation {
    pub wanted: Categories,
    barred_left: Bits,
    /// What the operand can start with: `wanted`, and the first operands of its forms, and so on.
    pub reach: Categories,
    pub first_tokens: Bits,
    /// The rules that start with an operand and may be used at its left edge.
    pub continuations: Vec<usize>,
    /// The expectations for [`Symbol::Same`] and [`Symbol::SameTight`] within it.
    pub same: usize,
    pub same_tight: usize,
}

impl Table {
    pub(super) fn new(grammar: &Grammar, mode: Mode) -> Self {
        let atoms = |is_kind: fn(&DomainKind) -> bool| {
            let sorts = grammar.sorts().filter(|&sort| is_kind(&grammar.domain(sort).kind));
            sorts.fold(0, |all, sort| all | readable_as(grammar, sort))
        };
        let mut table = Self {
            mode,
            terminals: Vec::new(),
            spellings: Vec::new(),
            rules: Vec::new(),
            starting_with: Vec::new(),
            continued_by: Vec::new(),
            barring: Vec::new(),
            expectations: Vec::new(),
            domains: grammar.sorts().count(),
            numerals: atoms(|kind| matches!(kind, DomainKind::Numerals)),
            identifiers: atoms(|kind| matches!(kind, DomainKind::Identifiers)),
            booleans: atoms(|kind| matches!(kind, DomainKind::Booleans)),
        };
        let wanted = grammar.sorts().map(|sort| category(grammar, sort)).chain([JUDGMENT, DOMAINS]);
        table
            .expectations
            .extend(wanted.map(|wanted| Expectation { wanted, ..Default::default() }));
        table.add_rules(grammar);
        table.reserve_words(grammar);
        table.spellings.sort_by(|a, b| a.text.cmp(&b.text));
        table.starting_with = vec![Vec::new(); FIRST_TERMINAL + table.terminals.len()];
        for (index, rule) in table.rules.iter().enumerate() {
            if let Symbol::Token(kind) = rule.symbols[0] {
                table.starting_with[kind].push(index);
            }
        }
        let mut index = 0;
        while index < table.expectations.len() {
            table.complete_expectation(index);
            index += 1;
        }
        table.index_continuations();
        table
    }

    fn index_continuations(&mut self) {
        let mut continued_by = vec![Bits::NONE; self.starting_with.len()];
        let mut barring = vec![Bits::NONE; self.rules.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            let Some((_, barred)) = self.first_operand(rule) else { continue };
            let next = self.first_tokens(&rule.symbols[1]);
            for (_, rules) in
                continued_by.iter_mut().enumerate().filter(|(kind, _)| next.contains(*kind))
            {
                rules.insert(index);
            }
            // Late rules share a bit, so that one is never ruled out.
            for (inner, rules) in
                self.rules.iter().zip(&mut barring).filter(|_| index < Bits::OTHERS)
            {
                if inner.form.is_some_and(|form| barred.contains(form)) {
                    rules.insert(index);
                }
            }
        }
        (self.continued_by, self.barring) = (continued_by, barring);
    }

    pub(super) fn expectation_of(&self, wanted: Wanted) -> usize {
        match wanted {
            Wanted::Sort(sort) => sort.domain.into(),
            Wanted::Judgment => self.domains,
            Wanted::Any => self.domains + 1,
        }
    }

    pub(super) fn expectation(&mut self, wanted: Categories, barred_left: Bits) -> usize {
        let same = |known: &Expectation| known.wanted == wanted && known.barred_left == barred_left;
        self.expectations.iter().position(same).unwrap_or_else(|| {
            self.expectations.push(Expectation { wanted, barred_left, ..Expectation::default() });
            self.expectations.len() - 1
        })
    }

    /// The kind of token for a terminal, which is added if it is new.
    pub(super) fn kind(&mut self, terminal: &Terminal) -> Kind {
        match self.terminals.iter().position(|known| known == terminal) {
            Some(index) => FIRST_TERMINAL + index,
            None => self.new_kind(terminal, terminal.spellings()),
        }
    }

    pub(super) fn new_kind(&mut self, terminal: &Terminal, spellings: Vec<(String, bool)>) -> Kind {
        let kind = FIRST_TERMINAL + self.terminals.len();
        self.terminals.push(terminal.clone());
        for (text, is_declared) in spellings {
            self.spellings.push(Spelling { text, kind, is_declared, is_reserved: false });
        }
        kind
    }

    pub(super) fn terminal(&self, kind: Kind) -> Option<&Terminal> {
        self.terminals.get(kind.checked_sub(FIRST_TERMINAL)?)
    }

    /// The spellings that start with the same byte as the text.
    pub(super) fn spellings_near(&self, text: &str) -> &[Spelling] {
        let first = |text: &str| text.bytes().next();
        let start = self.spellings.partition_point(|spelling| first(&spelling.text) < first(text));
        let later = &self.spellings[start..];
        &later[..later.partition_point(|spelling| first(&spelling.text) == first(text))]
    }

    /// Only the words of programs are kept from being identifiers, and not those of judgments or values.
    fn reserve_words(&mut self, grammar: &Grammar) {
        let keywords = grammar.keywords_of(grammar.program());
        for spelling in &mut self.spellings {
            let terminal = &self.terminals[spelling.kind - FIRST_TERMINAL];
            spelling.is_reserved = is_word(&spelling.text) && keywords.contains(&terminal.text);
        }
    }

    /// What a rule's first symbol wants, if that is an operand.
    pub(super) fn first_operand(&self, rule: &Rule) -> Option<(Categories, Bits)> {
        match rule.symbols[0] {
            Symbol::Operand(expectation, barred) => {
                Some((self.expectations[expectation].wanted, barred))
            }
            _ => None,
        }
    }

    /// The kinds of token that a symbol can start with.
    pub(super) fn first_tokens(&self, symbol: &Symbol) -> Bits {
        match *symbol {
            Symbol::Token(kind) => Bits::of(kind),
            Symbol::Operand(expectation, _) => self.expectations[expectation].first_tokens,
            Symbol::Same | Symbol::SameTight => Bits::ALL,
        }
    }

    fn complete_expectation(&mut self, index: usize) {
        let Expectation { wanted, barred_left, .. } = self.expectations[index];
        let mut reach = wanted;
        loop {
            let useful =
                self.rules.iter().filter(|rule| rule.yields.is_some_and(|y| y & reach != 0));
            let firsts = useful.filter_map(|rule| self.first_operand(rule));
            match firsts.fold(reach, |all, (first, _)| all | first) {
                same if same == reach => break,
                wider => reach = wider,
            }
        }
        let mut first_tokens = Bits::of(STAND_IN);
        for (kind, atoms) in
            [(NUMERAL, self.numerals), (IDENTIFIER, self.identifiers), (BOOLEAN, self.booleans)]
        {
            if atoms & reach != 0 {
                first_tokens.insert(kind);
            }
        }
        let mut continuations = Vec::new();
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| rule.may_yield(reach))
        {
            match rule.symbols[0] {
                Symbol::Token(kind) => first_tokens.insert(kind),
                _ if rule.form.is_some_and(|form| barred_left.contains(form)) => {}
                _ => continuations.push(index),
            }
        }
        let same = self.expectation(reach, Bits::NONE);
        let same_tight = self.expectation(reach, Bits::ALL);
        self.expectations[index] = Expectation {
            wanted,
            barred_left,
            reach,
            first_tokens,
            continuations,
            same,
            same_tight,
        };
    }
}

impl Rule {
    pub fn may_yield(&self, categories: Categories) -> bool {
        self.yields.is_none_or(|yields| yields & categories != 0)
    }
}

/// What is wanted where a phrase of the domain is. A subset is read as the domain that it is part of.
pub(super) fn category(grammar: &Grammar, sort: Sort) -> Categories {
    1 << grammar.base(sort).domain
}

/// What a phrase of the domain can be read as.
pub(super) fn readable_as(grammar: &Grammar, sort: Sort) -> Categories {
    grammar.notation.readable_as[usize::from(sort.domain)].0.into()
}
