//! A function that a clause defines after `where` becomes a function on the clause's phrase, `F⟦while b do c⟧`.
//!
//! So a proof can speak of it by name, and unfolds it by the law for clauses.

use crate::definition::Clause;
use crate::metalanguage::{LOCAL, Op, Signature, Term, Type, Valuation};

/// Takes such functions out of the clause, adds them to `named` and gives their clauses. `domains` has that of each
/// `let` that is not strict, outermost first.
pub(super) fn name_functions(
    signature: &Signature,
    clause: &mut Clause,
    domains: Vec<Type>,
    named: &mut Vec<Valuation>,
) -> Vec<Clause> {
    let Some(sort) = signature.valuation(&clause.function).map(|valuation| valuation.sort) else {
        return Vec::new();
    };
    let (mut clauses, mut domains, mut path) = (Vec::new(), domains.into_iter(), Vec::new());
    while let Some(term) = clause.body.at(&path) {
        let (name, value, body) = match (term.op(), term.children()) {
            (Op::Lambda(_), _) => {
                path.push(0);
                continue;
            }
            (Op::Let { name, strict: false }, [value, body]) => (name, value, body),
            _ => break,
        };
        let Some(meaning) = domains.next() else { break };
        // The domains of the definitions inside its value come next.
        let inner =
            value.parts().filter(|part| matches!(part.op(), Op::Let { strict: false, .. })).count();
        domains.by_ref().take(inner).for_each(drop);
        if value.loose() > 0 || !matches!(value.op(), Op::Lambda(_)) || !is_known(&meaning) {
            path.push(1);
            continue;
        }
        let is_taken = |name: &str| {
            signature.valuation(name).is_some()
                || named.iter().any(|other| other.name.strip_prefix(LOCAL) == Some(name))
        };
        let mut name = name.to_string();
        while is_taken(&name) {
            name.push('\'');
        }
        let function = format!("{LOCAL}{name}").into();
        let rest = body.instantiate(&[Term::valuation(&function, clause.pattern.clone())]);
        let arity = signature.uncurry(&meaning).0.len();
        named.push(Valuation { name: function.clone(), sort, meaning, arity, numerals: false });
        clauses.push(Clause {
            function,
            pattern: clause.pattern.clone(),
            body: value.clone(),
            span: clause.span,
        });
        let Some(whole) = clause.body.replace(&path, rest) else { break };
        clause.body = whole;
    }
    clauses
}

fn is_known(domain: &Type) -> bool {
    !matches!(domain, Type::Unknown(_)) && domain.parts().into_iter().all(is_known)
}
