//! Reads the equations of a format 2 file's functions, and checks their domains.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::{Form, Mode, Name, Phrase, Role};

use super::signatures::declarations;
use crate::definition::declarations::{is_signature, parser};
use crate::definition::layout::{Declaration, Layout};
use crate::metalanguage::{
    Elaborator, Function, Op, Parser, Pattern, Signature, Term, Type, Valuation, Variables, script,
};

pub(super) enum Defined {
    Helper(Name),
    Clause(Name, Phrase),
}

pub(super) struct Equation<'a> {
    pub defined: Defined,
    pub domain: Type,
    /// With the arguments on the left moved to the right, as `λ`.
    pub body: Term,
    pub place: &'a Declaration,
}

/// A file's own equations come before inherited ones, and replace those that they cover.
pub(super) fn read<'a>(
    layout: &'a Layout,
    signature: &Signature,
    faults: &mut Vec<Diagnostic>,
) -> Vec<Equation<'a>> {
    let mut places: Vec<&Declaration> = declarations(layout).collect();
    places.sort_by_key(|place| place.generation);
    let elaborator = Elaborator::new(signature);
    let mut equations: Vec<Equation<'a>> = Vec::new();
    let mut finished: Vec<&Name> = Vec::new();
    for &place in &places {
        let mut parser = parser(place, signature);
        let equation = parser.scanner.expect_word("the name of a function").and_then(|word| {
            if let Some(function) = signature.function(&word.text) {
                if finished.contains(&&function.name)
                    || head_of(place, signature, function).is_none()
                {
                    return Ok(None);
                }
                finished.push(&function.name);
                let same = places.iter().filter(|other| other.generation == place.generation);
                let sides = same.filter_map(|other| head_of(other, signature, function)).collect();
                let (defined, domain) =
                    (Defined::Helper(function.name.clone()), function.domain.clone());
                return Ok(Some(Equation {
                    defined,
                    domain,
                    body: helper(function, sides)?,
                    place,
                }));
            }
            match signature.valuation(&word.text) {
                Some(_) if is_signature(place) => Ok(None),
                Some(valuation) => clause(valuation, parser, place, &equations),
                None => {
                    let name = if word.script {
                        script(&excerpt(&word.text))
                    } else {
                        excerpt(&word.text)
                    };
                    let fault = Diagnostic::at(word.span, format!("`{name}` has no signature"));
                    Err(fault.with_help(format!("declare it, as `{name} : … → …`")))
                }
            }
        });
        let checked = equation.and_then(|equation| {
            let Some(mut equation) = equation else { return Ok(None) };
            let demand = match &equation.defined {
                Defined::Helper(name) => format!("`{name}` must be"),
                Defined::Clause(name, _) => format!("{} must give", script(name)),
            };
            equation.body =
                elaborator.with_operations(&equation.body, Some(&equation.domain), &demand)?;
            Ok(Some(equation))
        });
        match checked {
            Ok(equation) => equations.extend(equation),
            Err(fault) => faults.push(place.blame(fault)),
        }
    }
    equations
}

/// A parser at the arguments of an equation for this helper, if the declaration is one.
fn head_of<'a>(
    place: &'a Declaration,
    signature: &'a Signature,
    function: &Function,
) -> Option<Parser<'a>> {
    let mut parser = parser(place, signature);
    parser.scanner.word().filter(|word| *word.text == *function.name)?;
    if parser.scanner.eat(":") && (parser.domain().is_err() || parser.scanner.at_end()) {
        return None;
    }
    parser.expected_sort = signature.sort_of_type(signature.uncurry(&function.domain).1);
    Some(parser)
}

/// Several equations are the arms of a `matching` on all the arguments.
fn helper(function: &Function, mut sides: Vec<Parser<'_>>) -> Result<Term, Diagnostic> {
    if let [parser] = &mut sides[..] {
        let parameters = parser.parameters()?;
        return parser.function(&parameters, Parser::term_with_locals);
    }
    let (mut patterns, mut bodies, mut count) = (Vec::new(), Vec::new(), None);
    for parser in &mut sides {
        let start = parser.scanner.here();
        let parameters = parser.parameters()?;
        let refuse = |why: &str| {
            Err(Diagnostic::at(
                parser.scanner.since(start),
                format!("this equation of `{}` {why}", function.name),
            ))
        };
        if *count.get_or_insert(parameters.len()) != parameters.len() {
            return refuse("has not as many arguments as the first");
        }
        let fits_all = |earlier: &Pattern| {
            earlier.parts().all(|part| matches!(part, Pattern::Variable(_) | Pattern::Anything))
        };
        if patterns.iter().any(fits_all) {
            return refuse("is never used: an earlier one fits all arguments");
        }
        let pattern = Pattern::Tuple(parameters);
        bodies.push(parser.arm(&pattern)?);
        patterns.push(pattern);
    }
    let arguments = 0..count.unwrap_or(0) as u32;
    let subject = Term::new(
        Op::Tuple,
        arguments.clone().rev().map(|index| Term::leaf(Op::Bound(index))).collect(),
    );
    bodies.insert(0, subject);
    let body = Term::new(Op::Matching(patterns.into()), bodies);
    Ok(arguments.fold(body, |body, _| Term::new(Op::Lambda("a".into()), vec![body])))
}

fn clause<'a>(
    valuation: &Valuation,
    mut parser: Parser<'_>,
    place: &'a Declaration,
    earlier: &[Equation<'a>],
) -> Result<Option<Equation<'a>>, Diagnostic> {
    let (signature, inside) = (parser.signature, parser.brackets()?);
    let grammar = &signature.grammar;
    let pattern = match grammar.read(
        parser.scanner.source(),
        inside,
        parser.wanted_by(valuation),
        Mode::Pattern,
    ) {
        // The form has been taken out of the grammar.
        Err(_) if place.generation > 0 => return Ok(None),
        pattern => pattern?,
    };
    check_pattern(&pattern).map_err(|message| Diagnostic::at(inside, message))?;
    for other in earlier {
        if let Defined::Clause(function, covering) = &other.defined
            && *function == valuation.name
            && grammar.generalises(covering, &pattern)
        {
            if other.place.generation < place.generation {
                return Ok(None);
            }
            let message = format!(
                "this clause is never used: the one for `{}` comes first",
                excerpt(&covering.to_string())
            );
            return Err(Diagnostic::at(inside, message));
        }
    }
    let mut variables = Vec::new();
    pattern.variables(&mut variables);
    let start = parser.scanner.here();
    let parameters = parser.parameters()?;
    let mut names = Vec::new();
    parameters.iter().for_each(|parameter| parameter.names(&mut names));
    if let Some((name, _)) = variables.iter().find(|(name, _)| names.contains(name)) {
        let fault = Diagnostic::at(
            parser.scanner.since(start),
            format!("`{name}` is both a part of the phrase and an argument"),
        );
        return Err(fault.with_help("give them two names, and compare them with `=`"));
    }
    parser.variables = Variables::Only(variables);
    parser.expected_sort = signature.sort_of_type(signature.uncurry(&valuation.meaning).1);
    let body = parser.function(&parameters, Parser::term_with_locals)?;
    let defined = Defined::Clause(valuation.name.clone(), pattern);
    Ok(Some(Equation { defined, domain: valuation.meaning.clone(), body, place }))
}

/// Whether a phrase can be taken apart by this pattern, in just one way.
fn check_pattern(pattern: &Phrase) -> Result<(), String> {
    let mut seen = Vec::new();
    for part in pattern.descendants() {
        if part.role().is_some_and(Role::is_operation) {
            return Err(format!("a clause cannot take `{}` apart", excerpt(&part.to_string())));
        }
        if let Form::Variable(name, _) = part.form() {
            if seen.contains(&name) {
                return Err(format!(
                    "`{name}` stands for two parts: number them, as `{name}1` and `{name}2`"
                ));
            }
            seen.push(name);
        }
    }
    Ok(())
}
