// A box round a posed mesh, found from its joints without posing any vertex. A skinned vertex lies between the places
// that its joints would each take it to, so it is within the box round those joints' own vertices.

import type { Box } from "../cascades/vector.ts";
import { emptyBox } from "./bvh.ts";
import { type Mesh, TRANSFORM_LENGTH } from "./mesh.ts";
import { forEachInfluence, type FullPose } from "./pose.ts";
import { boxAt, isMirrored } from "./transform.ts";

/** The box is widened by this share of its size, for the GPU's rounding. */
const ROUNDING = 1e-6;

function growTo(boxes: Float64Array, at: number, points: Float32Array, point: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[at + axis] = Math.min(boxes[at + axis], points[3 * point + axis]);
    boxes[at + axis + 3] = Math.max(boxes[at + axis + 3], points[3 * point + axis]);
  }
}

/** What a pose does to a mesh as a whole. */
export interface PosedExtent {
  box: Box;
  /** Whether most of its joints turn it inside out. */
  mirrored: boolean;
  /** The most that a joint lengthens one of its axes. */
  stretch: number;
}

export class PoseBounds {
  /** The box round each joint's vertices at rest, and the box round each morph target's offsets. */
  readonly #joints: Float64Array;
  readonly #morphs: Float64Array;
  readonly #offsets = new Float64Array(6);
  readonly #box = new Float64Array(6);

  constructor(mesh: Mesh, jointCount: number) {
    const { positions, morphs = [] } = mesh;
    [this.#joints, this.#morphs] = [jointCount, morphs.length].map((count) =>
      new Float64Array(6 * count).map((_, i) => i % 6 < 3 ? Infinity : -Infinity)
    );
    let vertex = 0;
    const grow = (joint: number) => growTo(this.#joints, 6 * joint, positions, vertex);
    for (; vertex < positions.length / 3; vertex++) {
      forEachInfluence(mesh, vertex, grow);
      for (let i = 0; i < morphs.length; i++) growTo(this.#morphs, 6 * i, morphs[i].positions, vertex);
    }
  }

  extentIn({ joints: m, weights }: FullPose): PosedExtent {
    const rest = this.#joints, box = this.#box, offsets = this.#offsets.fill(0);
    for (let i = 0; i < weights.length; i++) {
      for (let side = 0; side < 6; side++) {
        offsets[side] += weights[i] * this.#morphs[6 * i + (weights[i] < 0 ? (side + 3) % 6 : side)];
      }
    }
    emptyBox(box, 0);
    let handedness = 0, stretch = 0;
    for (let joint = 0, at = 0; at < rest.length; joint++, at += 6) {
      if (rest[at] > rest[at + 3]) continue;
      handedness += isMirrored(m, joint) ? -1 : 1;
      for (let row = 0; row < 3; row++) {
        const i = TRANSFORM_LENGTH * joint + 4 * row;
        let low = m[i + 3], high = low;
        for (let axis = 0; axis < 3; axis++) {
          const a = m[i + axis] * (rest[at + axis] + offsets[axis]);
          const b = m[i + axis] * (rest[at + axis + 3] + offsets[axis + 3]);
          low += a < b ? a : b;
          high += a < b ? b : a;
        }
        if (low < box[row]) box[row] = low;
        if (high > box[row + 3]) box[row + 3] = high;
        stretch = Math.max(stretch, m[i] * m[i] + m[i + 1] * m[i + 1] + m[i + 2] * m[i + 2]);
      }
    }
    if (box[0] > box[3]) box.fill(0);
    const margin = ROUNDING * (box[3] - box[0] + box[4] - box[1] + box[5] - box[2]);
    for (let side = 0; side < 6; side++) box[side] += side < 3 ? -margin : margin;
    return { box: boxAt(box, 0), mirrored: handedness < 0, stretch: Math.sqrt(stretch) };
  }
}
