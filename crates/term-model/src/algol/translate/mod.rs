//! Reads Algol and translates it as it goes, one function or match arm for each clause.

mod expressions;

use std::collections::BTreeMap;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{counted, deep};
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::integer::Comparison;

use super::scanner::{Token, token};
use crate::Dialect;
use crate::clauses::{self, Clause};
use crate::meta::{Binder, Constant, Label, Omega, Term, Type, Variable};
use crate::phrases::{Phrases, without_comments};
use crate::source::{COMMAND, Role, Translation, Unknown};

type Read<T = Term> = Result<T, Diagnostic>;

struct Name {
    variable: Variable,
    role: Role,
    /// Where it is first used, if nothing declares it.
    undeclared: Option<Span>,
    uses: usize,
}

struct Translator<'a> {
    text: &'a str,
    next: Token<'a>,
    /// Where the last token that was taken is.
    last: Span,
    depth: usize,
    names: Vec<Name>,
    scope: BTreeMap<&'a str, Vec<usize>>,
    phrases: Phrases,
    integer: Rc<Type>,
    process: Rc<Type>,
    continuation: Rc<Type>,
}

pub(crate) fn translate(text: &str) -> Result<Translation, Diagnostic> {
    translated(text, Translator::command)
}

pub(crate) fn translate_expression(text: &str) -> Result<Translation, Diagnostic> {
    translated(text, Translator::expression)
}

fn translated<'a>(
    text: &'a str,
    phrase: fn(&mut Translator<'a>) -> Read,
) -> Result<Translation, Diagnostic> {
    let [integer, process, continuation] = ["int", "pr", "int → pr"].map(Type::of);
    let (next, (last, depth, names, scope)) = (token(text, 0), Default::default());
    let phrases = Phrases::new(without_comments(text, Dialect::Algol));
    if next.text.is_empty() {
        return Err(Diagnostic::new("there is no program here")
            .with_help("try `begin new x; read(x); write(2 * contents(x)) end`"));
    }
    let mut translator = Translator {
        text,
        next,
        last,
        depth,
        names,
        scope,
        phrases,
        integer,
        process,
        continuation,
    };
    let term = phrase(&mut translator)?.bind();
    let span = next.span.to(translator.last);
    let more = translator.take(";") || translator.take(".");
    if !translator.next.text.is_empty() {
        let error = translator.missing("the end of the program");
        return Err(if more {
            error.with_help("put several commands between `begin` and `end`")
        } else {
            error
        });
    }
    let unknown = |name: Name| {
        Some(Unknown { spans: vec![name.undeclared?], variable: name.variable, role: name.role })
    };
    let unknowns = translator.names.into_iter().filter_map(unknown).collect();
    Ok(Translation { term, unknowns, span, is_body: false, notes: Vec::new() })
}

fn generated(name: &str, domain: &Rc<Type>) -> Variable {
    Rc::new(Binder::new(name, Some(domain)))
}

impl<'a> Translator<'a> {
    fn advance(&mut self) -> Token<'a> {
        self.last = self.next.span;
        std::mem::replace(&mut self.next, token(self.text, self.last.range().end))
    }

    fn take(&mut self, text: &str) -> bool {
        self.next.text == text && !self.advance().text.is_empty()
    }

    fn expect(&mut self, text: &str) -> Read<()> {
        if self.take(text) { Ok(()) } else { Err(self.missing(&format!("`{text}`"))) }
    }

    fn missing(&self, wanted: &str) -> Diagnostic {
        match self.next.text {
            "" => Diagnostic::at(self.last, format!("the text ends here, before {wanted}")),
            found => Diagnostic::at(
                self.next.span,
                format!("expected {wanted}, but found `{}`", excerpt(found)),
            ),
        }
    }

    fn check_depth(&self, depth: usize) -> Read<()> {
        if depth <= Limits::NESTING {
            return Ok(());
        }
        let limit = counted(Limits::NESTING as u64, "level");
        Err(Diagnostic::at(self.next.span, format!("the nesting goes past the limit of {limit}")))
    }

    fn nested(&mut self, read: fn(&mut Self) -> Read) -> Read {
        self.check_depth(self.depth)?;
        self.depth += 1;
        let term = deep(|| read(self));
        self.depth -= 1;
        term
    }

    /// `λκ. body`, as the translation of the text from `start` to here.
    fn phrase(
        &mut self,
        clause: &'static Clause,
        start: Span,
        kappa: &Variable,
        body: Term,
    ) -> Term {
        let span = start.to(self.last);
        self.phrases.mark(Term::lambda(kappa, body), clause, span, None)
    }

    fn command(&mut self) -> Read {
        self.nested(|translator| {
            let (start, kappa) = (translator.next.span, generated("κ", &translator.process));
            let (clause, body) = match translator.next.text {
                "begin" => (&clauses::BLOCK, translator.block(Term::free(&kappa))?),
                "if" => (&clauses::CONDITIONAL, translator.conditional(Term::free(&kappa))?),
                _ => translator.simple_command(Term::free(&kappa))?,
            };
            Ok(translator.phrase(clause, start, &kappa, body))
        })
    }

    fn simple_command(&mut self, kappa: Term) -> Read<(&'static Clause, Term)> {
        let (first, v) = (self.next, generated("v", &self.integer));
        let receiver = |translator: &Self, body: Term| {
            Term::lambda(&v, body.marked(Label::At(first.span.to(translator.last))))
        };
        Ok(if self.take("skip") {
            (&clauses::SKIP, kappa)
        } else if self.take("diverge") {
            (&clauses::DIVERGE, Constant::Omega(Omega::Written).into())
        } else if self.take("write") {
            let value = self.parenthesised(Self::expression)?;
            (
                &clauses::WRITE,
                value.apply(receiver(self, Constant::Write.of([Term::free(&v), kappa]))),
            )
        } else if self.take("read") {
            let update =
                Constant::Update.of([self.parenthesised(Self::variable)?, Term::free(&v), kappa]);
            (&clauses::READ, Constant::Read.of([receiver(self, update)]))
        } else if !first.is_name() {
            let error = self.missing("a command");
            return Err(match first.text {
                "new" | "procedure" => {
                    error.with_help("declarations come first in a block, just after its `begin`")
                }
                _ => error,
            });
        } else {
            match token(self.text, first.span.range().end).text {
                ":=" | "=" => {
                    let update = Constant::Update.of([self.variable()?, Term::free(&v), kappa]);
                    self.expect(":=")?;
                    (&clauses::ASSIGN, self.expression()?.apply(receiver(self, update)))
                }
                "(" => {
                    let procedure = self.used(Role::Procedure(Some(true)))?;
                    let argument =
                        self.parenthesised(|translator| translator.used(Role::Procedure(None)))?;
                    (&clauses::CALL_WITH, procedure.apply(argument).apply(kappa))
                }
                _ => (&clauses::CALL, self.used(Role::Procedure(Some(false)))?.apply(kappa)),
            }
        })
    }

    fn conditional(&mut self, kappa: Term) -> Read {
        let start = self.advance().span;
        let left = self.expression()?;
        self.expect("=")?;
        let right = self.expression()?;
        let test = start.to(self.last);
        self.expect("then")?;
        let then = self.command()?.apply(kappa.clone());
        let otherwise = if self.take("else") { self.command()?.apply(kappa) } else { kappa };
        self.expect("fi").map_err(|error| {
            error.with_help("a branch is one command: put several between `begin` and `end`")
        })?;
        let choose = |equal| Constant::If.of([equal, then, otherwise]).marked(Label::At(test));
        Ok(self.both(left, right, Constant::Comparison(Comparison::Equal), Box::new(choose)))
    }

    /// `⟦E₁⟧ (λv₁. ⟦E₂⟧ (λv₂. rest (operator v₁ v₂)))`
    fn both(
        &self,
        left: Term,
        right: Term,
        operator: Constant,
        rest: Box<dyn FnOnce(Term) -> Term + '_>,
    ) -> Term {
        let [v1, v2] = ["v1", "v2"].map(|name| generated(name, &self.integer));
        let rest = rest(operator.of([Term::free(&v1), Term::free(&v2)]));
        left.apply(Term::lambda(&v1, right.apply(Term::lambda(&v2, rest))))
    }

    fn block(&mut self, kappa: Term) -> Read {
        self.advance();
        let (mut declarations, mut commands, first) = (Vec::new(), Vec::new(), self.names.len());
        while matches!(self.next.text, "new" | "procedure") {
            declarations.push(match self.advance().text {
                "new" => (self.declare(Role::Variable, first)?, None),
                _ => self.procedure(first)?,
            });
            self.separator()?;
        }
        while !self.take("end") {
            commands.push(self.command()?);
            self.separator()?;
        }
        let mut term = commands.into_iter().rev().fold(kappa, |rest, command| command.apply(rest));
        for (id, procedure) in declarations.into_iter().rev() {
            let scope = Term::lambda(&self.undeclare(id), term);
            term = match procedure {
                Some(procedure) => scope.apply(procedure),
                None => Constant::New.of([Term::integer(0), scope]),
            };
        }
        Ok(term)
    }

    fn separator(&mut self) -> Read<()> {
        if self.take(";") || self.next.text == "end" {
            Ok(())
        } else {
            Err(self.missing("`;` or `end`"))
        }
    }

    /// A procedure that calls itself is a fixed point.
    fn procedure(&mut self, first: usize) -> Read<(usize, Option<Term>)> {
        let takes_one = token(self.text, self.next.span.range().end).text == "(";
        let id = self.declare(Role::Procedure(Some(takes_one)), first)?;
        // The body has a variable of its own for the procedure, since a variable has just one λ.
        let outside = self.names[id].variable.clone();
        self.names[id].variable = Rc::new(Binder {
            in_source: true,
            ..Binder::new(&*outside.name, outside.domain.as_ref())
        });
        let mut parameter = None;
        if self.take("(") {
            parameter = Some(self.declare(Role::Procedure(None), usize::MAX)?);
            self.expect(")")?;
        }
        self.expect(";")?;
        let mut term = self.nested(Self::command)?;
        if let Some(parameter) = parameter {
            term = Term::lambda(&self.undeclare(parameter), term);
        }
        let inside = std::mem::replace(&mut self.names[id].variable, outside);
        if self.names[id].uses > 0 {
            term = Constant::Fix.of([Term::lambda(&inside, term)]);
        }
        Ok((id, Some(term)))
    }

    fn name(&mut self) -> Read<Token<'a>> {
        if self.next.is_name() { Ok(self.advance()) } else { Err(self.missing("a name")) }
    }

    /// The names from `first` on belong to the same block.
    fn declare(&mut self, role: Role, first: usize) -> Read<usize> {
        let name = self.name()?;
        if self
            .look_up(name.text)
            .is_some_and(|id| id >= first && self.names[id].undeclared.is_none())
        {
            return Err(Diagnostic::at(
                name.span,
                format!("`{}` is declared twice in this block", excerpt(name.text)),
            ));
        }
        Ok(self.add(name.text, role, None))
    }

    fn add(&mut self, name: &'a str, role: Role, undeclared: Option<Span>) -> usize {
        let domain = match role {
            Role::Variable => Some(Type::of("ref int")),
            Role::Procedure(Some(false)) => Some(Type::of(COMMAND)),
            _ => None,
        };
        let variable = Rc::new(Binder { in_source: true, ..Binder::new(name, domain.as_ref()) });
        self.names.push(Name { variable, role, undeclared, uses: 0 });
        self.scope.entry(name).or_default().push(self.names.len() - 1);
        self.names.len() - 1
    }

    fn undeclare(&mut self, id: usize) -> Variable {
        let variable = self.names[id].variable.clone();
        self.scope.get_mut(&*variable.name).map(Vec::pop);
        variable
    }

    fn look_up(&self, name: &str) -> Option<usize> {
        self.scope.get(name)?.last().copied()
    }

    fn variable(&mut self) -> Read {
        self.used(Role::Variable)
    }

    fn used(&mut self, role: Role) -> Read {
        let token = self.name()?;
        let id = self
            .look_up(token.text)
            .unwrap_or_else(|| self.add(token.text, role, Some(token.span)));
        let name = &mut self.names[id];
        let fault = match (name.role, role) {
            (Role::Variable, Role::Procedure(_)) => "is a variable, but a procedure is needed here",
            (Role::Procedure(_), Role::Variable) => "is a procedure, but a variable is needed here",
            (Role::Procedure(Some(true)), Role::Procedure(Some(false))) => {
                "needs a procedure as its argument"
            }
            (Role::Procedure(Some(false)), Role::Procedure(Some(true))) => "takes no argument",
            _ => {
                if name.role == Role::Procedure(None) {
                    name.role = role;
                }
                name.uses += 1;
                return Ok(Term::free(&name.variable));
            }
        };
        Err(Diagnostic::at(token.span, format!("`{}` {fault}", excerpt(token.text))))
    }

    fn parenthesised(&mut self, read: fn(&mut Self) -> Read) -> Read {
        self.expect("(")?;
        let inside = read(self)?;
        self.expect(")").map(|()| inside)
    }
}
