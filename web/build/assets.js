// @ts-check
// Runs before Trunk: bundles the glue and the styles, with the fonts cut down and inlined.

import { build } from "esbuild";
import { subsetFonts } from "./fonts.js";

await subsetFonts("target/assets/fonts");
await build({
  entryPoints: { glue: "web/glue/main.ts", page: "web/styles/page.css" },
  outdir: "target/assets",
  bundle: true,
  minify: true,
  format: "iife",
  target: ["chrome114", "firefox125", "safari17"],
  loader: { ".woff2": "dataurl" },
  alias: {
    fonts: "./target/assets/fonts",
    // Completion and undo import the parser framework for features that the editor does not use.
    "@codemirror/language": "./web/build/absent.cjs",
    "@lezer/common": "./web/build/absent.cjs",
  },
  logLevel: "warning",
});
