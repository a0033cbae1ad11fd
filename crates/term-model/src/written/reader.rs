//! Reads a line of a proof in the notation that proofs are printed in: ⟦phrases⟧, hats, short names and states.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use super::released::squeezed;
use crate::meta::check::Checker;
use crate::meta::delta::inject;
use crate::meta::{self, Binder, Cause, Constant, Node, Term, Variable, Visit, spelling};
use crate::operational::Event;
use crate::source::{Translation, is_metavariable, numeral};
use crate::{Dialect, Run, algol, scheme};

type Read<T> = Result<T, Diagnostic>;

/// `events · ⟪term ; store⟫`, of which only the term must be there.
pub(super) struct Written {
    pub events: Vec<Event>,
    pub term: Term,
    pub store: Option<Vec<Term>>,
}

impl Written {
    pub fn is_term(&self) -> bool {
        self.events.is_empty() && self.store.is_none()
    }
}

pub(super) struct Reader<'a> {
    dialect: Dialect,
    /// The run that the short names come from.
    run: Option<&'a Run>,
    /// Whether a free `e` stands for any expression, where it can, and whether one has been read as a variable.
    has_metavariables: bool,
    pub has_variable_e: bool,
    /// In a state, how many locations must be allocated for the ones that are mentioned.
    locations: Option<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(dialect: Dialect, run: Option<&'a Run>, has_metavariables: bool) -> Self {
        Self { dialect, run, has_metavariables, has_variable_e: false, locations: None }
    }

    pub fn line(&mut self, text: &str) -> Read<Written> {
        if text.len() > Limits::WRITTEN_TERM_SIZE {
            return Err(Diagnostic::new("it is past the size limit"));
        }
        let is_ascii = self.dialect != Dialect::Meta && !text.contains('⟦');
        let text = if is_ascii { &text.replace("[[", "⟦").replace("]]", "⟧") } else { text };
        let (events, rest) = events(text)?;
        let state = rest.strip_prefix('⟪').and_then(|rest| rest.strip_suffix('⟫'));
        let state = state.or_else(|| rest.strip_prefix("<<")?.strip_suffix(">>"));
        self.locations = state.map(|_| 0);
        let (term, store) = match (state, rest) {
            (Some(state), _) => {
                let [term, store] = split(state, ';')[..] else {
                    return Err(Diagnostic::new("a state is written `⟪M ; Σ⟫`"));
                };
                (self.term(term)?, Some(self.store(store.trim())?))
            }
            (None, "√") => (Constant::Stop.into(), None),
            (None, "✗") => (Constant::Error(Cause::NotAProcedure).into(), None),
            (None, _) => (self.term(rest)?, None),
        };
        if let Some(needed) =
            self.locations.filter(|needed| *needed > store.as_ref().map_or(0, Vec::len))
        {
            return Err(Diagnostic::new(format!("its store has no location `l{needed}`")));
        }
        let mut checker = Checker::new();
        for part in store.iter().flatten().chain([&term]) {
            if part.size() > Limits::WRITTEN_TERM_SIZE {
                return Err(Diagnostic::new("it is past the size limit"));
            }
            checker.infer(part)?;
        }
        Ok(Written { events, term, store })
    }

    /// `∅`, `Σ₂`, `Σ₂[l₁ ↦ V, …]` or `l₁ ↦ V, …`
    fn store(&mut self, text: &str) -> Read<Vec<Term>> {
        let (name, changes) = match text.split_once('[') {
            _ if !text.starts_with(['Σ', '∅']) => {
                ("∅", text.trim_start_matches('{').trim_end_matches('}'))
            }
            Some((name, changes)) => (name.trim(), changes.strip_suffix(']').unwrap_or(changes)),
            None => (text, ""),
        };
        let mut cells = Vec::new();
        if name != "∅" {
            let named = self.run.and_then(|run| {
                Some((&run.execution.store, run.states().named_store(&spelling(name))?))
            });
            let (store, time) = named.ok_or_else(|| unknown_name(name))?;
            cells.extend(
                (0..store.len_at(time))
                    .filter_map(|location| store.contents(location, time).cloned()),
            );
        }
        for change in split(changes, ',').into_iter().filter(|change| !change.trim().is_empty()) {
            let parts = change
                .split_once('↦')
                .or_else(|| change.split_once("|->"))
                .or_else(|| change.split_once("->"));
            match parts
                .and_then(|(cell, contents)| Some((location(&spelling(cell.trim()))?, contents)))
            {
                Some((location, contents)) if location < cells.len() => {
                    cells[location] = self.term(contents)?
                }
                Some((location, contents)) if location == cells.len() => {
                    cells.push(self.term(contents)?)
                }
                _ => {
                    return Err(Diagnostic::new(
                        "a store lists its cells in order: `l₁ ↦ V, l₂ ↦ W`",
                    ));
                }
            }
        }
        Ok(cells)
    }

    fn term(&mut self, text: &str) -> Read<Term> {
        // Each phrase gives way to a word, `⟦0⟧`, which is read as a variable and then replaced.
        let (mut plain, mut phrases, mut rest) = (String::new(), Vec::new(), text);
        while let Some((before, inside)) = rest.split_once('⟦') {
            let (phrase, after) =
                inside.split_once('⟧').ok_or_else(|| Diagnostic::new("a `⟦` is never closed"))?;
            let length =
                if after.starts_with('[') { after.find(']').map_or(0, |end| end + 1) } else { 0 };
            plain += &format!("{before} ⟦{}⟧ ", phrases.len());
            phrases.push(self.phrase(phrase, after[..length].trim_matches(['[', ']']))?);
            rest = &after[length..];
        }
        plain += rest;
        if plain.contains('…') {
            return Err(Diagnostic::new("`…` does not say what it leaves out"));
        }
        let term = meta::reader::read(&plain)?.0.unmarked();
        let (mut scope, mut fault): (Vec<Variable>, _) = (Vec::new(), None);
        let term = term.map(&mut |part, depth| {
            scope.truncate(depth as usize);
            match part.node() {
                Node::Lambda(variable, _) => scope.push(variable.clone()),
                Node::Free(word) if word.name == "proc" => return Visit::Replace(procedure()),
                Node::Apply(function, argument) if matches!(function.node(), Node::Free(word) if word.name == "proc") => {
                    return Visit::Continue(inject(Constant::InF, argument.clone()), None);
                }
                Node::Free(word) => {
                    let index = word.name.strip_prefix('⟦').and_then(|rest| rest.strip_suffix('⟧')?.parse().ok());
                    if let Some(phrase) = index.and_then(|index: usize| phrases.get(index)) {
                        return Visit::Replace(self.in_scope(phrase, &scope));
                    }
                    match self.word(&word.name) {
                        Ok(Some(meaning)) => return Visit::Replace(meaning),
                        Ok(None) => self.has_variable_e |= is_metavariable(&word.name),
                        Err(error) => fault = Some(error),
                    }
                }
                // A Scheme program's term has no arithmetic of its own, so these are its variables.
                Node::Constant(constant @ (Constant::Arithmetic(_) | Constant::Comparison(_) | Constant::IsZero))
                    if self.dialect.is_scheme() =>
                {
                    return Visit::Replace(Term::free(&Rc::new(Binder::new(constant.name(), None))));
                }
                _ => {}
            }
            Visit::Descend
        });
        fault.map_or(Ok(term), Err)
    }

    /// What a word that nothing binds is short for, unless it is a variable.
    fn word(&mut self, word: &str) -> Read<Option<Term>> {
        if word.contains(['\u{302}', '^'])
            && let Some(n) = numeral(&word.replace(['\u{302}', '^'], ""), Span::default())?
        {
            return Ok(Some(inject(Constant::InN, Term::integer(n))));
        }
        match word {
            "#t" | "#f" => {
                return Ok(Some(inject(Constant::InB, Constant::Boolean(word == "#t").into())));
            }
            "#<void>" => return Ok(Some(inject(Constant::InU, Constant::Unit.into()))),
            _ => {}
        }
        if let Some((_, term)) = scheme::defined(word) {
            return Ok(Some(term));
        }
        let Some(needed) = &mut self.locations else { return Ok(None) };
        if let Some(location) = location(word) {
            *needed = (*needed).max(location + 1);
            return Ok(Some(Term::new(Node::Location(location))));
        }
        let is_short = word
            .strip_prefix(['κ', 'c', 'M'])
            .is_some_and(|number| number.parse::<usize>().is_ok());
        let Some(run) = self.run.filter(|_| is_short) else { return Ok(None) };
        let (time, term) = run.states().named(word).ok_or_else(|| unknown_name(word))?;
        *needed = (*needed).max(run.execution.store.len_at(time - 1));
        Ok(Some(term))
    }

    /// `⟦text⟧[V/x, …]`
    fn phrase(&mut self, text: &str, substitution: &str) -> Read<Term> {
        let mut values = Vec::new();
        for pair in split(substitution, ',').into_iter().filter(|pair| !pair.trim().is_empty()) {
            let (value, name) = pair
                .split_once('/')
                .ok_or_else(|| Diagnostic::new("a substitution is written `[l₂/x]`"))?;
            values.push((name.trim().replace('′', "'"), self.term(value)?));
        }
        Ok(self.translation(&squeezed(text))?.map(&mut |part, _| match part.node() {
            Node::Free(x) => match values.iter().find(|(name, _)| *name == x.name) {
                Some((_, value)) => Visit::Replace(value.clone()),
                None => Visit::Descend,
            },
            _ => Visit::Descend,
        }))
    }

    fn translation(&mut self, text: &str) -> Read<Term> {
        // A phrase of the program may be cut short, or be an expansion whose variables are hard to tell.
        let mut text = text.to_owned();
        if let Some(run) = self.run {
            let mut same = run
                .places
                .all()
                .filter(|place| place.phrase.text.replace(" …", "…") == text.replace(" …", "…"));
            match (same.next(), same.next()) {
                (Some(place), None) if place.term.is(&run.source.term) => {
                    return Ok(place.term.unmarked());
                }
                (Some(place), None) if let Some(code) = &place.phrase.typed_in => {
                    text = code[place.phrase.span.range()].into()
                }
                _ => {}
            }
        }
        if text.contains('…') {
            return Err(Diagnostic::new("`…` does not say what it leaves out"));
        }
        let term = match self.dialect {
            Dialect::Algol => {
                algol::translate(&text)
                    .or_else(|error| algol::translate_expression(&text).or(Err(error)))?
                    .term
            }
            Dialect::Meta => Translation::read(&text, Dialect::Scheme, &|_| false)?.term,
            _ => self.scheme(&text)?,
        };
        Ok(term.unmarked())
    }

    /// A proof may be about both Schemes, as that of an assignment elimination is.
    fn scheme(&mut self, text: &str) -> Read<Term> {
        let syntax = scheme::read(text, self.dialect).or_else(|error| {
            let otherwise = match self.dialect {
                Dialect::Scheme => scheme::read(text, Dialect::SchemeCell),
                _ => scheme::read_part(text).or_else(|_| scheme::read(text, Dialect::Scheme)),
            };
            otherwise.or(Err(error))
        })?;
        if text.starts_with("run ") {
            return syntax.program();
        }
        let is_arbitrary = |name: &str| {
            self.has_metavariables && is_metavariable(name) && syntax.could_be_expression(name)
        };
        let translation = syntax.expression(&is_arbitrary);
        self.has_variable_e |=
            translation.unknowns.iter().any(|unknown| is_metavariable(&unknown.variable.name));
        Ok(translation.term)
    }

    /// Ties a phrase's free variables to the λs around it or, in a state, to the locations of the primitives.
    fn in_scope(&mut self, phrase: &Term, scope: &[Variable]) -> Term {
        phrase.map(&mut |part, depth| {
            let Node::Free(x) = part.node() else { return Visit::Descend };
            // The printer primes a variable that would hide a constant.
            let name = spelling(&x.name);
            let primed = Constant::named(&name).map(|_| format!("{name}'"));
            if let Some(at) = scope
                .iter()
                .rposition(|bound| bound.name == name || Some(&bound.name) == primed.as_ref())
            {
                return Visit::Replace(Term::new(Node::Bound(
                    (scope.len() - 1 - at) as u32 + depth,
                    scope[at].clone(),
                )));
            }
            let (Some(run), Some(needed)) = (self.run, &mut self.locations) else {
                return Visit::Descend;
            };
            let holds = |cell: &usize| {
                run.execution.store.variable(*cell).is_some_and(|p| p.primitive && p.name == x.name)
            };
            let Some(cell) = (0..scheme::PRIMITIVES.len()).find(holds) else {
                return Visit::Descend;
            };
            *needed = (*needed).max(cell + 1);
            Visit::Replace(Term::new(Node::Location(cell)))
        })
    }
}

/// `λf. proc f`
fn procedure() -> Term {
    let f = Rc::new(Binder::new("f", None));
    Term::lambda(&f, inject(Constant::InF, Term::free(&f))).bind()
}

fn location(word: &str) -> Option<usize> {
    word.strip_prefix('l')?.parse::<usize>().ok()?.checked_sub(1)
}

fn unknown_name(name: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` is no name from the run of the proof's `program:`",
        excerpt(name)
    ))
}

/// The events that a line starts with, and the rest of it.
fn events(text: &str) -> Read<(Vec<Event>, &str)> {
    let (mut events, mut rest) = (Vec::new(), text.trim());
    while let Some(number) = rest.strip_prefix(['?', '!']) {
        let (digits, after) = number.split_once(char::is_whitespace).unwrap_or((number, ""));
        let Some(n) = numeral(&spelling(digits), Span::default())? else { break };
        events.push(if rest.starts_with('?') { Event::Read(n) } else { Event::Write(n) });
        rest = after.trim_start();
    }
    let rest = if events.is_empty() {
        rest
    } else {
        rest.trim_start_matches(['·', '.', '×']).trim_start()
    };
    Ok((events, rest))
}

/// The parts between the separators that are outside all brackets.
fn split(text: &str, separator: char) -> Vec<&str> {
    // A phrase that is cut short leaves brackets open.
    let (mut depth, mut in_phrase) = (0_usize, false);
    let is_separator = |c: char| {
        match c {
            '⟦' | '⟧' => in_phrase = c == '⟦',
            _ if in_phrase => {}
            '(' | '[' | '⟨' => depth += 1,
            ')' | ']' | '⟩' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == separator && depth == 0 && !in_phrase
    };
    text.split(is_separator).collect()
}
