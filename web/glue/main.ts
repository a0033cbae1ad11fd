// What the Rust page calls in the browser. web/src/glue.rs declares the other side.

import * as address from "./address";
import { crash, watchForCrashes } from "./crash";
import { Editor } from "./editor";
import * as files from "./files";
import { qrPath } from "./qr";
import * as screen from "./screen";
import * as storage from "./storage";
import { Viewport } from "./viewport";

Object.assign(globalThis, { glue: { ...address, ...files, ...screen, ...storage, crash, Editor, qrPath, Viewport } });

watchForCrashes();

addEventListener("load", () => {
  try {
    // Offline use is a bonus: a file opened from disk or a sandboxed frame cannot have it.
    navigator.serviceWorker.register("service-worker.js").catch(() => undefined);
  } catch {
    // Here even looking at `serviceWorker` is refused.
  }
});
