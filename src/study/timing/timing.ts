import { PassTimer, type Stamper } from "../../gpu/pass_timer.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Shot } from "../../scene/shots.ts";
import type { Timing } from "../results/results.ts";
import { median, spread } from "../statistics.ts";
import type { BatchTime, Clock, Stopwatch } from "./clock.ts";

/** Submits the frame with the given index, with timestamps if given a stamper. */
export type Frames = (frame: number, stamp?: Stamper) => void;

/** A query set holds the passes of this many frames. */
const STAMPED_FRAMES = 64;
/** Ticks that seem to last this many nanoseconds are taken to last one: the wall time also holds the CPU's work. */
const NANOSECOND_TICKS = { least: 0.7, most: 3 };
/** The camera goes back and forth over this many steps, so that every batch does the same work. */
export const STEPS = 8;

/** The step of the camera's movement in a frame. */
export const stepOf = (frame: number): number => Math.abs(frame % (2 * STEPS) - STEPS);

/**
 * Whole lit frames that take `shots` in turn, with the camera moving in each. Every map is drawn every time, unless
 * `reuse` lets the cache work; a run of frames then stays with one shot, as a cache would see it.
 */
export function framesOf(renderer: Renderer, shots: readonly Shot[], reuse = false): Frames {
  let drawn = 0;
  return (frame, stamp) => {
    if (!reuse) renderer.shadows.invalidate();
    renderer.draw(shots[reuse ? 0 : frame % shots.length](stepOf(drawn++), true), stamp);
  };
}

/** A batch's times, with those of its passes if they were taken. */
export interface Sample extends BatchTime {
  passMs?: Record<string, number>;
}

/** Times a batch and, if it is `stamped` and the adapter has timestamp queries, its passes. */
export async function takeSample(
  clock: Clock,
  frames: Frames,
  batch: number,
  stamped: boolean,
  watch?: Stopwatch,
): Promise<Sample> {
  const { gpu } = clock;
  const count = Math.min(batch, STAMPED_FRAMES);
  if (!gpu.adapter.timestamps || !stamped) return await clock.time(frames, batch, watch);
  const timer = new PassTimer(gpu.device);
  const time = await clock.time((frame) => frames(frame, frame < count ? timer.stamp : undefined), batch, watch);
  const { passes, span } = await gpu.checked(() => timer.read());
  if (!(span > 0)) return time;
  // Deno passes on the adapter's raw ticks. Most count nanoseconds; the others are calibrated against wall time.
  const nanoseconds = 1e6 * time.frameMs * count / span;
  const msPerTick = 1e-6 *
    (nanoseconds > NANOSECOND_TICKS.least && nanoseconds < NANOSECOND_TICKS.most ? 1 : nanoseconds);
  const entries = Object.entries(passes).map(([name, ticks]) => [name, ticks * msPerTick / count]);
  return { ...time, passMs: Object.fromEntries(entries) };
}

export function summarise(batches: readonly Sample[]): Timing {
  const samples = batches.map(({ frameMs }) => frameMs);
  const stamped = batches.flatMap(({ passMs }) => passMs ? [passMs] : []);
  const passes = [...new Set(stamped.flatMap(Object.keys))].map((
    name,
  ) => [name, median(stamped.map((ms) => ms[name] ?? 0))]);
  return {
    frameMs: median(samples),
    spreadMs: spread(samples),
    encodeMs: median(batches.map(({ encodeMs }) => encodeMs)),
    passMs: passes.length > 0 ? Object.fromEntries(passes) : null,
    samples,
  };
}

/** Warms up, then times `samples` batches and the passes. A batch is a multiple of `unit` frames. */
export async function timeFrames(clock: Clock, frames: Frames, samples: number, unit = 1): Promise<Timing> {
  const [timing] = await timeInterleaved(clock, [frames], samples, unit);
  return timing;
}

/** Like `timeFrames` for several rivals, a batch of each in turn, so that other load on the machine hits them alike. */
export async function timeInterleaved(
  clock: Clock,
  rivals: readonly Frames[],
  samples: number,
  unit = 1,
): Promise<Timing[]> {
  const runs = [];
  for (const frames of rivals) {
    runs.push({ frames, size: await clock.batchSize(frames, unit), batches: [] as Sample[] });
  }
  // Timestamps can slow a frame a little, so only every third sample has them, and the median sets those aside.
  for (let round = 0; round < samples; round++) {
    // Each round starts one rival further on, so that none always follows the same other.
    for (let turn = 0; turn < runs.length; turn++) {
      const { frames, size, batches } = runs[(round + turn) % runs.length];
      batches.push(await takeSample(clock, frames, size, round % 3 === 0));
    }
  }
  return runs.map(({ batches }) => summarise(batches));
}
