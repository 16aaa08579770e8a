import type { Frustum } from "../cascades/frustum.ts";
import { atLeast } from "../gpu/resources.ts";
import type { InstanceTree } from "../rays/instance_tree.ts";

const BUCKETS = 256;

/** Puts instances roughly in order from near to far, in linear time, so that hidden pixels fail the depth test early. */
export class DepthSorter {
  readonly #starts = new Uint32Array(BUCKETS + 1);
  #depths: Float32Array = new Float32Array();
  #sorted: Uint32Array = new Uint32Array();

  constructor(readonly tree: InstanceTree) {}

  /**
   * `cut` is the instances for which `wanted` holds and that reach the near plane, so that the camera may see into
   * them; `rest` is the others. The arrays are reused by the next call.
   */
  sort(
    instances: Uint32Array,
    frustum: Frustum,
    wanted: (instance: number) => boolean,
  ): { cut: Uint32Array; rest: Uint32Array } {
    const depths = this.#depths = atLeast(this.#depths, instances.length);
    const starts = this.#starts.fill(0);
    const sorted = this.#sorted = atLeast(this.#sorted, instances.length);
    const { eye, forward, near } = frustum;
    let least = Infinity, most = 0;
    for (let i = 0; i < instances.length; i++) {
      const box = this.tree.boxOf(instances[i]);
      let start = 0, end = 0;
      for (let axis = 0; axis < 3; axis++) {
        const a = forward[axis] * (box[axis] - eye[axis]), b = forward[axis] * (box[axis + 3] - eye[axis]);
        start += Math.min(a, b);
        end += Math.max(a, b);
      }
      // By the far side of the box, so that ground comes after what stands on it.
      depths[i] = Math.sqrt(Math.max(end, 0));
      // A sky dome would crowd everything else into one bucket.
      if (!this.tree.isBackdrop(instances[i])) {
        least = Math.min(least, depths[i]);
        most = Math.max(most, depths[i]);
      }
      if (start <= near && wanted(instances[i])) depths[i] = -1;
    }
    const perDepth = most > least ? (BUCKETS - 2) / (most - least) : 0;
    for (let i = 0; i < instances.length; i++) {
      const bucket = Math.floor(Math.max(Math.min(depths[i], most) - least, 0) * perDepth);
      depths[i] = depths[i] < 0 ? 0 : 1 + bucket;
      starts[depths[i] + 1]++;
    }
    for (let bucket = 1; bucket < BUCKETS; bucket++) starts[bucket] += starts[bucket - 1];
    for (let i = 0; i < instances.length; i++) sorted[starts[depths[i]]++] = instances[i];
    return { cut: sorted.subarray(0, starts[0]), rest: sorted.subarray(starts[0], instances.length) };
  }
}
