//! A program and its assignment elimination, run in step, with their stores paired as Figs 11 to 13 pair them.

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::integer::Int;
use lockstep_base::notation::{Formula, View};
use lockstep_base::outcome::Outcome;
use lockstep_base::row::{Cell, Picture, Role};

use super::explain::Narrator;
use super::meta::delta::inject;
use super::meta::{Constant, Cursor, Label, Node, Notation, Term};
use super::operational::{Event, Execution, Rule};
use super::phrases::without_comments;
use super::scheme::Syntax;
use super::source::process;
use super::states::{States, brief, chosen};
use super::translate::scheme_of;
use crate::Dialect;

const PAIRS_SHOWN: usize = 12;

/// A Scheme program and its assignment elimination, running side by side.
///
/// They meet at each binding, assignment and event. Moment 0 is the start.
pub struct Elimination {
    code: Rc<str>,
    mutated: Vec<Span>,
    after: Formula,
    sides: [Side; 2],
}

struct Side {
    execution: Execution,
    /// The transition of each meeting, and what it does.
    meetings: Vec<(usize, Meeting)>,
    /// What each variable is bound to, in the order of binding.
    bindings: Vec<Binding>,
}

#[derive(PartialEq)]
enum Meeting {
    Binding(usize),
    Assignment(usize),
    Event(Event),
}

enum Binding {
    Location(usize),
    Value(Term),
}

/// The two runs at one of their meetings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    /// What has just happened, with `backticks` around code.
    pub sentence: String,
    /// Whether both runs did the same.
    pub in_step: bool,
    /// The transitions that each has made, before elimination and after.
    pub transitions: [usize; 2],
    /// The locations that each has allocated.
    pub allocations: [usize; 2],
    /// Each one's events so far.
    pub tapes: [Picture; 2],
    /// The latest locations of the original, and what corresponds to each.
    pub pairs: Vec<Pair>,
}

/// A location of the original program, and what stands for it after elimination.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The location in the original.
    pub before: Cell,
    /// Its partner, if the variable is still a cell (Definition 6.4).
    pub after: Option<Cell>,
    /// Otherwise the value that was substituted for the variable: a pair (l, P) of Definition 6.3.
    pub value: Option<Formula>,
}

impl Side {
    fn advance(&mut self, work: u64) -> bool {
        let Self { execution, meetings, bindings } = self;
        execution.advance(work, &mut |rule, time| {
            let binding = match rule {
                Rule::New(location, ..) => Binding::Location(*location),
                Rule::Beta(x, value, _) if x.in_source && x.administrative && !x.assigned => {
                    Binding::Value(value.clone())
                }
                Rule::Update(location, _) => {
                    return meetings.push((time, Meeting::Assignment(*location)));
                }
                Rule::Io(event) => return meetings.push((time, Meeting::Event(event.clone()))),
                _ => return,
            };
            meetings.push((time, Meeting::Binding(bindings.len())));
            bindings.push(binding);
        })
    }

    fn states(&self) -> States<'_> {
        States { execution: &self.execution, scheme: true }
    }

    fn cell(&self, location: usize, time: usize, role: Role) -> Cell {
        let store = &self.execution.store;
        let (variable, contents) = (store.variable(location), store.contents(location, time));
        let variable = variable.map(|variable| variable.name.clone());
        Cell::new(location + 1, variable, contents.map(opened).unwrap_or_default(), role)
    }
}

/// A closure is written out, since the two sides' short names have nothing to do with each other.
fn opened(value: &Term) -> Formula {
    let mut cursor = Cursor::new(value);
    while let Node::Marked(Label::Short(..), inner) = cursor.term.node() {
        cursor = cursor.at(inner);
    }
    let procedure = cursor.call(Constant::Inr).and_then(|[inside]| inside.call(Constant::Inl));
    let procedure = procedure.map(|[procedure]| procedure.to_term());
    let value = match procedure.as_ref().map(Term::node) {
        Some(Node::Marked(Label::Short(..), inner)) => inject(Constant::InF, inner.clone()),
        _ => cursor.term.clone(),
    };
    Notation::new(View::default(), true, 24).formula(&value)
}

impl Elimination {
    /// Reads a Scheme program, whose `read`s receive `input`.
    pub fn new(
        text: &str,
        dialect: Dialect,
        input: Rc<[Int]>,
        max_steps: u64,
    ) -> Result<Self, Diagnostic> {
        let before = scheme_of(text, dialect)?;
        let after = before.without_assignments();
        let side = |syntax: &Syntax| {
            let execution =
                Execution::new(process(syntax.program()?, dialect)?, Rc::clone(&input), max_steps);
            Ok::<_, Diagnostic>(Side { execution, meetings: Vec::new(), bindings: Vec::new() })
        };
        let sides = [side(&before)?, side(&after)?];
        Ok(Self {
            code: without_comments(text, dialect),
            mutated: before.mutated_places(),
            after: after.formula(),
            sides,
        })
    }

    /// The places in the text where a variable that some `set!` assigns is bound or used.
    pub fn mutated(&self) -> &[Span] {
        &self.mutated
    }

    /// The program after elimination, with the same variables tagged as results.
    pub fn after(&self) -> &Formula {
        &self.after
    }

    /// Does about `work` transitions' worth, and says whether both runs have ended.
    pub fn advance(&mut self, work: u64) -> bool {
        self.sides.each_mut().map(|side| side.advance(work.div_ceil(2).max(1))) == [true; 2]
    }

    /// How each run ended, once it has.
    pub fn outcomes(&self) -> [Option<Outcome>; 2] {
        self.sides
            .each_ref()
            .map(|side| Narrator { states: side.states(), text: &self.code }.outcome())
    }

    /// How many moments both runs have come to.
    pub fn moments(&self) -> usize {
        1 + self.sides[0].meetings.len().min(self.sides[1].meetings.len())
    }

    /// The first moment after `after` that is an event.
    pub fn next_event(&self, after: usize) -> Option<usize> {
        (after.saturating_add(1)..self.moments())
            .find(|moment| matches!(self.sides[0].meetings[moment - 1].1, Meeting::Event(_)))
    }

    /// The two runs at a moment, or at the last if there are not so many.
    pub fn moment(&self, index: usize) -> Moment {
        let ([left, right], index) = (&self.sides, index.min(self.moments() - 1));
        let meetings =
            index.checked_sub(1).map(|index| [&left.meetings[index], &right.meetings[index]]);
        let transitions = meetings.map_or([0; 2], |both| both.map(|(time, _)| *time));
        let allocations =
            [0, 1].map(|side| self.sides[side].execution.store.len_at(transitions[side]));
        let name = |location| {
            excerpt(left.execution.store.variable(location).map_or("", |variable| &variable.name))
        };
        let (touched, sentence) = match meetings.map(|both| both.map(|(_, meeting)| meeting)) {
            None => (None, Some("both runs start with an empty store".to_owned())),
            Some([Meeting::Binding(original), Meeting::Binding(other)]) if original == other => {
                let sentence = match right.bindings[*original] {
                    Binding::Location(_) => {
                        format!("both allocate a location for `{}`", name(*original))
                    }
                    Binding::Value(_) => format!(
                        "the original allocates a location for `{}`; the other just substitutes its value",
                        name(*original)
                    ),
                };
                (Some(*original), Some(sentence))
            }
            Some([Meeting::Assignment(original), Meeting::Assignment(other)]) => {
                let are_partners = matches!(right.bindings.get(*original), Some(Binding::Location(partner)) if partner == other);
                (
                    Some(*original),
                    are_partners
                        .then(|| format!("both update the location of `{}`", name(*original))),
                )
            }
            Some([original @ Meeting::Event(event), other]) if original == other => {
                (None, Some(format!("both make the event `{}`", brief(event))))
            }
            Some(_) => (None, None),
        };
        // The original allocates for every binding, so its locations number the bindings.
        let pair = |location: usize| {
            let role = if touched == Some(location) { Role::Result } else { Role::Plain };
            let (after, value) = match right.bindings.get(location) {
                Some(Binding::Location(partner)) => {
                    (Some(right.cell(*partner, transitions[1], role)), None)
                }
                Some(Binding::Value(value)) => (None, Some(opened(value))),
                None => (None, None),
            };
            Pair { before: left.cell(location, transitions[0], role), after, value }
        };
        Moment {
            in_step: sentence.is_some(),
            sentence: sentence.unwrap_or_else(|| {
                "the two runs are out of step here, which Theorem 6.2 rules out".into()
            }),
            transitions,
            allocations,
            tapes: [0, 1].map(|side| self.sides[side].states().tape(transitions[side])),
            pairs: chosen(touched.into_iter(), allocations[0], PAIRS_SHOWN)
                .into_iter()
                .map(pair)
                .collect(),
        }
    }
}
