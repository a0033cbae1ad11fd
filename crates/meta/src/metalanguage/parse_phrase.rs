//! Parses the phrases inside `⟦ ⟧` and in SOS rules, with the chapter's `C . Q`, `Q₁ @ Q₂`, `[a, b]` and `⟨Q, S⟩`.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::{Bracket, DomainKind, Form, Phrase, Shape, Sort};

use super::{Parser, Scanner, Symbol, Variables, numeral};

impl Parser<'_> {
    /// The phrase between the `⟦` just read and its `⟧`, in the form that a function on `sort` takes.
    pub fn bracketed_phrase(&mut self, sort: Sort) -> Result<(Phrase, Span), Diagnostic> {
        let start = self.scanner.here();
        let mut items = self.phrase_items(true)?;
        let span = self.scanner.since(start);
        self.scanner.expect_symbol(Symbol::CLOSE_PHRASE)?;
        let phrase = match items.len() {
            _ if sort.sequence => Phrase::sequence(items.into_iter().collect()),
            1 => items.swap_remove(0),
            // The chapter sometimes leaves out a program's own parentheses.
            _ => self.signature.grammar.list(items),
        };
        Ok((phrase, span))
    }

    /// Items up to a closing bracket, or up to a comma unless `commas`.
    fn phrase_items(&mut self, commas: bool) -> Result<Vec<Phrase>, Diagnostic> {
        let mut items = Vec::new();
        loop {
            let rest = self.scanner.peek();
            let atom = &rest[..atom_length(rest)];
            let joins = |sign: &str| {
                atom == sign && (!items.is_empty() || !self.signature.grammar.is_keyword(sign))
            };
            let is_glued = atom.starts_with(['.', '@']) && self.first_operand(atom).is_some();
            if joins(".") || joins("@") || is_glued || commas && rest.starts_with(',') {
                self.scanner.take(1);
            } else if self.scanner.eat("[") {
                items.extend(self.nested(|parser| parser.phrase_items(true))?);
                self.scanner.expect("]")?;
            } else if atom.is_empty()
                && !rest.starts_with('(')
                && !self.scanner.sees_symbol(Symbol::OPEN_TUPLE)
            {
                return Ok(items);
            } else {
                let start = self.scanner.here();
                items.push(self.phrase()?);
                if !atom.is_empty() && self.scanner.here() < start + atom.len() {
                    self.after_glued_item(start, atom)?;
                }
            }
        }
    }

    /// `N.Q` is `N . Q`, but `N+1` is nothing that a phrase can hold.
    fn after_glued_item(&mut self, start: usize, atom: &str) -> Result<(), Diagnostic> {
        if self.scanner.eat(".") || self.scanner.eat("@") {
            return Ok(());
        }
        let message = format!("`{}` is a calculation, which a phrase cannot hold", excerpt(atom));
        Err(Diagnostic::at(Span::new(start..start + atom.len()), message)
            .with_help("name its value in a condition, as in `where N′ = N + 1`"))
    }

    /// The length of the first operand, if the atom is an operation typed without spaces: `0<N`, `N₁-N₂`, `pop.Q`.
    fn first_operand(&self, atom: &str) -> Option<usize> {
        let grammar = &self.signature.grammar;
        let is_metavariable = |piece: &str| {
            let name = metavariable_name(piece);
            name.is_some_and(|name| grammar.sort_of_metavariable(&name).is_some())
        };
        // The star of `N*` is no operator, but that of `N*2` is.
        let is_operator = |at: usize, c: char| match c {
            '*' | '∗' => atom[at + c.len_utf8()..].starts_with(char::is_alphanumeric),
            '-' | '−' if at == 0 => false,
            _ => "+-−×/%<>=≤≥≠!.@".contains(c),
        };
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (at, c) in atom.char_indices().filter(|&(at, c)| is_operator(at, c)) {
            pieces.push(&atom[start..at]);
            start = at + c.len_utf8();
        }
        let first = pieces.first()?.len();
        pieces.push(&atom[start..]);
        let is_operand = |piece: &&str| {
            is_metavariable(piece)
                || piece.trim_start_matches(['-', '−']).bytes().all(|byte| byte.is_ascii_digit())
                || grammar.is_keyword(piece) && atom.contains(['.', '@'])
        };
        let is_operation = !grammar.is_keyword(atom)
            && pieces.iter().all(is_operand)
            && pieces.iter().any(|piece| is_metavariable(piece));
        is_operation.then_some(first)
    }

    /// One atom, list or configuration.
    pub fn phrase(&mut self) -> Result<Phrase, Diagnostic> {
        let form = if self.scanner.eat("(") {
            let items = self.nested(|parser| parser.phrase_items(false))?;
            self.scanner.expect(")")?;
            Form::List(Bracket::Round, items.into_iter().collect())
        } else if self.scanner.eat_symbol(Symbol::OPEN_TUPLE) {
            self.nested(Self::configuration)?
        } else {
            self.phrase_atom()?
        };
        Ok(self.signature.grammar.phrase(form, None))
    }

    fn configuration(&mut self) -> Result<Form, Diagnostic> {
        let mut parts = vec![self.phrase_items(false)?];
        while self.scanner.eat(",") {
            parts.push(self.phrase_items(false)?);
        }
        self.scanner.expect_symbol(Symbol::CLOSE_TUPLE)?;
        // `⟨pop, 3⟩` has sequences of one item where `⟨(arg 1), 3⟩` has an expression: only the grammar can tell.
        let grammar = &self.signature.grammar;
        let read_as = |takes_sequence: &dyn Fn(usize) -> bool| {
            let parts = parts.iter().enumerate().map(|(index, items)| match &items[..] {
                [only] if !only.is_splice() && !takes_sequence(index) => only.clone(),
                _ => Phrase::sequence(items.iter().cloned().collect()),
            });
            Form::List(Bracket::Angle, parts.collect())
        };
        let mut readings = Vec::new();
        for shape in grammar.sorts().flat_map(|sort| grammar.alternatives(sort)) {
            if let Shape::List(Bracket::Angle, wanted) = shape
                && wanted.len() == parts.len()
            {
                let form = read_as(&|index| matches!(wanted[index], Shape::Sort(s) if s.sequence));
                let fits = shape.fits(&grammar.phrase(form.clone(), None));
                let wrapped = wanted.iter().zip(&parts).filter(|(wanted, items)| {
                    matches!((wanted, &items[..]), (Shape::Sort(s), [only]) if s.sequence && !only.is_splice())
                });
                readings.push(((!fits, wrapped.count()), form));
            }
        }
        // Of the forms that fit, the one that takes the fewest single items for sequences.
        let best = readings.into_iter().min_by_key(|(rank, _)| *rank);
        Ok(best.map_or_else(|| read_as(&|_| false), |(_, form)| form))
    }

    fn phrase_atom(&mut self) -> Result<Form, Diagnostic> {
        let (rest, start) = (self.scanner.peek(), self.scanner.here());
        let text = &rest[..atom_length(rest)];
        let text = &text[..self.first_operand(text).unwrap_or(text.len())];
        if text.is_empty() {
            return Err(self.scanner.expected("a phrase"));
        }
        self.scanner.take(text.len());
        let span = self.scanner.since(start);
        if text.contains('…') {
            return Err(elided(span));
        }
        if let Some(n) = numeral(text, span)? {
            return Ok(Form::Numeral(n));
        }
        let grammar = &self.signature.grammar;
        let text = text.replace('−', "-").replace('∗', "*");
        if grammar.is_keyword(&text) {
            return Ok(Form::Symbol(text.into()));
        }
        if let Some(name) = metavariable_name(&text)
            && let Some(sort) = grammar.sort_of_metavariable(&name)
        {
            return self.metavariable(&name, sort, span);
        }
        if grammar.sorts().any(|sort| matches!(grammar.domain(sort).kind, DomainKind::Identifiers))
        {
            return Ok(Form::Symbol(text.into()));
        }
        let message =
            format!("`{}` is neither a keyword of the grammar nor a metavariable", excerpt(&text));
        let error = Diagnostic::at(span, message);
        Err(match text.starts_with('<') || text.ends_with('>') {
            true => error.with_help("in ASCII, `⟨` and `⟩` are `<<` and `>>`"),
            false => error.suggesting(&text, grammar.keywords().iter().map(|word| &**word)),
        })
    }

    pub(super) fn metavariable(
        &self,
        name: &str,
        sort: Sort,
        span: Span,
    ) -> Result<Form, Diagnostic> {
        match &self.variables {
            Variables::Only(known) if !known.iter().any(|(bound, _)| **bound == *name) => {
                let error =
                    Diagnostic::at(span, format!("the metavariable `{name}` is not bound here"));
                Err(error.suggesting(name, known.iter().map(|(bound, _)| &**bound)))
            }
            _ => Ok(Form::Variable(name.into(), sort)),
        }
    }
}

impl<'a> Scanner<'a> {
    /// The next atom of a phrase: anything up to a space, a bracket or a comma.
    pub fn peek_atom(&self) -> &'a str {
        let rest = self.peek();
        &rest[..atom_length(rest)]
    }
}

pub(super) fn elided(span: Span) -> Diagnostic {
    Diagnostic::at(span, "a part was left out here").with_help("write it whole, without `…`")
}

/// The inside name of `text`, if all of it is one word.
pub fn metavariable_name(text: &str) -> Option<String> {
    let mut scanner = Scanner::new(text, Span::new(0..text.len()));
    scanner.word().filter(|word| !word.script && scanner.at_end()).map(|word| word.text)
}

fn atom_length(text: &str) -> usize {
    let ends = |(i, c): &(usize, char)| {
        c.is_whitespace()
            || "()[]⟦⟧〚〛⟨⟩\u{2329}\u{232a}\u{3008}\u{3009},⇒".contains(*c)
            || text[*i..].starts_with("<<")
            || text[*i..].starts_with(">>")
    };
    text.char_indices().find(ends).map_or(text.len(), |(i, _)| i)
}
