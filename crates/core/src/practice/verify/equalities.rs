//! Marks chains of equalities between terms of the metalanguage.
//!
//! Every line about a closed program has the same value, so equal values show nothing: a line follows only by laws.

use std::ops::Range;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::View;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;

use super::citation::Citation;
use super::printed::Printed;
use super::typed::{Document, Item, Reason, WrittenLine};
use super::{Assumptions, Chain, Comments, Finding, Mark, Marker, Status, header};
use crate::practice::reading::{self, Typing};

pub(super) struct Equalities {
    /// A comparison of two languages goes over from the first to the second where its chain has a plain value.
    definitions: Vec<Definition>,
    document: Rc<Document>,
    comments: Comments,
    next: usize,
    searches: u32,
    has_marked: bool,
    /// What the chains before this one assumed, which "otherwise" excludes.
    earlier_cases: Vec<Assumptions>,
    last_chain: Option<Rc<Chain>>,
    current: Current,
}

/// The chain that is being marked.
#[derive(Default)]
struct Current {
    assumptions: Assumptions,
    /// The value of its `assuming:` header.
    assuming: Option<String>,
    chain: Option<Rc<Chain>>,
    above: Option<Earlier>,
    /// The last line that followed, if the line above does not.
    sound: Option<Earlier>,
    /// If the first line has a reason, each line's is for the step after it.
    has_reasons_above: bool,
    /// None until it is needed, and then None within if the proof is about no program.
    printed: Option<Option<Printed>>,
}

#[derive(Clone)]
struct Earlier {
    number: usize,
    range: Range<usize>,
    /// None if it cannot be read or is ill typed.
    term: Option<Term>,
    reason: Option<String>,
}

/// A line that can stand in a chain.
struct Admitted {
    chain: Rc<Chain>,
    term: Term,
    typing: Typing,
}

impl Equalities {
    pub fn new(
        text: &str,
        definition: &Definition,
        second: Option<Definition>,
        comments: Comments,
    ) -> Result<Self, Diagnostic> {
        let document = header::document(text, definition, true)?;
        for item in &document.items {
            let Item::Header("assuming", range) = item else { continue };
            let fact = document.term(definition, range)?.term;
            reading::check_types(definition, &fact, &Term::boolean(true)).map_err(|error| {
                let message = "an assumption must be a truth value, such as `x ≠ 0`";
                Diagnostic::at(document.text.origin(range.clone()), message)
                    .with_help(error.message)
            })?;
        }
        Ok(Self {
            definitions: [definition.clone()].into_iter().chain(second).collect(),
            document: document.into(),
            comments,
            next: 0,
            searches: Limits::VERIFY_SEARCHES,
            has_marked: false,
            earlier_cases: Vec::new(),
            last_chain: None,
            current: Current::default(),
        })
    }

    fn end_chain(&mut self) {
        if self.current.above.is_some() {
            self.last_chain = self.current.chain.take();
            let case = std::mem::take(&mut self.current).assumptions;
            // After "otherwise", or a chain that assumes nothing, another argument begins.
            if case.excluded.is_empty() && case.is_a_case {
                self.earlier_cases.push(case);
            } else {
                self.earlier_cases.clear();
            }
        }
    }

    fn assume_case(&mut self, heading: &str) {
        let (definition, document) = (&self.definitions[0], &self.document);
        let read = |text: &str| document.other_term(definition, text);
        self.current.assumptions.add_heading(definition, heading, &read, &self.earlier_cases);
    }

    /// The line's term, if it was parsed, and whether it can stand in the chain under this definition.
    fn read(
        &self,
        definition: &Definition,
        range: &Range<usize>,
    ) -> (Option<Term>, Result<Admitted, Finding>) {
        let reading = match self.document.term(definition, range) {
            Ok(reading) => reading,
            Err(error) => {
                let is_elided =
                    ["…", "...", "⋯"].iter().any(|dots| self.document.part(range).contains(dots));
                let status = if is_elided { Status::Unknown } else { Status::Wrong };
                return (None, Err(Finding { status, ..Finding::unreadable(&error) }));
            }
        };
        let Current { assumptions, chain, .. } = &self.current;
        let term = assumptions.applied(definition, &reading.term);
        let chain = match chain {
            Some(chain) if chain.definition.is(definition) => chain.clone(),
            _ => Rc::new(
                Chain::new(definition, &term, assumptions).sharing(self.last_chain.as_deref()),
            ),
        };
        let admitted = chain.admit(&term).map_err(|finding| Finding {
            fault: finding.fault.map(|span| reading.text.origin(span.range())),
            ..finding
        });
        (Some(reading.term), admitted.map(|typing| Admitted { chain, term, typing }))
    }

    /// The same under whichever definition reads it, and without its tail if that turns out to be a reason.
    fn read_somehow(&self, line: &mut WrittenLine) -> (Option<Term>, Result<Admitted, Finding>) {
        let definition =
            self.current.chain.as_ref().map_or(&self.definitions[0], |chain| &chain.definition);
        let whole = self.read(definition, &line.range);
        if whole.1.is_ok() {
            return whole;
        }
        if let Some(tail) = line.tail {
            let head = line.range.start
                ..line.range.start + self.document.part(&(line.range.start..tail)).trim_end().len();
            let text = self.document.part(&(tail..line.range.end));
            let is_wide =
                tail - head.end > 1 && !self.document.part(&(head.end..tail)).contains('\n');
            let shorter = self.read(definition, &head);
            if shorter.1.is_ok() && Citation::may_be_meant(definition, text, is_wide) {
                line.reason.get_or_insert(Reason { text: text.to_owned(), is_comment: false });
                line.range = head;
                return shorter;
            }
        }
        let above = self.current.above.as_ref().and_then(|above| above.term.as_ref());
        let others = self.definitions.iter().filter(|other| !other.is(definition));
        let mut readings = others
            .filter(|_| above.is_none_or(super::cases::is_portable))
            .map(|other| self.read(other, &line.range));
        let fits =
            |admitted: &Admitted| above.is_none_or(|above| admitted.chain.admit(above).is_ok());
        readings.find(|(_, admitted)| admitted.as_ref().is_ok_and(fits)).unwrap_or(whole)
    }

    fn mark(&mut self, mut line: WrittenLine) -> Mark {
        if line.starts_chain {
            self.end_chain();
        }
        let is_first = self.current.above.is_none();
        if is_first && let Some(reason) = &line.reason {
            self.assume_case(&reason.text);
        }
        let (parsed, admitted) = self.read_somehow(&mut line);
        let term = admitted.as_ref().ok().map(|admitted| admitted.term.clone());
        let reason = line
            .reason
            .filter(|reason| !reason.is_comment || self.comments == Comments::AreReasons);
        let reason = reason.map(|reason| reason.text);
        if is_first {
            let cites = |reason: &String| Citation::read(&self.definitions[0], reason).is_some();
            self.current.has_reasons_above =
                line.sign.is_none() && reason.as_ref().is_some_and(cites);
        }
        let mut finding = match admitted {
            Ok(admitted) => self.judge(admitted, reason.as_deref()),
            Err(finding) => finding,
        };
        if finding.status == Status::Leap || finding.status == Status::Unknown || parsed.is_none() {
            finding = self.vouched(&line.range).unwrap_or(finding);
        }
        match line.sign {
            _ if finding.status > Status::Leap => {}
            Some('≠') => {
                finding =
                    Finding::new(Status::Wrong, "it is marked ≠, but is equal to the line above")
            }
            Some(_) if is_first && self.has_marked => {
                let reason = "a header starts a new chain, so there is no line above this `=`";
                finding = Finding::new(Status::Unknown, reason);
            }
            _ => {}
        }
        let is_slip = finding.status > Status::Leap && !finding.is_true;
        let mut mark = Mark { is_first, ..Mark::as_typed(&self.document, &line.range, finding) };
        if let Some(parsed) = &parsed {
            mark.term = crate::proof::formula(parsed, None, None, View::default());
        }
        let current = &mut self.current;
        mark.is_answer = current
            .chain
            .as_ref()
            .zip(term.as_ref())
            .is_some_and(|(chain, term)| chain.is_answer(term));
        let above =
            current.above.replace(Earlier { number: mark.line, range: line.range, term, reason });
        current.sound = current.sound.take().or(above).filter(|_| is_slip);
        self.has_marked = true;
        mark
    }

    /// How a well-typed line stands to the line above.
    fn judge(
        &mut self,
        Admitted { chain, term, typing }: Admitted,
        reason: Option<&str>,
    ) -> Finding {
        self.current.chain = Some(chain.clone());
        let Some(above) = &self.current.above else { return chain.start() };
        let reason = if self.current.has_reasons_above { above.reason.as_deref() } else { reason };
        let citation = reason.and_then(|reason| Citation::read(&chain.definition, reason));
        let searches = &mut self.searches;
        let mut after = |earlier: &Earlier| {
            let earlier = earlier.term.as_ref()?;
            if let Some(finding) = chain.in_order(earlier, &term) {
                return Some(finding);
            }
            let Some(left) = searches.checked_sub(1) else {
                return Some(Finding::new(Status::Unknown, "the budget for one proof has run out"));
            };
            *searches = left;
            Some(chain.judge(earlier, &term, &typing, citation.as_ref()))
        };
        let finding = after(above);
        if let Some(finding) = finding.clone().filter(|finding| finding.status <= Status::Leap) {
            return match citation.zip(above.term.as_ref()) {
                Some((citation, above)) => citation.held_to(finding, &chain, [above, &term]),
                None => finding,
            };
        }
        // A line that is right in itself is not blamed for a slip in the line above, nor is the step accepted.
        let sound = self.current.sound.as_ref();
        if let Some((sound, rejoined)) = sound.and_then(|sound| Some((sound, after(sound)?))) {
            let (good, bad) = (sound.number, above.number);
            if rejoined.status <= Status::Leap {
                let reason = format!("it is equal to line {good}, so mend line {bad} first");
                return Finding { is_true: true, ..Finding::new(Status::Unknown, &reason) };
            }
            if rejoined.status == Status::Unknown
                && finding.as_ref().is_some_and(|finding| finding.status == Status::Wrong)
            {
                return Finding::new(
                    Status::Unknown,
                    &format!("it does not follow from line {bad}, so mend that first"),
                );
            }
        }
        finding.unwrap_or_else(|| {
            let reason = format!(
                "it cannot be compared with line {}, which is not a whole, well-typed term",
                above.number
            );
            Finding::new(Status::Unknown, &reason)
        })
    }

    /// What the program's own proof says of the line.
    fn vouched(&mut self, line: &Range<usize>) -> Option<Finding> {
        let Current { assuming, chain, above, printed, .. } = &mut self.current;
        if above.is_none() && !self.document.part(line).contains('…') {
            return None;
        }
        let document = &self.document;
        let printed = printed.get_or_insert_with(|| {
            let first = chain.as_ref().map(|chain| &chain.first);
            let program =
                header::program(&self.definitions[0], document, first, assuming.as_deref())?;
            Some(Printed::new(&program, header::row(document), document.original.contains("𝒞ℱ")))
        });
        match above {
            Some(above) => printed.as_mut()?.vouch(document, [&above.range, line], self.next),
            None => printed.as_ref().map(|_| Finding::new(Status::Follows, "the start")),
        }
    }

    /// An equation in a sentence is no line of the proof, so it gets a mark only if it is false.
    fn false_claim(&mut self, sides: &[Range<usize>; 2]) -> Option<Mark> {
        self.searches = self.searches.checked_sub(1)?;
        let (definition, assumptions) = (&self.definitions[0], &self.current.assumptions);
        let [left, right] = sides.each_ref().map(|side| self.document.term(definition, side).ok());
        let [left, right] = [left?, right?].map(|side| assumptions.applied(definition, &side.term));
        let chain = Chain::new(definition, &left, assumptions);
        let difference = chain.difference(&left, &right, &chain.admit(&right).ok()?)?;
        let finding = Finding::new(Status::Wrong, &format!("this claim is false: {difference}"));
        let whole = sides[0].start..sides[1].end;
        Some(Mark { is_first: true, ..Mark::as_typed(&self.document, &whole, finding) })
    }
}

impl Iterator for Equalities {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        let document = self.document.clone();
        loop {
            let item = document.items.get(self.next)?;
            self.next += 1;
            match item {
                Item::Line(line) => return Some(self.mark(line.clone())),
                Item::Claim(sides) if let Some(mark) = self.false_claim(sides) => {
                    return Some(mark);
                }
                Item::Claim(_) => {}
                Item::Case(heading) => {
                    self.end_chain();
                    self.assume_case(heading);
                }
                Item::Header(name, range) => {
                    self.end_chain();
                    if *name == "assuming" {
                        self.current.assuming = Some(document.part(range).to_owned());
                        let fact = document.term(&self.definitions[0], range);
                        self.current.assumptions.tests.extend(fact.map(|fact| fact.term));
                    }
                }
            }
        }
    }
}

impl Marker for Equalities {
    fn last_term(&self) -> Option<&Term> {
        self.current.above.as_ref()?.term.as_ref()
    }
}
