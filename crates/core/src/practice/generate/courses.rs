//! The topics of format 2. Each is a run of some language, and what that run must show.

use lockstep_base::diagnostic::{Diagnostic, Origin, excerpt};
use lockstep_meta::definition::Definition;
use lockstep_rules::Method;

use super::named::{Wish, fulfils, inputs};
use super::{Random, Series, Topic, patterns};
use crate::definition::BuiltIn;
use crate::named::{check_choice, chosen, inputs_of, whole};
use crate::{Language, Options, Program};

/// How many of a topic's patterns are drawn before a program is grown instead.
const DRAWS: usize = 40;

/// The language, the run, the rules that it must use, and its length at each difficulty.
type Course = (Language, &'static str, &'static [&'static str], [usize; 3]);

fn course(topic: Topic) -> Option<Course> {
    use Language::{Imp, Lambda, Ml, Stlc};
    Some(match topic {
        Topic::ImpCommands => (Imp, "small-step", &["assign", "var"], [4, 7, 11]),
        Topic::ImpLoops => (Imp, "small-step", &["while", "while", "if-true", "var"], [12, 18, 30]),
        Topic::ImpBigStep => (Imp, "big-step", &["Assign", "Var"], [6, 10, 16]),
        Topic::NormalOrder | Topic::Capture => (Lambda, "normal-order", &[], [2, 4, 6]),
        Topic::CallByValue => (Lambda, "call-by-value", &[], [2, 3, 5]),
        Topic::StlcSteps => (Stlc, "small-step", &["β"], [2, 4, 6]),
        Topic::StlcTyping | Topic::TypeErrors => (Stlc, "typing", &["T-Abs"], [4, 8, 13]),
        Topic::MlClosures => (Ml, "big-step", &["E-App", "E-Var"], [6, 10, 16]),
        Topic::MlLists => (Ml, "big-step", &["E-MatchCons", "E-Var"], [6, 10, 16]),
        Topic::MlTyping => (Ml, "typing", &["T-Fun", "T-Var"], [4, 8, 13]),
        _ => return None,
    })
}

/// None if the series is not of format 2.
pub(super) fn program(
    series: &Series,
    given: &Options,
    random: &mut Random,
) -> Result<Option<Program>, Diagnostic> {
    let (course, mut options) =
        (course(series.topic), Options { choices: Vec::new(), ..given.clone() });
    if let Some((language, run, ..)) = course {
        (options.language, options.definition, options.runs) =
            (Some(language), None, vec![run.into()]);
    }
    let definition = match (&options.definition, options.language) {
        _ if course.is_none() && series.topic != Topic::Own => return Ok(None),
        (Some(text), _) => Definition::from_text(text)?,
        (None, Some(language)) => Definition::builtin(language, &options),
        (None, None) => return Ok(None),
    };
    let Some(system) = definition.system() else { return Ok(None) };
    check_choice(&definition, &options)?;
    let Some(&run) = chosen(system, &options).first() else { return Ok(None) };
    options.runs = vec![system.runs[run].name.to_string()];

    let mut rules = course.map_or(Vec::new(), |(_, _, rules, _)| rules.to_vec());
    let (asked, names) = (series.rule.trim(), system.rules.iter().map(|rule| &*rule.name));
    if !asked.is_empty() {
        let missing = || {
            Diagnostic::new(format!("there is no rule `{}`", excerpt(asked)))
                .suggesting(asked, names.clone())
        };
        rules.push(names.clone().find(|name| *name == asked).ok_or_else(missing)?);
    }
    let usual = if matches!(system.runs[run].method, Method::Transitions { .. }) {
        [3, 6, 10]
    } else {
        [4, 8, 13]
    };
    let length = course.map_or(usual, |(.., lengths)| lengths)[series.difficulty as usize];
    let wish = Wish {
        run,
        rules: &rules,
        renames: series.topic == Topic::Capture,
        fails: series.topic == Topic::TypeErrors,
        length,
    };
    for _ in 0..DRAWS {
        let Some((text, arguments)) =
            patterns::drawn(series.topic, series.difficulty as usize, random)
        else {
            break;
        };
        let program = Program::read(&text, &arguments, &options)?;
        if fulfils(&definition, wish, &inputs_of(&program)[1]) {
            return Ok(Some(program));
        }
    }
    let found = inputs(&definition, wish, random).ok_or_else(|| {
        Diagnostic::new("no short program of this definition was found that runs as asked")
            .with_help("write one, and set it as the exercise")
            .within(Origin::Definition)
    })?;
    let texts: Vec<String> = found.iter().map(whole).collect();
    texts
        .split_first()
        .map(|(text, arguments)| Program::read(text, &arguments.join("; "), &options))
        .transpose()
}
