//! What the search for a counterexample comes to, and its wording.

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::listed;
use lockstep_base::notation::View;
use lockstep_meta::definition::Definition;
use lockstep_meta::observation::Observation;
use lockstep_rules::{Rules, Trace};
use lockstep_syntax::print::Printer;

use super::trial::{Change, Trial};
use crate::operational;
use crate::search::{Finding, Witness};

pub(super) enum Conclusion {
    Agree,
    Untested(Gap),
    /// One semantics has a result that the other could not confirm.
    Doubtful(Box<Trial>),
    Disagree {
        trial: Box<Trial>,
        change: Change,
        /// The rules that may be at fault, if a transition is.
        suspects: Vec<usize>,
    },
}

pub(super) enum Gap {
    NoPrograms,
    NoResults { programs: u64 },
    Unused { lines: Vec<Line>, programs: u64 },
}

/// A declaration under Rules, by its position among those of its kind.
#[derive(Clone, Copy)]
pub(super) enum Line {
    Input(usize),
    Final(usize),
    Transition(usize),
}

impl Conclusion {
    pub fn refuted_rule(&self) -> Option<usize> {
        match self {
            Self::Disagree { suspects, .. } if let [only] = suspects[..] => Some(only),
            _ => None,
        }
    }

    pub fn into_finding(self, definition: &Definition, rules: &Rules) -> Finding {
        let rule = self.refuted_rule().map(|rule| rules.transitions[rule].name.to_string());
        let witness = |trial: &Trial, row, reason| Witness {
            program: trial.sample.program.to_string(),
            arguments: trial.sample.arguments.iter().map(ToString::to_string).collect(),
            row,
            rule,
            reason,
        };
        match self {
            Self::Agree => Finding::Agree,
            Self::Untested(gap) => Finding::Untested(gap.in_words(definition, rules)),
            Self::Doubtful(trial) => {
                Finding::Doubtful(witness(&trial, None, doubt(definition, &trial)))
            }
            Self::Disagree { trial, change, suspects } => {
                let names =
                    suspects.iter().map(|&rule| Line::Transition(rule).name(definition, rules));
                let reason = disagreement(definition, &trial, &change, &names.collect::<Vec<_>>());
                Finding::Disagree(witness(&trial, Some(change.row), reason))
            }
        }
    }
}

impl Gap {
    fn in_words(&self, definition: &Definition, rules: &Rules) -> String {
        match self {
            Self::NoPrograms => "the grammar has no program of a size that can be tried".into(),
            Self::NoResults { programs } => {
                let programs = counted(*programs, "program");
                format!("the two semantics came to no result to compare on {programs}")
            }
            Self::Unused { lines, programs } => {
                let names: Vec<_> =
                    lines.iter().take(5).map(|l| l.name(definition, rules)).collect();
                format!("none of {} used {}", counted(*programs, "program"), listed(&names, "or"))
            }
        }
    }
}

impl Line {
    /// "[pop]", with its line in the file where the name is not enough.
    fn name(self, definition: &Definition, rules: &Rules) -> String {
        let (rule, name, is_shared) = match self {
            Self::Input(index) => (&rules.inputs[index], "the `input`".into(), true),
            Self::Final(index) => (&rules.finals[index], "the `final`".into(), true),
            Self::Transition(index) => {
                let rule = &rules.transitions[index];
                let namesakes = rules.transitions.iter().filter(|other| other.name == rule.name);
                (rule, format!("[{}]", rule.name), namesakes.count() > 1)
            }
        };
        match rule.span.filter(|_| is_shared) {
            Some(span) => {
                let earlier = definition.text()[..span.range().start].matches('\n').count();
                format!("{name} on line {}", earlier + 1)
            }
            None => name,
        }
    }
}

fn ending(definition: &Definition, trial: &Trial) -> String {
    let sequence = &trial.sequence;
    let last = Printer::print(View::default(), |p| p.phrase(sequence.last()));
    match &sequence.outcome {
        Observation::Bottom(_) => "the SOS goes round in a circle".into(),
        Observation::Unfinished(budget) => format!("the SOS does not end: {budget}"),
        _ if sequence.is_stuck => match why_stuck(definition, trial) {
            Some(why) => format!("the SOS is stuck at `{last}` ({why})"),
            None => format!("the SOS is stuck at `{last}`"),
        },
        answer => format!("the SOS gives {} at the final `{last}`", answer.in_words(definition)),
    }
}

/// What a run of the program would say.
fn why_stuck(definition: &Definition, trial: &Trial) -> Option<String> {
    let arguments = trial.sample.arguments.iter().cloned().collect();
    let machine = operational::start(definition, &trial.sample.program, &arguments)?;
    let mut trace = Trace::new(machine, trial.sequence.steps() as u64 + 1);
    trace.advance(u64::MAX);
    Some(trace.last().sentence())
}

fn disagreement(
    definition: &Definition,
    trial: &Trial,
    change: &Change,
    suspects: &[String],
) -> String {
    let (before, after) = (trial.meaning.in_words(definition), change.after.in_words(definition));
    let reason = match suspects {
        _ if change.row == 0 => {
            format!("the program means {before}, but its initial configuration means {after}")
        }
        [] => format!("{}, but the program means {before}", ending(definition, trial)),
        [rule] => format!("the rule {rule} changes the meaning from {before} to {after}"),
        rules => {
            let rules = listed(rules, "and");
            format!("a transition by {rules} together changes the meaning from {before} to {after}")
        }
    };
    match (&trial.meaning, &change.after) {
        (Observation::Bottom(Some(why)), _) | (_, Observation::Bottom(Some(why))) => {
            format!("{reason} (⊥ because {why})")
        }
        _ => reason,
    }
}

fn doubt(definition: &Definition, trial: &Trial) -> String {
    let (ending, meaning) = (ending(definition, trial), trial.meaning.in_words(definition));
    match &trial.meaning {
        Observation::Unfinished(budget) => {
            format!("{ending}, but the program's meaning has no value: {budget}")
        }
        _ if trial.sequence.outcome.has_ended() => {
            format!("{ending}, which cannot be compared with the program's meaning, {meaning}")
        }
        _ => format!("the program means {meaning}, but {ending}"),
    }
}
