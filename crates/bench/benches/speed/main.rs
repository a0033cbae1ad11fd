//! The core's speed. A group is a function that prints its rows; name some to run those alone.

mod courses;
mod equiv;
mod growth;
mod mistakes;
mod mutants;
mod redex;
mod rows;
mod terms;
mod wasm;

use std::process::Command;

use anyhow::{Context, Result, ensure};

type Group = (&'static str, fn() -> Result<()>);

const GROUPS: &[Group] = &[
    ("redex", redex::measure),
    ("courses", courses::measure),
    ("rows", rows::measure),
    ("growth", growth::measure),
    ("wasm", wasm::measure),
    ("equiv", equiv::measure),
    ("mistakes", mistakes::measure),
    ("claims", mistakes::measure_claims),
    ("mutants", mutants::measure),
    ("terms", terms::measure),
];

fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [flag, what, size] = wanted.as_slice()
        && flag == growth::ONCE
    {
        return growth::time_once(what, size.parse()?);
    }
    let names: Vec<&str> = GROUPS.iter().map(|(name, _)| *name).collect();
    for name in &wanted {
        ensure!(names.contains(&name.as_str()), "`{name}` is not among the groups: {names:?}");
    }
    let chosen =
        GROUPS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name));
    chosen.into_iter().try_for_each(|(_, measure)| measure())
}

/// The numbers that another program prints. It runs in this crate's folder.
fn figures_from(program: &str, arguments: &[&str]) -> Result<Vec<f64>> {
    let mut command = Command::new(program);
    let output = command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output();
    let output = output.with_context(|| format!("cannot start {program}"))?;
    ensure!(
        output.status.success(),
        "{program} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(str::from_utf8(&output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}
