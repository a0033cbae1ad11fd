//! Tests on one program that some runs end alike.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_meta::definition::Definition;
use lockstep_rules::{Method, Premise, System, metavariables_in};
use lockstep_syntax::{Bindings, Phrase};

use super::{Judgement, Recipe, Trial};
use crate::named::{Allowance, Ending, Progress, Rulebook, Strand};

/// What it costs to start a run, and to make one transition, in about the rules that a search tries.
const WORK_PER_RUN: u64 = 60;
const WORK_PER_STEP: u64 = 3;
/// What it costs to calculate an integer that is too long.
const WORK_PER_OVERFLOW: u64 = 20_000;

pub(super) struct Agreement {
    /// By position.
    pub runs: Vec<usize>,
}

impl Agreement {
    /// A program that some run derives a result for, such as a type, is likelier to get far than one at random.
    pub fn recipes(system: &System) -> Vec<Recipe> {
        let mut recipes = Vec::new();
        for run in &system.runs {
            let Method::Derivation { judgment, gives } = &run.method else { continue };
            let premises = vec![Premise::Judgment(judgment.clone())];
            let result = metavariables_in(&[], std::slice::from_ref(gives)).pop();
            recipes.push(Recipe::Derive { premises: premises.clone(), fixes: None });
            recipes.extend(result.map(|fixes| Recipe::Derive { premises, fixes: Some(fixes) }));
        }
        recipes
    }

    pub fn strands(
        &self,
        definition: &Definition,
        inputs: &[Phrase],
        steps: u64,
    ) -> Option<Vec<Strand>> {
        let rulebook = Rulebook::of(definition)?;
        let strand = |&run: &usize| Strand::new(definition, rulebook, run, [inputs; 2], &[], steps);
        let mut strands: Vec<Strand> = self.runs.iter().map(strand).collect::<Option<_>>()?;
        let allowance = Allowance { steps, fuel: steps * Limits::CLAIM_EVALUATION_PER_STEP };
        for strand in &mut strands {
            while strand.advance(u64::MAX, allowance).is_none() {}
        }
        Some(strands)
    }

    /// `wants_rules` has the derivations made too, to see which rules they use.
    pub fn test(
        &self,
        definition: &Definition,
        case: &Bindings,
        steps: u64,
        wants_rules: bool,
    ) -> Trial {
        let mut trial = Trial { steps, ..Trial::new(Judgement::Vacuous, case.clone()) };
        let inputs: Vec<Phrase> = case.iter().map(|(_, value)| value.clone()).collect();
        let Some(strands) = self.strands(definition, &inputs, steps) else { return trial };
        let endings: Vec<&Ending> = strands.iter().filter_map(Strand::ending).collect();
        for strand in &strands {
            trial.work += WORK_PER_RUN
                + WORK_PER_STEP
                    * match (strand.steps(), strand.ending()) {
                        (_, Some(Ending::Limit(Budget::Digits))) => WORK_PER_OVERFLOW,
                        (Some(transitions), _) => transitions.trace.steps() as u64,
                        (None, Some(Ending::Limit(_))) => 4 * steps,
                        (None, _) => inputs.iter().map(Phrase::size).sum(),
                    };
        }
        trial.judgement = judge(definition, &endings);
        if endings.iter().all(|ending| matches!(ending, Ending::Answer(_))) {
            trial.telling =
                strands.iter().flat_map(|strand| axioms_used(definition, strand)).collect();
        }
        if wants_rules && trial.judgement == Judgement::Holds {
            trial.work *= 3;
            trial.rules =
                strands.iter().flat_map(|strand| rules_used(definition, strand)).collect();
        }
        trial
    }
}

fn judge(definition: &Definition, endings: &[&Ending]) -> Judgement {
    let mut is_known = true;
    for (index, ending) in endings.iter().enumerate() {
        for other in &endings[..index] {
            match ending.agrees(other, definition) {
                Some(false) => return Judgement::Fails,
                agrees => is_known &= agrees.is_some(),
            }
        }
    }
    // Any run may be the first to need a number that is too long.
    let lags =
        |ending: &&Ending| matches!(ending, Ending::Limit(budget) if *budget != Budget::Digits);
    let has_result = |ending: &&Ending| matches!(ending, Ending::Answer(_));
    match is_known {
        true => Judgement::Holds,
        false if endings.iter().any(lags) && endings.iter().any(has_result) => Judgement::Undecided,
        false => Judgement::NotCompared,
    }
}

/// The rules of each derivation, and of transitions only the axioms, which are known at no cost.
fn axioms_used(definition: &Definition, strand: &Strand) -> Vec<usize> {
    let Some(steps) = strand.steps() else { return rules_used(definition, strand) };
    let rules = definition.system().map_or(&[][..], |system| &system.rules);
    let names = (1..=steps.trace.steps()).filter_map(|row| steps.trace.rule(row));
    names.filter_map(|name| rules.iter().position(|rule| rule.name == name)).collect()
}

fn rules_used(definition: &Definition, strand: &Strand) -> Vec<usize> {
    match &strand.progress {
        Progress::Derivation(deriving) if matches!(strand.ending(), Some(Ending::Answer(_))) => {
            deriving.tree().map_or(Vec::new(), |tree| tree.rules_used())
        }
        Progress::Transitions(steps) => {
            let evaluation = Rulebook::of(definition).and_then(|book| book.evaluation(strand.run));
            let taken = |row| evaluation?.relation.taken(&steps.trace.at(row).configuration());
            let transitions = (0..steps.trace.steps()).filter_map(taken);
            transitions.flat_map(|transition| transition.tree.rules_used()).collect()
        }
        _ => Vec::new(),
    }
}
