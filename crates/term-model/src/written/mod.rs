//! Judges the lines of a written proof. Terms are joined by the laws, and states by running them.

mod reader;
mod released;

use std::collections::BTreeMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::Formula;
use lockstep_base::row::Detail;

use self::reader::{Reader, Written};
use self::released::Released;
use crate::kernel::{Law, Move, State, Theorem};
use crate::meta::{Binder, Constant, Node, Side, Term, Visit, Zipper};
use crate::operational::{Event, Execution, Halt};
use crate::proof::{self, Citation, Joiner, Plan, Walks, cite};
use crate::states::brief;
use crate::translate::written_out;
use crate::{Dialect, Finding, Inquiry, Run};

/// How a written line stands to the one above.
pub enum Judgment {
    /// It is a first line, and well typed.
    Start,
    /// The kernel has made the theorem that the two are equal. This cites its laws.
    Follows(Formula),
    /// The same, but the proof is too long for one step.
    Leap(Formula),
    /// Running the two told them apart, in the way that this says.
    Different(String),
    /// It is not a well-typed term or state. Where that may be the notation's doing, the flag is set.
    Unreadable(Diagnostic, bool),
    AboveUnreadable,
    Unknown,
}

impl Judgment {
    fn proved<T>(_theorem: &Theorem<T>, by: Formula, is_leap: bool) -> Self {
        if is_leap { Self::Leap(by) } else { Self::Follows(by) }
    }
}

pub struct Judge {
    dialect: Dialect,
    /// The run of the proof's program. It gives the input, and the meaning of names such as κ₁₇ and Σ₂.
    run: Option<Run>,
    /// Made when it is first needed.
    released: Option<Option<Released>>,
    /// What is left for all the searches of this proof, in transitions' worth.
    work: u64,
}

impl Judge {
    pub fn new(dialect: Dialect, mut run: Option<Run>) -> Self {
        if let Some(run) = &mut run {
            run.advance(u64::MAX);
        }
        Self { dialect, run, released: None, work: Limits::WRITTEN_PROOF_WORK }
    }

    pub fn line(&mut self, above: Option<&str>, line: &str) -> Judgment {
        if let Some(judgment) = self.as_released(above, line) {
            return judgment;
        }
        let (earlier, later) = self.read(above, line);
        let (earlier, later) = match (earlier, later) {
            (_, Err(error)) => return Judgment::Unreadable(error, line.contains(['…', '⟦', '⟪'])),
            (None, Ok(_)) => return Judgment::Start,
            (Some(Err(_)), Ok(_)) => return Judgment::AboveUnreadable,
            (Some(Ok(earlier)), Ok(later)) => (earlier, later),
        };
        let judgment = match earlier.is_term() && later.is_term() {
            true => {
                let terms = [&earlier.term, &later.term];
                self.by_laws(terms).or_else(|| self.told_apart([above?, line], terms))
            }
            false => self.states([earlier, later]),
        };
        judgment.unwrap_or(Judgment::Unknown)
    }

    fn as_released(&mut self, above: Option<&str>, line: &str) -> Option<Judgment> {
        let run = self.run.as_ref().filter(|_| !line.contains('⟪'))?;
        let printed =
            self.released.get_or_insert_with(|| Released::new(run)).as_mut()?.find(above, line)?;
        match (above, &printed.step) {
            (Some(_), Some((theorem, by))) => Some(Judgment::proved(theorem, by.clone(), false)),
            (Some(_), None) => None,
            (None, _) => Some(Judgment::Start),
        }
    }

    /// `e` is any expression in both lines, unless one of them needs it to be a variable.
    fn read(
        &self,
        above: Option<&str>,
        line: &str,
    ) -> (Option<Result<Written, Diagnostic>>, Result<Written, Diagnostic>) {
        let both = |reader: &mut Reader| (above.map(|above| reader.line(above)), reader.line(line));
        let mut reader = Reader::new(self.dialect, self.run.as_ref(), true);
        let read = both(&mut reader);
        if reader.has_variable_e {
            both(&mut Reader::new(self.dialect, self.run.as_ref(), false))
        } else {
            read
        }
    }

    /// None if the budget for the proof has run out.
    fn spend(&mut self, work: u64) -> Option<()> {
        self.work = self.work.saturating_sub(work);
        (self.work > 0).then_some(())
    }

    fn by_laws(&mut self, terms: [&Term; 2]) -> Option<Judgment> {
        let (path, parts) = difference(terms);
        let mut walks = self.by_one_law(terms, &path);
        if walks.is_none() && !path.is_empty() {
            let down: Vec<Move> = path.iter().map(|side| Move::Down(*side)).collect();
            walks = self.joined(parts).map(|walks| walks.map(|walk| [down.clone(), walk].concat()));
        }
        let walks = walks.or_else(|| self.joined(terms))?;
        let theorem = Theorem::by_joining(terms, &walks)?;
        let mut citations = Vec::new();
        for (term, moves) in terms.into_iter().zip(&walks) {
            let links = proof::links(term, moves, &proof::stretches(moves, Detail::Outline))?;
            citations.extend(links.into_iter().flat_map(|link| link.citations));
        }
        let on_store = citations
            .iter()
            .filter(|cited| matches!(cited, Citation::Law(law) if law.is_about_store()));
        let is_leap = on_store.count() > Limits::STORE_LAWS_IN_A_STEP;
        let by = if citations.is_empty() {
            Formula::sentence("the clauses and the notation")
        } else {
            cite(citations)
        };
        Some(Judgment::proved(&theorem, by, is_leap))
    }

    /// No law, or one in either direction. It must apply on the way to where the terms differ.
    fn by_one_law(&mut self, terms: [&Term; 2], path: &[Side]) -> Option<Walks> {
        if terms[0].same(terms[1]) {
            return Some([Vec::new(), Vec::new()]);
        }
        let mut places = [Zipper::at(terms[0].clone(), path)?, Zipper::at(terms[1].clone(), path)?];
        loop {
            self.spend(places[0].focus.size() as u64)?;
            for (law, ..) in Law::ALL {
                let leads_to_other = |side: &usize| {
                    law.apply(&places[*side].focus, &mut 0)
                        .is_some_and(|equal| equal.same(&places[1 - side].focus))
                };
                if let Some(side) = (0..2).find(leads_to_other) {
                    let mut walks = [Vec::new(), Vec::new()];
                    walks[side] = places[side]
                        .path()
                        .into_iter()
                        .map(Move::Down)
                        .chain([Move::Apply(law)])
                        .collect();
                    return Some(walks);
                }
            }
            places[0].up().and(places[1].up())?;
        }
    }

    fn joined(&mut self, terms: [&Term; 2]) -> Option<Walks> {
        let mut joiner = Joiner::new(terms, Plan::WRITTEN);
        loop {
            let (end, work) = joiner.step();
            self.spend(work)?;
            if let Some(walks) = end {
                return walks;
            }
        }
    }

    /// Looks for a context in which the terms make different events: in the source language, if each is just a phrase.
    fn told_apart(&mut self, lines: [&str; 2], terms: [&Term; 2]) -> Option<Judgment> {
        let phrases = lines.map(|line| {
            line.trim().strip_prefix('⟦')?.strip_suffix('⟧').filter(|text| !text.contains('⟧'))
        });
        let (dialect, [left, right]) = match phrases {
            [Some(left), Some(right)] if !left.starts_with("run ") => {
                (self.dialect, [left, right].map(String::from))
            }
            _ => (Dialect::Meta, as_texts(terms)),
        };
        let input = self.run.as_ref().map_or(Vec::new(), |run| run.source.input.to_vec());
        let mut inquiry = Inquiry::new([&left, &right], [dialect; 2], input).ok()?.without_proof();
        loop {
            match inquiry.step() {
                (Some(Finding::Different(witness)), _) => {
                    let place = if witness.context == "□" {
                        String::new()
                    } else {
                        format!("in `{}`, ", witness.context)
                    };
                    return Some(Judgment::Different(format!("{place}{witness}")));
                }
                (Some(_), _) => return None,
                (None, work) => self.spend(work)?,
            }
        }
    }

    fn states(&mut self, lines: [Written; 2]) -> Option<Judgment> {
        let input = self.run.as_ref().map_or(Rc::from([]), |run| run.source.input.clone());
        self.spend(
            lines.iter().flat_map(|line| &line.store).map(|cells| cells.len() as u64).sum(),
        )?;
        let mut runs = lines.map(|Written { events, term, store }| {
            Execution::resume(
                term,
                store.unwrap_or_default(),
                events,
                input.clone(),
                Limits::WRITTEN_STATE_STEPS,
            )
        });
        for (steps, is_leap) in
            [(Limits::TRANSITIONS_IN_A_STEP, false), (Limits::WRITTEN_STATE_STEPS, true)]
        {
            for run in &mut runs {
                let before = run.spent();
                run.advance(steps, &mut |_, _| {});
                self.spend(run.spent() - before)?;
            }
            if let Some(difference) = first_difference(&runs) {
                return Some(Judgment::Different(difference));
            }
            if let Some((theorem, transitions)) = meeting(&runs, is_leap) {
                let by = match transitions {
                    0 => "the clauses and the notation".to_owned(),
                    _ => format!(
                        "{} (Figs 2 and 3)",
                        lockstep_base::budget::counted(transitions as u64, "transition")
                    ),
                };
                return Some(Judgment::proved(&theorem, Formula::sentence(&by), is_leap));
            }
        }
        None
    }
}

fn as_texts(terms: [&Term; 2]) -> [String; 2] {
    // Read back, a free variable called `+` or `⟦e⟧` would not be one.
    let mut names = BTreeMap::new();
    terms.map(|term| {
        let renamed = term.map(&mut |part, _| match part.node() {
            Node::Free(x)
                if Constant::named(&x.name).is_some()
                    || !x.name.chars().all(char::is_alphabetic) =>
            {
                let next = names.len() + 1;
                let name = format!("u{}", names.entry(x.name.clone()).or_insert(next));
                Visit::Replace(Term::free(&Rc::new(Binder::new(name, None))))
            }
            _ => Visit::Descend,
        });
        written_out(&renamed, Dialect::Meta).to_string()
    })
}

/// The way to the smallest part outside which two terms are the same, and that part of each.
fn difference(mut terms: [&Term; 2]) -> (Vec<Side>, [&Term; 2]) {
    let mut path = Vec::new();
    loop {
        let (side, parts) = match terms.map(Term::node) {
            [Node::Lambda(_, a), Node::Lambda(_, b)] => (Side::Body, [a, b]),
            [Node::Apply(f, a), Node::Apply(g, b)] if f.same(g) => (Side::Argument, [a, b]),
            [Node::Apply(f, a), Node::Apply(g, b)] if a.same(b) => (Side::Function, [f, g]),
            _ => return (path, terms),
        };
        path.push(side);
        terms = parts;
    }
}

/// The theorem that two runs start from equal states, and how many transitions it takes.
/// One may come to where the other starts, or, within a step, both to one state. Or both may be over.
fn meeting(runs: &[Execution; 2], is_leap: bool) -> Option<(Theorem<State<'_>>, usize)> {
    let [left, right] = runs;
    let ends = [left.time(), right.time()];
    let [far_left, far_right] = ends.map(|end| end.min(Limits::TRANSITIONS_IN_A_LEAP));
    let one_moves =
        (0..=far_left).map(|time| [time, 0]).chain((1..=far_right).map(|time| [0, time]));
    let both_move = (1..=if is_leap { 0 } else { far_left })
        .flat_map(|one| (1..=far_right).map(move |other| [one, other]));
    one_moves.chain([ends]).chain(both_move).find_map(|[one, other]| {
        let theorem = Theorem::by_meeting(
            State { execution: left, time: one },
            State { execution: right, time: other },
        )?;
        Some((theorem, one + other))
    })
}

/// What each run does where they first differ, if they are known to.
fn first_difference(runs: &[Execution; 2]) -> Option<String> {
    let pairs = runs[0].events.iter().zip(&runs[1].events);
    let agreed = pairs.take_while(|((_, one), (_, other))| one.looks_like(other)).count();
    let events: [Option<&Event>; 2] =
        runs.each_ref().map(|run| run.events.get(agreed).map(|(_, event)| event));
    let says = |side: usize| match events[side] {
        Some(event) => Some(format!("makes `{}`", brief(event))),
        None => matches!(runs[side].end, Some(Ok(Halt::Diverges(_))))
            .then(|| "makes no event, ever".to_owned()),
    };
    events[0].or(events[1])?;
    Some(format!("where the first {}, the second {}", says(0)?, says(1)?))
}
