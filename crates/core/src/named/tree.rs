//! Derivation trees as the public API has them. A node's formulas are made only when they are asked for.

use lockstep_base::diagnostic::Span;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::Instance;
use lockstep_rules::{Derivation, Engine, Inference, Premise};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, Form, Phrase};

use super::{Table, views, wording};

/// A judgment with the rule and premises that it follows from, or as much of that as a search found. It is cheap to clone.
///
/// ```
/// use lockstep_core::{Derive, Language, Options, View};
///
/// let mut options = Options::default();
/// options.language = Some(Language::Stlc);
/// let tree = Derive::new("|- 1 + 2 : ?", &options)?.tree().unwrap();
/// assert_eq!(tree.rule(), Some("T-Add"));
/// assert_eq!(tree.premises()[1].judgment(View::default()).to_string(), "∅ ⊢ 2 : int");
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    engine: Engine,
    pub(crate) node: Derivation,
    /// The judgment below it, which its maps are compared with.
    below: Option<Phrase>,
    /// What the user typed.
    source: Phrase,
}

/// How a judgment stands in its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It has a derivation.
    Derived,
    /// Its rule fits, but one of its premises has no derivation.
    Unfinished,
    /// The search did not get as far as this premise.
    Untried,
    /// This is where the search failed.
    Failed,
}

impl Standing {
    /// The word for it in JSON.
    pub fn id(self) -> &'static str {
        ["derived", "unfinished", "untried", "failed"][self as usize]
    }
}

impl Tree {
    pub(crate) fn new(engine: &Engine, node: &Derivation, source: &Phrase) -> Self {
        Self { engine: engine.clone(), node: node.clone(), below: None, source: source.clone() }
    }

    /// The name of its rule, if one fits.
    pub fn rule(&self) -> Option<&str> {
        self.node.rule().map(|rule| &*self.engine.rules()[rule].name)
    }

    /// What it concludes.
    pub fn judgment(&self, view: View) -> Formula {
        wording::formula(self.node.judgment(), view)
    }

    /// The judgments above its rule's bar, in the order written.
    pub fn premises(&self) -> Vec<Self> {
        self.node.premises().iter().map(|premise| self.above(premise)).collect()
    }

    fn above(&self, premise: &Derivation) -> Self {
        Self {
            below: Some(self.node.judgment().clone()),
            ..Self::new(&self.engine, premise, &self.source)
        }
    }

    /// How it stands.
    pub fn standing(&self) -> Standing {
        match self.node.standing() {
            lockstep_rules::Standing::Derived => Standing::Derived,
            lockstep_rules::Standing::Unfinished => Standing::Unfinished,
            lockstep_rules::Standing::Untried => Standing::Untried,
            lockstep_rules::Standing::Failed(_) => Standing::Failed,
        }
    }

    /// Why the search failed here, if it did, with `backticks` around code.
    pub fn reason(&self) -> Option<String> {
        wording::cause(&self.engine, &self.node)
    }

    /// The node at which the search failed, if it did.
    pub fn failure(&self) -> Option<Self> {
        let path = self.node.path_to_failure();
        Some(Self::new(&self.engine, path.last()?, &self.source))
    }

    /// The number of its judgments, with a shared premise counted each time.
    pub fn size(&self) -> u64 {
        self.node.size()
    }

    /// The most judgments on one way up from its root.
    pub fn height(&self) -> usize {
        self.node.height()
    }

    /// The place in the typed text of the phrase that it is about.
    pub fn span(&self) -> Option<Span> {
        let parts = self.node.judgment().children().iter();
        parts
            .map(|part| lockstep_rules::code(part).1)
            .filter(|part| part.as_map().is_none())
            .find_map(|part| place(&self.source, part))
    }

    /// Its rule's side conditions, as written.
    pub fn conditions(&self) -> Vec<String> {
        let premises =
            self.node.rule().into_iter().flat_map(|rule| &self.engine.rules()[rule].premises);
        let conditions = premises.filter(|premise| !matches!(premise, Premise::Judgment(_)));
        conditions
            .map(|premise| {
                premise_formula(&self.engine, premise, &Bindings::default(), View::default())
                    .to_string()
            })
            .collect()
    }

    /// Its rule, as the definition has it and as it is used here.
    pub fn instance(&self, view: View) -> Option<Instance> {
        let (rule, values) =
            (&self.engine.rules()[self.node.rule()?], self.engine.bindings(&self.node));
        let shown = |(name, value): &(lockstep_syntax::Name, Phrase)| {
            (Formula::build(|formula| _ = formula.variable(name)), wording::formula(value, view))
        };
        Some(Instance::new(
            rule.name.to_string(),
            rule_formula(&self.engine, rule, &Bindings::default(), view),
            rule_formula(&self.engine, rule, &values, view),
            values.iter().map(shown).collect(),
        ))
    }

    /// The stores, environments and contexts of its judgment. One that it starts from is compared with the
    /// judgment below, and one that it ends in with the one that it starts from.
    pub fn tables(&self, view: View) -> Vec<Table> {
        views::tables(self.engine.grammar(), self.node.judgment(), self.below.as_ref(), view)
    }

    /// Each node and its depth, a conclusion before its premises. That is the order in which a tree grows.
    pub fn walk(&self) -> impl Iterator<Item = (usize, Self)> + use<> {
        let mut pending = vec![(0, self.clone())];
        std::iter::from_fn(move || {
            let (depth, tree) = pending.pop()?;
            pending.extend(tree.premises().into_iter().rev().map(|premise| (depth + 1, premise)));
            Some((depth, tree))
        })
    }

    /// The node at this position of [`walk`](Self::walk), and its depth.
    pub fn nth(&self, mut position: u64) -> Option<(usize, Self)> {
        let (mut depth, mut below, mut node) = (0, self.below.as_ref(), &self.node);
        while position > 0 {
            position -= 1;
            let mut holds_it = |premise: &&Derivation| match position.checked_sub(premise.size()) {
                Some(rest) => {
                    position = rest;
                    false
                }
                None => true,
            };
            (depth, below, node) =
                (depth + 1, Some(node.judgment()), node.premises().iter().find(&mut holds_it)?);
        }
        Some((depth, Self { below: below.cloned(), ..Self::new(&self.engine, node, &self.source) }))
    }
}

/// Where a phrase, or the one that it was rewritten from, stands in what was typed.
pub(super) fn place(source: &Phrase, phrase: &Phrase) -> Option<Span> {
    let span = phrase.span()?;
    // A phrase that a rule spells out has a place too, but in the definition.
    let is_typed = |typed: &Phrase| match typed.form() {
        Form::Node(..) => typed.span() == Some(span) && phrase.role().is_some(),
        _ => typed.span() == Some(span) && typed == phrase,
    };
    source.enclosing(span).iter().any(is_typed).then_some(span)
}

pub(crate) fn premise_formula(
    engine: &Engine,
    premise: &Premise,
    values: &Bindings,
    view: View,
) -> Formula {
    let grammar = engine.grammar();
    let filled = |phrase: &Phrase| match values.iter().next() {
        Some(_) => grammar.instantiate(phrase, values),
        None => phrase.clone(),
    };
    Printer::print(view, |p| match premise {
        Premise::Judgment(judgment) => p.phrase(&filled(judgment)),
        Premise::Member(phrase, sort) => {
            p.phrase(&filled(phrase));
            p.symbol(" ∈ ").variable(&grammar.name(*sort));
        }
        Premise::Equal(left, right) => {
            p.phrase(&filled(left));
            p.symbol(" = ");
            p.phrase(&filled(right));
        }
        Premise::Condition(condition) => {
            _ = p.put(lockstep_base::notation::Style::Symbol, condition.text.clone())
        }
        Premise::Not(inner) => {
            _ = p.words("not ").append(&premise_formula(engine, inner, values, view))
        }
    })
}

/// A rule on one line: its conclusion, "if" and its premises.
pub(crate) fn rule_formula(
    engine: &Engine,
    rule: &Inference,
    values: &Bindings,
    view: View,
) -> Formula {
    let mut formula = Formula::default();
    formula.group(2).append(&premise_formula(
        engine,
        &Premise::Judgment(rule.conclusion.clone()),
        values,
        view,
    ));
    for (index, premise) in rule.premises.iter().enumerate() {
        formula.line().words(if index == 0 { "if " } else { "and " });
        formula.append(&premise_formula(engine, premise, values, view));
    }
    formula.end();
    formula
}
