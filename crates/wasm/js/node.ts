// Loads the module synchronously, so that `require` works as well as `import`.

import { readFileSync } from "node:fs";
import { initSync } from "./bindings.js";

initSync({ module: readFileSync(new URL("./bindings_bg.wasm", import.meta.url)) });

export * from "./bindings.js";
