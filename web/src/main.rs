//! The page.

use yew::prelude::*;

#[component]
fn App() -> Html {
    let step = use_state(|| 0);
    let next = step.clone();
    html! { <button onclick={move |_| next.set(*next + 1)}>{ format!("Step {}", *step) }</button> }
}

fn main() {
    console_error_panic_hook::set_once();
    yew::Renderer::<App>::new().render();
}
