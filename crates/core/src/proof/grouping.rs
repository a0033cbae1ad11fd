//! Which of the rewriter's steps get a line of their own. The steps are regrouped before the kernel checks them, so
//! nothing here can make a false line, and each line still unfolds into the steps that it gathers.

use lockstep_meta::metalanguage::{Op, Term};

use super::{Derivation, Law, Step};

/// How much of a row's work is shown at book detail.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grouping {
    /// A line for each clause and each helper, as in Fig 4.14. It suits a machine that runs one command at a time.
    ByClause,
    /// A line that finds the transition's redex, and one that does its work, as in Fig 4.8. It suits a machine that
    /// rewrites deep in a phrase, where every line repeats all that is waiting.
    ByRedex,
}

/// A row with more lines than this is no longer shown a helper at a time.
const MAX_LINES: usize = 12;

impl Grouping {
    /// The derivation with a step for each line. `is_last` says that it goes on to the answer.
    pub fn apply(self, derivation: Derivation, is_last: bool) -> Derivation {
        let steps = &derivation.steps;
        let mut starts = match self {
            // Work that is later undone is not shown.
            _ if steps
                .iter()
                .enumerate()
                .any(|(index, step)| step.reversed && !prepares_lemma(steps, index)) =>
            {
                Vec::new()
            }
            Self::ByClause => by_clause(&derivation),
            Self::ByRedex => by_redex(steps, is_last),
        };
        starts.retain(|&index| index > 0 && index < steps.len() && !steps[index - 1].reversed);
        starts.sort_unstable();
        starts.dedup();
        gathered(derivation, &starts)
    }
}

/// Whether the step only writes `f (g x)` as `(f ∘ g) x`, for a lemma about `f ∘ g`.
fn prepares_lemma(steps: &[Step], index: usize) -> bool {
    steps[index].law == Law::Compose
        && steps
            .get(index + 1)
            .is_some_and(|next| matches!(next.law, Law::Theorem(_)) && !next.reversed)
}

/// Every step starts a line, but for those that only serve a `matching` or an inner `if`.
fn by_clause(derivation: &Derivation) -> Vec<usize> {
    let (mut starts, mut line) = (Vec::new(), derivation.start.clone());
    for (index, step) in derivation.steps.iter().enumerate() {
        if !serves_choice(&line, step) {
            starts.push(index);
        }
        let Some(next) = line.replace(&step.path, step.after.clone()) else { break };
        line = next;
    }
    if starts.len() > MAX_LINES {
        let is_clause = |index: usize| matches!(derivation.steps[index].law, Law::Clause(_));
        starts.retain(|&index| is_clause(index) || index > 0 && is_clause(index - 1));
    }
    starts
}

/// Whether the step is made at a `matching` or an inner `if`, or within what one looks at.
fn serves_choice(line: &Term, step: &Step) -> bool {
    let mut part = line;
    for &index in &step.path {
        if matches!(part.op(), Op::Matching(_) | Op::If) {
            return true;
        }
        let Some(child) = part.children().get(index as usize) else { return false };
        part = child;
    }
    matches!(part.spine().0.op(), Op::Matching(_))
        || matches!(part.op(), Op::If) && !step.path.is_empty()
}

fn by_redex(steps: &[Step], is_last: bool) -> Vec<usize> {
    let unfolds_phrase = |step: &Step| match (&step.law, step.before.spine().0.op()) {
        (Law::Clause(_), Op::Valuation(_, phrase)) => !phrase.is_integer(),
        _ => false,
    };
    // A transition that unfolds no clause, such as an assignment, is the work of a helper.
    let applies_helper = |step: &Step| {
        let is_data =
            |argument: &Term| argument.is_literal() && !matches!(argument.op(), Op::Lambda(_));
        matches!(step.law, Law::Helper(_)) && step.before.spine().1.iter().all(is_data)
    };
    let work =
        steps.iter().rposition(unfolds_phrase).or_else(|| steps.iter().position(applies_helper));
    let mut starts = Vec::from_iter(work);
    // The clause for the whole phrase gives the shape that the later lines keep.
    if let [first, second, ..] = steps
        && first.path.is_empty()
        && unfolds_phrase(first)
        && second.law != Law::Matching
    {
        starts.push(1);
    }
    // An error is shown where it arises, before it is passed on.
    if let Some(work) = work.filter(|_| is_last) {
        starts.extend(
            (work..steps.len()).find(|&index| !steps[index].path.starts_with(&steps[work].path)),
        );
    }
    starts
}

/// The derivation with its steps gathered into one from each of `starts` to the next.
pub(super) fn gathered(derivation: Derivation, starts: &[usize]) -> Derivation {
    let mut whole = Derivation::new(derivation.start);
    let mut steps = derivation.steps.into_iter().enumerate().peekable();
    while let Some((_, first)) = steps.next() {
        let mut part = vec![first];
        part.extend(
            std::iter::from_fn(|| steps.next_if(|(index, _)| starts.binary_search(index).is_err()))
                .map(|(_, step)| step),
        );
        let mut line = Derivation::new(whole.end.clone());
        if part.len() == 1 {
            whole.push(part.swap_remove(0));
            continue;
        }
        part.into_iter().for_each(|step| _ = line.push(step));
        line.steps = shortened(&line.start, line.steps);
        whole.push(line.gathered(Law::Several));
    }
    // If a step did not fit, the kernel finds that the steps do not arrive here.
    Derivation { end: derivation.end, ..whole }
}

/// The descent into a deep expression takes thousands of steps. Those in the middle are gathered, to be unfolded by hand.
fn shortened(start: &Term, steps: Vec<Step>) -> Vec<Step> {
    const AT_EACH_END: usize = 40;
    const GATHERED: usize = 100;
    if steps.len() <= 2 * AT_EACH_END + GATHERED {
        return steps;
    }
    let (mut whole, mut steps) = (Derivation::new(start.clone()), steps.into_iter());
    steps.by_ref().take(AT_EACH_END).for_each(|step| _ = whole.push(step));
    while steps.len() > AT_EACH_END {
        let (mut part, taken) =
            (Derivation::new(whole.end.clone()), GATHERED.min(steps.len() - AT_EACH_END));
        steps.by_ref().take(taken).for_each(|step| _ = part.push(step));
        whole.push(part.gathered(Law::Several));
    }
    whole.steps.into_iter().chain(steps).collect()
}

/// The derivation with a step for each line of the outline: one for all but the last `separate` steps, and one for
/// each of those. Each is made of book steps, even if of only one.
pub(crate) fn outlined(derivation: Derivation, separate: usize) -> Derivation {
    let Derivation { start, mut steps, end } = derivation;
    let together = steps.len().saturating_sub(separate);
    let (mut lines, mut after) = (Vec::new(), end.clone());
    // From the end, since that is the term at hand.
    while let Some(last) = steps.last() {
        let alone = (steps.len() > together)
            .then(|| after.replace(&last.path, last.before.clone()))
            .flatten();
        let finer = steps.split_off(if alone.is_some() { steps.len() - 1 } else { 0 });
        let before = alone.unwrap_or_else(|| start.clone());
        lines.insert(
            0,
            Step {
                finer: shortened(&before, finer),
                ..Step::by(Law::Several, before.clone(), after)
            },
        );
        after = before;
    }
    Derivation { start, steps: lines, end }
}
