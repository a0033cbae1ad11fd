//! The terms that format 2 adds: `if` without `fi`, maps, tuples in parentheses, and operators in front.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::Arithmetic;
use lockstep_syntax::{Mode, Wanted};

use super::Parser;
use super::infix::COMPARISON;
use super::outline::{group_length, outermost};
use crate::metalanguage::scanner::Word;
use crate::metalanguage::{Op, Primitive, Scanner, Symbol, Term};

const NOT: Symbol = Symbol(&["¬", "not", "!", "~"]);
/// How tightly `×` binds.
const PRODUCT: u8 = 6;

/// `k ↦ v`, `k := v` or `v/k`, as it stands between brackets.
struct Change<'a> {
    primitive: Primitive,
    key: Scanner<'a>,
    value: Scanner<'a>,
}

impl<'a> Parser<'a> {
    /// Reads all of another stretch of the text.
    pub fn within<T>(
        &mut self,
        part: Scanner<'a>,
        parse: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let outer = std::mem::replace(&mut self.scanner, part);
        let parsed = parse(self).and_then(|parsed| self.scanner.expect_end().map(|()| parsed));
        self.scanner = outer;
        parsed
    }

    /// The stretch of the text between two offsets.
    pub(super) fn stretch(&self, start: usize, end: usize) -> Scanner<'a> {
        Scanner::new(self.scanner.source(), Span::new(start..end))
    }

    pub(super) fn operation(
        &self,
        start: usize,
        primitive: Primitive,
        operands: impl IntoIterator<Item = Term>,
    ) -> Result<Term, Diagnostic> {
        let function = Term::leaf(Op::Primitive(primitive));
        self.node(start, Op::Apply, [function].into_iter().chain(operands).collect())
    }

    /// `not a < b` and `−n`.
    pub(super) fn prefixed(&mut self, least: u8) -> Result<Option<Term>, Diagnostic> {
        if !self.is_concrete() {
            return Ok(None);
        }
        let (start, before) = (self.scanner.here(), self.scanner);
        if self.scanner.eat_symbol(NOT) && (self.sees_atom() || self.scanner.sees_symbol(NOT)) {
            let operand = self.nested(|parser| parser.infix_term(least.max(COMPARISON)))?;
            return self.operation(start, Primitive::Not, [operand]).map(Some);
        }
        self.scanner = before;
        if self.scanner.integer_length() == 0
            && self.scanner.eat_symbol(Symbol(&["−", "-"]))
            && !self.scanner.eat_int_mark()
        {
            let operand = self.nested(|parser| parser.infix_term(PRODUCT + 1))?;
            let minus = Primitive::Arithmetic(Arithmetic::Subtract);
            return self.operation(start, minus, [Term::integer(0), operand]).map(Some);
        }
        self.scanner = before;
        Ok(None)
    }

    /// What follows `x` in `x ∈ dom(σ)` and `x ∉ FV(e)`.
    pub(super) fn membership(
        &mut self,
        start: usize,
        left: &Term,
    ) -> Result<Option<Term>, Diagnostic> {
        let mut ahead = self.scanner;
        let is_negated = ahead.eat_symbol(Symbol(&["∉", "notin"]));
        let is_spelt = ahead.sees("in");
        if !self.is_concrete() || !is_negated && !ahead.eat_symbol(Symbol::IN) {
            return Ok(None);
        }
        let primitive = if ahead.eat_symbol(Symbol(&["dom", "Dom"])) {
            Primitive::InDomain
        } else if ahead.eat_symbol(Symbol(&["FV", "fv"])) {
            Primitive::IsFree
        } else if is_spelt {
            return Ok(None);
        } else {
            return Err(ahead.expected("`dom(…)` or `FV(…)`"));
        };
        self.scanner = ahead;
        let whole = self.nested(|parser| parser.suffixed_atom(true))?;
        let test = self.operation(start, primitive, [left.clone(), whole])?;
        if is_negated {
            self.operation(start, Primitive::Not, [test]).map(Some)
        } else {
            Ok(Some(test))
        }
    }

    /// An atom with what follows it more tightly than an argument does: `σ[x ↦ 1]`, `e[x := v]`, `σ(x)`.
    pub(super) fn suffixed_atom(&mut self, is_argument: bool) -> Result<Term, Diagnostic> {
        let start = self.scanner.here();
        let is_name = self.scanner.peek_word().is_some();
        let mut term = self.atom()?;
        while self.is_concrete() {
            let mut takes_key = is_name
                && matches!(term.op(), Op::Bound(_) | Op::Free(_) | Op::Phrase(_) | Op::Helper(_));
            let is_adjacent = self.scanner.adjacent().starts_with(['[', '{']);
            if let Some(changed) = self.changed(start, &term, is_adjacent)? {
                (term, takes_key) = (changed, true);
            } else if !(takes_key && is_argument && self.sees_key()) {
                break;
            }
            if takes_key && is_argument && self.sees_key() {
                let key = self.nested(Self::atom)?;
                term = self.node(start, Op::Apply, vec![term, key])?;
            }
        }
        Ok(term)
    }

    /// In `f σ(x)` the parenthesis belongs to σ, but in `ℰ⟦e⟧ρ(λv. …)` it is a further argument.
    fn sees_key(&self) -> bool {
        let mut ahead = self.scanner;
        ahead.adjacent().starts_with('(')
            && ahead.eat("(")
            && !ahead.sees_symbol(Symbol::LAMBDA)
            && !ahead.word().is_some_and(|_| ahead.sees_symbol(Symbol::OPEN_PHRASE))
    }

    /// The map or phrase with the changes that come next, if any do.
    fn changed(
        &mut self,
        start: usize,
        term: &Term,
        is_adjacent: bool,
    ) -> Result<Option<Term>, Diagnostic> {
        if !is_adjacent && !self.scanner.sees("[") {
            return Ok(None);
        }
        let Some((changes, length)) = self.changes(is_adjacent) else { return Ok(None) };
        self.scanner.take(length);
        self.with_changes(start, term.clone(), changes).map(Some)
    }

    fn with_changes(
        &mut self,
        start: usize,
        mut term: Term,
        changes: Vec<Change<'a>>,
    ) -> Result<Term, Diagnostic> {
        for Change { primitive, key, value } in changes {
            let (key, value) = (self.within(key, Self::term)?, self.within(value, Self::term)?);
            term = self.operation(start, primitive, [term, key, value])?;
        }
        Ok(term)
    }

    /// The changes in the brackets that come next, and the length of those. `[a/b]` on its own is a sequence.
    fn changes(&self, with_slash: bool) -> Option<(Vec<Change<'a>>, usize)> {
        let (rest, inside) = (self.scanner.peek(), self.scanner.here() + 1);
        let length = group_length(rest).filter(|_| rest.starts_with(['[', '{']))?;
        let tokens = outermost(&rest[1..length - 1]);
        let mut changes = Vec::new();
        for entry in tokens.split(|(_, token)| *token == ",") {
            let (&(first, word), &(last, token)) = entry.first().zip(entry.last())?;
            let (first, last) = (inside + first, inside + last + token.len());
            let find = |signs: &[&str]| entry.iter().rfind(|(_, token)| signs.contains(token));
            let arrow =
                entry.iter().find(|(_, token)| ["↦", "|->", "->", "→", ":="].contains(token));
            let &(at, sign) = arrow.or_else(|| find(&["/"]).filter(|_| with_slash))?;
            // `[Int ↦ Value 1]` is a sequence of one injected value.
            if self.signature.type_named(word).is_some() && !self.is_declared(word) {
                return None;
            }
            let (left, right) =
                (self.stretch(first, inside + at), self.stretch(inside + at + sign.len(), last));
            changes.push(match sign {
                "/" => Change { primitive: Primitive::Substitute, key: right, value: left },
                ":=" => Change { primitive: Primitive::Substitute, key: left, value: right },
                _ => Change { primitive: Primitive::Update, key: left, value: right },
            });
        }
        Some((changes, length))
    }

    pub(super) fn concrete_atom(&mut self, start: usize) -> Result<Option<Term>, Diagnostic> {
        let empty = Op::Primitive(Primitive::Empty);
        let term = if let Some(store) = self.store(start) {
            store
        } else if self.scanner.eat_symbol(Symbol(&["∅", "{}"])) {
            self.node(start, empty, Vec::new())?
        } else if let Some(phrase) = self.quotation(start)? {
            phrase
        } else if let Some((changes, length)) = self.changes(false) {
            // Schmidt writes `[x ↦ 1]σ`.
            self.scanner.take(length);
            let is_prefix =
                self.scanner.adjacent().starts_with(char::is_alphabetic) && self.sees_atom();
            let map = if is_prefix {
                self.nested(Self::atom)?
            } else {
                self.node(start, empty, Vec::new())?
            };
            self.with_changes(start, map, changes)?
        } else if self.scanner.eat("(") {
            let mut parts = self.separated(Self::term)?;
            self.scanner.expect(")")?;
            if parts.len() == 1 {
                parts.swap_remove(0)
            } else {
                self.node(start, Op::Tuple, parts)?
            }
        } else if self.scanner.eat("if") {
            let test = self.term()?;
            self.scanner.expect("then")?;
            let yes = self.term()?;
            self.scanner.expect("else")?;
            let no = self.term()?;
            self.scanner.eat("fi");
            self.node(start, Op::If, vec![test, yes, no])?
        } else if self.scanner.eat("let") {
            self.local_binding(start)?
        } else if self.scanner.eat_symbol(Symbol::LAMBDA) {
            self.abstraction(start)?
        } else {
            return Ok(None);
        };
        Ok(Some(term))
    }

    /// A word that nothing declares: a common spelling of a constant, or a phrase such as `skip`.
    pub(super) fn concrete_word(&self, word: &Word) -> Option<Op> {
        let grammar = &self.signature.grammar;
        if grammar.is_keyword(&word.text)
            && let Ok(phrase) =
                grammar.read(self.scanner.source(), word.span, Wanted::Any, Mode::Pattern)
        {
            return Some(Op::Phrase(phrase));
        }
        match word.text.as_str() {
            "tt" | "ff" => Some(Op::Boolean(word.text == "tt")),
            "FIX" | "Fix" | "lfp" => Some(Op::Primitive(Primitive::Fix)),
            _ => None,
        }
    }
}
