//! Makes the phrase that a full chart describes, or finds that it describes two.

use std::collections::HashMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};

use super::chart::{ATOM, Chart, NONE};
use super::table::Action;
use super::{Mode, Wanted, errors};
use crate::{Children, DomainKind, Form, Grammar, Map, Phrase, Production, Role, Sort};

/// A phrase, and how deeply it nests. A chain such as `a; b; c` is one level.
#[derive(Clone)]
struct Built {
    phrase: Phrase,
    nesting: usize,
}

/// One way to read a stretch of text: a finished item, and the finished items of its operands.
struct Reading {
    item: u32,
    operands: Vec<u32>,
}

struct Builder<'a> {
    chart: &'a Chart<'a>,
    grammar: &'a Grammar,
    mode: Mode,
    built: HashMap<u32, Built>,
    /// The identifiers in a rule that are not in quotes.
    bare_words: Vec<(Phrase, Span)>,
}

pub(super) fn phrase(chart: &Chart<'_>, wanted: Wanted) -> Result<Phrase, Diagnostic> {
    let mut builder = Builder::new(chart);
    let cost = |item: &u32| chart.items[*item as usize].cost;
    let least = chart.readings.iter().map(cost).min();
    let span = chart.span(&chart.items[chart.readings[0] as usize]);
    let mut readings = Vec::new();
    for &item in chart.readings.iter().filter(|item| Some(cost(item)) == least) {
        readings.push(builder.build(item)?);
    }
    let phrase = builder.only_reading(readings, span)?.phrase;
    let phrase = match wanted {
        Wanted::Sort(sort) => builder.placed(&phrase, sort, span)?,
        _ => collapsed(&phrase),
    };
    let is_bound = |word: &Phrase| {
        let binds = |(form, children): (&Rc<Production>, &[Phrase])| {
            form.slots.iter().zip(children).any(|(slot, child)| slot.is_binder && child == word)
        };
        phrase.descendants().filter_map(Phrase::as_node).any(binds)
    };
    match builder.bare_words.iter().find(|(word, _)| !is_bound(word)) {
        Some((word, span)) => Err(errors::undeclared(builder.grammar, &word.to_string(), *span)),
        None => Ok(phrase),
    }
}

/// Two readings of an early part of a text that was too ambiguous to read to its end.
pub(super) fn first_ambiguity(chart: &Chart<'_>) -> Option<Diagnostic> {
    let is_finished = |item: &super::chart::Item| {
        chart.rule(item).is_some_and(|rule| rule.symbols.len() == usize::from(item.dot))
    };
    let rivalled =
        (0..).zip(&chart.items).filter(|(_, item)| item.rival != NONE && is_finished(item));
    let mut builder = Builder::new(chart);
    rivalled.take(Limits::READINGS).find_map(|(index, _)| builder.build(index).err())
}

impl<'a> Builder<'a> {
    fn new(chart: &'a Chart<'a>) -> Self {
        let (grammar, mode) = (chart.lexer.grammar, chart.table.mode);
        Self { chart, grammar, mode, built: HashMap::new(), bare_words: Vec::new() }
    }

    /// Builds operands before the phrases that they are in, with a stack of its own.
    fn build(&mut self, root: u32) -> Result<Built, Diagnostic> {
        let mut pending: Vec<(u32, Option<Vec<Reading>>)> = vec![(root, None)];
        while let Some((index, readings)) = pending.pop() {
            if self.built.contains_key(&index) {
                continue;
            }
            let span = self.chart.span(&self.chart.items[index as usize]);
            let Some(readings) = readings else {
                let readings = self.readings(index);
                let operands = readings.iter().flat_map(|reading| reading.operands.iter().rev());
                let operands: Vec<_> = operands.map(|&operand| (operand, None)).collect();
                pending.push((index, Some(readings)));
                pending.extend(operands);
                continue;
            };
            let made: Result<Vec<_>, _> =
                readings.iter().map(|reading| self.make(reading, span)).collect();
            let built = self.only_reading(made?, span)?;
            if readings.len() > Limits::READINGS {
                return Err(errors::too_much_work(span));
            }
            self.built.insert(index, built);
        }
        Ok(self.built[&root].clone())
    }

    /// The readings of a finished item, or just more than the limit of them.
    fn readings(&self, finished: u32) -> Vec<Reading> {
        let items = &self.chart.items;
        let rivals = |first: u32| {
            let next =
                |index: &u32| Some(items[*index as usize].rival).filter(|&rival| rival != NONE);
            std::iter::successors(Some(first), next).take(Limits::READINGS + 1)
        };
        let mut partial: Vec<_> = rivals(finished).map(|item| (item, item, Vec::new())).collect();
        let mut readings = Vec::new();
        while let Some((item, at, mut operands)) = partial.pop() {
            let step = &items[at as usize];
            if step.operand != NONE && step.rule != ATOM {
                operands.push(step.operand);
            }
            if step.before != NONE {
                partial.extend(
                    rivals(step.before).skip(1).map(|other| (item, other, operands.clone())),
                );
                partial.push((item, step.before, operands));
                continue;
            }
            operands.reverse();
            readings.push(Reading { item, operands });
            if readings.len() > Limits::READINGS {
                break;
            }
        }
        readings
    }

    /// Readings that differ only in their spelling are one.
    fn only_reading(&self, mut readings: Vec<Built>, span: Span) -> Result<Built, Diagnostic> {
        let first = readings.swap_remove(0);
        match readings.iter().find(|other| other.phrase != first.phrase) {
            Some(other) => Err(errors::ambiguous(self.grammar, span, &first.phrase, &other.phrase)),
            None => Ok(first),
        }
    }

    fn make(&mut self, reading: &Reading, span: Span) -> Result<Built, Diagnostic> {
        let item = &self.chart.items[reading.item as usize];
        let Some(rule) = self.chart.rule(item) else {
            let (phrase, span) = self.chart.atoms[item.operand as usize].clone();
            let is_written = |word| {
                self.chart.lexer.text[span.range()].starts_with(|c| c != '"')
                    && !self.grammar.is_keyword(word)
                    && self.chart.lexer.ready.iter().all(|(ready, _)| *ready != span)
            };
            if self.mode == Mode::Pattern && phrase.symbol().is_some_and(is_written) {
                self.bare_words.push((phrase.clone(), span));
            }
            return Ok(Built { phrase, nesting: 0 });
        };
        let operands: Vec<&Built> =
            reading.operands.iter().map(|index| &self.built[index]).collect();
        let is_chain = |form: &Production| form.starts_with_slot() && form.ends_with_slot();
        let chained =
            matches!(rule.action, Action::Node(id, _) if is_chain(self.grammar.production(id)));
        let depth = |operand: &&Built| {
            let goes_on = chained && operand.phrase.production().is_some_and(|form| is_chain(form));
            operand.nesting + usize::from(!goes_on)
        };
        let nesting = operands.iter().map(depth).max().unwrap_or(0);
        if nesting > Limits::NESTING {
            return Err(Diagnostic::at(span, "this is nested past the limit of 1,000 levels"));
        }
        let phrases: Vec<Phrase> = operands.iter().map(|operand| operand.phrase.clone()).collect();
        let phrase = self.act(rule.action, phrases, span)?;
        if phrase.size() > Limits::CONFIGURATION_SIZE {
            return Err(Diagnostic::at(
                span,
                "this phrase is past the size limit of 2,000,000 items",
            ));
        }
        Ok(Built { phrase, nesting })
    }

    fn act(
        &self,
        action: Action,
        mut operands: Vec<Phrase>,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        match action {
            Action::Inner => Ok(operands.swap_remove(0)),
            Action::Empty(sort) => Ok(self.empty(sort)),
            Action::Node(id, omitted) => {
                let production = self.grammar.production(id);
                for (index, slot) in production.slots.iter().enumerate() {
                    if omitted >> index & 1 == 1 {
                        operands.insert(index, self.empty(slot.base));
                    }
                }
                self.repeating(production, operands, span)
            }
            Action::Entry(sort) => {
                operands.insert(0, self.empty(sort));
                self.node(self.operation(Role::Extension, sort), operands, span)
            }
            Action::Replace(sort) => {
                operands.swap(1, 2);
                self.node(self.operation(Role::Extension, sort), operands, span)
            }
            Action::Override(sort) => {
                let (base, added) = entries(&operands[1]);
                let Some(base) = base.as_map() else {
                    return Err(Diagnostic::at(
                        span,
                        "expected entries such as `x ↦ 1` in these brackets",
                    ));
                };
                let listed = base.entries().map(|(key, value)| (key.clone(), value.clone()));
                listed.chain(added).try_fold(operands[0].clone(), |map, (key, value)| {
                    self.node(self.operation(Role::Extension, sort), vec![map, key, value], span)
                })
            }
            Action::Substitute(order) => {
                let [body, variable, replacement] = order.map(|index| collapsed(&operands[index]));
                let is_identifier = |sort: &Sort| {
                    matches!(self.grammar.domain(*sort).kind, DomainKind::Identifiers)
                };
                if !variable
                    .symbol()
                    .map_or(self.grammar.sort_of(&variable).iter().any(is_identifier), |w| {
                        !self.grammar.is_keyword(w)
                    })
                {
                    return Err(Diagnostic::at(
                        span,
                        format!(
                            "`{variable}` is no variable, so nothing can be substituted for it"
                        ),
                    ));
                }
                // `y[x := e]` is in the domain of `e`.
                let sort = self.grammar.sort_of(&body).filter(|sort| !is_identifier(sort));
                let sort =
                    sort.or(self.grammar.sort_of(&replacement)).unwrap_or(self.grammar.program());
                let production = self.operation(Role::Substitution, self.grammar.base(sort));
                let operation = Phrase::node(production, [body, variable, replacement]);
                Ok(self.grammar.calculate(&operation).unwrap_or(operation))
            }
        }
    }

    fn empty(&self, sort: Sort) -> Phrase {
        if let Some(domain) = self.grammar.map_domain(sort) {
            return Map::empty(domain);
        }
        let form = self.grammar.empty_form(sort);
        debug_assert!(form.is_some(), "only what can be empty is left out");
        Phrase::node(form.unwrap_or(self.grammar.hole()), [])
    }

    fn operation(&self, role: Role, sort: Sort) -> &'a Rc<Production> {
        let all = self.grammar.productions();
        let found = all.iter().find(|form| form.role == role && form.slots[0].sort == sort);
        debug_assert!(found.is_some(), "every domain has its operations");
        found.unwrap_or(self.grammar.hole())
    }

    /// `λx y. e` is the sugar used once for `y`, and again around that for `x`.
    fn repeating(
        &self,
        form: &Rc<Production>,
        mut operands: Vec<Phrase>,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        let Some(slot) = form.repeated else { return self.node(form, operands, span) };
        let repetitions = operands.len() + 1 - form.slots.len();
        let repeated: Vec<Phrase> = operands.splice(slot..slot + repetitions, []).collect();
        if repetitions > Limits::NESTING {
            return Err(Diagnostic::at(span, "this is nested past the limit of 1,000 levels"));
        }
        let innermost = operands.swap_remove(operands.len() - 1);
        repeated.into_iter().rev().try_fold(innermost, |body, operand| {
            let mut children = operands.clone();
            children.insert(slot, operand);
            children.push(body);
            self.node(form, children, span)
        })
    }

    fn node(
        &self,
        form: &Rc<Production>,
        operands: Vec<Phrase>,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        let mut children = Children::new();
        for (index, (operand, slot)) in operands.into_iter().zip(&form.slots).enumerate() {
            // A long list of entries becomes a map once, when it is whole.
            let goes_on = index == 0
                && form.role == Role::Extension
                && operand.role() == Some(Role::Extension);
            children.push(if goes_on { operand } else { self.placed(&operand, slot.sort, span)? });
        }
        let node =
            Phrase::node_at(form.clone(), children, (self.mode != Mode::Pattern).then_some(span));
        Ok(match self.grammar.sugar_of(form.id) {
            Some(sugar) if sugar.is_spelling || self.mode != Mode::Program => {
                self.grammar.expand(node)
            }
            _ => node,
        })
    }

    /// An operand as it stands where a phrase of `sort` is wanted.
    fn placed(&self, operand: &Phrase, sort: Sort, around: Span) -> Result<Phrase, Diagnostic> {
        if let Form::Variable(name, _) = operand.form()
            && name.starts_with('?')
        {
            return Ok(self.grammar.variable(name, sort));
        }
        let operand = collapsed(operand);
        if self.mode == Mode::Program
            && !operand.is_in(sort)
            && !self.grammar.desugar(&operand).is_in(sort)
        {
            return Err(errors::outside(
                self.grammar,
                &operand,
                sort,
                operand.span().unwrap_or(around),
            ));
        }
        Ok(operand)
    }
}

/// What a chain of extensions starts from, and the entries that it adds in order.
fn entries(mut map: &Phrase) -> (&Phrase, Vec<(Phrase, Phrase)>) {
    let mut added = Vec::new();
    while let (Some(Role::Extension), [inner, key, value]) = (map.role(), map.children()) {
        added.push((key.clone(), value.clone()));
        map = inner;
    }
    added.reverse();
    (map, added)
}

/// The map that a chain of extensions makes, if its start and its keys are known. Any other phrase is left as it is.
fn collapsed(phrase: &Phrase) -> Phrase {
    let (base, added) = entries(phrase);
    match base.as_map() {
        Some(map) if !added.is_empty() && added.iter().all(|(key, _)| !key.is_open()) => {
            let earlier = map.entries().map(|(key, value)| (key.clone(), value.clone()));
            Map::of(map.domain(), earlier.chain(added).collect())
        }
        _ => phrase.clone(),
    }
}
