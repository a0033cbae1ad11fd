// @ts-check
// Cuts the WebAssembly in two, so that a first visit waits only for what the Step tab needs for EL and
// PostFix. In the first part each LATER function becomes an import, and the first call of one loads
// the rest (web/glue/rest.ts). The rest has its own copy of whatever it calls, which is safe since
// all state is in the memory, tables and globals, and those are the first part's.

import binaryen from "binaryen";
import { appendFile, readFile, readdir, writeFile } from "node:fs/promises";
import { functionSizes, withoutData } from "./sections.js";

/** Functions that wait for the second part, and with them everything that only they call. */
const LATER = [
  /lockstep_core::(term_model|reasoning|search|practice|export::(?!outcome))/,
  // Users' own rules, and runs on names.
  /lockstep_core::(operational::(interpreter|ruled|cases)|proof::integers|definition::handout)/,
  /lockstep_web::(compare|define|practice|terms::(elimination|pictures)|parts::proof|step::export)::/,
  /sections_with_proofs::\{closure/,
  // Arithmetic that only integers of hundreds of digits need.
  /dashu_int::(mul::(ss|ntt|toom|karatsuba)|sqr::|div::divide_conquer|fmt::non_power_two::Prepared(Large|Medium))/,
  /core::fmt::float/,
];

/** What every run calls, though it matches LATER. A browser test fails if one is missing here. */
const AT_ONCE = [/language_of|::guess/, /operational::cases::cases$/];

/** The compiler merges identical functions under any one of their names. Small generic ones often are. */
const SHARED_BELOW_BYTES = 300;

/** @type {(escaped: string, size: number) => boolean} */
function isLater(escaped, size) {
  const unescaped = escaped.replace(/\\([0-9a-f]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
  const name = unescaped.replace(/\[[0-9a-f]+\]/g, "");
  const mayBeShared = size < SHARED_BELOW_BYTES && (!/^<?lockstep/.test(name) || name.includes("{closure"));
  return !mayBeShared && LATER.some((pattern) => pattern.test(name)) && !AT_ONCE.some((pattern) => pattern.test(name));
}

/** @type {<T>(count: number, item: (index: number) => T) => T[]} */
const all = (count, item) => Array.from({ length: count }, (_, index) => item(index));

/** @param {Uint8Array} bytes */
function read(bytes) {
  const module = binaryen.readBinary(bytes);
  const { BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, ReferenceTypes, Multivalue, MutableGlobals } = binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | ReferenceTypes | Multivalue | MutableGlobals);
  return {
    module,
    functions: () => all(module.getNumFunctions(), (i) => binaryen.getFunctionInfo(module.getFunctionByIndex(i))),
    tables: all(module.getNumTables(), (i) => binaryen.getTableInfo(module.getTableByIndex(i))),
    globals: all(module.getNumGlobals(), (i) => binaryen.getGlobalInfo(module.getGlobalByIndex(i))).filter((global) => global.mutable),
  };
}

/** Gives the first part, and the name under which it imports each function of the rest. */
function firstPart(/** @type {Uint8Array} */ whole) {
  const { module, functions, tables, globals } = read(whole);
  const sizes = functionSizes(whole);
  const later = functions().filter(({ module: from }) => !from).filter(({ name }, index) => isLater(name, sizes[index] ?? 0));
  later.forEach(({ name, params, results }, index) => {
    module.removeFunction(name);
    module.addFunctionImport(name, "rest", String(index), params, results);
  });
  tables.forEach(({ name }, index) => module.addTableExport(name, `table${index}`));
  globals.forEach(({ name }, index) => module.addGlobalExport(name, `global${index}`));
  module.runPasses(["remove-unused-module-elements"]);
  const entries = functions().filter(({ module: from }) => from === "rest");
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  module.optimize();
  // Instances of one generic function compress best side by side.
  module.runPasses(["reorder-functions-by-name", "strip-debug", "strip-producers", "strip-target-features"]);
  return { bytes: module.emitBinary(), entries };
}

/** @type {(whole: Uint8Array, entries: binaryen.FunctionInfo[]) => Uint8Array} */
function secondPart(whole, entries) {
  const { module, tables, globals } = read(whole);
  const exported = all(module.getNumExports(), (i) => binaryen.getExportInfo(module.getExportByIndex(i)));
  const segments = all(module.getNumElementSegments(), (i) => binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(i)));
  exported.forEach(({ name }) => module.removeExport(name));
  segments.forEach(({ name }) => module.removeElementSegment(name));
  // A call through the table would otherwise pass through JavaScript, whose frames soon fill the stack.
  const moved = new Set(entries.map(({ name }) => name));
  for (const { table, offset, data } of segments) {
    const start = Number(/** @type {binaryen.ConstInfo} */ (binaryen.getExpressionInfo(offset)).value);
    data.forEach((name, index) => {
      if (moved.has(name)) module.addActiveElementSegment(table, `slot${start + index}`, [name], module.i32.const(start + index));
    });
  }
  entries.forEach(({ name, base }) => module.addFunctionExport(name, base ?? ""));
  module.addMemoryImport(exported.find(({ name }) => name === "memory")?.value ?? "0", "first", "memory");
  tables.forEach(({ name }, index) => module.addTableImport(name, "first", `table${index}`));
  globals.forEach(({ name, type }, index) => module.addGlobalImport(name, "first", `global${index}`, type, true));
  module.runPasses(["remove-unused-module-elements", "strip-debug", "strip-producers", "strip-target-features"]);
  return withoutData(module.emitBinary());
}

/** @type {(path: string, old: string, fresh: string) => Promise<void>} */
async function patch(path, old, fresh) {
  const text = await readFile(path, "utf8");
  if (!text.includes(old)) throw new Error(`${path} no longer has ${old}`);
  await writeFile(path, text.replace(old, fresh));
}

/** @param {string} site */
export async function split(site) {
  const name = (await readdir(site)).find((each) => each.endsWith("_bg.wasm")) ?? "";
  const restName = name.replace("_bg", "_rest");
  const whole = await readFile(`${site}/${name}`);
  const { bytes, entries } = firstPart(whole);
  await writeFile(`${site}/${name}`, bytes);
  await writeFile(`${site}/${restName}`, secondPart(whole, entries));

  const imports = `"./lockstep-web_bg.js": import0,`;
  const rest = `rest: glue.restOfTheCode(() => ({ ${imports} first: wasm })),`;
  const script = `${site}/${name.replace("_bg.wasm", ".js")}`;
  await patch(script, imports, imports + rest);
  await appendFile(script, "\nawait glue.readStoredRest();\n");
  // Named in the page and not in the script, so that the single-file page can inline it.
  await patch(`${site}/index.html`, "REST_OF_THE_CODE", `./${restName}`);
}
