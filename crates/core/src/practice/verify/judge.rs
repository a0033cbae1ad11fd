//! Decides how one line stands to the line above it.

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::notation::Formula;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Primitive, Term};

use super::citation::Citation;
use super::values::{self, Comparison};
use super::{Assumptions, Status, search, stride};
use crate::practice::reading::{self, Typing};
use crate::practice::{misconception, quoted};
use crate::proof::{Cursor, Derivation, Facts, Law, Laws, Strategy, Theorem, Theory};

/// What the lines of one chain of equalities share.
#[derive(Clone)]
pub(in crate::practice) struct Chain {
    pub definition: Definition,
    pub first: Term,
    assumptions: Assumptions,
    /// The comparisons among the assumptions.
    facts: Facts,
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
        Self { definition, first: first.clone(), assumptions: assumptions.clone(), facts }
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
        self.laws().lemmas().find(|lemma| **lemma.name() == *name).map(|lemma| lemma.left())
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
        let _ = citation.map(Citation::cites_cases);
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
            (Some(_), _) if computed => Finding::new(
                Status::Leap,
                "true, but both lines have to be worked out to see it: show the steps between",
            ),
            (Some(finding), _) => finding,
            (None, Comparison::Equal) if self.is_answer(line) => {
                Finding::new(Status::Leap, stride::TO_THE_ANSWER)
            }
            (None, _) => {
                Finding::new(Status::Unknown, &format!("no laws were found that turn {change}"))
            }
        }
    }

    /// Whether there is nothing left to simplify.
    pub fn is_answer(&self, line: &Term) -> bool {
        let strategy = Strategy::new(self.laws(), 20_000);
        Cursor::new(&strategy, line.clone()).find().is_none() && !strategy.is_spent()
    }

    /// The only way to `Follows`: the checker has replayed the derivation.
    fn established(&self, derivation: &Derivation) -> Option<Finding> {
        Theorem::by_rewriting(self.laws(), derivation.clone()).is_ok().then(|| Finding {
            goes_back: stride::goes_back(derivation),
            laws: stride::laws_used(derivation),
            ..match stride::leap(&self.definition, derivation) {
                Some(why) => Finding::new(Status::Leap, why),
                None => Finding {
                    reason: stride::justification(derivation),
                    ..Finding::new(Status::Follows, "")
                },
            }
        })
    }

    fn diagnosed(&self, status: Status, reason: &str, above: &Term, line: &Term) -> Finding {
        let misconception = misconception::of_line(&self.definition, above, line);
        Finding { misconception, ..Finding::new(status, reason) }
    }
}
