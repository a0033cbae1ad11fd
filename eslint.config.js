import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["**/target/", "dist/", "test-results/"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  // Tests run in Node and hand functions to the browser.
  { files: ["**/*.js", "**/*.mjs", "**/*.cjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
