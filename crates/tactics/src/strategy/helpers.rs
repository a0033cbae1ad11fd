//! Applies helper functions, each as one book step.

use lockstep_kernel::{Derivation, Law, Step};
use lockstep_meta::metalanguage::{Op, Path, Term};

use super::{MAX_FINER, MAX_NESTING, Strategy};
use crate::Cursor;

impl Strategy<'_> {
    /// Applies all the innermost calls in a nest of helpers at once, as Fig 4.14 does for `swap`.
    pub(super) fn innermost_calls(&self, term: &Term, nesting: u8) -> Option<Step> {
        let mut paths = Vec::new();
        if !self.eager || !self.find_calls(term, &mut Path::new(), &mut paths) || paths.len() < 2 {
            return None;
        }
        let mut chain = Derivation::new(term.clone());
        for path in paths {
            chain.push(self.helper(term.at(&path)?, nesting)?.under(&path))?;
        }
        Some(chain.into_step(Law::Several))
    }

    fn find_calls(&self, term: &Term, path: &mut Path, paths: &mut Vec<Path>) -> bool {
        let (head, arguments) = term.spine();
        if !matches!(head.op(), Op::Helper(_)) || path.len() > 6 || arguments.iter().any(is_lambda)
        {
            return false;
        }
        let before = paths.len();
        for (index, argument) in
            arguments.iter().enumerate().filter(|(_, argument)| !self.is_value(argument))
        {
            path.push(index as u32 + 1);
            if !self.find_calls(argument, path, paths) {
                return false;
            }
            path.pop();
        }
        if paths.len() == before {
            paths.push(path.clone());
        }
        true
    }

    /// Applies a helper, and goes on until its own case analysis is out of sight.
    pub(super) fn helper(&self, term: &Term, nesting: u8) -> Option<Step> {
        let (head, arguments) = term.spine();
        let Op::Helper(name) = head.op() else { return None };
        let (law, mut chain) = (Law::Helper(name.clone()), Derivation::new(term.clone()));
        chain.apply(self.laws, law.clone(), &[])?;
        self.pass_arguments(&mut chain, arguments.len());
        let mut cursor = Cursor::nested(self, chain.end.clone(), nesting + 1);
        while nesting < MAX_NESTING && chain.steps.len() < MAX_FINER {
            let unfinished = match chain.end.spine() {
                (head, []) => matches!(head.op(), Op::If | Op::Matching(_)),
                (head, passed) if matches!(head.op(), Op::Helper(_)) => {
                    passed.iter().any(is_lambda)
                }
                (head, _) => matches!(head.op(), Op::If | Op::Matching(_) | Op::Lambda(_)),
            };
            let Some(step) = cursor.step() else {
                // The helper is stuck on an unknown: its name says more than its unfinished body.
                if unfinished && !matches!(chain.end.op(), Op::If) {
                    return None;
                }
                break;
            };
            // The function that the helper was handed is applied too, and then the rest is the caller's.
            let handed = arguments.iter().any(|argument| argument.is(step.before.spine().0))
                && !step.before.spine().1.is_empty();
            if !unfinished && !handed {
                break;
            }
            chain.push(step)?;
            if handed {
                break;
            }
        }
        Some(chain.into_step(law))
    }
}

fn is_lambda(term: &Term) -> bool {
    matches!(term.op(), Op::Lambda(_))
}
