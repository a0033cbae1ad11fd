//! Definitions with something wrong or unusual in them, and phrases to try on them.

use fastrand::Rng;

/// A line that a definition may gain, and the part that it goes in.
type Change = (&'static str, &'static str);

pub struct Family {
    base: &'static str,
    changes: &'static [Change],
    /// Pairs of phrases that are equal in the base definition.
    pub laws: &'static [(&'static str, &'static str)],
    phrase: fn(&mut Rng) -> String,
    /// Puts a phrase in a larger one, and that in a program. Each takes `□` for it.
    larger: &'static [&'static str],
    program: fn(&mut Rng) -> (String, String),
    /// Each metavariable in the laws, with phrases for it.
    metavariables: &'static [(&'static str, &'static [&'static str])],
}

pub const POSTFIX: Family = Family {
    base: "postfix",
    changes: &[
        ("Valuations", r"A[[div]] = \i1 i2 . (Value |-> Result (Int |-> Value (i1 / i2)))"),
        ("Valuations", r"A[[rem]] = \i1 i2 . if i2 = 0 then ⊥ else errorResult fi"),
        ("Valuations", r"A[[rem]] = \i1 i2 . (Value |-> Result (if i2 = 0 then ⊥ else ^i1 fi))"),
        (
            "Valuations",
            r"A[[add]] = \i1 i2 . if i1 = 2 then errorResult else (Value |-> Result ^(i1 + i2)) fi",
        ),
        ("Valuations", r"R[[lt]] = \i1 i2 . matching i1 < i2 |> true || true endmatching"),
        (
            "Valuations",
            r"C[[nget]] = \s . matching s |> (Value* |-> Stack (^i . v*)) || push (Value |-> Result (nth i v*)) (pop s) |> else s endmatching",
        ),
        (
            "Valuations",
            r"C[[dup]] = \s . matching s |> (Value* |-> Stack (v . v*)) || (Value* |-> Stack (v . v . ⊥)) |> else s endmatching",
        ),
        ("Valuations", r"C[[sel]] = \s . (Value* |-> Stack [^7])"),
        ("Valuations", r"Q[[swap . swap . Q]] = Q[[Q]]"),
        (
            "Functions",
            r"pop : StackTransform = \s . matching s |> (Value* |-> Stack (v . v*)) || (Value* |-> Stack v*) endmatching",
        ),
        ("Functions", r"errorStack : Stack = (Error |-> Stack ⊥)"),
        ("Rules", "[pop-zero] <<pop . Q, 0 . S>> => <<Q, 0 . S>>"),
        ("Rules", "[times-zero] <<0 . mul . Q, N . S>> => <<Q, 0 . S>>"),
        ("Rules", "[same] <<sub . Q, N1 . N2 . S>> => <<Q, 0 . S>> where N1 = N2"),
        ("Rules", "[near] <<sub . Q, N1 . N2 . S>> => <<Q, 0 . S>> where not (N1 < N2)"),
        ("Rules", "[pop] <<pop . Q, N . S>> => <<Q, S>>"),
    ],
    laws: &[
        ("0 mul", "0 add pop 0"),
        ("dup sub", "0 mul"),
        ("swap add", "add"),
        ("lt", "swap gt"),
        ("dup pop", "dup swap pop"),
        ("1 add 2 add", "3 add"),
        ("(pop) exec", "pop"),
        ("dup eq", "0 mul 1 add"),
        ("(0 mul)", "(dup sub)"),
        ("swap 0 pop", "swap"),
        ("Q1 0 pop", "Q1"),
        ("(Q1) exec", "Q1"),
        ("N1 0 mul", "0"),
    ],
    phrase: commands,
    larger: &["□", "□", "□", "1 □", "□ pop", "0 div □"],
    program: |random| {
        let before = pick(
            random,
            &[
                "3 2 1",
                "2 5 1 0 div",
                "4 4 0 rem",
                "1 2 9 nget",
                "3 2 dup",
                "(1 add) 2 2",
                "5 0",
                "",
            ],
        );
        let after =
            pick(random, &["", "", "pop", "swap", "0", "exec", "5 swap exec", "1 0 div swap exec"]);
        (
            format!("(postfix 0 {before} {} □ {after})", pick(random, &["", "", "swap"])),
            String::new(),
        )
    },
    metavariables: &[("Q1", &["", "pop", "1 0 div", "swap", "dup"]), ("N1", &["0", "2"])],
};

pub const EL: Family = Family {
    base: "el",
    changes: &[
        ("Valuations", r"A[[/]] = \i1 i2 . (Int |-> Answer (i1 / i2))"),
        ("Valuations", r"A[[%]] = \i1 i2 . if i2 = 0 then ⊥ else (Int |-> Answer (i1 % i2)) fi"),
        (
            "Valuations",
            r"A[[%]] = fix (\f i1 i2 . if i1 < i2 then (Int |-> Answer i1) else f (i1 - i2) i2 fi)",
        ),
        ("Valuations", r"NE[[(arg N)]] = \i* . (Int |-> Answer (nth N[[N]] i*))"),
        ("Valuations", r"R[[>]] = \i1 i2 . i1 / i2 > 0"),
        ("Valuations", r"L[[or]] = \b1 b2 . if b1 then true else b2 fi"),
        ("Valuations", r"L[[and]] = \b1 b2 . matching b1 |> true || b2 endmatching"),
        ("Valuations", r"NE[[(* 0 NE)]] = \i* . (Int |-> Answer 0)"),
        (
            "Functions",
            r"with-int : Answer -> (Int -> Answer) -> Answer = \a f . matching a |> (Int |-> Answer i) || f i endmatching",
        ),
        (
            "Functions",
            r"with-int : Answer -> (Int -> Answer) -> Answer = \a f . matching a |> (Int |-> Answer i) || f i |> else f 0 endmatching",
        ),
        ("Rules", "[same] <<(- NE NE), N*>> => <<(* NE 0), N*>>"),
        ("Rules", "[zero] <<(* NE 0), N*>> => <<(if (= NE NE) 0 0), N*>>"),
        ("Rules", "[branches] <<(if BE NE NE), N*>> => <<(if (or BE true) NE 0), N*>>"),
        ("Rules", "[short] <<(or true BE), N*>> => <<true, N*>>"),
        ("Rules", "[turn] <<(> NE1 NE2), N*>> => <<(< NE2 NE1), N*>>"),
    ],
    laws: &[
        ("(+ NE1 NE2)", "(+ NE2 NE1)"),
        ("(- NE1 NE1)", "(* NE1 0)"),
        ("(- (+ NE1 NE2) NE2)", "(+ NE1 (* NE2 0))"),
        ("(* NE1 0)", "(if (= NE1 NE1) 0 0)"),
        ("(if (or BE1 BE2) 1 0)", "(if (or BE2 BE1) 1 0)"),
        ("(if BE1 NE1 NE1)", "(if (or BE1 true) NE1 0)"),
        ("(if (and BE1 false) 1 0)", "(if BE1 0 0)"),
        ("(- (arg 1) (arg 1))", "(* (arg 1) 0)"),
        ("(* (/ 1 (arg 1)) 0)", "(* (% 1 (arg 1)) 0)"),
        ("(- 1 1)", "0"),
    ],
    phrase: |random| expression(random, 2),
    larger: &["□", "□", "□", "(+ 1 □)", "(if (< □ 1) 1 2)"],
    program: |random| {
        let body = pick(random, &["□", "□", "(* □ (/ 1 0))", "(+ □ (arg 1))"]);
        (format!("(el 1 {body})"), random.i32(-1..3).to_string())
    },
    metavariables: &[
        ("NE1", &["2", "(/ 1 0)", "(% 1 0)", "(arg 2)", "(arg 1)"]),
        ("NE2", &["3", "(/ 1 0)", "(% 1 0)", "(arg 2)"]),
        ("BE1", &["true", "false", "(> 1 0)", "(< (/ 1 0) 1)", "(and false true)"]),
        ("BE2", &["true", "false", "(> 1 0)", "(< (% 1 0) 1)"]),
    ],
};

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.u32(..choices.len() as u32) as usize]
}

fn commands(random: &mut Rng) -> String {
    let words = [
        "0", "1", "2", "0 mul", "add", "sub", "div", "rem", "lt", "pop", "swap", "dup", "nget",
        "(1)",
    ];
    (0..random.u32(1..4)).map(|_| pick(random, &words)).collect::<Vec<_>>().join(" ")
}

fn expression(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return pick(random, &["0", "1", "(arg 1)", "(arg 1)", "(arg 2)"]).into();
    }
    let [a, b] = [depth - 1, 0].map(|depth| expression(random, depth));
    match random.u32(..6) {
        0 => format!("(if (or {} (> {a} {b})) {b} {b})", pick(random, &["true", "false"])),
        1 => format!("(- {a} {a})"),
        _ => format!("({} {a} {b})", pick(random, &["+", "*", "*", "/", "%"])),
    }
}

impl Family {
    /// The base with one change, and often a second. Seeds in a row go through every change.
    pub fn definition(&self, seed: u64, random: &mut Rng) -> String {
        loop {
            let mut changes = vec![self.changes[seed as usize % self.changes.len()]];
            changes.extend(random.bool().then(|| pick(random, self.changes)));
            let mut text = format!("extends {}\n", self.base);
            for part in ["Functions", "Valuations", "Rules"] {
                let lines: String = changes
                    .iter()
                    .filter(|(within, _)| *within == part)
                    .map(|(_, line)| format!("  {line}\n"))
                    .collect();
                text += &if lines.is_empty() { lines } else { format!("{part}\n{lines}") };
            }
            // The two may declare the same thing.
            if lockstep_core::Definition::read(&text).is_ok() {
                return text;
            }
            assert!(changes.len() > 1, "{text}");
        }
    }

    /// Two phrases that are likely to be equal.
    pub fn pair(&self, random: &mut Rng) -> [String; 2] {
        let ((left, right), larger) = (pick(random, self.laws), pick(random, self.larger));
        [left, right].map(|side| larger.replace('□', side))
    }

    pub fn phrase(&self, random: &mut Rng) -> String {
        (self.phrase)(random)
    }

    /// The phrases in one program, with the same phrase for each metavariable, and its arguments.
    pub fn instances<const N: usize>(
        &self,
        phrases: &[String; N],
        random: &mut Rng,
    ) -> ([String; N], String) {
        let (program, arguments) = (self.program)(random);
        (
            self.filled(phrases.each_ref().map(|phrase| program.replace('□', phrase)), random),
            arguments,
        )
    }

    pub fn filled<const N: usize>(&self, mut texts: [String; N], random: &mut Rng) -> [String; N] {
        for (name, choices) in self.metavariables {
            let choice = pick(random, choices);
            texts = texts.map(|text| text.replace(name, choice));
        }
        texts
    }
}
