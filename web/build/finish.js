// @ts-check
// Runs after Trunk, and turns its WebAssembly and bindings into the site's files.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFile, rm, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { subsetFonts } from "./fonts.js";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const isRelease = process.env.TRUNK_PROFILE === "release";
const [bindings, wasm] = [resolve(site, "lockstep-web.js"), resolve(site, "lockstep-web_bg.wasm")];
/** As `DEEPEST_INDENT` in web/src/parts/formula.rs. */
const DEEPEST_INDENT = 60;

let page = await readFile(`${site}/index.html`, "utf8");
/** @type {string[]} */
const files = [];

const hash = (/** @type {string} */ text) => createHash("sha256").update(text).digest("hex").slice(0, 16);

/** Writes a file under a name that changes whenever its contents do, and gives its address. */
async function ship(/** @type {string} */ name, /** @type {string} */ contents) {
  const hashed = name.replace(".", `-${hash(contents)}.`);
  await writeFile(`${site}/${hashed}`, contents);
  page = page.replace(`"./${name}"`, `"./${hashed}"`);
  files.push(hashed);
  return `./${hashed}`;
}

/** @type {(entry: string, constants?: Record<string, unknown>) => Promise<string>} */
async function bundle(entry, constants = {}) {
  const definitions = Object.entries({ "import.meta.url": "", ...constants });
  const { outputFiles } = await build({
    entryPoints: [entry],
    write: false,
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome114", "firefox125", "safari17"],
    loader: { ".woff2": "binary" },
    define: Object.fromEntries(definitions.map(([name, value]) => [name, JSON.stringify(value)])),
    alias: {
      bindings,
      fonts: "./target/assets/fonts",
      // Completion and undo import the parser framework for features that the editor does not use.
      "@codemirror/language": "./web/build/absent.cjs",
      "@lezer/common": "./web/build/absent.cjs",
    },
    logLevel: "warning",
  });
  return outputFiles.map((file) => file.text).join("");
}

await subsetFonts("target/assets/fonts");
const worker = await bundle("web/worker/engine.ts");
await ship("page.js", await bundle("web/glue/main.ts", { WORKER_SOURCE: worker, WORKER_ADDRESS: await ship("worker.js", worker) }));

// A Content-Security-Policy may forbid the `style` attribute, so each indentation has a rule.
const indents = Array.from({ length: DEEPEST_INDENT }, (_, i) => `[data-indent="${i + 1}"]{--indent:${i + 1}}`);
await ship("page.css", (await bundle("web/styles/page.css")) + indents.join(""));

const whole = await readFile(wasm);
// Binaryen takes seconds to load, which a quick build should not wait for.
const code = isRelease ? await (await import("./optimise.js")).optimise(whole) : gzipSync(whole, { level: 1 });
await ship("code.js", `glue.start("${code.toString("base64")}");\n`);

await Promise.all([rm(bindings), rm(wasm), writeFile(`${site}/index.html`, page)]);
// index.html names every other file by its hash, so its own hash tells one deployment from another.
await writeFile(`${site}/service-worker.js`, await bundle("web/worker/service-worker.ts", { FILES: files, VERSION: hash(page) }));
