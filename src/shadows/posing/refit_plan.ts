// A BVH over a mesh that is posed: what the GPU needs to refit it, and how to tell when refits have made it poor.

import { boxAround, perAxis, subtract, type Vec3 } from "../../cascades/vector.ts";
import { isLeaf } from "../../geometry/bvh.ts";
import type { Mesh, Triangles } from "../../geometry/mesh.ts";
import { type FullPose, posedVertex } from "../../geometry/pose.ts";
import { sortByKey } from "../../geometry/sort.ts";
import { eachInSteps, type Steps } from "../../geometry/steps.ts";
import { TableData } from "../../gpu/table.ts";
import { type MeshTree, meshTreeOf, nodeCountOf } from "../../rays/mesh_level.ts";
import { TASK_ITEMS } from "./task_list.ts";

/** At most this many nodes in a row are left out, so a node has at most eight children to read. */
const MOST_PASSED = 2;
/** Looseness is judged from this many nodes. */
const SAMPLES = 16;
/** Its multiples are spread evenly, and fall in step with no regular tree. */
const GOLDEN_RATIO = 0.618034;
/** A tree is poor once its typical node has this many times the area, beside its triangles, that it was built with. */
const POOR_GROWTH = 2;

export interface RefitPlan {
  tree: MeshTree;
  /** Its triangles and then its nodes, from the lowest to the highest, as `refit.wesl` describes them. */
  data: TableData;
  /** The entry of `data` at which each stage's nodes start, and then the end. The last stage may have several heights. */
  starts: number[];
  looseness: number;
}

function areaRound(points: Vec3[]): number {
  const { min, max } = boxAround(points);
  const [x, y, z] = subtract(max, min);
  return x * y + y * z + z * x;
}

/** The mean, over some nodes, of the logarithm of the area round three of their triangles beside that round one. */
function loosenessOf({ bvh }: MeshTree, indices: Uint32Array, vertexAt: (vertex: number) => Vec3): number {
  const { nodes, first, skip, order } = bvh;
  const cornerOf = (slot: number, corner: number) => vertexAt(indices[3 * order[slot] + corner]);
  let sum = 0, count = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    let node = Math.floor(sample * GOLDEN_RATIO % 1 * nodes);
    while (node > 0 && isLeaf(bvh, node)) node--;
    const last = first[skip[node]] - 1;
    const own = [0, 1, 2].map((corner) => cornerOf(first[node], corner));
    const ratio = areaRound([...own, cornerOf(first[node] + last >> 1, 0), cornerOf(last, 0)]) / areaRound(own);
    if (!Number.isFinite(ratio)) continue;
    sum += Math.log(ratio);
    count++;
  }
  return sum / count || 0;
}

/** Whether a tree is now so much looser than it was that it is worth building again. */
export function isPoor({ tree, looseness }: RefitPlan, mesh: Mesh, pose: FullPose): boolean {
  const now = loosenessOf(tree, mesh.indices, (vertex) => posedVertex(mesh, pose, vertex));
  return now - looseness > Math.log(POOR_GROWTH);
}

/** Builds a tree that suits `shape`. */
export function* planRefit(shape: Triangles, inSolid?: Uint8Array): Steps<RefitPlan> {
  const { positions, indices } = shape;
  const tree = yield* meshTreeOf(shape, MOST_PASSED);
  const { bvh, places } = tree;
  const { nodes, skip, first, order } = bvh;
  const isKept = (node: number) => places[node + 1] > places[node];
  // Nodes that are left out add nothing to the height, and are sorted after the rest.
  const heights = new Uint32Array(nodes);
  yield* eachInSteps(nodes, (i) => {
    const node = nodes - 1 - i;
    if (!isLeaf(bvh, node)) heights[node] = Math.max(heights[node + 1], heights[skip[node + 1]]) + Number(isKept(node));
  });
  const levels = (heights[0] ?? 0) + 1;
  const sorted = yield* sortByKey(nodes, levels + 1, (node) => isKept(node) ? heights[node] : levels);
  const data = new TableData(order.length + nodeCountOf(tree));
  yield* eachInSteps(order.length, (slot) => {
    for (let corner = 0; corner < 3; corner++) data.words[4 * slot + corner] = indices[3 * order[slot] + corner];
    data.floats[4 * slot + 3] = inSolid?.[order[slot]] ?? 0;
  });
  yield* eachInSteps(nodeCountOf(tree), (i) => {
    const node = sorted.order[i];
    const word = 4 * (order.length + i);
    const more = isLeaf(bvh, node)
      ? [first[node], first[node + 1] - first[node]]
      : [sorted.starts[heights[node] + 1] - i];
    data.words.set([places[node], places[skip[node]], ...more], word);
  });
  const end = sorted.starts[levels];
  const ownStage = (_: number, height: number) => height < 2 || end - sorted.starts[height - 1] > TASK_ITEMS;
  const starts = [...sorted.starts.subarray(0, levels).filter(ownStage), end].map((start) => order.length + start);
  const looseness = loosenessOf(tree, indices, (vertex) => perAxis((axis) => positions[3 * vertex + axis]));
  return { tree, data, starts, looseness };
}
