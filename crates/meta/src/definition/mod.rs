//! Definition files: a grammar, domains, helper functions, valuation clauses, lemmas and SOS rules.

mod blanks;
mod clauses;
mod composition;
mod conditions;
mod coverage;
mod declarations;
mod domains;
mod format2;
mod handout;
mod layout;
mod lemmas;
mod memo;
mod productions;
mod rules;
mod standalone;
mod valuations;

use std::fmt;
use std::rc::Rc;

pub use clauses::Clause;
pub use declarations::Helper;
pub use handout::Handout;
pub use layout::Part;
pub use lemmas::Lemma;

use crate::metalanguage::{Embedding, Signature, Substitution, Term, Valuation};
use layout::Layout;
use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_rules::{Rules, System};
use lockstep_syntax::{Bindings, Grammar, Match, Name, Phrase};
use memo::Memo;

/// The files that `extends` may name, each with its name.
pub type Library = &'static [(&'static str, &'static str)];

/// A language's semantics, parsed and type-checked. Copies share everything.
#[derive(Clone, Default)]
pub struct Definition(Rc<Contents>, Rc<Memo>);

#[derive(Default)]
struct Contents {
    /// Its name in the library, if it is built in.
    builtin: Option<&'static str>,
    library: Library,
    title: String,
    text: Rc<str>,
    signature: Signature,
    helpers: Vec<Helper>,
    /// In the order that they are tried.
    clauses: Vec<Clause>,
    embeddings: Vec<Rc<Embedding>>,
    lemmas: Vec<Lemma>,
    rules: Option<Rules>,
    /// In format 2, its rules, runs and claims.
    system: Option<System>,
    /// The term of each denotational run, by the run's name.
    denotations: Vec<(Name, Term)>,
    warnings: Vec<Diagnostic>,
    /// The comment above each named declaration.
    notes: Notes,
}

type Notes = Vec<(Part, Name, String)>;

impl Definition {
    /// Reads a definition file.
    pub fn read(text: &str, library: Library) -> Result<Self, Diagnostic> {
        Self::assemble(text, None, library).map_err(|error| error.within(Origin::Definition))
    }

    /// Reads one of the library's own files.
    pub fn read_builtin(
        name: &'static str,
        text: &str,
        library: Library,
    ) -> Result<Self, Diagnostic> {
        Self::assemble(text, Some(name), library)
    }

    /// A built-in language that has a description to read in place of a file.
    pub fn described(name: &'static str, title: &str, text: &str) -> Self {
        let (builtin, title, text) = (Some(name), title.into(), text.into());
        Self(Rc::new(Contents { builtin, title, text, ..Contents::default() }), Rc::default())
    }

    fn assemble(
        text: &str,
        builtin: Option<&'static str>,
        library: Library,
    ) -> Result<Self, Diagnostic> {
        let layout = Layout::read(text.into(), library)?;
        if layout.is_format_2() {
            let contents = format2::read(&layout)?;
            // The clauses of a misconception are read when they are wanted, but a user should hear of an error now.
            let misconceptions = contents.system.iter().flat_map(|system| &system.misconceptions);
            for misconception in
                misconceptions.filter(|found| found.has_clauses && builtin.is_none())
            {
                let variant = format2::with_clauses(&layout, &misconception.name);
                let is_own = |variant: &Layout| {
                    variant.declarations.last().is_some_and(|last| last.source() == text)
                };
                variant.filter(is_own).as_ref().map(format2::read).transpose()?;
            }
            let (title, text) = (layout.title, layout.text);
            return Ok(Self(
                Rc::new(Contents { builtin, library, title, text, ..contents }),
                Rc::default(),
            ));
        }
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
            let cases = clauses.iter().filter(|clause| clause.function == valuation.name);
            let cases = cases.map(|clause| (clause.pattern.clone(), clause.body.clone())).collect();
            Embedding::of(&signature, &valuation.name, cases).map(Rc::new)
        });
        let embeddings = embeddings.collect();
        let contents = Contents {
            builtin,
            library,
            title: layout.title,
            text: layout.text,
            signature,
            helpers,
            clauses,
            embeddings,
            lemmas,
            rules,
            notes,
            ..Contents::default()
        };
        Ok(Self(Rc::new(contents), Rc::default()))
    }

    /// What a proof calls it: `postfix`, `elmm-with-int`, or for a user's own, its title and "(own)".
    pub fn name(&self) -> String {
        self.0.builtin.map_or_else(|| format!("{} (own)", self.title()), str::to_owned)
    }

    /// The name of its language.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The file.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Its name in the library, if it is built in.
    pub fn builtin_name(&self) -> Option<&'static str> {
        self.0.builtin
    }

    /// What a later layer works out once for each definition, kept by its type.
    pub fn memo<T: 'static>(&self, make: impl FnOnce() -> T) -> &T {
        self.1.get_or_make(make)
    }

    /// A copy that a memo may hold. One that shared the memo would never be freed.
    pub fn without_memo(&self) -> Self {
        Self(self.0.clone(), Rc::default())
    }

    /// Whether the two are copies of one definition.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The comment above a declaration.
    pub fn note(&self, part: Part, name: &str) -> Option<&str> {
        let found =
            self.0.notes.iter().find(|(within, noted, _)| *within == part && **noted == *name);
        found.map(|(.., note)| note.as_str())
    }

    /// A value by its name, such as `errorStack`, if it has one.
    pub fn by_name(&self, value: Term) -> Term {
        let helper = self.helpers().iter().find(|helper| helper.body == value);
        helper.map_or(value, |helper| {
            Term::leaf(crate::metalanguage::Op::Helper(helper.name.clone()))
        })
    }

    pub fn signature(&self) -> &Signature {
        &self.0.signature
    }

    pub fn grammar(&self) -> &Grammar {
        &self.0.signature.grammar
    }

    pub fn sos(&self) -> Option<&Rules> {
        self.0.rules.as_ref()
    }

    /// Its rules, runs and claims, if it is in format 2.
    pub fn system(&self) -> Option<&System> {
        self.0.system.as_ref()
    }

    /// The term of a denotational run, whose metavariables are the inputs.
    pub fn denotation(&self, run: &str) -> Option<&Term> {
        self.0.denotations.iter().find(|(name, _)| **name == *run).map(|(_, term)| term)
    }

    /// The definition with the clauses of one of its misconceptions in place of its own.
    pub fn with_clauses_of(&self, misconception: &str) -> Option<Self> {
        let layout = Layout::read(self.0.text.clone(), self.0.library).ok()?;
        let contents = format2::read(&format2::with_clauses(&layout, misconception)?).ok()?;
        Some(Self(Rc::new(contents), Rc::default()))
    }

    /// The term of a denotational run for these inputs.
    pub fn run_term(&self, run: &str, inputs: &Bindings) -> Option<Term> {
        Some(Substitution::of_phrases(inputs.clone()).apply(self.grammar(), self.denotation(run)?))
    }

    /// What the file allows but probably does not mean, such as an ambiguous grammar.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub fn helpers(&self) -> &[Helper] {
        &self.0.helpers
    }

    pub fn helper(&self, name: &str) -> Option<&Helper> {
        self.0.helpers.iter().find(|helper| *helper.name == *name)
    }

    pub fn clauses(&self) -> &[Clause] {
        &self.0.clauses
    }

    pub fn lemmas(&self) -> &[Lemma] {
        &self.0.lemmas
    }

    pub fn embedding(&self, function: &str) -> Option<&Rc<Embedding>> {
        self.0.embeddings.iter().find(|embedding| *embedding.function == *function)
    }

    /// The clause that certainly applies to the phrase, by its position, and what its metavariables stand for.
    pub fn clause_for(&self, function: &str, phrase: &Phrase) -> Option<(usize, Bindings)> {
        for (index, clause) in
            self.0.clauses.iter().enumerate().filter(|(_, c)| *c.function == *function)
        {
            let mut bindings = Bindings::default();
            match self.grammar().fit(&clause.pattern, phrase, &mut bindings) {
                Match::Yes => return Some((index, bindings)),
                Match::Unknown => return None,
                Match::No => {}
            }
        }
        None
    }

    /// The right-hand side of the clause that applies to the phrase.
    pub fn unfold(&self, function: &str, phrase: &Phrase) -> Option<Term> {
        let (index, bindings) = self.clause_for(function, phrase)?;
        Some(Substitution::of_phrases(bindings).apply(self.grammar(), &self.0.clauses[index].body))
    }

    /// The first valuation function on a sort.
    pub fn valuation_on(&self, sort: lockstep_syntax::Sort) -> Option<&Valuation> {
        self.signature().valuations.iter().find(|valuation| valuation.sort == sort)
    }

    pub fn takes_arguments(&self) -> bool {
        self.valuation_on(self.grammar().program()).is_some_and(|valuation| valuation.arity > 0)
    }

    /// `𝒫⟦program⟧`, applied to the arguments if its meaning takes any.
    pub fn meaning(&self, program: &Phrase, arguments: Term) -> Term {
        match self.valuation_on(self.grammar().program()) {
            Some(valuation) => Term::valuation(&valuation.name, program.clone())
                .apply((valuation.arity > 0).then_some(arguments)),
            None => Term::leaf(crate::metalanguage::Op::Bottom),
        }
    }

    /// `𝒞ℱ⟦configuration⟧`, if the definition gives configurations a meaning.
    pub fn configuration_meaning(&self, configuration: &Phrase) -> Option<Term> {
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
