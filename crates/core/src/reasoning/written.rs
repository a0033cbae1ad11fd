//! Proofs that are not a run's: one chain of equalities for each case, set as lines.

use std::rc::Rc;

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId};
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::print::Printer;
use lockstep_tactics::{Branch, Proved, branches, tidied};

use crate::input::Program;
use crate::proof::{self, Outline, Theorem};

/// A proof that the kernel has checked.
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
struct Chain {
    /// Which case, or which lemma, it is.
    heading: Formula,
    outline: Outline,
}

/// A chain for each case of the theorem. Each step of a case's derivation is a line of the outline.
fn chains(title: &str, theorem: &Theorem) -> Vec<Chain> {
    let chain = |(branch, case): (Branch, Theorem)| {
        let (outline, assumed) = (Outline::of(case)?, heading(&branch));
        let separator = if title.is_empty() || assumed.is_empty() { "" } else { ", " };
        let heading =
            Formula::build(|heading| _ = heading.words(title).words(separator).append(&assumed));
        Some(Chain { heading, outline })
    };
    branches(theorem).into_iter().filter_map(chain).collect()
}

impl Proof {
    /// The theorems one after another, each followed by the lemmas that were proved for it.
    pub(super) fn new(title: &str, parts: &[Proved]) -> Self {
        let (mut all, mut definitions) = (Vec::new(), Vec::new());
        for Proved { theorem, lemmas } in parts {
            definitions.push(theorem.definition().name());
            definitions.extend(theorem.goal().second.iter().map(Definition::name));
            all.extend(chains(title, theorem));
            for lemma in lemmas {
                all.extend(
                    lemma.theorem().into_iter().flat_map(|theorem| chains(lemma.name(), theorem)),
                );
            }
        }
        definitions.dedup();
        Self { definition: definitions.join(" and "), body: Body::Chains(all).into() }
    }

    pub(super) fn of(theorem: Theorem) -> Self {
        Self::new("", &[theorem.into()])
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
        let mut lines =
            chain.outline.lines(true, detail, unfolded, view, &mut proof::Names::default());
        lines[0].by = Some(chain.heading.clone()).filter(|heading| !heading.is_empty());
        lines
    }
}

impl std::fmt::Debug for Proof {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Proof({}, {} cases)", self.definition, self.cases())
    }
}

/// "case i* = [i₁] and i₁ < 0", or nothing where nothing is assumed.
fn heading(branch: &Branch) -> Formula {
    let facts = &branch.goal.facts;
    let chosen = branch.bindings.iter().filter(|(variable, value)| variable != value);
    let assumed = assumptions(chosen.chain(facts.equations()), facts.tests());
    Formula::build(|heading| {
        _ = if assumed.is_empty() { heading } else { heading.words("case ").append(&assumed) }
    })
}

fn assumptions<'a>(
    equations: impl Iterator<Item = &'a (Term, Term)>,
    tests: &'a [Term],
) -> Formula {
    let equations = equations.map(|(term, value)| (term, Some(value)));
    let all: Vec<_> = equations.chain(tests.iter().map(|test| (test, None))).collect();
    Printer::print(View::default(), |p| {
        for (index, &(term, value)) in all.iter().enumerate() {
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
            .map(|facts| assumptions([].iter(), &tidied(facts)))
            .collect()
    }
}
