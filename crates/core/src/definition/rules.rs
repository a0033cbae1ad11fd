//! Reads the Rules part: the input function, the final configurations, axioms and progress rules.

use super::layout::{Declaration, Layout, Part};
use crate::diagnostic::{Diagnostic, Span, excerpt};
use crate::integer::{Arithmetic, Comparison};
use crate::metalanguage::{Parser, Scanner, Signature, Symbol, Variables};
use crate::syntax::{Form, Name, Phrase, Sort};

#[derive(Default)]
pub(crate) struct Rules {
    /// From `⟨program, arguments⟩` to the initial configuration. The first that applies is used.
    pub inputs: Vec<Rule>,
    /// From a final configuration to its answer.
    pub finals: Vec<Rule>,
    pub transitions: Vec<Rule>,
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub name: Name,
    pub from: Phrase,
    pub to: Phrase,
    pub conditions: Vec<Condition>,
    pub note: Option<String>,
    pub inherited: bool,
}

#[derive(Clone)]
pub(crate) enum Condition {
    /// A premise: the first configuration makes a transition to one that fits the second.
    Transition(Phrase, Phrase),
    /// `N = N₂ A N₁`: the value fits the pattern, which binds its new metavariables.
    Is(Phrase, Operand),
    /// `N ≠ 0`, `N₂ R N₁`.
    Holds(Operand),
    Not(Box<Condition>),
}

/// A calculation on phrases. It may have no value, as with a zero divisor, and then its condition fails.
#[derive(Clone)]
pub(crate) enum Operand {
    Phrase(Phrase),
    Operation(Operator, Vec<Operand>),
}

#[derive(Clone)]
pub(crate) enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    /// A metavariable that stands for an operator's keyword.
    Named(Phrase),
    Length,
    Nth,
    /// `lookup I S`: what follows `I` in the first item of `S` that starts with it.
    Lookup,
}

impl Rule {
    pub fn is_axiom(&self) -> bool {
        !self.conditions.iter().any(|condition| matches!(condition, Condition::Transition(..)))
    }
}

pub(super) fn read(layout: &Layout, signature: &Signature) -> Result<Option<Rules>, Diagnostic> {
    let mut rules = Rules::default();
    let mut declarations: Vec<_> = layout.part(Part::Rules).collect();
    // A file's own rules are tried first, and replace inherited ones of the same name.
    declarations.sort_by_key(|declaration| declaration.generation);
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
            .any(|(own, generation)| *own == key && *generation < declaration.generation)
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
    let own = declarations.iter().find(|declaration| declaration.generation == 0);
    match (own, rules.inputs.is_empty() || rules.finals.is_empty()) {
        (_, false) => Ok(Some(rules)),
        (None, true) => Ok(None),
        (Some(own), true) => {
            Err(Diagnostic::at(own.span, "the rules need an `input` line and a `final` line")
                .with_help("as in `input (postfix N Q), N* ⇒ ⟨Q, N*⟩` and `final ⟨[], N . S⟩ ⇒ N`"))
        }
    }
}

/// `[name]`.
pub(super) fn label(scanner: &mut Scanner<'_>) -> Result<Name, Diagnostic> {
    let name = scanner.eat("[").then(|| scanner.peek_atom()).filter(|name| !name.is_empty());
    let name = name.ok_or_else(|| scanner.expected("a name in square brackets"))?;
    scanner.take(name.len());
    scanner.expect("]").map(|()| excerpt(name).into())
}

fn spanned(parser: &mut Parser<'_>) -> Result<(Phrase, Span), Diagnostic> {
    let start = parser.scanner.here();
    Ok((parser.phrase()?, parser.scanner.since(start)))
}

fn rule(
    parser: &mut Parser<'_>,
    name: Name,
    is_input: bool,
    is_final: bool,
    declaration: &Declaration,
) -> Result<Rule, Diagnostic> {
    let grammar = &parser.signature.grammar.clone();
    let (mut from, from_span) = spanned(parser)?;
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
    let mut conditions = Vec::new();
    let mut more = parser.scanner.eat("where") || parser.scanner.eat("if");
    while more {
        conditions.push(condition(parser, &mut bound)?);
        more = ["and", ",", "where", "if"].iter().any(|word| parser.scanner.eat(word));
    }
    parser.scanner.expect_end()?;
    require_bound(&to, to_span, &bound)?;
    // The result must be a configuration whenever the start is one. Rules on parts, such as EL's on tests, need not be.
    if let Some(sort) = grammar.sort_named("Configuration").filter(|_| !is_final)
        && (is_input || from.is_in(sort))
        && !to.is_in(sort)
    {
        return Err(Diagnostic::at(to_span, "this is not a Configuration")
            .with_help("see its forms under Syntax"));
    }
    Ok(Rule {
        name,
        from,
        to,
        conditions,
        note: declaration.note.clone(),
        inherited: declaration.generation > 0,
    })
}

fn require_bound(phrase: &Phrase, span: Span, bound: &[(Name, Sort)]) -> Result<(), Diagnostic> {
    let mut all = bound.to_vec();
    phrase.variables(&mut all);
    match all.get(bound.len()) {
        Some((name, _)) => {
            Err(Diagnostic::at(span, format!("nothing says what `{name}` stands for")).with_help(
                format!("bind it on the left of `⇒`, or in a condition `where {name} = …`"),
            ))
        }
        None => Ok(()),
    }
}

fn condition(
    parser: &mut Parser<'_>,
    bound: &mut Vec<(Name, Sort)>,
) -> Result<Condition, Diagnostic> {
    if parser.scanner.eat("not") {
        parser.scanner.expect("(")?;
        let inner = parser.nested(|parser| condition(parser, &mut bound.clone()))?;
        return parser.scanner.expect(")").map(|()| Condition::Not(inner.into()));
    }
    let start = parser.scanner;
    if let Ok((left, span)) = spanned(parser) {
        if parser.scanner.eat_symbol(Symbol::TRANSITION) {
            require_bound(&left, span, bound)?;
            let right = parser.phrase()?;
            right.variables(bound);
            return Ok(Condition::Transition(left, right));
        }
        if parser.scanner.eat("=") {
            let value = operand(parser, bound, 0)?;
            left.variables(bound);
            return Ok(Condition::Is(left, value));
        }
    }
    parser.scanner = start;
    operand(parser, bound, 0).map(Condition::Holds)
}

fn operand(
    parser: &mut Parser<'_>,
    bound: &[(Name, Sort)],
    least: u8,
) -> Result<Operand, Diagnostic> {
    let mut left = parser.nested(|parser| simple_operand(parser, bound))?;
    for _ in 0..32 {
        let before = parser.scanner;
        let Some((operator, tightness)) =
            operator(parser, bound).filter(|(_, tightness)| *tightness >= least)
        else {
            parser.scanner = before;
            break;
        };
        left = Operand::Operation(operator, vec![left, operand(parser, bound, tightness + 1)?]);
    }
    Ok(left)
}

fn operator(parser: &mut Parser<'_>, bound: &[(Name, Sort)]) -> Option<(Operator, u8)> {
    if let Some(comparison) = parser.scanner.comparison() {
        return Some((Operator::Comparison(comparison), 0));
    }
    if let Some(operation) = parser.scanner.arithmetic() {
        let additive = matches!(operation, Arithmetic::Add | Arithmetic::Subtract);
        return Some((Operator::Arithmetic(operation), if additive { 1 } else { 2 }));
    }
    let word = parser.scanner.word()?;
    let (name, sort) = bound.iter().find(|(name, _)| **name == *word.text)?;
    Some((Operator::Named(parser.signature.grammar.variable(name, *sort)), 1))
}

fn simple_operand(parser: &mut Parser<'_>, bound: &[(Name, Sort)]) -> Result<Operand, Diagnostic> {
    if parser.scanner.eat("(") {
        let inner = operand(parser, bound, 0)?;
        return parser.scanner.expect(")").map(|()| inner);
    }
    for (word, operator, count) in [
        ("length", Operator::Length, 1),
        ("nth", Operator::Nth, 2),
        ("lookup", Operator::Lookup, 2),
    ] {
        if parser.scanner.eat(word) {
            let operands =
                (0..count).map(|_| parser.nested(|parser| simple_operand(parser, bound)));
            return Ok(Operand::Operation(operator, operands.collect::<Result<_, _>>()?));
        }
    }
    let (phrase, span) = spanned(parser)?;
    require_bound(&phrase, span, bound)?;
    Ok(Operand::Phrase(match phrase.form() {
        Form::Variable(_, sort) if sort.sequence => {
            Phrase::sequence([phrase].into_iter().collect())
        }
        _ => phrase,
    }))
}
