// What the Rust page calls in the browser. web/src/glue.rs declares the other side.

import * as address from "./address";
import { crash, rememberProgram, watchForCrashes } from "./crash";
import { Editor } from "./editor";
import * as files from "./files";
import { manageMenus, placeCard } from "./floating";
import { patch } from "./patch";
import { qrPath } from "./qr";
import { fetchRest, readStoredRest, restOfTheCode, whenWhole } from "./rest";
import * as screen from "./screen";
import * as storage from "./storage";
import { Viewport } from "./viewport";

Object.assign(globalThis, { glue: { ...address, ...files, ...screen, ...storage, crash, Editor, patch, placeCard, qrPath, readStoredRest, rememberProgram, restOfTheCode, Viewport, whenWhole } });

watchForCrashes();
manageMenus();
// Now, and not at first use, or the rows would be measured in a fallback font.
document.fonts.forEach((face) => void face.load().catch(() => undefined));
for (const type of ["keydown", "pointerdown"]) addEventListener(type, () => void fetchRest(), { once: true, capture: true });

addEventListener("load", () => {
  if (location.protocol === "file:") return;
  try {
    // Offline use is a bonus, which plain http and a sandboxed frame cannot have.
    navigator.serviceWorker.addEventListener("controllerchange", () => void readStoredRest());
    navigator.serviceWorker.register("service-worker.js").catch(() => undefined);
  } catch {
    // Here even looking at `serviceWorker` is refused.
  }
});
