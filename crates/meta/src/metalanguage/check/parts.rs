//! The domains of all the parts of a term, for whoever must know where ⊥ can go.

use super::Checker;
use crate::metalanguage::{Term, Type};
use lockstep_base::Limits;

impl Checker<'_> {
    /// Gives a free variable this domain, whatever its letter suggests.
    pub fn assume(&mut self, name: &lockstep_syntax::Name, domain: Type) {
        self.free.push((name.clone(), domain));
    }

    /// Each part of a well-typed term, with its domain.
    pub fn domains_of_parts(
        mut self,
        term: &Term,
        domain: Option<&Type>,
    ) -> Option<Vec<(Term, Type)>> {
        let domain = domain.cloned().unwrap_or_else(|| self.unknown());
        self.recorded = Some(Vec::new());
        self.check(term, &domain, "").ok()?;
        self.fuel = self.fuel.saturating_add(Limits::TYPING_FUEL);
        let mut parts = self.recorded.take()?;
        for (_, domain) in &mut parts {
            *domain = self.resolved(domain);
        }
        (self.fuel > 0).then_some(parts)
    }
}
