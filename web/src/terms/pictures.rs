//! The store as labelled cells, and the events on a tape, as markup.

use crate::parts::formula::{Setting, escape};
use crate::parts::grouped;
use lockstep_core::{Cell, Node, Role};

fn class(role: Role) -> &'static str {
    match role {
        Role::Redex => "redex",
        Role::Result => "result",
        Role::Elision => "more",
        _ => "",
    }
}

pub fn cell(cell: &Cell) -> String {
    let variable = cell.variable.iter().map(|name| format!(" <code>{}</code>", escape(name)));
    format!(
        r#"<span class="cell"><span class="place"><i>l</i><sub>{}</sub>{}</span> <span class="contents {}">{}</span></span>"#,
        cell.location,
        variable.collect::<String>(),
        class(cell.role),
        Setting::default().markup(&cell.contents, None),
    )
}

pub fn store(cells: &[Cell], allocations: usize) -> String {
    let mut items: String = cells.iter().map(|each| format!("<li>{}</li>", cell(each))).collect();
    match allocations - cells.len() {
        _ if allocations == 0 => items += r#"<li class="more">empty</li>"#,
        0 => {}
        others => items += &format!(r#"<li class="more">and {} more</li>"#, grouped(others)),
    }
    format!(r#"<ol class="store">{items}</ol>"#)
}

pub fn tape(events: &[Node]) -> String {
    let item = |event: &Node| {
        format!(
            r#"<li class="{}">{}</li>"#,
            class(event.role),
            escape(&event.label.replace('-', "−"))
        )
    };
    let items: String = events.iter().map(item).collect();
    format!(
        r#"<ol class="tape">{}</ol>"#,
        if items.is_empty() { r#"<li class="more">no events yet</li>"# } else { &items }
    )
}
