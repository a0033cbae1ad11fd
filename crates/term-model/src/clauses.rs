//! The clauses of the translations, as they are shown. `translate.rs` of each language builds their right-hand sides.

#[derive(PartialEq)]
pub(crate) struct Clause {
    pub name: &'static str,
    pub equation: &'static str,
    /// Where the paper has it. None for an extension of ours.
    pub figure: Option<&'static str>,
}

const fn paper(figure: &'static str, name: &'static str, equation: &'static str) -> Clause {
    Clause { name, equation, figure: Some(figure) }
}

const fn ours(name: &'static str, equation: &'static str) -> Clause {
    Clause { name, equation, figure: None }
}

pub(super) static RUN: Clause =
    paper("Fig 6", "run", "⟦run e⟧ = new P1 (λp1. … new P_n (λp_n. ⟦e⟧ κ0))");
pub(super) static NUMERAL: Clause = paper("Fig 6", "numeral", "⟦n⟧ = λκ. in_N n κ");
pub(super) static VARIABLE: Clause = paper("Fig 6", "variable", "⟦x⟧ = λκ. deref x κ");
pub(super) static LAMBDA: Clause = paper(
    "Fig 6",
    "lambda",
    "⟦(lambda (x₁ …) e)⟧ = λκ. in_F (λv*. λκ'. spread_n v* (λv1 … v_n. new v1 (λx1. … new v_n (λx_n. ⟦e⟧ κ')))) κ",
);
pub(super) static APPLICATION: Clause = paper(
    "Fig 6",
    "application",
    "⟦(e₀ e₁ …)⟧ = λκ. ⟦e₀⟧ (λf. ⟦e₁⟧ (λv1. … out_F f (λf'. f' ⟨v1, …⟩ κ)))",
);
pub(super) static SET: Clause =
    paper("Fig 6", "set!", "⟦(set! x e)⟧ = λκ. ⟦e⟧ (λv. update x v (κ Ω))");
pub(super) static LETREC: Clause = paper(
    "Fig 6",
    "letrec",
    "⟦(letrec ((x₁ e₁) …) e)⟧ = λκ. new Ω (λx1. … ⟦e₁⟧ (λv1. update x1 v1 (… ⟦e⟧ κ)))",
);

pub(super) static VALUE: Clause = paper("Fig 8", "variable", "⟦x⟧ = λκ. κ x");
pub(super) static CELL_LAMBDA: Clause = paper(
    "Fig 8",
    "lambda",
    "⟦(lambda (x₁ …) e)⟧ = λκ. in_F (λv*. λκ'. spread_n v* (λx1 … x_n. ⟦e⟧ κ')) κ",
);
pub(super) static CELL_LET: Clause =
    paper("section 6.2", "let", "⟦(let ((x₁ rhs₁) …) e)⟧ = λκ. ⟦rhs₁⟧ (λx1. … ⟦e⟧ κ)");
pub(super) static MAKE_CELL: Clause =
    paper("Fig 8", "make-cell", "⟦(make-cell e)⟧ = λκ. ⟦e⟧ (λv. new v κ)");
pub(super) static CELL_REF: Clause = paper("Fig 8", "cell-ref", "⟦(cell-ref x)⟧ = λκ. deref x κ");
pub(super) static CELL_SET: Clause =
    paper("Fig 8", "cell-set!", "⟦(cell-set! x e)⟧ = λκ. ⟦e⟧ (λv. update x v (κ Ω))");

pub(super) static BOOLEAN: Clause = ours("boolean", "⟦b⟧ = λκ. in_B b κ");
pub(super) static IF: Clause =
    ours("if", "⟦(if e₀ e₁ e₂)⟧ = λκ. ⟦e₀⟧ (λv. test v (⟦e₁⟧ κ) (⟦e₂⟧ κ))");
pub(super) static ONE_ARMED_IF: Clause =
    ours("one-armed if", "⟦(if e₀ e₁)⟧ = λκ. ⟦e₀⟧ (λv. test v (⟦e₁⟧ κ) (in_U unit κ))");
pub(super) static BEGIN: Clause = ours("begin", "⟦(begin e₁ … e)⟧ = λκ. ⟦e₁⟧ (λv. … ⟦e⟧ κ)");
pub(super) static LET: Clause = ours("let", "⟦(let ((x e₁) …) e)⟧ = ⟦((lambda (x …) e) e₁ …)⟧");
pub(super) static LET_STAR: Clause =
    ours("let*", "⟦(let* (b₁ b₂ …) e)⟧ = ⟦(let (b₁) (let* (b₂ …) e))⟧");
pub(super) static NAMED_LET: Clause =
    ours("named let", "⟦(let f ((x e₁) …) e)⟧ = ⟦((letrec ((f (lambda (x …) e))) f) e₁ …)⟧");
pub(super) static DEFINE: Clause = ours("define", "⟦(define x e₁) … e⟧ = ⟦(letrec ((x e₁) …) e)⟧");
pub(super) static COND: Clause = ours("cond", "⟦(cond (e₀ e₁) c …)⟧ = ⟦(if e₀ e₁ (cond c …))⟧");
pub(super) static ARROW: Clause =
    ours("=>", "⟦(cond (e₀ => e₁) c …)⟧ = ⟦((lambda (t) (if t (e₁ t) (cond c …))) e₀)⟧");
pub(super) static DO: Clause = ours(
    "do",
    "⟦(do ((x e₁ e₂) …) (e₀ e) c …)⟧ = ⟦(let f ((x e₁) …) (if e₀ e (begin c … (f e₂ …))))⟧",
);
pub(super) static AND: Clause = ours("and", "⟦(and e₁ e₂ …)⟧ = ⟦(if e₁ (and e₂ …) #f)⟧");
pub(super) static OR: Clause =
    ours("or", "⟦(or e₁ e₂ …)⟧ = ⟦((lambda (t) (if t t (or e₂ …))) e₁)⟧");
pub(super) static WHEN: Clause = ours("when", "⟦(when e₀ e₁)⟧ = ⟦(if e₀ e₁)⟧");
pub(super) static UNLESS: Clause = ours("unless", "⟦(unless e₀ e₁)⟧ = ⟦(if e₀ (if #f #f) e₁)⟧");

pub(super) static SKIP: Clause = ours("skip", "⟦skip⟧ = λκ. κ");
pub(super) static DIVERGE: Clause = ours("diverge", "⟦diverge⟧ = λκ. Ω");
pub(super) static ASSIGN: Clause = ours(":=", "⟦x := E⟧ = λκ. ⟦E⟧ (λv. update x v κ)");
pub(super) static WRITE: Clause = ours("write", "⟦write(E)⟧ = λκ. ⟦E⟧ (λv. write v κ)");
pub(super) static READ: Clause = ours("read", "⟦read(x)⟧ = λκ. read (λv. update x v κ)");
pub(super) static CALL: Clause = ours("call", "⟦P⟧ = λκ. P κ");
pub(super) static CALL_WITH: Clause = ours("call with an argument", "⟦P(Q)⟧ = λκ. P Q κ");
pub(super) static CONDITIONAL: Clause = ours(
    "if",
    "⟦if E₁ = E₂ then C₁ else C₂ fi⟧ = λκ. ⟦E₁⟧ (λv1. ⟦E₂⟧ (λv2. if (= v1 v2) (⟦C₁⟧ κ) (⟦C₂⟧ κ)))",
);
pub(super) static BLOCK: Clause = ours(
    "block",
    "⟦begin new x; procedure P; C; … C₁; C₂ … end⟧ = λκ. new 0 (λx. (λP. … ⟦C₁⟧ (⟦C₂⟧ (… κ))) ⟦C⟧)",
);
pub(super) static INTEGER: Clause = ours("numeral", "⟦N⟧ = λκ. κ N");
pub(super) static CONTENTS: Clause = ours("contents", "⟦contents(x)⟧ = λκ. deref x κ");
pub(super) static OPERATION: Clause =
    ours("arithmetic", "⟦E₁ A E₂⟧ = λκ. ⟦E₁⟧ (λv1. ⟦E₂⟧ (λv2. compute (A v1 v2) κ))");

pub(super) static SCHEME: &[&Clause] =
    &[&NUMERAL, &VARIABLE, &LAMBDA, &APPLICATION, &SET, &LETREC, &RUN, &LET];
pub(super) static SCHEME_CELL: &[&Clause] = &[
    &NUMERAL,
    &VALUE,
    &CELL_LAMBDA,
    &APPLICATION,
    &LETREC,
    &CELL_LET,
    &MAKE_CELL,
    &CELL_REF,
    &CELL_SET,
    &RUN,
];
pub(super) static SCHEME_EXTENSIONS: &[&Clause] = &[
    &BOOLEAN,
    &IF,
    &ONE_ARMED_IF,
    &BEGIN,
    &LET_STAR,
    &NAMED_LET,
    &DEFINE,
    &COND,
    &ARROW,
    &DO,
    &AND,
    &OR,
    &WHEN,
    &UNLESS,
];
pub(super) static ALGOL: &[&Clause] = &[
    &SKIP,
    &DIVERGE,
    &ASSIGN,
    &WRITE,
    &READ,
    &CALL,
    &CALL_WITH,
    &CONDITIONAL,
    &BLOCK,
    &INTEGER,
    &CONTENTS,
    &OPERATION,
];
