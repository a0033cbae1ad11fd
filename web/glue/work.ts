// The bar that shows that work is taking a while, and lets the user stop it.

interface Work {
  /** When the oldest job that is running began. Infinite if none is. */
  since: number;
  stop(): void;
  resume: (() => void) | undefined;
  failure: string | undefined;
}

/** Work that ends sooner than this shows no bar. */
const QUIET_MS = 800;

const bar = Object.assign(document.createElement("section"), { id: "work", hidden: true, ariaLabel: "Progress" });
const progress = Object.assign(document.createElement("progress"), { ariaLabel: "Working" });
const words = document.createElement("p");
const button = Object.assign(document.createElement("button"), { type: "button" });
bar.append(progress, words, button);
document.body.append(bar);

let timer: number | undefined;

function show(text: string, action?: [string, () => void]): void {
  bar.hidden = false;
  words.textContent = text;
  button.hidden = !action;
  // Left alone if it is the same, or a click that has begun on it would be lost.
  if (action && button.textContent !== action[0]) button.textContent = action[0];
  button.onclick = action?.[1] ?? null;
}

export function showWork(work: Work): void {
  clearTimeout(timer);
  const elapsed = performance.now() - work.since;
  if (elapsed >= 0) timer = window.setTimeout(() => showWork(work), elapsed < QUIET_MS ? QUIET_MS - elapsed : 1000);
  const isLong = elapsed >= QUIET_MS;
  if (work.failure === undefined && !isLong && !work.resume) return void (bar.hidden ||= true);
  progress.hidden = !isLong;
  words.role = work.failure === undefined ? null : "alert";
  if (work.failure !== undefined) show(`Lockstep has hit a bug. The fault is ours, and your text is untouched. For a bug report: ${work.failure}`);
  else if (isLong) show(`Working for ${Math.round(elapsed / 1000)} s`, ["Stop", work.stop]);
  else if (work.resume) show("Stopped.", ["Resume", work.resume]);
}
