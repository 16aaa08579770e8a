// Transforms are the three rows of a 3×4 matrix, stored twelve numbers apart in flat arrays.
import { type Box, centreOf, dot, length, perAxis, subtract, type Vec3 } from "../cascades/vector.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH, type Triangles } from "./mesh.ts";

/** The transform that scales, then turns by `yaw` radians about +Y, then moves to `position`. */
export function placeAt({ 0: x, 1: y, 2: z }: Vec3, { 0: sx, 1: sy, 2: sz }: Vec3 = [1, 1, 1], yaw = 0): number[] {
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  return [cos * sx, 0, sin * sz, x, 0, sy, 0, y, -sin * sx, 0, cos * sz, z];
}

/** Whether a transform turns a mesh inside out. */
export function isMirrored(m: Float64Array, instance: number): boolean {
  const i = instance * TRANSFORM_LENGTH;
  return m[i] * (m[i + 5] * m[i + 10] - m[i + 6] * m[i + 9]) - m[i + 1] * (m[i + 4] * m[i + 10] - m[i + 6] * m[i + 8]) +
      m[i + 2] * (m[i + 4] * m[i + 9] - m[i + 5] * m[i + 8]) < 0;
}

/** The box round the vertices that a mesh's triangles use. */
export function meshBounds({ positions, indices }: Mesh): Box {
  if (indices.length === 0) return { min: [0, 0, 0], max: [0, 0, 0] };
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[indices[i] * 3 + axis];
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    }
  }
  return { min, max };
}

/** Within this many of its own diagonals from the origin, a mesh loses only two or three bits to its offset. */
const NEAR_ORIGIN = 4;

/** The point to measure a mesh in `box` from, so that single precision is enough: its origin, unless that is far off. */
export function pivotOf(box: Box): Vec3 {
  const centre = centreOf(box);
  const diagonal = subtract(box.max, box.min);
  return dot(centre, centre) <= NEAR_ORIGIN ** 2 * dot(diagonal, diagonal)
    ? [0, 0, 0]
    : perAxis((axis) => Math.fround(centre[axis]));
}

/** `positions` as measured from `pivot`. */
export function measuredFrom(pivot: Vec3, positions: Float32Array): Float32Array {
  if (length(pivot) === 0) return positions;
  const moved = new Float32Array(positions.length);
  for (let i = 0; i < moved.length; i++) moved[i] = positions[i] - pivot[i % 3];
  return moved;
}

/** For each vertex, the distance from the origin of the farthest corner of its triangles. Their rounding grows with it. */
export function reachesOf({ positions: p, indices }: Triangles): Float32Array {
  const squares = new Float64Array(p.length / 3);
  const reaches = new Float32Array(squares.length);
  for (let v = 0; v < squares.length; v++) squares[v] = p[3 * v] ** 2 + p[3 * v + 1] ** 2 + p[3 * v + 2] ** 2;
  for (let i = 0; i < indices.length; i += 3) {
    const reach = Math.sqrt(Math.max(squares[indices[i]], squares[indices[i + 1]], squares[indices[i + 2]]));
    for (let corner = i; corner < i + 3; corner++) reaches[indices[corner]] = Math.max(reaches[indices[corner]], reach);
  }
  return reaches;
}

/** Writes the world-space box round an instance of `box` to `out`, as three minima and three maxima. */
export function transformBox({ min, max }: Box, m: Float64Array, instance: number, out: Float64Array): void {
  for (let row = 0; row < 3; row++) {
    const i = instance * TRANSFORM_LENGTH + row * 4;
    let low = m[i + 3], high = low;
    for (let axis = 0; axis < 3; axis++) {
      const a = m[i + axis] * min[axis], b = m[i + axis] * max[axis];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    out[row] = low;
    out[row + 3] = high;
  }
}

/** The box round the `chosen` ones of some boxes, which are six numbers apart. */
export function boundsOfBoxes(boxes: Float64Array, chosen: Iterable<number>): Box {
  const all = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
  for (const box of chosen) {
    for (let axis = 0; axis < 3; axis++) {
      all[axis] = Math.min(all[axis], boxes[6 * box + axis]);
      all[axis + 3] = Math.max(all[axis + 3], boxes[6 * box + axis + 3]);
    }
  }
  // An empty scene, or a single point, still needs a size for cameras and cascades to be derived from.
  return all.some((value, axis) => value < all[axis + 3]) ? boxAt(all, 0) : { min: [-1, -1, -1], max: [1, 1, 1] };
}

/** The box round all instances, given each mesh's own. */
export function boundsOfInstances(own: readonly Box[], instanceMeshes: Uint32Array, transforms: Float64Array): Box {
  const boxes = new Float64Array(6 * instanceMeshes.length);
  instanceMeshes.forEach((mesh, i) => transformBox(own[mesh], transforms, i, boxes.subarray(6 * i)));
  return boundsOfBoxes(boxes, instanceMeshes.keys());
}

/** The world-space boxes round some instances, six numbers each. */
export function instanceBoxes(
  { meshes, instanceMeshes, transforms }: Geometry,
  instances: ArrayLike<number>,
): Float64Array {
  const own: Box[] = [];
  const boxes = new Float64Array(6 * instances.length);
  const box = new Float64Array(6);
  for (let i = 0; i < instances.length; i++) {
    const mesh = instanceMeshes[instances[i]];
    transformBox(own[mesh] ??= meshBounds(meshes[mesh]), transforms, instances[i], box);
    boxes.set(box, 6 * i);
  }
  return boxes;
}

/** One of the boxes that `instanceBoxes` gives. */
export const boxAt = (boxes: Float64Array, i: number): Box => ({
  min: [boxes[6 * i], boxes[6 * i + 1], boxes[6 * i + 2]],
  max: [boxes[6 * i + 3], boxes[6 * i + 4], boxes[6 * i + 5]],
});
