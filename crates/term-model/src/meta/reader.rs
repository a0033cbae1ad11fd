//! Reads a term in the paper's notation. It keeps its own stack, since a translation nests without limit.

use std::collections::BTreeMap;
use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use super::scanner::{Scanner, Token};
use super::{Binder, Constant, Cursor, Label, Term, Type, Variable};
use crate::source::{Role, Unknown, numeral};

enum Opener {
    Start,
    Parenthesis,
    List(Vec<Term>),
    /// The variable, and how it was typed.
    Lambda(Variable, String),
}

/// An unfinished term: what opened it, and the application read so far.
struct Level {
    opener: Opener,
    at: Span,
    so_far: Option<(Term, Span)>,
}

#[derive(Default)]
struct Reader {
    levels: Vec<Level>,
    /// The variables of each name, and of each spelling of a name: `x₁` is `x1` unless both are bound.
    scope: BTreeMap<String, Vec<Variable>>,
    spellings: BTreeMap<String, Vec<Variable>>,
    unknowns: Vec<Unknown>,
}

/// The term, with each part marked by its place in the text, and its free variables.
pub(crate) fn read(text: &str) -> Result<(Term, Vec<Unknown>), Diagnostic> {
    let (mut scanner, mut reader) = (Scanner::new(text), Reader::default());
    reader.open(Opener::Start, Span::default());
    loop {
        match scanner.next() {
            (Token::Word(word), span) => {
                let term = reader.word(word, scanner.typed(span), span)?;
                reader.add(term, span);
            }
            (Token::Sign('('), span) => reader.open(Opener::Parenthesis, span),
            (Token::Sign('⟨'), span) => reader.open(Opener::List(Vec::new()), span),
            (Token::Sign('λ'), span) => reader.binders(&mut scanner, span)?,
            (Token::Sign(sign @ ('.' | ':')), span) => {
                return Err(Diagnostic::at(span, format!("this `{sign}` belongs to no `λ`"))
                    .with_help("a function is written `λx:int. M` or `\\x. M`"));
            }
            (closer, span) => {
                if let Some(term) = reader.close(&closer, span)? {
                    return Ok((term.bind(), reader.unknowns));
                }
            }
        }
    }
}

impl Reader {
    fn open(&mut self, opener: Opener, at: Span) {
        self.levels.push(Level { opener, at, so_far: None });
    }

    fn word(&mut self, word: String, typed: &str, span: Span) -> Result<Term, Diagnostic> {
        let as_typed = self.spellings.get(typed).and_then(|all| all.last());
        if let Some(variable) = as_typed.or_else(|| self.scope.get(&word)?.last()) {
            return Ok(Term::free(variable));
        }
        if let Some(n) = numeral(&word, span)? {
            return Ok(Term::integer(n));
        }
        if let Some(constant) = Constant::named(&word) {
            return Ok(constant.into());
        }
        let variable = Rc::new(Binder::new(word.clone(), None));
        self.unknowns.push(Unknown {
            variable: variable.clone(),
            role: Role::Variable,
            spans: vec![span],
        });
        self.scope.entry(word).or_default().push(variable.clone());
        Ok(Term::free(&variable))
    }

    /// `x y:τ.`, after the λ. Only the last variable can have a type.
    fn binders(&mut self, scanner: &mut Scanner, lambda: Span) -> Result<(), Diagnostic> {
        let malformed = |span: Span, message: &str| {
            Diagnostic::at(lambda.to(span), message)
                .with_help("a function is written `λx:int. M` or `\\x. M`")
        };
        let mut next = scanner.next();
        loop {
            let (Token::Word(name), span) = next else {
                return Err(malformed(next.1, "this `λ` needs a variable and then a `.`"));
            };
            if numeral(&name, span)?.is_some() {
                return Err(Diagnostic::at(
                    span,
                    format!("`{}` cannot be a variable", excerpt(&name)),
                ));
            }
            next = scanner.next();
            let mut domain = None;
            if next.0 == Token::Sign(':') {
                domain = Some(Type::read(scanner)?);
                next = scanner.next();
                if next.0 != Token::Sign('.') {
                    return Err(malformed(next.1, "a `.` must follow the variable's type"));
                }
            }
            let variable = Rc::new(Binder::new(name.clone(), domain.as_ref()));
            self.scope.entry(name).or_default().push(variable.clone());
            let typed = scanner.typed(span).to_owned();
            self.spellings.entry(typed.clone()).or_default().push(variable.clone());
            self.open(Opener::Lambda(variable, typed), lambda);
            if next.0 == Token::Sign('.') {
                return Ok(());
            }
        }
    }

    fn add(&mut self, term: Term, span: Span) {
        let Some(level) = self.levels.last_mut() else { return };
        let term = term.marked(Label::At(span));
        level.so_far = Some(match level.so_far.take() {
            Some((function, start)) => {
                // The paper writes `zero? n M N` for a conditional.
                let is_test = Cursor::new(&function).call::<1>(Constant::IsZero).is_some();
                let function = if is_test { Constant::If.of([function]) } else { function };
                (function.apply(term).marked(Label::At(start.to(span))), start.to(span))
            }
            None => (term, span),
        });
    }

    /// Ends every λ up to the bracket that `closer` ends. At the end of the text it gives the term.
    fn close(&mut self, closer: &Token, span: Span) -> Result<Option<Term>, Diagnostic> {
        while let Some(Level { opener, at, so_far }) = self.levels.pop() {
            match (opener, closer, so_far) {
                (Opener::Lambda(variable, typed), _, Some((body, end))) => {
                    self.spellings.get_mut(&typed).map(Vec::pop);
                    self.scope.get_mut(&variable.name).map(Vec::pop);
                    self.add(Term::lambda(&variable, body), at.to(end));
                    continue;
                }
                (Opener::Lambda(..), ..) => return Err(Diagnostic::at(at, "this `λ` has no body")),
                (Opener::Start, Token::End, Some((term, _))) => return Ok(Some(term)),
                (Opener::Start, Token::End, None) => break,
                (Opener::Parenthesis, Token::Sign(')'), inside) => {
                    self.add(inside.map_or(Constant::Unit.into(), |(term, _)| term), at.to(span));
                }
                (Opener::List(mut items), Token::Sign(sign @ (',' | '⟩')), last) => {
                    items.extend(last.map(|(term, _)| term));
                    match sign {
                        ',' => self.open(Opener::List(items), at),
                        _ => self.add(Term::list(items), at.to(span)),
                    }
                }
                (_, Token::End, _) => {
                    return Err(Diagnostic::at(at, "this bracket is never closed"));
                }
                (_, Token::Sign(','), _) => {
                    return Err(Diagnostic::at(
                        span,
                        "a comma belongs in a list, such as `⟨1, 2⟩`",
                    )
                    .with_help("a pair is written `pair M N`"));
                }
                _ => return Err(Diagnostic::at(span, "this bracket closes nothing of its kind")),
            }
            return Ok(None);
        }
        Err(Diagnostic::new("there is no term here")
            .with_help("try `read (λn. write (* 2 n) stop)`"))
    }
}
