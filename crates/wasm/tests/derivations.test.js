import assert from "node:assert/strict";
import { test } from "node:test";
import { derive, graph, link, mark, renderDerivation, renderGraph, run, steps } from "../../../target/npm/node.js";

const TERM = "(λx. x x) ((λy. y) z)";

test("named runs are chosen by name, and a link keeps the choices", () => {
  const counted = run("while 0 < x do x := x - 1", { lang: "imp", args: "x = 3" });
  assert.deepEqual([counted.agree, counted.runs["big-step"]], [true, "{x ↦ 0}"]);
  assert.deepEqual(Object.keys(run(TERM, { lang: "lambda", semantics: ["any-order", "call-by-name"] }).runs), ["any-order", "call-by-name"]);
  const chosen = link(TERM, { lang: "lambda", semantics: "any-order", choose: [2] });
  assert.equal(steps(chosen).steps[1].text, "(λx. x x) z");
  assert.throws(() => run(TERM, { lang: "lambda", semantics: "lazy" }), /no run called `lazy`/);
});

test("derive fills in each unknown, or names the premise that failed", () => {
  assert.deepEqual(derive("|- \\x: int. x : ?", { lang: "stlc" }).unknowns, ["int → int"]);
  const refuted = derive("|- 1 + true : ?", { lang: "stlc" });
  assert.deepEqual([refuted.holds, refuted.tree.premises[1].status], [false, "failed"]);
  assert.match(renderDerivation("|- 1 : ?", { lang: "stlc", format: "latex" }), /prooftree/);
});

test("graph gives every configuration, as far as its budget", () => {
  const options = { lang: "lambda", semantics: "any-order" };
  assert.deepEqual([graph(TERM, options).nodes.length, graph(TERM, options).complete], [6, true]);
  assert.equal(graph(TERM, { ...options, maxNodes: 2 }).complete, false);
  assert.match(renderGraph(TERM, "svg", options), /^<svg/);
});

test("mark gives every hand-in a row", () => {
  const text = renderDerivation("|- 1 + 2 : ?", { lang: "stlc" });
  const { rows, csv } = mark([{ name: "=a", text }, { name: "b", text: "|- 1 : int" }], { lang: "stlc", goal: "|- 1 + 2 : ?" });
  assert.deepEqual(rows.map((row) => row.grade), ["correct", "wrong"]);
  assert.match(csv, /"'=a",correct,1,/);
});
