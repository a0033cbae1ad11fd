//! Random Scheme programs that end, and that never use the value of a `set!` or an uninitialised variable.

use crate::contexts::Dice;

/// Few, so that they hide each other, and most of them names that the translation uses too.
const NAMES: &[&str] = &["x", "y", "k", "v", "v1", "f", "κ", "new", "deref", "t", "stop"];
pub const INPUT: &str = "3 -2 7 0 1 5 -9 4 2 8 6 -1";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Integer,
    /// It bounds a loop, so nothing assigns it.
    Counter,
    /// From this many integers to an integer.
    Procedure(usize),
    /// In scope, but not to be used.
    Hidden,
}

type Scope = Vec<(String, Kind)>;

pub fn program(seed: u64) -> String {
    let mut maker = Maker(Dice(seed));
    maker.body(&Vec::new(), 3 + seed as usize % 2)
}

struct Maker(Dice);

fn with(scope: &Scope, names: &[(&str, Kind)]) -> Scope {
    let others = scope.iter().filter(|(own, _)| names.iter().all(|(name, _)| name != own)).cloned();
    others.chain(names.iter().map(|(name, kind)| (name.to_string(), *kind))).collect()
}

impl Maker {
    fn names(&mut self) -> [&'static str; 3] {
        let (first, stride) = (self.0.below(NAMES.len()), 1 + self.0.below(4));
        [0, 1, 2].map(|i| NAMES[(first + i * stride) % NAMES.len()])
    }

    fn variable(&mut self, scope: &Scope, kinds: &[Kind]) -> Option<String> {
        let names: Vec<&str> = scope
            .iter()
            .filter(|(_, kind)| kinds.contains(kind))
            .map(|(name, _)| &**name)
            .collect();
        (!names.is_empty()).then(|| self.0.pick(&names))
    }

    /// Fills each `E`, `B`, `S` and `D` of a template with an integer expression, a test, a statement or a body.
    fn fill(&mut self, template: &str, scope: &Scope, depth: usize) -> String {
        let part = |c| match c {
            'E' => self.integer(scope, depth),
            'B' => self.test(scope, depth),
            'S' => self.statement(scope, depth),
            'D' => self.body(scope, depth),
            _ => c.to_string(),
        };
        template.chars().map(part).collect()
    }

    fn body(&mut self, scope: &Scope, depth: usize) -> String {
        let [x, f, y] = self.names();
        match self.0.below(if depth == 0 { 1 } else { 4 }) {
            0 => self.integer(scope, depth),
            1 => self.fill("S E", scope, depth),
            2 => self.fill("S S E", scope, depth - 1),
            _ => {
                let early = with(scope, &[(x, Kind::Hidden), (f, Kind::Hidden)]);
                let (value, statement) = (
                    self.integer(&early, depth - 1),
                    self.statement(&with(&early, &[(x, Kind::Integer)]), 1),
                );
                let inside =
                    self.body(&with(&early, &[(x, Kind::Integer), (y, Kind::Integer)]), depth - 1);
                let rest = self.fill(
                    "S E",
                    &with(scope, &[(x, Kind::Integer), (f, Kind::Procedure(1))]),
                    depth - 1,
                );
                format!("(define {x} {value}) {statement} (define ({f} {y}) {inside}) {rest}")
            }
        }
    }

    fn statement(&mut self, scope: &Scope, depth: usize) -> String {
        let depth = depth.saturating_sub(1);
        let template = match (self.0.below(8), self.variable(scope, &[Kind::Integer])) {
            (0..4, Some(x)) => format!("(set! {x} E)"),
            (4, _) if depth > 0 => self.0.pick(&["(when B S)", "(unless B S S)", "(cond (B S))"]),
            _ => self.0.pick(&["(write E)", "(display E)"]),
        };
        self.fill(&template, scope, depth)
    }

    fn test(&mut self, scope: &Scope, depth: usize) -> String {
        let simple = [
            "(< E E)",
            "(= E E)",
            "(>= E E E)",
            "(zero? E)",
            "(> E E)",
            "(<= E E)",
            "#t",
            "#f",
            "E",
        ];
        let template = match self.0.below(3) {
            0 if depth > 0 => self.0.pick(&["(not B)", "(and B B)", "(or B B B)", "(or)", "(and)"]),
            _ => self.0.pick(&simple),
        };
        self.fill(&template, scope, depth.saturating_sub(1))
    }

    fn procedure(&mut self, scope: &Scope, count: usize, depth: usize) -> String {
        let names = self.names();
        let parameters: Vec<_> = names[..count].iter().map(|name| (*name, Kind::Integer)).collect();
        match (self.0.below(4), self.variable(scope, &[Kind::Procedure(count)])) {
            (0..3, Some(f)) => f,
            // A closure with a variable of its own.
            (0, _) => {
                let inner = with(scope, &[(names[2], Kind::Integer)]);
                format!(
                    "(let (({} {})) {})",
                    names[2],
                    self.integer(scope, 0),
                    self.procedure(&inner, count, depth)
                )
            }
            _ => format!(
                "(lambda ({}) {})",
                names[..count].join(" "),
                self.body(&with(scope, &parameters), depth)
            ),
        }
    }

    fn integer(&mut self, scope: &Scope, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return match (self.0.below(12), self.variable(scope, &[Kind::Integer, Kind::Counter])) {
                (0, _) => "(read)".into(),
                (1..9, Some(x)) => x,
                _ => (self.0.below(13) as i32 - 4).to_string(),
            };
        };
        let ([x, y, z], count) = (self.names(), self.0.below(3));
        let integers = with(scope, &[(x, Kind::Integer), (y, Kind::Integer)]);
        match self.0.below(14) {
            0..3 => {
                let template = self.0.pick(&[
                    "(+ E E)",
                    "(- E E E)",
                    "(* E E)",
                    "(- E)",
                    "(+ E (*) E)",
                    "(modulo E -5)",
                    "(remainder E 3)",
                    "(quotient E E)",
                ]);
                self.fill(&template, scope, depth)
            }
            3 | 4 => {
                let template = self.0.pick(&[
                    "(if B E E)",
                    "(begin S E)",
                    "(cond (B D) (B E) (else E))",
                    "(or (and B E) E)",
                    "(cond ((and B E)) (else E))",
                ]);
                self.fill(&template, scope, depth)
            }
            5 => {
                self.fill(&format!("(let (({x} E) ({y} E)) "), scope, depth)
                    + &self.fill("D)", &integers, depth)
            }
            6 => {
                let second =
                    self.fill(&format!("[{y} E]) "), &with(scope, &[(x, Kind::Integer)]), depth);
                self.fill(&format!("(let* ([{x} E] "), scope, depth)
                    + &second
                    + &self.fill("D)", &integers, depth)
            }
            7 | 8 => format!(
                "({}{})",
                self.procedure(scope, count, depth),
                self.fill(&" E".repeat(count), scope, depth)
            ),
            9 => {
                let (value, call) =
                    (self.procedure(scope, count, depth), format!("({x}{})", " E".repeat(count)));
                let inner = with(scope, &[(x, Kind::Procedure(count))]);
                format!(
                    "(let (({x} {value})) {})",
                    self.fill(&format!("(+ {call} {call} E)"), &inner, depth)
                )
            }
            10 => {
                let inner =
                    with(scope, &[(x, Kind::Hidden), (y, Kind::Counter), (z, Kind::Integer)]);
                let turn = self.fill(
                    &format!("(if (zero? {y}) {z} (begin S ({x} (- {y} 1) (+ {z} E))))"),
                    &inner,
                    depth,
                );
                match count {
                    0 => format!("(letrec (({x} (lambda ({y} {z}) {turn}))) ({x} 3 1))"),
                    _ => format!("(let {x} (({y} {count}) ({z} 0)) {turn})"),
                }
            }
            11 => {
                let inner = with(scope, &[(x, Kind::Procedure(1))]);
                self.fill(
                    &format!("(call/cc (lambda ({x}) (+ E (if B ({x} E) E))))"),
                    &inner,
                    depth,
                )
            }
            12 => {
                // Going back into a `let` must bind its variables afresh.
                let inner =
                    with(scope, &[(x, Kind::Hidden), (y, Kind::Counter), (z, Kind::Integer)]);
                let capture =
                    format!("(call-with-current-continuation (lambda (back) (set! {x} back) 0))");
                let rest = self.fill(
                    &format!("S (set! {y} (+ {y} turn 1)) (if (< {y} 3) ({x} 0) (+ {z} E))"),
                    &inner,
                    depth,
                );
                format!("(let (({x} #f) ({y} 0)) (let (({z} {count}) (turn {capture})) {rest}))")
            }
            _ => self.integer(scope, 0),
        }
    }
}
