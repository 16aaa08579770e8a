// Babylon.js's WebGPU engine, without a page, on a device that it did not open.
import * as B from "@babylonjs/core";
import { WebGPUTextureManager } from "@babylonjs/core/Engines/WebGPU/webgpuTextureManager.js";
import { Canvas } from "../canvas.ts";
import type { Setup } from "../peer.ts";

// The engine prepares a pipeline for copying video, whose shader needs `texture_external`. Deno has none.
Object.assign(WebGPUTextureManager.prototype, { _getVideoPipeline() {} });
// Its banner would go to stdout.
B.Logger.LogLevels = B.Logger.WarningLogLevel | B.Logger.ErrorLogLevel;

export interface Host {
  engine: B.WebGPUEngine;
  canvas: Canvas;
}

const hosts = new WeakMap<GPUDevice, Promise<Host>>();

async function start({ gpu: { device }, size }: Pick<Setup, "gpu" | "size">): Promise<Host> {
  const canvas = new Canvas(device, size);
  const options = { antialias: false, stencil: false, doNotHandleContextLost: true };
  const engine = new B.WebGPUEngine(canvas as never, options);
  // The engine takes no device, so its request for one is answered with the device that everyone shares.
  const { features, limits, adapterInfo: info } = device;
  const { requestAdapter } = navigator.gpu;
  const adapter = { features, limits, info, requestDevice: () => Promise.resolve(device) };
  navigator.gpu.requestAdapter = () => Promise.resolve(adapter as unknown as GPUAdapter);
  try {
    await engine.initAsync();
  } finally {
    navigator.gpu.requestAdapter = requestAdapter;
  }
  return { engine, canvas };
}

/** The device's one engine. Disposing of an engine would destroy the device, so it lasts as long as that does. */
export const hostOf = (setup: Pick<Setup, "gpu" | "size">): Promise<Host> =>
  hosts.getOrInsertComputed(setup.gpu.device, () => start(setup));

/**
 * Submits a frame of `scene`. In Deno `mapAsync` blocks until the GPU is idle, as it does in no browser, so the read of
 * the depth bounds is put off until the caller next waits. Otherwise the CPU and GPU could not overlap in a batch.
 */
export function drawFrame(scene: B.Scene): void {
  const engine = scene.getEngine();
  const { mapAsync } = GPUBuffer.prototype;
  GPUBuffer.prototype.mapAsync = function (...args) {
    return Promise.resolve().then(() => mapAsync.apply(this, args));
  };
  try {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  } finally {
    GPUBuffer.prototype.mapAsync = mapAsync;
  }
}
