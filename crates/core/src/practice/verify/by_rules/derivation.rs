//! Marks a derivation. Each line is judged by itself, against the premises that are written under it.

use lockstep_base::diagnostic::{Diagnostic, excerpt, nearest};
use lockstep_rules::Engine;
use lockstep_syntax::{Phrase, Wanted};

use super::explain::objection;
use super::inference::{Fit, Step, meets_goal};
use super::{Mark, Marker, Mistaken, Outline, Said, Status, Task, Verdict, Work, has_gap};
use crate::named::wording::quoted;

pub(super) struct Lines {
    outline: Outline,
    engine: Engine,
    goal: Option<Phrase>,
    /// What a line says, from when its conclusion is marked until it is.
    read_ahead: Vec<Option<Said>>,
    next: usize,
}

impl Marker for Lines {}

impl Iterator for Lines {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        let (index, outline) = (self.next, &self.outline);
        let line = outline.lines.get(index)?;
        self.next += 1;
        let said = self.read_ahead[index].take().unwrap_or_else(|| outline.judgment(line));
        let (mut premises, mut numbers) = (Vec::new(), Vec::new());
        for premise in outline.premises(index) {
            let said = self.read_ahead[premise].insert(outline.judgment(&outline.lines[premise]));
            premises.push(said.clone().ok().flatten());
            numbers.push(outline.lines[premise].number);
        }
        let missed = |judgment: &Phrase| {
            self.goal
                .as_ref()
                .filter(|goal| index == 0 && !meets_goal(&self.engine, goal, judgment))
        };
        let verdict = match &said {
            Err(error) => Verdict::unreadable(error),
            Ok(None) => Verdict::new(Status::Unknown, "this line is not done yet"),
            Ok(Some(judgment)) if let Some(goal) = missed(judgment) => Verdict::new(
                Status::Wrong,
                format!("the judgment to be derived is {}, and this is another", quoted(goal)),
            ),
            Ok(Some(judgment)) => self.judge(
                &Step { conclusion: judgment.clone(), premises },
                line.rule.as_deref(),
                &numbers,
            ),
        };
        let mark = super::mark(outline, line, &said, Work::Derivation, verdict);
        Some(Mark { is_first: line.depth == 0, ..mark })
    }
}

impl Lines {
    pub fn new(outline: Outline, engine: &Engine, task: &Task) -> Result<Self, Diagnostic> {
        let goal = task
            .goal
            .as_deref()
            .map(|goal| super::read_goal(&outline.definition, goal, Wanted::Judgment));
        let read_ahead = vec![None; outline.lines.len()];
        Ok(Self { goal: goal.transpose()?, outline, engine: engine.clone(), read_ahead, next: 0 })
    }

    fn judge(&self, step: &Step, name: Option<&str>, lines: &[usize]) -> Verdict {
        let engine = &self.engine;
        let name_of = |rule: usize| &engine.rules()[rule].name;
        if name == Some("?") {
            return Verdict::new(Status::Unknown, "no rule has been chosen yet");
        }
        let tried: Vec<usize> = match name {
            Some(name) => rules_named(engine, name, &step.conclusion),
            None => rules_of(engine, &step.conclusion).collect(),
        };
        match step.best_fit(engine, tried.iter().copied()) {
            Some((Fit::Yes, rule)) => {
                return Verdict::new(Status::Follows, format!("by [{}]", name_of(rule)));
            }
            Some((Fit::Unfinished, rule)) => {
                let until = if has_gap(&step.conclusion) {
                    "its `?` is filled in"
                } else {
                    "its premises are written out"
                };
                return Verdict::new(
                    Status::Unknown,
                    format!("[{}] fits so far, but it is not done until {until}", name_of(rule)),
                );
            }
            Some((Fit::Undecided, rule)) => {
                return Verdict::new(
                    Status::Unknown,
                    format!("whether [{}] fits could not be decided", name_of(rule)),
                );
            }
            Some((Fit::No, _)) | None => {}
        }
        let objections = tried.iter().rev().map(|&rule| objection(engine, rule, step, lines));
        let mut reason = match (objections.max_by_key(|objection| objection.progress), name) {
            (Some(objection), _) if objection.progress > 0 || name.is_some() => objection.sentence,
            (None, Some(name)) => {
                let meant = nearest(name, engine.rules().iter().map(|rule| &*rule.name));
                let meant =
                    meant.map_or_else(String::new, |meant| format!(" (did you mean [{meant}]?)"));
                format!("there is no rule `{}`{meant}", excerpt(name).replace('`', "'"))
            }
            _ => "no rule concludes a judgment of this form".to_owned(),
        };
        let other = step.best_fit(
            engine,
            rules_of(engine, &step.conclusion).filter(|rule| !tried.contains(rule)),
        );
        let is_accepted = |mistaken: &Engine| {
            step.best_fit(mistaken, rules_of(mistaken, &step.conclusion))
                .is_some_and(|(fit, _)| fit == Fit::Yes)
        };
        if let Some((_, rule)) = other.filter(|(fit, _)| *fit >= Fit::Unfinished) {
            reason += &format!("; [{}] would fit", name_of(rule));
        } else if let Some(sentence) = Mistaken::explaining(&self.outline.definition, |mistaken| {
            is_accepted(&mistaken.rulebook.engine)
        }) {
            reason += &format!(". {sentence}");
        }
        Verdict::new(Status::Wrong, reason)
    }
}

/// The rules whose conclusions are the same kind of judgment.
pub(super) fn rules_of<'a>(
    engine: &'a Engine,
    judgment: &'a Phrase,
) -> impl Iterator<Item = usize> + 'a {
    let form = |phrase: &Phrase| phrase.production().map(|form| form.id);
    (0..engine.rules().len())
        .filter(move |&rule| form(&engine.rules()[rule].conclusion) == form(judgment))
}

/// The rules that a name can mean. Its capitals matter only among the rules for this kind of judgment.
pub(super) fn rules_named(engine: &Engine, name: &str, judgment: &Phrase) -> Vec<usize> {
    let plain = |name: &str| name.to_lowercase().replace("beta", "β");
    let is_exact = |rule: &usize| *engine.rules()[*rule].name == *name;
    let is_alike = |rule: &usize| plain(&engine.rules()[*rule].name) == plain(name);
    let choices: [Vec<usize>; 3] = [
        rules_of(engine, judgment).filter(is_exact).collect(),
        rules_of(engine, judgment).filter(is_alike).collect(),
        (0..engine.rules().len()).filter(is_alike).collect(),
    ];
    choices.into_iter().find(|rules| !rules.is_empty()).unwrap_or_default()
}
