//! Proves a definition's lemmas, so that they may be cited, and finds the steps that cite them.

use lockstep_base::Limits;
use lockstep_kernel::{
    Derivation, Facts, Goal, Inference, Law, Laws, Lemma, Range, SideProofs, Step, Theorem,
    Variable,
};
use lockstep_meta::definition::{self, Definition};
use lockstep_meta::metalanguage::{Checker, Op, Substitution, Term, Type};
use lockstep_syntax::{Bracket, Form, Name, Phrase};

use crate::unroll::by_unrolling;
use crate::{Connection, Cursor, Strategy, connect, outlined};

/// The most steps in the proof of a side condition.
const MAX_SIDE_STEPS: usize = 400;

/// Where reasoning in a definition starts.
pub trait Theory {
    /// Its lemmas that have been proved. Each may cite those before it.
    fn proved_lemmas(&self) -> &[Lemma];

    /// Its laws, with those lemmas and no assumptions.
    fn laws(&self) -> Laws<'_>;

    /// No assumptions yet, and the integer solver.
    fn facts(&self) -> Facts;

    /// The same, where the variables of these terms stand for anything at all.
    fn facts_for_all(&self, terms: &[&Term]) -> Option<Facts>;
}

impl Theory for Definition {
    fn proved_lemmas(&self) -> &[Lemma] {
        self.memo::<Vec<Lemma>>(|| {
            let (definition, mut proved) = (self.without_memo(), Vec::new());
            let fuel = Limits::LEMMAS_FUEL / self.lemmas().len().max(1) as u64;
            for lemma in self.lemmas() {
                let theorem = prove(
                    Laws { definition: &definition, proved: &proved, facts: None },
                    lemma,
                    fuel,
                );
                proved.extend(theorem.and_then(|theorem| theorem.lemma(&lemma.name)));
            }
            proved
        })
    }

    fn laws(&self) -> Laws<'_> {
        Laws { definition: self, proved: self.proved_lemmas(), facts: None }
    }

    fn facts(&self) -> Facts {
        Facts::new(self, crate::integers::refute)
    }

    fn facts_for_all(&self, terms: &[&Term]) -> Option<Facts> {
        let mut checker = Checker::new(self.signature());
        let domain = checker.unknown();
        terms.iter().try_for_each(|term| checker.check(term, &domain, "")).ok()?;
        let variable = |(name, domain)| Variable { name, domain, range: Range::Anything };
        Some(self.facts().declaring(checker.free_variables().into_iter().map(variable)))
    }
}

fn prove(laws: Laws<'_>, lemma: &definition::Lemma, fuel: u64) -> Option<Theorem> {
    let facts = laws.definition.facts_for_all(&[&lemma.left, &lemma.right])?;
    let goal = Goal::new(facts, lemma.left.clone(), lemma.right.clone());
    let Some((name, sort)) = &lemma.induction else {
        return prove_without_cases(laws, &goal, fuel);
    };
    let induction = Inference::structural_induction(&goal, name, *sort).ok()?;
    let share = fuel / induction.premises().len().max(1) as u64;
    let cases = induction.premises().iter().map(|case| prove_without_cases(laws, case, share));
    let cases = cases.collect::<Option<_>>()?;
    induction.conclude(cases).ok()
}

/// Proves a goal as a lemma is: its sides are simplified until they meet, or one `fix` is unrolled.
pub fn prove_without_cases(laws: Laws<'_>, goal: &Goal, fuel: u64) -> Option<Theorem> {
    let applied = Inference::extensionality(goal, &argument_names(goal)?, Range::Anything).ok()?;
    let Goal { facts, left, right, .. } = applied.premises().first()?;
    let laws = Laws { facts: Some(facts), ..laws };
    let derivation = match connect(&Strategy::new(laws, fuel), left, right, 0) {
        Connection::Met(derivation) => derivation,
        Connection::Apart(..) => by_unrolling(laws, left, right)?,
    };
    let theorem = Theorem::by_rewriting(laws, outlined(derivation)).ok()?;
    applied.conclude(vec![theorem]).ok()
}

/// A new name for each argument that the goal's sides take, from the letter of its domain.
pub fn argument_names(goal: &Goal) -> Option<Vec<Name>> {
    let signature = goal.facts.definition().signature();
    let (domain, mut taken, mut names) =
        (goal.facts.domain_of(&goal.left)?, goal.names(), Vec::new());
    for argument in signature.uncurry(&domain).0 {
        let (item, star, usual) = match argument {
            Type::Sequence(item) => (&**item, "*", "i"),
            _ => (argument, "", "x"),
        };
        let letter = signature.letter(item).unwrap_or(usual);
        let mut candidates =
            (0..).map(|primes| Name::from(format!("{letter}{}{star}", "'".repeat(primes))));
        let name = candidates.find(|name| !taken.contains(name))?;
        taken.push(name.clone());
        names.push(name);
    }
    Some(names)
}

/// The step that uses a lemma on the term, with each of its conditions proved by simplifying.
pub fn cite(strategy: &Strategy<'_>, name: &str, term: &Term) -> Option<Step> {
    let laws = strategy.laws;
    laws.named(name).find_map(|lemma| {
        let (_, conditions) = laws.instance(lemma, term)?;
        let simplified =
            |(left, _): &(Term, Term)| Cursor::new(strategy, left.clone()).finish(MAX_SIDE_STEPS);
        let law =
            Law::Conditional(name.into(), SideProofs(conditions.iter().map(simplified).collect()));
        Some(Step::by(law.clone(), term.clone(), laws.apply(&law, term)?))
    })
}

/// Whether the lemma gives a function's meaning for any two sequences joined.
pub fn joins_sequences(lemma: &Lemma, function: &Name) -> bool {
    let Op::Valuation(about, joined) = lemma.right().op() else { return false };
    let is_two_splices =
        joined.items().is_some_and(|items| items.len() == 2 && items.iter().all(Phrase::is_splice));
    about == function
        && is_two_splices
        && lemma.right().metavariables().len() == 2
        && lemma.left() != lemma.right()
}

/// No clause fits a sequence that starts with a metavariable for a sequence. A lemma whose right side
/// is about two sequences joined, read backwards, takes it apart.
pub(crate) fn in_two_parts(laws: Laws<'_>, term: &Term) -> Option<Step> {
    let (head, arguments) = term.spine();
    let Op::Valuation(function, phrase) = head.op() else { return None };
    let Form::List(Bracket::None, items) = phrase.form() else { return None };
    let first = items.first().filter(|first| first.is_splice() && items.len() > 1)?;
    let parts =
        [Phrase::sequence([first.clone()].into_iter().collect()), Phrase::sequence(items.after(1))];
    laws.lemmas().filter(|lemma| joins_sequences(lemma, function)).find_map(|lemma| {
        let names = lemma.right().metavariables();
        let mut substitution = Substitution::default();
        for ((name, _), part) in names.into_iter().zip(&parts) {
            substitution.phrases.bind(name, part.clone());
        }
        let apart = substitution.apply(laws.definition.grammar(), lemma.left());
        let mut joining = Derivation::new(apart.apply(arguments.iter().cloned()));
        let law = Law::Theorem(lemma.name().clone());
        joining.apply(laws, law.clone(), &[]).filter(|()| joining.end == *term)?;
        Some(joining.into_step(law).reverse())
    })
}
