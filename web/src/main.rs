//! The page. It knows no rule of any language: all that it shows comes from `lockstep_core`.
//!
//! The whole state is one [`lockstep_core::Link`], which [`app`] keeps in the address and in the
//! draft. A tab is a view of that link, built from [`parts`] and from what the [`engine`] answers.

mod app;
mod compare;
mod course;
mod define;
mod drafts;
mod engine;
mod gallery;
mod glue;
mod parts;
mod practice;
mod settings;
mod step;
mod store;
mod tabs;
mod terms;

fn main() {
    yew::set_custom_panic_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        glue::crash(&panic.to_string());
    }));
    // A worker has no window, and only waits for requests.
    let document = web_sys::window().and_then(|window| window.document());
    if let Some(root) = document.and_then(|document| document.get_element_by_id("app")) {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}
