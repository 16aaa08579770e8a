// The length of a timestamp's tick. Deno passes on the adapter's raw ticks, which are not always nanoseconds.
import { PassTimer } from "../../gpu/pass_timer.ts";
import { renderPipeline } from "../../gpu/pipelines.ts";
import { Resources } from "../../gpu/resources.ts";
import { SHADERS } from "../shaders.ts";
import type { Clock } from "./clock.ts";

/** A pass's wall time, and the ticks between its timestamps. */
export interface TickSample {
  ms: number;
  ticks: number;
}

const SIDE = 512;
/** Beside a pass this long, the time that it takes to submit it and to hear back is a percent or so. */
const LEAST_MS = 30;
/** Enough for a GPU that blends ten times as fast as any today. */
export const MOST_LAYERS = 2 ** 20;
const TRIES = 3;
const NANOSECOND_MS = 1e-6;
/** The shortest other tick in use is 10 ns, so one that seems within this factor of a nanosecond is one. */
const NANOSECOND_SLACK = 1.5;

/** Milliseconds a tick, from passes of `layers` layers that `run` times. Null if the timestamps do not advance. */
export async function tickFrom(run: (layers: number) => Promise<TickSample>): Promise<number | null> {
  // The first pass also compiles.
  await run(1);
  const ratios: number[] = [];
  for (let layers = 1; ratios.length < TRIES;) {
    const { ms, ticks } = await run(layers);
    if (ms >= LEAST_MS || layers >= MOST_LAYERS) ratios.push(ms / ticks);
    else {
      // Any that seemed long enough at this length were stalled.
      ratios.length = 0;
      layers = Math.min(Math.ceil(layers * Math.min(1.5 * LEAST_MS / ms, 16)), MOST_LAYERS);
    }
  }
  // Whatever else happens can only add to the wall time.
  const tick = Math.min(...ratios);
  if (!(tick > 0 && tick < Infinity)) return null;
  return Math.abs(Math.log(tick / NANOSECOND_MS)) < Math.log(NANOSECOND_SLACK) ? NANOSECOND_MS : tick;
}

/** Times one pass that keeps the GPU busy and the CPU idle. The device must have timestamp queries. */
export async function timeLayers(clock: Clock, layers: number): Promise<TickSample> {
  const { device } = clock.gpu;
  const label = "tick calibration";
  const format = "rgba8unorm";
  using resources = new Resources(device);
  const usage = GPUTextureUsage.RENDER_ATTACHMENT;
  const view = resources.texture({ label, size: [SIDE, SIDE], format, usage }).createView({ label });
  // Blending keeps a tiling GPU from drawing only the top layer.
  const add: GPUBlendComponent = { srcFactor: "one", dstFactor: "one" };
  const program = { label, code: SHADERS.link("study/timing/ticks"), groups: [] };
  const pipeline = renderPipeline(device, program, { targets: [{ format, blend: { color: add, alpha: add } }] });
  const timer = new PassTimer(device);
  const { frameMs } = await clock.time(() => {
    const encoder = device.createCommandEncoder({ label });
    const colorAttachments: GPURenderPassColorAttachment[] = [{ view, loadOp: "clear", storeOp: "store" }];
    const pass = encoder.beginRenderPass({ label, colorAttachments, timestampWrites: timer.stamp(label) });
    pass.setPipeline(pipeline);
    pass.draw(3, layers);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }, 1);
  return { ms: frameMs, ticks: (await clock.gpu.checked(() => timer.read()))[label] };
}

const measured = new WeakMap<GPUDevice, number | null>();

/** Milliseconds a tick, measured once for each device. Null if it cannot time passes. */
export async function tickMsOf(clock: Clock): Promise<number | null> {
  const { device, adapter } = clock.gpu;
  if (!adapter.timestamps) return null;
  if (!measured.has(device)) measured.set(device, await tickFrom((layers) => timeLayers(clock, layers)));
  return measured.get(device)!;
}
