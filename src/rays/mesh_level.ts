// One mesh's level of the BVH, in the layout that `bvh.wesl` describes.

import type { Box, Vec3 } from "../cascades/vector.ts";
import { buildMeshBvh, type Bvh, halfAreaOf, isLeaf } from "../geometry/bvh.ts";
import type { Mesh, Triangles } from "../geometry/mesh.ts";
import { eachInSteps, type Steps } from "../geometry/steps.ts";
import { TableData } from "../gpu/table.ts";
import { wholeRepeats } from "./alpha_masks.ts";
import { SHADERS } from "./shaders.ts";

/** Marks a leaf in a node's link, and a cut-out mesh in a level's end. */
export const TOP_BIT = SHADERS.constant("rays/bvh", "TOP_BIT");
const LEAF_COUNT_UNIT = 2 ** SHADERS.constant("rays/bvh", "LEAF_COUNT_SHIFT");
const TRIANGLE_ENTRIES = SHADERS.constant("rays/bvh", "TRIANGLE_ENTRIES");
const CUT_OUT_ENTRIES = SHADERS.constant("rays/bvh", "CUT_OUT_ENTRIES");
const GRID_STEPS = SHADERS.constant("rays/bvh", "GRID_STEPS");
const LEAF_TRIANGLES = 2;

/** The same as in `bvh.wesl`. */
export const triangleAfter = (first: number, count: number): number =>
  first + count * (first >= TOP_BIT ? CUT_OUT_ENTRIES : TRIANGLE_ENTRIES);

/** Nodes are stored on a 16-bit grid: a point's grid coordinates are (point - origin) · scale. */
export interface Grid {
  origin: Vec3;
  scale: Vec3;
}

/** A share of the longest side: it gives a flat mesh some thickness, and leaves room to round boxes outward. */
const GRID_PADDING = 1e-3;

export function gridOver({ min, max }: Box): Grid {
  const pad = GRID_PADDING * Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]) || 1;
  const scaleOf = (axis: number) => Math.fround(GRID_STEPS / (max[axis] - min[axis] + 2 * pad));
  return {
    origin: [Math.fround(min[0] - pad), Math.fround(min[1] - pad), Math.fround(min[2] - pad)],
    scale: [scaleOf(0), scaleOf(1), scaleOf(2)],
  };
}

/** A node with this share of its parent's area is hit by most rays that hit the parent, so its box is not tested. */
const NEEDLESS_SHARE = 0.6;

export interface MeshTree {
  bvh: Bvh;
  /** Each node's place among those that are worth testing, and then their number. Leaves always are. */
  places: Uint32Array;
}

/** With `mostPassed`, no more nodes than that in a row are left out, which limits how many children a node has. */
export function* meshTreeOf(mesh: Triangles, mostPassed = Infinity): Steps<MeshTree> {
  const bvh = yield* buildMeshBvh(mesh, LEAF_TRIANGLES);
  const { nodes, boxes, skip } = bvh;
  const places = new Uint32Array(nodes + 1);
  // For each of the node's ancestors: where it ends, the area of the last that was kept, and how many were passed since.
  const ends = [nodes], areas = [Infinity], passed = [0];
  yield* eachInSteps(nodes, (node) => {
    while (ends.at(-1)! <= node) ends.pop(), areas.pop(), passed.pop();
    const area = halfAreaOf(boxes, node * 6);
    const kept = isLeaf(bvh, node) || area < NEEDLESS_SHARE * areas.at(-1)! || passed.at(-1)! >= mostPassed;
    places[node + 1] = places[node] + Number(kept);
    ends.push(skip[node]);
    areas.push(kept ? area : areas.at(-1)!);
    passed.push(kept ? 0 : passed.at(-1)! + 1);
  });
  return { bvh, places };
}

export const nodeCountOf = ({ bvh, places }: MeshTree): number => places[bvh.nodes];

/** Where a mesh's nodes lie in the table. Its triangles come next. */
export interface Level {
  root: number;
  /** The entry of the first triangle, with `TOP_BIT` if the mesh is a cut-out. */
  end: number;
}

/** What a mesh's triangles hold besides their corners. */
export interface TriangleData {
  /** Marks those of closed parts. */
  inSolid?: Uint8Array;
  /** Of a cut-out: what `AlphaMasks` gives for each vertex. */
  surfaces?: Float32Array;
}

export function* packLevel(mesh: Mesh, tree: MeshTree, grid: Grid, level: Level, more: TriangleData): Steps<TableData> {
  const { bvh, places } = tree;
  const { boxes, skip, first, order } = bvh;
  const { positions, indices } = mesh;
  const { inSolid, surfaces } = more;
  const entryOf = (slot: number) => triangleAfter(level.end, slot) % TOP_BIT;
  const data = new TableData(entryOf(order.length) - level.root);
  yield* eachInSteps(bvh.nodes, (node) => {
    if (places[node + 1] === places[node]) return;
    const word = 4 * places[node];
    for (let axis = 0; axis < 3; axis++) {
      const low = Math.floor((boxes[node * 6 + axis] - grid.origin[axis]) * grid.scale[axis]) - 1;
      const high = Math.ceil((boxes[node * 6 + axis + 3] - grid.origin[axis]) * grid.scale[axis]) + 1;
      data.words[word + axis] = Math.max(low, 0) | Math.min(high, GRID_STEPS) << 16;
    }
    data.words[word + 3] = isLeaf(bvh, node)
      ? entryOf(first[node]) + TOP_BIT + (first[node + 1] - first[node]) * LEAF_COUNT_UNIT
      : level.root + places[skip[node]];
  });
  yield* eachInSteps(order.length, (slot) => {
    const triangle = order[slot];
    const start = entryOf(slot) - level.root;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = indices[triangle * 3 + corner];
      const word = 4 * (start + corner);
      for (let axis = 0; axis < 3; axis++) data.floats[word + axis] = positions[vertex * 3 + axis];
      data.floats[word + 3] = inSolid?.[triangle] ?? 0;
      if (!surfaces) continue;
      for (let i = 0; i < 4; i++) {
        const repeats = i < 2 ? wholeRepeats(mesh.material!, i, surfaces[4 * indices[3 * triangle] + i]) : 0;
        data.floats[word + 4 * TRIANGLE_ENTRIES + i] = surfaces[4 * vertex + i] - repeats;
      }
    }
  });
  return data;
}
