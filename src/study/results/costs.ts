// What rows are compared by: an error that is exact, and a time that is known only to within an interval.
import { estimateMean, interval } from "../statistics.ts";
import { TIME_CONFIDENCE } from "../timing/timing.ts";
import type { Aliasing, MeasuredRow } from "./results.ts";

/** The figure that ranks rows by error. */
export type ErrorKey = "flip" | "wrong";

/** Less error than this is a few pixels of a frame: not worth paying for. */
export const NEGLIGIBLE: Readonly<Record<ErrorKey, number>> = { flip: 0.00001, wrong: 0.001 };

/** `flip`, unless any of `rows` is from a file that is older than that figure. */
export const errorKeyOf = (rows: readonly MeasuredRow[]): ErrorKey =>
  rows.every(({ flip }) => flip !== undefined) ? "flip" : "wrong";

/** A smooth shadow has at most this share of the aliasing that the sharpest filter gives with the same maps. */
export const SMOOTH_SHARE = 1 / 6;

/** Whether a shadow's edges hide its texels. One that was not measured, or that rays decide, counts as smooth. */
export const isSmooth = ({ aliasing = 0, sharpAliasing }: Partial<Aliasing>): boolean =>
  aliasing <= Math.max(SMOOTH_SHARE * (sharpAliasing ?? Infinity), NEGLIGIBLE.wrong);

export interface Timed {
  frameMs: number;
  intervalMs?: [low: number, high: number] | null;
  samples?: readonly number[];
  encodeMs?: number;
  gpuMs?: number | null;
  gpuIntervalMs?: [low: number, high: number] | null;
  bound?: "cpu" | "gpu";
}

/** The times alone, without their samples. */
export const timesIn = (
  { frameMs, intervalMs, encodeMs, gpuMs, gpuIntervalMs, bound }: Timed,
): Omit<Timed, "samples"> => (
  { frameMs, intervalMs, encodeMs, gpuMs, gpuIntervalMs, bound }
);

/** The figure that ranks rows by time. */
export type TimeKey = "frameMs" | "gpuMs";

/** A frame that takes this many times the GPU's time is partly the CPU's, even if the GPU has more to do. */
const MOST_WAIT = 1.2;

/** Whether `frameMs` says more about the CPU than it may, for comparing shadows. */
export const isHeldBack = ({ bound, frameMs, gpuMs }: Timed): boolean =>
  bound === "cpu" || frameMs > MOST_WAIT * (gpuMs ?? Infinity);

/** `gpuMs`, if the CPU holds any of `rows` back and they all have that figure. */
export const timeKeyOf = (rows: readonly Timed[]): TimeKey =>
  rows.some(isHeldBack) && rows.every(({ gpuMs }) => gpuMs) ? "gpuMs" : "frameMs";

/** Whether the only times that all of `rows` have are the CPU's. */
export const cannotRank = (rows: readonly Timed[]): boolean =>
  timeKeyOf(rows) === "frameMs" && rows.some(({ bound }) => bound === "cpu");

/** A time's 95% interval. An older file's comes from its samples, and a lone sample has no width. */
export function intervalOf(time: Timed, key: TimeKey = "frameMs"): [low: number, high: number] {
  const { frameMs, intervalMs, samples = [] } = time;
  if (key === "gpuMs") return time.gpuIntervalMs ?? [time.gpuMs!, time.gpuMs!];
  if (intervalMs) return intervalMs;
  if (samples.length < 2) return [frameMs, frameMs];
  const [low, high] = interval({ ...estimateMean(samples.map(Math.log)), value: 0 }, TIME_CONFIDENCE);
  return [frameMs * Math.exp(low), frameMs * Math.exp(high)];
}

/** Below zero if `a` is surely faster than `b`, above if it is surely slower, and zero if their intervals meet. */
export function compareTimes(a: Timed, b: Timed, key: TimeKey = "frameMs"): number {
  const [first, second] = [intervalOf(a, key), intervalOf(b, key)];
  return Number(first[0] > second[1]) - Number(first[1] < second[0]);
}

/** Those of `all` that cannot be told from the one whose time is the least. */
export function tiedForFastest<T extends Timed>(all: readonly T[], key: TimeKey = "frameMs"): T[] {
  const fastest = all.reduce((best, each) => each[key]! < best[key]! ? each : best, all[0]);
  return all.filter((each) => compareTimes(each, fastest, key) === 0);
}
