// What the shadow pass asks of a fit, whether it runs on the CPU or on the GPU.
import type { MapJob } from "../casters/map_job.ts";
import type { AnyOwnFrame, FramePlan } from "../frame.ts";

export interface Fitted {
  jobs: MapJob[];
  /** When still casters are kept apart: what to draw into their maps. `jobs` then holds only those that move. */
  stillJobs?: MapJob[];
  /** Whether every map is surely drawn. */
  allNew: boolean;
}

export interface Fitter {
  /** Fits the cascades and culls their casters. `mayKeep` says that the maps still hold the last frame's. */
  encode(encoder: GPUCommandEncoder, frame: AnyOwnFrame, plan: FramePlan, mayKeep: boolean): Fitted;
  /** For each of the last frame's jobs, the instances that each batch really drew. */
  instanceCounts(jobs: readonly MapJob[]): Promise<number[][]>;
}

/** Whether two plain values are equal. Unlike their JSON, it stops at the first difference. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const keys = Object.keys(a) as (keyof object)[];
  return keys.every((key) => isSame(a[key], b[key])) && keys.length === Object.keys(b).length;
}
