//! Marks a chain of transitions. Each configuration is judged against the one written before it.

use std::collections::{HashSet, VecDeque};

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::diagnostic::{Diagnostic, excerpt, listed};
use lockstep_rules::{Engine, Relation, Transition, part_at};
use lockstep_syntax::spelling::strip_symbol;
use lockstep_syntax::{Phrase, Terminal};

use super::arrows::{Way, arrow, equals_sign, joined, read_goal, ways};
use super::inference::meets_goal;
use super::{Line, Mark, Marker, Mistaken, Outline, Said, Status, Task, Verdict, Work, has_gap};
use crate::named::wording::quoted;

pub(super) struct Chain {
    outline: Outline,
    engine: Engine,
    /// Those that the first line can start, and first the one that a plain arrow means.
    ways: Vec<Way>,
    /// Whether the lecturer chose the first, so that no arrow may choose another.
    is_pinned: bool,
    /// Where the chain must start, and where it must end if the goal says.
    goal: Option<(Phrase, Option<Phrase>)>,
    previous: Option<Phrase>,
    next: usize,
    /// How many more transitions may be tried in search of steps that were left out.
    leaps: usize,
}

impl Marker for Chain {}

impl Iterator for Chain {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        let line = self.outline.lines.get(self.next)?.clone();
        self.next += 1;
        let (said, mut verdict) =
            if self.next == 1 { self.first(&line) } else { self.later(&line) };
        self.previous = said.clone().ok().flatten().filter(|phrase| !phrase.is_open());
        let is_last = self.next == self.outline.lines.len();
        let is_final = is_last && self.previous.as_ref().is_some_and(|last| self.is_final(last));
        if let Some(lack) =
            self.short_of_goal(is_final).filter(|_| is_last && verdict.status <= Status::Leap)
        {
            verdict = Verdict::new(Status::Unknown, format!("{}, but {lack}", verdict.reason));
        }
        let mark = super::mark(&self.outline, &line, &said, Work::Transitions, verdict);
        Some(Mark { is_first: self.next == 1, is_answer: is_final, depth: 0, ..mark })
    }
}

impl Chain {
    pub fn new(mut outline: Outline, engine: &Engine, task: &Task) -> Result<Self, Diagnostic> {
        outline.lines = joined(&outline);
        let mut ways = ways(&outline);
        let starts = |way: &Way| {
            outline
                .lines
                .first()
                .is_some_and(|first| outline.said(first.span, way.sides()[0]).is_ok())
        };
        if ways.iter().any(starts) {
            ways.retain(starts);
        }
        if ways.is_empty() {
            return Err(Diagnostic::new("this definition has no transitions")
                .with_help("write a derivation instead"));
        }
        let goal =
            task.goal.as_deref().map(|goal| read_goal(goal, &outline, &mut ways)).transpose()?;
        let is_pinned = task.run.is_some() || goal.is_some();
        if let Some(name) = task
            .run
            .as_deref()
            .or(outline.header(&["semantics", "run", "strategy"]).filter(|_| !is_pinned))
        {
            let Some(chosen) = ways.iter().position(|way| way.run.as_deref() == Some(name)) else {
                let names: Vec<String> =
                    ways.iter().filter_map(|way| Some(way.run.as_ref()?.to_string())).collect();
                let error =
                    Diagnostic::new(format!("no run by transitions is called `{}`", excerpt(name)));
                return Err(error.with_help(format!("choose {}", listed(&names, "or"))));
            };
            ways[..=chosen].rotate_right(1);
        }
        Ok(Self {
            outline,
            engine: engine.clone(),
            ways,
            is_pinned,
            goal,
            previous: None,
            next: 0,
            leaps: Limits::VERIFY_LEAPS,
        })
    }

    pub fn starts_well(&self) -> bool {
        self.outline.lines.first().is_some_and(|line| self.first(line).0.is_ok())
    }

    fn first(&self, line: &Line) -> (Said, Verdict) {
        let said = self.outline.said(line.span, self.ways[0].sides()[0]);
        let verdict = match (&said, &self.goal) {
            (Err(error), _) => Verdict::unreadable(error),
            (Ok(Some(start)), Some((goal, _))) if !meets_goal(&self.engine, goal, start) => {
                Verdict::new(
                    Status::Wrong,
                    format!(
                        "the chain is to start from {}, and this is something else",
                        quoted(goal)
                    ),
                )
            }
            (Ok(Some(start)), _) if !start.is_open() => {
                Verdict::new(Status::Follows, "the chain starts here")
            }
            _ => Verdict::new(Status::Unknown, "this line is not done yet"),
        };
        (said, verdict)
    }

    fn later(&mut self, line: &Line) -> (Said, Verdict) {
        let text = self.outline.part(line.span);
        let arrow = arrow(text, self.engine.grammar());
        let length =
            arrow.as_ref().map_or_else(|| equals_sign(text).unwrap_or(0), |arrow| arrow.length);
        let written = arrow.as_ref().and_then(|arrow| arrow.terminal.as_ref());
        // `->` may spell one of several arrows, and then it means the one that was chosen.
        let is_plain = strip_symbol(text, "→").is_some()
            && written.is_none_or(|arrow| arrow.subscript.is_none());
        let named = self.ways.iter().position(|way| written.is_some() && way.arrow() == written);
        let way = named.filter(|_| !is_plain).unwrap_or(0);
        let rest = Outline::last(line.span, text.len() - length);
        let said = self.outline.said(rest, self.ways[way].sides()[usize::from(arrow.is_some())]);
        let verdict = match (&said, self.previous.clone(), arrow) {
            (Err(error), ..) => Verdict::unreadable(error),
            _ if way != 0 && self.is_pinned => {
                Verdict::new(Status::Wrong, format!("this chain is to go by {}", self.name_of(0)))
            }
            (Ok(None), ..) => Verdict::new(Status::Unknown, "this line is not done yet"),
            (_, None, _) => {
                Verdict::new(Status::Unknown, "the line before is not done, or cannot be read")
            }
            (Ok(Some(to)), Some(from), None) if *to == from => {
                Verdict::new(Status::Follows, "it is the same, up to bound names")
            }
            (Ok(Some(_)), Some(_), None) => Verdict::new(
                Status::Wrong,
                "this is not the same as the line before; a step starts with `->`",
            ),
            (Ok(Some(to)), Some(from), Some(arrow)) => {
                self.judge(way, &from, to, arrow.is_starred, line.rule.as_deref())
            }
        };
        (said, verdict)
    }

    fn name_of(&self, way: usize) -> String {
        match &self.ways[way] {
            Way { run: Some(name), .. } => name.to_string(),
            way => format!("`{}`", way.arrow().map_or_else(String::new, Terminal::to_string)),
        }
    }

    fn judge(
        &mut self,
        way: usize,
        from: &Phrase,
        to: &Phrase,
        is_starred: bool,
        name: Option<&str>,
    ) -> Verdict {
        let engine = self.engine.clone();
        let relation = Relation::new(&engine, &self.ways[way].step);
        let offer = relation.offer(from);
        let rule_of = |transition: &Transition| &engine.rules()[transition.rule].name;
        let leads_there =
            |next: &Phrase| next == to || has_gap(to) && meets_goal(&engine, next, to);
        let taken: Vec<&Transition> =
            offer.transitions.iter().filter(|transition| leads_there(&transition.to)).collect();
        let is_named = |transition: &&&Transition| {
            let uses = |name| {
                transition.tree.nodes().any(|node| {
                    node.rule().is_some_and(|rule| {
                        super::derivation::rules_named(&engine, name, node.judgment())
                            .contains(&rule)
                    })
                })
            };
            // Any strategy's step may be called by the rule that all of them restrict, as `β` is.
            let is_family = |name: &str| {
                rule_of(transition).split('-').next() == Some(&name.replace("beta", "β"))
            };
            name.is_none_or(|name| name == "?" || uses(name) || is_family(name))
        };
        match (taken.iter().find(is_named), taken.first()) {
            (Some(_), _) if has_gap(to) => {
                return Verdict::new(
                    Status::Unknown,
                    "this fits so far, but it is not done until its `?` is filled in",
                );
            }
            (Some(transition), _) => {
                return Verdict::new(Status::Follows, format!("by [{}]", rule_of(transition)));
            }
            (None, Some(transition)) => {
                let name = excerpt(name.unwrap_or("")).replace('`', "'");
                return Verdict::new(
                    Status::Wrong,
                    format!(
                        "this step is right, but it is by [{}], not by `{name}`",
                        rule_of(transition)
                    ),
                );
            }
            (None, None) if is_starred && from == to => {
                return Verdict::new(Status::Follows, "in no steps");
            }
            (None, None) => {}
        }
        let slip = self.slip(way, from, to).filter(|_| !is_starred);
        let distance = self.distance(&relation, from, to);
        if let (Ok(Some(steps)), None) = (distance, &slip) {
            let steps = counted(steps as u64, "step");
            // One starred step to the end is not the work that a goal asks for.
            return match is_starred && self.goal.is_none() {
                true => Verdict::new(Status::Follows, format!("in {steps}")),
                false => Verdict::new(Status::Leap, format!("this is {steps} further on, not one")),
            };
        }
        if offer.doubt.is_some() || is_starred && distance.is_err() {
            return Verdict::new(
                Status::Unknown,
                "the budget ran out before this was reached or ruled out",
            );
        }
        let instead = match &offer.transitions[..] {
            [] => "the line before has no next step".to_owned(),
            _ if is_starred => "no steps lead from the line before to this".to_owned(),
            [only] => {
                format!("[{}] leads to {}, not to {}", rule_of(only), quoted(&only.to), quoted(to))
            }
            [first, ..] => format!(
                "none of the {} from the line before leads here; [{}] leads to {}",
                counted(offer.transitions.len() as u64, "step"),
                rule_of(first),
                quoted(&first.to)
            ),
        };
        Verdict::new(
            Status::Wrong,
            slip.map_or(instead.clone(), |slip| format!("{instead}. {slip}")),
        )
    }

    /// The mistaken idea, or the other strategy, by which this would be a step.
    fn slip(&self, way: usize, from: &Phrase, to: &Phrase) -> Option<String> {
        let step_by = |engine: &Engine, way: &Way| {
            Relation::new(engine, &way.step)
                .offer(from)
                .transitions
                .into_iter()
                .find(|transition| transition.to == *to)
        };
        let mistaken = Mistaken::explaining(&self.outline.definition, |mistaken| {
            step_by(&mistaken.rulebook.engine, &self.ways[way]).is_some()
        });
        let mut others = self
            .ways
            .iter()
            .enumerate()
            .filter(|(index, other)| *index != way && other.run.is_some());
        let Some((other, step)) =
            others.find_map(|(index, other)| Some((index, step_by(&self.engine, other)?)))
        else {
            return mistaken.map(str::to_owned);
        };
        let redex = quoted(part_at(from, &step.redex).unwrap_or(from));
        let (ours, theirs) = (self.name_of(way), self.name_of(other));
        let choosing = if self.is_pinned {
            String::new()
        } else {
            format!(" To go by that, start with `semantics: {theirs}`.")
        };
        let mistaken = mistaken.map_or_else(String::new, |sentence| format!(" {sentence}"));
        Some(format!(
            "The strategy {ours} does not take the redex {redex} here, though {theirs} does.{mistaken}{choosing}"
        ))
    }

    /// The fewest transitions from one to the other, if there are any. An error says that the budget ran out.
    fn distance(
        &mut self,
        relation: &Relation,
        from: &Phrase,
        to: &Phrase,
    ) -> Result<Option<usize>, ()> {
        let (mut seen, mut pending) =
            (HashSet::from([from.clone()]), VecDeque::from([(from.clone(), 0)]));
        let mut left = Limits::VERIFY_LEAP.min(self.leaps);
        while let Some((configuration, steps)) = pending.pop_front() {
            let offer = relation.offer(&configuration);
            let cost = 1 + (offer.work + configuration.size()) as usize / 100;
            self.leaps = self.leaps.saturating_sub(cost);
            if offer.transitions.iter().any(|transition| transition.to == *to) {
                return Ok(Some(steps + 1));
            }
            left = left.checked_sub(cost).filter(|_| offer.doubt.is_none()).ok_or(())?;
            let new = offer
                .transitions
                .into_iter()
                .map(|transition| transition.to)
                .filter(|next| seen.insert(next.clone()));
            pending.extend(new.map(|next| (next, steps + 1)));
        }
        Ok(None)
    }

    fn is_final(&self, configuration: &Phrase) -> bool {
        let offer = Relation::new(&self.engine, &self.ways[0].step).offer(configuration);
        offer.transitions.is_empty() && offer.doubt.is_none()
    }

    /// What the chain still lacks, if it stops here and has a goal.
    fn short_of_goal(&self, is_final: bool) -> Option<String> {
        match (&self.goal.as_ref()?.1, &self.previous) {
            (Some(end), Some(last)) if !end.is_open() => {
                (end != last).then(|| format!("the chain is to go on to {}", quoted(end)))
            }
            (Some(end), Some(last)) if is_final && !meets_goal(&self.engine, end, last) => {
                Some(format!("the chain is to end in {}", quoted(end)))
            }
            _ => (!is_final).then(|| "the chain is not finished: there is a next step".to_owned()),
        }
    }
}
