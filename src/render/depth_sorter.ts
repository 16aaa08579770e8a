import { type Frustum, sliceCorners } from "../cascades/frustum.ts";
import { type Box, boxAround } from "../cascades/vector.ts";
import { atLeast } from "../gpu/heap.ts";
import { leafOf } from "../rays/tlas/instance_bvh.ts";
import type { Clusters } from "../shadows/casters/clusters.ts";

const BUCKETS = 256;

const meets = (box: Float64Array, { min, max }: Box): boolean =>
  min.every((low, axis) => low <= box[axis + 3] && max[axis] >= box[axis]);

/** Sorts draw instances roughly from near to far, in linear time, so that hidden pixels fail the depth test early. */
export class DepthSorter {
  #depths: Float32Array = new Float32Array();
  #order: Uint32Array = new Uint32Array();
  /** Where each bucket starts, first for the draw instances that are cut open and then for the others. */
  readonly #starts = new Uint32Array(2 * BUCKETS + 1);

  /** `solids` has, for each cluster whose back faces would show if the near plane cut it open, the box to test. */
  constructor(readonly clusters: Clusters, readonly solids: readonly (Box | undefined)[]) {}

  /**
   * `cut` is the draw instances whose solids reach the near plane, and so may show their insides; `rest` is the others.
   * Both are reused by the next call.
   */
  sort(drawInstances: Uint32Array, frustum: Frustum): { cut: Uint32Array; rest: Uint32Array } {
    const { clusters } = this;
    const { tlas } = clusters;
    const depths = this.#depths = atLeast(this.#depths, drawInstances.length);
    const order = this.#order = atLeast(this.#order, drawInstances.length);
    const { eye, forward, near } = frustum;
    // Depth is that of the far side of the box, so that ground comes after what stands on it.
    const x = forward[0] > 0 ? 3 : 0, y = forward[1] > 0 ? 4 : 1, z = forward[2] > 0 ? 5 : 2;
    let least = Infinity, most = 0;
    for (let i = 0; i < drawInstances.length; i++) {
      const instance = clusters.instanceOf(drawInstances[i]);
      const box = instance === drawInstances[i] ? tlas.bvh.boxes : clusters.boxOf(drawInstances[i]);
      const at = instance === drawInstances[i] ? 6 * leafOf(instance) : 0;
      const end = forward[0] * (box[at + x] - eye[0]) + forward[1] * (box[at + y] - eye[1]) +
        forward[2] * (box[at + z] - eye[2]);
      depths[i] = end > 0 ? Math.sqrt(end) : 0;
      // A sky dome would crowd everything else into one bucket.
      if ((depths[i] < least || depths[i] > most) && !tlas.isBackdrop(instance)) {
        least = Math.min(least, depths[i]);
        most = Math.max(most, depths[i]);
      }
    }
    const perDepth = most > least ? (BUCKETS - 1) / (most - least) : 0;
    const nearPlane = boxAround(sliceCorners(frustum, 0, near));
    const starts = this.#starts.fill(0);
    for (let i = 0; i < drawInstances.length; i++) {
      const solids = this.solids[clusters.clusterOf(drawInstances[i])];
      const cut = solids && meets(clusters.boxOf(drawInstances[i], solids), nearPlane);
      depths[i] = (cut ? 0 : BUCKETS) + Math.floor(Math.max(Math.min(depths[i], most) - least, 0) * perDepth);
      starts[depths[i] + 1]++;
    }
    for (let bucket = 0; bucket < 2 * BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
    const cutCount = starts[BUCKETS];
    for (let i = 0; i < drawInstances.length; i++) order[starts[depths[i]]++] = drawInstances[i];
    return { cut: order.subarray(0, cutCount), rest: order.subarray(cutCount, drawInstances.length) };
  }
}
