//! Markup that changes with every step or keystroke, and so is patched in place.

use crate::glue;
use yew::prelude::*;

/// Keeps `markup` as the content of the element that takes the reference. Give that no children.
#[hook]
pub fn use_patched(markup: AttrValue) -> NodeRef {
    let host = use_node_ref();
    let filled = host.clone();
    use_effect_with(markup, move |markup| {
        filled.cast().inspect(|host| glue::patch(host, markup));
    });
    host
}

#[derive(Properties, PartialEq)]
struct Props {
    class: &'static str,
    markup: AttrValue,
}

#[component]
fn Patched(props: &Props) -> Html {
    let host = use_patched(props.markup.clone());
    html! { <div class={props.class} ref={host} /> }
}

/// A `div` of markup that is trusted as it is.
pub fn patched(class: &'static str, markup: String) -> Html {
    html! { <Patched {class} {markup} /> }
}
