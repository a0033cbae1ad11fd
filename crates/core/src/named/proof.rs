//! The proof beside a named run: each transition keeps the meaning of the configuration.

use lockstep_meta::metalanguage::Term;
use lockstep_rules::Method;
use lockstep_syntax::{Form, Phrase};

use super::{Ending, Named, Strand};
use crate::run::{Engine, RowProof};

impl Named {
    /// `𝒞ℱ` of a configuration or else, if configurations are made of the inputs alone, the run's own term for them.
    fn meaning_of(&self, run: &str, configuration: &Phrase) -> Option<Term> {
        let mut valuations = self.definition.signature().valuations.iter();
        if let Some(given) =
            valuations.find(|given| &*given.name == "CF" && configuration.is_in(given.sort))
        {
            return Some(Term::valuation(&given.name, configuration.clone()));
        }
        let Method::Transitions { from, .. } =
            &self.definition.system()?.runs[self.column(0)?.run].method
        else {
            return None;
        };
        let is_input = |part: &Phrase| matches!(part.form(), Form::Variable(..));
        (is_input(from) || from.children().iter().all(is_input)).then_some(())?;
        let mut inputs = self.engine.fitting(from, configuration)?;
        // An input that no configuration has stays as it was given.
        self.inputs.iter().for_each(|(name, input)| inputs.bind(name.clone(), input.clone()));
        self.definition.run_term(run, &inputs)
    }

    /// Row k's lines go from the meaning of configuration k − 1 to that of configuration k.
    pub(super) fn prove(&self, valuation: &Strand, start: &Term, row: usize) -> Option<RowProof> {
        let name = self.name(valuation);
        let steps = self.left_steps();
        let meaning = |row: usize| {
            let steps = steps?;
            self.meaning_of(&name, &steps.configuration(row.max(steps.first_row()))?)
        };
        if row == 0 {
            let first = meaning(0).filter(|first| first != start);
            return Some(first.map_or(RowProof::empty(start.clone()), |first| {
                self.proofs.between(start, &first, 60)
            }));
        }
        // Without a meaning for configurations, the proof is all in the last row.
        let is_paired = meaning(0).is_some();
        if row == self.steps() + 1 {
            let ends = |strand: &Strand| {
                !matches!(strand.ending(), None | Some(Ending::Limit(_) | Ending::Diverges(_)))
            };
            let from = if is_paired { meaning(row - 1)? } else { start.clone() };
            return ends(if is_paired { self.column(0)? } else { valuation })
                .then(|| self.proofs.conclusion(&from));
        }
        let steps = steps.filter(|steps| is_paired && row > steps.first_row())?;
        let (from, patience) = (meaning(row - 1)?, 60 + 8 * steps.configuration(row - 1)?.depth());
        // A last configuration may be the answer itself, as `σ′` is in `⟨c, σ⟩ → σ′`.
        Some(meaning(row).map_or_else(
            || self.proofs.conclusion(&from),
            |to| self.proofs.between(&from, &to, patience),
        ))
    }
}
