// @ts-check
// Serves page.mjs on loopback, and runs it in Chromium. The argument is a JSON file of shaders.

import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { chromium } from "playwright-core";

/** @type {Record<string, [string, string | Buffer]>} */
const files = {
  "/": ["text/html", "<!doctype html><title>wgpu-clip</title>"],
  "/page.mjs": ["text/javascript", readFileSync(new URL("page.mjs", import.meta.url))],
  "/cases.json": ["application/json", readFileSync(new URL("../cases/triangles.json", import.meta.url))],
  "/work.json": ["application/json", readFileSync(process.argv[2])],
};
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
  ],
});
try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${port}/`);
  console.log(`Chromium ${browser.version()}:`, await page.evaluate("import('/page.mjs').then((page) => page.run())"));
} finally {
  await browser.close();
  server.close();
}
