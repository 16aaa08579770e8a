// The order in which a mesh's triangles are drawn: cluster by cluster, and within each by how they enclose.

import { union } from "../cascades/vector.ts";
import { CLUSTER_TRIANGLES, type Clustering, clusteringOf } from "./clusters.ts";
import { type Enclosure, enclosureOf, type IndexRange, indicesOf } from "./enclosure.ts";
import { isCutOut, type Mesh } from "./mesh.ts";
import { sortByKey } from "./sort.ts";
import type { Steps } from "./steps.ts";

/** A mesh with fewer clusters than this gains less from them than they cost. */
const LEAST_CLUSTERS = 16;

/** Only an opaque caster is `welded`, and only it has solids. */
export interface Arranged extends Partial<Enclosure> {
  indices: Uint32Array;
  /** One for each cluster, or else one. */
  ranges: IndexRange[];
  clustering?: Clustering;
}

export const plainRange = (start: number, end: number): IndexRange => ({
  start,
  indexCount: end - start,
  solid: 0,
  enclosing: 0,
});

/** The triangles as they are, which takes no work, and draws them from both sides. */
export const asGiven = ({ indices }: Mesh): Arranged => ({ indices, ranges: [plainRange(0, indices.length)] });

export function* arrange(mesh: Mesh, mayCluster: boolean): Steps<Arranged> {
  const isLarge = mesh.indices.length / 3 > LEAST_CLUSTERS * CLUSTER_TRIANGLES;
  const clustering = mayCluster && isLarge ? yield* clusteringOf(mesh) : undefined;
  // Holes let light reach the far faces of anything, so cut-outs enclose nothing.
  if (mesh.casts !== false && !isCutOut(mesh)) return { ...yield* enclosureOf(mesh, clustering), clustering };
  if (!clustering) return asGiven(mesh);
  const { of, list } = clustering;
  const { order, starts } = yield* sortByKey(of.length, list.length, (triangle) => of[triangle]);
  const ranges = list.map((_, i) => plainRange(3 * starts[i], 3 * starts[i + 1]));
  return { indices: yield* indicesOf(mesh.indices, order), ranges, clustering };
}

/** The same triangles in one range. */
export function unclustered(arranged: Arranged): Arranged {
  const { clustering, ranges, indices, welded, inSolid } = arranged;
  if (!clustering) return arranged;
  const regroup = (from: Uint32Array) => {
    const to = new Uint32Array(from.length);
    for (let kind = 0, at = 0; kind < 3; kind++) {
      for (const { start, solid, enclosing, indexCount } of ranges) {
        const [first, end] = [0, solid, enclosing, indexCount].slice(kind);
        to.set(from.subarray(start + first, start + end), at);
        at += end - first;
      }
    }
    return to;
  };
  const total = (part: "solid" | "enclosing") => ranges.reduce((sum, range) => sum + range[part], 0);
  const solids = ranges.flatMap((range) => range.solids ?? []);
  return {
    indices: regroup(indices),
    welded: welded && { positions: welded.positions, indices: regroup(welded.indices) },
    inSolid,
    ranges: [{
      ...plainRange(0, indices.length),
      solid: total("solid"),
      enclosing: total("enclosing"),
      solids: solids.length > 0 ? union(solids) : undefined,
    }],
  };
}
