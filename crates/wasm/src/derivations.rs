//! Derivation trees and reduction graphs.

use lockstep_core::{Derive, DeriveReport, Graph, GraphReport};
use wasm_bindgen::prelude::*;

use crate::request::Request;
use crate::values::{Given, Thrown, to_json};

#[wasm_bindgen]
pub fn derive(judgment: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let request = Request::new(judgment, options)?;
    to_json(&DeriveReport::new(&search(&request)?, request.link.view))
}

#[wasm_bindgen(js_name = renderDerivation)]
pub fn render_derivation(judgment: &JsValue, options: &JsValue) -> Thrown<String> {
    let request = Request::new(judgment, options)?;
    Ok(request.export.derivation(&search(&request)?))
}

#[wasm_bindgen]
pub fn graph(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let request = Request::new(program, options)?;
    to_json(&GraphReport::new(&explore(&request)?, request.link.view))
}

#[wasm_bindgen(js_name = renderGraph)]
pub fn render_graph(program: &JsValue, format: &JsValue, options: &JsValue) -> Thrown<String> {
    let request = Request::new(program, options)?;
    let format = Given("format", format).one_of(["text", "dot", "svg"].map(|word| (word, word)))?;
    let (graph, view) = (explore(&request)?, request.link.view);
    Ok(match format {
        "dot" => graph.dot(view),
        "svg" => graph.svg(view),
        _ => graph.text(view, request.export.width),
    })
}

fn search(request: &Request) -> Thrown<Derive> {
    Derive::new(&request.link.program, &request.link.options)
        .map_err(|error| request.refusal(&error))
}

fn explore(request: &Request) -> Thrown<Graph> {
    Graph::new(&request.program()?, request.max_nodes).map_err(|error| request.refusal(&error))
}
