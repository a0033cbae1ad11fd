//! Sets terms as formulas, keeping them readable: ⟦phrase⟧, short names, hats and ellipses.

mod abbreviations;

use std::collections::BTreeMap;

use lockstep_base::integer::abbreviated;
use lockstep_base::notation::{Formula, Style, Tag, View};

use self::abbreviations::is_small;
use super::scanner::spelling;
use super::{Constant, Cursor, Label, Node, Phrase, Term, Variable};
use crate::phrases::collapsed;

/// How a term is written.
#[derive(Clone, Copy)]
pub(crate) struct Notation<'a> {
    pub view: View,
    /// The term translates Scheme: its sums are values and lists, and it has no arithmetic constants.
    pub scheme: bool,
    /// Write every type and no abbreviation, so that the reader can read the term back.
    pub explicit: bool,
    /// Whether a phrase's translation is written out, and not as ⟦phrase⟧.
    pub unfolded: &'a dyn Fn(&Phrase) -> bool,
    /// How many parts to write before the rest is left out, unless the view is whole.
    pub room: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    Function,
    Argument,
    /// A λ that ends an application. Its body is not indented, so a chain of continuations reads like a list of statements.
    Trailing,
    /// A λ that is the body of another, and shares its layout.
    Curried,
}

enum Job<'a> {
    Term(Cursor<'a>, Position),
    Symbol(&'static str),
    Name(&'a Variable),
    Close,
    End,
    Line,
    Fill,
    Unbind,
}

pub(crate) struct Printer<'a, 'f> {
    formula: &'f mut Formula,
    notation: Notation<'a>,
    jobs: Vec<Job<'a>>,
    /// The name of each enclosing λ's variable, and for each name, the depths at which it is bound.
    scope: Vec<String>,
    depths: BTreeMap<String, Vec<usize>>,
    /// Whether the part marked as the result was written.
    pub showed_result: bool,
    /// The short names that were written, and what they stand for.
    pub short_names: Vec<ShortName<'a>>,
    /// The locations that were written.
    pub locations: Vec<usize>,
}

/// A name such as κ₁₇, the transition that made it, and what it stands for.
pub(crate) struct ShortName<'a> {
    pub name: String,
    pub time: usize,
    pub term: &'a Term,
}

/// Writes a constant or a short name so that it can be looked up.
pub(crate) fn name_of(formula: &mut Formula, name: &str) {
    formula.open(Tag::Name(name.to_owned()));
    match name.split_once('_') {
        Some((stem, subscript)) => {
            formula.put(Style::Name, stem.to_owned()).put(Style::Subscript, subscript.to_owned())
        }
        None if name.starts_with(char::is_alphabetic) => formula.variable(name),
        None => formula.put(Style::Symbol, name.to_owned()),
    };
    formula.close();
}

impl Notation<'_> {
    /// With every phrase folded.
    pub fn new(view: View, scheme: bool, room: usize) -> Self {
        Self { view, scheme, explicit: false, unfolded: &|_| false, room }
    }

    pub fn formula(self, term: &Term) -> Formula {
        Formula::build(|formula| Printer::new(formula, self).print(term))
    }
}

impl<'a, 'f> Printer<'a, 'f> {
    pub fn new(formula: &'f mut Formula, mut notation: Notation<'a>) -> Self {
        if notation.view.whole {
            notation.room = usize::MAX;
        }
        let (jobs, scope, depths, short_names, locations) = Default::default();
        Self {
            formula,
            notation,
            jobs,
            scope,
            depths,
            showed_result: false,
            short_names,
            locations,
        }
    }

    /// Takes note of a λ around the term that is not itself written.
    pub fn inside(&mut self, term: &Term) {
        if let Node::Lambda(variable, _) = term.node() {
            self.bind(variable, term);
        }
    }

    pub fn print(&mut self, term: &'a Term) {
        self.depths_of_free(term);
        self.jobs.push(Job::Term(Cursor::new(term), Position::Alone));
        while let Some(job) = self.jobs.pop() {
            match job {
                Job::Term(cursor, position) => self.term(cursor, position),
                Job::Symbol(symbol) => drop(self.formula.symbol(symbol)),
                Job::Name(variable) => self.variable(&variable.name, variable),
                Job::Close => drop(self.formula.close()),
                Job::End => drop(self.formula.end()),
                Job::Line => drop(self.formula.line()),
                Job::Fill => drop(self.formula.fill(Style::Symbol)),
                Job::Unbind => {
                    self.scope.pop().and_then(|name| self.depths.get_mut(&name)?.pop());
                }
            }
        }
    }

    /// A free variable's name is taken everywhere, which `usize::MAX` stands for.
    fn depths_of_free(&mut self, term: &Term) {
        let mut left = self.notation.room.saturating_mul(50);
        term.walk(&mut |term, _| {
            if let Node::Free(variable) = term.node() {
                self.depths.entry(variable.name.clone()).or_insert_with(|| vec![usize::MAX]);
            }
            left = left.saturating_sub(1);
            left > 0 && !matches!(term.node(), Node::Marked(Label::Short(..), _))
        });
    }

    fn then<const N: usize>(&mut self, jobs: [Job<'a>; N]) {
        self.jobs.extend(jobs.into_iter().rev());
    }

    /// Goes on to the first node that is written as something of its own.
    fn visible(&self, mut cursor: Cursor<'a>) -> Cursor<'a> {
        loop {
            let shows = match cursor.term.node() {
                Node::Marked(Label::At(_), _) => false,
                Node::Marked(Label::Phrase(phrase), _) => !self.is_unfolded(phrase),
                Node::Marked(Label::Short(..), inner) => !is_small(Cursor::new(inner)),
                Node::Marked(Label::Defined(_), _) => !self.notation.explicit,
                Node::Marked(..) => true,
                _ => false,
            };
            match cursor.inner() {
                Some(inner) if !shows => cursor = inner,
                _ => return cursor,
            }
        }
    }

    /// A long expansion of sugar has no text to show whole, but its translation can be.
    fn is_unfolded(&self, phrase: &Phrase) -> bool {
        let has_no_text =
            self.notation.view.whole && phrase.typed_in.is_none() && phrase.text.ends_with('…');
        has_no_text || (self.notation.unfolded)(phrase)
    }

    fn term(&mut self, cursor: Cursor<'a>, position: Position) {
        let cursor = self.visible(cursor);
        let is_compound = matches!(cursor.term.node(), Node::Apply(..) | Node::Lambda(..));
        if self.notation.room == 0 && is_compound {
            self.formula.ellipsis();
            if position == Position::Trailing {
                self.formula.end();
            }
            return;
        }
        self.notation.room = self.notation.room.saturating_sub(1);
        match cursor.term.node() {
            Node::Bound(index, variable) => {
                let name = self
                    .scope
                    .len()
                    .checked_sub(*index as usize + 1)
                    .map(|at| self.scope[at].clone());
                self.variable(name.as_ref().unwrap_or(&variable.name), variable);
            }
            Node::Free(variable) => self.variable(&variable.name, variable),
            Node::Integer(n) => {
                let digits = if self.notation.view.whole { n.to_string() } else { abbreviated(n) };
                self.formula.put(Style::Number, digits.replace('-', "−"));
            }
            Node::Constant(constant) => name_of(self.formula, &constant.name()),
            Node::Location(location) => {
                self.formula.variable(&format!("l{}", location + 1));
                self.locations.push(*location);
            }
            Node::Lambda(variable, body) => self.lambda(cursor, variable, body, position),
            Node::Apply(..) if self.abbreviation(cursor, position).is_some() => {}
            Node::Apply(..) => self.application(cursor, position),
            Node::Marked(label, inner) => self.marked(label, cursor, inner, position),
            Node::Closure(..) | Node::Binding { .. } => {}
        }
    }

    fn marked(
        &mut self,
        label: &'a Label,
        cursor: Cursor<'a>,
        inner: &'a Term,
        position: Position,
    ) {
        match label {
            Label::Phrase(phrase) => {
                self.formula.symbol("⟦").open(Tag::Source(phrase.span));
                let text = match &phrase.typed_in {
                    Some(code) if self.notation.view.whole => {
                        &collapsed(&code[phrase.span.range()], usize::MAX)
                    }
                    _ => &phrase.text,
                };
                let start = text.strip_suffix('…');
                self.formula
                    .group(1)
                    .words(&format!("`{}`", start.unwrap_or(text).replace('`', "'")))
                    .end();
                if start.is_some() {
                    self.formula.ellipsis();
                }
                self.formula.close().symbol("⟧");
                self.substitution(cursor);
            }
            Label::Defined(name) => name_of(self.formula, name),
            Label::Short(letter, transition) => {
                let name = format!("{letter}{transition}");
                name_of(self.formula, &name);
                self.short_names.push(ShortName { name, time: *transition, term: inner });
            }
            _ => {
                let is_result = matches!(label, Label::Result);
                self.showed_result |= is_result && self.notation.room > 15;
                self.formula.open(if is_result { Tag::Result } else { Tag::Redex });
                self.then([Job::Term(cursor.at(inner), position), Job::Close]);
            }
        }
    }

    fn variable(&mut self, name: &str, variable: &Variable) {
        if variable.in_source {
            let stem = name.trim_end_matches('\'');
            self.formula.put(Style::Code, stem.to_owned());
            self.formula.put(Style::Symbol, "′".repeat(name.len() - stem.len()));
        } else if name.starts_with(char::is_alphabetic) && !name.contains('_') {
            self.formula.variable(name);
        } else {
            self.formula.put(Style::Name, name.to_owned());
        }
    }

    /// Chooses a name that hides no constant, and no variable that the λ uses.
    fn bind(&mut self, variable: &Variable, lambda: &Term) -> String {
        let stem = spelling(&variable.name);
        let (mut name, mut attempt) = (stem.clone(), 0);
        while self.is_taken(&name, lambda) {
            attempt += 1;
            name = match attempt {
                1 | 2 => name + "'",
                3 => format!("{stem}'{}", self.scope.len()),
                _ => name + "'",
            };
        }
        self.depths.entry(name.clone()).or_default().push(self.scope.len());
        self.scope.push(name.clone());
        name
    }

    fn is_taken(&self, name: &str, lambda: &Term) -> bool {
        let is_constant = match Constant::named(name) {
            Some(Constant::Arithmetic(_) | Constant::Comparison(_) | Constant::IsZero) => {
                !self.notation.scheme
            }
            constant => constant.is_some() || name == "lambda",
        };
        is_constant
            || self.depths.get(name).and_then(|all| all.last()).is_some_and(|&depth| {
                depth == usize::MAX || lambda.may_use((self.scope.len() - 1 - depth) as u32)
            })
    }

    fn lambda(
        &mut self,
        cursor: Cursor<'a>,
        variable: &Variable,
        body: &'a Term,
        position: Position,
    ) {
        if !matches!(position, Position::Trailing | Position::Curried) {
            self.formula.group(if position == Position::Alone { 2 } else { 0 });
            self.jobs.push(Job::End);
        }
        if !matches!(position, Position::Alone | Position::Curried) {
            self.formula.symbol("(");
            self.jobs.push(Job::Symbol(")"));
        }
        let name = self.bind(variable, cursor.term);
        self.formula.symbol("λ");
        self.variable(&name, variable);
        if let Some(domain) = variable.domain.as_ref().filter(|_| self.notation.explicit) {
            self.formula.symbol(":").put(Style::Name, domain.to_string());
        }
        self.formula.symbol(".");
        let body = cursor.under_lambda(body);
        if position == Position::Trailing {
            self.formula.end();
        }
        match self.visible(body).term.node() {
            Node::Lambda(..) => {
                self.then([Job::Fill, Job::Term(body, Position::Curried), Job::Unbind])
            }
            _ if position == Position::Function => {
                self.then([Job::Fill, Job::Term(body, Position::Alone), Job::Unbind])
            }
            _ => self.then([Job::Line, Job::Term(body, Position::Alone), Job::Unbind]),
        }
    }

    fn application(&mut self, cursor: Cursor<'a>, position: Position) {
        if position == Position::Argument {
            self.formula.symbol("(");
            self.jobs.push(Job::Symbol(")"));
        }
        self.formula.group(0).group(2);
        self.jobs.push(Job::End);
        let (mut head, mut count) = (cursor, 0);
        while let Node::Apply(function, argument) = head.term.node() {
            let argument = self.visible(head.at(argument));
            let mut bare = argument;
            while let Node::Marked(Label::Redex | Label::Result, inner) = bare.term.node() {
                bare = self.visible(bare.at(inner));
            }
            match (count, bare.term.node()) {
                (0, Node::Lambda(..)) => {
                    self.then([Job::Fill, Job::Term(argument, Position::Trailing)])
                }
                (0, _) => self.then([Job::Fill, Job::Term(argument, Position::Argument), Job::End]),
                _ => self.then([Job::Fill, Job::Term(argument, Position::Argument)]),
            }
            (head, count) = (self.visible(head.at(function)), count + 1);
            if count > 12 && !self.notation.view.whole {
                self.formula.ellipsis();
                return;
            }
        }
        self.jobs.push(Job::Term(head, Position::Function));
    }
}
