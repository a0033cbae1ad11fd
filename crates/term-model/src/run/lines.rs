//! The proof beside a run: one chain of equalities from ⟦run e⟧ to its events. The lines of a row lead from
//! the state of the row before to its own, each by a clause of the translation or by a constant's rule.

use std::ops::Range;

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};

use super::Run;
use crate::clauses;
use crate::kernel::{Law, State, Theorem};
use crate::meta::{Constant, Notation, Omega, Printer, ShortName, Term};
use crate::operational::{Event, Halt, Rule, Step};
use crate::proof::{Citation, cite, equal_line, most_lines};
use crate::states::{FRAMES, TERM_ROOM, brief, spelled_out};

/// How many events a line has room for, and how many names it defines.
const EVENTS: usize = 8;
const NAMES: usize = 4;

impl Run {
    pub fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        let Some(times) = self.spanned(row) else { return Vec::new() };
        let mut lines = Vec::new();
        if row == 0 {
            let program = self.notation(view).formula(&self.source.term);
            lines.push(Line::new(LineId(vec![0]), Relation::Start, program, None, 0));
        }
        let numbered = |parent: &[u32], first: u32, parts: Vec<Range<usize>>| {
            let mut parts: Vec<_> =
                (first..).map(|index| LineId([parent, &[index]].concat())).zip(parts).collect();
            parts.reverse();
            parts
        };
        let mut pending = numbered(&[], 1, self.divided(times, detail));
        while let Some((id, times)) = pending.pop() {
            let mut finer = self.divided(times.clone(), Detail::Book);
            if finer.len() == 1 {
                finer = self.divided(times.clone(), Detail::Full);
            }
            if finer.len() > 1 && unfolded.contains(&id) {
                pending.extend(numbered(&id.0, 0, finer));
                continue;
            }
            let is_first = row == 0 && times.start == 0;
            let Some(theorem) = Theorem::by_transitions(&self.execution, times.clone()) else {
                break;
            };
            let finer = if finer.len() > 1 { finer.len() } else { 0 };
            lines.push(equal_line(&theorem, id, finer, |state| {
                self.line(times.start, *state, is_first, view)
            }));
        }
        lines
    }

    fn notation(&self, view: View) -> Notation<'static> {
        Notation::new(view, self.source.dialect.is_scheme(), TERM_ROOM)
    }

    /// The times that a row's lines go through. Those of the ending row go on to the events alone.
    fn spanned(&self, row: usize) -> Option<Range<usize>> {
        if row == 0 {
            return Some(0..self.time(0)?);
        }
        if row != self.steps() + 1 || self.verdict.is_none() {
            return self.times(row);
        }
        let times =
            self.time(row - 1)?..self.execution.time() + usize::from(self.execution.is_over());
        (!times.is_empty()).then_some(times)
    }

    /// One line, or a line for each clause and operation with the β-steps that tidy up after it, or one for each transition.
    fn divided(&self, times: Range<usize>, detail: Detail) -> Vec<Range<usize>> {
        let mut starts = vec![times.start];
        match detail {
            Detail::Outline => {}
            Detail::Full => starts.extend(times.clone().skip(1)),
            Detail::Book => {
                let mut last = None;
                for (time, &step) in times
                    .clone()
                    .zip(&self.log[times.start..])
                    .filter(|(_, step)| is_notable(**step))
                {
                    if last.replace(step).is_some_and(|last| self.starts_line(last, step)) {
                        starts.push(time);
                    }
                }
            }
        }
        let together = starts.len().div_ceil(most_lines(detail));
        let starts: Vec<usize> = starts.into_iter().step_by(together).chain([times.end]).collect();
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    fn starts_line(&self, last: Step, step: Step) -> bool {
        match step {
            Step::Enter(phrase) => self.places.get(phrase).is_some_and(|place| !place.is_trivial),
            Step::Deref => !matches!(last, Step::Enter(_)),
            Step::New => last != Step::New,
            Step::Stop => last != Step::Write,
            _ => step != Step::Delta(Constant::OutF),
        }
    }

    /// A state, and why it is equal to the one at `since`.
    fn line(&self, since: usize, state: State, is_first: bool, view: View) -> (Formula, Formula) {
        let mut by = self.reason(since..state.time, is_first);
        if state.time > self.execution.time() {
            return (self.behaviour(view), by);
        }
        let (time, states, notation) = (state.time, self.states(), self.notation(view));
        let mut formula = Formula::default();
        let Some((term, is_cut)) = self.term(time, view) else {
            let events = self.execution.events_until(time - 1);
            self.write_events(formula.group(2), events, view, " ·")
                .append(&notation.formula(&self.last_term()))
                .end();
            return (formula, by);
        };
        self.write_events(formula.group(0), self.execution.events_until(time), view, " ·")
            .group(1)
            .symbol("⟪");
        if is_cut {
            formula.ellipsis().symbol(" ");
        }
        let mut printer = Printer::new(&mut formula, notation);
        printer.print(&term);
        let mut names: Vec<ShortName> = printer.short_names;
        states.write_store_name(formula.symbol(" ; "), time);
        formula.symbol("⟫").end().end();

        let store = states.store_equation(since, time, view, &mut names);
        // The line above has already named the continuation that its phrase is given.
        let named =
            since + usize::from(!is_first && matches!(self.log.get(since), Some(Step::Enter(_))));
        let equations = store.into_iter().chain(spelled_out(names, notation, named, NAMES));
        for (index, equation) in equations.enumerate() {
            by.words(if index == 0 { ", where " } else { " and " }).append(&equation);
        }
        (formula, by)
    }

    /// The term of a state that has not ended, and whether its outer part is left out.
    fn term(&self, time: usize, view: View) -> Option<(Term, bool)> {
        let most = if view.whole { usize::MAX } else { FRAMES };
        self.execution.at(time, |machine, next| {
            let term = match next {
                _ if machine.has_ended() => return None,
                Some(Rule::Beta(_, continuation, Some(_))) if time < self.log.len() => {
                    machine.term_with(&continuation, most)
                }
                _ => machine.term(most, next.is_some()),
            };
            Some((term, machine.depth() > most))
        })
    }

    fn reason(&self, times: Range<usize>, is_first: bool) -> Formula {
        let steps = &self.log[times.start..times.end.min(self.log.len())];
        let has_notable = steps.iter().any(|step| is_notable(*step));
        let mut citations = Vec::new();
        if is_first && self.source.dialect.is_scheme() {
            citations.push(Citation::Clause(&clauses::RUN));
        }
        for &step in steps.iter().filter(|step| !has_notable || is_notable(**step)) {
            let constant = match step {
                Step::Enter(phrase) => {
                    let inner = citations.len();
                    citations.extend(
                        self.places
                            .with_sugar(phrase)
                            .map(|place| Citation::Clause(place.phrase.clause)),
                    );
                    citations[inner..].reverse();
                    continue;
                }
                Step::Beta => {
                    citations.push(Citation::Law(Law::Beta));
                    continue;
                }
                Step::Delta(constant) => constant,
                Step::New => Constant::New,
                Step::Deref => Constant::Deref,
                Step::Update => Constant::Update,
                Step::Read => Constant::Read,
                Step::Write => Constant::Write,
                Step::Stop | Step::Error => self.last_constant(),
            };
            citations.push(Citation::Constant(constant));
        }
        let is_last = times.end > self.log.len();
        if is_last && matches!(self.execution.end, Some(Ok(Halt::Diverges(_)))) {
            citations.push(Citation::Law(Law::Strict));
        }
        match citations.is_empty() {
            true if is_last => Formula::sentence("the events (Fig 3)"),
            true => Formula::sentence("a run starts from the empty store"),
            false => cite(citations),
        }
    }

    /// What a run that is over has come to.
    fn last_constant(&self) -> Constant {
        match self.execution.events.last() {
            Some((_, Event::Stop)) => Constant::Stop,
            Some((_, Event::Error(cause))) => Constant::Error(*cause),
            _ => Constant::Omega(Omega::Written),
        }
    }

    fn last_term(&self) -> Term {
        self.last_constant().into()
    }

    /// All that the run does: the process that just writes and ends, if it reads nothing, or else its events.
    fn behaviour(&self, view: View) -> Formula {
        let events = &self.execution.events;
        let reads = events.iter().any(|(_, event)| matches!(event, Event::Read(_)));
        if !reads && events.len() <= EVENTS {
            let mut process = self.last_term();
            for (_, event) in events.iter().rev() {
                if let Event::Write(n) = event {
                    process = Constant::Write.of([Term::integer(n.clone()), process]);
                }
            }
            return self.notation(view).formula(&process);
        }
        let mut formula = Formula::default();
        match events.split_last() {
            Some(((_, last @ (Event::Stop | Event::Error(_))), earlier)) => {
                self.write_events(formula.group(2), earlier, view, "").words(&last.to_string())
            }
            _ => self.write_events(formula.group(2), events, view, " ·").symbol("Ω"),
        };
        formula.end();
        formula
    }

    /// The latest events and then `sign`, if there are any.
    fn write_events<'f>(
        &self,
        formula: &'f mut Formula,
        events: &[(usize, Event)],
        view: View,
        sign: &'static str,
    ) -> &'f mut Formula {
        let left_out = if view.whole { 0 } else { events.len().saturating_sub(EVENTS) };
        if left_out > 0 {
            formula.ellipsis().symbol(" ");
        }
        let shown = events[left_out..]
            .iter()
            .map(|(_, event)| if view.whole { event.to_string() } else { brief(event) });
        formula.words(&shown.collect::<Vec<_>>().join(" "));
        if events.is_empty() { formula } else { formula.symbol(sign).words(" ") }
    }
}

/// Whether a reason names the step. The others only pass a value or a continuation on.
fn is_notable(step: Step) -> bool {
    use Constant::{Compute, InB, InF, InN, InU, OutN, Spread};
    !matches!(step, Step::Beta | Step::Delta(InN | InF | InB | InU | OutN | Spread(_) | Compute))
}
