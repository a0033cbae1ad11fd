//! Marking a class's hand-ins.

use js_sys::{Array, Date, Object, Reflect, TypeError};
use lockstep_core::practice::{GradescopeReport, Marked, Marking, MarkingReport};
use lockstep_core::{Definition, Language, Link, Options};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::error::refusal;
use crate::values::{Given, Thrown, to_json};

#[derive(Serialize)]
struct Marks {
    #[serde(flatten)]
    rows: MarkingReport,
    csv: String,
    gradescope: GradescopeReport,
}

#[wasm_bindgen]
pub fn mark(hand_ins: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let (marking, points, seconds) = settings(options)?;
    let wrong_call = || Given("handIns", hand_ins).must_be("an array of { name, text }");
    let mut rows = Vec::new();
    for hand_in in hand_ins.dyn_ref::<Array>().ok_or_else(wrong_call)?.iter() {
        let field = |name| {
            Given(name, &Reflect::get(&hand_in, &name.into()).map_err(|_| wrong_call())?).text()
        };
        let deadline = Date::now() + 1000.0 * seconds;
        rows.push(marking.mark(&field("name")?, &field("text")?, &mut || Date::now() < deadline));
    }
    let (csv, gradescope) = (Marked::csv(&rows, points), GradescopeReport::new(&rows, points));
    to_json(&Marks { rows: MarkingReport::new(&rows, points), csv, gradescope })
}

/// The marking, the points for a correct hand-in, and the seconds for each.
fn settings(options: &JsValue) -> Thrown<(Marking, f64, f64)> {
    let (mut marking, mut points, mut seconds) = (Marking::default(), 1.0, 10.0);
    let entries = options.dyn_ref::<Object>().map_or_else(Array::new, Object::entries);
    let mut entries: Vec<(String, JsValue)> = entries
        .iter()
        .map(|entry| Array::from(&entry))
        .filter_map(|entry| Some((entry.get(0).as_string()?, entry.get(1))))
        .collect();
    // The other options override the task's.
    entries.sort_by_key(|(name, _)| name != "task");
    for (name, value) in
        entries.iter().filter(|(_, value)| !value.is_undefined() && !value.is_null())
    {
        let given = Given(name, value);
        match name.as_str() {
            "task" => {
                marking = Link::decode(&given.text()?)
                    .and_then(|link| Marking::of(&link))
                    .map_err(|e| refusal(&e, ""))?
            }
            "goal" => marking.task.goal = Some(given.text()?),
            "semantics" => marking.task.run = Some(given.text()?),
            "lang" => {
                let language = given
                    .one_of(Language::ALL.iter().map(|&language| (language.id(), language)))?;
                marking.definition = Some(Definition::builtin(language, &Options::default()));
            }
            "definition" => {
                let text = given.text()?;
                marking.definition =
                    Some(Definition::read(&text).map_err(|error| refusal(&error, &text))?);
            }
            "leaps" => marking.refuses_leaps = !given.switch()?,
            "points" => points = given.count()? as f64,
            "seconds" => seconds = given.count()? as f64,
            name => return Err(TypeError::new(&format!("there is no option `{name}`")).into()),
        }
    }
    marking.check().map_err(|error| refusal(&error, ""))?;
    Ok((marking, points, seconds))
}
