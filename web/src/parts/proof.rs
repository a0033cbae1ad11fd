//! A proof that is not a run's: its cases one under another.

use super::formula::Setting;
use lockstep_core::{Detail, Line, LineId, Proof, View};

/// More lines of one case would hold up the page.
const MOST_LINES: usize = 400;

/// "where W = …" for each short name that this line is the first to use.
pub fn new_names(line: &Line, setting: Setting) -> String {
    let setting = Setting { redex: false, result: false, ..setting };
    let new = line.names.iter().filter(|name| name.is_new);
    new.map(|name| {
        format!(r#"<div class="where">{}</div>"#, setting.markup(&name.definition(), None))
    })
    .collect()
}

/// Every case, to be read but not unfolded.
pub fn markup(proof: &Proof, detail: Detail, view: View, ems: usize) -> String {
    (0..proof.cases())
        .map(|case| case_markup(&proof.lines(case, detail, &[], view), ems, None))
        .collect()
}

/// One case. With `open`, the lines that are unfolded, each reason is a button that names its line in `data-line`.
pub fn case_markup(lines: &[Line], ems: usize, open: Option<&[LineId]>) -> String {
    let button = |id: &LineId, open: bool, label: &str| {
        // A button may hold nothing that takes the focus.
        let label = label.replace(r#" tabindex="-1">"#, ">");
        format!(r#"<button type="button" data-line="{id}" aria-expanded="{open}">{label}</button>"#)
    };
    let mut markup = String::from(r#"<div class="chain">"#);
    let mut within: Vec<LineId> = Vec::new();
    for (index, line) in lines.iter().take(MOST_LINES).enumerate() {
        let mut groups: Vec<LineId> =
            std::iter::successors(line.id.parent(), LineId::parent).collect();
        groups.retain(|id| open.is_some_and(|open| open.contains(id)));
        groups.reverse();
        let shared = within.iter().zip(&groups).take_while(|(old, new)| old == new).count();
        markup += &"</div>".repeat(within.len() - shared);
        for id in &groups[shared..] {
            markup += &format!(
                r#"<div class="finer"><div class="fold">{}</div>"#,
                button(id, true, "step by step")
            );
        }
        within = groups;
        let mut by =
            line.by.as_ref().map(|by| Setting::default().markup(by, None)).unwrap_or_default();
        if index == 0 && !by.is_empty() {
            markup += &format!(r#"<p class="case">{}</p>"#, std::mem::take(&mut by));
        } else if line.finer > 0 && open.is_some() {
            by = button(&line.id, false, &by);
        }
        let (sign, term) = (line.relation.symbol(), Setting::within(ems).markup(&line.term, None));
        markup += &format!(
            r#"<div class="line"><span class="by">{by}</span> <span class="whole"><span class="sign">{sign}</span>{term}</span>{}</div>"#,
            new_names(line, Setting::within(ems))
        );
    }
    markup += &"</div>".repeat(within.len());
    if lines.len() > MOST_LINES {
        markup += r#"<p class="case">The rest is too long to draw at this detail. An export has all of it.</p>"#;
    }
    markup + "</div>"
}
