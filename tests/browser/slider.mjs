// @ts-check
// node slider.mjs PAGE_FOLDER PICTURE_FOLDER: moves the slider of the example page, and checks its pictures.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { withPage } from "./browser.mjs";

const [folder, pictures] = process.argv.slice(2);

// Without these, and without a GPU, a canvas stays empty.
const canvasFlags = ["--enable-features=Vulkan", "--use-vulkan=swiftshader", "--use-angle=swiftshader"];

/** Counts the pixels that show the model, and those that have just the colour of the housing's cap. */
function look() {
  const source = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
  const copy = Object.assign(document.createElement("canvas"), { width: source.width, height: source.height });
  const context = /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d"));
  context.drawImage(source, 0, 0);
  const { data } = context.getImageData(0, 0, copy.width, copy.height);
  const seen = { model: 0, cap: 0, picture: copy.toDataURL() };
  for (let at = 0; at < data.length; at += 4) {
    seen.model += Number(data[at] + data[at + 1] + data[at + 2] > 0);
    seen.cap += Number([115, 158, 242].every((level, channel) => Math.abs(data[at + channel] - level) <= 1));
  }
  return seen;
}

await withPage(folder, {}, async (page, address) => {
  /** @type {string[]} */
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
  page.setDefaultTimeout(300_000);
  await page.goto(`${address}/index.html`);
  await page.waitForFunction(() => !document.querySelector("p")?.textContent?.startsWith("Compiling"));
  assert.match(await page.innerText("p"), /Each move/);

  // A canvas can be read only in the task that drew it.
  await page.evaluate(`addEventListener("input", () => (window.seen = (${look})()))`);
  const seen = [];
  for (const z of ["2", "0.5", "-1", "-2"]) {
    await page.fill("input", z);
    const { picture, ...counts } = await page.evaluate("window.seen");
    writeFileSync(`${pictures}/web${z}.png`, Buffer.from(picture.split(",")[1], "base64"));
    seen.push(counts);
  }
  console.log(seen);
  const [whole, front, back, none] = seen;
  assert(whole.model > front.model && front.model > back.model && back.model > 10_000 && none.model === 0);
  assert(whole.cap < 300 && front.cap > 3000 && back.cap > 3000);
  assert.deepEqual(complaints, []);

  await page.addInitScript("delete Navigator.prototype.gpu");
  await page.reload();
  await page.getByText("This browser has no WebGPU").waitFor();
}, canvasFlags);
