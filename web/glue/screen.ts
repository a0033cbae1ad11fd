// Time, the keyboard, and the parts of the screen that are not the page's own elements.

import { isWaiting } from "./jobs";
import { menuIsOpen } from "./floating";

export function now(): number {
  return performance.now();
}

const touch = matchMedia("(any-pointer: coarse)");

/** A finger gives no warning of where it will point. */
export function canHover(): boolean {
  return !touch.matches;
}

/** Runs `task` after input and drawing have had their turn, or after `delay` milliseconds. */
export function later(task: () => void, delay: number): void {
  if (delay > 0) return void setTimeout(task, delay);
  // A timer of zero would be stretched to 4 ms, and to a second in a hidden tab.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(null);
}

/** Listens on the window, and gives the function that stops listening. */
export function listen(type: string, listener: (event: Event) => void): () => void {
  addEventListener(type, listener);
  return () => removeEventListener(type, listener);
}

/** A key that repeats while the page or its worker is busy would otherwise go on stepping after it is let go. */
const STALE_MS = 120;

export const TEXT_FIELDS = "input[type=text], textarea, select, [contenteditable=true]";

/** The key as a shortcut, or nothing where it belongs to a text field, a dialog or the browser. */
export function shortcut(event: KeyboardEvent): string | undefined {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return undefined;
  if (document.querySelector("dialog[open]") || menuIsOpen()) return undefined;
  const target = event.target instanceof Element ? event.target : document.body;
  // A clicker must work even when the lecturer has just changed a number.
  const isClicker = event.key === "PageDown" || event.key === "PageUp";
  if (!isClicker && target.closest(TEXT_FIELDS)) {
    if (event.key === "Escape") document.querySelector<HTMLElement>("[data-home]")?.focus();
    return undefined;
  }
  if ((event.key === " " || event.key === "Enter") && target.closest("button, a, summary, input")) return undefined;
  if (event.key.startsWith("Arrow") && target.closest("[data-own-arrows]")) return undefined;
  if (event.repeat && (isWaiting("rows") || performance.now() - event.timeStamp > STALE_MS)) {
    event.preventDefault();
    return undefined;
  }
  return event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
}

export function scrollRows(pixels: number): void {
  document.querySelector("[data-home]")?.scrollBy(0, pixels);
}

export function focusOn(selector: string): void {
  const element = document.querySelector<HTMLElement>(selector);
  element?.focus();
  // The button that heads a line's finer steps brings them into view with it.
  if (element?.matches(".fold > *")) element.closest(".finer")?.scrollIntoView({ block: "nearest" });
}

/** Focuses a field and selects its first `?`, so that typing fills that in. */
export function focusOnGap(selector: string): void {
  focusOn(selector);
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) || !field.matches(selector)) return;
  const gap = field.value.indexOf("?");
  if (gap >= 0) field.setSelectionRange(gap, gap + 1);
}

/** Scrolls just far enough to show an element. */
export function reveal(selector: string): void {
  document.querySelector(selector)?.scrollIntoView({ block: "nearest" });
}

/** Fits an expression's tree into its box, as far as it stays legible, and then centres the marked node. */
export function centreTree(): void {
  const tree = document.querySelector<HTMLElement>(".drawing .tree");
  const box = tree?.parentElement;
  if (!tree || !box) return;
  tree.style.fontSize = "";
  if (tree.offsetWidth <= box.clientWidth) return;
  tree.style.fontSize = `${Math.max(0.72, (box.clientWidth - 8) / tree.offsetWidth)}em`;
  const node = tree.querySelector(".redex, .result")?.getBoundingClientRect();
  if (node) box.scrollLeft += node.left + node.width / 2 - box.getBoundingClientRect().left - box.clientWidth / 2;
}

/** Does what a click on a button does, for the key that stands for it. */
export function press(selector: string): void {
  const button = document.querySelector<HTMLElement>(selector);
  button?.focus();
  button?.click();
}

/** Puts the page's look on the root element, where it can set the size of `rem`. */
export function setLook(classes: string, percent: number): void {
  const root = document.documentElement;
  if (root.className !== classes) root.className = classes;
  root.style.setProperty("--scale", String(percent / 100));
}

/** A Content-Security-Policy may forbid the `style` attribute, but allows this. */
export function setStyle(element: HTMLElement, style: string): void {
  element.style.cssText = style;
}

export function widthInEms(element: HTMLElement): number {
  return Math.floor(element.clientWidth / parseFloat(getComputedStyle(element).fontSize));
}

/** Marks every copy of one source phrase, and of its binder, without drawing the rows again. */
export function markPointed(phrase: string | undefined, binder: string | undefined): void {
  for (const [mark, source] of [["data-pointed", phrase], ["data-binder", binder]] as const) {
    for (const element of document.querySelectorAll(`[${mark}]`)) element.removeAttribute(mark);
    if (source === undefined) continue;
    for (const element of document.querySelectorAll(`[data-source="${source}"]`)) element.setAttribute(mark, "");
  }
}
