//! Parses domain expressions: `(Int → Int → Result) → StackTransform`, `Value*`, `Identifier × Int`.

use lockstep_base::diagnostic::{Diagnostic, excerpt};

use super::{Injection, Parser, Symbol, Type};

impl Parser<'_> {
    pub fn domain(&mut self) -> Result<Type, Diagnostic> {
        let mut factors = vec![self.lifted_domain()?];
        while self.scanner.eat_symbol(Symbol::TIMES) {
            factors.push(self.lifted_domain()?);
        }
        let from =
            if factors.len() == 1 { factors.swap_remove(0) } else { Type::Product(factors.into()) };
        if self.is_concrete() && self.scanner.eat_symbol(Symbol(&["⇀", "~>", "↪"])) {
            let to = self.nested(Self::domain)?;
            return Ok(Type::function(from, self.lift(to)));
        }
        match self.scanner.eat_symbol(Symbol::ARROW) {
            true => Ok(Type::function(from, self.nested(Self::domain)?)),
            false => Ok(from),
        }
    }

    fn lifted_domain(&mut self) -> Result<Type, Diagnostic> {
        let domain = self.starred_domain()?;
        Ok(if self.is_concrete() && self.scanner.eat_lifting() {
            self.lift(domain)
        } else {
            domain
        })
    }

    /// There is only one ⊥, so lifting twice adds nothing.
    fn lift(&self, domain: Type) -> Type {
        if matches!(domain, Type::Lifted(_)) { domain } else { Type::Lifted(domain.into()) }
    }

    fn starred_domain(&mut self) -> Result<Type, Diagnostic> {
        if self.scanner.eat("(") {
            let inner = self.nested(Self::domain)?;
            if self.scanner.sees("+") {
                let error = self.scanner.expected("`)`");
                return Err(error.with_help(
                    "a sum needs a name for its injections: give it an equation of its own",
                ));
            }
            self.scanner.expect(")")?;
            let starred = self.scanner.adjacent().starts_with('*') && self.scanner.eat("*");
            return Ok(if starred { Type::sequence(inner) } else { inner });
        }
        // The `_⊥` of `Store_⊥` is no part of its name.
        let typed =
            self.scanner.peek_word().map_or("", |word| &self.scanner.source()[word.span.range()]);
        let stem = ["_bottom", "_bot", "_"].iter().find_map(|mark| typed.strip_suffix(mark));
        let word = match stem
            .filter(|_| self.is_concrete())
            .and_then(|stem| self.scanner.word_within(stem.len()))
        {
            Some(word) => word,
            None => self.scanner.expect_word("a domain")?,
        };
        let name = word.text.strip_suffix('*').unwrap_or(&word.text);
        let Some(domain) = self.signature.type_named(name) else {
            let grammar = &self.signature.grammar;
            let known = self.signature.domains.iter().map(|domain| &*domain.name);
            let known = known
                .chain(grammar.sorts().map(|sort| &*grammar.domain(sort).name))
                .chain(["Int", "Bool"]);
            let error =
                Diagnostic::at(word.span, format!("there is no domain `{}`", excerpt(name)));
            return Err(error.suggesting(name, known));
        };
        Ok(if name.len() < word.text.len() { Type::sequence(domain) } else { domain })
    }

    /// `Int ↦ Value`, if that is what comes next.
    pub(super) fn injection(&mut self) -> Result<Option<Injection>, Diagnostic> {
        let mut ahead = self.scanner;
        let Some(summand) = ahead.word().filter(|_| ahead.eat_symbol(Symbol::INTO)) else {
            return Ok(None);
        };
        self.scanner = ahead;
        let sum = self.scanner.expect_word("a sum domain")?;
        let domain = Type::Named(sum.text.as_str().into());
        let injections = self.signature.injections(&domain);
        if injections.is_empty() {
            let error =
                Diagnostic::at(sum.span, format!("`{}` is not a sum domain", excerpt(&sum.text)));
            return Err(error
                .suggesting(&sum.text, self.signature.domains.iter().map(|domain| &*domain.name)));
        }
        match injections.iter().find(|(injection, _)| *injection.summand == *summand.text) {
            Some((injection, _)) => Ok(Some(injection.clone())),
            None => {
                let summands: Vec<_> =
                    injections.iter().map(|(injection, _)| &*injection.summand).collect();
                let message =
                    format!("`{}` is not a summand of `{}`", excerpt(&summand.text), sum.text);
                Err(Diagnostic::at(summand.span, message).with_help(format!(
                    "{} = {}",
                    sum.text,
                    summands.join(" + ")
                )))
            }
        }
    }
}
