// Keeps the page working offline. The page itself comes from the network whenever that answers,
// so a new deployment shows at once; the files it names have hashed names and never change.

declare const self: ServiceWorkerGlobalScope;
declare const FILES: string[];
declare const VERSION: string;

// Several copies of the site may share one host, and so one cache storage.
const prefix = `lockstep ${self.registration.scope} `;
const cacheName = prefix + VERSION;
const home = self.registration.scope;
/** How long a lecture hall's network gets before the stored page is shown. */
const PATIENCE_MS = 3000;

async function store(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll([new Request(`${home}index.html`, { cache: "no-cache" }), ...FILES]);
  await self.skipWaiting();
}

async function dropOlderDeployments(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function page(request: Request): Promise<Response> {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const stored = await caches.match(`${home}index.html`, { cacheName });
  if (!stored) return fresh;
  // Some hosts redirect index.html to the folder, and a navigation refuses a redirected response.
  const copy = new Response(stored.body, stored);
  const late = new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, copy));
  return Promise.race([fresh.then((response) => (response.status >= 500 ? copy : response), () => copy), late]);
}

async function file(request: Request): Promise<Response> {
  return (await caches.match(request, { cacheName, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(store()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderDeployments()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  if (address === home || address === `${home}index.html`) event.respondWith(page(event.request));
  else if (FILES.some((name) => address === home + name)) event.respondWith(file(event.request));
});

export {};
