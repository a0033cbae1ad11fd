//! Parses `matching … endmatching` and its patterns.

use lockstep_base::diagnostic::Diagnostic;

use super::{Op, Parser, Pattern, Symbol, Term};

/// Patterns are walked by plain recursion.
const MAX_PATTERN_DEPTH: usize = 24;

impl Parser<'_> {
    /// What follows the word `matching`.
    pub(super) fn matching(&mut self) -> Result<(Op, Vec<Term>), Diagnostic> {
        let mut children = vec![self.term()?];
        let mut patterns = Vec::new();
        self.scanner.expect_symbol(Symbol::ARM)?;
        loop {
            let pattern = if self.scanner.eat("else") {
                self.scanner.eat_symbol(Symbol::THEN);
                Pattern::Anything
            } else {
                let pattern = self.pattern(0)?;
                self.scanner.expect_symbol(Symbol::THEN)?;
                pattern
            };
            let mut names = Vec::new();
            pattern.names(&mut names);
            children.push(self.binding(names)?);
            patterns.push(pattern);
            if self.scanner.eat("endmatching") {
                return Ok((Op::Matching(patterns.into()), children));
            }
            if !self.scanner.eat_symbol(Symbol::ARM) {
                return Err(self.scanner.expected("another `▷` or `endmatching`"));
            }
        }
    }

    fn pattern(&mut self, depth: usize) -> Result<Pattern, Diagnostic> {
        let mut items = Vec::new();
        let mut last = self.simple_pattern(depth)?;
        while self.scanner.eat(".") {
            items.push(std::mem::replace(&mut last, self.simple_pattern(depth)?));
        }
        Ok(match last {
            _ if items.is_empty() => last,
            Pattern::Sequence(more, rest) => {
                Pattern::Sequence(items.into_iter().chain(more).collect(), rest)
            }
            _ => Pattern::Sequence(items, Some(last.into())),
        })
    }

    fn simple_pattern(&mut self, depth: usize) -> Result<Pattern, Diagnostic> {
        let start = self.scanner.here();
        if depth > MAX_PATTERN_DEPTH {
            return Err(self.scanner.expected("a pattern that is not nested so deep"));
        }
        if let Some(injection) = self.injection()? {
            return Ok(Pattern::Injected(injection, self.simple_pattern(depth + 1)?.into()));
        }
        if self.scanner.eat("^") {
            let inner = self.simple_pattern(depth + 1)?;
            return Ok(Pattern::Injected(self.hat(start)?, inner.into()));
        }
        if self.scanner.eat("(") {
            let inner = self.pattern(depth + 1)?;
            return self.scanner.expect(")").map(|()| inner);
        }
        if self.scanner.eat_symbol(Symbol::OPEN_TUPLE) {
            let parts = self.separated(|parser| parser.pattern(depth + 1))?;
            return self.scanner.expect_symbol(Symbol::CLOSE_TUPLE).map(|()| Pattern::Tuple(parts));
        }
        if self.scanner.eat("[") {
            let items = if self.scanner.sees("]") {
                Vec::new()
            } else {
                self.separated(|p| p.pattern(depth + 1))?
            };
            return self.scanner.expect("]").map(|()| Pattern::Sequence(items, None));
        }
        if self.scanner.eat("_") {
            return Ok(Pattern::Anything);
        }
        let (pattern, hatted) = match self.scanner.integer()? {
            Some(n) => (Pattern::Integer(n), self.scanner.eat_hat()),
            None => {
                let word = self.scanner.expect_word("a pattern")?;
                let pattern = match word.text.as_str() {
                    "true" | "false" => Pattern::Boolean(word.text == "true"),
                    name if self.signature.set_of(name).is_some() => Pattern::Element(name.into()),
                    name => Pattern::Variable(name.into()),
                };
                (pattern, word.hatted)
            }
        };
        Ok(if hatted { Pattern::Injected(self.hat(start)?, pattern.into()) } else { pattern })
    }
}
