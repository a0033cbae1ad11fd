//! Why a phrase is not of the sort expected. This works from the grammar alone; `hints` knows the usual slips.

use lockstep_base::budget::{counted, deep};
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt, listed, nearest};
use lockstep_syntax::{Bracket, DomainKind, Form, Grammar, Phrase, Sequence, Shape, Sort};

use super::forms;
use super::hints::{self, Hints};

pub(super) struct Mismatch<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
    pub hints: Hints,
}

impl Mismatch<'_> {
    /// Points at the innermost, leftmost cause if the phrase is not of the sort.
    pub fn check(&self, phrase: &Phrase, sort: Sort) -> Result<(), Diagnostic> {
        if phrase.is_in(sort) {
            return Ok(());
        }
        Err(match phrase.form() {
            Form::List(Bracket::None, items) => {
                return items.iter().try_for_each(|item| self.check_item(item, sort));
            }
            Form::List(_, items) => deep(|| self.list(phrase, items, sort)),
            _ => self.atom(phrase, &Shape::Sort(sort)),
        })
    }

    /// An item of a sequence, which may be a metavariable for a part of that sequence.
    fn check_item(&self, item: &Phrase, sequence: Sort) -> Result<(), Diagnostic> {
        match item.is_splice() && item.sorts().contains(sequence) {
            true => Ok(()),
            false => self.check(item, sequence.item()),
        }
    }

    fn check_part(&self, item: &Phrase, part: &Shape) -> Result<(), Diagnostic> {
        match (part, item.items()) {
            _ if part.fits(item) => Ok(()),
            (Shape::Sort(sort), _) => self.check(item, *sort),
            (Shape::List(_, parts), Some(items)) => Err(self.parts(item, items, parts)),
            _ => Err(self.atom(item, part)),
        }
    }

    fn list(&self, phrase: &Phrase, items: &Sequence, sort: Sort) -> Diagnostic {
        if let Some(parts) = self.closest_form(items, sort) {
            return self.parts(phrase, items, &parts);
        }
        let expected = self.describe(sort);
        let sorts = forms::of_programs(self.grammar);
        let starts_as = |other: &Sort| {
            let head = items.first().and_then(Phrase::symbol);
            head.is_some_and(|head| forms::heads_of(self.grammar, *other).contains(&head))
        };
        if let Some(other) = sorts.into_iter().find(starts_as) {
            return self.wrong_sort(phrase, other, &Shape::Sort(sort));
        }
        let heads = forms::heads_of(self.grammar, sort);
        let unexpected = format!("expected {expected}, but found `{}`", self.typed(phrase));
        let unexpected = Diagnostic::at(phrase.span(), unexpected);
        let Some(head) = items.first().filter(|_| !heads.is_empty()) else {
            return unexpected.with_help(self.choices(&Shape::Sort(sort)));
        };
        if let Some(help) = hints::misplaced_operator(items, &heads) {
            return unexpected.with_help(help);
        }
        if items.len() == 1 && head.is_in(sort) {
            return unexpected.with_help("remove these parentheses");
        }
        if let Some(known) = head.symbol().and_then(|word| self.hints.word(self.grammar, word)) {
            return known.placed(head.span());
        }
        let message = format!("{expected} cannot start with `{}`", self.typed(head));
        Diagnostic::at(head.span(), message)
            .with_help(format!("after its `(` comes {}", one_of(&heads)))
            .suggesting(head.symbol().unwrap_or_default(), heads)
    }

    /// Among the sort's forms that start as the list does, the one that it fits best.
    fn closest_form(&self, items: &Sequence, sort: Sort) -> Option<Vec<Shape>> {
        let starts_alike = |parts: &Vec<Shape>| match Shape::split(Bracket::Round, parts) {
            ([], rest) => rest.is_some(),
            ([first, ..], _) => items.first().is_some_and(|head| first.fits(head)),
        };
        let likeness = |parts: &Vec<Shape>| {
            let fixed = Shape::split(Bracket::Round, parts).0;
            let fitting = fixed.iter().zip(items.iter()).filter(|(part, item)| part.fits(item));
            (fitting.count(), parts.len() == items.len())
        };
        forms::lists(self.grammar, sort).into_iter().filter(starts_alike).max_by_key(likeness)
    }

    /// What is wrong with a list that is meant to have these parts.
    fn parts(&self, phrase: &Phrase, items: &Sequence, parts: &[Shape]) -> Diagnostic {
        let (fixed, rest) = Shape::split(Bracket::Round, parts);
        if self.is_program(parts)
            && let Some(known) = self.hints.header(self.grammar, phrase, parts)
        {
            return known;
        }
        let mut wrong = fixed.iter().zip(items.iter()).map(|(p, item)| self.check_part(item, p));
        if let Some(cause) = wrong.find_map(Result::err) {
            return cause;
        }
        let mut others = items.iter().skip(fixed.len());
        if let Some(sort) = rest
            && let Some(cause) = others.find_map(|item| self.check_item(item, sort).err())
        {
            return cause;
        }
        self.miscounted(phrase, items, parts)
    }

    fn miscounted(&self, phrase: &Phrase, items: &Sequence, parts: &[Shape]) -> Diagnostic {
        let (fixed, rest) = Shape::split(Bracket::Round, parts);
        let operator = items.first().and_then(Phrase::symbol);
        let operator = operator.filter(|word| self.grammar.is_keyword(word));
        let (subject, noun, skipped) = match operator {
            Some(word) if self.is_program(parts) => (format!("`{word}`"), "part", 1),
            Some(word) => (format!("`{word}`"), "operand", 1),
            None => ("this form".to_owned(), "part", 0),
        };
        let (wanted, given) = (fixed.len().saturating_sub(skipped), items.len() - skipped);
        let at_least = if rest.is_some() { "at least " } else { "" };
        let message =
            format!("{subject} takes {at_least}{}, but has {given}", counted(wanted as u64, noun));
        let extra = items.iter().nth(fixed.len()).and_then(Phrase::span);
        let extra = extra.zip(items.last().and_then(Phrase::span)).map(|(from, to)| from.to(to));
        let help = operator.and_then(|word| hints::operand_count(word, wanted, given));
        let form = || format!("the form is `{}`", forms::written_list(self.grammar, parts));
        Diagnostic::at(extra.or(phrase.span()), message).with_help(help.unwrap_or_else(form))
    }

    fn is_program(&self, parts: &[Shape]) -> bool {
        forms::lists(self.grammar, self.grammar.program()).iter().any(|form| form == parts)
    }

    fn atom(&self, phrase: &Phrase, expected: &Shape) -> Diagnostic {
        let (span, typed) = (phrase.span(), self.typed(phrase));
        let word = phrase.symbol().unwrap_or_default();
        if let Some(known) = self.hints.word(self.grammar, word) {
            return known.placed(span);
        }
        let wanted = self.describe_shape(expected);
        let unexpected = Diagnostic::at(span, format!("expected {wanted}, but found `{typed}`"));
        if let Shape::Sort(sort) = expected
            && forms::heads_of(self.grammar, *sort).contains(&word)
        {
            return unexpected.with_help(format!("`{word}` needs parentheses: `({word} …)`"));
        }
        // The widest sort, so that `true` is a boolean expression rather than a BoolLit.
        let sorts = forms::of_programs(self.grammar);
        let found: Vec<Sort> = sorts.into_iter().filter(|&sort| phrase.is_in(sort)).collect();
        let widest =
            found.iter().find(|&&wide| found.iter().all(|&s| self.grammar.includes(wide, s)));
        let keywords = forms::words(self.grammar, expected);
        let meant = hints::run_together(word, &keywords);
        let meant = meant.or_else(|| nearest(word, keywords).map(str::to_owned));
        match (meant, widest) {
            (Some(meant), _) if !self.grammar.is_keyword(word) => {
                unexpected.with_help(format!("did you mean `{meant}`?"))
            }
            (_, Some(&sort)) => self.wrong_sort(phrase, sort, expected),
            _ => {
                let help = self.hints.name(self.grammar, word);
                unexpected.with_help(help.unwrap_or_else(|| self.choices(expected)))
            }
        }
    }

    fn wrong_sort(&self, phrase: &Phrase, actual: Sort, expected: &Shape) -> Diagnostic {
        let (found, wanted) = (self.describe(actual), self.describe_shape(expected));
        let help = match expected {
            Shape::Sort(sort) => {
                hints::conversion(&self.grammar.name(actual), &self.grammar.name(*sort))
            }
            _ => None,
        };
        let message = format!("expected {wanted}, but `{}` is {found}", self.typed(phrase));
        let mut error = Diagnostic::at(phrase.span(), message);
        error.help = help.map(str::to_owned);
        error
    }

    /// What could have been written.
    fn choices(&self, expected: &Shape) -> String {
        let shapes = match expected {
            Shape::Sort(sort) => self.grammar.forms(*sort),
            _ => vec![expected.clone()],
        };
        let shapes: Vec<String> = shapes.iter().map(|shape| self.describe_shape(shape)).collect();
        format!("write {}", listed(&shapes, "or"))
    }

    fn describe_shape(&self, shape: &Shape) -> String {
        match shape {
            Shape::Sort(sort) => self.describe(*sort),
            _ => format!("`{}`", forms::written(self.grammar, shape)),
        }
    }

    /// "a command", "an integer".
    pub fn describe(&self, sort: Sort) -> String {
        let name = self.grammar.name(sort);
        let noun = match (&self.grammar.domain(sort).kind, name.as_str()) {
            (DomainKind::Numerals, _) => "integer",
            (DomainKind::Identifiers, _) => "identifier",
            (_, "Program") => "program",
            (_, "Command") => "command",
            (_, "Commands") => "command sequence",
            (_, "NumExp") => "numerical expression",
            (_, "BoolExp") => "boolean expression",
            (_, "ArithmeticOperator") => "arithmetic operator",
            (_, "RelationalOperator") => "relational operator",
            (_, "LogicalOperator") => "logical operator",
            (_, name) => name,
        };
        let vowel = noun.starts_with(|c: char| "aeiou".contains(c.to_ascii_lowercase()));
        format!("{} {noun}", if vowel { "an" } else { "a" })
    }

    /// The phrase as the user typed it, on one line.
    fn typed(&self, phrase: &Phrase) -> String {
        let typed = phrase.span().map(Span::range).and_then(|range| self.text.get(range));
        let typed = excerpt(&typed.map_or_else(|| phrase.to_string(), str::to_owned));
        typed.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

fn one_of(words: &[&str]) -> String {
    listed(&words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>(), "or")
}
