//! Decides how one line stands to the line above it.

use std::cell::OnceCell;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::notation::Formula;
use lockstep_kernel::{Goal, Lemma, Range, Variable};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_tactics::{Progress, Prover, prove_by_meeting, prove_otherwise};

use super::citation::Citation;
use super::values::{self, Comparison};
use super::{Assumptions, Status, point_free, search, stride};
use crate::practice::reading::{self, Typing};
use crate::practice::{misconception, quoted};
use crate::proof::{Cursor, Derivation, Facts, Law, Laws, Strategy, Theorem, Theory};

const WORKED_OUT: &str =
    "true, but both lines have to be worked out to see it: show the steps between";

const EVALUATED: &str =
    "the evaluator gives both lines this value, but it leaps to the answer: show the steps between";

/// What the lines of one chain of equalities share.
#[derive(Clone)]
pub(in crate::practice) struct Chain {
    pub definition: Definition,
    pub first: Term,
    assumptions: Assumptions,
    /// The comparisons among the assumptions.
    facts: Facts,
    /// Proved when they are first needed.
    lemmas: Rc<OnceCell<Vec<Lemma>>>,
}

#[derive(Clone)]
pub(in crate::practice) struct Finding {
    pub status: Status,
    pub reason: Formula,
    pub misconception: Option<&'static str>,
    /// The part of the text that is at fault.
    pub fault: Option<Span>,
    /// Whether the line is the one above again, or a less simplified one.
    pub goes_back: bool,
    /// Whether the line is known to be true, though it is not accepted.
    pub is_true: bool,
    /// Each law that the step uses, once.
    pub laws: Vec<Law>,
}

impl Finding {
    pub fn new(status: Status, reason: &str) -> Self {
        let reason = Formula::sentence(reason);
        Self {
            status,
            reason,
            misconception: None,
            fault: None,
            goes_back: false,
            is_true: false,
            laws: Vec::new(),
        }
    }

    pub fn unreadable(error: &Diagnostic) -> Self {
        Self { fault: error.span, ..Self::new(Status::Wrong, &error.to_string()) }
    }

    pub fn ill_typed(error: &Diagnostic) -> Self {
        let finding = Self::new(Status::Wrong, &format!("ill typed: {error}"));
        Self { fault: error.span, misconception: misconception::of_type_error(error), ..finding }
    }
}

fn facts(definition: &Definition, assumptions: &Assumptions) -> Facts {
    let (mut facts, mut pending) = (definition.facts(), Vec::from_iter(&assumptions.tests));
    for (term, value) in &assumptions.equations {
        facts = facts.assuming_equal(term.clone(), value.clone());
    }
    while let Some(assumption) = pending.pop() {
        match assumption.as_primitive() {
            Some((Primitive::And, both)) => pending.extend(both),
            Some((Primitive::Compare { .. }, _)) => facts = facts.assuming(assumption.clone()),
            _ => facts = facts.assuming_equal(assumption.clone(), Term::boolean(true)),
        }
    }
    facts
}

impl Chain {
    pub fn new(definition: &Definition, first: &Term, assumptions: &Assumptions) -> Self {
        let (definition, facts) = (definition.clone(), facts(definition, assumptions));
        Self {
            definition,
            first: first.clone(),
            assumptions: assumptions.clone(),
            facts,
            lemmas: Rc::default(),
        }
    }

    /// The same chain, with the lemmas of another if that is about the same definition.
    pub fn sharing(self, other: Option<&Self>) -> Self {
        match other.filter(|other| other.definition.is(&self.definition)) {
            Some(other) => Self { lemmas: other.lemmas.clone(), ..self },
            None => self,
        }
    }

    pub fn laws(&self) -> Laws<'_> {
        Laws { facts: Some(&self.facts), ..self.definition.laws() }
    }

    /// The finding for its first line.
    pub fn start(&self) -> Finding {
        match self.facts.are_contradictory() {
            true => Finding::new(
                Status::Unknown,
                "no integers meet the assumptions, so anything would follow",
            ),
            false => Finding::new(Status::Follows, "the start"),
        }
    }

    /// The left side of the lemma with this name.
    pub fn lemma_sides(&self, name: &str) -> Option<&Term> {
        self.lemmas().iter().find(|lemma| **lemma.name() == *name).map(|lemma| lemma.left())
    }

    /// How the two sides of an equation differ, if an instance shows that they do.
    pub fn difference(&self, left: &Term, right: &Term, typing: &Typing) -> Option<String> {
        match values::compare(
            &self.definition,
            [left, right],
            typing,
            &self.assumptions,
            Limits::VERIFY_EVALUATION,
        ) {
            Comparison::Different { case, above, line } => {
                Some(format!("{case}its left side is {above}, and its right side is {line}"))
            }
            _ => None,
        }
    }

    /// Checks that a line could stand in this chain at all.
    pub fn admit(&self, line: &Term) -> Result<Typing, Finding> {
        reading::check_names(&self.definition, &self.first, line)
            .map_err(|error| Finding::unreadable(&error))?;
        reading::check_types(&self.definition, &self.first, line)
            .map_err(|error| Finding::ill_typed(&error))
    }

    /// The quick answer, for a line that simplifies the one above in the usual order.
    pub fn in_order(&self, above: &Term, line: &Term) -> Option<Finding> {
        self.established(&search::in_order(self.laws(), above, line)?)
    }

    pub fn judge(
        &self,
        above: &Term,
        line: &Term,
        typing: &Typing,
        citation: Option<&Citation>,
    ) -> Finding {
        // A claim to the answer is worth a long evaluation. Other lines may belong to a loop, and there are many.
        let fuel = if self.is_answer(line) {
            10 * Limits::VERIFY_EVALUATION
        } else {
            Limits::VERIFY_EVALUATION
        };
        let comparison =
            values::compare(&self.definition, [above, line], typing, &self.assumptions, fuel);
        if let Comparison::Different { case, above: old, line: new } = &comparison {
            let reason = format!("{case}its value is {new}, but that of the line above is {old}");
            return self.diagnosed(Status::Wrong, &reason, above, line);
        }
        let by_laws = self.by_laws(above, line, typing, &comparison);
        // Between two closed values, an argument by cases is only their evaluation.
        let is_function = !self.definition.signature().uncurry(&typing.domain).0.is_empty();
        if by_laws.status == Status::Follows || !(is_function || above.is_open() || line.is_open())
        {
            return by_laws;
        }
        let is_better = |finding: &Finding| finding.status < by_laws.status;
        let by_cases =
            || self.by_cases(above, line, typing, citation.is_some_and(Citation::cites_cases));
        let by_equalities = self.by_equalities(above, line).filter(is_better);
        by_equalities.or_else(|| by_cases().filter(is_better)).unwrap_or(by_laws)
    }

    /// By the equalities that the language's own proofs cite, such as (4.2), and by rewriting under λ.
    fn by_equalities(&self, above: &Term, line: &Term) -> Option<Finding> {
        let laws = Laws { proved: self.lemmas(), ..self.laws() };
        let joined = point_free::join(laws, self.definition.proved_lemmas().len(), above, line)?;
        if joined.is_leap {
            return Some(Finding::new(Status::Leap, WORKED_OUT));
        }
        let derivation = joined.theorem.derivation()?;
        let finding =
            Finding { laws: stride::laws_used(derivation), ..Finding::new(Status::Follows, "") };
        Some(Finding { reason: point_free::justification(derivation), ..finding })
    }

    fn by_cases(
        &self,
        above: &Term,
        line: &Term,
        typing: &Typing,
        is_cited: bool,
    ) -> Option<Finding> {
        // A program's arguments are integers, where the argument of any other function may be ⊥.
        let program = self.definition.grammar().program();
        let is_program = |term: &Term| matches!(term.spine().0.op(), Op::Valuation(_, phrase) if phrase.is_in(program));
        let range = if is_program(&self.first) { Range::Proper } else { Range::Denotable };
        let variables = typing.unknowns.iter().map(|(name, domain)| Variable {
            name: name.clone(),
            domain: domain.clone(),
            range,
        });
        let goal = Goal::new(self.facts.declaring(variables), above.clone(), line.clone());
        if !self.assumptions.excluded.is_empty() {
            let theorems = prove_otherwise(
                self.laws(),
                &goal,
                &self.assumptions.excluded,
                Limits::VERIFY_CASES_FUEL,
            )?;
            // With no case left, anything would follow.
            return (!theorems.is_empty())
                .then(|| Finding::new(Status::Follows, "in each of the remaining cases"));
        }
        let mut prover = Prover::new(self.laws(), &goal, range, Limits::VERIFY_CASES_FUEL);
        while matches!(prover.step(), Progress::Advanced) {}
        let by_meeting = || prove_by_meeting(self.laws(), &goal, range, Limits::VERIFY_CASES_FUEL);
        let theorem = prover.proved().or_else(by_meeting)?.theorem;
        theorem.proves(&goal).then(|| match is_cited {
            true => Finding::new(Status::Follows, "by cases"),
            false => Finding::new(
                Status::Leap,
                "true, but it takes an argument by cases: show them, or say `by cases`",
            ),
        })
    }

    /// The definition's lemmas, and then the equalities of its language.
    fn lemmas(&self) -> &[Lemma] {
        self.lemmas.get_or_init(|| {
            let mut lemmas = self.definition.proved_lemmas().to_vec();
            // A user's definition has those that can be proved in it.
            for language in lockstep_languages::LANGUAGES {
                lemmas.extend(language.equalities(&self.definition));
            }
            lemmas
        })
    }

    fn by_laws(
        &self,
        above: &Term,
        line: &Term,
        typing: &Typing,
        comparison: &Comparison,
    ) -> Finding {
        let (old, new) = stride::difference(above, line);
        let change = format!("{} into {}", quoted(old), quoted(new));
        let found = search::any_way(self.laws(), above, line).or_else(|| {
            // Two functions are equal if they agree on an argument about which nothing is known. No one can type its name.
            let (parameters, _) = self.definition.signature().uncurry(&typing.domain);
            let unknowns =
                (0..parameters.len()).map(|index| Term::free(&format!("argument {index}")));
            let [above, line] = [above, line].map(|side| side.clone().apply(unknowns.clone()));
            (!parameters.is_empty()).then(|| search::any_way(self.laws(), &above, &line))?
        });
        let meetings = found.as_ref().map_or(&[][..], |found| &found.meetings);
        if meetings.iter().any(stride::is_coincidence) {
            let reason = format!("it has the value of the line above, but no law turns {change}");
            return self.diagnosed(Status::Unknown, &reason, above, line);
        }
        let computed = meetings.iter().any(|meeting| !stride::unfolded_twice(meeting).is_empty());
        match (found.as_ref().and_then(|found| self.established(&found.derivation)), comparison) {
            (Some(_), _) if computed => Finding::new(Status::Leap, WORKED_OUT),
            (Some(finding), _) => finding,
            (None, Comparison::Equal) if self.is_answer(line) => {
                Finding::new(Status::Leap, EVALUATED)
            }
            (None, _) => {
                Finding::new(Status::Unknown, &format!("no laws were found that turn {change}"))
            }
        }
    }

    /// Whether there is nothing left to simplify.
    pub fn is_answer(&self, line: &Term) -> bool {
        let strategy = Strategy::new(self.laws(), Limits::VERIFY_REACH);
        Cursor::new(&strategy, line.clone()).find().is_none() && !strategy.is_spent()
    }

    fn established(&self, derivation: &Derivation) -> Option<Finding> {
        self.follows(&Theorem::by_rewriting(self.laws(), derivation.clone()).ok()?)
    }

    /// How a theorem that was proved by rewriting marks its right side.
    fn follows(&self, theorem: &Theorem) -> Option<Finding> {
        let derivation = theorem.derivation()?;
        let mut finding =
            match stride::leap(&self.definition, derivation, self.assumptions.is_a_case) {
                Some(why) => Finding::new(Status::Leap, why),
                None => Finding {
                    reason: stride::justification(derivation),
                    ..Finding::new(Status::Follows, "")
                },
            };
        (finding.goes_back, finding.laws) =
            (stride::goes_back(derivation), stride::laws_used(derivation));
        Some(finding)
    }

    fn diagnosed(&self, status: Status, reason: &str, above: &Term, line: &Term) -> Finding {
        let misconception = misconception::of_line(&self.definition, above, line);
        Finding { misconception, ..Finding::new(status, reason) }
    }
}
