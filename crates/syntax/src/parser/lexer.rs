//! Every token that can start at a place in the text. The parser finds out which of them fit.

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::Int;

use super::Mode;
use super::table::{
    BOOLEAN, Categories, DOMAINS, END, IDENTIFIER, Kind, NUMERAL, STAND_IN, Table,
    context_variable, readable_as,
};
use crate::spelling::{
    is_space, is_word_character, metavariable_length, metavariable_name, plain_digit, plain_primes,
    skip_definition_space, starts_with_token, word_length,
};
use crate::{Form, Grammar, Phrase, Role};

/// The comments that end at a closing mark, and not with their line.
const BLOCK_COMMENTS: &[(&str, &str)] = &[("(*", "*)"), ("/*", "*/"), ("{-", "-}")];

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub end: usize,
    /// How much less likely it is than the plainest way to read these characters.
    pub cost: u32,
    /// If it is a phrase by itself: the phrase, and what that can be read as.
    pub atom: Option<(Phrase, Categories)>,
}

pub(super) struct Lexer<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub text: &'a str,
    pub ready: &'a [(Span, Phrase)],
    unknowns: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        text: &'a str,
        ready: &'a [(Span, Phrase)],
    ) -> Self {
        Self { grammar, table, text, ready, unknowns: 0 }
    }

    /// Where the next token starts.
    pub fn skip_space(&self, position: usize) -> usize {
        let mut rest = &self.text[position..];
        if self.table.mode == Mode::Pattern {
            return self.text.len() - skip_definition_space(rest).len();
        }
        loop {
            rest = rest.trim_start_matches(is_space);
            match self.after_comment(rest) {
                Some(after) => rest = after,
                None => return self.text.len() - rest.len(),
            }
        }
    }

    fn after_comment<'t>(&self, text: &'t str) -> Option<&'t str> {
        let mark = self.grammar.comments().iter().find(|mark| starts_with_token(text, mark))?;
        if let Some((open, close)) = BLOCK_COMMENTS.iter().find(|(open, _)| **open == **mark) {
            return text[open.len()..].split_once(close).map(|(_, after)| after);
        }
        // In a judgment, `-->` is an arrow even where `--` starts a comment.
        let mut longer =
            self.table.spellings_near(text).iter().filter(|s| s.text.len() > mark.len());
        if longer
            .any(|s| text.starts_with(&s.text) && (s.is_declared || self.table.mode == Mode::Query))
        {
            return None;
        }
        Some(&text[text.find(['\n', '\r']).unwrap_or(text.len())..])
    }

    pub fn tokens(&mut self, position: usize) -> Result<Vec<Token>, Diagnostic> {
        let rest = &self.text[position..];
        if rest.is_empty() {
            return Ok(vec![Token { kind: END, end: position, cost: 0, atom: None }]);
        }
        let ready = self.ready.iter().filter(|(span, _)| span.start as usize == position);
        let mut tokens: Vec<Token> =
            ready.map(|(span, phrase)| self.ready_operand(phrase, span.end as usize)).collect();
        if !tokens.is_empty() {
            return Ok(tokens);
        }
        if self.table.mode == Mode::Pattern {
            if let Some((inside, _)) = rest.strip_prefix('"').and_then(|rest| rest.split_once('"'))
            {
                return Ok(self.quoted(position, inside));
            }
            self.metavariable(position, &mut tokens);
            // `μ` may be both a metavariable and a binder. A word is one or the other.
            if !tokens.is_empty() && word_length(rest) > 0 {
                return Ok(tokens);
            }
        }
        let (is_terminal, is_reserved) = self.terminals(position, &mut tokens);
        let length = word_length(rest);
        if length > 0 && !is_reserved {
            tokens.extend(self.word(position, &rest[..length], length, is_terminal.into()));
        }
        tokens.extend(self.numeral(position)?);
        if rest.starts_with('?') && self.table.mode == Mode::Query {
            tokens.push(self.unknown(position));
        }
        Ok(tokens)
    }

    /// Each plain `?` is an unknown of its own, named `?_1`, `?_2` and so on. `?₁` is the same wherever it stands.
    fn unknown(&mut self, position: usize) -> Token {
        let after = &self.text[position + 1..];
        let digits =
            &after[..after.find(|c| !plain_digit(c).is_ascii_digit()).unwrap_or(after.len())];
        self.unknowns += 1;
        let name = match digits {
            "" => format!("?_{}", self.unknowns),
            _ => "?".chars().chain(digits.chars().map(plain_digit)).collect(),
        };
        let unknown = self.grammar.variable(&name, self.grammar.program());
        Token {
            kind: STAND_IN,
            end: position + 1 + digits.len(),
            cost: 1,
            atom: Some((unknown, DOMAINS)),
        }
    }

    /// Adds the terminals that are here. Says whether the word here is one, and whether it can be nothing else.
    fn terminals(&self, position: usize, tokens: &mut Vec<Token>) -> (bool, bool) {
        let rest = &self.text[position..];
        let near = self.table.spellings_near(rest);
        let matching: Vec<_> = near.iter().filter(|s| starts_with_token(rest, &s.text)).collect();
        let longest = matching.iter().filter(|s| s.is_declared).map(|s| s.text.len()).max();
        for spelling in &matching {
            let is_cut_short = longest.is_some_and(|longest| longest > spelling.text.len());
            let cost = u32::from(!spelling.is_declared) + u32::from(is_cut_short);
            let end = position + spelling.text.len();
            tokens.push(Token { kind: spelling.kind, end, cost, atom: None });
        }
        let is_terminal = matching.iter().any(|spelling| spelling.text.len() == word_length(rest));
        (is_terminal, matching.iter().any(|spelling| spelling.is_reserved))
    }

    fn span(&self, start: usize, end: usize) -> Option<Span> {
        (self.table.mode != Mode::Pattern).then(|| Span::new(start..end))
    }

    fn word(&self, position: usize, word: &str, length: usize, cost: u32) -> Option<Token> {
        let (kind, categories) = match self.grammar.is_keyword(word) {
            true => (BOOLEAN, self.table.booleans),
            false => (IDENTIFIER, self.table.identifiers),
        };
        let end = position + length;
        let phrase =
            self.grammar.phrase(Form::Symbol(plain_primes(word)), self.span(position, end));
        (categories != 0).then_some(Token { kind, end, cost, atom: Some((phrase, categories)) })
    }

    /// `"e"` is a terminal if the grammar has it, and else an identifier.
    fn quoted(&self, position: usize, inside: &str) -> Vec<Token> {
        let length = inside.len() + 2;
        let named =
            self.table.spellings_near(inside).iter().filter(|s| s.is_declared && s.text == inside);
        let terminal = |kind| Token { kind, end: position + length, cost: 0, atom: None };
        let mut tokens: Vec<Token> = named.map(|spelling| terminal(spelling.kind)).collect();
        if tokens.is_empty() && word_length(inside) == inside.len() && !inside.is_empty() {
            tokens.extend(self.word(position, inside, length, 0));
        }
        tokens
    }

    fn metavariable(&self, position: usize, tokens: &mut Vec<Token>) {
        let rest = &self.text[position..];
        let word = &rest[..metavariable_length(rest)];
        let Some(sort) = self.grammar.sort_of_metavariable(word) else { return };
        let variable = self.grammar.variable(&metavariable_name(word), sort);
        let mut add = |categories, cost| {
            let atom = Some((variable.clone(), categories));
            tokens.push(Token { kind: STAND_IN, end: position + word.len(), cost, atom });
        };
        // `E[x]` plugs a hole, even in a language with a form `e[τ]`.
        let is_context = self.grammar.is_context(sort);
        add(readable_as(self.grammar, sort), if is_context { 4 } else { 0 });
        if is_context {
            add(context_variable(sort), 0);
        }
    }

    fn ready_operand(&self, phrase: &Phrase, end: usize) -> Token {
        let categories = match (phrase.form(), self.grammar.sort_of(phrase)) {
            (Form::Numeral(_), _) => self.table.numerals,
            (Form::Symbol(word), _) if !self.grammar.is_keyword(word) => self.table.identifiers,
            (_, Some(sort)) => readable_as(self.grammar, sort),
            _ if phrase.role() == Some(Role::Judgment) => super::table::JUDGMENT,
            _ => DOMAINS,
        };
        Token { kind: STAND_IN, end, cost: 0, atom: Some((phrase.clone(), categories)) }
    }

    /// A sign costs something, so that `x -1` is a subtraction where it can be.
    fn numeral(&self, position: usize) -> Result<Option<Token>, Diagnostic> {
        let rest = &self.text[position..];
        let unsigned = rest.strip_prefix(['-', '−']).unwrap_or(rest);
        let digits = &unsigned[..unsigned.bytes().take_while(u8::is_ascii_digit).count()];
        let is_negative = unsigned.len() < rest.len();
        let end = position + rest.len() - unsigned.len() + digits.len();
        if digits.len() > Limits::DIGITS {
            let message = "this integer is past the limit of 100,000 digits";
            return Err(Diagnostic::at(Span::new(position..end), message));
        }
        // `2x` is a slip, and no application.
        let runs_on = self.text[end..].starts_with(is_word_character) && {
            let after = &self.text[end..];
            !self.table.spellings_near(after).iter().any(|s| starts_with_token(after, &s.text))
        };
        let Some(n) = digits.parse::<Int>().ok().filter(|_| self.table.numerals != 0 && !runs_on)
        else {
            return Ok(None);
        };
        let form = Form::Numeral(if is_negative { -n } else { n });
        let atom = Some((self.grammar.phrase(form, self.span(position, end)), self.table.numerals));
        Ok(Some(Token { kind: NUMERAL, end, cost: 2 * u32::from(is_negative), atom }))
    }
}
