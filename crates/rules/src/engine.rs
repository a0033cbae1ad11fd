//! A definition's rules, compiled once, and the questions that can be asked of them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::{Bindings, Grammar, Name, Phrase};

use crate::blame::filled_in;
use crate::compile::{Compiled, Compiler, add_variables, variables_of};
use crate::context::Contexts;
use crate::derivation::{Derivation, Standing, Unmet};
use crate::matcher::{Abandoned, Found, Matcher, Request};
use crate::pattern::Layout;
use crate::plan::{Judgment, Mode, Procedures, chosen};
use crate::search::Search;
use crate::unknowns::{Head, head};
use crate::work::Work;
use crate::{Inference, Premise, Solver};

/// Copies share everything.
#[derive(Clone)]
pub struct Engine(Rc<Contents>);

struct Contents {
    grammar: Rc<Grammar>,
    rules: Vec<Inference>,
    compiled: Vec<Rc<Compiled>>,
    judgments: HashMap<Head, Rc<Judgment>>,
    contexts: Contexts,
    ordered: bool,
    captures: bool,
    planned: RefCell<HashMap<(Head, Mode), Rc<Procedures>>>,
    matcher: RefCell<Matcher>,
}

/// How many derivations of one judgment count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ways {
    One,
    /// Each that does not pass through its own conclusion.
    Every,
}

/// What a search for one judgment came to.
pub enum Finding {
    Derived(Solution),
    /// The search was exhausted. The tree shows how far it got.
    Refuted(Derivation),
    Undecided(Doubt),
}

/// Why a search does not know whether it has found everything.
#[derive(Clone)]
pub enum Doubt {
    Budget(Budget),
    /// A derivation rests on this condition, whose inputs nothing determines.
    Condition(Unmet),
}

/// One way in which some premises hold.
#[derive(Clone)]
pub struct Solution {
    /// What each metavariable stands for. An unknown in it may stand for anything.
    pub values: Bindings,
    /// One for each judgment among the premises, unless no trees were asked for.
    pub derivations: Vec<Derivation>,
}

pub struct Solutions {
    pub found: Vec<Solution>,
    /// None if there are no others, or if as many were found as were asked for.
    pub doubt: Option<Doubt>,
    /// What the search cost, in about the rules that it tried.
    pub work: u64,
}

impl Engine {
    pub fn new(grammar: Rc<Grammar>, rules: Vec<Inference>) -> Self {
        Self::compile(grammar, rules, false)
    }

    /// With `captures`, substitution renames nothing.
    pub fn compile(grammar: Rc<Grammar>, rules: Vec<Inference>, captures: bool) -> Self {
        let compile = |(index, rule): (usize, &Inference)| {
            Rc::new(Compiler::inference(
                &grammar,
                Some(index),
                &rule.premises,
                &rule.conclusion,
                captures,
            ))
        };
        let compiled: Vec<Rc<Compiled>> = rules.iter().enumerate().map(compile).collect();
        let mut judgments = HashMap::new();
        for rule in &compiled {
            let form = head(&rule.conclusion);
            judgments.entry(form).or_insert_with(|| {
                let rules: Vec<_> =
                    compiled.iter().filter(|r| head(&r.conclusion) == form).cloned().collect();
                let premises = compiled.iter().flat_map(|rule| &rule.premises);
                let premises: Vec<&Phrase> =
                    premises.filter(|premise| head(premise) == form).collect();
                Rc::new(Judgment { layout: Layout::of_rules(&rules, &premises), rules })
            });
        }
        let (contexts, planned, matcher) =
            (Contexts::new(&grammar), RefCell::default(), RefCell::default());
        let ordered = false;
        Self(Rc::new(Contents {
            grammar,
            rules,
            compiled,
            judgments,
            contexts,
            ordered,
            captures,
            planned,
            matcher,
        }))
    }

    /// For format 1, whose [`Sos`](crate::Sos) keeps the plans.
    pub(crate) fn ordered(grammar: Rc<Grammar>) -> Self {
        let (rules, compiled, judgments, contexts, planned, matcher) = Default::default();
        let (ordered, captures) = (true, false);
        Self(Rc::new(Contents {
            grammar,
            rules,
            compiled,
            judgments,
            contexts,
            ordered,
            captures,
            planned,
            matcher,
        }))
    }

    /// Other rules for the same grammar.
    pub(crate) fn with_rules(&self, rules: Vec<Inference>) -> Self {
        Self::compile(self.0.grammar.clone(), rules, self.0.captures)
    }

    #[inline]
    pub fn grammar(&self) -> &Grammar {
        &self.0.grammar
    }

    pub fn rules(&self) -> &[Inference] {
        &self.0.rules
    }

    /// The metavariables of the rule at this position.
    pub fn metavariables(&self, rule: usize) -> &[Name] {
        &self.0.compiled[rule].names
    }

    /// What the metavariables of a node's rule stand for.
    pub fn bindings(&self, node: &Derivation) -> Bindings {
        bound(node.rule().map_or(&[], |rule| self.metavariables(rule)), node.values())
    }

    /// The positions of the rules whose conclusions may unify with a goal, by a quick look.
    pub fn candidates<'a>(&'a self, goal: &'a Phrase) -> impl Iterator<Item = usize> + 'a {
        let fitting = |rule: &&Rc<Compiled>| crate::unknowns::could_unify(&rule.conclusion, goal);
        self.rules_for(goal).iter().filter(fitting).filter_map(|rule| rule.index)
    }

    pub(crate) fn compiled(&self, rule: usize) -> &Rc<Compiled> {
        &self.0.compiled[rule]
    }

    pub(crate) fn judgment(&self, form: Head) -> Option<&Rc<Judgment>> {
        self.0.judgments.get(&form)
    }

    pub(crate) fn rules_for(&self, goal: &Phrase) -> &[Rc<Compiled>] {
        self.judgment(head(goal)).map_or(&[], |judgment| &judgment.rules)
    }

    #[inline]
    pub(crate) fn contexts(&self) -> &Contexts {
        &self.0.contexts
    }

    #[inline]
    pub(crate) fn is_ordered(&self) -> bool {
        self.0.ordered
    }

    pub(crate) fn procedures(&self, form: Head, mode: Mode) -> Option<Rc<Procedures>> {
        let judgment = self.judgment(form)?;
        let plan = || Rc::new(Procedures::new(&self.0.judgments, false, judgment, mode));
        Some(self.0.planned.borrow_mut().entry((form, mode)).or_insert_with(plan).clone())
    }

    #[inline]
    pub(crate) fn matching(
        &self,
        request: &Request<'_>,
        parts: &mut Vec<Phrase>,
    ) -> Result<Option<Found>, Abandoned> {
        match self.0.matcher.try_borrow_mut() {
            Ok(mut matcher) => matcher.run(request, parts),
            Err(_) => Matcher::default().run(request, parts),
        }
    }

    /// Derives a judgment, and finds values for its metavariables. The budget is in steps, as a run's is.
    pub fn derive(&self, judgment: &Phrase, max_steps: u64) -> Finding {
        self.find(judgment, max_steps, true)
    }

    /// The same without the tree of a derivation, which for a long run is most of the memory.
    pub fn evaluate(&self, judgment: &Phrase, max_steps: u64) -> Finding {
        self.find(judgment, max_steps, false)
    }

    /// Each search first gets a little of the budget, since either may go on for ever where the other ends at once.
    fn find(&self, judgment: &Phrase, max_steps: u64, wants_tree: bool) -> Finding {
        let judgment = &self.grammar().instantiate(judgment, &Bindings::default());
        let matching = max_steps.saturating_mul(Limits::MATCHING_PER_STEP).max(1_000);
        let mut searching = max_steps.saturating_mul(Limits::SEARCH_PER_STEP).max(1_000);
        let height = usize::try_from(max_steps / 2).unwrap_or(usize::MAX).max(100);
        let quickly = |work, height| self.derive_quickly(judgment, work, height, wants_tree);

        let first = Limits::FIRST_SEARCH;
        let mut budget = match quickly(matching.min(first), height.min(Limits::NESTING)) {
            Ok(Some(solution)) => return Finding::Derived(solution),
            Ok(None) => return self.search(judgment, searching),
            Err(budget) => budget,
        };
        match self.search(judgment, searching.min(first)) {
            Finding::Undecided(Doubt::Budget(_)) => {}
            finding => return finding,
        }
        if budget.can_go_on() {
            match quickly(matching, height) {
                Ok(Some(solution)) => return Finding::Derived(solution),
                Ok(None) => return self.search(judgment, searching),
                Err(reached) => budget = reached,
            }
        }
        searching /= 16;
        match self.search(judgment, searching) {
            Finding::Undecided(_) => Finding::Undecided(Doubt::Budget(budget)),
            finding => finding,
        }
    }

    /// None is no refutation.
    fn derive_quickly(
        &self,
        judgment: &Phrase,
        limit: u64,
        max_height: usize,
        wants_tree: bool,
    ) -> Result<Option<Solution>, Budget> {
        let form = head(judgment);
        let Some(parts) = self.judgment(form).and_then(|known| known.layout.parts(judgment)) else {
            return Ok(None);
        };
        let mode = parts.iter().rev().fold(0, |mode, part| mode << 1 | Mode::from(!part.is_open()));
        let Some(procedures) = &self.procedures(form, mode) else { return Ok(None) };
        let work = &Work::new(limit, Budget::Search);
        let request = Request { engine: self, procedures, work, max_height, wants_tree };
        let mut results = chosen(&parts, mode, true).cloned().collect();
        let found = match self.matching(&request, &mut results) {
            Ok(Some(found)) => found,
            Ok(None) | Err(Abandoned::Circular) => return Ok(None),
            Err(Abandoned::TooTall) => return Err(Budget::Search),
            Err(Abandoned::Budget(budget)) => return Err(budget),
        };
        let wanted = self.grammar().tuple(chosen(&parts, mode, false).cloned());
        let values = self.fitting(&wanted, &self.grammar().tuple(results));
        Ok(values.map(|values| Solution { values, derivations: Vec::from_iter(found.tree) }))
    }

    /// What a pattern's metavariables stand for, if a phrase without unknowns fits it. It may hold operations.
    pub fn fitting(&self, pattern: &Phrase, phrase: &Phrase) -> Option<Bindings> {
        let mut solver = Solver::new(self, Limits::TRANSITION_SEARCH);
        let instance = solver.open(&[], pattern);
        solver.unify(&instance.conclusion, phrase).then_some(())?;
        let solver = solver.settle().ok()?.into_iter().find(Solver::is_settled)?;
        let mut values = Bindings::default();
        for (name, unknown) in instance.metavariables {
            values.bind(name, solver.resolve(&unknown));
        }
        solver.stopped().is_none().then_some(values)
    }

    /// The complete search alone.
    pub fn search(&self, judgment: &Phrase, limit: u64) -> Finding {
        let question = self.question(&[Premise::Judgment(judgment.clone())]);
        let work = Rc::new(Work::new(limit, Budget::Search));
        let mut search = Search::new(self, &question, &[], Ways::One, work);
        let Solutions { mut found, doubt, .. } = self.collect(&mut search, &question, 1);
        if let Some(solution) = found.pop() {
            return Finding::Derived(solution);
        }
        if let Some(doubt) = doubt {
            return Finding::Undecided(doubt);
        }
        let tree = filled_in(self, &search.partial_tree(), &question.premises);
        Finding::Refuted(match (tree.standing(), tree.premises()) {
            (Standing::Unfinished, [asked]) => asked.clone(),
            (standing, _) => Derivation::leaf(judgment.clone(), standing.clone()),
        })
    }

    /// Up to `most` ways in which all the premises hold. `limit` counts about one for each rule tried.
    pub fn solutions(
        &self,
        premises: &[Premise],
        ways: Ways,
        most: usize,
        limit: u64,
    ) -> Solutions {
        let (question, work) = (self.question(premises), Work::new(limit, Budget::Search));
        self.collect(&mut Search::new(self, &question, &[], ways, Rc::new(work)), &question, most)
    }

    /// A rule that concludes the list of its own metavariables.
    fn question(&self, premises: &[Premise]) -> Rc<Compiled> {
        let (grammar, mut variables) = (self.grammar(), Vec::new());
        premises.iter().for_each(|premise| variables_of(premise, &mut variables));
        let listed =
            grammar.tuple(variables.iter().map(|(name, sort)| grammar.variable(name, *sort)));
        Rc::new(Compiler::inference(grammar, None, premises, &listed, self.0.captures))
    }

    fn collect(&self, search: &mut Search, question: &Compiled, most: usize) -> Solutions {
        let (mut found, mut doubt, mut seen) = (Vec::new(), None, 0);
        loop {
            for answer in search.answers()[seen..].iter() {
                match answer.provided.first() {
                    Some(constraint) => {
                        doubt = doubt.or(Some(Doubt::Condition(constraint.unmet())))
                    }
                    None if found.len() < most => {
                        let tree = filled_in(self, &answer.derivation, &question.premises);
                        let values = bound(&question.names, tree.values());
                        found.push(Solution { values, derivations: tree.premises().to_vec() });
                    }
                    None => {}
                }
            }
            seen = search.answers().len();
            if found.len() >= most || !search.step() {
                break;
            }
        }
        let doubt =
            doubt.or(search.work.stopped().map(Doubt::Budget)).filter(|_| found.len() < most);
        Solutions { found, doubt, work: search.work.spent() }
    }
}

/// The metavariables of some premises and then of some phrases, once each.
pub fn metavariables_in(
    premises: &[Premise],
    phrases: &[Phrase],
) -> Vec<(Name, lockstep_syntax::Sort)> {
    let mut variables = Vec::new();
    premises.iter().for_each(|premise| variables_of(premise, &mut variables));
    phrases.iter().for_each(|phrase| add_variables(phrase, &mut variables));
    variables
}

fn bound(names: &[Name], values: &[Phrase]) -> Bindings {
    let mut bindings = Bindings::default();
    names.iter().zip(values).for_each(|(name, value)| bindings.bind(name.clone(), value.clone()));
    bindings
}
