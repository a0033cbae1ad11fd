//! The whole product, on definitions, programs and proofs that have been tampered with. Whatever it calls equal,
//! proved, following or agreeing is tried on instances, by the evaluator alone.
//!
//! `TRUTH_SEEDS=0..5000` runs other seeds than the usual few.

mod mutants;

use std::ops::Range;

use fastrand::Rng;
use lockstep_base::diagnostic::Span;
use lockstep_core::practice::{Status, Verifier};
use lockstep_core::{
    Comparison, Detail, Equivalence, Meaning, Options, Program, Relation, Run, View,
};
use lockstep_kernel::Goal;
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::{Stop, evaluate};
use lockstep_meta::metalanguage::{Op, Parser, Scanner, Substitution, Term, Variables};
use lockstep_rules::{Rule, Rules, Sos};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, Phrase};
use lockstep_tactics::{Theory, prove};

use mutants::{EL, Family, POSTFIX, pick};

struct Mutant {
    text: String,
    definition: Definition,
    options: Options,
    random: Rng,
}

/// Runs a check on each seed's mutant. It says how many claims it tried, and there must be some.
fn for_each_mutant(family: &Family, usual: Range<u64>, check: impl Fn(&mut Mutant) -> usize) {
    let given = std::env::var("TRUTH_SEEDS").ok().and_then(|seeds| {
        let (from, to) = seeds.split_once("..")?;
        Some(from.parse().ok()?..to.parse().ok()?)
    });
    let (seeds, mut claims) = (given.unwrap_or(usual), 0);
    for seed in seeds.clone() {
        let mut random = Rng::with_seed(seed);
        let text = family.definition(seed, &mut random);
        let mut options = Options::default();
        (options.definition, options.max_steps) = (Some(text.clone()), 300);
        claims += check(&mut Mutant {
            definition: lockstep_languages::read(&text).unwrap(),
            text,
            options,
            random,
        });
    }
    assert!(claims >= seeds.count() / 4, "only {claims} claims were made");
}

impl Mutant {
    fn term(&self, text: &str) -> Term {
        let scanner = Scanner::new(text, Span::new(0..text.len()));
        let term = Parser::new(scanner, self.definition.signature(), Variables::Undeclared).term();
        term.unwrap_or_else(|error| panic!("{error} in {text}"))
    }

    /// The value of a closed term as text, unless that is a function or takes too long.
    fn value(&self, term: &Term) -> Option<String> {
        match evaluate(&self.definition, term, 20_000) {
            Ok(value) => Some(Printer::print(View::PLAIN, |p| p.term(&value)).to_string()),
            Err(Stop::Undefined(_)) => Some("⊥".into()),
            Err(_) => None,
        }
    }

    fn meaning(&self, program: &str, arguments: &str) -> Option<String> {
        self.value(&self.term(&format!("P[[{program}]] [{}]", arguments.replace(' ', ", "))))
    }

    fn assert_alike(&self, values: [Option<String>; 2], claim: &str) {
        if let [Some(left), Some(right)] = values {
            assert_eq!(left, right, "{claim}, in\n{}", self.text);
        }
    }

    fn run(&mut self, family: &Family) -> (Run, String, String) {
        let phrase = [family.phrase(&mut self.random)];
        let ([program], arguments) = family.instances(&phrase, &mut self.random);
        let mut run = Run::new(&Program::read(&program, &arguments, &self.options).unwrap());
        run.finish();
        (run, program, arguments)
    }
}

fn verdicts_hold(family: &Family, mutant: &mut Mutant) -> usize {
    let pair = family.pair(&mut mutant.random);
    let mut comparison = Comparison::new(&pair[0], &pair[1], &mutant.options, None).unwrap();
    // What takes longer than this is unknown, or is a counterexample.
    match comparison.advance(600_000) {
        Some(Equivalence::Equal(_, remark)) if remark.contains("interchangeable") => {
            for _ in 0..40 {
                let (programs, arguments) = family.instances(&pair, &mut mutant.random);
                let claim = format!("{pair:?} are equal, but not in {programs:?} on {arguments}");
                mutant.assert_alike(
                    programs.map(|program| mutant.meaning(&program, &arguments)),
                    &claim,
                );
            }
            1
        }
        Some(Equivalence::Different(example)) => {
            let [left, right] =
                example.runs.each_ref().map(|run| mutant.meaning(&run.program, &run.arguments));
            assert_ne!(left, right, "{example:?} in\n{}", mutant.text);
            0
        }
        _ => 0,
    }
}

#[test]
fn what_is_called_equal_is_equal_in_postfix() {
    for_each_mutant(&POSTFIX, 3..9, |mutant| verdicts_hold(&POSTFIX, mutant));
}

#[test]
fn what_is_called_equal_is_equal_in_el() {
    for_each_mutant(&EL, 2..10, |mutant| verdicts_hold(&EL, mutant));
}

/// Compare tries inputs before it proves anything, and that would hide a fault of the kernel's.
#[test]
fn a_law_that_the_prover_alone_proves_is_true() {
    let stacks = ["2 5 1 0 div", "2 5 1 0 div swap", "4 4 0 rem", "1 2 9 nget", "3 2 dup", "3 2 1"];
    let stacks = stacks.map(|commands| format!("(Q[[{commands}]] (Value* |-> Stack []))"));
    let arguments = ["[0]", "[1]", "[2, 0]"].map(String::from);
    for (family, function, arguments) in [(&POSTFIX, "Q", &stacks[..]), (&EL, "NE", &arguments[..])]
    {
        for_each_mutant(family, 0..4, |mutant| {
            let mut claims = 0;
            for (left, right) in family.laws {
                let sides = [left, right].map(|side| format!("{function}[[{side}]]"));
                let goal = Goal::new(
                    mutant.definition.facts(),
                    mutant.term(&sides[0]),
                    mutant.term(&sides[1]),
                );
                if prove(mutant.definition.laws(), &goal, 10_000).is_none() {
                    continue;
                }
                for argument in arguments.iter().cycle().take(12) {
                    let instance = family.filled(sides.clone(), &mut mutant.random);
                    let values = instance
                        .each_ref()
                        .map(|side| mutant.value(&mutant.term(&format!("{side} {argument}"))));
                    mutant.assert_alike(values, &format!("{instance:?} on {argument}"));
                }
                claims += 1;
            }
            claims
        });
    }
}

#[test]
fn a_closed_form_gives_what_its_phrase_does() {
    let stacks = ["3 2 1", "2 5 1 0 div", "4 4 0 rem", "1 2 9 nget", "3 2 dup", "0 0", "pop", ""];
    let arguments = |function: &str| match function {
        "Q" => stacks.map(|commands| format!("(Q[[{commands}]] (Value* |-> Stack []))")).to_vec(),
        _ => ["[]", "[0]", "[1]", "[2, 0]", "[0, 3]"].map(String::from).to_vec(),
    };
    for (family, function) in [(&POSTFIX, "Q"), (&EL, "NE")] {
        for_each_mutant(family, 0..16, |mutant| {
            let phrase = family.phrase(&mut mutant.random);
            let Some(form) =
                Meaning::read(&phrase, &mutant.options).unwrap().closed_form(View::PLAIN)
            else {
                return 0;
            };
            for argument in arguments(function) {
                let sides =
                    [format!("{function}[[{phrase}]] {argument}"), format!("({form}) {argument}")];
                mutant.assert_alike(
                    sides.each_ref().map(|side| mutant.value(&mutant.term(side))),
                    &sides.join(" = "),
                );
            }
            1
        });
    }
}

#[test]
fn rows_are_equal_and_runs_agree_where_they_say_so() {
    for family in [&POSTFIX, &EL] {
        for_each_mutant(family, 0..16, |mutant| {
            let (mut run, program, arguments) = mutant.run(family);
            let verdict = run.finish().clone();
            if verdict.agree == Some(true) {
                let meaning = mutant.meaning(&program, &arguments).unwrap();
                let answer = verdict.operational.unwrap();
                assert!(
                    meaning.ends_with(&format!(" {})", answer.brief().replace('-', "−"))),
                    "{program} in\n{}",
                    mutant.text
                );
            }
            let (mut view, mut above, mut claims) = (View::PLAIN, None, 0);
            view.soundness = mutant.random.bool();
            for line in
                (0..=run.steps().min(8) + 1).flat_map(|row| run.lines(row, Detail::Book, &[], view))
            {
                let text = line.term.to_string();
                let is_readable = line.relation != Relation::Different && line.names.is_empty();
                let value = is_readable.then(|| mutant.value(&mutant.term(&text))).flatten();
                if line.relation == Relation::Equal {
                    mutant
                        .assert_alike([above, value.clone()], &format!("= {text}, for {program}"));
                    claims += 1;
                }
                above = value;
            }
            claims
        });
    }
}

#[test]
fn a_rule_that_is_proved_keeps_the_meaning() {
    for family in [&POSTFIX, &EL] {
        for_each_mutant(family, 9..16, |mutant| {
            // The rules that a mutant adds come first, and these are the ones that are most like them.
            let definition = lockstep_core::Definition::read(&mutant.text).unwrap();
            let rules =
                mutant.definition.sos().unwrap().transitions.clone().into_iter().enumerate();
            let mut claims = 0;
            for (index, rule) in rules.filter(|(_, rule)| rule.is_axiom()).take(5) {
                if definition.rule_proof(index).unwrap().proof.is_none() {
                    continue;
                }
                for [from, to] in transitions(mutant, family, &rule) {
                    let sides = [&from, &to].map(|configuration| {
                        let in_a_test = |test| mutant.term(&format!("BE[[{test}]] [1]"));
                        match configuration
                            .is_in(mutant.definition.grammar().sort_named("Configuration").unwrap())
                        {
                            true => mutant.definition.configuration_meaning(configuration).unwrap(),
                            false => in_a_test(configuration.item(0).unwrap()),
                        }
                    });
                    mutant.assert_alike(
                        sides.map(|side| mutant.value(&side)),
                        &format!("[{}] takes {from} to {to}", rule.name),
                    );
                    claims += 1;
                }
            }
            claims
        });
    }
}

/// Instances of the rule's left side, each with what the rule makes of it.
fn transitions(mutant: &mut Mutant, family: &Family, rule: &Rule) -> Vec<[Phrase; 2]> {
    let (definition, mut variables) = (mutant.definition.clone(), Vec::new());
    let grammar = definition.grammar();
    rule.from.variables(&mut variables);
    let rules = Rules { inputs: Vec::new(), finals: Vec::new(), transitions: vec![rule.clone()] };
    let (alone, mut found) = (Sos::new(definition.signature().grammar.clone(), &rules), Vec::new());
    for _ in 0..20 {
        let ([program], _) =
            family.instances(&[family.pair(&mut mutant.random)[0].clone()], &mut mutant.random);
        let Op::Valuation(_, program) = mutant.term(&format!("P[[{program}]]")).op().clone() else {
            panic!("a program")
        };
        let (mut parts, mut pending) =
            (vec![grammar.numeral(0), grammar.numeral(1)], vec![program]);
        while let Some(part) = pending.pop() {
            pending.extend(part.items().into_iter().flat_map(|items| items.iter().cloned()));
            parts.push(part);
        }
        let mut bindings = Bindings::default();
        for (name, sort) in &variables {
            let fitting: Vec<_> = parts.iter().filter(|part| part.is_in(sort.item())).collect();
            let count = if fitting.is_empty() {
                0
            } else {
                1 + u32::from(sort.sequence && mutant.random.bool())
            };
            let items: Vec<_> =
                (0..count).map(|_| pick(&mut mutant.random, &fitting).clone()).collect();
            let phrase = if sort.sequence {
                Some(Phrase::sequence(items.into_iter().collect()))
            } else {
                items.into_iter().next()
            };
            phrase.into_iter().for_each(|phrase| bindings.bind(name.clone(), phrase));
        }
        let from = grammar.instantiate(&rule.from, &bindings);
        if from.is_open() {
            continue;
        }
        found.extend(alone.transition(&from).unwrap().map(|derived| [from.clone(), derived.to]));
    }
    found
}

#[test]
fn a_line_that_follows_has_the_value_of_the_one_above() {
    let rewrites = [
        ("□ * 0", "0"),
        ("□ - □", "0"),
        ("x + □ - □", "x"),
        ("□ + 0", "□"),
        ("2 * □", "□ + □"),
        ("(□ * x) / x", "□"),
        ("if □ = □ then 1 else 2 fi", "1"),
        ("if (□ < 1) and false then 1 else 2 fi", "2"),
        ("if □ < 1 then 3 else 3 fi", "3"),
    ];
    let operands = ["x", "x + 1", "1 / x", "1 / (x - 2)", "x % 3", "nth x [4, 5]", "⊥", "1 / 0"];
    for_each_mutant(&EL, 0..4, |mutant| {
        let mut claims = 0;
        for _ in 0..8 {
            let ((from, to), operand) =
                (pick(&mut mutant.random, &rewrites), pick(&mut mutant.random, &operands));
            let place = mutant.random.u32(..3);
            let lines = [from, to].map(|side| match place {
                0 => side.replace('□', &format!("({operand})")),
                1 => format!(r"(\i . {}) ({operand})", side.replace('□', "i")),
                _ => format!(
                    r"with-int (A[[/]] 6 ({operand})) (\i . (Int |-> Answer ({})))",
                    side.replace('□', "i")
                ),
            });
            let definition = lockstep_core::Definition::read(&mutant.text).unwrap();
            let marks: Vec<_> =
                Verifier::new(&format!("  {}\n= {}\n", lines[0], lines[1]), Some(&definition))
                    .unwrap()
                    .collect();
            if !matches!(marks[1].status, Status::Follows | Status::Leap) {
                continue;
            }
            for x in -1..4 {
                let instance = Substitution {
                    terms: vec![("x".into(), Term::integer(x))],
                    ..Substitution::default()
                };
                let value = |line: &String| {
                    mutant.value(&instance.apply(mutant.definition.grammar(), &mutant.term(line)))
                };
                mutant.assert_alike(lines.each_ref().map(value), &format!("{lines:?} at {x}"));
            }
            claims += 1;
        }
        claims
    });
}
