import { InputError } from "../errors.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "./mesh.ts";

export function allFinite(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function problemWithRig({ positions, skin, morphs = [] }: Mesh): string | undefined {
  const vertices = positions.length / 3;
  if (skin && (skin.joints?.length !== skin.weights?.length || skin.weights.length % (vertices || 1) !== 0)) {
    return "needs the same number of joints and of weights for each vertex";
  }
  if (skin && !skin.weights.every((weight) => weight >= 0 && weight < Infinity)) {
    return "needs skin weights that are finite and not negative";
  }
  const misfits = (data: Float32Array) => data?.length !== positions.length || !allFinite(data);
  const target = morphs.findIndex((morph) => misfits(morph.positions) || morph.normals && misfits(morph.normals));
  if (target >= 0) return `needs three finite numbers for each vertex in morph target ${target}`;
}

function strayIndex(indices: Uint32Array, vertices: number): number | undefined {
  for (let i = 0; i < indices.length; i++) if (indices[i] >= vertices) return indices[i];
}

function problemWith(mesh: Mesh): string | undefined {
  const { positions, indices, normals, uvs, colors, material } = mesh;
  if (!positions || !indices) return "needs positions and indices";
  const vertices = positions.length / 3;
  const texture = material?.texture;
  if (!Number.isInteger(vertices) || !allFinite(positions)) return "needs three finite numbers for each position";
  if (indices.length % 3 !== 0) return `has ${indices.length} indices, and needs three for each triangle`;
  const stray = strayIndex(indices, vertices);
  if (stray !== undefined) return `has the index ${stray}, but only ${vertices} vertices`;
  for (const [name, data, width] of [["normals", normals, 3], ["uvs", uvs, 2], ["colors", colors, 4]] as const) {
    if (data && data.length !== vertices * width) return `needs ${width} numbers in ${name} for each vertex`;
  }
  if (texture && !(texture.rgba.length > 0 && texture.rgba.length === texture.width * texture.height * 4)) {
    return "needs four bytes for each texel of its texture";
  }
  return problemWithRig(mesh);
}

/** Throws an `InputError` unless a mesh's arrays agree with each other. `number` stands in for a name. */
export function checkMesh(mesh: Mesh, number?: number): void {
  const problem = problemWith(mesh);
  const name = mesh.name ?? number;
  if (problem) throw new InputError(`${name === undefined ? "The mesh" : `Mesh ${name}`} ${problem}.`);
}

/** Throws an `InputError` unless the arrays of a geometry agree with each other. */
export function checkGeometry({ meshes, instanceMeshes, transforms }: Geometry): void {
  meshes.forEach(checkMesh);
  const stray = instanceMeshes.find((mesh) => mesh >= meshes.length);
  if (stray !== undefined) throw new InputError(`An instance uses mesh ${stray}, but there are only ${meshes.length}.`);
  if (transforms.length !== instanceMeshes.length * TRANSFORM_LENGTH || !allFinite(transforms)) {
    throw new InputError(`The transforms need ${TRANSFORM_LENGTH} finite numbers for each instance.`);
  }
}
