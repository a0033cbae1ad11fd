//! The functions on one program.

use lockstep_core::{Columns, Program, Run, RunReport, Semantics, TraceReport};
use wasm_bindgen::prelude::*;

use crate::request::Request;
use crate::values::{Thrown, to_json};

#[wasm_bindgen]
pub fn run(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let program = Request::new(program, options)?.program()?;
    to_json(&RunReport::new(&program, &mut Run::new(&program)))
}

#[wasm_bindgen]
pub fn steps(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    trace(program, options, Columns::Operational)
}

#[wasm_bindgen]
pub fn prove(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    trace(program, options, Columns::Denotational)
}

#[wasm_bindgen]
pub fn show(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    trace(program, options, Columns::Both)
}

#[wasm_bindgen]
pub fn render(program: &JsValue, options: &JsValue) -> Thrown<String> {
    let (request, program) = with_rows(program, options)?;
    Ok(request.export.document(&program, &mut Run::new(&program)))
}

#[wasm_bindgen]
pub fn link(program: &JsValue, options: &JsValue) -> Thrown<String> {
    let request = Request::new(program, options)?;
    request.program()?;
    request.link.url(&request.base).map_err(|error| request.refusal(&error))
}

#[wasm_bindgen]
pub fn translate(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let request = Request::new(program, options)?;
    let missing =
        || js_sys::TypeError::new(r#"`translate` needs the option `to`: "cell" or "meta""#);
    let (target, link) = (request.target.ok_or_else(missing)?, &request.link);
    let translation = lockstep_core::translate(&link.program, target, &link.options);
    let text = translation.map_err(|error| request.refusal(&error))?.to_string();
    to_json(&std::collections::BTreeMap::from([("lang", target.language().id()), ("text", &text)]))
}

fn trace(program: &JsValue, options: &JsValue, columns: Columns) -> Thrown<JsValue> {
    let (mut request, program) = with_rows(program, options)?;
    request.export.columns = columns;
    to_json(&TraceReport::new(&request.export, &program, &mut Run::new(&program)))
}

/// A link may be for the denotational answer alone, which has no rows.
fn with_rows(program: &JsValue, options: &JsValue) -> Thrown<(Request, Program)> {
    let mut request = Request::new(program, options)?;
    request.link.options.semantics = Semantics::Both;
    request.program().map(|program| (request, program))
}
