// Importing this waits for the WebAssembly, so every function is ready to call.

import init from "./bindings.js";

await init();

export * from "./bindings.js";
