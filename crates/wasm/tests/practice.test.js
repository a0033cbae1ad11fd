// `cargo xtask npm` builds the package and runs these.

import assert from "node:assert/strict";
import { test } from "node:test";
import { definition, definitionLatex, exercise, render, verify, worksheet } from "../../../target/npm/node.js";

test("a printed proof verifies, and a slip in it is wrong", () => {
  const proof = render("(postfix 1 3 sub)", { args: [7], columns: "denotational" });
  assert.equal(verify(proof).ok, true);
  const { ok, lines } = verify(proof.replace("Answer 4", "Answer 5"));
  assert.deepEqual([ok, lines.at(-1).status], [false, "wrong"]);
  assert.throws(() => verify("definition: forth\n1 = 1"), { name: "LockstepError", origin: "proof" });
});

test("a derivation is marked line by line, and must derive its goal", () => {
  const tree = "|- 1 + 2 : int\n  |- 1 : int\n  |- 2 : int   by T-Bool";
  assert.deepEqual(verify(tree, { lang: "stlc" }).lines.map((line) => line.status), ["follows", "follows", "wrong"]);
  assert.equal(verify("|- 1 : int", { lang: "stlc", goal: "|- 1 : ?" }).ok, true);
  assert.equal(verify("|- 1 : int", { lang: "stlc", goal: "|- 1 + 2 : ?" }).ok, false);
  assert.match(definitionLatex(definition("stlc")), /\\inferrule/);
});

test("an attempt goes on from its link", () => {
  const { link } = exercise("(postfix 1 3 sub)", { args: [7], replies: ["[num] <sub, [3, 7]>"] });
  const [attempt] = exercise(link, { replies: ["[arithop] <[], [-4]>"] }).exercises;
  assert.deepEqual(attempt.replies.map((reply) => reply.judgement), ["right", "wrong"]);
  assert.match(attempt.replies[1].misconception, /operands reversed/);
});

test("a seed gives the programs that it gives natively", () => {
  const [first] = exercise(null, { topic: "exec", seed: "week 3", count: 1 }).exercises;
  assert.deepEqual([first.program, first.args], ["(postfix 2 5 (swap sub) exec)", ["2", "8"]]);
  assert.match(worksheet(null, { topic: "sel", format: "latex" }), /\\textbf\{Key\}/);
  assert.throws(() => exercise(null, { seed: "x" }), TypeError);
});
