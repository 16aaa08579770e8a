// The edges that can be part of a mesh's silhouette from some direction, in the layout of `edges.wesl`.
import type { Clustering } from "../../geometry/clusters.ts";
import { isCutOut, type Mesh } from "../../geometry/mesh.ts";
import { sortByKey } from "../../geometry/sort.ts";
import { eachInSteps, type Steps } from "../../geometry/steps.ts";
import { areaNormal, isFlatAt, nextCorner, opposites, weld, type Welded } from "../../geometry/topology.ts";
import type { Resources } from "../../gpu/resources.ts";
import { Table, TableData } from "../../gpu/table.ts";
import { SHADERS } from "../shaders.ts";

export const CUT_OUT_BIT = SHADERS.constant("shadows/casters/edges", "CUT_OUT_BIT");

const EDGE_ENTRIES = SHADERS.constant("shadows/casters/edges", "EDGE_ENTRIES");

/** A triangle's unit normal times `sign`, in 10 signed bits an axis. */
function packedNormal(mesh: Welded, corner: number, sign: number): number {
  const [x, y, z] = areaNormal(mesh, Math.floor(corner / 3));
  const scale = sign * 511 / Math.sqrt(x * x + y * y + z * z);
  return Math.round(x * scale) & 1023 | (Math.round(y * scale) & 1023) << 10 | (Math.round(z * scale) & 1023) << 20;
}

/** A mesh's edges, each named by the corner where it starts. `starts` has each cluster's first, and then the end. */
export interface EdgeList {
  edges: Uint32Array;
  starts: Uint32Array;
  twins: Int32Array;
}

/**
 * An edge between coplanar faces is never on a silhouette, unless the mesh `bends`. One between two clusters is in
 * both, since either may be culled.
 */
export function* edgesOf(welded: Welded, bends: boolean, clustering?: Clustering): Steps<EdgeList> {
  const twins = yield* opposites(welded);
  const clusterOf = (edge: number) => clustering?.of[welded.sources[Math.floor(edge / 3)]] ?? 0;
  const kept = new Uint32Array(twins.length);
  let count = 0;
  yield* eachInSteps(twins.length, (edge) => {
    const twin = twins[edge];
    const own = twin < edge || clusterOf(twin) !== clusterOf(edge);
    if (own && (bends || twin < 0 || !isFlatAt(welded, edge, twin))) kept[count++] = edge;
  });
  const { order, starts } = yield* sortByKey(count, clustering?.list.length ?? 1, (i) => clusterOf(kept[i]));
  yield* eachInSteps(count, (i) => order[i] = kept[order[i]]);
  return { edges: order, starts, twins };
}

export class EdgeTable {
  readonly table: Table;
  /** For each mesh, its first edge, and where each cluster's start after that. */
  readonly #ranges: ({ first: number; starts: ArrayLike<number> } | undefined)[] = [];

  constructor(resources: Resources) {
    this.table = new Table(resources, "edges");
  }

  /** Makes room for a mesh's edges, and returns the entry of the first. */
  reserve(mesh: number, starts: ArrayLike<number>): number {
    const entry = this.table.allocate(EDGE_ENTRIES * starts[starts.length - 1], EDGE_ENTRIES);
    this.#ranges[mesh] = { first: entry / EDGE_ENTRIES, starts };
    return entry;
  }

  /** Adds a rigid mesh. An open edge is given opposite faces, so it is always on the silhouette. */
  *add(id: number, mesh: Mesh, clustering?: Clustering): Steps {
    const welded = yield* weld(mesh);
    const { positions, indices } = welded;
    const { edges, starts, twins } = yield* edgesOf(welded, false, clustering);
    const data = new TableData(EDGE_ENTRIES * edges.length);
    const mark = isCutOut(mesh) ? CUT_OUT_BIT : 0;
    yield* eachInSteps(edges.length, (i) => {
      const edge = edges[i], word = 4 * EDGE_ENTRIES * i;
      for (let axis = 0; axis < 3; axis++) {
        data.floats[word + axis] = positions[indices[edge] * 3 + axis];
        data.floats[word + 4 + axis] = positions[indices[nextCorner(edge)] * 3 + axis];
      }
      data.words[word + 3] = packedNormal(welded, edge, 1) | mark;
      data.words[word + 7] = twins[edge] < 0 ? packedNormal(welded, edge, -1) : packedNormal(welded, twins[edge], 1);
    });
    yield* this.table.writeInSteps(this.reserve(id, starts), data);
  }

  /** The edges of one part of a mesh, or of all of it. */
  rangeOf(mesh: number, part?: number): [first: number, count: number] {
    const { first, starts } = this.#ranges[mesh]!;
    const [start, end] = part === undefined ? [0, starts[starts.length - 1]] : [starts[part], starts[part + 1]];
    return [first + start, end - start];
  }

  remove(mesh: number): void {
    if (this.#ranges[mesh]) this.table.free(EDGE_ENTRIES * this.#ranges[mesh].first);
    this.#ranges[mesh] = undefined;
  }
}
