// One animated property, interpolated as appendix C of the glTF 2.0 specification says.
import { quatn } from "wgpu-matrix";

export type Interpolation = "STEP" | "LINEAR" | "CUBICSPLINE";

export interface Track {
  /** The time of the last key in seconds; 0 if the value never changes. */
  duration: number;
  /** Before the first key and after the last, the value holds. A rotation may not have length 1. */
  at(time: number): number[];
}

/** The last key at or before `time`, or the first. */
function keyBefore(times: Float32Array, time: number): number {
  // Keys are 32-bit, so 0.1 s has to be rounded likewise to land on the key written for 0.1 s.
  const rounded = Math.fround(time);
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (times[middle] <= rounded) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `values` holds one value per key, or for a spline three: in-tangent, value, out-tangent. */
export function createTrack(
  times: Float32Array,
  values: Float32Array,
  interpolation: Interpolation,
  isRotation: boolean,
): Track {
  const spline = interpolation === "CUBICSPLINE";
  const size = values.length / times.length / (spline ? 3 : 1);
  const element = (index: number): number[] => Array.from(values.subarray(index * size, (index + 1) * size));
  const valueOf = (key: number): number[] => element(spline ? 3 * key + 1 : key);
  const first = valueOf(0);
  const still = values.every((value, i) => value === (spline && Math.floor(i / size) % 3 !== 1 ? 0 : first[i % size]));
  if (still || times.length === 1) return { duration: 0, at: () => first };

  return {
    duration: Math.max(times[times.length - 1], 0),
    at(time: number): number[] {
      const key = keyBefore(times, time);
      const from = valueOf(key);
      if (interpolation === "STEP" || key === times.length - 1 || time <= times[key]) return from;
      const to = valueOf(key + 1);
      const span = times[key + 1] - times[key];
      const t = (time - times[key]) / span;
      if (!spline) {
        if (isRotation) return quatn.slerp(quatn.normalize(from), quatn.normalize(to), t);
        return from.map((value, i) => value + t * (to[i] - value));
      }
      const [leaving, arriving] = [element(3 * key + 2), element(3 * key + 3)];
      return from.map((value, i) =>
        value + t * t * (3 - 2 * t) * (to[i] - value) + span * t * (1 - t) * ((1 - t) * leaving[i] - t * arriving[i])
      );
    },
  };
}
