//! Reads the Rules part: the input function, the final configurations, axioms and progress rules.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_rules::{Condition, Rule, Rules};
use lockstep_syntax::{Bindings, Form, Fresh, Grammar, Name, Phrase, Sort};

use super::conditions::{condition, require_bound, spanned};
use super::layout::{Declaration, Layout, Part};
use crate::metalanguage::{Parser, Scanner, Signature, Symbol, Variables};

const MAX_CONDITIONS: usize = 32;
/// How many instances of a rule's result are tried, to see whether it is a configuration.
const MAX_INSTANCES: usize = 32;

pub(super) fn read(layout: &Layout, signature: &Signature) -> Result<Option<Rules>, Diagnostic> {
    let mut rules = Rules::default();
    let mut declarations: Vec<_> = layout.part(Part::Rules).collect();
    // A file's own rules are tried first, and replace inherited ones of the same name.
    declarations.sort_by_key(|declaration| declaration.generation);
    if let Some(none) = declarations.iter().find(|declaration| is_none(declaration)) {
        return match declarations.iter().filter(|other| other.generation == 0).count() {
            1 => Ok(None),
            _ => Err(Diagnostic::at(none.span, "`none` must stand alone under Rules")),
        };
    }
    let mut replaced: Vec<(Name, u8)> = Vec::new();
    for declaration in &declarations {
        let mut parser = Parser::new(declaration.scanner(), signature, Variables::Any);
        let (list, name, key) = if parser.scanner.eat("input") {
            (&mut rules.inputs, "input".into(), " input".into())
        } else if parser.scanner.eat("final") {
            (&mut rules.finals, "final".into(), " final".into())
        } else {
            let name = declaration.read(|| label(&mut parser.scanner))?;
            (&mut rules.transitions, name.clone(), name)
        };
        if replaced
            .iter()
            .any(|(known, generation)| *known == key && *generation < declaration.generation)
        {
            continue;
        }
        match rule(&mut parser, name, &*key == " input", &*key == " final", declaration) {
            Ok(rule) => list.push(rule),
            // Its form has been taken out of the grammar.
            Err(_) if declaration.generation > 0 => {}
            Err(error) => return Err(declaration.blame(error)),
        }
        replaced.push((key, declaration.generation));
    }
    if declarations.is_empty() {
        return Ok(None);
    }
    if rules.inputs.is_empty() || rules.finals.is_empty() {
        let first = declarations.iter().find(|declaration| declaration.generation == 0);
        let Some(first) = first else {
            return Err(Diagnostic::new("the inherited SOS rules do not fit this grammar")
                .with_help(
                    "write your own `input` and `final` under Rules, or `none` to have no rules",
                ));
        };
        return Err(Diagnostic::at(
            first.span,
            "the rules need an `input` line and a `final` line",
        )
        .with_help("as in `input (postfix N Q), N* ⇒ ⟨Q, N*⟩` and `final ⟨[], N . S⟩ ⇒ N`"));
    }
    check_starts(&rules, signature).map(|()| Some(rules))
}

fn is_none(declaration: &Declaration) -> bool {
    let mut scanner = declaration.scanner();
    scanner.eat("none") && scanner.at_end()
}

/// Only a premise can ask about something other than a configuration.
fn check_starts(rules: &Rules, signature: &Signature) -> Result<(), Diagnostic> {
    let Some(sort) = signature.grammar.sort_named("Configuration") else { return Ok(()) };
    let has_premises = rules.transitions.iter().any(|rule| !rule.is_axiom());
    let mut starts = rules.finals.iter().chain(rules.transitions.iter().filter(|_| !has_premises));
    let (grammar, any) = (&signature.grammar, signature.grammar.variable("any", sort));
    match starts.find(|rule| !rule.inherited && !grammar.may_overlap(&rule.from, &any)) {
        Some(rule) => Err(Diagnostic::at(rule.span, "no Configuration fits the left of this rule")
            .with_help("see its forms under Syntax")),
        None => Ok(()),
    }
}

/// Takes the premises of a rule that is written as a fraction, and its bar.
fn above_the_bar<'a>(scanner: &mut Scanner<'a>) -> Option<Scanner<'a>> {
    let rest = scanner.adjacent();
    let is_bar = |line: &str| line.chars().count() >= 3 && line.chars().all(|c| "-─—_".contains(c));
    let mut start = 0;
    for line in rest.split_inclusive(['\n', '\r']) {
        if is_bar(line.trim()) {
            let premises = scanner.split_off(start);
            scanner.split_off(line.len());
            return Some(premises);
        }
        start += line.len();
    }
    None
}

fn conditions(
    parser: &mut Parser<'_>,
    bound: &mut Vec<(Name, Sort)>,
    all: &mut Vec<Condition>,
) -> Result<(), Diagnostic> {
    while !parser.scanner.at_end() {
        if all.len() >= MAX_CONDITIONS {
            return Err(parser.scanner.expected("a rule of at most 32 conditions"));
        }
        all.extend(condition(parser, bound)?);
        let on_new_line =
            parser.scanner.adjacent().trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        if !["and", ",", "where", "if"].iter().any(|word| parser.scanner.eat(word)) && !on_new_line
        {
            break;
        }
    }
    parser.scanner.expect_end()
}

/// `(V)` is a command sequence although no production says that a V is a command: each form of V is one.
fn is_always_in(grammar: &Grammar, phrase: &Phrase, sort: Sort) -> bool {
    let mut variables = Vec::new();
    phrase.variables(&mut variables);
    let mut doubtful = vec![phrase.clone()];
    for (name, variable_sort) in variables.iter().take(MAX_INSTANCES) {
        doubtful.retain(|instance| !instance.is_in(sort));
        let forms =
            grammar.cases(variable_sort.item(), &mut Fresh::new(grammar, variables.clone()));
        let instance = |pattern: &Phrase, form: &Phrase| {
            let alone = || Phrase::sequence([form.clone()].into_iter().collect());
            let mut bindings = Bindings::default();
            bindings
                .bind(name.clone(), if variable_sort.sequence { alone() } else { form.clone() });
            grammar.instantiate(pattern, &bindings)
        };
        let instances = doubtful.iter().flat_map(|old| forms.iter().map(move |form| (old, form)));
        doubtful = instances.take(MAX_INSTANCES).map(|(old, form)| instance(old, form)).collect();
    }
    doubtful.iter().all(|instance| instance.is_in(sort))
}

/// Whether some metavariable occurs twice.
fn repeats(phrase: &Phrase, seen: &mut Vec<Name>) -> bool {
    match phrase.form() {
        Form::Variable(name, _) => {
            seen.push(name.clone());
            seen[..seen.len() - 1].contains(name)
        }
        Form::List(_, items) => items.iter().any(|item| repeats(item, seen)),
        _ => false,
    }
}

/// Whether a sequence stands anywhere but last, so that a phrase could be taken apart in more than one way.
fn is_ambiguous(pattern: &Phrase) -> bool {
    pattern.items().is_some_and(|items| {
        items.iter().take(items.len().saturating_sub(1)).any(Phrase::is_splice)
            || items.iter().any(is_ambiguous)
    })
}

/// `[name]`.
pub(super) fn label(scanner: &mut Scanner<'_>) -> Result<Name, Diagnostic> {
    let name = scanner.eat("[").then(|| scanner.peek_atom()).filter(|name| !name.is_empty());
    let name = name.ok_or_else(|| {
        scanner.expected("a name in square brackets").with_help("it comes first: `[name] …`")
    })?;
    scanner.take(name.len());
    scanner.expect("]").map(|()| excerpt(name).into())
}

fn rule(
    parser: &mut Parser<'_>,
    name: Name,
    is_input: bool,
    is_final: bool,
    declaration: &Declaration,
) -> Result<Rule, Diagnostic> {
    let grammar = &parser.signature.grammar.clone();
    let premises = above_the_bar(&mut parser.scanner);
    let (mut from, from_span) = spanned(parser)?;
    if is_ambiguous(&from) {
        return Err(Diagnostic::at(from_span, "on the left of `⇒`, a sequence can only come last")
            .with_help("take items out of its middle with `nth` or `lookup` in a condition"));
    }
    if is_input {
        if !from.is_in(grammar.program()) {
            return Err(Diagnostic::at(from_span, "`input` starts from a program"));
        }
        let arguments = if parser.scanner.eat(",") { Some(parser.phrase()?) } else { None };
        from = grammar.tuple([from, Phrase::sequence(arguments.into_iter().collect())]);
    }
    parser.scanner.expect_symbol(Symbol::TRANSITION)?;
    let (to, to_span) = spanned(parser)?;
    let mut bound = Vec::new();
    from.variables(&mut bound);
    let mut all = Vec::new();
    if let Some(premises) = premises {
        let mut parser = Parser::new(premises, parser.signature, Variables::Any);
        conditions(&mut parser, &mut bound, &mut all)?;
    }
    if parser.scanner.eat("where") || parser.scanner.eat("if") {
        if parser.scanner.at_end() {
            return Err(parser.scanner.expected("a condition"));
        }
        conditions(parser, &mut bound, &mut all)?;
    }
    parser.scanner.expect_end()?;
    require_bound(&to, to_span, &bound)?;
    // The result must be a configuration whenever the start is one. Rules on parts, such as EL's on tests, need not be.
    if let Some(sort) = grammar.sort_named("Configuration").filter(|_| !is_final)
        && (is_input || from.is_in(sort))
        && !is_always_in(grammar, &to, sort)
    {
        return Err(Diagnostic::at(to_span, "this is not a Configuration")
            .with_help("see its forms under Syntax"));
    }
    Ok(Rule {
        name,
        compares: repeats(&from, &mut Vec::new()),
        from,
        to,
        conditions: all,
        span: (declaration.generation == 0).then_some(declaration.span),
        note: declaration.note.clone(),
        inherited: declaration.generation > 0,
    })
}
