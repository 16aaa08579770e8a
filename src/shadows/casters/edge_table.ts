// The edges that can be part of a mesh's silhouette from some direction, in the layout of `silhouettes.wesl`.
import type { Clustering } from "../../geometry/clusters.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { sortByKey } from "../../geometry/sort.ts";
import { areaNormal, nextCorner, opposites, weld, type Welded } from "../../geometry/topology.ts";
import type { Resources } from "../../gpu/resources.ts";
import { Table, TableData } from "../../gpu/table.ts";
import { isCutOut } from "../../rays/alpha_masks.ts";
import { SHADERS } from "../shaders.ts";
import type { Clusters } from "./clusters.ts";

const CUT_OUT_BIT = SHADERS.constant("shadows/exact/silhouettes", "CUT_OUT_BIT");

/** A triangle's unit normal times `sign`, in 10 signed bits an axis. */
function packedNormal(mesh: Welded, corner: number, sign: number): number {
  const [x, y, z] = areaNormal(mesh, Math.floor(corner / 3));
  const scale = sign * 511 / Math.sqrt(x * x + y * y + z * z);
  return Math.round(x * scale) & 1023 | (Math.round(y * scale) & 1023) << 10 | (Math.round(z * scale) & 1023) << 20;
}

/**
 * An open edge is given opposite faces, so it is always on the silhouette. One between coplanar faces never is. One
 * between two clusters is in both, since either may be culled. `starts` has each cluster's first, and then the end.
 */
function edgesOf(mesh: Mesh, clustering?: Clustering): { data: TableData; starts: Uint32Array } {
  const welded = weld(mesh);
  const twins = opposites(welded);
  const { positions, indices, sources } = welded;
  const normalBeyond = (edge: number) =>
    twins[edge] < 0 ? packedNormal(welded, edge, -1) : packedNormal(welded, twins[edge], 1);
  const clusterOf = (edge: number) => clustering?.of[sources[Math.floor(edge / 3)]] ?? 0;
  const kept = new Uint32Array(twins.length);
  let count = 0;
  twins.forEach((twin, edge) => {
    const own = twin < edge || clusterOf(twin) !== clusterOf(edge);
    if (own && packedNormal(welded, edge, 1) !== normalBeyond(edge)) kept[count++] = edge;
  });
  const { order, starts } = sortByKey(count, clustering?.list.length ?? 1, (i) => clusterOf(kept[i]));
  const data = new TableData(2 * count);
  order.forEach((place, i) => {
    const edge = kept[place];
    for (let axis = 0; axis < 3; axis++) {
      data.floats[i * 8 + axis] = positions[indices[edge] * 3 + axis];
      data.floats[i * 8 + 4 + axis] = positions[indices[nextCorner(edge)] * 3 + axis];
    }
    data.words[i * 8 + 3] = packedNormal(welded, edge, 1) | (isCutOut(mesh) ? CUT_OUT_BIT : 0);
    data.words[i * 8 + 7] = normalBeyond(edge);
  });
  return { data, starts };
}

export class EdgeTable {
  readonly table: Table;
  /** For each cluster, its range of edges. */
  readonly ranges: { firstEdge: number; edgeCount: number }[] = [];

  constructor(resources: Resources, { tlas, arranged }: Clusters) {
    let edges = 0;
    const parts = tlas.casterMeshes.map((source, mesh) => {
      const { clustering, firstCluster } = arranged[mesh];
      const { data, starts } = edgesOf(source, clustering);
      this.ranges[mesh] = { firstEdge: edges, edgeCount: data.entries / 2 };
      clustering?.list.forEach((_, i) => {
        this.ranges[firstCluster + i] = { firstEdge: edges + starts[i], edgeCount: starts[i + 1] - starts[i] };
      });
      edges += data.entries / 2;
      return data;
    });
    this.table = new Table(resources, "table of edges", 2 * edges);
    parts.forEach((part, mesh) => this.table.write(2 * this.ranges[mesh].firstEdge, part));
  }
}
