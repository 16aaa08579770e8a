// Work of any length that costs the CPU one call. It keeps a GPU from idling, and measures its timestamps' tick: Deno
// passes on the adapter's raw ticks, which are not always nanoseconds.
import { PassTimer, type Stamper } from "../../gpu/pass_timer.ts";
import { cached, renderPipeline } from "../../gpu/pipelines.ts";
import { SHADERS } from "../shaders.ts";
import type { Clock } from "./clock.ts";

/** A pass's wall time, and the ticks between its timestamps, which are NaN if it has none that can be used. */
export interface TickSample {
  ms: number;
  ticks: number;
}

/** What is known of an adapter's speed and of its timestamps. */
export interface Pace {
  /** The time of one layer of ballast. */
  layerMs: number;
  /** Null if the timestamps cannot be used. */
  tickMs: number | null;
}

const LABEL = "ballast";
const SIDE = 512;
/** Beside a pass this long, the time that it takes to submit it and to hear back is a percent or so. */
const LEAST_MS = 30;
/** Enough for a GPU that blends ten times as fast as any today. */
export const MOST_LAYERS = 2 ** 20;
const TRIES = 3;
const NANOSECOND_MS = 1e-6;
/** The shortest other tick in use is 10 ns, so one that seems within this factor of a nanosecond is one. */
const NANOSECOND_SLACK = 1.5;

/** Submits one pass that covers a small target `layers` times. The target lives as long as the device. */
export function submitBallast(device: GPUDevice, layers: number, stamp?: Stamper): void {
  const { view, pipeline } = cached(device, LABEL, () => {
    const [label, format, usage] = [LABEL, "rgba8unorm", GPUTextureUsage.RENDER_ATTACHMENT] as const;
    // Blending keeps a tiling GPU from drawing only the top layer.
    const add: GPUBlendComponent = { srcFactor: "one", dstFactor: "one" };
    const program = { label, code: SHADERS.link("study/timing/ballast"), groups: [] };
    return {
      view: device.createTexture({ label, size: [SIDE, SIDE], format, usage }).createView({ label }),
      pipeline: renderPipeline(device, program, { targets: [{ format, blend: { color: add, alpha: add } }] }),
    };
  });
  const encoder = device.createCommandEncoder({ label: LABEL });
  const colorAttachments: GPURenderPassColorAttachment[] = [{ view, loadOp: "clear", storeOp: "store" }];
  const pass = encoder.beginRenderPass({ label: LABEL, colorAttachments, timestampWrites: stamp?.(LABEL) });
  pass.setPipeline(pipeline);
  pass.draw(3, layers);
  pass.end();
  device.queue.submit([encoder.finish()]);
}

/** Times one pass of ballast, by the clock and by timestamps. */
export async function timeLayers(clock: Clock, layers: number): Promise<TickSample> {
  const { device, adapter } = clock.gpu;
  const timer = adapter.timestamps ? new PassTimer(device) : undefined;
  const { frameMs } = await clock.time(() => submitBallast(device, layers, timer?.nextFrame()), 1);
  return { ms: frameMs, ticks: (await clock.gpu.checked(() => timer?.read()))?.whole ?? NaN };
}

/** The pace, from passes of `layers` layers that `run` times. */
export async function paceFrom(run: (layers: number) => Promise<TickSample>): Promise<Pace> {
  // The first pass also compiles.
  await run(1);
  const samples: TickSample[] = [];
  let layers = 1;
  while (samples.length < TRIES) {
    const sample = await run(layers);
    if (sample.ms >= LEAST_MS || layers >= MOST_LAYERS) samples.push(sample);
    else {
      // Any that seemed long enough at this length were stalled.
      samples.length = 0;
      layers = Math.min(Math.ceil(layers * Math.min(1.5 * LEAST_MS / sample.ms, 16)), MOST_LAYERS);
    }
  }
  // Whatever else happens can only add to the wall time.
  const layerMs = Math.min(...samples.map(({ ms }) => ms)) / layers;
  const tick = Math.min(...samples.map(({ ms, ticks }) => ms / ticks));
  if (!(tick > 0 && tick < Infinity)) return { layerMs, tickMs: null };
  return {
    layerMs,
    tickMs: Math.abs(Math.log(tick / NANOSECOND_MS)) < Math.log(NANOSECOND_SLACK) ? NANOSECOND_MS : tick,
  };
}

const paces = new WeakMap<Clock, Pace>();

/** The pace, measured once for each clock. Those long passes also show the clock whether its waits block. */
export async function paceOf(clock: Clock): Promise<Pace> {
  if (!paces.has(clock)) paces.set(clock, await paceFrom((layers) => timeLayers(clock, layers)));
  return paces.get(clock)!;
}
