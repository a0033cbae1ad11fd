//! Unification: what is known so far of each domain that is still being inferred.

use super::Checker;
use crate::metalanguage::Type;

const MAX_TYPE_DEPTH: u32 = 400;

impl Checker<'_> {
    /// The domain with all that has been inferred filled in.
    pub fn resolved(&mut self, domain: &Type) -> Type {
        self.resolve(domain, 0)
    }

    fn resolve(&mut self, domain: &Type, depth: u32) -> Type {
        if !self.spend(depth) {
            return Type::Unknown(usize::MAX);
        }
        match self.solution(domain) {
            Type::Function(from, to) => {
                Type::function(self.resolve(&from, depth + 1), self.resolve(&to, depth + 1))
            }
            Type::Product(parts) => {
                Type::Product(parts.iter().map(|part| self.resolve(part, depth + 1)).collect())
            }
            Type::Sequence(item) => Type::sequence(self.resolve(&item, depth + 1)),
            Type::Lifted(inner) => Type::Lifted(self.resolve(&inner, depth + 1).into()),
            other => other,
        }
    }

    fn spend(&mut self, depth: u32) -> bool {
        self.fuel = if depth > MAX_TYPE_DEPTH { 0 } else { self.fuel.saturating_sub(1) };
        self.fuel > 0
    }

    pub(super) fn solution(&self, domain: &Type) -> Type {
        let mut domain = domain;
        while let Type::Unknown(id) = domain
            && let Some(Some(solution)) = self.solved.get(*id)
        {
            domain = solution;
        }
        domain.clone()
    }

    pub(super) fn head(&self, domain: &Type) -> Type {
        self.signature.expand(&self.solution(domain)).clone()
    }

    pub(super) fn unify(&mut self, a: &Type, b: &Type, depth: u32) -> bool {
        match (self.solution(a), self.solution(b)) {
            _ if !self.spend(depth) => false,
            (Type::Named(a), Type::Named(b)) if a == b => true,
            (Type::Unknown(a), Type::Unknown(b)) if a == b => true,
            // Where ⊥ may occur is checked afterwards.
            (Type::Lifted(a), b) | (b, Type::Lifted(a)) => self.unify(&a, &b, depth + 1),
            (Type::Unknown(id), other) | (other, Type::Unknown(id)) => {
                let finite = !self.occurs(id, &other, depth);
                if let Some(slot) = self.solved.get_mut(id).filter(|_| finite) {
                    *slot = Some(other);
                }
                finite
            }
            (a, b) => {
                let (a, b) = (self.head(&a), self.head(&b));
                let (left, right) = (a.parts(), b.parts());
                match left.len() {
                    0 => a == b,
                    count
                        if count != right.len()
                            || std::mem::discriminant(&a) != std::mem::discriminant(&b) =>
                    {
                        false
                    }
                    _ => left.iter().zip(right).all(|(a, b)| self.unify(a, b, depth + 1)),
                }
            }
        }
    }

    fn occurs(&mut self, id: usize, domain: &Type, depth: u32) -> bool {
        let domain = self.solution(domain);
        !self.spend(depth)
            || domain == Type::Unknown(id)
            || domain.parts().into_iter().any(|part| self.occurs(id, part, depth + 1))
    }
}
