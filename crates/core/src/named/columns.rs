//! Which of a definition's runs are made, and which two are shown.

use lockstep_base::diagnostic::{Diagnostic, excerpt, listed};
use lockstep_meta::definition::Definition;
use lockstep_rules::{Method, NamedRun, Statement, System};

use crate::{Columns, Options, Program, Semantics};

/// How a named run comes to its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunKind {
    /// By a sequence of transitions.
    Transitions,
    /// By one derivation, as in a big-step semantics or a type system.
    Derivation,
    /// By a valuation function.
    Valuation,
}

/// One of the ways to run a program that a definition of format 2 names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunName {
    /// The word for it in `--semantics` and in [`Options::runs`].
    pub name: String,
    /// How it comes to its outcome.
    pub kind: RunKind,
}

pub(super) fn kind(run: &NamedRun) -> RunKind {
    match run.method {
        Method::Transitions { .. } => RunKind::Transitions,
        Method::Derivation { .. } => RunKind::Derivation,
        Method::Valuation => RunKind::Valuation,
    }
}

fn described(run: &NamedRun) -> RunName {
    RunName { name: run.name.to_string(), kind: kind(run) }
}

impl crate::Definition {
    /// Its named runs, in the order of the file. A definition of format 1 has none.
    pub fn runs(&self) -> Vec<RunName> {
        self.0.system().iter().flat_map(|system| &system.runs).map(described).collect()
    }
}

impl Program {
    /// The one or two named runs that its rows show, left first. In format 1 there are none.
    pub fn columns(&self) -> Vec<RunName> {
        let Some(system) = self.definition.system() else { return Vec::new() };
        let chosen = chosen(system, &self.options);
        shown(system, &chosen, &self.options)
            .iter()
            .map(|&run| described(&system.runs[run]))
            .collect()
    }
}

impl Program {
    /// The same program with only the runs that one column needs.
    pub(crate) fn alone(mut self, columns: Columns) -> Self {
        if columns == Columns::Operational {
            self.options.runs = self.columns().into_iter().take(1).map(|run| run.name).collect();
        }
        self.clone().showing(columns).unwrap_or(self)
    }

    /// The same program, with runs that give the columns asked for: `prove` needs a valuation.
    pub fn showing(mut self, columns: Columns) -> Result<Self, Diagnostic> {
        let Some(system) = self.definition.system().filter(|_| columns == Columns::Denotational)
        else {
            return Ok(self);
        };
        let mut runs = chosen(system, &self.options);
        let shown = shown(system, &runs, &self.options);
        if shown.iter().any(|&run| kind(&system.runs[run]) == RunKind::Valuation) {
            return Ok(self);
        }
        let Some(valuation) = system.runs.iter().position(|run| kind(run) == RunKind::Valuation)
        else {
            return Err(Diagnostic::new(
                "this language has no denotational run, so there is no equational proof",
            )
            .with_help("`steps` shows its transitions, and `derive` a derivation"));
        };
        runs.insert(1, valuation);
        self.options.runs = runs.iter().map(|&run| system.runs[run].name.to_string()).collect();
        Ok(self)
    }
}

impl Options {
    /// Takes the words of `--semantics`: `operational`, `denotational`, `both`, or the names of runs.
    pub fn choose_semantics(&mut self, words: &[String]) {
        let general = |word: &String| {
            Semantics::ALL.iter().find(|known| known.id().eq_ignore_ascii_case(word))
        };
        (self.semantics, self.runs) = match words {
            [] => return,
            [word] if let Some(semantics) = general(word) => (*semantics, Vec::new()),
            [first, second] if general(first).is_some() && general(second).is_some() => {
                (Semantics::Both, Vec::new())
            }
            _ => (Semantics::Both, words.to_vec()),
        };
    }
}

/// The runs that the first claim of agreement names, or else the first run.
fn usual(system: &System) -> Vec<usize> {
    let names = system.claims.iter().find_map(|claim| match &claim.statement {
        Statement::Agree(names) => Some(names),
        Statement::Implies { .. } => None,
    });
    match names {
        Some(names) => names.iter().filter_map(|name| named(system, name)).collect(),
        None => (0..system.runs.len().min(1)).collect(),
    }
}

fn named(system: &System, name: &str) -> Option<usize> {
    let runs = || system.runs.iter();
    runs()
        .position(|run| *run.name == *name)
        .or_else(|| runs().position(|run| run.name.eq_ignore_ascii_case(name)))
}

/// A run by its name. `operational` and `denotational` also stand for the first of their kind.
fn find(system: &System, word: &str) -> Option<usize> {
    named(system, word).or_else(|| {
        let wants_valuation = word.eq_ignore_ascii_case(Semantics::Denotational.id());
        if !wants_valuation && !word.eq_ignore_ascii_case(Semantics::Operational.id()) {
            return None;
        }
        let mut runs = usual(system).into_iter().chain(0..system.runs.len());
        runs.find(|&run| (kind(&system.runs[run]) == RunKind::Valuation) == wants_valuation)
    })
}

fn words(options: &Options) -> Vec<&str> {
    match options.semantics {
        _ if !options.runs.is_empty() => options.runs.iter().map(String::as_str).collect(),
        Semantics::Both => Vec::new(),
        semantics => vec![semantics.id()],
    }
}

/// The positions of the runs to make.
pub(crate) fn chosen(system: &System, options: &Options) -> Vec<usize> {
    let mut runs = Vec::new();
    for run in words(options).into_iter().filter_map(|word| find(system, word)) {
        if !runs.contains(&run) {
            runs.push(run);
        }
    }
    if runs.is_empty() { usual(system) } else { runs }
}

/// The runs of the left and right columns. A proof always goes on the right.
pub(super) fn shown(system: &System, chosen: &[usize], options: &Options) -> Vec<usize> {
    let mut runs = chosen.to_vec();
    let kind = |run: &usize| kind(&system.runs[*run]);
    if options.runs.is_empty() {
        // Unless the user has picked, transitions go beside their proof.
        let first = |wanted| runs.iter().copied().find(|run| kind(run) == wanted);
        let preferred =
            [first(RunKind::Transitions).or(first(RunKind::Derivation)), first(RunKind::Valuation)];
        runs.sort_by_key(|run| !preferred.contains(&Some(*run)));
    }
    runs.truncate(2);
    runs.sort_by_key(|run| kind(run) == RunKind::Valuation);
    runs
}

/// The position of the run in a program's left column.
pub(crate) fn left_run(program: &Program) -> Option<usize> {
    let (system, options) = (program.definition.system()?, &program.options);
    shown(system, &chosen(system, options), options).first().copied()
}

/// Whether some claim says that the two runs end alike.
pub(super) fn are_claimed_to_agree(system: &System, runs: [usize; 2]) -> bool {
    system.claims.iter().any(|claim| match &claim.statement {
        Statement::Agree(names) => runs.iter().all(|&run| names.contains(&system.runs[run].name)),
        Statement::Implies { .. } => false,
    })
}

/// Refuses the name of a run that the definition does not have.
pub(crate) fn check_choice(definition: &Definition, options: &Options) -> Result<(), Diagnostic> {
    let missing = |word: &str| {
        Diagnostic::new(format!("this language has no run called `{}`", excerpt(word)))
    };
    let Some(system) = definition.system() else {
        let help = "its semantics are `operational`, `denotational` and `both`";
        return options.runs.first().map_or(Ok(()), |word| Err(missing(word).with_help(help)));
    };
    let names: Vec<String> = system.runs.iter().map(|run| format!("`{}`", run.name)).collect();
    match words(options).into_iter().find(|word| find(system, word).is_none()) {
        _ if names.is_empty() => {
            Err(Diagnostic::new("this definition has no Runs, so it cannot run a program")
                .with_help("add one, or ask for a judgment with `derive`"))
        }
        Some(word) => Err(missing(word).with_help(format!("it has {}", listed(&names, "and")))),
        None => Ok(()),
    }
}
