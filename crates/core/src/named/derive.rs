//! The search for a derivation of a judgment that the user typed.

use lockstep_base::diagnostic::{Diagnostic, Origin, Span};
use lockstep_base::notation::{Formula, View};
use lockstep_meta::definition::Definition;
use lockstep_rules::{Doubt, Engine, Finding, metavariables_in};
use lockstep_syntax::{Mode, Phrase, Wanted};

use super::{Rulebook, Tree, wording};
use crate::definition::BuiltIn;
use crate::{Budget, MAX_SOURCE_BYTES, Options};

/// A judgment, and its derivation or the reason that it has none. Each `?` in it is filled in.
///
/// ```
/// use lockstep_core::{Derive, Language, Options, View};
///
/// let mut options = Options::default();
/// options.language = Some(Language::Stlc);
/// let derive = Derive::new(r"|- \x: int. x + 1 : ?", &options)?;
/// assert_eq!(derive.holds(), Some(true));
/// assert_eq!(derive.unknowns(View::default())[0].to_string(), "int → int");
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Derive {
    definition: crate::Definition,
    engine: Engine,
    judgment: Phrase,
    finding: Finding,
}

impl Derive {
    /// Reads a judgment of the options' language or definition, and searches within their budget.
    pub fn new(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        let definition = match (&options.definition, options.language) {
            (Some(file), _) => {
                Definition::from_text(file).map_err(|error| error.within(Origin::Definition))?
            }
            (None, Some(language)) => Definition::builtin(language, options),
            (None, None) => {
                return Err(Diagnostic::new("which language is this judgment of?")
                    .with_help("name one, such as `stlc` or `imp`, or give a definition"));
            }
        };
        if definition.system().is_none() {
            return Err(Diagnostic::new(format!(
                "{} has no judgments to derive",
                definition.title()
            ))
            .with_help(
                "`steps` shows its transitions; judgments are for definitions in format 2",
            ));
        }
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::new("this judgment is longer than the limit of 1 MB"));
        }
        let judgment = definition.grammar().read(
            text,
            Span::new(0..text.len()),
            Wanted::Judgment,
            Mode::Query,
        )?;
        Self::of(&definition, judgment, options.max_steps)
            .ok_or_else(|| Diagnostic::new("this definition has no rules"))
    }

    pub(crate) fn of(definition: &Definition, judgment: Phrase, max_steps: u64) -> Option<Self> {
        let engine = Rulebook::of(definition)?.engine.clone();
        let finding = engine.derive(&judgment, max_steps);
        Some(Self { definition: crate::Definition(definition.clone()), engine, judgment, finding })
    }

    /// The definition whose rules it uses.
    pub fn definition(&self) -> &crate::Definition {
        &self.definition
    }

    /// The judgment as it was asked.
    pub fn judgment(&self, view: View) -> Formula {
        wording::formula(&self.judgment, view)
    }

    /// Whether it has a derivation. False means that the search was exhausted, and None that it did not end.
    pub fn holds(&self) -> Option<bool> {
        match self.finding {
            Finding::Derived(_) => Some(true),
            Finding::Refuted(_) => Some(false),
            Finding::Undecided(_) => None,
        }
    }

    /// What each `?` stands for, from left to right. A `?₁` that remains may stand for anything.
    pub fn unknowns(&self, view: View) -> Vec<Formula> {
        let Finding::Derived(solution) = &self.finding else { return Vec::new() };
        let asked = metavariables_in(&[], std::slice::from_ref(&self.judgment));
        asked
            .iter()
            .filter_map(|(name, _)| solution.values.get(name))
            .map(|value| wording::formula(value, view))
            .collect()
    }

    /// The derivation or, if there is none, how far the search got.
    pub fn tree(&self) -> Option<Tree> {
        let node = match &self.finding {
            Finding::Derived(solution) => solution.derivations.first()?,
            Finding::Refuted(tree) => tree,
            Finding::Undecided(_) => return None,
        };
        Some(Tree::new(&self.engine, node, &self.judgment))
    }

    /// Why no derivation was found, with `backticks` around code.
    pub fn reason(&self) -> Option<String> {
        match &self.finding {
            Finding::Derived(_) => None,
            Finding::Refuted(tree) => Some(wording::why_not(&self.engine, tree)),
            Finding::Undecided(Doubt::Budget(budget)) => Some(budget.to_string()),
            Finding::Undecided(Doubt::Condition(unmet)) => Some(format!(
                "a rule needs {}, and nothing determines enough to work that out",
                wording::needed(self.engine.grammar(), unmet)
            )),
        }
    }

    /// The budget that stopped the search, if one did.
    pub fn budget(&self) -> Option<Budget> {
        match self.finding {
            Finding::Undecided(Doubt::Budget(budget)) => Some(budget),
            _ => None,
        }
    }

    /// The last line of a document, unless it holds.
    pub(crate) fn summary(&self) -> Option<String> {
        let kind = if self.holds().is_some() { "no derivation" } else { "not decided" };
        Some(format!("{kind}: {}", self.reason()?))
    }
}
