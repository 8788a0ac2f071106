/** A plain static host on loopback, which serves a folder under a path of its own. */

import { once } from "node:events";
import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const PATH = "/course/~teacher/symresp/";
/** Like some real hosts, it does not know WebAssembly. */
const TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
  [".css", "text/css"],
]);

/** Nothing that it serves may be used again unasked, so the browser's own cache cannot pass for offline use. */
export async function startHost() {
  const server = createServer(async (request, response) => {
    if (host.isDown) return request.socket.destroy();
    const { pathname } = new URL(request.url ?? "", "http://host");
    const name = pathname.startsWith(PATH) ? pathname.slice(PATH.length) || "index.html" : pathname;
    host.asked.push(name);
    const file = join(host.folder, name);
    const found = name === pathname || host.lacks?.test(name) ? null : await stat(file).catch(() => null);
    if (!found?.isFile()) return response.writeHead(404).end();
    const headers = {
      "Cache-Control": "no-cache",
      "Content-Type": TYPES.get(extname(name)) ?? "application/octet-stream",
      ETag: `"${found.mtimeMs}"`,
    };
    if (request.headers["if-none-match"] === headers.ETag) return response.writeHead(304, headers).end();
    return response.writeHead(200, headers).end(await readFile(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const host = {
    address: `http://127.0.0.1:${port}${PATH}`,
    folder: DIST,
    isDown: false,
    /** @type {RegExp | null} Files that it answers with 404. */
    lacks: null,
    /** @type {string[]} By their names in the folder; or, outside it, by their whole paths. */
    asked: [],
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return host;
}
