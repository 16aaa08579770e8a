// Which triangles of a mesh have backs that cannot be seen, so that drawing them one-sided changes nothing.
import { type Box, perAxis } from "../cascades/vector.ts";
import { emptyBox, growBox } from "./bvh.ts";
import type { Clustering } from "./clusters.ts";
import type { Mesh, Triangles } from "./mesh.ts";
import { sortByKey } from "./sort.ts";
import { eachInSteps, type Steps } from "./steps.ts";
import { areaNormal, connectedParts, weld, type Welded } from "./topology.ts";

/** As a share of area^1.5. A flat sheet's volume is rounding error, which is under this. */
const LEAST_VOLUME = 1e-6;

/** A closed part that faces outward: from outside, its far faces are always hidden. */
const SOLID = 0;
/** An open part that mostly wraps round its inside, such as a house with no floor. */
const SHELL = 1;
/** Anything else: a roof, a leaf, the ground. */
const SHEET = 2;

/** A part is a shell when its openings, as seen from any one side, are less than this share of its area. */
const SHELL_OPENING = 0.5;

const KINDS = 3;

/** The indices of one cluster, or of a whole mesh, in the order solid, shell, sheet. */
export interface IndexRange {
  start: number;
  indexCount: number;
  /** How many of them are of solid parts, and how many of solid parts and shells. */
  solid: number;
  enclosing: number;
  /** Holds the whole of every solid that has triangles here. */
  solids?: Box;
}

/** A mesh's triangles, sorted into ranges. */
export interface Enclosure {
  /** Over distinct positions. */
  welded: Triangles;
  /** The same triangles over the mesh's own vertices. */
  indices: Uint32Array;
  ranges: IndexRange[];
  /** For each of the mesh's triangles, in their first order, 1 if it is part of a solid. */
  inSolid: Uint8Array;
}

/** A part's kind. `box` is left round it. */
function* kindOf(mesh: Welded, triangles: Uint32Array, closed: boolean, box: Float32Array): Steps<number> {
  const { positions: p, indices } = mesh;
  const origin = indices[triangles[0] * 3] * 3;
  const sum = [0, 0, 0];
  const centre = [0, 0, 0];
  let area = 0, volume = 0;
  emptyBox(box, 0);
  yield* eachInSteps(triangles.length, (i) => {
    const triangle = triangles[i];
    const a = indices[triangle * 3] * 3, b = indices[triangle * 3 + 1] * 3, c = indices[triangle * 3 + 2] * 3;
    const normal = areaNormal(mesh, triangle);
    const size = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    area += size;
    for (let axis = 0; axis < 3; axis++) {
      const middle = (p[a + axis] + p[b + axis] + p[c + axis]) / 3 - p[origin + axis];
      sum[axis] += normal[axis];
      centre[axis] += middle * size;
      volume += middle * normal[axis];
      box[axis] = Math.min(box[axis], p[a + axis], p[b + axis], p[c + axis]);
      box[axis + 3] = Math.max(box[axis + 3], p[a + axis], p[b + axis], p[c + axis]);
    }
  });
  // Measured from the part's own centre, the volume is positive when its faces look outward.
  const outward =
    volume > sum.reduce((dot, value, axis) => dot + value * centre[axis] / area, 0) + LEAST_VOLUME * area ** 1.5;
  if (!outward) return SHEET;
  return closed ? SOLID : Math.hypot(...sum) < SHELL_OPENING * area ? SHELL : SHEET;
}

/** Each triangle's kind, and for each cluster the box round the solids that reach into it. */
function* kindsOf(mesh: Welded, clustering?: Clustering): Steps<{ kinds: Uint8Array; solids: Float32Array }> {
  const kinds = new Uint8Array(mesh.indices.length / 3).fill(SHEET);
  const solids = new Float32Array(6 * (clustering?.list.length ?? 1));
  const box = new Float32Array(6);
  for (let at = 0; at < solids.length; at += 6) emptyBox(solids, at);
  const { order, starts, closed } = yield* connectedParts(mesh);
  for (let part = 0; part < closed.length; part++) {
    if (starts[part + 1] - starts[part] <= 2) continue;
    const triangles = order.subarray(starts[part], starts[part + 1]);
    const kind = yield* kindOf(mesh, triangles, closed[part], box);
    yield* eachInSteps(triangles.length, (i) => {
      kinds[triangles[i]] = kind;
      if (kind === SOLID) growBox(solids, 6 * (clustering?.of[mesh.sources[triangles[i]]] ?? 0), box, 0);
    });
  }
  return { kinds, solids };
}

/** The indices of `triangles`, in that order. */
export function* indicesOf(indices: Uint32Array, triangles: Uint32Array): Steps<Uint32Array> {
  const picked = new Uint32Array(3 * triangles.length);
  yield* eachInSteps(triangles.length, (i) => {
    for (let corner = 0; corner < 3; corner++) picked[3 * i + corner] = indices[3 * triangles[i] + corner];
  });
  return picked;
}

/** There is a range for each cluster, or else one. Triangles of a kind keep their order, and vertex reuse. */
export function* enclosureOf(mesh: Mesh, clustering?: Clustering): Steps<Enclosure> {
  const welded = yield* weld(mesh);
  const { kinds, solids } = yield* kindsOf(welded, clustering);
  const keyOf = (triangle: number) => KINDS * (clustering?.of[welded.sources[triangle]] ?? 0) + kinds[triangle];
  const { order, starts } = yield* sortByKey(kinds.length, KINDS * solids.length / 6, keyOf);
  const ranges = Array.from({ length: solids.length / 6 }, (_, range): IndexRange => {
    const start = 3 * starts[KINDS * range];
    const [solid, enclosing, indexCount] = [SOLID, SHELL, SHEET].map((kind) =>
      3 * starts[KINDS * range + kind + 1] - start
    );
    const [min, max] = [0, 3].map((side) => perAxis((axis) => solids[6 * range + side + axis]));
    return { start, indexCount, solid, enclosing, solids: solid > 0 ? { min, max } : undefined };
  });
  const inSolid = new Uint8Array(mesh.indices.length / 3);
  const sources = new Uint32Array(order.length);
  yield* eachInSteps(order.length, (i) => {
    sources[i] = welded.sources[order[i]];
    inSolid[sources[i]] = Number(kinds[order[i]] === SOLID);
  });
  return {
    welded: { positions: welded.positions, indices: yield* indicesOf(welded.indices, order) },
    indices: yield* indicesOf(mesh.indices, sources),
    ranges,
    inSolid,
  };
}

/** A range of a mesh's indices, and the faces to cull from it. */
export interface MeshPart {
  firstIndex: number;
  indexCount: number;
  cull: GPUCullMode;
}

/** The one or two draws for a mesh whose first `oneSided` indices need only their fronts. */
export function partsOf(mesh: { firstIndex: number; indexCount: number }, oneSided: number): MeshPart[] {
  const { firstIndex, indexCount } = mesh;
  const parts: MeshPart[] = [
    { firstIndex, indexCount: oneSided, cull: "back" },
    { firstIndex: firstIndex + oneSided, indexCount: indexCount - oneSided, cull: "none" },
  ];
  return parts.filter((part) => part.indexCount > 0);
}
