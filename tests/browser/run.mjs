// @ts-check
// node run.mjs MODULE FOLDER: serves a module of this folder and the files in FOLDER on loopback, and calls the
// module's `run` in Chromium.

import { readFileSync } from "node:fs";
import { withPage } from "./browser.mjs";

const [module, folder] = process.argv.slice(2);
/** @type {Record<string, [string, string | Buffer]>} */
const files = {
  "/": ["text/html", '<!doctype html><link rel="icon" href="data:,"><title>wgpu-clip</title>'],
  "/page.mjs": ["text/javascript", readFileSync(new URL(module, import.meta.url))],
  "/cases.json": ["application/json", readFileSync(new URL("../cases/triangles.json", import.meta.url))],
};
await withPage(folder, files, async (page, address) => {
  await page.goto(address);
  page.on("console", (message) => ["log", "error"].includes(message.type()) && console.log(message.text()));
  // A panic in wasm is thrown outside the promise that `run` returns.
  const crash = new Promise((_, reject) => page.on("pageerror", reject));
  const result = await Promise.race([page.evaluate("import('/page.mjs').then((page) => page.run())"), crash]);
  console.log(result);
});
