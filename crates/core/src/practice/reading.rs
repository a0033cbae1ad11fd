//! Reads what a student types: a line of a proof, or a configuration.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{
    Checker, Elaborator, Injection, Op, Parser, Scanner, Substitution, Term, Type, Variables,
};
use lockstep_syntax::{Bracket, Form, Grammar, Name, Phrase};

fn parser<'a>(definition: &'a Definition, text: &'a str, span: Span) -> Parser<'a> {
    Parser::new(Scanner::new(text, span), definition.signature(), Variables::Undeclared)
}

/// The term in a part of the text. In format 1, its types are not checked.
pub(super) fn term(definition: &Definition, text: &str, span: Span) -> Result<Term, Diagnostic> {
    term_for_all(definition, text, span, &[])
}

/// The same, where these words are metavariables though they could be identifiers.
pub(super) fn term_for_all(
    definition: &Definition,
    text: &str,
    span: Span,
    words: &[Name],
) -> Result<Term, Diagnostic> {
    let mut parser = parser(definition, text, span);
    parser.for_all = definition.grammar().is_concrete().then(|| words.to_vec());
    let term = parser.term()?;
    parser.scanner.expect_end()?;
    if definition.grammar().is_concrete() {
        // In format 2, only the domains say which operation `σ(x)` or a `let` is.
        return Ok(Elaborator::new(definition.signature())
            .elaborate(&term, None, "the line must be")?
            .term);
    }
    // The chapter names error values such as `errorAnswer` in PostFix alone, but students use them everywhere.
    let error_value = |name: &str| {
        let sum = name.strip_prefix("error")?.into();
        let injection = Injection { summand: "Error".into(), sum };
        definition.signature().summand(&injection)?;
        definition.signature().set_of("error").filter(|set| &*set.name == "Error")?;
        Some(Term::leaf(Op::Injection(injection)).apply([Term::leaf(Op::Element("error".into()))]))
    };
    let named = free_names(&term).filter_map(|(name, _)| Some((name.into(), error_value(name)?)));
    let substitution = Substitution { terms: named.collect(), ..Substitution::default() };
    Ok(match substitution.terms.is_empty() {
        true => term,
        false => substitution.apply(definition.grammar(), &term),
    })
}

pub(super) fn free_names(term: &Term) -> impl Iterator<Item = (&str, Option<Span>)> {
    term.parts().take_while(|_| term.is_open()).filter_map(|part| match part.op() {
        Op::Free(name) => Some((&**name, part.span())),
        _ => None,
    })
}

/// Refuses a name that neither the first line has nor any domain's letter. It is more likely a slip than a new unknown.
pub(super) fn check_names(
    definition: &Definition,
    first: &Term,
    line: &Term,
) -> Result<(), Diagnostic> {
    let known: Vec<&str> = free_names(first).map(|(name, _)| name).collect();
    let is_lettered =
        |name| first.is_open() && definition.signature().domain_of_variable(name).is_some();
    let mut names = free_names(line);
    let Some((name, span)) = names.find(|(name, _)| !known.contains(name) && !is_lettered(*name))
    else {
        return Ok(());
    };
    let error = Diagnostic::at(span, format!("`{}` is not defined", excerpt(name)));
    if definition.grammar().is_keyword(name) {
        return Err(error.with_help(format!("`{name}` is syntax, so it stands inside ⟦ ⟧")));
    }
    let helpers = definition.helpers().iter().map(|helper| &*helper.name);
    Err(error.suggesting(name, helpers.chain(known)))
}

/// Checks that the line is in the first line's domain, and gives that, with the domains of the unknowns.
pub(super) fn check_types(
    definition: &Definition,
    first: &Term,
    line: &Term,
) -> Result<Typing, Diagnostic> {
    let start = |as_integers: bool| {
        let mut checker = Checker::new(definition.signature());
        let names = free_names(first).filter(|_| as_integers);
        names.for_each(|(name, _)| checker.assume_integer(name));
        let domain = checker.unknown();
        checker.check(first, &domain, "the first line must be").map(|()| (checker, domain))
    };
    // An argument may be called `a` or `s`, though those letters usually mean an Answer and a Stack.
    let (mut checker, domain) = start(false).or_else(|error| start(true).map_err(|_| error))?;
    checker.check(line, &domain, "the first line is")?;
    Ok(Typing { domain: checker.resolved(&domain), unknowns: checker.free_variables() })
}

pub(super) struct Typing {
    pub domain: Type,
    pub unknowns: Vec<(Name, Type)>,
}

/// The phrase that is the whole text.
pub(super) fn phrase(definition: &Definition, text: &str) -> Result<Phrase, Diagnostic> {
    let mut parser = parser(definition, text, Span::new(0..text.len()));
    let phrase = parser.phrase()?;
    parser.scanner.expect_end().map(|()| phrase)
}

/// A configuration like `previous`, however its outer brackets are typed.
pub(super) fn configuration(
    definition: &Definition,
    text: &str,
    previous: &Phrase,
) -> Result<Phrase, Diagnostic> {
    let grammar = definition.grammar();
    let text = text.trim().trim_start_matches('⇒').trim_start_matches("=>").trim();
    let mut spellings = vec![text.to_owned()];
    if let Form::List(Bracket::Angle, _) = previous.form() {
        let within = [('<', '>'), ('(', ')')]
            .into_iter()
            .filter_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
        spellings.extend(within.chain([text]).map(|inside| format!("⟨{inside}⟩")));
    }
    let readings: Vec<_> = spellings.iter().map(|text| phrase(definition, text)).collect();
    // Rules may work on phrases of no declared domain, and then any phrase may be a configuration.
    let sort = grammar.sort_named("Configuration").filter(|sort| previous.is_in(*sort));
    let fits = |phrase: &Phrase| !phrase.is_open() && sort.is_none_or(|sort| phrase.is_in(sort));
    for reading in readings.iter().flatten() {
        let bare = without_double_parentheses(grammar, reading);
        // EL's arguments never change, so the expression alone will do.
        let alone = previous.item(0).filter(|code| !is_sequence(code) && is_tuple(previous));
        let whole = alone.map(|_| {
            let rest = previous.items().into_iter().flat_map(|parts| parts.iter().skip(1));
            grammar.tuple([bare.clone()].into_iter().chain(rest.cloned()))
        });
        if let Some(found) = [reading.clone(), bare].into_iter().chain(whole).find(fits) {
            return Ok(found);
        }
    }
    let opens_tuple = text.starts_with('⟨') || text.starts_with("<<") || !is_tuple(previous);
    let likeliest = readings.into_iter().nth(usize::from(!opens_tuple));
    Err(likeliest.and_then(Result::err).unwrap_or_else(|| {
        Diagnostic::new("this is not a configuration")
            .with_help(format!("it has the form of `{}`", excerpt(&whole_text(previous))))
    }))
}

/// A configuration as it is typed, with nothing left out.
pub(super) fn whole_text(phrase: &Phrase) -> String {
    let view = lockstep_base::notation::View::default().with_whole(true);
    lockstep_syntax::print::Printer::print(view, |p| p.phrase(phrase)).to_string()
}

fn is_tuple(phrase: &Phrase) -> bool {
    matches!(phrase.form(), Form::List(Bracket::Angle, _))
}

pub(super) fn is_sequence(phrase: &Phrase) -> bool {
    matches!(phrase.form(), Form::List(Bracket::None, _))
}

/// `((+ (1) 2))` as `(+ 1 2)`. It is tried only where the phrase as typed is not of the grammar.
fn without_double_parentheses(grammar: &Grammar, phrase: &Phrase) -> Phrase {
    let bare = |item| lockstep_base::budget::deep(|| without_double_parentheses(grammar, item));
    match (phrase.form(), phrase.item(0)) {
        (Form::List(Bracket::Round, items), Some(only)) if items.len() == 1 => bare(only),
        (Form::List(bracket @ (Bracket::Round | Bracket::Angle), items), _) => {
            grammar.phrase(Form::List(*bracket, items.iter().map(bare).collect()), None)
        }
        _ => phrase.clone(),
    }
}
