//! Give each judgment of a derivation, premises first: its rule, and what stands in the place of its `?`.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_base::notation::View;
use lockstep_meta::definition::Definition;
use lockstep_rules::{Derivation, Engine, Finding, Standing};
use lockstep_syntax::{Phrase, Wanted};

use super::super::question::sentence;
use super::super::{Feedback, Judgement, Question, Row, Task};
use super::{BUDGET, cited, is_called, read, row, too_long, wrong};
use crate::named::wording::{self, quoted};
use crate::named::{Mistaken, blanked, whole};

/// The most judgments that are worked by hand.
const MAX_JUDGMENTS: u64 = 200;

pub(super) struct Judgments {
    definition: Definition,
    engine: Engine,
    view: View,
    tree: Derivation,
    /// The judgments that have derivations and are still to be given, the next one last.
    pending: Vec<Derivation>,
    rows: Vec<Row>,
    ending: Option<String>,
}

impl Judgments {
    pub fn new(
        definition: &Definition,
        engine: &Engine,
        goal: &Phrase,
        view: View,
    ) -> Result<Self, Diagnostic> {
        let tree = match engine.derive(goal, BUDGET) {
            Finding::Derived(mut solution) => solution.derivations.pop(),
            Finding::Refuted(tree) => Some(tree),
            Finding::Undecided(_) => None,
        };
        let tree = tree.filter(|tree| tree.size() <= MAX_JUDGMENTS).ok_or_else(too_long)?;
        let (mut pending, mut walk) = (Vec::new(), vec![&tree]);
        while let Some(node) = walk.pop() {
            pending.extend(matches!(node.standing(), Standing::Derived).then(|| node.clone()));
            walk.extend(node.premises());
        }
        Ok(Self {
            definition: definition.clone(),
            engine: engine.clone(),
            view,
            tree,
            pending,
            rows: Vec::new(),
            ending: None,
        })
    }

    /// Once every judgment that has a derivation is given, only a root that has none is left.
    fn asked(&self) -> &Derivation {
        self.pending.last().unwrap_or(&self.tree)
    }

    fn blank(&self) -> Phrase {
        blanked(self.engine.grammar(), self.asked().judgment())
    }

    fn name(&self, node: &Derivation) -> String {
        node.rule().map_or_else(String::new, |rule| self.engine.rules()[rule].name.to_string())
    }

    /// The whole judgment, or only what stands in the place of its `?`.
    fn judgment(&self, text: &str) -> Result<Phrase, Feedback> {
        let asked = self.asked().judgment();
        read(&self.definition, text, Wanted::Judgment).or_else(|error| {
            let last = asked
                .production()
                .and_then(|form| form.slots.last())
                .ok_or_else(|| error.clone())?;
            let result =
                read(&self.definition, text, Wanted::Sort(last.sort)).map_err(|_| error)?;
            let given = asked.children().iter().take(asked.children().len() - 1).cloned();
            Ok(asked.with_children(given.chain([result])))
        })
    }

    fn accept(&mut self, node: &Derivation) -> Feedback {
        let name = self.name(node);
        self.rows.push(row("", node.judgment(), Some(&name), self.view));
        self.pending.pop();
        if self.pending.is_empty() && matches!(self.tree.standing(), Standing::Derived) {
            self.ending =
                Some(format!("The derivation of {} is complete.", quoted(self.tree.judgment())));
        }
        Feedback::new(Judgement::Right, format!("It follows by [{name}]."))
    }

    fn judge(&mut self, rule: &str, written: &Phrase) -> Feedback {
        let (node, blank) = (self.asked().clone(), self.blank());
        let is_derived = matches!(node.standing(), Standing::Derived);
        let rule_is_right = is_derived && is_called(&self.name(&node), rule);
        if is_derived && written == node.judgment() {
            if rule_is_right {
                return self.accept(&node);
            }
            return wrong(
                format!(
                    "The judgment is right, but the rule is not [{}].",
                    excerpt(rule).replace('`', "'")
                ),
                None,
            );
        }
        if blanked(self.engine.grammar(), written) != blank {
            return Feedback::again("That is another judgment: change only the `?`.");
        }
        if *written == blank || written.is_open() && !node.judgment().is_open() {
            return Feedback::again("Fill in the `?`.");
        }
        let holds =
            |engine: &Engine| matches!(engine.evaluate(written, BUDGET), Finding::Derived(_));
        if holds(&self.engine) {
            return Feedback::again(
                "That can be derived too, but the rest of this derivation needs another result.",
            );
        }
        let message = if rule_is_right {
            "The rule is right, but the result is not."
        } else {
            "That has no derivation."
        };
        wrong(
            message,
            Mistaken::explaining(&self.definition, |mistaken| holds(&mistaken.rulebook.engine)),
        )
    }
}

impl Task for Judgments {
    fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_deref()
    }

    fn question(&self) -> Question {
        let form = |judgment: &Phrase| judgment.production().map(|form| form.id);
        let mut choices = Vec::new();
        for rule in self
            .engine
            .rules()
            .iter()
            .filter(|rule| form(&rule.conclusion) == form(self.asked().judgment()))
        {
            if !choices.contains(&rule.name.to_string()) {
                choices.push(rule.name.to_string());
            }
        }
        let prompt = "Which rule derives this judgment, and what stands in the place of its `?`? If it has no derivation, it is stuck.";
        Question { prompt, draft: whole(&self.blank()), choices, ..Question::default() }
    }

    fn hints(&self) -> [String; 3] {
        let node = self.asked();
        if self.pending.is_empty() {
            let why = sentence(&wording::why_not(&self.engine, node));
            return [
                "Look at whether each premise can be derived.".into(),
                why,
                "It is stuck.".into(),
            ];
        }
        let premises: Vec<String> =
            node.premises().iter().map(|premise| quoted(premise.judgment())).collect();
        let look = match &premises[..] {
            [] => "Look for a rule that has no premises.".into(),
            _ => format!("Look at {}.", lockstep_base::diagnostic::listed(&premises, "and")),
        };
        [
            look,
            format!("The rule is [{}].", self.name(node)),
            format!("It gives `{}`.", whole(node.judgment())),
        ]
    }

    fn solution(&self) -> String {
        self.pending.last().map_or("stuck".into(), |node| {
            format!("[{}] {}", self.name(node), whole(node.judgment()))
        })
    }

    fn answer(&mut self, reply: &str) -> Feedback {
        let (rule, text) = match reply.to_ascii_lowercase().as_str() {
            "stuck" | "none" if self.pending.is_empty() => {
                let why = wording::why_not(&self.engine, &self.tree);
                self.ending = Some(format!("There is no derivation: {why}."));
                return Feedback::new(Judgement::Right, sentence(&why));
            }
            "stuck" | "none" => return wrong("This judgment does have a derivation.", None),
            _ => cited(&self.definition, reply),
        };
        let Some(rule) = rule else {
            return Feedback::again("Name the rule as well, or say `stuck`.");
        };
        match self.judgment(text) {
            Ok(written) => self.judge(rule, &written),
            Err(again) => again,
        }
    }
}
