//! Diagnostics as JavaScript errors.

use js_sys::{Error, Object};
use lockstep_core::{Diagnostic, Origin};
use serde::Serialize;
use wasm_bindgen::{JsCast, JsValue};

use crate::values::to_json;

#[derive(Serialize)]
struct Details<'a> {
    name: &'static str,
    help: Option<&'a str>,
    origin: &'static str,
    span: Option<Place>,
}

/// In UTF-16 units, as JavaScript counts. Lines and columns count from 1.
#[derive(Serialize)]
struct Place {
    start: usize,
    end: usize,
    line: usize,
    column: usize,
}

/// `text` is the one that the diagnostic is about.
pub fn refusal(diagnostic: &Diagnostic, text: &str) -> JsValue {
    let units = |text: &str| text.encode_utf16().count();
    let span = diagnostic.span.and_then(|span| {
        let (before, inside) = (text.get(..span.range().start)?, text.get(span.range())?);
        Some(Place {
            start: units(before),
            end: units(before) + units(inside),
            line: 1 + before.matches('\n').count(),
            column: 1 + units(before.rsplit('\n').next()?),
        })
    });
    let origin = match diagnostic.origin {
        Origin::SecondProgram => "second",
        Origin::Arguments => "args",
        Origin::Input => "input",
        Origin::Definition => "definition",
        Origin::Proof => "proof",
        Origin::Link => "link",
        _ => "program",
    };
    let details = Details { name: "LockstepError", help: diagnostic.help.as_deref(), origin, span };
    match to_json(&details) {
        Ok(details) => {
            Object::assign(&Error::new(&diagnostic.to_string()), details.unchecked_ref()).into()
        }
        Err(error) => error,
    }
}
