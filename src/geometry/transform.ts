// Transforms are the three rows of a 3×4 matrix, stored twelve numbers apart in flat arrays.
import type { Box, Vec3 } from "../cascades/vector.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "./mesh.ts";

/** The transform that scales, then turns by `yaw` radians about +Y, then moves to `position`. */
export function placeAt([x, y, z]: Vec3, [sx, sy, sz]: Vec3 = [1, 1, 1], yaw = 0): number[] {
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

/** The box round all instances, given each mesh's own. */
export function boundsOfInstances(boxes: readonly Box[], instanceMeshes: Uint32Array, transforms: Float64Array): Box {
  const all = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  const box = new Float64Array(6);
  instanceMeshes.forEach((mesh, instance) => {
    transformBox(boxes[mesh], transforms, instance, box);
    for (let axis = 0; axis < 3; axis++) {
      all[axis] = Math.min(all[axis], box[axis]);
      all[axis + 3] = Math.max(all[axis + 3], box[axis + 3]);
    }
  });
  // An empty scene, or a single point, still needs a size for cameras and cascades to be derived from.
  if (!all.some((value, axis) => value < all[axis + 3])) return { min: [-1, -1, -1], max: [1, 1, 1] };
  return { min: [all[0], all[1], all[2]], max: [all[3], all[4], all[5]] };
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
