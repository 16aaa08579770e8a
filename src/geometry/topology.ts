// How a mesh's triangles join, ignoring the seams that normals and texture coordinates put between them.
import type { Vec3 } from "../cascades/vector.ts";
import type { Mesh } from "./mesh.ts";

/** Triangles over distinct positions, which are numbered in order of first use. */
export interface Welded {
  positions: Float32Array;
  indices: Uint32Array;
  /** For each triangle, which of the mesh's it was. */
  sources: Uint32Array;
}

const NONE = 0xffffffff;

/** Merges equal positions, and drops the triangles that this collapses. */
export function weld({ positions, indices }: Mesh): Welded {
  const count = positions.length / 3;
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
  const slots = new Uint32Array(mask + 1).fill(NONE);
  const renumbered = new Uint32Array(count).fill(NONE);
  const distinct = new Float32Array(positions.length);
  const bits = new Uint32Array(distinct.buffer);
  let used = 0;
  const numberOf = (vertex: number): number => {
    if (renumbered[vertex] !== NONE) return renumbered[vertex];
    const at = used * 3;
    // Adding zero turns -0 into 0.
    for (let axis = 0; axis < 3; axis++) distinct[at + axis] = positions[vertex * 3 + axis] + 0;
    let hash = 0;
    for (let axis = 0; axis < 3; axis++) {
      hash = Math.imul(hash ^ bits[at + axis] ^ bits[at + axis] >>> 16, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & mask;; slot = slot + 1 & mask) {
      if (slots[slot] === NONE) return renumbered[vertex] = slots[slot] = used++;
      const other = slots[slot] * 3;
      if (bits[other] === bits[at] && bits[other + 1] === bits[at + 1] && bits[other + 2] === bits[at + 2]) {
        return renumbered[vertex] = slots[slot];
      }
    }
  };
  const kept = new Uint32Array(indices.length);
  const sources = new Uint32Array(indices.length / 3);
  let length = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = numberOf(indices[i]), b = numberOf(indices[i + 1]), c = numberOf(indices[i + 2]);
    if (a === b || b === c || c === a) continue;
    sources[length / 3] = i / 3;
    kept[length++] = a;
    kept[length++] = b;
    kept[length++] = c;
  }
  return { positions: distinct.slice(0, used * 3), indices: kept.subarray(0, length), sources };
}

/** A triangle's normal, as long as twice its area. */
export function areaNormal({ positions: p, indices }: Pick<Mesh, "positions" | "indices">, triangle: number): Vec3 {
  const a = indices[triangle * 3] * 3, b = indices[triangle * 3 + 1] * 3, c = indices[triangle * 3 + 2] * 3;
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** The corner after `corner` in its triangle. An edge is named by the corner where it starts. */
export const nextCorner = (corner: number): number => corner % 3 === 2 ? corner - 2 : corner + 1;

/** For each edge, the edge of another triangle that runs the opposite way, or -1. */
export function opposites({ positions, indices }: Welded): Int32Array {
  const mask = 2 ** Math.ceil(Math.log2(1.5 * indices.length + 2)) - 1;
  const vertices = positions.length / 3;
  const slots = new Int32Array(mask + 1).fill(-1);
  const twins = new Int32Array(indices.length).fill(-1);
  const stride = Math.max(1, Math.floor(mask / vertices));
  for (let edge = 0; edge < indices.length; edge++) {
    const from = indices[edge];
    const to = indices[nextCorner(edge)];
    let slot = Math.min(from, to) * stride + Math.imul(Math.abs(from - to), 0x9e3779b1) & mask;
    for (; slots[slot] >= 0; slot = slot + 1 & mask) {
      const other = slots[slot];
      if (twins[other] < 0 && indices[other] === to && indices[nextCorner(other)] === from) break;
    }
    if (slots[slot] < 0) slots[slot] = edge;
    else twins[twins[edge] = slots[slot]] = edge;
  }
  return twins;
}

/** Calls `visit` with the triangles of each connected part, in an array that is reused, and whether it is closed. */
export function forEachPart(mesh: Welded, visit: (triangles: Uint32Array, closed: boolean) => void): void {
  const twins = opposites(mesh);
  const seen = new Uint8Array(twins.length / 3);
  const part = new Uint32Array(seen.length);
  for (let seed = 0; seed < seen.length; seed++) {
    if (seen[seed]) continue;
    seen[part[0] = seed] = 1;
    let size = 1, closed = true;
    for (let next = 0; next < size; next++) {
      for (let edge = part[next] * 3; edge < part[next] * 3 + 3; edge++) {
        const neighbour = Math.floor(twins[edge] / 3);
        if (neighbour < 0) closed = false;
        else if (!seen[neighbour]) seen[part[size++] = neighbour] = 1;
      }
    }
    visit(part.subarray(0, size), closed);
  }
}
