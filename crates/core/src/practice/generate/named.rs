//! Programs for a definition of format 2. Links hold seeds, so nothing here may ever change.
//!
//! Few random programs have a type or an answer. So a program is improved instead: a random part is exchanged for a
//! random phrase, and the change is kept if the run comes no further from what the topic asks.

use lockstep_meta::definition::Definition;
use lockstep_rules::{Finding, Method, System};
use lockstep_syntax::{DomainKind, Grammar, Map, Phrase, Role, Shape, Sort};

use super::Random;
use crate::named::{Ending, Rulebook, Strand};

const CHANGES: usize = 1_500;
/// After this many changes that bring it no nearer, a program is given up for a new one.
const PATIENCE: usize = 300;
/// The budget of one trial, in steps.
const BUDGET: u64 = 60;
const MAX_MAGNITUDE: i32 = 200;
const NAMES: [&str; 3] = ["x", "y", "z"];
/// How far off a program is that lacks something that the topic needs.
const LACKING: usize = 12;

/// What a topic asks of a program.
#[derive(Clone, Copy)]
pub(super) struct Wish<'a> {
    pub run: usize,
    /// Rules that the run must use. One that is listed twice must be used twice.
    pub rules: &'a [&'a str],
    /// The run must rename a bound variable.
    pub renames: bool,
    /// The run must be stuck, or have no derivation.
    pub fails: bool,
    /// The transitions or judgments that it should have.
    pub length: usize,
}

/// Whether a program and its arguments have all that is asked, whatever their length.
pub(super) fn fulfils(definition: &Definition, wish: Wish<'_>, inputs: &[Phrase]) -> bool {
    let known = definition.system().zip(Rulebook::of(definition));
    let distance = known.and_then(|(system, rulebook)| {
        Trial { definition, system, rulebook, wish }.distance(inputs)
    });
    distance.is_some_and(|distance| distance.lacks == 0)
}

/// The program and its arguments. None if no program was found that does what is asked.
pub(super) fn inputs(
    definition: &Definition,
    wish: Wish<'_>,
    random: &mut Random,
) -> Option<Vec<Phrase>> {
    let (grammar, system) = (definition.grammar(), definition.system()?);
    let sorts: Vec<Sort> =
        system.inputs.iter().filter_map(|input| grammar.sort_of(input)).collect();
    let trial = Trial { definition, system, rulebook: Rulebook::of(definition)?, wish };
    let mut grower = Grower { grammar, random, room: 0 };
    let mut best: Option<(Distance, Vec<Phrase>)> = None;
    let (mut current, mut idle): (Option<(Distance, Vec<Phrase>)>, _) = (None, 0);
    for _ in 0..CHANGES {
        let candidate = match current.as_ref().filter(|_| idle < PATIENCE) {
            Some((_, inputs)) => grower.changed(inputs, &sorts),
            None => sorts.iter().map(|&sort| grower.phrase(sort, 2, &[])).collect(),
        };
        idle += 1;
        let Some((distance, inputs)) =
            candidate.and_then(|inputs| Some((trial.distance(&inputs)?, inputs)))
        else {
            continue;
        };
        let before =
            current.as_ref().filter(|_| idle <= PATIENCE).map(|(before, _)| before.total());
        if before.is_some_and(|before| distance.total() > before) {
            continue;
        }
        idle = if before == Some(distance.total()) { idle } else { 0 };
        if distance.lacks == 0
            && best.as_ref().is_none_or(|(least, _)| distance.total() < least.total())
        {
            best = Some((distance, inputs.clone()));
        }
        if distance.total() == 0 {
            break;
        }
        current = Some((distance, inputs));
    }
    best.map(|(_, inputs)| inputs)
}

#[derive(Clone, Copy)]
struct Distance {
    /// How many of the things that the topic needs it lacks.
    lacks: usize,
    /// How far off it is in length, bulk and variety.
    off: usize,
}

impl Distance {
    fn total(self) -> usize {
        LACKING * self.lacks + self.off
    }
}

struct Trial<'a> {
    definition: &'a Definition,
    system: &'a System,
    rulebook: &'a Rulebook,
    wish: Wish<'a>,
}

/// What a run did.
#[derive(Default)]
struct Record {
    /// The rule of each transition or judgment.
    lines: Vec<usize>,
    /// Every rule that it used, as often as it did.
    used: Vec<usize>,
    renames: bool,
    fails: bool,
}

impl Trial<'_> {
    /// None if the program is unfit for working by hand.
    fn distance(&self, inputs: &[Phrase]) -> Option<Distance> {
        let (wish, size) = (self.wish, inputs.first()?.size() as usize);
        let record =
            self.record(inputs).filter(|record| record.fails <= wish.fails && size <= 60)?;
        // A program for evaluating should also have a type, if the definition has types.
        let is_derivation = |run: &usize| {
            *run != wish.run && matches!(self.system.runs[*run].method, Method::Derivation { .. })
        };
        let ends_well = |run| {
            matches!(
                Strand::finished(self.definition, run, inputs, 10 * BUDGET),
                Some(Ending::Answer(_))
            )
        };
        if !wish.fails && !(0..self.system.runs.len()).filter(is_derivation).all(ends_well) {
            return None;
        }
        let mut unused: Vec<&str> =
            record.used.iter().map(|&rule| &*self.system.rules[rule].name).collect();
        let mut is_lacking = |name: &&&str| {
            unused.iter().position(|used| used == *name).map(|at| unused.swap_remove(at)).is_none()
        };
        let lacks = wish.rules.iter().filter(&mut is_lacking).count()
            + usize::from(wish.renames && !record.renames)
            + usize::from(wish.fails && !record.fails)
            + usize::from(record.lines.is_empty());
        let mut kinds = record.lines.clone();
        kinds.sort_unstable();
        kinds.dedup();
        let variety = (2 + wish.length / 4).min(self.variety()).saturating_sub(kinds.len());
        let bulk = size.saturating_sub(8 + 2 * wish.length).div_ceil(2);
        Some(Distance {
            lacks,
            off: record.lines.len().abs_diff(wish.length).saturating_sub(wish.length / 6)
                + variety
                + bulk,
        })
    }

    /// The most rules that a run can show.
    fn variety(&self) -> usize {
        self.rulebook
            .evaluation(self.wish.run)
            .map_or(usize::MAX, |by| by.relation.working_rules().len())
    }

    fn record(&self, inputs: &[Phrase]) -> Option<Record> {
        let (engine, mut record) = (&self.rulebook.engine, Record::default());
        let given = |pattern| self.rulebook.with_inputs(self.system, pattern, inputs);
        let mut configuration = match &self.system.runs[self.wish.run].method {
            Method::Transitions { from, .. } => given(from),
            Method::Derivation { judgment, .. } => {
                let tree = match engine.derive(&given(judgment), BUDGET) {
                    Finding::Derived(mut solution) => solution.derivations.pop()?,
                    Finding::Refuted(tree) => tree,
                    Finding::Undecided(_) => return None,
                };
                // An unknown that stays open is nothing that a student can be asked for.
                let is_plain = |node: &lockstep_rules::Derivation| {
                    is_small(node.judgment()) && (self.wish.fails || !node.judgment().is_open())
                };
                (tree.size() <= BUDGET && tree.nodes().all(is_plain)).then_some(())?;
                let mut pending = vec![&tree];
                while let Some(node) = pending.pop() {
                    record.lines.extend(node.rule());
                    pending.extend(node.premises());
                }
                return Some(Record {
                    used: record.lines.clone(),
                    fails: !tree.path_to_failure().is_empty(),
                    ..record
                });
            }
            // Its size stands in for its length.
            Method::Valuation => {
                let Ending::Answer(answer) =
                    Strand::finished(self.definition, self.wish.run, inputs, BUDGET)?
                else {
                    return None;
                };
                let forms = inputs.first()?.descendants().filter_map(Phrase::production);
                return is_small(&answer).then(|| Record {
                    lines: forms.map(|form| form.id.index()).collect(),
                    ..record
                });
            }
        };
        let evaluation = self.rulebook.evaluation(self.wish.run)?;
        while let Some(transition) = evaluation.relation.taken(&configuration) {
            (record.lines.len() < 2 * self.wish.length + 4 && is_small(&transition.to))
                .then_some(())?;
            record.lines.push(transition.rule);
            record.used.extend(transition.tree.rules_used());
            record.renames |= !engine.renamings(&transition.tree).is_empty();
            configuration = transition.to;
        }
        Some(Record { fails: evaluation.answer(&configuration).is_none(), ..record })
    }
}

/// The arithmetic and the copying should be no obstacle.
fn is_small(phrase: &Phrase) -> bool {
    let is_short = |part: &Phrase| {
        part.numeral().is_none_or(|n| {
            i32::try_from(n).is_ok_and(|n| n.unsigned_abs() <= MAX_MAGNITUDE.unsigned_abs())
        })
    };
    phrase.size() <= 80 && phrase.descendants().all(is_short)
}

struct Grower<'a> {
    grammar: &'a Grammar,
    random: &'a mut Random,
    room: u32,
}

impl Grower<'_> {
    /// `scope` has the bound variables that it may use.
    fn phrase(&mut self, sort: Sort, depth: i32, scope: &[Phrase]) -> Option<Phrase> {
        self.room = 60;
        self.shape(&Shape::Sort(sort), depth, scope)
    }

    fn changed(&mut self, inputs: &[Phrase], sorts: &[Sort]) -> Option<Vec<Phrase>> {
        let index = if self.random.below(6) == 0 { self.random.below(inputs.len()) } else { 0 };
        let mut inputs = inputs.to_vec();
        inputs[index] = self.change(&inputs[index], sorts[index], &[])?;
        Some(inputs)
    }

    /// Each part is about as likely to be changed as any other.
    fn change(&mut self, phrase: &Phrase, sort: Sort, scope: &[Phrase]) -> Option<Phrase> {
        let mut position = self.random.below(phrase.size() as usize) as u64;
        if let Some((form, children)) = phrase.as_node() {
            for (index, child) in children.iter().enumerate() {
                if position < child.size() {
                    let bound = form.binders_over(index).map(|binder| children[binder].clone());
                    let inner: Vec<Phrase> = scope.iter().cloned().chain(bound).collect();
                    let mut children = children.to_vec();
                    children[index] = self.change(child, form.slots[index].sort, &inner)?;
                    return Some(phrase.with_children(children));
                }
                position -= child.size();
            }
        }
        let depth = self.random.below(3) as i32;
        let new = self.phrase(sort, depth, scope)?;
        // Half the time the old part lives on within the new.
        let holders: Vec<usize> = new.production().map_or_else(Vec::new, |form| {
            (0..form.slots.len()).filter(|&slot| phrase.is_in(form.slots[slot].sort)).collect()
        });
        let Some(&holder) = self.random.pick(&holders).filter(|_| self.random.below(2) == 0) else {
            return Some(new);
        };
        let mut children = new.children().to_vec();
        children[holder] = phrase.clone();
        Some(new.with_children(children)).filter(|new| new.is_in(sort))
    }

    fn name(&mut self, scope: &[Phrase]) -> Option<Phrase> {
        if self.random.below(5) > 0
            && let Some(bound) = self.random.pick(scope)
        {
            return Some(bound.clone());
        }
        let name = self.random.pick(&NAMES).filter(|name| !self.grammar.is_keyword(name))?;
        Some(self.grammar.symbol(name))
    }

    fn shape(&mut self, shape: &Shape, depth: i32, scope: &[Phrase]) -> Option<Phrase> {
        let grammar = self.grammar;
        self.room = self.room.checked_sub(1)?;
        let sort = match shape {
            Shape::Keyword(word) => return Some(grammar.symbol(word)),
            Shape::Numeral(n) => return Some(grammar.numeral(n.clone())),
            Shape::List(..) => return None,
            Shape::Sort(sort) => *sort,
            Shape::Node(id, parts) => {
                let form = Some(grammar.production(*id)).filter(|form| form.role == Role::Form)?;
                let mut children: Vec<Phrase> = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    let bound =
                        form.binders_over(index).filter_map(|binder| children.get(binder).cloned());
                    let inner: Vec<Phrase> = scope
                        .iter()
                        .cloned()
                        .chain(bound)
                        .filter(|_| !form.slots[index].is_binder)
                        .collect();
                    children.push(self.shape(part, depth - 1, &inner)?);
                }
                return Some(Phrase::node(form, children));
            }
        };
        match &grammar.domain(sort).kind {
            DomainKind::Numerals => Some(grammar.numeral(self.random.below(6))),
            DomainKind::Booleans => Some(grammar.boolean(self.random.below(2) == 0)),
            DomainKind::Identifiers => self.name(scope),
            DomainKind::Map(domain) => {
                let mut entry = |_| {
                    Some((
                        self.shape(&Shape::Sort(domain.key), 0, &[])?,
                        self.shape(&Shape::Sort(domain.value), 0, &[])?,
                    ))
                };
                Some(Map::of(domain, (0..2).map(&mut entry).collect::<Option<_>>()?))
            }
            DomainKind::Alternatives(all) => {
                let is_flat =
                    |shape: &&Shape| !matches!(shape, Shape::Node(_, parts) if !parts.is_empty());
                let is_written = |shape: &&Shape| !matches!(shape, Shape::Node(id, _) if grammar.production(*id).role != Role::Form);
                let all: Vec<&Shape> = all.iter().filter(is_written).collect();
                let flat: Vec<&Shape> = all.iter().copied().filter(is_flat).collect();
                let chosen = self
                    .random
                    .pick(&flat)
                    .filter(|_| depth <= 0)
                    .or_else(|| self.random.pick(&all))?;
                self.shape(chosen, depth, scope)
            }
        }
    }
}
