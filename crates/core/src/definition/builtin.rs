//! The chapter's definitions, which ship inside the program.

use std::cell::OnceCell;

use super::Definition;
use crate::run::{Language, Options};

pub(super) const FILES: &[(&str, Language, &str)] = &[
    ("postfix", Language::PostFix, include_str!("../../definitions/postfix.den")),
    (
        "postfix-with-stack",
        Language::PostFix,
        include_str!("../../definitions/postfix-with-stack.den"),
    ),
    ("el", Language::El, include_str!("../../definitions/el.den")),
    ("elm", Language::Elm, include_str!("../../definitions/elm.den")),
    ("elmm", Language::Elmm, include_str!("../../definitions/elmm.den")),
    ("elmm-with-int", Language::Elmm, include_str!("../../definitions/elmm-with-int.den")),
    ("elmm-restricted", Language::Elmm, include_str!("../../definitions/elmm-restricted.den")),
];

impl Definition {
    /// The chapter's definition of a language, in the style that the options ask for.
    /// A language of the term model has no definition file: its definition can only be shown.
    pub fn builtin(language: Language, options: &Options) -> Self {
        if language.is_in_term_model() {
            let (builtin, title) = (Some((language.id(), language)), language.name().into());
            let text = crate::term_model::text(language).into();
            return Self(super::Contents { builtin, title, text, ..Default::default() }.into());
        }
        let name = match language {
            Language::PostFix if options.with_stack => "postfix-with-stack",
            Language::Elmm if options.restricted => "elmm-restricted",
            Language::Elmm if options.with_int => "elmm-with-int",
            _ => language.id(),
        };
        Self::named(name).unwrap_or_default()
    }

    /// The built-in definition with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        // The page asks for one at every keystroke.
        thread_local!(static READ: [OnceCell<Option<Definition>>; FILES.len()] = Default::default());
        let index = FILES.iter().position(|(own, ..)| *own == name)?;
        let (name, language, text) = FILES[index];
        let read = || Self::assemble(text, Some((name, language))).ok();
        READ.with(|all| all[index].get_or_init(read).clone())
    }

    /// The names of the built-in definitions.
    pub fn names() -> Vec<&'static str> {
        FILES.iter().map(|(name, ..)| *name).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_file_checks_and_its_lemmas_are_proved() {
        for (name, _, text) in FILES {
            let definition = Definition::read(text).unwrap_or_else(|e| {
                panic!("{name}: {e} at {:?}", e.span.map(|span| &text[span.range()]))
            });
            assert_eq!(definition.theorems().len(), definition.lemmas().len(), "{name}");
        }
    }
}
