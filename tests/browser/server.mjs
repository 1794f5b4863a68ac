// A plain static host on loopback, for the tests and benchmarks of the built site.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** @typedef {(response: import("node:http").ServerResponse, file: string, content: Buffer) => unknown} Send */

/**
 * Serves `folder` under the path `base`, on any free port.
 * @param {string} folder
 * @param {{ base?: string, send?: Send }} [options]
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, { base = "/", send = (response, _, content) => response.end(content) } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname);
      if (!path.startsWith(base)) throw new Error("outside the site");
      // Normalised as an absolute path, so that `..` cannot leave the folder.
      const file = join(folder, normalize(`/${path.slice(base.length) || "index.html"}`));
      const content = await readFile(file);
      response.setHeader("Content-Type", TYPES[extname(file)] ?? "application/octet-stream");
      send(response, file, content);
    } catch {
      response.writeHead(404).end("Not found\n");
    }
  });
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(0, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${address.port}${base}`, close });
    });
  });
}
