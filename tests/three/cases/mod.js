// The shadow node's cases. They run in Deno and in a browser alike.
import * as THREE from "three/webgpu";
import { CUT_OUTS } from "./cut_outs.js";
import { FAILING } from "./failing.js";
import { FOLLOWING } from "./following.js";
import { LOOKS } from "./looks.js";
import { Stage } from "./stage.js";

export const CASES = { ...FOLLOWING, ...CUT_OUTS, ...LOOKS, ...FAILING };
export const { REVISION } = THREE;

const hosts = new Map();
let shared;

async function newDevice(featureLevel) {
  const adapter = await navigator.gpu.requestAdapter({ featureLevel });
  const wanted = featureLevel === "core" ? ["core-features-and-limits", "texture-compression-bc"] : [];
  return await adapter.requestDevice({ requiredFeatures: wanted.filter((name) => adapter.features.has(name)) });
}

/** Renderers share one device, so that each of our shaders is compiled once. */
async function hostFor(platform, { ownDevice, ...options }) {
  const device = options.forceWebGL
    ? undefined
    : ownDevice
    ? await newDevice(ownDevice)
    : shared ??= await newDevice("core");
  const host = platform.open(device);
  const renderer = new THREE.WebGPURenderer({ canvas: host.canvas, device, alpha: false, ...options });
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  renderer.shadowMap.enabled = true;
  await renderer.init();
  platform.prepare?.(renderer, options);
  return { ...host, renderer };
}

/** Throws if the case fails. `platform.open` gives a canvas, with `read` and `nextFrame`. */
export async function run(name, platform) {
  const test = CASES[name];
  const key = JSON.stringify(test.renderer ?? {});
  if (!hosts.has(key)) hosts.set(key, await hostFor(platform, test.renderer ?? {}));
  const stage = new Stage(hosts.get(key), test.stage);
  try {
    await test(stage);
    stage.expectWarnings();
  } catch (error) {
    throw new Error([error.message, ...stage.warnings.slice(0, 3)].join("\n"), { cause: error });
  } finally {
    stage.node.dispose();
  }
}
