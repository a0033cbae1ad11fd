// The address bar. It follows the page a few times a second, since Safari throws after 100 quick updates.

import { load, store } from "./storage";

const PAUSE_MS = 350;

/** Gives the fragment for what is on screen. Packing it takes time, so it is asked for late. */
let pending: (() => string) | undefined;
let timer: number | undefined;

function write(method: "pushState" | "replaceState", fragment: string): void {
  try {
    history[method](null, "", `#${fragment}`);
  } catch {
    // A sandboxed frame has no history of its own. Copy link does not depend on it.
  }
}

function take(): string | undefined {
  clearTimeout(timer);
  const fragment = pending?.();
  timer = pending = undefined;
  return fragment;
}

function flush(): void {
  const fragment = take();
  if (fragment !== undefined) write("replaceState", fragment);
}

export function replaceAddressSoon(fragment: () => string): void {
  pending = fragment;
  timer ??= window.setTimeout(flush, PAUSE_MS);
}

/** Makes a new entry in the history, leaving `before` in the one that Back returns to. */
export function pushAddress(before: string, after: string): void {
  take();
  write("replaceState", before);
  write("pushState", after);
}

/** Frames on one page share their session storage, so there the address alone must do. */
const isFramed = window !== window.top;

/** The fragment to open. After a reload, that includes what the address had not yet caught up with. */
export function openingFragment(): string {
  if (isFramed) return location.hash.slice(1);
  const latest = load("leaving", true);
  store("leaving", "", true);
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return navigation?.type === "reload" && latest ? latest : location.hash.slice(1);
}

export function onNavigate(listener: (fragment: string) => void): void {
  addEventListener("hashchange", () => {
    take();
    listener(location.hash.slice(1));
  });
}

/** The page's own address, for a link to start with. */
export function baseAddress(): string {
  return location.href.replace(/#.*/s, "");
}

/** Drops the pending update, when the page can no longer be asked for it. */
export function abandonAddress(): void {
  pending = undefined;
}

addEventListener("pagehide", () => {
  const latest = take() ?? location.hash.slice(1);
  if (!isFramed) store("leaving", latest, true);
});
// A phone may discard a hidden page without another word.
addEventListener("visibilitychange", () => document.hidden && pending?.());
