//! What the user chooses besides the program.

use lockstep_base::budget::DEFAULT_MAX_STEPS;
pub use lockstep_term_model::Grain;

/// A built-in language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// PostFix, with `dup`.
    PostFix,
    /// EL: ELM with `if` and boolean expressions.
    El,
    /// ELM: ELMM with arguments.
    Elm,
    /// ELMM: arithmetic on numerals.
    Elmm,
    /// The Scheme subset of Wand and Sullivan's paper, with a few extensions.
    Scheme,
    /// Scheme with explicit cells, which assignment elimination produces.
    SchemeCell,
    /// The Algol fragment of the Meyer–Sieber examples.
    Algol,
    /// The paper's metalanguage: PCF with a store and I/O.
    Meta,
    /// IMP: assignments, conditionals and loops.
    Imp,
    /// The untyped lambda calculus.
    Lambda,
    /// The simply typed lambda calculus.
    Stlc,
    /// A small ML, with recursion, lists and type inference.
    Ml,
}

impl Language {
    /// Every built-in language.
    pub const ALL: &[Self] = &[
        Self::PostFix,
        Self::El,
        Self::Elm,
        Self::Elmm,
        Self::Scheme,
        Self::SchemeCell,
        Self::Algol,
        Self::Meta,
        Self::Imp,
        Self::Lambda,
        Self::Stlc,
        Self::Ml,
    ];

    /// The word for it in `--lang` and in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::PostFix => "postfix",
            Self::El => "el",
            Self::Elm => "elm",
            Self::Elmm => "elmm",
            Self::Scheme => "scheme",
            Self::SchemeCell => "scheme-cell",
            Self::Algol => "algol",
            Self::Meta => "meta",
            Self::Imp => "imp",
            Self::Lambda => "lambda",
            Self::Stlc => "stlc",
            Self::Ml => "ml",
        }
    }

    /// The language with this [`id`](Self::id).
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|language| language.id() == id)
    }

    /// Its name in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::PostFix => "PostFix",
            Self::El => "EL",
            Self::Elm => "ELM",
            Self::Elmm => "ELMM",
            Self::Scheme => "Scheme",
            Self::SchemeCell => "Scheme_cell",
            Self::Algol => "Algol",
            Self::Meta => "Metalanguage",
            Self::Imp => "IMP",
            Self::Lambda => "Lambda calculus",
            Self::Stlc => "Simply typed lambda calculus",
            Self::Ml => "ML",
        }
    }

    /// Whether its programs mean terms of the paper's metalanguage. They have no header and no
    /// arguments, and they read input and make events.
    pub fn is_in_term_model(self) -> bool {
        matches!(self, Self::Scheme | Self::SchemeCell | Self::Algol | Self::Meta)
    }
}

/// Which semantics a run uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Semantics {
    /// The SOS alone.
    Operational,
    /// The meaning function alone. Such a run has an outcome but no transitions.
    Denotational,
    /// Both, compared at the end.
    #[default]
    Both,
}

/// How to read and run a program. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The language, where the text does not say.
    pub language: Option<Language>,
    /// Read ELMM as the restricted ELMM of Fig 4.2, without `/` and `%`.
    pub restricted: bool,
    /// Give ELMM its meaning with `with-int` (Fig 4.6), not with `matching` (Fig 4.4).
    pub with_int: bool,
    /// Give PostFix the helper functions of Fig 4.18, not those of Fig 4.17.
    pub with_stack: bool,
    /// The text of a definition file, to use in place of a built-in one.
    pub definition: Option<String>,
    /// Which semantics to run.
    pub semantics: Semantics,
    /// The budget, in transitions.
    pub max_steps: u64,
    /// The integers that `read` receives, as typed.
    pub input: String,
    /// Which transitions get a row, in a language of the term model.
    pub grain: Grain,
    /// Which case to follow where an argument is a name, counting from 0.
    pub case: usize,
    /// In format 2, the named runs to make, of which the first two are the columns. Empty means the usual ones.
    pub runs: Vec<String>,
    /// In format 2, which of the transitions on offer is taken at each step, counting from 0. Later steps take the first.
    pub choices: Vec<usize>,
    /// In a comparison, the words that are metavariables although they could be identifiers.
    pub for_all: Vec<String>,
    /// In a comparison of format 2, lemmas such as `c; skip ≡ c` and invariants such as `0 ≤ x`.
    pub hints: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            language: None,
            restricted: false,
            with_int: false,
            with_stack: false,
            definition: None,
            semantics: Semantics::Both,
            max_steps: DEFAULT_MAX_STEPS,
            input: String::new(),
            grain: Grain::Reduction,
            case: 0,
            runs: Vec::new(),
            choices: Vec::new(),
            for_all: Vec::new(),
            hints: Vec::new(),
        }
    }
}
