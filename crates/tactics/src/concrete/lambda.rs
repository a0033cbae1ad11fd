//! βη-equality, for a language that has only variables, abstraction and application.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{Derivation, Law, Laws, Step, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Path, Term};
use lockstep_syntax::{DomainKind, Form, Fresh, Name, Phrase, ProductionId};

use crate::Theory;

/// A side with more steps than this is one line of the outline.
const MOST_LINES: usize = 12;
/// How many terms of each side are compared with the other's, where one has no normal form.
const MOST_COMPARED: usize = 200;

pub struct LambdaCalculus {
    definition: Definition,
    abstraction: ProductionId,
}

pub enum Conversion {
    Equal(Theorem),
    /// Each side equals its normal form, and the two are not the same.
    Different([Theorem; 2]),
    /// For each side, whether it reached a normal form.
    Unknown([bool; 2]),
}

impl LambdaCalculus {
    /// The definition as such a language, if it is one.
    pub fn of(definition: &Definition) -> Option<Self> {
        let grammar = definition.grammar();
        let sort = grammar.program();
        let forms = grammar.cases(sort, &mut Fresh::new(grammar, Vec::new()));
        let is_variable = |form: &Phrase| matches!(form.form(), Form::Variable(_, of) if matches!(grammar.domain(*of).kind, DomainKind::Identifiers));
        let productions = || forms.iter().filter_map(Phrase::production);
        let abstraction = productions().find(
            |form| matches!(&form.slots[..], [name, body] if name.is_binder && body.sort == sort),
        )?;
        let has_application = productions().any(|form| {
            matches!(&form.slots[..], [a, b] if a.sort == sort && b.sort == sort)
                && form.terminals().all(|sign| "()@·".contains(&*sign.text))
        });
        let is_pure = forms.len() == 3 && has_application && forms.iter().any(is_variable);
        is_pure.then(|| Self { definition: definition.clone(), abstraction: abstraction.id })
    }

    pub fn compare(&self, sides: &[Phrase; 2]) -> Conversion {
        let laws = self.definition.laws();
        let [Some(left), Some(right)] =
            sides.each_ref().map(|side| self.term(side, &mut Vec::new(), 0))
        else {
            return Conversion::Unknown([false; 2]);
        };
        let ((left, first_ends), (right, second_ends)) =
            (normalised(laws, left), normalised(laws, right));
        let proved = |derivation| Theorem::by_rewriting(laws, derivation).ok();
        let conversion = match common_reduct(&left, &right) {
            Some([left, right]) => {
                in_lines(left).zip(in_lines(right)).and_then(|(mut whole, right)| {
                    whole.extend(&[], right.reverse())?;
                    proved(whole).map(Conversion::Equal)
                })
            }
            None if first_ends && second_ends => {
                proved(left).zip(proved(right)).map(|(a, b)| Conversion::Different([a, b]))
            }
            None => None,
        };
        conversion.unwrap_or(Conversion::Unknown([first_ends, second_ends]))
    }

    /// The phrase as a term of the metalanguage, whose β and η are the same.
    fn term(&self, phrase: &Phrase, bound: &mut Vec<Name>, depth: usize) -> Option<Term> {
        if depth > Limits::NESTING {
            return None;
        }
        match (phrase.form(), phrase.children()) {
            (Form::Symbol(name), _) => {
                Some(match bound.iter().rev().position(|known| known == name) {
                    Some(index) => Term::leaf(Op::Bound(index as u32)),
                    None => Term::free(name),
                })
            }
            (Form::Node(form, _), [name, body]) if form.id == self.abstraction => {
                bound.push(name.symbol()?.into());
                let body = deep(|| self.term(body, bound, depth + 1))?;
                Some(Term::new(Op::Lambda(bound.pop()?), vec![body]))
            }
            (_, [function, argument]) => deep(|| {
                Some(self.term(function, bound, depth + 1)?.apply([self.term(
                    argument,
                    bound,
                    depth + 1,
                )?]))
            }),
            _ => None,
        }
    }
}

/// Normal order and then η, and whether that came to an end.
fn normalised(laws: Laws<'_>, term: Term) -> (Derivation, bool) {
    let (mut chain, mut fuel) = (Derivation::new(term), Limits::CONVERSION_FUEL);
    for law in [Law::Beta, Law::Eta] {
        loop {
            let cost = (chain.end.size() + 20) as u64;
            if fuel < cost || chain.end.depth() > Limits::NESTING {
                return (chain, false);
            }
            fuel -= cost;
            match outermost(laws, &law, &chain.end) {
                Some(step) => _ = chain.push(step),
                None => break,
            }
        }
    }
    (chain, true)
}

fn outermost(laws: Laws<'_>, law: &Law, term: &Term) -> Option<Step> {
    let (mut pending, mut path) = (vec![(term, 0, 0)], Path::new());
    while let Some((part, depth, child)) = pending.pop() {
        path.truncate(usize::saturating_sub(depth, 1));
        path.extend((depth > 0).then_some(child));
        if let Some(after) = laws.apply(law, part) {
            return Some(Step::by(law.clone(), part.clone(), after).under(&path));
        }
        pending.extend(
            part.children()
                .iter()
                .enumerate()
                .rev()
                .map(|(index, child)| (child, depth + 1, index as u32)),
        );
    }
    None
}

/// The two derivations up to a term that both reach.
fn common_reduct(left: &Derivation, right: &Derivation) -> Option<[Derivation; 2]> {
    let prefixes = |whole: &Derivation| {
        let mut terms = vec![whole.start.clone()];
        for step in whole.steps.iter().take(MOST_COMPARED) {
            terms.push(terms.last()?.replace(&step.path, step.after.clone())?);
        }
        Some(
            terms
                .into_iter()
                .enumerate()
                .chain([(whole.steps.len(), whole.end.clone())])
                .collect::<Vec<_>>(),
        )
    };
    let (first, second) = (prefixes(left)?, prefixes(right)?);
    first.iter().find_map(|(count, term)| {
        let (other, _) =
            second.iter().find(|(_, other)| other.size() == term.size() && other == term)?;
        let up_to = |whole: &Derivation, count: usize| Derivation {
            start: whole.start.clone(),
            steps: whole.steps[..count].to_vec(),
            end: term.clone(),
        };
        Some([up_to(left, *count), up_to(right, *other)])
    })
}

fn in_lines(derivation: Derivation) -> Option<Derivation> {
    let mut whole = Derivation::new(derivation.start);
    for steps in derivation.steps.chunks(derivation.steps.len().div_ceil(MOST_LINES).max(1)) {
        let mut line = Derivation::new(whole.end.clone());
        steps.iter().try_for_each(|step| line.push(step.clone()))?;
        whole.push(line.gathered(Law::Several))?;
    }
    Some(whole)
}
