//! The chart: every way that the text so far can be the start of a phrase.

use std::collections::BTreeMap;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};
use smallvec::SmallVec;

use super::lexer::{Lexer, Token};
use super::table::{Categories, END, Expectation, NUMERAL, Rule, Symbol, Table};
use crate::Phrase;
use crate::production::Bits;

/// An index that points at nothing.
pub(super) const NONE: u32 = u32::MAX;
/// In place of a rule, for a token that is a phrase by itself.
pub(super) const ATOM: u32 = u32::MAX;

/// A rule, some of whose symbols have been read.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub rule: u32,
    /// How many symbols have been read.
    pub dot: u16,
    /// What the phrase will be readable as, by its place in [`Chart::categories`].
    pub categories: u16,
    pub goal: u32,
    pub cost: u32,
    /// Where its last token ends.
    pub end: u32,
    /// The same rule, one symbol earlier.
    pub before: u32,
    /// The finished item of its last symbol, if that is an operand. For an atom, its place in [`Chart::atoms`].
    pub operand: u32,
    /// Another item for the same text that costs the same.
    pub rival: u32,
}

/// An operand that is wanted at some place.
pub(super) struct Goal {
    pub start: u32,
    pub expectation: u32,
    followers: Followers,
    waiting: SmallVec<[u32; 2]>,
}

/// What can come after a goal's phrase.
#[derive(Clone, Copy)]
struct Followers {
    tokens: Bits,
    /// The rules that can go on from a larger phrase that ends with it.
    rules: Bits,
}

/// A finished phrase: its goal, what it can be read as, and the forms at its right edge.
type Finished = (u32, u16, Bits);

pub(super) struct Chart<'a> {
    pub lexer: Lexer<'a>,
    pub table: &'a Table,
    pub items: Vec<Item>,
    pub goals: Vec<Goal>,
    pub atoms: Vec<(Phrase, Span)>,
    pub categories: Vec<Categories>,
    /// The finished items that are the whole text.
    pub readings: Vec<u32>,
    /// The furthest place that was reached.
    pub position: usize,
    pub tokens: Vec<Token>,
    pub lookahead: Bits,
    /// The rules whose first operand the next token can follow.
    continued: Bits,
    pub is_exhausted: bool,
    /// The unfinished items at this place, by rule, dot, goal and categories.
    pub unfinished: BTreeMap<(u32, u16, u32, u16), u32>,
    /// The phrases that end at this place and have not been passed on yet.
    finished: BTreeMap<Finished, u32>,
    /// The items that have read a token, by the place of the next.
    arriving: BTreeMap<usize, Vec<Item>>,
    /// A place where the next token is ignored, to find out what could have stood there.
    stuck_at: Option<usize>,
    /// The phrases that end at that place, innermost first.
    pub stuck_phrases: Vec<u32>,
    work_left: usize,
}

impl<'a> Chart<'a> {
    pub fn fill(
        lexer: Lexer<'a>,
        expectation: usize,
        start: usize,
        stuck_at: Option<usize>,
    ) -> Result<Self, Diagnostic> {
        let root = Goal {
            start: start as u32,
            expectation: expectation as u32,
            followers: Followers { tokens: Bits::of(END), rules: Bits::NONE },
            waiting: SmallVec::new(),
        };
        let mut chart = Self {
            table: lexer.table,
            work_left: Limits::PARSING_WORK
                + Limits::PARSING_WORK_PER_BYTE * (lexer.text.len() - start),
            lexer,
            items: Vec::new(),
            goals: vec![root],
            atoms: Vec::new(),
            categories: vec![0],
            readings: Vec::new(),
            position: start,
            tokens: Vec::new(),
            lookahead: Bits::NONE,
            continued: Bits::NONE,
            is_exhausted: false,
            unfinished: BTreeMap::new(),
            finished: BTreeMap::new(),
            arriving: BTreeMap::from([(start, Vec::new())]),
            stuck_at,
            stuck_phrases: Vec::new(),
        };
        while let Some((position, arrivals)) =
            chart.arriving.pop_first().filter(|_| !chart.is_exhausted)
        {
            let first_new_goal = if position == start { 0 } else { chart.goals.len() };
            chart.move_to(position)?;
            for item in arrivals {
                chart.add(item, &Bits::NONE);
            }
            // The latest goal goes first, so a phrase has all its readings before it is passed on.
            while let Some((finished, item)) =
                chart.finished.pop_last().filter(|_| !chart.is_exhausted)
            {
                chart.pass_on(finished, item);
            }
            chart.expect(first_new_goal);
            (first_new_goal..chart.goals.len()).for_each(|goal| chart.predict(goal));
        }
        Ok(chart)
    }

    pub fn rule(&self, item: &Item) -> Option<&'a Rule> {
        self.table.rules.get(item.rule as usize)
    }

    pub fn expectation(&self, goal: u32) -> &'a Expectation {
        &self.table.expectations[self.goals[goal as usize].expectation as usize]
    }

    pub fn span(&self, item: &Item) -> Span {
        Span { start: self.goals[item.goal as usize].start, end: item.end }
    }

    fn move_to(&mut self, position: usize) -> Result<(), Diagnostic> {
        self.position = position;
        self.tokens = self.lexer.tokens(position)?;
        (self.lookahead, self.continued) = (Bits::NONE, Bits::NONE);
        for token in &self.tokens {
            self.lookahead.insert(token.kind);
            self.continued = self.continued.union(&self.table.continued_by[token.kind]);
        }
        self.unfinished.clear();
        Ok(())
    }

    fn may_come_next(&self, kinds: &Bits) -> bool {
        self.lookahead.meets(kinds) || self.stuck_at == Some(self.position)
    }

    fn intern(&mut self, categories: Categories) -> u16 {
        let known = self.categories.iter().position(|&known| known == categories);
        known.unwrap_or_else(|| {
            self.categories.push(categories);
            self.categories.len() - 1
        }) as u16
    }

    /// Adds an item that ends here. `right_edge` has the forms at the right edge of its last symbol.
    fn add(&mut self, mut item: Item, right_edge: &Bits) {
        let rule = self.rule(&item);
        let index = self.items.len() as u32;
        let known = match rule.and_then(|rule| rule.symbols.get(usize::from(item.dot))) {
            Some(next) if !self.may_come_next(&self.table.first_tokens(next)) => return,
            Some(_) => {
                let key = (item.rule, item.dot, item.goal, item.categories);
                *self.unfinished.entry(key).or_insert(index)
            }
            None => {
                let mut edge = *right_edge;
                if let Some(form) = rule.and_then(|rule| rule.form).filter(|_| item.operand != NONE)
                {
                    edge.insert(form);
                }
                *self.finished.entry((item.goal, item.categories, edge)).or_insert(index)
            }
        };
        self.work_left = self.work_left.saturating_sub(1);
        self.is_exhausted = self.work_left == 0;
        match self.items.get_mut(known as usize) {
            None => self.items.push(item),
            Some(other) if item.cost < other.cost => *other = item,
            Some(other) if item.cost == other.cost => {
                item.rival = std::mem::replace(&mut other.rival, index);
                self.items.push(item);
            }
            Some(_) => {}
        }
    }

    /// Gives a finished phrase to the items that wait for it, and to the forms that start with an operand.
    fn pass_on(&mut self, (goal, interned, right_edge): Finished, index: u32) {
        let Item { cost, end, .. } = self.items[index as usize];
        let categories = self.categories[usize::from(interned)];
        let expectation = self.expectation(goal);
        if self.stuck_at == Some(self.position) {
            self.stuck_phrases.push(index);
        }
        if categories & expectation.wanted != 0
            && (self.may_end(goal) || self.stuck_at == Some(self.position))
        {
            if goal == 0 && self.lookahead.contains(END) {
                self.readings.push(index);
            }
            for waiting in self.goals[goal as usize].waiting.clone() {
                let before = self.items[waiting as usize];
                let rule = &self.table.rules[before.rule as usize];
                let cost = before.cost + cost;
                let mut item =
                    Item { cost, end, before: waiting, operand: index, rival: NONE, ..before };
                match &rule.symbols[usize::from(item.dot)] {
                    Symbol::Operand(_, barred) if barred.meets(&right_edge) => continue,
                    Symbol::Same | Symbol::SameTight => item.categories = interned,
                    _ => {}
                }
                if rule.repeated == Some(item.dot.into()) {
                    self.add(item, &right_edge);
                }
                self.add(Item { dot: item.dot + 1, ..item }, &right_edge);
            }
        }
        for &number in &expectation.continuations {
            let rule = &self.table.rules[number];
            if self.continues(rule, categories, &right_edge) {
                let categories = rule.yields.map_or(interned, |yields| self.intern(yields));
                let (rule, cost) = (number as u32, cost + rule.cost);
                let (before, operand, rival) = (NONE, index, NONE);
                let item =
                    Item { rule, dot: 1, categories, goal, cost, end, before, operand, rival };
                self.add(item, &right_edge);
            }
        }
    }

    /// Whether such a phrase may be the rule's first operand.
    fn continues(&self, rule: &Rule, categories: Categories, right_edge: &Bits) -> bool {
        let first = self.table.first_operand(rule);
        first.is_some_and(|(wanted, barred)| wanted & categories != 0 && !barred.meets(right_edge))
    }

    /// Lets each unfinished item take a token, or wait for an operand.
    fn expect(&mut self, first_new_goal: usize) {
        for index in self.unfinished.values().copied().collect::<Vec<_>>() {
            let item = self.items[index as usize];
            let rule = &self.table.rules[item.rule as usize];
            let expectation = match rule.symbols[usize::from(item.dot)] {
                Symbol::Token(kind) => {
                    let next = Item {
                        dot: item.dot + 1,
                        before: index,
                        operand: NONE,
                        rival: NONE,
                        ..item
                    };
                    for token in 0..self.tokens.len() {
                        if self.tokens[token].kind == kind {
                            self.take(next, token);
                        }
                    }
                    continue;
                }
                Symbol::Operand(expectation, _) => expectation,
                Symbol::Same => self.expectation(item.goal).same,
                Symbol::SameTight => self.expectation(item.goal).same_tight,
            } as u32;
            let followers = self.followers(rule, &item);
            let is_same = |goal: &&mut Goal| goal.expectation == expectation;
            match self.goals[first_new_goal..].iter_mut().find(is_same) {
                Some(goal) => {
                    goal.followers.tokens = goal.followers.tokens.union(&followers.tokens);
                    goal.followers.rules = goal.followers.rules.union(&followers.rules);
                    goal.waiting.push(index);
                }
                None => {
                    let (start, waiting) = (self.position as u32, smallvec::smallvec![index]);
                    self.goals.push(Goal { start, expectation, followers, waiting });
                }
            }
        }
    }

    /// What can come after the operand that an item waits for.
    fn followers(&self, rule: &Rule, item: &Item) -> Followers {
        let dot = usize::from(item.dot);
        let repeats = rule.repeated == Some(dot);
        let mut tokens =
            if repeats { self.table.first_tokens(&rule.symbols[dot]) } else { Bits::NONE };
        if let Some(next) = rule.symbols.get(dot + 1) {
            return Followers {
                tokens: tokens.union(&self.table.first_tokens(next)),
                rules: Bits::NONE,
            };
        }
        let outer = self.goals[item.goal as usize].followers;
        let mut rules = outer.rules;
        tokens = tokens.union(&outer.tokens);
        for &later in &self.expectation(item.goal).continuations {
            if self.continues(
                &self.table.rules[later],
                rule.yields.unwrap_or(Categories::MAX),
                &Bits::NONE,
            ) {
                rules.insert(later);
            }
        }
        Followers { tokens, rules: rules.without(&self.table.barring[item.rule as usize]) }
    }

    /// Whether the next token can come after the goal's phrase.
    pub fn may_end(&self, goal: u32) -> bool {
        let Followers { tokens, rules } = &self.goals[goal as usize].followers;
        tokens.meets(&self.lookahead) || rules.meets(&self.continued)
    }

    /// Starts each phrase that begins with a token here and could begin the goal.
    fn predict(&mut self, goal: usize) {
        let (goal, table) = (goal as u32, self.table);
        let reach = self.expectation(goal).reach;
        let (before, operand, rival) = (NONE, NONE, NONE);
        let start = Item {
            rule: ATOM,
            dot: 1,
            categories: 0,
            goal,
            cost: 0,
            end: 0,
            before,
            operand,
            rival,
        };
        // `-1` is a numeral, and not the negation of 1.
        let has_numeral = self.lookahead.contains(NUMERAL) && table.numerals & reach != 0;
        for index in 0..self.tokens.len() {
            let Token { kind, end, ref atom, .. } = self.tokens[index];
            if let Some((phrase, categories)) =
                atom.clone().filter(|(_, categories)| categories & reach != 0)
            {
                let (operand, categories) = (self.atoms.len() as u32, self.intern(categories));
                self.atoms.push((phrase, Span::new(self.position..end)));
                self.take(Item { categories, operand, ..start }, index);
            }
            for &number in &table.starting_with[kind] {
                let rule = &table.rules[number];
                if rule.may_yield(reach) {
                    let categories = self.intern(rule.yields.unwrap_or(0));
                    let cost = rule.cost + if has_numeral { 3 } else { 0 };
                    self.take(Item { rule: number as u32, categories, cost, ..start }, index);
                }
            }
        }
    }

    /// Sends an item on to the place after one of the tokens here.
    fn take(&mut self, item: Item, token: usize) {
        let Token { end, cost, .. } = self.tokens[token];
        let next = self.lexer.skip_space(end);
        self.arriving.entry(next).or_default().push(Item {
            cost: item.cost + cost,
            end: end as u32,
            ..item
        });
    }
}
