//! Types as they are written. A `μ`, a list and `Val` each stand for an infinite tree.

use std::fmt;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{counted, deep};
use lockstep_base::diagnostic::{Diagnostic, excerpt};

use super::scanner::{Scanner, Token};

const NAMES: &[&str] = &["unit", "bool", "int", "pr", "Val", "F"];

pub(crate) enum Type {
    /// One of [`NAMES`], or a variable.
    Named(String),
    Reference(Rc<Type>),
    List(Rc<Type>),
    /// `→`, `+` or `×`.
    Binary(char, Rc<Type>, Rc<Type>),
    Recursive(String, Rc<Type>),
}

impl Type {
    /// A type of the product's own, in which α, β and γ may be free.
    pub fn of(text: &str) -> Rc<Self> {
        let mut variables = ["α", "β", "γ"].map(String::from).to_vec();
        let read = Self::binary(&mut Scanner::new(text), &mut variables, 0, 0);
        debug_assert!(read.is_ok(), "`{text}` is no type");
        read.unwrap_or_else(|_| Rc::new(Self::Named("unit".into())))
    }

    pub(super) fn read(scanner: &mut Scanner) -> Result<Rc<Self>, Diagnostic> {
        Self::binary(scanner, &mut Vec::new(), 0, 0)
    }

    /// The operators from `level` on, loosest first. All group to the right.
    fn binary(
        scanner: &mut Scanner,
        variables: &mut Vec<String>,
        level: usize,
        depth: usize,
    ) -> Result<Rc<Self>, Diagnostic> {
        let Some(&operator) = ['→', '+', '×'].get(level) else {
            return deep(|| Self::atom(scanner, variables, depth));
        };
        let left = Self::binary(scanner, variables, level + 1, depth)?;
        if !scanner.take_in_type(operator) {
            return Ok(left);
        }
        Ok(Rc::new(Self::Binary(
            operator,
            left,
            Self::binary(scanner, variables, level, depth + 1)?,
        )))
    }

    fn atom(
        scanner: &mut Scanner,
        variables: &mut Vec<String>,
        mut depth: usize,
    ) -> Result<Rc<Self>, Diagnostic> {
        let (token, span) = scanner.next_in_type();
        let too_deep = || {
            let limit = counted(Limits::TERM_TYPE_DEPTH as u64, "level");
            Diagnostic::at(span, format!("this type's nesting goes past the limit of {limit}"))
        };
        if depth > Limits::TERM_TYPE_DEPTH {
            return Err(too_deep());
        }
        let mut read = match token {
            Token::Sign('(') => {
                let inside = Self::binary(scanner, variables, 0, depth + 1)?;
                if !scanner.take_in_type(')') {
                    return Err(
                        Diagnostic::at(span, "this `(` is never closed").with_help("add a `)`")
                    );
                }
                inside
            }
            Token::Sign('μ') => {
                let (Token::Word(name), true) =
                    (scanner.next_in_type().0, scanner.take_in_type('.'))
                else {
                    return Err(Diagnostic::at(span, "a recursive type is written `μt. int × t`"));
                };
                variables.push(name.clone());
                let body = Self::binary(scanner, variables, 0, depth + 1)?;
                variables.pop();
                let mut top = &body;
                while let Self::Recursive(_, inner) = &**top {
                    top = inner;
                }
                if matches!(&**top, Self::Named(only) if *only == name) {
                    return Err(Diagnostic::at(span, "this recursive type is nothing but itself"));
                }
                Rc::new(Self::Recursive(name, body))
            }
            Token::Word(word) if word == "ref" => {
                Rc::new(Self::Reference(deep(|| Self::atom(scanner, variables, depth + 1))?))
            }
            Token::Word(word) if NAMES.contains(&&*word) || variables.contains(&word) => {
                Rc::new(Self::Named(word))
            }
            Token::Word(word) => {
                return Err(Diagnostic::at(
                    span,
                    format!("there is no type called `{}`", excerpt(&word)),
                )
                .with_help("the base types are `unit`, `bool`, `int`, `pr` and `ref τ`")
                .suggesting(&word, NAMES.iter().copied()));
            }
            _ => return Err(Diagnostic::at(span, "a type is missing here")),
        };
        while scanner.take_in_type('*') {
            (read, depth) = (Rc::new(Self::List(read)), depth + 1);
            if depth > Limits::TERM_TYPE_DEPTH {
                return Err(too_deep());
            }
        }
        Ok(read)
    }

    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Named(named) if named == name)
    }

    /// `pr`, or what takes a value to `pr`.
    pub fn is_continuation(&self) -> bool {
        match self {
            Self::Binary('→', from, to) => to.is("pr") && !from.is("pr"),
            _ => self.is("pr"),
        }
    }

    fn precedence(&self) -> u8 {
        match self {
            Self::Recursive(..) => 0,
            Self::Binary('→', ..) => 1,
            Self::Binary('+', ..) => 2,
            Self::Binary(..) => 3,
            Self::Reference(_) => 4,
            _ => 5,
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, least: u8) -> fmt::Result {
        let precedence = self.precedence();
        if precedence < least {
            return write!(f, "({self})");
        }
        match self {
            Self::Named(name) => f.write_str(name),
            Self::Reference(inside) => f.write_str("ref ").and_then(|()| inside.write(f, 5)),
            Self::List(item) => item.write(f, 5).and_then(|()| f.write_str("*")),
            Self::Binary(operator, left, right) => {
                left.write(f, precedence + 1)?;
                write!(f, " {operator} ")?;
                right.write(f, precedence)
            }
            Self::Recursive(name, body) => write!(f, "μ{name}. {body}"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
