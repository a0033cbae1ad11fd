//! Looks for a context and an input that tell two phrases apart. Each candidate is made as text and
//! then read and run like any program, so a counterexample is one that the user can run too.

use super::compare::{Finding, Witness};
use super::meta::Node;
use super::operational::{Event, Execution, Halt};
use super::scheme::PRIMITIVES;
use super::source::{Role, Source, Translation, is_scheme};
use super::states::brief;
use crate::budget::counted;
use crate::integer::{Int, words};
use crate::run::Language;

const MAX_ATTEMPTS: usize = 600;
/// In transitions' worth: for all the attempts, for the first run of a phrase, and for each later one.
const MAX_WORK: u64 = 2_500_000;
const FIRST_STEPS: u64 = 400_000;
const LATER_STEPS: u64 = 8_000;
const INPUT_LENGTH: usize = 24;

const SCHEME_PROCEDURES: &[&str] = &[
    "(lambda (a) a)",
    "(lambda (a) (write a) 1)",
    "(lambda (a) (read))",
    "(lambda () (write 7) 1)",
    "(lambda () (read))",
    "(lambda (a b) a)",
    "(lambda (a b) b)",
    "(lambda (a b) (read))",
    "(lambda (f) (f))",
    "(lambda (f) (f) (f))",
    "(lambda (f) (f 1))",
    "(lambda (a b c) (read))",
];
const SCHEME_EXPRESSIONS: &[&str] =
    &["(read)", "(begin (write 1) 1)", "#f", "(lambda () (read))", "(lambda (a) a)"];
const META_TERMS: &[&str] = &[
    "stop",
    "(write 1 stop)",
    "true",
    "false",
    "unit",
    "Ω",
    "succ",
    "(λa. a)",
    "(λa. 0)",
    "(λa. stop)",
    "(λn. write n stop)",
    "(λk. write 2 k)",
    "(λv. print v stop)",
    "(λp. λk. p (write 3 k))",
    "(λa. λb. a)",
    "(λa. λb. b)",
    "(inl 1)",
    "(inr 2)",
    "(pair 1 2)",
];

pub(super) struct Phrases<'a> {
    pub texts: [&'a str; 2],
    pub languages: [Language; 2],
    pub translations: [&'a Translation; 2],
}

impl Phrases<'_> {
    /// What either phrase leaves open, each once.
    pub fn unknowns(&self) -> Vec<(String, Role)> {
        let all = self.translations.iter().flat_map(|own| &own.unknowns);
        let mut all: Vec<_> = all
            .map(|own| (own.variable.name.trim_matches(['⟦', '⟧']).to_owned(), own.role))
            .collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup_by(|a, b| a.0 == b.0);
        all
    }

    /// A phrase's text, fit to go in a hole, with its arbitrary expressions replaced.
    fn filling(&self, side: usize, bindings: &[(String, String)]) -> String {
        let (text, translation) = (self.texts[side], self.translations[side]);
        let mut places = Vec::new();
        for unknown in translation.unknowns.iter().filter(|own| own.role == Role::Expression) {
            let value = bindings
                .iter()
                .find(|(name, _)| name == unknown.variable.name.trim_matches(['⟦', '⟧']));
            places.extend(value.into_iter().flat_map(|(_, value)| {
                unknown.spans.iter().map(move |span| (span.range(), value))
            }));
        }
        places.sort_by_key(|(range, _)| range.start);
        let (mut filling, mut at) = (String::new(), translation.span.range().start);
        for (range, value) in places {
            filling = filling + &text[at..range.start] + value;
            at = range.end;
        }
        filling += &text[at..translation.span.range().end];
        match self.languages[side] {
            Language::Meta if filling.contains([';', '%']) => format!("({filling}\n)"),
            Language::Meta => format!("({})", filling.trim()),
            _ => filling,
        }
    }
}

/// Seeded choices, so that a comparison always gives the same verdict.
pub(super) struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count.max(1)
    }

    pub fn pick(&mut self, all: &[&str]) -> String {
        all[self.below(all.len())].to_owned()
    }
}

/// Makes candidates, the plainest first.
struct Maker<'a> {
    phrases: &'a Phrases<'a>,
    unknowns: Vec<(String, Role)>,
    /// Integers worth trying: small ones, and those of the phrases with their neighbours.
    integers: Vec<Int>,
    dice: Dice,
}

impl Maker<'_> {
    fn integer(&mut self) -> Int {
        let index = self.dice.below(self.integers.len());
        self.integers[index].clone()
    }

    fn value(&mut self, attempt: usize) -> String {
        match self.dice.below(if attempt < 24 { 1 } else { 8 }) {
            0..4 => self.integer().to_string(),
            4 => self.dice.pick(&["#t", "#f"]),
            _ => self.dice.pick(SCHEME_PROCEDURES),
        }
    }

    fn call(&mut self, procedure: &str, count: usize, attempt: usize) -> String {
        let arguments: String = (0..count).map(|_| format!(" {}", self.value(attempt))).collect();
        format!("({procedure}{arguments})")
    }

    /// A context for each side. They differ only where Scheme_cell needs a `cell-ref`.
    fn scheme(&mut self, attempt: usize) -> [String; 2] {
        let (mut bindings, mut variables) = (Vec::new(), Vec::new());
        for (name, role) in self.unknowns.clone() {
            // A context that rebinds a primitive is fair, but a last resort.
            let is_primitive = PRIMITIVES.contains(&&*name);
            if role == Role::Variable
                && (!is_primitive || attempt >= MAX_ATTEMPTS / 2 && self.dice.below(2) == 0)
            {
                let value = if is_primitive {
                    self.dice.pick(SCHEME_PROCEDURES)
                } else {
                    self.value(attempt)
                };
                bindings.push(format!("({name} {value})"));
                variables.push(name);
            }
        }
        let (first, second) = (self.dice.below(4), self.dice.below(3));
        let plain = attempt % (MAX_ATTEMPTS / 2) < 12;
        let used = match if plain { 0 } else { self.dice.below(8) } {
            0..2 => "□".to_owned(),
            2..5 => self.call("□", first, attempt),
            5 => {
                let inner = self.call("□", first, attempt);
                self.call(&inner, second, attempt)
            }
            choice => {
                let made =
                    if choice == 6 { "□".to_owned() } else { self.call("□", first, attempt) };
                format!(
                    "(let ((f {made})) {} {})",
                    self.call("f", second, attempt),
                    self.call("f", second, attempt)
                )
            }
        };
        let (observer, shown) = (
            if plain { attempt % 4 } else { self.dice.below(6) },
            self.dice.below(variables.len()),
        );
        self.phrases.languages.map(|language| {
            let observed = match (observer, variables.get(shown)) {
                (1, _) => format!("(if {used} 1 0)"),
                (2, Some(name)) if language == Language::Scheme => format!("(begin {used} {name})"),
                (2, Some(name)) => format!("(begin {used} (cell-ref {name}))"),
                (3, _) => format!("(begin {used} 0)"),
                _ => used.clone(),
            };
            let keyword =
                if self.phrases.languages == [Language::Scheme; 2] { "let" } else { "letrec" };
            if bindings.is_empty() {
                observed
            } else {
                format!("({keyword} ({}) {observed})", bindings.join(" "))
            }
        })
    }

    fn algol(&mut self) -> String {
        let (mut declarations, mut procedures, mut before, mut after) =
            <[String; 4]>::default().into();
        let mut actions = vec!["write(1)".to_owned(), "skip".to_owned()];
        for (name, _) in
            self.unknowns.clone().into_iter().filter(|(_, role)| *role == Role::Variable)
        {
            declarations += &format!("new {name}; ");
            before += &format!("{name} := {}; ", self.integer());
            after += &format!("; write(contents({name}))");
            actions.extend([
                format!("{name} := contents({name}) + 1"),
                format!("write(contents({name}))"),
            ]);
        }
        for (name, role) in self.unknowns.clone() {
            let Role::Procedure(takes_one) = role else { continue };
            let action = actions[self.dice.below(actions.len())].clone();
            procedures += &if takes_one.unwrap_or_else(|| self.dice.below(2) == 0) {
                let body = self.dice.pick(&[
                    "A",
                    "A",
                    "P",
                    "begin P; A end",
                    "begin P; A; P end",
                    "begin procedure R; A; P(R) end",
                ]);
                format!("procedure {name}(P); {}; ", body.replace('A', &action))
            } else {
                format!("procedure {name}; {action}; ")
            };
        }
        if self.unknowns.is_empty() {
            "□".into()
        } else {
            format!("begin {declarations}{procedures}{before}□{after} end")
        }
    }

    /// The extensional contexts of Fig 4. Those of the wrong type are refused when they are read.
    fn meta(&mut self, attempt: usize) -> String {
        let term = |own: &mut Self| {
            if own.dice.below(3) == 0 {
                own.integer().to_string()
            } else {
                own.dice.pick(META_TERMS)
            }
        };
        let mut context = "□".to_owned();
        for _ in 0..self.dice.below(4).min(attempt) {
            context = match self.dice.below(9) {
                0 => format!("({} {context})", self.dice.pick(&["π1", "π2"])),
                1 => format!(
                    "(case {context} (λa. write {} stop) (λb. write {} stop))",
                    self.dice.pick(&["a", "1"]),
                    self.dice.pick(&["b", "2"])
                ),
                _ => format!("({context} {})", term(self)),
            };
        }
        if attempt % 5 == 4 {
            context = format!("(if {context} 1 0)");
        }
        for (name, _) in self.unknowns.clone() {
            context = match self.dice.below(3) {
                0 => format!("new {} (λ{name}. {context})", self.integer()),
                _ => format!("(λ{name}. {context}) {}", term(self)),
            };
        }
        context
    }

    fn input(&mut self, attempt: usize) -> Vec<Int> {
        (1..=INPUT_LENGTH)
            .map(|position| if attempt < 2 { position.into() } else { self.integer() })
            .collect()
    }
}

pub(super) fn search(phrases: &Phrases, given: Vec<Int>) -> Finding {
    let mut integers: Vec<Int> = [0, 1, 2, 3, -1, 5].map(Int::from).into();
    for translation in phrases.translations {
        translation.term.walk(&mut |term, _| {
            if let Node::Integer(n) = term.node()
                && words(n) < 8
                && integers.len() < 60
                && !integers.contains(n)
            {
                integers.extend([n.clone(), n + 1, n - 1]);
            }
            true
        });
    }
    let mut maker = Maker { phrases, unknowns: phrases.unknowns(), integers, dice: Dice(1) };
    let (mut work, mut tried, mut longest, mut cut_short) = (0, Vec::new(), 0, 0);
    for attempt in 0..MAX_ATTEMPTS {
        if work > MAX_WORK {
            break;
        }
        let mut contexts = match phrases.languages {
            [left, right] if is_scheme(left) && is_scheme(right) => maker.scheme(attempt),
            [Language::Algol, Language::Algol] => [maker.algol(), String::new()],
            [Language::Meta, Language::Meta] => [maker.meta(attempt), String::new()],
            _ => ["□".into(), String::new()],
        };
        if contexts[1].is_empty() {
            contexts[1] = contexts[0].clone();
        }
        // Several forms go in a hole as one body.
        if phrases.translations.iter().any(|own| own.is_body) && contexts[0] != "□" {
            contexts = contexts.map(|context| context.replace('□', "(let () □)"));
        }
        let arbitrary =
            maker.unknowns.clone().into_iter().filter(|(_, role)| *role == Role::Expression);
        let bindings: Vec<_> =
            arbitrary.map(|(name, _)| (name, maker.dice.pick(SCHEME_EXPRESSIONS))).collect();
        let programs =
            [0, 1].map(|side| contexts[side].replace('□', &phrases.filling(side, &bindings)));
        let input =
            if attempt < 8 && !given.is_empty() { given.clone() } else { maker.input(attempt) };
        let is_repeat = |(earlier, read): &([String; 2], Vec<Int>)| {
            *earlier == programs && input.starts_with(read)
        };
        work += programs.iter().map(|program| program.len() as u64).sum::<u64>();
        if tried.iter().any(is_repeat) {
            continue;
        }
        let steps = if tried.is_empty() { FIRST_STEPS } else { LATER_STEPS };
        let mut run = |side: usize| {
            work += 200 + 8 * programs[side].len() as u64;
            let source = Source::read(&programs[side], phrases.languages[side], Vec::new()).ok()?;
            let mut execution = Execution::new(source.term, input.clone().into(), steps);
            execution.advance(steps, &mut |_, _| {});
            work += execution.spent();
            Some(execution)
        };
        let Some(runs) = run(0).and_then(|left| Some([left, run(1)?])) else { continue };
        let [left, right] = &runs;
        let agreed = left
            .events
            .iter()
            .zip(&right.events)
            .take_while(|(own, other)| look_alike(&own.1, &other.1))
            .count();
        // A run with no further event tells something only if it is known to have none.
        let next = runs.each_ref().map(|run| match (run.events.get(agreed), run.end) {
            (Some((_, event)), _) => Some(format!("makes `{}`", brief(event))),
            (None, Some(Ok(Halt::Diverges(_) | Halt::Undefined(_)))) => {
                Some("makes none, ever".into())
            }
            _ => None,
        });
        let reads = |run: &Execution, most: usize| {
            run.events
                .iter()
                .take(most)
                .filter(|(_, event)| matches!(event, Event::Read(_)))
                .count()
        };
        if let [Some(first), Some(second)] = &next
            && runs.iter().any(|run| run.events.len() > agreed)
        {
            let after = if agreed == 0 {
                "from the start".into()
            } else {
                format!("after {} in common", counted(agreed as u64, "event"))
            };
            let shown = agreed + 8;
            return Finding::Different(Witness {
                context: contexts[usize::from(phrases.languages[0] == Language::SchemeCell)]
                    .clone(),
                input: input[..reads(left, shown).max(reads(right, shown))]
                    .iter()
                    .map(Int::to_string)
                    .collect(),
                events: runs.each_ref().map(|run| {
                    run.events.iter().take(shown).map(|(_, event)| event.to_string()).collect()
                }),
                reason: format!("{after}, the first {first} and the second {second}"),
                bindings,
                programs,
            });
        }
        longest = longest.max(agreed);
        cut_short += usize::from(runs.iter().any(|run| !matches!(run.end, Some(Ok(_)))));
        tried.push((
            programs,
            input[..reads(left, usize::MAX).max(reads(right, usize::MAX))].to_vec(),
        ));
    }
    let mut reason = "β, η and the store laws gave no proof".to_owned();
    reason += &match tried.len() {
        0 => ", and no context was found in which both can be run".to_owned(),
        count => format!(
            ", and the two agreed in {} with different contexts and inputs, on up to {}",
            counted(count as u64, "run"),
            counted(longest as u64, "event")
        ),
    };
    if cut_short > 0 {
        reason += &format!(
            "; {cut_short} of those had not ended when their steps or their input ran out"
        );
    }
    Finding::Unknown { reason }
}

/// An observer sees ✗, and not its cause.
fn look_alike(own: &Event, other: &Event) -> bool {
    own == other || matches!((own, other), (Event::Error(_), Event::Error(_)))
}
