// A walk cycle for the figure. Every joint turns about the X axis, and a positive angle swings a hanging limb backward.

import { CHAINS, JOINT_COUNT } from "../kit/figure.ts";
import type { Pose } from "../../geometry/mesh.ts";
import { times } from "../kit/shapes.ts";

/** The metres that a figure of ordinary size covers in one cycle of two steps. */
export const STRIDE = 1.4;
/** The poses in a cycle, which are several times as many as the frames that show it. */
const KEYS = 512;

/** Writes the matrices of a chain of bones from `joint` on, where each turns by its angle more than the one before. */
function bend(joints: Float64Array, joint: number, heights: readonly number[], angles: readonly number[]): void {
  let angle = 0, y = heights[0], z = 0;
  for (let bone = 0; bone < heights.length; bone++) {
    const cos = Math.cos(angle += angles[bone]), sin = Math.sin(angle);
    const at = 16 * (joint + bone), rest = heights[bone];
    joints[at] = joints[at + 15] = 1;
    joints[at + 5] = joints[at + 10] = cos;
    joints[at + 6] = sin;
    joints[at + 9] = -sin;
    joints[at + 13] = y - cos * rest;
    joints[at + 14] = z - sin * rest;
    const length = bone + 1 < heights.length ? heights[bone + 1] - rest : 0;
    y += cos * length;
    z += sin * length;
  }
}

function jointsAfter(cycles: number): Float64Array {
  const joints = new Float64Array(16 * JOINT_COUNT);
  const { body, leg, arm } = CHAINS;
  const phase = 2 * Math.PI * cycles;
  let lowestAnkle = Infinity;
  bend(joints, 0, body, [0, 0.04 + 0.015 * Math.cos(2 * phase), -0.04]);
  for (let side = 0, joint = body.length; side < 2; side++, joint += leg.length + arm.length) {
    const swing = Math.sin(phase + Math.PI * side);
    const lift = Math.max(0, Math.cos(phase + Math.PI * side + 0.45)) ** 2;
    const hip = -0.4 * swing - 0.08 - 0.2 * lift, knee = 0.12 + 0.95 * lift;
    bend(joints, joint, leg, [hip, knee, 0.45 * lift - 0.2 * swing - hip - knee]);
    bend(joints, joint + leg.length, arm, [0.33 * swing, 0.15 * swing - 0.35]);
    lowestAnkle = Math.min(
      lowestAnkle,
      leg[0] + (leg[1] - leg[0]) * Math.cos(hip) + (leg[2] - leg[1]) * Math.cos(hip + knee),
    );
  }
  // The body sinks until a foot is on the ground.
  for (let at = 13; at < joints.length; at += 16) joints[at] += leg[2] - lowestAnkle;
  return joints;
}

/** Gives the pose after any number of cycles. The walk is worked out once, as a game's clips are. */
export function walk(): (cycles: number) => Pose {
  const poses = times(KEYS, (key) => ({ joints: jointsAfter(key / KEYS) }));
  return (cycles) => poses[Math.round(cycles * KEYS) % KEYS];
}
