// What rows are compared by: an error that is exact, and a time that is known only to within an interval.
import { estimateMean, interval } from "../statistics.ts";
import { TIME_CONFIDENCE } from "../timing/timing.ts";
import type { MeasuredRow } from "./results.ts";

/** The figure that ranks rows by error. */
export type ErrorKey = "flip" | "wrong";

/** Less error than this is a few pixels of a frame: not worth paying for. */
export const NEGLIGIBLE: Readonly<Record<ErrorKey, number>> = { flip: 0.00001, wrong: 0.001 };

/** `flip`, unless any of `rows` is from a file that is older than that figure. */
export const errorKeyOf = (rows: readonly MeasuredRow[]): ErrorKey =>
  rows.every(({ flip }) => flip !== undefined) ? "flip" : "wrong";

export interface Timed {
  frameMs: number;
  intervalMs?: readonly [number, number] | null;
  samples?: readonly number[];
}

/** A time's 95% interval. An older file's comes from its samples, and a lone sample has no width. */
export function intervalOf({ frameMs, intervalMs, samples = [] }: Timed): readonly [low: number, high: number] {
  if (intervalMs) return intervalMs;
  if (samples.length < 2) return [frameMs, frameMs];
  const [low, high] = interval({ ...estimateMean(samples.map(Math.log)), value: 0 }, TIME_CONFIDENCE);
  return [frameMs * Math.exp(low), frameMs * Math.exp(high)];
}

/** Below zero if `a` is surely faster than `b`, above if it is surely slower, and zero if their intervals meet. */
export function compareTimes(a: Timed, b: Timed): number {
  const [first, second] = [a, b].map(intervalOf);
  return Number(first[0] > second[1]) - Number(first[1] < second[0]);
}

/** Those of `all` that cannot be told from the one whose time is the least. */
export function tiedForFastest<T extends Timed>(all: readonly T[]): T[] {
  const fastest = all.reduce((best, each) => each.frameMs < best.frameMs ? each : best, all[0]);
  return all.filter((each) => compareTimes(each, fastest) === 0);
}
