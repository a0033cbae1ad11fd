// @ts-check
// Runs after Trunk: optimises what ships, and writes the service worker with the list of its files.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFile, readdir } from "node:fs/promises";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
if (process.env.TRUNK_PROFILE === "release") {
  // Binaryen takes seconds to load, which a quick build should not wait for.
  await (await import("./split.js")).split(site);
  const scripts = (await readdir(site)).filter((name) => /^lockstep-web.*\.js$/.test(name)).map((name) => `${site}/${name}`);
  await build({ entryPoints: scripts, outdir: site, allowOverwrite: true, minify: true, format: "esm", logLevel: "warning" });
}

const files = (await readdir(site)).filter((name) => /\.(js|css|wasm)$/.test(name)).sort();
// The other files' names carry their hashes, and index.html names them.
const version = createHash("sha256").update(await readFile(`${site}/index.html`)).digest("hex").slice(0, 16);

await build({
  entryPoints: ["web/worker/service-worker.ts"],
  outdir: site,
  bundle: true,
  minify: true,
  define: { FILES: JSON.stringify(files), VERSION: JSON.stringify(version) },
  logLevel: "warning",
});
