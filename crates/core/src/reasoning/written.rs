//! Proofs that are not a run's: one chain of equalities for each case, set as lines.

use std::rc::Rc;

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId};
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::print::Printer;

use crate::input::Program;
use crate::proof::{self, Derivation, Facts, Goal, Law, Outline, Step};

/// A proof that the checker has replayed.
#[derive(Clone)]
pub struct Proof {
    definition: String,
    body: Rc<Body>,
}

enum Body {
    Chains(Vec<Chain>),
    /// The term model sets its own lines.
    Lines(Box<dyn Fn(Detail, View) -> Vec<Line>>),
}

/// One case of a proof.
pub(super) struct Chain {
    /// Which case, or which lemma, it is.
    pub heading: Formula,
    outline: Outline,
}

impl Chain {
    /// Each step of the derivation is a line of the outline.
    pub fn new(heading: Formula, derivation: Derivation) -> Self {
        Self {
            heading,
            outline: Outline { start: derivation.start, steps: derivation.steps, next_redex: None },
        }
    }
}

impl Proof {
    pub(super) fn new(definition: String, chains: Vec<Chain>) -> Self {
        Self { definition, body: Body::Chains(chains).into() }
    }

    pub(super) fn of_lines(
        definition: String,
        lines: impl Fn(Detail, View) -> Vec<Line> + 'static,
    ) -> Self {
        Self { definition, body: Body::Lines(Box::new(lines)).into() }
    }

    /// The [name](crate::Definition::name) of the definition that it uses, or of the two.
    pub fn definition(&self) -> &str {
        &self.definition
    }

    /// The number of chains of equalities in it: one for each case.
    pub fn cases(&self) -> usize {
        if let Body::Chains(chains) = &*self.body { chains.len() } else { 1 }
    }

    /// One case's lines. The first has no sign, and in place of a reason says what the case assumes, if anything.
    pub fn lines(&self, case: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        let chain = match &*self.body {
            Body::Lines(lines) => return lines(detail, view),
            Body::Chains(chains) if let Some(chain) = chains.get(case) => chain,
            Body::Chains(_) => return Vec::new(),
        };
        let mut lines = proof::lines(&chain.outline, true, detail, unfolded, view);
        lines[0].by = Some(chain.heading.clone()).filter(|heading| !heading.is_empty());
        lines
    }
}

impl std::fmt::Debug for Proof {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Proof({}, {} cases)", self.definition, self.cases())
    }
}

/// Gathers book steps into outline lines: a new one starts at each command or subexpression.
pub(super) fn outlined(derivation: Derivation) -> Derivation {
    let is_command = |step: &Step| matches!(&step.law, Law::Clause(function) if &**function == "C");
    let starts_line = |step: &Step| {
        matches!((&step.law, step.before.spine().0.op()), (Law::Clause(_), Op::Valuation(_, phrase)) if phrase.items().is_some() && !is_command(step))
            || step.law == Law::Algebra
    };
    let mut outline = Derivation::new(derivation.start);
    let mut steps = derivation.steps.into_iter().peekable();
    while let Some(first) = steps.next() {
        let mut line = Derivation::new(outline.end.clone());
        for step in [first]
            .into_iter()
            .chain(std::iter::from_fn(|| steps.next_if(|step| !starts_line(step))))
        {
            line.push(step);
        }
        outline.push(line.gathered(Law::Several));
    }
    outline
}

/// "case i* = [i₁] and i₁ < 0", or nothing where nothing is assumed.
pub(super) fn heading(goal: &Goal) -> Formula {
    let chosen = goal.variables.iter().filter(|(variable, value)| variable != value);
    let assumed = assumptions(&goal.facts, chosen.collect());
    Formula::build(|heading| {
        _ = if assumed.is_empty() { heading } else { heading.words("case ").append(&assumed) }
    })
}

fn assumptions<'a>(facts: &'a Facts, mut equations: Vec<&'a (Term, Term)>) -> Formula {
    equations.extend(&facts.equations);
    Printer::print(View::default(), |p| {
        let all = equations
            .iter()
            .map(|(term, value)| (term, Some(value)))
            .chain(facts.tests.iter().map(|test| (test, None)));
        for (index, (term, value)) in all.enumerate() {
            p.words(if index == 0 { "" } else { " and " });
            for (side, term) in [Some(term), value].into_iter().flatten().enumerate() {
                p.symbol(if side == 0 { "" } else { " = " });
                match term.op() {
                    Op::Phrase(phrase) => p.phrase(phrase),
                    _ => p.arithmetic(term),
                }
            }
        }
    })
}

impl Program {
    /// What each case assumes, where an argument is a name and the run depends on it. Otherwise there are none.
    /// [`Options::case`](crate::Options::case) picks the case that a run follows.
    ///
    /// ```
    /// use lockstep_core::{Options, Program};
    ///
    /// let program = Program::read("(postfix 2 div)", "x y", &Options::default())?;
    /// let cases: Vec<String> = program.cases().iter().map(ToString::to_string).collect();
    /// assert_eq!(cases, ["x ≠ 0", "x = 0"]);
    /// # Ok::<(), lockstep_core::Diagnostic>(())
    /// ```
    pub fn cases(&self) -> Vec<Formula> {
        let cases = crate::operational::cases(&self.definition, &self.phrase, &self.arguments);
        cases
            .iter()
            .filter(|_| cases.len() > 1)
            .map(|facts| assumptions(&facts.tidied(), Vec::new()))
            .collect()
    }
}
