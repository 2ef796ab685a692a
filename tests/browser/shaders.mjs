// Runs in the browser. Any failure is thrown.

/** The floats of one `Outcome` in functions.wgsl. */
const OUTCOME_FLOATS = 37 * 4;

/** @param {GPUDevice} device @param {string} code @param {string} label @returns {Promise<GPUShaderModule>} */
async function compile(device, code, label) {
  const module = device.createShaderModule({ code, label });
  const { messages } = await module.getCompilationInfo();
  if (messages.length > 0) {
    throw new Error(messages.map((m) => `${label}: ${m.message}: ${code.split("\n")[m.lineNum - 1]}`).join("\n"));
  }
  return module;
}

/** @param {GPUDevice} device @param {string} code @param {number[][][]} triangles @returns {Promise<Float32Array>} */
async function runFunctions(device, code, triangles) {
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module: await compile(device, code, "functions") } });
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const size = 4 * OUTCOME_FLOATS * triangles.length;
  const [input, output, staging] = [STORAGE | COPY_DST, STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) => device.createBuffer({ size, usage }));
  device.queue.writeBuffer(input, 0, new Float32Array(triangles.flat(2)));
  const entries = [input, output].map((buffer, binding) => ({ binding, resource: { buffer } }));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(triangles.length);
  pass.end();
  encoder.copyBufferToBuffer(output, 0, staging, 0, size);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  return new Float32Array(staging.getMappedRange());
}

/** Whether an outcome has the expected corners, starting anywhere.
 * @param {Float32Array} outcome @param {number[][]} ring @returns {boolean} */
function matches(outcome, ring) {
  const isNear = (k, exact) => exact.every((c, i) => Math.abs(outcome[4 * k + i] - c) <= 1e-6 * Math.max(...exact.map(Math.abs)));
  const startsAt = (_, start) => ring.every((_, k) => isNear(k, ring[(start + k) % ring.length]));
  return outcome[36 * 4] === ring.length && (ring.length === 0 || ring.some(startsAt));
}

/** @returns {Promise<string>} */
export async function run() {
  const [work, allCases] = await Promise.all(["/work.json", "/cases.json"].map(async (path) => (await fetch(path)).json()));
  const adapter = await navigator.gpu.requestAdapter();
  const device = await adapter.requestDevice();
  device.pushErrorScope("validation");

  await Promise.all(work.compute.map(async ({ label, code, isBuilt }) => {
    const module = await compile(device, code, label);
    if (isBuilt) {
      await device.createComputePipelineAsync({ label, layout: "auto", compute: { module } });
    }
  }));
  const module = await compile(device, work.caps, "caps");
  for (const entryPoint of ["count", "cover"]) {
    await device.createRenderPipelineAsync({ layout: "auto", vertex: { module }, fragment: { module, entryPoint, targets: [{ format: "rgba8unorm" }] } });
  }
  for (const [label, code] of work.render) {
    await compile(device, code, label);
  }

  const cases = allCases.filter((c) => c.positions.length === 3 && !c.depth && !c.planes && !c.cull);
  for (const code of work.functions) {
    const outcomes = await runFunctions(device, code, cases.map((c) => c.positions));
    const wrong = cases.filter((c, i) => !matches(outcomes.subarray(i * OUTCOME_FLOATS), c.expect.pieces[0]?.positions ?? []));
    if (wrong.length > 0 || cases.length < 10) {
      throw new Error(`of ${cases.length} cases, these are wrong: ${wrong.map((c) => c.name).join("; ")}`);
    }
  }
  const error = await device.popErrorScope();
  if (error) {
    throw new Error(error.message);
  }
  return `${work.compute.length + work.render.length + 1} shaders compiled and ${cases.length} cases passed on ${adapter.info.architecture}`;
}
