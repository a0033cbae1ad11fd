//! The quick search: it follows [plans](crate::plan), and keeps to the first derivation of each premise.
//!
//! That is all that format 1's rules mean. In format 2 whatever it finds is a derivation, but it may miss one, so
//! only the [complete search](crate::search) can say that there is none. Its stacks are its own, so a derivation
//! may be as tall as memory allows.

use lockstep_base::budget::Budget;
use lockstep_syntax::{Grammar, Phrase};

use crate::constraint::retracted;
use crate::context::Splitter;
use crate::derivation::{Derivation, Standing};
use crate::pattern::Pattern;
use crate::plan::{Plan, Procedure, Procedures, Step};
use crate::unknowns::{fill, identical};
use crate::work::Work;
use crate::{Calculated, Engine, Fired};

/// How many of a goal's earlier premises are looked through for the one at hand.
const REMEMBERED: usize = 16;

/// What the caller wants of one search.
pub(crate) struct Request<'a> {
    pub engine: &'a Engine,
    pub procedures: &'a Procedures,
    pub work: &'a Work,
    pub max_height: usize,
    pub wants_tree: bool,
}

#[derive(Clone)]
pub(crate) struct Found {
    /// The rule that did the work, above any that only say where.
    pub axiom: usize,
    /// Where its redex starts in the program's text, or `u32::MAX`.
    pub place: u32,
    pub tree: Option<Derivation>,
}

impl Found {
    #[inline]
    pub fn fired(&self, work: &Work) -> Fired {
        Fired::new(self.axiom, self.place, work.spent())
    }
}

/// Why a search ended without knowing.
pub(crate) enum Abandoned {
    Budget(Budget),
    TooTall,
    /// A goal was needed for its own derivation.
    Circular,
}

/// A goal being worked on. The numbers after `step` are where its shares of the stacks start.
#[derive(Clone, Copy)]
struct Frame {
    procedure: usize,
    /// How many of the candidate plans have been begun.
    tried: usize,
    plan: usize,
    step: usize,
    parts: usize,
    slots: usize,
    calls: usize,
    used: usize,
    splits: usize,
}

/// A premise that has been asked for. Its inputs, and then any outputs, stay on the stack of parts.
struct Call {
    procedure: usize,
    parts: usize,
    found: Option<Found>,
}

#[derive(Default)]
struct Split {
    step: usize,
    context: usize,
    splitter: Splitter,
}

/// What the main loop does next.
enum Next {
    /// Goes on to the plan's next step.
    Step,
    /// Takes the next split, or else the next rule.
    Retry,
    /// Works on a premise whose inputs start here.
    Call(usize, usize),
    Return(Option<Found>),
}

/// The stacks. They are kept from one search to the next, to save allocating them.
#[derive(Default)]
pub(crate) struct Matcher {
    frames: Vec<Frame>,
    parts: Vec<Phrase>,
    slots: Vec<Option<Phrase>>,
    calls: Vec<Call>,
    /// For each premise derived so far by the plans in progress, its call.
    used: Vec<usize>,
    splits: Vec<Split>,
    /// How many of `splits` are in use.
    live_splits: usize,
}

impl Matcher {
    /// Runs the first procedure. If it finds a derivation, the outputs take the place of the inputs in `parts`.
    pub fn run(
        &mut self,
        request: &Request<'_>,
        parts: &mut Vec<Phrase>,
    ) -> Result<Option<Found>, Abandoned> {
        let inputs = parts.len();
        std::mem::swap(&mut self.parts, parts);
        let result = self.search(request);
        std::mem::swap(&mut self.parts, parts);
        match result {
            Ok(Some(_)) => drop(parts.drain(..inputs)),
            _ => parts.truncate(inputs),
        }
        if result.is_err() {
            *self = Self::default();
        }
        result
    }

    fn search(&mut self, request: &Request<'_>) -> Result<Option<Found>, Abandoned> {
        let procedures = &request.procedures.0;
        let mut frame = self.enter(&procedures[0], 0, 0);
        let mut next = Next::Retry;
        loop {
            let procedure = &procedures[frame.procedure];
            next = match next {
                Next::Step => self.step(request, &procedure.plans[frame.plan], &mut frame),
                Next::Retry => self.retry(request, procedure, &mut frame),
                Next::Call(callee, parts) => {
                    self.frames.push(frame);
                    frame = self.enter(&procedures[callee], callee, parts);
                    self.check_height(request, &frame)?;
                    Next::Retry
                }
                Next::Return(found) => {
                    if let Some(budget) = request.work.stopped() {
                        return Err(Abandoned::Budget(budget));
                    }
                    self.leave(&frame);
                    let Some(caller) = self.frames.pop() else { return Ok(found) };
                    self.calls.push(Call { procedure: frame.procedure, parts: frame.parts, found });
                    frame = caller;
                    let plan = &procedures[frame.procedure].plans[frame.plan];
                    self.receive(request, plan, &mut frame, self.calls.len() - 1)
                }
            };
        }
    }

    #[inline]
    fn enter(&mut self, procedure: &Procedure, index: usize, parts: usize) -> Frame {
        let slots = self.slots.len();
        self.slots.resize(slots + procedure.slots, None);
        let (calls, used, splits) = (self.calls.len(), self.used.len(), self.live_splits);
        Frame { procedure: index, tried: 0, plan: 0, step: 0, parts, slots, calls, used, splits }
    }

    #[inline]
    fn leave(&mut self, frame: &Frame) {
        self.slots.truncate(frame.slots);
        self.calls.truncate(frame.calls);
        self.used.truncate(frame.used);
        self.splits[frame.splits..self.live_splits].iter_mut().for_each(|s| s.splitter.clear());
        self.live_splits = frame.splits;
    }

    /// Brent's algorithm finds a circle: each goal is compared with the one at the last power of two below it.
    #[inline]
    fn check_height(&self, request: &Request<'_>, frame: &Frame) -> Result<(), Abandoned> {
        let height = self.frames.len();
        if height > request.max_height {
            return Err(Abandoned::TooTall);
        }
        if height < 8 || request.engine.is_ordered() {
            return Ok(());
        }
        let landmark = &self.frames[(1 << height.ilog2()) - 1];
        let is_again = landmark.procedure == frame.procedure
            && self.has_inputs(landmark.parts, frame.parts, request.work);
        if is_again { Err(Abandoned::Circular) } else { Ok(()) }
    }

    /// Whether the parts from `earlier` on are the same as the last ones, which start at `last`.
    #[inline]
    fn has_inputs(&self, earlier: usize, last: usize, work: &Work) -> bool {
        let mut pairs = self.parts[earlier..].iter().zip(&self.parts[last..]);
        pairs.all(|(a, b)| identical(a, b, work))
    }

    fn retry(&mut self, request: &Request<'_>, procedure: &Procedure, frame: &mut Frame) -> Next {
        let (grammar, work) = (request.engine.grammar(), request.work);
        while self.live_splits > frame.splits {
            let Split { step, splitter, .. } = &mut self.splits[self.live_splits - 1];
            let Step::Split { context, is_needed, filler, .. } =
                &procedure.plans[frame.plan].steps[*step]
            else {
                break;
            };
            let slots = &mut self.slots[frame.slots..];
            while let Some(focus) = splitter.next(request.engine.contexts(), work) {
                if filler.matches(focus, slots, work) {
                    slots[*context] =
                        (*is_needed || request.wants_tree).then(|| splitter.context(grammar, work));
                    frame.step = *step + 1;
                    return Next::Step;
                }
            }
            self.live_splits -= 1;
        }
        let inputs = &self.parts[frame.parts..][..procedure.inputs];
        let slots = &mut self.slots[frame.slots..];
        for &plan in &procedure.candidates(inputs)[frame.tried..] {
            frame.tried += 1;
            if !work.spend(1) {
                break;
            }
            let mut pairs = procedure.plans[usize::from(plan)].inputs.iter().zip(inputs);
            if pairs.all(|(pattern, input)| pattern.matches(input, slots, work)) {
                (frame.plan, frame.step) = (plan.into(), 0);
                return Next::Step;
            }
        }
        self.parts.truncate(frame.parts + procedure.inputs);
        Next::Return(None)
    }

    #[inline]
    fn step(&mut self, request: &Request<'_>, plan: &Plan, frame: &mut Frame) -> Next {
        let (grammar, work) = (request.engine.grammar(), request.work);
        let Some(step) = plan.steps.get(frame.step) else {
            return Next::Return(self.conclude(request, plan, frame));
        };
        let (start, slots) = (self.parts.len(), &mut self.slots[frame.slots..]);
        let holds = match step {
            Step::Derive { procedure, inputs, .. } | Step::Refute { procedure, inputs } => {
                if !build_all(inputs, grammar, slots, work, &mut self.parts) {
                    return Next::Return(None);
                }
                let Some(call) = self.earlier_call(frame, *procedure, start, work) else {
                    return Next::Call(*procedure, start);
                };
                self.parts.truncate(start);
                return self.receive(request, plan, frame, call);
            }
            Step::Match { value, pattern } => value
                .build(grammar, slots, work)
                .is_some_and(|value| pattern.matches(&value, slots, work)),
            Step::Member { value, sort } => {
                value.build(grammar, slots, work).is_some_and(|value| value.is_in(*sort))
            }
            Step::Calculate { function, inputs, result } => {
                let holds = build_all(inputs, grammar, slots, work, &mut self.parts)
                    && match (function.apply(grammar, &self.parts[start..], work), result) {
                        (Calculated::Value(value), Some(result)) => {
                            result.matches(&value, slots, work)
                        }
                        (Calculated::Holds, None) => true,
                        _ => false,
                    };
                self.parts.truncate(start);
                holds
            }
            Step::Split { whole, sort, context, .. } => {
                let Some(whole) = whole.build(grammar, slots, work) else { return Next::Retry };
                if self.live_splits == self.splits.len() {
                    self.splits.push(Split::default());
                }
                let split = &mut self.splits[self.live_splits];
                (split.step, split.context) = (frame.step, *context);
                split.splitter.start(whole, request.engine.contexts().start(*sort));
                self.live_splits += 1;
                return Next::Retry;
            }
            Step::Retract { whole, key, parts } => {
                let key = key.as_ref().and_then(|key| key.build(grammar, slots, work));
                let found = whole
                    .build(grammar, slots, work)
                    .and_then(|whole| retracted(&whole, key.as_ref(), work));
                found.is_some_and(|found| {
                    parts.iter().zip(&found).all(|(part, found)| part.matches(found, slots, work))
                })
            }
            Step::Plug { context, filler, result } => {
                let live = &self.splits[frame.splits..self.live_splits];
                let split = live.iter().find(|split| split.context == *context);
                let whole = filler.build(grammar, slots, work).and_then(|filler| match split {
                    Some(split) => split.splitter.plug(filler, work),
                    None => crate::context::plug(grammar, slots[*context].as_ref()?, filler, work),
                });
                whole.is_some_and(|whole| result.matches(&whole, slots, work))
            }
        };
        frame.step += 1;
        if holds { Next::Step } else { Next::Retry }
    }

    /// The call by which another rule, or this one, has already asked for the premise whose inputs start at `start`.
    #[inline]
    fn earlier_call(
        &self,
        frame: &Frame,
        procedure: usize,
        start: usize,
        work: &Work,
    ) -> Option<usize> {
        (frame.calls..self.calls.len()).rev().take(REMEMBERED).find(|&index| {
            let call = &self.calls[index];
            call.procedure == procedure && self.has_inputs(call.parts, start, work)
        })
    }

    /// Goes on from a premise with the result of its call.
    #[inline]
    fn receive(
        &mut self,
        request: &Request<'_>,
        plan: &Plan,
        frame: &mut Frame,
        call: usize,
    ) -> Next {
        let Call { parts, found, .. } = &self.calls[call];
        let holds = match &plan.steps[frame.step] {
            Step::Derive { premise, inputs, outputs, .. } if found.is_some() => {
                self.used.truncate(frame.used + premise);
                self.used.push(call);
                let slots = &mut self.slots[frame.slots..];
                let mut pairs = outputs.iter().zip(&self.parts[parts + inputs.len()..]);
                pairs.all(|(pattern, output)| pattern.matches(output, slots, request.work))
            }
            step => matches!(step, Step::Refute { .. }) && found.is_none(),
        };
        frame.step += 1;
        if holds { Next::Step } else { Next::Retry }
    }

    /// Format 1's judgment. Its sequences have to be spliced, which only building does.
    fn pair(
        &self,
        plan: &Plan,
        frame: &Frame,
        slots: &[Option<Phrase>],
        request: &Request<'_>,
    ) -> Option<Phrase> {
        let (grammar, mut sides) =
            (request.engine.grammar(), vec![self.parts[frame.parts].clone()]);
        build_all(&plan.outputs, grammar, slots, request.work, &mut sides)
            .then(|| grammar.tuple(sides))
    }

    /// Leaves the outputs after the inputs.
    #[inline]
    fn conclude(&mut self, request: &Request<'_>, plan: &Plan, frame: &Frame) -> Option<Found> {
        let (grammar, rule) = (request.engine.grammar(), &plan.rule);
        let slots = &self.slots[frame.slots..][..rule.unknowns.len()];
        let premise = |index: usize| self.calls[self.used[frame.used + index]].found.as_ref();
        let (axiom, place) = match rule.congruence.as_ref().and_then(|c| premise(c.premise)) {
            Some(found) => (found.axiom, found.place),
            None => {
                let split = self.splits[frame.splits..self.live_splits].first();
                let redex = split.and_then(|split| split.splitter.focus());
                (rule.index.unwrap_or(0), place_of(redex.or(self.parts.get(frame.parts))))
            }
        };
        let mut tree = None;
        if request.wants_tree {
            let value = |(slot, unknown): (&Option<Phrase>, &Phrase)| {
                slot.as_ref().unwrap_or(unknown).clone()
            };
            let values: Vec<Phrase> = slots.iter().zip(&rule.unknowns).map(value).collect();
            let premises =
                (0..rule.premises.len()).filter_map(|index| premise(index)?.tree.clone());
            let judgment = match request.engine.is_ordered() {
                true => self.pair(plan, frame, slots, request)?,
                false => fill(grammar, &rule.conclusion, &values),
            };
            tree = Some(Derivation::new(
                judgment,
                rule.index,
                values,
                premises.collect(),
                Standing::Derived,
            ));
        }
        self.parts.truncate(frame.parts + plan.inputs.len());
        build_all(&plan.outputs, grammar, slots, request.work, &mut self.parts).then_some(Found {
            axiom,
            place,
            tree,
        })
    }
}

/// Says whether the budget allowed it.
#[inline]
fn build_all(
    patterns: &[Pattern],
    grammar: &Grammar,
    slots: &[Option<Phrase>],
    work: &Work,
    parts: &mut Vec<Phrase>,
) -> bool {
    patterns
        .iter()
        .all(|pattern| pattern.build(grammar, slots, work).map(|part| parts.push(part)).is_some())
}

/// A configuration has no place in the text, but its first part may have.
#[inline]
pub(crate) fn place_of(redex: Option<&Phrase>) -> u32 {
    let mut starts = std::iter::successors(redex, |phrase| phrase.item(0));
    starts.find_map(Phrase::span).map_or(u32::MAX, |span| span.start)
}
