// What the Rust page calls in the browser. web/src/glue.rs declares the other side.

import * as address from "./address";
import { cannotStart, crash, rememberProgram, watchForCrashes } from "./crash";
import { Editor } from "./editor";
import * as files from "./files";
import { manageMenus, placeCard } from "./floating";
import { setFullScreen } from "./full-screen";
import { isWaiting, Job } from "./jobs";
import { patch } from "./patch";
import { qrPath } from "./qr";
import * as screen from "./screen";
import { start } from "./start";
import * as storage from "./storage";
import { Viewport } from "./viewport";

Object.assign(globalThis, { glue: { ...address, ...files, ...screen, ...storage, crash, Editor, isWaiting, Job, patch, placeCard, qrPath, rememberProgram, setFullScreen, start, Viewport } });

document.querySelector(".if-stuck")?.remove();
if (typeof WebAssembly === "undefined") cannotStart("It needs WebAssembly, which is turned off in this browser.");
else watchForCrashes();
manageMenus();

addEventListener("load", () => {
  if (location.protocol === "file:") return;
  try {
    // Offline use is a bonus, which plain http and a sandboxed frame cannot have.
    navigator.serviceWorker.register("service-worker.js").catch(() => undefined);
  } catch {
    // Here even looking at `serviceWorker` is refused.
  }
});
