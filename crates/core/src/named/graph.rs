//! Reduction graphs: every configuration that a program can reach, and every way to make each transition.

use std::collections::HashMap;

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, counted};
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::{Formula, View};
use lockstep_rules::{Evaluation, Halt, Method};
use lockstep_syntax::Phrase;

use super::{Layout, Rulebook, columns, wording};
use crate::Program;

/// The configurations that a program can reach, equal up to the names of bound variables. The first is the initial one.
///
/// ```
/// use lockstep_core::{Graph, Language, Options, Program};
///
/// let mut options = Options::default();
/// (options.language, options.runs) = (Some(Language::Lambda), vec!["any-order".into()]);
/// let graph = Graph::new(&Program::read("(λx. x x) ((λy. y) z)", "", &options)?, 100)?;
/// assert_eq!((graph.nodes().len(), graph.edges().len()), (6, 7));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Default)]
pub struct Graph {
    nodes: Vec<GraphNode>,
    edges: Vec<GraphEdge>,
    cut: Option<Cut>,
}

/// Why a graph is not complete.
#[derive(Clone, Copy)]
enum Cut {
    Nodes(usize),
    Budget(Budget),
}

/// A configuration of a [`Graph`].
#[derive(Clone)]
#[non_exhaustive]
pub struct GraphNode {
    configuration: Phrase,
    /// It has no transition, and gives an answer.
    pub is_final: bool,
    /// It has no transition, and gives none.
    pub is_stuck: bool,
    /// Whether all its transitions are in the graph.
    pub is_explored: bool,
    /// The edge by which it was first reached.
    reached_by: Option<usize>,
}

/// One way to derive a transition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphEdge {
    /// The position of the node that it leaves.
    pub from: usize,
    /// The position of the node that it leads to.
    pub to: usize,
    /// The rule that does the work.
    pub rule: String,
    /// Its position among the transitions on offer, as in [`Options::choices`](crate::Options::choices).
    pub choice: usize,
}

impl GraphNode {
    /// The configuration.
    pub fn formula(&self, view: View) -> Formula {
        wording::formula(&self.configuration, view)
    }
}

/// Where one configuration leads.
struct Successors {
    next: Vec<(String, Phrase)>,
    is_final: bool,
    doubt: Option<Budget>,
    work: u64,
}

impl Graph {
    /// The most nodes, unless the user sets another number.
    pub const DEFAULT_MAX_NODES: usize = Limits::GRAPH_NODES;

    /// The graph of the program's first run that goes by transitions, as far as `max_nodes` nearest the start.
    pub fn new(program: &Program, max_nodes: usize) -> Result<Self, Diagnostic> {
        let Program { definition, options, .. } = program;
        let within_budget =
            usize::try_from(options.max_steps.saturating_add(1)).unwrap_or(usize::MAX);
        let max_nodes = max_nodes.clamp(1, within_budget);
        let (Some(system), Some(rulebook)) = (definition.system(), Rulebook::of(definition)) else {
            return Self::of_machine(program, max_nodes);
        };
        let others = if options.runs.is_empty() { 0..system.runs.len() } else { 0..0 };
        for run in columns::chosen(system, options).into_iter().chain(others) {
            if let (Method::Transitions { from, .. }, Some(evaluation)) =
                (&system.runs[run].method, rulebook.evaluation(run))
            {
                let start = rulebook.with_inputs(system, from, &super::inputs_of(program)[1]);
                return Ok(Self::explore(start, max_nodes, |from| successors(evaluation, from)));
            }
        }
        Err(Diagnostic::new("this run makes no transitions, so it has no graph")
            .with_help("choose a run that goes by `→*`"))
    }

    /// In format 1 the first rule that applies wins, so the graph is a path, which may end in a loop.
    fn of_machine(program: &Program, max_nodes: usize) -> Result<Self, Diagnostic> {
        let Program { definition, phrase, arguments, .. } = program;
        let has_names = arguments.iter().any(|argument| argument.numeral().is_none());
        let machine = crate::operational::start(definition, phrase, arguments);
        let Some(mut machine) = machine.filter(|_| !program.is_in_term_model() && !has_names)
        else {
            return Err(Diagnostic::new(
                "a graph needs rules for transitions, and arguments that are not names",
            ));
        };
        Ok(Self::explore(machine.configuration(), max_nodes, |_| {
            let (next, halt) = match machine.step() {
                Ok(fired) => (
                    vec![(machine.rule_name(fired.rule).to_string(), machine.configuration())],
                    None,
                ),
                Err(halt) => (Vec::new(), Some(halt)),
            };
            let doubt = if let Some(Halt::Budget(budget)) = halt { Some(budget) } else { None };
            Successors { next, is_final: halt == Some(Halt::Final), doubt, work: 1 }
        }))
    }

    fn explore(
        start: Phrase,
        max_nodes: usize,
        mut successors: impl FnMut(&Phrase) -> Successors,
    ) -> Self {
        let mut graph = Self::default();
        let mut by_hash: HashMap<u64, Vec<usize>> = HashMap::from([(start.hash(), vec![0])]);
        let mut work =
            Limits::GRAPH_WORK_PER_NODE.saturating_mul(max_nodes.max(Limits::GRAPH_NODES) as u64);
        graph.add(start, None);
        let mut from = 0;
        while let Some(node) = graph.nodes.get(from) {
            if work == 0 || node.configuration.size() > Limits::CONFIGURATION_SIZE {
                graph.cut = Some(Cut::Budget(if work == 0 { Budget::Work } else { Budget::Size }));
                break;
            }
            let Successors { next, is_final, doubt, work: spent } = successors(&node.configuration);
            let (has_none, mut cut) = (next.is_empty() && doubt.is_none(), doubt.map(Cut::Budget));
            work = work.saturating_sub(spent);
            for (choice, (rule, to)) in next.into_iter().enumerate() {
                let alike = by_hash.entry(to.hash()).or_default();
                work = work.saturating_sub(alike.len() as u64 * to.size() / 16);
                let is_comparable = to.size() <= Limits::CONFIGURATION_SIZE;
                let to = match alike
                    .iter()
                    .find(|&&known| is_comparable && graph.nodes[known].configuration == to)
                {
                    Some(&known) => known,
                    None if graph.nodes.len() < max_nodes => {
                        alike.push(graph.nodes.len());
                        graph.add(to, Some(graph.edges.len()))
                    }
                    None => {
                        cut = Some(Cut::Nodes(max_nodes));
                        continue;
                    }
                };
                graph.edges.push(GraphEdge { from, to, rule, choice });
            }
            let node = &mut graph.nodes[from];
            (node.is_final, node.is_stuck, node.is_explored) =
                (has_none && is_final, has_none && !is_final, cut.is_none());
            graph.cut = graph.cut.or(cut);
            from += 1;
        }
        graph
    }

    fn add(&mut self, configuration: Phrase, reached_by: Option<usize>) -> usize {
        self.nodes.push(GraphNode {
            configuration,
            is_final: false,
            is_stuck: false,
            is_explored: false,
            reached_by,
        });
        self.nodes.len() - 1
    }

    /// Its configurations, nearest the start first.
    pub fn nodes(&self) -> &[GraphNode] {
        &self.nodes
    }

    /// Its transitions, in the order of the nodes that they leave.
    pub fn edges(&self) -> &[GraphEdge] {
        &self.edges
    }

    /// Why some configurations or transitions may be missing. None if the graph is complete.
    pub fn reason(&self) -> Option<String> {
        Some(match self.cut? {
            Cut::Nodes(most) => {
                format!("the budget of {} ran out", counted(most as u64, "configuration"))
            }
            Cut::Budget(budget) => budget.to_string(),
        })
    }

    /// The [`Options::choices`](crate::Options::choices) of a shortest run to a node, one for each of its transitions.
    pub fn choices_to(&self, node: usize) -> Vec<usize> {
        let into = |node: usize| Some(&self.edges[self.nodes.get(node)?.reached_by?]);
        let mut choices: Vec<usize> = std::iter::successors(into(node), |edge| into(edge.from))
            .map(|edge| edge.choice)
            .collect();
        choices.reverse();
        choices
    }

    /// A drawing from the top down, for nodes of these widths and heights.
    pub fn layout(&self, sizes: &[(f32, f32)]) -> Layout {
        let edges: Vec<(usize, usize)> =
            self.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        let size = |node| sizes.get(node).copied().unwrap_or((40.0, 24.0));
        Layout::new(&(0..self.nodes.len()).map(size).collect::<Vec<_>>(), &edges)
    }
}

fn successors(evaluation: &Evaluation, from: &Phrase) -> Successors {
    let offer = evaluation.relation.offer(from);
    let rules = evaluation.relation.engine().rules();
    Successors {
        is_final: offer.transitions.is_empty() && evaluation.answer(from).is_some(),
        next: offer
            .transitions
            .into_iter()
            .map(|step| (rules[step.rule].name.to_string(), step.to))
            .collect(),
        doubt: offer.doubt,
        work: offer.work,
    }
}
