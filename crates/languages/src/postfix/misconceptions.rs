//! PostFix as some students believe it to be.

use super::DEFINITIONS;
use crate::misconceptions::{FIRST_ARGUMENT_AT_THE_BOTTOM, FLOORED, Misconception};

pub(super) const ALL: &[Misconception] = &[
    Misconception {
        diagnosis: "That is what you get with the operands reversed. The top of the stack is the right operand.",
        bases: DEFINITIONS,
        changes: "
Rules
  [arithop] ⟨A . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = N₁ A N₂
  [relop-true] ⟨R . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, 1 . S⟩ where N₁ R N₂
  [relop-false] ⟨R . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, 0 . S⟩ where not (N₁ R N₂)",
    },
    Misconception {
        diagnosis: FIRST_ARGUMENT_AT_THE_BOTTOM,
        bases: DEFINITIONS,
        changes: "
Functions
  backwards : Int* → Int* = λi* . matching i* ▷ i . i_rest* ‖ (backwards i_rest*) @ [i] ▷ else [] endmatching
Valuations
  𝒫⟦(postfix N Q)⟧ = λi* . if (length i*) = 𝒩⟦N⟧
    then resToAns (top (𝒬⟦Q⟧ (Value* ↦ Stack (map Int ↦ Value (backwards i*))))) else errorAnswer fi",
    },
    Misconception {
        diagnosis: "That is what you get if `nget` counts from 0. It counts from 1, once the index is off the stack.",
        bases: DEFINITIONS,
        changes: "
Valuations
  𝒞⟦nget⟧ = λs . matching (top s)
    ▷ (Value ↦ Result (Int ↦ Value i)) ‖ push (intAt (i + 1) (pop s)) (pop s) ▷ else errorStack endmatching
Rules
  [nget] ⟨nget . Q, N . S⟩ ⇒ ⟨Q, N′ . S⟩ where N′ = nth (N + 1) S",
    },
    Misconception {
        diagnosis: "That is what you get if `nget` counts from the bottom of the stack. It counts from the top.",
        bases: DEFINITIONS,
        changes: "
Valuations
  𝒞⟦nget⟧ = λs . matching s
    ▷ (Value* ↦ Stack ((Int ↦ Value i) . v*)) ‖ push (intAt ((length v*) + 1 − i) (pop s)) (pop s)
    ▷ else errorStack endmatching
Rules
  [nget] ⟨nget . Q, N . S⟩ ⇒ ⟨Q, N′ . S⟩ where N′ = nth ((length S) + 1 − N) S",
    },
    Misconception {
        diagnosis: "That is what you get with `sel` reversed. A test of 0 selects the top value, and any other the one below it.",
        bases: DEFINITIONS,
        changes: "
Valuations
  𝒞⟦sel⟧ = λs . matching (top (pop (pop s)))
    ▷ (Value ↦ Result (Int ↦ Value i)) ‖ push (if i =Int 0 then top (pop s) else top s fi) (pop (pop (pop s)))
    ▷ else errorStack endmatching
Rules
  [sel-true] ⟨sel . Q, V₁ . V₂ . N . S⟩ ⇒ ⟨Q, V₁ . S⟩ where N ≠ 0
  [sel-false] ⟨sel . Q, V₁ . V₂ . 0 . S⟩ ⇒ ⟨Q, V₂ . S⟩",
    },
    Misconception {
        diagnosis: "That is what you get if a sequence is run when it is pushed. It stays on the stack as one value until `exec` takes it.",
        bases: DEFINITIONS,
        changes: "
Valuations
  𝒞⟦(Q)⟧ = 𝒬⟦Q⟧
Rules
  [seq] ⟨(Q′) . Q, S⟩ ⇒ ⟨Q′ @ Q, S⟩",
    },
    Misconception {
        diagnosis: "That is what you get if `exec` puts the sequence after the remaining commands. It goes before them.",
        bases: DEFINITIONS,
        changes: "
Rules
  [execute] ⟨exec . Q, (Q′) . S⟩ ⇒ ⟨Q @ Q′, S⟩",
    },
    Misconception {
        diagnosis: FLOORED,
        bases: DEFINITIONS,
        changes: "
Rules
  [floor] ⟨div . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = (N₂ − (N₂ % N₁ + N₁) % N₁) / N₁
  [floor] ⟨rem . Q, N₁ . N₂ . S⟩ ⇒ ⟨Q, N . S⟩ where N = (N₂ % N₁ + N₁) % N₁",
    },
];
