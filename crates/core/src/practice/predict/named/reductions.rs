//! Give each transition of a run. Where the run has only one rule, naming it would ask nothing, so the redex is asked for.

use std::rc::Rc;

use lockstep_base::diagnostic::excerpt;
use lockstep_base::notation::{Tag, View};
use lockstep_meta::definition::Definition;
use lockstep_rules::{Evaluation, Method, Transition, part_at, sides};
use lockstep_syntax::{Phrase, ProductionId, Role, Wanted};

use super::super::question::sentence;
use super::super::{Feedback, Judgement, Part, Question, Row, Task};
use super::{cited, is_called, read, row, wrong};
use crate::named::wording::{self, quoted};
use crate::named::{Mistaken, Rulebook, marked, whole};

/// How far ahead a configuration is recognised as a later one.
const LOOKAHEAD: usize = 20;
/// A larger configuration is past working by hand.
const MAX_SIZE: u64 = 2_000;

pub(super) struct Reductions {
    definition: Definition,
    run: usize,
    evaluation: Rc<Evaluation>,
    view: View,
    /// The names of the rules that do the work.
    rules: Vec<String>,
    /// The form of the redexes, if there is only one rule.
    redex_form: Option<ProductionId>,
    last: Phrase,
    earlier: Vec<Phrase>,
    /// The transitions from the last configuration, or only those at the redex that has been picked.
    offered: Vec<Transition>,
    has_picked: bool,
    rows: Vec<Row>,
    ending: Option<String>,
}

impl Reductions {
    pub fn new(definition: &Definition, run: usize, start: Phrase, view: View) -> Option<Self> {
        let evaluation = Rulebook::of(definition)?.evaluation(run)?.clone();
        let (engine, mut rules) = (evaluation.relation.engine(), Vec::new());
        let working = evaluation.relation.working_rules();
        for name in working.iter().map(|&rule| engine.rules()[rule].name.to_string()) {
            if !rules.contains(&name) {
                rules.push(name);
            }
        }
        let redex_form = working.first().filter(|_| working.len() == 1).and_then(|&only| {
            let (from, _) = sides(&engine.rules()[only].conclusion)?;
            let redex =
                if from.role() == Some(Role::Plug) { from.children().last()? } else { from };
            Some(redex.production()?.id)
        });
        let (definition, last) = (definition.clone(), start.clone());
        let (earlier, offered, has_picked, rows, ending) = Default::default();
        let mut task = Self {
            definition,
            run,
            evaluation,
            view,
            rules,
            redex_form,
            last,
            earlier,
            offered,
            has_picked,
            rows,
            ending,
        };
        task.arrive(start, None);
        Some(task)
    }

    fn arrive(&mut self, configuration: Phrase, rule: Option<&str>) {
        self.rows.push(row(if rule.is_some() { "→" } else { "" }, &configuration, rule, self.view));
        if self.earlier.contains(&configuration) {
            self.ending =
                Some("This configuration has come before, so the run can go on for ever.".into());
        } else if configuration.size() > MAX_SIZE {
            self.ending = Some("The configuration has grown too large to go on by hand.".into());
        } else {
            let offer = self.evaluation.relation.offer(&configuration);
            let doubt = offer.doubt.filter(|_| offer.transitions.is_empty());
            self.ending = doubt.map(|budget| sentence(&format!("the run stops here: {budget}")));
            self.offered = offer.transitions;
        }
        self.earlier.push(configuration.clone());
        (self.last, self.has_picked) = (configuration, false);
    }

    fn name(&self, transition: &Transition) -> String {
        self.evaluation.relation.engine().rules()[transition.rule].name.to_string()
    }

    /// The paths of the parts that have the form of a redex, while one is to be picked.
    fn places(&self) -> Vec<Vec<u32>> {
        let (mut places, mut pending) = (Vec::new(), vec![(Vec::new(), &self.last)]);
        while let Some((path, part)) =
            pending.pop().filter(|_| !self.has_picked && self.redex_form.is_some())
        {
            let children = part.children().iter().enumerate().rev();
            pending.extend(
                children.map(|(index, child)| ([&path[..], &[index as u32]].concat(), child)),
            );
            if part.production().map(|form| form.id) == self.redex_form {
                places.push(path);
            }
        }
        places
    }

    /// The misconception, or else the other run, that has a transition like this.
    fn diagnosis(&self, is_it: impl Fn(&Transition) -> bool) -> Option<String> {
        let has_it = |rulebook: &Rulebook, run| {
            rulebook
                .evaluation(run)
                .is_some_and(|by| by.relation.offer(&self.last).transitions.iter().any(&is_it))
        };
        if let Some(said) =
            Mistaken::explaining(&self.definition, |mistaken| has_it(&mistaken.rulebook, self.run))
        {
            return Some(said.to_owned());
        }
        let (runs, rulebook) = (&self.definition.system()?.runs, Rulebook::of(&self.definition)?);
        let other = (0..runs.len()).find(|&other| other != self.run && has_it(rulebook, other))?;
        Some(format!(
            "The strategy {} takes that step, but {} does not.",
            runs[other].name, runs[self.run].name
        ))
    }

    fn pick(&mut self, place: Option<&Vec<u32>>) -> Feedback {
        let Some(place) = place else {
            return Feedback::again("There is no part with that number.");
        };
        if self.offered.iter().any(|transition| transition.redex == *place) {
            self.offered.retain(|transition| transition.redex == *place);
            self.has_picked = true;
            return Feedback::new(
                Judgement::Right,
                "That is the redex. Now give the term that it leads to.",
            );
        }
        // A misconception is known by its result, so this looks for where that part would lead.
        let others = Rulebook::of(&self.definition).into_iter().flat_map(|rulebook| {
            let runs = self.definition.system().map_or(0, |system| system.runs.len());
            (0..runs).filter_map(|run| rulebook.evaluation(run))
        });
        let mut elsewhere = others.flat_map(|other| other.relation.offer(&self.last).transitions);
        match elsewhere.find(|transition| transition.redex == *place) {
            Some(taken) => {
                let diagnosis = self.diagnosis(|transition| transition.to == taken.to);
                wrong("That is a redex, but this run does not take it here.", diagnosis.as_deref())
            }
            None => wrong("This run does not rewrite that part here.", None),
        }
    }

    fn halt(&mut self, claims_final: bool) -> Feedback {
        match self.evaluation.answer(&self.last) {
            _ if !self.offered.is_empty() => wrong("A rule does apply here.", None),
            Some(answer) if claims_final => {
                self.ending = Some(format!("Final, with the answer {}.", quoted(&answer)));
                Feedback::new(
                    Judgement::Right,
                    "No rule applies, and the configuration is a final one.",
                )
            }
            Some(_) => wrong("No rule applies, but that alone does not make it stuck.", None),
            None if claims_final => {
                wrong("No rule applies, but it is not a final configuration.", None)
            }
            None => {
                let why = wording::why_stuck(&self.evaluation, &self.last);
                self.ending = Some(format!("Stuck: {why}. The outcome is an error."));
                Feedback::new(Judgement::Right, sentence(&why))
            }
        }
    }

    fn transition(&mut self, cited: Option<&str>, written: Phrase) -> Feedback {
        let engine = self.evaluation.relation.engine().clone();
        // Any rule of the transition's derivation will do as its name.
        let is_named = |transition: &&Transition| {
            let mut used = transition.tree.rules_used().into_iter();
            cited.is_none_or(|cited| used.any(|rule| is_called(&engine.rules()[rule].name, cited)))
        };
        let mut leading_there =
            self.offered.iter().filter(|transition| transition.to == written).peekable();
        let is_reached = leading_there.peek().is_some();
        if let Some(taken) = leading_there.find(is_named).cloned() {
            let (name, renames) =
                (self.name(&taken), wording::renames(&engine.renamings(&taken.tree)));
            self.arrive(written, Some(&name));
            let remark = if renames.is_some() {
                ", with a bound variable renamed to avoid capture"
            } else {
                ""
            };
            return Feedback::new(Judgement::Right, format!("It follows by [{name}]{remark}."));
        }
        if is_reached {
            let cited = excerpt(cited.unwrap_or("")).replace('`', "'");
            return wrong(
                format!("The configuration is right, but the rule is not [{cited}]."),
                None,
            );
        }
        if written == self.last {
            return Feedback::again("That is the last configuration again: edit it into the next.");
        }
        if self.has_picked
            && self
                .evaluation
                .relation
                .offer(&self.last)
                .transitions
                .iter()
                .any(|other| other.to == written)
        {
            return wrong(
                "That is a step of this run, but not at the redex that you picked.",
                None,
            );
        }
        let next = |from: &Phrase| {
            Some(self.evaluation.relation.taken(from)?.to).filter(|to| to.size() <= MAX_SIZE)
        };
        let mut later =
            std::iter::successors(self.offered.first().map(|first| first.to.clone()), next)
                .take(LOOKAHEAD);
        let message = match later.position(|reached| reached == written) {
            _ if self.offered.is_empty() => "No rule applies to this configuration.".into(),
            Some(extra) => format!(
                "The run gets there, but in {} transitions. Give only the first.",
                extra + 1
            ),
            None if cited.is_none() => "That is not the next configuration.".into(),
            None if self.offered.iter().any(|it| is_named(&it)) => {
                "The rule is right, but the configuration is not.".into()
            }
            None => "Neither the rule nor the configuration is right.".to_owned(),
        };
        wrong(message, self.diagnosis(|transition| transition.to == written).as_deref())
    }

    /// A last transition may lead to another kind of configuration, so each kind is tried.
    fn configuration(&self, text: &str) -> Result<Phrase, Feedback> {
        let system = self.definition.system();
        let patterns = system.into_iter().flat_map(|system| match &system.runs[self.run].method {
            Method::Transitions { from, last, .. } => vec![from, last],
            _ => Vec::new(),
        });
        let grammar = self.definition.grammar();
        let phrases = [&self.last]
            .into_iter()
            .chain(self.offered.iter().map(|transition| &transition.to))
            .chain(patterns);
        let step = system.and_then(|system| match &system.runs[self.run].method {
            Method::Transitions { step, .. } => step.production(),
            _ => None,
        });
        let slots = step
            .into_iter()
            .flat_map(|form| form.slots.iter().rev().take(2).rev().map(|slot| slot.sort));
        let mut first_error = None;
        for sort in slots.chain(phrases.filter_map(|phrase| grammar.sort_of(phrase))) {
            match read(&self.definition, text, Wanted::Sort(sort)) {
                Ok(written) if written.is_open() => {
                    return Err(Feedback::again("Fill in each `?`."));
                }
                Ok(written) => return Ok(written),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        Err(first_error.unwrap_or_else(|| Feedback::again("That is not a configuration.")))
    }
}

impl Task for Reductions {
    fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_deref()
    }

    fn question(&self) -> Question {
        let part = |path: Vec<u32>| Part {
            alone: wording::formula(
                &part_at(&self.last, &path).unwrap_or(&self.last).without_spans(),
                self.view,
            ),
            within: marked(&self.last.without_spans(), [(Tag::Redex, path)], self.view),
        };
        let parts: Vec<Part> = self.places().into_iter().map(part).collect();
        if !parts.is_empty() {
            let prompt = "Which part is reduced next? Or is this term stuck, or final?";
            let tagged = self
                .places()
                .into_iter()
                .enumerate()
                .map(|(index, path)| (Tag::Choice(index), path));
            let choosing = Some(marked(&self.last.without_spans(), tagged, self.view));
            return Question { prompt, parts, choosing, ..Question::default() };
        }
        let (prompt, choices) = match self.rules.len() {
            _ if self.has_picked => ("What does the whole term become?", Vec::new()),
            0 | 1 => {
                ("What is the next configuration? Or is this one stuck, or final?", Vec::new())
            }
            _ => (
                "Which rule applies, and what is the next configuration? Or is this one stuck, or final?",
                self.rules.clone(),
            ),
        };
        Question { prompt, draft: whole(&self.last), choices, ..Question::default() }
    }

    fn hints(&self) -> [String; 3] {
        let Some(first) = self.offered.first() else {
            let look = "Look at whether anything is left that this run may rewrite.".into();
            return [look, "No rule applies.".into(), format!("It is {}.", self.solution())];
        };
        let redex = quoted(part_at(&self.last, &first.redex).unwrap_or(&self.last));
        let rule = &self.evaluation.relation.engine().rules()[first.rule];
        let stated = format!("The rule is [{}]: {}.", rule.name, quoted(&rule.conclusion));
        match self.places().is_empty() {
            true => {
                [format!("Look at {redex}."), stated, format!("It gives `{}`.", whole(&first.to))]
            }
            false => [
                "Look for the parts that fit the left of the rule.".into(),
                stated,
                format!("It is part {}, {redex}.", self.solution()),
            ],
        }
    }

    fn solution(&self) -> String {
        match self.offered.first() {
            Some(first) => match self.places().iter().position(|place| *place == first.redex) {
                Some(position) => (position + 1).to_string(),
                None => format!("[{}] {}", self.name(first), whole(&first.to)),
            },
            None if self.evaluation.answer(&self.last).is_some() => "final".into(),
            None => "stuck".into(),
        }
    }

    fn answer(&mut self, reply: &str) -> Feedback {
        let places = self.places();
        let (rule, text) = match reply.to_ascii_lowercase().as_str() {
            "final" => return self.halt(true),
            "stuck" => return self.halt(false),
            number
                if !places.is_empty()
                    && let Ok(number) = number.parse::<usize>() =>
            {
                return self.pick(number.checked_sub(1).and_then(|index| places.get(index)));
            }
            _ => cited(&self.definition, reply),
        };
        if rule.is_none() && self.rules.len() > 1 {
            return Feedback::again("Name the rule as well, or say `stuck` or `final`.");
        }
        match self.configuration(text) {
            Ok(written) => self.transition(rule, written),
            Err(again) => again,
        }
    }
}
