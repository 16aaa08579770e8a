// Which triangles of a mesh have backs that cannot be seen, so that drawing them one-sided changes nothing.
import type { Mesh } from "./scene.ts";
import { areaNormal, forEachPart, weld, type Welded } from "./topology.ts";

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

/** A mesh's triangles in the order solid, shell, sheet. */
export interface Enclosure {
  /** Over distinct positions. */
  welded: Omit<Welded, "sources">;
  /** The same triangles over the mesh's own vertices. */
  indices: Uint32Array;
  /** How many of the indices are of solid parts, and how many of solid parts and shells. */
  solid: number;
  enclosing: number;
}

function kindOf(mesh: Welded, triangles: Uint32Array, closed: boolean): number {
  const { positions: p, indices } = mesh;
  const origin = indices[triangles[0] * 3] * 3;
  const sum = [0, 0, 0];
  const centre = [0, 0, 0];
  let area = 0, volume = 0;
  for (const triangle of triangles) {
    const a = indices[triangle * 3] * 3, b = indices[triangle * 3 + 1] * 3, c = indices[triangle * 3 + 2] * 3;
    const normal = areaNormal(mesh, triangle);
    const size = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    area += size;
    for (let axis = 0; axis < 3; axis++) {
      const middle = (p[a + axis] + p[b + axis] + p[c + axis]) / 3 - p[origin + axis];
      sum[axis] += normal[axis];
      centre[axis] += middle * size;
      volume += middle * normal[axis];
    }
  }
  // Measured from the part's own centre, the volume is positive when its faces look outward.
  const outward =
    volume > sum.reduce((dot, value, axis) => dot + value * centre[axis] / area, 0) + LEAST_VOLUME * area ** 1.5;
  if (!outward) return SHEET;
  return closed ? SOLID : Math.hypot(...sum) < SHELL_OPENING * area ? SHELL : SHEET;
}

function kindsOf(mesh: Welded): Uint8Array {
  const kinds = new Uint8Array(mesh.indices.length / 3);
  forEachPart(mesh, (triangles, closed) => {
    const kind = triangles.length > 2 ? kindOf(mesh, triangles, closed) : SHEET;
    for (const triangle of triangles) kinds[triangle] = kind;
  });
  return kinds;
}

/** Triangles of one kind keep their order, and so their reuse of vertices. */
export function enclosureOf(mesh: Mesh): Enclosure {
  const welded = weld(mesh);
  const kinds = kindsOf(welded);
  const ends: number[] = [];
  const sorted = new Uint32Array(welded.indices.length);
  const indices = new Uint32Array(sorted.length);
  let length = 0;
  for (const kind of [SOLID, SHELL, SHEET]) {
    for (let triangle = 0; triangle < kinds.length; triangle++) {
      if (kinds[triangle] !== kind) continue;
      for (let corner = 0; corner < 3; corner++, length++) {
        sorted[length] = welded.indices[triangle * 3 + corner];
        indices[length] = mesh.indices[welded.sources[triangle] * 3 + corner];
      }
    }
    ends.push(length);
  }
  return {
    welded: { positions: welded.positions, indices: sorted },
    indices,
    solid: ends[SOLID],
    enclosing: ends[SHELL],
  };
}

/** A run of a mesh's indices, and the faces to cull from it. */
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
