// Changing only the elements that differ spares the browser most of its styling and layout.

import morphdom from "morphdom";

/** Markup that grows or shrinks by more than this share has too little in common to be worth comparing. */
const ALIKE = 0.1;

const lengths = new WeakMap<HTMLElement, number>();

/** Makes `markup` the content of `host`. It is trusted as it is. */
export function patch(host: HTMLElement, markup: string): void {
  const growth = Math.abs(markup.length - (lengths.get(host) ?? 0));
  lengths.set(host, markup.length);
  if (growth > ALIKE * markup.length) return void (host.innerHTML = markup);
  const wanted = document.createElement("div");
  wanted.innerHTML = markup;
  morphdom(host, wanted, { childrenOnly: true, onBeforeElUpdated: (old, fresh) => !old.isEqualNode(fresh) });
}
