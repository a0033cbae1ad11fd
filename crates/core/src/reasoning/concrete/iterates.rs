//! The approximations ⊥, F ⊥, F² ⊥ … of each loop of a program.

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_base::notation::{Formula, Style, View};
use lockstep_base::row::{Line, LineId, Relation};
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::Term;
use lockstep_meta::observation::Observation;
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Map, Phrase};
use lockstep_tactics::concrete::{Chain, Meanings, Piece};

use super::reading;
use crate::export::{Export, Format};
use crate::input::Program;

/// The chain of approximations of each loop of a program in a language of format 2.
///
/// ```
/// use lockstep_core::{Iterates, Language, Options, Program, View};
///
/// let mut options = Options::default();
/// options.language = Some(Language::Imp);
/// let program = Program::read("while 0 < x do x := x - 1", "x = 2", &options)?;
/// let chain = &Iterates::new(&program, 3, View::default())?.loops[0];
/// assert_eq!(chain.iterates[2].cases.as_ref().unwrap()[1].0.to_string(), "σ(x) = 1");
/// assert_eq!(chain.run.as_ref().unwrap().first, Some(3));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Iterates {
    /// The [name](crate::Definition::name) of the definition.
    pub definition: String,
    /// The program's first few loops, in the order that they start.
    pub loops: Vec<LoopIterates>,
}

/// The approximations of one loop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoopIterates {
    /// The loop.
    pub phrase: Formula,
    /// The function `F`, whose least fixed point the loop means.
    pub functional: Formula,
    /// `Fᵏ ⊥` for each k from 0 on.
    pub iterates: Vec<Iterate>,
    /// Some small stores. Each is in the domain of every iterate from its `first` on.
    pub table: Vec<StoreEntry>,
    /// The store in which the program's run first comes to the loop, if it does so outside any other loop.
    pub run: Option<StoreEntry>,
}

/// One approximation, by cases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Iterate {
    /// `F² ⊥ σ`.
    pub name: Formula,
    /// Each condition, with the value that the kernel has proved for it. Elsewhere the value is ⊥.
    /// None if there are too many cases.
    pub cases: Option<Vec<(Formula, Formula)>>,
}

/// What the iterates make of one store.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct StoreEntry {
    /// The store.
    pub store: String,
    /// The first iterate that is defined on it, if one of those tried is.
    pub first: Option<usize>,
    /// What that iterate gives, and so every later one and the loop itself.
    pub result: Option<String>,
}

impl Iterates {
    /// The most iterates that can be asked for.
    pub const MOST: usize = Limits::ITERATES;

    /// The iterates from ⊥ to `Fᶜᵒᵘⁿᵗ ⊥`. A program without a loop has no chains.
    pub fn new(program: &Program, count: usize, view: View) -> Result<Self, Diagnostic> {
        let definition = &program.definition;
        if definition.system().is_none() {
            return Err(Diagnostic::new(format!(
                "{} has no loops whose iterates can be shown",
                definition.title()
            ))
            .with_help("they are for definitions in format 2, such as `imp`"));
        }
        if count > Self::MOST {
            return Err(Diagnostic::new(format!("at most {} iterates can be shown", Self::MOST)));
        }
        let meanings = reading::meanings(definition, reading::program_sort(definition))?;
        let phrase = definition.grammar().desugar(&program.phrase);
        let inputs: Vec<Phrase> = program.arguments.iter().cloned().collect();
        let describe = |chain: Chain<'_>| {
            let entry = |store: Phrase, most| {
                let found = chain.first_defined(&store, most);
                let text = |value: &Term| {
                    Observation::Value(value.clone()).outcome(definition).brief().to_owned()
                };
                StoreEntry {
                    store: store.to_string(),
                    first: found.as_ref().map(|(first, _)| *first),
                    result: found.map(|(_, value)| text(&value)),
                }
            };
            let mut has_cases = true;
            let iterate = |count| {
                let pieces = has_cases.then(|| chain.pieces(count)).flatten();
                has_cases = pieces.is_some();
                let cases =
                    pieces.map(|pieces| pieces.iter().map(|piece| case(piece, view)).collect());
                Iterate { name: name(count, chain.store()), cases }
            };
            let is_run = inputs.len() == meanings.inputs.len();
            LoopIterates {
                phrase: Printer::print(view, |p| p.phrase(&chain.phrase)),
                functional: Printer::print(view, |p| {
                    p.term_of(definition.grammar(), &chain.functional())
                }),
                iterates: (0..=count).map(iterate).collect(),
                table: small_stores(&meanings, &chain, count)
                    .into_iter()
                    .map(|store| entry(store, count))
                    .collect(),
                run: is_run
                    .then(|| chain.entered_with(&phrase, &inputs))
                    .flatten()
                    .map(|store| entry(store, Limits::ITERATE_OF_RUN)),
            }
        };
        Ok(Self {
            definition: definition.name(),
            loops: Chain::all(&meanings, &phrase).into_iter().map(describe).collect(),
        })
    }

    /// The chains and their tables, as a whole document.
    pub fn document(&self, export: &Export) -> String {
        let line = |formula| Line::new(LineId::default(), Relation::Start, formula, None, 0);
        let (mut lines, mut remarks) = (Vec::new(), Vec::new());
        for chain in &self.loops {
            lines.push(line(Formula::build(|f| {
                _ = f.append(&chain.phrase).words(" means the least fixed point of")
            })));
            lines.push(line(Formula::build(|f| _ = f.symbol("F = ").append(&chain.functional))));
            for iterate in &chain.iterates {
                lines.extend(iterate.lines().into_iter().map(line));
            }
            let looped = excerpt(&chain.phrase.to_string());
            remarks.extend(
                (!chain.table.is_empty())
                    .then(|| format!("Where the iterates of `{looped}` are defined:")),
            );
            remarks.extend(chain.table.iter().map(|entry| {
                match entry.first.zip(entry.result.as_ref()) {
                    Some((first, result)) => format!(
                        "`{}`: from F{} ⊥ on, giving `{result}`",
                        entry.store,
                        superscript(first)
                    ),
                    None => format!("`{}`: in none of these", entry.store),
                }
            }));
            remarks.extend(chain.run.as_ref().map(|entry| match entry.first {
                Some(first) => format!("The run comes to it with `{}`, and F{} ⊥ is the first to give the answer.", entry.store, superscript(first)),
                None => format!("The run comes to it with `{}`, and no answer was found in the first {} iterates.", entry.store, Limits::ITERATE_OF_RUN),
            }));
        }
        remarks.extend(self.loops.is_empty().then(|| "This program has no loop.".to_owned()));
        if export.format == Format::Text {
            let lines =
                lines.iter().map(|line| line.term.text(export.width)).chain([String::new()]);
            let remarks = remarks.iter().map(|remark| Formula::sentence(remark).text(export.width));
            return lines.chain(remarks).map(|line| line + "\n").collect();
        }
        export.proof(
            &self.definition,
            "The iterates",
            &lines,
            &remarks.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }
}

impl Iterate {
    /// `F² ⊥ σ = σ if σ(x) ≤ 0`, and so on to `⊥ otherwise`.
    pub fn lines(&self) -> Vec<Formula> {
        let Some(cases) = &self.cases else {
            return vec![Formula::build(|f| {
                _ = f.append(&self.name).words(" has too many cases to show")
            })];
        };
        let mut lines = Vec::new();
        for (condition, value) in cases {
            let when = if condition.is_empty() { "" } else { "   if " };
            lines.push(Formula::build(|f| {
                _ = f.append(&self.name).symbol(" = ").append(value).words(when).append(condition)
            }));
        }
        if cases.iter().all(|(condition, _)| !condition.is_empty()) {
            let otherwise = if cases.is_empty() { "" } else { "   otherwise" };
            lines
                .push(Formula::build(|f| _ = f.append(&self.name).symbol(" = ⊥").words(otherwise)));
        }
        lines
    }
}

fn superscript(number: usize) -> String {
    let digits: Vec<char> = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().collect();
    number.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
}

fn name(count: usize, store: &str) -> Formula {
    Formula::build(|name| {
        _ = name.put(Style::Name, format!("F{}", superscript(count))).symbol(" ⊥ ").variable(store)
    })
}

fn case(Piece { tests, theorem }: &Piece, view: View) -> (Formula, Formula) {
    let grammar = theorem.definition().grammar();
    let condition = Printer::print(view, |p| {
        let equations = theorem.facts().equations().iter().map(|(term, value)| (term, Some(value)));
        for (index, (term, value)) in
            tests.iter().map(|test| (test, None)).chain(equations).enumerate()
        {
            p.words(if index == 0 { "" } else { " and " });
            p.term_of(grammar, term);
            if let Some(value) = value {
                p.symbol(" = ");
                p.term_of(grammar, value);
            }
        }
    });
    (condition, Printer::print(view, |p| p.term_of(grammar, theorem.right())))
}

/// Stores that vary the loop's first variable, and a little its second, around those on which the iterates grow.
fn small_stores(meanings: &Meanings, chain: &Chain<'_>, count: usize) -> Vec<Phrase> {
    let grammar = meanings.definition.grammar();
    let Some(map) = meanings
        .store()
        .and_then(|store| meanings.definition.signature().map_domain(&store.domain))
    else {
        return Vec::new();
    };
    let variables = chain.variables();
    let named = chain
        .phrase
        .children()
        .first()
        .and_then(|test| test.descendants().find_map(Phrase::numeral));
    let centre = named.and_then(|n| i32::try_from(n).ok()).map_or(0, i64::from);
    let mut stores = Vec::new();
    for second in if variables.len() > 1 { &[1, 2][..] } else { &[0] } {
        let reach = count.min(4) as i64;
        for first in centre - reach..=centre + reach {
            let store = Map::of(
                map,
                variables
                    .iter()
                    .cloned()
                    .zip([first, *second].map(|n| grammar.numeral(n)))
                    .collect(),
            );
            if !stores.contains(&store) {
                stores.push(store);
            }
        }
    }
    stores
}

/// What `lockstep meaning --iterates N --json` prints.
#[cfg(feature = "serde")]
impl serde::Serialize for Iterates {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Whole<'a> {
            definition: &'a str,
            loops: Vec<Loop<'a>>,
        }
        #[derive(serde::Serialize)]
        struct Loop<'a> {
            phrase: String,
            functional: String,
            iterates: Vec<Option<Vec<Case>>>,
            table: &'a [StoreEntry],
            run: &'a Option<StoreEntry>,
        }
        #[derive(serde::Serialize)]
        struct Case {
            when: String,
            value: String,
        }
        let case = |(when, value): &(Formula, Formula)| Case {
            when: when.to_string(),
            value: value.to_string(),
        };
        let loops = self.loops.iter().map(|chain| Loop {
            phrase: chain.phrase.to_string(),
            functional: chain.functional.to_string(),
            iterates: chain
                .iterates
                .iter()
                .map(|iterate| Some(iterate.cases.as_ref()?.iter().map(case).collect()))
                .collect(),
            table: &chain.table,
            run: &chain.run,
        });
        Whole { definition: &self.definition, loops: loops.collect() }.serialize(serializer)
    }
}
