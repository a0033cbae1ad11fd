//! Words a type error in the chapter's terms, and finds its likely repair.

use lockstep_base::diagnostic::{Cause, Diagnostic, excerpt};

use super::{Checker, Demand};
use crate::metalanguage::{Injection, Op, Term, Type, Valuation, script};

impl Checker<'_> {
    pub(super) fn require(
        &mut self,
        found: &Type,
        expected: &Type,
        demand: Demand<'_>,
    ) -> Result<(), Diagnostic> {
        if self.is_among(found, expected) || self.unify(found, expected, 0) {
            return Ok(());
        }
        let demand = match demand {
            Demand::Whole(words) => words.to_owned(),
            Demand::Argument(function) => format!("{} takes", named(function)),
        };
        let message =
            format!("{demand} {}, but this is {}", self.described(expected), self.described(found));
        let mut error = Diagnostic::at(self.span, message);
        if let Some(chain) = self.injections_between(found, expected) {
            error.cause = Some(Cause::MissingInjection);
            return Err(error.with_help(format!("inject it with {chain}")));
        }
        Err(match self.repair(found, expected) {
            Some(repair) => error.with_help(repair),
            None => error,
        })
    }

    fn repair(&mut self, found: &Type, expected: &Type) -> Option<String> {
        if self.injections_between(expected, found).is_some() {
            return Some("take it apart with `matching`".into());
        }
        match (self.head(found), self.head(expected)) {
            (Type::Syntax(sort), _) => {
                let signature = self.signature;
                let applies = |valuation: &&Valuation| {
                    !valuation.sort.sequence && signature.grammar.includes(valuation.sort, sort)
                };
                let mut all = signature.valuations.iter().filter(applies);
                let first = all.clone().next();
                let function =
                    all.find(|valuation| self.alike(&valuation.meaning, expected)).or(first)?;
                Some(format!(
                    "a phrase gets its meaning from a valuation function, such as {}⟦…⟧",
                    script(&function.name)
                ))
            }
            (Type::Function(from, to), _) if self.alike(&to, expected) => {
                Some(format!("apply it to {}", self.described(&from)))
            }
            (Type::Function(..), Type::Function(_, to))
                if matches!(self.head(&to), Type::Unknown(_)) =>
            {
                None
            }
            (_, Type::Function(from, to)) if self.alike(found, &to) => {
                Some(format!("make it a function of {} with λ", self.described(&from)))
            }
            _ => None,
        }
    }

    /// Whether the two could be the same, without deciding that they are.
    pub(super) fn alike(&mut self, a: &Type, b: &Type) -> bool {
        let solved = self.solved.clone();
        let alike = self.unify(a, b, 0);
        self.solved = solved;
        alike
    }

    /// The one or two injections that lead from one domain into another.
    pub(super) fn injections_between(&mut self, from: &Type, to: &Type) -> Option<String> {
        let (signature, to) = (self.signature, self.solution(to));
        let spelled = |injection: &Injection| format!("{} ↦ {}", injection.summand, injection.sum);
        let outer = signature.injections(&to);
        if let Some((injection, _)) = outer.iter().find(|(_, summand)| self.alike(from, summand)) {
            return Some(spelled(injection));
        }
        outer.iter().find_map(|(last, between)| {
            let (first, _) = signature
                .injections(between)
                .into_iter()
                .find(|(_, summand)| self.alike(from, summand))?;
            Some(format!("{} and then {}", spelled(&first), spelled(last)))
        })
    }

    /// "a Result", "an Int", "a function".
    pub(super) fn described(&mut self, domain: &Type) -> String {
        let domain = self.resolved(domain);
        let text = excerpt(&self.signature.show(&domain));
        match domain {
            Type::Function(..) if text == "_ → _" => "a function".into(),
            Type::Function(..) => format!("a function {text}"),
            Type::Product(parts) if text.contains('_') => format!("a tuple of {}", parts.len()),
            Type::Sequence(_) if text == "_*" => "a sequence".into(),
            _ if text.starts_with(['A', 'E', 'I', 'O']) => format!("an {text}"),
            _ => format!("a {text}"),
        }
    }
}

pub(super) fn named(function: &Term) -> String {
    match function.op() {
        Op::Helper(name) => format!("`{name}`"),
        Op::Primitive(primitive) => format!("`{}`", primitive.spelling()),
        Op::Injection(injection) => format!("{} ↦ {}", injection.summand, injection.sum),
        Op::Valuation(name, phrase) => {
            format!("{}⟦{}⟧", script(name), excerpt(&phrase.to_string()))
        }
        _ => "this function".into(),
    }
}
