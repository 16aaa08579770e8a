import { InputError } from "../errors.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "./mesh.ts";

function allFinite(values: Float32Array | Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function problemWith({ positions, indices, normals, uvs, colors, material }: Mesh): string | undefined {
  const vertices = positions.length / 3;
  const texture = material?.texture;
  if (!Number.isInteger(vertices) || !allFinite(positions)) return "needs three finite numbers for each position";
  if (indices.length % 3 !== 0) return `has ${indices.length} indices, and needs three for each triangle`;
  const stray = indices.find((index) => index >= vertices);
  if (stray !== undefined) return `has the index ${stray}, but only ${vertices} vertices`;
  for (const [name, data, width] of [["normals", normals, 3], ["uvs", uvs, 2], ["colors", colors, 4]] as const) {
    if (data && data.length !== vertices * width) return `needs ${width} numbers in ${name} for each vertex`;
  }
  if (texture && !(texture.rgba.length > 0 && texture.rgba.length === texture.width * texture.height * 4)) {
    return "needs four bytes for each texel of its texture";
  }
}

/** Throws an `InputError` unless the arrays of a geometry agree with each other. */
export function checkGeometry({ meshes, instanceMeshes, transforms }: Geometry): void {
  meshes.forEach((mesh, i) => {
    const problem = problemWith(mesh);
    if (problem) throw new InputError(`Mesh ${mesh.name ?? i} ${problem}.`);
  });
  const stray = instanceMeshes.find((mesh) => mesh >= meshes.length);
  if (stray !== undefined) throw new InputError(`An instance uses mesh ${stray}, but there are only ${meshes.length}.`);
  if (transforms.length !== instanceMeshes.length * TRANSFORM_LENGTH || !allFinite(transforms)) {
    throw new InputError(`The transforms need ${TRANSFORM_LENGTH} finite numbers for each instance.`);
  }
}
