//! Definition files: a grammar, domains, helper functions, valuation clauses, lemmas and SOS rules.

mod builtin;
mod clauses;
mod composition;
mod conditions;
mod coverage;
mod declarations;
mod domains;
mod handout;
mod layout;
mod lemmas;
mod panel;
mod productions;
mod rules;
mod standalone;

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

pub(crate) use clauses::Clause;
pub(crate) use conditions::{Condition, Operand, Operator};
pub(crate) use declarations::Helper;
pub use handout::Handout;
pub(crate) use lemmas::Lemma;
pub(crate) use rules::{Rule, Rules};

use crate::diagnostic::{Diagnostic, Origin};
use crate::metalanguage::{Embedding, Signature, Substitution, Term, Valuation};
use crate::proof::Theorem;
use crate::run::Language;
use crate::syntax::{Bindings, Fit, Grammar, Name, Phrase};
use layout::{Layout, Part};

/// A language's semantics, parsed and type-checked. Copies share everything.
///
/// ```
/// use lockstep_core::{Definition, Language, Options};
///
/// let postfix = Definition::builtin(Language::PostFix, &Options::default());
/// assert!(postfix.text().contains("𝒞⟦pop⟧ = pop"));
///
/// let error = Definition::read("extends postfix\nValuations\n  C[[pop]] = top").unwrap_err();
/// assert!(error.message.contains("must give a StackTransform"));
/// ```
#[derive(Clone, Default)]
pub struct Definition(Rc<Contents>);

#[derive(Default)]
struct Contents {
    /// The name and language of a built-in definition, whose SOS is the one written in Rust.
    builtin: Option<(&'static str, Language)>,
    title: String,
    text: Rc<str>,
    signature: Signature,
    helpers: Vec<Helper>,
    /// In the order that they are tried.
    clauses: Vec<Clause>,
    embeddings: Vec<Rc<Embedding>>,
    lemmas: Vec<Lemma>,
    rules: Option<Rules>,
    /// The comment above each named declaration.
    notes: Notes,
    theorems: OnceCell<Vec<Theorem>>,
}

type Notes = Vec<(Part, Name, String)>;

impl Definition {
    /// Reads a definition file.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        Self::assemble(text, None).map_err(|error| error.within(Origin::Definition))
    }

    fn assemble(text: &str, builtin: Option<(&'static str, Language)>) -> Result<Self, Diagnostic> {
        let layout = Layout::read(text.into())?;
        let mut notes = Notes::new();
        let grammar = productions::read(&layout, &mut notes)?;
        let mut signature = Signature { grammar: grammar.into(), ..Signature::default() };
        domains::read(&layout, &mut signature, &mut notes)?;
        declarations::declare(&layout, &mut signature, &mut notes)?;
        let helpers = declarations::helpers(&layout, &signature)?;
        let clauses = clauses::clauses(&layout, &signature)?;
        composition::check(&signature, &clauses)?;
        coverage::check(&layout, &signature, &clauses)?;
        let lemmas = lemmas::read(&layout, &signature)?;
        let rules = rules::read(&layout, &signature)?;
        let embeddings = signature.valuations.iter().filter_map(|valuation| {
            let own = clauses.iter().filter(|clause| clause.function == valuation.name);
            let own = own.map(|clause| (clause.pattern.clone(), clause.body.clone())).collect();
            Embedding::of(&signature, &valuation.name, own).map(Rc::new)
        });
        let embeddings = embeddings.collect();
        let (title, text, theorems) = (layout.title, layout.text, OnceCell::new());
        let contents = Contents {
            builtin,
            title,
            text,
            signature,
            helpers,
            clauses,
            embeddings,
            lemmas,
            rules,
            notes,
            theorems,
        };
        Ok(Self(Rc::new(contents)))
    }

    /// What a proof calls it: `postfix`, `elmm-with-int`, or for a user's own, its title and "(own)".
    pub fn name(&self) -> String {
        self.0
            .builtin
            .map_or_else(|| format!("{} (own)", self.title()), |(name, _)| name.to_owned())
    }

    /// The name of its language.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The file.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The words that programs are made of.
    pub fn keywords(&self) -> Vec<String> {
        if let Some(language) = self.term_model_language() {
            return crate::term_model::keywords(language);
        }
        self.grammar().keywords_of(self.grammar().program()).iter().map(Name::to_string).collect()
    }

    /// The names of its SOS axioms.
    pub fn rules(&self) -> Vec<String> {
        if self.term_model_language().is_some() {
            return crate::term_model::rules();
        }
        let mut names: Vec<String> = Vec::new();
        for rule in
            self.0.rules.iter().flat_map(|rules| &rules.transitions).filter(|rule| rule.is_axiom())
        {
            if !names.iter().any(|name| **name == *rule.name) {
                names.push(rule.name.to_string());
            }
        }
        names
    }

    pub(crate) fn language(&self) -> Option<Language> {
        self.0.builtin.map(|(_, language)| language)
    }

    pub(crate) fn term_model_language(&self) -> Option<Language> {
        self.language().filter(|language| language.is_in_term_model())
    }

    pub(crate) fn signature(&self) -> &Signature {
        &self.0.signature
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.0.signature.grammar
    }

    pub(crate) fn sos(&self) -> Option<&Rules> {
        self.0.rules.as_ref()
    }

    pub(crate) fn helpers(&self) -> &[Helper] {
        &self.0.helpers
    }

    pub(crate) fn helper(&self, name: &str) -> Option<&Helper> {
        self.0.helpers.iter().find(|helper| *helper.name == *name)
    }

    pub(crate) fn clauses(&self) -> &[Clause] {
        &self.0.clauses
    }

    pub(crate) fn lemmas(&self) -> &[Lemma] {
        &self.0.lemmas
    }

    /// The lemmas that have been proved, and so may be cited.
    pub(crate) fn theorems(&self) -> &[Theorem] {
        self.0.theorems.get_or_init(|| crate::proof::prove_lemmas(self))
    }

    pub(crate) fn embedding(&self, function: &str) -> Option<&Rc<Embedding>> {
        self.0.embeddings.iter().find(|embedding| *embedding.function == *function)
    }

    /// The clause that certainly applies to the phrase, by its position, and what its metavariables stand for.
    pub(crate) fn clause_for(&self, function: &str, phrase: &Phrase) -> Option<(usize, Bindings)> {
        for (index, clause) in
            self.0.clauses.iter().enumerate().filter(|(_, c)| *c.function == *function)
        {
            let mut bindings = Bindings::default();
            match self.grammar().fit(&clause.pattern, phrase, &mut bindings) {
                Fit::Yes => return Some((index, bindings)),
                Fit::Unknown => return None,
                Fit::No => {}
            }
        }
        None
    }

    /// The right-hand side of the clause that applies to the phrase.
    pub(crate) fn unfold(&self, function: &str, phrase: &Phrase) -> Option<Term> {
        let (index, bindings) = self.clause_for(function, phrase)?;
        Some(Substitution::of_phrases(bindings).apply(self.grammar(), &self.0.clauses[index].body))
    }

    /// The first valuation function on a sort.
    pub(crate) fn valuation_on(&self, sort: crate::syntax::Sort) -> Option<&Valuation> {
        self.signature().valuations.iter().find(|valuation| valuation.sort == sort)
    }

    pub(crate) fn takes_arguments(&self) -> bool {
        self.valuation_on(self.grammar().program()).is_some_and(|valuation| valuation.arity > 0)
    }

    /// `𝒫⟦program⟧`, applied to the arguments if its meaning takes any.
    pub(crate) fn meaning(&self, program: &Phrase, arguments: Term) -> Term {
        match self.valuation_on(self.grammar().program()) {
            Some(valuation) => Term::valuation(&valuation.name, program.clone())
                .apply((valuation.arity > 0).then_some(arguments)),
            None => Term::leaf(crate::metalanguage::Op::Bottom),
        }
    }

    /// `𝒞ℱ⟦configuration⟧`, if the definition gives configurations a meaning.
    pub(crate) fn configuration_meaning(&self, configuration: &Phrase) -> Option<Term> {
        let valuation = self.valuation_on(self.grammar().sort_named("Configuration")?)?;
        Some(Term::valuation(&valuation.name, configuration.clone()))
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Definition({})", self.name())
    }
}

/// Adds a declaration, in place of an inherited one of the same name.
fn declare<T>(all: &mut Vec<T>, new: T, same: impl Fn(&T, &T) -> bool) {
    match all.iter().position(|old| same(old, &new)) {
        Some(index) => all[index] = new,
        None => all.push(new),
    }
}
