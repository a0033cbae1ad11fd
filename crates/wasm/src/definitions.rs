//! The functions on a definition.

use js_sys::{Array, Object, TypeError};
use lockstep_core::{Check, CheckReport, Definition, Handout, Language, Link, Options};
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::*;

use crate::error::refusal;
use crate::values::{Given, Thrown, to_json};

#[wasm_bindgen]
pub fn definition(language: &JsValue) -> Thrown<String> {
    let shown = Language::ALL
        .iter()
        .filter(|language| language.is_in_term_model())
        .map(|language| language.id());
    let names = Definition::names().into_iter().chain(shown).map(|name| (name, name));
    let name = Given("language", language).one_of(names)?;
    let definition = match Language::from_id(name) {
        Some(language) => Definition::builtin(language, &Options::default()),
        None => Definition::named(name).unwrap_or_default(),
    };
    Ok(definition.whole_text())
}

#[wasm_bindgen(js_name = definitionLatex)]
pub fn definition_latex(definition: &JsValue, options: &JsValue) -> Thrown<String> {
    let text = Given("definition", definition).text()?;
    let read = Definition::read(&text).map_err(|error| refusal(&error, &text))?;
    Ok(crate::request::Request::new(definition, options)?.export.definition(&read))
}

#[wasm_bindgen]
pub fn check(definition: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let mut text = Given("definition", definition).text()?;
    if Link::is_link(&text) {
        let carried = Link::decode(&text).map_err(|error| refusal(&error, ""))?.options.definition;
        text =
            carried.ok_or_else(|| TypeError::new("this link carries no definition of its own"))?;
    }
    let (mut programs, mut seed, mut handout) = (Check::PROGRAMS, 0, None);
    for (name, value) in entries(options)? {
        let given = Given(&name, &value);
        match name.as_str() {
            "programs" => programs = given.count()?,
            "seed" => seed = given.count()?,
            "handout" => {
                let task = given.text()?;
                handout = Some(Handout::read(&task).map_err(|error| refusal(&error, &task))?);
            }
            _ => return Err(TypeError::new(&format!("there is no option `{name}`")).into()),
        }
    }
    let read = Definition::read(&text).and_then(|definition| {
        handout.map_or(Ok(()), |handout| handout.admits(&definition)).map(|()| definition)
    });
    to_json(&match read {
        Ok(definition) => CheckReport::new(&mut Check::with_effort(&definition, programs, seed)),
        Err(error) => CheckReport::refusal(&error, &text),
    })
}

fn entries(options: &JsValue) -> Thrown<Vec<(String, JsValue)>> {
    let is_given = |value: &JsValue| !value.is_undefined() && !value.is_null();
    if !is_given(options) {
        return Ok(Vec::new());
    }
    if !options.is_object() || Array::is_array(options) {
        return Err(Given("options", options).must_be("an object, such as { programs: 1000 }"));
    }
    let pairs = Object::entries(options.unchecked_ref()).into_iter().map(|pair| Array::from(&pair));
    let pairs = pairs.map(|pair| (pair.get(0).as_string().unwrap_or_default(), pair.get(1)));
    Ok(pairs.filter(|(_, value)| is_given(value)).collect())
}
