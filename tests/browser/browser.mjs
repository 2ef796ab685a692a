// @ts-check
// Serves files on loopback, and opens them in Chromium.

import { execSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";

/** @type {Record<string, string>} */
const types = { ".html": "text/html", ".js": "text/javascript", ".json": "application/json", ".wasm": "application/wasm" };

/**
 * @param {string} folder
 * @param {Record<string, [string, string | Buffer]>} files Beside those in the folder: their types and contents.
 * @param {(page: import("playwright-core").Page, address: string) => Promise<void>} use
 * @param {string[]} flags More flags for Chromium.
 */
export async function withPage(folder, files, use, flags = []) {
  for (const name of readdirSync(folder)) {
    files[`/${name}`] = [types[extname(name)] ?? "text/plain", readFileSync(join(folder, name))];
  }
  const server = createServer((request, response) => {
    const file = files[request.url ?? ""];
    response.writeHead(file ? 200 : 404, { "content-type": file?.[0] ?? "text/plain" }).end(file?.[1]);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync("command -v chromium || command -v chromium-browser").toString().trim(),
    args: [
      "--enable-unsafe-webgpu",
      "--use-webgpu-adapter=swiftshader",
      "--disable-gpu-watchdog",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--no-first-run",
      ...flags,
    ],
  });
  try {
    await use(await browser.newPage(), `http://127.0.0.1:${port}`);
    console.log(`That was Chromium ${browser.version()}.`);
  } finally {
    await browser.close();
    server.close();
  }
}
