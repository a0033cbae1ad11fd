//! Tests that need generated programs. Those of the public interface are in `tests/definitions`.

use lockstep_base::notation::View;
use lockstep_base::outcome::Outcome;
use lockstep_base::row::{Detail, Relation};
use lockstep_meta::definition::Definition;

use super::explore::Explorer;
use super::sample::Sample;
use super::sequence::ConfigurationSequence;
use crate::definition::BuiltIn;
use crate::{Options, Program, Run};

/// The last `count` of a search's first `tried` programs, which are the most involved.
fn programs(definition: &Definition, tried: usize, count: usize) -> Vec<Sample> {
    let rules = definition.sos().unwrap();
    let mut explorer = Explorer::new(definition, rules, 1, tried as u64);
    let mut samples = Vec::new();
    while samples.len() < tried {
        let Some(sample) = explorer.propose(rules, false) else { continue };
        let mut sequence = ConfigurationSequence::start(definition, rules, &sample);
        sequence.extend(definition, rules, 40, 200);
        explorer.record(rules, &sample, &sequence);
        for (passed, uses) in explorer.passed.iter_mut().zip(&sequence.uses) {
            *passed += u64::from(*uses > 0);
        }
        if sequence.outcome.has_ended() && sample.program.size() <= 24 {
            samples.push(sample);
        }
    }
    samples.split_off(tried - count)
}

fn run(definition: &Definition, sample: &Sample) -> Run {
    let options = Options { max_steps: 200, ..Options::default() };
    let arguments = sample.arguments.iter().cloned().collect();
    let mut run = Run::start(definition.clone(), sample.program.clone(), arguments, &options);
    run.finish();
    run
}

fn examples() -> Vec<Definition> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/definitions");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "den"));
    paths.sort();
    let read = |path| Definition::from_text(&std::fs::read_to_string(path).unwrap()).unwrap();
    paths.iter().map(read).collect()
}

#[test]
fn the_rules_as_data_make_the_transitions_that_the_rust_machines_make() {
    for name in Definition::names() {
        let rust = Definition::named(name).unwrap();
        // Format 2 has no machines in Rust.
        if rust.system().is_some() {
            continue;
        }
        let data = Definition::from_text(rust.text()).unwrap();
        let mut used = Vec::new();
        for sample in programs(&data, 500, 500) {
            let [by_rust, by_data] = [&rust, &data].map(|definition| {
                let run = run(definition, &sample);
                let rows = (0..=run.steps()).map(|row| run.configuration(row, View::default()));
                let rows: Vec<_> =
                    rows.flatten().map(|row| (row.rule, row.formula.to_string())).collect();
                (rows, run.verdict().map(|verdict| verdict.outcome.brief().to_owned()))
            });
            assert_eq!(by_rust, by_data, "{name}: {}", sample.program);
            used.extend(by_rust.0.into_iter().filter_map(|(rule, _)| rule));
        }
        assert!(
            crate::Definition(rust.clone()).rules().iter().all(|rule| used.contains(rule)),
            "{name} has an unused rule"
        );
    }
}

#[test]
fn a_generated_program_reads_back_as_itself() {
    for definition in examples() {
        let options = Options { definition: Some(definition.text().into()), ..Options::default() };
        for sample in programs(&definition, 100, 10) {
            let arguments: Vec<String> = sample.arguments.iter().map(ToString::to_string).collect();
            let read = Program::read(&sample.program.to_string(), &arguments.join(" "), &options);
            assert_eq!(read.unwrap().phrase, sample.program);
        }
    }
}

#[test]
fn every_row_of_the_examples_lines_up() {
    let mut gaps = Vec::new();
    for definition in examples() {
        for sample in programs(&definition, 400, 25) {
            let run = run(&definition, &sample);
            let ended =
                matches!(run.verdict().unwrap().outcome, Outcome::Answer(_) | Outcome::Error(_));
            for row in 0..=(run.steps() + usize::from(ended)).min(40) {
                let lines = run.lines(row, Detail::Outline, &[], View::default());
                if lines
                    .iter()
                    .any(|line| !matches!(line.relation, Relation::Start | Relation::Equal))
                {
                    gaps.push(format!("row {row} of {} on {:?}", sample.program, sample.arguments));
                    break;
                }
            }
        }
    }
    assert!(gaps.is_empty(), "{gaps:#?}");
}
