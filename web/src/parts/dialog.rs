//! A modal dialog. The browser keeps the focus inside it, and closes it on Escape.

use super::icon_button;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub title: &'static str,
    pub onclose: Callback<()>,
    pub children: Html,
}

#[component]
pub fn Modal(props: &Props) -> Html {
    let dialog = use_node_ref();
    let (opening, closing) = (dialog.clone(), dialog.clone());
    use_effect(move || {
        let _ = opening.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal());
    });
    // Closing it, and not merely removing it, returns the focus to where it was.
    let close = Callback::from(move |_| closing.cast().iter().for_each(HtmlDialogElement::close));
    html! {
        <dialog ref={dialog} aria-label={props.title} closedby="any" onclose={props.onclose.reform(drop)}>
            <div class="title"><h2>{ props.title }</h2>{ icon_button("close", "Close", close) }</div>
            { props.children.clone() }
        </dialog>
    }
}
