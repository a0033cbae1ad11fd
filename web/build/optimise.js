// @ts-check

import binaryen from "binaryen";
import lzma from "lzma-native";

/** Makes the WebAssembly as small as Binaryen can, and packs it. */
export function optimise(/** @type {Uint8Array} */ bytes) {
  const module = binaryen.readBinary(bytes);
  const { BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, ReferenceTypes, Multivalue, MutableGlobals } = binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | ReferenceTypes | Multivalue | MutableGlobals);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  module.optimize();
  // Instances of one generic function compress best side by side.
  module.runPasses(["reorder-functions-by-name", "strip-debug", "strip-producers", "strip-target-features"]);
  // A higher preset would only make the browser set more memory aside.
  return lzma.compress(Buffer.from(module.emitBinary()), { preset: 6 | lzma.PRESET_EXTREME, check: lzma.CHECK_CRC32 });
}
