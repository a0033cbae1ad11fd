// What the two entry points use of the module that wasm-bindgen generates.

export function initSync(options: { module: Uint8Array }): unknown;
export default function init(): Promise<unknown>;
