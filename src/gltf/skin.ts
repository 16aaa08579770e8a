// Linear-blend skinning, baked into the vertices.
import { mat4d, vec3d } from "wgpu-matrix";
import type { Mesh } from "../geometry/mesh.ts";
import type { Accessors } from "./accessors.ts";
import type { Matrix } from "./matrices.ts";
import { checkNumbers, invalid } from "./problems.ts";
import type { Rig } from "./rig.ts";
import type { Gltf } from "./schema.ts";

/** A skin at one time. Posed space is world space moved to the first joint, so that 32-bit vertices stay precise. */
export interface PosedSkin {
  worldFromPosed: Matrix;
  /** For each joint. */
  posedFromBind: Matrix[];
}

/** One JOINTS_n and WEIGHTS_n pair: four joints and four weights per vertex. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

export function poseSkin(gltf: Gltf, index: number, accessors: Accessors, rig: Rig, time: number): PosedSkin {
  const { joints, inverseBindMatrices } = gltf.skins[index];
  if (joints.length === 0) throw invalid(`skins[${index}] has no joints`);
  const use = `the inverse bind matrices of skins[${index}]`;
  const stored = inverseBindMatrices === undefined ? undefined : accessors.floats(inverseBindMatrices, use, ["MAT4"]);
  if (stored && stored.length < 16 * joints.length) {
    throw invalid(`skins[${index}] has ${joints.length} joints, but ${stored.length / 16} inverse bind matrices`);
  }
  if (stored) checkNumbers(stored, `accessors[${inverseBindMatrices}] (${use})`);
  const origin = mat4d.getTranslation(rig.worldFromNode(joints[0], time));
  const posedFromWorld = mat4d.translation(vec3d.negate(origin));
  const posedFromBind = joints.map((joint, i) => {
    const posedFromJoint = mat4d.multiply(posedFromWorld, rig.checkedWorldFromNode(joint, time));
    return stored ? mat4d.multiply(posedFromJoint, stored.subarray(16 * i, 16 * i + 16)) : posedFromJoint;
  });
  return { worldFromPosed: mat4d.translation(origin), posedFromBind };
}

/** Writes a vertex's weighted mean of the joint matrices to `out`. A vertex with no weight follows the first joint. */
function blend(skin: PosedSkin, sets: readonly Influences[], vertex: number, subject: string, out: Matrix): void {
  out.fill(0);
  let total = 0;
  for (const { joints, weights } of sets) {
    for (let i = 4 * vertex; i < 4 * vertex + 4; i++) {
      if (weights[i] === 0) continue;
      const matrix = skin.posedFromBind[joints[i]];
      if (!matrix) throw invalid(`${subject} uses joint ${joints[i]}, but its skin has ${skin.posedFromBind.length}`);
      for (let k = 0; k < 16; k++) out[k] += weights[i] * matrix[k];
      total += weights[i];
    }
  }
  if (total === 0) out.set(skin.posedFromBind[0]);
  else mat4d.multiplyScalar(out, 1 / total, out);
}

/** `mesh` in posed space. Its normals come back with any length. */
export function skinMesh(mesh: Mesh, skin: PosedSkin, sets: readonly Influences[], subject: string): Mesh {
  const positions = new Float32Array(mesh.positions.length);
  const normals = mesh.normals && new Float32Array(positions.length);
  const [matrix, inverse] = [mat4d.create(), mat4d.create()];
  let mirrored = 0;
  for (let at = 0; at < positions.length; at += 3) {
    blend(skin, sets, at / 3, subject, matrix);
    if (mat4d.determinant(matrix) < 0) mirrored++;
    if (normals) mat4d.inverse(matrix, inverse);
    for (let row = 0; row < 3; row++) {
      let [position, normal] = [matrix[12 + row], 0];
      for (let k = 0; k < 3; k++) {
        position += matrix[4 * k + row] * mesh.positions[at + k];
        if (normals) normal += inverse[4 * row + k] * mesh.normals![at + k];
      }
      positions[at + row] = position;
      if (normals) normals[at + row] = normal;
    }
  }
  // A mirror baked into the vertices is hidden from the renderer, so the winding is put right here.
  const indices = mirrored > positions.length / 6 ? mesh.indices.toReversed() : mesh.indices;
  return { ...mesh, positions, indices, normals };
}
