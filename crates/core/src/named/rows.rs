//! The named runs of one program behind the [`Run`](crate::Run) facade: one or two of them are its columns.

use std::cell::RefCell;

use lockstep_base::Limits;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::{Formula, Style, Tag, View};
use lockstep_base::outcome::{Outcome, Verdict};
use lockstep_base::row::{Component, Configuration, Detail, Explanation, Line, LineId, Relation};
use lockstep_meta::definition::Definition;
use lockstep_rules::code;
use lockstep_syntax::{Bindings, Phrase};

use super::steps::Steps;
use super::strand::{Allowance, Progress};
use super::{Ending, Rulebook, Standing, Strand, Tree, columns, ending, views, wording};
use crate::Program;
use crate::run::{Engine, Proofs, RowSource};

/// A deeper judgment says its depth in place of more indentation.
const MAX_INDENT: usize = 16;

type Walk = Box<dyn Iterator<Item = (usize, Tree)>>;

pub(crate) struct Named {
    pub(super) definition: Definition,
    pub(super) engine: lockstep_rules::Engine,
    /// As it was typed.
    pub(super) program: Phrase,
    pub(super) inputs: Bindings,
    strands: Vec<Strand>,
    /// Positions among the strands.
    columns: Vec<usize>,
    max_steps: u64,
    verdict: Option<Verdict>,
    pub(super) proofs: Proofs,
    /// For each column, a walk through its tree and the row that it is at, since rows are mostly read in order.
    walks: RefCell<[Option<(usize, Walk)>; 2]>,
}

impl Named {
    /// None for a definition of format 1.
    pub fn new(program: &Program) -> Option<Self> {
        let Program { definition, options, .. } = program;
        let (system, rulebook) = (definition.system()?, Rulebook::of(definition)?);
        let [typed, plain] = super::inputs_of(program);
        let chosen = columns::chosen(system, options);
        let shown = columns::shown(system, &chosen, options);
        let strand = |&run: &usize| {
            let choices = if shown.first() == Some(&run) { &options.choices[..] } else { &[] };
            Strand::new(definition, rulebook, run, [&typed, &plain], choices, options.max_steps)
        };
        let strands: Vec<Strand> = chosen.iter().filter_map(strand).collect();
        Some(Self {
            definition: definition.clone(),
            engine: rulebook.engine.clone(),
            program: program.phrase.clone(),
            columns: shown
                .iter()
                .filter_map(|&run| strands.iter().position(|s| s.run == run))
                .collect(),
            inputs: super::bound(system, &plain),
            strands,
            max_steps: options.max_steps,
            verdict: None,
            proofs: Proofs::new(definition),
            walks: RefCell::default(),
        })
    }

    pub(super) fn column(&self, column: usize) -> Option<&Strand> {
        self.columns.get(column).map(|&strand| &self.strands[strand])
    }

    pub(super) fn left_steps(&self) -> Option<&Steps> {
        self.column(0)?.steps()
    }

    pub(super) fn name(&self, strand: &Strand) -> String {
        self.definition
            .system()
            .map_or_else(String::new, |system| system.runs[strand.run].name.to_string())
    }

    /// A program that finishes within the budget gets its other answers too. One that does not is expected to loop.
    fn allowance(&self) -> Allowance {
        let Some(strand) = self.strands.iter().find(|strand| strand.steps().is_some()) else {
            return Allowance::unseen(self.max_steps);
        };
        let (made, work) =
            strand.steps().map_or((0, 0), |steps| (steps.transitions() as u64, steps.trace.work()));
        let (size, is_first) = (self.program.size() + 20, self.strands[0].steps().is_some());
        let (steps, each) = match strand.ending() {
            Some(Ending::Answer(_) | Ending::Stuck(_)) => {
                (self.max_steps.max(4 * made + work / 16 + 10 * size), Limits::EVALUATION_PER_STEP)
            }
            Some(Ending::Limit(_)) if !is_first => {
                (self.max_steps, Limits::EVALUATION_PER_ENDLESS_STEP)
            }
            Some(Ending::Limit(_)) => (made / 16, Limits::EVALUATION_PER_ENDLESS_STEP),
            _ => (8 * made + 1_000 * size, Limits::EVALUATION_PER_ENDLESS_STEP),
        };
        Allowance { steps, fuel: made.saturating_mul(each).saturating_add(size * 1_000) }
    }

    fn judge(&self) -> Verdict {
        let definition = &self.definition;
        let ended: Vec<(&Strand, &Ending)> =
            self.strands.iter().filter_map(|s| Some((s, s.ending()?))).collect();
        let mut comparisons = Vec::new();
        for (index, (first, ending)) in ended.iter().enumerate() {
            for (second, other) in &ended[index + 1..] {
                let runs = [first.run, second.run];
                if definition
                    .system()
                    .is_some_and(|system| columns::are_claimed_to_agree(system, runs))
                {
                    comparisons.push(ending.agrees(other, definition));
                }
            }
        }
        let agree = match comparisons.contains(&Some(false)) {
            true => Some(false),
            false => (!comparisons.is_empty() && !comparisons.contains(&None)).then_some(true),
        };
        let runs: Vec<(String, Outcome)> = ended
            .iter()
            .map(|(strand, ending)| (self.name(strand), ending.outcome(definition)))
            .collect();
        let first = |is_valuation: bool| {
            let position = ended
                .iter()
                .position(|(s, _)| matches!(s.progress, Progress::Valuation(..)) == is_valuation);
            position.map(|position| runs[position].1.clone())
        };
        let outcome = runs
            .first()
            .map_or(Outcome::Limit(crate::Budget::Evaluation), |(_, outcome)| outcome.clone());
        let mut verdict = Verdict::new(outcome, first(false), first(true), agree);
        verdict.runs = runs;
        verdict
    }

    /// The last row that a column has something in, before its ending.
    fn last_row(&self, column: usize) -> usize {
        match self.column(column).map(|strand| &strand.progress) {
            Some(Progress::Transitions(steps)) => steps.last_row(),
            Some(Progress::Derivation(deriving)) if self.verdict.is_some() => {
                let size = deriving.tree().map_or(1, lockstep_rules::Derivation::size);
                (size - 1).min(u64::from(u32::MAX / 4)) as usize
            }
            _ => 0,
        }
    }

    /// The judgment of a column's tree that a row shows, and its depth.
    pub(super) fn node(&self, column: usize, row: usize) -> Option<(usize, Tree)> {
        let Progress::Derivation(deriving) = &self.column(column)?.progress else { return None };
        let tree = Tree::new(
            &self.engine,
            self.verdict.as_ref().and_then(|_| deriving.tree())?,
            &self.program,
        );
        let walk = &mut self.walks.borrow_mut()[column];
        if row == 0 {
            *walk = Some((0, Box::new(tree.walk())));
        }
        match walk {
            Some((next, walk)) if *next == row => {
                *next += 1;
                walk.next()
            }
            _ => tree.nth(row as u64),
        }
    }

    pub(super) fn cell(&self, column: usize, row: usize, view: View) -> Option<Configuration> {
        let steps = match &self.column(column)?.progress {
            Progress::Transitions(steps) => steps,
            Progress::Valuation(..) => return None,
            Progress::Derivation(deriving) => {
                let unfinished = || {
                    (row == 0).then(|| {
                        Configuration::new(None, wording::formula(&deriving.judgment, view))
                    })
                };
                return self
                    .node(column, row)
                    .map(|(depth, tree)| tree_cell(depth, &tree, view))
                    .or_else(unfinished);
            }
        };
        let into = row
            .checked_sub(1)
            .and_then(|earlier| Some((steps.configuration(earlier)?, steps.transition(earlier)?)));
        let configuration = steps.configuration(row)?;
        let result = into.as_ref().and_then(|(from, transition)| views::produced(from, transition));
        let redex = steps.transition(row).map(|transition| transition.redex);
        let marks = [(Tag::Result, result), (Tag::Redex, redex)]
            .into_iter()
            .filter_map(|(tag, path)| Some((tag, path?)));
        let mut cell =
            Configuration::new(steps.rule(row), views::marked(&configuration, marks, view));
        match into {
            Some((_, transition)) => {
                let arrow = transition.tree.judgment().production().and_then(|form| form.arrow());
                cell.sign = arrow.map_or(cell.sign, |arrow| arrow.text.to_string());
                let among = steps
                    .count(row - 1)
                    .and_then(|count| wording::among(steps.choice(row - 1), count));
                let remarks: Vec<String> = among
                    .into_iter()
                    .chain(wording::renames(&self.engine.renamings(&transition.tree)))
                    .collect();
                cell.remark = (!remarks.is_empty()).then(|| remarks.join(", and "));
            }
            None if row == 1 && steps.first_row() == 1 => {
                (cell.rule, cell.sign) = (Some("sugar".into()), "≝".into())
            }
            None => {}
        }
        Some(cell)
    }

    fn column_ending(&self, column: usize) -> Option<String> {
        let strand = self.column(column)?;
        let by_transitions = strand.steps().is_some();
        Some(match strand.ending()? {
            Ending::Answer(answer) if by_transitions => {
                format!("final: it gives {}", wording::quoted(answer))
            }
            Ending::Answer(answer) => {
                format!("final: {} gives {}", self.name(strand), wording::quoted(answer))
            }
            Ending::Meaning(meaning) => {
                format!("final: the meaning is {}", meaning.in_words(&self.definition))
            }
            Ending::Stuck(why) | Ending::Underivable(why) => format!("stuck: {why}"),
            Ending::Diverges(why) => format!("diverges: {why}"),
            Ending::Limit(budget) => format!("stopped: {budget}"),
        })
    }

    /// A right column that is no proof, as lines.
    fn beside(&self, row: usize, view: View) -> Option<Line> {
        let line = |formula, by| Line::new(LineId(vec![0]), Relation::Start, formula, by, 0);
        let Some(cell) = self.cell(1, row, view) else {
            let ending = self.column_ending(1).filter(|_| row == self.last_row(1) + 1)?;
            return Some(line(Formula::sentence(&ending), None));
        };
        let sign = if cell.sign.is_empty() { String::new() } else { format!("{} ", cell.sign) };
        let signed =
            Formula::build(|signed| _ = signed.put(Style::Symbol, sign).append(&cell.formula));
        Some(line(signed, cell.reason().as_deref().map(Formula::sentence)))
    }
}

fn tree_cell(depth: usize, tree: &Tree, view: View) -> Configuration {
    let mut formula = Formula::default();
    formula.put(Style::Symbol, "· ".repeat(depth.min(MAX_INDENT)));
    if depth > MAX_INDENT {
        formula.put(Style::Symbol, format!("({depth}) "));
    }
    formula.append(&tree.judgment(view));
    let mut cell = Configuration::new(tree.rule().map(str::to_owned), formula);
    cell.sign = String::new();
    cell.remark = match tree.standing() {
        Standing::Failed => Some("fails".into()),
        Standing::Untried => Some("not reached".into()),
        _ => None,
    };
    cell
}

impl Engine for Named {
    fn advance(&mut self, work: u64) -> bool {
        // The runs by transitions go first, since they show how much the others need.
        for by_transitions in [true, false] {
            let allowance = self.allowance();
            for strand in
                self.strands.iter_mut().filter(|strand| strand.steps().is_some() == by_transitions)
            {
                if strand.advance(work, allowance).is_none() {
                    return false;
                }
            }
        }
        if self.verdict.is_none() {
            self.verdict = Some(self.judge());
        }
        true
    }

    fn go_on(&mut self, more_steps: u64) {
        self.max_steps = self.max_steps.saturating_add(more_steps);
        self.strands.iter_mut().for_each(|strand| strand.go_on(more_steps));
        self.proofs.forget();
        (self.verdict, self.walks) = (None, RefCell::default());
    }

    fn steps(&self) -> usize {
        self.last_row(0).max(self.last_row(1))
    }

    fn transitions(&self) -> usize {
        self.left_steps()
            .or(self.strands.iter().find_map(Strand::steps))
            .map_or(0, Steps::transitions)
    }

    fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    fn ending(&self) -> Option<String> {
        // The ending has the last row, which is known only once both columns have ended.
        let has_length = |column: usize| match self.column(column) {
            Some(strand) if strand.steps().is_some() => strand.ending().is_some(),
            Some(Strand { progress: Progress::Derivation(_), .. }) => self.verdict.is_some(),
            _ => true,
        };
        self.column_ending(0).filter(|_| has_length(0) && has_length(1))
    }

    fn configuration(&self, row: usize, view: View) -> Option<Configuration> {
        self.cell(0, row, view)
    }

    fn components(&self, row: usize) -> Vec<(&'static str, Component)> {
        let configuration = self.left_steps().and_then(|steps| steps.configuration(row));
        let text = |configuration: Phrase| Component::Text(ending::whole(code(&configuration).1));
        configuration.map(|configuration| ("expression", text(configuration))).into_iter().collect()
    }

    fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        let Some(strand) = self.column(1).or(self.column(0)) else { return Vec::new() };
        let Progress::Valuation(start, _) = &strand.progress else {
            return self.beside(row, view).into_iter().collect();
        };
        let known = self.verdict().is_none().then(|| self.steps() + 1);
        let source = RowSource { start, known, prove: &|row| self.prove(strand, start, row) };
        self.proofs.lines(&source, row, detail, unfolded, view)
    }

    fn look_up(&self, name: &str) -> Option<crate::Entry> {
        self.proofs.look_up(name)
    }

    fn explain(&self, row: usize, view: View) -> Explanation {
        let explained = match self.left_steps() {
            _ if row > self.last_row(0) => self.column_ending(0).map(|ending| {
                let mut explanation = Explanation::saying(crate::run::ending_sentence(&ending));
                explanation.redex = self.tree(0, row).and_then(|tree| tree.failure()?.span());
                explanation
            }),
            Some(_) if row == 0 => None,
            Some(steps) if row == steps.first_row() => Some(Explanation::saying(
                "The sugar is replaced by what it stands for. That is no transition.",
            )),
            Some(steps) => self.explain_transition(steps, row, view),
            None => self.explain_node(row, view),
        };
        explained.unwrap_or_else(|| {
            Explanation::saying("The run starts from the program and its arguments.")
        })
    }

    fn next_use(&self, rule: &str, after: usize) -> Option<usize> {
        let Some(steps) = self.left_steps() else {
            let nodes = self.tree(0, 0)?.walk().take(crate::DEFAULT_MAX_STEPS as usize).enumerate();
            return nodes
                .skip(after + 1)
                .find(|(_, (_, tree))| tree.rule() == Some(rule))
                .map(|(row, _)| row);
        };
        let first = steps.traced_from();
        let chosen = (after + 1..=first).find(|&row| steps.rule(row).as_deref() == Some(rule));
        chosen.or_else(|| Some(first + steps.trace.next_use(rule, after.saturating_sub(first))?))
    }

    fn step_over(&self, row: usize) -> usize {
        let size = self
            .node(0, row)
            .map_or(1, |(_, tree)| usize::try_from(tree.size()).unwrap_or(usize::MAX));
        row.saturating_add(size).min(self.steps() + usize::from(self.ending().is_some()))
    }

    fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        let around = self.program.enclosing(Span::new(offset..offset + 1));
        let Some(steps) = self.left_steps() else {
            let nodes = self.tree(0, 0)?.walk().take(Limits::GRAPH_NODES * 10).enumerate();
            let places: Vec<(usize, Span)> =
                nodes.filter_map(|(row, (_, tree))| Some((row, tree.span()?))).collect();
            let rows = |span: Span| {
                places.iter().filter(move |(_, place)| *place == span).map(|(row, _)| *row)
            };
            return around
                .iter()
                .rev()
                .filter_map(Phrase::span)
                .find_map(|span| rows(span).find(|&row| row > after).or(rows(span).next()));
        };
        let first = steps.traced_from();
        let row = |span: Span| steps.trace.consumer(span.start, after.saturating_sub(first));
        Some(first + around.iter().rev().filter_map(Phrase::span).find_map(row)?)
    }

    fn phrase_at(&self, offset: usize) -> Option<Span> {
        self.program.enclosing(Span::new(offset..offset + 1)).last()?.span()
    }

    fn named(&self) -> Option<&Named> {
        Some(self)
    }
}
