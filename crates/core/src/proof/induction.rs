//! Proves a definition's lemmas by structural induction, so that they may be cited.

use lockstep_base::Limits;
use lockstep_meta::definition::{Definition, Lemma};
use lockstep_meta::metalanguage::{Substitution, Term};
use lockstep_syntax::{Bindings, Fresh, Name, Phrase, Sort};

use super::{Connection, Derivation, Laws, Strategy, Theorem, check, connect};

/// The lemmas that can be proved. Each may cite those before it.
fn prove_lemmas(definition: &Definition) -> Vec<Theorem> {
    let mut theorems = Vec::new();
    let fuel = Limits::LEMMAS_FUEL / definition.lemmas().len().max(1) as u64;
    for lemma in definition.lemmas() {
        let proved = prove(definition, lemma, &theorems, fuel);
        theorems.extend(proved);
    }
    theorems
}

fn prove(
    definition: &Definition,
    lemma: &Lemma,
    earlier: &[Theorem],
    fuel: u64,
) -> Option<Theorem> {
    let grammar = definition.grammar();
    let mut taken = lemma.left.metavariables();
    taken.extend(lemma.right.metavariables());
    let cases = match &lemma.induction {
        Some((_, sort)) => {
            grammar.cases(*sort, &mut Fresh::new(grammar, taken)).into_iter().map(Some).collect()
        }
        None => vec![None],
    };
    // Two functions are equal if they agree on arguments about which nothing is known.
    let arguments = lemma.arguments.iter().enumerate().map(|(index, domain)| {
        let letter = definition.signature().letter(domain).unwrap_or("x");
        unused(&format!("{letter}{}", "'".repeat(index)), lemma)
    });
    let arguments: Vec<Term> = arguments.collect();
    let share = fuel / cases.len().max(1) as u64;
    let prove_case = |case: Option<Phrase>| {
        let mut theorems = earlier.to_vec();
        let (left, right) = match (&lemma.induction, case) {
            (Some(variable), Some(case)) => {
                theorems.extend(hypotheses(definition, lemma, variable, &case));
                instance(definition, lemma, &variable.0, case)
            }
            _ => (lemma.left.clone(), lemma.right.clone()),
        };
        let laws = Laws { definition, theorems: &theorems, facts: None };
        let [left, right] = [left, right].map(|side| side.apply(arguments.iter().cloned()));
        let holds = |own: &Derivation| own.start == left && own.end == right && check(laws, own);
        match connect(&Strategy::new(laws, share), &left, &right, 0) {
            Connection::Met(derivation) => Some(derivation).filter(holds),
            Connection::Apart(..) => super::unroll::by_unrolling(laws, &left, &right).filter(holds),
        }
    };
    let cases = cases.into_iter().map(prove_case).collect::<Option<_>>()?;
    let (left, right) = (lemma.left.clone(), lemma.right.clone());
    Some(Theorem {
        name: lemma.name.clone(),
        left,
        right,
        fixed: Substitution::default(),
        conditions: Vec::new(),
        cases,
    })
}

/// A variable that the lemma does not mention.
fn unused(name: &str, lemma: &Lemma) -> Term {
    let variable = Term::free(name);
    match lemma.left.parts().chain(lemma.right.parts()).any(|part| *part == variable) {
        true => unused(&format!("{name}_new"), lemma),
        false => variable,
    }
}

fn instance(
    definition: &Definition,
    lemma: &Lemma,
    variable: &Name,
    phrase: Phrase,
) -> (Term, Term) {
    let mut bindings = Bindings::default();
    bindings.bind(variable.clone(), phrase);
    let substitution = Substitution::of_phrases(bindings);
    (
        substitution.apply(definition.grammar(), &lemma.left),
        substitution.apply(definition.grammar(), &lemma.right),
    )
}

/// The lemma for each proper part of the case that is in the domain of the induction.
fn hypotheses(
    definition: &Definition,
    lemma: &Lemma,
    (variable, sort): &(Name, Sort),
    case: &Phrase,
) -> Vec<Theorem> {
    let grammar = definition.grammar();
    let mut parts = Vec::new();
    if case.items().is_some() {
        case.variables(&mut parts);
    }
    parts.retain(|(_, own)| own.sequence == sort.sequence && grammar.includes(*sort, *own));
    let hypothesis = |(name, own): (Name, Sort)| {
        let part = grammar.standing_for(&name, own);
        let (left, right) = instance(definition, lemma, variable, part.clone());
        let mut fixed = Substitution::default();
        fixed.phrases.bind(name, part);
        Theorem {
            name: Theorem::HYPOTHESIS.into(),
            left,
            right,
            fixed,
            conditions: Vec::new(),
            cases: Vec::new(),
        }
    };
    parts.into_iter().map(hypothesis).collect()
}

impl Theorem {
    /// No lemma can have this name, since it holds a space.
    pub const HYPOTHESIS: &str = "the induction hypothesis";
}

/// The lemmas of a definition that have been proved, and so may be cited.
pub(crate) trait Theorems {
    fn theorems(&self) -> &[Theorem];
}

impl Theorems for Definition {
    fn theorems(&self) -> &[Theorem] {
        self.memo::<Vec<Theorem>>(|| prove_lemmas(self))
    }
}
