// A plain file host. It keeps the site in a sub-folder, as a department's server would.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const site = process.env.LOCKSTEP_SITE ?? fileURLToPath(new URL("../../dist", import.meta.url));

const FOLDER = "/courses/semantics/";
const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

/** `edit(name, bytes)` may change a file on its way out, as a new deployment would. */
export async function serve({ folder = site, port = 0, edit = (_name, bytes) => bytes } = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.slice(FOLDER.length) || "index.html";
    const bytes = pathname.startsWith(FOLDER) ? await readFile(join(folder, name)).catch(() => null) : null;
    if (bytes) response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(edit(name, bytes));
    else response.writeHead(404).end();
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${FOLDER}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
