//! Values that are worked out once and kept, one of each type.

use std::any::Any;
use std::cell::OnceCell;

/// A list that only grows, so that references into it stay valid.
#[derive(Default)]
pub(super) struct Memo(OnceCell<(Box<dyn Any>, Box<Memo>)>);

impl Memo {
    pub fn get_or_make<T: 'static>(&self, make: impl FnOnce() -> T) -> &T {
        let mut rest = self;
        while let Some((value, next)) = rest.0.get() {
            if let Some(found) = value.downcast_ref() {
                return found;
            }
            rest = next;
        }
        // `make` may add values of other types, so the end of the list is looked for afterwards.
        let mut made: Option<Box<dyn Any>> = Some(Box::new(make()));
        loop {
            let (value, next) =
                rest.0.get_or_init(|| (made.take().unwrap_or(Box::new(())), Box::default()));
            if let Some(found) = value.downcast_ref() {
                return found;
            }
            rest = next;
        }
    }
}
