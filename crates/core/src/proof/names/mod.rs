//! Short names for what repeats in a run's proof: "where C₁ is `(while …)`", s₁, s₂.
//!
//! A name is only a way to print a part of a theorem's side. Names are chosen row by row from the start, each from the
//! lines of its row and the next two, so a row reads the same in whatever order the rows are looked at.

mod parts;

use lockstep_base::Limits;
use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Abbreviation, Entry};
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Checker, Op, Path, Term, Type, metavariable_name};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Form, Name};
use parts::{Part, Walk};

/// How many rows after its own have a say in whether something is named.
const LOOKAHEAD: usize = 2;
/// The least number of characters that a name must save in those rows.
const WORTHWHILE: usize = 60;

#[derive(Clone)]
struct Named {
    name: Name,
    part: Part,
    /// The row that first uses it.
    row: usize,
    /// The first row whose last line uses it, which is where an outline defines it.
    outline_row: Option<usize>,
}

/// The names of one run's proof.
pub(crate) struct Glossary {
    definition: Definition,
    /// Words of the program and the definition, which no name may be.
    taken: Vec<Name>,
    named: Vec<Named>,
    /// The rows before this one have been through.
    planned: usize,
    /// The names of rows that are past the plan, kept so that they can be looked up.
    recent: Vec<Named>,
}

/// The names that one row may use.
#[derive(Default)]
pub(crate) struct Names {
    pub is_outline: bool,
    definition: Option<Definition>,
    named: Vec<Named>,
    row: usize,
    /// Those that its lines have used so far, each with the names in its definition.
    defined: Vec<(Abbreviation, Vec<Name>)>,
}

/// Whether a line is small enough for names to make it readable.
fn is_small(term: &Term) -> bool {
    let size = |part: &Term| match part.op() {
        Op::Valuation(_, phrase) | Op::Phrase(phrase) => phrase.size(),
        Op::Image(_, phrases) => phrases.size(),
        _ => 1,
    };
    let limit = Limits::NAMED_LINE_SIZE;
    term.size() <= limit
        && term.depth() <= Limits::NAMED_LINE_DEPTH
        && term.parts().map(size).sum::<u64>() <= limit as u64
}

impl Glossary {
    /// None if the program is too large to be projected, whatever is named.
    pub fn new(definition: &Definition, start: &Term) -> Option<Self> {
        if !is_small(start) {
            return None;
        }
        let bodies = definition.clauses().iter().map(|clause| &clause.body);
        let bodies = bodies.chain(definition.helpers().iter().map(|helper| &helper.body));
        let mut taken: Vec<Name> =
            definition.helpers().iter().map(|helper| helper.name.clone()).collect();
        for part in bodies.chain([start]).flat_map(Term::parts) {
            match part.op() {
                Op::Lambda(name) | Op::Free(name) => taken.push(name.clone()),
                Op::Matching(patterns) => {
                    patterns.iter().for_each(|pattern| pattern.names(&mut taken))
                }
                _ => {}
            }
        }
        let mut phrases: Vec<_> = start
            .parts()
            .filter_map(|part| match part.op() {
                Op::Valuation(_, phrase) | Op::Phrase(phrase) => Some(phrase),
                _ => None,
            })
            .collect();
        while let Some(phrase) = phrases.pop() {
            phrases.extend(
                phrase.items().into_iter().flat_map(|items| items.iter()).chain(phrase.children()),
            );
            if let Form::Symbol(word) = phrase.form() {
                taken.extend(metavariable_name(word).map(Name::from));
            }
        }
        Some(Self {
            definition: definition.clone(),
            taken,
            named: Vec::new(),
            planned: 0,
            recent: Vec::new(),
        })
    }

    /// `lines_of` gives the terms of any row's lines, or None if the run has yet to get there.
    /// Without `within_a_row`, only what lasts from row to row is named.
    pub fn names(
        &mut self,
        row: usize,
        within_a_row: bool,
        lines_of: &dyn Fn(usize) -> Option<Vec<Term>>,
    ) -> Names {
        // A row far into a long run must cost no more than any other, so it has only the opening's names and its own.
        let is_far = row >= Limits::NAMED_ROWS;
        let last = if is_far { Limits::NAMED_OPENING_ROWS } else { row };
        while self.planned <= last {
            let rows = self.planned..=self.planned + LOOKAHEAD;
            let Some(window) = rows.map(lines_of).collect::<Option<Vec<_>>>() else { break };
            let mut named = std::mem::take(&mut self.named);
            self.choose(&mut named, self.planned, &window, within_a_row);
            self.note_outline(&mut named, window[0].last());
            (self.named, self.planned) = (named, self.planned + 1);
        }
        let mut named: Vec<Named> =
            self.named.iter().take_while(|named| named.row <= last).cloned().collect();
        if is_far
            && within_a_row
            && let Some(lines) = lines_of(row)
        {
            let shared = named.len();
            self.choose(&mut named, row, &[lines], true);
            self.recent.retain(|known| known.row != row);
            self.recent.splice(..0, named[shared..].iter().cloned());
            self.recent.truncate(Limits::NAMED_ROWS);
        }
        Names { definition: Some(self.definition.clone()), named, row, ..Names::default() }
    }

    /// Notes the names in the last line of the row that is being planned.
    fn note_outline(&self, named: &mut [Named], line: Option<&Term>) {
        let Some(line) = line.filter(|_| named.iter().any(|named| named.outline_row.is_none()))
        else {
            return;
        };
        let (definition, row) = (Some(self.definition.clone()), self.planned);
        let mut names = Names { definition, named: named.to_vec(), row, ..Names::default() };
        let (_, used) = names.apply(line, &mut [], View::default());
        for named in named.iter_mut().filter(|named| used.iter().any(|it| it.key == *named.name)) {
            named.outline_row.get_or_insert(row);
        }
    }

    /// Names the parts of the window's first row, those that save the most first.
    fn choose(&self, named: &mut Vec<Named>, row: usize, window: &[Vec<Term>], within_a_row: bool) {
        let first = named.len();
        while let Some(part) = self.best(named, window, within_a_row) {
            // It is numbered once all are known, in the order that they are read.
            named.push(Named {
                name: named.len().to_string().into(),
                part,
                row,
                outline_row: None,
            });
        }
        if named.len() == first {
            return;
        }
        let mut order = Names {
            definition: Some(self.definition.clone()),
            named: named.clone(),
            row,
            ..Names::default()
        };
        window[0].iter().for_each(|line| _ = order.apply(line, &mut [], View::default()));
        let chosen = named.split_off(first);
        for Named { part, .. } in order
            .defined
            .iter()
            .filter_map(|(used, _)| chosen.iter().find(|it| *it.name == used.key))
        {
            if let Some(name) = self.fresh(named, part, row) {
                named.push(Named { name, part: part.clone(), row, outline_row: None });
            }
        }
    }

    fn best(&self, named: &[Named], window: &[Vec<Term>], within_a_row: bool) -> Option<Part> {
        struct Tally {
            part: Part,
            uses: usize,
            /// A bit for each row whose last line has it.
            ends: u32,
        }
        let mut tallies: Vec<Tally> = Vec::new();
        for (index, lines) in window.iter().enumerate() {
            for (position, line) in lines.iter().enumerate().filter(|(_, line)| is_small(line)) {
                let end = u32::from(position + 1 == lines.len()) << index;
                let mut offer = |part: &Part| {
                    if let Some(known) = named.iter().rfind(|known| known.part == *part) {
                        return Some(known.name.clone());
                    }
                    match tallies.iter_mut().find(|tally| tally.part == *part) {
                        Some(tally) => {
                            (tally.uses, tally.ends) = (tally.uses + 1, tally.ends | end)
                        }
                        None if index == 0 => {
                            tallies.push(Tally { part: part.clone(), uses: 1, ends: end })
                        }
                        None => {}
                    }
                    None
                };
                Walk { definition: &self.definition, offer: &mut offer, marks: &mut [] }.line(line);
            }
        }
        let saving = |tally: &Tally| {
            let lasts = tally.ends & tally.ends >> 1 != 0
                || within_a_row && (window.len() == 1 || !matches!(tally.part, Part::Phrase(_)));
            let least_uses = if matches!(tally.part, Part::Frame(_)) { 2 } else { 3 };
            if !lasts || tally.uses < least_uses {
                return 0;
            }
            // A store is named even if it is short, so that the stores of a run are numbered alike.
            let least_saved = if matches!(tally.part, Part::Value(_)) { WORTHWHILE / 2 } else { 0 };
            let length = self.length_left(named, &tally.part);
            if length < tally.part.least_length() {
                0
            } else {
                (tally.uses - 1) * length.max(least_saved)
            }
        };
        // Of equals, the outermost came first.
        let savings = tallies.iter().rev().map(|tally| (saving(tally), tally));
        let (saving, best) = savings.max_by_key(|(saving, _)| *saving)?;
        (saving >= WORTHWHILE).then(|| best.part.clone())
    }

    /// The length of a part once the names within it are used.
    fn length_left(&self, named: &[Named], part: &Part) -> usize {
        let mut offer =
            |part: &Part| Some(named.iter().rfind(|known| known.part == *part)?.name.clone());
        Walk { definition: &self.definition, offer: &mut offer, marks: &mut [] }
            .definition_of(part)
            .length()
    }

    /// The letter of the part's domain, with the next number or, far into a run, that of the row.
    fn fresh(&self, named: &[Named], part: &Part, row: usize) -> Option<Name> {
        let letter = match part {
            Part::Phrase(phrase) => {
                self.definition.grammar().metavariable(parts::sort_of(&self.definition, phrase)?)
            }
            Part::Value(value) => self.letter(value),
            Part::Function(_) => "k".into(),
            Part::Frame(_) => "K".into(),
        };
        let (stem, star) = letter.split_at(letter.trim_end_matches('*').len());
        let spelled = |attempt: usize| match row < Limits::NAMED_ROWS {
            true => Name::from(format!("{stem}{}{star}", attempt + 1)),
            false => Name::from(format!("{stem}{row}{}{star}", "'".repeat(attempt))),
        };
        let is_free = |name: &Name| {
            !self.taken.contains(name) && named.iter().all(|known| known.name != *name)
        };
        let used = named
            .iter()
            .filter(|known| {
                known.row < row
                    && row < Limits::NAMED_ROWS
                    && known.name.trim_end_matches(|c: char| !c.is_alphabetic()) == stem
            })
            .count();
        (used..Limits::NAMED_ROWS - 1).map(spelled).find(is_free)
    }

    fn letter(&self, value: &Term) -> String {
        let signature = self.definition.signature();
        let mut checker = Checker::new(signature);
        let domain = checker.unknown();
        let domain = checker.check(value, &domain, "").map(|()| checker.resolved(&domain));
        let letter = match &domain {
            Ok(Type::Syntax(sort)) => Some(signature.grammar.metavariable(*sort)),
            Ok(Type::Sequence(item)) => signature.letter(item).map(|letter| format!("{letter}*")),
            Ok(domain) => signature.letter(domain).map(str::to_owned),
            Err(_) => None,
        };
        letter.unwrap_or_else(|| "σ".into())
    }

    pub fn look_up(&self, name: &str) -> Option<Entry> {
        let found = self.named.iter().chain(&self.recent).find(|known| *known.name == *name)?;
        let formula = Printer::print(View::default().with_whole(true), |p| {
            p.group(2).variable(name).line().symbol("= ");
            print(p, &self.definition, &found.part);
            p.end();
        });
        Some(Entry::new(name.to_owned(), vec![formula], None))
    }
}

fn print(printer: &mut Printer, definition: &Definition, part: &Part) {
    match part {
        Part::Phrase(phrase) => printer.phrase(phrase),
        Part::Value(term) | Part::Function(term) | Part::Frame(term) => {
            printer.term_of(definition.grammar(), term)
        }
    }
}

impl Names {
    /// The line with names in it, and those names. The marks are moved to match.
    pub fn apply(
        &mut self,
        line: &Term,
        marks: &mut [Option<Path>],
        view: View,
    ) -> (Term, Vec<Abbreviation>) {
        let Some(definition) =
            self.definition.as_ref().filter(|_| !self.named.is_empty() && is_small(line))
        else {
            return (line.clone(), Vec::new());
        };
        let mut used: Vec<&Named> = Vec::new();
        let line = Walk {
            definition,
            offer: &mut |part| use_name(&self.named, self.row, part, &mut used),
            marks,
        }
        .line(line);
        let mut abbreviations: Vec<Abbreviation> = Vec::new();
        while let Some(&named) = used.get(abbreviations.len()) {
            let known = self.defined.iter().position(|(known, _)| known.key == *named.name);
            let index = known.unwrap_or_else(|| {
                self.defined.push(define(definition, &self.named, named, view));
                self.defined.len() - 1
            });
            let (abbreviation, inner) = &self.defined[index];
            for inner in self.named.iter().filter(|named| inner.contains(&named.name)) {
                add(&mut used, inner);
            }
            let mut abbreviation = abbreviation.clone();
            let first_row = if self.is_outline { named.outline_row } else { Some(named.row) };
            abbreviation.is_new = known.is_none() && first_row.is_none_or(|row| row == self.row);
            abbreviations.push(abbreviation);
        }
        (line, abbreviations)
    }
}

/// The part's name, if it has one by this row.
fn use_name<'a>(
    named: &'a [Named],
    row: usize,
    part: &Part,
    used: &mut Vec<&'a Named>,
) -> Option<Name> {
    let found = named.iter().rfind(|known| known.row <= row && known.part == *part)?;
    add(used, found);
    Some(found.name.clone())
}

fn add<'a>(used: &mut Vec<&'a Named>, named: &'a Named) {
    if used.iter().all(|known| known.name != named.name) {
        used.push(named);
    }
}

/// A name's definition, and the other names that it uses.
fn define(
    definition: &Definition,
    all: &[Named],
    named: &Named,
    view: View,
) -> (Abbreviation, Vec<Name>) {
    let mut used = Vec::new();
    let offer = &mut |part: &Part| use_name(all, named.row, part, &mut used);
    let body = Walk { definition, offer, marks: &mut [] }.definition_of(&named.part);
    let inner: Vec<Name> = used.iter().map(|named| named.name.clone()).collect();
    let text = Printer::print(view.with_whole(true), |p| {
        p.abbreviations.clone_from(&inner);
        print(p, definition, &body);
    });
    let name = Formula::build(|formula| _ = formula.variable(&named.name));
    (Abbreviation::new(named.name.to_string(), name, text, false), inner)
}
