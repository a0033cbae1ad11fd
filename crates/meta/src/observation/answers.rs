//! An SOS writes its answers without injections. This puts them back.
//!
//! In `Answer = Int + Thrown`, with `Thrown = Int`, the numeral 3 is `(Int ↦ Answer 3)`: of the ways into a sum, the
//! plain one goes through the fewest other names for a domain, and then through the fewest injections.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_syntax::{Bracket, Form, Phrase};

use crate::metalanguage::{Injection, Op, Signature, Term, Type};

/// A way into a domain from one that is not a sum.
struct Summand<'a> {
    /// The outermost first.
    injections: Vec<Injection>,
    domain: &'a Type,
    aliases: usize,
}

impl Summand<'_> {
    fn rank(&self) -> (usize, usize) {
        (self.aliases, self.injections.len())
    }

    fn inject(&self, mut value: Term) -> Term {
        for injection in self.injections.iter().rev() {
            value = Term::leaf(Op::Injection(injection.clone())).apply([value]);
        }
        value
    }
}

fn summands<'a>(signature: &'a Signature, domain: &'a Type) -> Vec<Summand<'a>> {
    let mut pending = vec![Summand { injections: Vec::new(), domain, aliases: 0 }];
    let mut found = Vec::new();
    for _ in 0..Limits::ANSWER_SUMMANDS {
        let Some(outer) = pending.pop() else { break };
        let inner = signature.injections(outer.domain);
        if inner.is_empty() {
            found.push(Summand { domain: signature.expand(outer.domain), ..outer });
            continue;
        }
        for (injection, domain) in inner {
            // A sum may hold itself.
            if outer.injections.iter().all(|earlier| earlier.sum != injection.sum) {
                let aliases = outer.aliases + usize::from(signature.expand(domain) != domain);
                let injections = [&outer.injections[..], &[injection]].concat();
                pending.push(Summand { injections, domain, aliases });
            }
        }
    }
    found
}

/// Whether the value can be written without its outer injections, and be taken for no other.
pub(super) fn is_plain(signature: &Signature, mut value: &Term) -> bool {
    let mut injections = Vec::new();
    while let Some((injection, inner)) = value.as_injected() {
        injections.push(injection.clone());
        value = inner;
    }
    let Some(outermost) = injections.first() else { return true };
    let sum = Type::Named(outermost.sum.clone());
    let all = summands(signature, &sum);
    let Some(taken) = all.iter().find(|way| way.injections == injections) else { return false };
    let rivals = all.iter().filter(|way| way.domain == taken.domain && way.rank() <= taken.rank());
    rivals.count() == 1
}

/// The elements of the domain that the phrase may be written for.
pub(super) fn readings(signature: &Signature, domain: &Type, phrase: &Phrase) -> Vec<Term> {
    let all = summands(signature, domain);
    let mut found = Vec::new();
    for way in &all {
        if let Some(value) = element(signature, way.domain, phrase) {
            found.push((way.rank(), way.inject(value)));
        } else if let Some(contents) = tagged(way, phrase)
            && let Some(value) = element(signature, way.domain, contents)
        {
            found.push((way.rank(), way.inject(value)));
        }
    }
    let best = found.iter().map(|(rank, _)| *rank).min();
    found.into_iter().filter(|(rank, _)| Some(*rank) == best).map(|(_, value)| value).collect()
}

/// The 3 of `(thrown 3)`, if the way leads through a summand called Thrown.
fn tagged<'a>(way: &Summand<'_>, phrase: &'a Phrase) -> Option<&'a Phrase> {
    let tag = phrase.item(0)?.symbol()?;
    let is_named = way.injections.iter().any(|step| step.summand.eq_ignore_ascii_case(tag));
    phrase.item(1).filter(|_| is_named && phrase.item(2).is_none())
}

/// The phrase as an element of a domain that is not a sum.
fn element(signature: &Signature, domain: &Type, phrase: &Phrase) -> Option<Term> {
    let part = |domain: &Type, phrase: &Phrase| {
        let [only] = <[Term; 1]>::try_from(deep(|| readings(signature, domain, phrase))).ok()?;
        Some(only)
    };
    match (domain, phrase.form()) {
        (Type::Int, _) => Term::of_integer(phrase),
        (Type::Bool, Form::Symbol(word)) => match &**word {
            "true" | "#t" => Some(Term::boolean(true)),
            "false" | "#f" => Some(Term::boolean(false)),
            _ => None,
        },
        (Type::Named(name), Form::Symbol(word)) => {
            (signature.set_of(word)?.name == *name).then(|| Term::leaf(Op::Element(word.clone())))
        }
        (Type::Syntax(sort), _) if phrase.is_in(*sort) => Some(Term::phrase(phrase.clone())),
        (Type::Product(domains), Form::List(Bracket::Angle, items))
            if domains.len() == items.len() =>
        {
            let parts = domains.iter().zip(items.iter()).map(|(domain, item)| part(domain, item));
            Some(Term::new(Op::Tuple, parts.collect::<Option<_>>()?))
        }
        (Type::Sequence(domain), Form::List(Bracket::None | Bracket::Round, items)) => {
            let parts = items.iter().map(|item| part(domain, item));
            Some(Term::sequence(parts.collect::<Option<_>>()?, None))
        }
        _ => None,
    }
}
