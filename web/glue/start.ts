// Starts the page. The WebAssembly and the fonts come inside scripts, since a sandboxed frame and a
// page on a disk may load a script but may not fetch a file.

import instantiate from "bindings";
import code from "fonts/code.woff2";
import italic from "fonts/italic.woff2";
import label from "fonts/label.woff2";
import math from "fonts/math.woff2";
import { XzReadableStream } from "xz-decompress";
import { cannotStart } from "./crash";
import { hireWorkers } from "./jobs";

const FONTS: [string, Uint8Array<ArrayBuffer>, FontFaceDescriptors?][] = [
  ["Lockstep Math", math],
  ["Lockstep Italic", italic],
  ["Lockstep Letters", italic, { unicodeRange: "U+26, U+41-5A, U+61-7A" }],
  ["Lockstep Code", code],
  ["Lockstep Label", label, { weight: "400 700" }],
];
for (const [family, bytes, descriptors] of FONTS) document.fonts.add(new FontFace(family, bytes, descriptors));

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const native = (Uint8Array as { fromBase64?: typeof fromBase64 }).fromBase64;
  if (native) return native(text);
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i += 1) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** What ships is packed by xz, which is a fifth smaller. A quick build is gzipped, which is quicker. */
function unpack(packed: Uint8Array<ArrayBuffer>): ReadableStream {
  const stream = new Response(packed).body as ReadableStream<Uint8Array<ArrayBuffer>>;
  return packed[0] === 0x1f ? stream.pipeThrough(new DecompressionStream("gzip")) : new XzReadableStream(stream);
}

/** `packed` is the WebAssembly, compressed and in base64. */
export async function start(packed: string): Promise<void> {
  if (typeof WebAssembly === "undefined") return;
  let module: WebAssembly.Module;
  try {
    // The empty module first, since a refusal would otherwise be reported as a broken stream.
    await WebAssembly.compile(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    const bytes = unpack(fromBase64(packed));
    module = await WebAssembly.compileStreaming(new Response(bytes, { headers: { "content-type": "application/wasm" } }));
  } catch (error) {
    return cannotStart(
      /CSP|Content.Security.Policy/i.test(String(error))
        ? "The Content-Security-Policy of this site forbids WebAssembly. Its script-src needs 'wasm-unsafe-eval'."
        : `This browser did not accept its WebAssembly. (${String(error)})`,
    );
  }
  hireWorkers(module);
  await instantiate({ module_or_path: module });
}
