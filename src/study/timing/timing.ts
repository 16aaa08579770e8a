// Samples of frames, and the times that they come to.
import { PassTimer } from "../../gpu/pass_timer.ts";
import type { Timing } from "../results/results.ts";
import { interval, mean, median, spread } from "../statistics.ts";
import type { BatchTime, Clock, Stopwatch } from "./clock.ts";
import type { Frames } from "./frames.ts";
import { shuffled } from "./order.ts";
import { steadied } from "./steady.ts";
import { tickMsOf } from "./ticks.ts";

/** The chance that a time's interval holds its true value. */
export const TIME_CONFIDENCE = 0.95;
/** A query set holds the passes of this many frames. */
const STAMPED_FRAMES = 64;

/** A frame's mean times over one or more batches, with those of its passes if they were taken. */
export interface Sample extends BatchTime {
  passMs?: Record<string, number>;
}

/** Gathers one sample, a batch at a time. Only one may be open on a device. */
export class Sampler {
  readonly #batches: BatchTime[] = [];
  readonly #timer?: PassTimer;
  #stamped = 0;

  private constructor(readonly clock: Clock, readonly tickMs: number | null, readonly batches: number) {
    if (tickMs !== null) this.#timer = new PassTimer(clock.gpu.device);
  }

  /** A sample of `batches` batches. Passes are timed if it is `stamped`, and the adapter can time them. */
  static async open(clock: Clock, stamped: boolean, batches = 1): Promise<Sampler> {
    return new Sampler(clock, stamped ? await tickMsOf(clock) : null, batches);
  }

  async time(frames: Frames, count: number, watch?: Stopwatch): Promise<void> {
    const stamped = Math.min(count, Math.floor(STAMPED_FRAMES / this.batches));
    const submit = (frame: number) => frames(frame, frame < stamped ? this.#timer?.stamp : undefined);
    this.#batches.push(await this.clock.time(submit, count, watch));
    this.#stamped += stamped;
  }

  async finish(): Promise<Sample> {
    const frameMs = mean(this.#batches.map(({ frameMs }) => frameMs));
    const encodeMs = mean(this.#batches.map(({ encodeMs }) => encodeMs));
    const ticks = Object.entries(this.#timer ? await this.clock.gpu.checked(() => this.#timer!.read()) : {});
    const passes = ticks.map(([name, ticks]) => [name, ticks * this.tickMs! / this.#stamped]);
    return { frameMs, encodeMs, ...passes.length > 0 ? { passMs: Object.fromEntries(passes) } : {} };
  }
}

/** A sample, and whose it is. */
export interface Take<Rival> extends Sample {
  rival: Rival;
}

/** Each rival's times at the machine's usual speed. `takes` are in the order in which they were made. */
export function timingsOf<Rival>(takes: readonly Take<Rival>[]): Map<Rival, Timing> {
  if (takes.length === 0) return new Map();
  const { loads, estimates } = steadied(takes.map(({ rival, frameMs }) => ({ rival, ms: frameMs })));
  const groups = Map.groupBy(takes.map((take, i) => ({ ...take, load: loads[i] })), ({ rival }) => rival);
  return new Map([...groups].map(([rival, own]): [Rival, Timing] => {
    const estimate = estimates.get(rival)!;
    const samples = own.map(({ frameMs, load }) => frameMs / load);
    const stamped = own.filter(({ passMs }) => passMs);
    const passes = [...new Set(stamped.flatMap(({ passMs }) => Object.keys(passMs!)))]
      .map((name) => [name, median(stamped.map(({ passMs, load }) => (passMs![name] ?? 0) / load))]);
    const [low, high] = estimate.freedom > 0 ? interval(estimate, TIME_CONFIDENCE).map(Math.exp) : [];
    return [rival, {
      frameMs: Math.exp(estimate.value),
      intervalMs: estimate.freedom > 0 ? [low, high] : null,
      spreadMs: spread(samples),
      encodeMs: median(own.map(({ encodeMs }) => encodeMs)),
      passMs: passes.length > 0 ? Object.fromEntries(passes) : null,
      samples,
      loads: own.map(({ load }) => load),
    }];
  }));
}

/** What shadows add to a frame. Noise can put the difference below zero, which it cannot truly be. */
export const shadowMsOf = (timing: Timing, bare: Timing): number => Math.max(timing.frameMs - bare.frameMs, 0);

/** Warms up, then times `samples` batches and the passes. A batch is a multiple of `unit` frames. */
export async function timeFrames(clock: Clock, frames: Frames, samples: number, unit = 1): Promise<Timing> {
  const [timing] = await timeInterleaved(clock, [frames], samples, unit);
  return timing;
}

/** Like `timeFrames` for several rivals, in rounds of shuffled order. */
export async function timeInterleaved(
  clock: Clock,
  rivals: readonly Frames[],
  samples: number,
  unit = 1,
): Promise<Timing[]> {
  const sizes: number[] = [];
  for (const frames of rivals) sizes.push(await clock.batchSize(frames, unit));
  const takes: Take<number>[] = [];
  for (let round = 0; round < samples; round++) {
    for (const rival of shuffled([...rivals.keys()], round, String)) {
      // Timestamps can slow a frame a little, so only every third round has them. It slows the rivals alike.
      const sampler = await Sampler.open(clock, round % 3 === 0);
      await sampler.time(rivals[rival], sizes[rival]);
      takes.push({ rival, ...await sampler.finish() });
    }
  }
  const timings = timingsOf(takes);
  return rivals.map((_, rival) => timings.get(rival)!);
}
