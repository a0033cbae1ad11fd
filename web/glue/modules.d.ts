// What web/build/finish.js supplies to the bundles.

declare module "bindings" {
  export default function instantiate(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  /** `serve` in web/src/engine/mod.rs. */
  export function serve(name: string, request: Uint8Array, isFirstTurn: boolean): Uint8Array;
}

declare module "fonts/*" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** The text of web/worker/engine.ts once bundled, and the address of the same as a file. */
declare const WORKER_SOURCE: string;
declare const WORKER_ADDRESS: string;
