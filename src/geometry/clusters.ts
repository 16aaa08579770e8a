// Cuts a large mesh into compact clusters of triangles, which can be culled one by one.
import { type Box, perAxis } from "../cascades/vector.ts";
import { buildMeshBvh, isLeaf } from "./bvh.ts";
import type { Mesh } from "./mesh.ts";

/** The most triangles in a cluster. Smaller ones cull little more, and each costs the CPU as much as an instance. */
export const CLUSTER_TRIANGLES = 512;

export interface Cluster {
  box: Box;
  /** Its range of the triangles in any hierarchy that `buildMeshBvh` makes of the mesh. */
  firstTriangle: number;
  triangleCount: number;
}

export interface Clusters {
  /** For each triangle, its cluster. */
  of: Uint32Array;
  list: Cluster[];
}

export function clustersOf(mesh: Mesh): Clusters {
  const bvh = buildMeshBvh(mesh, CLUSTER_TRIANGLES);
  const { nodes, boxes, first, order } = bvh;
  const clusters: Clusters = { of: new Uint32Array(order.length), list: [] };
  for (let node = 0; node < nodes; node++) {
    if (!isLeaf(bvh, node)) continue;
    for (let i = first[node]; i < first[node + 1]; i++) clusters.of[order[i]] = clusters.list.length;
    const [min, max] = [0, 3].map((side) => perAxis((axis) => boxes[6 * node + side + axis]));
    clusters.list.push({ box: { min, max }, firstTriangle: first[node], triangleCount: first[node + 1] - first[node] });
  }
  return clusters;
}
