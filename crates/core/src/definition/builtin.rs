//! Which definition a `Language` and the options choose.

use lockstep_base::Invariant;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_languages::LIBRARY;
use lockstep_meta::definition::Definition;

use crate::run::{Language, Options};

/// Ties definitions to the built-in languages.
pub(crate) trait BuiltIn: Sized {
    /// Reads a file, which may extend a built-in one.
    fn from_text(text: &str) -> Result<Self, Diagnostic>;
    fn builtin(language: Language, options: &Options) -> Self;
    fn named(name: &str) -> Option<Self>;
    fn language(&self) -> Option<Language>;

    fn names() -> Vec<&'static str> {
        LIBRARY.iter().map(|(name, _)| *name).collect()
    }

    fn dialect(&self) -> Option<lockstep_term_model::Dialect> {
        crate::term_model::dialect(self.language()?)
    }
}

impl BuiltIn for Definition {
    fn from_text(text: &str) -> Result<Self, Diagnostic> {
        lockstep_languages::read(text)
    }

    fn builtin(language: Language, options: &Options) -> Self {
        if let Some(dialect) = crate::term_model::dialect(language) {
            let text = lockstep_term_model::text(dialect);
            return Self::described(language.id(), language.name(), &text);
        }
        let name = match language {
            Language::PostFix if options.with_stack => "postfix-with-stack",
            Language::Elmm if options.restricted => "elmm-restricted",
            Language::Elmm if options.with_int => "elmm-with-int",
            _ => language.id(),
        };
        Self::named(name).since("the library has each language's file")
    }

    fn named(name: &str) -> Option<Self> {
        lockstep_languages::named(name)
    }

    fn language(&self) -> Option<Language> {
        let name = self.builtin_name()?;
        Language::from_id(name).or_else(|| Language::from_id(name.split_once('-')?.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Theory;

    #[test]
    fn each_file_checks_and_its_lemmas_are_proved() {
        for (name, text) in LIBRARY {
            let definition = Definition::from_text(text).unwrap_or_else(|e| {
                panic!("{name}: {e} at {:?}", e.span.map(|span| &text[span.range()]))
            });
            assert_eq!(definition.proved_lemmas().len(), definition.lemmas().len(), "{name}");
        }
    }
}
