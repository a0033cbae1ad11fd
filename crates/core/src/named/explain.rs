//! What happens in a row of a named run, in words.

use lockstep_base::Limits;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Explanation, Picture};
use lockstep_rules::{code, part_at, sides};
use lockstep_syntax::Phrase;

use super::steps::Steps;
use super::{Named, Standing, Tree, tree, views, wording};

/// How many rows are looked through for a run's notes.
const NOTED_ROWS: usize = 50;

impl Named {
    pub(super) fn notes(&self) -> Vec<String> {
        let (mut choice, mut renaming, mut spent) = (None, None, 0);
        let Some(steps) = self.left_steps() else { return Vec::new() };
        for row in (steps.first_row()..steps.last_row()).take(NOTED_ROWS) {
            let Some(offer) = steps.offer(row).filter(|_| spent < Limits::FIRST_SEARCH) else {
                break;
            };
            spent += offer.work;
            let step = |said: String| format!("step {} {said}", row + 1);
            choice =
                choice.or(wording::among(steps.choice(row), offer.transitions.len()).map(step));
            let taken = offer.transitions.get(steps.choice(row));
            renaming = renaming.or(taken
                .and_then(|taken| wording::renames(&self.engine.renamings(&taken.tree)))
                .map(step));
        }
        choice.into_iter().chain(renaming).collect()
    }

    pub(super) fn explain_transition(
        &self,
        steps: &Steps,
        row: usize,
        view: View,
    ) -> Option<Explanation> {
        let (from, transition) = (steps.configuration(row - 1)?, steps.transition(row - 1)?);
        let (axiom, _) = self.engine.redex(&transition.tree);
        let rule = Tree::new(&self.engine, axiom, &self.program).instance(view);
        let redex = part_at(&from, &transition.redex)?;
        let result =
            views::produced(&from, &transition).and_then(|path| part_at(&transition.to, &path));
        // A rule that changes the store says so only if the whole of its configuration is quoted.
        let is_alone = |(before, _): &(&Phrase, &Phrase)| code(before).1.is(redex);
        let (before, after) = sides(axiom.judgment())
            .filter(is_alone)
            .unwrap_or((redex, result.unwrap_or(&transition.to)));
        let (name, before, after) =
            (steps.rule(row)?, wording::quoted(before), wording::quoted(after));
        let remark = self
            .cell(0, row, view)?
            .remark
            .map_or_else(String::new, |remark| format!(" It {remark}."));
        let sentence = format!("The rule [{name}] rewrites {before} to {after}.{remark}");
        let chain = std::iter::successors(Some(&transition.tree), |node| match node.premises() {
            [only] => Some(only),
            _ => None,
        });
        let named = |node: &lockstep_rules::Derivation| {
            Some((
                self.engine.rules()[node.rule()?].name.to_string(),
                wording::formula(node.judgment(), view),
            ))
        };
        let mut chain: Vec<(String, Formula)> = chain.take(13).filter_map(named).collect();
        chain.reverse();
        let is_whole = chain.len() as u64 == transition.tree.size();
        let pictures = Vec::from_iter(is_whole.then_some(Picture::Derivation(chain)));
        let [redex, result] =
            [Some(redex), result].map(|phrase| tree::place(&self.program, phrase?));
        Some(Explanation::new(
            sentence,
            rule,
            None,
            pictures,
            redex,
            result.filter(|_| result != redex),
        ))
    }

    pub(super) fn explain_node(&self, row: usize, view: View) -> Option<Explanation> {
        let (_, tree) = self.node(0, row)?;
        let judgment = wording::quoted(tree.node.judgment());
        let premises = lockstep_base::budget::counted(tree.node.premises().len() as u64, "premise");
        let sentence = match (tree.standing(), tree.rule()) {
            (Standing::Derived, Some(rule)) => {
                format!("The rule [{rule}] derives {judgment} from {premises}.")
            }
            (Standing::Unfinished, Some(rule)) => {
                format!("The rule [{rule}] fits {judgment}, but a premise fails.")
            }
            _ => tree
                .reason()
                .map_or("The search did not get as far as this premise.".into(), |why| {
                    format!("Here {why}.")
                }),
        };
        Some(Explanation::new(sentence, tree.instance(view), None, Vec::new(), tree.span(), None))
    }
}
