//! Stores, environments and typing contexts as labelled cells.

use crate::parts::formula::inline;
use crate::parts::grouped;
use crate::parts::pictures::Drawing;
use lockstep_core::{Role, Table};

pub fn drawing(table: &Table) -> Drawing {
    let mut cells = String::new();
    for binding in &table.bindings {
        let (class, said) = match binding.role {
            Role::Result => ("result", r#"<span class="unseen"> (changed)</span>"#),
            Role::Elision => ("shadowed", r#"<span class="unseen"> (hidden)</span>"#),
            _ => ("", ""),
        };
        cells += &format!(
            r#"<li><span class="cell"><span class="place">{}</span> <span class="contents {class}">{}{said}</span></span></li>"#,
            inline(&binding.key),
            inline(&binding.value),
        );
    }
    if table.left_out > 0 {
        cells += &format!(r#"<li class="more">and {} more</li>"#, grouped(table.left_out));
    } else if cells.is_empty() {
        cells += r#"<li class="more">empty</li>"#;
    }
    Drawing::new(&table.name, format!(r#"<ol class="store">{cells}</ol>"#))
}
