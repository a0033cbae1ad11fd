//! How wide an element is, for a worker that sets formulas to fit it.

use crate::glue::{self, Listener};
use yew::prelude::*;

/// The width in ems of the element that takes the reference. It is measured after each drawing,
/// since a change of mode or of type size changes it too.
#[hook]
pub fn use_width() -> (NodeRef, usize) {
    let (host, ems, redraw) = (use_node_ref(), use_state_eq(|| 40), use_force_update());
    use_memo((), |()| Listener::new("resize", Callback::from(move |_| redraw.force_update())));
    let (measured, setter) = (host.clone(), ems.setter());
    use_effect(move || {
        if let Some(element) = measured.cast() {
            setter.set(glue::width_in_ems(&element));
        }
    });
    (host, *ems)
}
