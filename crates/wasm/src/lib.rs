//! The JavaScript API: what the command line does, in the same JSON shapes. Its types are in `js/index.d.ts`.

mod definitions;
mod derivations;
mod error;
mod marking;
mod practice;
mod reasoning;
mod request;
mod runs;
mod values;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}
