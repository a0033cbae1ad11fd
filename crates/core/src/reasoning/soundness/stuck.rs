//! The forms of stuck configuration in the built-in languages (Exercise 4.12b).

use lockstep_base::Invariant;
use lockstep_base::notation::{Formula, View};
use lockstep_meta::definition::Definition;
use lockstep_rules::{Condition, PrintRule, Rule};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, Grammar};

use crate::definition::BuiltIn;

/// Each pattern as a rule that goes nowhere. A premise stands for a part that is itself stuck.
pub(super) fn patterns(definition: &Definition) -> Vec<Rule> {
    let listed = lockstep_languages::of(definition)
        .map_or(&[][..], |language| language.stuck_forms(definition));
    if listed.is_empty() {
        return Vec::new();
    }
    let rules = listed.iter().map(|line| {
        let (pattern, conditions) = line.split_at(line.find(" where").unwrap_or(line.len()));
        format!("  [stuck] {pattern} ⇒ {pattern}{conditions}\n")
    });
    let file = Definition::from_text(&format!(
        "extends {}\nRules\n{}",
        definition.name(),
        rules.collect::<String>()
    ))
    .ok()
    .since("a language's stuck forms are rules of its grammar");
    let all = file.sos().into_iter().flat_map(|rules| &rules.transitions);
    all.filter(|rule| &*rule.name == "stuck" || !rule.is_axiom()).cloned().collect()
}

pub(super) fn statement(grammar: &Grammar, pattern: &Rule) -> Formula {
    Printer::print(View::default(), |p| {
        p.phrase(&pattern.from);
        for condition in &pattern.conditions {
            p.words(" where ");
            match condition {
                Condition::Transition(part, _) => {
                    p.phrase(part);
                    p.words(" is stuck");
                }
                _ => p.condition(condition, &|phrase| {
                    grammar.instantiate(phrase, &Bindings::default())
                }),
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operational::{self};
    use crate::{Options, Program};
    use lockstep_rules::{Halt, Rules, Sos};

    /// Every program of up to four of these words, run until it ends.
    #[test]
    fn each_stuck_postfix_configuration_has_a_listed_form() {
        let words = [
            "0", "1", "(1)", "pop", "dup", "swap", "nget", "sel", "exec", "add", "div", "rem",
            "lt", "",
        ];
        let definition = Program::read("1", "", &Options::default()).expect("a program").definition;
        let (grammar, forms) = (definition.grammar(), patterns(&definition));
        let mut unused: Vec<_> = (0..forms.len()).collect();
        for index in 0..4 * 4 * 4 * words.len() {
            let values = [index % 4, index / 4 % 4, index / 16 % 4]
                .map(|pick| if pick == 3 { "" } else { words[pick] });
            let text = format!("(postfix 0 {} {})", values.join(" "), words[index / 64]);
            let program = crate::input::read_phrase(grammar, &text, grammar.program(), false)
                .expect("a program");
            let mut machine =
                operational::start(&definition, &program, &Default::default()).expect("a machine");
            let halt = std::iter::repeat_with(|| machine.step()).find_map(Result::err);
            let fits = |form: &usize| {
                let rules = Rules { finals: vec![forms[*form].clone()], ..Rules::default() };
                let alone = Sos::new(definition.signature().grammar.clone(), &rules);
                matches!(alone.answer(&machine.configuration()), Ok(Some(_)))
            };
            assert_eq!(
                (0..forms.len()).any(|form| fits(&form)),
                halt == Some(Halt::Stuck),
                "{text}"
            );
            unused.retain(|form| !fits(form));
        }
        assert_eq!((forms.len(), unused), (27, Vec::new()));
    }
}
