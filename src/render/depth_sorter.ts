import { type Frustum, sliceCorners } from "../cascades/frustum.ts";
import { type Box, boxAround } from "../cascades/vector.ts";
import { atLeast } from "../gpu/resources.ts";
import { sortByKey } from "../scene/sort.ts";
import type { Pieces } from "../shadows/casters/pieces.ts";

const BUCKETS = 256;

/** Puts items roughly in order from near to far, in linear time, so that hidden pixels fail the depth test early. */
export class DepthSorter {
  #depths: Float32Array = new Float32Array();

  /** `solids` has, for each piece whose back faces would show if the near plane cut it open, the box to test. */
  constructor(readonly pieces: Pieces, readonly solids: readonly (Box | undefined)[]) {}

  /** `cut` is the items whose solids reach the near plane, and so may show their insides; `rest` is the others. */
  sort(items: Uint32Array, frustum: Frustum): { cut: Uint32Array; rest: Uint32Array } {
    const { pieces } = this;
    const depths = this.#depths = atLeast(this.#depths, items.length);
    const { eye, forward, near } = frustum;
    let least = Infinity, most = 0;
    for (let i = 0; i < items.length; i++) {
      const box = pieces.boxOf(items[i]);
      let end = 0;
      for (let axis = 0; axis < 3; axis++) {
        end += forward[axis] * (box[forward[axis] > 0 ? axis + 3 : axis] - eye[axis]);
      }
      // By the far side of the box, so that ground comes after what stands on it.
      depths[i] = Math.sqrt(Math.max(end, 0));
      // A sky dome would crowd everything else into one bucket.
      if (!pieces.tree.isBackdrop(pieces.instanceOf(items[i]))) {
        least = Math.min(least, depths[i]);
        most = Math.max(most, depths[i]);
      }
    }
    const perDepth = most > least ? (BUCKETS - 1) / (most - least) : 0;
    const { min: low, max: high } = boxAround(sliceCorners(frustum, 0, near));
    for (let i = 0; i < items.length; i++) {
      const solids = this.solids[pieces.pieceOf(items[i])];
      const box = solids && pieces.boxOf(items[i], solids);
      const cut = box && low.every((value, axis) => value <= box[axis + 3] && high[axis] >= box[axis]);
      depths[i] = (cut ? 0 : BUCKETS) + Math.floor(Math.max(Math.min(depths[i], most) - least, 0) * perDepth);
    }
    const { order, starts } = sortByKey(items.length, 2 * BUCKETS, (i) => depths[i]);
    for (let i = 0; i < order.length; i++) order[i] = items[order[i]];
    return { cut: order.subarray(0, starts[BUCKETS]), rest: order.subarray(starts[BUCKETS]) };
  }
}
