// Face normals, and the repair of vertex normals.
import { vec3d } from "wgpu-matrix";

const [edge1, edge2, face] = [vec3d.create(), vec3d.create(), vec3d.create()];

/** Twice the area of the triangle at `indices[first]`, along its normal. The next call overwrites the result. */
function faceNormal(positions: Float32Array, indices: Uint32Array, first: number): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    const origin = positions[3 * indices[first] + axis];
    edge1[axis] = positions[3 * indices[first + 1] + axis] - origin;
    edge2[axis] = positions[3 * indices[first + 2] + axis] - origin;
  }
  return vec3d.cross(edge1, edge2, face);
}

/** Whether any triangle is more than a point or a line. */
export function hasArea(positions: Float32Array, indices: Uint32Array): boolean {
  for (let i = 0; i < indices.length; i += 3) if (vec3d.lengthSq(faceNormal(positions, indices, i)) > 0) return true;
  return false;
}

/** For each vertex, the sum of the normals of the faces round it, weighted by area. */
function sumFaceNormals(positions: Float32Array, indices: Uint32Array): Float64Array {
  const sums = new Float64Array(positions.length);
  for (let i = 0; i < indices.length; i += 3) {
    const normal = faceNormal(positions, indices, i);
    for (let corner = i; corner < i + 3; corner++) {
      for (let axis = 0; axis < 3; axis++) sums[3 * indices[corner] + axis] += normal[axis];
    }
  }
  return sums;
}

/** Writes the vector at `from[at]` to `to[at]` with length 1, unless it has no direction. */
function writeUnit(from: ArrayLike<number>, at: number, to: Float32Array): boolean {
  const length = Math.sqrt(from[at] ** 2 + from[at + 1] ** 2 + from[at + 2] ** 2);
  if (!(length > 0 && length < Infinity)) return false;
  for (let axis = 0; axis < 3; axis++) to[at + axis] = from[at + axis] / length;
  return true;
}

/** Unit normals, taken from the faces where a stored one is zero or not finite. Undefined if none is usable. */
export function repairNormals(
  normals: Float32Array,
  positions: Float32Array,
  indices: Uint32Array,
): Float32Array | undefined {
  const repaired = new Float32Array(normals.length);
  let fromFaces: Float64Array | undefined;
  let anyUsable = false;
  for (let at = 0; at < normals.length; at += 3) {
    if (writeUnit(normals, at, repaired)) anyUsable = true;
    else if (!writeUnit(fromFaces ??= sumFaceNormals(positions, indices), at, repaired)) repaired[at + 1] = 1;
  }
  return anyUsable ? repaired : undefined;
}
