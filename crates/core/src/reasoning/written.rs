//! Proofs that are not a run's: one chain of equalities for each case, set as lines.

use std::rc::Rc;

use lockstep_base::integer::Comparison;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};
use lockstep_kernel::{Proof as How, Rule};
use lockstep_kernel::{Range, comparison};
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::print::Printer;
use lockstep_tactics::{Branch, Otherwise, Proved, merged, tidied};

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
    steps: Steps,
}

enum Steps {
    Outline(Outline),
    /// Cases that end alike, as one. Unfolded, it is the chain of each.
    Merged(Otherwise, Vec<Chain>),
}

/// A chain for each case of the theorem. Each step of a case's derivation is a line of the outline.
fn chains(title: &str, theorem: &Theorem) -> Vec<Chain> {
    let title = &match theorem.proof() {
        _ if title.is_empty() => String::new(),
        How::Inferred(Rule::FixedPointInduction(_), _) => {
            format!("{title}, by fixed-point induction")
        }
        How::Inferred(Rule::SameFixedPoint, _) => {
            format!("{title}, as each is a least fixed point")
        }
        How::Inferred(Rule::IntegerInduction(measure), _) => {
            format!(
                "{title}, by induction on {}",
                Printer::print(View::PLAIN, |p| p.arithmetic(measure))
            )
        }
        _ => title.to_owned(),
    };
    let titled = |assumed: Formula| {
        let separator = if title.is_empty() || assumed.is_empty() { "" } else { ", " };
        Formula::build(|heading| _ = heading.words(title).words(separator).append(&assumed))
    };
    let chain = |(branch, case): &(Branch, Theorem)| {
        Some(Chain {
            heading: titled(heading(branch)),
            steps: Steps::Outline(Outline::of(case.clone())?),
        })
    };
    let (separate, otherwise) = merged(theorem);
    let mut all: Vec<Chain> = separate.iter().filter_map(chain).collect();
    if let Some(otherwise) = otherwise {
        let heading =
            titled(Formula::sentence(if all.is_empty() { "in every case" } else { "otherwise" }));
        let cases = otherwise.cases().iter().filter_map(chain).collect();
        all.push(Chain { heading, steps: Steps::Merged(otherwise, cases) });
    }
    all
}

impl Chain {
    fn lines(&self, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        let mut lines = match &self.steps {
            Steps::Outline(outline) => {
                outline.lines(true, detail, unfolded, view, &mut proof::Names::default())
            }
            Steps::Merged(_, cases) if detail == Detail::Full => {
                return each_case(cases, detail, unfolded, view);
            }
            Steps::Merged(otherwise, cases) if unfolded.contains(&LineId(vec![1])) => {
                let mut lines = summary(otherwise, view);
                lines.splice(1.., each_case(cases, detail, unfolded, view));
                lines
            }
            Steps::Merged(otherwise, _) => summary(otherwise, view),
        };
        lines[0].by = Some(self.heading.clone()).filter(|heading| !heading.is_empty());
        lines
    }
}

/// The left side, the value that every one of the cases' theorems goes through, and the right side.
fn summary(otherwise: &Otherwise, view: View) -> Vec<Line> {
    let mut terms = otherwise.terms().to_vec();
    terms.dedup();
    let line = |(index, term): (u32, &Term)| {
        let (id, term) = (LineId(vec![index]), proof::formula(term, None, None, view));
        let finer = if index == 1 { otherwise.cases().len() } else { 0 };
        match index {
            0 => Line::new(id, Relation::Start, term, None, finer),
            _ => Line::new(id, Relation::Equal, term, Some(Formula::sentence("by cases")), finer),
        }
    };
    (0..).zip(terms).map(line).collect()
}

/// The lines of the cases, as the finer lines of line 1. Those of case k are numbered from `1000 k`.
fn each_case(cases: &[Chain], detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
    const APART: u32 = 1_000;
    let mut lines = Vec::new();
    for (number, case) in (0..).zip(cases) {
        let inner = |id: &LineId| match &id.0[..] {
            [1, first, rest @ ..] if first / APART == number => {
                Some(LineId([&[first % APART], rest].concat()))
            }
            _ => None,
        };
        let unfolded: Vec<_> = unfolded.iter().filter_map(inner).collect();
        for mut line in case.lines(detail, &unfolded, view) {
            line.id.0[0] += number * APART;
            line.id.0.insert(0, 1);
            lines.push(line);
        }
    }
    lines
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
        match &*self.body {
            Body::Lines(lines) => lines(detail, view),
            Body::Chains(chains) => {
                chains.get(case).map_or_else(Vec::new, |chain| chain.lines(detail, unfolded, view))
            }
        }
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
    let mut tests = Vec::new();
    // Where a domain is lifted, a variable that is known not to be ⊥ must say so.
    for variable in facts.variables().iter().filter(|variable| variable.range == Range::Proper) {
        let term = Term::free(&variable.name);
        let values = branch.bindings.iter().chain(facts.equations()).map(|(_, value)| value);
        let is_used = values.flat_map(Term::parts).any(|part| *part == term);
        if is_used
            && facts.is_defined(&term)
            && facts.may_be_bottom(&variable.domain, Range::Denotable)
        {
            tests.push(comparison(Comparison::NotEqual, term, Term::leaf(Op::Bottom)));
        }
    }
    tests.extend_from_slice(facts.tests());
    let assumed = assumptions(chosen.chain(facts.equations()), &tests);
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
                    Op::Phrase(phrase) if phrase.is_open() => p.phrase(phrase),
                    // In brackets, so that the operator `and` is not taken for the word.
                    Op::Phrase(_) => p.term(term),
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
