// @ts-check
// usage: node time-wasm.mjs PROGRAM ARGUMENTS SEMANTICS
// Prints the median of five runs in seconds, after one that is not counted.

/** @type {typeof import("../wasm/js/index.js")} */
const { run } = await import(new URL("../../target/npm/node.js", import.meta.url).href);
const [program = "", args, name] = process.argv.slice(2);
const semantics = name === "operational" ? name : "denotational";

/** @returns {number} */
function seconds() {
  const start = performance.now();
  const { outcome } = run(program, { args, semantics, maxSteps: 100_000_000 });
  if (outcome !== "answer") throw new Error(`the run ended with ${outcome}`);
  return (performance.now() - start) / 1000;
}

seconds();
console.log(Array.from({ length: 5 }, seconds).sort((a, b) => a - b)[2]);
