// A worker. Its first message is the compiled code, and each later one is a turn at a request.

import instantiate, { serve } from "bindings";

declare const self: DedicatedWorkerGlobalScope;

let panic: string | undefined;
Object.assign(self, { glue: { now: () => performance.now(), crash: (details: string) => (panic = details) } });

self.onmessageerror = () => self.postMessage("the code could not be sent to the worker");
self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Parameters<typeof serve>>) => {
  try {
    if (data instanceof WebAssembly.Module) await instantiate({ module_or_path: data });
    const answer = Array.isArray(data) ? serve(data[0], data[1], data[2]) : new Uint8Array();
    self.postMessage(answer, [answer.buffer]);
  } catch (error) {
    self.postMessage(panic ?? String(error));
  }
};
