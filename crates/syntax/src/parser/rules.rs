//! The parser's rules: the grammar's forms, and the notation that every grammar has.

use std::rc::Rc;

use super::Mode;
use super::table::{
    Action, Categories, DOMAINS, JUDGMENT, Rule, Symbol, Table, category, context_variable,
    readable_as,
};
use crate::production::Bits;
use crate::{Grammar, MapDomain, Part, Production, Role, Sort, Terminal};

/// What may stand between a key and its value, or a variable and its replacement.
const SEPARATORS: &[&str] = &["↦", "|->", "->", "→", "=", ":", ":=", "≔", "←", "<-"];

impl Table {
    pub(super) fn add_rules(&mut self, grammar: &Grammar) {
        for production in grammar.productions() {
            if matches!(production.role, Role::Form | Role::Sugar | Role::Judgment) {
                self.add_form(grammar, production);
            }
        }
        let symbols = vec![self.token("("), Symbol::Same, self.token(")")];
        self.add(symbols, None, Action::Inner, 0);
        let spellings = SEPARATORS.iter().map(|text| (text.to_string(), false)).collect();
        let separator = Symbol::Token(self.new_kind(&Terminal::plain("↦"), spellings));
        for domain in grammar.sorts().filter_map(|sort| grammar.map_domain(sort)) {
            self.add_maps(grammar, domain, separator);
        }
        if self.mode != Mode::Program {
            self.add_contexts(grammar);
            self.add_substitution(separator);
        }
    }

    fn token(&mut self, text: &str) -> Symbol {
        Symbol::Token(self.kind(&Terminal::plain(text)))
    }

    fn operand(&mut self, wanted: Categories) -> Symbol {
        Symbol::Operand(self.expectation(wanted, Bits::NONE), Bits::NONE)
    }

    /// The operand before a bracket, which binds tighter than any form.
    fn tight_operand(&mut self, wanted: Categories) -> Symbol {
        Symbol::Operand(self.expectation(wanted, Bits::NONE), Bits::ALL)
    }

    fn add(&mut self, symbols: Vec<Symbol>, yields: Option<Categories>, action: Action, cost: u32) {
        let form = matches!(action, Action::Entry(_)).then_some(Bits::OTHERS);
        self.rules.push(Rule { symbols, yields, form, action, cost, repeated: None });
    }

    /// One rule for a form, and one more for each way to leave out empty maps.
    fn add_form(&mut self, grammar: &Grammar, production: &Production) {
        let mut variants = vec![(Vec::new(), 0u32)];
        let mut repeated = None;
        for (position, (_, part)) in production.parts.iter().enumerate() {
            let mut shorter = Vec::new();
            let symbol = match *part {
                Part::Terminal(ref terminal) => Symbol::Token(self.kind(terminal)),
                Part::Slot(index) => {
                    let slot = &production.slots[index];
                    let may_omit = production.may_omit(position) && production.repeated.is_none();
                    let can_be_empty = grammar.map_domain(slot.base).is_some()
                        || position == 0 && grammar.empty_form(slot.base).is_some();
                    if may_omit && can_be_empty && variants.len() < 8 {
                        shorter.extend(
                            variants.iter().map(|(s, omitted)| (s.clone(), omitted | 1 << index)),
                        );
                    }
                    if production.repeated == Some(index) {
                        repeated = Some(position);
                    }
                    let expectation =
                        self.expectation(category(grammar, slot.sort), slot.barred.left);
                    Symbol::Operand(expectation, slot.barred.right)
                }
            };
            variants.iter_mut().for_each(|(symbols, _)| symbols.push(symbol));
            variants.extend(shorter);
        }
        // Where the grammar has `λx. e` itself, `λx … . e` is for two or more.
        let is_single =
            |form: &Rc<Production>| form.id != production.id && form.has_parts_of(production);
        if let Some(position) = repeated.filter(|_| grammar.productions().iter().any(is_single)) {
            let symbols = &mut variants[0].0;
            symbols.insert(position, symbols[position]);
        }
        // With `Γ ::= ∅ | Γ, x : τ`, `x : τ` is short for `∅, x : τ`.
        if let [(_, Part::Slot(0)), (_, Part::Terminal(comma)), _, _, ..] = &production.parts[..]
            && (&*comma.text, production.sort) == (",", Some(production.slots[0].sort))
            && grammar.empty_form(production.slots[0].sort).is_some()
            && repeated.is_none()
        {
            variants.push((variants[0].0[2..].to_vec(), 1));
        }
        for (symbols, omitted) in variants {
            self.rules.push(Rule {
                symbols,
                yields: Some(production.sort.map_or(JUDGMENT, |sort| readable_as(grammar, sort))),
                form: Some(production.id.index()),
                action: Action::Node(production.id, omitted),
                cost: 0,
                repeated,
            });
        }
    }

    fn add_maps(&mut self, grammar: &Grammar, domain: &MapDomain, separator: Symbol) {
        let sort = domain.sort;
        let maps = Some(readable_as(grammar, sort));
        let [map, key, value] =
            [sort, domain.key, domain.value].map(|s| self.operand(category(grammar, s)));
        let updated = self.tight_operand(category(grammar, sort));
        let symbols = vec![self.token("∅")];
        self.add(symbols, maps, Action::Empty(sort), 1);
        for (open, close) in [("{", "}"), ("[", "]")] {
            let (open, close) = (self.token(open), self.token(close));
            self.add(vec![open, close], maps, Action::Empty(sort), 1);
            self.add(vec![open, map, close], maps, Action::Inner, 1);
            self.add(vec![updated, open, map, close], maps, Action::Override(sort), 0);
        }
        self.add(vec![key, separator, value], maps, Action::Entry(sort), 0);
        let symbols = vec![updated, self.token("["), value, self.token("/"), key, self.token("]")];
        self.add(symbols, maps, Action::Replace(sort), 1);
        for operation in grammar.productions().iter().filter(|form| form.role.is_operation()) {
            let action = Action::Node(operation.id, 0);
            match operation.role {
                _ if operation.slots[0].sort != sort => {}
                Role::Extension if operation.ends_with_slot() => {
                    let symbols = vec![map, self.token(","), key, separator, value];
                    let form = Some(Bits::OTHERS);
                    self.rules.push(Rule {
                        symbols,
                        yields: maps,
                        form,
                        action,
                        cost: 0,
                        repeated: None,
                    });
                }
                Role::Lookup if self.mode == Mode::Pattern => {
                    let symbols = vec![updated, self.token("("), key, self.token(")")];
                    self.add(symbols, Some(readable_as(grammar, domain.value)), action, 1);
                }
                _ => {}
            }
        }
    }

    fn add_contexts(&mut self, grammar: &Grammar) {
        if self.mode == Mode::Pattern || grammar.sorts().any(|sort| grammar.is_context(sort)) {
            let symbols = vec![self.token("□")];
            self.add(symbols, Some(DOMAINS), Action::Node(grammar.hole().id, 0), 2);
        }
        let plugs = grammar.productions().iter().filter(|form| form.role == Role::Plug);
        for plug in plugs.filter(|_| self.mode == Mode::Pattern).collect::<Vec<_>>() {
            let context: Sort = plug.slots[0].sort;
            let fillings =
                grammar.sorts().filter(|&sort| grammar.hole_sorts(context).contains(sort));
            let filling = self.operand(fillings.fold(0, |all, sort| all | category(grammar, sort)));
            let variable = self.tight_operand(context_variable(context));
            let symbols = vec![variable, self.token("["), filling, self.token("]")];
            self.add(symbols, Some(readable_as(grammar, context)), Action::Node(plug.id, 0), 0);
        }
    }

    /// `e[x := e′]`, `e[e′/x]` and `e{e′/x}`, and the same with the brackets first.
    fn add_substitution(&mut self, separator: Symbol) {
        if self.identifiers == 0 {
            return;
        }
        let (body, named) = (self.tight_operand(DOMAINS), self.operand(self.identifiers));
        let variable = Symbol::Operand(self.expectation(self.identifiers, Bits::ALL), Bits::ALL);
        let slash = self.token("/");
        for (open, close) in [("[", "]"), ("{", "}")] {
            let (open, close) = (self.token(open), self.token(close));
            let ways = [
                (vec![body, open, variable, separator, named, close], [0, 1, 2], 2),
                (vec![body, open, named, slash, variable, close], [0, 2, 1], 3),
                (vec![open, variable, separator, named, close, Symbol::SameTight], [2, 0, 1], 4),
                (vec![open, named, slash, variable, close, Symbol::SameTight], [2, 1, 0], 5),
            ];
            for (symbols, order, cost) in ways {
                self.add(symbols, None, Action::Substitute(order), cost);
            }
        }
    }
}
