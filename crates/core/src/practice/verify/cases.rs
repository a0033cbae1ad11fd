//! What one case of a written proof assumes.

use lockstep_base::integer::Comparison;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Primitive, Substitution, Term};

use crate::practice::reading;

#[derive(Clone, Default)]
pub(in crate::practice) struct Assumptions {
    /// Whether it has the heading of a case.
    pub is_a_case: bool,
    /// Whether some of its heading could not be read, so that it is known only in part.
    is_partial: bool,
    /// Truth values that hold.
    pub tests: Vec<Term>,
    /// Terms about unknowns, each with its value in this case.
    pub equations: Vec<(Term, Term)>,
    /// The form that each variable has in this case.
    pub forms: Substitution,
    /// Under "otherwise", the cases that this one is not.
    pub excluded: Vec<Vec<(Term, Term)>>,
}

impl Assumptions {
    /// Takes in `case s = … and x ≠ 0`, or `otherwise`. To leave out what cannot be read only assumes less.
    pub(super) fn add_heading(
        &mut self,
        definition: &Definition,
        heading: &str,
        read: &dyn Fn(&str) -> Option<Term>,
        earlier: &[Self],
    ) {
        let heading = heading.trim().trim_end_matches([':', '.', ',']);
        // The cases of a lemma come after its name.
        let heading = [", case ", ", otherwise"]
            .iter()
            .find_map(|word| heading.find(word))
            .map_or(heading, |start| &heading[start + 2..]);
        let (word, rest) = heading.split_once([' ', ':', ',']).unwrap_or((heading, ""));
        let rest = without_number(rest);
        if word.eq_ignore_ascii_case("otherwise") || rest.starts_with("otherwise") {
            let known = earlier
                .iter()
                .filter(|case| case.is_a_case && !case.is_partial && case.excluded.is_empty());
            (self.is_a_case, self.excluded) = (true, known.map(Self::conditions).collect());
        } else if ["case", "assuming", "suppose", "when"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(word))
        {
            self.is_a_case = true;
            for conjunct in conjuncts(rest) {
                self.is_partial |= !read(conjunct).is_some_and(|fact| self.add(definition, fact));
            }
        }
    }

    /// Says whether it could take the fact in.
    fn add(&mut self, definition: &Definition, fact: Term) -> bool {
        let fact = self.applied(definition, &fact);
        let equation = match fact.as_primitive() {
            Some((Primitive::Compare { comparison: Comparison::Equal, .. }, [left, right])) => {
                Some((left, right))
            }
            _ => None,
        };
        let is_test = reading::check_types(definition, &fact, &Term::boolean(true)).is_ok();
        match equation {
            Some((left, right))
                if !is_test
                    || names_a_result(left, right)
                    || right.as_boolean().is_some()
                    || matches!(right.op(), Op::Bottom) =>
            {
                if !left.is_open() || reading::check_types(definition, left, right).is_err() {
                    return false;
                }
                match left.op() {
                    Op::Free(name) if right.parts().all(|part| part != left) => {
                        let form = Substitution {
                            terms: vec![(name.clone(), right.clone())],
                            ..Substitution::default()
                        };
                        for (_, earlier) in &mut self.forms.terms {
                            *earlier = form.apply(definition.grammar(), earlier);
                        }
                        self.forms.terms.extend(form.terms);
                    }
                    _ => self.equations.push((left.clone(), right.clone())),
                }
            }
            _ if is_test => self.tests.push(fact),
            _ => return false,
        }
        true
    }

    /// The term with each variable in the form that it has in this case.
    pub(super) fn applied(&self, definition: &Definition, term: &Term) -> Term {
        match self.forms.terms.is_empty() {
            true => term.clone(),
            false => self.forms.apply(definition.grammar(), term),
        }
    }

    /// All that makes this case the one that it is.
    fn conditions(&self) -> Vec<(Term, Term)> {
        let forms = self.forms.terms.iter().map(|(name, form)| (Term::free(name), form.clone()));
        forms.chain(self.pairs()).collect()
    }

    /// Each as a term and its value.
    pub(super) fn pairs(&self) -> Vec<(Term, Term)> {
        let tests = self.tests.iter().map(|test| (test.clone(), Term::boolean(true)));
        tests.chain(self.equations.iter().cloned()).collect()
    }
}

/// Whether an equation such as `𝒞⟦c⟧ σ = σ₁` gives a name to the result of a call.
fn names_a_result(left: &Term, right: &Term) -> bool {
    matches!(right.op(), Op::Phrase(name) if name.is_open())
        && matches!(left.spine().0.op(), Op::Valuation(..) | Op::Primitive(Primitive::Fix))
}

/// `x = 0` from `2: x = 0`.
fn without_number(heading: &str) -> &str {
    let heading = heading.trim_start();
    let rest = heading.trim_start_matches(|c: char| c.is_ascii_digit() || "()".contains(c));
    rest.strip_prefix([':', '.', ',']).map_or(heading, str::trim_start)
}

/// The parts between each `and` or comma that is outside all brackets.
fn conjuncts(text: &str) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (index, c) in text.char_indices() {
        match c {
            '(' | '[' | '⟦' | '⟨' => depth += 1,
            ')' | ']' | '⟧' | '⟩' => depth = depth.saturating_sub(1),
            _ if depth == 0 && index >= start => {
                let Some(joint) = [" and ", ", and ", ", "]
                    .into_iter()
                    .find(|joint| text[index..].starts_with(joint))
                else {
                    continue;
                };
                parts.push(&text[start..index]);
                start = index + joint.len();
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}

/// Whether the term uses no function of a definition, and so means the same in any that can read it.
pub(super) fn is_portable(term: &Term) -> bool {
    !term
        .parts()
        .any(|part| matches!(part.op(), Op::Helper(_) | Op::Valuation(..) | Op::Valuator(_)))
}
