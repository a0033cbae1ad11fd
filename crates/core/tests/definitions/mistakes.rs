//! The planted mistakes, which the benchmark uses too.

use lockstep_core::Definition;

/// What is wrong, and the text of a built-in definition with that one change.
pub fn all() -> Vec<(String, String)> {
    planted(include_str!("mistakes.tsv"))
}

/// The same for the typed languages of format 2, where each breaks a claim.
pub fn bugs() -> Vec<(String, String)> {
    planted(include_str!("bugs.tsv"))
}

fn planted(table: &str) -> Vec<(String, String)> {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    let plant = |line: &str| {
        let [name, what, right, wrong] = line.split('\t').collect::<Vec<_>>().try_into().ok()?;
        let text = Definition::named(name)?.whole_text();
        text.contains(right).then(|| (format!("{name}: {what}"), text.replacen(right, wrong, 1)))
    };
    let planted: Vec<_> = lines.clone().filter_map(plant).collect();
    let missed = lines.clone().find(|line| plant(line).is_none());
    assert_eq!(missed, None, "a mistake no longer fits its definition");
    planted
}
