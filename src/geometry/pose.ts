// Morphing and linear blend skinning on the CPU. A pose's joints are held here as transforms, twelve numbers each.

import { cross, dot, length, perAxis, scale, type Vec3 } from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { allFinite } from "./check.ts";
import { type Mesh, type Morph, type Pose, TRANSFORM_LENGTH } from "./mesh.ts";
import { isMirrored } from "./transform.ts";

export const canBePosed = ({ skin, morphs }: Mesh): boolean => !!skin || !!morphs?.length;

/** How many joints move each vertex. */
export const influencesOf = ({ skin, positions }: Mesh): number =>
  skin && positions.length > 0 ? skin.weights.length / (positions.length / 3) : 0;

/** A pose with all its parts. A mesh with no skin has one joint, which moves all of it. */
export interface FullPose {
  joints: Float64Array;
  weights: Float64Array;
}

export function restPoseOf({ skin, morphs = [] }: Mesh): FullPose {
  let count = 1;
  skin?.weights.forEach((weight, i) => count = Math.max(count, weight > 0 ? skin.joints[i] + 1 : 0));
  const joints = new Float64Array(TRANSFORM_LENGTH * count).map((_, i) => Number(i % TRANSFORM_LENGTH % 5 === 0));
  return { joints, weights: new Float64Array(morphs.length) };
}

function problemWith({ joints, weights }: Pose, pose: FullPose): string | undefined {
  const count = pose.joints.length / TRANSFORM_LENGTH;
  if (joints && !(joints.length >= 16 * count && joints.length % 16 === 0 && allFinite(joints))) {
    return `16 finite numbers for each of its ${count} joints, in one flat array`;
  }
  if (weights && !(weights.length === pose.weights.length && allFinite(weights))) {
    return `a finite weight for each of its ${pose.weights.length} morph targets`;
  }
}

/** Copies the parts that `given` has to `pose`, and says whether they differed. Throws an `InputError` for bad ones. */
export function setPose(pose: FullPose, given: Pose): boolean {
  const problem = problemWith(given, pose);
  if (problem) throw new InputError(`The mesh's pose needs ${problem}.`);
  const { joints, weights } = given;
  let changed = false;
  for (let to = 0, from = 0; joints && to < pose.joints.length; from += 16) {
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 4; column++, to++) {
        const value = joints[from + 4 * column + row];
        if (value !== pose.joints[to]) changed = true;
        pose.joints[to] = value;
      }
    }
  }
  for (let i = 0; weights && i < weights.length; i++) {
    if (weights[i] !== pose.weights[i]) changed = true;
    pose.weights[i] = weights[i];
  }
  return changed;
}

/** Calls `visit` with each joint that moves a vertex, and its share. The shares add up to 1. */
export function forEachInfluence(mesh: Mesh, vertex: number, visit: (joint: number, share: number) => void): void {
  const width = influencesOf(mesh);
  const start = width * vertex, end = start + width;
  let total = 0;
  for (let i = start; i < end; i++) total += mesh.skin!.weights[i];
  if (total === 0) return visit(0, 1);
  const { joints, weights } = mesh.skin!;
  for (let i = start; i < end; i++) if (weights[i] > 0) visit(joints[i], weights[i] / total);
}

const blended = new Float64Array(TRANSFORM_LENGTH);

function morphed(mesh: Mesh, stream: keyof Morph, { weights }: FullPose, vertex: number): Vec3 {
  return perAxis((axis) => {
    let value = mesh[stream]![3 * vertex + axis];
    for (let i = 0; i < weights.length; i++) value += weights[i] * (mesh.morphs![i][stream]?.[3 * vertex + axis] ?? 0);
    return value;
  });
}

/** Where a pose puts one vertex. */
export function posedVertex(mesh: Mesh, pose: FullPose, vertex: number): Vec3 {
  blended.fill(0);
  forEachInfluence(mesh, vertex, (joint, share) => {
    for (let i = 0; i < TRANSFORM_LENGTH; i++) blended[i] += share * pose.joints[TRANSFORM_LENGTH * joint + i];
  });
  const [x, y, z] = morphed(mesh, "positions", pose, vertex);
  return perAxis((row) =>
    blended[4 * row] * x + blended[4 * row + 1] * y + blended[4 * row + 2] * z + blended[4 * row + 3]
  );
}

/** A rigid mesh that has the shape of `mesh` in a pose. Its normals are of unit length, or else zero. */
export function baked(mesh: Mesh, given: Pose): Mesh {
  const { skin: _skin, morphs: _morphs, ...rigid } = mesh;
  const pose = restPoseOf(mesh);
  setPose(pose, given);
  const positions = new Float32Array(mesh.positions.length);
  const normals = mesh.normals && new Float32Array(positions.length);
  let mirrored = 0;
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    positions.set(posedVertex(mesh, pose, vertex), 3 * vertex);
    const sign = isMirrored(blended, 0) ? -1 : 1;
    if (sign < 0) mirrored++;
    if (!normals) continue;
    // Cofactors carry normals through uneven scales.
    const rows = [0, 4, 8].map((at) => perAxis((axis) => blended[at + axis]));
    const own = morphed(mesh, "normals", pose, vertex);
    const normal = perAxis((row) => dot(cross(rows[(row + 1) % 3], rows[(row + 2) % 3]), own));
    normals.set(scale(normal, sign / (length(normal) || 1)), 3 * vertex);
  }
  // A mirror that is baked into the vertices is hidden from the renderer, so the winding is put right here.
  const indices = mirrored > positions.length / 6 ? mesh.indices.toReversed() : mesh.indices;
  return { ...rigid, positions, indices, ...normals && { normals } };
}
