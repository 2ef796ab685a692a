// node validate.mjs FOLDER: fails if Khronos's validator finds an error in any GLB there, or if there is none.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import validator from "gltf-validator";

const folder = process.argv[2];
const names = readdirSync(folder).filter((name) => name.endsWith(".glb"));
let faultyCount = 0;
for (const name of names) {
  const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(join(folder, name))), { maxIssues: 0 });
  const errors = issues.messages.filter((message) => message.severity === 0);
  for (const { code, pointer, message } of errors.slice(0, 5)) {
    console.error(`${name}: ${code} at ${pointer}: ${message}`);
  }
  faultyCount += Number(errors.length > 0);
}
console.log(`gltf-validator ${validator.version()}: ${faultyCount} of ${names.length} files have errors`);
process.exit(Number(faultyCount > 0 || names.length === 0));
