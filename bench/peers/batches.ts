// A scene's instances, grouped by mesh, in the form that both libraries take.
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../../src/geometry/mesh.ts";
import { isMirrored } from "../../src/geometry/transform.ts";

export interface Batch {
  mesh: Mesh;
  /** Each instance's 4×4 worldFromObject, column by column. None mirrors. */
  matrices: number[][];
}

/** The mesh reflected in x, with its triangles still counter-clockwise. */
function reflected(mesh: Mesh): Mesh {
  const flip = (vectors: Float32Array) => vectors.map((value, i) => i % 3 === 0 ? -value : value);
  const indices = mesh.indices.map((_, i, all) => all[i + [0, 1, -1][i % 3]]);
  return { ...mesh, positions: flip(mesh.positions), normals: mesh.normals && flip(mesh.normals), indices };
}

function matrixOf(transforms: Float64Array, instance: number, reflect: boolean): number[] {
  return Array.from({ length: 16 }, (_, i) => {
    const row = i % 4;
    const column = i >> 2;
    if (row === 3) return column === 3 ? 1 : 0;
    return transforms[instance * TRANSFORM_LENGTH + 4 * row + column] * (reflect && column === 0 ? -1 : 1);
  });
}

/** One draw has one winding, so mirrored instances become plain instances of a reflected mesh. */
export function batchesOf({ meshes, instanceMeshes, transforms }: Geometry): Batch[] {
  const groups = Map.groupBy(instanceMeshes.keys(), (i) => 2 * instanceMeshes[i] + Number(isMirrored(transforms, i)));
  return [...groups].map(([key, instances]) => {
    const mesh = meshes[key >> 1];
    const reflect = key % 2 === 1;
    return { mesh: reflect ? reflected(mesh) : mesh, matrices: instances.map((i) => matrixOf(transforms, i, reflect)) };
  }).filter(({ mesh }) => mesh.indices.length > 0);
}
