//! The forms that format 2 adds to terms: `let`, maps, built phrases, and operators with their usual precedence.

use lockstep_base::integer::{Arithmetic, Int};
use lockstep_base::notation::Style;
use lockstep_syntax::{Form, Phrase, Sorts};

use super::{Context, TermPrinter};
use crate::metalanguage::{Op, Primitive, Term, script};

/// Whether only format 2 has such a part.
pub(super) fn is_of_format_2(part: &Term) -> bool {
    match part.op() {
        Op::Let { .. } | Op::StrictCompose | Op::Template(_) => true,
        Op::Primitive(Primitive::Override | Primitive::Empty) => true,
        Op::Primitive(primitive) => primitive.is_on_phrases(),
        Op::Valuation(_, phrase) | Op::Phrase(phrase) => match phrase.form() {
            // The metavariables of format 1 start with a capital.
            Form::Variable(name, _) => name.starts_with(char::is_lowercase),
            form => matches!(form, Form::Node(..) | Form::Map(_)),
        },
        _ => false,
    }
}

const COMPARISON: u8 = 3;

fn tightness(primitive: Primitive) -> Option<u8> {
    Some(match primitive {
        Primitive::Or => 1,
        Primitive::And | Primitive::Not => 2,
        Primitive::Compare { .. } | Primitive::InDomain | Primitive::IsFree => COMPARISON,
        Primitive::Append => 4,
        Primitive::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
        Primitive::Arithmetic(_) => 6,
        _ => return None,
    })
}

impl TermPrinter<'_> {
    /// Whether the term needs parentheses, where format 2 has its own rule for that.
    pub(super) fn needs_brackets(&self, term: &Term, context: Context) -> Option<bool> {
        if !self.concrete {
            return None;
        }
        let (head, arguments) = term.spine();
        if let Some(tightness) = term.as_primitive().and_then(|(primitive, _)| tightness(primitive))
        {
            return Some(match context {
                Context::Operand(least) => tightness < least,
                _ => context > Context::Open,
            });
        }
        match (head.op(), arguments.len()) {
            (Op::Primitive(Primitive::Lookup), 2) => Some(context == Context::Argument),
            (Op::Primitive(Primitive::Update | Primitive::Override | Primitive::Substitute), 3) => {
                Some(false)
            }
            (Op::Valuator(_), 1) if matches!(arguments[0].op(), Op::Bound(_)) => Some(false),
            (Op::Integer(n), _) => Some(*n < Int::ZERO && context >= Context::Function),
            (Op::Template(_), 0) => {
                Some(context > Context::Open && !term.children().iter().all(is_part))
            }
            _ => None,
        }
    }

    pub(super) fn operand_contexts(&self, primitive: Primitive) -> [Context; 2] {
        match tightness(primitive).filter(|_| self.concrete) {
            Some(tightness) if tightness == COMPARISON || primitive == Primitive::Append => {
                [Context::Operand(tightness + 1); 2]
            }
            Some(tightness) => [Context::Operand(tightness), Context::Operand(tightness + 1)],
            None => [Context::Argument; 2],
        }
    }

    /// Whether a phrase that is a value can do without `⟦ ⟧`.
    pub(super) fn goes_unquoted(&self, phrase: &Phrase) -> bool {
        match phrase.form() {
            Form::Variable(..) | Form::Map(_) => true,
            Form::Symbol(name) if self.concrete => {
                !self.scope.iter().chain(&self.free).any(|variable| variable == name)
            }
            _ => phrase.is_open() && !self.concrete,
        }
    }

    /// Prints the term if it is one of these forms.
    pub(super) fn concrete_form(&mut self, term: &Term) -> bool {
        let (head, arguments) = term.spine();
        let used = match (head.op(), arguments) {
            (Op::Let { name, .. }, []) => {
                self.binding(term, name);
                0
            }
            (Op::Template(template), []) => {
                self.template(term, template);
                0
            }
            (Op::Primitive(primitive), _) => match self.operation(term, *primitive) {
                Some(used) => used,
                None => return false,
            },
            (Op::Valuator(name), [phrase, ..]) if matches!(phrase.op(), Op::Bound(_)) => {
                self.name(Style::Valuation, &script(name));
                self.enclosed("⟦", term, 1, "⟧");
                1
            }
            _ => return false,
        };
        for index in used + 1..=arguments.len() {
            self.line();
            self.child(term, index, Context::Argument);
        }
        true
    }

    fn enclosed(&mut self, open: &'static str, term: &Term, child: usize, close: &'static str) {
        self.symbol(open).group(2);
        self.child(term, child, Context::Open);
        self.end().symbol(close);
    }

    /// Prints a primitive that has a notation of its own, and says how many arguments that took.
    fn operation(&mut self, term: &Term, primitive: Primitive) -> Option<usize> {
        let used = primitive.arity().min(3);
        if term.spine().1.len() < used {
            return None;
        }
        match primitive {
            Primitive::Lookup => {
                self.child(term, 1, Context::Argument);
                self.enclosed("(", term, 2, ")");
            }
            Primitive::Update | Primitive::Override | Primitive::Substitute => {
                self.child(term, 1, Context::Argument);
                let sign = if primitive == Primitive::Substitute { " := " } else { " ↦ " };
                self.enclosed("[", term, 2, sign);
                self.enclosed("", term, 3, "]");
            }
            Primitive::InDomain | Primitive::IsFree => {
                self.child(term, 1, Context::Operand(COMPARISON + 1));
                self.symbol(" ∈ ").put(Style::Name, primitive.spelling());
                self.enclosed("(", term, 2, ")");
            }
            _ => return None,
        }
        Some(used)
    }

    fn binding(&mut self, term: &Term, hint: &str) {
        let name = self.bind(hint, false);
        self.scope.pop();
        self.keyword("let").symbol(" ").variable(&name).symbol(" = ").group(4);
        let is_compound = matches!(term.children()[0].op(), Op::Let { .. } | Op::If);
        self.child(term, 0, if is_compound { Context::Argument } else { Context::Open });
        self.end().symbol(" ").keyword("in").line();
        self.scope.push(name);
        self.child(term, 1, Context::Open);
        self.scope.pop();
    }

    /// A part that is no phrase yet is named first: `let e′ = 𝒯⟦e⟧ in ⟦e′ + 1⟧`.
    fn template(&mut self, term: &Term, template: &Phrase) {
        let mut holes = Vec::new();
        template.variables(&mut holes);
        let mut parts = Vec::new();
        for (index, ((name, sort), child)) in holes.into_iter().zip(term.children()).enumerate() {
            let variable = |name| Phrase::new(Form::Variable(name, sort), Sorts::NONE, None);
            let part = match child.op() {
                Op::Phrase(phrase) => phrase.clone(),
                Op::Integer(n) => Phrase::new(Form::Numeral(n.clone()), Sorts::NONE, None),
                Op::Free(free) => variable(free.clone()),
                Op::Bound(i) if let Some(bound) = self.scope.iter().rev().nth(*i as usize) => {
                    variable(bound.clone())
                }
                _ => {
                    let local = self.bind(&name, false);
                    self.scope.pop();
                    self.keyword("let").symbol(" ").variable(&local).symbol(" = ").group(4);
                    self.child(term, index, Context::Open);
                    self.end().symbol(" ").keyword("in").line();
                    self.free.push(local.clone());
                    variable(local)
                }
            };
            parts.push((name, part));
        }
        let outer = self.enter_unmarked();
        self.symbol("⟦");
        self.phrase(&with_parts(template, &parts));
        self.symbol("⟧");
        self.place = outer;
    }
}

fn is_part(child: &Term) -> bool {
    matches!(child.op(), Op::Phrase(_) | Op::Integer(_) | Op::Free(_) | Op::Bound(_))
}

/// The template as it is shown. Nothing in it is calculated.
fn with_parts(template: &Phrase, parts: &[(lockstep_syntax::Name, Phrase)]) -> Phrase {
    match template.form() {
        Form::Variable(name, _)
            if let Some((_, part)) = parts.iter().find(|(hole, _)| hole == name) =>
        {
            part.clone()
        }
        _ if template.is_open() => {
            template.with_children(template.children().iter().map(|child| with_parts(child, parts)))
        }
        _ => template.clone(),
    }
}
