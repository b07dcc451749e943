import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

import { chromium } from "playwright-core";

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"] });
}

/** The plainest static host: below a prefix, without special headers or a type for WebAssembly. */
export async function serve(folder) {
  const types = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
  };
  const server = createServer(async (request, response) => {
    const path = request.url.replace(/^\/some\/place\//, "") || "index.html";
    const contents = path.startsWith("/")
      ? null
      : await readFile(join(folder, path)).catch(() => null);
    response.writeHead(contents ? 200 : 404, {
      "content-type": types[extname(path)] ?? "application/octet-stream",
      "cache-control": "no-store",
    });
    response.end(contents);
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  server.unref();
  return `http://127.0.0.1:${server.address().port}/some/place/`;
}
