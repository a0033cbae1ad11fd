//! The cases that others are varied from: for each two rules, the smallest case that uses both.

use lockstep_syntax::Bindings;

use crate::search::random::Random;

#[derive(Default)]
pub(super) struct Corpus {
    by_rule: Vec<Uses>,
}

struct Uses {
    rule: usize,
    cases: u64,
    /// The other rule, and the size of the case.
    smallest: Vec<(usize, u64, Bindings)>,
}

impl Corpus {
    pub fn record(&mut self, case: &Bindings, rules: &[usize]) {
        let size = case.iter().map(|(_, value)| value.size()).sum();
        for &rule in rules {
            let index =
                self.by_rule.iter().position(|uses| uses.rule == rule).unwrap_or_else(|| {
                    self.by_rule.push(Uses { rule, cases: 0, smallest: Vec::new() });
                    self.by_rule.len() - 1
                });
            let uses = &mut self.by_rule[index];
            uses.cases += 1;
            for &other in rules {
                match uses.smallest.iter_mut().find(|(known, ..)| *known == other) {
                    Some(entry) if size <= entry.1 => *entry = (other, size, case.clone()),
                    Some(_) => {}
                    None => uses.smallest.push((other, size, case.clone())),
                }
            }
        }
    }

    /// A small case for a rule that is seldom used. In a small one, a change is likelier to matter.
    pub fn pick(&self, random: &mut Random) -> Option<&Bindings> {
        let rules = [(); 4].map(|()| random.pick(&self.by_rule));
        let uses = rules.into_iter().flatten().min_by_key(|uses| uses.cases)?;
        let entries = [(); 2].map(|()| random.pick(&uses.smallest));
        entries.into_iter().flatten().min_by_key(|(_, size, _)| *size).map(|(.., case)| case)
    }
}
