// Starts a worker in whichever way the browser and the host allow.

import { serve } from "bindings";

export type Question = Parameters<typeof serve>;
/** The answer's bytes, or what went wrong. */
export type Reply = Uint8Array | string;

export interface Engine {
  /** One question at a time. */
  ask(question: Question): Promise<Reply>;
  /** Absent where the work cannot be interrupted. */
  end?(): void;
}

let blob: string | undefined;

/**
 * A blob needs no network, so it still starts after a new deployment, and in a sandboxed frame. A
 * Content-Security-Policy may allow only the file.
 */
const addresses = [() => (blob ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }))), () => WORKER_ADDRESS];

async function inWorker(address: string, module: WebAssembly.Module): Promise<Engine> {
  const worker = new Worker(address);
  const ask = (message: Question | WebAssembly.Module): Promise<Reply> =>
    new Promise((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        resolve(event.message || "the worker failed");
      };
      worker.postMessage(message);
    });
  const greeting = await ask(module).catch(String);
  if (typeof greeting !== "string") return { ask, end: () => worker.terminate() };
  worker.terminate();
  throw new Error(greeting);
}

/** Where no worker is allowed, the page's own instance of the code does the work. */
const inPage: Engine = {
  ask: (question) => new Promise((resolve) => setTimeout(() => resolve(serve(...question)))),
};

export async function startEngine(module: WebAssembly.Module): Promise<Engine> {
  for (const address of addresses) {
    const engine = await inWorker(address(), module).catch(() => undefined);
    if (engine) return engine;
  }
  return inPage;
}
