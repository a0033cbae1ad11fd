//! The Algol fragment of section 5. A command's translation has the type `pr → pr`.

mod scanner;
mod translate;

pub(super) use scanner::KEYWORDS;
pub(super) use translate::{translate, translate_expression};
