//! What to do about the impossible.

/// For a value that must be there. Tests fail where it is not, while a class's page carries on.
pub trait Invariant<T> {
    /// The value, which `invariant` says must exist.
    fn since(self, invariant: &str) -> T;
}

impl<T: Default> Invariant<T> for Option<T> {
    #[track_caller]
    fn since(self, invariant: &str) -> T {
        debug_assert!(self.is_some(), "broken invariant: {invariant}");
        self.unwrap_or_default()
    }
}
