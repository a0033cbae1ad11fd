//! Gathers book steps into larger ones, before the kernel is given them.

use lockstep_kernel::{Derivation, Law, Step};
use lockstep_meta::metalanguage::Op;
use lockstep_syntax::{Bracket, Form, Phrase};

/// A new step starts at each item of a sequence, at each subexpression, and at algebra.
pub fn outlined(derivation: Derivation) -> Derivation {
    let mut outline = Derivation::new(derivation.start);
    let mut steps = derivation.steps.into_iter().peekable();
    while let Some(first) = steps.next() {
        let item = unfolded(&first).and_then(first_item).cloned();
        let goes_on = |step: &Step| match unfolded(step) {
            Some(phrase) => phrase.items().is_none() || Some(phrase) == item.as_ref(),
            None => step.law != Law::Algebra,
        };
        let mut line = Derivation::new(outline.end.clone());
        line.push(first);
        while let Some(step) = steps.next_if(goes_on) {
            line.push(step);
        }
        outline.push(line.gathered(Law::Several));
    }
    outline
}

/// The phrase whose clause the step unfolds.
fn unfolded(step: &Step) -> Option<&Phrase> {
    match (&step.law, step.before.spine().0.op()) {
        (Law::Clause(_), Op::Valuation(_, phrase)) => Some(phrase),
        _ => None,
    }
}

fn first_item(sequence: &Phrase) -> Option<&Phrase> {
    if let Form::List(Bracket::None, items) = sequence.form() { items.first() } else { None }
}
