//! Respells one line in the notation that the parser reads. No rule changes a text that already has a meaning.

use lockstep_base::diagnostic::Span;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Injection, Scanner, Signature};

use super::text::{Rewriter, Text, ahead, group_length, word_length};

const ARROWS: [&str; 9] = ["|->", "↦", "-->", "->", "−>", "–>", "→", "=>", "⇒"];
/// How far ahead a λ's arrow and a tuple's `>` are looked for.
const BINDER: usize = 200;
const TUPLE: usize = 4_000;

/// What is open, and so is closed for the writer if it is not by the end of its brackets.
#[derive(PartialEq)]
enum Open {
    Bracket,
    /// A tuple in `< >`, and how much text is left at its `>`.
    Tuple(usize),
    If {
        has_else: bool,
    },
    Matching {
        in_pattern: bool,
    },
}

struct Speller<'a> {
    text: Rewriter<'a>,
    definition: &'a Definition,
    open: Vec<Open>,
}

pub(super) fn respell(source: &Text, definition: &Definition) -> Text {
    let text = Rewriter::new(source, 0..source.as_str().len());
    let mut speller = Speller { text, definition, open: Vec::new() };
    while let Some(c) = speller.text.next_char() {
        match word_length(speller.text.rest()) {
            0 => speller.symbol(c),
            length => speller.word(length),
        }
    }
    speller.close_blocks(true);
    speller.text.out
}

fn arrow_length(text: &str) -> Option<usize> {
    ARROWS.iter().find(|arrow| text.starts_with(**arrow)).map(|arrow| arrow.len())
}

impl Speller<'_> {
    fn word(&mut self, length: usize) {
        let (rest, signature) = (self.text.rest(), self.definition.signature());
        let word = &rest[..length];
        if self.meaning() {
            return;
        }
        if let Some((length, injection)) = injection(signature, rest) {
            return self
                .text
                .replace(length, &format!("{} ↦ {}", injection.summand, injection.sum));
        }
        match word {
            _ if signature.function(word).is_some() => {}
            "x" if self.is_times() => return self.text.replace(1, "×"),
            "lambda" | "fun" | "fn" => return self.binder(length),
            // Format 2 writes no `fi`.
            "if" if signature.grammar.is_concrete() => {}
            "if" => self.open.push(Open::If { has_else: false }),
            "matching" => self.open.push(Open::Matching { in_pattern: false }),
            "else" if self.text.out.as_str().trim_end().ends_with('▷') => {
                self.text.keep(length);
                let rest = self.text.rest();
                let bar = arrow_length(rest.trim_start())
                    .map(|arrow| rest.len() - rest.trim_start().len() + arrow);
                self.text.replace(bar.unwrap_or(0), " ");
                return self.set_in_pattern(false);
            }
            "else" => {
                self.close_blocks(false);
                if let Some(Open::If { has_else }) = self.open.last_mut() {
                    *has_else = true;
                }
            }
            "fi" | "endif" if !signature.grammar.is_concrete() => {
                self.open.pop_if(|open| matches!(open, Open::If { .. }));
                return self.text.replace(length, "fi");
            }
            "endmatching" | "end" => {
                self.close_blocks(false);
                self.open.pop_if(|open| matches!(open, Open::Matching { .. }));
                return self.text.replace(length, "endmatching");
            }
            _ if let Some(length) = self.with_other_dashes() => {
                return self.text.replace(length, &rest[..length].replace(['−', '–'], "-"));
            }
            _ => {}
        }
        self.text.keep(length);
    }

    /// The length of a helper's name in which a PDF has made the hyphens into minus signs.
    fn with_other_dashes(&self) -> Option<usize> {
        let rest = ahead(self.text.rest(), BINDER);
        let name = rest.split(|c: char| !c.is_alphanumeric() && !"−–-&".contains(c)).next()?;
        let mended = name.replace(['−', '–'], "-");
        (mended != name && self.definition.signature().function(&mended).is_some())
            .then_some(name.len())
    }

    /// `N E [[…]]`, `Q[…]`, `Q[|…|]`, and the `QJ…K` of a PDF.
    fn meaning(&mut self) -> bool {
        let rest = self.text.rest();
        let Some((name, start)) = valuation(self.definition.signature(), rest) else {
            return false;
        };
        let Some((phrase, length)) = phrase_in(&rest[start..]) else { return false };
        self.text.replace(start + phrase.start, &format!("{name}⟦"));
        let inside = &rest[start..][phrase.clone()];
        let is_tuple =
            inside.starts_with('<') && !inside.starts_with("<<") && inside.ends_with('>');
        if is_tuple && inside.contains(',') {
            self.text.replace(1, "⟨");
            self.text.keep(inside.len() - 2);
            self.text.replace(1, "⟩");
        } else {
            self.text.keep(inside.len());
        }
        self.text.replace(length - phrase.end, "⟧");
        true
    }

    /// A λ, whose variables may end in an arrow or a colon.
    fn binder(&mut self, length: usize) {
        self.text.replace(length, "λ");
        let rest = ahead(self.text.rest(), BINDER);
        let in_names = |c: char| {
            c != 'λ' && (c.is_alphanumeric() || c.is_whitespace() || "_'′’*∗,".contains(c))
        };
        let (names, after) = rest.split_at(rest.find(|c| !in_names(c)).unwrap_or(rest.len()));
        let Some(arrow) = arrow_length(after)
            .or(after.starts_with([':', '·']).then(|| after.ceil_char_boundary(1)))
        else {
            return;
        };
        self.text.replace(names.len(), &names.replace(',', " "));
        self.text.replace(arrow, " . ");
    }

    fn symbol(&mut self, c: char) {
        let rest = self.text.rest();
        let after = &rest[c.len_utf8()..];
        let block = self.open.iter().rev().find(|open| !matches!(open, Open::If { .. }));
        let in_matching = matches!(block, Some(Open::Matching { .. }));
        let in_pattern = block == Some(&Open::Matching { in_pattern: true });
        let starts_line = self.text.out.as_str().trim_end_matches([' ', '\t']).ends_with('\n');
        // A PDF gives the bar after a pattern as two brackets.
        let follows_pattern = self.text.out.as_str().trim_end().ends_with([')', '⟩', ']']);
        let bar = ["||", "‖", "▯"]
            .into_iter()
            .chain(follows_pattern.then_some("[]"))
            .find(|bar| rest.starts_with(bar));
        if in_pattern
            && let Some(length) = bar.map(str::len).or(arrow_length(rest).filter(|_| c != '↦'))
        {
            self.set_in_pattern(false);
            return self.text.replace(length, "‖");
        }
        let follows_digit = self.text.out.as_str().ends_with(|c: char| c.is_ascii_digit());
        match c {
            '⟦' => return self.text.keep(group_length(rest).unwrap_or(rest.len())),
            'λ' | '\\' => return self.binder(c.len_utf8()),
            '(' | '[' | '⟨' | '{' => self.open.push(Open::Bracket),
            ')' | ']' | '⟩' | '}' => self.close_bracket(),
            ',' => self.close_blocks(true),
            _ if rest.starts_with("<<") => {
                self.open.push(Open::Bracket);
                return self.text.keep(2);
            }
            '>' if self.open.contains(&Open::Tuple(rest.len())) => {
                self.close_bracket();
                return self.text.replace(1, "⟩");
            }
            _ if rest.starts_with(">>") => {
                self.close_bracket();
                return self.text.keep(2);
            }
            '<' if let Some(length) = tuple_length(ahead(rest, TUPLE)) => {
                self.open.push(Open::Tuple(rest.len() - length));
                return self.text.replace(1, "⟨");
            }
            _ if rest.starts_with("||") || rest.starts_with("|->") => {
                return self.text.keep(2 + usize::from(after.starts_with('-')));
            }
            _ if in_matching
                && ("▷▹⊳⊲►|".contains(c)
                    || c == '>' && starts_line && !in_pattern && after.starts_with(' ')) =>
            {
                self.close_blocks(false);
                self.set_in_pattern(true);
                return self.text.replace(c.len_utf8() + usize::from(rest.starts_with("|>")), "▷");
            }
            '=' if after.starts_with('=') => return self.text.replace(2, "="),
            '·' | '⋅' => return self.text.replace(c.len_utf8(), "×"),
            '÷' => return self.text.replace(c.len_utf8(), "/"),
            '^' if follows_digit
                && !after.starts_with(|c: char| c.is_alphanumeric() || "(-".contains(c)) =>
            {
                return self.text.replace(1, "\u{302}");
            }
            _ => {}
        }
        self.text.keep(c.len_utf8());
        if "+-−×*/%<>=≤≥".contains(c) {
            self.join_int_mark();
        }
    }

    /// A PDF sets the `Int` of `+Int` apart.
    fn join_int_mark(&mut self) {
        let rest = self.text.rest();
        let mark = rest.trim_start_matches(' ');
        let is_mark = mark.starts_with("Int") && word_length(mark) == 3;
        if is_mark && injection(self.definition.signature(), mark).is_none() {
            self.text.replace(rest.len() - mark.len(), "");
        }
    }

    fn set_in_pattern(&mut self, is_in: bool) {
        if let Some(Open::Matching { in_pattern }) = self.open.last_mut() {
            *in_pattern = is_in;
        }
    }

    /// Whether the `x` that comes next stands between two operands of plain arithmetic.
    fn is_times(&self) -> bool {
        let (before, after) =
            (self.text.out.as_str().trim_end(), self.text.rest()[1..].trim_start());
        let mut depth = 0;
        let is_enclosed = |c: &char| {
            depth += i32::from(*c == ')') - i32::from(*c == '(');
            depth >= 0
        };
        let mut operand = before.chars().rev().take(BINDER).take_while(is_enclosed);
        before.ends_with(|c: char| c.is_ascii_digit() || c == ')')
            && after.starts_with(|c: char| c.is_ascii_digit() || c == '(')
            && operand.all(|c| !c.is_alphabetic())
    }

    fn close_bracket(&mut self) {
        self.close_blocks(true);
        self.open.pop();
    }

    /// Adds the `fi` that the chapter itself sometimes leaves out and, if asked, `endmatching`.
    fn close_blocks(&mut self, matching_too: bool) {
        loop {
            match self.open.last() {
                Some(Open::If { has_else: true }) => self.text.insert(" fi "),
                Some(Open::Matching { .. }) if matching_too => self.text.insert(" endmatching "),
                _ => return,
            }
            self.open.pop();
        }
    }
}

/// The injection that `text` starts with, however its arrow is typed, and its length.
fn injection(signature: &Signature, text: &str) -> Option<(usize, Injection)> {
    let (summand, rest) = text.split_at(word_length(text));
    let unstarred = rest.trim_start().trim_start_matches(['*', '∗']);
    let star = if unstarred.len() < rest.trim_start().len() { "*" } else { "" };
    let rest = unstarred.trim_start();
    let rest = rest[arrow_length(rest)?..].trim_start();
    let (sum, rest) = rest.split_at(word_length(rest));
    let injection = Injection { summand: format!("{summand}{star}").into(), sum: sum.into() };
    signature.summand(&injection).map(|_| (text.len() - rest.len(), injection))
}

/// The valuation function that `text` starts with, and where the bracket after it is.
fn valuation(signature: &Signature, text: &str) -> Option<(String, usize)> {
    let mut letters = String::new();
    for (index, c) in ahead(text, 40).char_indices() {
        let is_apart = text[..index].ends_with(' ');
        let opens = matches!(c, '⟦' | '〚' | 'J')
            || c == '[' && (!is_apart || text[index + 1..].starts_with(['[', '|']));
        if opens && !letters.is_empty() {
            let word = Scanner::new(&letters, Span::new(0..letters.len())).word()?;
            if signature.valuation(&word.text).is_some() && (c != 'J' || !is_apart) {
                return Some((word.text, index));
            }
        }
        match c {
            ' ' => {}
            _ if c.is_alphanumeric() => letters.push(c),
            _ => return None,
        }
    }
    None
}

/// The phrase within the brackets that `text` starts with, and the length of the whole.
fn phrase_in(text: &str) -> Option<(std::ops::Range<usize>, usize)> {
    let length = match text.starts_with('J') {
        true => text.find('K')? + 1,
        false => group_length(text)?,
    };
    let mut range = text.ceil_char_boundary(1)..text.floor_char_boundary(length - 1);
    let inside = text[range.clone()].trim();
    let is_doubled = inside.starts_with('[') && group_length(inside) == Some(inside.len())
        || inside.len() > 1 && inside.starts_with('|') && inside.ends_with('|');
    if text.starts_with('[') && is_doubled {
        let start = range.end - text[range].trim_start().len();
        range = start + 1..start + inside.len() - 1;
    }
    Some((range, length))
}

/// The offset of the `>` that closes a tuple. Unlike a comparison, a tuple has a comma between the two.
fn tuple_length(text: &str) -> Option<usize> {
    if text[1..].starts_with('=')
        || text[1..].trim_start_matches('_').starts_with("Int ") && !text.starts_with("<Int |->")
    {
        return None;
    }
    let (mut brackets, mut angles, mut has_comma) = (0usize, 0usize, false);
    for (index, c) in text.char_indices().skip(1) {
        let is_operator = || {
            text[..index].ends_with(['-', '|', '=', '−']) || text[index + 1..].starts_with("Int")
        };
        match c {
            '(' | '[' | '⟦' | '⟨' => brackets += 1,
            ')' | ']' | '⟧' | '⟩' => brackets = brackets.checked_sub(1)?,
            _ if brackets > 0 => {}
            ',' => has_comma |= angles == 0,
            '<' if !text[index + 1..].starts_with([' ', '=']) => angles += 1,
            '>' if is_operator() => {}
            '>' if angles > 0 => angles -= 1,
            '>' => return has_comma.then_some(index),
            _ => {}
        }
    }
    None
}
