// @ts-check
// node run.mjs MODULE FOLDER: serves a module of this folder and the files in FOLDER on loopback, and calls the
// module's `run` in Chromium.

import { execSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";

const [module, folder] = process.argv.slice(2);
/** @type {Record<string, string>} */
const types = { ".js": "text/javascript", ".json": "application/json", ".wasm": "application/wasm" };
/** @type {Record<string, [string, string | Buffer]>} */
const files = {
  "/": ["text/html", '<!doctype html><link rel="icon" href="data:,"><title>wgpu-clip</title>'],
  "/page.mjs": ["text/javascript", readFileSync(new URL(module, import.meta.url))],
  "/cases.json": ["application/json", readFileSync(new URL("../cases/triangles.json", import.meta.url))],
};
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
  ],
});
try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${port}/`);
  page.on("console", (message) => ["log", "error"].includes(message.type()) && console.log(message.text()));
  // A panic in wasm is thrown outside the promise that `run` returns.
  const crash = new Promise((_, reject) => page.on("pageerror", reject));
  const result = await Promise.race([page.evaluate("import('/page.mjs').then((page) => page.run())"), crash]);
  console.log(`Chromium ${browser.version()}:`, result);
} finally {
  await browser.close();
  server.close();
}
