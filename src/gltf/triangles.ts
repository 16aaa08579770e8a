// Lists, strips and fans as one kind of index list.
import type { Accessors } from "./accessors.ts";
import type { Notes } from "./notes.ts";
import { invalid } from "./problems.ts";
import type { Gltf, GltfPrimitive } from "./schema.ts";

export const TRIANGLES = 4;
const STRIP = 5;

/** A primitive's triangles. */
export interface Triangles {
  indices: Uint32Array;
  /** The elements in each of the primitive's attributes. */
  storedVertices: number;
  /** If the triangles leave some vertices out, the ones that they use. `indices` then point into this list. */
  usedVertices?: Uint32Array;
}

/** False for points and lines, and for a primitive without positions, which the specification says to skip. */
export const hasTriangles = ({ mode, attributes }: GltfPrimitive): boolean =>
  mode >= TRIANGLES && attributes.POSITION !== undefined;

/** The triangles in a primitive, going by the JSON alone. */
export function claimedTriangles(gltf: Gltf, primitive: GltfPrimitive): number {
  if (!hasTriangles(primitive)) return 0;
  const { count } = gltf.accessors[primitive.indices ?? primitive.attributes.POSITION];
  return primitive.mode === TRIANGLES ? Math.floor(count / 3) : Math.max(count - 2, 0);
}

/** Unrolls a strip or a fan, without the empty triangles that join one strip to the next. */
function unroll(corners: Uint32Array, strip: boolean): Uint32Array {
  const indices = new Uint32Array(3 * Math.max(corners.length - 2, 0));
  let length = 0;
  for (let i = 0; i + 2 < corners.length; i++) {
    const a = corners[strip ? i : i + 1];
    const b = corners[strip ? i + 1 + i % 2 : i + 2];
    const c = corners[strip ? i + 2 - i % 2 : 0];
    if (a === b || b === c || c === a) continue;
    indices[length++] = a;
    indices[length++] = b;
    indices[length++] = c;
  }
  return indices.slice(0, length);
}

/** Renumbers the vertices in use. Primitives often share one large accessor, and should not each get all of it. */
function compact(indices: Uint32Array, storedVertices: number): Triangles {
  const places = new Uint32Array(storedVertices);
  const used = new Uint32Array(Math.min(storedVertices, indices.length));
  let count = 0;
  for (let i = 0; i < indices.length; i++) {
    if (places[indices[i]] === 0) used[count++] = indices[i];
    places[indices[i]] = 1;
  }
  if (count === storedVertices) return { indices, storedVertices };
  const usedVertices = used.slice(0, count).sort();
  usedVertices.forEach((vertex, place) => places[vertex] = place);
  return { indices: indices.map((vertex) => places[vertex]), storedVertices, usedVertices };
}

/** `indices` without the triangles that have a corner which is not sound. */
export function soundTriangles(indices: Uint32Array, isSound: (vertex: number) => boolean): Uint32Array {
  const kept = new Uint32Array(indices.length);
  let length = 0;
  for (let i = 0; i < indices.length; i += 3) {
    if (!(isSound(indices[i]) && isSound(indices[i + 1]) && isSound(indices[i + 2]))) continue;
    for (let corner = i; corner < i + 3; corner++) kept[length++] = indices[corner];
  }
  return kept.slice(0, length);
}

export function readTriangles(
  primitive: GltfPrimitive,
  accessors: Accessors,
  subject: string,
  notes: Notes,
): Triangles {
  const vertices = accessors.count(primitive.attributes.POSITION);
  if (vertices === 0) throw invalid(`${subject} has no vertices`);
  if (primitive.indices !== undefined && accessors.count(primitive.indices) === 0) {
    throw invalid(`${subject} has an empty list of indices`);
  }
  const corners = primitive.indices === undefined
    ? new Uint32Array(vertices).map((_, i) => i)
    : accessors.indices(primitive.indices, `the indices of ${subject}`);
  const indices = primitive.mode === TRIANGLES
    ? corners.subarray(0, corners.length - corners.length % 3)
    : unroll(corners, primitive.mode === STRIP);
  const stray = indices.find((vertex) => vertex >= vertices);
  if (stray === undefined) return compact(indices, vertices);
  notes.flaw("triangle", `${subject} has the index ${stray}, but only ${vertices} vertices`);
  return compact(soundTriangles(indices, (vertex) => vertex < vertices), vertices);
}
