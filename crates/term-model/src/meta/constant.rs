//! The constants: their names, types and rules as the definitions panel shows them.

use lockstep_base::integer::{Arithmetic, Comparison};

use super::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Unit,
    Boolean(bool),
    Successor,
    Predecessor,
    IsZero,
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    If,
    Fix,
    Omega(Omega),
    Pair,
    First,
    Second,
    Inl,
    Inr,
    Case,
    New,
    Deref,
    Update,
    Read,
    Write,
    Stop,
    InN,
    InF,
    InB,
    InU,
    OutN,
    OutF,
    Error(Cause),
    Compute,
    Spread(u32),
    Test,
    Print,
    Primitive(Primitive),
}

/// Where an Ω comes from. It explains a run that diverges, and makes no difference to the meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Omega {
    Written,
    Assignment,
    Uninitialised,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    NotAProcedure,
    NotAnInteger,
    ArgumentCount,
    ZeroDivisor,
}

/// The procedures of the initial context that compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Arithmetic(Arithmetic),
    Modulo,
    Comparison(Comparison),
    IsZero,
}

pub(crate) struct Declaration {
    pub constant: Constant,
    pub name: &'static str,
    pub domain: &'static str,
    /// Its reductions, separated by ` | `.
    pub rules: &'static str,
}

const fn declare(
    constant: Constant,
    name: &'static str,
    domain: &'static str,
    rules: &'static str,
) -> Declaration {
    Declaration { constant, name, domain, rules }
}

const fn arithmetic(operation: Arithmetic, name: &'static str, rules: &'static str) -> Declaration {
    declare(Constant::Arithmetic(operation), name, "int → int → int", rules)
}

const fn primitive(primitive: Primitive, name: &'static str) -> Declaration {
    declare(Constant::Primitive(primitive), name, "F", "prim ⟨inl n1, …⟩ K → K V")
}

impl Constant {
    pub const PCF: &[Declaration] = &[
        declare(Self::Unit, "unit", "unit", ""),
        declare(Self::Boolean(true), "true", "bool", ""),
        declare(Self::Boolean(false), "false", "bool", ""),
        declare(Self::Successor, "succ", "int → int", "succ n → n + 1"),
        declare(Self::Predecessor, "pred", "int → int", "pred n → n − 1"),
        declare(Self::IsZero, "zero?", "int → bool", "zero? 0 → true | zero? n → false"),
        arithmetic(Arithmetic::Add, "+", "+ m n → m + n"),
        arithmetic(Arithmetic::Subtract, "-", "- m n → m − n"),
        arithmetic(Arithmetic::Multiply, "*", "* m n → m × n"),
        arithmetic(Arithmetic::Divide, "quotient", "quotient m n → m / n"),
        arithmetic(Arithmetic::Remainder, "remainder", "remainder m n → m % n"),
        declare(Self::Comparison(Comparison::Equal), "=", "int → int → bool", "= m n → (m = n)"),
        declare(Self::Comparison(Comparison::Less), "<", "int → int → bool", "< m n → (m < n)"),
        declare(Self::Comparison(Comparison::Greater), ">", "int → int → bool", "> m n → (m > n)"),
        declare(Self::If, "if", "bool → α → α → α", "if true M N → M | if false M N → N"),
        declare(Self::Fix, "Y", "(α → α) → α", "Y M → M (Y M)"),
        declare(Self::Omega(Omega::Written), "Ω", "α", "Ω = Y (λx. x)"),
        declare(Self::Pair, "pair", "α → β → α × β", ""),
        declare(Self::First, "π1", "α × β → α", "π1 (pair M N) → M"),
        declare(Self::Second, "π2", "α × β → β", "π2 (pair M N) → N"),
        declare(Self::Inl, "inl", "α → α + β", ""),
        declare(Self::Inr, "inr", "β → α + β", ""),
        declare(
            Self::Case,
            "case",
            "α + β → (α → γ) → (β → γ) → γ",
            "case (inl V) M N → M V | case (inr V) M N → N V",
        ),
    ];

    /// Figs 1 to 3.
    pub const PROCESSES: &[Declaration] = &[
        declare(Self::New, "new", "α → (ref α → pr) → pr", "⟪new M N ; Σ⟫ → ⟪N l ; Σ[l ↦ M]⟫"),
        declare(Self::Deref, "deref", "ref α → (α → pr) → pr", "⟪deref l M ; Σ⟫ → ⟪M Σ(l) ; Σ⟫"),
        declare(
            Self::Update,
            "update",
            "ref α → α → pr → pr",
            "⟪update l M N ; Σ⟫ → ⟪N ; Σ[l ↦ M]⟫",
        ),
        declare(Self::Read, "read", "(int → pr) → pr", "⟪read M ; Σ⟫ —?n→ ⟪M n ; Σ⟫"),
        declare(Self::Write, "write", "int → pr → pr", "⟪write n M ; Σ⟫ —!n→ ⟪M ; Σ⟫"),
        declare(Self::Stop, "stop", "pr", "⟪stop ; Σ⟫ —√→ ⟪⟫"),
    ];

    /// The injections and extractions of section 6.1.
    pub const VALUES: &[Declaration] = &[
        declare(Self::InN, "in_N", "int → (Val → pr) → pr", "in_N n K → K (inl n)"),
        declare(Self::InF, "in_F", "F → (Val → pr) → pr", "in_F f K → K (inr (inl f))"),
        declare(
            Self::OutN,
            "out_N",
            "Val → (int → pr) → pr",
            "out_N (inl n) K → K n | out_N (inr V) K → error_integer",
        ),
        declare(
            Self::OutF,
            "out_F",
            "Val → (F → pr) → pr",
            "out_F (inr (inl f)) K → K f | out_F V K → error_procedure",
        ),
    ];

    /// What the paper does not have.
    pub const EXTENSIONS: &[Declaration] = &[
        declare(Self::InB, "in_B", "bool → (Val → pr) → pr", "in_B b K → K (inr (inr (inl b)))"),
        declare(Self::InU, "in_U", "unit → (Val → pr) → pr", "in_U u K → K (inr (inr (inr u)))"),
        declare(Self::Compute, "compute", "int → (int → pr) → pr", "compute n K → K n"),
        declare(
            Self::Spread(0),
            "spread",
            "Val* → (Val → … → Val → pr) → pr",
            "spread_n ⟨V1, …, V_n⟩ K → K V1 … V_n | spread_n ⟨V1, …, V_m⟩ K → error_arguments",
        ),
        declare(Self::Test, "test", "Val → pr → pr → pr", "test #f M N → N | test V M N → M"),
        declare(
            Self::Print,
            "print",
            "Val → pr → pr",
            "print (inl n) M → write n M | print (inr V) M → M",
        ),
        declare(Self::Error(Cause::NotAProcedure), "error_procedure", "pr", "⟪error ; Σ⟫ —✗→ ⟪⟫"),
        declare(Self::Error(Cause::NotAnInteger), "error_integer", "pr", "⟪error ; Σ⟫ —✗→ ⟪⟫"),
        declare(Self::Error(Cause::ArgumentCount), "error_arguments", "pr", "⟪error ; Σ⟫ —✗→ ⟪⟫"),
        declare(Self::Error(Cause::ZeroDivisor), "error_divisor", "pr", "⟪error ; Σ⟫ —✗→ ⟪⟫"),
    ];

    /// Each is named after its Scheme procedure.
    pub const PRIMITIVES: &[Declaration] = &[
        primitive(Primitive::Arithmetic(Arithmetic::Add), "prim_+"),
        primitive(Primitive::Arithmetic(Arithmetic::Subtract), "prim_-"),
        primitive(Primitive::Arithmetic(Arithmetic::Multiply), "prim_*"),
        primitive(Primitive::Arithmetic(Arithmetic::Divide), "prim_quotient"),
        primitive(Primitive::Arithmetic(Arithmetic::Remainder), "prim_remainder"),
        primitive(Primitive::Modulo, "prim_modulo"),
        primitive(Primitive::Comparison(Comparison::Equal), "prim_="),
        primitive(Primitive::Comparison(Comparison::Less), "prim_<"),
        primitive(Primitive::Comparison(Comparison::Greater), "prim_>"),
        primitive(Primitive::Comparison(Comparison::LessOrEqual), "prim_<="),
        primitive(Primitive::Comparison(Comparison::GreaterOrEqual), "prim_>="),
        primitive(Primitive::IsZero, "prim_zero?"),
    ];

    pub fn declarations() -> impl Iterator<Item = &'static Declaration> {
        [Self::PCF, Self::PROCESSES, Self::VALUES, Self::EXTENSIONS, Self::PRIMITIVES]
            .into_iter()
            .flatten()
    }

    pub fn declaration(self) -> &'static Declaration {
        let listed = if let Self::Spread(_) = self { Self::Spread(0) } else { self };
        Self::declarations()
            .find(|declared| declared.constant.means(listed))
            .unwrap_or(&Self::PCF[0])
    }

    pub fn name(self) -> String {
        match self {
            Self::Spread(count) => format!("spread{count}"),
            _ => self.declaration().name.to_owned(),
        }
    }

    pub fn named(word: &str) -> Option<Self> {
        let word = match word {
            "fix" => "Y",
            "Omega" => "Ω",
            "fst" => "π1",
            "snd" => "π2",
            _ => word,
        };
        match word.strip_prefix("spread") {
            // No text within the size limit can supply more arguments than this.
            Some(count) => count.parse().ok().filter(|&count| count < 1 << 19).map(Self::Spread),
            None => Self::declarations()
                .find(|declared| declared.name == word)
                .map(|declared| declared.constant),
        }
    }

    /// Whether the two are the same constant of the model.
    pub fn means(self, other: Self) -> bool {
        self == other || matches!((self, other), (Self::Omega(_), Self::Omega(_)))
    }

    /// How many operands make a redex. None for what is a value with any number.
    pub fn arity(self) -> Option<usize> {
        Some(match self {
            Self::Unit | Self::Boolean(_) | Self::Pair | Self::Inl | Self::Inr => return None,
            Self::Omega(_) | Self::Stop | Self::Error(_) => 0,
            Self::Successor | Self::Predecessor | Self::IsZero | Self::Fix => 1,
            Self::First | Self::Second | Self::Read => 1,
            Self::If | Self::Case | Self::Update | Self::Test => 3,
            _ => 2,
        })
    }

    pub fn of<const N: usize>(self, operands: [Term; N]) -> Term {
        operands.into_iter().fold(self.into(), Term::apply)
    }
}
