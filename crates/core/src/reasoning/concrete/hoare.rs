//! Hoare triples: `{P} c {Q}`, with `{invariant I}` at each loop.

use lockstep_base::budget::{MAX_SOURCE_BYTES, counted, deep};
use lockstep_base::diagnostic::{Diagnostic, Span, too_long};
use lockstep_base::notation::{Formula, Style, View};
use lockstep_base::row::{Line, LineId, Relation};
use lockstep_meta::metalanguage::{Scanner, Term, outline};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Gap, Grammar, Mode, Part, Phrase, Wanted};
use lockstep_tactics::concrete::{Finding, Item, Triple, Witness, loops_of};

use super::{assertion, reading};
use crate::export::{Export, Format};
use crate::reasoning::Proof;
use crate::run::Options;

const NOTATION: &str = "write `{P} program {Q}`, with `{invariant I}` after the test of each loop";

/// What became of a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HoareVerdict {
    /// The kernel has proved it from the denotational semantics.
    Proved,
    /// A run refutes it.
    Refuted,
    /// Neither.
    Unknown,
}

/// A line of an annotated program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnnotatedLine {
    /// How many commands it stands inside.
    pub depth: usize,
    /// An assertion in its braces, or a piece of the program.
    pub formula: Formula,
    /// Which of the two it is.
    pub is_assertion: bool,
}

/// A Hoare triple for partial correctness, and the verdict on it.
///
/// ```
/// use lockstep_core::{Hoare, HoareVerdict, Language, Options, View};
///
/// let mut options = Options::default();
/// options.language = Some(Language::Imp);
/// let triple = "{0 ≤ x} while 0 < x {invariant 0 ≤ x} do x := x - 1 {x = 0}";
/// assert_eq!(Hoare::new(triple, &options, View::default())?.verdict, HoareVerdict::Proved);
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hoare {
    /// The [name](crate::Definition::name) of the definition.
    pub definition: String,
    /// The verdict.
    pub verdict: HoareVerdict,
    /// The verdict in a sentence or two, with `backticks` around code.
    pub reason: String,
    /// The annotated program. If the triple is proved, each assertion implies one that follows it at once.
    pub lines: Vec<AnnotatedLine>,
    /// The equational proof behind it.
    pub proof: Option<Proof>,
    /// The store that refutes it, or else one in which the `condition` fails.
    pub store: Option<String>,
    /// The implication that could not be proved.
    pub condition: Option<Formula>,
}

impl HoareVerdict {
    /// "proved", "refuted" or "unknown".
    pub fn id(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Unknown => "unknown",
        }
    }
}

impl Hoare {
    /// Whether a text looks like a triple, and not like a program.
    pub fn is_triple(text: &str, options: &Options) -> bool {
        let Ok(Some(definition)) = reading::definition_of(options) else { return false };
        let grammar = definition.grammar();
        let is_program = || {
            grammar
                .read(
                    text,
                    Span::new(0..text.len()),
                    Wanted::Sort(reading::program_sort(&definition)),
                    Mode::Program,
                )
                .is_ok()
        };
        text.len() <= MAX_SOURCE_BYTES && Parts::of(grammar, text).is_ok() && !is_program()
    }

    /// Reads a triple and decides it.
    pub fn new(text: &str, options: &Options, view: View) -> Result<Self, Diagnostic> {
        let Some(definition) = reading::definition_of(options)? else {
            return Err(Diagnostic::new("a triple needs a language with a store")
                .with_help("name `imp`, or give a definition in format 2"));
        };
        if text.len() > MAX_SOURCE_BYTES {
            return Err(too_long());
        }
        let (grammar, sort) = (definition.grammar(), reading::program_sort(&definition));
        let (meanings, parts) = (reading::meanings(&definition, sort)?, Parts::of(grammar, text)?);
        let program = grammar.desugar(&grammar.read(
            &parts.without_invariants,
            parts.program,
            Wanted::Sort(sort),
            Mode::Program,
        )?);
        let read =
            |part: Span| assertion::read(&meanings, text, part, std::slice::from_ref(&program));
        let (before, after, loops) =
            (read(parts.before)?, read(parts.after)?, loops_of(&meanings, &program));
        if loops.len() != parts.invariants.len() {
            let place = parts.invariants.get(loops.len()).copied().or_else(|| loops.last()?.span());
            let (loops, invariants) = (
                counted(loops.len() as u64, "loop"),
                counted(parts.invariants.len() as u64, "invariant"),
            );
            return Err(Diagnostic::at(place, format!("this triple has {loops} and {invariants}"))
                .with_help(NOTATION));
        }
        let invariants = loops
            .into_iter()
            .zip(&parts.invariants)
            .map(|(looped, part)| Ok((looped, read(*part)?)));
        let invariants = invariants.collect::<Result<_, Diagnostic>>()?;
        let (finding, annotated) =
            Triple { meanings: &meanings, before, program: program.clone(), after, invariants }
                .decide();
        let mut layout = Layout { grammar, view, lines: Vec::new() };
        layout.block(
            annotated
                .as_deref()
                .filter(|_| !matches!(finding, Finding::Refuted(..)))
                .unwrap_or(&[]),
            0,
        );
        let (verdict, reason) = (HoareVerdict::Unknown, String::new());
        let mut hoare = Self {
            definition: definition.name(),
            verdict,
            reason,
            lines: layout.lines,
            proof: None,
            store: None,
            condition: None,
        };
        hoare.report(grammar, finding, view);
        Ok(hoare)
    }

    fn report(&mut self, grammar: &Grammar, finding: Finding, view: View) {
        let place = |Witness { store, others }: &Witness| {
            let others: Vec<_> =
                others.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            if others.is_empty() {
                format!("`{store}`")
            } else {
                format!("`{store}`, with {}", others.join(", "))
            }
        };
        self.reason = match finding {
            Finding::Proved(proved) => {
                (self.verdict, self.proof) = (HoareVerdict::Proved, Some(Proof::new("", &[proved])));
                "Whenever the program starts where the precondition holds, and ends, the postcondition holds.".into()
            }
            Finding::Refuted(witness, last) => {
                (self.verdict, self.store) = (HoareVerdict::Refuted, Some(witness.store.to_string()));
                format!("The precondition holds of {}, but the program then ends in `{last}`, of which the postcondition does not.", place(&witness))
            }
            Finding::Unproved(sides, witness) => {
                let [first, second] = sides.map(|side| assertion::formula(grammar, &side, view));
                self.condition = Some(Formula::build(|f| _ = f.symbol("(").append(&first).symbol(") ⇒ (").append(&second).symbol(")")));
                self.store = witness.as_ref().map(|witness| witness.store.to_string());
                match witness {
                    Some(witness) => format!("`{first}` does not imply `{second}`, as {} shows. No run was found that refutes the triple, so an invariant may be at fault.", place(&witness)),
                    None => format!("It was not proved that `{first}` implies `{second}`, and no run was found that refutes the triple."),
                }
            }
            Finding::OutOfReach => "No proof was found from these invariants within the budget, and no run that refutes the triple.".into(),
        };
    }

    /// The verdict and the annotated program, as a whole document.
    pub fn document(&self, export: &Export) -> String {
        let line = |line: &AnnotatedLine| {
            let indented = Formula::build(|f| {
                _ = f.put(Style::Code, "  ".repeat(line.depth)).append(&line.formula)
            });
            Line::new(LineId::default(), Relation::Start, indented, None, 0)
        };
        let lines: Vec<_> = self.lines.iter().map(line).collect();
        if export.format != Format::Text {
            return export.proof(
                &self.definition,
                "A Hoare triple",
                &lines,
                &[self.verdict.id(), &self.reason],
            );
        }
        let mut text = format!(
            "{}\n{}\n",
            self.verdict.id(),
            Formula::sentence(&self.reason).text(export.width)
        );
        text.push_str(if lines.is_empty() { "" } else { "\n" });
        text + &lines.iter().map(|line| format!("{}\n", line.term)).collect::<String>()
    }
}

/// What `lockstep hoare --json` prints.
#[cfg(feature = "serde")]
impl serde::Serialize for Hoare {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let lines =
            self.lines.iter().map(|line| format!("{}{}", "  ".repeat(line.depth), line.formula));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("verdict", self.verdict.id())?;
        map.serialize_entry("definition", &self.definition)?;
        map.serialize_entry("reason", &self.reason)?;
        map.serialize_entry("lines", &lines.collect::<Vec<_>>())?;
        map.serialize_entry("store", &self.store)?;
        map.serialize_entry("condition", &self.condition.as_ref().map(Formula::to_string))?;
        map.end()
    }
}

/// The places of a triple's parts, without their braces.
struct Parts {
    before: Span,
    program: Span,
    after: Span,
    invariants: Vec<Span>,
    /// The text with spaces where the invariants stood, so that every place stays the same.
    without_invariants: String,
}

impl Parts {
    fn of(grammar: &Grammar, text: &str) -> Result<Self, Diagnostic> {
        let (mut invariants, mut without_invariants) = (Vec::new(), text.to_owned());
        let refuse =
            |at: usize, what: &str| Diagnostic::at(Span::new(at..at), what).with_help(NOTATION);
        let start = grammar.skip_comments(text, 0);
        let Some(length) =
            outline::group_length(&text[start..]).filter(|_| text[start..].starts_with('{'))
        else {
            return Err(refuse(start, "a triple starts with its precondition, in braces"));
        };
        // The last pair of braces so far, if nothing has followed it.
        let (mut at, mut opened, mut last) =
            (grammar.skip_comments(text, start + length), None, None);
        while let Some(next) = text[at..].chars().next() {
            last = None;
            if next == '{' {
                opened = Some(at);
            } else if next == '}'
                && let Some(open) = opened.take()
            {
                let mut inside = Scanner::new(text, Span::new(open + 1..at));
                if inside.eat("invariant") || inside.eat("inv") && inside.sees(":") {
                    inside.eat(":");
                    invariants.push(Span::new(inside.here()..at));
                    without_invariants.replace_range(open..=at, &" ".repeat(at + 1 - open));
                } else {
                    last = Some((open, at));
                }
            }
            at = grammar.skip_comments(text, at + next.len_utf8());
        }
        let Some((open, close)) = last else {
            return Err(refuse(
                text.trim_end().len(),
                "a triple ends with its postcondition, in braces",
            ));
        };
        let [before, program, after] =
            [start + 1..start + length - 1, start + length..open, open + 1..close].map(Span::new);
        Ok(Self { before, program, after, invariants, without_invariants })
    }
}

struct Layout<'a> {
    grammar: &'a Grammar,
    view: View,
    lines: Vec<AnnotatedLine>,
}

impl Layout<'_> {
    fn block(&mut self, items: &[Item], depth: usize) {
        let mut above: Option<&Term> = None;
        for item in items {
            match item {
                Item::Assertion(assertion) if above == Some(assertion) => {}
                Item::Assertion(assertion) => {
                    let inside = assertion::formula(self.grammar, assertion, self.view);
                    let formula =
                        Formula::build(|f| _ = f.symbol("{ ").append(&inside).symbol(" }"));
                    self.lines.push(AnnotatedLine { depth, formula, is_assertion: true });
                    above = Some(assertion);
                }
                Item::Command { phrase, blocks, sequence } => {
                    deep(|| self.command(phrase, blocks, depth));
                    let form = sequence
                        .as_ref()
                        .and_then(Phrase::production)
                        .filter(|_| blocks.is_empty());
                    if let Some((line, sign)) =
                        self.lines.last_mut().zip(form.and_then(|form| form.terminals().next()))
                    {
                        line.formula.put(Style::Code, sign.text.to_string());
                    }
                    above = None;
                }
            }
        }
    }

    /// A form with annotated parts is set with each of those on indented lines of its own.
    fn command(&mut self, phrase: &Phrase, blocks: &[(usize, Vec<Item>)], depth: usize) {
        let view = self.view;
        let code = |phrase: &Phrase| Printer::print(view, |p| p.phrase(phrase));
        let Some((form, children)) = phrase.as_node().filter(|_| !blocks.is_empty()) else {
            return self.lines.push(AnnotatedLine {
                depth,
                formula: code(phrase),
                is_assertion: false,
            });
        };
        let mut line = Formula::default();
        for (gap, part) in &form.parts {
            let block = blocks.iter().find(|(child, _)| *part == Part::Slot(*child));
            if block.is_none() && *gap != Gap::None && !line.is_empty() {
                line.symbol(" ");
            }
            match (part, block) {
                (_, Some((_, block))) => {
                    self.lines.push(AnnotatedLine {
                        depth,
                        formula: std::mem::take(&mut line),
                        is_assertion: false,
                    });
                    self.block(block, depth + 1);
                }
                (Part::Slot(child), None) => _ = line.append(&code(&children[*child])),
                (Part::Terminal(word), None) => _ = line.put(Style::Code, word.text.to_string()),
            }
        }
        self.lines.extend((!line.is_empty()).then_some(AnnotatedLine {
            depth,
            formula: line,
            is_assertion: false,
        }));
    }
}
