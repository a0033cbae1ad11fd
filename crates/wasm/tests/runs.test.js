// `cargo xtask npm` builds the package and runs these.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as lockstep from "../../../target/npm/node.js";

const { link, prove, render, run, show, steps } = lockstep;
const PROGRAM = "(postfix 2 3 sub swap pop)";

test("every declared function exists", () => {
  const types = readFileSync(new URL("../js/index.d.ts", import.meta.url), "utf8");
  const declared = new Set([...types.matchAll(/^export function (\w+)/gm)].map(([, name]) => name));
  assert.deepEqual([...declared].sort(), Object.keys(lockstep).filter((name) => name !== "initSync").sort());
});

test("run gives the command line's JSON", () => {
  const expected = { outcome: "answer", answer: "4", reason: null, operational: "4", denotational: "4", agree: true, steps: 4 };
  for (const args of ["7 8", "[7, 8]", [7, 8], [7n, "8"]]) assert.deepEqual(run(PROGRAM, { args }), expected);
  assert.equal(run("(postfix 1 1 add)", { args: [10n ** 30n] }).answer, String(10n ** 30n + 1n));
  assert.equal(run("(elmm (/ 1 0))").outcome, "error");
  assert.equal(run(PROGRAM, { args: [7, 8], maxSteps: 3 }).outcome, "limit");
  assert.equal(run(PROGRAM, { args: [7, 8], semantics: "operational" }).denotational, null);
});

test("steps, prove and show give the rows", () => {
  const options = { args: [7, 8], detail: "outline" };
  const sequence = steps(PROGRAM, options).steps;
  assert.deepEqual(sequence.map((step) => step.rule), [null, "num", "arithop", "swap", "pop"]);
  assert.deepEqual(sequence[1].stack, ["3", "7", "8"]);
  const { lines } = prove(PROGRAM, options);
  assert.deepEqual(lines.map((line) => line.by === null), lines.map((_, i) => i === 0));
  assert.deepEqual(show(PROGRAM, options).rows.flatMap((row) => row.lines), lines);
  assert.deepEqual(steps(PROGRAM, { ...options, rows: [3, Infinity] }).steps, sequence.slice(3));
});

test("render gives documents", () => {
  assert.match(render(PROGRAM, { args: [7, 8], format: "latex" }), /^\\documentclass.*\\end\{document\}\n$/s);
  assert.match(render(PROGRAM, { args: [7, 8], columns: "denotational" }), /^definition: postfix\n/);
});

test("a link is a program", () => {
  const url = link(PROGRAM, { args: [7, 8], step: 2, base: "https://example.edu/" });
  assert.match(url, /^https:\/\/example\.edu\/#1-[\w-]+$/);
  assert.equal(run(url).answer, "4");
  assert.equal(run(url, { args: [10, 0] }).answer, "7");
  assert.throws(() => run(url.slice(0, -3)), { origin: "link", message: /truncated/ });
});

test("a syntax error has its place in JavaScript's units", () => {
  const span = { start: 22, end: 25, line: 2, column: 18 };
  const error = { name: "LockstepError", origin: "program", help: "did you mean `sub`?", span };
  assert.throws(() => run("; 🙂\n(postfix 0 {é} 5 sbu)"), error);
  assert.throws(() => run(PROGRAM, { args: "2.5" }), { origin: "args" });
});

test("a wrong call is a TypeError, and the next call works", () => {
  for (const options of [[7, 8], { arguments: [7] }, { args: [2 ** 60] }, { args: [0.5] }, { maxSteps: -1 }, { lang: "c" }]) {
    assert.throws(() => run(PROGRAM, options), TypeError);
  }
  assert.throws(() => run(42), TypeError);
  assert.equal(run("(elmm 1)").answer, "1");
});

test("just below each limit everything works, and past it input is refused", () => {
  const sum = (depth) => `(elmm ${"(+ 1 ".repeat(depth - 1)}0${")".repeat(depth)}`;
  const sequences = (depth) => `(postfix 0 ${"(".repeat(depth - 1)}7${") exec".repeat(depth - 1)})`;
  const numeral = (digits) => `(postfix 0 ${"9".repeat(digits)} 1 sub)`;
  const long = (bytes) => `(postfix 0 0${" 1 add".repeat(Math.floor((bytes - 13) / 6))})`;
  for (const [make, limit, past] of [[sum, 1000, 1001], [sequences, 1000, 1001], [numeral, 100_000, 100_001], [long, 2 ** 20, 2 ** 20 + 6]]) {
    const result = run(make(limit));
    assert.deepEqual([result.outcome, result.agree], ["answer", true]);
    for (const row of [0, 1, result.steps + 1]) {
      const [{ lines }] = show(make(limit), { rows: [row, row] }).rows;
      assert.deepEqual(lines.filter((line) => line.relation), []);
    }
    assert.throws(() => run(make(past)), { name: "LockstepError", message: /limit/ });
  }
});

test("names split a run into cases", () => {
  const division = "(postfix 1 6 swap div)";
  const { cases } = run(division, { args: ["x"] });
  assert.deepEqual(cases.map((one) => one.outcome).sort(), ["answer", "error"]);
  assert.deepEqual(run(division, { args: "x", case: 2 }), cases[1]);
  assert.deepEqual(prove(division, { args: "x" }).cases.map((one) => one.assuming), cases.map((one) => one.assuming));
  assert.equal(render(division, { args: "x" }).match(/^assuming: /gm).length, 2);
  assert.throws(() => run(division, { args: "x", case: 3 }), /no case 3/);
});
