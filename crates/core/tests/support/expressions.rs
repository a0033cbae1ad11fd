//! EL expressions on two arguments: random ones, equal and unequal variants, and their forms in PostFix and in SMT-LIB.

use std::fmt;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

#[derive(Clone)]
pub enum Expression {
    Numeral(i32),
    Argument(usize),
    /// Arithmetic, a comparison, `and`, `or` or `if`.
    Form(&'static str, Vec<Expression>),
}

use Expression::{Argument, Form, Numeral};

/// A limit on work, unlike one on time, gives the same answers on any machine.
pub const SMT_PRELUDE: &str =
    "(set-option :rlimit 400000)(declare-const x1 Int)(declare-const x2 Int)
(define-fun quot ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun remd ((a Int) (b Int)) Int (- a (* b (quot a b))))\n";

impl Expression {
    pub fn operation(operator: &'static str, left: Self, right: Self) -> Self {
        Form(operator, vec![left, right])
    }

    /// One of about `size` nodes.
    pub fn random(random: &mut Random, size: usize) -> Self {
        let share = 1 + random.below(size.saturating_sub(2).max(1));
        match random.below(4) {
            0 if size < 3 => Numeral(random.pick(&[0, 1, 2, 3, -1, 10, 97])),
            _ if size < 3 => Argument(1 + random.below(2)),
            0 if size > 6 => Form(
                "if",
                vec![
                    Self::test(random, size / 2),
                    Self::random(random, size / 4),
                    Self::random(random, size / 4),
                ],
            ),
            _ => Self::operation(
                random.pick(&["+", "+", "-", "-", "*", "*", "/", "%"]),
                Self::random(random, share),
                Self::random(random, size - 1 - share),
            ),
        }
    }

    fn test(random: &mut Random, size: usize) -> Self {
        match size > 6 && random.below(2) == 0 {
            true => Self::operation(
                random.pick(&["and", "or"]),
                Self::test(random, size / 2),
                Self::test(random, size / 2),
            ),
            false => Self::operation(
                random.pick(&["<", "=", ">"]),
                Self::random(random, size / 2),
                Self::random(random, size / 2),
            ),
        }
    }

    /// An expression with the same meaning, errors included.
    pub fn rewritten(&self, random: &mut Random) -> Self {
        let op = Self::operation;
        let Form(operator, parts) = self else {
            return if random.below(8) == 0 {
                op("-", op("+", self.clone(), Numeral(4)), Numeral(4))
            } else {
                self.clone()
            };
        };
        let parts: Vec<Self> = parts.iter().map(|part| part.rewritten(random)).collect();
        let (a, b) = (parts[0].clone(), parts[1].clone());
        match (*operator, &a, random.below(3)) {
            (.., 0) => Form(operator, parts),
            ("*", Form(inner @ ("+" | "-"), own), 1) => {
                op(inner, op("*", own[0].clone(), b.clone()), op("*", own[1].clone(), b))
            }
            ("+", Form("+", own), 1) => op("+", own[0].clone(), op("+", own[1].clone(), b)),
            ("+" | "*" | "=" | "and" | "or", ..) => op(operator, b, a),
            ("-", ..) => op("+", a, op("*", Numeral(-1), b)),
            ("%", _, 1) => op("-", a.clone(), op("*", b.clone(), op("/", a, b))),
            ("/", _, 1) => op("/", op("*", Numeral(2), a), op("*", Numeral(2), b)),
            ("<", ..) => op(">", op("-", b, a), Numeral(0)),
            (">", ..) => op("<", b, a),
            ("if", Form("<", own), _) => Form(
                "if",
                vec![
                    op(">", op("+", own[0].clone(), Numeral(1)), own[1].clone()),
                    parts[2].clone(),
                    b,
                ],
            ),
            _ => Form(operator, parts),
        }
    }

    /// The expression with one small change, which may or may not change its meaning.
    pub fn mutated(&self, random: &mut Random) -> Self {
        match self {
            Numeral(n) => Numeral(n + 1),
            Argument(index) if random.below(2) == 0 => Argument(3 - index),
            Argument(_) => Form(
                "if",
                vec![Self::operation("=", self.clone(), Numeral(4321)), Numeral(0), self.clone()],
            ),
            Form(operator, parts) => {
                let (mut parts, index) = (parts.clone(), random.below(parts.len() + 1));
                match parts.get(index) {
                    Some(part) => parts[index] = part.mutated(random),
                    None => parts.swap(index - 2, index - 1),
                }
                Form(operator, parts)
            }
        }
    }

    pub fn postfix(&self) -> String {
        format!("(postfix 2 {})", self.commands(0))
    }

    /// Commands that push its value, with `depth` values above the arguments.
    fn commands(&self, depth: usize) -> String {
        match self {
            Numeral(n) => n.to_string(),
            Argument(index) => format!("{} nget", depth + index),
            Form("if", parts) => format!(
                "{} ({}) ({}) sel exec",
                parts[0].commands(depth),
                parts[1].commands(depth),
                parts[2].commands(depth)
            ),
            Form(operator, parts) => {
                let words = [
                    ("+", "add"),
                    ("-", "sub"),
                    ("*", "mul"),
                    ("/", "div"),
                    ("%", "rem"),
                    ("<", "lt"),
                    ("=", "eq"),
                    (">", "gt"),
                    ("and", "mul"),
                    ("or", "add 0 gt"),
                ];
                let (_, word) = words.iter().find(|(own, _)| own == operator).expect("an operator");
                format!("{} {} {word}", parts[0].commands(depth), parts[1].commands(depth + 1))
            }
        }
    }

    /// Its value, and whether it is an error.
    pub fn smt(&self) -> (String, String) {
        let (operator, parts) = match self {
            Numeral(n) if *n < 0 => return (format!("(- {})", -n), "false".into()),
            Numeral(n) => return (n.to_string(), "false".into()),
            Argument(index) => return (format!("x{index}"), "false".into()),
            Form(operator, parts) => (*operator, parts.iter().map(Self::smt).collect::<Vec<_>>()),
        };
        let ((a, a_fails), (b, b_fails)) = (&parts[0], &parts[1]);
        match operator {
            "if" => (
                format!("(ite {a} {b} {})", parts[2].0),
                format!("(or {a_fails} (ite {a} {b_fails} {}))", parts[2].1),
            ),
            "/" | "%" => (
                format!("({} {a} {b})", if operator == "/" { "quot" } else { "remd" }),
                format!("(or {a_fails} {b_fails} (= {b} 0))"),
            ),
            _ => (format!("({operator} {a} {b})"), format!("(or {a_fails} {b_fails})")),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Numeral(n) => write!(f, "{n}"),
            Argument(index) => write!(f, "(arg {index})"),
            Form(operator, parts) => write!(
                f,
                "({operator} {})",
                parts.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
            ),
        }
    }
}
