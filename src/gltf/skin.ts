// A file's skins, as the joints of a pose, and the joints and weights of a primitive's vertices.
import { mat4d, vec3d } from "wgpu-matrix";

import type { Skin } from "../geometry/mesh.ts";
import type { Accessors } from "./accessors.ts";
import type { Matrix } from "./matrices.ts";
import { checkNumbers, invalid } from "./problems.ts";
import type { Rig } from "./rig.ts";
import type { Gltf } from "./schema.ts";

/** Posed space is world space moved to where the first joint is at loading, so that 32-bit vertices stay precise. */
export interface PosedSkin {
  worldFromPosed: Matrix;
  jointCount: number;
  /** Whether any of its joints ever moves. */
  moves: boolean;
  /** Each joint's `posedFromBind`. A call for another time overwrites the result. */
  jointsAt(time: number): Float64Array;
}

/** One JOINTS_n and WEIGHTS_n pair: four joints and four weights per vertex. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

export function poseSkin(gltf: Gltf, index: number, accessors: Accessors, rig: Rig, loadTime: number): PosedSkin {
  const { joints, inverseBindMatrices } = gltf.skins[index];
  if (joints.length === 0) throw invalid(`skins[${index}] has no joints`);
  const use = `the inverse bind matrices of skins[${index}]`;
  const stored = inverseBindMatrices === undefined ? undefined : accessors.floats(inverseBindMatrices, use, ["MAT4"]);
  if (stored && stored.length < 16 * joints.length) {
    throw invalid(`skins[${index}] has ${joints.length} joints, but ${stored.length / 16} inverse bind matrices`);
  }
  if (stored) checkNumbers(stored, `accessors[${inverseBindMatrices}] (${use})`);
  for (const joint of joints) rig.checkedWorldFromNode(joint, loadTime);
  const origin = mat4d.getTranslation(rig.worldFromNode(joints[0], loadTime));
  const posedFromWorld = mat4d.translation(vec3d.negate(origin));
  const all = new Float64Array(16 * joints.length);
  const parts = joints.map((joint, i) => ({
    joint,
    posedFromBind: all.subarray(16 * i, 16 * i + 16),
    jointFromBind: stored && Float64Array.from(stored.subarray(16 * i, 16 * i + 16)),
  }));
  let held: number | undefined;
  return {
    worldFromPosed: mat4d.translation(origin),
    jointCount: joints.length,
    moves: joints.some((joint) => rig.duration(joint) > 0),
    jointsAt(time) {
      if (time === held) return all;
      held = time;
      for (const { joint, posedFromBind, jointFromBind } of parts) {
        mat4d.multiply(posedFromWorld, rig.worldFromNode(joint, time), posedFromBind);
        if (jointFromBind) mat4d.multiply(posedFromBind, jointFromBind, posedFromBind);
      }
      return all;
    },
  };
}

/** Joins the sets of a primitive with `vertices` vertices. A negative weight, which glTF forbids, counts as none. */
export function skinOf(
  sets: readonly Influences[],
  vertices: number,
  { jointCount }: PosedSkin,
  subject: string,
): Skin {
  const width = 4 * Math.max(sets.length, 1);
  const skin = { joints: new Uint32Array(width * vertices), weights: new Float32Array(width * vertices) };
  sets.forEach(({ joints, weights }, set) => {
    for (let i = 0; i < weights.length; i++) {
      if (!(weights[i] > 0)) continue;
      const joint = joints[i], at = width * (i >> 2) + 4 * set + i % 4;
      if (!(Number.isInteger(joint) && joint >= 0 && joint < jointCount)) {
        throw invalid(`${subject} uses joint ${joint}, but its skin has ${jointCount}`);
      }
      skin.joints[at] = joint;
      skin.weights[at] = weights[i];
    }
  });
  return skin;
}
