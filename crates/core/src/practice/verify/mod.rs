//! Checks a written proof, a line at a time.
//!
//! Every line about a closed program has the same value, so equal values show nothing: a line follows only by laws.

mod header;
mod judge;
mod layout;
mod mark;
mod printed;
mod search;
mod stride;
mod values;

pub(super) use judge::{Chain, Finding};
pub use mark::{Mark, Status, Summary};
pub(crate) use printed::source_lines;
pub(super) use search::{forwards, law_of};

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin, Span, excerpt};
use lockstep_base::notation::{Formula, Style, View};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use ref_cast::RefCast;

use super::reading;
use crate::definition::BuiltIn;
use crate::proof::Facts;
use crate::run::Language;
use layout::Item;
use printed::Printed;

/// The marks of a written proof's lines, each worked out when it is asked for.
///
/// The text is what `lockstep prove` prints, or less: terms with `=` between them, in Unicode or ASCII.
pub struct Verifier {
    definition: Definition,
    /// Without its comments.
    text: String,
    items: Vec<Item>,
    next: usize,
    /// An offset, and the line of the text that it is on.
    counted: (usize, usize),
    assumptions: Vec<Term>,
    /// Where they are written.
    case: Option<Span>,
    chain: Option<Rc<Chain>>,
    above: Option<Written>,
    /// The last line that was not wrong, if the line above is.
    sound: Option<Written>,
    /// None until it is needed, and then None within if the proof is about no program.
    printed: Option<Option<Printed>>,
    searches: u32,
}

#[derive(Clone)]
struct Written {
    span: Span,
    line: usize,
    /// None if it cannot be read or is ill typed.
    term: Option<Term>,
}

impl Verifier {
    /// Starts on a proof about `definition` or, without one, about the built-in definition that the proof names.
    pub fn new(text: &str, definition: Option<&crate::Definition>) -> Result<Self, Diagnostic> {
        Self::read(text, definition.map(|definition| &definition.0))
            .map_err(|error| error.within(Origin::Proof))
    }

    fn read(text: &str, definition: Option<&Definition>) -> Result<Self, Diagnostic> {
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::new("this proof is past the limit of 1 MB").with_help(
                "`--detail outline` prints a shorter proof, and `--rows` a part of one",
            ));
        }
        let text = layout::without_comments(text);
        let mut items = layout::items(&text, true);
        if !items.iter().any(|item| matches!(item, Item::Line(..))) {
            return Err(Diagnostic::new("there is no proof here")
                .with_help("write a term, and then each further line after `=`"));
        }
        let definition =
            definition.cloned().map_or_else(|| header::definition(&text, &items), Ok)?;
        let mut printed = None;
        if let Some(language) = term_model_language(&definition) {
            // In the term model, `=` is also a constant.
            items = layout::items(&text, false);
            let program = header::term_model_program(language, &text, &items)?;
            printed = Some(Some(Printed::new(&program, header::row(&text, &items), false)));
        }
        for item in &items {
            if let Item::Header("definition", span) = item
                && header::field(&items, "definition")
                    .is_some_and(|first| text[first.range()] != text[span.range()])
            {
                return Err(Diagnostic::at(*span, "a proof is about one definition"));
            }
            if let Item::Header("assuming", span) = item
                && printed.is_none()
            {
                let fact = reading::term(&definition, &text, *span)?;
                reading::check_types(&definition, &fact, &Term::boolean(true)).map_err(
                    |error| {
                        Diagnostic::at(
                            *span,
                            "an assumption must be a truth value, such as `x ≠ 0`",
                        )
                        .with_help(error.message)
                    },
                )?;
            }
        }
        Ok(Self {
            definition,
            text,
            items,
            next: 0,
            counted: (0, 1),
            assumptions: Vec::new(),
            case: None,
            chain: None,
            above: None,
            sound: None,
            printed,
            searches: Limits::VERIFY_SEARCHES,
        })
    }

    /// The definition that the lines are checked against.
    pub fn definition(&self) -> &crate::Definition {
        crate::Definition::ref_cast(&self.definition)
    }

    /// The term of the line that was marked last, if it could be read.
    pub(super) fn last_term(&self) -> Option<&Term> {
        self.above.as_ref()?.term.as_ref()
    }

    /// The line of the text that a span starts on. Spans must come in order.
    fn line_of(&mut self, span: Span) -> usize {
        let (offset, line) = self.counted;
        let line = line + self.text[offset..span.range().start].matches('\n').count();
        self.counted = (span.range().start, line);
        line
    }

    fn sign_before(&self, span: Span) -> Option<char> {
        self.text[..span.range().start].trim_end().chars().next_back()
    }

    /// The term model's lines abbreviate too much to be read back, so only the printed proof can vouch for them.
    fn mark_as_printed(&mut self, span: Span) -> Mark {
        let line = self.line_of(span);
        let above = self.above.replace(Written { span, line, term: None });
        let written = self.text[span.range()].to_owned();
        let finding = match &above {
            _ if self.sign_before(span) == Some('≠') => None,
            Some(above) => self.vouched(Some(above), span),
            None => self.printed().and_then(|printed| printed.start(&written)),
        };
        let Finding { status, reason, misconception, fault, .. } = finding.unwrap_or_else(|| {
            let reason = "in the term model, a step is known only as `prove` prints it";
            Finding::new(Status::Unknown, reason)
        });
        let (term, is_first) = (as_typed(&written), above.is_none());
        Mark { status, reason, misconception, term, is_first, is_answer: false, line, span, fault }
    }

    fn mark(&mut self, span: Span) -> Mark {
        let (offset, line) = (self.counted.0, self.line_of(span));
        let parsed = reading::term(&self.definition, &self.text, span);
        let above = self.above.take();
        let (term, mut finding) = match &parsed {
            Ok(term) => self.find(above.as_ref(), term),
            Err(error) => (None, Finding::unreadable(error)),
        };
        let is_elided = self.text[span.range()].contains('…');
        if finding.status != Status::Follows && (finding.status != Status::Wrong || parsed.is_err())
        {
            finding = self.vouched(above.as_ref(), span).unwrap_or(finding);
        }
        if above.is_none() && is_elided && self.printed().is_some() {
            finding = Finding::new(Status::Follows, "the start");
        }
        let is_first = above.is_none();
        match self.sign_before(span) {
            _ if finding.status > Status::Leap => {}
            Some('≠') => {
                finding =
                    Finding::new(Status::Wrong, "it is marked ≠, but is equal to the line above")
            }
            Some('=' | '≟') if is_first && offset > 0 => {
                finding = Finding::new(
                    Status::Unknown,
                    "a header starts a new chain, so there is no line above this `=`",
                );
            }
            _ => {}
        }
        self.sound = self.sound.take().or(above).filter(|_| finding.status == Status::Wrong);
        let is_answer = self.chain.as_ref().zip(term.as_ref()).is_some_and(|(c, t)| c.is_answer(t));
        self.above = Some(Written { span, line, term });
        let term = match parsed {
            Ok(term) => crate::proof::formula(&term, None, None, View::default()),
            Err(_) => as_typed(&self.text[span.range()]),
        };
        let Finding { status, reason, misconception, fault, .. } = finding;
        Mark { status, reason, misconception, term, is_first, is_answer, line, span, fault }
    }

    /// The term, if it is well typed, and how it stands to the line above.
    fn find(&mut self, above: Option<&Written>, term: &Term) -> (Option<Term>, Finding) {
        let start = || Rc::new(Chain::new(&self.definition, term, &self.assumptions));
        let chain = self.chain.clone().unwrap_or_else(start);
        let typing = match chain.admit(term) {
            Ok(typing) => typing,
            Err(finding) => return (None, finding),
        };
        self.chain = Some(chain.clone());
        let Some(above) = above else {
            let finding = match chain.laws().facts.is_some_and(Facts::are_contradictory) {
                true => Finding::new(
                    Status::Unknown,
                    "no integers meet the assumptions, so anything would follow",
                ),
                false => Finding::new(Status::Follows, "the start"),
            };
            return (Some(term.clone()), finding);
        };
        let searches = &mut self.searches;
        let mut after = |earlier: &Written| {
            let earlier = earlier.term.as_ref()?;
            Some(chain.in_order(earlier, term).unwrap_or_else(|| match searches.checked_sub(1) {
                Some(left) => {
                    *searches = left;
                    chain.judge(earlier, term, &typing)
                }
                None => Finding::new(Status::Unknown, "the budget for one proof has run out"),
            }))
        };
        let finding = after(above);
        // A line that is right in itself is not blamed for a slip in the line above, nor is the step accepted.
        let rejoins = self.sound.as_ref().filter(|sound| {
            finding.as_ref().is_none_or(|finding| finding.status == Status::Wrong)
                && after(sound).is_some_and(|finding| finding.status <= Status::Leap)
        });
        let finding = match (rejoins, finding) {
            (Some(sound), _) => Finding::new(
                Status::Unknown,
                &format!("it is equal to line {}, so mend line {} first", sound.line, above.line),
            ),
            (None, Some(finding)) => finding,
            (None, None) => Finding::new(
                Status::Unknown,
                &format!(
                    "it cannot be compared with line {}, which is not a whole, well-typed term",
                    above.line
                ),
            ),
        };
        (Some(term.clone()), finding)
    }

    fn printed(&mut self) -> Option<&mut Printed> {
        let Self { definition, text, items, case, chain, printed, .. } = self;
        let first = chain.as_ref().map(|chain| &chain.first);
        let made = printed.get_or_insert_with(|| {
            let case = case.map(|span| &text[span.range()]);
            let program = header::program(definition, text, items, first, case)?;
            Some(Printed::new(&program, header::row(text, items), text.contains("𝒞ℱ")))
        });
        made.as_mut()
    }

    fn vouched(&mut self, above: Option<&Written>, span: Span) -> Option<Finding> {
        let [above, line] = [above?.span, span].map(|span| self.text[span.range()].to_owned());
        let position = self.next;
        self.printed()?.vouch(&above, &line, position)
    }
}

impl Iterator for Verifier {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        loop {
            let item = self.items.get(self.next)?;
            self.next += 1;
            match *item {
                Item::Line(span) if term_model_language(&self.definition).is_some() => {
                    return Some(self.mark_as_printed(span));
                }
                Item::Header(..) if term_model_language(&self.definition).is_some() => {}
                Item::Line(span) => return Some(self.mark(span)),
                // A header after some lines starts another chain, such as the next case.
                Item::Header(name, span) => {
                    if self.above.take().is_some() {
                        (self.chain, self.sound, self.assumptions) = (None, None, Vec::new());
                        (self.case, self.printed) = (None, None);
                    }
                    if name == "assuming" {
                        self.case = Some(span);
                        self.assumptions.extend(reading::term(&self.definition, &self.text, span));
                    }
                }
            }
        }
    }
}

fn term_model_language(definition: &Definition) -> Option<Language> {
    definition.language().filter(|language| language.is_in_term_model())
}

fn as_typed(text: &str) -> Formula {
    Formula::build(|formula| {
        for word in text.split_whitespace().take(200) {
            formula.put(Style::Code, excerpt(word)).fill(Style::Code);
        }
    })
}
