import assert from "node:assert/strict";
import { test } from "node:test";
import { equiv, meaning } from "../../../target/npm/node.js";

test("equiv gives each of the three verdicts", () => {
  assert.equal(equiv("1 add 2 add", "3 add").lines[1].by, "(4.1)");
  assert.deepEqual(equiv("(el 1 (if (= (arg 1) 90210) 1 0))", "(el 1 0)").counterexample.args, ["90210"]);
  assert.equal(equiv("(postfix 0 (1 swap dup exec) dup exec)", "(postfix 0 1)").verdict, "unknown");
});

test("equiv takes a language for each side, and says which side is at fault", () => {
  assert.equal(equiv("(+ 1 2)", "3", { lang: ["elmm", "el"] }).verdict, "equal");
  assert.throws(() => equiv("1 add", "1 ad"), { name: "LockstepError", origin: "second" });
});

test("meaning gives a closed form, and a sequence's graph", () => {
  assert.match(meaning("(postfix 2 3 sub)").meaning, /\[i₁, i₂\] ‖ \(Int ↦ Answer \(i₁ −Int 3\)\)/);
  assert.deepEqual(meaning("3 add").graph.at(-1), ["[5, 23]", "[8, 23]"]);
});
