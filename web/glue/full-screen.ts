// A lecture's full screen. Browsers leave it on Esc, which here is also the key that leaves the editor.

import { menuIsOpen } from "./floating";
import { TEXT_FIELDS } from "./screen";

const { keyboard } = navigator as { keyboard?: { lock?(keys: string[]): Promise<void>; unlock?(): void } };

let wanted = false;
/** Whether an Esc that was meant for something else has ended it. */
let lost = false;

function enter(): void {
  // These two ask for Esc to be sent to the page, in the browsers that can do that.
  keyboard?.lock?.(["Escape"]).catch(() => undefined);
  const options = { keyboardLock: "browser" } as FullscreenOptions;
  // Refused without a gesture, as when a link opens in lecture mode, and missing on phones.
  document.documentElement.requestFullscreen?.(options).catch(() => undefined);
}

export function setFullScreen(on: boolean): void {
  [wanted, lost] = [on, false];
  if (on) return enter();
  keyboard?.unlock?.();
  if (document.fullscreenElement) document.exitFullscreen().catch(() => undefined);
}

// In the other browsers the page never hears of that Esc. It does what the key was meant to, and takes
// the screen back at the next key or click, which is as soon as it may.
document.addEventListener("fullscreenchange", () => {
  const isTyping = document.activeElement?.matches(TEXT_FIELDS) ?? false;
  const isCovered = menuIsOpen() || document.querySelector("dialog[open]") !== null;
  lost = wanted && !document.fullscreenElement && (isTyping || isCovered);
  if (lost && !isCovered) document.querySelector<HTMLElement>("[data-home]")?.focus();
});

for (const type of ["keyup", "click"]) {
  addEventListener(type, (event) => {
    if (lost && !(event instanceof KeyboardEvent && event.key === "Escape")) enter();
  });
}
