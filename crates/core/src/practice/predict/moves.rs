//! The parts of a line that a student may pick, and what each law makes of them.

use lockstep_base::Limits;
use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_meta::metalanguage::{Op, Path, Primitive, Term};

use crate::practice::verify::law_of;
use crate::proof::{Cursor, Derivation, Law, Laws, Step, Strategy, reason};

const MAX_PARTS: usize = 30;
const MAX_DEPTH: usize = 60;

/// The step that the printed proof would take next.
pub(super) fn usual(laws: Laws<'_>, line: &Term) -> Option<Step> {
    let step = Cursor::new(&Strategy::new(laws, Limits::PREDICTION_FUEL), line.clone()).step()?;
    // Of several helpers that are applied at once, a student picks one at a time.
    Some(match step.finer.first() {
        Some(first) if step.law == Law::Several => first.clone().under(&step.path),
        _ => step,
    })
}

/// The parts that have a law of their own, whether or not it applies yet, outermost first.
pub(super) fn parts(laws: Laws<'_>, line: &Term) -> Vec<Path> {
    let mut found = Vec::new();
    collect(&Strategy::new(laws, Limits::PREDICTION_FUEL), line, &mut Path::new(), &mut found);
    let usual = usual(laws, line).map(|step| step.path);
    found.extend(usual.filter(|path| !found.contains(path)));
    found
}

fn collect(strategy: &Strategy<'_>, term: &Term, path: &mut Path, found: &mut Vec<Path>) {
    if found.len() >= MAX_PARTS || path.len() > MAX_DEPTH || term.is_literal() {
        return;
    }
    if term.loose() == 0 && law_of(term).is_some() && !strategy.is_value(term) {
        found.push(path.clone());
    }
    let is_call = matches!(term.op(), Op::Apply);
    for (index, child) in term.children().iter().enumerate().skip(usize::from(is_call)) {
        path.push(index as u32);
        collect(strategy, child, path, found);
        path.pop();
    }
}

/// The steps that rewrite the part as a whole, at the grain of the book.
pub(super) fn steps(laws: Laws<'_>, part: &Term) -> Vec<Step> {
    let strategy = Strategy::new(laws, Limits::PREDICTION_FUEL);
    let mut steps = Vec::from_iter(usual(laws, part).filter(|step| step.path.is_empty()));
    // These need not wait for their arguments.
    steps.extend(match law_of(part) {
        Some(Law::Clause(function)) => strategy.clause(part, &function),
        Some(law @ (Law::Beta | Law::Matching)) => {
            let mut chain = Derivation::new(part.clone());
            chain.apply(laws, law.clone(), &[]).map(|()| chain.into_step(law))
        }
        _ => None,
    });
    steps
}

/// A law's name in the list of choices.
pub(super) fn name(law: &Law) -> String {
    let nothing = Derivation::new(Term::leaf(Op::Bottom));
    reason(&nothing.into_step(law.clone())).to_string()
}

/// Every law that a proof under this definition can cite.
pub(super) fn names(laws: Laws<'_>) -> Vec<String> {
    let definition = laws.definition;
    let clauses = definition
        .signature()
        .valuations
        .iter()
        .map(|valuation| Law::Clause(valuation.name.clone()));
    let helpers =
        definition.helpers().iter().filter(|helper| helper.arity > 0 || !helper.body.is_literal());
    let helpers = helpers.map(|helper| Law::Helper(helper.name.clone()));
    let bodies = definition.clauses().iter().map(|clause| &clause.body);
    let bodies = bodies.chain(definition.helpers().iter().map(|helper| &helper.body));
    let used = bodies.flat_map(Term::parts).filter_map(law_of);
    let used = used.filter(|law| !matches!(law, Law::Helper(_) | Law::Clause(_)));
    let always = [Primitive::Arithmetic(Arithmetic::Add), Primitive::compare(Comparison::Less)];
    let lemmas = laws.lemmas().map(|theorem| Law::Theorem(theorem.name().clone()));
    let mut names: Vec<String> = Vec::new();
    for law in clauses.chain(helpers).chain(always.map(Law::Primitive)).chain(used).chain(lemmas) {
        let name = name(&law);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
