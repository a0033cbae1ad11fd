//! Sets a derivation as lines, at a level of detail and with any of them unfolded further.

use lockstep_base::notation::{Formula, Tag, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::{Op, Path, Term};
use lockstep_syntax::print::{Printer, Region};

use super::reason::reason;
use super::{Derivation, Law, Step};

/// A derivation whose book steps are gathered into the lines of an outline.
pub(crate) struct Outline {
    pub start: Term,
    /// Each is made of book steps, even if of only one.
    pub steps: Vec<Step>,
    /// The part of the last term that is rewritten next, in whatever follows.
    pub next_redex: Option<Path>,
}

impl Outline {
    /// One line for all but the last `separate` steps, and one for each of those.
    pub fn new(derivation: Derivation, separate: usize) -> Self {
        let Derivation { start, steps, end } = derivation;
        let together = steps.len().saturating_sub(separate);
        let mut outline = Self { start, steps: Vec::new(), next_redex: None };
        let (mut after, mut steps) = (end, steps);
        // From the end, since that is the term at hand.
        while let Some(last) = steps.last() {
            let before = if steps.len() > together {
                after.replace(&last.path, last.before.clone())
            } else {
                None
            };
            let finer = steps.split_off(if before.is_some() { steps.len() - 1 } else { 0 });
            let before = before.unwrap_or_else(|| outline.start.clone());
            let finer = shortened(&before, finer);
            outline
                .steps
                .insert(0, Step { finer, ..Step::by(Law::Several, before.clone(), after) });
            after = before;
        }
        outline
    }

    pub fn end(&self) -> &Term {
        self.steps.last().map_or(&self.start, |step| &step.after)
    }
}

/// The descent into a deep expression takes thousands of book steps. Those in the middle are gathered, to be unfolded by hand.
fn shortened(start: &Term, steps: Vec<Step>) -> Vec<Step> {
    const AT_EACH_END: usize = 40;
    const GATHERED: usize = 100;
    let count = steps.len();
    if count <= 2 * AT_EACH_END + GATHERED {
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

struct Shown<'a> {
    id: LineId,
    step: &'a Step,
    /// Where the step applies in the whole term.
    path: Path,
}

/// The lines, after the starting term itself if `with_start`.
pub(crate) fn lines(
    outline: &Outline,
    with_start: bool,
    detail: Detail,
    unfolded: &[LineId],
    view: View,
) -> Vec<Line> {
    let mut shown = Vec::new();
    for (index, step) in outline.steps.iter().enumerate() {
        show(step, LineId(vec![index as u32 + 1]), Path::new(), detail, unfolded, &mut shown);
    }
    let changed = |shown: &Shown<'_>| {
        [&shown.path[..], &difference(&shown.step.before, &shown.step.after)].concat()
    };
    let redex = |index: usize| match shown.get(index) {
        Some(next) => Some([&next.path[..], &next.step.redex()].concat()),
        None => outline.next_redex.clone(),
    };
    let mut term = outline.start.clone();
    let mut lines = Vec::new();
    if with_start {
        let term = formula(&term, None, redex(0), view);
        lines.push(Line::new(LineId(vec![0]), Relation::Start, term, None, 0));
    }
    let (mut view, mut tokens) = (view, 0);
    for (index, line) in shown.iter().enumerate() {
        tokens += lines.last().map_or(0, |last| last.term.len());
        view.whole &= tokens < Formula::MAX_TOKENS;
        term = term.replace(&line.path, line.step.after.clone()).unwrap_or(term);
        let named = match &line.step.finer[..] {
            [only] if line.step.law == Law::Several => only,
            _ => line.step,
        };
        lines.push(Line::new(
            line.id.clone(),
            Relation::Equal,
            formula(&term, Some(changed(line)), redex(index + 1), view),
            Some(reason(named)),
            named.finer.len(),
        ));
    }
    lines
}

fn show<'a>(
    step: &'a Step,
    id: LineId,
    outer: Path,
    detail: Detail,
    unfolded: &[LineId],
    shown: &mut Vec<Shown<'a>>,
) {
    let path = [&outer[..], &step.path].concat();
    let opened = match detail {
        Detail::Outline => false,
        Detail::Book => id.0.len() == 1,
        Detail::Full => true,
    };
    // An outline line of one book step is that step.
    if step.finer.is_empty()
        || !(opened || step.finer.len() == 1 && step.law == Law::Several || unfolded.contains(&id))
    {
        return shown.push(Shown { id, step, path });
    }
    for (index, finer) in step.finer.iter().enumerate() {
        show(
            finer,
            LineId([&id.0[..], &[index as u32]].concat()),
            path.clone(),
            detail,
            unfolded,
            shown,
        );
    }
}

pub(crate) fn formula(
    term: &Term,
    result: Option<Path>,
    redex: Option<Path>,
    view: View,
) -> Formula {
    let marks = [(Tag::Result, result), (Tag::Redex, redex)];
    let marks = marks.into_iter().filter_map(|(tag, path)| Some((tag, Region::at(path?))));
    Printer::marked(view, marks.collect(), |p| p.term(term))
}

/// The path to the smallest part that holds all that differs.
fn difference(before: &Term, after: &Term) -> Path {
    let (mut before, mut after, mut path) = (before, after, Path::new());
    while before.op().same(after.op()) && before.children().len() == after.children().len() {
        let pairs = before.children().iter().zip(after.children()).enumerate();
        let mut differing = pairs.filter(|(_, (a, b))| !a.is(b) && (a.depth() > 64 || a != b));
        let (Some((index, pair)), None) = (differing.next(), differing.next()) else { break };
        (before, after) = pair;
        path.push(index as u32);
    }
    path
}

pub(crate) trait Redex {
    /// The path from `before` to the part that a reader would say is rewritten.
    fn redex(&self) -> Path;
}

impl Redex for Step {
    fn redex(&self) -> Path {
        let (head, arguments) = self.before.spine();
        // A clause rewrites the valuation at the head, not the stack that follows it.
        match matches!((&self.law, head.op()), (Law::Clause(_), Op::Valuation(..)))
            && !arguments.is_empty()
        {
            true => vec![0],
            false => difference(&self.before, &self.after),
        }
    }
}
