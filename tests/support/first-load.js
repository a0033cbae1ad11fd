import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { site } from "./server.js";

/** The gzipped bytes of every file that a first visit asks for, the service worker included. That
 * worker then stores the second part of the WebAssembly in the background, which is not counted. */
export async function firstLoad(browser, url) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const names = new Set(["service-worker.js"]);
  page.on("request", (request) => request.url().startsWith(url) && names.add(request.url().slice(url.length) || "index.html"));
  await page.goto(url);
  await page.getByRole("status", { name: "Answer" }).waitFor();
  await page.close();
  const sizes = await Promise.all([...names].map(async (name) => gzipSync(await readFile(join(site, name))).length));
  return sizes.reduce((sum, size) => sum + size);
}
