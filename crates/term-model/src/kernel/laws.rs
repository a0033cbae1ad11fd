//! The laws, one match arm for each. docs/term-model.md says why each holds, by the context lemma.
//!
//! Terms here have no marks. Under `new V (λx. M)`, x is the index 0 of M.

use std::rc::Rc;

use crate::meta::delta::{self, Blocked};
use crate::meta::{Binder, Constant, Cursor, Node, Term, Variable, Visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Law {
    Beta,
    Eta,
    Delta,
    Strict,
    ReadOnly,
    Initialise,
    Fetch,
    Discard,
    Delay,
    Reread,
    Overwrite,
    Repeat,
}

impl Law {
    /// Each law with its name, its equation and its side condition.
    pub const ALL: [(Self, &str, &str, &str); 12] = [
        (Self::Beta, "β", "(λx. M) N = M[N/x]", ""),
        (Self::Eta, "η", "λx. M x = M", "`x` is not in `M`."),
        (Self::Delta, "δ", "c V1 … V_n = M", "The constant's rule takes the left side to `M`."),
        (Self::Strict, "Ω", "c … Ω … = Ω", "The constant needs that operand."),
        (
            Self::ReadOnly,
            "read-only",
            "new V (λx. M) = M[K V/deref x K]",
            "`M` only ever dereferences `x`.",
        ),
        (
            Self::Initialise,
            "initialise",
            "new V (λx. update x W M) = new W (λx. M)",
            "`x` is not in `W`.",
        ),
        (Self::Fetch, "fetch", "new V (λx. deref x K) = new V (λx. K V)", ""),
        (Self::Discard, "discard", "new V (λx. update x W M) = M", "`x` is not in `M`."),
        (
            Self::Delay,
            "delay",
            "new V (λx. update L W M) = update L W (new V (λx. M))",
            "`x` is not in `L` or `W`. Likewise past `deref`, `read` and `write`.",
        ),
        (Self::Reread, "reread", "update L V (deref L K) = update L V (K V)", ""),
        (Self::Overwrite, "overwrite", "update L V (update L W M) = update L W M", ""),
        (Self::Repeat, "repeat", "deref L (λv. deref L K) = deref L (λv. K v)", ""),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn is_about_store(self) -> bool {
        self as usize >= Self::ReadOnly as usize
    }

    /// The right side, if the term is an instance of the left. `work` is charged for long integers.
    pub fn apply(self, term: &Term, work: &mut u64) -> Option<Term> {
        match self {
            Self::Beta => match term.node() {
                Node::Apply(function, argument) => Some(lambda(function)?.1.instantiated(argument)),
                _ => None,
            },
            Self::Eta => match lambda(term)?.1.node() {
                Node::Apply(function, argument) if argument.is_index(0) => function.lowered(),
                _ => None,
            },
            Self::Delta => {
                let (constant, operands) = redex(term)?;
                delta::reduce(constant, &operands, work).ok()
            }
            Self::Strict => strict(term, work),
            Self::ReadOnly => {
                let (contents, _, body) = allocation(term)?;
                read_only(contents, body)
            }
            Self::Initialise | Self::Discard => {
                let (_, x, body) = allocation(term)?;
                let [_, value, rest] =
                    call(body, Constant::Update).filter(|[target, _, _]| target.is_index(0))?;
                match self {
                    Self::Initialise => {
                        Some(Constant::New.of([value.lowered()?, Term::lambda(x, rest.clone())]))
                    }
                    _ => rest.lowered(),
                }
            }
            Self::Fetch => {
                let (contents, x, body) = allocation(term)?;
                let [_, receiver] =
                    call(body, Constant::Deref).filter(|[target, _]| target.is_index(0))?;
                Some(Constant::New.of([
                    contents.clone(),
                    Term::lambda(x, receiver.clone().apply(contents.lifted(1))),
                ]))
            }
            Self::Delay => delay(term),
            Self::Reread => {
                let [location, value, rest] = call(term, Constant::Update)?;
                let [_, receiver] =
                    call(rest, Constant::Deref).filter(|[target, _]| target.same(location))?;
                Some(Constant::Update.of([
                    location.clone(),
                    value.clone(),
                    receiver.clone().apply(value.clone()),
                ]))
            }
            Self::Overwrite => {
                let [location, _, rest] = call(term, Constant::Update)?;
                call(rest, Constant::Update)
                    .filter(|[target, _, _]| target.same(location))
                    .map(|_| rest.clone())
            }
            Self::Repeat => {
                let [location, first] = call(term, Constant::Deref)?;
                let (v, body) = lambda(first)?;
                let [_, second] = call(body, Constant::Deref)
                    .filter(|[target, _]| target.same(&location.lifted(1)))?;
                let again = second.clone().apply(Term::new(Node::Bound(0, v.clone())));
                Some(Constant::Deref.of([location.clone(), Term::lambda(v, again)]))
            }
        }
    }
}

pub(crate) fn lambda(term: &Term) -> Option<(&Variable, &Term)> {
    match term.node() {
        Node::Lambda(variable, body) => Some((variable, body)),
        _ => None,
    }
}

fn call<const N: usize>(term: &Term, constant: Constant) -> Option<[&Term; N]> {
    Some(Cursor::new(term).call(constant)?.map(|operand| operand.term))
}

/// V, x and M of `new V (λx. M)`.
pub(crate) fn allocation(term: &Term) -> Option<(&Term, &Variable, &Term)> {
    let [contents, scope] = call(term, Constant::New)?;
    lambda(scope).map(|(x, body)| (contents, x, body))
}

/// A constant applied to just as many operands as its rule takes.
pub(crate) fn redex(term: &Term) -> Option<(Constant, Vec<Term>)> {
    let (mut head, mut operands) = (term, Vec::new());
    while let (Node::Apply(function, argument), 0..3) = (head.node(), operands.len()) {
        operands.insert(0, argument.clone());
        head = function;
    }
    let constant = Cursor::new(head).constant()?;
    (constant.arity()? == operands.len()).then_some((constant, operands))
}

fn strict(term: &Term, work: &mut u64) -> Option<Term> {
    let needed = match (term.node(), redex(term)) {
        (_, Some((Constant::Write | Constant::Deref | Constant::Update, operands))) => {
            operands[0].clone()
        }
        (_, Some((constant, operands))) => match delta::reduce(constant, &operands, work) {
            Err(Blocked::Needs(index, way)) => {
                way.iter().try_fold(&operands[index], |part, &side| part.child(side))?.clone()
            }
            _ => return None,
        },
        (Node::Apply(function, _), _) => function.clone(),
        _ => return None,
    };
    matches!(needed.node(), Node::Constant(Constant::Omega(_))).then_some(needed)
}

fn read_only(contents: &Term, body: &Term) -> Option<Term> {
    let dereferences =
        |term: &Term, x| call(term, Constant::Deref).is_some_and(|[target]| target.is_index(x));
    let mut escapes = false;
    body.walk(&mut |term, x| {
        escapes |= term.is_index(x);
        !escapes && term.may_use(x) && !dereferences(term, x)
    });
    if escapes {
        return None;
    }
    let replaced = body.map(&mut |term, x| match term.node() {
        _ if !term.may_use(x) => Visit::Replace(term.clone()),
        Node::Apply(function, receiver) if dereferences(function, x) => {
            Visit::Continue(receiver.clone(), Some(contents.lifted(x + 1)))
        }
        // By η, `deref x` alone is `λκ. deref x κ`.
        _ if dereferences(term, x) => {
            let kappa = Rc::new(Binder::new("κ", None));
            Visit::Replace(Term::lambda(
                &kappa,
                Term::new(Node::Bound(0, kappa.clone())).apply(contents.lifted(x + 2)),
            ))
        }
        _ => Visit::Descend,
    });
    replaced.lowered()
}

fn delay(term: &Term) -> Option<Term> {
    let (contents, x, body) = allocation(term)?;
    let (operation, mut operands) = redex(body)?;
    let rest = operands.pop()?;
    let rest = match operation {
        Constant::Update | Constant::Write => {
            Constant::New.of([contents.clone(), Term::lambda(x, rest)])
        }
        Constant::Deref | Constant::Read => {
            let (v, rest) = lambda(&rest)?;
            let exchanged = rest.reindexed(&|index| if index < 2 { 1 - index } else { index });
            Term::lambda(v, Constant::New.of([contents.lifted(1), Term::lambda(x, exchanged)]))
        }
        _ => return None,
    };
    let outside = |head: Term, operand: &Term| Some(head.apply(operand.lowered()?));
    Some(operands.iter().try_fold(operation.into(), outside)?.apply(rest))
}
