// How a mesh's triangles join, ignoring the seams that normals and texture coordinates put between them.
import { dot, type Vec3 } from "../cascades/vector.ts";
import type { Mesh, Stream, Triangles } from "./mesh.ts";
import { eachInSteps, type Steps } from "./steps.ts";

/** Triangles over distinct positions, which are numbered in order of first use. */
export interface Welded {
  positions: Float32Array;
  indices: Uint32Array;
  /** For each triangle, which of the mesh's it was. */
  sources: Uint32Array;
  /** For each position, the first of the mesh's vertices that has it. */
  firsts: Uint32Array;
}

const NONE = 0xffffffff;

const bitsOf = new Uint32Array(1);
const floatOf = new Float32Array(bitsOf.buffer);

function hashOf(streams: readonly Stream[], vertex: number): number {
  let hash = 0;
  for (const { 0: data, 1: width } of streams) {
    for (let i = vertex * width; i < (vertex + 1) * width; i++) {
      // Adding zero turns -0 into 0.
      floatOf[0] = data[i] + 0;
      hash = Math.imul(hash ^ bitsOf[0] ^ bitsOf[0] >>> 16, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  return hash;
}

function areAlike(streams: readonly Stream[], a: number, b: number): boolean {
  for (const { 0: data, 1: width } of streams) {
    for (let i = 0; i < width; i++) if (data[a * width + i] !== data[b * width + i]) return false;
  }
  return true;
}

/** Merges the vertices that are in one place in every pose, and drops the triangles that this collapses. */
export function* weld({ positions, indices, skin, morphs = [] }: Mesh): Steps<Welded> {
  const count = positions.length / 3;
  const streams = [positions, ...skin ? [skin.joints, skin.weights] : [], ...morphs.map((morph) => morph.positions)]
    .map((data): Stream => [data, data.length / count]);
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
  const slots = new Uint32Array(mask + 1).fill(NONE);
  const renumbered = new Uint32Array(count).fill(NONE);
  const firsts = new Uint32Array(count);
  const distinct = new Float32Array(positions.length);
  let used = 0;
  const numberOf = (vertex: number): number => {
    if (renumbered[vertex] !== NONE) return renumbered[vertex];
    let slot = hashOf(streams, vertex) & mask;
    while (slots[slot] !== NONE && !areAlike(streams, firsts[slots[slot]], vertex)) slot = slot + 1 & mask;
    if (slots[slot] === NONE) {
      for (let axis = 0; axis < 3; axis++) distinct[used * 3 + axis] = positions[vertex * 3 + axis] + 0;
      firsts[slots[slot] = used++] = vertex;
    }
    return renumbered[vertex] = slots[slot];
  };
  const kept = new Uint32Array(indices.length);
  const sources = new Uint32Array(indices.length / 3);
  let length = 0;
  yield* eachInSteps(sources.length, (triangle) => {
    const i = 3 * triangle;
    const a = numberOf(indices[i]), b = numberOf(indices[i + 1]), c = numberOf(indices[i + 2]);
    if (a === b || b === c || c === a) return;
    sources[length / 3] = triangle;
    kept[length++] = a;
    kept[length++] = b;
    kept[length++] = c;
  });
  return { positions: distinct.slice(0, used * 3), indices: kept.subarray(0, length), sources, firsts };
}

/** A triangle's normal, as long as twice its area. */
export function areaNormal({ positions: p, indices }: Triangles, triangle: number): Vec3 {
  const a = indices[triangle * 3] * 3, b = indices[triangle * 3 + 1] * 3, c = indices[triangle * 3 + 2] * 3;
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** The corner after `corner` in its triangle. An edge is named by the corner where it starts. */
export const nextCorner = (corner: number): number => corner % 3 === 2 ? corner - 2 : corner + 1;

/** What rounding may leave in a few coordinates together, as a share of them. */
const COORDINATE_ROUNDING = 2.4e-7;

/**
 * Whether the two triangles at an edge carry on in one plane, but for the rounding of their corners. An angle would not
 * do, since an uneven scale can turn any small one into a large one.
 */
export function isFlatAt(mesh: Welded, edge: number, twin: number): boolean {
  const { positions: p, indices } = mesh;
  const [one, other] = [areaNormal(mesh, Math.floor(edge / 3)), areaNormal(mesh, Math.floor(twin / 3))];
  const start = 3 * indices[edge], beyond = 3 * indices[nextCorner(nextCorner(twin))];
  let height = 0, rounding = 0;
  for (let axis = 0; axis < 3; axis++) {
    const step = p[beyond + axis] - p[start + axis];
    height += one[axis] * step;
    if (step !== 0) rounding += Math.abs(one[axis]) * Math.max(Math.abs(p[beyond + axis]), Math.abs(p[start + axis]));
  }
  return dot(one, other) > 0 && Math.abs(height) <= COORDINATE_ROUNDING * rounding;
}

/** For each edge, the edge of another triangle that runs the opposite way, or -1. */
export function* opposites({ positions, indices }: Triangles): Steps<Int32Array> {
  const mask = 2 ** Math.ceil(Math.log2(1.5 * indices.length + 2)) - 1;
  const vertices = positions.length / 3;
  const slots = new Int32Array(mask + 1).fill(-1);
  const twins = new Int32Array(indices.length).fill(-1);
  const stride = Math.max(1, Math.floor(mask / vertices));
  yield* eachInSteps(indices.length, (edge) => {
    const from = indices[edge];
    const to = indices[nextCorner(edge)];
    let slot = Math.min(from, to) * stride + Math.imul(Math.abs(from - to), 0x9e3779b1) & mask;
    for (; slots[slot] >= 0; slot = slot + 1 & mask) {
      const other = slots[slot];
      if (twins[other] < 0 && indices[other] === to && indices[nextCorner(other)] === from) break;
    }
    if (slots[slot] < 0) slots[slot] = edge;
    else twins[twins[edge] = slots[slot]] = edge;
  });
  return twins;
}

/** The connected parts of a mesh. Part `i` has the triangles of `order` from `starts[i]` up to `starts[i + 1]`. */
export interface Parts {
  order: Uint32Array;
  starts: number[];
  /** Whether each has no open edge. */
  closed: boolean[];
}

export function* connectedParts(mesh: Triangles): Steps<Parts> {
  const twins = yield* opposites(mesh);
  const seen = new Uint8Array(twins.length / 3);
  const order = new Uint32Array(seen.length);
  const starts: number[] = [], closed: boolean[] = [];
  let found = 0, seed = 0;
  yield* eachInSteps(order.length, (next) => {
    if (next === found) {
      while (seen[seed]) seed++;
      seen[order[found++] = seed] = 1;
      starts.push(next);
      closed.push(true);
    }
    for (let edge = order[next] * 3; edge < order[next] * 3 + 3; edge++) {
      const neighbour = Math.floor(twins[edge] / 3);
      if (neighbour < 0) closed[closed.length - 1] = false;
      else if (!seen[neighbour]) seen[order[found++] = neighbour] = 1;
    }
  });
  starts.push(order.length);
  return { order, starts, closed };
}

/** Renumbers `indices` in place, in order of first use. Returns the vertices in use, by their old numbers. */
export function renumber(indices: Uint32Array): Uint32Array {
  let low = Infinity, high = -1;
  for (let i = 0; i < indices.length; i++) {
    low = Math.min(low, indices[i]);
    high = Math.max(high, indices[i]);
  }
  const places = new Int32Array(Math.max(high + 1 - low, 0)).fill(-1);
  const vertices = new Uint32Array(places.length);
  let used = 0;
  for (let i = 0; i < indices.length; i++) {
    const vertex = indices[i];
    if (places[vertex - low] < 0) vertices[places[vertex - low] = used++] = vertex;
    indices[i] = places[vertex - low];
  }
  return vertices.subarray(0, used);
}
