import { InputError } from "../errors.ts";
import { allFinite } from "./check.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "./mesh.ts";

/** One copy of a mesh. */
export interface Placement {
  mesh: Mesh;
  /** Its world-from-object matrix: sixteen numbers, column by column, as in glTF and wgpu-matrix. Identity by default. */
  matrix?: ArrayLike<number>;
}

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** The three rows of a 4×4 matrix that is given column by column. */
export function rowsOf(matrix: ArrayLike<number>): number[] {
  if (matrix.length !== 16) throw new InputError(`A matrix has ${matrix.length} numbers. Give 16, column by column.`);
  const rows = [];
  for (let i = 0; i < TRANSFORM_LENGTH; i++) rows.push(matrix[i % 4 * 4 + (i >> 2)]);
  return rows;
}

/** The same, for a matrix that is to be drawn at once. */
export function finiteRowsOf(matrix: ArrayLike<number>): number[] {
  const rows = rowsOf(matrix);
  if (!allFinite(rows)) throw new InputError("A matrix has a number that is not finite. Give 16 that are.");
  return rows;
}

/** Geometry with one instance for each placement, in order. Placements of the same mesh object are drawn together. */
export function placeMeshes(placements: readonly Placement[]): Geometry {
  const meshes = [...new Set(placements.map(({ mesh }) => mesh))];
  const indices = new Map(meshes.map((mesh, i) => [mesh, i]));
  const transforms = new Float64Array(placements.length * TRANSFORM_LENGTH);
  placements.forEach(({ matrix = IDENTITY }, i) => transforms.set(rowsOf(matrix), i * TRANSFORM_LENGTH));
  return { meshes, instanceMeshes: Uint32Array.from(placements, ({ mesh }) => indices.get(mesh)!), transforms };
}
