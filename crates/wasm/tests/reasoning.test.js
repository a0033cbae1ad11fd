import assert from "node:assert/strict";
import { test } from "node:test";
import { equiv, hoare, iterates, meaning } from "../../../target/npm/node.js";

test("equiv gives each of the three verdicts", () => {
  assert.equal(equiv("1 add 2 add", "3 add").lines[1].by, "(4.1)");
  assert.deepEqual(equiv("(el 1 (if (= (arg 1) 90210) 1 0))", "(el 1 0)").counterexample.args, ["90210"]);
  assert.equal(equiv("(postfix 0 (1 swap dup exec) dup exec)", "(postfix 0 1)").verdict, "unknown");
});

test("equiv takes a language for each side, and says which side is at fault", () => {
  assert.equal(equiv("(+ 1 2)", "3", { lang: ["elmm", "el"] }).verdict, "equal");
  assert.throws(() => equiv("1 add", "1 ad"), { name: "LockstepError", origin: "second" });
  assert.equal(equiv("(Q) exec", "Q", { forAll: "Q" }).verdict, "equal");
});

test("meaning gives a closed form, and a sequence's graph", () => {
  assert.match(meaning("(postfix 2 3 sub)").meaning, /\[i₁, i₂\] ‖ \(Int ↦ Answer \(i₁ −Int 3\)\)/);
  assert.deepEqual(meaning("3 add").graph.at(-1), ["[5, 23]", "[8, 23]"]);
});

test("loops have laws, iterates and triples", () => {
  const loop = "while 0 < x do x := x - 1";
  assert.equal(equiv(loop, "if 0 < x then x := 0 else skip", { lang: "imp", hints: ["c; skip === c"] }).verdict, "equal");
  assert.equal(iterates(loop, 2, { lang: "imp" }).loops[0].iterates[2][1].when, "σ(x) = 1");
  assert.equal(hoare("{true} x := 1 {x = 1}").verdict, "proved");
  assert.equal(hoare("{true} x := x + 1 {x = 1}").store, "{x ↦ 1}");
});
