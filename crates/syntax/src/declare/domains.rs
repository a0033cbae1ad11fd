//! Reads the head of each declaration under Syntax, and those that need no more: `n ∈ Int` and maps.

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use super::draft::{Draft, DraftDomain};
use super::{Line, Problems, row};
use crate::spelling::{metavariable_length, skip_definition_space, stem, strip_symbol};
use crate::{DomainKind, Grammar, MapDomain, Mode, Name, Sort, Sorts, Wanted};

/// What is left of a declaration, to be read once every metavariable is known.
pub(super) enum Body<'a> {
    Forms(Sort, Line<'a>),
    /// The phrase after `initially`.
    Initially(Sort, Line<'a>),
}

struct Head<'a> {
    sort: Sort,
    parent: Option<Word<'a>>,
    rest: Line<'a>,
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    span: Span,
}

fn primitive(name: &str) -> Option<DomainKind> {
    match name {
        "Int" | "Integer" | "Intlit" | "Numeral" | "Num" | "ℤ" => Some(DomainKind::Numerals),
        "Bool" | "Boolean" | "𝔹" => Some(DomainKind::Booleans),
        "Identifier" | "Ident" | "Id" | "Var" | "Variable" | "Name" | "Loc" => {
            Some(DomainKind::Identifiers)
        }
        _ => None,
    }
}

pub(super) fn read<'a>(
    lines: &[Line<'a>],
    draft: &mut Draft,
    problems: &mut Problems,
) -> Option<Vec<Body<'a>>> {
    if lines.is_empty() {
        let error = Diagnostic::new("this definition has no grammar");
        problems.errors.push(
            error.with_help("start the part Syntax with a line such as `e ∈ Term ::= n | e + e`"),
        );
        return None;
    }
    let errors = problems.errors.len();
    let heads: Vec<Head<'a>> =
        lines.iter().filter_map(|line| problems.note(line, head(*line, draft))).collect();
    if problems.errors.len() > errors {
        return None;
    }
    let mut bodies = Vec::new();
    // A map may name `Identifier` where `x ∈ Var` is declared, so those that stand alone go first.
    let (alone, others): (Vec<_>, Vec<_>) = heads.iter().partition(|head| head.rest.is_blank());
    for head in alone.into_iter().chain(others) {
        bodies.extend(problems.note(&head.rest, body(head, draft)).flatten());
    }
    for head in &heads {
        let has_forms =
            bodies.iter().any(|body| matches!(body, Body::Forms(sort, _) if *sort == head.sort));
        let domain = draft.domain(head.sort);
        if matches!(domain.kind, DomainKind::Alternatives(_)) && !has_forms && head.rest.is_blank()
        {
            let help = format!(
                "add `::=` and its forms, or write `{0} = Int` or `{0} = Identifier`",
                domain.name
            );
            let error = Diagnostic::at(domain.place, format!("`{}` has no forms", domain.name));
            problems.errors.push(head.rest.blame(error.with_help(help)));
        }
    }
    (problems.errors.len() == errors).then_some(bodies)
}

impl<'a> Line<'a> {
    fn is_blank(&self) -> bool {
        skip_definition_space(self.text()).is_empty()
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let rest = strip_symbol(skip_definition_space(self.text()), symbol);
        rest.map(|rest| *self = self.ending(rest)).is_some()
    }

    fn word(&mut self, what: &str) -> Result<Word<'a>, Diagnostic> {
        let rest = skip_definition_space(self.text());
        let (start, length) = (self.ending(rest).span.start as usize, metavariable_length(rest));
        if length == 0 {
            return Err(self.expected(what));
        }
        *self = self.ending(&rest[length..]);
        Ok(Word { text: &rest[..length], span: Span::new(start..start + length) })
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let rest = skip_definition_space(self.text());
        let Some(found) = rest.split_whitespace().next() else {
            let before = self.file[..self.span.start as usize].trim_end();
            let last = before.len() - before.chars().next_back().map_or(0, char::len_utf8);
            return Diagnostic::at(
                Span::new(last..before.len()),
                format!("expected {what} after this"),
            );
        };
        let start = self.ending(rest).span.start as usize;
        Diagnostic::at(
            Span::new(start..start + found.len()),
            format!("expected {what}, but found `{}`", excerpt(found)),
        )
    }
}

/// `v, w ∈ Value ⊆ Term`, or just a metavariable that has been declared.
fn head<'a>(mut rest: Line<'a>, draft: &mut Draft) -> Result<Head<'a>, Diagnostic> {
    let mut words = vec![rest.word("a metavariable")?];
    while rest.eat(",") {
        words.push(rest.word("a metavariable")?);
    }
    if let Some(word) = words.iter().find(|word| stem(word.text) != word.text) {
        let error = Diagnostic::at(word.span, "a metavariable is declared as letters alone");
        return Err(error.with_help(format!(
            "declare `{}`: it may then take digits and primes",
            stem(word.text)
        )));
    }
    if !rest.eat("∈") {
        let known = draft.sort_of_metavariable(words[0].text).filter(|_| words.len() == 1);
        let help = format!("name its domain, as in `{} ∈ Term ::= …`", words[0].text);
        return known
            .map(|sort| Head { sort, parent: None, rest })
            .ok_or_else(|| rest.expected("`∈`").with_help(help));
    }
    let name = rest.word("the name of a domain")?;
    let sort = match draft.sort_named(name.text) {
        Some(sort) => sort,
        None => draft.add_domain(DraftDomain {
            name: name.text.into(),
            metavariable: words[0].text.into(),
            kind: DomainKind::Alternatives(Vec::new()),
            parent: None,
            place: (!rest.is_inherited).then_some(name.span),
        })?,
    };
    for word in words {
        match draft.sort_of_metavariable(word.text) {
            None => draft.metavariables.push((word.text.into(), sort)),
            Some(other) if other == sort => {}
            Some(other) => {
                let message =
                    format!("`{}` already ranges over {}", word.text, draft.domain(other).name);
                return Err(Diagnostic::at(word.span, message).with_help("choose another letter"));
            }
        }
    }
    let parent = if rest.eat("⊆") || rest.eat("⊂") {
        Some(rest.word("the name of a domain")?)
    } else {
        None
    };
    Ok(Head { sort, parent, rest })
}

fn body<'a>(head: &Head<'a>, draft: &mut Draft) -> Result<Option<Body<'a>>, Diagnostic> {
    let Head { sort, mut rest, .. } = *head;
    if let Some(word) = head.parent {
        let parent = named(word, draft)?;
        if std::iter::successors(Some(parent), |&wider| draft.domain(wider).parent)
            .any(|wider| wider == sort)
        {
            return Err(Diagnostic::at(
                word.span,
                "a domain cannot be a subset of itself, directly or through others",
            ));
        }
        draft.domain_mut(sort).parent = Some(parent);
    }
    if rest.eat("::=") || rest.eat("⩴") {
        let forms: String = rest.text().split_whitespace().collect();
        if !matches!(&*forms, "true|false" | "false|true") || head.parent.is_some() {
            return Ok(Some(Body::Forms(sort, rest)));
        }
        draft.domain_mut(sort).kind = DomainKind::Booleans;
        return Ok(None);
    }
    if head.parent.is_none() && rest.is_blank() {
        let domain = draft.domain_mut(sort);
        domain.kind = primitive(&domain.name).unwrap_or(domain.kind.clone());
        return Ok(None);
    }
    if head.parent.is_some() || !rest.eat("=") {
        return Err(rest.expected("`::=`"));
    }
    if rest.eat("list") && rest.eat("of") {
        draft.domain_mut(sort).kind = listed_map(sort, rest, draft)?;
        return Ok(None);
    }
    let help = "forms follow `::=`; after `=` comes a map, such as `Identifier ⇀ Type`";
    let first = rest.word("the name of a domain").map_err(|error| error.with_help(help))?;
    if let Some(kind) = primitive(first.text).filter(|_| rest.is_blank()) {
        draft.domain_mut(sort).kind = kind;
        return Ok(None);
    }
    if !["⇀", "→", "↦"].iter().any(|arrow| rest.eat(arrow)) {
        return Err(rest.expected("`⇀` or `→`").with_help(help));
    }
    let (key, value) = (named(first, draft)?, named(rest.word("the name of a domain")?, draft)?);
    let domain = MapDomain { sort, key, value, initially: None, listed: None, sorts: Sorts::NONE };
    draft.domain_mut(sort).kind = DomainKind::Map(Rc::new(domain));
    rest.eat(",");
    match rest.eat("initially") {
        true => Ok(Some(Body::Initially(sort, rest))),
        false if rest.is_blank() => Ok(None),
        false => Err(rest.expected("`, initially` and a value, or nothing more")),
    }
}

/// `list of x = v`.
fn listed_map(sort: Sort, entry: Line<'_>, draft: &Draft) -> Result<DomainKind, Diagnostic> {
    let pieces = row::pieces(&entry, draft)?;
    if let [key, between, value] = &pieces[..]
        && let (Some((_, key)), Some((_, value))) = (key.metavariable(), value.metavariable())
        && let Some(between) =
            between.terminal().filter(|_| ["=", ":", "↦", "→"].iter().any(|s| between.is(s)))
    {
        let listed: Option<Name> = Some(between.text.clone());
        let domain = MapDomain { sort, key, value, initially: None, listed, sorts: Sorts::NONE };
        return Ok(DomainKind::Map(Rc::new(domain)));
    }
    Err(entry.expected("two metavariables with `=`, `:` or `↦` between them"))
}

fn named(word: Word<'_>, draft: &Draft) -> Result<Sort, Diagnostic> {
    let of_kind = primitive(word.text).and_then(|kind| {
        let same = |sort: &Sort| {
            std::mem::discriminant(&draft.domain(*sort).kind) == std::mem::discriminant(&kind)
        };
        draft.sorts().find(same)
    });
    draft.sort_named(word.text).or(of_kind).or(draft.sort_of_metavariable(word.text)).ok_or_else(
        || {
            let error =
                Diagnostic::at(word.span, format!("there is no domain `{}`", excerpt(word.text)));
            let error = error
                .with_help(format!("declare it under Syntax, as in `m ∈ {}`", excerpt(word.text)));
            error.suggesting(word.text, draft.domains.iter().map(|domain| &*domain.name))
        },
    )
}

/// Gives each total map the value that its keys start with.
pub(super) fn read_initial_values(
    bodies: &[Body<'_>],
    grammar: &mut Grammar,
    problems: &mut Problems,
) {
    for body in bodies {
        let Body::Initially(sort, line) = body else { continue };
        let Some(domain) = grammar.map_domain(*sort).cloned() else { continue };
        let value = grammar.read(line.file, line.span, Wanted::Sort(domain.value), Mode::Pattern);
        let value = value.and_then(|value| match value.is_open() {
            true => Err(Diagnostic::new(
                "the value that every key starts with cannot hold a metavariable",
            )),
            false => Ok(value),
        });
        let total = MapDomain { initially: problems.note(line, value), listed: None, ..*domain };
        grammar.set_kind(*sort, DomainKind::Map(Rc::new(total)));
    }
}
