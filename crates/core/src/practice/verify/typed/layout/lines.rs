//! What each line of the text is: a header, a remark, a name, the start of a term or more of one.

use std::ops::Range;

use super::super::names::Abbreviation;
use super::super::prose;
use super::super::text::{ahead, word_length};
use super::{
    Cutter, DEFINES, Item, Nesting, Open, REASON, Reason, SIGNS, WrittenLine, comment, header,
    indentation, trimmed,
};

impl Cutter<'_> {
    pub(super) fn line(&mut self, start: usize, line: &str) {
        if let Some((name, value)) = header(start, line) {
            self.close(start);
            self.items.push(Item::Header(name, value));
            self.chain_start = None;
            return;
        }
        let comment = comment(line);
        let end = comment.map_or(line.len(), |(end, _)| end);
        self.text.blank(start + end..start + line.len());
        let body = trimmed(self.source, start..start + end);
        if !body.is_empty() {
            self.body(body, indentation(line));
        }
        self.after_gap |= line.trim().is_empty();
        // A comment alone in the margin is about the whole proof.
        if let Some((at, mark)) = comment.filter(|(at, _)| {
            *at > 0 && (!line[..*at].trim().is_empty() || line[*at..].starts_with("--"))
        }) {
            self.add_reason(&line[at + mark..], true);
        }
    }

    fn body(&mut self, mut range: Range<usize>, column: usize) {
        let source = self.source;
        let is_decoration = |line: &str| {
            line.starts_with("```")
                || line.starts_with("~~~")
                || line.starts_with("% ") && column == 0
                || line.len() > 3 && line.chars().all(|c| "-=_*─".contains(c))
        };
        let ends_names = &source[range.clone()] == "in" && matches!(self.open, Open::Name(..));
        self.after_gap |= ends_names;
        if ends_names || is_decoration(&source[range.clone()]) {
            return self.text.blank(range);
        }
        let (prefix, is_numbered) = self.prefix(&source[range.clone()]);
        self.text.blank(range.start..range.start + prefix);
        range = trimmed(source, range.start + prefix..range.end);
        let line = &source[range.clone()];
        let in_margin = prefix > 0 || Some(column) == self.margin;
        if line.starts_with(SIGNS)
            && (in_margin || self.inline_signs && !self.nesting.is_open())
            && !line.starts_with("=Int")
        {
            self.nesting = Nesting::default();
            let after_sign = self.sign(range.start);
            return self.scan(after_sign..range.end);
        }
        if line.is_empty() {
            return;
        }
        // A long definition goes on in lines that are indented further, and may be program text.
        let is_program_text = self.definition.grammar().is_concrete()
            && !line.starts_with("where ")
            && matches!(&self.open, Open::Name(name, keyword) if !name.body.is_empty() && column >= keyword + 4);
        if self.nesting.phrase.is_none() && !is_program_text || self.after_gap {
            if self.case(&range) || self.name(&range, column) {
                return;
            }
            if prose::starts_reason(self.definition, line)
                && self.chain_start.is_some()
                && !self.after_gap
            {
                return self.scan(range);
            }
            let within = self.nesting.brackets > 0 && !self.after_gap || self.awaits_term();
            if prose::is_remark(self.definition, line, within) {
                return self.remark(range, column);
            }
        }
        self.term(range, column, is_numbered);
    }

    /// The length of a line's number, bullet or quotation mark, and whether it alone starts a line of the proof.
    fn prefix(&self, line: &str) -> (usize, bool) {
        let label = self.numbering.and_then(|numbering| Some((numbering, numbering.label(line)?)));
        if let Some((numbering, label)) =
            label.filter(|(_, label)| label.is_before_sign || self.nesting.brackets == 0)
        {
            return (label.length, !numbering.has_signs);
        }
        let bare = line.trim_start_matches(['-', '*', '•', '>', '`', ' ']);
        let is_first = self.chain_start.is_none() && bare.starts_with(char::is_alphabetic);
        let is_marked = is_first
            || line.starts_with(['`', '•'])
            || bare.starts_with("= ") && line[1..].starts_with(' ');
        (if is_marked { line.len() - bare.len() } else { 0 }, false)
    }

    /// Whether a sign has been read, and nothing of its term.
    pub(super) fn awaits_term(&self) -> bool {
        matches!(&self.open, Open::Line(line) if line.range.is_empty())
    }

    /// A line with no sign: more of what is open, or else the first of a chain.
    fn term(&mut self, range: Range<usize>, column: usize, is_numbered: bool) {
        let line = &self.source[range.clone()];
        let goes_on = self.nesting.is_open()
            || line.starts_with(['∘', '▷', '|', '+', '×', '@', '.', '{'])
            || line.starts_with("o ");
        let starts_afresh = match &self.open {
            Open::Nothing => true,
            _ if self.awaits_term() => false,
            Open::Name(name, keyword) => {
                !name.body.is_empty() && (self.after_gap || !goes_on && column < keyword + 4)
            }
            Open::Line(_) if is_numbered => true,
            Open::Line(open) => {
                let is_outdented = self.chain_start.is_some_and(|first| column <= first);
                self.after_gap
                    && !goes_on
                    && is_outdented
                    && open.sign.is_some()
                    && !self.continues_application(line)
            }
        };
        if starts_afresh {
            self.close(range.start);
            let starts_chain = !is_numbered || self.chain_start.is_none();
            self.chain_start = Some(column);
            self.start_line(range.start, None, starts_chain);
        }
        self.scan(range);
    }

    /// A PDF may put an empty line between a function and its last argument.
    fn continues_application(&self, line: &str) -> bool {
        self.inline_signs && (line.starts_with("(λ") || line.starts_with("(\\"))
    }

    fn case(&mut self, range: &Range<usize>) -> bool {
        let line = &self.source[range.clone()];
        let word = &line[..word_length(line)];
        let is_case = ["case", "otherwise"].iter().any(|it| it.eq_ignore_ascii_case(word));
        if !is_case || prose::is_known(self.definition, word) {
            return false;
        }
        self.close(range.start);
        self.items.push(Item::Case(line.to_owned()));
        self.chain_start = None;
        true
    }

    /// A line that defines a name: after `where` or `let`, with `:=`, or under another such line.
    fn name(&mut self, range: &Range<usize>, column: usize) -> bool {
        let line = &self.source[range.clone()];
        let word = &line[..word_length(line)];
        let has_keyword = ["where", "let", "define", "write", "and"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(word));
        let under_name = matches!(self.open, Open::Name(..)) && !self.nesting.is_open();
        // The metalanguage's own `let` has a body.
        let is_term = word == "let"
            && (line.contains(" in ") || self.awaits_term() || self.nesting.is_open());
        if is_term || word == "and" && !under_name {
            return false;
        }
        let rest =
            if has_keyword { line[word.len()..].trim_start_matches([' ', ':']) } else { line };
        if has_keyword && rest.is_empty() {
            self.close(range.start);
            self.names_follow = true;
            return true;
        }
        let is_expected = has_keyword || under_name && !self.after_gap || self.names_follow;
        let signs = if is_expected { DEFINES } else { &DEFINES[..3] };
        let Some((name, length)) = Abbreviation::head(ahead(rest, REASON), signs) else {
            return false;
        };
        if !has_keyword && name.has_parameters() {
            return false;
        }
        let column = match self.open {
            Open::Name(_, keyword) if !has_keyword => keyword.max(column),
            _ => column,
        };
        let body = range.end - rest.len() + length;
        self.start_name(name, range.start, body, column, word.eq_ignore_ascii_case("where"));
        self.scan(body..range.end);
        true
    }

    /// A heading or a sentence. It may lead up to the first line, or state what is proved.
    fn remark(&mut self, range: Range<usize>, column: usize) {
        let line = &self.source[range.clone()];
        let term = prose::term_within(self.definition, line).map(|offset| range.start + offset);
        let Some(start) = term else {
            self.after_gap = true;
            return self.text.blank(range);
        };
        self.text.blank(range.start..start);
        let later = ahead(&self.source[range.end..], REASON).trim_start();
        let leads_in = later.starts_with(SIGNS)
            || later.is_empty()
            || ahead(line, 5).eq_ignore_ascii_case("proof");
        if self.source[start..].starts_with(SIGNS) && self.chain_start.is_some() {
            return self.scan(start..range.end);
        }
        if leads_in && self.chain_start.is_none() {
            return self.term(start..range.end, column, false);
        }
        self.close(range.start);
        self.after_gap = true;
        if let Some(sign) = self.source[start..range.end].rfind(" = ") {
            let end = start + prose::without_ending(&self.source[start..range.end]).len();
            let sides = [start..start + sign, (start + sign + 2).min(end)..end];
            self.items.push(Item::Claim(sides.map(|side| trimmed(self.source, side))));
        }
    }

    pub(super) fn start_line(&mut self, start: usize, sign: Option<char>, starts_chain: bool) {
        let reason = self.next_reason.take();
        self.open =
            Open::Line(WrittenLine { range: start..start, sign, starts_chain, reason, tail: None });
    }

    /// Closes what is open at `end`, and starts a name whose body starts at `body`.
    pub(super) fn start_name(
        &mut self,
        mut name: Abbreviation,
        end: usize,
        body: usize,
        column: usize,
        is_after_line: bool,
    ) {
        name.scope = match &self.open {
            Open::Line(line) if is_after_line => line.range.start,
            Open::Name(earlier, _) => earlier.scope,
            _ => end,
        };
        name.body = body..body;
        self.close(end);
        self.open = Open::Name(name, column);
    }

    pub(super) fn add_reason(&mut self, text: &str, is_comment: bool) {
        let Open::Line(line) = &mut self.open else { return };
        match &mut line.reason {
            Some(reason) => {
                reason.text = format!("{} {}", ahead(&reason.text, 10 * REASON), text.trim())
            }
            None => line.reason = Some(Reason { text: text.trim().to_owned(), is_comment }),
        }
    }

    pub(super) fn close(&mut self, end: usize) {
        (self.nesting, self.names_follow) = (Nesting::default(), false);
        let finished = |start: usize| {
            let text = self.text.as_str();
            trimmed(text, start..start + prose::without_ending(&text[start..end]).len())
        };
        match std::mem::replace(&mut self.open, Open::Nothing) {
            Open::Nothing => {}
            Open::Line(line) => {
                let range = finished(line.range.start);
                let tail = line.tail.filter(|tail| range.start < *tail && *tail < range.end);
                self.items.push(Item::Line(WrittenLine { range, tail, ..line }));
            }
            Open::Name(mut name, _) => {
                name.body = finished(name.body.start);
                let body = &self.text.as_str()[name.body.clone()];
                name.body.end -= body.len() - body.strip_suffix(" in").unwrap_or(body).len();
                self.names.push(name);
            }
        }
    }
}
