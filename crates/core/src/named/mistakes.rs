//! A definition's misconceptions, each compiled as the semantics of a student who believes it.

use std::cell::OnceCell;

use lockstep_meta::definition::Definition;
use lockstep_rules::{Engine, Misconception};

use super::Rulebook;

/// What is said of capture where a definition has binders, and no sentence of its own for that.
const CAPTURED: &str = "A variable has been captured. A binder must be renamed before a phrase in which its name is free goes under it.";

pub(crate) struct Mistaken {
    misconception: Misconception,
    pub rulebook: Rulebook,
    with_clauses: OnceCell<Option<Definition>>,
}

impl Mistaken {
    pub fn all(definition: &Definition) -> &[Self] {
        let compile = || {
            let Some(system) = definition.system() else { return Vec::new() };
            let (grammar, mut all) =
                (&definition.signature().grammar, system.misconceptions.clone());
            if grammar.productions().iter().any(|form| form.binds())
                && all.iter().all(|known| !known.captures)
            {
                all.insert(
                    0,
                    Misconception {
                        sentence: CAPTURED.into(),
                        captures: true,
                        ..Misconception::default()
                    },
                );
            }
            let compiled = |misconception: Misconception| {
                let engine = Engine::compile(
                    grammar.clone(),
                    misconception.rules_in(system),
                    misconception.captures,
                );
                Self {
                    rulebook: Rulebook::new(engine, system),
                    misconception,
                    with_clauses: OnceCell::new(),
                }
            };
            all.into_iter().map(compiled).collect()
        };
        definition.memo::<Vec<Self>>(compile)
    }

    /// The sentence of the first misconception by which a wrong answer would be right.
    pub fn explaining(definition: &Definition, gives_it: impl Fn(&Self) -> bool) -> Option<&str> {
        let found = Self::all(definition).iter().find(|mistaken| gives_it(mistaken))?;
        Some(&found.misconception.sentence)
    }

    /// The definition with its valuation clauses, if it has any.
    pub fn definition(&self, right: &Definition) -> Option<&Definition> {
        let read = || {
            self.misconception
                .has_clauses
                .then(|| right.with_clauses_of(&self.misconception.name))?
        };
        self.with_clauses.get_or_init(read).as_ref()
    }
}
