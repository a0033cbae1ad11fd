//! What a check finds, as plain data and in words.

use lockstep_base::diagnostic::excerpt;
use lockstep_base::notation::View;
use lockstep_base::outcome::Outcome;
use lockstep_syntax::print::Printer;

use super::trial::{Change, Judgement, Trial};

/// Whether a definition's two semantics agree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// They agree on every program that was tried, and each of the file's own rules is proved or was used.
    Agree,
    /// The definition has no SOS rules, so there is nothing to compare.
    NoRules,
    /// They disagree on this program.
    Disagree(Witness),
    /// On this program one semantics has a result, and the other has none within its budget.
    Doubtful(Witness),
    /// The search did not get far enough to tell, for this reason.
    Untested(String),
}

/// A program that shows what is wrong, made as small as the search could.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The program, as it would be typed.
    pub program: String,
    /// Its arguments, in decimal.
    pub arguments: Vec<String>,
    /// The first row of its run whose meaning changes, if the two disagree.
    pub row: Option<usize>,
    /// The rule of the transition into that row.
    pub rule: Option<String>,
    /// What goes wrong, with `backticks` around code.
    pub reason: String,
}

/// What is known of one SOS rule, or of several of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleStatus {
    /// Its name.
    pub name: String,
    /// Whether it is proved to preserve the meaning of every configuration that it applies to.
    pub proved: bool,
    /// The number of programs that used it, and on which the two semantics agreed.
    pub programs: u64,
    /// Whether it changes the meaning in the counterexample.
    pub refuted: bool,
}

impl Finding {
    /// The program that it is about, if any.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Disagree(witness) | Self::Doubtful(witness) => Some(witness),
            _ => None,
        }
    }

    /// Whether the check passes.
    pub fn is_ok(&self) -> bool {
        matches!(self, Self::Agree | Self::NoRules)
    }

    pub(super) fn of(mut trial: Trial) -> Self {
        let change = trial.change(200).filter(|_| trial.judgement == Judgement::Disagree);
        let witness = Witness {
            program: trial.case.program.to_string(),
            arguments: trial.case.arguments.iter().map(ToString::to_string).collect(),
            row: change.as_ref().map(|change| change.row),
            rule: change.as_ref().and_then(|change| Some(change.rule.as_ref()?.to_string())),
            reason: match &change {
                Some(change) => disagreement(&trial, change),
                None => doubt(&trial),
            },
        };
        if change.is_some() { Self::Disagree(witness) } else { Self::Doubtful(witness) }
    }
}

impl RuleStatus {
    /// "proved", "tested on 1,204 programs", "changes the meaning" or "neither proved nor tested".
    pub fn summary(&self) -> String {
        let programs = lockstep_base::budget::counted(self.programs, "program");
        match self {
            Self { refuted: true, .. } => "changes the meaning".into(),
            Self { proved: true, .. } => "proved".into(),
            Self { programs: 0, .. } => "neither proved nor tested".into(),
            _ => format!("only tested, on {programs}"),
        }
    }
}

fn shown(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Answer(answer) => excerpt(answer),
        Outcome::Error(_) => "the error answer".into(),
        _ => "⊥".into(),
    }
}

fn ending(trial: &Trial) -> String {
    let (configuration, why) = trial.ending();
    match &trial.operational {
        Outcome::Answer(answer) => format!("the SOS gives {}", excerpt(answer)),
        Outcome::Error(_) => {
            let configuration = Printer::print(View::default(), |p| p.phrase(&configuration));
            format!("the SOS is stuck at `{configuration}` ({why})")
        }
        Outcome::Diverges(_) => "the SOS goes round in a circle".into(),
        unended => format!("the SOS does not end: {}", unended.detail()),
    }
}

fn disagreement(trial: &Trial, change: &Change) -> String {
    let (before, after) = (shown(&change.before), shown(&change.after));
    let reason = match &change.rule {
        _ if change.is_ending => format!("{}, but the program means {before}", ending(trial)),
        Some(rule) => format!("the rule [{rule}] changes the meaning from {before} to {after}"),
        None => format!("the program means {before}, but its initial configuration means {after}"),
    };
    let cause = [&change.before, &change.after].into_iter().find_map(|outcome| match outcome {
        Outcome::Diverges(why) => {
            Some(why.split_once("since ")?.1).filter(|why| !why.ends_with('⊥'))
        }
        _ => None,
    });
    cause.map_or(reason.clone(), |cause| format!("{reason} (⊥ because {cause})"))
}

fn doubt(trial: &Trial) -> String {
    match &trial.denotational {
        Outcome::Limit(budget) => {
            format!("{}, but the program's meaning has no value: {budget}", ending(trial))
        }
        meaning => format!("the program means {}, but {}", shown(meaning), ending(trial)),
    }
}
