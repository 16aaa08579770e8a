// Cuts a large mesh into compact clusters of triangles, which can be culled one by one.
import { type Box, perAxis } from "../cascades/vector.ts";
import { buildMeshBvh, isLeaf } from "./bvh.ts";
import type { Mesh } from "./mesh.ts";
import type { Steps } from "./steps.ts";

/** The most triangles in a cluster. Smaller ones cull little more, and each costs the CPU as much as an instance. */
export const CLUSTER_TRIANGLES = 512;

export interface ClusterExtent {
  box: Box;
  /** Its range of the triangles in any hierarchy that `buildMeshBvh` makes of the mesh. */
  firstTriangle: number;
  triangleCount: number;
}

export interface Clustering {
  /** For each triangle, its cluster. */
  of: Uint32Array;
  list: ClusterExtent[];
}

export function* clusteringOf(mesh: Mesh): Steps<Clustering> {
  const bvh = yield* buildMeshBvh(mesh, CLUSTER_TRIANGLES);
  const { nodes, boxes, first, order } = bvh;
  const clustering: Clustering = { of: new Uint32Array(order.length), list: [] };
  for (let node = 0; node < nodes; node++) {
    if (!isLeaf(bvh, node)) continue;
    for (let i = first[node]; i < first[node + 1]; i++) clustering.of[order[i]] = clustering.list.length;
    const [min, max] = [0, 3].map((side) => perAxis((axis) => boxes[6 * node + side + axis]));
    clustering.list.push({
      box: { min, max },
      firstTriangle: first[node],
      triangleCount: first[node + 1] - first[node],
    });
  }
  return clustering;
}
