//! A written derivation as a tree to edit. Its only state is its text, so each edit gives a new text.

use lockstep_base::Limits;
use lockstep_base::diagnostic::listed;
use lockstep_base::notation::{Formula, View};
use lockstep_rules::{Derivation, Engine, Finding, Solver, Standing, code};
use lockstep_syntax::{Bindings, Phrase};

use super::derivation::{rules_named, rules_of};
use super::explain::with_gaps;
use super::inference::{Step, Trial};
use super::{Outline, has_gap};
use crate::named::wording::{self, quoted};
use crate::named::{Rulebook, rule_formula};
use crate::{Definition, Tree};

/// A derivation that is being written. A line is known by the position of its [`Mark`](crate::practice::Mark).
///
/// ```
/// use lockstep_core::Definition;
/// use lockstep_core::practice::WrittenTree;
///
/// let stlc = Definition::named("stlc").unwrap();
/// let text = WrittenTree::start(&stlc, "|- 1 + 2 : int");
/// let text = WrittenTree::read(&text, &stlc).with_rule(0, "T-Add");
/// assert!(WrittenTree::read(&text, &stlc).judgment(2).ends_with("⊢ 2 : int"));
/// ```
pub struct WrittenTree {
    text: String,
    outline: Outline,
    engine: Option<Engine>,
}

/// A rule that a student may pick for a line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RuleChoice {
    /// Its name.
    pub name: String,
    /// Whether the line has the form of its conclusion.
    pub fits: bool,
    /// The rule, on one line.
    pub formula: Formula,
}

impl WrittenTree {
    /// The text of a derivation that has only its root, and no rule for that yet.
    pub fn start(definition: &Definition, goal: &str) -> String {
        format!("definition: {}\n{}", definition.name(), written(0, goal, Some("?")))
    }

    /// Takes any text. A line that cannot be read has no rules and no hints.
    pub fn read(text: &str, definition: &Definition) -> Self {
        let engine = Rulebook::of(&definition.0).map(|rulebook| rulebook.engine.clone());
        let is_readable = engine.is_some() && text.len() <= crate::MAX_SOURCE_BYTES;
        let outline = Outline::read(if is_readable { text } else { "" }, &definition.0);
        Self { text: text.to_owned(), outline, engine }
    }

    /// A line's judgment, as it was typed.
    pub fn judgment(&self, line: usize) -> &str {
        self.outline.lines.get(line).map_or("", |line| &self.text[line.span.range()])
    }

    fn phrase(&self, line: usize) -> Option<(&Engine, Phrase)> {
        Some((self.engine.as_ref()?, self.outline.judgment(self.outline.lines.get(line)?).ok()??))
    }

    /// The rules for a line's kind of judgment, in the definition's order.
    pub fn rules(&self, line: usize) -> Vec<RuleChoice> {
        let Some((engine, judgment)) = self.phrase(line) else { return Vec::new() };
        let choice = |rule: usize| RuleChoice {
            name: engine.rules()[rule].name.to_string(),
            fits: premises(engine, rule, &judgment).is_some(),
            formula: rule_formula(
                engine,
                &engine.rules()[rule],
                &Default::default(),
                View::default(),
            ),
        };
        rules_of(engine, &judgment).map(choice).collect()
    }

    /// The text with a rule chosen for a line. Its premises take the place of what stood under it, with `?` for what it leaves open.
    pub fn with_rule(&self, line: usize, name: &str) -> String {
        let needed = self.phrase(line).and_then(|(engine, judgment)| {
            rules_named(engine, name, &judgment)
                .into_iter()
                .find_map(|rule| premises(engine, rule, &judgment))
        });
        self.with_subtree(line, name, &needed.unwrap_or_default())
    }

    /// The text with no rule chosen for a line, and nothing under it.
    pub fn without_rule(&self, line: usize) -> String {
        self.with_subtree(line, "?", &[])
    }

    /// The text with another judgment on a line. Its rule and its premises stay.
    pub fn with_judgment(&self, line: usize, typed: &str) -> String {
        let mut text = self.text.clone();
        if let Some(line) = self.outline.lines.get(line) {
            text.replace_range(line.span.range(), written(0, typed, None).trim_end());
        }
        text
    }

    /// The same, and what takes the place of a `?` also goes wherever the chosen rules need the same phrase.
    /// Nothing is worked out: a `?` that the rules alone decide is left for the student.
    ///
    /// ```
    /// use lockstep_core::Definition;
    /// use lockstep_core::practice::WrittenTree;
    ///
    /// let imp = Definition::named("imp").unwrap();
    /// let text = WrittenTree::start(&imp, "<x := 1; skip, {}> ⇓ ?");
    /// let text = WrittenTree::read(&text, &imp).with_rule(0, "Seq");
    /// let text = WrittenTree::read(&text, &imp).with_filled(1, "<x := 1, {}> ⇓ {x |-> 1}");
    /// assert_eq!(WrittenTree::read(&text, &imp).judgment(2), "⟨skip, {x ↦ 1}⟩ ⇓ ?");
    /// ```
    pub fn with_filled(&self, line: usize, typed: &str) -> String {
        let definition = Definition(self.outline.definition.clone());
        let edited = Self::read(&self.with_judgment(line, typed), &definition);
        let is_same_tree = edited.outline.lines.len() == self.outline.lines.len();
        let filled = edited.phrase(line).filter(|_| is_same_tree);
        let others = filled.and_then(|(engine, filled)| self.passed_on(engine, line, &filled));
        let mut text = edited.text;
        // From the end, so that the places of earlier lines still hold.
        for (index, judgment) in others.into_iter().flatten().rev() {
            let judgment = written(0, &judgment.to_string(), None);
            text.replace_range(edited.outline.lines[index].span.range(), judgment.trim_end());
        }
        text
    }

    /// The other lines that have a `?` less once a line says `filled`, in order.
    fn passed_on(
        &self,
        engine: &Engine,
        line: usize,
        filled: &Phrase,
    ) -> Option<Vec<(usize, Phrase)>> {
        let lines = &self.outline.lines;
        let said: Vec<_> = (0..lines.len()).map(|index| Some(self.phrase(index)?.1)).collect();
        let size: u64 = said.iter().flatten().map(Phrase::size).sum();
        let budget = Limits::VERIFY_INFERENCE + Limits::VERIFY_INFERENCE_PER_ITEM * size;
        let mut solver = Solver::new(engine, budget);
        let opened: Vec<_> =
            said.iter().map(|judgment| Some(solver.open(&[], judgment.as_ref()?))).collect();
        for (index, judgment) in said.iter().enumerate() {
            let Some((judgment, name)) = judgment.as_ref().zip(lines[index].rule.as_ref()) else {
                continue;
            };
            let step: Vec<usize> =
                [index].into_iter().chain(self.outline.premises(index)).collect();
            if !step.iter().any(|&member| said[member].as_ref().is_some_and(has_gap)) {
                continue;
            }
            let tied = rules_named(engine, name, judgment).into_iter().find_map(|rule| {
                let mut solver = solver.clone();
                let rule = solver.instance(rule);
                let needed = [&rule.conclusion].into_iter().chain(&rule.premises);
                let fits = needed.zip(&step).all(|(needed, &member)| {
                    opened[member]
                        .as_ref()
                        .is_none_or(|line| solver.unify(needed, &line.conclusion))
                });
                fits.then_some(solver)
            });
            solver = tied.unwrap_or(solver);
        }
        let before = solver.clone();
        let filled = solver.open(&[], filled).conclusion;
        solver.unify(&opened.get(line)?.as_ref()?.conclusion, &filled).then_some(())?;
        let with_news = |index: usize| {
            let (mut known, mut is_changed) = (Bindings::default(), false);
            for (name, gap) in &opened[index].as_ref()?.metavariables {
                let value = solver.resolve(gap);
                if name.starts_with("?_") && before.resolve(gap).is_open() && !value.is_open() {
                    known.bind(name.clone(), value);
                    is_changed = true;
                }
            }
            let judgment = said[index].as_ref().filter(|_| is_changed)?;
            Some((index, engine.grammar().instantiate(judgment, &known)))
        };
        Some((0..lines.len()).filter(|&index| index != line).filter_map(with_news).collect())
    }

    fn with_subtree(&self, index: usize, rule: &str, premises: &[Phrase]) -> String {
        let Some(line) = self.outline.lines.get(index) else { return self.text.clone() };
        let margin = &self.text[line.whole.start as usize..line.span.start as usize];
        let mut text = self.text[..line.span.start as usize].to_owned()
            + &written(0, self.judgment(index), Some(rule));
        for premise in premises {
            text.extend([margin, &written(1, &premise.to_string(), Some("?"))]);
        }
        // Names and remarks among the old premises are kept.
        let mut copied = line.whole.end as usize;
        for old in &self.outline.lines[index + 1..self.outline.end_of_subtree(index)] {
            text.push_str(&self.text[copied..old.whole.start as usize]);
            copied = old.whole.end as usize;
        }
        text + &self.text[copied..]
    }

    /// Help with a line, as a sentence with `backticks` around code. Stage 1 says where to look, 2 names the rule, and 3 gives the step.
    pub fn hint(&self, line: usize, stage: u8) -> String {
        let Some((engine, judgment)) = self.phrase(line) else {
            return "Write a judgment here first: the rule of the line below it says which.".into();
        };
        let tree = match engine.derive(&judgment, Limits::HINT_STEPS) {
            Finding::Derived(mut solution) => solution.derivations.pop(),
            Finding::Refuted(_) if stage <= 1 => {
                return "This judgment has no derivation, so look again at how you came to it."
                    .into();
            }
            Finding::Refuted(tree) => {
                return format!(
                    "This judgment has no derivation: {}.",
                    wording::why_not(engine, &tree)
                );
            }
            Finding::Undecided(_) => None,
        };
        let Some((tree, rule)) =
            tree.as_ref().and_then(|tree| Some((tree, &engine.rules()[tree.rule()?])))
        else {
            return "No derivation of this was found within the budget. Filling in each `?` may help.".into();
        };
        let premises: Vec<String> =
            tree.premises().iter().map(|premise| quoted(premise.judgment())).collect();
        let mut parts = judgment
            .children()
            .iter()
            .map(|part| code(part).1)
            .filter(|part| part.as_map().is_none());
        match (stage, parts.next()) {
            (0 | 1, Some(subject)) => format!(
                "Look at the outermost form of {}, and for the rules that conclude something about it.",
                quoted(subject)
            ),
            (0..=2, _) => {
                format!("Use [{}], which concludes {}.", rule.name, quoted(&rule.conclusion))
            }
            _ if premises.is_empty() => {
                format!("{} holds by [{}], with no premises.", quoted(tree.judgment()), rule.name)
            }
            _ => format!(
                "{} follows by [{}] from {}.",
                quoted(tree.judgment()),
                rule.name,
                listed(&premises, "and")
            ),
        }
    }

    /// The derivation as written, for [`Export::tree`](crate::Export::tree), if every line can be read. It is not checked.
    pub fn tree(&self) -> Option<Tree> {
        let (engine, root) = self.phrase(0)?;
        let mut built: Vec<Derivation> = Vec::new();
        for index in (0..self.outline.end_of_subtree(0)).rev() {
            let (_, judgment) = self.phrase(index)?;
            let premises: Vec<_> =
                built.drain(built.len() - self.outline.premises(index).count()..).rev().collect();
            let step = Step {
                conclusion: judgment.clone(),
                premises: premises.iter().map(|p| Some(p.judgment().clone())).collect(),
            };
            let rule = match self.outline.lines[index].rule.as_deref() {
                Some(name) => rules_named(engine, name, &judgment).first().copied(),
                None => step
                    .best_fit(engine, rules_of(engine, &judgment))
                    .filter(|(fit, _)| *fit > super::inference::Fit::No)
                    .map(|(_, rule)| rule),
            };
            let standing = if rule.is_none() || has_gap(&judgment) {
                Standing::Unfinished
            } else {
                Standing::Derived
            };
            built.push(Derivation::written(judgment, rule, premises, standing));
        }
        Some(Tree::new(engine, &built.pop()?, &root))
    }
}

/// One line of a derivation's text.
fn written(depth: usize, judgment: &str, rule: Option<&str>) -> String {
    let judgment = judgment.split_whitespace().collect::<Vec<_>>().join(" ");
    let by = rule
        .map_or_else(String::new, |rule| format!("   by {}", rule.replace(char::is_control, " ")));
    format!("{}{}{by}\n", "  ".repeat(depth), if judgment.is_empty() { "?" } else { &judgment })
}

/// What a rule needs above a judgment, if its conclusion fits.
fn premises(engine: &Engine, rule: usize, judgment: &Phrase) -> Option<Vec<Phrase>> {
    let step = Step { conclusion: judgment.clone(), premises: Vec::new() };
    let Trial { mut solver, step, rule, .. } = Trial::new(engine, rule, &step);
    let solver: Solver = solver
        .unify(&rule.conclusion, &step.conclusion)
        .then(|| solver.settle().ok()?.into_iter().next())??;
    Some(rule.premises.iter().map(|premise| with_gaps(engine, &solver.resolve(premise))).collect())
}
