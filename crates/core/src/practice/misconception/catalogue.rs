//! The usual misconceptions, each as a change to a built-in definition.

pub(super) const OPERANDS_REVERSED: &str = "That is what you get with the operands reversed.";
pub(in crate::practice) const FIRST_ARGUMENT_AT_THE_BOTTOM: &str =
    "That is what you get with the first argument at the bottom of the stack. It goes on top.";
pub(super) const FLOORED: &str = "That is what you get if division rounds down. It truncates toward zero, and the remainder has the dividend's sign.";
pub(super) const COMPOSED_BACKWARDS: &str =
    "That is what you get if ∘ is read from left to right. In `f ∘ g`, it is `g` that comes first.";
pub(super) const MISSING_INJECTION: &str =
    "An injection is missing. A value is in a sum domain only once it has been injected.";

/// A semantics as some students believe it to be.
pub(super) struct Variant {
    pub diagnosis: &'static str,
    /// The built-in definitions that it can change.
    pub bases: &'static [&'static str],
    /// What follows `extends`.
    pub changes: &'static str,
}

const POSTFIX: &[&str] = &["postfix", "postfix-with-stack"];
const WITH_ARGUMENTS: &[&str] = &["el", "elm"];
const WITHOUT_ARGUMENTS: &[&str] = &["elmm", "elmm-with-int", "elmm-restricted"];

/// Reversed operands, floored division and ∘ have no clauses here: they are tried on any term, in `twist`.
pub(super) const VARIANTS: &[Variant] = &[
    Variant {
        diagnosis: "That is what you get with the operands reversed. The top of the stack is the right operand.",
        bases: POSTFIX,
        changes: "
Rules
  [arithop] ⟨A . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = N₁ A N₂
  [relop-true] ⟨R . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, 1 . S⟩ where N₁ R N₂
  [relop-false] ⟨R . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, 0 . S⟩ where not (N₁ R N₂)",
    },
    Variant {
        diagnosis: OPERANDS_REVERSED,
        bases: WITH_ARGUMENTS,
        changes: "
Rules
  [arithop] ⟨(A N₁ N₂), N*⟩ ⇒ ⟨N, N*⟩ where N = N₂ A N₁",
    },
    Variant {
        diagnosis: OPERANDS_REVERSED,
        bases: &["el"],
        changes: "
Rules
  [relop] ⟨(R N₁ N₂), N*⟩ ⇒ ⟨B, N*⟩ where B = N₂ R N₁",
    },
    Variant {
        diagnosis: OPERANDS_REVERSED,
        bases: WITHOUT_ARGUMENTS,
        changes: "
Rules
  [arithop] (A N₁ N₂) ⇒ N where N = N₂ A N₁",
    },
    Variant {
        diagnosis: FIRST_ARGUMENT_AT_THE_BOTTOM,
        bases: POSTFIX,
        changes: "
Functions
  backwards : Int* → Int* = λi* . matching i* ▷ i . i_rest* ‖ (backwards i_rest*) @ [i] ▷ else [] endmatching
Valuations
  𝒫⟦(postfix N Q)⟧ = λi* . if (length i*) = 𝒩⟦N⟧
    then resToAns (top (𝒬⟦Q⟧ (Value* ↦ Stack (map Int ↦ Value (backwards i*))))) else errorAnswer fi",
    },
    Variant {
        diagnosis: "That is what you get if `nget` counts from 0. It counts from 1, once the index is off the stack.",
        bases: POSTFIX,
        changes: "
Valuations
  𝒞⟦nget⟧ = λs . matching (top s)
    ▷ (Value ↦ Result (Int ↦ Value i)) ‖ push (intAt (i + 1) (pop s)) (pop s) ▷ else errorStack endmatching
Rules
  [nget] ⟨nget . Q, N . S⟩ ⇒ ⟨Q, N′ . S⟩ where N′ = nth (N + 1) S",
    },
    Variant {
        diagnosis: "That is what you get if `nget` counts from the bottom of the stack. It counts from the top.",
        bases: POSTFIX,
        changes: "
Valuations
  𝒞⟦nget⟧ = λs . matching s
    ▷ (Value* ↦ Stack ((Int ↦ Value i) . v*)) ‖ push (intAt ((length v*) + 1 − i) (pop s)) (pop s)
    ▷ else errorStack endmatching
Rules
  [nget] ⟨nget . Q, N . S⟩ ⇒ ⟨Q, N′ . S⟩ where N′ = nth ((length S) + 1 − N) S",
    },
    Variant {
        diagnosis: "That is what you get with `sel` reversed. A test of 0 selects the top value, and any other the one below it.",
        bases: POSTFIX,
        changes: "
Valuations
  𝒞⟦sel⟧ = λs . matching (top (pop (pop s)))
    ▷ (Value ↦ Result (Int ↦ Value i)) ‖ push (if i =Int 0 then top (pop s) else top s fi) (pop (pop (pop s)))
    ▷ else errorStack endmatching
Rules
  [sel-true] ⟨sel . Q, V₁ . V₂ . N . S⟩ ⇒ ⟨Q, V₁ . S⟩ where N ≠ 0
  [sel-false] ⟨sel . Q, V₁ . V₂ . 0 . S⟩ ⇒ ⟨Q, V₂ . S⟩",
    },
    Variant {
        diagnosis: "That is what you get if a sequence is run when it is pushed. It stays on the stack as one value until `exec` takes it.",
        bases: POSTFIX,
        changes: "
Valuations
  𝒞⟦(Q)⟧ = 𝒬⟦Q⟧
Rules
  [seq] ⟨(Q′) . Q, S⟩ ⇒ ⟨Q′ @ Q, S⟩",
    },
    Variant {
        diagnosis: "That is what you get if `exec` puts the sequence after the remaining commands. It goes before them.",
        bases: POSTFIX,
        changes: "
Rules
  [execute] ⟨exec . Q, (Q′) . S⟩ ⇒ ⟨Q @ Q′, S⟩",
    },
    Variant {
        diagnosis: FLOORED,
        bases: POSTFIX,
        changes: "
Rules
  [floor] ⟨div . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = (N₂ − (N₂ % N₁ + N₁) % N₁) / N₁
  [floor] ⟨rem . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = (N₂ % N₁ + N₁) % N₁",
    },
    Variant {
        diagnosis: FLOORED,
        bases: WITH_ARGUMENTS,
        changes: "
Rules
  [floor] ⟨(/ N₁ N₂), N*⟩ ⇒ ⟨N, N*⟩ where N = (N₁ − (N₁ % N₂ + N₂) % N₂) / N₂
  [floor] ⟨(% N₁ N₂), N*⟩ ⇒ ⟨N, N*⟩ where N = (N₁ % N₂ + N₂) % N₂",
    },
    Variant {
        diagnosis: FLOORED,
        bases: &["elmm", "elmm-with-int"],
        changes: "
Rules
  [floor] (/ N₁ N₂) ⇒ N where N = (N₁ − (N₁ % N₂ + N₂) % N₂) / N₂
  [floor] (% N₁ N₂) ⇒ N where N = (N₁ % N₂ + N₂) % N₂",
    },
    Variant {
        diagnosis: "That is what you get if `and` and `or` short-circuit. In EL they evaluate both operands.",
        bases: &["el"],
        changes: "
Valuations
  ℬℰ⟦(and BE₁ BE₂)⟧ = λi* . matching (ℬℰ⟦BE₁⟧ i*)
    ▷ (Bool ↦ BoolAnswer true) ‖ ℬℰ⟦BE₂⟧ i* ▷ ba ‖ ba endmatching
  ℬℰ⟦(or BE₁ BE₂)⟧ = λi* . matching (ℬℰ⟦BE₁⟧ i*)
    ▷ (Bool ↦ BoolAnswer false) ‖ ℬℰ⟦BE₂⟧ i* ▷ ba ‖ ba endmatching
Rules
  [short] ⟨(and false BE), N*⟩ ⇒ ⟨false, N*⟩
  [short] ⟨(or true BE), N*⟩ ⇒ ⟨true, N*⟩
  [short] ⟨(and true BE), N*⟩ ⇒ ⟨BE, N*⟩
  [short] ⟨(or false BE), N*⟩ ⇒ ⟨BE, N*⟩",
    },
    Variant {
        diagnosis: "That is what you get if `arg` counts from 0. It counts from 1.",
        bases: WITH_ARGUMENTS,
        changes: "
Valuations
  𝒩ℰ⟦(arg N)⟧ = λi* . (Int ↦ Answer (nth (𝒩⟦N⟧ + 1) i*))
Rules
  [input] ⟨(arg N), N*⟩ ⇒ ⟨N′, N*⟩ where N′ = nth (N + 1) N*",
    },
    Variant {
        diagnosis: RIGHT_OPERAND_FIRST,
        bases: WITH_ARGUMENTS,
        changes: "
Rules
  [right] ⟨(A NE₁ NE₂), N*⟩ ⇒ ⟨(A NE₁ NE₂′), N*⟩ if ⟨NE₂, N*⟩ ⇒ ⟨NE₂′, N*⟩",
    },
    Variant {
        diagnosis: RIGHT_OPERAND_FIRST,
        bases: WITHOUT_ARGUMENTS,
        changes: "
Rules
  [right] (A NE₁ NE₂) ⇒ (A NE₁ NE₂′) if NE₂ ⇒ NE₂′",
    },
];

const RIGHT_OPERAND_FIRST: &str = "That is what you get if the right operand is evaluated first. The progress rules go from left to right.";
