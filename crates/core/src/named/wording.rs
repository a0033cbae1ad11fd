//! The sentences about derivations and transitions.

use lockstep_base::diagnostic::listed;
use lockstep_base::notation::{Formula, View};
use lockstep_rules::{Cause, Derivation, Engine, Evaluation, Standing, Unmet};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Grammar, Phrase, Renaming, shown};

/// A longer phrase loses its middle: a judgment's point is often at its end.
const LONGEST: usize = 160;

pub(crate) fn formula(phrase: &Phrase, view: View) -> Formula {
    Printer::print(view, |p| p.phrase(phrase))
}

/// A phrase in backticks, short enough for a sentence.
pub(crate) fn quoted(phrase: &Phrase) -> String {
    let letters: Vec<char> =
        formula(phrase, View::default()).to_string().replace('`', "'").chars().collect();
    if letters.len() <= LONGEST {
        return format!("`{}`", String::from_iter(letters));
    }
    let [start, end] =
        [&letters[..LONGEST / 2], &letters[letters.len() - LONGEST / 2..]].map(String::from_iter);
    format!("`{start}…{end}`")
}

/// What a rule asks for, as it would follow "needs".
pub(crate) fn needed(grammar: &Grammar, unmet: &Unmet) -> String {
    match unmet {
        Unmet::Written(text, values) => {
            let value = |(name, value): &(lockstep_syntax::Name, Phrase)| {
                format!("{} is {}", shown(name), quoted(value))
            };
            let values: Vec<String> = values.iter().map(value).collect();
            let place = if values.is_empty() { "" } else { ", where " };
            format!("`{}`{place}{}", text.replace('`', "'"), listed(&values, "and"))
        }
        Unmet::Unequal(a, b) => format!("{} to be {}", quoted(a), quoted(b)),
        Unmet::Outside(phrase, sort) => {
            format!("{} to be in {}", quoted(phrase), grammar.name(*sort))
        }
        Unmet::NoSplit(whole, sort, _) => {
            format!(
                "its redex to stand in a context of {} within {}",
                grammar.name(*sort),
                quoted(whole)
            )
        }
        Unmet::Missing(map, key) => format!("{} to have an entry for {}", quoted(map), quoted(key)),
        Unmet::Negated => "a premise not to hold".into(),
        Unmet::Unknown => "the parts of a substitution or an update to be known".into(),
    }
}

/// An unknown may be wanted in a narrower domain than its place allows, and that does not show when it is printed.
fn narrowed(grammar: &Grammar, judgment: &Phrase) -> String {
    let slots = judgment.production().map_or(&[][..], |form| &form.slots);
    let said = |(part, slot): (&Phrase, &lockstep_syntax::Slot)| match part.form() {
        lockstep_syntax::Form::Variable(_, sort) if *sort != slot.sort => {
            Some(format!(" with {} in {}", quoted(part), grammar.name(*sort)))
        }
        _ => None,
    };
    judgment.children().iter().zip(slots).filter_map(said).collect::<Vec<_>>().join(" and")
}

/// Why the judgment at which a search failed has no derivation.
pub(crate) fn cause(engine: &Engine, node: &Derivation) -> Option<String> {
    let Standing::Failed(cause) = node.standing() else { return None };
    let judgment = quoted(node.judgment());
    Some(match (cause, node.rule().map(|rule| &engine.rules()[rule].name)) {
        (Cause::NoRule, _) => {
            format!("no rule derives {judgment}{}", narrowed(engine.grammar(), node.judgment()))
        }
        (Cause::Circular, _) => format!(
            "{judgment} is needed for its own derivation, so the search goes round for ever"
        ),
        (Cause::Condition(unmet), Some(rule)) => {
            format!("{judgment} fails: [{rule}] needs {}", needed(engine.grammar(), unmet))
        }
        (Cause::Condition(unmet), None) => {
            format!("{judgment} needs {}", needed(engine.grammar(), unmet))
        }
    })
}

/// The deepest premise that failed in a partial tree, and the rule that asked for it.
pub(crate) fn why_not(engine: &Engine, tree: &Derivation) -> String {
    let mut path = tree.path_to_failure();
    let why = path.pop().and_then(|failed| cause(engine, failed));
    let why = why.unwrap_or_else(|| format!("{} has no derivation", quoted(tree.judgment())));
    match path.pop().and_then(Derivation::rule) {
        Some(rule) => {
            format!("a premise of [{}] has no derivation: {why}", engine.rules()[rule].name)
        }
        None => why,
    }
}

/// The partial tree of a stuck configuration, unless it would only say that no redex was found.
pub(crate) fn telling_failure(
    evaluation: &Evaluation,
    configuration: &Phrase,
) -> Option<Derivation> {
    let tree = evaluation.relation.failure(configuration)?;
    let says_nothing = matches!(
        tree.standing(),
        Standing::Failed(Cause::NoRule | Cause::Condition(Unmet::NoSplit(..)))
    );
    (!says_nothing).then_some(tree)
}

pub(crate) fn why_stuck(evaluation: &Evaluation, configuration: &Phrase) -> String {
    let engine = evaluation.relation.engine();
    let wanted = match evaluation.last.form() {
        lockstep_syntax::Form::Variable(_, sort) => format!("in {}", engine.grammar().name(*sort)),
        _ => format!("of the form {}", quoted(&evaluation.last)),
    };
    let stuck = format!("no rule applies to {}, which is not {wanted}", quoted(configuration));
    let tree = telling_failure(evaluation, configuration);
    match tree.as_ref().and_then(|tree| cause(engine, tree.path_to_failure().pop()?)) {
        Some(why) => format!("{stuck}; {why}"),
        None => stuck,
    }
}

/// "renames `y` to `y'` to avoid capture".
pub(crate) fn renames(renamings: &[Renaming]) -> Option<String> {
    const MOST: usize = 4;
    let one = |Renaming { from, to }: &Renaming| format!("`{from}` to `{to}`");
    let mut each: Vec<String> = renamings.iter().take(MOST).map(one).collect();
    each.extend((renamings.len() > MOST).then(|| "others".to_owned()));
    (!each.is_empty()).then(|| format!("renames {} to avoid capture", listed(&each, "and")))
}

/// Which transition was taken, where there were several.
pub(crate) fn among(choice: usize, count: usize) -> Option<String> {
    (count > 1).then(|| match choice {
        0 => format!("takes the first of {count} transitions"),
        _ => format!("takes number {} of {count} transitions", choice + 1),
    })
}
