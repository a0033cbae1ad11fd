//! The machine against the paper's rules, applied by plain substitution: the same states, transition for transition.

use lockstep_base::integer::Int;

use super::programs;
use super::terms::{Maker, Type};
use crate::Dialect;
use crate::contexts::Dice;
use crate::meta::delta::{self, Blocked};
use crate::meta::{Constant, Cursor, Node, Side, Term, Zipper};
use crate::operational::Execution;
use crate::source::Source;

/// The term with every delayed substitution carried out.
fn read_back(cursor: Cursor) -> Term {
    let cursor = cursor.resolved();
    lockstep_base::budget::deep(|| match cursor.term.node() {
        Node::Apply(function, argument) => {
            read_back(cursor.at(function)).apply(read_back(cursor.at(argument)))
        }
        Node::Lambda(x, body) => {
            Term::lambda(x, read_back(Cursor { term: body, entered: cursor.entered + 1, ..cursor }))
        }
        _ => cursor.term.clone(),
    })
}

/// One transition, with 2 as every input. None where there is none, or it ends the run.
fn step(term: &Term, store: &mut Vec<Term>) -> Option<Term> {
    let (mut head, mut arguments) = (term, Vec::new());
    while let Node::Apply(function, argument) = head.node() {
        arguments.insert(0, argument.clone());
        head = function;
    }
    let a = |i: usize| arguments[i].clone();
    let (used, reduct) = match (head.node(), arguments.first().map(Term::node)) {
        (Node::Lambda(_, body), _) => (1, body.instantiated(&a(0))),
        (Node::Constant(Constant::New), _) => {
            store.push(a(0));
            (2, a(1).apply(Term::new(Node::Location(store.len() - 1))))
        }
        (Node::Constant(Constant::Deref), Some(Node::Location(l))) => {
            (2, a(1).apply(store[*l].clone()))
        }
        (Node::Constant(Constant::Update), Some(Node::Location(l))) => {
            store[*l] = a(1);
            (3, a(2))
        }
        (Node::Constant(Constant::Write), Some(Node::Integer(_))) => (2, a(1)),
        (Node::Constant(Constant::Read), _) => (1, a(0).apply(Term::integer(2))),
        (Node::Constant(Constant::Deref | Constant::Update | Constant::Write), _) => {
            (1, head.clone().apply(step(&a(0), store)?))
        }
        (Node::Constant(constant), _) => {
            match delta::reduce(*constant, &arguments[..constant.arity()?], &mut 0) {
                Ok(reduct) => (constant.arity()?, reduct),
                Err(Blocked::Needs(index, way)) => {
                    let path = [
                        vec![Side::Function; arguments.len() - 1 - index],
                        vec![Side::Argument],
                        way,
                    ]
                    .concat();
                    let mut zipper = Zipper::at(term.clone(), &path)?;
                    zipper.focus = step(&zipper.focus, store)?;
                    return Some(zipper.whole());
                }
                Err(_) => return None,
            }
        }
        _ => return None,
    };
    Some(arguments[used..].iter().cloned().fold(reduct, Term::apply))
}

/// How many transitions were compared.
fn check(text: &str, dialect: Dialect) -> usize {
    let source =
        Source::read(text, dialect, Vec::new()).unwrap_or_else(|error| panic!("{error}: {text}"));
    let mut execution = Execution::new(source.term.clone(), vec![Int::from(2); 150].into(), 150);
    execution.advance(u64::MAX, &mut |_, _| {});
    let (mut term, mut store) = (source.term.unmarked(), Vec::new());
    for time in 0..=execution.time() {
        let shown = execution.at(time, |machine, _| machine.term(usize::MAX, false));
        assert!(read_back(Cursor::new(&shown)).same(&term), "state {time} of {text}");
        assert_eq!(execution.store.len_at(time), store.len(), "{text}");
        for (location, contents) in store.iter().enumerate() {
            assert!(
                read_back(Cursor::new(execution.store.contents(location, time).unwrap()))
                    .same(contents),
                "{text}"
            );
        }
        match step(&term, &mut store) {
            Some(next) if next.size() < 20_000 => term = next,
            Some(_) => return time,
            None => {
                assert!(
                    time + 1 >= execution.time(),
                    "the machine goes on after state {time} of {text}"
                );
                return time;
            }
        }
    }
    assert_eq!(execution.time(), 150, "the machine stops early on {text}");
    execution.time()
}

#[test]
fn the_machine_reads_back_as_the_papers_states() {
    let terms = (0..200)
        .map(|seed| check(&Maker(Dice(seed)).term(&Type::Process, &Vec::new(), 5), Dialect::Meta));
    let programs = (700..710).map(|seed| check(&programs::program(seed), Dialect::Scheme));
    assert!(terms.sum::<usize>() > 1_000 && programs.sum::<usize>() > 1_000);
}

#[test]
fn a_constant_reduces_as_far_into_its_operand_as_it_needs() {
    let text = "prim_+ ((λl. l) (inr ((λp. p) (pair ((λv. v) (inl (+ 1 2))) (inr (pair (inl (succ 3)) ((λe. e) ⟨⟩))))))) (λv. print v stop)";
    assert_eq!(check(text, Dialect::Meta), 10);
}
