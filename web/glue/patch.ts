// Changing only the elements that differ spares the browser most of its styling and layout.

import morphdom from "morphdom";

/** Markup that grows or shrinks by more than this share has too little in common to be worth comparing. */
const ALIKE = 0.1;

const lengths = new WeakMap<HTMLElement, number>();

/** Draws some lines of a very long formula, which the markup had left in an attribute. */
function draw(lines: Element): void {
  const markup = lines.getAttribute("data-later");
  lines.removeAttribute("data-later");
  if (markup !== null) lines.innerHTML = markup;
}

const watchers = new WeakMap<HTMLElement, IntersectionObserver>();

let printing = false;
addEventListener("afterprint", () => (printing = false));
addEventListener("beforeprint", () => {
  printing = true;
  document.querySelectorAll("[data-later]").forEach(draw);
});

function drawInView(host: HTMLElement): void {
  const parts = host.querySelectorAll("[data-later]");
  if (printing) return parts.forEach(draw);
  const watcher = new IntersectionObserver((entries) => entries.forEach((entry) => entry.isIntersecting && draw(entry.target)));
  parts.forEach((part) => watcher.observe(part));
  watchers.set(host, watcher);
}

/** Makes `markup` the content of `host`. It is trusted as it is. */
export function patch(host: HTMLElement, markup: string): void {
  const growth = Math.abs(markup.length - (lengths.get(host) ?? 0));
  lengths.set(host, markup.length);
  watchers.get(host)?.disconnect();
  if (growth > ALIKE * markup.length) {
    host.innerHTML = markup;
  } else {
    const wanted = document.createElement("div");
    wanted.innerHTML = markup;
    morphdom(host, wanted, { childrenOnly: true, onBeforeElUpdated: (old, fresh) => !old.isEqualNode(fresh) });
  }
  if (markup.includes("data-later")) drawInView(host);
}
