// A plain file host. It keeps the site in a sub-folder, as a department's server would.

import { readFile, readdir } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

export const site = process.env.LOCKSTEP_SITE ?? fileURLToPath(new URL("../../dist", import.meta.url));

const FOLDER = "/courses/semantics/";
const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

/** The bytes of every file that the page can ever fetch, once gzipped. */
export async function gzippedSize() {
  const names = (await readdir(site)).filter((name) => name === "index.html" || /\.(js|css)$/.test(name));
  const files = await Promise.all(names.map((name) => readFile(join(site, name))));
  return files.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);
}

/** `edit(name, bytes)` may change a file on its way out, as a new deployment would. */
export async function serve({ folder = site, port = 0, headers = {}, edit = (_name, bytes) => bytes } = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.slice(FOLDER.length) || "index.html";
    const bytes = pathname.startsWith(FOLDER) ? await readFile(join(folder, name)).catch(() => null) : null;
    if (bytes) response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain", ...headers }).end(edit(name, bytes));
    else response.writeHead(404).end();
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${FOLDER}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
