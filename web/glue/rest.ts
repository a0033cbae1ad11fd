// The second part of the WebAssembly, which web/build/split.js cuts from the first.

type Functions = Record<string, (...values: unknown[]) => unknown>;

const address = (): string => document.querySelector<HTMLMetaElement>("meta[name=rest]")?.content ?? "";

let stored: ArrayBuffer | undefined;
let arrived: () => void;
const arrival = new Promise<void>((resolve) => (arrived = resolve));

/** A quick build is not cut in two. */
const isWhole = (): boolean => address() === "REST_OF_THE_CODE";

export function whenWhole(task: () => void): void {
  if (isWhole()) task();
  else void arrival.then(task);
}

/** Someone who has begun to use the page will soon want the rest, so it is fetched without a wait. */
export async function fetchRest(): Promise<void> {
  const response = stored || isWhole() ? undefined : await fetch(address()).catch(() => undefined);
  if (response?.ok) stored ??= await response.arrayBuffer().catch(() => undefined);
  if (stored) arrived();
}

/** A request that blocks goes past the service worker, so its copy is read ahead of need. */
export async function readStoredRest(): Promise<void> {
  try {
    stored ??= await (await caches.match(address(), { ignoreVary: true }))?.arrayBuffer();
  } catch {
    // There is no cache here, and the network will have to do.
  }
  if (stored) arrived();
}

/** The caller is in the middle of a call, so this cannot wait for a promise. */
function fetchNow(url: string): Uint8Array<ArrayBuffer> {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  // The only way to get bytes from a request that blocks.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  const text = request.responseText;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i += 1) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Stands for the rest's functions, and loads them when one is first called. */
export function restOfTheCode(imports: () => WebAssembly.Imports): Functions {
  let functions: Functions | undefined;
  const load = (): Functions => {
    try {
      arrived();
      return new WebAssembly.Instance(new WebAssembly.Module((stored ??= fetchNow(address()).buffer)), imports()).exports as Functions;
    } catch (cause) {
      throw new WebAssembly.RuntimeError(`a part of Lockstep could not be loaded; check the connection (${cause})`);
    }
  };
  const standIn = (name: string) => (...values: unknown[]): unknown => (functions ??= load())[name]?.(...values);
  return new Proxy({}, { get: (_, name: string) => standIn(name) });
}
