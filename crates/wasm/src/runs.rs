//! The functions on one program.

use lockstep_core::{CasesReport, Columns, Exporter, Grain, RunReport, Semantics, TraceReport};
use wasm_bindgen::prelude::*;

use crate::request::Request;
use crate::values::{Thrown, to_json};

#[wasm_bindgen]
pub fn run(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let mut cases = Request::new(program, options)?.runs()?;
    let reports = cases.iter_mut().map(|(program, run)| RunReport::new(program, run));
    to_json(&CasesReport::new(&reports.collect::<Vec<_>>()))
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
    let request = with_rows(program, options)?;
    let mut cases = request.runs()?;
    let later = cases.drain(1..).map(|(program, _)| program).collect();
    let (program, run) = &mut cases[0];
    let mut exporter = Exporter::new(&request.export, program).then(later);
    Ok(std::iter::from_fn(|| exporter.next_chunk(run)).collect())
}

#[wasm_bindgen]
pub fn link(program: &JsValue, options: &JsValue) -> Thrown<String> {
    let request = Request::new(program, options)?;
    request.runs()?;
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
    let mut request = with_rows(program, options)?;
    request.export.columns = columns;
    // The configuration sequence is the paper's, unless rows by expression are asked for.
    let has_grain = js_sys::Reflect::get(options, &"by".into()).is_ok_and(|by| by.is_string());
    let grain = &mut request.link.options.grain;
    if columns == Columns::Operational && *grain == Grain::Expression && !has_grain {
        *grain = Grain::Reduction;
    }
    to_json(&CasesReport::new(&TraceReport::each(&request.export, &mut request.runs()?)))
}

/// A link may be for the denotational answer alone, which has no rows.
fn with_rows(program: &JsValue, options: &JsValue) -> Thrown<Request> {
    let mut request = Request::new(program, options)?;
    request.link.options.semantics = Semantics::Both;
    Ok(request)
}
