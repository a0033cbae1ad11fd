//! The EL family as some students believe it to be.

use crate::misconceptions::{FLOORED, Misconception, OPERANDS_REVERSED};

const WITH_ARGUMENTS: &[&str] = &["el", "elm"];
const WITHOUT_ARGUMENTS: &[&str] = &["elmm", "elmm-with-int", "elmm-restricted"];

const RIGHT_OPERAND_FIRST: &str = "That is what you get if the right operand is evaluated first. The progress rules go from left to right.";

pub(super) const ALL: &[Misconception] = &[
    Misconception {
        diagnosis: OPERANDS_REVERSED,
        bases: WITH_ARGUMENTS,
        changes: "
Rules
  [arithop] ⟨(A N₁ N₂), N*⟩ ⇒ ⟨N, N*⟩ where N = N₂ A N₁",
    },
    Misconception {
        diagnosis: OPERANDS_REVERSED,
        bases: &["el"],
        changes: "
Rules
  [relop] ⟨(R N₁ N₂), N*⟩ ⇒ ⟨B, N*⟩ where B = N₂ R N₁",
    },
    Misconception {
        diagnosis: OPERANDS_REVERSED,
        bases: WITHOUT_ARGUMENTS,
        changes: "
Rules
  [arithop] (A N₁ N₂) ⇒ N where N = N₂ A N₁",
    },
    Misconception {
        diagnosis: FLOORED,
        bases: WITH_ARGUMENTS,
        changes: "
Rules
  [floor] ⟨(/ N₁ N₂), N*⟩ ⇒ ⟨N, N*⟩ where N = (N₁ − (N₁ % N₂ + N₂) % N₂) / N₂
  [floor] ⟨(% N₁ N₂), N*⟩ ⇒ ⟨N, N*⟩ where N = (N₁ % N₂ + N₂) % N₂",
    },
    Misconception {
        diagnosis: FLOORED,
        bases: &["elmm", "elmm-with-int"],
        changes: "
Rules
  [floor] (/ N₁ N₂) ⇒ N where N = (N₁ − (N₁ % N₂ + N₂) % N₂) / N₂
  [floor] (% N₁ N₂) ⇒ N where N = (N₁ % N₂ + N₂) % N₂",
    },
    Misconception {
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
    Misconception {
        diagnosis: "That is what you get if `arg` counts from 0. It counts from 1.",
        bases: WITH_ARGUMENTS,
        changes: "
Valuations
  𝒩ℰ⟦(arg N)⟧ = λi* . (Int ↦ Answer (nth (𝒩⟦N⟧ + 1) i*))
Rules
  [input] ⟨(arg N), N*⟩ ⇒ ⟨N′, N*⟩ where N′ = nth (N + 1) N*",
    },
    Misconception {
        diagnosis: RIGHT_OPERAND_FIRST,
        bases: WITH_ARGUMENTS,
        changes: "
Rules
  [right] ⟨(A NE₁ NE₂), N*⟩ ⇒ ⟨(A NE₁ NE₂′), N*⟩ if ⟨NE₂, N*⟩ ⇒ ⟨NE₂′, N*⟩",
    },
    Misconception {
        diagnosis: RIGHT_OPERAND_FIRST,
        bases: WITHOUT_ARGUMENTS,
        changes: "
Rules
  [right] (A NE₁ NE₂) ⇒ (A NE₁ NE₂′) if NE₂ ⇒ NE₂′",
    },
];
