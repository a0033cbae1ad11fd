//! One named run of one program.

use std::cell::OnceCell;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_rules::{Cause, Derivation, Engine, Finding, Method, Standing};
use lockstep_syntax::Phrase;

use super::steps::Steps;
use super::{Ending, Rulebook, wording};
use crate::run::Answer;

pub(crate) struct Strand {
    definition: Definition,
    /// Its position among the definition's runs.
    pub run: usize,
    pub progress: Progress,
    ending: Option<Ending>,
}

pub(crate) enum Progress {
    Transitions(Box<Steps>),
    Derivation(Deriving),
    Valuation(Term, Box<Answer>),
}

pub(crate) struct Deriving {
    engine: Engine,
    pub judgment: Phrase,
    gives: Phrase,
    /// The budget that it was last searched with.
    max_steps: u64,
    /// A derivation's tree is made only if it is looked at.
    tree: OnceCell<Option<Derivation>>,
}

/// What a run may spend.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// For the search for a derivation.
    pub steps: u64,
    /// For the evaluator.
    pub fuel: u64,
}

impl Allowance {
    /// Where no run by transitions shows how long the program takes.
    pub fn unseen(max_steps: u64) -> Self {
        let fuel = max_steps.saturating_mul(Limits::EVALUATION_PER_UNSEEN_STEP);
        Self { steps: max_steps, fuel: fuel.saturating_add(100_000) }
    }
}

impl Deriving {
    fn search(&mut self, max_steps: u64) -> Ending {
        (self.max_steps, self.tree) = (max_steps, OnceCell::new());
        match self.engine.evaluate(&self.judgment, max_steps) {
            Finding::Derived(solution) => {
                Ending::answer(self.engine.grammar().instantiate(&self.gives, &solution.values))
            }
            Finding::Undecided(doubt) => {
                self.tree = OnceCell::from(None);
                Ending::Limit(doubt.budget())
            }
            Finding::Refuted(tree) => {
                let why = wording::why_not(&self.engine, &tree);
                let last = tree.path_to_failure().pop().map(Derivation::standing);
                let loops = matches!(last, Some(Standing::Failed(Cause::Circular)));
                self.tree = OnceCell::from(Some(tree));
                if loops { Ending::Diverges(why) } else { Ending::Underivable(why) }
            }
        }
    }

    /// The derivation, or how far the search for one got.
    pub fn tree(&self) -> Option<&Derivation> {
        let derive = || match self.engine.derive(&self.judgment, self.max_steps) {
            Finding::Derived(mut solution) => solution.derivations.pop(),
            Finding::Refuted(tree) => Some(tree),
            Finding::Undecided(_) => None,
        };
        self.tree.get_or_init(derive).as_ref()
    }
}

impl Strand {
    /// `inputs` are the program and its arguments, as typed and then without sugar.
    pub fn new(
        definition: &Definition,
        rulebook: &Rulebook,
        run: usize,
        inputs: [&[Phrase]; 2],
        choices: &[usize],
        max_steps: u64,
    ) -> Option<Self> {
        let system = definition.system()?;
        let (named, plain) = (system.runs.get(run)?, inputs[1]);
        let progress = match &named.method {
            Method::Transitions { from, .. } => {
                let [typed, start] =
                    inputs.map(|inputs| rulebook.with_inputs(system, from, inputs));
                let steps = Steps::new(rulebook.evaluation(run)?, typed, start, choices, max_steps);
                Progress::Transitions(Box::new(steps))
            }
            Method::Derivation { judgment, gives } => Progress::Derivation(Deriving {
                engine: rulebook.engine.clone(),
                judgment: rulebook.with_inputs(system, judgment, plain),
                gives: rulebook.with_inputs(system, gives, plain),
                max_steps,
                tree: OnceCell::new(),
            }),
            Method::Valuation => {
                let term = definition.run_term(&named.name, &super::bound(system, plain))?;
                Progress::Valuation(term.clone(), Box::new(Answer::new(definition, &term)))
            }
        };
        Some(Self { definition: definition.clone(), run, progress, ending: None })
    }

    /// How the run at this position ends on inputs that have no sugar.
    pub fn finished(
        definition: &Definition,
        run: usize,
        inputs: &[Phrase],
        max_steps: u64,
    ) -> Option<Ending> {
        let mut strand =
            Self::new(definition, Rulebook::of(definition)?, run, [inputs; 2], &[], max_steps)?;
        while strand.advance(u64::MAX, Allowance::unseen(max_steps)).is_none() {}
        strand.ending
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    pub fn steps(&self) -> Option<&Steps> {
        match &self.progress {
            Progress::Transitions(steps) => Some(steps),
            _ => None,
        }
    }

    /// Does about `work` transitions' worth. A search for a derivation is done all at once.
    pub fn advance(&mut self, work: u64, allowance: Allowance) -> Option<&Ending> {
        if self.ending.is_none() {
            self.ending = match &mut self.progress {
                Progress::Transitions(steps) => {
                    steps.trace.advance(work);
                    steps.ending()
                }
                Progress::Derivation(deriving) => Some(deriving.search(allowance.steps)),
                Progress::Valuation(_, answer) => answer
                    .advance(work, allowance.fuel)
                    .map(|meaning| Ending::of_meaning(&self.definition, meaning)),
            };
        }
        self.ending.as_ref()
    }

    pub fn go_on(&mut self, more_steps: u64) {
        if let Progress::Transitions(steps) = &mut self.progress {
            steps.trace.go_on(more_steps);
        }
        self.ending.take_if(
            |ending| matches!(ending, Ending::Limit(budget) if Budget::can_go_on(*budget)),
        );
    }
}
