//! Parses terms in the chapter's notation, and resolves their names.

mod bindings;
mod concrete;
mod infix;
mod names;
pub mod outline;
mod quotation;
mod written;

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::{Name, Sort};

use super::parse_phrase::elided;
use super::{Injection, Op, Primitive, Scanner, Signature, Symbol, Term};
use infix::{COMPARISON, Infix, compares_integers, infix};

/// Terms are parsed and checked by recursion, which a browser's stack must hold.
const MAX_DEPTH: usize = 200;
const RESERVED: &[&str] = &["then", "else", "fi", "endmatching", "and", "or", "o", "by", "where"];

/// Which variables a term may mention without binding them.
pub enum Variables {
    /// These metavariables, as in the body of a clause.
    Only(Vec<(Name, Sort)>),
    /// Any metavariable, and any variable whose letter has a domain, as in a lemma.
    Any,
    /// Any metavariable, and any variable at all, as in a proof about named arguments.
    Undeclared,
    /// Every word but a helper's name is a variable, spelt as it was typed, as in an assertion about a store.
    Assertion,
}

pub struct Parser<'a> {
    pub scanner: Scanner<'a>,
    pub signature: &'a Signature,
    pub variables: Variables,
    pub(super) bound: Vec<Name>,
    /// What is defined after `where`. Each is a free variable until all have been read.
    locals: Vec<Name>,
    /// The domain to try first for a phrase in bare `⟦ ⟧`.
    pub expected_sort: Option<Sort>,
    /// In a written proof, the only words that are metavariables where they could be a program's identifiers.
    pub for_all: Option<Vec<Name>>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(scanner: Scanner<'a>, signature: &'a Signature, variables: Variables) -> Self {
        let (bound, locals) = Default::default();
        Self {
            scanner,
            signature,
            variables,
            bound,
            locals,
            expected_sort: None,
            for_all: None,
            depth: 0,
        }
    }

    /// Whether it reads format 2.
    pub(super) fn is_concrete(&self) -> bool {
        self.signature.grammar.is_concrete()
    }

    fn is_reserved(&self, word: &str) -> bool {
        RESERVED.contains(&word) || self.is_concrete() && ["in", "notin"].contains(&word)
    }

    pub fn term(&mut self) -> Result<Term, Diagnostic> {
        let start = self.scanner.here();
        let term = self.nested(|parser| parser.infix_term(0))?;
        if !self.is_concrete() || !self.scanner.eat_symbol(Symbol::IMPLIES) {
            return Ok(term);
        }
        let (denied, then) =
            (self.operation(start, Primitive::Not, [term])?, self.nested(Self::term)?);
        self.operation(start, Primitive::Or, [denied, then])
    }

    /// A term that ends before `=`.
    pub fn left_side(&mut self) -> Result<Term, Diagnostic> {
        self.infix_term(COMPARISON + 1)
    }

    pub fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.depth >= MAX_DEPTH {
            return Err(too_deep(self.scanner.expected("").span));
        }
        self.depth += 1;
        let parsed = deep(|| parse(self));
        self.depth -= 1;
        parsed
    }

    pub fn separated<T>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut all = vec![parse(self)?];
        while self.scanner.eat(",") {
            all.push(parse(self)?);
        }
        Ok(all)
    }

    /// A term in the scope of more variables.
    pub(super) fn binding(&mut self, names: Vec<Name>) -> Result<Term, Diagnostic> {
        let outer = self.bound.len();
        if outer + names.len() > 4 * MAX_DEPTH {
            return Err(too_deep(self.scanner.expected("").span));
        }
        self.bound.extend(names);
        let body = self.term();
        self.bound.truncate(outer);
        body
    }

    fn node(&self, start: usize, op: Op, children: Vec<Term>) -> Result<Term, Diagnostic> {
        let span = self.scanner.since(start);
        let term = Term::spanned(op, children, Some(span));
        if term.depth() > 2 * MAX_DEPTH { Err(too_deep(Some(span))) } else { Ok(term) }
    }

    fn infix_term(&mut self, least: u8) -> Result<Term, Diagnostic> {
        let start = self.scanner.here();
        let mut left = match self.prefixed(least)? {
            Some(term) => term,
            None => self.application()?,
        };
        // The right operand of the comparison just read, from which a chain such as `0 < i < 5` goes on.
        let mut compared: Option<Term> = None;
        loop {
            if least <= COMPARISON
                && let Some(test) = self.membership(start, &left)?
            {
                left = test;
                continue;
            }
            let mut ahead = self.scanner;
            let Some((operator, tightness)) =
                infix(&mut ahead, self.is_concrete()).filter(|(_, tightness)| *tightness >= least)
            else {
                return Ok(left);
            };
            self.scanner = ahead;
            let to_the_left = matches!(operator, Infix::Primitive(p) if p != Primitive::Append);
            let right =
                self.nested(|parser| parser.infix_term(tightness + u8::from(to_the_left)))?;
            let middle = compared.take();
            if tightness == COMPARISON {
                compared = Some(right.clone());
            }
            left = match operator {
                Infix::Primitive(primitive)
                    if let Some(middle) =
                        middle.filter(|_| compares_integers(primitive, &right)) =>
                {
                    let link = vec![Term::leaf(Op::Primitive(primitive)), middle, right];
                    let link = self.node(start, Op::Apply, link)?;
                    let both = vec![Term::leaf(Op::Primitive(Primitive::And)), left, link];
                    self.node(start, Op::Apply, both)?
                }
                Infix::Primitive(primitive) => self.node(
                    start,
                    Op::Apply,
                    vec![Term::leaf(Op::Primitive(primitive)), left, right],
                )?,
                Infix::Cons => self.node(start, Op::Sequence { tail: true }, vec![left, right])?,
                Infix::Compose => self.node(start, Op::Compose, vec![left, right])?,
            };
        }
    }

    fn application(&mut self) -> Result<Term, Diagnostic> {
        let start = self.scanner.here();
        let mut parts = vec![self.suffixed_atom(false)?];
        while self.sees_atom() {
            let outer = self.expected_sort;
            self.expected_sort = self.sort_of_argument(&parts[0], parts.len() - 1).or(outer);
            let argument = self.suffixed_atom(true);
            self.expected_sort = outer;
            parts.push(argument?);
        }
        if parts.len() == 1 { Ok(parts.swap_remove(0)) } else { self.node(start, Op::Apply, parts) }
    }

    fn sees_atom(&self) -> bool {
        let scanner = &self.scanner;
        match scanner.peek_word() {
            Some(word) => !self.is_reserved(&word.text),
            // In format 2 `x -1` is a subtraction.
            None if self.is_concrete() && scanner.peek().starts_with(['-', '−']) => false,
            None if self.is_concrete() && scanner.peek().starts_with(['{', '∅', '〚']) => true,
            None => {
                scanner.peek().starts_with(['(', '[', '^', 'λ', '\\', '⊥', '…', '⟦'])
                    || scanner.sees_symbol(Symbol::OPEN_TUPLE)
                    || scanner.integer_length() > 0
            }
        }
    }

    fn atom(&mut self) -> Result<Term, Diagnostic> {
        let start = self.scanner.here();
        if self.is_concrete()
            && let Some(term) = self.concrete_atom(start)?
        {
            return Ok(term);
        }
        let (op, children) = if self.scanner.eat("(") {
            let inner = self.term()?;
            self.scanner.expect(")")?;
            return self.perhaps_hatted(start, inner);
        } else if let Some(n) = self.scanner.integer()? {
            let integer = self.node(start, Op::Integer(n), Vec::new())?;
            return self.perhaps_hatted(start, integer);
        } else if self.scanner.eat("^") {
            let inner = self.nested(Self::atom)?;
            return self.hatted(start, inner);
        } else if self.scanner.eat_symbol(Symbol::LAMBDA) {
            return self.lambda(start);
        } else if self.scanner.eat("if") {
            (Op::If, self.conditional()?)
        } else if self.scanner.eat("matching") {
            self.matching()?
        } else if self.scanner.eat_symbol(Symbol::OPEN_TUPLE) {
            let parts = self.separated(Self::term)?;
            self.scanner.expect_symbol(Symbol::CLOSE_TUPLE)?;
            (Op::Tuple, parts)
        } else if self.scanner.eat("[") {
            let items =
                if self.scanner.sees("]") { Vec::new() } else { self.separated(Self::term)? };
            self.scanner.expect("]")?;
            (Op::Sequence { tail: false }, items)
        } else {
            return self.simple_atom(start);
        };
        self.node(start, op, children)
    }

    fn simple_atom(&mut self, start: usize) -> Result<Term, Diagnostic> {
        let mut ahead = self.scanner;
        let op = if self.scanner.eat_symbol(Symbol::BOTTOM) {
            Op::Bottom
        } else if self.scanner.eat_symbol(Symbol::ELLIPSIS) {
            return Err(elided(self.scanner.since(start)));
        } else if self.scanner.eat("⟦") {
            let phrase = self.phrase()?;
            self.scanner.expect_symbol(Symbol::CLOSE_PHRASE)?;
            Op::Phrase(phrase)
        } else if let Some(injection) = self.injection()? {
            Op::Injection(injection)
        } else if let Some((Infix::Primitive(primitive), _)) = infix(&mut ahead, false)
            && self.scanner.peek()[..ahead.since(start).range().len()].ends_with("Int")
        {
            self.scanner = ahead;
            Op::Primitive(primitive)
        } else if let Some(word) = self.name() {
            if let Some(term) = self.applied_to_phrase(&word)? {
                return Ok(term);
            }
            let op = self.resolve(&word)?;
            let term = self.node(start, op, Vec::new())?;
            return if word.hatted { self.hatted(start, term) } else { Ok(term) };
        } else {
            return Err(self.scanner.expected("a term"));
        };
        self.node(start, op, Vec::new())
    }

    fn lambda(&mut self, start: usize) -> Result<Term, Diagnostic> {
        let mut names: Vec<Name> = vec![self.scanner.expect_word("a variable")?.text.into()];
        while !self.scanner.eat(".") {
            names.push(self.scanner.expect_word("another variable or `.`")?.text.into());
        }
        let body = self.binding(names.clone())?;
        names
            .into_iter()
            .rev()
            .try_fold(body, |body, name| self.node(start, Op::Lambda(name), vec![body]))
    }

    fn conditional(&mut self) -> Result<Vec<Term>, Diagnostic> {
        let part = |next: &str| {
            let term = self.term()?;
            self.scanner.expect(next).map(|()| term)
        };
        ["then", "else", "fi"].into_iter().map(part).collect()
    }

    pub(super) fn hat(&self, start: usize) -> Result<Injection, Diagnostic> {
        let hat = Injection::hat();
        match self.signature.summand(&hat) {
            Some(_) => Ok(hat),
            None => Err(Diagnostic::at(
                self.scanner.since(start),
                "a hat is short for `Int ↦ Value`, which this definition does not have",
            )),
        }
    }

    fn hatted(&self, start: usize, term: Term) -> Result<Term, Diagnostic> {
        self.node(start, Op::Apply, vec![Term::leaf(Op::Injection(self.hat(start)?)), term])
    }

    fn perhaps_hatted(&mut self, start: usize, term: Term) -> Result<Term, Diagnostic> {
        if self.scanner.eat_hat() { self.hatted(start, term) } else { Ok(term) }
    }
}

fn too_deep(span: Option<Span>) -> Diagnostic {
    Diagnostic::at(
        span,
        format!("this is nested past the metalanguage's limit of {MAX_DEPTH} levels"),
    )
}
