// Samples of frames, and the times that they come to.
import type { ShadowTiming, Timing } from "../results/results.ts";
import { interval, mean, median, spread } from "../statistics.ts";
import { type Frames, type Sample, timeBatch } from "./batch.ts";
import type { Clock } from "./clock.ts";
import { shuffled } from "./order.ts";
import { steadied } from "./steady.ts";

/** The chance that a time's interval holds its true value. */
export const TIME_CONFIDENCE = 0.95;
/** The CPU sets the pace only if the frame takes this many times the GPU's time: the first frame overstates its own. */
const LEAST_WAIT = 1.1;

/** A sample, and whose it is. */
export interface Take<Rival> extends Sample {
  rival: Rival;
}

/** Each pass's average over the samples that have any. */
function passesOver(all: readonly Sample["passMs"][], average: (times: number[]) => number): Sample["passMs"] {
  const stamped = all.filter((passMs) => passMs !== undefined);
  const names = [...new Set(stamped.flatMap(Object.keys))];
  if (names.length === 0) return undefined;
  return Object.fromEntries(names.map((name) => [name, average(stamped.map((passMs) => passMs[name] ?? 0))]));
}

/** One sample from several batches. */
export function meanOf(batches: readonly Sample[]): Sample {
  const own = batches.flatMap(({ gpuMs }) => gpuMs ?? []);
  return {
    frameMs: mean(batches.map(({ frameMs }) => frameMs)),
    encodeMs: mean(batches.map(({ encodeMs }) => encodeMs)),
    // Batches may be of different views, so a mean of only some would be of another thing.
    gpuMs: own.length === batches.length ? mean(own) : undefined,
    passMs: passesOver(batches.map(({ passMs }) => passMs), mean),
  };
}

/** One of the clocks' times for each rival, corrected for the load that this clock saw. */
function correctedTimes<Rival>(takes: readonly Take<Rival>[], key: "frameMs" | "gpuMs") {
  const observations = takes.map((take) => ({ rival: take.rival, ms: take[key]! }));
  const { loads, estimates } = takes.length > 0 ? steadied(observations) : { loads: [], estimates: new Map() };
  return new Map([...Map.groupBy(takes.keys(), (i) => takes[i].rival)].map(([rival, own]) => {
    const estimate = estimates.get(rival)!;
    return [rival, {
      ms: Math.exp(estimate.value),
      interval: estimate.freedom > 0 ? interval(estimate, TIME_CONFIDENCE).map(Math.exp) as [number, number] : null,
      samples: own.map((i) => observations[i].ms / loads[i]),
      loads: own.map((i) => loads[i]),
    }];
  }));
}

/** Each rival's times at the machine's usual speed. `takes` are in the order in which they were made. */
export function timingsOf<Rival>(takes: readonly Take<Rival>[]): Map<Rival, Timing> {
  const groups = Map.groupBy(takes, ({ rival }) => rival);
  const lacking = new Set(takes.filter(({ gpuMs }) => gpuMs === undefined).map(({ rival }) => rival));
  const walls = correctedTimes(takes, "frameMs");
  // Other programs may load the CPU and leave the GPU alone, or the other way round.
  const gpus = correctedTimes(takes.filter(({ rival }) => !lacking.has(rival)), "gpuMs");
  return new Map([...groups].map(([rival, own]): [Rival, Timing] => {
    const [wall, gpu] = [walls.get(rival)!, gpus.get(rival)];
    const encodeMs = median(own.map(({ encodeMs }) => encodeMs));
    const passes = own.map(({ passMs }, i) =>
      passMs && Object.fromEntries(Object.entries(passMs).map(([name, ms]) => [name, ms / (gpu ?? wall).loads[i]]))
    );
    const waits = gpu ? encodeMs > gpu.ms && wall.ms > LEAST_WAIT * gpu.ms : encodeMs > wall.ms / 2;
    return [rival, {
      frameMs: wall.ms,
      intervalMs: wall.interval,
      spreadMs: spread(wall.samples),
      encodeMs,
      gpuMs: gpu?.ms ?? null,
      gpuIntervalMs: gpu?.interval ?? null,
      bound: waits ? "cpu" : "gpu",
      passMs: passesOver(passes, median) ?? null,
      samples: wall.samples,
      loads: wall.loads,
      gpuSamples: gpu?.samples ?? null,
      gpuLoads: gpu?.loads ?? null,
    }];
  }));
}

/** What shadows add to a frame. Noise can put a difference below zero, which it cannot truly be. */
export function shadowTimingOf(timing: Timing, bare: Timing): ShadowTiming {
  const shadowMs = Math.max(timing.frameMs - bare.frameMs, 0);
  if (timing.gpuMs === null || bare.gpuMs === null) return { shadowMs, shadowGpuMs: null, shadowGpuIntervalMs: null };
  const added = timing.gpuMs - bare.gpuMs;
  const [own, other] = [timing.gpuIntervalMs, bare.gpuIntervalMs];
  // The two times' errors are independent, so their half widths add as squares.
  const half = own && other && Math.hypot(own[1] - own[0], other[1] - other[0]) / 2;
  return {
    shadowMs,
    shadowGpuMs: Math.max(added, 0),
    shadowGpuIntervalMs: half === null ? null : [Math.max(added - half, 0), Math.max(added + half, 0)],
  };
}

/** Samples each of `rivals` once in every round, in a new order. One that gives no sample is not asked again. */
export async function timeInRounds<Rival>(
  rivals: readonly Rival[],
  rounds: number,
  sample: (rival: Rival, round: number) => Promise<Sample | undefined>,
): Promise<Map<Rival, Timing>> {
  const left = new Set(rivals.keys());
  const takes: Take<Rival>[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const index of shuffled([...left], round, String)) {
      const taken = await sample(rivals[index], round);
      if (taken) takes.push({ rival: rivals[index], ...taken });
      else left.delete(index);
    }
  }
  return timingsOf(takes);
}

/** Warms up, then times `samples` batches of each rival in shuffled rounds. A batch is a multiple of `unit` frames. */
export async function timeInterleaved(
  clock: Clock,
  rivals: readonly Frames[],
  samples: number,
  unit = 1,
): Promise<Timing[]> {
  const sizes: number[] = [];
  for (const frames of rivals) sizes.push(await clock.batchSize(frames, unit));
  // Timestamps can slow a frame a little, so only every third round has them. It slows the rivals alike.
  const sample = (rival: number, round: number) => timeBatch(clock, rivals[rival], sizes[rival], round % 3 === 0);
  const timings = await timeInRounds([...rivals.keys()], samples, sample);
  return rivals.map((_, rival) => timings.get(rival)!);
}
