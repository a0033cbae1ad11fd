//! Prints terms of the metalanguage as the chapter sets them.

use std::ops::{Deref, DerefMut};

use lockstep_base::budget::deep;
use lockstep_base::notation::{Formula, Style, Tag};
use lockstep_syntax::print::{Place, Printer};
use lockstep_syntax::{Grammar, Name};

use crate::metalanguage::{Injection, Op, Pattern, Primitive, Term, script};

mod concrete;

/// A longer sequence is cut to this many items at its start, and its last.
const LEADING: usize = 8;
/// How many levels are shown at the outside of a deep term, and again around its marks.
const LEVELS: usize = 7;
/// Deeper parts are printed afterwards, since a browser's stack is small.
const MAX_RECURSION: usize = 64;
/// How many parts are searched for free variables.
const MAX_SEARCHED: usize = 10_000;

/// What stands around a term, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Open,
    /// Beside `∘`, where an application needs none.
    Composed,
    /// Beside an operator in format 2, where only what binds less tightly than this needs them.
    Operand(u8),
    Function,
    Argument,
}

/// Lets the printer of phrases print terms too.
pub trait PrintTerm {
    fn term(&mut self, term: &Term);
    /// A term with its operators as they are written at school, for an answer or an assumption.
    fn arithmetic(&mut self, term: &Term);
    /// A term in the notation of its definition. Left to itself, `term` goes by the phrases that it finds.
    fn term_of(&mut self, grammar: &Grammar, term: &Term);
    fn equation(&mut self, left: &Term, right: &Term);
}

impl PrintTerm for Printer {
    fn term(&mut self, term: &Term) {
        TermPrinter::new(self, false).print(term);
    }

    fn term_of(&mut self, grammar: &Grammar, term: &Term) {
        TermPrinter { concrete: grammar.is_concrete(), ..TermPrinter::new(self, false) }
            .print(term);
    }

    fn arithmetic(&mut self, term: &Term) {
        TermPrinter::new(self, true).print(term);
    }

    fn equation(&mut self, left: &Term, right: &Term) {
        self.group(2);
        self.term(left);
        self.line().symbol("= ");
        self.term(right);
        self.end();
    }
}

struct Postponed(Term, Context, Place, Vec<Name>);

struct TermPrinter<'a> {
    printer: &'a mut Printer,
    /// Whether operators go without their subscript Int.
    unmarked: bool,
    /// Whether it is written as in format 2: no `fi`, no subscript Int, and stores without brackets.
    concrete: bool,
    /// The names of the bound variables, innermost last.
    scope: Vec<Name>,
    /// The free variables, whose names no bound one may take.
    free: Vec<Name>,
    /// Parts too deep to print by recursion, and where in the formula each belongs.
    postponed: Vec<(usize, Postponed)>,
}

impl Deref for TermPrinter<'_> {
    type Target = Printer;

    fn deref(&self) -> &Printer {
        self.printer
    }
}

impl DerefMut for TermPrinter<'_> {
    fn deref_mut(&mut self) -> &mut Printer {
        self.printer
    }
}

impl<'a> TermPrinter<'a> {
    fn new(printer: &'a mut Printer, unmarked: bool) -> Self {
        let (scope, free, postponed) = Default::default();
        Self { printer, unmarked, concrete: false, scope, free, postponed }
    }

    fn print(mut self, term: &Term) {
        for part in term.parts().take(MAX_SEARCHED) {
            self.note_free(part);
            self.concrete |= concrete::is_of_format_2(part);
        }
        self.unmarked |= self.concrete;
        self.part(term, Context::Open);
        if !self.postponed.is_empty() {
            let place = self.place;
            self.formula = self.with_postponed_parts();
            self.place = place;
        }
    }

    /// The formula, with the postponed parts printed into their places.
    fn with_postponed_parts(&mut self) -> Formula {
        let mut whole = Formula::default();
        let take = |printer: &mut Self| {
            let holes: Vec<_> = printer.postponed.drain(..).rev().collect();
            (std::mem::take(&mut printer.formula), 0, holes)
        };
        let mut pending = vec![take(self)];
        while let Some((formula, copied, mut holes)) = pending.pop() {
            let end = holes.last().map_or(formula.len(), |(position, _)| *position);
            whole.append_part(&formula, copied..end);
            if let Some((_, Postponed(term, context, place, scope))) = holes.pop() {
                pending.push((formula, end, holes));
                (self.place, self.scope) = (place, scope);
                self.marked_part(&term, context);
                pending.push(take(self));
            }
        }
        whole
    }

    fn note_free(&mut self, part: &Term) {
        match part.op() {
            Op::Free(name) if !self.free.contains(name) => self.free.push(name.clone()),
            // A named argument may be among these items, which are no parts of the term.
            Op::Image(_, phrases) => {
                let shown = if self.view.whole { MAX_SEARCHED } else { LEADING + 4 };
                let items = phrases.iter().take(shown).chain(phrases.last());
                let symbolic = items.filter(|item| item.numeral().is_none());
                for integer in symbolic.filter_map(Term::of_integer) {
                    integer.parts().for_each(|part| self.note_free(part));
                }
            }
            _ => {}
        }
    }

    fn child(&mut self, parent: &Term, index: usize, context: Context) {
        let outer = self.enter(index);
        self.part(&parent.children()[index], context);
        self.place = outer;
    }

    fn part(&mut self, term: &Term, context: Context) {
        let shown = self.place.shown;
        if !self.view.whole && term.depth() > 2 {
            if !self.is_marked() && (self.is_full() || shown > 5 * LEVELS) {
                self.ellipsis();
                return;
            }
            if shown == LEVELS && self.skip_to_marked(term) {
                return;
            }
        }
        if shown > 0 && shown.is_multiple_of(MAX_RECURSION) {
            let postponed = Postponed(term.clone(), context, self.place, self.scope.clone());
            self.postponed.push((self.formula.len(), postponed));
        } else {
            deep(|| self.marked_part(term, context));
        }
    }

    /// Leaves out the levels between here and the few around the marks.
    fn skip_to_marked(&mut self, term: &Term) -> bool {
        let path = self.path_to_marks();
        let Some(skipped) = path.len().checked_sub(LEVELS).filter(|&skipped| skipped > 2 * LEVELS)
        else {
            return false;
        };
        let Some(part) = term.at(&path[..skipped]).filter(|part| part.loose() == 0) else {
            return false;
        };
        let outer = self.place;
        path[..skipped].iter().for_each(|&index| _ = self.enter(index as usize));
        self.place.shown = LEVELS + 1;
        self.symbol("(").ellipsis().symbol(" ");
        self.part(part, Context::Argument);
        self.symbol(" ").ellipsis().symbol(")");
        self.place = outer;
        true
    }

    fn marked_part(&mut self, term: &Term, context: Context) {
        let infix = term.as_primitive().filter(|(primitive, _)| primitive.is_infix());
        let bracketed = match term.op() {
            _ if let Some(needed) = self.needs_brackets(term, context) => needed,
            Op::Apply if term.as_injected().is_some() => false,
            Op::Apply if infix.is_none() => context == Context::Argument,
            Op::Apply | Op::Lambda(_) | Op::Compose | Op::StrictCompose => context > Context::Open,
            Op::If | Op::Matching(_) | Op::Let { .. } => context > Context::Open,
            Op::Sequence { tail: true } => {
                context > Context::Open && term.items().unknown().is_some()
            }
            Op::Primitive(primitive) => primitive.is_infix() && context > Context::Open,
            // `f -2 0` would read as a subtraction.
            Op::Integer(n) => context > Context::Open && *n < 0.into(),
            _ => false,
        };
        self.group(if bracketed { 1 } else { 0 });
        if bracketed {
            self.symbol("(");
        }
        let marks = self.open_marks();
        match (term.op(), infix) {
            (_, Some((primitive, _))) => self.infix(term, primitive),
            _ if self.concrete && self.concrete_form(term) => {}
            (Op::Apply, _) => self.application(term),
            (Op::Lambda(_), _) => self.lambda(term),
            (Op::Compose | Op::StrictCompose, _) => self.composition(term),
            (Op::If, _) => self.conditional(term),
            (Op::Matching(patterns), _) => self.matching(term, patterns),
            (Op::Tuple, _) => {
                self.group(1).symbol("⟨");
                for index in 0..term.children().len() {
                    self.comma(index, Formula::line);
                    self.child(term, index, Context::Open);
                }
                self.symbol("⟩").end();
            }
            (Op::Sequence { .. } | Op::Image(..), _) => self.sequence_term(term),
            (op, _) => self.leaf(op),
        }
        self.close_marks(marks);
        if bracketed {
            self.symbol(")");
        }
        self.end();
    }

    fn comma(&mut self, index: usize, space: fn(&mut Formula) -> &mut Formula) {
        if index > 0 {
            space(self.symbol(","));
        }
    }

    fn leaf(&mut self, op: &Op) {
        match op {
            Op::Bound(index) => {
                let name = self.scope.iter().rev().nth(*index as usize).cloned();
                self.variable(name.as_deref().unwrap_or("_"));
            }
            Op::Free(name) => _ = self.variable(name),
            Op::Helper(name) | Op::Element(name) => self.name(Style::Name, name),
            // Only with its subscript is an operator a function.
            Op::Primitive(primitive) if self.concrete && primitive.is_marked() => {
                _ = self.symbol(primitive.spelling()).put(Style::Subscript, "Int");
            }
            Op::Primitive(primitive) => self.primitive(*primitive),
            Op::Integer(n) => self.integer(Style::Number, n),
            Op::Boolean(truth) => _ = self.put(Style::Name, if *truth { "true" } else { "false" }),
            Op::Injection(injection) => self.injection(injection),
            Op::Valuator(name) => self.name(Style::Valuation, &script(name)),
            Op::Valuation(_, phrase) | Op::Phrase(phrase) => {
                let outer = self.enter_unmarked();
                if let Op::Valuation(name, _) = op {
                    self.name(Style::Valuation, &script(name));
                    self.group(2).symbol("⟦");
                    self.phrase(phrase);
                    self.symbol("⟧").end();
                } else if self.goes_unquoted(phrase) {
                    self.phrase(phrase);
                } else {
                    self.symbol("⟦");
                    self.phrase(phrase);
                    self.symbol("⟧");
                }
                self.place = outer;
            }
            _ => _ = self.symbol("⊥"),
        }
    }

    fn primitive(&mut self, primitive: Primitive) {
        match primitive {
            Primitive::And | Primitive::Or => _ = self.keyword(primitive.spelling()),
            _ if primitive.is_marked() && !self.unmarked => {
                _ = self.symbol(primitive.spelling()).put(Style::Subscript, "Int")
            }
            _ if primitive.is_infix() => _ = self.symbol(primitive.spelling()),
            _ => self.name(Style::Name, primitive.spelling()),
        }
    }

    fn injection(&mut self, injection: &Injection) {
        let summand = injection.summand.trim_end_matches('*');
        self.name(Style::Name, summand);
        self.symbol(if summand.len() < injection.summand.len() { "* ↦ " } else { " ↦ " });
        self.name(Style::Name, &injection.sum);
    }

    fn infix(&mut self, term: &Term, primitive: Primitive) {
        let [left, right] = self.operand_contexts(primitive);
        self.child(term, 1, left);
        self.fill(Style::Symbol);
        let outer = self.enter(0);
        let marks = self.open_marks();
        self.primitive(primitive);
        self.close_marks(marks);
        self.place = outer;
        self.symbol(" ");
        self.child(term, 2, right);
    }

    fn application(&mut self, term: &Term) {
        let injected = term.as_injected();
        let short = |value: &Term| {
            value.size() < 14
                && !value.parts().any(|part| matches!(part.op(), Op::If | Op::Matching(_)))
        };
        if injected
            .is_some_and(|(injection, value)| self.view.hats && injection.is_hat() && short(value))
        {
            self.open(Tag::Hat);
            self.child(term, 1, Context::Open);
            self.close();
            return;
        }
        self.group(2).symbol(if injected.is_some() { "(" } else { "" });
        self.child(term, 0, Context::Function);
        let last = term.children().len() - 1;
        for index in 1..=last {
            // A lone argument, or the first of a short function, stays on its line if its start fits there.
            let named = matches!(
                term.children()[0].op(),
                Op::Helper(_) | Op::Injection(_) | Op::Primitive(_) | Op::Bound(_)
            );
            if index == 1 && named {
                self.fill(Style::Symbol)
            } else {
                self.line()
            };
            let is_plain = injected.is_some_and(|(_, value)| value.as_integer().is_some());
            self.child(term, index, if is_plain { Context::Open } else { Context::Argument });
        }
        self.symbol(if injected.is_some() { ")" } else { "" }).end();
    }

    fn composition(&mut self, term: &Term) {
        self.child(term, 0, Context::Composed);
        self.line();
        self.name(Style::Symbol, "∘");
        self.symbol(" ");
        let chained = matches!(term.children()[1].op(), Op::Compose | Op::StrictCompose);
        self.child(term, 1, if chained { Context::Open } else { Context::Composed });
    }

    /// Gives a variable its own name, with primes if that is in use and `body` mentions anything from outside.
    fn bind(&mut self, hint: &str, shadows_safely: bool) -> Name {
        let (stem, star) = hint.split_at(hint.trim_end_matches('*').len());
        let mut name = hint.to_owned();
        let taken = |name: &str| {
            self.free.iter().any(|taken| **taken == *name)
                || !shadows_safely && self.scope.iter().any(|taken| **taken == *name)
        };
        for attempt in 1.. {
            if !taken(&name) {
                break;
            }
            let letters = stem.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
            name = if attempt < 3 {
                format!("{stem}{}{star}", "'".repeat(attempt))
            } else {
                format!("{letters}{attempt}{star}")
            };
        }
        let name: Name = name.into();
        self.scope.push(name.clone());
        name
    }

    fn lambda(&mut self, term: &Term) {
        let (outer, bound) = (self.place, self.scope.len());
        let mut body = term;
        self.group(2).symbol("λ");
        while let (Op::Lambda(hint), [inner]) = (body.op(), body.children()) {
            let first = self.scope.len() == bound;
            let name = self.bind(hint, first && term.loose() == 0);
            self.symbol(if first { "" } else { " " }).variable(&name);
            self.enter(0);
            body = inner;
            let depth = self.place.depth;
            if self.marks().any(|(_, region)| region.path.len() == depth) {
                break;
            }
        }
        self.place.shown = outer.shown + 1;
        let dot = if self.concrete { "." } else { " ." };
        self.symbol(dot);
        if matches!(body.op(), Op::Apply) && body.as_injected().is_none() {
            self.symbol(" ")
        } else {
            self.line()
        };
        self.part(body, Context::Open);
        self.end();
        self.place = outer;
        self.scope.truncate(bound);
    }

    fn conditional(&mut self, term: &Term) {
        for (index, word) in ["if", "then", "else"].into_iter().enumerate() {
            if index > 0 {
                self.line();
            }
            self.keyword(word).symbol(" ").group(4);
            self.child(term, index, Context::Open);
            self.end();
        }
        if !self.concrete {
            self.symbol(" ").keyword("fi");
        }
    }

    fn matching(&mut self, term: &Term, patterns: &[Pattern]) {
        self.group(2).keyword("matching").symbol(" ").group(4);
        self.child(term, 0, Context::Argument);
        self.end();
        for (arm, pattern) in patterns.iter().enumerate() {
            let bound = self.scope.len();
            self.line().group(4).symbol("▷ ");
            if matches!(pattern, Pattern::Anything) {
                self.keyword("else").symbol(" ");
            } else {
                self.pattern(pattern, false);
                self.symbol(" ‖").line();
            }
            self.child(term, arm + 1, Context::Open);
            self.end();
            self.scope.truncate(bound);
        }
        self.fill(Style::Symbol).keyword("endmatching").end();
    }

    fn pattern(&mut self, pattern: &Pattern, nested: bool) {
        match pattern {
            Pattern::Variable(hint) => {
                let name = self.bind(hint, false);
                self.variable(&name);
            }
            Pattern::Anything => _ = self.symbol("_"),
            Pattern::Integer(n) => self.integer(Style::Number, n),
            Pattern::Boolean(truth) => self.leaf(&Op::Boolean(*truth)),
            Pattern::Element(name) => self.name(Style::Name, name),
            Pattern::Injected(injection, inner) => {
                self.symbol("(");
                self.injection(injection);
                self.symbol(" ");
                self.pattern(inner, true);
                self.symbol(")");
            }
            Pattern::Tuple(_) | Pattern::Sequence(..) => {
                let (open, between, close) = match pattern {
                    Pattern::Tuple(_) => ("⟨", ",", "⟩"),
                    Pattern::Sequence(_, None) => ("[", ",", "]"),
                    _ if nested => ("(", " .", ")"),
                    _ => ("", " .", ""),
                };
                self.symbol(open);
                for (index, part) in pattern.parts().enumerate() {
                    if index > 0 {
                        self.symbol(between).fill(Style::Symbol);
                    }
                    self.pattern(part, between != ",");
                }
                self.symbol(close);
            }
        }
    }

    fn sequence_term(&mut self, term: &Term) {
        let items = term.items();
        let written =
            term.children().len() - usize::from(matches!(term.op(), Op::Sequence { tail: true }));
        if items.unknown().is_some() {
            for index in 0..=written {
                if index > 0 {
                    self.symbol(" .").fill(Style::Symbol);
                }
                self.child(term, index, Context::Argument);
            }
            return;
        }
        let cut = items.len() > LEADING + 4 && !self.has_room_for(2 * items.len() as u64);
        let last = items.final_item().filter(|_| cut).map(|item| (items.len() - 1, item));
        self.group(1).symbol("[");
        for (index, item) in
            items.take(if cut { LEADING } else { usize::MAX }).enumerate().chain(last)
        {
            self.comma(index, |formula| formula.fill(Style::Symbol));
            if cut && index > LEADING {
                self.ellipsis().symbol(", ");
            }
            let outer = self.enter(if index < written { index } else { usize::MAX });
            self.part(&item, Context::Open);
            self.place = outer;
        }
        self.symbol("]").end();
    }
}
