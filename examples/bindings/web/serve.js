// Usage: node serve.js FOLDER PORT. Serves the folder to this machine alone, until it is stopped.

import { context } from "esbuild";

const [servedir, port] = process.argv.slice(2);
try {
  const server = await (
    await context({})
  ).serve({ servedir, host: "127.0.0.1", port: Number(port) });
  console.log(`The page is at http://127.0.0.1:${server.port}/; Ctrl-C stops it`);
} catch (error) {
  console.error(`cannot serve on port ${port}: ${error.message}`);
  process.exit(1);
}
