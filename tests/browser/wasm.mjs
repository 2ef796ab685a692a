// Runs the crate in `wasm/`, and gives it a spy on the device.

/** What has been created and not destroyed. @type {Set<GPUBuffer | GPUTexture>} */
const live = new Set();
/** The label of the next thing that the device is to refuse. */
let doomed = "";

/** @param {string} method @param {object} fault What makes a descriptor invalid. */
function watch(method, fault) {
  const create = GPUDevice.prototype[method];
  GPUDevice.prototype[method] = function (descriptor) {
    const isDoomed = doomed !== "" && descriptor.label === doomed;
    doomed = isDoomed ? "" : doomed;
    const made = create.call(this, isDoomed ? { ...descriptor, ...fault(descriptor) } : descriptor);
    if (made.destroy && made.label.startsWith("wgpu_clip")) {
      const destroy = made.destroy.bind(made);
      made.destroy = () => (live.delete(made), destroy());
      live.add(made);
    }
    return made;
  };
}

/** @returns {Promise<string>} */
export async function run() {
  watch("createBuffer", () => ({ usage: 0 }));
  watch("createTexture", () => ({ usage: 0 }));
  watch("createComputePipeline", ({ compute }) => ({ compute: { ...compute, entryPoint: "absent" } }));
  globalThis.spy = {
    refuseNext: (label) => (doomed = label),
    liveLabels: () => [...live].map((made) => made.label),
    pause: () => new Promise((resolve) => setTimeout(resolve, 20)),
  };
  const crate = await import("/page.js");
  await crate.default();
  return crate.run();
}
