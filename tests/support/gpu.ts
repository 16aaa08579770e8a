// The real adapter, opened once for each test file. Without one, importing this fails.
import assert from "node:assert/strict";
import { Gpu } from "../../src/gpu/device.ts";
import { readBuffer } from "../../src/gpu/readback.ts";
import { traceTruth } from "../../src/render/reference.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { Stage } from "../../src/render/stage.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { measureSnap } from "../../src/shadows/lookup/snap.ts";
import { judge, traceOnCpu } from "./tracer.ts";

if (!Deno.env.get("XDG_RUNTIME_DIR")) Deno.env.set("XDG_RUNTIME_DIR", "/nonexistent");
// Otherwise Deno also loads libEGL, whose clean-up for a test's thread races with that at exit, and can abort the run.
if (Deno.build.os === "linux" && !Deno.env.get("DENO_WEBGPU_BACKEND")) Deno.env.set("DENO_WEBGPU_BACKEND", "vulkan");

/** With no optional feature and no raised limit, so that every test also tests doing without them. */
export const gpu = await Gpu.open({ optionalFeatures: false });

export const SIZE = [192, 128];
export const FITS = ["tight", "stable", "samples"];

/** A renderer that frees its stage with itself. */
export async function rendererOf(scene, settings = {}, size = SIZE) {
  const stage = new Stage(gpu, scene, size);
  const renderer = await Renderer.create(stage, resolveSettings(settings));
  const dispose = renderer[Symbol.dispose].bind(renderer);
  return Object.assign(renderer, {
    [Symbol.dispose]() {
      dispose();
      stage[Symbol.dispose]();
    },
  });
}

export async function maskOf(scene, view, settings = {}, size = SIZE) {
  using renderer = await rendererOf(scene, settings, size);
  return (await renderer.mask(view)).visibility;
}

/** The ray-traced truth's mask. */
export async function truthOf(scene, view, sunAngle = 0, size = SIZE) {
  using stage = new Stage(gpu, scene, size);
  return (await traceTruth(stage, view, { sunAngle })).mask;
}

/** The percentage of bytes that differ by more than `tolerance`. */
export function differing(a, b, tolerance = 0) {
  return 100 * a.reduce((count, value, i) => count + (Math.abs(value - b[i]) > tolerance), 0) / a.length;
}

/** The step that the adapter snaps vertices to, in pixels. */
export async function snapStep() {
  const buffer = gpu.device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC });
  measureSnap(gpu.device, buffer, 0);
  return new Float32Array(await readBuffer(gpu.device, buffer).finally(() => buffer.destroy()))[0];
}

/**
 * The percentage of pixels at which one channel of a mask differs from the CPU's trace. Those within half a snapping
 * step of a triangle's edge do not count, since the rasteriser may give them to either side.
 */
export async function untrue(mask, truth, channel = "visibility") {
  const reach = await snapStep() / 2;
  const values = mask[channel];
  return 100 * values.filter((value, i) => value !== truth[channel][i] && !truth.isOnEdge(i, reach)).length /
    values.length;
}

/** Asserts that each fit draws the shadows that the CPU traces: few wrong pixels, and none away from an edge. */
export async function assertEachFitMatches(
  scene,
  view,
  { settings = {}, size = SIZE, wrong = 1, stray = 0, shadow = 2, reach = 2 } = {},
) {
  const truth = traceOnCpu(scene, view, size);
  for (const fit of FITS) {
    const score = judge(await maskOf(scene, view, { fit, ...settings }, size), truth, reach);
    const report = `${fit} ${JSON.stringify(settings)}: ${JSON.stringify(score)}`;
    assert.ok(score.shadow >= shadow, `too little shadow to test: ${report}`);
    assert.ok(score.wrong <= wrong && score.stray <= stray, report);
  }
}
