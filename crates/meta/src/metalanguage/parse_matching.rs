//! Parses `matching … endmatching` and its patterns.

use lockstep_base::diagnostic::{Diagnostic, Span};

use lockstep_syntax::Name;

use super::{Function, Op, Parser, Pattern, Symbol, Term};

/// Patterns are walked by plain recursion.
const MAX_PATTERN_DEPTH: usize = 24;
/// Constants are written out in each other, which could double their size each time.
const MAX_CONSTANT_SIZE: usize = 200;

impl Parser<'_> {
    /// What follows the word `matching`.
    pub(super) fn matching(&mut self) -> Result<(Op, Vec<Term>), Diagnostic> {
        let mut children = vec![self.term()?];
        let mut patterns = Vec::new();
        self.scanner.expect_symbol(Symbol::ARM)?;
        loop {
            let start = self.scanner.here();
            let pattern = if self.scanner.eat("else") {
                self.scanner.eat_symbol(Symbol::THEN);
                Pattern::Anything
            } else {
                let pattern = self.pattern(0)?;
                self.scanner.expect_symbol(Symbol::THEN)?;
                pattern
            };
            let span = self.scanner.since(start);
            let body = self.binding(distinct_names(&pattern, span)?)?;
            let is_last = self.scanner.eat("endmatching");
            if let Pattern::Variable(name) = &pattern
                && !is_last
                && self.was_meant_as_test(name, &children[0], &body)
            {
                let message = format!(
                    "`{name}` is a new variable here, so it fits anything and the later arms are never used"
                );
                return Err(Diagnostic::at(span, message)
                    .with_help("to compare two values, use `if` and `=`"));
            }
            children.push(body);
            patterns.push(pattern);
            if is_last {
                return Ok((Op::Matching(patterns.into()), children));
            }
            if !self.scanner.eat_symbol(Symbol::ARM) {
                return Err(self.scanner.expected("another `▷` or `endmatching`"));
            }
        }
    }

    /// Whether a variable that is a whole pattern looks like a misspelt constant, or a value to compare with.
    fn was_meant_as_test(&self, name: &Name, subject: &Term, body: &Term) -> bool {
        match self.bound.iter().rev().position(|bound| bound == name) {
            Some(index) => *subject != Term::leaf(Op::Bound(index as u32)),
            None => !body.mentions(0),
        }
    }

    /// What is left of the text as a pattern, if it is one that binds nothing: the body of `errorStack`.
    pub fn constant(&mut self) -> Option<Pattern> {
        let pattern = self.pattern(0).ok()?;
        let is_small = pattern.depth() <= MAX_PATTERN_DEPTH && pattern.size() <= MAX_CONSTANT_SIZE;
        (self.scanner.at_end() && is_small && pattern.binders() == 0).then_some(pattern)
    }

    fn pattern(&mut self, depth: usize) -> Result<Pattern, Diagnostic> {
        let mut items = Vec::new();
        let mut last = self.simple_pattern(depth)?;
        while self.scanner.eat(".") || self.is_concrete() && self.scanner.eat("::") {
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

    pub(super) fn simple_pattern(&mut self, depth: usize) -> Result<Pattern, Diagnostic> {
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
        if self.is_concrete() && self.scanner.eat("(") {
            let mut parts = self.separated(|parser| parser.pattern(depth + 1))?;
            self.scanner.expect(")")?;
            return Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Pattern::Tuple(parts) });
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
                    // It would be a new variable, which fits anything.
                    name if self.is_concrete()
                        && self.signature.grammar.is_keyword(name)
                        && self.signature.set_of(name).is_none() =>
                    {
                        let message = format!("`{name}` is a word of the language, not a variable");
                        return Err(Diagnostic::at(word.span, message).with_help(
                            "take a phrase apart with a function that has a clause for each form",
                        ));
                    }
                    name if self.signature.set_of(name).is_some() => Pattern::Element(name.into()),
                    name => match self.signature.function(name) {
                        Some(Function { constant: Some(pattern), .. }) => pattern.clone(),
                        _ => Pattern::Variable(name.into()),
                    },
                };
                (pattern, word.hatted)
            }
        };
        Ok(if hatted { Pattern::Injected(self.hat(start)?, pattern.into()) } else { pattern })
    }
}

/// The variables of a pattern. One that stands twice would not make the two parts equal.
pub(super) fn distinct_names(pattern: &Pattern, span: Span) -> Result<Vec<Name>, Diagnostic> {
    let mut names = Vec::new();
    pattern.names(&mut names);
    let mut seen = std::collections::BTreeSet::new();
    if let Some(name) = names.iter().find(|name| !seen.insert(*name)) {
        return Err(Diagnostic::at(span, format!("`{name}` stands twice in this pattern"))
            .with_help("give the parts two names and compare them with `=`, or write `_`"));
    }
    Ok(names)
}
