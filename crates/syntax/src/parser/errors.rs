//! Says why a text is not a phrase.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt, listed, nearest};

use super::Mode;
use super::chart::{Chart, Item, NONE};
use super::table::{Action, Categories, DOMAINS, END, IDENTIFIER, JUDGMENT, Symbol};
use crate::spelling::{is_word, is_word_character, stem};
use crate::{DomainKind, Gap, Grammar, Part, Phrase, Role, Shape, Sort, Terminal, shown};

/// The most terminals or forms that a message lists.
const LISTED: usize = 8;

/// "an Aexp", "a Term", "a configuration `⟨c, σ⟩`".
pub fn with_article(grammar: &Grammar, sort: Sort) -> String {
    let name = &grammar.domain(sort).name;
    match name.starts_with(['A', 'E', 'I', 'O', 'U']) {
        _ if grammar.metavariables_of(sort).next().is_none() => format!("a configuration `{name}`"),
        true => format!("an {name}"),
        false => format!("a {name}"),
    }
}

pub(super) fn too_much_work(span: Span) -> Diagnostic {
    Diagnostic::at(span, "the grammar is too ambiguous to read this within the budget for reading")
        .with_help("add parentheses, or give its forms levels under Precedence")
}

pub(super) fn ambiguous(
    grammar: &Grammar,
    span: Span,
    first: &Phrase,
    second: &Phrase,
) -> Diagnostic {
    let print = if first.to_string() == second.to_string() {
        with_operands_grouped
    } else {
        Phrase::to_string
    };
    let alike = print(first) == print(second);
    let [first, second] = [first, second].map(|phrase| {
        let text = format!("`{}`", excerpt(&print(phrase)));
        match (phrase.production(), grammar.sort_of(phrase)) {
            _ if !alike => text,
            (Some(form), _) => format!("{text} of the form `{form}`"),
            (None, Some(sort)) => format!("{text} as {}", with_article(grammar, sort)),
            (None, None) => text,
        }
    });
    let help = match alike {
        true => {
            "the grammar has two forms for it: remove one, or declare one domain a subset of the other with `⊆`"
        }
        false => "add parentheses, or give the forms levels under Precedence",
    };
    Diagnostic::at(span, format!("this is ambiguous: it can be read as {first} or as {second}"))
        .with_help(help)
}

/// A phrase with each of its larger operands in parentheses.
fn with_operands_grouped(phrase: &Phrase) -> String {
    let Some((form, children)) = phrase.as_node() else { return phrase.to_string() };
    let part = |(gap, part): &(Gap, Part)| {
        let space = if *gap == Gap::None { "" } else { " " };
        match *part {
            Part::Terminal(ref terminal) => format!("{space}{terminal}"),
            Part::Slot(slot) if children[slot].children().is_empty() => {
                format!("{space}{}", children[slot])
            }
            Part::Slot(slot) => format!("{space}({})", children[slot]),
        }
    };
    form.parts.iter().map(part).collect()
}

pub(super) fn outside(grammar: &Grammar, phrase: &Phrase, sort: Sort, span: Span) -> Diagnostic {
    let (text, wanted) = (excerpt(&phrase.to_string()), with_article(grammar, sort));
    with_forms(
        Diagnostic::at(span, format!("`{text}` is not {wanted}, which is needed here")),
        grammar,
        sort,
    )
}

/// A word in a rule that is neither a metavariable nor a terminal.
pub(super) fn undeclared(grammar: &Grammar, word: &str, span: Span) -> Diagnostic {
    let message = format!("`{}` is neither a declared metavariable nor a terminal", excerpt(word));
    let metavariables: Vec<&str> =
        grammar.notation.metavariables.iter().map(|(name, _)| &**name).collect();
    let terminals =
        grammar.productions().iter().flat_map(|form| form.terminals()).map(|t| &*t.text);
    let help = match (nearest(word, terminals), nearest(stem(word), metavariables.iter().copied()))
    {
        (Some(terminal), _) => format!("did you mean `{terminal}`?"),
        (None, Some(meant)) => format!("did you mean `{meant}{}`?", &word[stem(word).len()..]),
        (None, None) => format!(
            "the metavariables are {}; declare another under Syntax, or put an identifier in double quotes",
            metavariables.join(", ")
        ),
    };
    Diagnostic::at(span, message).with_help(help)
}

/// Adds the forms of a domain as help.
fn with_forms(error: Diagnostic, grammar: &Grammar, sort: Sort) -> Diagnostic {
    let form = |shape: &Shape| match shape {
        Shape::Sort(included) => with_article(grammar, *included),
        _ => {
            let mut name = |sort| grammar.domain(sort).metavariable.clone();
            format!("`{}`", grammar.pattern(shape, &mut name))
        }
    };
    let help = match &grammar.domain(sort).kind {
        DomainKind::Map(_) => "a map is written `{x ↦ 1, y ↦ 2}` or `x = 1, y = 2`".to_owned(),
        DomainKind::Alternatives(shapes) if grammar.metavariables_of(sort).next().is_some() => {
            let mut forms: Vec<String> = shapes.iter().take(2 * LISTED).map(form).collect();
            forms.extend((shapes.len() > 2 * LISTED).then(|| "another form".to_owned()));
            format!("{} is {}", with_article(grammar, sort), listed(&forms, "or"))
        }
        _ => return error,
    };
    error.with_help(help)
}

fn domains(grammar: &Grammar, categories: Categories) -> impl Iterator<Item = Sort> + use<> {
    grammar.sorts().filter(move |sort| categories >> sort.domain & 1 == 1)
}

/// The error for a chart that was filled again to see what could have stood at the place where it got stuck.
pub(super) fn explain(chart: &Chart<'_>) -> Diagnostic {
    let (grammar, text) = (chart.lexer.grammar, chart.lexer.text);
    let found = Span::new(chart.position..chart.position + token_length(chart));
    let word = &text[found.range()];
    let is_identifier = chart.tokens.iter().all(|token| token.kind == IDENTIFIER);
    if chart.table.mode == Mode::Pattern && is_word(word) && is_identifier {
        return undeclared(grammar, word, found);
    }
    if let Some(error) = wrong_domain(chart).or_else(|| needs_parentheses(chart, found)) {
        return error;
    }
    let (expected, wanted) = expected(chart);
    let error = match text[..chart.position].trim_end() {
        _ if !word.is_empty() => {
            Diagnostic::at(found, format!("expected {expected}, but found `{}`", excerpt(word)))
        }
        _ if chart.items.is_empty() => {
            Diagnostic::at(found, format!("expected {expected}, but there is nothing here"))
        }
        before => {
            let end =
                chart.items.iter().map(|item| item.end as usize).max().unwrap_or(before.len());
            let last = end - text[..end].chars().next_back().map_or(0, char::len_utf8);
            Diagnostic::at(Span::new(last..end), format!("expected {expected} after this"))
        }
    };
    match (hint(chart, word, wanted), wanted) {
        (Some(help), _) => error.with_help(help),
        (None, Some(sort)) => with_forms(error, grammar, sort),
        (None, None) => error,
    }
}

/// The length of the word or symbol at which the chart got stuck.
fn token_length(chart: &Chart<'_>) -> usize {
    let rest = &chart.lexer.text[chart.position..];
    let is_operator = |c: char| "+-*/<>=!&|~:^%".contains(c);
    let longest = chart.tokens.iter().map(|token| token.end - chart.position).max();
    match rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()) {
        0 if chart.tokens.iter().all(|token| token.cost > 0) && rest.starts_with(is_operator) => {
            rest.find(|c| !is_operator(c)).unwrap_or(rest.len())
        }
        0 => longest.unwrap_or_else(|| rest.chars().next().map_or(0, char::len_utf8)),
        word => word.max(longest.unwrap_or(0)),
    }
}

fn stuck_phrases<'a>(
    chart: &'a Chart<'_>,
) -> impl DoubleEndedIterator<Item = (&'a Item, Categories)> {
    let items = chart.stuck_phrases.iter().map(|&index| &chart.items[index as usize]);
    items.map(|item| (item, chart.categories[usize::from(item.categories)]))
}

/// A whole phrase of one domain where one of another is needed: `if x then …`.
fn wrong_domain(chart: &Chart<'_>) -> Option<Diagnostic> {
    let grammar = chart.lexer.grammar;
    let (item, categories) = stuck_phrases(chart).rev().find(|(item, categories)| {
        let is_whole = chart.may_end(item.goal);
        is_whole && categories & chart.expectation(item.goal).wanted == 0
    })?;
    let expectation = chart.expectation(item.goal);
    let span = chart.span(item);
    let text = excerpt(&chart.lexer.text[span.range()]);
    let is = with_article(grammar, domains(grammar, categories & expectation.reach).next()?);
    let Some(wanted) = domains(grammar, expectation.wanted).next() else {
        let error =
            Diagnostic::at(span, format!("`{text}` is {is}, but a judgment is needed here"));
        return Some(error.with_help(judgments(grammar)));
    };
    let message = format!("`{text}` is {is}, but {} is needed here", with_article(grammar, wanted));
    Some(with_forms(Diagnostic::at(span, message), grammar, wanted))
}

fn judgments(grammar: &Grammar) -> String {
    let forms = grammar
        .judgments()
        .take(LISTED)
        .map(|form| format!("`{}`", grammar.general_instance(form)));
    match &forms.collect::<Vec<_>>()[..] {
        [] => "this definition lists none under Judgments".to_owned(),
        forms => format!("a judgment is {}", listed(forms, "or")),
    }
}

/// An operator that would fit, were it not for Precedence: `a < b < c`.
fn needs_parentheses(chart: &Chart<'_>, found: Span) -> Option<Diagnostic> {
    let (item, categories) = stuck_phrases(chart).next_back()?;
    let form = chart.table.rules.iter().find_map(|rule| {
        let (wanted, barred) = chart.table.first_operand(rule)?;
        let fits = wanted & categories != 0
            && rule.yields? & chart.expectation(item.goal).reach != 0
            && barred.contains(chart.rule(item)?.form?)
            && chart.table.first_tokens(&rule.symbols[1]).meets(&chart.lookahead);
        let Action::Node(id, _) = rule.action else { return None };
        Some(chart.lexer.grammar.production(id)).filter(|form| fits && !form.role.is_operation())
    })?;
    let message = format!("Precedence does not say how `{form}` groups with the phrase before it");
    Some(Diagnostic::at(found, message).with_help("add parentheses"))
}

/// What could have come next, in words, and the domain if a phrase of just one could.
fn expected(chart: &Chart<'_>) -> (String, Option<Sort>) {
    let grammar = chart.lexer.grammar;
    // What a form that has been begun needs comes before the operators that could begin another.
    let (mut needed, mut possible) = (Vec::new(), Vec::new());
    let mut wanted = Vec::new();
    let mut want = |categories: Categories, into: &mut Vec<String>| match categories {
        JUDGMENT => into.push("a judgment".to_owned()),
        DOMAINS => into.push("a phrase".to_owned()),
        _ => {
            let sort = domains(grammar, categories).next();
            into.extend(sort.map(|sort| with_article(grammar, sort)));
            wanted.extend(sort);
        }
    };
    if chart.items.is_empty() {
        want(chart.expectation(0).wanted, &mut needed);
    }
    for item in chart.unfinished.values().map(|&index| &chart.items[index as usize]) {
        let Some(rule) = chart.rule(item) else { continue };
        let is_begun = item.before != NONE || item.operand == NONE;
        let is_declared = matches!(rule.action, Action::Node(id, _) if !grammar.production(id).role.is_operation());
        if !is_begun && !is_declared && !matches!(rule.action, Action::Entry(_)) {
            continue;
        }
        let into = if is_begun { &mut needed } else { &mut possible };
        match rule.symbols[usize::from(item.dot)] {
            Symbol::Token(kind) => {
                into.extend(chart.table.terminal(kind).map(|t| format!("`{t}`")))
            }
            Symbol::Operand(expectation, _) => {
                want(chart.table.expectations[expectation].wanted, into)
            }
            Symbol::Same | Symbol::SameTight => want(chart.expectation(item.goal).wanted, into),
        }
    }
    let could_end = stuck_phrases(chart)
        .any(|(item, is)| item.goal == 0 && is & chart.expectation(0).wanted != 0);
    let mut all = Vec::new();
    let is_open = needed.is_empty() || could_end;
    for next in needed.into_iter().chain(possible.into_iter().filter(|_| is_open)) {
        if !all.contains(&next) && all.len() < LISTED {
            all.push(next);
        }
    }
    all.extend((could_end || all.is_empty()).then(|| "nothing more".to_owned()));
    (listed(&all, "or"), wanted.first().copied().filter(|_| all.len() == 1))
}

/// The likely cause, where the word that was found or the one before it gives that away.
fn hint(chart: &Chart<'_>, found: &str, wanted: Option<Sort>) -> Option<String> {
    let grammar = chart.lexer.grammar;
    let keywords = grammar.keywords_of(grammar.program());
    let mut words =
        chart.atoms.iter().rev().take(3).filter_map(|(atom, _)| atom.symbol()).collect::<Vec<_>>();
    words.insert(0, found);
    for word in
        words.into_iter().filter(|word| word.len() > 2 && !keywords.iter().any(|k| **k == **word))
    {
        if let Some(meant) = nearest(word, keywords.iter().map(|k| &**k).filter(|k| is_word(k))) {
            return Some(format!("is `{word}` meant to be `{meant}`?"));
        }
    }
    if chart.expectation(0).wanted == JUDGMENT && chart.items.is_empty() {
        return Some(judgments(grammar));
    }
    let wants_identifier =
        wanted.is_some_and(|sort| chart.table.identifiers >> sort.domain & 1 == 1);
    if wants_identifier
        && is_word(found)
        && !grammar.is_keyword(found)
        && chart.table.identifiers != 0
    {
        return Some(format!("`{found}` is a word of the language, so it cannot be an identifier"));
    }
    if chart.table.mode == Mode::Pattern
        && let Some(sort) = grammar.sort_of_metavariable(found)
    {
        return Some(format!("`{}` stands for {}", shown(found), with_article(grammar, sort)));
    }
    if chart.table.mode == Mode::Pattern && is_word(found) && found.chars().count() == 1 {
        return Some(format!("`{found}` is not a declared metavariable, so it is a terminal"));
    }
    let is_written =
        |terminal: &Terminal| terminal.spellings().iter().any(|(text, _)| text == found);
    let mut declared = grammar.productions().iter().filter(|form| !form.role.is_operation());
    let is_known =
        declared.any(|form| form.terminals().any(is_written)) || found.contains(['(', ')']);
    if !is_known && !found.is_empty() && chart.tokens.iter().all(|token| token.atom.is_none()) {
        return Some(format!("`{}` is no part of this language", excerpt(found)));
    }
    let mut terminals = chart.tokens.iter().filter(|t| t.cost == 0 && t.kind != END);
    let terminal = terminals
        .find_map(|token| chart.table.terminal(token.kind))
        .filter(|_| wanted.is_none())?;
    let mut forms =
        grammar.productions().iter().filter(|form| form.role == Role::Form && !form.is_notation);
    let form = forms.find(|form| form.terminals().any(|known| known == terminal))?;
    Some(format!(
        "`{terminal}` belongs to `{form}`, which is {}",
        with_article(grammar, form.sort?)
    ))
}
