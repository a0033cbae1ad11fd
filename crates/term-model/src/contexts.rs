//! Candidates for a context that tells two phrases apart, as text in the phrases' own language.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::integer::{Int, words};

use super::meta::check::Checker;
use super::meta::{Node, Term, reader};
use super::scheme::PRIMITIVES;
use super::source::{Role, Translation};
use crate::Dialect;

/// The most free variables of a metalanguage term that a context closes.
const MAX_CLOSED: usize = 8;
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
    "(λk. write 1 (in_N 1 k))",
];

pub(super) struct Phrases {
    pub texts: [String; 2],
    pub dialects: [Dialect; 2],
    pub translations: [Translation; 2],
}

impl Phrases {
    pub fn terms(&self) -> [&Term; 2] {
        self.translations.each_ref().map(|side| &side.term)
    }

    /// What either phrase leaves open, each once.
    pub fn unknowns(&self) -> Vec<(String, Role)> {
        let all = self.translations.iter().flat_map(|side| &side.unknowns);
        let mut all: Vec<_> = all
            .map(|unknown| {
                (unknown.variable.name.trim_matches(['⟦', '⟧']).to_owned(), unknown.role)
            })
            .collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup_by(|a, b| a.0 == b.0);
        all
    }

    /// A phrase's text, fit to go in a hole, with its arbitrary expressions replaced.
    pub fn filling(&self, side: usize, bindings: &[(String, String)]) -> String {
        let (text, translation) = (&self.texts[side], &self.translations[side]);
        let mut places = Vec::new();
        for unknown in
            translation.unknowns.iter().filter(|unknown| unknown.role == Role::Expression)
        {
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
        match self.dialects[side] {
            Dialect::Meta if filling.contains([';', '%']) => format!("({filling}\n)"),
            Dialect::Meta => format!("({})", filling.trim()),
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
pub(super) struct Maker {
    phrases: Rc<Phrases>,
    unknowns: Vec<(String, Role)>,
    /// Integers worth trying: small ones, and those of the phrases with their neighbours.
    integers: Vec<Int>,
    /// For each free variable of a metalanguage term, the terms of its type. A location has none.
    closers: Vec<(String, Vec<String>)>,
    dice: Dice,
}

impl Maker {
    /// `checker` knows the types of the phrases' free variables.
    pub fn new(phrases: Rc<Phrases>, checker: &Checker) -> Self {
        let mut integers: Vec<Int> = [0, 1, 2, 3, -1, 5].map(Int::from).into();
        for translation in &phrases.translations {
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
        let unknowns = phrases.unknowns();
        let is_typed = |text: String| {
            reader::read(&text).is_ok_and(|(term, _)| checker.clone().infer(&term).is_ok())
        };
        let free = unknowns
            .iter()
            .map(|(name, _)| name)
            .filter(|_| phrases.dialects == [Dialect::Meta; 2])
            .take(MAX_CLOSED);
        let is_location = |name: &&String| {
            is_typed(format!("update {name} 0 stop")) && !is_typed(format!("succ {name}"))
        };
        let readers = free
            .clone()
            .filter(is_location)
            .map(|name| format!("(deref {name} (λn. write n stop))"));
        let terms = META_TERMS
            .iter()
            .map(|term| term.to_string())
            .chain(integers.iter().take(12).map(Int::to_string));
        let terms: Vec<String> = terms.chain(readers).collect();
        let closer = |name: &String| {
            let fits = |term: &&String| is_typed(format!("if true {name} {term}"));
            (
                name.clone(),
                if is_location(&name) {
                    Vec::new()
                } else {
                    terms.iter().filter(fits).cloned().collect()
                },
            )
        };
        let closers = free.map(closer).collect();
        Self { phrases, unknowns, integers, closers, dice: Dice(1) }
    }

    /// A context for each side, and what to put for each arbitrary expression.
    pub fn candidate(&mut self, attempt: usize) -> ([String; 2], Vec<(String, String)>) {
        let mut contexts = match self.phrases.dialects {
            [left, right] if left.is_scheme() && right.is_scheme() => self.scheme(attempt),
            [Dialect::Algol, Dialect::Algol] => [self.algol(), String::new()],
            [Dialect::Meta, Dialect::Meta] => [self.meta(attempt), String::new()],
            _ => ["□".into(), String::new()],
        };
        if contexts[1].is_empty() {
            contexts[1] = contexts[0].clone();
        }
        // Several forms go in a hole as one body.
        if self.phrases.translations.iter().any(|side| side.is_body) && contexts[0] != "□" {
            contexts = contexts.map(|context| context.replace('□', "(let () □)"));
        }
        let arbitrary =
            self.unknowns.clone().into_iter().filter(|(_, role)| *role == Role::Expression);
        let bindings: Vec<_> =
            arbitrary.map(|(name, _)| (name, self.dice.pick(SCHEME_EXPRESSIONS))).collect();
        (contexts, bindings)
    }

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
                && (!is_primitive || attempt >= Limits::CONTEXTS / 2 && self.dice.below(2) == 0)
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
        let plain = attempt % (Limits::CONTEXTS / 2) < 12;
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
        self.phrases.dialects.map(|dialect| {
            let observed = match (observer, variables.get(shown)) {
                (1, _) => format!("(if {used} 1 0)"),
                (2, Some(name)) if dialect == Dialect::Scheme => format!("(begin {used} {name})"),
                (2, Some(name)) => format!("(begin {used} (cell-ref {name}))"),
                (3, _) => format!("(begin {used} 0)"),
                _ => used.clone(),
            };
            let keyword =
                if self.phrases.dialects == [Dialect::Scheme; 2] { "let" } else { "letrec" };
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
        let term = |maker: &mut Self| {
            if maker.dice.below(3) == 0 {
                maker.integer().to_string()
            } else {
                maker.dice.pick(META_TERMS)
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
        // The locations go outermost, so that what the other variables stand for can read them.
        for wanted in [false, true] {
            for (index, (name, terms)) in self.closers.clone().into_iter().enumerate() {
                let outer = self.closers[index + 1..].iter().find(|(_, terms)| terms.is_empty());
                context = match (terms.is_empty(), wanted) {
                    // Two variables may name one location, or a variable none.
                    (true, true)
                        if attempt % 3 == 2
                            && let Some((alias, _)) = outer =>
                    {
                        format!("(λ{name}. {context}) {alias}")
                    }
                    (true, true) if attempt > Limits::CONTEXTS / 2 && self.dice.below(4) == 0 => {
                        format!("(λ{name}. {context}) Ω")
                    }
                    (true, true) => format!("new {} (λ{name}. {context})", self.integer()),
                    (false, false) => {
                        format!("(λ{name}. {context}) {}", terms[self.dice.below(terms.len())])
                    }
                    _ => context,
                };
            }
        }
        context
    }

    pub fn input(&mut self, attempt: usize) -> Vec<Int> {
        (1..=INPUT_LENGTH)
            .map(|position| if attempt < 2 { position.into() } else { self.integer() })
            .collect()
    }
}
