//! `meaning`, `iterates`, `equiv` and `hoare`.

use js_sys::{Array, Object, Reflect};
use lockstep_core::{
    Comparison, Detail, EquivalenceReport, Hoare, Iterates, Language, Link, Meaning, MeaningReport,
    Origin, Program,
};
use wasm_bindgen::prelude::*;

use crate::request::Request;
use crate::values::{Given, Thrown, to_json};

#[wasm_bindgen]
pub fn meaning(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let request = Request::new(program, options)?;
    let link = &request.link;
    let meaning =
        Meaning::read(&link.program, &link.options).map_err(|error| request.refusal(&error))?;
    to_json(&MeaningReport::new(&meaning, link.view))
}

#[wasm_bindgen]
pub fn iterates(program: &JsValue, count: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let (request, count) = (Request::new(program, options)?, Given("count", count).index()?);
    let link = &request.link;
    let program = Program::read(&link.program, &link.arguments, &link.options);
    let iterates = program.and_then(|program| Iterates::new(&program, count, link.view));
    to_json(&iterates.map_err(|error| request.refusal(&error))?)
}

#[wasm_bindgen]
pub fn hoare(triple: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let mut request = Request::new(triple, options)?;
    request.link.options.language.get_or_insert(Language::Imp);
    let link = &request.link;
    let hoare = Hoare::new(&link.program, &link.options, link.view);
    to_json(&hoare.map_err(|error| request.refusal(&error))?)
}

#[wasm_bindgen]
pub fn equiv(left: &JsValue, right: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let [first_is_link, second_is_link] =
        [left, right].map(|text| text.as_string().is_some_and(|text| Link::is_link(&text)));
    let (mut left, mut right) =
        (Request::new(left, &for_side(options, 0)?)?, Request::new(right, &for_side(options, 1)?)?);
    // A text that is no link takes the other's definition: the second always, the first if it must.
    if !second_is_link {
        right.link.options.definition.clone_from(&left.link.options.definition);
    }
    let compare = |left: &Link| {
        Comparison::between(&left.program, &right.link.program, &left.options, &right.link.options)
    };
    let mut comparison = compare(&left.link);
    if comparison.is_err() && !first_is_link {
        left.link.options.definition.clone_from(&right.link.options.definition);
        comparison = compare(&left.link);
    }
    let link = &left.link;
    let mut comparison = comparison.map_err(|error| {
        if error.origin == Origin::SecondProgram { &right } else { &left }.refusal(&error)
    })?;
    let chosen = options.is_object() && Reflect::get(options, &"detail".into())?.is_string();
    to_json(&EquivalenceReport::new(
        comparison.finish(),
        if chosen { link.detail } else { Detail::Outline },
        link.view,
    ))
}

/// The options for one of the two programs: `lang` may be a pair.
fn for_side(options: &JsValue, side: u32) -> Thrown<JsValue> {
    let languages =
        Reflect::get(options, &"lang".into()).ok().and_then(|lang| lang.dyn_into::<Array>().ok());
    let Some(languages) = languages.filter(|languages| languages.length() == 2) else {
        return Ok(options.clone());
    };
    let copy = Object::assign(&Object::new(), options.unchecked_ref());
    Reflect::set(&copy, &"lang".into(), &languages.get(side))?;
    Ok(copy.into())
}
