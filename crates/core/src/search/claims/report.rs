//! What is known of each claim, as plain data and in words.

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::diagnostic::listed;
use lockstep_base::outcome::Outcome;
use lockstep_meta::definition::Definition;
use lockstep_rules::{Derivation, Engine, Premise};
use lockstep_syntax::{Bindings, Phrase, shown};

use super::agreement::Agreement;
use super::implication::{Implication, solve};
use super::tester::{Property, Tester};
use super::{Judgement, Trial};
use crate::Tree;
use crate::named::wording::quoted;
use crate::named::{Ending, Progress};
use crate::search::{Finding, Witness};

/// What is known of one claim of a definition in format 2.
#[derive(Clone)]
#[non_exhaustive]
pub struct ClaimStatus {
    /// Its name.
    pub name: String,
    /// Whether it has stood up.
    pub verdict: ClaimVerdict,
    /// The number of cases that it was tested on, and held in.
    pub cases: u64,
    /// The number of further programs on which its runs had no results that can be compared.
    pub not_compared: u64,
    /// The rules that it is about and that none of those cases used.
    pub unused_rules: Vec<String>,
    /// The case that refutes it, or that could not be decided.
    pub case: Option<Refutation>,
}

/// How a claim has fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClaimVerdict {
    /// It holds in every case that was tried, which is evidence and no proof.
    Tested,
    /// It has a counterexample.
    Refuted,
    /// No case met its premises, or one could not be decided within the budget.
    Unknown,
}

/// A case in which a claim fails or cannot be decided.
#[derive(Clone)]
#[non_exhaustive]
pub struct Refutation {
    /// Each metavariable, and its value as it would be typed.
    pub values: Vec<(String, String)>,
    /// What goes wrong, with `backticks` around code.
    pub reason: String,
    /// The derivations of the premises or the runs, and how far those of the conclusion get.
    pub derivations: Vec<Tree>,
}

impl ClaimVerdict {
    /// The word for it in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Tested => "tested",
            Self::Refuted => "refuted",
            Self::Unknown => "unknown",
        }
    }
}

impl ClaimStatus {
    /// "only tested, on 1,204 cases", or what is the matter. It has `backticks` around code.
    pub fn summary(&self) -> String {
        match (&self.case, self.verdict) {
            (Some(case), ClaimVerdict::Refuted) => format!("refuted{}", case.in_words()),
            (Some(case), _) => format!("undecided{}", case.in_words()),
            (None, ClaimVerdict::Unknown) => {
                "not tested, since no case was found that it applies to".into()
            }
            (None, _) => {
                let mut summary = format!("only tested, on {}", counted(self.cases, "case"));
                if !self.unused_rules.is_empty() {
                    let names: Vec<_> =
                        self.unused_rules.iter().map(|rule| format!("[{rule}]")).collect();
                    summary += &format!(", of which none used {}", listed(&names, "or"));
                }
                if self.not_compared > 0 {
                    let others = counted(self.not_compared, "other");
                    summary += &format!("; on {others} the runs could not be compared");
                }
                summary
            }
        }
    }
}

impl Refutation {
    /// " for `e = …`: …".
    fn in_words(&self) -> String {
        let values: Vec<_> =
            self.values.iter().map(|(name, value)| format!("`{name} = {value}`")).collect();
        match values.is_empty() {
            true => format!(": {}", self.reason),
            false => format!(" for {}: {}", listed(&values, "and"), self.reason),
        }
    }
}

pub(super) fn status(definition: &Definition, tester: &Tester) -> ClaimStatus {
    let mut unused_rules: Vec<String> = Vec::new();
    for rule in tester.unused.iter().map(|&rule| tester.engine.rules()[rule].name.to_string()) {
        if !unused_rules.contains(&rule) {
            unused_rules.push(rule);
        }
    }
    ClaimStatus {
        name: tester.name.to_string(),
        verdict: match &tester.worst {
            Some(trial) if trial.judgement == Judgement::Fails => ClaimVerdict::Refuted,
            None if tester.held > 0 => ClaimVerdict::Tested,
            _ => ClaimVerdict::Unknown,
        },
        cases: tester.held,
        not_compared: tester.not_compared,
        unused_rules,
        case: tester.worst.as_ref().map(|trial| refutation(definition, tester, trial)),
    }
}

pub(super) fn finding(definition: &Definition, testers: &[Tester]) -> Finding {
    let statuses: Vec<ClaimStatus> =
        testers.iter().map(|tester| status(definition, tester)).collect();
    let first = |verdict| statuses.iter().position(|status| status.verdict == verdict);
    let Some(index) = first(ClaimVerdict::Refuted).or(first(ClaimVerdict::Unknown)) else {
        return Finding::Agree;
    };
    let (tester, status) = (&testers[index], &statuses[index]);
    let reason = format!("the claim [{}] is {}", status.name, status.summary());
    let Some(trial) = &tester.worst else { return Finding::Untested(reason) };
    // The first values that can stand for the program and for each of its arguments.
    let mut values = tester.inputs_of(trial);
    let mut inputs = Vec::new();
    for input in definition.system().iter().flat_map(|system| &system.inputs) {
        let fits =
            |value: &Phrase| super::derivations::sort_of(input).is_some_and(|s| value.is_in(s));
        let Some(position) = values.iter().position(fits) else { break };
        inputs.push(values.remove(position).to_string());
    }
    let mut inputs = inputs.into_iter();
    let program = inputs.next().unwrap_or_default();
    let witness = Witness { program, arguments: inputs.collect(), row: None, rule: None, reason };
    match status.verdict {
        ClaimVerdict::Refuted => Finding::Disagree(witness),
        _ => Finding::Doubtful(witness),
    }
}

fn refutation(definition: &Definition, tester: &Tester, trial: &Trial) -> Refutation {
    let engine = &tester.engine;
    let (reason, trees) = match &tester.property {
        Property::Agreement(agreement) => {
            runs(definition, agreement, tester.inputs_of(trial), trial)
        }
        Property::Implication(implication) => {
            conclusion(engine, implication, &trial.values, trial.judgement)
        }
    };
    let values = trial.values.iter().map(|(name, value)| (shown(name), value.to_string()));
    let derivations = trees.iter().map(|tree| Tree::new(engine, tree, tree.judgment()));
    Refutation { values: values.collect(), reason, derivations: derivations.collect() }
}

fn runs(
    definition: &Definition,
    agreement: &Agreement,
    inputs: Vec<Phrase>,
    trial: &Trial,
) -> (String, Vec<Derivation>) {
    let (mut endings, mut trees) = (Vec::new(), Vec::new());
    let names = definition.system().map_or(&[][..], |system| &system.runs);
    for strand in agreement.strands(definition, &inputs, trial.steps).into_iter().flatten() {
        let Some(ending) = strand.ending() else { continue };
        let name = &names[strand.run].name;
        endings.push(match (ending, ending.outcome(definition)) {
            (Ending::Answer(answer), _) => format!("[{name}] gives {}", quoted(answer)),
            (Ending::Stuck(why), _) => format!("[{name}] is stuck ({why})"),
            (_, Outcome::Answer(answer)) => format!("[{name}] gives {answer}"),
            (_, Outcome::Error(why)) => format!("[{name}] gives an error ({why})"),
            (_, outcome) => format!("[{name}] has no result ({})", outcome.detail()),
        });
        if let Progress::Derivation(deriving) = &strand.progress {
            trees.extend(deriving.tree().filter(|tree| tree.size() <= Limits::WHOLE_TREE).cloned());
        }
    }
    (listed(&endings, "and"), trees)
}

fn conclusion(
    engine: &Engine,
    implication: &Implication,
    values: &Bindings,
    judgement: Judgement,
) -> (String, Vec<Derivation>) {
    let limit = Limits::CLAIM_GENEROSITY * Limits::CLAIM_SEARCH;
    let premises = solve(engine, &implication.premises, values, 1, limit).found.pop();
    let mut trees = premises.map_or(Vec::new(), |solution| solution.derivations);
    let mut alternatives = Vec::new();
    for alternative in &implication.alternatives {
        let parts: Vec<_> = alternative.iter().map(|part| written(engine, part, values)).collect();
        alternatives.push(parts.join(" with "));
        for judgment in super::implication::judgments(alternative) {
            let judgment = engine.grammar().instantiate(judgment, values);
            if let lockstep_rules::Finding::Refuted(tree) =
                engine.search(&judgment, Limits::CLAIM_SEARCH)
            {
                trees.push(tree);
            }
        }
    }
    let reason = match (judgement, &alternatives[..]) {
        (Judgement::Fails, [only]) => format!("{only} does not hold"),
        (Judgement::Fails, all) => format!("neither {} holds", all.join(" nor ")),
        (_, all) => format!("the search for {} ran out of budget", all.join(" or ")),
    };
    (reason, trees)
}

/// A part of a conclusion, with the values in the place of its metavariables.
fn written(engine: &Engine, premise: &Premise, values: &Bindings) -> String {
    let grammar = engine.grammar();
    let filled = |phrase: &Phrase| grammar.instantiate(phrase, values);
    match premise {
        Premise::Judgment(judgment) => format!("`{}`", filled(judgment)),
        Premise::Member(phrase, sort) => format!("`{} ∈ {}`", filled(phrase), grammar.name(*sort)),
        Premise::Equal(left, right) => format!("`{left} = {right}`"),
        Premise::Condition(condition) => format!("`{}`", condition.text),
        Premise::Not(inner) => format!("not {}", written(engine, inner, values)),
    }
}
