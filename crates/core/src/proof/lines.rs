//! Sets a theorem as lines, at a level of detail and with any of them unfolded further.

use lockstep_base::notation::{Formula, Tag, View};
use lockstep_base::row::{Detail, Line, LineId, Relation};
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::{Op, Path, Term};
use lockstep_syntax::print::{Printer, Region};

use super::reason::reason;
use super::{Law, Names, Step, Theorem};

/// A theorem that was proved by rewriting. Each of its derivation's steps is a line of the outline.
pub(crate) struct Outline {
    theorem: Theorem,
    /// The part of the last term that is rewritten next, in whatever follows.
    pub next_redex: Option<Path>,
}

impl Outline {
    /// None if it was proved by cases, which have an outline each.
    pub fn of(theorem: Theorem) -> Option<Self> {
        theorem.derivation().is_some().then_some(Self { theorem, next_redex: None })
    }

    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    pub fn steps(&self) -> &[Step] {
        self.theorem.derivation().map_or(&[], |derivation| &derivation.steps)
    }

    /// The steps that get a line each, with the term that each arrives at.
    fn shown(&self, detail: Detail, unfolded: &[LineId]) -> Vec<(Shown<'_>, Term)> {
        let mut shown = Vec::new();
        for (index, step) in self.steps().iter().enumerate() {
            show(step, LineId(vec![index as u32 + 1]), Path::new(), detail, unfolded, &mut shown);
        }
        let mut term = self.theorem.left().clone();
        let arrive = |line: Shown<'_>| {
            term = term.replace(&line.path, line.step.after.clone())?;
            Some(term.clone())
        };
        let terms: Vec<Term> = shown.iter().cloned().map_while(arrive).collect();
        debug_assert_eq!(
            terms.len(),
            shown.len(),
            "the kernel has replayed each step at its place"
        );
        shown.into_iter().zip(terms).collect()
    }

    /// The terms of the lines after the first.
    pub fn terms(&self, detail: Detail) -> Vec<Term> {
        self.shown(detail, &[]).into_iter().map(|(_, term)| term).collect()
    }

    /// The lines, after the starting term itself if `with_start`.
    pub fn lines(
        &self,
        with_start: bool,
        detail: Detail,
        unfolded: &[LineId],
        mut view: View,
        names: &mut Names,
    ) -> Vec<Line> {
        let shown = self.shown(detail, unfolded);
        let redex = |index: usize| match shown.get(index) {
            Some((next, _)) => Some([&next.path[..], &next.step.redex()].concat()),
            None => self.next_redex.clone(),
        };
        let mut lines = Vec::new();
        if with_start {
            let term = formula(self.theorem.left(), None, redex(0), view);
            lines.push(Line::new(LineId(vec![0]), Relation::Start, term, None, 0));
        }
        let mut tokens = 0;
        for (index, (Shown { id, step, path }, term)) in shown.iter().enumerate() {
            tokens += lines.last().map_or(0, |last| last.term.len());
            view.whole &= tokens < Formula::MAX_TOKENS;
            let named = match &step.finer[..] {
                [only] if step.law == Law::Several => only,
                _ => step,
            };
            let result = [&path[..], &difference(&step.before, &step.after)].concat();
            let mut line = self.equal_line(id, term, [Some(result), redex(index + 1)], view, names);
            (line.by, line.finer) = (Some(reason(named)), named.finer.len());
            lines.push(line);
        }
        lines
    }

    /// The last term again, for a transition that leaves its meaning's very term as it was.
    pub fn same_line(&self, view: View, names: &mut Names) -> Line {
        let id = LineId(vec![self.steps().len() as u32 + 1]);
        let mut line = self.equal_line(
            &id,
            self.theorem.right(),
            [None, self.next_redex.clone()],
            view,
            names,
        );
        line.by = Some(Formula::sentence("the same term"));
        line
    }

    /// A line with `=`, for a term that the theorem goes through. The marks are what was produced and what is next.
    fn equal_line(
        &self,
        id: &LineId,
        term: &Term,
        mut marks: [Option<Path>; 2],
        view: View,
        names: &mut Names,
    ) -> Line {
        let (term, used) = names.apply(term, &mut marks, view);
        let term = marked(marks, view, |p| {
            p.abbreviations = used.iter().map(|name| name.key.as_str().into()).collect();
            p.term_of(self.theorem.definition().grammar(), &term);
        });
        let mut line = Line::new(id.clone(), Relation::Equal, term, None, 0);
        line.names = used;
        line
    }
}

#[derive(Clone)]
struct Shown<'a> {
    id: LineId,
    step: &'a Step,
    /// Where the step applies in the whole term.
    path: Path,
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
    marked([result, redex], view, |p| p.term(term))
}

fn marked(marks: [Option<Path>; 2], view: View, print: impl FnOnce(&mut Printer)) -> Formula {
    let marks = [Tag::Result, Tag::Redex].into_iter().zip(marks);
    let marks = marks.filter_map(|(tag, path)| Some((tag, Region::at(path?))));
    Printer::marked(view, marks.collect(), print)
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
