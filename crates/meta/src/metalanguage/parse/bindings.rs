//! The ways in which format 2 names things: arguments on the left, `λ` on patterns, `let` and `where`.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::Name;

use super::outline::outermost;
use super::{MAX_DEPTH, Parser, too_deep};
use crate::metalanguage::parse_matching::distinct_names;
use crate::metalanguage::{Op, Pattern, Primitive, Scanner, Symbol, Term};

/// What stands between a name and its value.
const IS: Symbol = Symbol(&["=", "⇐", "<=", "←", "<-"]);
const MAX_LOCALS: usize = 40;

/// A definition after `where`.
struct Local {
    name: Name,
    value: Term,
}

impl<'a> Parser<'a> {
    /// The arguments on the left of an equation, up to its `=`.
    pub fn parameters(&mut self) -> Result<Vec<Pattern>, Diagnostic> {
        let (start, mut parameters) = (self.scanner.here(), Vec::new());
        while !self.scanner.eat_symbol(IS) {
            if self.scanner.at_end() || parameters.len() > MAX_DEPTH {
                return Err(self.scanner.expected("`=`"));
            }
            parameters.push(self.simple_pattern(0)?);
        }
        distinct_names(&Pattern::Tuple(parameters.clone()), self.scanner.since(start))?;
        Ok(parameters)
    }

    /// The function with these parameters, whose body comes next.
    pub fn function(
        &mut self,
        parameters: &[Pattern],
        body: fn(&mut Self) -> Result<Term, Diagnostic>,
    ) -> Result<Term, Diagnostic> {
        let (start, outer) = (self.scanner.here(), self.bound.len());
        for parameter in parameters {
            if !matches!(parameter, Pattern::Variable(_)) {
                self.bound.push(Name::default());
            }
            parameter.names(&mut self.bound);
        }
        let parsed = if self.bound.len() > 4 * MAX_DEPTH {
            Err(too_deep(self.scanner.expected("").span))
        } else {
            body(self)
        };
        self.bound.truncate(outer);
        let mut term = parsed?;
        for parameter in parameters.iter().rev() {
            let name = match parameter {
                Pattern::Variable(name) => name.clone(),
                Pattern::Anything => "u".into(),
                _ => {
                    let arm = Op::Matching([parameter.clone()].into());
                    term = self.node(start, arm, vec![Term::leaf(Op::Bound(0)), term])?;
                    "p".into()
                }
            };
            term = self.node(start, Op::Lambda(name), vec![term])?;
        }
        Ok(term)
    }

    /// The right side of one of several equations, as an arm of a `matching` on all their arguments.
    pub fn arm(&mut self, pattern: &Pattern) -> Result<Term, Diagnostic> {
        pattern.names(&mut self.bound);
        let body = self.term_with_locals();
        self.bound.clear();
        body
    }

    /// What follows `λ`. A domain after a variable, as in `λσ ∈ Store. …`, is only a reminder.
    pub(super) fn abstraction(&mut self, start: usize) -> Result<Term, Diagnostic> {
        let mut parameters = Vec::new();
        while parameters.is_empty() || !self.scanner.eat(".") {
            parameters.push(match self.scanner.word() {
                Some(word) => Pattern::Variable(word.text.into()),
                None if self.scanner.peek().starts_with(['(', '⟨', '<', '_']) => {
                    self.simple_pattern(0)?
                }
                None => return Err(self.scanner.expected("a variable, or `.` after one")),
            });
            if self.scanner.eat_symbol(Symbol(&["∈", ":", "in"])) {
                self.domain()?;
            }
        }
        for parameter in &parameters {
            distinct_names(parameter, self.scanner.since(start))?;
        }
        self.function(&parameters, Self::term)
    }

    /// What follows `let`. Whether it is strict is found out once the value's domain is known.
    pub(super) fn local_binding(&mut self, start: usize) -> Result<Term, Diagnostic> {
        let is_recursive = self.scanner.eat("rec");
        let pattern = match self.scanner.word() {
            Some(word) => Pattern::Variable(word.text.into()),
            None => self.simple_pattern(0)?,
        };
        let names = distinct_names(&pattern, self.scanner.since(start))?;
        let mut parameters = self.parameters()?;
        if is_recursive {
            parameters.insert(0, pattern.clone());
        }
        let mut value = self.function(&parameters, Self::term)?;
        if is_recursive {
            value = self.operation(start, Primitive::Fix, [value])?;
        }
        let (op, names) = match pattern {
            Pattern::Variable(name) => (Op::Let { name, strict: true }, names),
            Pattern::Anything => {
                (Op::Let { name: "u".into(), strict: true }, vec![Name::default()])
            }
            _ => (Op::Matching([pattern].into()), names),
        };
        let body = if self.scanner.eat(",") {
            let (outer, next) = (self.bound.len(), self.scanner.here());
            self.bound.extend(names);
            let body = self.nested(|parser| parser.local_binding(next));
            self.bound.truncate(outer);
            body?
        } else {
            self.scanner.expect("in")?;
            self.binding(names)?
        };
        self.node(start, op, vec![value, body])
    }

    /// All that is left of the text: a term, and perhaps definitions after `where`.
    pub fn term_with_locals(&mut self) -> Result<Term, Diagnostic> {
        let (start, rest) = (self.scanner.here(), self.scanner.peek());
        let mut pieces = self.pieces().into_iter();
        self.scanner.take(rest.len());
        let Some(body) = pieces.next() else { return Err(self.scanner.expected("a term")) };
        let mut heads: Vec<(Name, Scanner<'a>)> = Vec::new();
        for mut piece in pieces {
            let word = piece.expect_word("the name of what is defined")?;
            if heads.iter().any(|(name, _)| **name == *word.text) {
                return Err(Diagnostic::at(word.span, format!("`{}` is defined twice", word.text)));
            }
            if heads.len() == MAX_LOCALS {
                let message = format!("`where` takes at most {MAX_LOCALS} definitions");
                return Err(Diagnostic::at(word.span, message));
            }
            heads.push((word.text.into(), piece));
        }
        self.locals = heads.iter().map(|(name, _)| name.clone()).collect();
        let body = self.within(body, Self::term)?;
        let mut locals = Vec::new();
        for (name, piece) in heads {
            let value = self.within(piece, |parser| {
                let parameters = parser.parameters()?;
                parser.function(&parameters, Self::term)
            })?;
            locals.push(Local { name, value });
        }
        self.locals.clear();
        self.in_scope_of(start, locals, body)
    }

    /// Binds the definitions around the body, each inside those that it uses.
    fn in_scope_of(
        &self,
        start: usize,
        mut locals: Vec<Local>,
        mut body: Term,
    ) -> Result<Term, Diagnostic> {
        let uses =
            |local: &Local, name: &Name| local.value.parts().any(|part| *part == Term::free(name));
        while !locals.is_empty() {
            let is_unused = |local: &Local| {
                locals.iter().all(|other| other.name == local.name || !uses(other, &local.name))
            };
            let Some(innermost) = locals.iter().rposition(is_unused) else {
                return Err(Diagnostic::at(
                    locals[0].value.span(),
                    "these definitions use each other",
                )
                .with_help("give them signatures of their own, under Functions"));
            };
            let local = locals.remove(innermost);
            let (variable, span) = (Term::free(&local.name), local.value.span());
            let value = if uses(&local, &local.name) {
                let step = vec![local.value.abstracted(&variable)];
                let step = Term::spanned(Op::Lambda(local.name.clone()), step, span);
                Term::spanned(
                    Op::Apply,
                    vec![Term::leaf(Op::Primitive(Primitive::Fix)), step],
                    span,
                )
            } else {
                local.value
            };
            let op = Op::Let { name: local.name, strict: false };
            body = self.node(start, op, vec![value, body.abstracted(&variable)])?;
        }
        Ok(body)
    }

    /// The text before `where`, and then that of each definition.
    fn pieces(&mut self) -> Vec<Scanner<'a>> {
        let (start, rest) = (self.scanner.here(), self.scanner.peek());
        let end = start + rest.len();
        let (mut pieces, mut from, mut open_lets) = (Vec::new(), start, 0_usize);
        let mut parameters = Vec::new();
        for (at, token) in outermost(rest) {
            let after = self.stretch(start + at + token.len(), end);
            let may_separate = !pieces.is_empty()
                && open_lets == 0
                && !self.stretch(from, start + at).at_end()
                && ["\n", "\r", ",", ";", "and"].contains(&token);
            match token {
                "let" => open_lets += 1,
                "in" => open_lets = open_lets.saturating_sub(1),
                _ if token == "where" || may_separate => {
                    let head = self.local_head(after).filter(|(name, _)| {
                        token == "where" || !parameters.contains(name) && !self.is_declared(name)
                    });
                    if token == "where" || head.is_some() {
                        pieces.push(Scanner::new(after.source(), Span::new(from..start + at)));
                        from = start + at + token.len();
                        parameters = head.map_or_else(Vec::new, |(_, names)| names);
                    }
                }
                _ => {}
            }
        }
        pieces.push(self.stretch(from, end));
        pieces
    }

    /// The name and the variables of the definition that starts here, if one does.
    fn local_head(&mut self, mut text: Scanner<'a>) -> Option<(Name, Vec<Name>)> {
        const KEYWORDS: [&str; 5] = ["if", "let", "not", "matching", "lambda"];
        let word = text
            .word()
            .filter(|word| !self.is_reserved(&word.text) && !KEYWORDS.contains(&&*word.text))?;
        let outer = std::mem::replace(&mut self.scanner, text);
        let parameters = self.parameters();
        self.scanner = outer;
        let mut names = Vec::new();
        Pattern::Tuple(parameters.ok()?).names(&mut names);
        Some((word.text.into(), names))
    }
}
