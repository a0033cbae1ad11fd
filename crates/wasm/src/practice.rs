//! Checking written proofs, and setting and working exercises.

use js_sys::{Array, Object, Reflect, TypeError};
use lockstep_core::practice::{
    Ask, Assignment, Difficulty, ExerciseReport, MAX_EXERCISES, PROOF_FIELD, Task, Topic, Verifier,
    VerifyReport,
};
use lockstep_core::{Definition, Link};
use wasm_bindgen::prelude::*;

use crate::error::refusal;
use crate::request::Request;
use crate::values::{Given, Thrown, to_json};

#[wasm_bindgen]
pub fn verify(proof: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let text = Given("proof", proof).text()?;
    let request = Request::new(proof, options)?;
    let stored = request.link.get(PROOF_FIELD).unwrap_or_default();
    let (mut task, options, is_link) =
        (Task::of(&request.link), &request.link.options, Link::is_link(&text));
    task.run = task.run.or(options.runs.first().filter(|_| !is_link).cloned());
    let language = options.language.filter(|_| !is_link || task.goal.is_some());
    let text = if is_link { stored } else { &text };
    let definition = request.link.options.definition.as_deref().map(Definition::read).transpose();
    let definition = definition.map_err(|error| request.refusal(&error))?;
    let definition = definition.or(language.map(|language| Definition::builtin(language, options)));
    let mut verifier =
        Verifier::with(text, definition.as_ref(), &task).map_err(|error| refusal(&error, text))?;
    let marks: Vec<_> = verifier.by_ref().collect();
    to_json(&VerifyReport::new(verifier.definition(), &marks))
}

#[wasm_bindgen]
pub fn exercise(program: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let (request, assignment) = set(program, options)?;
    let report = ExerciseReport::new(&assignment, &request.link, &request.base);
    to_json(&report.map_err(|error| request.refusal(&error))?)
}

#[wasm_bindgen]
pub fn worksheet(program: &JsValue, options: &JsValue) -> Thrown<String> {
    let (request, assignment) = set(program, options)?;
    assignment.worksheet(&request.link, &request.export).map_err(|error| request.refusal(&error))
}

/// The link's assignment, with what the options override, and with their replies added to its attempt.
fn set(program: &JsValue, options: &JsValue) -> Thrown<(Request, Assignment)> {
    const OWN: [&str; 9] =
        ["ask", "hints", "topic", "difficulty", "seed", "rule", "count", "number", "replies"];
    let is_object = options.is_object() && !Array::is_array(options);
    let others = match is_object {
        true => Object::assign(&Object::new(), options.unchecked_ref()).into(),
        false => options.clone(),
    };
    let mut fields = Vec::new();
    for name in OWN.into_iter().filter(|_| is_object) {
        let value = Reflect::get(&others, &name.into())?;
        Reflect::delete_property(others.unchecked_ref::<Object>(), &name.into())?;
        fields.extend((!value.is_undefined() && !value.is_null()).then_some((name, value)));
    }
    let program = if program.is_null() { &"".into() } else { program };
    let mut request = Request::new(program, &others)?;
    let mut assignment = Assignment::of(&request.link).map_err(|error| refusal(&error, ""))?;
    let mut replies = Vec::new();
    for (name, value) in &fields {
        let given = Given(name, value);
        let needs_topic = || TypeError::new(&format!("`{name}` needs a `topic`"));
        match (*name, &mut assignment.series) {
            ("ask", _) => assignment.ask = given.one_of(Ask::ALL.iter().map(|&a| (a.id(), a)))?,
            ("hints", _) => assignment.hints = given.switch()?,
            ("replies", _) => {
                let all = value.dyn_ref::<Array>().ok_or_else(|| given.must_be("an array"))?;
                replies =
                    all.iter().map(|reply| Given(name, &reply).text()).collect::<Thrown<_>>()?;
            }
            ("topic", series) => {
                let topic = given.one_of(Topic::ALL.iter().map(|&topic| (topic.id(), topic)))?;
                series.get_or_insert_default().topic = topic;
            }
            (_, None) => return Err(needs_topic().into()),
            ("difficulty", Some(series)) => {
                series.difficulty = given.one_of(Difficulty::ALL.iter().map(|&d| (d.id(), d)))?;
            }
            ("seed", Some(series)) => series.seed = given.text()?,
            ("rule", Some(series)) => series.rule = given.text()?,
            ("count", _) => assignment.count = from_one_to(&given, MAX_EXERCISES)?,
            _ => assignment.number = from_one_to(&given, assignment.count)?,
        }
    }
    assignment.write(&mut request.link);
    let mut exercise = assignment.open(&request.link).map_err(|error| request.refusal(&error))?;
    replies.iter().for_each(|reply| drop(exercise.reply(reply)));
    Assignment::save(&exercise, &mut request.link);
    Ok((request, assignment))
}

fn from_one_to(given: &Given<'_>, most: usize) -> Thrown<usize> {
    let number = Some(given.index()?).filter(|number| (1..=most).contains(number));
    number.ok_or_else(|| given.must_be(&format!("from 1 to {most}")))
}
