//! JavaScript values in and out. Types are checked here, since a caller need not use TypeScript.

use js_sys::{Array, BigInt, JsString, Number, TypeError};
use lockstep_core::MAX_FILE_BYTES;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::{JsCast, JsValue};

pub type Thrown<T> = Result<T, JsValue>;

/// Plain objects and nulls, exactly as `JSON.parse` would give for the command line's output.
pub fn to_json(value: &impl Serialize) -> Thrown<JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// A value that the caller gave, and its name for messages.
pub struct Given<'a>(pub &'a str, pub &'a JsValue);

impl Given<'_> {
    pub fn must_be(&self, expected: &str) -> JsValue {
        TypeError::new(&format!("`{}` must be {expected}", self.0)).into()
    }

    /// A string far past the size limit is cut to one that is still past it, and then refused.
    pub fn text(&self) -> Thrown<String> {
        let text = self.1.dyn_ref::<JsString>().ok_or_else(|| self.must_be("a string"))?;
        Ok(text.slice(0, 2 * MAX_FILE_BYTES as u32).into())
    }

    /// Each item of an array, or else the value alone.
    pub fn each<T>(&self, read: impl Fn(&Given<'_>) -> Thrown<T>) -> Thrown<Vec<T>> {
        match self.1.dyn_ref::<Array>() {
            Some(items) => items.iter().map(|item| read(&Given(self.0, &item))).collect(),
            None => Ok(vec![read(self)?]),
        }
    }

    pub fn switch(&self) -> Thrown<bool> {
        self.1.as_bool().ok_or_else(|| self.must_be("true or false"))
    }

    pub fn count(&self) -> Thrown<u64> {
        let whole = |n: &f64| *n >= 0.0 && (n.fract() == 0.0 || n.is_infinite());
        let count = self.1.as_f64().filter(whole).ok_or_else(|| self.must_be("a whole number"))?;
        Ok(count as u64)
    }

    pub fn index(&self) -> Thrown<usize> {
        Ok(usize::try_from(self.count()?).unwrap_or(usize::MAX))
    }

    pub fn one_of<T: Copy>(
        &self,
        choices: impl IntoIterator<Item = (&'static str, T)>,
    ) -> Thrown<T> {
        let (word, choices) = (self.text()?, Vec::from_iter(choices));
        let found = choices.iter().find(|(id, _)| id.eq_ignore_ascii_case(&word));
        found.map(|(_, choice)| *choice).ok_or_else(|| {
            let ids: Vec<String> = choices.iter().map(|(id, _)| format!("\"{id}\"")).collect();
            self.must_be(&format!("one of {}", ids.join(", ")))
        })
    }

    /// Text as it would be typed, from that text or from an array of numbers, bigints and strings.
    pub fn integers(&self) -> Thrown<String> {
        let one = |item: &JsValue| match (item.dyn_ref::<BigInt>(), item.as_f64()) {
            (Some(big), _) => Ok(String::from(big.to_string(10)?)),
            (_, Some(n)) if Number::is_safe_integer(item) => Ok((n as i64).to_string()),
            _ if item.is_string() => Given(self.0, item).text(),
            // Past 2^53 a number has already lost digits.
            _ => Err(self.must_be("integers: safe ones as numbers, and any as bigints or strings")),
        };
        match self.1.dyn_ref::<Array>() {
            Some(items) => Ok(items.iter().map(|i| one(&i)).collect::<Thrown<Vec<_>>>()?.join(" ")),
            None => one(self.1),
        }
    }
}
